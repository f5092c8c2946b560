"""Where a raster lies in the site's grid, and which of its cells lie under each of the site's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds, Grid, bilinear, overlap
from peatdocs.findings import Findings
from peatdocs.inputs.coordinates.grids import move, report_unshifted
from peatdocs.inputs.gis.georeference import UnreadableError, note_assumed_crs
from peatdocs.inputs.gis.raster import RasterFile

_LATTICE = 16
"""Every sixteenth cell is projected, and the rest interpolated, which is good to a millimetre."""
_BLOCK = 512
_SMALLEST_CELL_M = 0.001


@dataclass(frozen=True)
class Placement:
    """Converts between a raster's rows and columns and the eastings and northings of the site's grid."""

    file: RasterFile
    site_crs: str

    @property
    def crs(self) -> str:
        """The raster's coordinate system. One that names none is taken to be in the site's."""
        return self.file.crs or self.site_crs

    @cached_property
    def bounds(self) -> Bounds:
        """Its outer edges."""
        row, column = np.meshgrid(np.linspace(0, self.file.rows, 21), np.linspace(0, self.file.columns, 21))
        east, north = self.on_site(row, column)
        placed = np.isfinite(east + north)
        if not placed.any():
            message = "Its coordinates are not possible in its coordinate system."
            raise UnreadableError(message, "Check the coordinate system that it was saved with.", "gis-crs")
        east, north = east[placed], north[placed]
        return float(east.min()), float(north.min()), float(east.max()), float(north.max())

    def on_site(self, row: Array, column: Array) -> tuple[Array, Array]:
        """The easting and northing at indices that are whole at the corners of its cells."""
        return move(*self.file.place(row, column), self.crs, self.site_crs)

    def under(self, easting: Array, northing: Array) -> tuple[Array, Array]:
        """The inverse of :meth:`on_site`."""
        return self.file.index(*move(easting, northing, self.site_crs, self.crs))

    def sides(self, near: Bounds) -> tuple[float, float]:
        """The shorter and the longer side of a cell in the middle of an area, in m."""
        row, column = self.under(np.array((near[0] + near[2]) / 2), np.array((near[1] + near[3]) / 2))
        east, north = self.on_site(row + np.array([0, 1, 0]), column + np.array([0, 0, 1]))
        # Four figures hide the scale factor between two projections.
        short, long = sorted(float(f"{side:.4g}") for side in np.hypot(east[1:] - east[0], north[1:] - north[0]))
        if not _SMALLEST_CELL_M <= short <= long < math.inf:
            message = f"Its cell size comes to {short:g} m, which no survey has."
            raise UnreadableError(message, "Check its cell size and its coordinate system.")
        return short, long

    def report(self, near: Bounds, findings: Findings) -> None:
        """Record anything that was assumed in placing it over an area."""
        if self.file.crs is None:
            note_assumed_crs(self.file.name, self.site_crs, findings)
        corners = move(np.array(near[::2]), np.array(near[1::2]), self.site_crs, self.crs)
        report_unshifted(*corners, self.crs, self.site_crs, self.file.name, findings)

    def blocks(self, grid: Grid, size: int = _BLOCK) -> Iterator[tuple[Grid, Array, Array]]:
        """Each square of a grid that the raster touches, as a view, with the raster's indices at its centres."""
        if overlap(grid.bounds, self.bounds) is None:
            return
        touched = grid.cropped(self.bounds)
        for top in range(0, touched.values.shape[0], size):
            for left in range(0, touched.values.shape[1], size):
                values = touched.values[top : top + size, left : left + size]
                block = Grid(values, touched.west + left * grid.cell, touched.north - top * grid.cell, grid.cell)
                yield block, *self._indices(block)

    def _indices(self, block: Grid) -> tuple[Array, Array]:
        """The raster's fractional row and column at the centre of each cell of a block of the site's grid."""
        rows, columns = block.values.shape[:2]
        if self.crs == self.site_crs:
            return self.file.index(*block.centre(*np.indices((rows, columns), dtype=float, sparse=True)))
        row, column = np.indices((rows, columns), dtype=float)
        step = max(min(_LATTICE, int(200 / block.cell)), 1)
        lattice = self.under(*block.centre(*np.mgrid[0 : rows + step : step, 0 : columns + step : step]))
        down, across = (np.where(np.isfinite(index), index, np.nan) for index in lattice)
        return bilinear(down, row / step, column / step), bilinear(across, row / step, column / step)
