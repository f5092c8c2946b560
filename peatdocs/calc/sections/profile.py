"""A section's lines on one set of chainages, so that the ground can be looked up at many points at once."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.sections.model import Line, Load, Section

_MOST_CORNERS = 1000
_ROUNDING = 1e-9
_SAMPLES = 1001
_FINEST_DETAIL = 1.25
"""The least that ``Profile.detail`` may be, in m.

Any survey has smaller rises than this, and a search at this scale finds their slips too."""


class Profile:
    """The boundaries of a section, over the length of its base.

    ``levels[k]`` is the top of layer ``k`` at each of ``x``, so the first row is the ground, and the last is the base.
    A layer that is absent has no thickness. Each inner chainage comes twice, for the two sides of a vertical step.
    """

    def __init__(self, section: Section) -> None:
        self.section = section
        tops = [layer.top for layer in section.layers]
        left, right = section.base[0][0], section.base[-1][0]
        stations = np.unique(np.clip([x for line in (*tops, section.base) for x, _ in line], left, right))
        self.x: Array = np.repeat(stations, 2)[1:-1]
        rows = [_strip_levels(line, stations) for line in (section.base, *reversed(tops))]
        self.levels: Array = np.fmax.accumulate(rows)[::-1]
        self.thickness = float((self.levels[0] - self.levels[-1]).max())
        self.tolerance = _ROUNDING * (right - left)
        """Lengths under this are rounding error."""
        self.boundaries: tuple[Array, ...] = tuple(simplified(self.x, row, self.tolerance) for row in self.levels)
        """The same lines, each as a row of x and a row of y, without their needless points."""
        self._interpolators = [interpolator(line) for line in self.boundaries]

    def level(self, boundary: int, x: Values) -> Array:
        """The top of a layer at each x: 0 gives the ground and -1 the base."""
        return self._interpolators[boundary](floats(x))

    @cached_property
    def depths(self) -> tuple[float, ...]:
        """How far below the ground each layer's bottom usually is: the median over the length that it covers."""
        x = np.linspace(self.x[0], self.x[-1], _SAMPLES)
        levels = floats([self.level(boundary, x) for boundary in range(len(self.boundaries))])
        present = -np.diff(levels, axis=0) > self.tolerance
        below = levels[0] - levels[1:]
        return tuple(
            float(np.median(d[at])) if at.any() else self.thickness for d, at in zip(below, present, strict=True)
        )

    @cached_property
    def detail(self) -> float:
        """The size in m of the smallest feature that could have its own slip: a rise of ground, or a load's width."""
        rises = np.abs(np.diff(self.boundaries[0][1]))
        sizes = [*rises[rises > self.tolerance], *(load.end - load.start for load in self.section.loads)]
        return float(max(min(sizes, default=np.inf), _FINEST_DETAIL))

    @cached_property
    def least_depths(self) -> tuple[float, ...]:
        """For each layer, how deep a slip down to it must be to count, unless the caller gives a depth.

        It is a twentieth of the section's thickness, or less where that would rule out slips in the layer itself, or at
        a low face or a narrow load on a great thickness of soil.
        """
        return tuple(min(self.thickness / 20, self.detail / 5, depth / 2) for depth in self.depths)

    def water_level(self, x: Values) -> Array:
        """The water table at each x. There is no water beyond the ends of its line."""
        if self.section.water_table is None:
            return np.full(np.shape(x), -np.inf)
        return line_level(self.section.water_table, x, beyond=-np.inf)

    def head_of(self, layer: int, x: Values) -> Array:
        """The level to which the water in a layer would rise: its own head where it has one, or the water table."""
        own = self.section.layers[layer].water_table
        if own is None:
            return self.water_level(x)
        level = line_level(own, x, beyond=np.nan)
        return np.where(np.isnan(level), self.water_level(x), level)

    def standing_water(self, x: Values) -> Array:
        """The pressure of any water that stands on the ground at each x."""
        if not self.flooded:
            return np.zeros(np.shape(x))
        return self.section.water_unit_weight * np.maximum(self.water_level(x) - self.level(0, x), 0.0)

    @cached_property
    def water_depths(self) -> Array:
        """Chainages, and the height of the water table above the ground there. It is straight between them."""
        if self.section.water_table is None:
            return np.zeros((2, 0))
        table_x = floats(self.section.water_table)[:, 0]
        x = np.union1d(self.x, np.clip(table_x, self.x[0], self.x[-1]))
        x = x[(x >= table_x[0]) & (x <= table_x[-1])]
        x = (x[:-1, None] + np.diff(x)[:, None] * [_ROUNDING, 1 - _ROUNDING]).ravel()  # Both sides of each step.
        depth = self.water_level(x) - self.level(0, x)
        shore = np.flatnonzero(depth[:-1] * depth[1:] < 0)
        shore_x = x[shore] + np.diff(x)[shore] * depth[shore] / (depth[shore] - depth[shore + 1])
        return np.stack([np.insert(x, shore + 1, shore_x), np.insert(depth, shore + 1, 0.0)])

    @cached_property
    def wet(self) -> bool:
        """Whether anything gives the water in the ground a pressure."""
        own = (layer.ru is not None or layer.water_table is not None for layer in self.section.layers)
        return self.section.water_table is not None or any(own)

    @cached_property
    def flooded(self) -> bool:
        """Whether water stands on the ground anywhere."""
        return bool((self.water_depths[1] > 1000 * self.tolerance).any())

    def surcharge(self, x: Array, loads: Iterable[Load] | None = None) -> Array:
        """The pressure at each x of some strip loads, or of them all."""
        pressure = np.zeros(x.shape)
        for load in self.section.loads if loads is None else loads:
            pressure += load.pressure * ((x > load.start) & (x < load.end))
        return pressure

    def lasting_pressure(self, x: Array) -> Array:
        """The pressure on the ground that is always there: of standing water, and of permanent loads."""
        permanent = self.surcharge(x, (load for load in self.section.loads if load.permanent))
        return self.standing_water(x) + permanent if self.flooded else permanent

    @cached_property
    def corners(self) -> Array:
        """The chainages at which a slice may end: the ends of the loads, then each bend of a line, sharpest first."""
        waters = [self.section.water_table, *(layer.water_table for layer in self.section.layers)]
        lines = [*self.boundaries, *(floats(water).T for water in waters if water)]
        x = np.concatenate([line[0, 1:-1] for line in lines])
        turn = np.concatenate([np.abs(np.diff(np.arctan2(np.diff(y), np.diff(x)))) for x, y in lines])
        by_sharpness = x[np.argsort(-turn.round(6), kind="stable")].tolist()
        ends = [end for load in self.section.loads for end in (load.start, load.end)]
        return floats(list(dict.fromkeys([*ends, *by_sharpness]))[:_MOST_CORNERS])

    @cached_property
    def corners_in_order(self) -> Array:
        """The same chainages from left to right, and then infinity."""
        return np.append(np.sort(self.corners), np.inf)


