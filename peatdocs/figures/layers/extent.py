"""The ground that a map must show."""

import numpy as np
import shapely

from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers.once import once

_FAR = 4.0
"""An outlier is this many times as far from the middle of the site as all that is nearer."""
_SMALLEST_RADIUS_M = 250.0


@once
def of_site(assessment: Assessment) -> Bounds:
    """The bounds of the works, the boundary, the depth surface and the locations, less any outliers among those."""
    surveyed = without_outliers(investigated(assessment))
    reach = depth.reach_m if (depth := assessment.find(DepthSurface)) else 0
    corners = [surveyed - reach, surveyed + reach]
    if works := of_works(assessment):
        corners.append(np.reshape(works, (2, 2)))
    if (gis := assessment.site.gis) and (outline := gis.boundary if gis.study_area is None else gis.study_area):
        corners.append(np.reshape(outline.bounds, (2, 2)))
    if not sum(map(len, corners)):
        raise LookupError("nothing on this site has coordinates, so it has no plans or maps")
    return around(np.concatenate(corners))


@once
def of_works(assessment: Assessment) -> Bounds | None:
    """The bounds of every part of the works that has a place."""
    shapes = [shape for part in assessment.of(Layout).placed for shape in (part.shape, part.point)]
    return around(shapely.total_bounds(shapes).reshape(2, 2)) if shapes else None


def investigated(assessment: Assessment) -> Array:
    """The place of each probe, pit and vane."""
    tables = assessment.site.tables
    names = [name for name in ("probes", "trial_pits", "vanes") if name in tables]
    places = [tables[name][["easting", "northing"]].dropna().to_numpy(float) for name in names]
    return np.concatenate([np.empty((0, 2)), *places])


def around(places: Array) -> Bounds:
    """The bounds of some points."""
    west, south = np.nanmin(places, axis=0).tolist()
    east, north = np.nanmax(places, axis=0).tolist()
    return west, south, east, north


def without_outliers(places: Array) -> Array:
    """The places, less any few that are so far off that a map which held them would show nothing of the rest.

    At most one in twenty is dropped, or one of a smaller set, and only beyond a wide gap in distance from the middle.
    """
    if len(places) < 4:
        return places
    distance = np.hypot(*(places - np.median(places, axis=0)).T)
    ordered = np.sort(distance)
    always_kept = len(places) - max(len(places) // 20, 1)
    furthest, next_nearer = ordered[always_kept:], ordered[always_kept - 1 : -1]
    beyond_a_gap = furthest[furthest > _FAR * np.maximum(next_nearer, _SMALLEST_RADIUS_M)]
    return places[distance < beyond_a_gap[0]] if beyond_a_gap.size else places
