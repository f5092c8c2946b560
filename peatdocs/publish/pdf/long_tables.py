"""Draws the rows of a long table straight onto the pages, in the same look as a short one. Lengths are in points.

WeasyPrint sets about a thousand cells a second, and keeps them all in memory. So it is given an empty strip for every
few rows, and breaks the pages between the strips. A row that cannot be drawn here, for being very tall or needing
another typeface, is left to it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import accumulate, groupby, pairwise

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from peatdocs import appearance
from peatdocs.figures.drafting.lettering import BOLD, REGULAR, ems, in_lines, in_typeface
from peatdocs.publish.html import column_groups
from peatdocs.publish.pdf.measure import PADDING, Fit
from peatdocs.report.document import SUBSCRIPT_U, Column, Table

LEADING = 1.2
CELL_PADDING = 1.6
"""Above and below."""
CONTINUED = 15.0
"""The height of the line that repeats the table's number."""
_CAPTION_SIZE = 9.0
_STRIP_ROWS = 4
_TALLEST_ROW = 4
_ASCENT = 0.955
"""From the top of a line to its baseline, in ems."""


@dataclass(frozen=True)
class Strip:
    """Some rows that stay on one page. One with no height is WeasyPrint's to set."""

    rows: range
    height: float | None


class LongTable:
    """A table cut into strips."""

    def __init__(self, table: Table, fit: Fit, accent: str) -> None:
        self.table, self.fit, self.accent = table, fit, accent
        self._cell = lru_cache(maxsize=20_000)(self._cell_code)
        self._edges = [0.0, *accumulate(fit.widths)]
        self._rooms = [
            (width - 2 * PADDING - gutter) / fit.size for width, gutter in zip(fit.widths, fit.gutters, strict=True)
        ]
        self._lines = [1] * (len(table) + len(table.columns[0].foot))
        for column, room in zip(table.columns, self._rooms, strict=True):
            cells = (*column.cells, *column.foot)
            tall = {cell: lines for cell in set(cells) if (lines := _lines_for(cell, room)) > 1}
            for row, cell in enumerate(cells if tall else ()):
                self._lines[row] = max(self._lines[row], tall.get(cell, 1))

    def __reduce__(self) -> tuple[type["LongTable"], tuple[Table, Fit, str]]:
        """A worker makes its own, since the memory of cells cannot be pickled."""
        return LongTable, (self.table, self.fit, self.accent)

    @cached_property
    def strips(self) -> list[Strip]:
        """Every row, in order. The rows below the body share a strip with the last of the body."""
        body, strips = len(self.table), []
        for drawn, run in groupby(range(body), key=lambda row: self._lines[row] <= _TALLEST_ROW):
            rows = list(run)
            for start in range(rows[0], rows[-1] + 1, _STRIP_ROWS):
                strips.append((range(start, min(start + _STRIP_ROWS, rows[-1] + 1)), drawn))
        last = strips.pop()[0].start if strips[-1][1] else body
        strips.append((range(last, len(self._lines)), True))
        return [Strip(rows, sum(map(self._height, rows)) if drawn else None) for rows, drawn in strips if rows]

    @cached_property
    def head_height(self) -> float:
        """The height of the headings."""
        return sum(self._head_rows)

    def draw_head(self, canvas: Canvas, left: float, top: float, *, continued: bool) -> None:
        """The headings, below ``top``."""
        size, (upper, lower) = self.fit.size, self._head_rows
        canvas.setFillColor(appearance.WASH)
        canvas.rect(left, top - upper - lower, self._edges[-1], upper + lower, stroke=0, fill=1)
        self._rule(canvas, left, top, self.accent, 0.9)
        self._rule(canvas, left, top - upper - lower, self.accent, 0.5)
        if continued and self.table.number:
            canvas.setFillColor(appearance.MUTED)
            _write(canvas, left, top + 5, f"Table {self.table.number}, continued", REGULAR, _CAPTION_SIZE)
        canvas.setFillColor(appearance.INK)
        for first, last, lines in self._groups():
            start, end = left + self._edges[first], left + self._edges[last]
            for line, y in self._upwards(lines, top - upper):
                _write(canvas, (start + end - size * ems(line, BOLD)) / 2, y, line, BOLD, size)
            canvas.setStrokeColor(appearance.RULE)
            canvas.line(start + PADDING, top - upper, end - PADDING, top - upper)
        for index, (column, room) in enumerate(zip(self.table.columns, self._rooms, strict=True)):
            for line, y in self._upwards(in_lines(column.heading, room, BOLD), top - upper - lower):
                _write(canvas, left + self._offset(index, line, BOLD), y, line, BOLD, size)

    def draw_rows(self, canvas: Canvas, left: float, top: float, rows: range) -> None:
        """Some rows, below ``top``. Each is drawn from its own top left corner, so that like cells share their code."""
        body, columns, width = len(self.table), self.table.columns, self._edges[-1]
        code = [f"q 1 0 0 1 {left:.2f} {top:.2f} cm 0.35 w {_rgb(appearance.RULE)} RG"]
        for row in rows:
            height, style = self._height(row), REGULAR if row < body else BOLD
            for column, edge, span in zip(columns, self._edges, self.fit.widths, strict=False):
                if colour := appearance.WASH if row >= body else column.colours and column.colours[row]:
                    code.append(f"{_rgb(colour)} rg {edge:.2f} -0.2 {span:.2f} {0.2 - height:.2f} re f")
            code.append(ink := f"{_rgb(appearance.INK)} rg")
            for index, column in enumerate(columns):
                cell = self._cell(canvas, index, column.cells[row] if row < body else column.foot[row - body], style)
                code += [f"{_rgb(self.accent)} rg", cell, ink] if row < body and _target(column, row) else [cell]
            code.append(f"1 0 0 1 0 {-height:.2f} cm 0 0 m {width:.2f} 0 l S")
        canvas.addLiteral("\n".join([*code, "Q"]))

    def links(self, left: float, top: float, rows: range) -> Iterator[tuple[str, tuple[float, float, float, float]]]:
        """The label that each cell of some rows leads to, with the cell's left, bottom, right and top."""
        for row in rows:
            bottom = top - self._height(row)
            for column, (start, end) in zip(self.table.columns, pairwise(self._edges), strict=True):
                if row < len(self.table) and (target := _target(column, row)):
                    yield target, (left + start, bottom, left + end, top)
            top = bottom

    def _cell_code(self, canvas: Canvas, index: int, cell: str, style: str) -> str:
        text, size = canvas.beginText(), self.fit.size
        text.setFont(font(style).fontName, size)
        for number, line in enumerate(in_lines(cell.replace(SUBSCRIPT_U, "u"), self._rooms[index]) if cell else ()):
            baseline = -CELL_PADDING - size * (_ASCENT + number * LEADING)
            text.setTextOrigin(round(self._offset(index, line, style), 2), round(baseline, 2))
            text.textLine(f"{line} ")  # The space keeps the cells apart in text that is copied out.
        return str(text.getCode())

    def _rule(self, canvas: Canvas, left: float, y: float, colour: str, width: float) -> None:
        canvas.setStrokeColor(colour)
        canvas.setLineWidth(width)
        canvas.line(left, y, left + self._edges[-1], y)

    def _offset(self, index: int, line: str, style: str) -> float:
        if self.table.columns[index].numeric:
            return self._edges[index + 1] - PADDING - self.fit.size * ems(line, style)
        return self._edges[index] + PADDING + self.fit.gutters[index]

    def _height(self, row: int) -> float:
        return self._box(self._lines[row])

    def _box(self, lines: int) -> float:
        return lines * LEADING * self.fit.size + 2 * CELL_PADDING + 0.35 if lines else 0.0

    def _upwards(self, lines: Sequence[str], bottom: float) -> Iterator[tuple[str, float]]:
        """Each line with its baseline, so that the last sits at the foot of its cell."""
        for number, line in enumerate(lines):
            yield line, bottom + CELL_PADDING + 0.5 + self.fit.size * (LEADING * (len(lines) - number) - _ASCENT)

    def _groups(self) -> Iterator[tuple[int, int, list[str]]]:
        first = 0
        for group, columns in column_groups(self.table.columns):
            last = first + len(columns)
            if group:
                room = (self._edges[last] - self._edges[first] - 2 * PADDING) / self.fit.size
                yield first, last, in_lines(group, room, BOLD)
            first = last

    @cached_property
    def _head_rows(self) -> tuple[float, float]:
        """The heights of the shared headings and of those below. A heading with none above it may use both."""
        columns = zip(self.table.columns, self._rooms, strict=True)
        lines = [(column.group, len(in_lines(column.heading, room, BOLD))) for column, room in columns]
        upper = max((len(lines) for *_, lines in self._groups()), default=0)
        return self._box(upper), self._box(max(count if group else count - upper for group, count in lines)) + 1


