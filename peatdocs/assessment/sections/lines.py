"""Cuts cross-sections from the terrain: along each drawn line, and down the slope through parts that fall short."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from peatdocs.assessment.results import Check, Work
from peatdocs.assessment.sections import crossings, generated
from peatdocs.assessment.sections.analyses import Analysis
from peatdocs.assessment.sections.cuttings import Cutting
from peatdocs.assessment.sections.origin import SectionKind, SectionOrigin
from peatdocs.assessment.sections.study import Study
from peatdocs.assessment.sections.survey import LineSurvey, surveyed
from peatdocs.assessment.terrain.between import Between
from peatdocs.assessment.works.footing import RANK
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.naming import Naming, steepest_line
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.sections.design import design_section
from peatdocs.calc.sections.planar import weakest_planes
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.sections import MOST_SECTIONS, SectionFile
from peatdocs.inputs.sections.keys import MOST_ITEMS
from peatdocs.inputs.settings import Settings

LONGEST_M = 1000.0
"""The longest drawn line that is cut. On a longer one, a search could step over a short steep bank."""
_REACH_M = 50.0
"""How far a steepest line runs each way from the worst place under its part."""
_LEAST_REACH_M = 15.0
"""A steepest line is not cut unless the levels and the depths are known for this far each way."""
_CASES = ("undrained_1", "undrained_2", "drained_1", "drained_2")
"""The columns in which a place under the works has its factors as an infinite slope."""


def drawn(work: Work) -> list[Cutting]:
    """Cut a section along each line in ``gis/sections``, or say why it cannot be cut."""
    if not (work.site.gis and (lines := work.site.gis.sections)):
        return []
    cutter, naming = _Cutter(work, Between(work)), Naming(work)
    found = []
    for number, (name, line) in enumerate(zip(lines.attributes["id"], lines.geometry, strict=True)):
        cutting = Cutting(SectionKind.DRAWN, name, lines.file, line, named=naming.parts(name))
        if number >= MOST_SECTIONS:
            found.append(replace(cutting, uncut="too_many_drawn"))
        elif line.length > LONGEST_M:
            found.append(replace(cutting, uncut="too_long"))
        else:
            found.append(cutter.cut(cutting))
    return found


def steepest(work: Work, checks: Iterable[Check]) -> list[Cutting]:
    """The steepest line through each part that falls short, worst first.

    Only as many as ``sections.steepest_lines`` are cut. The rest are listed as uncut.
    """
    if not (work.site.terrain and (short := _short_parts(work, checks))):
        return []
    cutter, layout = _Cutter(work, Between(work)), work.of(Layout)
    # A road that is drawn in several lengths is cut through the lengths that fall short, and not again as a whole.
    whole_roads = {part.within for part in layout.parts if part.road and part.id in short}
    parts = [layout.by_id[name] for name in short if name in layout.by_id and name not in whole_roads]
    found: list[Cutting] = []
    for part in parts:
        cutting = Cutting(SectionKind.STEEPEST, part.id, part.file)
        cut_so_far = sum(each.study is not None for each in found)
        if cut_so_far < work.site.settings.sections.steepest_lines:
            cutting = cutter.cut_through(part, cutting)
        else:
            cutting = replace(cutting, uncut="too_many")
        found.append(replace(cutting, counts=_worsens_a_part(cutting, short)))
    return found


def _worsens_a_part(cutting: Cutting, short: Mapping[str, Band]) -> bool:
    """Whether a steepest line falls short, and is in a worse band than some part on its slip was in already.

    If its slip reaches no part, it is set against the part that it was cut through.
    """
    before = (short.get(name, Band.ACCEPTABLE) for name in cutting.parts or (cutting.name,))
    return cutting.band in SHORT and any(RANK[cutting.band] < RANK[band] for band in before)


def _short_parts(work: Work, checks: Iterable[Check]) -> dict[str, Band]:
    """The band of each part that falls short, worst first.

    The schedule of works has not been made yet, so this looks at both the checks so far and the ground under each part.
    """
    layout = work.of(Layout)
    short = [(check.band, check.factor / check.limit, check.part) for check in checks if check.band in SHORT]
    for name, footing in layout.footings.items():
        if not layout.rests_on_ground(layout.by_id[name]):
            # Of the ground around a typed point, only the point itself is taken. It is the first sample.
            footing = replace(footing, samples=footing.samples[:1])
        worst = footing.governing
        if worst and worst["band"] in SHORT:
            short.append((Band(worst["band"]), worst["factor"] / worst["limit"], name))

    def severity(entry: tuple[Band, float, str]) -> tuple[int, float]:
        band, share_of_limit, _ = entry
        # A broken rule has a band and no factor, and comes last in that band.
        return RANK[band], math.inf if math.isnan(share_of_limit) else round(share_of_limit, 9)

    bands: dict[str, Band] = {}
    for band, _, name in sorted(short, key=severity):
        bands.setdefault(name, band)
    return bands


@dataclass(frozen=True)
class _Cutter:
    """Cuts sections from the terrain of one site, and analyses them."""

    work: Work
    between: Between

    def cut_through(self, part: Part, cutting: Cutting) -> Cutting:
        """Cut straight down the slope through the worst place under a part, for as far as the ground is known."""
        footing = self.work.of(Layout).footings.get(part.id)
        if not (footing and footing.governing and self.between.slopes):
            return replace(cutting, uncut="uncovered" if part.placed else "unplaced")
        place = footing.governing
        centre = np.array([place["easting"], place["northing"]])
        downhill = np.ravel(self.between.slopes.model.downhill(centre[:1], centre[1:]))
        # It is a unit vector on a slope, zero on level ground, and NaN where there are no levels.
        if not np.hypot(*downhill) > 0.5:
            return replace(cutting, uncut="uncovered" if np.isnan(downhill).any() else "level")
        full = shapely.LineString(centre + np.outer([-_REACH_M, _REACH_M], downhill))
        first, last = surveyed(full, self.between).covered_around(_REACH_M)
        reach_up, reach_down = _REACH_M - first, last - _REACH_M
        if min(reach_up, reach_down) < _LEAST_REACH_M:
            return replace(cutting, uncut="uncovered")
        line = shapely.LineString(centre + np.outer([-reach_up, reach_down], downhill))
        cut = self.cut(replace(cutting, line=line), weakest=place)
        return cut if cut.study else replace(cut, line=None)

    def cut(self, cutting: Cutting, weakest: Row | None = None) -> Cutting:
        """The cutting with the section along its line analysed, or with the reason why there can be none.

        It is analysed undrained and drained, as far as its soils allow, and the lower result is kept. Given the
        ``weakest`` place under a part, it is analysed only in the way that gives the lower factor there.
        """
        survey = surveyed(cutting.line, self.between)
        if lack := survey.lacks:
            return replace(cutting, uncut=lack)
        if not survey.depth.any():
            return replace(cutting, uncut="no_peat")
        strengths = sorted({drained for place in records(survey.soils) for drained in generated.strengths(place)})
        if weakest and len(strengths) > 1:
            lowest_case = _CASES[np.nanargmin([weakest[case] for case in _CASES])]
            strengths = [lowest_case.startswith("drained")]
        crossed = crossings.of(cutting.line, self.work)
        trials = [self._trial(cutting, survey, crossed, drained=drained) for drained in strengths]
        if any(_is_crowded(source) for source, _ in trials):
            return replace(cutting, uncut="crowded")
        study = generated.lowest_study(trials, self.work)
        return replace(cutting, study=study, parts=tuple(_reached(study, crossed)), lower_bound=survey.lower_bound)

    def _trial(
        self, cutting: Cutting, survey: LineSurvey, crossed: list[crossings.Crossing], *, drained: bool
    ) -> tuple[SectionFile, SectionOrigin]:
        """One version of a line's section, with the works on it, and what the report says of its origin."""
        settings, name = self.work.site.settings, cutting.name
        section, taken = crossings.built(survey.hillside(settings, drained=drained), crossed, self.work)
        if cutting.kind is SectionKind.DRAWN:
            section_id, title, place = name, f"Cross-section {name}", f"cross-section {name}"
        else:
            section_id, title, place = f"steepest-{name}", f"The steepest line through {name}", steepest_line(name)
        source = generated.source_of(section, settings, id=section_id, title=title, file=cutting.file)
        fills = [each["fill_m"] for each in taken if each["how"] == "fill"]
        # A mesh of a whole hillside is slow, and no part passes because of a steepest line.
        may_mesh = cutting.kind is SectionKind.DRAWN
        source = replace(source, least_depth=_least_depth(source, fills, settings), may_mesh=may_mesh)
        facts: dict[str, Any] = {"ends": cutting.ends, "works": taken, "drained": drained, **survey.slopes}
        return source, SectionOrigin(cutting.kind, name, place, facts)


