"""The HTML of the printed report, and the list of what is to be put into the room that it leaves."""

import hashlib
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pikepdf
from markupsafe import Markup

from peatdocs import appearance
from peatdocs.assessment.issuing.issue import Issue
from peatdocs.figures.drafting.lettering import in_typeface
from peatdocs.publish import html, photographs
from peatdocs.publish.pdf import long_tables, measure, pagination
from peatdocs.publish.pdf.contents import ContentsEntry
from peatdocs.publish.pdf.gatherings import BlockRun
from peatdocs.publish.pdf.long_tables import LongTable
from peatdocs.publish.publication import Picture, Publication
from peatdocs.publish.typesetting import SCHEME, Copy
from peatdocs.report import document
from peatdocs.report.document import Block

POINTS_PER_MM = 72 / 25.4
MARGINS_MM = {"top": 24, "side": 20, "bottom": 22}
A3_MARGINS_MM = {"side": 10, "bottom": 12}
_WIDTHS_MM = {False: 210 - 2 * MARGINS_MM["side"], True: 297 - 2 * MARGINS_MM["side"]}
_NARROW_MM = 96
"""The width of a table that has facts at its side."""
_LONG_ROWS = 60
_KEPT_ROWS, _KEPT_LINES = 9, 30
"""A table of no more than this stays on one page."""
_TALL_LINES = 12
"""A taller row may run over the foot of a page."""
_FACES = {"Regular": (400, "normal"), "It": (400, "italic"), "Semibold": (700, "normal"), "SemiboldIt": (700, "italic")}
_ENVIRONMENT = html.environment(Path(__file__).parent)


@dataclass(frozen=True)
class Inset:
    """A one-page PDF, and its size on the report's page in points."""

    pdf: bytes
    width: float
    height: float