class GroundState:
    """The layer, the stresses in kPa and the strength at some points. Each array has the shape of ``x`` and ``y``.

    A point on a boundary is in the upper layer.
    """

    def __init__(self, profile: Profile, x: Array, y: Array) -> None:
        layers = profile.section.layers
        self.depth = profile.level(0, x) - y
        """Below the ground; negative in the air."""
        self.layer: NDArray[np.intp] = np.zeros(x.shape, dtype=np.intp)
        self.overburden = layers[0].soil.unit_weight * self.depth
        """The vertical stress from the soil's weight."""
        soils = [layer.soil for layer in layers]
        strengthens = any(soil.cohesion_gradient for soil in soils)
        below_top = self.depth
        for index, (upper, lower) in enumerate(pairwise(layers), start=1):
            below = np.maximum(profile.level(index, x) - y, 0.0)
            inside = below > profile.tolerance
            self.layer += inside
            self.overburden += (lower.soil.unit_weight - upper.soil.unit_weight) * below
            if strengthens:
                below_top = np.where(inside, below, below_top)
        self.cohesion = self._by_layer([soil.cohesion for soil in soils])
        if strengthens:
            self.cohesion += self._by_layer([soil.cohesion_gradient for soil in soils]) * below_top
        self.friction = self._by_layer(np.tan(np.radians([soil.friction_angle_deg for soil in soils])))
        """tan φ′."""
        self.pore_pressure = self._pore_pressure(profile, x, y)

    def _by_layer(self, values: Values) -> Array:
        values = floats(values)
        return np.full(self.layer.shape, values[0]) if len(values) == 1 else values.take(self.layer)

    def _pore_pressure(self, profile: Profile, x: Array, y: Array) -> Array:
        drained = [layer.soil.drained for layer in profile.section.layers]
        if not (profile.wet and any(drained)):
            return np.zeros(x.shape)
        pressure = water_pressure(profile, self, x, y)
        return pressure if all(drained) else pressure * self._by_layer(drained)


