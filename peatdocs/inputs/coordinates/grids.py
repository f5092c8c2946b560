"""The grids that people name, and the move from one to another. Nothing here opens a named file or the network."""

import math
import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS, Transformer, network
from pyproj.enums import TransformDirection
from pyproj.exceptions import CRSError, ProjError

from peatdocs import packaged
from peatdocs.calc.arrays import Array, floats
from peatdocs.findings import Findings
from peatdocs.inputs.gis.georeference import LONGITUDE_LATITUDE, UnreadableError, declared_crs
from peatdocs.inputs.wording import quoted

EXAMPLES = "EPSG:2157 (ITM), EPSG:29903 (Irish Grid) or EPSG:27700 (British National Grid)"
MOST = 20
"""The most grids that are looked up for one table."""
_WGS_84_AXES_M = (6378137.0, 6356752.314)
_SAMPLED = 200


@lru_cache(maxsize=256)
def identify(text: str) -> str | None:
    """The EPSG code, or failing that the WKT, of a grid given by code, common name or WKT. None if it is unknown."""
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    plain = re.sub(r"[^a-z0-9]", "", text.lower())
    if named := next((code for code, names in packaged.load("grids.yml").items() if plain in names), None):
        return str(named)
    # PROJ would take any other word for the nearest name in its database.
    if code := re.fullmatch(r"(epsg|esri)?[ :]*([0-9]{4,6})(?:\.0)?", text.strip().lower()):
        text = f"{(code[1] or 'epsg').upper()}:{code[2]}"
        try:
            crs = _crs(text)
        except CRSError:
            return None
        if not crs.is_compound:
            return text if crs.is_projected or crs.is_geographic else None
    elif not re.match(r"\s*[A-Z_]+(CS|CRS)\s*\[", text):
        return None
    try:
        return declared_crs(text)
    except UnreadableError:
        return None


def unfit_for_a_site(text: str) -> str | None:
    """Why this cannot be a site's grid, as a sentence, or None if it can. A site needs true distances in metres."""
    code = identify(text)
    if code is None:
        return f"{quoted(text)} is not a known grid."
    crs = _crs(code)
    if not crs.is_projected:
        return f"{crs.name} is latitude and longitude, and a site needs a grid in metres."
    if (unit := crs.axis_info[0].unit_name) != "metre":
        return f"{crs.name} measures by the {unit}, and a site needs a grid in metres."
    projection = _unbound(code).coordinate_operation
    method = projection.method_name if projection else ""
    if method.startswith(("Popular Visualisation", "Mercator")):
        return f"{crs.name} stretches distances, so slopes and scales would be wrong."
    try:
        _transformer(code)
    except ProjError:
        return f"{crs.name} cannot be converted to latitude and longitude."
    return None


def name_of(code: str) -> str:
    """Such as ``TM75 / Irish Grid (EPSG:29903)``."""
    name = _crs(code).name
    return name if "[" in code else f"{name} ({code})"


def in_degrees(code: str) -> bool:
    """Whether its coordinates are longitude and latitude."""
    return _crs(code).is_geographic


def unit_of(code: str) -> str:
    """Such as ``metre`` or ``degree``."""
    return "degree" if in_degrees(code) else _crs(code).axis_info[0].unit_name.lower().replace("meter", "metre")


def covers(code: str, longitude: Array, latitude: Array) -> NDArray[np.bool_]:
    """Which places are within a degree of the area that a grid is meant for. One that states none covers the earth."""
    area = _crs(code).area_of_use
    west, south, east, north = area.bounds if area and area.west < area.east else (-180, -90, 180, 90)
    return (west - 1 <= longitude) & (longitude <= east + 1) & (south - 1 <= latitude) & (latitude <= north + 1)


def move(x: Array, y: Array, source: str, target: str) -> tuple[Array, Array]:
    """Convert coordinates from one grid to another. They are infinite where there is no such place.

    ``x`` is the easting or the longitude. The conversion goes by way of WGS 84, which saves PROJ a slow search for each
    pair of grids. Between the grids of Ireland and Britain it agrees with PROJ's own route to a millimetre.
    """
    if source == target:
        return x, y
    try:
        degrees = _transformer(source).transform(np.ravel(x).tolist(), np.ravel(y).tolist())
        east, north = _transformer(target).transform(*degrees, direction=TransformDirection.INVERSE)
    except ProjError:
        return np.full(np.shape(x), np.inf), np.full(np.shape(x), np.inf)
    return floats(east).reshape(np.shape(x)), floats(north).reshape(np.shape(x))


def to_degrees(code: str, easting: Array, northing: Array) -> tuple[Array, Array]:
    """Longitude and latitude in WGS 84."""
    return move(easting, northing, code, LONGITUDE_LATITUDE)


def report_unshifted(x: Array, y: Array, source: str, target: str, file: str, findings: Findings) -> None:
    """Record a finding if :func:`move` takes these places from one datum to another with no shift between the two.

    PROJ does so silently for a datum that it does not know, and for a place outside the area of every shift it has.
    """
    if source == target or not np.size(x):
        return
    every = math.ceil(np.size(x) / _SAMPLED)
    x, y = np.ravel(x)[::every], np.ravel(y)[::every]
    own, other = _unbound(source).datum, _unbound(target).datum
    if own == other and not (_crs(source).is_bound or _crs(target).is_bound):
        return
    remedy = "Export it in a grid that has an EPSG code, or give its true one as crs under reading in site.yml."
    for code, places in ((source, (x, y)), (target, move(x, y, source, target))):
        message = f"It is converted with no datum shift, since none is known here for {name_of(code)}."
        if not _is_like_wgs_84(code) and _is_unshifted(code, *places):
            message += " Its positions may be 100 m or more out."
            findings.warning("no-datum-shift", message, file=file, remedy=remedy)
        elif _is_like_wgs_84(code) and "[" in code and _is_unshifted(code, *places):
            message += " Its ellipsoid is that of satellite positions, and the usual datums on that need none."
            findings.note("no-datum-shift", message, file=file)


def _is_like_wgs_84(code: str) -> bool:
    """Whether a grid's ellipsoid is, to a centimetre, that of WGS 84."""
    ellipsoid = _unbound(code).ellipsoid
    axes = (ellipsoid.semi_major_metre, ellipsoid.semi_minor_metre) if ellipsoid else (0, 0)
    # Web Mercator is drawn on a sphere of the same radius.
    return math.dist(axes, _WGS_84_AXES_M) < 0.01 or axes == (_WGS_84_AXES_M[0],) * 2


def _is_unshifted(code: str, x: Array, y: Array) -> bool:
    """Whether any of these places has the very longitude and latitude in WGS 84 that it has on its own datum."""
    crs = _unbound(code)
    try:
        own = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform(x.tolist(), y.tolist())
    except ProjError:
        return False
    with np.errstate(invalid="ignore"):
        return bool((np.abs(np.subtract(own, to_degrees(code, x, y))).max(axis=0) < 1e-9).any())


def _unbound(code: str) -> CRS:
    """A grid without the datum shift that it carries, if it has one."""
    crs = _crs(code)
    return (crs.source_crs or crs) if crs.is_bound else crs


@lru_cache(maxsize=32)
def _transformer(code: str) -> Transformer:
    return Transformer.from_crs(code, LONGITUDE_LATITUDE, always_xy=True)


@lru_cache(maxsize=64)
def _crs(code: str) -> CRS:
    return CRS.from_user_input(code)
