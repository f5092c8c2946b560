"""Tables, with fixed columns and headings that repeat on each page."""

import heapq
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, repeat

from peatdocs.figures.drafting.lettering import MM_PER_POINT, width_mm
from peatdocs.publish.narrowing import narrowed
from peatdocs.publish.office.word import markup
from peatdocs.publish.office.word.fields import WordFields
from peatdocs.publish.office.word.page_sizes import PER_MM
from peatdocs.report.document import Column, Table, Text

_SIZES = {"": 8.5, "Small": 7.0}
"""The ending of the paragraph styles' names, and their size in points."""
_BARE = re.compile(r"[A-Za-z0-9.,−-]+")
"""A number or an id, as most cells of a long table are. It needs no escaping, and has no space to keep."""
_PADDING_MM = 3.7
_BOLD = 1.1
_LONGEST_WORD_MM = 32
_LONGEST_LINE_MM = 110
_LONG_CELL = 600
_KEPT_WHOLE = 14
"""A table of up to this many rows stays on one page."""


def rows(table: Table, width: int, fields: WordFields) -> Iterator[str]:
    """The table's markup, a row at a time."""
    size, widths = _layout(table, width / PER_MM)
    pieces, columns = markup.macros(), table.columns
    groups = [(name, len(list(run))) for name, run in groupby(column.group for column in columns)]
    yield pieces.table_head(table, [round(each * PER_MM) for each in widths], groups, size)

    @lru_cache(maxsize=20_000)
    def cell(text: str, numeric: bool, colour: str, target: str, spans: Text, keep: bool, bold: bool = False) -> str:
        if _BARE.fullmatch(text) and not (spans or target or bold):
            words = f"<w:r><w:t>{text}</w:t></w:r>"
        else:
            parts = [(span.text, span.target) for span in spans] or [(text, target)]
            words = "".join(fields.reference(*part, "<w:b/>" if bold else "") for part in parts)
        shade = f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/></w:tcPr>' if colour else ""
        style = f'<w:pStyle w:val="Table{"Number" if numeric else "Text"}{size}"/>{"<w:keepNext/>" * keep}'
        return f"<w:tc>{shade}<w:p><w:pPr>{style}</w:pPr>{words}</w:p></w:tc>"

    # A row of long text may break between pages, since one that may not is cut off at the foot of the page.
    start, breakable = (str(pieces.row_start(table.form, whole)) for whole in (True, False))
    entries = [
        zip(
            column.cells,
            repeat(column.numeric),
            column.colours or repeat(""),
            column.targets or repeat(""),
            column.texts or repeat(()),
        )
        for column in columns
    ]
    count, feet = len(table), len(columns[0].foot)
    for index, row in enumerate(zip(*entries, strict=True)):
        is_long = any(len(entry[0]) > _LONG_CELL for entry in row)
        keep = bool(feet or table.note) if index == count - 1 else count <= _KEPT_WHOLE and not is_long
        yield f"{breakable if is_long else start}{''.join(cell(*entry, keep) for entry in row)}</w:tr>"
    for index in range(feet):
        keep = index < feet - 1 or bool(table.note)
        cells = (cell(each.foot[index], each.numeric, "", "", (), keep, True) for each in columns)
        yield f"{start}{''.join(cells)}</w:tr>"
    yield "</w:tbl>"


def _layout(table: Table, room: float) -> tuple[str, list[float]]:
    """The largest type in which no word need be broken, and the columns' widths in mm."""
    for name, points in _SIZES.items():
        size = name
        least, wanted = zip(*(_needs(column, points, table.form) for column in table.columns), strict=True)
        if sum(least) <= room:
            break
    if sum(wanted) <= room:
        return size, [room * share / sum(wanted) for share in wanted]
    if sum(least) >= room:
        return size, _narrowed(table, room, least, _SIZES[size])
    # A column with more to say gets more of what is spare, and what it does not need goes to the rest.
    widths, spare = list(least), room - sum(least)
    weights = [1 + sum(map(len, column.cells)) / len(table) for column in table.columns]
    waiting = sorted(range(len(least)), key=lambda index: (wanted[index] - least[index]) / weights[index])
    for place, index in enumerate(waiting):
        share = spare * weights[index] / sum(weights[other] for other in waiting[place:])
        widths[index] += (extra := min(wanted[index] - least[index], share))
        spare -= extra
    return size, widths


def _narrowed(table: Table, room: float, least: Sequence[float], points: float) -> list[float]:
    """The widths in mm for a table in which some words must be broken."""
    em = points * MM_PER_POINT
    padding = min(_PADDING_MM, room / len(least))  # Even that may not fit, if there are very many columns.
    for_text = (room - padding * len(least)) / em
    widths = narrowed(for_text, [(each - _PADDING_MM) / em for each in least], table.columns)
    return [each * em + padding for each in widths]


def _needs(column: Column, points: float, form: bool) -> tuple[float, float]:
    """The width of a column's longest word, and of its longest line."""
    longest = [*heapq.nlargest(12, column.cells, key=len), *column.foot]
    words = heapq.nlargest(12, (word for cell in dict.fromkeys(column.cells) for word in cell.split(" ")), key=len)
    heading = _BOLD * _widest([*column.heading.split(" "), *column.foot], points)
    least = min(max(heading, _widest(words, points)), _LONGEST_WORD_MM)
    wanted = max(min(_widest(longest, points), _LONGEST_LINE_MM), _BOLD * _widest([column.heading], points) / 2, least)
    return least + _PADDING_MM, max(wanted, 22 if form and not any(longest) else 0) + _PADDING_MM


def _widest(texts: Sequence[str], points: float) -> float:
    return max((width_mm(text[:200], points) for text in texts), default=0.0)