def _least_depth(source: SectionFile, fills: list[float], settings: Settings) -> float | None:
    """How deep a slip must be to count, in m, on a line with road fill. None on a line without.

    It is the thickest of the ``fills``, so that the search looks past the ravelling of a road's sides. If that would
    hide a slide in thinner peat that falls short, it is half the depth of that slide.
    """
    if not fills:
        return None
    designs = (design_section(source.section, factors) for factors in generated.combinations(settings).values())
    short = [plane for each in designs for plane in weakest_planes(each) if plane.infinite < source.limit]
    thickest = max(fills)
    return min((round(plane.depth / 2, 3) for plane in short if plane.depth < thickest), default=thickest)


def _is_crowded(source: SectionFile) -> bool:
    """Whether a section has more layers, loads or geogrids than a section file may."""
    section = source.section
    return max(len(section.layers), len(section.loads), len(section.reinforcement)) > MOST_ITEMS


def _reached(study: Study, crossed: list[crossings.Crossing]) -> Iterator[str]:
    """The ids of the parts that answer for a line's slips that fall short.

    Of the parts on or beside such a slip, only those of the first kind in ``crossed`` do. Its order puts the kinds that
    bear hardest on the ground first: a floating road that fails where it meets a hardstanding is no fault of the
    hardstanding.
    """
    extents = [extent for each in study.analyses if each.factor < study.limit and (extent := _extent(each))]
    spans = [(start - crossings.BESIDE_M, end + crossings.BESIDE_M) for start, end in extents]
    reached = [each for each in crossed if any(each.start < end and start < each.end for start, end in spans)]
    yield from dict.fromkeys(each.part.id for each in reached if each.kind == reached[0].kind)


def _extent(analysis: Analysis) -> crossings.Span | None:
    """The stretch of the line that slips: between the ends of a slip surface, or wherever finite elements move."""
    if slip := analysis.slip:
        return slip.surface[0][0], slip.surface[-1][0]
    if analysis.collapse and (moving := analysis.collapse.moving_chainages):
        return min(moving), max(moving)
    return None
