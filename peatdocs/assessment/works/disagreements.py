"""Warns of an element that lies off its own shape, or whose typed values are not those of the ground under it."""

import math
from collections.abc import Iterator

from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.parts import Part
from peatdocs.findings import FindingDetails
from peatdocs.formats import number

_OFF_FOOTPRINT_M = 2.0
"""How far an element may be from its footprint with no warning."""
_BESIDE_M = 10.0
"""A probe this near to an element shows the depth where it stands."""
_SHARE = 0.25
_DEPTH_M, _SLOPE_DEG = 0.3, 2.0
"""A typed value disagrees if it is outside the ground's range by more than this, and by more than ``_SHARE``."""


def report(part: Part, footing: Footing | None, work: Work) -> None:
    """Record the warnings about one part."""
    if part.element is None:
        return
    place = FindingDetails(file=part.file, line=part.line, id=part.id)
    if part.drawn is not None and not math.isnan(part.typed("easting")):
        away = part.drawn.distance(part.point)
        if away > (work.site.settings.audit.nearby_m if part.road else _OFF_FOOTPRINT_M):
            message = f"{part.id} is {number(away, 0, thousands=True)} m from its own {part.form}."
            remedy = "If it has moved, bring its coordinates, its design values and the layout up to date together."
            work.findings.warning("off-footprint", message, **(place | FindingDetails(column="easting", remedy=remedy)))
    for column, message in _differences(part, footing, work) if footing else ():
        remedy = "If it has moved, correct the value, or empty it to take the ground's."
        work.findings.warning("design-value-differs", message, **(place | FindingDetails(column=column, remedy=remedy)))


def is_clearly_less(column: str, typed: float, shown: float) -> bool:
    """Whether a typed ``peat_depth_m`` or ``slope_deg`` is so far under the ground's that the two disagree."""
    return _outside(typed, shown, math.inf, _DEPTH_M if column == "peat_depth_m" else _SLOPE_DEG)


def _differences(part: Part, footing: Footing, work: Work) -> Iterator[tuple[str, str]]:
    """The column and the warning for an element's typed depth, and its typed slope, if the ground contradicts them."""
    probed = footing.samples[footing.samples["probed"]]
    depth, slope = probed["peat_depth_m"], footing.samples["terrain_slope_deg"]
    # Probes around a bare point can miss a pocket, so a deeper value does not contradict them.
    mapped = part.drawn is not None or work.site.terrain is not None
    deepest = depth.max() if mapped or footing.nearest_probe_m <= _BESIDE_M else math.inf
    if _outside(part.typed("peat_depth_m"), depth.min(), deepest, _DEPTH_M):
        typed, found = number(part.typed("peat_depth_m")), _range(depth.min(), depth.max(), 2)
        yield "peat_depth_m", f"{part.id} is given a depth of {typed} m, but the probes show {found} m where it stands."
    # Coarse levels smooth slopes away, so a steeper measurement does not contradict them.
    slopes = work.find(Slopes)
    steepest = math.inf if slopes and slopes.coarse else slope.max()
    if _outside(part.typed("slope_deg"), slope.min(), steepest, _SLOPE_DEG):
        typed, found = number(part.typed("slope_deg")), _range(slope.min(), slope.max(), 1)
        yield "slope_deg", f"{part.id} is given a slope of {typed}°, but the terrain shows {found}° where it stands."


def _outside(typed: float, least: float, most: float, tolerance: float) -> bool:
    """Whether a typed value is clearly beyond a range. It never is if either is not known."""
    return typed < least - max(tolerance, _SHARE * least) or typed > most + max(tolerance, _SHARE * most)


def _range(least: float, most: float, decimals: int) -> str:
    return " to ".join(dict.fromkeys(number(value, decimals) for value in (least, most)))
