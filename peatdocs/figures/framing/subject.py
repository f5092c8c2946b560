"""The ground that a site's plans are about."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds, enclosing, grown
from peatdocs.figures.framing.frame import MAP, Box, Frame, scale_to_fit
from peatdocs.figures.layers import extent
from peatdocs.figures.layers.once import once

_NEAR_M = 250.0
"""Locations this near to the bounds of the works are part of the subject."""
_WORTH_WIDENING = 1.35
"""The plans take in more of the site if that shrinks the drawing by no more than this factor."""


@dataclass(frozen=True)
class Subject:
    """The things that a site's plans must show, however many sheets they take."""

    works: Any
    """An array of the outlines of the parts, and of their own positions."""
    locations: Array
    """The probes, pits and vanes that belong with the works."""
    bounds: Bounds
    """The bounds of the works, the locations and any study area."""


@once
def subject_of(assessment: Assessment) -> Subject:
    """What a site's plans must show: the study area, or else the works, with the locations near them.

    The boundary stands in for works that have no position. With no study area, if under half of the locations are near
    the works, all are kept but for outliers. Raises ``LookupError`` if nothing has a position.
    """
    whole, gis = extent.of_site(assessment), assessment.site.gis
    works = [
        shape for part in assessment.of(Layout).placed for shape in (part.outline, part.point) if not shape.is_empty
    ]
    locations = extent.investigated(assessment)
    area, boundary = (gis.study_area, gis.boundary) if gis else (None, None)
    core = list(works)
    if area is not None:
        core.append(area)
    elif not works and boundary is not None:
        core.append(boundary)
    corners = [shapely.total_bounds(core).reshape(2, 2)] if core else []
    near = locations[:0]
    if core:
        about = grown(extent.around(corners[0]), _NEAR_M)
        near = locations[((locations >= about[:2]) & (locations <= about[2:])).all(axis=1)]
    if area is None and 2 * len(near) < len(locations):
        near = extent.without_outliers(locations)
    places = np.concatenate([*corners, near])
    return Subject(np.array(works, dtype=object), near, extent.around(places) if len(places) else whole)


def shown(assessment: Assessment, box: Box = MAP, scale: int | None = None) -> Bounds:
    """The ground that a plan on one sheet shows.

    That is the subject, widened to the whole site or else to its boundary, if that fits at ``scale`` or shrinks the
    drawing only a little.
    """
    bounds, gis = subject_of(assessment).bounds, assessment.site.gis
    wider = [extent.of_site(assessment)]
    if gis and gis.boundary is not None:
        wider.append(gis.boundary.bounds)
    # A subject of one point needs no scale at all, and still has ground about it that is worth showing.
    most = scale or _WORTH_WIDENING * Frame.showing(grown(bounds, _NEAR_M / 2), box).scale
    for more in wider:
        widened = enclosing([bounds, more])
        if scale_to_fit(widened, box) <= most:
            return widened
    return bounds
