"""What the sections of bunds and of the terrain share: their soils, their analysis and the doubts that apply."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Work
from peatdocs.assessment.sections import doubts
from peatdocs.assessment.sections.analyses import Analysis, analyse
from peatdocs.assessment.sections.origin import SectionKind, SectionOrigin
from peatdocs.assessment.sections.study import Study
from peatdocs.cache import Cache
from peatdocs.calc.bands import SHORT
from peatdocs.calc.eurocode7 import PartialFactors
from peatdocs.calc.sections.model import Section, Soil
from peatdocs.findings import Finding, Severity
from peatdocs.inputs.sections import SectionFile, soil_of
from peatdocs.inputs.settings import Settings

CHARACTERISTIC = {"": PartialFactors()}
"""One nameless combination whose partial factors are all 1, so that the values are analysed as they are given."""
_BY_HAND = "To look into it, copy its file from results/sections/ into the site's sections/, and edit that."


def combinations(settings: Settings) -> Mapping[str, PartialFactors]:
    """The sets of partial factors that a section is analysed under, by name. Only Eurocode 7 factors anything."""
    return cases.combinations(settings.analysis) if settings.analysis.eurocode else CHARACTERISTIC


def strengths(place: Mapping[str, Any]) -> list[bool]:
    """The values of ``drained`` that a place can be analysed with: False if it has a cu, and True if it has a c′."""
    known = {False: place["cu_kpa"], True: place["cohesion_kpa"]}
    return [drained for drained, value in known.items() if not math.isnan(value)]


def peat_at(place: Mapping[str, Any], settings: Settings, *, drained: bool) -> Soil:
    """The soil at a place, drained or undrained as asked, or the other way if it has no such strength.

    Undrained, it has the place's own cu for its whole depth.
    """
    if drained not in strengths(place):
        drained = not drained
    soil = soil_of(place["material"], settings.materials[place["material"]], drained=drained)
    return soil if drained else replace(soil, cohesion=float(place["cu_kpa"]), cohesion_gradient=0.0)


def source_of(
    section: Section, settings: Settings, *, id: str, title: str, file: str, line: int | None = None
) -> SectionFile:
    """A generated section as if it had been read from a file, with the site's methods and limit."""
    rules = settings.sections
    methods = tuple(dict.fromkeys(rules.generated_methods))
    limit = rules.acceptable_fos or settings.analysis.limit
    return SectionFile(id, title, file, section, methods, limit, line=line, dilation=rules.dilation)


def analyses_of(source: SectionFile, settings: Settings, kept: Cache) -> tuple[Analysis, ...]:
    """Every analysis of a section, under each of the site's combinations of partial factors."""
    return tuple(analyse(source, combinations(settings), settings.sections.slices, kept))


def lowest_study(trials: Iterable[tuple[SectionFile, SectionOrigin]], work: Work) -> Study:
    """Analyse each version of a section, and keep the one with the lowest factor."""
    versions = list(trials)
    analyses = work.cache.jobs.shared_out([partial(analyses_of, source, work.site.settings) for source, _ in versions])
    studies = [Study(source, found, origin=origin) for (source, origin), found in zip(versions, analyses, strict=True)]
    return min(studies, key=_factor_to_rank)


def _factor_to_rank(study: Study) -> float:
    """A study's factor. One that has none ranks just under its limit, so that a version that passes cannot hide it."""
    return study.limit - 1e-9 if math.isnan(study.factor) else study.factor


def findings_of(study: Study) -> Iterator[Finding]:
    """The findings about any section, adjusted if it was cut from the terrain or generated from a bund.

    A doubt that is harmless there becomes a note. For any other, the remedy is to copy the section's file and edit it.
    """
    for finding in doubts.findings_of(study):
        if study.origin is None or finding.severity is Severity.NOTE:
            yield finding
        elif _is_harmless(finding, study, study.origin.kind):
            yield replace(finding, severity=Severity.NOTE, remedy="")
        elif finding.code in doubts.RESULTS:
            yield finding
        else:
            yield replace(finding, remedy=_BY_HAND)


def _is_harmless(finding: Finding, study: Study, kind: SectionKind) -> bool:
    """Whether a doubt about a generated section cannot be hiding a false pass."""
    if kind is SectionKind.STEEPEST:
        return True  # No part passes because of it, so a factor that is too high misleads no one.
    if finding.code == "section-shallow":
        return study.source.least_depth is None  # Every deeper slip was tried, and is stronger.
    if finding.code == "section-edge":
        if kind is SectionKind.BUND:
            return True  # Its section takes in all that it holds.
        # No slip, however long, is weaker than the infinite slope.
        return study.band in SHORT or all(plane.infinite >= study.limit for plane in study.planes)
    return False
