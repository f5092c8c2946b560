"""The coordinate system that a GIS file declares, reduced to a form that is safe to transform with."""

import math
import re
from functools import lru_cache

from peatdocs import formats
from peatdocs.findings import Findings
from peatdocs.inputs.files.encoding import decode
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import arcinfo
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.wording import quoted

LONGITUDE_LATITUDE = "EPSG:4326"

_NAMES_A_FILE = re.compile(r"PARAMETERFILE|grids|\binit\s*=|\bfile\s*=|PROJ4|PROJ-based|PROJ ", re.IGNORECASE)
_PROJ_STRING = re.compile(r"\b(proj|init)\s*=", re.IGNORECASE)


class UnreadableError(RefusedError):
    """A GIS file cannot be used."""

    def __init__(
        self, message: str, remedy: str = "Export it again from your GIS.", code: str = "gis-unreadable"
    ) -> None:
        super().__init__(code, message, remedy)


@lru_cache(maxsize=64)
def declared_crs(definition: str | None) -> str | None:
    """The coordinate system that a file defines, as an EPSG code or else WKT. None if it is a local one, or missing.

    A definition can name files of datum shifts, which PROJ would open or fetch, so no such name is ever returned. A
    shift that is given in numbers is kept, unless PROJ knows the datum without it.
    """
    if not definition or not definition.strip():
        return None
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    from peatdocs.inputs.gis import datums

    remedy = "Export it again in a coordinate system that has an EPSG code."
    unknown = UnreadableError(f"Its coordinate system, {quoted(definition)}, cannot be used.", remedy, "gis-crs")
    # Old exports repeat their definition as a PROJ string, which adds nothing but the names of such files.
    definition = re.sub(r',\s*EXTENSION\s*\["[^"]*"\s*,\s*"[^"]*"\]', "", definition.strip())
    if _PROJ_STRING.search(definition):
        raise unknown
    try:
        crs = CRS.from_user_input(arcinfo.as_wkt(definition) if arcinfo.is_arcinfo(definition) else definition)
    except (CRSError, LookupError, ValueError, ArithmeticError):
        raise unknown from None
    bound = None
    while crs.is_compound or crs.is_bound:
        # Unwrap the horizontal system: a bound one adds a datum shift to it, and a compound one adds heights.
        if crs.is_bound and datums.has_shift(crs):
            bound = crs
        crs = (crs.source_crs or crs) if crs.is_bound else crs.sub_crs_list[0]
    if crs.is_engineering or crs.name.lower().startswith("undefined"):
        return None
    if crs.is_projected or crs.is_geographic:
        if crs.equals(LONGITUDE_LATITUDE, ignore_axis_order=True):
            return LONGITUDE_LATITUDE
        if code := datums.code_of(crs, bound):
            return code
        if not _NAMES_A_FILE.search(text := (bound or crs).to_wkt()):
            return text
    raise unknown


def sidecar(folder: SiteFolder, name: str, suffix: str, *, limit_mb: float = 1) -> bytes | None:
    """The contents of the file that lies beside ``name`` with another suffix, or None if there is none."""
    beside = folder.find(name.rpartition(".")[0] + suffix)
    # Merely to look at a GeoPackage in a GIS leaves an empty log, which must not change the fingerprint.
    if beside is None or (suffix.startswith(".gpkg-") and not folder.peek(beside, 1)):
        return None
    data = folder.read(beside, limit_mb=limit_mb)
    if data is None:
        raise UnreadableError(f"It depends on {beside}, which cannot be used.", "Mend that file first.")
    return data


def prj_text(data: bytes | None) -> str:
    """The text of a ``.prj`` file, which is empty if there is none."""
    decoded = decode(data or b"", "", Findings())
    if decoded is None:
        raise UnreadableError("Its .prj file is damaged.", code="gis-crs")
    return decoded.text


def prj_crs(data: bytes | None) -> str | None:
    """The coordinate system in the contents of a ``.prj`` file."""
    return declared_crs(prj_text(data))


def note_assumed_crs(name: str, site_crs: str, findings: Findings) -> None:
    """Record that a file was taken to be in the site's grid."""
    message = f"It names no coordinate system, so it is taken to be in the site's, {site_crs}."
    findings.note("gis-crs-assumed", message, file=name)


def warn_of_miss(name: str, distance: float, findings: Findings) -> None:
    """Record that a file lies away from the site, by a distance in m."""
    away = f"{formats.number(distance / 1000, 1 if distance < 1e4 else 0, thousands=True)} km"
    message = f"It lies {away if math.isfinite(distance) else 'far'} from the site, so it is not used."
    remedy = "Check that it is the right file, and that its coordinate system is the one that it names."
    findings.warning("gis-misses-site", message, file=name, remedy=remedy)
