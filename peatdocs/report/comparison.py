"""Puts together the document that sets layouts side by side, from the same blocks as a report."""

from dataclasses import replace

from peatdocs import formats, packaged
from peatdocs.assessment.comparison import SideBySide, moves
from peatdocs.assessment.issuing.documents import COMPARISON
from peatdocs.assessment.steps import Assessment
from peatdocs.findings import Findings
from peatdocs.report import comparison_tables
from peatdocs.report.compose import pruned
from peatdocs.report.cover import cover
from peatdocs.report.document import Chapter, Cover, Report
from peatdocs.report.numbering import Numbering
from peatdocs.report.writer import Writer


def host(compared: SideBySide) -> Assessment:
    """The assessment whose appearance and ground the comparison uses: the first that is mapped, or else the first.

    Its own text and templates are removed, since they were written for its report.
    """
    assessment = (compared.mapped or compared.layouts)[0].assessment
    return replace(assessment, site=replace(assessment.site, prose={}, templates={}))


def compose(compared: SideBySide, assessment: Assessment) -> Report:
    """The comparison, in the look of its :func:`host`."""
    values = {
        "compared": compared,
        "tables": comparison_tables.Tables(compared),
        "same_within_m": moves.SAME_WITHIN_M,
    }
    writer = Writer(assessment, Findings(), COMPARISON, values)
    written = ((each, pruned(writer.chapter(each["name"]))) for each in COMPARISON.outline["chapters"])
    chapters = [Chapter(each["name"], each["title"], blocks) for each, blocks in written if blocks]
    return replace(Numbering(_cover(compared, assessment)).report([], chapters), stem=COMPARISON.stem)


def _cover(compared: SideBySide, assessment: Assessment) -> Cover:
    """The comparison's cover. It has no sign-off or fingerprint, and has every mark that any layout's report has."""
    own = cover(assessment, COMPARISON)
    covers = [cover(each.assessment, COMPARISON) for each in compared.layouts]
    project = [fact for fact in own.facts if fact[0] not in ("Revision", "Date")]
    origins = packaged.load("cover.yml")["origins"]
    reports = [each.assessment.site.settings.report for each in compared.layouts]
    notices = [
        origins[each.origin]["notice"].format(noun=COMPARISON.noun) for each in reports if each.origin in origins
    ]
    return replace(
        own,
        facts=(*project, ("Layouts", formats.listed(each.name for each in compared.layouts))),
        issue=f"Comparison of {len(compared.layouts)} layouts",
        fingerprint="",
        marks=tuple(dict.fromkeys(mark for each in covers for mark in each.marks)),
        notice=" ".join(filter(None, dict.fromkeys([*notices, *(each.credit for each in reports)]))),
    )
