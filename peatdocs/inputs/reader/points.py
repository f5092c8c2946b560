"""Turns the points of a GIS file into the rows of a table. A row's line is its feature's number."""

import re

import numpy as np

from peatdocs.findings import Findings, Severity
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.reader.headings import Matcher
from peatdocs.inputs.reader.sheet import Stored, TableFile, TextRows, check_size
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.settings.reading import Reading
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import InputTable

_DEPTH = re.compile(r"(?:(?:peat|depth)\W{0,3}){0,2}?(>? ?(?:\d*[.,])?\d+ ?(?:[cm]?m)?\+?|no peat|nil)", re.IGNORECASE)


def holds(table: InputTable, folder: SiteFolder, name: str) -> bool:
    """Whether a file has points with the columns that a table needs. Asking does not make it an input."""
    trial = TableFile(name, table.name, Reading(), Findings())
    try:
        found = sheet(SiteFolder(folder.root, trial.findings), trial)
    except RefusedError:
        return False
    return bool(found and found.rows[1:] and Matcher(table, trial).match(found.rows[0], None, placed=True))


def sheet(folder: SiteFolder, source: TableFile) -> TextRows | None:
    """A GIS file's points as a sheet, with a column for each attribute. None after an error."""
    import shapely

    from peatdocs.inputs.gis.vector import read_vector

    vector = read_vector(
        folder, source.file, source.findings, layer=source.table, shapes="points", reading=source.reading
    )
    if vector is None:
        return None
    shapes = vector.geometry
    absent = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    others = ~absent & ((shapely.get_dimensions(shapes) != 0) | (shapely.get_num_coordinates(shapes) != 1))
    if others.any():
        first = int(others.argmax())
        message = f"Feature {first + 1} is a {shapes[first].geom_type}, and each must be one point."
        raise RefusedError("bad-row", message, "Export only the points.", first + 1)
    places = np.full((len(shapes), 2), np.nan)
    places[~absent] = shapely.get_coordinates(shapes[~absent])
    if not vector.crs:
        message = "It names no coordinate system, so its points are taken to be in the site's grid."
        source.say(Severity.WARNING, "assumed-grid", message, source.setting("crs", "EPSG:2157"))
    columns = [[name.strip(), *map(_text, values)] for name, values in vector.fields.items()]
    if source.table == "probes" and source.file.lower().endswith(".gpx"):
        _find_depths(columns, source)
    # Points with no attributes at all still need a row each.
    columns = columns or [[""] * (len(shapes) + 1)]
    rows = [list(row) for row in zip(*columns, strict=True)]
    for line, row in enumerate(rows):
        check_size(row, len(rows) - 1, line)
    return TextRows(rows, list(range(len(rows))), points=(places[:, 0], places[:, 1]), crs=vector.crs or "")


def _find_depths(columns: list[list[str]], source: TableFile) -> None:
    """Find the depths in a GPX file, and make them a ``peat_depth_m`` column in place.

    A waypoint has no field for a depth, so it is typed as the comment or the description. Such a column is used if more
    than half of its entries read as depths.
    """
    headings = [column[0] for column in columns]
    quiet = TableFile(source.file, source.table, source.reading, Findings())
    if "peat_depth_m" in source.reading.columns or Matcher(TABLES["probes"], quiet).match(headings, None, placed=True):
        return
    for column in (column for column in columns if column[0] in ("comment", "description")):
        depths = [_DEPTH.fullmatch(text[:50]) for text in column[1:]]
        if 2 * sum(map(bool, depths)) > sum(map(bool, column[1:])):
            message = f"Each waypoint's {column[0]} is taken for its peat depth, in metres unless a unit is given."
            remedy = "Check that it is, and say so. " + source.setting("columns", f"{{peat_depth_m: {column[0]}}}")
            source.say(Severity.WARNING, "assumed-depth", message, remedy)
            cells = [depth[1] if depth else text for depth, text in zip(depths, column[1:], strict=True)]
            column[:] = ["peat_depth_m", *cells]
            return


def _text(value: object) -> str:
    if value is None or (isinstance(value, float | np.floating) and np.isnan(value)):
        return ""
    if isinstance(value, float | np.floating):
        text = f"{value:.15g}"
        # A single-precision 1.84 comes back as 1.8400000333786.
        single = len(text) > 12 and abs(float(value)) < 1e9 and text == f"{np.float32(value):.15g}"
        return Stored(str(np.float32(value)) if single else text)
    return str(value).strip()
