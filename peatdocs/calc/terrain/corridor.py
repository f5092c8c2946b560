"""The nodes of a square grid that lie near a line. Lengths in m.

Only those nodes are held, so a long road that runs diagonally costs no more than one that runs due north.
"""

import math
from itertools import product
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from peatdocs.calc.arrays import Array, floats

Index = NDArray[np.int32]

_ROW = 2**32
"""A node's key is its column times this, plus its row."""


class Corridor:
    """The nodes within ``reach`` of a line, on a grid whose spacing is ``cell``.

    A node is known by its index in ``points``, which has a row of east and north for each. The index ``outside``, one
    past the last, stands for any place that has no node.
    """

    def __init__(self, line: Any, reach: float, cell: float) -> None:
        self.cell = cell
        centres = np.rint(shapely.get_coordinates(shapely.segmentize(line, reach)) / cell).astype(np.int64)
        half = math.ceil(1.5 * reach / cell) + 1
        square = np.array(list(product(range(-half, half + 1), repeat=2)))
        # A line with many vertices needs only one square for each stretch of it.
        _, first = np.unique(centres // max(int(reach / cell / 4), 1), axis=0, return_index=True)
        cells = (centres[first, None] + square).reshape(-1, 2)
        keys, found = np.unique(_keys(cells), return_index=True)
        points = cells[found] * cell
        on_line = shapely.get_coordinates(shapely.segmentize(line, cell / 2))
        offsets, _ = KDTree(on_line).query(points)
        near = offsets <= reach
        self._keys = keys[near]
        self.points: Array = floats(points[near])
        self.offsets: Array = floats(offsets)[near]
        """How far each node is from the line."""
        self.outside = len(self._keys)
        self._shifts: dict[tuple[int, int], Index] = {}

    def nearest(self, points: Array) -> Index:
        """The node that is nearest to each point."""
        return self._find(_keys(np.rint(points / self.cell).astype(np.int64)))

    def shifted(self, east: int, north: int) -> Index:
        """For each node, the one that is so many cells from it."""
        if (east, north) not in self._shifts:
            self._shifts[east, north] = self._find(self._keys + east * _ROW + north)
        return self._shifts[east, north]

    def around(self, values: NDArray[Any], radius: float) -> NDArray[Any]:
        """The ``values`` at the nodes within ``radius`` of each node, with a column for each node.

        Where a neighbour would be outside the corridor, the node's own value stands in.
        """
        most, own = int(radius / self.cell), np.arange(self.outside)
        steps = (step for step in product(range(-most, most + 1), repeat=2) if math.hypot(*step) * self.cell <= radius)
        neighbours = (self.shifted(*step) for step in steps)
        return np.array([values[np.where(each == self.outside, own, each)] for each in neighbours])

    def _find(self, keys: NDArray[np.int64]) -> Index:
        """The node that has each key, or ``outside``."""
        place = np.searchsorted(self._keys, keys).clip(max=self.outside - 1)
        return np.where(self._keys[place] == keys, place, self.outside).astype(np.int32)


def _keys(cells: NDArray[np.int64]) -> NDArray[np.int64]:
    return cells[..., 0] * _ROW + cells[..., 1]
