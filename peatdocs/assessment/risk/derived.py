"""What the terrain and the desk study's layers show at a part of the works, for the register and the worksheet.

A layer holds only what somebody recorded. So it can show that a thing is there, and never that it is not.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from peatdocs import formats
from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part

if TYPE_CHECKING:
    from peatdocs.assessment.investigation.desk_study import Studied

CONVEX = 3
"""The last of the four shapes: concave, planar to concave, planar to convex and convex."""
_STEP_M = 5
_LEAST_SLOPE_DEG = 1
"""Ground that is flatter than this has no direction for a drain to cross."""


@dataclass(frozen=True)
class Sighting:
    """The nearest feature of one kind to a part."""

    distance_m: float
    layer: Studied
    on_site: bool
    """Whether any feature of the kind is on the site."""

    @property
    def origin(self) -> str:
        """The layer and the distance, in words."""
        where = "at it" if self.distance_m < 0.5 else f"{formats.number(self.distance_m, 0, thousands=True)} m away"
        return f"“{self.layer.entry.heading}”, whose nearest feature is {where}"


def trusted(slopes: Slopes) -> bool:
    """Whether the levels are fine and sound enough to show that a break of slope is not there."""
    return not (slopes.coarse or slopes.terrain.doubtful)


def sighting(kind: str, part: Part, work: Work) -> Sighting | None:
    """The nearest feature in any of the layers that show this kind of thing."""
    layers = [layer for layer in _showing(kind, work) if part.id in layer.parts]
    if not layers:
        return None
    nearest = min(layers, key=lambda layer: layer.parts[part.id]["distance_m"])
    return Sighting(nearest.parts[part.id]["distance_m"], nearest, any(layer.on_site for layer in layers))


def slope_shape(part: Part, work: Work) -> int | None:
    """The shape of the slope at the most convex place under a part, or None if the terrain cannot say.

    0 is concave, 1 planar to concave, 2 planar to convex and 3 convex. Coarse or doubtful levels smooth a break of
    slope away, and ground off the terrain could be worse than any on it. In either case only 3 can be trusted.
    """
    slopes, footing = work.find(Slopes), work.of(Layout).footings.get(part.id)
    if slopes is None or not (footing or part.placed):
        return None
    settings = work.site.settings.stability_maps
    places = (
        footing.samples[["easting", "northing"]].to_numpy(float)
        if footing
        else np.array([[part.easting, part.northing]])
    )
    length = max(settings.break_length_m, slopes.model.averaged.cell)
    steepening = slopes.model.steepening(places[:, 0], places[:, 1], length)
    edges = np.array([-1, 1 / 3, 1]) * settings.break_deg
    most_convex = np.fmax.reduce(steepening, initial=-np.inf)
    shape = int(np.searchsorted(edges, most_convex, side="right"))
    all_known = trusted(slopes) and not np.isnan(steepening).any()
    return shape if shape == CONVEX or all_known else None


def share_across_slope(part: Part, within_m: float, work: Work) -> float | None:
    """The share of the mapped drains near a part, by length, that run over 45° from the line of steepest descent."""
    slopes, layers = work.find(Slopes), _showing("drains", work)
    if slopes is None or not layers or not part.placed:
        return None
    import shapely

    drains, near = np.concatenate([layer.geometry for layer in layers]), part.outline.buffer(within_m)
    pieces = shapely.get_parts(shapely.intersection(drains[shapely.intersects(near, drains)], near))
    lines = shapely.segmentize(pieces[shapely.get_dimensions(pieces) == 1], _STEP_M)
    points, line = shapely.get_coordinates(lines, return_index=True)
    joined = line[1:] == line[:-1]  # Whether each point and the next are on one line.
    steps = np.diff(points, axis=0)[joined]
    middles = ((points[1:] + points[:-1]) / 2)[joined]
    east, north = slopes.model.downhill(*middles.T)
    lengths = np.hypot(*steps.T)
    down_slope = np.abs(steps[:, 0] * east + steps[:, 1] * north)
    across = down_slope < lengths / np.sqrt(2)  # That is cos 45°.
    across &= slopes.at(*middles.T) >= _LEAST_SLOPE_DEG
    return float(lengths[across].sum() / lengths.sum()) if lengths.sum() else None


def _showing(kind: str, work: Work) -> list[Studied]:
    if not work.ran("desk_study"):
        return []
    from peatdocs.assessment.investigation.desk_study import DeskStudy  # It loads the GIS libraries.

    return work.of(DeskStudy).showing(kind)
