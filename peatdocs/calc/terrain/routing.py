"""The cheapest way along a corridor that never bends more tightly than a given radius. Lengths in m.

A way is a chain of links, and is found by Dijkstra's method. A link is a step along the old line, a straight step
across the grid, a bend from one of 16 headings to another, or a pair of bends that leaves or rejoins the old line.
Each link starts in the direction in which the last one ended, and has room for its own bends. So every chain keeps the
radius as it stands, and needs no smoothing that could push it onto ground that the search had avoided.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, product
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.terrain import bends
from peatdocs.calc.terrain.corridor import Corridor, Index
from peatdocs.calc.terrain.shapes import stations

_STEPS = np.array(
    sorted(
        (step for step in product(range(-2, 3), repeat=2) if math.gcd(*step) == 1),
        key=lambda step: math.atan2(step[1], step[0]),
    )
)
"""The 16 headings in turn, each as a step in cells. Eight would give a staircase."""
_HEADINGS = len(_STEPS)
_UNITS = _STEPS / np.hypot(*_STEPS.T)[:, None]
_LEAST_JOIN_CELLS = 4
_JOIN_RADII = 0.7
"""A link that leaves or rejoins the old line is about this many radii long, which lets it turn by some 35°."""
_JOIN_OFFSETS = np.linspace(-1 / 3, 1 / 3, 7)
"""How far to one side such a link may end, as shares of its length."""
_JOIN_HEADINGS = 5


@dataclass(frozen=True)
class Detour:
    """A new line between two chainages of the old one."""

    start: float
    end: float
    line: Any


@dataclass(frozen=True)
class _Links:
    """Links of one kind. Each array has a row for each, or a single row that serves them all."""

    source: Index
    target: Index
    origin: Array
    corners: Array
    """Measured from the origin."""
    nodes: Index
    """The nodes that are nearest to some evenly spaced places along each. Unlike the others, it has a column for each
    link and a row for each place, since numpy combines a few long rows many times faster than many short ones."""
    directions: Array
    """At those places."""
    length: Array
    turn: Array
    """All that it turns, in radians."""


class Network:
    """Every link in a corridor round the old ``line``, which may be left and rejoined at its ``chainages``.

    ``length`` and ``turn`` have a value for each link, and so has every other array of links, in the same order. The
    steps along the old line are not among them: :meth:`cheapest` is given their costs separately.
    """

    def __init__(self, corridor: Corridor, line: Any, chainages: Array, radius: float) -> None:
        self._corridor, self._chainages, self._radius = corridor, chainages, radius
        self._first = corridor.outside * _HEADINGS
        """A vertex is a node with a heading or, from this number on, a station of the old line."""
        self._kinds = [*self._across(), self._joins(line, leaving=True), self._joins(line, leaving=False)]
        self._starts = np.cumsum([0, *(len(kind.source) for kind in self._kinds)])
        self.length = np.concatenate([np.broadcast_to(kind.length, kind.source.shape) for kind in self._kinds])
        self.turn = np.concatenate([np.broadcast_to(kind.turn, kind.source.shape) for kind in self._kinds])
        old = np.arange(self._first, self._first + len(chainages), dtype=np.int32)
        sources = np.concatenate([*(kind.source for kind in self._kinds), old[:-1]])
        targets = np.concatenate([*(kind.target for kind in self._kinds), old[1:]])
        # The graph is kept as the index arrays of a sparse matrix, so that each search need only fill in its costs.
        self._order = np.argsort(sources, kind="stable")
        self._targets = targets[self._order]
        self._rows = np.cumsum(np.bincount(sources + 1, minlength=old[-1] + 2), dtype=np.int32)

    def along(self, values: NDArray[Any], combine: np.ufunc) -> NDArray[Any]:
        """A value for each link from those at its nodes, such as the least with ``np.minimum``."""
        return np.concatenate([combine.reduce(values.take(kind.nodes)) for kind in self._kinds])

    def integral(self, values: Array) -> Array:
        """Each link's length, times the mean of the values at its nodes."""
        return floats(self.length * np.concatenate([values.take(kind.nodes).mean(axis=0) for kind in self._kinds]))

    def steepest(self, east: Array, north: Array) -> Array:
        """The greatest rise or fall in a metre along each link, from the ground's gradient at each node."""
        found = []
        for kind in self._kinds:
            steepest = np.zeros(len(kind.source))
            for nodes, (to_east, to_north) in zip(kind.nodes, kind.directions.transpose(1, 2, 0), strict=True):
                rise = east.take(nodes) * to_east + north.take(nodes) * to_north
                np.maximum(steepest, np.abs(rise), out=steepest)
            found.append(steepest)
        return np.concatenate(found)

    def cheapest(self, new: Array, old: Array) -> list[Detour] | None:
        """Where the cheapest way leaves the old line, or None if there is no way.

        ``new`` is the cost of each link, and ``old`` that of each step along the old line. An infinite one is barred.
        """
        size = len(self._rows) - 1
        # Rounded, so that the same one of two ways that tie is taken on any machine.
        weights = np.concatenate([new, old]).round(3).clip(min=1e-3)
        graph = csr_array((weights[self._order], self._targets, self._rows), shape=(size, size))
        costs, before = dijkstra(graph, indices=self._first, return_predecessors=True)
        if math.isinf(costs[-1]):
            return None
        steps, vertex = [], size - 1
        while vertex != self._first:
            steps.append((int(before[vertex]), vertex))
            vertex = steps[-1][0]
        return list(self._detours(steps[::-1]))

    def _detours(self, steps: list[tuple[int, int]]) -> Iterator[Detour]:
        """The detours in a way, which is given as the two vertices of each of its steps."""
        # Each step away from the old line is known by the number of departures so far.
        away = [step for step in steps if min(step) < self._first]
        departures = np.cumsum([source >= self._first for source, _ in away])
        for _, numbered in groupby(zip(departures, away, strict=True), key=lambda pair: pair[0]):
            chain = [step for _, step in numbered]
            corners = bends.turning_points(np.vstack([self._corners(*step) for step in chain]))
            line = shapely.remove_repeated_points(shapely.LineString(bends.rounded(corners, self._radius)), 1e-3)
            start, end = self._chainages[[chain[0][0] - self._first, chain[-1][1] - self._first]]
            yield Detour(float(start), float(end), line)

    def _corners(self, source: int, target: int) -> Array:
        """The eastings and northings of the corners of the link between two vertices."""
        row = slice(self._rows[source], self._rows[source + 1])
        link = int(self._order[row][self._targets[row] == target][0])
        number = int(np.searchsorted(self._starts, link, side="right")) - 1
        kind, own = self._kinds[number], link - self._starts[number]
        return floats(kind.origin[own] + kind.corners[own if len(kind.corners) > 1 else 0])

    def _across(self) -> Iterator[_Links]:
        """From every node: the straight step, and two bends to each side, for each heading."""
        corridor = self._corridor
        for heading, side in product(range(_HEADINGS), (0, 1, -1, 2, -2)):
            after = (heading + side) % _HEADINGS
            corners, places, directions, length = _pattern(heading, after, self._radius, corridor.cell)
            steps = np.rint(places[0] / corridor.cell).astype(int).tolist()
            nodes = np.stack([corridor.shifted(*step) for step in steps])
            nodes = nodes.compress(nodes.max(axis=0) < corridor.outside, axis=1)
            source, target = nodes[0] * _HEADINGS + heading, nodes[-1] * _HEADINGS + after
            origin = corridor.points.take(nodes[0], axis=0)
            yield _Links(source, target, origin, corners, nodes, directions, length, _turned(directions))

    def _joins(self, line: Any, *, leaving: bool) -> _Links:
        """From each station to some nodes ahead of it, or to each station from some nodes behind it."""
        corridor, sense = self._corridor, 1 if leaving else -1
        places = stations(line, self._chainages)[0]
        # At a corner of the old line, a link carries on from the leg that is kept.
        ahead = stations(line, (self._chainages - sense * 1e-6).clip(min=0))[1]
        reach = max(_JOIN_RADII * self._radius, _LEAST_JOIN_CELLS * corridor.cell)
        station, node, heading = self._to_join(places + sense * reach * ahead, ahead, reach)
        # Each runs straight for a quarter of its length at both ends, with a corner there to round.
        origin, lead = places[station], sense * reach / 4
        far = corridor.points[node] - origin
        corners = np.stack([0 * far, lead * ahead[station], far - lead * _UNITS[heading], far], axis=1)[:, ::sense]
        fits = bends.have_room(corners, self._radius)
        origin, corners = origin[fits], corners[fits]
        on_old, on_grid = self._first + station[fits], node[fits] * _HEADINGS + heading[fits]
        source, target = (on_old, on_grid) if leaving else (on_grid, on_old)
        samples, directions, length = _sampled(corners, self._radius, corridor.cell)
        nodes = corridor.nearest(origin[:, None] + samples)
        inside = (nodes != corridor.outside).all(axis=1)
        found = (source, target, origin, corners, nodes, directions, length, _turned(directions))
        links = _Links(*(each[inside] for each in found))
        return replace(links, nodes=np.ascontiguousarray(links.nodes.T))

    def _to_join(self, targets: Array, ahead: Array, reach: float) -> Index:
        """The stations, nodes and headings to try: a row of nodes across each target, on the nearest headings."""
        left = ahead[:, ::-1] * [-1, 1]
        nodes = self._corridor.nearest(targets[:, None] + reach * _JOIN_OFFSETS[:, None] * left[:, None])
        headings = np.argsort(-(ahead @ _UNITS.T).round(9), axis=1, kind="stable")[:, :_JOIN_HEADINGS]
        every = np.broadcast_arrays(np.arange(len(targets))[:, None, None], nodes[..., None], headings[:, None])
        sizes = len(targets), self._corridor.outside + 1, _HEADINGS
        tried = np.array(np.unravel_index(np.unique(np.ravel_multi_index(every, sizes)), sizes), dtype=np.int32)
        return np.asarray(tried[:, tried[1] != self._corridor.outside])


