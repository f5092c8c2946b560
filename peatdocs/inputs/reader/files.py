"""Reads the files of one table, and joins their rows."""

from dataclasses import replace
from pathlib import PurePosixPath

import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import listed
from peatdocs.inputs import limits
from peatdocs.inputs.files.encoding import decode
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.reader import delimited, points, sources
from peatdocs.inputs.reader.frame import read_sheet
from peatdocs.inputs.reader.headings import POSITION, Matcher
from peatdocs.inputs.reader.sheet import OLD_OR_LOCKED, ZIP, TableFile, TextRows
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.site import Conversion
from peatdocs.inputs.tables.columns import InputTable
from peatdocs.inputs.wording import quoted, squashed

Part = tuple[str, pd.DataFrame]
"""Rows, and the name of the file or sheet that they came from."""


def read_file(table: InputTable, folder: SiteFolder, source: TableFile) -> list[Part] | None:
    """The rows of each sheet that holds the table, or None after an error that loses any."""
    matcher = Matcher(table, source)
    parts = []
    try:
        sheets = _sheets(table, folder, matcher, source)
        for sheet in sheets:
            within = replace(source, sheet="" if sheet.alone else sheet.name)
            if (rows := read_sheet(table, sheet, matcher, within)) is not None:
                name = sheet.name if len(sheets) > 1 else name_of(source.file, table.name)
                parts.append((name, rows))
                within.converted("", f"Read from the sheet {quoted(sheet.name)}", len(rows) if within.sheet else 0)
    except RefusedError as refusal:
        source.refuse(refusal)
        return None
    return parts if parts and len(parts) == len(sheets) else None


def name_of(file: str, table: str = "") -> str:
    """What sets a file apart from the table's others: ``2019`` for ``probes-2019.csv``."""
    stem = PurePosixPath(file).stem
    return (stem[len(table) :] if stem.lower().startswith(table) else stem).strip(" _-.") or stem


def join(parts: list[Part], conversions: list[Conversion]) -> pd.DataFrame:
    """Join the rows of several files or sheets into one frame.

    If an id recurs among rows that name no survey, each file or sheet is taken for a survey of its own.
    """
    if len(parts) == 1:
        return parts[0][1]
    if "survey" in parts[0][1]:
        ids = pd.concat([rows.loc[rows["survey"] == "", "id"].drop_duplicates() for _, rows in parts])
        for name, rows in parts if ids.duplicated().any() else ():
            if count := int((rows["survey"] == "").sum()):
                rows["survey"] = rows["survey"].replace("", name)
                description = f"Called the survey {quoted(name)}, since ids recur in another file or sheet"
                conversions.append(Conversion(rows["file"].iloc[0], "survey", description, count))
    return pd.concat([rows for _, rows in parts], ignore_index=True)


def _sheets(table: InputTable, folder: SiteFolder, matcher: Matcher, source: TableFile) -> list[TextRows]:
    """The sheets of a file that hold the table, whatever kind of file it is. Empty after an error."""
    suffix = PurePosixPath(source.file).suffix.lower()
    if suffix in sources.POINTS and sources.has_positions(table):
        sheet = points.sheet(folder, source)
        return [sheet] if sheet else []
    data = folder.read(source.file, limit_mb=limits.TABLE_MB)
    if data is None:
        return []
    # A workbook is known by its contents, since a file is often renamed instead of being saved as another kind.
    if data.startswith((ZIP, OLD_OR_LOCKED)):
        from peatdocs.inputs.reader import workbook

        sheets = workbook.sheets(data)
        chosen = _choose(table, [sheet for sheet in sheets if not sheet.hidden], matcher, source)
        if not source.reading.sheets:
            names = {sheet.name for sheet in chosen}
            _report_rest(table, [sheet for sheet in sheets if sheet.name not in names], matcher, source)
        return chosen
    decoded = decode(data, source.file, source.findings)
    if decoded is None:
        return []
    sheet = delimited.split(decoded.text, matcher.score, source)
    if decoded.encoding == "Windows-1252":
        source.converted("", "Text read as Windows-1252", sum(not "".join(row).isascii() for row in sheet.rows))
    return [sheet]


def _choose(table: InputTable, sheets: list[TextRows], matcher: Matcher, source: TableFile) -> list[TextRows]:
    """The sheets that site.yml names, or else the one that holds the table."""
    names = listed(quoted(sheet.name) for sheet in sheets) or "all hidden"
    if wanted := source.reading.sheets:
        by_name = {sheet.name.strip().casefold(): sheet for sheet in sheets}
        if missing := [name for name in wanted if name.casefold() not in by_name]:
            raise RefusedError("ambiguous-sheet", f"It has no sheet {quoted(missing[0])}.", f"Its sheets are {names}.")
        return [by_name[name] for name in dict.fromkeys(name.casefold() for name in wanted)]
    filled = [sheet for sheet in sheets if sheet.rows] or [TextRows([], [])]
    if len(filled) == 1:
        return [replace(filled[0], alone=True)]
    headers = [(sheet, matcher.header(sheet)) for sheet in filled]
    fits = [(sheet, matcher.fit(sheet.rows[at]) if sheet.rows[at + 1 :] else 0) for sheet, at in headers]
    best = max(fit for _, fit in fits)
    fitting = [sheet for sheet, fit in fits if fit == best > 0]
    if not fitting:  # The likeliest is read all the same, so that its errors say which columns it lacks.
        scores = [matcher.score(sheet.rows[at]) for sheet, at in headers]
        return [filled[scores.index(max(scores))]]
    if len(fitting) == 1:
        return fitting
    choices = [quoted(sheet.name) for sheet in fitting]
    remedy = f"Name the one or more to be read. {source.setting('sheet', '[' + ', '.join(choices[:3]) + ']')}"
    message = f"The sheets {listed(choices)} could each hold {table.name}."
    own = [sheet for sheet in fitting if squashed(sheet.name) == squashed(table.name)]
    if len(own) != 1:
        raise RefusedError("ambiguous-sheet", message, remedy)
    source.say(Severity.WARNING, "ambiguous-sheet", f"{message} Only {quoted(own[0].name)} is read.", remedy)
    return own


def _report_rest(table: InputTable, sheets: list[TextRows], matcher: Matcher, source: TableFile) -> None:
    """Speak up about a sheet that is not read, if it is hidden and has the table's columns, or has positions."""
    for sheet in (sheet for sheet in sheets if sheet.rows):
        at = matcher.header(sheet)
        header, name = sheet.rows[at], quoted(sheet.name)
        if not sheet.rows[at + 1 :]:
            continue
        fits = matcher.fit(header) == 2
        if fits and sheet.hidden:
            message = f"The sheet {name} could hold {table.name}, but is hidden, so it is not read."
            remedy = "Unhide it, or name the one or more to be read under sheet in site.yml."
            source.say(Severity.WARNING, "ambiguous-sheet", message, remedy)
        elif not fits and any(column.name in POSITION for column in filter(None, map(matcher.column, header))):
            message = f"The sheet {name} has positions, but lacks a column of {table.name}, so it is not read."
            source.say(Severity.NOTE, "ambiguous-sheet", message, "If it is more of them, give it the same headings.")
