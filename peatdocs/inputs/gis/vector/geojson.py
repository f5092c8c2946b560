"""GeoJSON. It can link to other files and hosts, so it is parsed here, where no link is followed."""

import json
import warnings
from typing import Any

import shapely
from shapely.geometry import shape

from peatdocs.inputs.gis.georeference import LONGITUDE_LATITUDE, UnreadableError, declared_crs
from peatdocs.inputs.gis.vector.drawn import MALFORMED, Feature, Request, Vector, broken, gathered


def geojson(data: bytes, request: Request) -> Vector:
    """The features of a GeoJSON file."""
    document = _json(data)
    if not isinstance(document, dict) or "type" not in document:
        raise UnreadableError("It is JSON, but not GeoJSON.")
    if document["type"] == "FeatureCollection":
        members = document.get("features")
    else:
        members = [document if document["type"] == "Feature" else {"geometry": document}]
    if not isinstance(members, list):
        raise UnreadableError("It has no list of features.")
    features = [_geojson_feature(member, number) for number, member in enumerate(members, 1)]
    return gathered(features, request.crs or _geojson_crs(document.get("crs"), features))


def _json(data: bytes) -> Any:
    try:
        try:
            return json.loads(data)
        except UnicodeDecodeError:
            return json.loads(data.decode("cp1252", errors="replace"))
    except json.JSONDecodeError as error:
        raise UnreadableError(f"It is not GeoJSON: the text is faulty at line {error.lineno}.") from None
    except (RecursionError, ValueError):
        raise UnreadableError("It is not GeoJSON.") from None


def _geojson_feature(member: Any, number: int) -> Feature:
    try:
        given = dict(member.get("properties") or {})
        attributes = {key: value for key, value in given.items() if not isinstance(value, dict | list)}
        if member.get("id") is not None and not any(key.lower() in ("id", "name") for key in attributes):
            attributes["id"] = str(member["id"])
        with warnings.catch_warnings(action="ignore"):
            return Feature(shapely.force_2d(shape(member["geometry"])) if member["geometry"] else None, attributes)
    except (*MALFORMED, RecursionError):
        raise broken(number) from None


def _geojson_crs(member: Any, features: list[Feature]) -> str | None:
    """The file's coordinate system, from its ``crs`` member. None if it uses a grid that it does not name.

    RFC 7946 has only longitude and latitude, but older files name a grid, and some use one without saying.
    """
    if not member:
        bounds = shapely.bounds([feature.shape for feature in features] or [None])
        return None if (abs(bounds) > (180, 90, 180, 90)).any() else LONGITUDE_LATITUDE
    properties = member.get("properties") if isinstance(member, dict) else {"name": member}
    if isinstance(properties, dict) and isinstance(properties.get("name"), str):
        return declared_crs(properties["name"])
    if isinstance(properties, dict) and "code" in properties:
        return declared_crs(f"EPSG:{properties['code']}")
    if not (isinstance(properties, dict) and "href" in properties):
        raise UnreadableError("Its crs names no coordinate system.", "Export it again with an EPSG code.", "gis-crs")
    message = "Its coordinate system is given as a link, which is not followed."
    raise UnreadableError(message, "Export it again with an EPSG code.", "gis-link")