def could_pass(corridor: Corridor, free: Mask, places: Array, kept: Mask) -> bool:
    """Whether any way at all could join the two ends of the old line, however tightly it bent.

    It may use the nodes that are ``free``, and those steps between the old line's ``places`` that are ``kept``. If
    there is no such way, no :class:`Network` has one, and this is far quicker to find out.
    """
    first = corridor.outside + 1
    usable, stops = np.append(free, False), first + np.arange(len(places))
    nodes, at_stops = np.flatnonzero(free), corridor.nearest(places)
    pairs = [np.stack([stops[:-1][kept], stops[1:][kept]])]
    # The samples of a link are at most a cell apart, so rounding leaves their nodes at most two apart.
    for step in product(range(-2, 3), repeat=2):
        beside = np.append(corridor.shifted(*step), corridor.outside)
        for start, end in ((nodes, beside[nodes]), (stops, beside[at_stops])):
            pairs.append(np.stack([start, end])[:, usable[end]])
    sources, targets = np.hstack(pairs)
    graph = csr_array((np.ones(len(sources), dtype=bool), (sources, targets)), shape=(stops[-1] + 1,) * 2)
    _, groups = connected_components(graph, directed=False)
    return bool(groups[stops[0]] == groups[stops[-1]])


def spliced(line: Any, detours: list[Detour]) -> Any:
    """A whole line, with each detour in place of the length that it passes by. The detours are in order."""
    corners = shapely.get_coordinates(line)
    chainage = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
    pieces, reached = [], -math.inf
    for detour in detours:
        pieces += [corners[(chainage > reached) & (chainage < detour.start)], shapely.get_coordinates(detour.line)]
        reached = detour.end
    points = np.vstack([*pieces, corners[chainage > reached]])
    # The ends are junctions, and are kept to the last digit.
    points[[0, -1]] = corners[[0, -1]]
    return shapely.remove_repeated_points(shapely.LineString(points), 1e-4)


