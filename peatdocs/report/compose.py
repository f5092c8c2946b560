"""Puts each document together: its outline's chapters, the engineer's own, and their numbers."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from peatdocs import formats
from peatdocs.assessment.issuing import documents
from peatdocs.assessment.issuing.documents import PARTS, REPORT, Document
from peatdocs.assessment.steps import Assessment
from peatdocs.findings import FindingDetails, Findings
from peatdocs.report import safeguard, sheets
from peatdocs.report.cover import SiteTerms, cover
from peatdocs.report.document import Block, Chapter, Heading, PageBreak, Report, walk
from peatdocs.report.numbering import Numbering
from peatdocs.report.writer import Writer

_BEFORE = "conclusions"
"""The chapter that the engineer's own chapters go before."""
_LAST = "references"
"""The chapter that is written last, when every work has been cited."""
_CHECKLIST = "checklist"
"""The chapter that is written just before it, when it is known what the others hold."""


def compose(assessment: Assessment) -> Report:
    """The stability report."""
    return compose_all(assessment)[0]


def compose_all(
    assessment: Assessment, *, on_chapter: Callable[[Sequence[Block]], None] | None = None
) -> tuple[Report, ...]:
    """The stability report, and then the Peat Management Plan if the site has one.

    ``on_chapter`` is given each chapter's blocks as soon as its template has run, before anything is numbered.
    A fault in the site's own text or templates raises ``InputError``, with every other such fault.
    """
    findings = Findings(assessment.findings)
    drafts = {each: _Draft(assessment, each, findings) for each in documents.issued(assessment.results)}
    drafts[REPORT].writer.sources.check_names(findings)
    for draft in drafts.values():
        draft.write_chapters(on_chapter)
    placed = {stem for draft in drafts.values() for stem in draft.writer.placed}
    for stem, text in assessment.site.prose.items():
        if stem not in placed and (home := documents.home_of(stem, text.file, drafts)):
            drafts[home].add_text(stem)
    for draft in drafts.values():
        draft.finish()
    findings.raise_errors()
    report, names = drafts.pop(REPORT).numbered({})
    in_report = {label: f"{name} of the {report.cover.subtitle}" for label, name in names.items()}
    return report, *(draft.numbered(in_report)[0] for draft in drafts.values())


class _Draft:
    """One document, while its chapters are being written."""

    def __init__(self, assessment: Assessment, document: Document, findings: Findings) -> None:
        self.writer = Writer(assessment, findings, document)
        self._assessment, self._document, self._findings = assessment, document, findings
        terms = _terms(assessment)
        self._parts = {
            part: [
                Chapter(each["name"], formats.sentence(each["title"].format(**terms)), (), "", part == "appendices")
                for each in document.outline[part]
            ]
            for part in PARTS
        }
        self._blocks: dict[str, tuple[Block, ...]] = {}
        self._opening: tuple[Block, ...] = ()

    def write_chapters(self, on_chapter: Callable[[Sequence[Block]], None] | None) -> None:
        """Run the template of every chapter but the checklist and the references."""
        for name in (name for name in self._document.chapter_names if name != _LAST):
            self._blocks[name] = () if name == _CHECKLIST else self.writer.chapter(name)
            if on_chapter:
                on_chapter(self._blocks[name])

    def add_text(self, stem: str) -> None:
        """Place a text that no template took, so that none is ever lost.

        It becomes a section of the chapter that it asks for, or opens the chapter that has its name, or else is a
        chapter or an appendix of its own.
        """
        text, blocks, names = self._assessment.site.prose[stem], self._blocks, [*self._blocks, _LAST]
        name, title = stem.removeprefix(self._document.text_prefix), self.writer.title_of(stem)
        label = f"text-{formats.anchor(name.replace('-', ' '))}"
        if text.chapter in names:
            section = (Heading(2, title, "#", label), *self.writer.prose(stem, 3))
            blocks[text.chapter] = blocks.get(text.chapter, ()) + section
        elif name in names:
            blocks[name] = self.writer.prose(stem, 2) + blocks.get(name, ())
        else:
            blocks[label] = self.writer.prose(stem, 2)
            chapter = Chapter(label, title, (), appendix=text.chapter == "appendix")
            if chapter.appendix:
                _insert(self._parts["appendices"], chapter, before=[sheets.CHAPTER])
            else:
                _insert(self._parts["chapters"], chapter, before=[_BEFORE, _LAST])

    def finish(self) -> None:
        """Write the opening, put back what the site's own templates may not leave out, and list the references."""
        self._opening = self.writer.opening()
        if self._assessment.site.templates and self._document is REPORT:
            _safeguard(self._blocks, self._assessment, self.writer)
            self._opening = safeguard.with_verdict(self._opening, self._assessment.outcome)
        if _CHECKLIST in self._blocks:
            self.writer.sheets.labels = self._labels()
            self._blocks[_CHECKLIST] = self.writer.chapter(_CHECKLIST) + self._blocks[_CHECKLIST]
        self._blocks[_LAST] = self.writer.chapter(_LAST) + self._blocks.get(_LAST, ())

    def numbered(self, elsewhere: Mapping[str, str]) -> tuple[Report, Mapping[str, str]]:
        """The finished document, and what each of its labels is called. ``elsewhere`` names another's labels."""
        numbering = Numbering(cover(self._assessment, self._document), elsewhere)
        report = numbering.report(self._filled("front"), self._filled("chapters", "appendices"), self._opening)
        _check_labels(numbering, self.writer, bool(self._assessment.site.templates), self._findings)
        return self.writer.sheets.linked(replace(report, stem=self._document.stem)), numbering.names

    def _labels(self) -> tuple[str, ...]:
        """The name of each chapter that has anything in it, and the label of everything that has one."""
        kept = {name: pruned(blocks) for name, blocks in self._blocks.items()}
        own = (getattr(block, "label", "") for blocks in kept.values() for block in walk(blocks))
        return (*(name for name in kept if kept[name]), _CHECKLIST, _LAST, *filter(None, own))

    def _filled(self, *parts: str) -> list[Chapter]:
        chapters = (chapter for part in parts for chapter in self._parts[part])
        return [replace(each, blocks=kept) for each in chapters if (kept := pruned(self._blocks[each.name]))]


