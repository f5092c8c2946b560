"""The checks that each part of the works needs, and the check of the ground under it."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from peatdocs import formats, packaged
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SOIL, SoilValues
from peatdocs.assessment.results import Check, Need, Work
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.footing import Footing, halfway
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.soils_there import element_in_soils
from peatdocs.calc.bands import FAILURE, Band
from peatdocs.findings import Finding
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.settings import Settings


def needs_of(part: Part, layout: Layout, sectioned: Collection[str], bunded: Collection[str]) -> Iterator[Need]:
    """What a part cannot pass without. ``sectioned`` and ``bunded`` name the parts that call for those checks."""
    in_pieces = layout.in_pieces(part)
    if part.road or in_pieces:
        yield Need.ROAD_LINE
    elif layout.rests_on_ground(part):
        yield Need.GROUND
    elif part.element:
        yield Need.DESIGN_VALUES
    if part.floating:
        yield Need.FLOATING_LINE if part.drawn is not None or in_pieces else Need.FLOATING
    if part.id in sectioned:
        yield Need.SECTION
    if part.stores_spoil:
        yield Need.SPOIL
    if part.id in bunded:
        yield Need.BUND


def gap(part: Part, need: Need, settings: Settings) -> Check:
    """A check that is not assessed, for a need that no method met. Its remedy is worded in ``data/verdict.yml``."""
    reason = need.name.lower()
    if need is Need.FLOATING_LINE and part.form == "footprint":
        reason = "floating_footprint"
    elif need is Need.FLOATING_LINE and settings.floating_roads.design:
        reason = "floating_ground"
    if need is Need.ROAD_LINE and not settings.road_lines.enabled:
        reason = "road_lines_off"
    method = Need.FLOATING if reason == "floating_footprint" else need
    return Check(method.value, part.id, math.nan, math.nan, Band.NOT_ASSESSED, part.id, need, _remedy(reason))


def site_gaps(work: Work, *, anything: bool) -> Iterator[Check]:
    """The gaps that are about the whole site, each as a check that is not assessed.

    There is one if some of the layout could not be read, or if there is not ``anything`` left to check.
    """
    unread = any(found.file in work.site.layout_files and _leaves_out(found) for found in work.findings)
    lacking = {"the works that could not be read": "unread_layout"} if unread else {}
    if not (lacking or anything):
        lacking = {"the whole site": "nothing_left"}
    for place, reason in lacking.items():
        yield Check(Need.GROUND.value, place, math.nan, math.nan, Band.NOT_ASSESSED, remedy=_remedy(reason))


def _leaves_out(found: Finding) -> bool:
    """Whether features of a layer were dropped. A broken shape that could be mended was not."""
    return found.code in ("gis-misses-site", "gis-unused") or (
        found.code == "gis-geometry" and "mended" not in found.message
    )


def ground_checks(part: Part, footing: Footing) -> Iterator[Check]:
    """The checks of the ground under a part: one for its worst place, and one for any that is not assessed."""
    need = Need.ROAD_LINE if part.road else Need.GROUND
    if worst := footing.governing:
        place = f"{part.id}, chainage {worst['chainage_m']:.0f} m" if part.road else part.id
        yield Check(need.value, place, worst["factor"], worst["limit"], Band(worst["band"]), part.id, need)
    if len(gaps := footing.gaps):
        place = f"{formats.number(_length(footing), 0, thousands=True)} m of {part.id}" if part.road else part.id
        sloped = gaps["slope_deg"].notna() | (gaps["peat_depth_m"] == 0)
        lacking = {"probes": not gaps["probed"].all(), "levels": not sloped.all()}
        remedy = " ".join(_remedy(name) for name, lacks in lacking.items() if lacks) or _remedy("strength")
        yield Check(need.value, place, math.nan, math.nan, Band.NOT_ASSESSED, part.id, need, remedy)
    elif not worst:
        yield Check(need.value, part.id, math.nan, math.nan, Band.NO_PEAT, part.id, need)


def mapped_slope(element: Row, work: Work) -> float:
    """The terrain's slope where an element stands, on which to try its typed depth.

    NaN if there is none, if the engineer has judged its slope, or if its depth came from the ground. That depth may be
    of another place, and every place has been tried on its own slope.
    """
    slopes, part = work.find(Slopes), work.of(Layout).by_id[element["id"]]
    has_position = part.form == "footprint" or not math.isnan(element["easting"])
    if slopes is None or not has_position or element["slope_source"] == "judged" or element["depth_source"] == "ground":
        return math.nan
    return min(float(slopes.at([part.easting], [part.northing])[0]), cases.STEEPEST_DEG)


def as_mapped(element: Row, work: Work) -> list[Row]:
    """An element's design values in each soil that counts for it, on the terrain's slope if that is the steeper."""
    slope = float(np.fmax(element["slope_deg"], mapped_slope(element, work)))
    return [row | {"slope_deg": slope} for row in element_in_soils(element, work).counting]


def on_mapped_slope(element: Row, work: Work) -> Iterator[Check]:
    """A failed check for each soil in which an element's design depth falls short on the terrain's steeper slope."""
    analysis = work.site.settings.analysis
    for row in as_mapped(element, work) if mapped_slope(element, work) > element["slope_deg"] else ():
        ground = SoilValues(*(row[key] for key in SOIL))
        found = cases.critical(analysis, cases.factors(analysis, ground, row["peat_depth_m"], row["slope_deg"]))
        factor, limit = map(float, found)
        if factor < limit:
            band = Band.UNSTABLE if factor < FAILURE else Band.MARGINAL
            yield Check(Need.GROUND.value, element["id"], factor, limit, band, element["id"], Need.GROUND)


def _length(footing: Footing) -> float:
    """The length of a road that is not assessed, in whole metres. It is at least 1, so that no gap reads as 0 m."""
    stations = np.unique(footing.samples["chainage_m"])
    lengths = np.diff(halfway(stations))
    in_gap = np.isin(stations, footing.gaps["chainage_m"])
    return max(round(float(lengths[in_gap].sum())), 1)


def _remedy(reason: str) -> str:
    return str(packaged.load("verdict.yml")["remedies"][reason])
