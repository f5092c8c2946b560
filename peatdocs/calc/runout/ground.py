"""The ground as a slide finds it: the way down from each cell, and the hollows that must fill before it can go on."""

import numpy as np
from scipy import ndimage

from peatdocs.calc.arrays import Array, Mask, Values, floats
from peatdocs.calc.terrain.drainage import Cells, Drainage
from peatdocs.calc.terrain.grid import Grid

OFF = -1
"""Stands for the cell of a place that has no level."""
_AROUND = np.ones((3, 3), dtype=bool)


class RoutingGround:
    """A grid of levels, prepared for routing a slide. Each array is flat, with a value for every cell.

    ``water`` marks the cells of watercourses, and ``edge`` those on the edge of the data. A hollow drains to its lowest
    cell, its *bottom*, and the whole volume of the hollow is counted as that cell's ``storage``. Once it is full, the
    way on from the bottom is over the lowest point of the rim. Any lesser hollow inside it is taken as already full.
    """

    def __init__(self, levels: Grid, water: Mask) -> None:
        self.grid, self.cell = levels, levels.cell
        self.level = floats(levels.values).ravel()
        known = np.isfinite(levels.values)
        self.water = (water & known).ravel()
        self.edge = (known & ~ndimage.binary_erosion(known, _AROUND)).ravel()
        self.storage = np.zeros(self.level.size)
        """The volume of the hollow, at each bottom."""

        brimming = Drainage(levels, water)
        self.brim = brimming.filled.values.ravel()
        """The levels, with every hollow filled."""
        bottoms = self._find_hollows()
        is_bottom = (self.storage > 0).reshape(known.shape)
        draining = Drainage(levels, water | is_bottom) if bottoms.size else brimming
        self.onward = draining.receivers
        """The next cell on the steepest way down, or on the shortest way across a flat."""
        self.onward[bottoms] = self._beyond_rim(bottoms, brimming.receivers)
        self.surface = draining.filled.values.ravel()
        """The levels, with the lesser hollows filled."""
        self.rise_south, self.rise_east = (_rise(draining.filled.values, axis) for axis in (0, 1))
        """The rise in m from one cell to the next, going south and going east."""

    def cell_at(self, easting: Values, northing: Values) -> Cells:
        """The cell that each place lies in, or ``OFF``."""
        return self.cell_of(*self.grid.index(easting, northing))

    def cell_of(self, row: Array, column: Array) -> Cells:
        """The cell at each fractional row and column, or ``OFF``."""
        rows, columns = self.grid.values.shape
        down, across = np.floor(row + 0.5).astype(np.intp), np.floor(column + 0.5).astype(np.intp)
        inside = (down >= 0) & (down < rows) & (across >= 0) & (across < columns)
        cells = np.where(inside, down * columns + across, 0)
        return np.where(inside & np.isfinite(self.level[cells]), cells, OFF)

    def row_and_column(self, cells: Cells) -> tuple[Cells, Cells]:
        """The row and the column of each cell."""
        return np.divmod(cells, self.grid.values.shape[1])

    def centres(self, cells: Cells) -> Array:
        """The easting and northing of each cell, as a row."""
        return np.column_stack(self.grid.centre(*self.row_and_column(cells)))

    def pond(self, bottom: int, volume: float) -> tuple[Cells, Array]:
        """The cells that a volume covers when it lies level in the hollow of a bottom, and its depth in each."""
        label = self._hollow[bottom]
        cells = self._lowest_first[self._starts[label - 1] : self._starts[label]]
        level = self.level[cells]
        # The level of the pond if it covered the lowest cell, the lowest two, and so on. Over too few cells or too
        # many it would stand higher than it truly does, so the least is the true one.
        tops = (volume / self.cell**2 + np.cumsum(level)) / np.arange(1, cells.size + 1)
        depth = min(tops.min(), self.brim[bottom]) - level
        return cells[depth > 0], depth[depth > 0]

    def _find_hollows(self) -> Cells:
        """Number the hollows and store their volumes. Gives the bottom of each."""
        depth = self.brim - self.level
        labels, count = ndimage.label((depth > 0).reshape(self.grid.values.shape), _AROUND)
        self._hollow = labels.ravel()
        cells = np.flatnonzero(self._hollow)
        self._lowest_first = cells[np.lexsort((self.level[cells], self._hollow[cells]))]
        self._starts = np.searchsorted(self._hollow[self._lowest_first], np.arange(1, count + 2))
        bottoms: Cells = self._lowest_first[self._starts[:-1]]
        self.storage[bottoms] = np.bincount(self._hollow[cells], depth[cells])[1:] * self.cell**2
        return bottoms

    def _beyond_rim(self, bottoms: Cells, onward: Cells) -> Cells:
        """The first cell below the rim, on the way out of each full hollow."""
        cells, going = bottoms.copy(), np.arange(bottoms.size)
        while going.size:
            cells[going] = here = onward[cells[going]]
            going = going[(self.brim[here] >= self.brim[bottoms[going]]) & (onward[here] != here)]
        return cells


def _rise(levels: Array, axis: int) -> Array:
    """The change in level for each cell along an axis, and nil where a neighbour has no level."""
    if levels.shape[axis] < 2:
        return np.zeros(levels.size)
    return floats(np.nan_to_num(np.gradient(levels, axis=axis)).ravel())
