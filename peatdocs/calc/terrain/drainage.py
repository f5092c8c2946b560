"""The way downhill from every cell of a grid of levels, across pits and flats. Lengths in m.

Each pit is filled to the level at which it spills, and a flat is crossed by the shortest way to its outlet. Every way
ends at the edge of the data or in a sink, such as a mapped watercourse.
"""

import math
from typing import Any, TypeAlias

import numpy as np
import scipy
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.terrain.grid import Grid

Cells: TypeAlias = NDArray[np.intp]

_STEPS = ((-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1))
"""The rows and columns to the eight neighbours, clockwise from north."""
_LENGTHS = tuple(math.hypot(*step) for step in _STEPS)


class Drainage:
    """The next cell downhill from every cell of a grid. ``sinks`` marks any cells at which water stops.

    The private arrays are flat, and have a border of no data round the grid so that every cell has eight neighbours.
    Their indices therefore differ from those of ``levels``, which the public methods use.
    """

    def __init__(self, levels: Grid, sinks: Mask | None = None) -> None:
        self.levels = levels
        padded = np.pad(floats(levels.values), 1, constant_values=np.nan)
        self._shape = padded.shape
        self._offsets = [row * padded.shape[1] + column for row, column in _STEPS]
        known = np.isfinite(padded)
        self._edge = (known & scipy.ndimage.binary_dilation(~known, np.ones((3, 3)))).ravel()
        self._inner = np.flatnonzero(known.ravel() & ~self._edge)
        outlets = self._edge if sinks is None else self._edge | (np.pad(sinks, 1) & known).ravel()
        self._filled = self._fill(padded.ravel(), outlets)
        self._next = self._steepest(self._filled)
        self._cross_flats(outlets)

    @property
    def filled(self) -> Grid:
        """The levels with every pit filled."""
        return self._as_grid(self._filled)

    @property
    def receivers(self) -> Cells:
        """For each cell of ``levels``, by flat index, the neighbour that it drains to. One on the edge has itself."""
        row, column = np.divmod(self._as_grid(self._next).values.ravel(), self._shape[1])
        return np.asarray((row - 1) * (self._shape[1] - 2) + column - 1)

    def path(self, easting: float, northing: float) -> Array:
        """The points of the way down from a place, starting with it. It is empty off the grid.

        Always taking the steepest of eight neighbours would veer by up to 22.5°. So each step makes up for the drift
        of those before it, and the path keeps to the line of steepest descent.
        """
        if np.isnan(self.levels.nearest(easting, northing)):
            return np.empty((0, 2))
        exact = [float(index) for index in self.levels.index(easting, northing)]
        row, column = (min(math.floor(at + 0.5), size - 3) for at, size in zip(exact, self._shape, strict=True))
        cells = [(row + 1) * self._shape[1] + column + 1]
        drift = row - exact[0], column - exact[1]
        while self._next[cells[-1]] != cells[-1]:
            cell, drift = self._step(cells[-1], drift)
            cells.append(cell)
        rows, columns = np.divmod(np.array(cells[1:], dtype=np.intp), self._shape[1])
        return np.vstack([[easting, northing], np.column_stack(self.levels.centre(rows - 1, columns - 1))])

    def downstream(self, stops: Mask) -> tuple[Grid, Mask]:
        """The distance from every cell to where its way first meets ``stops`` or ends, and whether it met them."""
        distance, end = self._descend(stops)
        met = np.pad(stops, 1).ravel()[end]
        return self._as_grid(np.where(np.isnan(self._filled), np.nan, distance)), self._as_grid(met).values

    def distance_to(self, targets: Mask, stops: Mask) -> Grid:
        """The distance from every cell to the first of ``targets`` on its way. Infinite if it ends or stops first."""
        distance, end = self._descend(targets | stops)
        reached = np.where(np.pad(targets, 1).ravel()[end], distance, np.inf)
        return self._as_grid(np.where(np.isnan(self._filled), np.nan, reached))

    def _descend(self, stops: Mask) -> tuple[Array, Cells]:
        """For every cell, the distance down its way to the first of ``stops`` or to the way's end, and that cell."""
        here = np.arange(self._next.size)
        onward = np.where(np.pad(stops, 1).ravel(), here, self._next)
        row, column = np.divmod(here, self._shape[1])
        next_row, next_column = np.divmod(onward, self._shape[1])
        step_m = self.levels.cell * np.hypot(next_row - row, next_column - column)
        return along(onward, step_m, np.add)

    def _as_grid(self, values: NDArray[Any]) -> Grid:
        """A private array as a grid, without its border."""
        return self.levels.holding(values.reshape(self._shape)[1:-1, 1:-1])

    def _step(self, cell: int, drift: tuple[float, float]) -> tuple[int, tuple[float, float]]:
        """The next cell of a path, and its new ``drift``: the rows and columns that it lies off the true line.

        The choice is among the steepest neighbour and the two beside it, whichever leaves the least drift.
        """
        level, steepest = self._filled, int(self._next[cell])
        south, east = (float(level[cell - offset] - level[cell + offset]) for offset in (self._shape[1], 1))
        size = math.hypot(south, east)
        if level[steepest] == level[cell] or size == 0:
            return steepest, (0.0, 0.0)
        south, east = south / size, east / size
        aside = {}
        for turn in (0, -1, 1):
            way = (self._offsets.index(steepest - cell) + turn) % 8
            rows, columns = _STEPS[way]
            neighbour = cell + self._offsets[way]
            progress = rows * south + columns * east  # In cells, along the true line of descent.
            if turn == 0 or (level[neighbour] < level[cell] and progress > 0.7):
                aside[neighbour] = (drift[0] + rows) * east - (drift[1] + columns) * south
        chosen = min(aside, key=lambda neighbour: abs(aside[neighbour]))
        left = min(max(aside[chosen], -1.0), 1.0)
        return chosen, (left * east, -left * south)

    def _steepest(self, level: Array) -> Cells:
        """Each cell's steepest lower neighbour, or itself."""
        inner, onward = self._inner, np.arange(level.size)
        here, best = level[inner], np.zeros(inner.size)
        for offset, length in zip(self._offsets, _LENGTHS, strict=True):
            fall = (here - level[inner + offset]) / length
            steeper = fall > best
            best[steeper], onward[inner[steeper]] = fall[steeper], inner[steeper] + offset
        return onward

    def _fill(self, level: Array, outlets: Mask) -> Array:
        """The levels, with each pit filled to the height at which it spills.

        The cells that drain to one pit are a *basin*, and a *pass* is the lowest crossing between two basins. A basin
        spills at the highest pass on its lowest route out. The minimum spanning tree of the passes holds those routes
        for every basin at once.
        """
        here = np.arange(level.size)
        _, bottom = along(np.where(outlets, here, self._steepest(level)), np.zeros(level.size), np.add)
        pits = (bottom == here) & ~outlets & np.isfinite(level)
        if not pits.any():
            return level
        basin = np.where(pits, np.cumsum(pits), 0)[bottom]  # 0 is everything that drains already.
        count = int(pits.sum()) + 1
        pairs, heights = [], []
        trapped = np.flatnonzero(basin)
        for offset in self._offsets:
            cells = trapped[basin[trapped] > basin[trapped + offset]]
            pairs.append(basin[cells] * count + basin[cells + offset])
            heights.append(np.maximum(level[cells], level[cells + offset]))
        pair, height = np.concatenate(pairs), np.concatenate(heights)
        order = np.argsort(height, kind="stable")
        adjoining, rank = np.unique(pair[order], return_index=True)
        # A pass is weighted by its rank from 1, and not by its height, since a weight of 0 would mean no link.
        graph = scipy.sparse.csr_array((rank + 1.0, np.divmod(adjoining, count)), (count, count))
        tree = scipy.sparse.csgraph.minimum_spanning_tree(graph)
        _, predecessors = scipy.sparse.csgraph.breadth_first_order(tree, 0, directed=False)
        parent = np.maximum(predecessors, 0).astype(np.intp)  # The basin that each spills into.
        links, passes = tree.tocoo(), np.full(count, -np.inf)
        child = np.where(parent[links.row] == links.col, links.row, links.col)
        passes[child] = height[order][links.data.astype(np.intp) - 1]
        spill_level, _ = along(parent, passes, np.maximum)
        return np.maximum(level, spill_level[basin])

    def _cross_flats(self, outlets: Mask) -> None:
        """Point each cell of a flat, which has no lower neighbour, along the shortest way to where the flat drains."""
        flat = self._inner[(self._next[self._inner] == self._inner) & ~outlets[self._inner]]
        if not flat.size:
            return
        level = [flat[self._filled[flat + offset] == self._filled[flat]] for offset in self._offsets]
        into = np.concatenate(level)
        beside = np.concatenate([cells + offset for cells, offset in zip(level, self._offsets, strict=True)])
        lengths = np.repeat(_LENGTHS, [cells.size for cells in level])
        graph = scipy.sparse.csr_array((lengths, (beside, into)), (self._next.size, self._next.size))
        exits = np.unique(beside[(self._next[beside] != beside) | outlets[beside]])
        towards_exit = scipy.sparse.csgraph.dijkstra(graph, indices=exits, min_only=True, return_predecessors=True)[1]
        self._next[flat] = towards_exit[flat]


def along(onward: Cells, values: Array, combine: np.ufunc) -> tuple[Array, Cells]:
    """For every cell, the ``values`` on its way down combined into one, and the cell at which that way ends.

    ``onward`` has each cell's next, or itself at an end. With ``np.add`` and the length of each step, this gives the
    distance to the end. The value at an end may be combined many times, so it must change nothing: 0 for a sum.

    Each round doubles the number of steps that ``onward`` spans, so a way of a thousand cells takes ten rounds.
    """
    while not np.array_equal(further := onward[onward], onward):
        values, onward = combine(values, values[onward]), further
    return values, onward
