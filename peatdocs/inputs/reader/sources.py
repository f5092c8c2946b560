"""Finds the files of each table, and speaks up about a file that looks meant to be read but is not."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath

from peatdocs.findings import Findings
from peatdocs.formats import listed
from peatdocs.inputs.files.folder import FOLDERS, STALE, SiteFolder
from peatdocs.inputs.gis.vector import SECOND_CHOICE
from peatdocs.inputs.reader import points
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import InputTable
from peatdocs.inputs.wording import nearest, squashed

TEXT = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm")
POINTS = (".gpkg", ".shp", ".geojson", ".kml", ".kmz", *SECOND_CHOICE)
_OTHER_TABLES = (".xls", ".xlsb", ".ods", ".numbers", ".json")


def files_of(table: InputTable, folder: SiteFolder, names: list[str], findings: Findings) -> list[str] | None:
    """Which of the ``names`` in the site folder hold a table. None after an error.

    They are the file that is named after it and, if it may be split, such files as ``probes-2019.csv`` and those in a
    folder of its name.
    """
    suffixes = TEXT + WORKBOOKS + (POINTS if has_positions(table) else ())
    files = [name for name in names if _suffix(name) in suffixes and _stem(name) == squashed(table.name)]
    if table.split:
        parts = [name for name in names if re.match(rf"{table.name}[^a-z].*\.", name.lower()) and name not in files]
        parts += folder.list(table.name)
        files += [name for name in parts if _suffix(name) in suffixes and not _is_aside(name)]
    # An archive, a drawing or a GPS's file is often kept beside a table, as what that was made from.
    plain = {_stem(name) for name in files if _suffix(name) not in SECOND_CHOICE}
    files = [
        name
        for name in files
        if _suffix(name) not in SECOND_CHOICE or (_stem(name) not in plain and points.holds(table, folder, name))
    ]
    by_stem: dict[str, list[str]] = {}
    for name in files:
        by_stem.setdefault(_stem(name), []).append(name)
    for rivals in (rivals for rivals in by_stem.values() if rivals[1:]):
        message = f"{listed(rivals)} could each be the table, and one may be out of date."
        remedy = f"Remove one, or choose. In site.yml, add reading: {{{table.name}: {{files: ['{rivals[0]}']}}}}."
        findings.error("ambiguous-file", message, file=rivals[0], remedy=remedy)
    return files if len(by_stem) == len(files) else None


def has_positions(table: InputTable) -> bool:
    """Whether a table's rows can be points in a GIS file."""
    return {"easting", "crs"} <= {column.name for column in table.columns}


def report_strays(folder: SiteFolder, used: Collection[str], settled: Collection[str], findings: Findings) -> None:
    """Report each file or folder that is not read, but looks as if it was meant to be.

    ``used`` has the files that are read. A likeness to one of the ``settled`` tables is passed over, since the engineer
    has chosen their files already.
    """
    inner = [name for directory in ("ground", *TABLES) if directory != "photos" for name in folder.current(directory)]
    taken = {name.casefold() for name in used}
    tables = {squashed(name): name for name in TABLES}
    for name in (*folder.list(), *inner):
        suffix, stem = _suffix(name), squashed(PurePosixPath(name).name.partition(".")[0])
        if name.casefold() in taken or suffix not in (*TEXT, *WORKBOOKS, *POINTS, *_OTHER_TABLES, ".ags"):
            continue
        mentioned = next((key for key in tables if key.rstrip("s") in stem), "")
        near = tables.get(nearest(stem, tables, 0.75) or mentioned)  # The table that it looks like, if any.
        top, *below = name.lower().split("/")
        if top == "ground" and suffix == ".zip":
            findings.warning("unused-file", "This is not read.", file=name, remedy="Unzip any AGS file into ground/.")
            continue
        if below[1:] and top in TABLES:
            findings.warning("unused-file", "This is not read.", file=name, remedy=f"Move it into {top}/ itself.")
            continue
        if suffix in (".zip", ".dxf") and not (near and near != "photos" and has_positions(TABLES[near])):
            continue
        if suffix == ".ags":
            findings.warning("unused-file", "This is not read.", file=name, remedy="Move it into ground/ itself.")
        elif near and near not in settled:
            findings.warning(
                "unused-file", f"This is not read, but looks like {near}.", file=name, remedy=_how(name, near)
            )
        elif suffix not in (".txt", ".json") and not near:
            remedy = "If it is meant to be, name it after its table."
            findings.note("unused-file", "This is not read.", file=name, remedy=remedy)
    for name in folder.directories():
        if name.lower() not in (*FOLDERS, *TABLES) and (near := nearest(name, FOLDERS, 0.8)):
            findings.warning("unused-file", "This folder is not read.", file=f"{name}/", remedy=f"Rename it {near}/.")


def _how(name: str, table: str) -> str:
    """The remedy for a stray file that looks like a table: how to have it read."""
    suffix = _suffix(name)
    if suffix in SECOND_CHOICE and has_positions(TABLES[table]):
        return f"If it is that table, name it in site.yml: reading: {{{table}: {{files: ['{name}']}}}}."
    if suffix in _OTHER_TABLES or (suffix in POINTS and not has_positions(TABLES[table])):
        return f"Save it as {table}.csv or {table}.xlsx."
    return f"If it is that table, make it {table}{suffix}, beside site.yml. If not, move it out of the folder."


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _stem(name: str) -> str:
    return squashed(name.rpartition(".")[0])


def _is_aside(name: str) -> bool:
    """Whether a file is an old copy, or notes that are kept beside the data."""
    return _suffix(name) == ".txt" or bool(STALE.search(name.lower()))
