"""Turns one sheet into a frame with every column that its table declares."""

import re
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import listed
from peatdocs.inputs.field_data.row_findings import report_rows
from peatdocs.inputs.notation import dates, units
from peatdocs.inputs.reader import cells, implied, numbers, positions, rain
from peatdocs.inputs.reader.body import SheetBody, body_of
from peatdocs.inputs.reader.headings import ColumnHeading, Matcher, unit_in
from peatdocs.inputs.reader.sheet import TableFile, TextRows
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.control import RAINFALL
from peatdocs.inputs.wording import quoted, squashed

_IN_THOUSANDS = re.compile("easting|northing|area|distance|chainage|level")
"""The columns whose values may run to thousands, so that a mark in one may separate them."""
_PEATLAND_ACTION = {"stationid", "eventdate"}
"""The headings by which the Peatland ACTION survey sheet is known."""
_DEEPEST_M = 15
"""A depth beyond this is not taken for one in metres."""
_UNIT_IN_TITLE = re.compile(r"(?:\bin |\bunits?\W+|[(\[])(cm|mm|centimet\w+|millimet\w+|feet|ft|inches)\b", re.I)


def read_sheet(table: InputTable, sheet: TextRows, matcher: Matcher, source: TableFile) -> pd.DataFrame | None:
    """A sheet's rows as a frame, or None after an error that loses any of them. A cell with an error is left empty."""
    no_rows = RefusedError("no-rows", "The table has no rows.", "Add its rows, or remove the file.")
    if sheet.rows and table is RAINFALL:
        rain.unwrap(sheet, source)
    if not sheet.rows:
        raise no_rows
    for doubt in sheet.doubts:
        source.say(Severity.WARNING, doubt.code, doubt.message, doubt.remedy)
    at = _header(table, sheet, matcher, source)
    line = sheet.lines[at] or None
    headings = matcher.match(sheet.rows[at], line, placed=bool(sheet.points))
    if headings is None:
        return None
    source.headings.add(source.file, {name: heading.text for name, heading in headings.items()})
    errors = source.findings.error_count
    body = body_of(sheet, at, headings, source)
    rows_lost = source.findings.error_count > errors
    if not len(body.lines):
        if rows_lost:
            return None
        raise no_rows
    rows = _read_columns(body, sheet.separator, source, line)
    usual = {column.name for column in table.columns if column.usual}
    if "id" in usual and "id" not in rows:
        rows = implied.number_rows(rows, source)
    if "kind" in usual and "kind" not in rows:
        rows = implied.with_kinds(rows, body, sheet.name, source)
    if table is RAINFALL:
        rows = rain.ended(rows, body, source)
    rows = complete(table, positions.with_position(rows, sheet, body, source, line))
    if "survey" in rows and source.reading.survey:
        rows["survey"] = rows["survey"].replace("", source.reading.survey)
    if "base_reached" in rows:
        _mark_lower_bounds(rows, body, source)
    _report_headings(body, source, line)
    return None if rows_lost else rows


