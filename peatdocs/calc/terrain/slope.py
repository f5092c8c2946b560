"""The slope and the shape of the ground, from a grid of levels. Lengths in m, angles in degrees."""

import math
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.terrain.grid import Grid

_EDGE_CELLS = 3


class SlopeModel:
    """Slopes over a stated length, which is at least two cells.

    The levels are averaged to cells of about half that length, so that no tussock or drain sets a slope. The gradient
    is the difference in level across the length, east to west and north to south. At the edge of the data it is
    taken from the side that has levels.
    """

    def __init__(self, levels: Grid, length: float) -> None:
        self._levels = levels
        self.length = max(length, 2 * levels.cell)
        self.averaged = _averaged(levels, int(self.length / 2 / levels.cell + 1e-6))
        self._surface = self.averaged.holding(floats(self.averaged.values)).extended(_EDGE_CELLS)

    def level(self, easting: Values, northing: Values) -> Array:
        """The averaged level at points, and NaN off the grid."""
        return np.where(np.isnan(self._levels.nearest(easting, northing)), np.nan, self._surface.at(easting, northing))

    def gradient(self, easting: Values, northing: Values) -> tuple[Array, Array]:
        """The rise for each metre east, and for each metre north."""
        x, y = floats(easting), floats(northing)
        half, z = self.length / 2, self._surface.at
        length = np.where(np.isnan(self._levels.nearest(x, y)), np.nan, self.length)
        return (z(x + half, y) - z(x - half, y)) / length, (z(x, y + half) - z(x, y - half)) / length

    def at(self, easting: Values, northing: Values) -> Array:
        """The steepest slope at points. Off the grid it is NaN, never flat."""
        return np.degrees(np.arctan(np.hypot(*self.gradient(easting, northing))))

    def downhill(self, easting: Values, northing: Values) -> tuple[Array, Array]:
        """The unit vector down the slope, which is zero on flat ground."""
        east, north = self.gradient(easting, northing)
        size = np.maximum(np.hypot(east, north), 1e-12)
        return -east / size, -north / size

    def steepening(self, easting: Values, northing: Values, length: float) -> Array:
        """The slope over ``length`` below a point, less that above it. Convex ground is positive."""
        x, y = floats(easting), floats(northing)
        east, north = (length * part for part in self.downhill(x, y))
        above, here, below = (self._surface.at(x + side * east, y + side * north) for side in (-1, 0, 1))
        # Beyond a crest or a valley floor the ground turns back, which is no part of this slope.
        upper, lower = (np.arctan(np.maximum(fall, 0) / length) for fall in (above - here, here - below))
        return floats(np.degrees(lower - upper))


def _averaged(levels: Grid, factor: int) -> Grid:
    """The levels averaged over blocks of ``factor`` cells a side.

    The blocks are counted from the origin of the map grid, so that reading more of the terrain changes no slope.
    """
    left = -math.floor(levels.west / levels.cell + 1e-6) % factor
    top = math.floor(levels.north / levels.cell + 1e-6) % factor
    if min(levels.values.shape) > 3 * factor:
        west, north = levels.west + left * levels.cell, levels.north - top * levels.cell
        levels = Grid(levels.values[top:, left:], west, north, levels.cell)
    return levels.coarsened(factor)


def convex_breaks(model: SlopeModel, steepening: Grid, *, angle: float, length: float) -> NDArray[Any]:
    """The lines of the convex breaks of slope. See :func:`breaks_of_slope`."""
    return breaks_of_slope(model, steepening, angle=angle, length=length, concave=False)


def breaks_of_slope(model: SlopeModel, steepening: Grid, *, angle: float, length: float, concave: bool) -> NDArray[Any]:
    """The lines along which the ground steepens most, going downhill, or eases most if ``concave``.

    ``steepening`` is a grid of :meth:`SlopeModel.steepening` over ``length``. A break lies where that peaks, which is
    where it is the same just ahead as just behind. It counts where the change of slope is ``angle`` or more, along a
    line over twice ``length`` long.
    """
    sign = -1 if concave else 1
    bends = steepening.holding(sign * steepening.values)

    def bend(x: Array, y: Array) -> Array:
        return sign * model.steepening(x, y, length)

    def ahead_less_behind(x: Array, y: Array) -> Array:
        east, north = (max(length / 2, steepening.cell) * part for part in model.downhill(x, y))
        ahead, behind = (bend(x + side * east, y + side * north) for side in (1, -1))
        return np.where(2 * bends.nearest(x, y) > ahead + behind, ahead - behind, np.nan)

    # A peak that lies between two centres needs the cells on both sides, though they may fall short of the angle.
    change = bends.evaluated(ahead_less_behind, bends.values >= angle / 3)
    if min(change.values.shape) < 2:
        return np.array([], dtype=object)
    lines = []
    contours: Any = contour_generator(z=np.ma.masked_invalid(change.values), line_type="Separate").lines(0)
    for contour in contours:
        x, y = change.centre(contour[:, 1], contour[:, 0])
        if math.hypot(np.ptp(x), np.ptp(y)) >= length:
            weak = np.flatnonzero(~(bend(x, y) >= angle))
            around_weak = np.column_stack([weak, weak + 1]).ravel()
            runs = np.split(np.column_stack([x, y]), around_weak)[::2]  # Every other piece is one weak point.
            lines += [shapely.LineString(run) for run in runs if len(run) > 1]
    found = shapely.simplify(np.array(lines, dtype=object), steepening.cell / 4)
    return np.asarray(found[shapely.length(found) > 2 * length])
