"""The body of the Word file: the cover, the contents and each chapter, as a stream of markup."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from peatdocs.publish.office.word import markup, omml, pictures, tables
from peatdocs.publish.office.word.fields import WordFields, series
from peatdocs.publish.office.word.page_sizes import COVER, PER_MM, SHEET, UPRIGHT, PageSize, is_plan, papers
from peatdocs.publish.publication import Publication
from peatdocs.report import document
from peatdocs.report.document import Block, Chapter, Span, Text

INDENT = 400
_LISTED = ("Figure", "Plan", "Table", "Photograph")
_CONTENTS = r'TOC \o "1-2" \h \z \t "Appendix Heading 2,2"'
_ENTRIES = {  # In the contents: the style, the indent, and the room for the number before any prefix.
    "chapter": ("TOC1", 0, 420),
    "appendix": ("TOC1", 0, 1300),
    "section": ("TOC2", 420, 600),
    "caption": ("TableofFigures", 0, 1500),
}
_PREFIX_LETTER = 95
_TALLEST_MM = {"figure": 225, "photo": 108}


@dataclass(frozen=True)
class Context:
    """Where a block stands: on what paper, and within which lists and callout."""

    paper: PageSize = UPRIGHT
    depth: int = 0
    item: int = 0
    """The number of the list whose next item this block starts, if it starts one."""
    callout: str | None = None
    new_page: bool = False

    @property
    def indent(self) -> int:
        """How far it is set in from the margin."""
        return self.depth * INDENT

    @property
    def width(self) -> int:
        """The room across the page."""
        return self.paper.text_width - self.indent


class WordBody:
    """Writes one report. The other parts of the file need the ``pictures``, ``links`` and ``lists`` that it used."""

    def __init__(self, publication: Publication) -> None:
        self.pictures = pictures.Pictures()
        self.links: dict[str, str] = {}
        self.lists: list[tuple[int | None, int]] = []
        """The first number of each list, or None for bullets, and its indent."""
        self._publication, self._report, self._xml = publication, publication.report, markup.macros()
        self._fields = WordFields(self._report)
        self._bookmarks = self._fields.bookmarks
        captioned = (block for block in self._report.blocks() if isinstance(block, document.Table | document.Figure))
        self._captioned = [block for block in captioned if block.number]
        self._in_appendix = False
        self._paper = COVER

    def pieces(self) -> Iterator[str]:
        """All of ``document.xml``."""
        cover, photograph = self._report.cover, self._publication.photograph
        logo = cover.logo and self.pictures.place(photograph(cover.logo), "Logo", (60, 22))
        picture = cover.picture and self.pictures.place(photograph(cover.picture), "Cover picture", (170, 85))
        yield markup.opening() + str(self._xml.cover(cover, logo, picture))
        for chapter in self._report.front:
            yield from self._chapter(chapter)
        yield from self._contents()
        for chapter in self._report.chapters:
            yield from self._chapter(chapter)
        yield self._xml.closing(self._paper)

    def _turn_to(self, paper: PageSize) -> str:
        """End the section if the paper changes. Each plan has a section to itself."""
        before, self._paper = self._paper, paper
        return self._xml.section_end(before) if paper is not before or before is SHEET else ""

    def _contents(self) -> Iterator[str]:
        turned = self._turn_to(UPRIGHT)
        entries = []
        for chapter in self._report.chapters:
            entries.append(
                self._entry("appendix" if chapter.appendix else "chapter", chapter.name, chapter.number, chapter.title)
            )
            headings = (block for block in chapter.blocks if isinstance(block, document.Heading) and block.level == 2)
            entries += [self._entry("section", each.label, each.number, each.title) for each in headings]
        yield str(turned) + str(self._xml.contents("Contents", _CONTENTS, entries, not turned))
        for kind in _LISTED:
            listed = (block for block in self._captioned if series(block) == kind)
            if entries := [self._entry("caption", each.label, each.number, each.caption) for each in listed]:
                yield self._xml.contents(f"{kind}s", rf'TOC \h \z \c "{kind}"', entries, False)

    def _entry(self, kind: str, label: str, number: str, title: str) -> tuple[str, str, str, str, int, int]:
        style, indent, room = _ENTRIES[kind]
        room = room + _PREFIX_LETTER * len(self._report.cover.prefix) if number else 0
        return style, number and self._fields.number_of(label), title, self._bookmarks[label], indent, room

    def _chapter(self, chapter: Chapter) -> Iterator[str]:
        blocks = _in_order(chapter.blocks)
        chosen, self._in_appendix = papers(blocks), chapter.appendix
        turned = self._turn_to(chosen[0] if chosen and chosen[0] is not SHEET else UPRIGHT)
        yield str(turned) + self._title(chapter, new_page=not turned)
        new_page = False
        for block, paper in zip(blocks, chosen, strict=True):
            if isinstance(block, document.PageBreak):
                new_page = True
                continue
            yield (turned := self._turn_to(paper))
            context = Context(paper, new_page=new_page and not turned)
            yield from self._block(block, context, numbered=bool(chapter.number))
            new_page = False

    def _title(self, chapter: Chapter, *, new_page: bool) -> str:
        xml, bookmark = self._xml, self._bookmarks[chapter.name]
        if not chapter.number:
            return str(xml.heading("TOCHeading", chapter.title, bookmark, new_page))
        numbering = markup.OUTLINES["appendices"] if chapter.appendix else None
        counters = xml.counters((*_LISTED, "Equation"), chapter.appendix)
        return str(xml.heading("Heading1", chapter.title, bookmark, new_page, numbering, counters))

    def _heading(self, heading: document.Heading, context: Context) -> str:
        style = f"{'Appendix' if self._in_appendix and heading.number else ''}Heading{heading.level}"
        bookmark, numbering = self._bookmarks[heading.label], None if heading.number else 0
        return str(self._xml.heading(style, heading.title, bookmark, context.new_page, numbering))

    def _block(self, block: Block, context: Context, *, numbered: bool = True) -> Iterator[str]:
        xml = self._xml
        if (context.item or context.new_page) and not isinstance(block, document.Paragraph | document.Heading):
            yield xml.spacer(context)
            context = replace(context, item=0, new_page=False)
        match block:
            case document.Heading():
                # The front matter comes before the contents, and is not in them.
                yield self._heading(block if numbered else replace(block, level=max(block.level, 3)), context)
            case document.Paragraph():
                leads_in = document.plain(block.text).endswith(":")
                yield xml.paragraph(self._text(block.text), context, keep=leads_in)
            case document.Verbatim():
                yield xml.paragraph(markup.runs(block.text.rstrip("\n")), context, style="Verbatim")
            case document.Items():
                self.lists.append((block.start, context.indent + INDENT))
                inner = replace(context, depth=min(context.depth + 1, 8), item=len(self.lists))
                for item in block.items:
                    yield from self._blocks(item or [document.Paragraph(())], inner)
            case document.Callout():
                yield from self._blocks(block.blocks, replace(context, callout=block.colour))
            case document.Facts():
                yield xml.facts([(name, self._text(value)) for name, value in block.rows], context.width)
            case _:
                yield from self._exhibit(block, context)

    def _blocks(self, blocks: Sequence[Block], context: Context) -> Iterator[str]:
        for index, block in enumerate(blocks):
            yield from self._block(block, replace(context, item=0) if index else context)

    def _exhibit(self, block: Block, context: Context) -> Iterator[str]:
        xml, width_mm = self._xml, context.width / PER_MM
        match block:
            case document.Table():
                yield self._caption(block) if block.caption else ""
                yield from tables.rows(block, context.paper.text_width, self._fields)
                yield xml.paragraph(self._text(block.note), Context(), style="TableNote" if block.note else "Gap")
            case document.Figure() if context.paper is SHEET:
                room = SHEET.width / PER_MM, SHEET.height / PER_MM
                plan = self.pictures.place(self._publication.picture(block), block.caption, room, on_page=True)
                # The plan covers its caption, which is there for the list of figures.
                yield self._caption(block, plan)
            case document.Figure():
                room = width_mm + 0.5, _TALLEST_MM.get(block.kind, 225)
                picture = self.pictures.place(self._publication.picture(block), block.caption, room)
                yield xml.paragraph(picture, context, style="Figure")
                yield self._caption(block)
            case document.Equation():
                yield self._equation(block, context)

    def _equation(self, equation: document.Equation, context: Context) -> str:
        number_width = 500 + 100 * len(equation.number)
        if native := self._native(equation.latex):
            content = self._xml.math(native)
        else:
            typeset = pictures.of_equation(self._publication.equation(equation))
            content = self.pictures.place(typeset, equation.latex, ((context.width - number_width) / PER_MM, 100))
        number, bookmark = self._fields.number(equation), self._bookmarks.get(equation.label)
        return str(self._xml.equation(content, number, bookmark, context, number_width))

    def _native(self, latex: str) -> Markup:
        """An equation as Word's own markup, or nothing. It is kept, since the converter is slow to load."""
        kept = self._publication.cache.data(f"omml {latex}", lambda: (omml.of_latex(latex) or "").encode())
        return Markup(kept.decode())

    def _caption(self, block: document.Table | document.Figure, after: str = "") -> str:
        number = self._fields.number(block)
        return str(self._xml.caption(series(block), number, block.caption, self._bookmarks[block.label], after))

    def _text(self, text: Text) -> Markup:
        return Markup().join(map(self._span, text))

    def _span(self, span: Span) -> Markup:
        style = self._xml.run_style(span)
        if not span.url:
            return self._fields.reference(span.text, span.target, style, script=span.script)
        words = markup.runs(span.text, style, script=span.script)
        return Markup(self._xml.link(words, self.links.setdefault(span.url, f"link{len(self.links) + 1}")))


def _in_order(blocks: Sequence[Block]) -> list[Block]:
    """A chapter as it goes on paper. Each part's sheet starts a page, and as in the PDF, A3 plans come at the end."""
    ordered: list[Block] = []
    for block in sorted((block for block in blocks if not isinstance(block, document.WebMap)), key=is_plan):
        starts_page = ordered and isinstance(block, document.Heading) and block.page
        ordered += [document.PageBreak(), block] if starts_page else [block]
    return ordered
