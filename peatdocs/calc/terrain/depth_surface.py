"""Peat depth between the probes, and how far it can be trusted. Lengths in m.

The surface is linear over the Delaunay triangles of the probes, so it passes through every probe and never goes
deeper or shallower than those around it. Beyond the triangles it is an inverse-distance mean of the nearest probes
(Shepard 1968), and further than a stated reach from any probe it has no value.

Groups of probes that lie far apart each get a surface and a reach of their own, so that one cannot change another.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, equal_groups, floats
from peatdocs.calc.terrain.grid import Grid, round_cell
from peatdocs.calc.terrain.neighbours import Neighbours

_NEIGHBOURS = 4
"""The number of probes in an inverse-distance mean."""
_LONGEST_WALK = 1000
"""The most triangles that are crossed in looking for the one that holds a point."""
_WIDEST_CIRCLE = 2.5
"""In reaches. A triangle with a wider circle through its corners is long, or a sliver along the survey's edge, and
joins probes that say nothing of each other."""
_MOST_CELLS = 4_000_000
_APART_M = 500
"""Groups with about this much ground between them are separate surveys."""


class DepthModel:
    """The surface through a set of probes. Where several share a place, the deepest counts."""

    def __init__(self, easting: Values, northing: Values, depth: Values, *, reach: float | None = None) -> None:
        given = np.column_stack([floats(easting), floats(northing), floats(depth)])
        self.rows = _distinct(given)
        """Which of the given probes each of ``points`` is."""
        self.points, self.depth = given[self.rows, :2], given[self.rows, 2]
        if not len(self.depth):
            raise ValueError("A depth surface needs at least one probe with a place and a depth.")
        self._given_reach, self._tree = reach, Neighbours(self.points)

    @cached_property
    def reach(self) -> float:
        """No part of the surface is further than this from a probe."""
        return max(patch.reach for patch in self._patches)

    # These two are made when first needed, since SciPy is slow to load and a rebuild may find all it wants cached.
    @cached_property
    def _group(self) -> NDArray[np.intp]:
        return _groups(self.points)

    @cached_property
    def _patches(self) -> list[_Patch]:
        return [_Patch(self.points[own], self.depth[own], self._given_reach) for own in equal_groups(self._group)]

    def at(self, easting: Values, northing: Values) -> Array:
        """The depth at points, and NaN out of reach of the probes."""
        easting, northing = np.broadcast_arrays(floats(easting), floats(northing))
        points = np.column_stack([easting.ravel(), northing.ravel()])
        if len(self._patches) == 1:
            return self._patches[0].at(points).reshape(easting.shape)
        distance, probe = self._nearest(points, self.reach + 1e-9)
        near, depth = np.flatnonzero(np.isfinite(distance)), np.full(len(points), np.nan)
        groups = self._group[probe[near]]
        for own in equal_groups(groups):
            depth[near[own]] = self._patches[groups[own[0]]].at(points[near[own]])
        return depth.reshape(easting.shape)

    def distance(self, points: Array, rank: int = 1) -> Array:
        """How far each point is from the nearest probe, or with a ``rank`` of 2 from the second nearest."""
        return floats(self._tree.query(points, k=[rank])[0])[:, 0]

    def nearest(self, points: Array) -> NDArray[np.intp]:
        """Which of ``self.points`` is nearest to each point."""
        return self._nearest(points, np.inf)[1]

    def support(self, points: Array) -> Array:
        """The harmonic mean distance from each point to the three nearest probes, on which its depth mostly rests.

        That mean follows the nearest, as the depth does: one probe alongside settles it, wherever the others are.
        """
        nearest = list(range(1, min(3, len(self.depth)) + 1))
        return floats(1 / (1 / np.maximum(self._tree.query(points, k=nearest)[0], 1e-9)).mean(axis=1))

    def spread(self, tries: int) -> Array:
        """Points spread evenly over the probed ground, out of so many ``tries`` within the survey's bounds."""
        low, high = self.points.min(axis=0), self.points.max(axis=0)
        # Multiples of these two irrational numbers fill a square evenly, and keep out of step with any grid of probes.
        shares = np.arange(tries)[:, None] * [math.sqrt(2), math.sqrt(3)] % 1
        places = low + shares * (high - low)
        probed = self.distance(places) <= self.reach
        return floats(places[probed]) if probed.any() else self.points

    def grid(self, *, cell: float | None = None, cells: int = 150_000) -> Grid:
        """The surface as a grid. Unless ``cell`` is given, it is the finest round size that needs about ``cells``.

        A cell that would need over four million is widened.
        """
        (west, south), (east, north) = self.points.min(axis=0) - self.reach, self.points.max(axis=0) + self.reach
        area = (east - west) * (north - south)
        finest = math.sqrt(area / _MOST_CELLS)
        if cell is None or cell < finest:
            cell = round_cell(max(cell or min(math.sqrt(area / cells), self.reach / 5), finest))
        return Grid.covering((west, south, east, north), cell).evaluated(self.at)

    def _nearest(self, points: Array, within: float) -> tuple[Array, NDArray[np.intp]]:
        """The distance to the nearest probe, which is infinite if none is that near, and which probe it is."""
        placed = np.isfinite(points).all(axis=1)
        distance, probe = np.full(len(points), np.inf), np.zeros(len(points), dtype=np.intp)
        distance[placed], probe[placed] = self._tree.query(points[placed], distance_upper_bound=within)
        return distance, probe


