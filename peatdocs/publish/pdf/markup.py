"""The HTML of the printed report, and the list of what is to be put into the room that it leaves."""

from __future__ import annotations

import hashlib
import io
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from markupsafe import Markup

from peatdocs import appearance
from peatdocs.publish import html, photographs
from peatdocs.publish.pdf import cover_fit, measure, pagination, slots, strips
from peatdocs.publish.pdf.contents import ContentsEntry
from peatdocs.publish.pdf.gatherings import BlockRun
from peatdocs.publish.pdf.strips import StripTable
from peatdocs.publish.typesetting import SCHEME, Copy
from peatdocs.report import document
from peatdocs.report.document import Block

if TYPE_CHECKING:
    from peatdocs.publish.publication import Picture, Publication

POINTS_PER_MM = 72 / 25.4
MARGINS_MM = {"top": 24, "side": 20, "bottom": 22}
A3_MARGINS_MM = {"side": 10, "bottom": 12}
_WIDTHS_MM = {False: 210 - 2 * MARGINS_MM["side"], True: 297 - 2 * MARGINS_MM["side"]}
_HEIGHTS_MM = {turned: (210 if turned else 297) - MARGINS_MM["top"] - MARGINS_MM["bottom"] for turned in (False, True)}
_NARROW_MM = 96
"""The width of a table that has facts at its side."""
_NARROWEST_MM = 20
_LIST_INDENT_MM, _CALLOUT_INDENT_MM = 8.0, 9.4
"""The width that each takes from what is within it, as ``print.css`` sets them."""
_LONG_ROWS = 60
"""A table with more rows than this has smaller type, and is drawn by us wherever it can be."""
_KEPT_ROWS, _KEPT_LINES = 9, 30
"""A table of no more than this stays on one page."""
_REGISTER_PADDING = 1.2 * POINTS_PER_MM
"""Above and below each cell of a risk register."""
_FACES = {"Regular": (400, "normal"), "It": (400, "italic"), "Semibold": (700, "normal"), "SemiboldIt": (700, "italic")}
_ENVIRONMENT = html.environment(Path(__file__).parent)


@dataclass(frozen=True)
class Inset:
    """A one-page PDF, and its size on the report's page in points."""

    pdf: bytes
    width: float
    height: float
    in_callout: bool = False
    """Whether it stands on a callout's shading, and so must be drawn after the rest of the page."""


class _Nesting(NamedTuple):
    """What the lists and callouts around a table or a figure do to it."""

    indent_mm: float = 0.0
    """The width that they take from it."""
    in_callout: bool = False


