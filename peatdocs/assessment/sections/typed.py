"""Analyses the sections that need no terrain: those in ``sections/``, and those of floating roads."""

from collections.abc import Iterator

from peatdocs.assessment.results import Work
from peatdocs.assessment.sections import generated, roads, variations
from peatdocs.assessment.sections.analyses import analyse
from peatdocs.assessment.sections.study import Study
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.sections import SectionFile


def studies_of(work: Work, floating: list[Row]) -> Iterator[Study]:
    """Analyse the section files, any worse variation of each, and the floating roads.

    Roads stay on characteristic values even under Eurocode 7, as they do in their other checks.
    """
    settings = work.site.settings

    def analysed(source: SectionFile, road: str = "", weak: bool = False) -> Study:
        combinations = generated.CHARACTERISTIC if road else generated.combinations(settings)
        return Study(source, tuple(analyse(source, combinations, settings.sections.slices, work.cache)), road, weak)

    for study in map(analysed, work.site.sections):
        yield study
        yield from variations.worse_than(study, analysed)
    yield from (analysed(source, road, weak) for road, weak, source in roads.generate(floating, settings))