@cache
def font(style: str) -> TTFont:
    """One style of the typeface, known to ReportLab by the name ``peatdocs-STYLE``."""
    loaded = TTFont(f"peatdocs-{style}", appearance.font_file(style))
    pdfmetrics.registerFont(loaded)
    return loaded


def _target(column: Column, row: int) -> str:
    """A drawn cell leads to one place, which is the first that it mentions."""
    mentioned = (span.target for span in (column.texts[row] if column.texts else ()) if span.target)
    return (column.targets[row] if column.targets else "") or next(mentioned, "")


def _lines_for(cell: str, room: float) -> int:
    if len(cell) > 1000 or not ((cell.isascii() and cell.isprintable()) or in_typeface(cell)):
        return _TALLEST_ROW + 1
    return len(in_lines(cell, room))


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in appearance.channels(colour))


def _write(canvas: Canvas, x: float, y: float, line: str, style: str, size: float) -> None:
    text = canvas.beginText(x, y)
    for index, part in enumerate(line.split(SUBSCRIPT_U)):
        for piece, scale in ((("u", 0.75),) if index else ()) + ((part, 1.0),):
            text.setFont(font(style).fontName, size * scale)
            text.setRise(0.0 if scale == 1 else -0.15 * size)
            text.textOut(piece)
    canvas.drawText(text)
