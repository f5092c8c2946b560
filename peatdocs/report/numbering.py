"""Numbers the chapters and all that is in them, and then points each cross-reference at its number."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_uppercase

from peatdocs.figures.catalogue import Drawing, TitleBlock
from peatdocs.report import document
from peatdocs.report.document import Block, Chapter, Cover, Report, Text, changed

_DEEPEST_NUMBERED = 3
_NO_TARGET = "the data issued with this report"
"""Stands for a table or a section that a site's own templates leave out."""


class Numbering:
    """Numbers one report's chapters, sections, tables, figures and equations, and fills in the references to them.

    ``missing`` and ``repeated`` collect the labels that are at fault. ``elsewhere`` gives the words for the labels of
    another document, a reference to which is plain text.
    """

    def __init__(self, cover: Cover, elsewhere: Mapping[str, str] | None = None) -> None:
        self._cover, self._elsewhere = cover, elsewhere or {}
        self._names: dict[str, str] = {}
        self._homes: dict[str, str] = {}
        self._counts: Counter[object] = Counter()
        self._in_numbered_section = self._on_sheet = False
        self.missing: dict[str, None] = {}
        self.repeated: dict[str, None] = {}

    @property
    def names(self) -> Mapping[str, str]:
        """What the text calls each label, such as ``Table 7.1``."""
        return self._names

    def report(self, front: Sequence[Chapter], chapters: Sequence[Chapter], opening: Sequence[Block] = ()) -> Report:
        """The finished report."""
        order = Counter[bool]()
        numbered = [self._chapter(chapter, "") for chapter in front]
        for chapter in chapters:
            order[chapter.appendix] += 1
            number = _letters(order[True]) if chapter.appendix else str(order[False])
            numbered.append(self._chapter(chapter, self._cover.prefix + number))
        linked = tuple(replace(chapter, blocks=changed(chapter.blocks, self._linked)) for chapter in numbered)
        home = changed(opening, self._linked)
        return Report(self._cover, linked[: len(front)], linked[len(front) :], self._homes, home)

    def _chapter(self, chapter: Chapter, number: str) -> Chapter:
        self._counts.clear()
        self._in_numbered_section = self._on_sheet = False
        chapter = replace(chapter, number=number)
        name = f"{'Appendix' if chapter.appendix else 'Chapter'} {number}" if number else chapter.title
        self._register(chapter.name, name, chapter)
        return replace(chapter, blocks=changed(chapter.blocks, lambda block: self._numbered(block, chapter)))

    def _numbered(self, block: Block, chapter: Chapter) -> Block:
        match block:
            case document.Heading():
                block = replace(block, number=self._section(block, chapter))
                name, kind = (f"Section {block.number}" if block.number else block.title), "section"
            case document.Table() if block.caption:
                block = replace(block, number=self._next("table", chapter))
                name, kind = f"Table {block.number}".strip(), "table"
            case document.Figure():
                block = replace(block, number=self._figure(block, chapter))
                block = self._with_title_block(block)
                name, kind = block.name, "figure"
            case document.Equation() if block.label:
                block = replace(block, number=self._next("equation", chapter))
                name, kind = f"Equation {block.number}", "equation"
            case _:
                return block
        self._counts["anchors"] += 1
        label = block.label or f"{chapter.name}-{kind}-{self._counts['anchors']}"
        self._register(label, name, chapter)
        return replace(block, label=label)

    def _section(self, heading: document.Heading, chapter: Chapter) -> str:
        """The next number for a heading, such as ``7.2.1``, or nothing.

        The counts are kept under the heading's level.
        """
        if heading.level == 2:
            self._counts[3] = 0
            self._on_sheet = bool(heading.page)
            self._in_numbered_section = bool(heading.number and chapter.number)
        if not heading.number or heading.level > _DEEPEST_NUMBERED or not self._in_numbered_section:
            return ""
        self._counts[heading.level] += 1
        return ".".join([chapter.number, *(str(self._counts[level]) for level in range(2, heading.level + 1))])

    def _next(self, kind: str, chapter: Chapter) -> str:
        self._counts[kind] += 1
        return f"{chapter.number}.{self._counts[kind]}" if chapter.number else ""

    def _figure(self, figure: document.Figure, chapter: Chapter) -> str:
        """The next number for a figure. One on the sheet of a part of the works has none.

        The sheets of Plan 4.1 are Plans 4.1.1, 4.1.2 and so on, so that no other plan's number depends on them.
        """
        if self._on_sheet:
            return ""
        tile = dict(figure.source.arguments).get("tile") if isinstance(figure.source, Drawing) else None
        if tile and chapter.number:
            return f"{chapter.number}.{self._counts[figure.kind]}.{tile}"
        return self._next(figure.kind, chapter)

    def _with_title_block(self, figure: document.Figure) -> document.Figure:
        if figure.kind != "plan" or not isinstance(figure.source, Drawing):
            return figure
        cover = self._cover
        sheet = TitleBlock(figure.caption, figure.name, cover.title, cover.facts, cover.consultant, cover.marks)
        return replace(figure, source=figure.source.given(sheet=sheet))

    def _register(self, label: str, name: str, chapter: Chapter) -> None:
        if label in self._names:
            self.repeated[label] = None
        self._names[label], self._homes[label] = name, chapter.name

    def _linked(self, block: Block) -> Block:
        match block:
            case document.Paragraph():
                return replace(block, text=self._text(block.text))
            case document.Facts():
                return replace(block, rows=tuple((name, self._text(value)) for name, value in block.rows))
            case document.Table():
                return replace(block, columns=tuple(map(self._column, block.columns)), note=self._text(block.note))
        return block

    def _column(self, column: document.Column) -> document.Column:
        targets = tuple(target if target in self._names else "" for target in column.targets)
        return replace(column, targets=targets if any(targets) else ())

    def _text(self, text: Text) -> Text:
        absent = (span.target for span in text if span.target and span.target not in self._names)
        self.missing |= {label: None for label in absent if label not in self._elsewhere}
        return tuple(map(self._span, text))

    def _span(self, span: document.Span) -> document.Span:
        """A link, with its target's name as its words if it has none. If the target is not here, it is plain text."""
        if not span.target:
            return span
        if span.target not in self._names:
            return replace(span, text=span.text or self._elsewhere.get(span.target, _NO_TARGET), target="")
        return span if span.text else replace(span, text=self._names[span.target])


def _letters(number: int) -> str:
    """A to Z, and then AA."""
    rest, last = divmod(number - 1, len(ascii_uppercase))
    return (_letters(rest) if rest else "") + ascii_uppercase[last]
