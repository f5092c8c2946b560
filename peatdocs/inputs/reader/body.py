"""Separates the rows of data from what surrounds them: titles, a row of units, notes, totals and repeated headers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peatdocs.findings import Severity
from peatdocs.formats import counted
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.field_data.row_findings import report_rows
from peatdocs.inputs.reader.cells import NUMERIC
from peatdocs.inputs.reader.headings import POSITION, ColumnHeading, unit_in
from peatdocs.inputs.reader.sheet import TableFile, TextRows, check_cells
from peatdocs.inputs.tables.columns import Kind
from peatdocs.inputs.wording import quoted, squashed

_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|count|mean|average|avg|median|(?P<extreme>min(?:imum)?|max(?:imum)?))"
    r"\b(?: (?:peat|depth|slope|rain\w*|of)\b.*)?\W*",
    re.IGNORECASE,
)
_NOTE = re.compile(r"(?:notes?|source|key)\b|\*|end\b|\(?\d+ rows|(?:\S+ +){3}\S", re.IGNORECASE)
_RULE = re.compile(r"[-=_:| ]*---[-=_:| ]*|```\w*")
_NUMBER = re.compile(r"[<>-]?[\d.,]*\d")
_INITIALS = frozenset("#/-:=gstcmaGSTCMA")
"""The characters with which a row of several cells can start and still be a note, a rule or a total."""


@dataclass(frozen=True)
class SheetBody:
    """The data of a sheet, by column."""

    titles: list[str]
    header: list[str]
    headings: dict[str, ColumnHeading]
    columns: list[Sequence[str]]
    lines: NDArray[np.int64]
    consulted: set[str] = field(default_factory=set)
    """The headings that have been asked for by name."""

    def under(self, heading: str) -> list[str]:
        """The cells under a heading that is not one of the table's, or none if the sheet lacks it."""
        names = [squashed(text) for text in self.header]
        if (name := squashed(heading)) not in names:
            return []
        self.consulted.add(name)
        return list(self.columns[names.index(name)])


def body_of(sheet: TextRows, at: int, headings: dict[str, ColumnHeading], source: TableFile) -> SheetBody:
    """The data under a sheet's header, which is the row with the index ``at``."""
    header, start = sheet.rows[at], at + 1
    if not sheet.points and start < len(sheet.rows) and (stated := _units(sheet.rows[start], header, headings)):
        headings, start = headings | stated, start + 1
    rows, lines = sheet.rows[start:], sheet.lines[start:]
    if not sheet.points:
        rows, lines = _data_rows(rows, lines, sheet.rows[at:start], headings, source)
    if sheet.separator:
        rows, lines = _whole_rows(rows, lines, header, headings, sheet.separator, source)
    check_cells(len(rows) * max(map(len, [header, *rows])))
    columns: list[Sequence[str]] = list(zip_longest(*rows, fillvalue=""))
    columns += [("",) * len(rows)] * (len(header) - len(columns))
    source.converted("", "Title rows above the header passed over", at)
    _report_data_above(sheet, at, headings, source)
    titles = [" ".join(row) for row in sheet.rows[:at]]
    return SheetBody(titles, header, headings, columns, np.array(lines, np.int64))


def _report_data_above(sheet: TextRows, at: int, headings: dict[str, ColumnHeading], source: TableFile) -> None:
    """Warn of rows above the header that look like data, as when a spreadsheet sorts the header in with its rows."""
    numeric = sorted(heading.index for heading in headings.values() if heading.column.kind in NUMERIC)
    found = []
    for row, line in zip(sheet.rows[:at], sheet.lines, strict=False):
        numbers = [row[index] for index in numeric if index < len(row) and _NUMBER.fullmatch(row[index])]
        filled = [cell for cell in row if cell]
        counts_columns = filled == [str(number + 1) for number in range(len(filled))]  # A row of 1, 2, 3 is no data.
        if len(numbers) > max(len(numeric) / 2, 1) and not counts_columns:
            found.append((line, quoted(filled[0])))
    message = "The row {} looks like data, but lies above the header, so it is not read."
    _report(source, found, "data-above-header", message, "Move the header to the top.", Severity.WARNING)


def _units(row: list[str], header: list[str], headings: dict[str, ColumnHeading]) -> dict[str, ColumnHeading]:
    """If ``row`` is a row of units under the header, the headings that it adds a unit or a grid to. Otherwise empty."""
    stated = {}
    for name, heading in headings.items():
        cell = "".join(row[heading.index : heading.index + 1])
        if not squashed(cell) or cell == header[heading.index]:
            continue
        column = heading.column
        if column.unit and (unit := unit_in(cell, column)):
            stated[name] = replace(heading, unit=unit if heading.unit in ("", unit) else f"{heading.unit} or {unit}")
        elif name in POSITION and not cell[0].isdigit() and (grid := grids.identify(cell.strip("()[] "))):
            stated[name] = replace(heading, crs=grid)
        elif (column.unit and re.fullmatch(r"[(\[]\D*[)\]]", cell)) or (
            column.kind in (Kind.DATE, Kind.TIME) and re.search(r"(?i)dd.?mm|mm.?dd", cell)
        ):
            stated[name] = replace(heading, unit=cell.strip("()[] "))
        elif column.unit or (re.search(r"\d", cell) and not re.fullmatch(r"\(?\d ?[-–] ?\d+\)?", cell)):
            return {}
    return stated


