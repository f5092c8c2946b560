"""Splits CSV, and text with any other usual separator, into rows."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from peatdocs.findings import Severity
from peatdocs.inputs import limits
from peatdocs.inputs.reader.sheet import TableFile, TextRows, check_cells, check_size, too_large
from peatdocs.inputs.refusal import RefusedError

SEPARATORS = ",;\t|"
_STATED = re.compile(r'"?sep=([^\w"\n])"?[,;\t ]*\n', re.IGNORECASE)
_CLOSE_IT = "Close it, or remove it. A quotation mark within quoted text is written twice."


def split(text: str, score: Callable[[list[str]], int], source: TableFile) -> TextRows:
    """Split a text file into rows.

    The separator is the one that a first line such as ``sep=;`` states. Failing that, it is the one that gives the best
    header, by ``score``, which says how much a row looks like the table's header.
    """
    if text.count("\n") > 2 * limits.ROWS:
        raise too_large(f"It has more than {limits.ROWS:,} rows")
    if stated := _STATED.match(text):
        separator, text = stated[1], text[stated.end() - 1 :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _merit(text[:100_000], candidate, score))
    check_cells(text.count(separator) // 2)
    try:
        sheet = _rows(text, separator, strict=True)
    except csv.Error:
        sheet = _rows(text, separator, strict=False)
    _warn_of_swallowed_rows(sheet, source)
    return sheet


def _merit(start: str, separator: str, score: Callable[[list[str]], int]) -> tuple[int, int]:
    """How well a separator suits the start of a file: the score of its likeliest header, and that row's width."""
    best = (0, 0)
    if separator not in start:
        return best
    with suppress(csv.Error):
        rows = (row for row in csv.reader(io.StringIO(start), delimiter=separator, skipinitialspace=True) if any(row))
        for row in islice(rows, limits.TITLE_ROWS):
            best = max(best, (score(row), len(row)))
    return best


def _rows(text: str, separator: str, *, strict: bool) -> TextRows:
    """Parse the text with one separator.

    Without ``strict``, text may follow a closing quotation mark, but no cell may run over a line.
    """
    sheet = TextRows([], [], separator=separator)
    reader = csv.reader(io.StringIO(f"{text}\n\n"), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    unclosed = "A quotation mark opens on this line, and the rows after it would be lost."
    try:
        for cells in reader:
            if not strict and reader.line_num > line:
                raise RefusedError("bad-row", unclosed, _CLOSE_IT, line)
            if size := len("".join(cells)):
                row = list(map(str.strip, cells[: limits.COLUMNS + 1]))
                if size > limits.CELL_CHARACTERS or len(cells) > limits.COLUMNS or line > limits.ROWS:
                    check_size(cells, len(sheet.rows), line)
                if any(row):
                    sheet.rows.append(row)
                    sheet.lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        if strict:
            raise
        if reader.line_num > line:
            raise RefusedError("bad-row", unclosed, _CLOSE_IT, line) from None
        raise too_large(f"A cell has more than {limits.CELL_CHARACTERS:,} characters", line) from None
    return sheet


def _warn_of_swallowed_rows(sheet: TextRows, source: TableFile) -> None:
    """Warn of a quoted cell that seems to hold whole rows.

    Two stray quotation marks, such as ditto marks, make valid CSV in which one cell holds all the rows between them.
    """
    bare = re.compile(re.escape(sheet.separator) + "(?! )")
    for row, line, after in zip(sheet.rows, sheet.lines, [*sheet.lines[1:], 0], strict=False):
        if after == line + 1 or len(row) < 3:
            continue
        inner = (part for cell in row if "\n" in cell or sheet.separator in cell for part in cell.split("\n"))
        if any(len(bare.findall(part)) >= len(row) - 1 for part in inner):
            message = "A quoted cell on this line holds what looks like a whole row, which is not read as one."
            source.say(Severity.WARNING, "skipped-row", message, "If it is a row, remove the quotation marks.", line)
            return
