"""Recognises a grid by its numbers, where PROJ does not know the name that a program gave its datum.

PROJ would convert such a grid with no datum shift, which in Britain and Ireland is some 50 to 130 m out.
"""

import math
from collections.abc import Iterator

import numpy as np
from pyproj import CRS, Geod, Transformer
from pyproj.exceptions import ProjError

from peatdocs import packaged

_SAME_M = 0.05
_SAME_SHIFT_M = 15
"""The published shifts for one datum, of three parameters or seven, differ by less than this."""


def code_of(crs: CRS, bound: CRS | None) -> str | None:
    """The EPSG code of a horizontal coordinate system, or None if it has none.

    ``bound`` is the same system with the datum shift that its file gives (``TOWGS84``), if any. A datum that PROJ knows
    by name keeps PROJ's shift. Any other is given a code only if its own shift agrees with that code's.
    """
    number = crs.to_epsg()
    code = f"EPSG:{number}" if number else next(_lookalikes(crs), None)
    if code is None or bound is None:
        return code
    known = CRS(code)
    same_datum = known.datum and crs.datum and known.datum.name == crs.datum.name
    return code if same_datum or _apart_m(known, bound) < _SAME_SHIFT_M else None


def has_shift(bound: CRS) -> bool:
    """Whether a bound system gives its shift in numbers. Some programs write zeros where they know none."""
    operation = bound.coordinate_operation
    return bool(operation and any(operation.towgs84))


def _lookalikes(crs: CRS) -> Iterator[str]:
    """The grids of Ireland and Britain that have the same ellipsoid, and put places at the same coordinates."""
    if not (crs.is_projected and crs.prime_meridian and crs.prime_meridian.longitude == 0):
        return
    for code in packaged.load("grids.yml"):
        known = CRS(code)
        if known.is_projected and known.area_of_use and math.dist(_axes(crs), _axes(known)) < _SAME_M:
            west, south, east, north = known.area_of_use.bounds
            corners = [west, east, east], [south, south, north]
            try:
                own, other = (_projected(one, *corners) for one in (crs, known))
            except ProjError:
                return
            if np.allclose(own, other, rtol=0, atol=_SAME_M):
                yield code


def _axes(crs: CRS) -> tuple[float, float]:
    return (crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre) if crs.ellipsoid else (0, 0)


def _projected(crs: CRS, longitude: list[float], latitude: list[float]) -> tuple[list[float], list[float]]:
    return Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(longitude, latitude)


def _apart_m(known: CRS, bound: CRS) -> float:
    """How far apart two systems put the same coordinates, in the middle of the area that the first is meant for."""
    west, south, east, north = known.area_of_use.bounds if known.area_of_use else (0, 0, 0, 0)
    longitude, latitude = (west + east) / 2, (south + north) / 2
    try:
        place = Transformer.from_crs("EPSG:4326", known, always_xy=True).transform(longitude, latitude)
        other = Transformer.from_crs(bound, "EPSG:4326", always_xy=True).transform(*place)
    except ProjError:
        return math.inf
    return float(Geod(ellps="WGS84").inv(longitude, latitude, *other)[2])
