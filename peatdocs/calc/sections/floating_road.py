"""The cross-section of a floating road on an even slope of peat. Units are m, kPa, kN/m³ and degrees.

The road's centre is at chainage 0, where the ground is at level 0. The ground falls to the right.
"""

import math
from dataclasses import dataclass

from peatdocs.calc.sections.model import Layer, Line, Load, Reinforcement, Section, Soil

_REACH = 6.0
"""How far the ground is modelled beyond each toe of the fill, in depths of peat."""
_LEAST_REACH = 10.0


@dataclass(frozen=True)
class Stratum:
    """A layer of even vertical thickness."""

    soil: Soil
    thickness: float


@dataclass(frozen=True)
class Geogrid:
    """Geogrids spaced evenly up the lower half of the fill, from side to side. The lowest is on the peat."""

    count: int
    strength: float
    """Of each, in kN/m."""
    interaction: float
    """The share of the soil's strength with which each face grips."""


@dataclass(frozen=True)
class Road:
    """Fill of even thickness, with a strip load in the middle of its top."""

    fill: Stratum
    width: float
    """Of the top."""
    side_slope: float
    """Horizontal to 1 vertical, measured from the ground."""
    live_load: float
    load_width: float
    geogrid: Geogrid
    fill_is_load: bool = False
    """Fill with no known strength is only a weight on the peat, which resists nothing and anchors no geogrid."""


def road_section(
    road: Road, peat: Stratum, *, slope_deg: float, crust: Stratum | None = None, weak_layer: Stratum | None = None
) -> Section:
    """The section across the road.

    The weak layer and the crust are both parts of the peat's depth. Where that is too thin for both, the crust gives
    way.
    """
    fall = math.tan(math.radians(slope_deg))
    edge = road.width / 2
    toe = edge + road.side_slope * road.fill.thickness
    end = toe + max(_REACH * peat.thickness, _LEAST_REACH)

    def line(*points: tuple[float, float]) -> Line:
        """Through points that are given by their height above the ground."""
        return tuple((x, height - x * fall) for x, height in points)

    def under(depth: float) -> Line:
        return line((-end, -depth), (end, -depth))

    layers, grids, loads = [], [], []
    height = road.fill.thickness
    if height and road.fill_is_load:
        # The whole weight of the fill, with its sides, at its full pressure.
        half_fill = (edge + toe) / 2
        loads.append(Load(-half_fill, half_fill, road.fill.soil.unit_weight * height, permanent=True))
    elif height:
        layers.append(Layer(road.fill.soil, line((-toe, 0), (-edge, height), (edge, height), (toe, 0)), fill=True))
        for index in range(road.geogrid.count):
            share = 0.5 * index / max(road.geogrid.count - 1, 1)
            half = toe + share * (edge - toe)
            grid = line((-half, share * height), (half, share * height))
            grids.append(Reinforcement(grid, road.geogrid.strength, interaction=road.geogrid.interaction))
    weak_top = max(peat.thickness - (weak_layer.thickness if weak_layer else 0.0), 0.0)
    crust_base = min(crust.thickness, weak_top) if crust else 0.0
    depths = (0.0, crust_base, weak_top, peat.thickness)
    for stratum, top, bottom in zip((crust, peat, weak_layer), depths, depths[1:], strict=False):
        if stratum and bottom > top:
            layers.append(Layer(stratum.soil, under(top)))
    half_load = min(road.load_width, road.width) / 2
    if road.live_load:
        loads.append(Load(-half_load, half_load, road.live_load))
    return Section(tuple(layers), under(peat.thickness), loads=tuple(loads), reinforcement=tuple(grids))
