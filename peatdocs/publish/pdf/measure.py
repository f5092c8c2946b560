"""Fits a table's columns to the page. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass

from peatdocs.figures.drafting.lettering import BOLD, REGULAR, ems
from peatdocs.publish.html import after_number
from peatdocs.publish.narrowing import narrowed, widest
from peatdocs.report.document import Column, Table

PADDING = 3.0
"""On each side of a cell."""
GUTTER = 5.0
"""Extra padding on the left of words that follow a number, which would otherwise run into them."""
SIZES = (8.5, 8.0, 7.5, 7.0)
"""A table takes the largest type in which no word need be broken."""
LONG_SIZES = SIZES[2:]
"""For a long table, or one on the sheet of a part of the works."""
TALL_LINES = 12
"""A row with more lines than this may be split between pages, so WeasyPrint sets it."""
_LONGEST_WORD = 11.0
"""In ems. A longer word may be broken."""
_LONGEST_LINE = 45.0
"""In ems. No column asks for more, however long its cells are."""
_EASY_LINE = 16.0
"""In ems. Type is made smaller before a column of prose is made much narrower than this."""
_SHORT_CELL = 22
"""In characters. Columns whose cells are shorter than this have equal claims."""
_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_SLACK = 0.6
"""Added to each column, so that the text that it was measured for is not a tight fit."""
_MOST_SPARE = 60.0
"""The spare width that each column may take. A table of a few narrow columns is not stretched across the page."""


@dataclass(frozen=True)
class Fit:
    """The size of a table's type, and the width of each column."""

    size: float
    widths: tuple[float, ...]
    gutters: tuple[float, ...]

    @property
    def shares(self) -> list[float]:
        """The widths, as shares of the whole."""
        return [width / sum(self.widths) for width in self.widths]


def fit(table: Table, width: float, sizes: tuple[float, ...] = SIZES, *, whole: bool = False) -> Fit:
    """Give each column room for its longest word, and share out the rest by how much more each could use.

    A table of a few narrow columns takes the ``whole`` width only if it is asked to.
    """
    least, most = zip(*map(_needs, table.columns), strict=True)
    if table.form:
        most = tuple(max(need, _EASY_LINE / 2) for need in most)
    # The width in ems at which the table is comfortable to read. It decides the size of the type.
    easy = sum(max(low, min(high, _EASY_LINE) * 0.6) for low, high in zip(least, most, strict=True))
    gutters = tuple(GUTTER * follows for follows in after_number(table.columns))
    room = width - len(least) * (2 * PADDING + _SLACK) - sum(gutters)
    size = next((size for size in sizes if easy * size <= room), sizes[-1])
    room_ems = max(room, 0.0) / size
    if sum(least) >= room_ems:
        needed = narrowed(room_ems, least, table.columns)
    else:
        needed = _shared(room_ems, least, most, tuple(map(_weight, table.columns)))
    widths = [size * each + gutter for each, gutter in zip(needed, gutters, strict=True)]
    spare = (width - sum(widths)) / len(widths)
    nearly_fills_page = spare < 1.25 * _MOST_SPARE
    if not (whole or table.form or nearly_fills_page):
        spare = _MOST_SPARE
    return Fit(size, tuple(each + spare for each in widths), gutters)


def lines(table: Table, fitted: Fit, rows: range) -> dict[int, int]:
    """About how many lines each of these rows takes."""
    counts = dict.fromkeys(rows, 1)
    for column, width in zip(table.columns, fitted.widths, strict=True):
        room = max((width - 2 * PADDING) / fitted.size, 1.0)
        for row in rows:
            needed = sum(int(ems(line) / room) + 1 for line in column.cells[row].split("\n"))
            counts[row] = max(counts[row], needed)
    return counts


def _needs(column: Column) -> tuple[float, float]:
    """The least width that breaks no word, and the width that breaks no line, in ems."""
    cells = set(column.cells)
    if column.numeric:  # Digits are all of one width, so few cells need be measured.
        longest = max(map(len, cells), default=0)
        cells = {cell.translate(_AS_ZEROS) for cell in cells if len(cell) >= longest - 1}
    bold = (*column.heading.split(), *column.foot)
    words = cells if column.numeric else {word for cell in cells for word in cell.split()}
    least = min(max(widest(words, REGULAR), widest(bold, BOLD), 1.0), _LONGEST_WORD)
    longest_cell = min(widest(cells, REGULAR), _LONGEST_LINE)
    heading_on_two_lines = 0.55 * ems(column.heading, BOLD)
    return least, max(least, longest_cell, heading_on_two_lines)


def _weight(column: Column) -> float:
    """A column's claim on the width. It goes with the length of its cells, so that they wrap to like heights."""
    lengths = [len(cell) for cell in column.cells if cell]
    return max(sum(lengths) / max(len(lengths), 1), _SHORT_CELL)


def _shared(room: float, least: Sequence[float], most: Sequence[float], weights: Sequence[float]) -> list[float]:
    """Share ``room`` ems between the columns, so that each has between its ``least`` and its ``most``.

    All widen together in proportion to their weights, and each stops at its ``most``. So a column of short names is
    satisfied early, and is not wrapped for the sake of a long cell elsewhere. How far they widen is found by bisection.
    """

    def widths(level: float) -> list[float]:
        return [min(max(need, level * weight), use) for need, use, weight in zip(least, most, weights, strict=True)]

    low, high = 0.0, max(most)
    for _ in range(30):
        level = (low + high) / 2
        low, high = (low, level) if sum(widths(level)) > room else (level, high)
    return widths(low)
