"""The gradient of the drawn road below a spoil area, to set against the one that is typed for it."""

import numpy as np
import pandas as pd
import shapely

from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.roads import Roads
from peatdocs.assessment.works.ground_there import GRADIENT, Shown
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part

_ALONG_OUTLINE_M = 5.0
"""The spacing of the places on an outline from which the road is looked up."""


def below(area: Part, road: str, work: Work) -> list[Shown]:
    """The gradient beside an area that has a place, or else the least anywhere on the ``road`` that it names.

    An area that names no drawn road takes any that is within ``audit.nearby_m``. The gradient is the ground's, which a
    road may ease. So it is never sure, and counts only if the area would not pass on it.
    """
    layout, stations = work.of(Layout), work.of(Roads).points
    lines = [part.road for part in layout.with_pieces([road]) if part.road]
    if lines:
        stations = stations[stations["road"].isin(lines)]
    placed = [each for each in (area, layout.by_id.get(area.within)) if each and each.placed]
    if placed:
        shape = min(placed, key=lambda each: each.drawn is None).shape  # An outline says more than a point.
        return _beside(shape, stations, np.inf if lines else work.site.settings.audit.nearby_m)
    least = stations["gradient_deg"].abs().min(skipna=False)  # It is not known if some of the road is off the terrain.
    return [Shown(GRADIENT, least, f"the least anywhere on {road}", is_sure=False)] if lines else []


def _beside(shape: shapely.Geometry, stations: pd.DataFrame, within_m: float) -> list[Shown]:
    """The median gradient at the stations nearest to a shape's edge, so that no one bump or corner decides it."""
    edge = shapely.points(shapely.get_coordinates(shapely.segmentize(shape, _ALONG_OUTLINE_M)))
    tree = shapely.STRtree(shapely.points(stations[["easting", "northing"]].to_numpy(float)))
    (_, nearest), away_m = tree.query_nearest(edge, return_distance=True, all_matches=False)
    if not (away_m <= within_m).any():
        return []
    median = stations["gradient_deg"].iloc[nearest].abs().median()
    return [Shown(GRADIENT, median, "that of the road beside it", is_sure=False)]