def complete(table: InputTable, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with every declared column in order, empty where they had none, and then ``file`` and ``line``."""
    columns: dict[str, Any] = {}
    for column in table.columns:
        for name, blank in cells.empty(column, len(rows)).items():
            columns[name] = rows[name].array.astype(blank.dtype) if name in rows else blank
    if "base_reached" in columns:
        columns["peat_top_m"] = rows["peat_top_m"].to_numpy(float) if "peat_top_m" in rows else np.zeros(len(rows))
    return pd.DataFrame(columns | {"file": rows["file"].astype("str").array, "line": rows["line"].to_numpy(np.int64)})


def _header(table: InputTable, sheet: TextRows, matcher: Matcher, source: TableFile) -> int:
    """The index of the header row. Headings that the matcher would not know as they stand are rewritten in place."""
    at = matcher.header(sheet)
    if not sheet.points:
        matcher.join_lines(sheet, at)
    if any(column.kind is Kind.TIME for column in table.columns):
        _join_date_and_time(sheet, at)
    if table is RAINFALL:
        rain.name_values(sheet, at, source)
    implied.drop_blank_ids(sheet, at, matcher, source)
    return at


def _join_date_and_time(sheet: TextRows, at: int) -> None:
    """Join a column of dates and one of times of day, as loggers often write them, into one column, in place."""
    names = [squashed(re.sub(r"\(.*", "", text)) for text in sheet.rows[at]]
    if "date" in names and "time" in names:
        date, time = names.index("date"), names.index("time")
        sheet.rows[at][time], sheet.rows[at][date] = sheet.rows[at][date].lower().replace("date", "time"), ""
        for row in sheet.rows[at + 1 :]:
            if max(date, time) < len(row) and (clock := dates.clock(row[time])):
                row[time] = f"{row[date].removesuffix(' 00:00:00')} {clock}"


def _read_columns(body: SheetBody, separator: str, source: TableFile, line: int | None) -> pd.DataFrame:
    """Read each recognised column of a sheet, and record its faults and conversions.

    A column's decimal mark is the one that its own numbers show or, if they show none, the one that the rest of the
    file does.
    """
    indexed = {name: cells.distinct(body.columns[heading.index]) for name, heading in body.headings.items()}
    distinct = {name: source.reading.translated(name, texts) for name, (texts, _) in indexed.items()}
    numeric = [name for name, heading in body.headings.items() if heading.column.kind in cells.NUMERIC]
    shown = {name: numbers.marks_shown(distinct[name]) for name in numeric}
    in_file: set[str] = set().union(*shown.values())
    if not in_file and separator == "," and not _any_comma(distinct, numeric):
        in_file = {"."}
    values: dict[str, Any] = {"file": source.file, "line": body.lines}
    outcomes = []
    for name, heading in body.headings.items():
        style = _style(heading, shown.get(name) or in_file, body, source, line)
        if len(shown.get(name, ())) > 1 and not style.stated:
            message = "It has both decimal points and decimal commas, and each is read as a decimal mark."
            source.say(Severity.WARNING, "ambiguous-number", message, "Check those with a comma.", line, heading.text)
        month_first = source.reading.dates == "month-first" or squashed(heading.unit).startswith("mmdd")
        settle = source.setting("dates", "month-first")
        read = cells.read(heading.column, distinct[name], style, month_first=month_first, settle_dates=settle)
        codes = indexed[name][1]
        values |= {key: array.take(codes) for key, array in read.values.items()}
        outcomes.append((heading, read, codes))
    rows = pd.DataFrame(values)
    for heading, read, codes in outcomes:
        report_cells(rows, heading, read, codes, source)
    return rows


def _any_comma(distinct: dict[str, list[str]], names: list[str]) -> bool:
    return any("," in "".join(distinct[name]) for name in names)


def _style(
    heading: ColumnHeading, marks: set[str], body: SheetBody, source: TableFile, line: int | None
) -> numbers.Style:
    """How a column's numbers are written. ``marks`` are the decimal marks seen, which count if site.yml gives none."""
    column, stated = heading.column, source.reading.decimal
    seen = min(marks) if len(marks) == 1 else ""
    mark = numbers.MARKS[stated] if stated else seen
    unit = _unit(heading, body, source, line) if column.unit else ""
    settle = source.setting("decimal", "point").replace("}}.", "}}, or comma.")
    return numbers.Style(column.unit, unit, mark, bool(stated), bool(_IN_THOUSANDS.search(column.name)), settle)


def _unit(heading: ColumnHeading, body: SheetBody, source: TableFile, line: int | None) -> str:
    """The unit of a column's bare numbers: from site.yml, or else its heading, or else the declared one."""
    column = heading.column
    own = unit_in(heading.unit, column)
    if given := units.identify(source.reading.units.get(column.name, ""), column.unit):
        if own and own != given and heading.text != column.name:
            message = f"The heading says {own}, but site.yml says {given}, which is used."
            source.say(Severity.WARNING, "ambiguous-unit", message, "Correct one of them.", line, heading.text)
        return given
    if own == "" and squashed(heading.text) == "depth" and set(map(squashed, body.header)) >= _PEATLAND_ACTION:
        return _unit_of_survey_sheet(heading, body, source, line)
    doubt = ""
    if own is None:
        doubt = f"{quoted(heading.unit)} is not a known unit."
    elif not own:
        doubt = _hint(column, body)
    if doubt:
        setting = source.setting("units", f"{{{column.name}: {quoted(column.unit)}}}")
        remedy = f"Put {listed(units.like(column.unit), 'or')} in the heading, or state it. {setting}"
        source.say(Severity.ERROR, "ambiguous-unit", doubt, remedy, line, heading.text)
    return own or column.unit


def _unit_of_survey_sheet(heading: ColumnHeading, body: SheetBody, source: TableFile, line: int | None) -> str:
    """The unit of the depths in a Peatland ACTION survey sheet, judged by their size.

    The sheet is in centimetres, and does not say so. Some who borrow it write metres.
    """
    depths = re.findall(r"\d{1,9}(?:[.,]\d+)?", " ".join(body.columns[heading.index]))
    if any(float(depth.replace(",", ".")) > _DEEPEST_M for depth in depths):
        message = "These are the headings of the Peatland ACTION survey sheet, so its depths are read as centimetres."
        source.say(Severity.NOTE, "ambiguous-unit", message, "", line, heading.text)
        return "cm"
    message = "The Peatland ACTION survey sheet is in centimetres, but these depths look like metres, and are so read."
    remedy = f"State which. {source.setting('units', '{peat_depth_m: cm}')}"
    source.say(Severity.WARNING, "ambiguous-unit", message, remedy, line, heading.text)
    return "m"


def _hint(column: InputColumn, body: SheetBody) -> str:
    """Any sign, elsewhere in the sheet, that a heading with no unit does not mean the usual one."""
    if "depth" in column.name and (found := _UNIT_IN_TITLE.search("\n".join(body.titles))):
        return f"The heading has no unit, and the title speaks of {found[1]}."
    for index, text in enumerate(body.header):
        if re.fullmatch(r"\w*(?:units?|uom)", squashed(text[:40])) and column.name not in ("easting", "northing"):
            named = {units.identify(cell, column.unit) for cell in set(body.columns[index])} - {None, column.unit}
            if named:
                return f"The heading has no unit, and the column {quoted(text)} speaks of {min(map(str, named))}."
    return ""


def report_cells(
    rows: pd.DataFrame,
    heading: ColumnHeading,
    read: cells.Read,
    codes: Any,
    source: TableFile,
    severity: Severity = Severity.ERROR,
) -> None:
    """Record the faults and conversions of one column. ``codes`` has each row's index among the distinct cells."""
    for code in dict.fromkeys(fault.code for fault in read.faults.values()):
        wrong = np.isin(codes, [index for index, fault in read.faults.items() if fault.code == code])
        report_rows(
            source.findings,
            rows[wrong].assign(cell=codes[wrong]),
            code,
            heading.text,
            lambda row: (source.in_sheet(read.faults[row["cell"]].message), read.faults[row["cell"]].remedy),
            severity,
        )
    counts = np.bincount(codes)
    for change, indices in read.changes.items():
        source.converted(heading.column.name, change, counts[indices].sum())
    if beyond := read.changes.get(cells.OFF_SCALE):
        fault = (
            "The reading is off the gauge's scale, and the end of the scale is used for it.",
            "Allow for that in the design strength.",
        )
        report_rows(source.findings, rows[np.isin(codes, beyond)], "off-scale", heading.text, fault, Severity.WARNING)


def _mark_lower_bounds(rows: pd.DataFrame, body: SheetBody, source: TableFile) -> None:
    """Mark, in place, each depth as a lower bound where the probe did not reach the base of the peat.

    The depth's own cell may have said so already. This adds what ``base_reached`` says, and any column of remarks.
    """
    remarked = np.zeros(len(rows), bool)
    for index, text in _unused(body):
        column = body.columns[index]
        is_flag = cells.NOT_REACHED.search(text.replace("_", " "))
        saying = {
            cell for cell in set(column) if (cell.lower() in cells.YES if is_flag else cells.NOT_REACHED.search(cell))
        }
        if saying:
            found = np.array([cell in saying for cell in column])
            source.converted("peat_depth_m", f"Taken as a lower bound, from the column {quoted(text)}", found.sum())
            remarked |= found
    rows["peat_depth_m_lower_bound"] |= remarked | ~rows["base_reached"].fillna(True).to_numpy(bool)


def _unused(body: SheetBody) -> list[tuple[int, str]]:
    """The index and heading of each column that has values, but is not one of the table's."""
    used = {heading.index for heading in body.headings.values()}
    header = body.header + [""] * (len(body.columns) - len(body.header))
    return [(index, text) for index, text in enumerate(header) if index not in used and any(body.columns[index])]


def _report_headings(body: SheetBody, source: TableFile, line: int | None) -> None:
    for name, heading in body.headings.items():
        if heading.rank > 0 or name in source.reading.columns:
            source.converted(name, f"Read from the column {quoted(heading.text)}", len(body.lines))
    expected = {"fid", *body.consulted}
    if unused := [quoted(text) for _, text in _unused(body) if text.strip() and squashed(text) not in expected]:
        message = f"{'These columns are' if unused[1:] else 'This column is'} not used: {listed(unused)}."
        source.say(Severity.NOTE, "unused-column", message, "", line)
