"""The forces on a batch of sliding masses, other than weights. They are positive to the right and upwards."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from peatdocs.calc.arrays import Array, Mask, Values, floats
from peatdocs.calc.sections._frame import Anchorage, SlipFrame


class Cut(Protocol):
    """What a force needs to know of the slices that it acts on."""

    edge_x: Array
    edge_y: Array
    width: Array
    x: Array
    y: Array
    real: Mask


@dataclass(frozen=True)
class PointForce:
    """A force at one point of each sliding mass, in kN/m. Each array has a value for each mass."""

    shares: Callable[[], Array]
    """Gives each slice's share of it, which only Spencer's method needs."""
    x: Array
    y: Array
    horizontal: Array
    vertical: Array

    @property
    def acts(self) -> bool:
        """Whether it is other than zero on any mass."""
        return bool(self.horizontal.any() or self.vertical.any())

    def moment(self, x: Values, y: Values) -> Array:
        """The moment about a point. Anticlockwise is positive, which is the sense that resists a slip to the left."""
        return floats((self.x - floats(x)) * self.vertical - (self.y - floats(y)) * self.horizontal)

    def by_slice(self) -> tuple[Array, Array]:
        """The horizontal and the vertical force on each slice."""
        shares = self.shares()
        return shares * self.horizontal[:, None], shares * self.vertical[:, None]


@dataclass(frozen=True)
class SideForce:
    """A horizontal force on every slice."""

    push: Array
    turning: Array
    """For each mass, the sum of each push times the level at which it acts."""

    acts = True

    @property
    def horizontal(self) -> Array:
        return floats(self.push.sum(axis=1))

    def moment(self, x: Values, y: Values) -> Array:
        return floats(floats(y) * self.horizontal - self.turning)

    def by_slice(self) -> tuple[Array, Array]:
        return self.push, np.zeros_like(self.push)


def geogrid_pull(cut: Cut, anchorage: Anchorage, tolerance: float) -> PointForce:
    """The pull of a geogrid on each sliding mass, at the point where the grid passes out through the back of the mass.

    Where the grid enters the front of the mass it is slack. If it leaves more than once, the strongest pull is taken.
    A grid within ``tolerance`` (m) of the surface is under the mass, so that rounding cannot make it hold a slip that
    runs along it.
    """
    grid_x, grid_y = anchorage.line
    above = (anchorage.level(cut.edge_x) - cut.edge_y).ravel() - tolerance
    count, per_row = cut.width.shape
    inside = above.reshape(count, -1) > 0
    leaves = inside[:, :-1] > inside[:, 1:]
    leaves[:, -1] |= inside[:, -1]  # Through the tension crack.
    slices = leaves.ravel().nonzero()[0]
    rows = slices // per_row
    edges = slices + rows
    before, after = above[edges], above[edges + 1]
    across_slice = np.where(after > 0, 1.0, before / (before - after))
    at = cut.edge_x.take(edges) + cut.width.take(slices) * across_slice
    held = anchorage.capacity(at) * ((at > grid_x[0]) & (at < grid_x[-1]))
    x, pull = np.full(count, grid_x[0]), np.zeros(count)
    if not held.any():
        return PointForce(partial(np.zeros_like, cut.x), x, np.full(len(x), grid_y[0]), pull, pull)
    strongest_last = held.argsort(kind="stable")
    rows = rows[strongest_last]
    x[rows], pull[rows] = at[strongest_last], held[strongest_last]
    if not anchorage.grid.anchored[0]:  # A grid that the mass does not grip cannot hold it.
        pull *= anchorage.grip_before(x) > anchorage.grip_before(np.minimum(cut.edge_x[:, 0], x))
    angle = anchorage.angles[grid_x[1:-1].searchsorted(x)]
    shares = partial(_gripping, cut.edge_x, anchorage, x, pull)
    return PointForce(shares, x, np.interp(x, grid_x, grid_y), pull * np.cos(angle), pull * np.sin(angle))


def _gripping(edge_x: Array, anchorage: Anchorage, x: Array, pull: Array) -> Array:
    """Each slice's share of a pull at ``x``. The grid hands its tension to the soil wherever it is gripped."""
    before = anchorage.grip_before(np.minimum(edge_x, x[:, None]))
    grip = before[:, 1:] - before[:, :-1]
    if anchorage.grid.anchored[0]:  # The anchor takes what the grip cannot.
        anchor = np.clip((edge_x <= anchorage.chainage[0]).sum(axis=1) - 1, 0, grip.shape[1] - 1)
        grip[np.arange(len(x)), anchor] += np.maximum(pull - grip.sum(axis=1), 0.0)
    total = grip.sum(axis=1, keepdims=True)
    return floats(grip / np.where(total > 0, total, 1.0))


def crack_water(cut: Cut, frame: SlipFrame) -> PointForce:
    """The push of the water in the tension crack: γw h² ÷ 2 for water h deep, acting h ÷ 3 above the crack's foot.

    A crack under standing water is full, and the pressure of that water is added evenly over its depth.
    """
    x, foot = cut.edge_x[:, -1], cut.edge_y[:, -1]
    depth = np.clip(frame.level(0, x - frame.tolerance) - foot, 0.0, frame.crack_depth)
    over = frame.standing_water(x - frame.tolerance)
    water = depth * np.where(over > 0, 1.0, frame.section.crack.water if frame.section.crack else 0.0)
    even, growing = over * water, frame.section.water_unit_weight * water**2 / 2
    thrust = even + growing
    height = water * (even / 2 + growing / 3) / np.where(thrust > 0, thrust, 1.0)
    last = cut.real.shape[1] - 1 - cut.real[:, ::-1].argmax(axis=1, keepdims=True)
    shares = floats(np.arange(cut.real.shape[1]) == last)
    return PointForce(lambda: shares, x, foot + height, -thrust, np.zeros_like(x))


def standing_thrust(cut: Cut, frame: SlipFrame) -> SideForce:
    """The sideways push of standing water on the top of each slice."""
    distance = frame.above_points(cut.edge_x, cut.edge_y)
    along, push, turning = frame.water_thrust
    on_each_slice = np.diff(np.interp(distance, along, push))
    on_whole_mass = np.diff(np.interp(distance[:, [0, -1]], along, turning))[:, 0]
    return SideForce(on_each_slice, on_whole_mass)


def shaking(cut: Cut, frame: SlipFrame) -> SideForce:
    """The seismic force on the soil of each slice, which acts at its centre of gravity and the way that it slips."""
    weight, first_moment, above = np.zeros_like(cut.x), np.zeros_like(cut.x), 0.0
    for index, layer in enumerate(frame.section.layers):
        height = np.maximum(frame.level(index, cut.x) - cut.y, 0.0)
        added = (layer.soil.unit_weight - above) * height * cut.width
        weight = weight + added
        first_moment = first_moment + added * (cut.y + height / 2)
        above = layer.soil.unit_weight
    return SideForce(-frame.section.seismic * weight, -frame.section.seismic * first_moment.sum(axis=1))
