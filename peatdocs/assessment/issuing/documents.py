"""The documents that an assessment is issued as, and which of the engineer's texts belongs in which."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from peatdocs import packaged
from peatdocs.assessment.results import Work
from peatdocs.inputs.authored.prose import PLAN_PREFIX
from peatdocs.inputs.files.folder import HOUSE
from peatdocs.inputs.wording import nearest


@dataclass(frozen=True)
class Document:
    """One of the documents. They share the results, the revisions and the sign-off, and have their own numbers."""

    stem: str
    """The name of its PDF and its Word file."""
    noun: str
    """What it calls itself, as in "this report"."""
    outline_file: str
    templates: str
    """The folder of its chapters' templates."""
    text_prefix: str = ""
    """Starts the name of each file in ``text/`` that is meant for it."""

    @property
    def outline(self) -> dict[str, Any]:
        """Its chapters in order, and the places for the engineer's text."""
        return dict(packaged.load(self.outline_file))

    @property
    def chapter_names(self) -> list[str]:
        """The names of its front matter, chapters and appendices."""
        return [entry["name"] for part in PARTS for entry in self.outline[part]]


PARTS = ("front", "chapters", "appendices")
REPORT = Document("report", "report", "outline.yml", "chapters")
PEAT_PLAN = Document("peat-management-plan", "plan", "peat_plan_outline.yml", "peat_plan", PLAN_PREFIX)
DOCUMENTS = (REPORT, PEAT_PLAN)
COMPARISON = Document("comparison", "comparison", "layouts_compared.yml", "comparison")
"""It is of several assessments, and takes no site's own text or templates."""


def issued(results: Collection[str]) -> tuple[Document, ...]:
    """The documents of an assessment that has results for these methods. The report is first."""
    return DOCUMENTS if "peat_management" in results else (REPORT,)


def home_of(stem: str, file: str, documents: Collection[Document]) -> Document | None:
    """The document that a text belongs in.

    Where there is no plan, a site's own text for one goes into the report, so that it is not lost. A house style's goes
    nowhere, since it is there for the firm's other sites.
    """
    if not stem.startswith(PEAT_PLAN.text_prefix):
        return REPORT
    if PEAT_PLAN in documents:
        return PEAT_PLAN
    return None if file.startswith(HOUSE) else REPORT


def remark_on_texts(work: Work) -> None:
    """Warn of each text for the Peat Management Plan that does not go where its name suggests."""
    places = PEAT_PLAN.outline["places"]
    names = [place.removeprefix(PEAT_PLAN.text_prefix) for place in places]
    for stem, text in work.site.prose.items():
        if not stem.startswith(PEAT_PLAN.text_prefix):
            continue
        home = home_of(stem, text.file, issued(work.results))
        if home is None:
            message = "This text is left out, since the site has no Peat Management Plan."
            work.findings.note("text-without-plan", message, file=text.file)
        elif home is REPORT:
            message = "This text is for the Peat Management Plan. The site has none, so it is in the report instead."
            remedy = "Add peat_management to site.yml, or rename the file."
            work.findings.warning("text-without-plan", message, file=text.file, remedy=remedy)
        elif stem not in places and (near := nearest(stem.removeprefix(PEAT_PLAN.text_prefix), names, 0.8)):
            message = "This text has become a chapter of its own in the Peat Management Plan."
            remedy = f"If it is meant for the named place, call it {PEAT_PLAN.text_prefix}{near}.md."
            work.findings.warning("unused-text", message, file=text.file, remedy=remedy)
