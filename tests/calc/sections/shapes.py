"""Sections for the tests of properties, and the changes that must not move a factor."""

import math
from dataclasses import replace

from peatdocs.calc.sections.model import Crack, Layer, Load, Reinforcement, Section, Soil
from tests.calc.sections.published import clay, one_soil

CUT = one_soil(((-10, 0), (0, 0), (0, 4), (20, 4)), -1, 20, 30)
"""On a plane at 45°, its wedge weighs 160 kN/m and its factor is 240 ÷ 160."""
BUND = Section(
    (
        Layer(Soil("fill", 19, 2, 34), ((6, -0.3), (8, 0.7), (12, 0.6), (14, -0.7)), fill=True),
        Layer(Soil("peat", 10.5, 5, 24), ((0, 0), (24, -1.2))),
        Layer(clay(4, 11, 1.5), ((0, -1.4), (11, -2.1), (24, -2.3))),
    ),
    ((0, -2), (11, -2.8), (24, -2.9)),
    water_table=((0, -0.2), (24, -1.3)),
    loads=(Load(8.5, 11.5, 15),),
    reinforcement=(Reinforcement(((7, 0), (13, -0.3)), 8),),
    crack=Crack(0.2, 0.5),
)


def transformed(section, *, mirror=False, move=(0, 0), scale=1):
    """Stresses grow with length, so strengths and loads are scaled too."""

    def x(value):
        return (-value if mirror else value) * scale + move[0]

    def line(points):
        return points and tuple((x(a), b * scale + move[1]) for a, b in points)[:: -1 if mirror else 1]

    def soil(old):
        return replace(old, cohesion=old.cohesion * scale, stiffness=old.stiffness * scale)

    def grid(old):
        sized = replace(old, strength=old.strength * scale**2, stiffness=old.stiffness * scale**2)
        return replace(sized, line=line(old.line), anchored=old.anchored[:: -1 if mirror else 1])

    return replace(
        section,
        layers=tuple(
            replace(layer, soil=soil(layer.soil), top=line(layer.top), water_table=line(layer.water_table))
            for layer in section.layers
        ),
        base=line(section.base),
        water_table=line(section.water_table),
        loads=tuple(Load(*sorted((x(q.start), x(q.end))), q.pressure * scale, q.permanent) for q in section.loads),
        reinforcement=tuple(map(grid, section.reinforcement)),
        crack=section.crack and replace(section.crack, depth=section.crack.depth * scale),
    )


def uniform_slope(soil, length, depth=2.0, slope_deg=6.0):
    """Saturated to the surface."""
    fall = length * math.tan(math.radians(slope_deg))
    ground = ((0, 0), (length, -fall))
    return Section((Layer(soil, ground),), ((0, -depth), (length, -fall - depth)), water_table=ground)


def infinite_slope(soil, depth=2.0, slope_deg=6.0):
    """Its factor. A head measured vertically gives u = γw z, where flow along the slope would give γw z cos²β."""
    slope = math.radians(slope_deg)
    effective = (soil.unit_weight * math.cos(slope) ** 2 - 9.81) * depth
    strength = soil.cohesion + effective * math.tan(math.radians(soil.friction_angle_deg))
    return strength / (soil.unit_weight * depth * math.sin(slope) * math.cos(slope))
