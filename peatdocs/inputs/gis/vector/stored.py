"""GeoPackages and Shapefiles, which GDAL reads.

GDAL chooses a driver by a file's contents, and several drivers follow links to other files and hosts. It also writes to
a GeoPackage that it opens. So it is given only a private copy of a file that has been proved to be of the plain kind.
"""

import codecs
import re
import sqlite3
import tempfile
import warnings
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import shapely

from peatdocs.inputs.gis.georeference import UnreadableError, declared_crs, prj_crs
from peatdocs.inputs.gis.vector.drawn import Request, Vector, joined, objects

_SQLITE = b"SQLite format 3\0"
_HOT_JOURNAL = bytes.fromhex("d9d505f920a163d7")
_LOG_HEADER_BYTES = 32
_SHAPEFILE = b"\0\0\x27\x0a"
_INDEX_HEADER_BYTES, _INDEX_BYTES = 100, 8
_LANGUAGE_BYTE = 29
_UNSTATED_LANGUAGES = (b"\0", b"\x57")
"""In a dBASE header: no code page, and "whichever this Windows has"."""


def geopackage(data: bytes, request: Request) -> Vector:
    """The layers of a GeoPackage that are asked for.

    While a GIS has the file open, its saved edits are in a write-ahead log beside it, and the file itself is stale.
    SQLite moves them into our copy when that is closed.
    """
    if not data.startswith(_SQLITE):
        raise UnreadableError("It is not a GeoPackage.")
    if (request.beside(".gpkg-journal") or b"").startswith(_HOT_JOURNAL):
        message = "A save to it was not finished, as the -journal file beside it shows."
        raise UnreadableError(message, "Open it in your GIS, which mends it, and close it again.")
    log = request.beside(".gpkg-wal") or b""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "layer.gpkg")
        copy.write_bytes(data)
        if len(log) > _LOG_HEADER_BYTES:
            Path(scratch, "layer.gpkg-wal").write_bytes(log)
            message = "It is open in a GIS, or was not closed. It is read with the edits in the -wal file beside it."
            request.warn("gis-open", message, "Close it before the report is issued, and do not delete that file.")
        if not (layers := _stored_layers(copy)):
            raise UnreadableError("It holds no stored features.")
        found = [_through_gdal(copy, name, numbered=request.layer == "probes") for name in request.choose(layers)]
    return joined([replace(one, crs=request.crs or declared_crs(one.crs)) for one in found])


def _stored_layers(path: Path) -> list[str]:
    """The feature tables of a GeoPackage. A virtual table can stand for any file, so only spatial indexes may be."""
    try:
        with closing(sqlite3.connect(path)) as database:
            tables = database.execute("SELECT name, rootpage, sql FROM sqlite_master WHERE type = 'table'").fetchall()
            stored = {name for name, page, _ in tables if page}
            for name, page, sql in tables:
                if not page and not _is_spatial_index(str(name), str(sql)):
                    message = f"Its table {name} is a link to data elsewhere, which is not followed."
                    raise UnreadableError(message, code="gis-link")
            if not {"gpkg_contents", "gpkg_geometry_columns", "gpkg_spatial_ref_sys"} <= stored:
                return []
            listed = database.execute("SELECT table_name FROM gpkg_geometry_columns").fetchall()
    except sqlite3.Error:
        raise UnreadableError("It is damaged, or is not a GeoPackage.") from None
    return sorted(name for (name,) in listed if name in stored)


def _is_spatial_index(name: str, sql: str) -> bool:
    plain = "".join(sql.lower().replace('"', "").replace("'", "").split())
    return plain == f"createvirtualtable{''.join(name.lower().split())}usingrtree(id,minx,maxx,miny,maxy)"


def shapefile(data: bytes, request: Request) -> Vector:
    """A Shapefile, with the files that go with it."""
    if not data.startswith(_SHAPEFILE):
        raise UnreadableError("It is not a Shapefile.")
    parts = {suffix: request.beside(suffix) for suffix in (".shx", ".dbf", ".cpg")}
    remedy = "Copy the .shx, .dbf and .prj files along with the .shp."
    if parts[".shx"] is None:
        raise UnreadableError("Its .shx file is missing.", remedy)
    if parts[".dbf"] is None:
        request.warn("gis-attribute", "Its .dbf file is missing, so its features have no names or attributes.", remedy)
    table, page = parts[".dbf"] or b"", (parts[".cpg"] or b"").strip()
    # GDAL stops at the table's last row, and says nothing of the shapes after it.
    rows = int.from_bytes(table[4:8], "little")
    shapes = (len(parts[".shx"]) - _INDEX_HEADER_BYTES) // _INDEX_BYTES
    if table and rows < shapes:
        raise UnreadableError("Its .dbf file has fewer rows than it has shapes, as when one is deleted in Excel.")
    if in_utf8 := _is_utf8(table, page):
        # Read a byte at a time and decoded here, since a full field may end half way through a letter.
        parts[".cpg"] = b"ISO-8859-1"
    elif re.search(rb"(?i)utf|65001", page) or (not page and table[_LANGUAGE_BYTE:][:1] in _UNSTATED_LANGUAGES):
        parts[".cpg"] = b"1252"
    with tempfile.TemporaryDirectory() as scratch:
        for suffix, part in {".shp": data, **parts}.items():
            if part is not None:
                Path(scratch, f"layer{suffix}").write_bytes(part)
        found = _through_gdal(Path(scratch, "layer.shp"), None)
    if table and not found.fields:
        raise UnreadableError("Its .dbf file is damaged, so its attributes cannot be read.")
    if in_utf8:
        fields = {_from_utf8(name): objects(list(map(_from_utf8, values))) for name, values in found.fields.items()}
        found = replace(found, fields=fields)
    definition = request.beside(".prj")
    return replace(found, crs=request.crs or prj_crs(definition))


def _is_utf8(table: bytes, page: bytes) -> bool:
    """Whether a ``.dbf`` is in UTF-8, whatever it says. Text in any other encoding is all but never valid as that."""
    records = table[int.from_bytes(table[8:10], "little") :]
    if records.isascii():
        return bool(re.search(rb"(?i)utf|65001", page))
    text = records.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii - broken >= broken  # A few may be broken, where a full field ends within a letter.


def _from_utf8(value: Any) -> Any:
    if not isinstance(value, str) or value.isascii():
        return value
    return codecs.getincrementaldecoder("utf-8")("replace").decode(value.encode("latin-1", "replace"))


def _through_gdal(path: Path, layer: str | None, *, numbered: bool = False) -> Vector:
    """A layer. If it is ``numbered``, each feature's key is given as ``fid``, since a probe may have no other name."""
    from pyogrio import errors, raw

    try:
        with warnings.catch_warnings(action="ignore"):
            meta, keys, wkb, values = raw.read(
                path, layer=layer, force_2d=True, datetime_as_string=True, return_fids=True
            )
            geometry = shapely.from_wkb(wkb, on_invalid="fix")
    except (errors.DataSourceError, errors.DataLayerError, shapely.errors.ShapelyError, ValueError, LookupError):
        raise UnreadableError("It is damaged, and its features cannot be read.") from None
    if geometry is None:
        raise UnreadableError("It holds a table with no shapes.")
    fields = dict(zip(map(str, meta["fields"]), values, strict=True))
    if numbered and "fid" not in map(str.lower, fields):
        fields["fid"] = keys
    return Vector(geometry, fields, meta["crs"], [layer or ""] * len(geometry))