class _Patch:
    """The surface through one group of probes."""

    def __init__(self, points: Array, depth: Array, reach: float | None) -> None:
        self._points, self._depth, self._tree = points, depth, Neighbours(points)
        self.reach = reach or self._default_reach()
        self._triangles = _triangulated(self._points - self._points.mean(axis=0))
        if self._triangles is not None:
            corners = self._points[self._triangles.simplices]
            sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
            twice_area = _opposite_areas(corners - corners[:, :1]).sum(axis=1)
            # The circle through a triangle's corners has a diameter of the product of its sides over twice its area.
            self._compact = sides.prod(axis=1) <= _WIDEST_CIRCLE * self.reach * twice_area

    def at(self, points: Array) -> Array:
        """The depth at each row of east and north, and NaN out of reach."""
        near = np.flatnonzero(np.isfinite(points).all(axis=1))
        distance, probe = self._tree.query(points[near], distance_upper_bound=self.reach + 1e-9)
        near, probe = near[np.isfinite(distance)], probe[np.isfinite(distance)]
        depth = np.full(len(points), np.nan)
        depth[near] = self._linear(points[near], probe)
        beyond = near[np.isnan(depth[near])]
        depth[beyond] = self._inverse_distance(points[beyond])
        # Rounding must not leave a film of peat, or a negative depth, between probes that found none.
        return floats(np.round(depth, 9) + 0.0)

    def _default_reach(self) -> float:
        """The spacing of the sparsest twentieth of the survey, to the nearest 25 m and between 50 and 150 m."""
        if len(self._depth) == 1:
            return 50.0
        spacing = np.quantile(self._tree.query(self._points, k=2)[0][:, 1], 0.95)
        return float(np.clip(round(spacing / 25) * 25, 50, 150))

    def _linear(self, points: Array, nearest: NDArray[np.intp]) -> Array:
        """The depth at each point, linear over the triangle that holds it. NaN if no compact triangle does.

        That triangle is found by a walk, which starts at the point's ``nearest`` probe and always crosses the side that
        the point is furthest beyond. SciPy's own search calls LAPACK for every triangle, which is very slow when its
        threads have to share a core.
        """
        depth = np.full(len(points), np.nan)
        if self._triangles is None:
            return depth
        walking, triangle = np.arange(len(points)), self._triangles.vertex_to_simplex[nearest]
        for _ in range(_LONGEST_WALK):
            probes = self._triangles.simplices[triangle]
            weights = _opposite_areas(self._points[probes] - points[walking, None])
            inside = weights.min(axis=1) >= -1e-6
            found = inside & self._compact[triangle]
            depth[walking[found]] = np.average(self._depth[probes[found]], axis=1, weights=weights[found].clip(min=0))
            triangle = self._triangles.neighbors[triangle, weights.argmin(axis=1)]
            onward = ~inside & (triangle >= 0)
            walking, triangle = walking[onward], triangle[onward]
            if not walking.size:
                break
        return depth

    def _inverse_distance(self, points: Array) -> Array:
        """The mean depth of the nearest probes to each point, weighted by ((R − d) ÷ d)² for a probe at a distance d.

        R is the distance to the next nearest probe, or twice the reach if that is less. So a probe's weight has fallen
        to zero by the time that another takes its place, and the surface has no step there.
        """
        distance, probe = self._tree.query(points, k=_NEIGHBOURS + 1)
        radius = np.minimum(distance[:, -1:], 2 * self.reach) * (1 + 1e-6) + 1e-6
        weights = (np.maximum(radius - distance, 0) / np.clip(distance, 1e-9, radius)) ** 2
        depth = self._depth[np.minimum(probe, len(self._depth) - 1)]
        return floats((weights * depth).sum(axis=1) / weights.sum(axis=1))


