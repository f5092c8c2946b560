"""The site's own georeferenced picture, to draw under the plans."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.terrain.grid import Bounds, Grid, gap, grown, overlap
from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import raster
from peatdocs.inputs.gis.georeference import UnreadableError, warn_of_miss
from peatdocs.inputs.gis.placement import Placement
from peatdocs.inputs.settings import Settings

_MOST_PIXELS = 3000
"""Along a side: about 200 to the inch on an A3 sheet."""


@dataclass(frozen=True)
class BaseMap:
    """The picture that goes under the plans, resampled to the site's grid."""

    pixels: NDArray[np.uint8]
    """Red, green, blue and opacity, with the north row first."""
    bounds: Bounds
    credit: str


def read_base_map(
    folder: SiteFolder, name: str, settings: Settings, extent: Bounds, findings: Findings
) -> BaseMap | None:
    """The part of a picture that a plan of the site can show."""
    span = max(extent[2] - extent[0], extent[3] - extent[1])
    try:
        file = raster.describe(folder, name)
        if file is None:
            return None
        place = Placement(file, str(settings.crs))
        window = overlap(place.bounds, grown(extent, max(span / 2, 500)))
        if window is None:
            warn_of_miss(name, gap(place.bounds, extent), findings)
            return None
        pixel = place.sides(window)[0]
        grid = Grid.covering(window, max(pixel, max(window[2] - window[0], window[3] - window[1]) / _MOST_PIXELS))
        # One 32-bit number holds a pixel's four bytes, so that the picture can be filled as any grid is.
        grid = grid.holding(np.zeros(grid.values.shape, dtype=np.uint32))
        with raster.opened(name, file.path) as dataset, raster.failing_as("It is damaged, or cut short."):
            _paint(grid, place, dataset, max(int(grid.cell / pixel), 1))
    except UnreadableError as error:
        error.record(name, findings)
        return None
    place.report(window, findings)
    pixels = grid.values.view(np.uint8).reshape(*grid.values.shape, 4)
    return BaseMap(pixels, grid.bounds, settings.terrain.base_map_credit)


def _paint(grid: Grid, place: Placement, dataset: Any, factor: int) -> None:
    """Fill a grid with the picture's colours, reading the picture ``factor`` times smaller to save memory."""
    if dataset.dtypes[0] != "uint8":
        raise UnreadableError("It is not an 8-bit picture.", "Export it from your GIS as a rendered image.")
    for block, row, column in place.blocks(grid):
        inside = (row >= 0) & (row < dataset.height) & (column >= 0) & (column < dataset.width)
        if inside.any():
            indices = row[inside].astype(np.intp), column[inside].astype(np.intp)
            window = [(int(index.min()), int(index.max()) + 1) for index in indices]
            shape = [math.ceil((end - start) / factor) for start, end in window]
            down, across = (
                (index - start) * size // (end - start)
                for index, (start, end), size in zip(indices, window, shape, strict=True)
            )
            colours = np.ascontiguousarray(_colours(dataset, window, shape)[down, across])
            block.values[inside] = colours.view(np.uint32).ravel()


def _colours(dataset: Any, window: list[tuple[int, int]], shape: list[int]) -> NDArray[np.uint8]:
    """A window of the picture, scaled to ``shape``, as red, green, blue and opacity."""
    from rasterio.enums import ColorInterp, Resampling

    if dataset.colorinterp[0] == ColorInterp.palette:
        table = dataset.colormap(1)
        palette = np.array([table.get(index, (0, 0, 0, 0)) for index in range(256)], dtype=np.uint8)
        return np.asarray(palette[dataset.read(1, window=tuple(window), out_shape=tuple(shape))])
    bands = [1, 2, 3] if dataset.count >= 3 else [1, 1, 1]
    colours = dataset.read(bands, window=tuple(window), out_shape=(3, *shape), resampling=Resampling.average)
    return np.dstack([*colours, dataset.read_masks(1, window=tuple(window), out_shape=tuple(shape))])
