"""Cuts cross-sections from the terrain: along each drawn line, and down the slope through parts that fall short."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from peatdocs.assessment.results import Check, Work
from peatdocs.assessment.sections import crossings, generated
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
"""On a longer line, a search could step over a short steep bank."""
_REACH_M = 50.0
"""How far a steepest line runs each way from the worst place under its part."""
_LEAST_REACH_M = 15.0


def drawn(work: Work) -> list[Cutting]:
    """Cut a section along each line in ``gis/sections``, or say why it cannot be cut."""
    if not (work.site.gis and (lines := work.site.gis.sections)):
        return []
    cutter, naming, found = _Cutter(work, Between(work)), Naming(work), []
    for number, (name, line) in enumerate(zip(lines.attributes["id"], lines.geometry, strict=True)):
        cutting = Cutting(SectionKind.DRAWN, name, lines.file, line, named=naming.parts(name))
        if number >= MOST_SECTIONS:
            found.append(replace(cutting, uncut="too_many_drawn"))
        else:
            found.append(replace(cutting, uncut="too_long") if line.length > LONGEST_M else cutter.cut(cutting))
    return found


def steepest(work: Work, checks: Iterable[Check]) -> list[Cutting]:
    """The steepest line through each part that falls short, worst first.

    Only as many as ``sections.steepest_lines`` are cut. The rest are listed as uncut.
    """
    if not (work.site.terrain and (short := _short_parts(work, checks))):
        return []
    cutter, layout, found = _Cutter(work, Between(work)), work.of(Layout), list[Cutting]()
    # A road that is drawn in lengths is cut where one of those falls short.
    whole = {part.within for part in layout.parts if part.road and part.id in short}
    for part in (layout.by_id[name] for name in short if name in layout.by_id and name not in whole):
        cutting = Cutting(SectionKind.STEEPEST, part.id, part.file, uncut="too_many")
        if sum(each.study is not None for each in found) < work.site.settings.sections.steepest_lines:
            cutting = cutter.cut_through(part, replace(cutting, uncut=""))
        before = max(RANK[short.get(name, Band.ACCEPTABLE)] for name in cutting.parts or (part.id,))
        found.append(replace(cutting, counts=cutting.band in SHORT and RANK[cutting.band] < before))
    return found


def _short_parts(work: Work, checks: Iterable[Check]) -> dict[str, Band]:
    """The band of each part that falls short, worst first.

    The schedule of works has not been made yet, so this looks at both the checks so far and the ground under each part.
    """
    layout = work.of(Layout)
    short = [(check.band, check.factor / check.limit, check.part) for check in checks if check.band in SHORT]
    for name, footing in layout.footings.items():
        whole = layout.rests_on_ground(layout.by_id[name])
        worst = (footing if whole else replace(footing, samples=footing.samples[:1])).governing
        if worst and worst["band"] in SHORT:
            short.append((Band(worst["band"]), worst["factor"] / worst["limit"], name))
    short.sort(key=lambda each: (RANK[each[0]], math.inf if math.isnan(each[1]) else round(each[1], 9)))
    bands: dict[str, Band] = {}
    for band, _, name in short:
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
        if not np.hypot(*downhill) > 0.5:
            return replace(cutting, uncut="uncovered" if np.isnan(downhill).any() else "level")
        full = shapely.LineString(centre + np.outer([-_REACH_M, _REACH_M], downhill))
        above, below = surveyed(full, self.between).covered_around(_REACH_M)
        if min(_REACH_M - above, below - _REACH_M) < _LEAST_REACH_M:
            return replace(cutting, uncut="uncovered")
        line = shapely.LineString(centre + np.outer([above - _REACH_M, below - _REACH_M], downhill))
        cut = self.cut(replace(cutting, line=line), weakest=place)
        return cut if cut.study else replace(cut, line=None)

    def cut(self, cutting: Cutting, weakest: Row | None = None) -> Cutting:
        """Analyse a line on each strength, or only on the one that is lower at the ``weakest`` place."""
        survey = surveyed(cutting.line, self.between)
        if lack := survey.lacks:
            return replace(cutting, uncut=lack)
        if not survey.depth.any():
            return replace(cutting, uncut="no_peat")
        strengths = sorted({drained for place in records(survey.soils) for drained in generated.strengths(place)})
        if weakest and len(strengths) > 1:
            lowest = np.nanargmin([weakest[case] for case in ("undrained_1", "undrained_2", "drained_1", "drained_2")])
            strengths = [bool(lowest > 1)]
        crossed = crossings.of(cutting.line, self.work)
        trials = [self._trial(cutting, survey, crossed, drained=drained) for drained in strengths]
        if any(_is_crowded(source) for source, _ in trials):
            return replace(cutting, uncut="crowded")
        study = generated.lowest_study(trials, self.work)
        return replace(cutting, study=study, parts=tuple(_reached(study, crossed)), lower_bound=survey.lower_bound)

    def _trial(
        self, cutting: Cutting, survey: LineSurvey, crossed: list[crossings.Crossing], *, drained: bool
    ) -> tuple[SectionFile, SectionOrigin]:
        settings, name = self.work.site.settings, cutting.name
        section, taken = crossings.built(survey.hillside(settings, drained=drained), crossed, self.work)
        if cutting.kind is SectionKind.DRAWN:
            names, place = {"id": name, "title": f"Cross-section {name}"}, f"cross-section {name}"
        else:
            names = {"id": f"steepest-{name}", "title": f"The steepest line through {name}"}
            place = steepest_line(name)
        source = generated.source_of(section, settings, id=names["id"], title=names["title"], file=cutting.file)
        fills = [each["fill_m"] for each in taken if each["how"] == "fill"]
        facts: dict[str, Any] = {"ends": cutting.ends, "works": taken, "drained": drained, **survey.slopes}
        # A mesh of a whole hillside is slow, and no part passes because of a steepest line.
        source = replace(
            source, least_depth=_least_depth(source, fills, settings), may_mesh=cutting.kind is SectionKind.DRAWN
        )
        return source, SectionOrigin(cutting.kind, name, place, facts)


def _least_depth(source: SectionFile, fills: list[float], settings: Settings) -> float | None:
    """How deep a slip must be to count, in m, on a line with road fill. None on a line without.

    It is the thickest of the ``fills``, so that the search looks past the ravelling of a road's sides. It is less where
    that would hide a slide in thin peat that falls short.
    """
    if not fills:
        return None
    designs = (design_section(source.section, factors) for factors in generated.combinations(settings).values())
    short = [plane.depth for each in designs for plane in weakest_planes(each) if plane.infinite < source.limit]
    return min([max(fills), *(round(depth / 2, 3) for depth in short if depth < max(fills))])


def _is_crowded(source: SectionFile) -> bool:
    """Whether a section has more layers, loads or geogrids than a section file may."""
    section = source.section
    return max(len(section.layers), len(section.loads), len(section.reinforcement)) > MOST_ITEMS


def _reached(study: Study, crossed: list[crossings.Crossing]) -> Iterator[str]:
    """The parts on a slip that falls short, and of those only the kind that bears hardest on the ground.

    A floating road that fails where it meets a hardstanding is no fault of the hardstanding.
    """
    slips = [each.slip for each in study.analyses if each.slip and each.factor < study.limit]
    spans = [(slip.surface[0][0] - crossings.BESIDE_M, slip.surface[-1][0] + crossings.BESIDE_M) for slip in slips]
    reached = [each for each in crossed if any(each.start < end and start < each.end for start, end in spans)]
    yield from dict.fromkeys(each.part.id for each in reached if each.kind == reached[0].kind)