class GatheringMarkup:
    """Writes the HTML of one gathering. As an ``html.Links``, it gives the templates their tables and figures.

    Where we draw something ourselves, it writes a placeholder and notes what belongs there: a drawing in ``insets``, a
    table in ``tables``, or a line of the contents in ``entries``. A placeholder's id has a colon, which no label has.
    """

    def __init__(self, publication: Publication) -> None:
        self._publication, self._cover = publication, publication.report.cover
        # The templates call back with only a block, so these say where the block that is being written stands.
        self._turned = self._on_sheet = self._narrow = False
        self._cell_padding = strips.CELL_PADDING
        self._nestings: dict[int, _Nesting] = {}
        self._files: dict[str, bytes] = {}
        self.insets: dict[str, Inset] = {}
        self.tables: dict[str, StripTable] = {}
        self.entries: dict[str, ContentsEntry] = {}

    def cover(self) -> Copy:
        """The cover."""
        paths = {"logo": self._cover.logo, "picture": self._cover.picture}
        pictures = {key: path and self._address(self._publication.photograph(path)) for key, path in paths.items()}
        return self._copy(_macro("report.html", "cover_page", self._cover, pictures, *cover_fit.heights(self._cover)))

    def contents(self, entries: Sequence[ContentsEntry]) -> Copy:
        """The contents, with a slot for each page number."""
        self.entries = {f"{slots.PREFIX}entry:{number}": entry for number, entry in enumerate(entries)}
        return self._copy(_macro("report.html", "contents", self.entries, self._slot_address(), self._cover.prefix))

    def sections(self, sections: Sequence[BlockRun]) -> Copy:
        """A gathering of chapters, or of parts of them."""
        return self._copy(Markup().join(_macro("report.html", "section", each, self._body(each)) for each in sections))

    def href(self, label: str) -> str:
        """A place in this same document."""
        return f"#{label}"

    def image(self, figure: document.Figure) -> Markup:
        """A picture, or room for a drawing."""
        room_mm = self._room_mm(figure, _WIDTHS_MM[False])
        if isinstance(figure.source, Path):
            if self._on_sheet:
                picture = self._publication.photograph(figure.source, photographs.ON_SHEET)
            else:
                picture = self._publication.picture(figure)
            return _fragment("picture", self._address(picture), picture, figure, self._on_sheet, room_mm)
        pdf = self._publication.vector(figure.source)
        size = self._publication.cache.data(f"size of {hashlib.sha256(pdf).hexdigest()}", partial(_page_size, pdf))
        width, height = json.loads(size)
        scale = 1.0 if figure.kind == "plan" else min(1.0, room_mm * POINTS_PER_MM / width)
        key = f"inset:{len(self.insets)}"
        in_callout = self._nestings.get(id(figure), _Nesting()).in_callout
        self.insets[key] = Inset(pdf, width * scale, height * scale, in_callout)
        return _fragment("inset", key, self.insets[key])

    def equation(self, equation: document.Equation) -> str:
        """The address of an equation."""
        return self._kept(self._publication.equation(equation), ".svg")

    def web_map(self, web_map: document.WebMap) -> Markup:
        """Nothing: the plans show the same."""
        return Markup()

    def table(self, table: document.Table) -> Markup:
        """Room for a table that is to be drawn, or else the table itself. Either is fitted to the page."""
        room_mm = _NARROW_MM if self._narrow else self._room_mm(table, _WIDTHS_MM[self._turned])
        width = room_mm * POINTS_PER_MM
        is_long = len(table) > _LONG_ROWS
        sizes = measure.LONG_SIZES if is_long or self._on_sheet else measure.SIZES
        fit = measure.fit(table, width, sizes, whole=self._on_sheet)
        # A short table is kept on one page.
        whole = len(table) <= _KEPT_ROWS and sum(measure.lines(table, fit, range(len(table))).values()) <= _KEPT_LINES
        cut = StripTable(table, fit, _HEIGHTS_MM[self._turned] * POINTS_PER_MM, self._cell_padding, whole)

        def typeset(rows: range, *, head: bool = False) -> Markup:
            tall = {row for row, count in measure.lines(table, fit, rows).items() if count > measure.TALL_LINES}
            grid = html.table_html(table, self, rows=rows, widths=fit.shares, head=head, tall=tall)
            return _fragment("cramped", grid) if cut.is_cramped(rows) else grid

        # A cell that we draw is one link or none. So a table with links on only some of a cell's words is left to
        # WeasyPrint, unless it is long enough for the time saved to matter more.
        has_links_within_cells = any(column.texts for column in table.columns)
        suits_drawing = is_long or (len(table) and cut.can_draw_rows and not has_links_within_cells)
        if table.form or not suits_drawing or not cut.can_draw_headings:
            return _fragment("typeset_table", typeset(range(len(table)), head=True), fit, whole)
        key = f"table:{len(self.tables)}"
        self.tables[key] = cut
        return _fragment("drawn_table", key, cut, self._slot_address(), typeset)

    def _room_mm(self, block: Block, text_width_mm: float) -> float:
        """The width that is left for a table or a figure by any lists and callouts around it."""
        indent_mm = self._nestings.get(id(block), _Nesting()).indent_mm
        return max(text_width_mm - indent_mm, _NARROWEST_MM)

    def _copy(self, body: Markup) -> Copy:
        """All that WeasyPrint needs to set this body: a whole HTML document, the stylesheet and the pictures."""
        date = self._publication.date
        return Copy(
            str(_macro("report.html", "document", self._cover, date, body)), stylesheet(self._cover), dict(self._files)
        )

    def _body(self, section: BlockRun) -> Markup:
        if section.shape == "a3":
            return html.blocks_html(section.blocks, self)
        self._turned = section.shape == "turned"
        self._nestings = dict(_nestings(section.blocks, _Nesting()))
        self._cell_padding = _REGISTER_PADDING if section.chapter.name == "registers" else strips.CELL_PADDING
        return Markup().join(self._set(section.blocks, section.ends_page))

    def _set(self, blocks: Sequence[Block], ends_page: bool) -> Iterator[Markup]:
        """The HTML of some blocks. The last few before a page ends are marked as a tail, to be kept together."""
        for piece in pagination.pieces(blocks):
            self._on_sheet = pagination.is_sheet(piece)
            ends_with_break = isinstance(piece[-1], document.PageBreak)
            is_last = piece[-1] is blocks[-1]
            if self._on_sheet or ends_with_break or (ends_page and is_last):
                body, tail, ending = map(self._html, pagination.parted(piece))
                whole = body + _fragment("tail", tail) + ending
                yield _fragment("sheet", whole, pagination.is_brief(piece)) if self._on_sheet else whole
            else:
                yield self._html(piece)
        self._on_sheet = False

    def _html(self, blocks: Sequence[Block]) -> Markup:
        """The HTML of some blocks. On a sheet, a short table has the facts that follow it at its side."""
        made = []
        for row in pagination.rows(blocks) if self._on_sheet else [blocks]:
            self._narrow = self._on_sheet and len(row) == 2
            if self._narrow:
                made.append(_fragment("pair", *(html.blocks_html([block], self) for block in row)))
            else:
                made.append(html.blocks_html(row, self))
        self._narrow = False
        return _with_spaces_apart(Markup().join(made))

    def _slot_address(self) -> str:
        return self._kept(slots.picture(), ".png")

    def _address(self, picture: Picture) -> str:
        return self._kept(picture.data, picture.suffix)

    def _kept(self, data: bytes, suffix: str) -> str:
        """Keep a file for WeasyPrint, and return its address. That is a hash of it, so the cache notices a change."""
        name = hashlib.sha256(data).hexdigest()[:32] + suffix
        self._files[name] = data
        return SCHEME + name


