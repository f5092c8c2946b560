"""Judges a road on a new line, by running the site's own steps again on that road alone.

No check is worked out here. So a new line meets just what it would meet as an input, and the schedule of works marks
any check that it needs and did not get.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import shapely

from peatdocs.assessment.earthworks import cuts, floating_roads
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.with_soils import gather
from peatdocs.assessment.infinite_slope import stability
from peatdocs.assessment.realignments.probes import with_its_probes
from peatdocs.assessment.results import Check, Need, Result, Work
from peatdocs.assessment.sections import Sections, generated, lines, roads
from peatdocs.assessment.sections.analyses import analyse
from peatdocs.assessment.sections.cuttings import Cutting
from peatdocs.assessment.sections.study import Study
from peatdocs.assessment.terrain.between import Between
from peatdocs.assessment.works import schedule
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc.bands import Band
from peatdocs.findings import Findings
from peatdocs.inputs.site import Site

_STEEPEST_LINES_M = 60.0
"""The steepest line through a part reaches less far than this from its worst place."""
_GROUND = ("depth", "slopes", "ground")
"""The results that do not depend on where a road runs, and so are not worked out again."""


@dataclass(frozen=True)
class RoadTrial:
    """The checks of a road on one line, old or new."""

    checks: tuple[Check, ...]
    """The governing one first."""
    floating: FloatingRoads | None
    sections: Sections | None

    @property
    def margin(self) -> float:
        """The lowest ratio of a factor to its limit, in any check. Infinite if no check has a factor."""
        return min((each.factor / each.limit for each in self.checks if each.factor >= 0), default=math.inf)

    @property
    def wanting(self) -> list[Check]:
        """The checks that fall short, or could not be made."""
        return [check for check in self.checks if check.band not in (Band.ACCEPTABLE, Band.NO_PEAT)]


def judged(road: Part, footing: Footing, work: Work) -> RoadTrial:
    """Every check of a road whose line has been redrawn, given the ground under that line.

    What only a new build could show is marked as not assessed.
    """
    before = work.of(schedule.Schedule).by_part[road.id]
    bunded = any(check.meets is Need.BUND for check in before)
    unmade = [_not_assessed(Need.BUND.value, road)] if bunded else []
    if (resurveyed := with_its_probes(road, work)) is None:
        unmade.append(_not_assessed("Probes beyond the study area", road))
    elif resurveyed is not work:
        work, footing = resurveyed, Surveyor(Between(resurveyed)).footing(road)
    layout = work.of(Layout).with_part(road, footing)
    family = layout.only(road.within or road.id)
    site = _with_rows_of({road.within, *family.by_id} - {""}, work)
    results: dict[str, Result] = {name: work.results[name] for name in _GROUND if work.ran(name)}
    results["layout"] = family
    # ``own`` holds this same dictionary, so each step below sees the results of those before it.
    own = Work(results, work.reads, site, Findings(), work.cache)
    if "infrastructure" in site.tables:
        results["stability"] = stability.assess(own)
    if "cuts" in site.tables:
        results["cuts"] = cuts.assess(own)
    if floating := floating_roads.assess(own):
        results["floating_roads"] = floating
    results["sections"] = sections = _sections(road, _whole_site(layout, own, work))
    checks = schedule.assess(own).by_part[road.id]
    # A section or a face that is named after the road would count against its new line too, until it is revised.
    named = [check for check in before if check.by_name]
    return RoadTrial((*sorted((*checks, *named), key=schedule.severity), *unmade), floating, sections)


def _with_rows_of(names: Collection[str], work: Work) -> Site:
    """The site with only those elements and earthworks that belong to some parts."""
    tables = dict(work.site.tables)
    if "infrastructure" in tables:
        tables["infrastructure"] = tables["infrastructure"][tables["infrastructure"]["id"].isin(names)]
    for name in {"cuts", "floating_roads"} & tables.keys():
        rows = gather(work, name)
        # A row that has a road's own name is one of its designs, whatever element it names.
        own = rows["part"].isin(names) | rows["id"].map(work.of(Layout).named).isin(names)
        tables[name] = tables[name][own.to_numpy(bool)]
    return work.site.with_tables(tables)


def _whole_site(layout: Layout, own: Work, work: Work) -> Work:
    """All the works, with this road's new results in place of its old ones, since a section may cross any of them."""
    results = {name: result for name, result in work.results.items() if name != "schedule"}
    results["layout"] = layout
    if (new := own.find(FloatingRoads)) and (old := work.find(FloatingRoads)):
        others = old.roads[~old.roads["part"].isin(new.roads["part"])]
        results["floating_roads"] = replace(new, roads=pd.concat([others, new.roads], ignore_index=True))
    if (faces := own.find(cuts.Cuts)) and (before := work.find(cuts.Cuts)):
        others = before.faces[~before.faces["id"].isin(faces.faces["id"])]
        results["cuts"] = replace(before, faces=pd.concat([others, faces.faces], ignore_index=True))
    return Work(results, work.reads, work.site, Findings(), work.cache)


def _sections(road: Part, work: Work) -> Sections:
    """A floating road's own sections, and the terrain's that cross it. Those with the weak layer give no check."""
    settings = work.site.settings
    rows, skipped = roads.chosen(work)
    rows = [row for row in rows if row["part"] and row["part"] in (road.id, road.within)]
    studies = tuple(
        Study(source, tuple(analyse(source, generated.CHARACTERISTIC, settings.sections.slices, work.cache)), name)
        for name, weak, source in roads.generate(rows, settings)
        if not weak
    )
    crossing = (*_drawn_lines(road, work), *_steepest_lines(road, work))
    return Sections(studies, {}, (), {row["id"]: row["part"] for row in rows}, tuple(skipped), crossing)


def _drawn_lines(road: Part, work: Work) -> list[Cutting]:
    """The sections along those of the engineer's own lines that cross the road."""
    if not ((gis := work.site.gis) and (drawn := gis.sections)):
        return []
    crosses = shapely.intersects(drawn.geometry, road.outline)
    kept = replace(drawn, geometry=drawn.geometry[crosses], attributes=drawn.attributes[crosses])
    return lines.drawn(replace(work, site=replace(work.site, gis=replace(gis, sections=kept))))


def _steepest_lines(road: Part, work: Work) -> list[Cutting]:
    """The sections down the steepest line through each other part nearby that falls short.

    A report cuts only its worst few, and which those are may change once a road has moved. So all are cut here.
    """
    layout, settings = work.of(Layout), work.site.settings
    if not settings.sections.steepest_lines:
        return []
    near = {
        name: footing
        for name, footing in layout.footings.items()
        if name not in (road.id, road.within) and _is_near(footing, road.outline)
    }
    every = settings.sections.model_copy(update={"steepest_lines": len(near)})
    site = replace(work.site, settings=settings.model_copy(update={"sections": every}))
    nearby = replace(work, site=site, results={**work.results, "layout": replace(layout, footings=near)})
    return lines.steepest(nearby, [check for check in work.checks() if check.part in near])


def _is_near(footing: Footing, outline: Any) -> bool:
    worst = footing.governing
    return bool(
        worst and shapely.dwithin(outline, shapely.Point(worst["easting"], worst["northing"]), _STEEPEST_LINES_M)
    )


def _not_assessed(method: str, road: Part) -> Check:
    return Check(method, road.id, math.nan, math.nan, Band.NOT_ASSESSED, road.id)
