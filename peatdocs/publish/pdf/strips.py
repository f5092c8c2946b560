"""Cuts a table into strips of a few rows, and works out their heights. Lengths are in points.

WeasyPrint sets about a thousand cells a second, and keeps them all in memory. So it is given only an empty strip for
every few rows, and breaks the pages between the strips. A row that we cannot draw, such as one that is very tall or
needs another typeface, is left to it.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

from peatdocs.figures.drafting.lettering import BOLD, REGULAR, ems, in_lines, in_typeface
from peatdocs.publish.html import column_groups, unbreakable
from peatdocs.publish.pdf import slots
from peatdocs.publish.pdf.measure import PADDING, TALL_LINES, Fit
from peatdocs.report.document import Table

LEADING = 1.2
CELL_PADDING = 1.6
"""Above and below the text of a cell."""
RULE = 0.35
"""The thickness of the line below each row."""
_CONTINUED = 15.0
"""The height of the line that says "Table 3.1, continued"."""
_STRIP_LINES = 4
"""The most lines in a strip of several rows. More would be quicker, but could leave more of a page's foot empty."""
_LONGEST_CELL = 2000
"""In characters. A longer cell is too tall, and need not be wrapped to find that out."""


@dataclass(frozen=True)
class Strip:
    """A few neighbouring rows of a table. We draw them, on one page, unless ``height`` is None.

    Then WeasyPrint is given the rows themselves, and finds their height.
    """

    rows: range
    height: float | None

    def id_in(self, table: str) -> str:
        """The id of its element in the HTML, given the key of its table. One that we draw is a slot."""
        return f"{slots.PREFIX if self.height else ''}{table}:{self.rows.start}"


