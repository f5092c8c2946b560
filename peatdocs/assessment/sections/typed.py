"""Analyses the sections that need no terrain: those in ``sections/``, and those of floating roads."""

from collections.abc import Iterator
from functools import partial

from peatdocs.assessment.results import Work
from peatdocs.assessment.sections import generated, roads, variations
from peatdocs.assessment.sections.study import Study
from peatdocs.cache import Cache
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.sections import SectionFile
from peatdocs.inputs.settings import Settings


def studies_of(work: Work, floating: list[Row]) -> Iterator[Study]:
    """Analyse the section files, any worse variation of each, and the floating roads."""
    settings = work.site.settings
    tasks = [partial(of_file, source, settings) for source in work.site.sections]
    tasks += [partial(_of_road, *road, settings) for road in roads.generate(floating, settings)]
    for studies in work.cache.jobs.shared_out(tasks):
        yield from studies


def of_file(source: SectionFile, settings: Settings, kept: Cache) -> list[Study]:
    """A section file's own study, and then that of any worse variation."""

    def analysed(version: SectionFile) -> Study:
        return Study(version, generated.analyses_of(version, settings, kept))

    study = analysed(source)
    return [study, *variations.worse_than(study, analysed)]


def _of_road(road: str, weak: bool, source: SectionFile, settings: Settings, kept: Cache) -> list[Study]:
    """The study of one section of a floating road, in a list as :func:`of_file` gives."""
    return [roads.study_of(road, source, settings, kept, weak=weak)]