def _fragment(name: str, *arguments: object) -> Markup:
    return _macro("fragments.html", name, *arguments)


def _page_size(pdf: bytes) -> bytes:
    """The width and height of a drawing in points, as JSON for the cache."""
    import pikepdf

    with pikepdf.open(io.BytesIO(pdf)) as drawn:
        page = pikepdf.Rectangle(drawn.pages[0].mediabox)
    return json.dumps([page.width, page.height]).encode()


@lru_cache(maxsize=2)
def stylesheet(cover: document.Cover) -> str:
    """The CSS of every page of the document that has this cover."""
    return _ENVIRONMENT.get_template("print.css").render(
        cover=cover,
        appearance=appearance,
        faces=_FACES,
        margins=MARGINS_MM,
        a3_margins=A3_MARGINS_MM,
        measure=measure,
        strips=strips,
        register_padding=_REGISTER_PADDING,
    )


def _macro(template: str, name: str, *arguments: object) -> Markup:
    return Markup(getattr(_ENVIRONMENT.get_template(template).module, name)(*arguments))


def _nestings(blocks: Sequence[Block], around: _Nesting) -> Iterator[tuple[int, _Nesting]]:
    """The ``id`` of each table and figure, at any depth, with its nesting."""
    for block in blocks:
        match block:
            case document.Table() | document.Figure():
                yield id(block), around
            case document.Callout():
                yield from _nestings(block.blocks, _Nesting(around.indent_mm + _CALLOUT_INDENT_MM, in_callout=True))
            case document.Items():
                for item in block.items:
                    yield from _nestings(item, around._replace(indent_mm=around.indent_mm + _LIST_INDENT_MM))


def _with_spaces_apart(markup: Markup) -> Markup:
    """Put the space before each link or change of style into a span of its own.

    Otherwise, if only that space overflows a line, WeasyPrint 70 breaks the line after its first word.
    """
    return Markup(re.sub(r"(?<=[^\s>]) (?=<(?:a|strong|em|code|span|su[bp])\b)", "<span> </span>", str(markup)))
