"""The cross-section of a bund along the low side of a pond or of stored spoil. Units are m, kPa, kN/m³ and degrees.

The bund's inner toe is at chainage 0, where the ground is at level 0. The ground falls evenly to the right.
"""

import math
from dataclasses import dataclass

from peatdocs.calc.sections.floating_road import Stratum
from peatdocs.calc.sections.model import Layer, Line, Load, Section, Soil

_REACH = 6.0
"""How far the ground is modelled beyond each toe, in depths of peat."""
_LEAST_REACH = 10.0


@dataclass(frozen=True)
class Bund:
    """A bank of fill with a level crest."""

    fill: Soil
    height: float
    """Above the ground at the inner toe."""
    crest_width: float
    side_slope: float
    """Horizontal to 1 vertical. The outer face must be steeper than the ground."""
    crest_load: float = 0.0
    founded: bool = False
    """Whether the peat is dug out from toe to toe, and replaced with the fill."""


@dataclass(frozen=True)
class Retained:
    """What a bund holds: water, or spoil of even depth that reaches ``length`` up the slope."""

    depth: float
    """At the inner toe. It is no more than the bund's height."""
    spoil: Soil | None = None
    length: float = 0.0


def bund_section(bund: Bund, held: Retained, peat: Stratum, *, slope_deg: float, water_unit_weight: float) -> Section:
    """The section down the slope.

    Water seeps in a straight line from the top of what is held to the outer toe, and the peat is saturated.
    """
    fall, side = math.tan(math.radians(slope_deg)), bund.side_slope
    # The chainages of the two edges of the crest, and of the outer toe, where the face meets the falling ground.
    inner, outer = side * bund.height, side * bund.height + bund.crest_width
    toe = (outer + side * bund.height) / (1 - side * fall)
    reach = max(_REACH * peat.thickness, _LEAST_REACH)
    # Spoil is carried on a little, so that a slip under all of it has room to come up.
    start = -(held.length + 2 * (peat.thickness + held.depth)) if held.spoil else -reach
    end = toe + reach

    def line(*points: tuple[float, float]) -> Line:
        """Through points that are given by their height above the ground."""
        return tuple((x, height - x * fall) for x, height in points)

    if held.spoil:
        surface = line((start, held.depth), (side * held.depth / (1 + side * fall), held.depth))
    elif -start * fall > held.depth:  # The pond's shore is within the section.
        surface = (*line((start, 0)), (-held.depth / fall, held.depth), (side * held.depth, held.depth))
    else:
        surface = ((start, held.depth), (side * held.depth, held.depth))
    # Without its fill, a founded bund would leave an open trench with vertical sides, which is no stage of the works.
    # So finite elements take all of it at once.
    staged = not (bund.founded and peat.thickness)
    layers = [Layer(held.spoil, surface, fill=staged)] if held.spoil else []
    layers += [Layer(bund.fill, ((0, 0), (inner, bund.height), (outer, bund.height), *line((toe, 0))), fill=staged)]
    if peat.thickness:
        trench = ((0, 0), (0, -peat.thickness), (toe, -peat.thickness), (toe, 0)) if bund.founded else ()
        layers += [Layer(peat.soil, line((start, 0), *trench, (end, 0)))]
    return Section(
        tuple(layers),
        line(*((x, -peat.thickness) for x in (start, 0, toe, end))),
        water_table=(*surface, *line((toe, 0), (end, 0))),
        water_unit_weight=water_unit_weight,
        loads=(Load(inner, outer, bund.crest_load),) if bund.crest_load else (),
    )
