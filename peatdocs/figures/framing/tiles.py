"""Decides which plans take several sheets, and at what scale. A scale of 1 to N is given as N."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

import numpy as np
import shapely

from peatdocs.assessment.steps import Assessment
from peatdocs.figures.framing.covering import covering
from peatdocs.figures.framing.frame import MAP, Frame, round_scale, scale_to_fit
from peatdocs.figures.framing.subject import Subject, subject_of
from peatdocs.figures.layers.once import once
from peatdocs.inputs.settings.document import PlanName

_CRAMPED = 15_000
"""With no scale set, a crowded site that needs a greater N than this has sheets for the plans of ``_BY_PLACE``."""
_READABLE = 20_000
"""The scale of the sheets of a site that is too large for a few at a better one."""
_UNREADABLE = 40_000
"""Where a crowded site needs a greater N than this, every plan has sheets."""
_BY_PLACE = ("peat_depth", "factors", "stability")
_BEST, _FEW_SHEETS = 10_000, 4
"""With no scale set, the first scale that is tried, and the most sheets allowed at one better than ``_READABLE``."""
_LEAST_GAIN = 1.4
"""Sheets that nobody asked for must enlarge the ground this many times."""
_LABEL_MM, _CROWDED = 4.0, 0.8
"""A site is crowded if its locations fall in fewer squares of this size than this share of their number."""


@dataclass(frozen=True)
class Tiling:
    """The sheets of a plan, in the order of their numbers. A plan that fits on one has none."""

    frames: tuple[Frame, ...] = ()
    refused: int | None = None
    """The scale that was set, if it would take more sheets than are allowed."""


def tiling_of(assessment: Assessment, plan: str) -> Tiling:
    """The sheets of a plan, by a name such as ``factors``. All the plans that have sheets have the same ones."""
    report = assessment.site.settings.report
    if plan not in get_args(PlanName):
        return Tiling()
    if report.tiled_plans is not None:
        wanted = plan in report.tiled_plans
    else:
        wanted = bool(report.plan_scale) or plan in _BY_PLACE or _fitting(assessment) > _UNREADABLE
    return _tiling(assessment) if wanted else Tiling()


@once
def _tiling(assessment: Assessment) -> Tiling:
    """The sheets at the scale that is set, or the nearest that is allowed. With none set, those for a crowded site."""
    report, subject, fitting = assessment.site.settings.report, subject_of(assessment), _fitting(assessment)
    if asked := report.plan_scale:
        if scale_to_fit(subject.bounds, MAP) <= asked:
            return Tiling()
        frames = _first(subject, _scales(asked, fitting - 1), report.most_sheets)
        return Tiling(frames, None if frames and frames[0].scale == asked else asked)
    if not (report.tiled_plans or (fitting > _CRAMPED and _crowded(subject, fitting))):
        return Tiling()
    worthwhile, few = fitting / _LEAST_GAIN, min(_FEW_SHEETS, report.most_sheets)
    return Tiling(
        _first(subject, _scales(_BEST, min(_READABLE, worthwhile)), few)
        or _first(subject, _scales(_READABLE, worthwhile), report.most_sheets)
    )


def _first(subject: Subject, scales: Iterator[int], most: int) -> tuple[Frame, ...]:
    """The sheets at the first of these scales that takes no more than ``most``, or none if no scale does."""
    for scale in scales:
        if frames := covering(subject, scale, most):
            return frames
    return ()


def _scales(first: int, last: float) -> Iterator[int]:
    """The scale ``first``, and then each round one with a greater N, up to ``last``."""
    while first <= last:
        yield first
        first = round_scale(first + 1)


def _fitting(assessment: Assessment) -> int:
    """The round scale at which the whole subject fits on one sheet."""
    return Frame.showing(subject_of(assessment).bounds, MAP).scale


def _crowded(subject: Subject, scale: int) -> bool:
    """Whether so many locations and parts lie together at this scale that their labels would not fit."""
    centres = shapely.get_coordinates(shapely.centroid(subject.works))
    places = np.unique(np.concatenate([subject.locations, centres]), axis=0)
    squares = np.unique(np.floor(places / (_LABEL_MM * scale / 1000)), axis=0)
    return len(squares) < _CROWDED * len(places)
