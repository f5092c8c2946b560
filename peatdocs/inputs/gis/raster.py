"""The one door to GeoTIFF, ASCII grids and georeferenced pictures.

GDAL is told which driver to use and is shown that one file alone, so it can follow no link and find no overview or
other file beside it. The sidecars that matter are read through the site folder instead.
"""

from __future__ import annotations

import codecs
import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import filterfalse
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from peatdocs.inputs.gis.georeference import UnreadableError, declared_crs, prj_crs, prj_text, sidecar
from peatdocs.inputs.gis.sidecars import Declared, mask_of, unit_of_heights, with_aux
from peatdocs.inputs.wording import quoted

if TYPE_CHECKING:
    from peatdocs.calc.arrays import Array, Values
    from peatdocs.inputs.files.folder import SiteFolder

_FORMATS = {  # suffix: GDAL's driver, the format's name, and its world file
    ".tif": ("GTiff", "a GeoTIFF", ".tfw"),
    ".tiff": ("GTiff", "a GeoTIFF", ".tfw"),
    ".asc": ("AAIGrid", "an ASCII grid", None),
    ".png": ("PNG", "a PNG picture", ".pgw"),
    ".jpg": ("JPEG", "a JPEG picture", ".jgw"),
    ".jpeg": ("JPEG", "a JPEG picture", ".jgw"),
}
SUFFIXES = tuple(_FORMATS)
_HEADER = re.compile(r"\s*(ncols|nrows|[xy]ll|cellsize|d[xy]|nodata)", re.IGNORECASE)
_VALUE = re.compile(r"[-+]?(nan|null|(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?)", re.IGNORECASE)
_NUMERALS = str.maketrans("", "", "0123456789. \t\n")
_SMALLEST_CELL, _LARGEST_CELL = 1e-9, 1e9
"""In metres or degrees. Arithmetic on cells beyond these overflows."""
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_CACHEMAX": 64 * 2**20,
    # Otherwise a grid whose first rows are whole numbers can have the rest cut to whole numbers.
    "AAIGRID_DATATYPE": "Float64",
}


