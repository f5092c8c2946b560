"""Places for the next survey, as waypoints for a GPS receiver."""

from xml.etree import ElementTree

import pandas as pd

from peatdocs.inputs.coordinates.grids import to_degrees
from peatdocs.inputs.field_data.row_findings import records


def numbered(places: pd.DataFrame, prefix: str, crs: str) -> pd.DataFrame:
    """Rows that have an ``easting`` and a ``northing``, each with an ``id``, a ``longitude`` and a ``latitude``."""
    east, north = places[["easting", "northing"]].to_numpy(float).round(1).T
    longitude, latitude = to_degrees(crs, east, north)
    table = places.assign(easting=east, northing=north, longitude=longitude, latitude=latitude).reset_index(drop=True)
    digits = len(str(len(table)))
    table.insert(0, "id", [f"{prefix}{number:0{digits}}" for number in range(1, len(table) + 1)])
    return table


def gpx(places: pd.DataFrame, *, kind: str) -> bytes:
    """A GPX file of numbered places. Each is described by what it ``serves``, and typed by the column ``kind``."""
    root = ElementTree.Element("gpx", version="1.1", creator="peatdocs", xmlns="http://www.topografix.com/GPX/1/1")
    for place in records(places):
        point = ElementTree.SubElement(root, "wpt", lat=f"{place['latitude']:.7f}", lon=f"{place['longitude']:.7f}")
        for tag, column in (("name", "id"), ("desc", "serves"), ("type", kind)):
            ElementTree.SubElement(point, tag).text = "".join(filter(str.isprintable, place[column]))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