def water_pressure(profile: Profile, ground: GroundState, x: Array, y: Array) -> Array:
    """The pressure of the water at some points, in kPa, whether or not the soil's strength depends on it.

    It is γw times the depth below the water table, or below the layer's own head. In a layer with ``ru``, it is ru
    times the weight of the soil above, plus the pressure of any standing water.
    """
    section = profile.section
    pressure = np.zeros(x.shape)
    if section.water_table is not None:
        pressure = section.water_unit_weight * np.maximum(profile.water_level(x) - y, 0.0)
    for index, layer in enumerate(section.layers):
        if layer.ru is not None:
            own = layer.ru * ground.overburden + profile.standing_water(x)
        elif layer.water_table is not None:
            own = section.water_unit_weight * np.maximum(profile.head_of(index, x) - y, 0.0)
        else:
            continue
        pressure = np.where(ground.layer == index, own, pressure)
    return pressure


def interpolator(line: Array) -> Callable[[Array], Array]:
    """A function that gives a line's level at each x, and that of its nearer end beyond it.

    Searches spend much of their time here. Many lines are straight, and those need no search for the right length.
    """
    if line.shape[1] != 2 or line[0, 0] == line[0, 1]:
        return partial(_on_bent, *line)
    (left, right), (start, end) = line.tolist()
    return partial(_on_straight, left, start, (end - start) / (right - left), min(start, end), max(start, end))


def _on_bent(line_x: Array, line_y: Array, x: Array) -> Array:
    return floats(np.interp(x, line_x, line_y))


def _on_straight(left: float, start: float, slope: float, lowest: float, highest: float, x: Array) -> Array:
    return np.minimum(np.maximum(slope * (x - left) + start, lowest), highest)


def line_level(line: Line, x: Values, *, beyond: float) -> Array:
    """A line's level at each x, and ``beyond`` past its ends."""
    line_x, line_y = floats(line).T
    return floats(np.interp(floats(x), line_x, line_y, left=beyond, right=beyond))


def _strip_levels(line: Line, stations: Array) -> Array:
    """A line's level at the start and the end of each strip between stations, and NaN where it is absent."""
    x, y = floats(line).T
    middle = (stations[:-1] + stations[1:]) / 2
    present = (middle > x[0]) & (middle < x[-1])
    after = np.searchsorted(x, middle[present])
    share = (np.stack([stations[:-1], stations[1:]])[:, present] - x[after - 1]) / (x[after] - x[after - 1])
    levels = np.full((len(middle), 2), np.nan)
    levels[present] = (y[after - 1] * (1 - share) + y[after] * share).T
    return levels.ravel()


def simplified(x: Array, y: Array, tolerance: float) -> Array:
    """A line without its repeated points, nor those in the middle of a straight."""
    points = np.stack([x, y])
    points = points[:, np.append(True, np.hypot(*np.diff(points)) > tolerance)]
    turn = np.abs(np.diff(np.arctan2(np.diff(points[1]), np.diff(points[0]))))
    return points[:, np.concatenate([[True], turn > 1e-7, [True]])]
