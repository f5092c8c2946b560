"""Which way the watercourses flow, and how far they carry what enters them.

The direction comes from the levels alone, never from the way that a line was drawn. A mapped stream seldom lies just
in the floor of its valley, and passes under embankments, so the levels along it rise as well as fall. Each network is
therefore flooded from its outlet upwards, and every cell drains to the one that flooded it.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, product

import numpy as np
from scipy import ndimage

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.runout.ground import OFF, RoutingGround
from peatdocs.calc.terrain.drainage import Cells, Drainage

DIVIDE_M = 2.0
"""A loose end is an outlet of its own only if the water would have to rise by more than this to leave another way."""
CULVERT_M = 50.0
"""A watercourse that ends in a deep hollow, as behind an embankment, joins a lower one that is this near."""
_TIE_M = 0.001
"""On level water, such as a lake, this lets an outlet at the edge of the terrain come before one within it."""
_END = -1
"""Stands for the next node of one that drains to no other."""
_SMOOTHED_STEPS = 4


@dataclass(frozen=True)
class Carried:
    """What became of the volume that entered the watercourses. Each array has a value for each cell that it reached."""

    cells: Cells
    distance: Array
    held: Array
    beyond: float
    """The volume that was carried off the terrain, or to where a watercourse ends in a deep hollow."""
    ends: Cells
    """The cells at which that volume left."""


class Streams:
    """The watercourses of some ground, as nodes that each drain to one other. ``ends`` are the cells of loose ends.

    Where a watercourse stops within the terrain, as at a culvert that was not mapped, further nodes follow the ground
    down to the next watercourse or to the edge.
    """

    def __init__(self, ground: RoutingGround, ends: Cells) -> None:
        self._ground = ground
        self._cells: list[int] = []
        self._next: list[int] = []
        self._outlet: list[int] = []
        self._node: dict[int, int] = {}
        self._flood(ends)
        self._rank = list(range(len(self._cells)))
        """Greater for a node than for any that it drains to."""
        self._join_outlets()
        self._lengths: list[float] = self._step_lengths().tolist()

    def further(self, cells: Cells, metres: float) -> Cells:
        """The cell about so far downstream of each. A cell that is in no mapped watercourse stays as it is."""
        if not self._cells:
            return cells
        nodes = np.array([self._node.get(cell, _END) for cell in cells.tolist()], dtype=np.intp)
        ahead, onward = nodes, self._onward()
        for _ in range(math.ceil(metres / self._ground.cell)):
            ahead = onward[ahead]
        return np.where(nodes == _END, cells, np.array(self._cells)[ahead])

    def carry(self, inflows: Mapping[int, tuple[float, float]], section_m2: float) -> Carried:
        """Carry volumes downstream, leaving ``section_m2`` for each metre, until they are spent.

        ``inflows`` gives the volume that enters at each cell, and the distance that it has come.
        """
        waiting = {self._node[cell]: inflow for cell, inflow in inflows.items()}
        queue = sorted((-self._rank[node], node) for node in waiting)
        reached, ends, beyond = [], [], 0.0
        while queue:
            node = heapq.heappop(queue)[1]
            volume, distance = waiting.pop(node)
            cell, onward, length = self._cells[node], self._next[node], self._lengths[node]
            held = min(volume, section_m2 * length)
            reached.append((cell, distance, held))
            if volume > held and onward == _END:
                beyond += volume - held
                ends.append(cell)
            elif volume > held:
                if onward not in waiting:
                    heapq.heappush(queue, (-self._rank[onward], onward))
                other, other_distance = waiting.get(onward, (0.0, math.inf))
                waiting[onward] = other + volume - held, min(other_distance, distance + length)
        cells, distances, volumes = floats(reached).reshape(-1, 3).T
        return Carried(cells.astype(np.intp), distances, volumes, beyond, np.array(ends, dtype=np.intp))

    def _add(self, cell: int, onward: int) -> int:
        """Add a node in a cell, which drains to the node ``onward``. Gives its number."""
        node = len(self._cells)
        self._cells.append(cell)
        self._next.append(onward)
        self._outlet.append(node if onward == _END else self._outlet[onward])
        return node

    def _flood(self, ends: Cells) -> None:
        """Make a node of every watercourse cell, by raising the water from the outlets until all are flooded.

        Cells flood in order of level, and each drains to the neighbour that flooded it. A possible outlet opens only
        once the water is :data:`DIVIDE_M` above it, so one that is reached from a lower outlet before then is no
        outlet.
        """
        ground, turn = self._ground, count()
        rows, columns = ground.grid.values.shape
        wet = np.flatnonzero(ground.water)
        dry = dict(zip(wet.tolist(), ground.level[wet].tolist(), strict=True))
        late = {cell: DIVIDE_M + (0 if ground.edge[cell] else _TIE_M) for cell in self._possible_outlets(ends)}
        queue = sorted((dry[cell] + delay, next(turn), cell, _END) for cell, delay in late.items())
        while queue:
            height, _, cell, onward = heapq.heappop(queue)
            if dry.pop(cell, None) is None:
                continue
            self._node[cell] = node = self._add(cell, onward)
            row, column = divmod(cell, columns)
            for down, across in product((row - 1, row, row + 1), (column - 1, column, column + 1)):
                beside = down * columns + across
                if 0 <= down < rows and 0 <= across < columns and beside in dry:
                    heapq.heappush(queue, (max(height, dry[beside]), next(turn), beside, node))

    def _possible_outlets(self, ends: Cells) -> list[int]:
        """The loose ends, the places at the edge of the terrain, and the lowest cell of each network."""
        ground = self._ground
        wet = np.flatnonzero(ground.water)
        shape, around = ground.grid.values.shape, np.ones((3, 3))
        network = ndimage.label(ground.water.reshape(shape), around)[0].ravel()
        # An end that lies on the side of a cell may be counted in the next one.
        is_end = np.zeros(ground.level.size, dtype=bool)
        is_end[ends[ends != OFF]] = True
        at_end = ndimage.binary_dilation(is_end.reshape(shape), around).ravel()
        rising = wet[np.argsort(ground.level[wet], kind="stable")]
        _, first_of_network = np.unique(network[rising], return_index=True)
        lowest = rising[first_of_network]
        return sorted({*lowest.tolist(), *wet[ground.edge[wet] | at_end[wet]].tolist()})

    def _join_outlets(self) -> None:
        """Lead each outlet that lies within the terrain on to a lower watercourse, and rank the nodes again.

        The way follows the ground or, out of a deep hollow, a supposed culvert. Outlets are numbered from the lowest
        up, and each joins only a network with an earlier one, so no loop is made.
        """
        ground = self._ground
        inland = [node for node in sorted(set(self._outlet)) if not ground.edge[self._cells[node]]]
        if not inland:
            return
        drainage = Drainage(ground.grid)
        sunken = drainage.filled.values.ravel() - ground.level > DIVIDE_M
        places, outlets = ground.centres(np.array(self._cells)), np.array(self._outlet)
        for outlet in inland:
            if not sunken[self._cells[outlet]]:
                way_down = drainage.path(*places[outlet])[1:]
                self._follow(outlet, ground.cell_at(*way_down.T))
                continue
            away = np.where(outlets < outlet, np.hypot(*(places - places[outlet]).T), np.inf)
            if away.min() <= CULVERT_M:
                self._next[outlet] = int(away.argmin())
        self._rank = self._steps_to_end()

    def _follow(self, outlet: int, way: Cells) -> None:
        """Add a node for each cell of the way on from an outlet, until it meets a lower network."""
        last = outlet
        for cell in way.tolist():
            if cell in self._node and self._outlet[self._node[cell]] < outlet:
                self._next[last] = self._node[cell]
                return
            self._next[last] = self._add(cell, _END)
            last = self._next[last]

    def _steps_to_end(self) -> list[int]:
        """For each node, how many steps it is from the end of its way downstream."""
        above = defaultdict(list)
        for node, onward in enumerate(self._next):
            above[onward].append(node)
        steps, front = [0] * len(self._next), above[_END]
        for step in count():
            if not front:
                break
            for node in front:
                steps[node] = step
            front = [upper for node in front for upper in above[node]]
        return steps

    def _onward(self) -> Cells:
        """The next node of each, or itself at an end."""
        onward = np.array(self._next, dtype=np.intp)
        return np.where(onward == _END, np.arange(onward.size), onward)

    def _step_lengths(self) -> Array:
        """The length of stream that each node stands for. It is taken over a few steps, since cells zigzag."""
        onward = self._onward()
        ahead, steps = np.arange(onward.size), np.zeros(onward.size)
        for _ in range(_SMOOTHED_STEPS):
            steps += onward[ahead] != ahead
            ahead = onward[ahead]
        places = self._ground.centres(np.array(self._cells, dtype=np.intp))
        chords = np.hypot(*(places[ahead] - places).T)
        return floats(np.where(chords > 0, chords / np.maximum(steps, 1), self._ground.cell))
