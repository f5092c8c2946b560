"""Slip surfaces of straight lengths, whose vertices a search moves freely, and the rules that make one admissible.

A surface is a ramp down from the toe, a middle, and a ramp up to the head. It is admissible if:

- it runs under the ground from end to end, and nowhere below the bottom of its layer;
- it is concave upwards, except where it follows a layer;
- it is no steeper than :data:`STEEPEST_TOE` where it rises to the toe, nor :data:`STEEPEST_HEAD` towards the head;
- its ramps do not meet in a V, and Spencer's solution on it can be believed. :func:`breach` explains both.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.sections._equilibrium import Solution
from peatdocs.calc.sections._frame import SlipFrame
from peatdocs.calc.sections._slices import Slices, crossings, with_corners, with_cuts
from peatdocs.calc.sections._surfaces import TOP, floor_level

STEEPEST_TOE, STEEPEST_HEAD = math.radians(50), math.radians(80)
_STEEP = math.sin(math.radians(15))
"""The sine of a base angle beyond which a slice is part of a ramp, and not of the floor."""
_FLOOR = 0.7
"""The least length of the floor, as a share of the shorter ramp. :func:`breach` explains this and the next."""
_LEAST_LEAN = 0.25


@dataclass(frozen=True)
class Polylines:
    """A batch of surfaces of straight lengths. ``x`` and ``y`` have a row of vertices for each, from toe to head."""

    frame: SlipFrame
    layer: int
    x: Array
    y: Array
    lifts: Array | None
    """If the middle follows the layer: the share of the way up through it at each end of the middle."""

    @property
    def ramp(self) -> int:
        """The number of straight lengths in each ramp."""
        return int(self.x.shape[1] // 2 - 1)

    def edges(self, count: int) -> Array:
        """The chainages of the edges of about ``count`` slices, with one at each vertex.

        A third of the slices are shared among the straight lengths by their run, and two thirds by their change in
        depth. So slices are narrow where the depth changes quickly.
        """
        depth = self.frame.level(0, self.x) - np.maximum(self.y, self._floor(self.x))
        run, change = _steps(self.x), np.abs(_steps(depth)) + self.frame.tolerance
        weight = run / run.sum(axis=1, keepdims=True) + 2 * change / change.sum(axis=1, keepdims=True)
        along = np.zeros(self.x.shape)
        along[:, 1:] = weight.cumsum(axis=1) / 3
        between = _RowByRow(along, self.x, apart=2.0).at(np.arange(1, count) / count)
        x = np.concatenate([self.x, between], axis=1)
        x.sort(axis=1)
        fine = with_corners(self.frame, x)
        above_floor = self._straight.at(fine) - self._floor(fine)
        return with_cuts(x, crossings(self.frame, fine, above_floor))

    def level(self, x: Array) -> Array:
        floor = self._floor(x)
        y = np.maximum(self._straight.at(x), floor)
        if self.lifts is not None:
            start, end = self._middle
            np.copyto(y, floor, where=(x > start) & (x < end))
        return y

    @cached_property
    def _straight(self) -> "_RowByRow":
        """The straight lines between the vertices."""
        return _RowByRow(self.x, self.y, apart=2 * self.frame.x[-1])

    @cached_property
    def _middle(self) -> tuple[Array, Array]:
        """The chainages at which the middle starts and ends, as columns."""
        return self.x[:, self.ramp, None], self.x[:, self.ramp + 1, None]

    def _floor(self, x: Array) -> Array:
        """The lowest level that the surface may have: the bottom of its layer, or the level that its middle follows."""
        if self.lifts is None or not self.lifts.any():
            return self.frame.level(self.layer + 1, x)
        (start, end), first, last = self._middle, self.lifts[:, :1], self.lifts[:, 1:]
        along = ((x - start) / np.maximum(end - start, self.frame.tolerance)).clip(0.0, 1.0)
        return floor_level(self.frame, self.layer, first + (last - first) * along, x)


@dataclass(frozen=True)
class Bends:
    """The family of surfaces with free vertices, in which a surface that a search has found is refined.

    A trial is a row of numbers: the distances along the ground to the toe and the head, then the x offsets and the y
    offsets of the inner vertices. Each vertex is measured from the nearer end, so that a long slide can stretch without
    disturbing its ramps.
    """

    frame: SlipFrame
    layer: int
    least_depth: float
    follows: bool
    """Whether the middle follows the layer, as a block's floor does. Otherwise it is straight."""
    ramp: int = 4
    """The number of straight lengths in each ramp."""

    def surfaces(self, trials: Array) -> tuple[Mask, Polylines]:
        """Which trials make a surface that is not too steep, and those surfaces."""
        frame = self.frame
        x, y = self._placed(trials)
        bottom = frame.level(self.layer + 1, x)
        y[:, 1:-1] = np.maximum(y, bottom)[:, 1:-1]
        feet, lifts = slice(self.ramp, self.ramp + 2), None
        if self.follows:
            thickness = frame.level(self.layer, x[:, feet]) - bottom[:, feet]
            lifts = np.minimum(np.fmax((y[:, feet] - bottom[:, feet]) / thickness, 0.0), TOP)
            y[:, feet] = bottom[:, feet] + lifts * thickness
        # Each ramp is made concave by itself if the middle follows the layer, and otherwise the whole surface is.
        lines = len(x) * (2 if self.follows else 1)
        _make_concave(x.reshape(lines, -1), y.reshape(lines, -1))
        angle = np.arctan2(_steps(y), _steps(x))
        long_enough = x[:, -1] - x[:, 0] > frame.least_bent_run
        made = long_enough & (angle[:, 0] >= -STEEPEST_TOE) & (angle[:, -1] <= STEEPEST_HEAD)
        return made, Polylines(frame, self.layer, x[made], y[made], None if lifts is None else lifts[made])

    def _placed(self, trials: Array) -> tuple[Array, Array]:
        """The x and y of each trial's vertices, in order from the toe to the head."""
        count = 2 * self.ramp + 2
        x, y = np.zeros((2, len(trials), count))
        x[:, 1:-1], y[:, 1:-1] = trials[:, 2:count], trials[:, count:]
        ends = self.frame.toe(trials[:, :1]), self.frame.head(trials[:, 1:2])
        for half, (end_x, end_y) in zip((slice(count // 2), slice(count // 2, None)), ends, strict=True):
            x[:, half] += end_x
            y[:, half] += end_y
        x = np.minimum(np.maximum(x, x[:, :1]), x[:, -1:])
        x.sort(axis=1)
        evenly = x[:, :1] + (x[:, -1:] - x[:, :1]) * (np.arange(count) / (count - 1))
        return x + 1e-3 * (evenly - x), y  # So that no length is vertical.

    def sizes(self, trial: Array) -> Array:
        """The scale, in m, on which to vary each number of a trial: the slip's depth, or more for a long one's ends."""
        surface = self.surfaces(trial[None])[1]
        depth = max(float((self.frame.level(0, surface.x) - surface.y).max(initial=0.0)), self.least_depth)
        return np.append(np.full(2, max(depth, (trial[1] - trial[0]) / 5)), np.full(len(trial) - 2, depth))

    def fitted(self, ends: Array, x: Array, y: Array) -> Array:
        """The trial nearest to a surface that is given by the edges of its slices."""
        # A surface is bent where it passes from one soil to another, as light is, so it needs a vertex there.
        boundaries = [self.frame.level(index, x) for index in range(1, self.layer + 1)]
        off_boundaries = np.abs(y - floats(boundaries).reshape(-1, len(x)))
        changes = x[(off_boundaries < 10 * self.frame.tolerance).any(axis=0)]
        if self.follows:
            first, last = _on_floor(self.frame, self.layer, x, y)[[0, -1]]
            ramps = slice(first + 1), slice(last, None)
            chosen = np.hstack([_vertices(x[part], y[part], self.ramp, changes) for part in ramps])
        else:
            chosen = _vertices(x, y, 2 * self.ramp + 1, changes)
        level, nearer = np.interp(chosen, x, y), np.repeat([0, -1], self.ramp)
        return np.hstack([ends, chosen[1:-1] - chosen[nearer], level[1:-1] - level[nearer]])


def breach(slices: Slices, solution: Solution) -> Array:
    """How badly each surface breaks two rules, as a penalty for the search. It is 0 if the surface keeps both.

    The ramps must not meet in a V. Two ramps that meet are a bearing failure, which needs shear between the wedges that
    Spencer's method leaves out: under a strip load it gives 4 cu in place of Prandtl's 5.14 cu. So between a ramp that
    rises to the toe and one that rises to the head there must be a floor within 15° of level, at least 0.7 times as
    long as the shorter of them.

    The forces between slices must lean the right way. If they are level the method becomes Janbu's uncorrected one, and
    may be a tenth or more too low. So they must dip the way that the mass moves, unless a geogrid holds it. Tension at
    the head turns them towards level, so there they must slope at least a quarter as much as the slip does.
    """
    front, back = (np.vecdot(slices.width, floats(sense * slices.sin >= _STEEP)) for sense in (-1, 1))
    span = slices.edge_x[:, -1] - slices.edge_x[:, 0]
    too_short = np.maximum(_FLOOR * np.minimum(front, back) - (span - front - back), 0.0) / span
    rows = np.arange(len(span))
    head = slices.real.shape[1] - 1 - slices.real[:, ::-1].argmax(axis=1)  # The last slice that is not padding.
    in_tension = slices.stress[rows, head] * solution.factor < 2 * slices.cohesion[rows, head]
    held = sum(force.horizontal for force in slices.geogrids) > 0
    chord = (slices.edge_y[:, -1] - slices.edge_y[:, 0]) / span
    least = np.where(in_tension, _LEAST_LEAN * np.maximum(chord, 0.0), np.where(held, -np.inf, 0.0))
    assert solution.root is not None
    too_level = 3 * np.maximum(least - solution.root, 0.0)
    return floats(too_short + np.where(np.isnan(solution.root), 0.5, too_level))


class _RowByRow:
    """``np.interp`` for each row, in one call: the rows are shifted ``apart`` from each other to make one long line."""

    def __init__(self, x: Array, y: Array, *, apart: float) -> None:
        self._shift = apart * np.arange(len(x))[:, None]
        self._x, self._y = (x + self._shift).ravel(), y.ravel()

    def at(self, x: Array) -> Array:
        return floats(np.interp(x + self._shift, self._x, self._y))


def _steps(values: Array) -> Array:
    """The change from each column to the next. On a small table this takes half as long as ``np.diff``."""
    return values[:, 1:] - values[:, :-1]


def _make_concave(x: Array, y: Array) -> None:
    """Make each line concave upwards, by putting its straight lengths in order of their slope. Its ends stay put."""
    run, rise = _steps(x), _steps(y)
    by_slope = np.arctan2(rise, run).argsort(axis=1)[:, :-1]
    order = by_slope + run.shape[1] * np.arange(len(x))[:, None]  # As flat indices, for ``take``.
    x[:, 1:-1] = x[:, :1] + run.take(order).cumsum(axis=1)
    y[:, 1:-1] = y[:, :1] + rise.take(order).cumsum(axis=1)


def _on_floor(frame: SlipFrame, layer: int, x: Array, y: Array) -> NDArray[np.intp]:
    """The indices of the points of a surface that lie lowest in a layer, measured as a share of its thickness."""
    bottom = frame.level(layer + 1, x)
    lift = (y - bottom) / np.maximum(frame.level(layer, x) - bottom, 1000 * frame.tolerance)
    return np.flatnonzero(lift <= lift.min() + 1e-5)


def _vertices(x: Array, y: Array, count: int, wanted: Array) -> Array:
    """The chainages that divide a line into ``count`` straight lengths.

    Up to half are taken from ``wanted``, lowest first. Each of the rest is added where the line is furthest from the
    lengths so far or, if they already fit it, in the middle of the longest.
    """
    wanted = wanted[(wanted > x[0]) & (wanted < x[-1])]
    chosen = np.sort(np.append(x[[0, -1]], wanted[np.argsort(np.interp(wanted, x, y))][: count // 2]))
    while len(chosen) <= count:
        level = np.interp(chosen, x, y)
        stray = np.abs(y - np.interp(x, chosen, level))
        longest = int(np.hypot(np.diff(chosen), np.diff(level)).argmax())
        bends = stray.max() > 2e-3 * np.hypot(np.ptp(x), np.ptp(y)) / count
        chosen = np.sort(np.append(chosen, x[stray.argmax()] if bends else chosen[longest : longest + 2].mean()))
    return chosen
