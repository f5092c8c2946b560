"""What the cover says, and the words that a site's approach and soils call for."""

from dataclasses import dataclass, replace
from typing import Self

from peatdocs import formats, packaged
from peatdocs.assessment.issuing.documents import REPORT, Document
from peatdocs.assessment.issuing.issue import Issue
from peatdocs.assessment.steps import Assessment
from peatdocs.report.document import Cover


@dataclass(frozen=True)
class SiteTerms:
    """The words for a site's factor and its soil, which depend on its approach. Templates know them as ``words``."""

    factor: str
    factors: str
    soil: str

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        """The terms for one site."""
        name = assessment.site.settings.analysis.factor_name
        return cls(name, name.replace("factor", "factors"), assessment.soil)


def cover(assessment: Assessment, document: Document = REPORT) -> Cover:
    """The cover of one of a site's documents. The label and the prefix of a submission are the report's alone."""
    made = _report_cover(assessment, document.noun)
    return made if document is REPORT else replace(made, subtitle=document.outline["title"], label="", prefix="")


def _report_cover(assessment: Assessment, noun: str) -> Cover:
    site, issue, wording = assessment.site, assessment.of(Issue), packaged.load("cover.yml")
    settings, revision = site.settings, issue.revision
    origin = wording["origins"].get(settings.report.origin, {})
    facts = {
        "Client": settings.project.client,
        "Location": settings.project.location,
        "Reference": settings.project.reference,
        "Revision": revision.revision if revision else "",
        "Date": formats.date(revision.date) if revision else "",
    }
    return Cover(
        title=" ".join(settings.title.split()),
        subtitle=settings.report.subtitle or wording["subtitles"][assessment.soil],
        label=settings.submission.label,
        facts=tuple((name, value) for name, value in facts.items() if value),
        consultant=settings.project.consultant,
        issue=f"Revision {facts['Revision']}, {facts['Date']}" if revision else "",
        marks=tuple(filter(None, [issue.status if issue.draft else "", origin.get("mark")])),
        notice=" ".join(filter(None, [origin.get("notice", "").format(noun=noun), settings.report.credit])),
        fingerprint=issue.fingerprint,
        colour=settings.report.accent,
        prefix=settings.submission.prefix,
        logo=site.images.get(settings.report.logo.lower()),
        picture=site.images.get(settings.report.cover_image.lower()),
    )
