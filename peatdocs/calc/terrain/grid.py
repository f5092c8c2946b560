"""A surface of square cells, and its value between their centres."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, floats

Bounds: TypeAlias = tuple[float, float, float, float]
"""West, south, east and north."""

HECTARE = 10_000
"""In m²."""

_CHUNK = 250_000
_SNAP = 1e-6
"""A point within this share of a cell of a centre is on it, so that rounding draws in no neighbour's NaN."""
_ROUND_CELLS = (2.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0, 200.0, 500.0)


@dataclass(frozen=True)
class Grid:
    """Values at the centres of square cells, with the north row first and NaN where there is none. Lengths in m."""

    values: NDArray[Any]
    west: float
    north: float
    cell: float

    @classmethod
    def covering(cls, bounds: Bounds, cell: float) -> Self:
        """An empty grid over ``bounds``, whose edges are whole multiples of ``cell``."""
        west, north = math.floor(bounds[0] / cell) * cell, math.ceil(bounds[3] / cell) * cell
        shape = max(math.ceil((north - bounds[1]) / cell), 1), max(math.ceil((bounds[2] - west) / cell), 1)
        return cls(np.full(shape, np.nan), west, north, cell)

    @property
    def bounds(self) -> Bounds:
        """The outer edges."""
        rows, columns = self.values.shape
        return self.west, self.north - rows * self.cell, self.west + columns * self.cell, self.north

    @property
    def transform(self) -> tuple[float, float, float, float, float, float]:
        """The affine coefficients that take a column and a row to an easting and a northing."""
        return self.cell, 0.0, self.west, 0.0, -self.cell, self.north

    def centre(self, row: Values, column: Values) -> tuple[Array, Array]:
        """The easting and northing of the centres of cells."""
        return self.west + (floats(column) + 0.5) * self.cell, self.north - (floats(row) + 0.5) * self.cell

    def index(self, easting: Values, northing: Values) -> tuple[Array, Array]:
        """The row and column of points, which are whole numbers at the centre of a cell."""
        return (self.north - floats(northing)) / self.cell - 0.5, (floats(easting) - self.west) / self.cell - 0.5

    def holding(self, values: NDArray[Any]) -> Self:
        """The same cells with other values."""
        return replace(self, values=values)

    def evaluated(self, function: Callable[[Array, Array], Array], where: NDArray[np.bool_] | None = None) -> Self:
        """The same cells, holding ``function(easting, northing)`` at their centres, and NaN outside ``where``.

        The function is given the cells in chunks, to bound the memory that it needs.
        """
        values: Array = np.full(self.values.shape, np.nan)
        cells = np.arange(values.size) if where is None else np.flatnonzero(where)
        for start in range(0, cells.size, _CHUNK):
            chunk = cells[start : start + _CHUNK]
            values.flat[chunk] = function(*self.centre(*np.divmod(chunk, values.shape[1])))
        return self.holding(values)

    def at(self, easting: Values, northing: Values) -> Array:
        """The value at points, bilinear between centres. NaN unless every cell that counts has a value."""
        return bilinear(self.values, *self.index(easting, northing))

    def nearest(self, easting: Values, northing: Values) -> Array:
        """The value of the cell that each point lies in, and NaN off the grid."""
        row, column = self.index(easting, northing)
        rows, columns = self.values.shape
        inside = (row >= -0.5) & (row <= rows - 0.5) & (column >= -0.5) & (column <= columns - 0.5)
        down, across = (np.where(inside, np.floor(index + 0.5), 0).astype(np.intp) for index in (row, column))
        return np.where(inside, floats(self.values[down.clip(max=rows - 1), across.clip(max=columns - 1)]), np.nan)

    def sample(self, easting: Values, northing: Values) -> Array:
        """Bilinear where that can be, and the cell's own value along the edges of the data."""
        between = self.at(easting, northing)
        return np.where(np.isnan(between), self.nearest(easting, northing), between)

    def coarsened(self, factor: int) -> Self:
        """Cells ``factor`` times as wide, each the mean of those that it covers."""
        return replace(self, values=block_means(self.values, factor), cell=self.cell * factor)

    def cropped(self, bounds: Bounds) -> Self:
        """The cells that ``bounds`` touches, and at least one."""
        rows, columns = self.values.shape
        top = min(max(math.floor((self.north - bounds[3]) / self.cell), 0), rows - 1)
        left = min(max(math.floor((bounds[0] - self.west) / self.cell), 0), columns - 1)
        bottom = max(math.ceil((self.north - bounds[1]) / self.cell), top + 1)
        right = max(math.ceil((bounds[2] - self.west) / self.cell), left + 1)
        west, north = self.west + left * self.cell, self.north - top * self.cell
        return replace(self, values=self.values[top:bottom, left:right], west=west, north=north)

    def within(self, cells: int) -> Self:
        """The grid, coarsened if need be to about that many cells or fewer."""
        return self.coarsened(math.ceil(math.sqrt(self.values.size / cells)))

    def extended(self, cells: int) -> Self:
        """The surface carried straight on for some cells beyond the edges of its data."""
        margin = cells * self.cell
        return replace(
            self, values=extrapolated(self.values, cells), west=self.west - margin, north=self.north + margin
        )