@lru_cache(maxsize=512)
def _pattern(heading: int, after: int, radius: float, cell: float) -> tuple[Array, Array, Array, Array]:
    """The corners of a link across the grid, and its samples, which are the same from every node."""
    corners = floats(_cells_of_a_link(heading, after, radius / cell)[None] * cell)
    return corners, *_sampled(corners, radius, cell)


def _cells_of_a_link(heading: int, after: int, radius_in_cells: float) -> NDArray[np.int64]:
    """The corners of a link across the grid. A bend takes as few whole steps on each heading as give it room."""
    if heading == after:
        return np.array([(0, 0), _STEPS[heading]])
    needed = float(bends.tangent_length(radius_in_cells, math.acos(_UNITS[heading] @ _UNITS[after])))
    legs = [_STEPS[each] * math.ceil(needed / math.hypot(*_STEPS[each])) for each in (heading, after)]
    return np.asarray(np.cumsum([(0, 0), *legs], axis=0))


def _sampled(corners: Array, radius: float, spacing: float) -> tuple[Array, Array, Array]:
    """Places no more than ``spacing`` apart along each of some rounded lines, the direction at each, and its length."""
    lines = shapely.linestrings(bends.rounded(corners, radius))
    length = shapely.length(lines)
    shares = np.linspace(0, 1, math.ceil(length.max(initial=spacing) / spacing - 1e-9) + 1)
    points = shapely.line_interpolate_point(lines[:, None], shares, normalized=True)
    places = shapely.get_coordinates(points).reshape(len(lines), len(shares), 2)
    steps = np.gradient(places, axis=1)
    return floats(places), steps / np.hypot(steps[..., 0], steps[..., 1])[..., None], floats(length)


def _turned(directions: Array) -> Array:
    """The whole angle that each line turns through, in radians, from its unit directions at places along it."""
    cosines = (directions[:, 1:] * directions[:, :-1]).sum(axis=-1)
    return floats(np.arccos(cosines.clip(-1, 1)).sum(axis=1).round(6))
