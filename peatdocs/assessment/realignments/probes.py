"""A study area keeps the probes that are near the works, so a new line may bring some in or leave some out."""

from dataclasses import replace
from typing import Any

import numpy as np

from peatdocs.assessment.methods import ORDER
from peatdocs.assessment.results import Work
from peatdocs.assessment.scope.study_area import StudyArea
from peatdocs.assessment.steps import Assessment, run
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.findings import Findings

_STEPS = ("study_area", "judgements", "depth")


def with_its_probes(road: Part, work: Work) -> Work | None:
    """The same work, with the probes and the depth surface that a road's new line would have. None if that is unknown.

    The study area was widened around the old line, and a new build would not do that. The outline as drawn lies
    somewhere between the widened one and the same with the old line's surroundings cut out. If those two keep the same
    probes, so would the true one.
    """
    if (area := work.find(StudyArea)) is None:
        return work
    about_old_line = work.of(Layout).by_id[road.id].outline.buffer(work.site.settings.audit.nearby_m)
    most, least = (_surveyed(road, each, work) for each in (area.outline, area.outline.difference(about_old_line)))
    if _left_out(most.of(StudyArea)) == _left_out(least.of(StudyArea)) == _left_out(area):
        return work
    if _left_out(most.of(StudyArea)) != _left_out(least.of(StudyArea)) or "depth" not in most.results:
        return None
    return replace(work, site=most.site, results={**work.results, "depth": most.results["depth"]})


def _surveyed(road: Part, outline: Any, work: Work) -> Assessment:
    """The study area, judgements and depth surface, worked out again with this outline and the road's new line."""
    gis = work.site.gis
    assert gis
    assert gis.roads
    geometry = gis.roads.geometry.copy()
    geometry[np.flatnonzero(gis.roads.attributes["id"] == road.road)[0]] = road.drawn
    gis = replace(gis, roads=replace(gis.roads, geometry=geometry), study_area=outline)
    site = replace(work.site, tables=work.of(StudyArea).as_read, gis=gis)
    return run(site, (method for method in ORDER if method.name in _STEPS), Findings(), work.cache)


def _left_out(area: StudyArea) -> list[int]:
    return list(area.left_out["probes"].index) if "probes" in area.left_out else []