class GatheringMarkup:
    """Writes the HTML of one gathering, for which it is the ``Links``.

    Room is left by an element whose id is a key of ``insets``, or starts with one of ``tables``. Such ids have a colon,
    which no label has.
    """

    def __init__(self, publication: Publication) -> None:
        self._publication, self._cover = publication, publication.report.cover
        self._turned = self._on_sheet = self._narrow = False
        self._files: dict[str, bytes] = {}
        self.insets: dict[str, Inset] = {}
        self.tables: dict[str, LongTable] = {}

    def cover(self) -> Copy:
        """The cover."""
        paths = {"logo": self._cover.logo, "picture": self._cover.picture}
        pictures = {key: path and self._address(self._publication.photograph(path)) for key, path in paths.items()}
        return self._copy(_macro("report.html", "cover_page", self._cover, pictures))

    def contents(self, entries: Sequence[ContentsEntry], pages: Mapping[str, int]) -> Copy:
        """The contents, given the page number of each label."""
        return self._copy(_macro("report.html", "contents", entries, pages, self._cover.prefix))

    def sections(self, sections: Sequence[BlockRun]) -> Copy:
        """Any other gathering."""
        return self._copy(Markup().join(_macro("report.html", "section", each, self._body(each)) for each in sections))

    def href(self, label: str) -> str:
        """A place in this same document."""
        return f"#{label}"

    def image(self, figure: document.Figure) -> Markup:
        """A picture, or room for a drawing."""
        if isinstance(figure.source, Path):
            if self._on_sheet:
                picture = self._publication.photograph(figure.source, photographs.ON_SHEET)
            else:
                picture = self._publication.picture(figure)
            return _fragment("picture", self._address(picture), picture, figure, self._on_sheet)
        pdf = self._publication.vector(figure.source)
        with pikepdf.open(io.BytesIO(pdf)) as drawn:
            page = pikepdf.Rectangle(drawn.pages[0].mediabox)
        scale = 1.0 if figure.kind == "plan" else min(1.0, _WIDTHS_MM[False] * POINTS_PER_MM / page.width)
        key = f"inset:{len(self.insets)}"
        self.insets[key] = Inset(pdf, page.width * scale, page.height * scale)
        return _fragment("inset", key, self.insets[key])

    def equation(self, equation: document.Equation) -> str:
        """The address of an equation."""
        return self._kept(self._publication.equation(equation), ".svg")

    def web_map(self, web_map: document.WebMap) -> Markup:
        """Nothing: the plans show the same."""
        return Markup()

    def table(self, table: document.Table) -> Markup:
        """A table fitted to the page, or room for a long one."""
        width = (_NARROW_MM if self._narrow else _WIDTHS_MM[self._turned]) * POINTS_PER_MM
        headings = "".join(column.group + column.heading for column in table.columns) + table.number
        if len(table) <= _LONG_ROWS or table.form or not in_typeface(headings):
            fit = (
                measure.fit(table, width, measure.LONG_SIZES, whole=True)
                if self._on_sheet
                else measure.fit(table, width)
            )
            lines = measure.lines(table, fit, range(len(table)))
            whole = len(table) <= _KEPT_ROWS and sum(lines.values()) <= _KEPT_LINES
            grid = html.table_html(table, self, widths=fit.shares, tall=_tall(lines))
            return _fragment("short_table", grid, fit, whole)
        key, fit = f"table:{len(self.tables)}", measure.fit(table, width, measure.LONG_SIZES)
        self.tables[key] = long = LongTable(table, fit, self._publication.report.cover.colour)

        def typeset(rows: range) -> Markup:
            tall = _tall(measure.lines(table, fit, rows))
            return html.table_html(table, self, rows=rows, widths=fit.shares, head=False, tall=tall)

        return _fragment("long_table", key, long, long_tables.CONTINUED, typeset)

    def _copy(self, body: Markup) -> Copy:
        date = self._publication.assessment.of(Issue).date
        css = _ENVIRONMENT.get_template("print.css").render(
            cover=self._cover,
            appearance=appearance,
            faces=_FACES,
            margins=MARGINS_MM,
            a3_margins=A3_MARGINS_MM,
            measure=measure,
            long_tables=long_tables,
        )
        return Copy(str(_macro("report.html", "document", self._cover, date, body)), css, dict(self._files))

    def _body(self, section: BlockRun) -> Markup:
        if section.shape == "a3":
            return html.blocks_html(section.blocks, self)
        self._turned = section.shape == "turned"
        return Markup().join(self._set(section.blocks, section.ends_page))

    def _set(self, blocks: Sequence[Block], ends_page: bool) -> Iterator[Markup]:
        for piece in pagination.pieces(blocks):
            self._on_sheet = pagination.is_sheet(piece)
            if self._on_sheet or isinstance(piece[-1], document.PageBreak) or (ends_page and piece[-1] is blocks[-1]):
                body, tail, ending = map(self._html, pagination.parted(piece))
                whole = body + _fragment("tail", tail) + ending
                yield _fragment("sheet", whole, pagination.is_brief(piece)) if self._on_sheet else whole
            else:
                yield self._html(piece)
        self._on_sheet = False

    def _html(self, blocks: Sequence[Block]) -> Markup:
        """On a sheet, a short table has the facts that follow it at its side."""
        made = []
        for row in pagination.rows(blocks) if self._on_sheet else [blocks]:
            self._narrow = self._on_sheet and len(row) == 2
            if self._narrow:
                made.append(_fragment("pair", *(html.blocks_html([block], self) for block in row)))
            else:
                made.append(html.blocks_html(row, self))
        self._narrow = False
        return _with_spaces_apart(Markup().join(made))

    def _address(self, picture: Picture) -> str:
        return self._kept(picture.data, picture.suffix)

    def _kept(self, data: bytes, suffix: str) -> str:
        name = hashlib.sha256(data).hexdigest()[:32] + suffix
        self._files[name] = data
        return SCHEME + name


def _fragment(name: str, *arguments: object) -> Markup:
    return _macro("fragments.html", name, *arguments)


def _macro(template: str, name: str, *arguments: object) -> Markup:
    return Markup(getattr(_ENVIRONMENT.get_template(template).module, name)(*arguments))


def _tall(lines: Mapping[int, int]) -> set[int]:
    return {row for row, count in lines.items() if count > _TALL_LINES}


def _with_spaces_apart(markup: Markup) -> Markup:
    """WeasyPrint 70 breaks a line after its first word if only the space before a link or a style overflows it."""
    return Markup(re.sub(r"(?<=[^\s>]) (?=<(?:a|strong|em|code|span|su[bp])\b)", "<span> </span>", str(markup)))