def _insert(chapters: list[Chapter], new: Chapter, before: Collection[str]) -> None:
    """Put a chapter before the first that has one of these names, or else last."""
    position = next((at for at, each in enumerate(chapters) if each.name in before), len(chapters))
    chapters.insert(position, new)


def _safeguard(blocks: dict[str, tuple[Block, ...]], assessment: Assessment, writer: Writer) -> None:
    """Put back in ``blocks`` whatever a site's own templates left out of the verdict and the recommendations.

    A site may leave out its summary or its conclusions. Whichever it keeps must give the whole verdict.
    """
    everything = [block for name, chapter in blocks.items() if name != sheets.CHAPTER for block in chapter]
    blocks[sheets.CHAPTER] = tuple(safeguard.with_standings(blocks[sheets.CHAPTER], writer.works))
    blocks[_BEFORE] += safeguard.lacking(writer.recommendations(), everything)
    kept = [name for name in ("summary", _BEFORE) if pruned(blocks[name])]
    for name in kept or ["summary"]:
        blocks[name] = safeguard.with_verdict(blocks[name], assessment.outcome)


def _terms(assessment: Assessment) -> dict[str, str]:
    """The words in the outline's titles that depend on the site, so that no title promises what is not there."""
    pits = assessment.site.tables.get("trial_pits")
    walked = "walkover" in assessment.site.prose
    return vars(SiteTerms.of(assessment)) | {
        "fieldwork": "walkover and ground investigation" if walked else "ground investigation",
        "holes": "exploratory hole" if pits is not None and any(pits["type"]) else "trial pit",
    }


def pruned(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The blocks, without any heading that has nothing under it or page break that would leave a page empty."""
    kept: list[Block] = []
    # It works backwards, since whether a heading is empty depends on what is kept after it.
    for block in reversed(blocks):
        following = next((later for later in reversed(kept) if not isinstance(later, PageBreak)), None)
        if isinstance(block, Heading):
            block = replace(block, level=max(block.level, 2))
            if following is None or (isinstance(following, Heading) and following.level <= block.level):
                continue
        if not isinstance(block, PageBreak) or (kept and not isinstance(kept[-1], PageBreak)):
            kept.append(block)
    if kept and isinstance(kept[-1], PageBreak):
        kept.pop()  # A break at the very start, since the list is backwards.
    return tuple(reversed(kept))


def _check_labels(numbering: Numbering, writer: Writer, customised: bool, findings: Findings) -> None:
    """Report each label that is linked to and missing, or is given twice.

    The error points to the site's own file that mentions the label. If none does, and the site has no templates of its
    own, the fault is in ours, and is raised as a bug.
    """
    faults = (
        (numbering.missing, "Nothing in this report has the label '{}'.", "Correct the label, or remove the link."),
        (numbering.repeated, "Two things in this report have the label '{}'.", "Give one of them another."),
    )
    for labels, message, remedy in faults:
        for label in labels:
            quoted = (f'"{label}"', f"'{label}'", f"#{label}")
            place = next(filter(None, map(writer.sources.mention, quoted)), None)
            if place is None and labels is numbering.missing and label in writer.sheets.optional:
                continue
            if place is None and not customised:
                raise LookupError(message.format(label))
            if place is None and labels is numbering.missing:
                continue  # Built-in text refers to something that the site's own templates leave out.
            place = place or FindingDetails(file="templates")
            place["remedy"] = remedy
            findings.error("text-error", message.format(label), **place)
    findings.raise_errors()
