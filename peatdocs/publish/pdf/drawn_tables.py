"""Draws the headings and the strips of a table, in the look that ``print.css`` gives to the others.

Lengths are in points, and y runs up the page. Rows are drawn below the origin, and headings above it.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from peatdocs import appearance
from peatdocs.figures.drafting.lettering import BOLD, REGULAR, ems
from peatdocs.figures.drafting.typecase import Typecase
from peatdocs.publish.pdf import marks
from peatdocs.publish.pdf.measure import PADDING
from peatdocs.publish.pdf.strips import CELL_PADDING, LEADING, RULE, StripTable, wrapped
from peatdocs.report.document import Column

_CAPTION_SIZE, _CAPTION_RISE = 9.0, 5.0
_ASCENT = 0.955
"""From the top of a line to its baseline, in ems."""


class DrawnTable:
    """Gives the operators for the parts of one table."""

    def __init__(self, cut: StripTable, accent: str, typecase: Typecase) -> None:
        self._cut, self._accent, self._typecase = cut, accent, typecase
        self._table, self._size, self._edges = cut.table, cut.fit.size, cut.edges
        self._below_row = marks.rule(appearance.RULE, 0, self._edges[-1], 0, RULE)
        self._cells: list[dict[str, str]] = [{} for _ in cut.table.columns]
        """For each column, the operators of each cell so far, since many are alike."""

    def head(self, *, continued: bool) -> str:
        """The operators for the headings. The origin is their bottom left corner, where the first row starts."""
        upper, lower = self._cut.head_heights
        top, width = upper + lower, self._edges[-1]
        made = [
            marks.shaded(appearance.WASH, 0, top, width, top),
            marks.rule(self._accent, 0, width, top, 0.9),
            marks.rule(self._accent, 0, width, 0, 0.5),
        ]
        if continued and self._table.number:
            words = f"Table {self._table.number}, continued"
            made.append(marks.ink(appearance.MUTED))
            made.append(self._typecase.line(0, top + _CAPTION_RISE, words, REGULAR, _CAPTION_SIZE))
        for columns, lines in self._cut.shared_headings():
            start, end = self._edges[columns.start], self._edges[columns.stop]
            made.append(marks.rule(appearance.RULE, start + PADDING, end - PADDING, lower, RULE))
            made.append(marks.ink(appearance.INK))
            for line, baseline in self._standing_on(lower, lines):
                left = (start + end - self._size * ems(line, BOLD)) / 2
                made.append(self._typecase.line(left, baseline, line, BOLD, self._size))
        made.append(marks.ink(appearance.INK))
        for index, column in enumerate(self._table.columns):
            for line, baseline in self._standing_on(0, wrapped(column.heading, self._cut.rooms[index], BOLD)):
                made.append(self._line(index, baseline, line, BOLD))
        return "\n".join(made)

    def rows(self, rows: range) -> str:
        """The operators for some rows.

        The origin is moved down after each row. A cell's operators then do not depend on its row, and can be reused
        wherever its text recurs in the column.
        """
        made = []
        for row in rows:
            height = self._cut.row_height(row)
            made += self._body_row(row, height) if row < len(self._table) else self._foot_row(row, height)
            made.append(f"1 0 0 1 0 {-height:.3f} cm")
            made.append(self._below_row)
        return "\n".join(made)

    def links(self, left: float, top: float, rows: range) -> Iterator[tuple[str, list[float]]]:
        """The label that each cell of some rows leads to, with the cell's left, bottom, right and top on the page."""
        columns = zip(self._table.columns, pairwise(self._edges), strict=True)
        linked = [(column, edges) for column, edges in columns if column.targets or column.texts]
        for row in range(rows.start, min(rows.stop, len(self._table))):
            bottom = top - self._cut.row_height(row)
            for column, (start, end) in linked:
                if target := _target(column, row):
                    yield target, [left + start, bottom, left + end, top]
            top = bottom

    def _body_row(self, row: int, height: float) -> list[str]:
        shading, text = [], [marks.ink(appearance.INK)]
        for index, column in enumerate(self._table.columns):
            if column.colours and column.colours[row]:
                shading.append(self._shaded(column.colours[row], index, index + 1, height))
            cell, known = column.cells[row], self._cells[index]
            if cell not in known:
                known[cell] = self._cell(index, cell, REGULAR)
            if (column.targets or column.texts) and _target(column, row):
                text += [marks.ink(self._accent), known[cell], marks.ink(appearance.INK)]
            else:
                text.append(known[cell])
        return shading + text

    def _foot_row(self, row: int, height: float) -> list[str]:
        columns = self._table.columns
        cells = [self._cell(index, each.foot[row - len(self._table)], BOLD) for index, each in enumerate(columns)]
        return [self._shaded(appearance.WASH, 0, len(columns), height), marks.ink(appearance.INK), *cells]

    def _shaded(self, colour: str, first: int, end: int, height: float) -> str:
        """The background of some columns of a row. It starts just below the rule of the row above."""
        left, below_rule = self._edges[first], 0.2
        return marks.shaded(colour, left, -below_rule, self._edges[end] - left, height - below_rule)

    def _cell(self, index: int, cell: str, style: str) -> str:
        """The operators for the wrapped text of a cell in column ``index``, from the top of its row."""
        first = -self._cut.padding - self._size * _ASCENT
        lines = enumerate(wrapped(cell, self._cut.rooms[index], style) if cell else ())
        return " ".join(self._line(index, first - number * LEADING * self._size, line, style) for number, line in lines)

    def _line(self, index: int, baseline: float, line: str, style: str) -> str:
        """A line in a column, at the right for numbers and at the left for words."""
        if self._table.columns[index].numeric:
            left = self._edges[index + 1] - PADDING - self._size * ems(line, style)
        else:
            left = self._edges[index] + PADDING + self._cut.fit.gutters[index]
        return self._typecase.line(left, baseline, line, style, self._size)

    def _standing_on(self, bottom: float, lines: Sequence[str]) -> Iterator[tuple[str, float]]:
        """Each line of a heading with its baseline, so that the last is at the foot of its cell."""
        for number, line in enumerate(lines):
            yield line, bottom + CELL_PADDING + 0.5 + self._size * (LEADING * (len(lines) - number) - _ASCENT)


def _target(column: Column, row: int) -> str:
    """The label that a cell links to, if any. A drawn cell is one link, so of several it takes the first."""
    mentioned = (span.target for span in (column.texts[row] if column.texts else ()) if span.target)
    return (column.targets[row] if column.targets else "") or next(mentioned, "")
