"""The older form of ``.prj`` file, which ArcInfo wrote and ArcGIS still writes beside an ASCII grid.

Each line is a keyword and its value. After ``Parameters``, each is one of the projection's numbers.
"""

import math
import re

from peatdocs import packaged
from peatdocs.inputs.wording import squashed

_METRES = {"meters": 1.0, "metres": 1.0, "feet": 1200 / 3937}
"""ArcInfo's foot is the US survey foot."""


def is_arcinfo(text: str) -> bool:
    """Whether a definition is in this form."""
    return bool(re.match(r"\s*projection[ \t]+\w", text, re.IGNORECASE))


def as_wkt(text: str) -> str:
    """An ArcInfo definition as text that PROJ can read: an EPSG code for a known grid, and otherwise WKT.

    The WKT gives the datum only by its ellipsoid. Raises LookupError, ValueError or ArithmeticError for a definition
    that cannot be understood.
    """
    keys, numbers = _parsed(text)
    projection, known = squashed(keys["projection"]), packaged.load("arcinfo.yml")
    unit, shift = keys.get("units", "meters"), (float(keys.get("xshift", 0)), float(keys.get("yshift", 0)))
    named = next((code for code, names in known["grids"].items() if projection in names), None)
    if named and _metres(unit) == 1 and not any(shift):
        return str(named)
    geographic = _geographic(keys)
    if projection == "geographic" and unit in ("dd", "degrees") and not any(shift):
        if '"WGS 84"' in geographic:
            return "EPSG:4326"
        return "EPSG:4258" if '"GRS 1980"' in geographic else geographic
    if projection == "utm":
        zone = int(keys["zone"])
        numbers = [0.9996, 6 * abs(zone) - 183, 0, 500_000, 10_000_000 * (zone < 0)]
    elif projection not in ("transverse", "transversemercator"):
        raise LookupError(projection)
    scale, meridian, latitude, east, north = numbers
    size = _metres(unit)
    parameters = {
        "scale_factor": scale,
        "central_meridian": meridian,
        "latitude_of_origin": latitude,
        "false_easting": east / size + shift[0],
        "false_northing": north / size + shift[1],
    }
    listed = ",".join(f'PARAMETER["{name}",{value!r}]' for name, value in parameters.items())
    unit = f'UNIT["{"metre" if size == 1 else "unit"}",{size!r}]'
    return f'PROJCS["Transverse Mercator",{geographic},PROJECTION["Transverse_Mercator"],{listed},{unit}]'


def level_unit_m(text: str) -> float | None:
    """The size of the unit of the levels, if it is given."""
    unit = _parsed(text)[0].get("zunits", "no")
    return None if unit == "no" else _metres(unit)


def _metres(unit: str) -> float:
    """The length in m of a unit, which ArcInfo gives as a word or as the number of them in a metre."""
    size = _METRES.get(unit) or 1 / float(unit)
    if not 0 < size < math.inf:
        raise ValueError(unit)
    return size


def _geographic(keys: dict[str, str]) -> str:
    """The WKT of the longitude and latitude that a definition rests on, from its ellipsoid's name or its two axes."""
    ellipsoids = packaged.load("arcinfo.yml")["ellipsoids"]
    words = [squashed(keys.get(key, "")) for key in ("spheroid", "datum")]
    if found := [name for word in words for name, entry in ellipsoids.items() if word in entry["names"]]:
        name, (major, inverse_flattening) = found[0], ellipsoids[found[0]]["size"]
    else:
        major, minor = map(float, keys["parameters"].split())
        name, inverse_flattening = "unnamed", major / (major - minor)
    datum = f'DATUM["ArcInfo datum",SPHEROID["{name}",{major!r},{inverse_flattening!r}]]'
    return f'GEOGCS["ArcInfo datum",{datum},PRIMEM["Greenwich",0],UNIT["degree",{math.radians(1)!r}]]'


def _parsed(text: str) -> tuple[dict[str, str], list[float]]:
    """A definition's keywords with their values, and the numbers that follow ``Parameters``."""
    keys: dict[str, str] = {}
    numbers = []
    for line in text.lower().splitlines():
        words = line.partition("/*")[0].split()
        if words and "parameters" not in keys:
            keys[words[0]] = " ".join(words[1:])
        elif words:
            # An angle is degrees, minutes and seconds, with its sign on the degrees, even if those are zero.
            size = sum(abs(float(word)) / 60**place for place, word in enumerate(words[:3]))
            numbers.append(-size if words[0].startswith("-") else size)
    return keys, numbers