@dataclass(frozen=True)
class RasterFile:
    """The header of a raster file: its size and its place on the earth, without its values."""

    name: str
    path: Path
    rows: int
    columns: int
    transform: tuple[float, float, float, float, float, float]
    """x = a·column + b·row + c and y = d·column + e·row + f, from the outer corner of the first cell."""
    crs: str | None
    declared: Declared
    mask: Path | None

    def place(self, row: Values, column: Values) -> tuple[Array, Array]:
        """Its own coordinates at fractional indices, which are whole at the corners of cells."""
        a, b, c, d, e, f = self.transform
        row, column = np.asarray(row, dtype=float), np.asarray(column, dtype=float)
        return a * column + b * row + c, d * column + e * row + f

    @property
    def is_upright(self) -> bool:
        """Whether its rows and columns run along the axes of its coordinate system."""
        _, b, _, d, _, _ = self.transform
        return b == d == 0

    def index(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The inverse of :meth:`place`."""
        a, b, c, d, e, f = self.transform
        with np.errstate(invalid="ignore", over="ignore"):
            return (a * (y - f) - d * (x - c)) / (a * e - b * d), (e * (x - c) - b * (y - f)) / (a * e - b * d)


def describe(folder: SiteFolder, name: str) -> RasterFile | None:
    """Read a raster's header. None if the folder refused it; other faults raise :class:`UnreadableError`."""
    path = folder.path(name)
    if path is None:
        return None
    with opened(name, path, header_only=True) as dataset, failing_as("Its header is damaged."):
        rows, columns = dataset.shape
        inside = _declared_inside(dataset)
    declared = with_aux(folder, name, inside)
    transform = declared.transform or _world_file(folder, name)
    if transform is None:
        message = "It does not say where it lies."
        raise UnreadableError(message, "Export it as a GeoTIFF, or put its world file beside it.", "gis-crs")
    a, b, c, d, e, f = transform
    sides = math.hypot(a, d), math.hypot(b, e), math.sqrt(abs(a * e - b * d))
    if not math.isfinite(c + f) or not all(_SMALLEST_CELL < side < _LARGEST_CELL for side in sides):
        raise UnreadableError(f"Its cell size, {sides[0]:g} by {sides[1]:g}, or its corner is not a usable number.")
    if declared.crs is None:
        definition = sidecar(folder, name, ".prj")
        declared = declared.over(Declared(crs=prj_crs(definition), unit=unit_of_heights(prj_text(definition))))
    return RasterFile(name, path, rows, columns, (a, b, c, d, e, f), declared.crs, declared, mask_of(folder, name))


def _declared_inside(dataset: Any) -> Declared:
    definition = dataset.crs.to_wkt() if dataset.crs else ""
    tags = {key.lower(): text for key, text in (dataset.tags() | dataset.tags(1)).items()}
    return Declared(
        transform=None if dataset.transform.is_identity else tuple(dataset.transform)[:6],
        crs=declared_crs(definition),
        no_data=None if dataset.nodata is None or math.isnan(dataset.nodata) else dataset.nodata,
        scale=dataset.scales[0],
        offset=dataset.offsets[0],
        unit=dataset.units[0] or unit_of_heights(definition) or tags.get("units") or tags.get("unittype"),
    )


def check_text(file: RasterFile) -> None:
    """Refuse an ASCII grid that has a word among its values, or the wrong number of them.

    GDAL would read the word as zero, and would shift every value after a missing one.
    """
    if not file.name.lower().endswith(".asc"):
        return
    values = 0
    with failing_as("It cannot be read."), file.path.open(encoding="utf-8-sig", errors="replace") as lines:
        for number, line in enumerate(lines, 1):
            if not values and _HEADER.match(line):
                continue
            words = line.split()
            if line.translate(_NUMERALS) and (odd := next(filterfalse(_VALUE.fullmatch, words), None)):
                message = f"Line {number} has {quoted(odd)}, which is not a number."
                raise UnreadableError(message, "Give a level, or the value that the header calls NODATA_value.")
            values += len(words)
    if values != file.rows * file.columns:
        message = f"It holds {values:,} values, and its header says {file.rows:,} rows of {file.columns:,}."
        raise UnreadableError(message)


@contextmanager
def opened(name: str, path: Path, *, header_only: bool = False) -> Iterator[Any]:
    """A rasterio dataset on that file and no other."""
    import rasterio

    suffix = PurePosixPath(name).suffix.lower()
    driver, kind, _ = _FORMATS[suffix]
    alias = f"raster{suffix}"

    def only_this_file(wanted: str, mode: str = "rb") -> BinaryIO:
        if wanted != alias:
            raise FileNotFoundError(wanted)
        file = path.open("rb")
        if file.read(len(codecs.BOM_UTF8)) == codecs.BOM_UTF8:
            with file:
                return io.BytesIO(file.read())
        file.seek(0)
        return file

    # A file can name another as its overview. But hiding overviews garbles a missing transform in the header.
    options = {} if header_only else {"OVERVIEW_LEVEL": "NONE"}

    with rasterio.Env(**_GDAL):
        with failing_as(f"It is damaged, or is not {kind}."), warnings.catch_warnings(action="ignore"):
            dataset = rasterio.open(alias, driver=driver, opener=only_this_file, **options)
        with dataset:
            yield dataset


@contextmanager
def failing_as(message: str) -> Iterator[None]:
    """Turn a failure in GDAL into a message for the engineer."""
    from rasterio.errors import RasterioError

    try:
        yield
    except (RasterioError, OSError, ValueError):
        raise UnreadableError(message) from None


def _world_file(folder: SiteFolder, name: str) -> tuple[float, ...] | None:
    suffix = _FORMATS[PurePosixPath(name).suffix.lower()][2]
    data = (sidecar(folder, name, suffix) or sidecar(folder, name, ".wld")) if suffix else None
    if data is None:
        return None
    try:
        a, d, b, e, x, y = (float(word) for word in data.decode("utf-8-sig").replace(",", ".").split())
    except ValueError:
        raise UnreadableError("Its world file does not hold six numbers.") from None
    # A world file gives the centre of the first cell.
    return a, b, x - (a + b) / 2, d, e, y - (d + e) / 2