def _opposite_areas(corners: Array) -> Array:
    """For triangles drawn anticlockwise, twice the signed area between the origin and the side opposite each corner."""
    x, y = corners[..., 0], corners[..., 1]
    following, preceding = [1, 2, 0], [2, 0, 1]
    return x[:, following] * y[:, preceding] - y[:, following] * x[:, preceding]


def _distinct(given: Array) -> NDArray[np.intp]:
    """The indices of the rows of east, north and depth to use: those with all three, and one for each place.

    Of probes at one place, to the centimetre, the deepest is used. They are sorted by place, so that the surface does
    not depend on the order of a file.
    """
    known = np.flatnonzero(np.isfinite(given).all(axis=1))
    east, north, depth = given[known].T
    order = np.lexsort((east, north, -depth))
    _, first = np.unique(np.round(east[order], 2) + 1j * np.round(north[order], 2), return_index=True)
    return np.asarray(known[order[first]])


def squares_of(points: Array, side: float) -> tuple[Array, NDArray[np.intp]]:
    """The column and row of each square of a grid that holds any points, and which of those squares each is in."""
    # As one complex number, a pair is far quicker to sort than it is as a row.
    squares, which = np.unique(np.floor(points / side) @ [1, 1j], return_inverse=True)
    return np.column_stack([squares.real, squares.imag]), which


def _groups(points: Array) -> NDArray[np.intp]:
    """The group of each probe, from 0. Probes are first gathered into squares, so that dense ones cost no more."""
    side = _APART_M / 5
    squares, square = squares_of(points, side)
    pairs = scipy.spatial.KDTree(squares).query_pairs(_APART_M / side, output_type="ndarray")
    linked = np.ones(len(pairs), dtype=bool)
    links = scipy.sparse.coo_array((linked, tuple(pairs.T)), shape=(len(squares), len(squares)))
    _, group_of_square = scipy.sparse.csgraph.connected_components(links, directed=False)
    return np.asarray(group_of_square[square])


class _Triangles(NamedTuple):
    """The arrays of SciPy's ``Delaunay``, under its names. Unlike that, they can be unpickled without loading SciPy."""

    simplices: NDArray[np.int32]
    neighbors: NDArray[np.int32]
    vertex_to_simplex: NDArray[np.int32]


def _triangulated(points: Array) -> _Triangles | None:
    """None for fewer than three points, or points in a line."""
    if len(points) < 3:
        return None
    try:
        found = scipy.spatial.Delaunay(points)
    except scipy.spatial.QhullError:
        return None
    return _Triangles(found.simplices, found.neighbors, found.vertex_to_simplex)
