"""The sheet of each part of the works: its heading and address, what its template is given, and the links to it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from markupsafe import Markup

from peatdocs import formats
from peatdocs.assessment.advice import Recommendation
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.by_place import ByPlace
from peatdocs.figures.diagrams import log_sheets
from peatdocs.inputs.authored.pictures import Photo
from peatdocs.report import document
from peatdocs.report.advising import Adviser
from peatdocs.report.document import Block, Chapter, Report, changed
from peatdocs.report.mentions import Mentions

CHAPTER = "part-by-part"
_UNLINKED = "references"
_LONGEST_STEM = 60
_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d")
"""Windows allows no file of these names."""


class Sheets:
    """What templates need to write each part's sheet, and to link to it. They know this as ``sheets``."""

    def __init__(self, assessment: Assessment, works: ByPlace, adviser: Adviser) -> None:
        self._assessment, self._adviser = assessment, adviser
        self.optional: set[str] = set()
        """The labels that a sheet links to, and that the report need not have."""
        self.labels: tuple[str, ...] = ()
        """Those that it does have. They are known only when the checklist is written."""
        self._pages = dict(zip(works.standings, page_stems(works.standings), strict=True))
        self._mentions = Mentions({name: label_of(part) for name, part in works.aliases.items()})

    def heading(self, part: str) -> Markup:
        """What starts a part's sheet."""
        return self._adviser.marks.place(document.Heading(2, part, "", label_of(part), f"works/{self._pages[part]}"))

    def photographs(self, part: str) -> Markup:
        """Place the photographs whose captions name this part."""
        photos = self._pictured.get(label_of(part), ())
        figures = (document.Figure(photo.path, " ".join(photo.caption.split()), "photo") for photo in photos)
        return self._adviser.marks.place(*figures)

    def advice(self, method: str, advice: Recommendation, part: str) -> Markup:
        """A recommendation, worded for this part alone.

        One that quotes values keeps all its places, as they share them.
        """
        if part in advice.places and not advice.values:
            advice = replace(advice, places=(part,))
        return Markup(self._adviser.words(method, advice))

    def link(self, words: str, label: str) -> str:
        """Some words that lead to a label, if the report has it. With no words, it reads such as ``Section 9.1``."""
        self.optional.add(str(label))
        return self._adviser.marks.inline(document.Span(str(words), target=str(label)))

    def pit(self, name: str) -> str:
        """The name of an exploratory hole, which leads to its log if it has one."""
        return self.link(name, self._logs[name]) if name in self._logs else name

    def linked(self, report: Report) -> Report:
        """A numbered report, in which every mention of a part leads to its sheet."""
        mentions = self._mentions
        if not all(label_of(part) in report.homes for part in self._pages):
            return report  # The site's own template leaves the sheets out.

        def chapter(each: Chapter) -> Chapter:
            return each if each.name == _UNLINKED else replace(each, blocks=tuple(_linked(each.blocks, mentions)))

        front, chapters = tuple(map(chapter, report.front)), tuple(map(chapter, report.chapters))
        return replace(report, front=front, chapters=chapters, opening=tuple(_linked(report.opening, mentions)))

    @cached_property
    def _logs(self) -> dict[str, str]:
        """The label of the sheet of logs that each hole is on."""
        dealt = log_sheets.deal(self._assessment.of(GroundInvestigation))
        return {pit: f"log-of-{formats.anchor(sheet.pits[0])}" for sheet in dealt for pit in sheet.pits}

    @cached_property
    def _pictured(self) -> dict[str, list[Photo]]:
        """The photographs whose captions name each part, by the label of its sheet."""
        pictured = defaultdict(list)
        for photo in self._assessment.site.photos:
            for label in {label for *_, label in self._mentions.find(photo.caption)}:
                pictured[label].append(photo)
        return pictured


def label_of(part: str) -> str:
    """The label of a part's sheet."""
    return f"works-part-{formats.anchor(part)}"


def page_stems(parts: Iterable[str]) -> Iterator[str]:
    """A file name for each part that is safe on any system, and that no other has in any case of letters."""
    taken: set[str] = set()
    tried: dict[str, int] = defaultdict(lambda: 1)
    for part in parts:
        plain = unicodedata.normalize("NFKD", part).encode("ascii", "ignore").decode().lower()
        stem = name = "-".join(re.findall("[a-z0-9]+", plain))[:_LONGEST_STEM] or "part"
        while name in taken or _DEVICE.fullmatch(name):
            tried[stem] += 1
            name = f"{stem}-{tried[stem]}"
        taken.add(name)
        yield name


def _linked(blocks: Sequence[Block], mentions: Mentions) -> Iterator[Block]:
    here = ""
    for block in blocks:
        if isinstance(block, document.Heading) and block.level == 2:
            here = block.label if block.page else ""
        yield from changed([block], partial(mentions.linked, here=here))
