"""Says where a cut face or a section file that falls short is on no part's sheet, or is there only by its title."""

from collections.abc import Sequence

from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.results import Check, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.naming import Naming
from peatdocs.calc.bands import SHORT
from peatdocs.findings import FindingDetails
from peatdocs.formats import listed
from peatdocs.inputs.field_data.row_findings import place_of, records


def report(checks: Sequence[Check], work: Work) -> None:
    """Add the findings about how these checks are tied to the works."""
    _warn_of_loose(checks, work)
    _note_titles(checks, work)


def _note_titles(checks: Sequence[Check], work: Work) -> None:
    """Note the parts that a section counts against by its title alone, since "access" may not mean the road Access."""
    failed = {check.id for check in checks if check.by_name}
    sections = [section for section in work.site.sections if f"cross-section {section.id}" in failed]
    if not sections:
        return
    naming = Naming(work)
    for section in sections:
        by_id = naming.parts(section.id)
        if parts := [part for part in naming.parts(section.id, section.title) if part not in by_id]:
            work.findings.note(
                "counted-by-title",
                f"Cross-section {section.id} does not pass, and counts against {listed(parts)}, which its title names.",
                file=section.file,
                id=section.id,
                remedy="If it is not of every part that is named there, reword the title.",
            )


def _warn_of_loose(checks: Sequence[Check], work: Work) -> None:
    """Warn of each failed cut face or section that is on no sheet, since neither its id nor its title names a part."""
    layout, cuts = work.of(Layout), work.find(Cuts)
    loose = dict.fromkeys(check.id for check in checks if check.band in SHORT and not check.part)
    if not (layout.parts and loose):
        return
    sources: list[tuple[str, FindingDetails]] = []
    for row in records(cuts.faces[cuts.faces["part"] == ""]) if cuts else ():
        sources.append((row["id"], place_of(row, "element", "Name its part of the works in element.")))
    for section in work.site.sections:
        place = FindingDetails(
            file=section.file, id=section.id, remedy="If it is of a part of the works, name that in its title."
        )
        sources.append((f"cross-section {section.id}", place))
    for name, place in sources:
        if name in loose:
            message = f"The check of {name} falls short, but names no part of the works, so it is on no part's sheet."
            work.findings.warning("shortfall-without-part", message, **place)
