"""``site.gpkg`` and the GeoTIFFs: every step's layers and surfaces, in the site's grid."""

from __future__ import annotations

import errno
import os
import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from peatdocs.assessment.results import GisLayer
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.terrain.grid import Grid
from peatdocs.publish.office.text import dated, legal
from peatdocs.publish.outputs import is_full

if TYPE_CHECKING:
    from peatdocs.inputs.gis.layers import Gis

_NO_DATA = -9999.0
_CLOCK = "OGR_CURRENT_DATE"


def write_layers(assessment: Assessment, path: Path) -> None:
    """One GeoPackage, if anything has coordinates."""
    layers = {name: layer for result in assessment.results.values() for name, layer in result.layers().items()}
    layers = {name: layer for name, layer in (_given(assessment.site.gis) | layers).items() if len(layer.attributes)}
    if not layers or not (crs := assessment.site.settings.crs):
        return
    import pyogrio

    before = pyogrio.get_gdal_config_option(_CLOCK)
    pyogrio.set_gdal_config_options({_CLOCK: f"{dated(assessment).isoformat()}.000Z"})
    try:
        # GDAL takes only paths that are valid UTF-8, which an accented one is not in the C locale.
        with tempfile.TemporaryDirectory() as scratch:
            _write_each(Path(scratch, path.name), layers, crs)
            shutil.copyfile(Path(scratch, path.name), path)
    finally:
        pyogrio.set_gdal_config_options({_CLOCK: before})


def _given(gis: Gis | None) -> dict[str, GisLayer]:
    """The site's own layers, as they were read and in its grid."""
    if gis is None:
        return {}
    read = {name: getattr(gis, name) for name in ("roads", "footprints", "watercourses", "receptors")}
    layers = {name: GisLayer(found.geometry, found.attributes) for name, found in read.items() if found is not None}
    if gis.boundary is not None:
        layers["boundary"] = GisLayer([gis.boundary], pd.DataFrame({"name": ["Site boundary"]}))
    return layers


def _write_each(path: Path, layers: dict[str, GisLayer], crs: str) -> None:
    """GDAL's errors seldom say that the disk is full, so that is asked now, while the file still takes up its room."""
    try:
        for name, layer in layers.items():
            _write_layer(path, name, layer, crs)
    except Exception as error:
        if is_full(path.parent):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)) from error
        raise


def _write_layer(path: Path, name: str, layer: GisLayer, crs: str) -> None:
    import shapely
    from pyogrio import raw

    shapes = shapely.force_2d(np.asarray(layer.geometry, dtype=object))
    _, examples = np.unique(shapely.get_type_id(shapes), return_index=True)
    kinds = {shape.geom_type for shape in shapes[examples] if shape is not None}
    # A layer has one kind of shape, so single shapes among multiple ones become multiple too.
    kind = max(kinds, key=len) if len({each.removeprefix("Multi") for each in kinds}) == 1 else "Unknown"
    columns = [column for _, column in layer.attributes.items()]
    raw.write(
        str(path),
        geometry=shapely.to_wkb(shapes),
        field_data=[_field(column) for column in columns],
        field_mask=[column.isna().to_numpy() for column in columns],
        fields=[str(column.name) for column in columns],
        layer=name,
        driver="GPKG",
        geometry_type=kind,
        promote_to_multi=kind.startswith("Multi"),
        crs=crs,
        # Later versions draw a warning from the GDAL in older releases of QGIS.
        dataset_options={"VERSION": "1.2"},
    )


def _field(column: pd.Series) -> Any:
    """A column as one of the array types that GDAL takes. What is missing is masked, so any value may stand for it."""
    column = column.infer_objects()
    match column.dtype.kind:
        case "f":
            return column.to_numpy(float, na_value=np.nan)
        case "b":
            return column.to_numpy(bool, na_value=False)
        case "i" | "u":
            return column.to_numpy(np.int64, na_value=0)
        case "M":
            return column.to_numpy("datetime64[D]")
    return np.array([legal(str(value)) for value in column.tolist()], dtype=object)


def write_rasters(assessment: Assessment, folder: Path) -> None:
    """A GeoTIFF for each surface."""
    for result in assessment.results.values():
        for stem, raster in result.rasters().items():
            folder.mkdir(exist_ok=True)
            (folder / f"{stem}.tif").write_bytes(_geotiff(raster, assessment.site.settings.crs))


def _geotiff(raster: Grid, crs: str | None) -> bytes:
    from rasterio.io import MemoryFile
    from rasterio.transform import Affine

    with np.errstate(over="ignore"):  # Nearly flat ground has a factor that is as good as infinite.
        values = raster.values.astype(np.float32)
    values[np.isnan(values)] = _NO_DATA
    height, width = values.shape
    transform = Affine(*raster.transform)
    storage = {"driver": "GTiff", "dtype": "float32", "compress": "deflate", "zlevel": 1, "predictor": 3, "tiled": True}
    with MemoryFile() as file:
        with file.open(
            width=width, height=height, count=1, crs=crs, transform=transform, nodata=_NO_DATA, **storage
        ) as tif:
            tif.write(values, 1)
        return bytes(file.read())
