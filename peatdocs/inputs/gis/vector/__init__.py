"""The one door to files of points, lines and areas. Each format has a module, and none follows a link."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

import numpy as np

from peatdocs.inputs import limits
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.gis.georeference import UnreadableError, sidecar

if TYPE_CHECKING:
    from peatdocs.findings import Findings
    from peatdocs.inputs.files.folder import SiteFolder
    from peatdocs.inputs.gis.declared import Shapes
    from peatdocs.inputs.gis.vector.drawn import Request, Vector
    from peatdocs.inputs.settings.reading import Reading

SECOND_CHOICE = (".zip", ".dxf", ".gpx")
"""Beside a file of the same name in another format, one of these is taken for what that file was made from."""
SUFFIXES = (".geojson", ".json", ".gpkg", ".shp", ".kml", ".kmz", *SECOND_CHOICE)
_IN_ARCHIVES = (".geojson", ".gpkg", ".shp", ".kml", ".dxf", ".gpx")


def read_vector(
    folder: SiteFolder, name: str, findings: Findings, *, layer: str, shapes: Shapes, reading: Reading
) -> Vector | None:
    """Read a vector file for the layer or table of that name, or give None after an error."""
    from peatdocs.inputs.gis.vector.drawn import Request

    data = folder.read(name, limit_mb=limits.GIS_MB)
    if data is None:
        return None
    beside = partial(sidecar, folder, name, limit_mb=limits.GIS_MB)
    crs = grids.identify(reading.crs) if reading.crs else None
    try:
        # A coordinate that is not a number gets an error of its own later.
        with np.errstate(all="ignore"):
            return _read(name, data, Request(name, layer, shapes, reading.sheets, crs, beside, findings))
    except UnreadableError as error:
        error.record(name, findings)
        return None


def _read(name: str, data: bytes, request: Request) -> Vector:
    from peatdocs.inputs.gis.vector import dxf, geojson, gpx, kml, stored

    readers = {
        ".gpkg": stored.geopackage,
        ".shp": stored.shapefile,
        ".kml": kml.kml,
        ".kmz": kml.kml,
        ".gpx": gpx.gpx,
        ".dxf": dxf.dxf,
        ".zip": _zipped,
    }
    return readers.get(PurePosixPath(name).suffix.lower(), geojson.geojson)(data, request)


def _zipped(data: bytes, request: Request) -> Vector:
    """Each GIS file in an archive is one of its layers. An archive within it is not opened."""
    from peatdocs.inputs.gis.vector.archive import Archive
    from peatdocs.inputs.gis.vector.drawn import joined

    archive = Archive(data)
    members = [name for name in archive.names if name.lower().endswith(_IN_ARCHIVES)]
    if not members:
        message = "It holds no Shapefile, GeoPackage, GeoJSON, KML, DXF or GPX file."
        raise UnreadableError(message, "Unzip it, and export the layer in one of those formats.")
    stems = [PurePosixPath(name).stem for name in members]
    by_layer = dict(zip(stems if len(set(stems)) == len(stems) else members, members, strict=True))
    found = []
    for layer in request.choose(list(by_layer)):
        member = by_layer[layer]
        # In an archive of one file, what is asked for can only be the layers of that file.
        within = replace(request, beside=partial(archive.beside, member), sheets=() if members[1:] else request.sheets)
        vector = _read(member, archive.read(member), within)
        found.append(replace(vector, layers=[own or layer for own in vector.layers]))
    return joined(found)
