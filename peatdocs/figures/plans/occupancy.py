"""Which parts of a frame are in use, kept as bitmaps so that a test costs the same among any number of symbols."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from peatdocs.calc.arrays import Array, floats
from peatdocs.figures.framing.frame import Box

Place = tuple[float, float]
Leader = tuple[Place, Place]
"""The line from a symbol to its label."""
Cells = tuple[NDArray[np.intp], NDArray[np.intp]]
"""Some cells of a bitmap, as their columns and their rows."""

NO_SYMBOL = 0
_CELLS_PER_MM = 5
_STAMPS_AT_ONCE = 2000
"""This bounds the memory that stamping takes."""


class Occupancy:
    """Four bitmaps of one box of the sheet, each indexed by x and then y. Places and sizes are in mm."""

    def __init__(self, box: Box) -> None:
        self._left, self._bottom, right, top = box
        columns = math.ceil((right - self._left) * _CELLS_PER_MM) + 1
        rows = math.ceil((top - self._bottom) * _CELLS_PER_MM) + 1
        self._shape = columns, rows
        self.lettered = np.zeros(self._shape, bool)
        """Where there is a label or a leader."""
        self.taken = np.zeros(self._shape, bool)
        """Where there is a label, a leader or a symbol."""
        self.owners = np.zeros(self._shape, np.int32)
        """The number of the topmost symbol, counted from 1."""
        self.lined = np.zeros(self._shape, bool)
        """Where there is a line or a pattern, on which a label is harder to read."""

    @property
    def diagonal(self) -> float:
        """The length of the box from corner to corner."""
        return math.hypot(*self._shape) / _CELLS_PER_MM

    def under(self, box: Box) -> tuple[slice, slice]:
        """The cells under a box."""
        left, bottom, right, top = box
        first_column, first_row = self._cell(left, bottom)
        last_column, last_row = self._cell(right, top)
        return slice(max(first_column, 0), last_column + 1), slice(max(first_row, 0), last_row + 1)

    def at(self, x: float, y: float) -> tuple[int, int]:
        """The cell that is nearest to a place."""
        column, row = self._cell(x, y)
        return min(max(column, 0), self._shape[0] - 1), min(max(row, 0), self._shape[1] - 1)

    def nearest(self, places: Array) -> Cells:
        """The cell that is nearest to each row of x and y."""
        cells = ((places - (self._left, self._bottom)) * _CELLS_PER_MM).astype(np.intp)
        columns, rows = np.maximum(cells, 0).T
        return np.minimum(columns, self._shape[0] - 1), np.minimum(rows, self._shape[1] - 1)

    def stamp(self, bitmap: NDArray[Any], places: Array, radius: float, values: Any = True) -> None:
        """Fill a disc about each place: with one value for them all, or with one for each."""
        disc, each = _disc(math.ceil(radius * _CELLS_PER_MM)), np.broadcast_to(values, len(places))
        for start in range(0, len(places), _STAMPS_AT_ONCE):
            some = slice(start, start + _STAMPS_AT_ONCE)
            bitmap[self.nearest(places[some, None] + disc)] = each[some]

    def add_lines(self, lines: Sequence[Array], *, filled: bool) -> None:
        """Mark some lines as ``lined``, and with ``filled`` all that they enclose too."""
        picture = Image.new("1", self._shape[::-1])
        pen = ImageDraw.Draw(picture)
        for line in lines:
            cells = (line - (self._left, self._bottom)) * _CELLS_PER_MM
            points = cells[:, ::-1].ravel().tolist()  # Pillow indexes a picture the other way round.
            if filled:
                pen.polygon(points, fill=1)
            pen.line(points, fill=1, width=2)
        self.lined |= np.asarray(picture)

    def _cell(self, x: float, y: float) -> tuple[int, int]:
        return int((x - self._left) * _CELLS_PER_MM), int((y - self._bottom) * _CELLS_PER_MM)


def points_along(leader: Leader) -> Array:
    """Places along a leader, no further apart than the cells."""
    start, end = np.array(leader)
    steps = math.ceil(math.dist(*leader) * _CELLS_PER_MM)
    return np.asarray(start + np.arange(steps + 1)[:, None] * ((end - start) / steps))


@cache
def _disc(radius_cells: int) -> Array:
    """The steps in mm from the centre of a disc to each of its cells."""
    across, up = np.mgrid[-radius_cells : radius_cells + 1, -radius_cells : radius_cells + 1]
    inside = np.hypot(across, up) <= radius_cells + 0.3
    return floats(np.column_stack([across[inside], up[inside]]) / _CELLS_PER_MM)