def grown(bounds: Bounds, margin: float) -> Bounds:
    """The bounds with a margin on every side."""
    return bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin


def overlap(first: Bounds, second: Bounds) -> Bounds | None:
    """The area that two have in common."""
    west, south = max(first[0], second[0]), max(first[1], second[1])
    east, north = min(first[2], second[2]), min(first[3], second[3])
    return (west, south, east, north) if west < east and south < north else None


def enclosing(every: list[Bounds]) -> Bounds:
    """The bounds around several."""
    west, south, east, north = zip(*every, strict=True)
    return min(west), min(south), max(east), max(north)


def gap(first: Bounds, second: Bounds) -> float:
    """The distance between two areas."""
    east = max(first[0] - second[2], second[0] - first[2], 0)
    return math.hypot(east, max(first[1] - second[3], second[1] - first[3], 0))


def round_cell(least: float) -> float:
    """The smallest round size of cell that is no smaller than ``least``."""
    return next((size for size in _ROUND_CELLS if size >= least), float(math.ceil(least)))


def extrapolated(values: NDArray[Any], cells: int) -> NDArray[Any]:
    """The array with a border of ``cells``, and with each edge of its data continued in a straight line that far."""
    padded = np.pad(values, cells, constant_values=np.nan)
    for lines in (padded, padded.T):
        for _ in range(cells):
            known = ~np.isnan(lines)
            for step in (1, -1):
                ahead, had = lines[::step], known[::step]
                row, column = np.nonzero(had[:-2] & had[1:-1] & ~had[2:])
                ahead[row + 2, column] = 2 * ahead[row + 1, column] - ahead[row, column]
    return padded


def bilinear(values: NDArray[Any], row: Values, column: Values) -> Array:
    """An array's value at fractional indices. NaN outside it, and wherever a cell with any weight is NaN."""
    row, column = np.broadcast_arrays(floats(row), floats(column))
    rows, columns = values.shape
    inside = (row > -_SNAP) & (row < rows - 1 + _SNAP) & (column > -_SNAP) & (column < columns - 1 + _SNAP)
    top, bottom, down = _neighbours(np.where(inside, row, 0.0))
    left, right, across = _neighbours(np.where(inside, column, 0.0))
    upper = values[top, left] * (1 - across) + values[top, right] * across
    lower = values[bottom, left] * (1 - across) + values[bottom, right] * across
    return np.where(inside, upper * (1 - down) + lower * down, np.nan)


def _neighbours(index: Array) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The whole indices on either side, which are one and the same at a centre, and the weight of the second."""
    before, after = np.floor(index + _SNAP).astype(np.intp), np.ceil(index - _SNAP).astype(np.intp)
    return before, after, (index - before) * (after - before)


def block_means(values: NDArray[Any], factor: int) -> NDArray[Any]:
    """The mean of each square of ``factor`` cells a side.

    A cell counts only if the one opposite it in the square has a value too, so that gaps do not tilt a plane.
    """
    if factor == 1:
        return values
    rows, columns = (math.ceil(size / factor) for size in values.shape)
    means = np.empty((rows, columns), dtype=values.dtype)
    for row in range(rows):
        strip = np.full((factor, columns * factor), np.nan)
        given = values[row * factor : (row + 1) * factor]
        strip[: len(given), : given.shape[1]] = given
        blocks = strip.reshape(factor, columns, factor)
        pairs = blocks + blocks[::-1, :, ::-1]
        count = np.isfinite(pairs).sum(axis=(0, 2))
        means[row] = np.where(count > 0, np.nansum(pairs, axis=(0, 2)) / (2 * np.maximum(count, 1)), np.nan)
    return means