@dataclass(frozen=True)
class StripTable:
    """A table with the measurements for drawing it: the heights of its headings and rows, and its strips.

    Rows are numbered from 0, and those of the foot, such as a mean, follow on from those of the body.
    """

    table: Table
    fit: Fit
    page_height: float
    """Between the margins."""
    padding: float = CELL_PADDING
    """Above and below each cell but the headings."""
    whole: bool = False
    """Whether it stays on one page."""

    @cached_property
    def edges(self) -> list[float]:
        """Where each column starts, and then where the last ends."""
        return [0.0, *accumulate(self.fit.widths)]

    @cached_property
    def rooms(self) -> list[float]:
        """The width of each column's text, in ems."""
        columns = zip(self.fit.widths, self.fit.gutters, strict=True)
        return [(width - 2 * PADDING - gutter) / self.fit.size for width, gutter in columns]

    @property
    def above(self) -> float:
        """The height to leave above the first strip of each page, for the headings and the "continued" line."""
        return sum(self.head_heights) + self.continued_height

    @property
    def continued_height(self) -> float:
        """The height of the "continued" line. A table with no number has no such line."""
        return _CONTINUED if self.table.number else 0.0

    @cached_property
    def head_heights(self) -> tuple[float, float]:
        """The heights of the two rows of headings: those that several columns share, and the columns' own.

        A column with no shared heading can use both rows for its own.
        """
        upper = max((len(lines) for _, lines in self.shared_headings()), default=0)
        lower = max(
            len(wrapped(column.heading, room, BOLD)) - (0 if column.group else upper)
            for column, room in zip(self.table.columns, self.rooms, strict=True)
        )
        return self._box(upper, CELL_PADDING), self._box(lower, CELL_PADDING) + 1

    def shared_headings(self) -> Iterator[tuple[range, list[str]]]:
        """The columns under each heading that several share, and its lines."""
        return ((columns, wrapped(group, room, BOLD)) for columns, group, room in self._groups())

    def is_cramped(self, rows: range) -> bool:
        """Whether some words that are kept together, such as ``8 kPa``, are wider than their heading or cell."""
        texts = [(group, room, BOLD) for _, group, room in self._groups()]
        for column, room in zip(self.table.columns, self.rooms, strict=True):
            texts += [(text, room, BOLD) for text in (column.heading, *column.foot)]
            texts += [(cell, room, REGULAR) for cell in column.cells[rows.start : rows.stop]]
        return any(_has_wider_phrase(*each) for each in texts)

    def row_height(self, row: int) -> float:
        """The height of a row, with its padding and the rule below it."""
        return self._box(self._lines[row], self.padding)

    @property
    def can_draw_headings(self) -> bool:
        """Whether we can draw the headings, the table's number and the rows below the body."""
        texts = [text for each in self.table.columns for text in (each.group, each.heading, *each.foot)]
        return all(map(_is_plain, [self.table.number, *texts])) and self.above < self.page_height / 2

    @property
    def can_draw_rows(self) -> bool:
        """Whether we can draw every row."""
        return max(self._lines) <= TALL_LINES

    @cached_property
    def strips(self) -> list[Strip]:
        """All the rows, cut into strips, in order."""
        if self.whole:
            return [self._drawn(range(len(self._lines)))]
        body = len(self.table)
        strips: list[Strip] = []
        for can_draw, run in groupby(range(body), key=lambda row: self._lines[row] <= TALL_LINES):
            strips += [self._drawn(rows) if can_draw else Strip(rows, None) for rows in self._few_lines(list(run))]
        # A first strip of one row is joined to the second, so that the row is not left alone at the foot of a page.
        if len(strips) > 1 and len(strips[0].rows) == 1 and strips[0].height and strips[1].height:
            strips[:2] = [self._drawn(range(strips[1].rows.stop))]
        # Likewise the last strip takes at least two rows of the body, if we draw them, and then the foot.
        start = body
        while strips and strips[-1].height and body - start < 2:
            start = strips.pop().rows.start
        last = range(start, len(self._lines))
        return [*strips, self._drawn(last)] if last else strips

    @cached_property
    def abridged(self) -> list[tuple[Strip, int]]:
        """The strips that WeasyPrint is given, each with the number of strips that are left out straight after it.

        A long run of strips of one height gives page after page with the same layout, so whole pages of it are left out
        to save time. ``paging.py`` puts them back by copying the run's second page. More than two pages of the run are
        kept, so that wherever it starts, that page holds nothing else.
        """
        given = []
        for height, strips in groupby(self.strips, key=lambda strip: strip.height):
            run = list(strips)
            per_page = int((self.page_height - self.above) / height) if height else 0
            spare = max(len(run) - 2 * per_page - 6, 0)
            left_out = spare // per_page * per_page if per_page else 0
            given.append((run[0], left_out))
            given += [(strip, 0) for strip in run[1 + left_out :]]
        return given

    def _groups(self) -> Iterator[tuple[range, str, float]]:
        """The columns under each heading that several share, its text, and its room in ems."""
        first = 0
        for group, columns in column_groups(self.table.columns):
            last = first + len(columns)
            if group:
                yield range(first, last), group, (self.edges[last] - self.edges[first] - 2 * PADDING) / self.fit.size
            first = last

    def _few_lines(self, rows: list[int]) -> Iterator[range]:
        """Some rows, in runs of up to ``_STRIP_LINES`` lines. A taller row is by itself."""
        start, lines = rows[0], 0
        for row in rows:
            if lines and lines + self._lines[row] > _STRIP_LINES:
                yield range(start, row)
                start, lines = row, 0
            lines += self._lines[row]
        yield range(start, rows[-1] + 1)

    def _drawn(self, rows: range) -> Strip:
        return Strip(rows, round(sum(map(self.row_height, rows)), 3))

    def _box(self, lines: int, padding: float) -> float:
        """The height of a row that has this many lines of text."""
        return lines * LEADING * self.fit.size + 2 * padding + RULE if lines > 0 else 0.0

    @cached_property
    def _lines(self) -> list[int]:
        """How many lines each row takes. One that we cannot draw counts as too tall."""
        body = len(self.table)
        lines = [1] * (body + len(self.table.columns[0].foot))
        for column, room in zip(self.table.columns, self.rooms, strict=True):
            # Each distinct cell is measured once, and a column in which none wraps needs no pass over its rows.
            taller = {cell: count for cell in set(column.cells) if (count := _lines_for(cell, room)) > 1}
            for row, cell in enumerate(column.cells if taller else ()):
                lines[row] = max(lines[row], taller.get(cell, 1))
            for row, cell in enumerate(column.foot, body):
                lines[row] = max(lines[row], len(wrapped(cell, room, BOLD)))
        return lines


def wrapped(text: str, room: float, style: str = REGULAR) -> list[str]:
    """The text in lines of at most ``room`` ems. As in the other tables, a number stays beside its unit."""
    if ems(text, style) <= room:
        return [text]
    lines: list[str] = []
    for piece in unbreakable(text):
        if lines and ems((lines[-1] + piece).rstrip(), style) <= room:
            lines[-1] += piece
        else:
            lines += in_lines(piece.rstrip(), room, style)
            lines[-1] += " " if piece.endswith(" ") else ""
    return [line.rstrip() for line in lines] or [""]


def _has_wider_phrase(text: str, room: float, style: str) -> bool:
    if ems(text, style) <= room:
        return False
    pieces = map(str.rstrip, unbreakable(text))
    return any(" " in piece and ems(piece, style) > room for piece in pieces)


def _lines_for(cell: str, room: float) -> int:
    return len(wrapped(cell, room)) if _is_plain(cell) else TALL_LINES + 1


def _is_plain(text: str) -> bool:
    """Whether we can draw this text, which we do by setting one character after another in the report's typeface.

    That rules out a line break, a character from another typeface, and an accent typed separately from its letter.
    """
    if len(text) > _LONGEST_CELL:
        return False
    if text.isascii():
        return text.isprintable()
    # The second test leaves out the few characters that the typeface has and that could not be copied out.
    settable = in_typeface(text) and max(text) <= "\uffff"
    return settable and text.isprintable() and not any(map(unicodedata.combining, text))