def _data_rows(
    rows: list[list[str]],
    lines: list[int],
    headers: list[list[str]],
    headings: dict[str, ColumnHeading],
    source: TableFile,
) -> tuple[list[list[str]], list[int]]:
    """The rows and their line numbers, without repeated headers, rules, notes and totals. Each kind is recorded."""
    placed = any(name in headings for name in POSITION)
    passed: dict[int, str] = {}
    doubtful: list[tuple[int, str]] = []
    notes: list[tuple[int, str]] = []
    for index, row in enumerate(rows):
        first = row[0] or next(filter(None, row))
        alone = row.count("") == len(row) - 1
        if row in headers:
            passed[index] = "Repeated headers passed over"
        elif not alone and first[0] not in _INITIALS:  # No note, rule or total starts like this.
            continue
        elif set(row) <= {"", "-"}:
            passed[index] = "Rows of dashes passed over"
        elif first.startswith(("# ", "// ")) or _RULE.fullmatch(first[:200]) or (alone and _is_note(first)):
            passed[index] = "Lines of notes passed over"
            has_numbers = any(cell[:1].isdigit() for cell in row[1:] if cell != first)
            (doubtful if has_numbers else notes).append((lines[index], f"{quoted(first)} is taken for a note"))
        elif (summary := _SUMMARY.fullmatch(first)) and (placed or not summary["extreme"]):
            # Where rows have no positions, Max and Min may be design cases.
            passed[index] = "Rows of totals passed over"
            doubtful.append((lines[index], f"{quoted(first)} is taken for a summary of the other rows"))
    if not passed:
        return rows, lines
    for description, count in Counter(passed.values()).items():
        source.converted("", description, count)
    for found, severity in ((doubtful, Severity.WARNING), (notes, Severity.NOTE)):
        _report(source, found, "skipped-row", "{}, and is not read.", "If it is data, rename it.", severity)
    kept = [index for index in range(len(rows)) if index not in passed]
    return [rows[index] for index in kept], [lines[index] for index in kept]


def _is_note(text: str) -> bool:
    return bool(_NOTE.match(text) or re.match(r"#\D", text))


def _whole_rows(
    rows: list[list[str]],
    lines: list[int],
    header: list[str],
    headings: dict[str, ColumnHeading],
    separator: str,
    source: TableFile,
) -> tuple[list[list[str]], list[int]]:
    """The rows and their line numbers, without those that have too many cells, which are errors.

    A row with too few is kept, with a warning. One separator too many or too few moves every later value into the wrong
    column.
    """
    named = max(index for index, text in enumerate(header) if text) + 1
    needed = max(heading.index for heading in headings.values()) + 1
    lengths = Counter(map(len, rows))
    if set(lengths) <= {named}:
        return rows, lines
    usual = max(len(header), lengths.most_common(1)[0][0])

    def is_long(row: list[str]) -> bool:
        """Whether it has a value beyond the header, or looks as if a comma in a number has split a cell in two."""
        split_number = separator == "," and (len(row) > usual or "".join(row[named : named + 1]).isdigit())
        return split_number or any(row[len(header) :])

    long = [(line, counted(len(row), "cell")) for row, line in zip(rows, lines, strict=True) if is_long(row)]
    remedy = "Put quotation marks round text that holds the separator."
    if separator == ",":
        remedy += " Write numbers with a decimal point and no commas, or separate the cells with semicolons."
    message = f"The row has {{}}, but there are {counted(named, 'heading')}."
    _report(source, long, "bad-row", message, remedy, Severity.ERROR)
    short = [
        (line, counted(len(row), "cell"))
        for row, line in zip(rows, lines, strict=True)
        if len(row) < needed and not row[-1].lower().startswith("no peat")
    ]
    remedy = "Check that no value is left out, and give an empty cell its separator."
    _report(source, short, "short-row", f"{message} The last are taken as empty.", remedy, Severity.WARNING)
    kept = [index for index, row in enumerate(rows) if not is_long(row)]
    return [rows[index] for index in kept], [lines[index] for index in kept]


def _report(
    source: TableFile, found: list[tuple[int, str]], code: str, message: str, remedy: str, severity: Severity
) -> None:
    """Record a finding for each line, with its text in place of the message's braces."""
    if found:
        rows = pd.DataFrame(found, columns=["line", "text"]).assign(file=source.file)
        report_rows(
            source.findings,
            rows,
            code,
            "",
            lambda row: (source.in_sheet(message.format(row["text"])), remedy),
            severity,
        )
