"""What the files beside a raster say of it: the ``.aux.xml`` that GDAL and ArcGIS write, the ``.prj`` and the mask."""

import math
import re
from dataclasses import dataclass, fields, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import arcinfo
from peatdocs.inputs.gis.georeference import UnreadableError, declared_crs
from peatdocs.inputs.gis.markup import XmlReader
from peatdocs.inputs.notation import units
from peatdocs.inputs.wording import squashed

_AUX_MB = 20
_DECLARES = re.compile(rb"<(NoDataValue|Scale|Offset|UnitType|SRS|GeoTransform)\b")
_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_OTHER_UNITS = {"dm": 0.1, "decimetre": 0.1, "decimeter": 0.1, "footinternational": 0.3048, "internationalfoot": 0.3048}
_US_FOOT = re.compile(r"us(survey)?(foot|feet|ft)|(foot|feet|ft)us")


@dataclass(frozen=True)
class Declared:
    """A raster's metadata, from the file itself or from one beside it. A value that is not given is None."""

    transform: tuple[float, ...] | None = None
    crs: str | None = None
    no_data: float | None = None
    scale: float | None = None
    offset: float | None = None
    unit: str | None = None
    """The unit of its values, as the file spells it."""

    def over(self, other: "Declared") -> "Declared":
        """This metadata, with any gaps filled from the other."""
        said = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(other, **{name: value for name, value in said.items() if value is not None})


def with_aux(folder: SiteFolder, name: str, inside: Declared) -> Declared:
    """A raster's metadata, with any changes that its ``.aux.xml`` makes. As in GDAL, that file wins.

    A GIS writes its statistics there merely on showing the raster. So that file is an input, which the fingerprint
    covers, only if it changes something.
    """
    beside = folder.find(f"{name}.aux.xml")
    data = folder.peek(beside, _AUX_MB * 10**6) if beside else b""
    if beside is None or not _DECLARES.search(data.replace(b"\0", b"")):
        return inside
    try:
        if _aux(data).over(inside) == inside:
            return inside
        return _aux(folder.read(beside, limit_mb=_AUX_MB) or b"").over(inside)
    except (UnreadableError, ValueError):
        message = f"{beside} is damaged, and may say which cells have no data."
        raise UnreadableError(message, "Restore that file, or delete it.") from None


def _aux(data: bytes) -> Declared:
    root = XmlReader("XML").parse(data)
    if root.tag != "PAMDataset":
        return Declared()
    band = next((band for band in root.findall("PAMRasterBand") if band.get("band", "1") == "1"), Element(""))
    no_data, scale, offset = (_number(band.findtext(tag)) for tag in ("NoDataValue", "Scale", "Offset"))
    transform = None
    if text := root.findtext("GeoTransform"):
        x, a, b, y, d, e = map(float, text.split(","))
        transform = a, b, x, d, e, y
    definition = root.findtext("SRS")
    unit = band.findtext("UnitType", "").strip() or unit_of_heights(definition or "")
    return Declared(transform, declared_crs(definition), no_data, scale, offset, unit)


def _number(text: str | None) -> float | None:
    """The number in some text, or None if it is empty or NaN. A no-data value of NaN needs no handling."""
    return None if not text or math.isnan(value := float(text)) else value


def mask_of(folder: SiteFolder, name: str) -> Path | None:
    """The ``.msk`` file, a TIFF that is zero wherever the raster has no data."""
    beside = folder.find(f"{name}.msk")
    return folder.path(beside) if beside and folder.peek(beside, 4) in _TIFF else None


def unit_of_heights(definition: str) -> str | None:
    """The size in m of the vertical unit in a ``.prj`` file or other WKT, as text, if it has one."""
    if arcinfo.is_arcinfo(definition):
        try:
            size = arcinfo.level_unit_m(definition)
        except (ValueError, ArithmeticError):
            return "the Zunits of its .prj"
        return None if size is None else repr(size)
    _, *vertical = re.split(r"\bVERT(?:_?CS|CRS)\s*\[", definition, maxsplit=1)
    found = re.search(r'UNIT\s*\[\s*"[^"]{0,80}"\s*,\s*([\d.]{1,30})', vertical[0]) if vertical else None
    return found[1] if found else None


def metres_in(unit: str) -> float | None:
    """The size of a unit of level, such as ``ft`` or ``m AOD``, or of one given as a number. None if it is unknown."""
    if re.fullmatch(r"\d{1,4}(\.\d*)?", unit):
        return float(unit) or None
    plain = re.sub(r"(a?od[nm]?|am?sl|above\w*)$", "", squashed(unit[:100]))
    if _US_FOOT.fullmatch(plain):
        return 1200 / 3937
    symbol = units.identify(plain, "m")
    return units.convert(1, symbol, "m") if symbol else _OTHER_UNITS.get(plain.removesuffix("s"))
