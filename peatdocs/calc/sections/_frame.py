"""The coordinates in which limit equilibrium works: every slip moves to the left, and the origin is on the section.

A slip to the right is a slip to the left of the mirror image. So each formula is written once, and a result depends
neither on which way the section is drawn nor on the size of its chainages and levels.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.sections.facing import Facing, facings
from peatdocs.calc.sections.model import Layer, Line, Reinforcement, Section
from peatdocs.calc.sections.profile import GroundState, Profile, interpolator, water_pressure

_ANCHORAGE_POINTS = 201
_WATER_POINTS = 2001


@dataclass(frozen=True)
class Anchorage:
    """What holds a geogrid against being pulled out."""

    grid: Reinforcement
    chainage: Array
    grip: Array
    """The pull-out resistance, in kN/m, of the part of the grid to the left of each chainage."""

    @cached_property
    def line(self) -> Array:
        """The grid, as a row of x and a row of y."""
        return floats(self.grid.line).T.copy()

    @cached_property
    def level(self) -> Callable[[Array], Array]:
        """Gives the grid's level at each x."""
        return interpolator(self.line)

    @cached_property
    def angles(self) -> Array:
        """The slope of each of its straight lengths, in radians."""
        run, rise = np.diff(self.line)
        return floats(np.arctan2(rise, run))

    def grip_before(self, x: Values) -> Array:
        """The pull-out resistance of the part of the grid to the left of each x."""
        return floats(np.interp(floats(x), self.chainage, self.grip))

    def capacity(self, x: Values) -> Array:
        """The most tension at each x: the grid's strength, or the pull-out resistance of an unanchored side if less."""
        left = self.grip_before(x)
        most = np.full(left.shape, float(self.grid.strength))
        for hold, anchored in zip((left, self.grip[-1] - left), self.grid.anchored, strict=True):
            most = most if anchored else np.minimum(most, hold)
        return most


class SlipFrame(Profile):
    """A section's profile, moved to start at the origin, and mirrored if its slips are to move ``rightwards``.

    Either way, slips move to the left in this frame, so a slip's toe is on the left and its head on the right.
    """

    def __init__(self, section: Section, *, rightwards: bool) -> None:
        self.rightwards = rightwards
        self._sign = -1 if rightwards else 1
        self._origin = section.base[-1 if rightwards else 0]
        spans = [sorted(self.local([load.start, load.end], 0.0)[0].tolist()) for load in section.loads]
        super().__init__(
            replace(
                section,
                layers=tuple(map(self._layer, section.layers)),
                base=self._line(section.base),
                water_table=self._line(section.water_table) if section.water_table else None,
                loads=tuple(replace(load, start=a, end=b) for load, (a, b) in zip(section.loads, spans, strict=True)),
                reinforcement=tuple(map(self._geogrid, section.reinforcement)),
            )
        )
        self.crack_depth = section.crack.depth if section.crack else 0.0
        self.least_run = max(self.crack_depth, self.tolerance)
        """The least length of a slip in plan. Water in a crack just behind a face would push off any sliver."""
        self.least_bent_run = max(1.5 * self.crack_depth, self.tolerance)
        """The same for a slip that is not a circle. On a shorter one, a flooded crack can give a false low factor."""
        self.distance: Array = np.append(0.0, np.cumsum(np.hypot(*np.diff(self.boundaries[0]))))
        """How far along the ground each of its points is. Unlike a chainage, it can name a place on a vertical face."""

    def local(self, x: Values, y: Values) -> tuple[Array, Array]:
        """Turn the section's own chainages and levels into this frame's x and y."""
        return self._sign * (floats(x) - self._origin[0]), floats(y) - self._origin[1]

    def world(self, x: Values, y: Values) -> tuple[Array, Array]:
        """Turn this frame's x and y back into the section's own chainages and levels."""
        return self._sign * floats(x) + self._origin[0], floats(y) + self._origin[1]

    def toe(self, distance: Array) -> tuple[Array, Array]:
        """The point at a distance along the ground."""
        x, y = self.boundaries[0]
        return np.interp(distance, self.distance, x), np.interp(distance, self.distance, y)

    def head(self, distance: Array) -> tuple[Array, Array]:
        """Where a slip ends that breaks the ground at this distance: at the foot of the tension crack, if any."""
        x, y = self.toe(distance)
        return x, (np.maximum(y - self.crack_depth, self.level(-1, x)) if self.crack_depth else y)

    def along_ground(self, x: Array) -> Array:
        """The distance along the ground to each chainage."""
        return floats(np.interp(x, self.boundaries[0][0], self.distance))

    def above_points(self, x: Array, y: Array) -> Array:
        """The distance along the ground to the place above each point of some slip surfaces, which have a row each.

        Unlike :meth:`along_ground`, it allows for a surface that starts or ends part of the way up a vertical face.
        """
        before = x - self.tolerance
        up_face = y - self.level(0, before)
        distance = self.along_ground(before) + (x <= x[:, :1]) * np.abs(up_face)
        return floats(distance + (x >= x[:, -1:]) * np.maximum(-up_face, 0.0) * (not self.crack_depth))

    @cached_property
    def water_thrust(self) -> Array:
        """Distances along the ground, the sideways push of standing water up to each, and its moment about level 0."""
        distance = np.union1d(np.linspace(0.0, self.distance[-1], _WATER_POINTS), self.distance)
        distance = np.union1d(distance, self.along_ground(self.water_depths[0]))
        rise = np.diff(self.toe(distance)[1])
        x, y = self.toe((distance[:-1] + distance[1:]) / 2)
        beside = x - np.sign(rise) * self.tolerance  # The water against a face is that on its open side.
        push = self.section.water_unit_weight * np.maximum(self.water_level(beside) - y, 0.0) * rise
        return np.stack([distance, *(np.append(0.0, np.cumsum(each)) for each in (push, push * y))])

    @cached_property
    def facings(self) -> list[Facing]:
        """The faces that anchored geogrids hold."""
        return facings(self)

    @cached_property
    def walls(self) -> Array:
        """The chainages at which a buried boundary steps straight up in the way of a slip, and the height of each."""
        x, run, drop = np.hstack([[x[1:], np.diff(x), -np.diff(y)] for x, y in self.boundaries[1:]])
        return np.stack([x, drop])[:, (run <= self.tolerance) & (drop > 0)]

    @cached_property
    def anchorages(self) -> tuple[Anchorage, ...]:
        """The resistance of each geogrid to being pulled out."""
        return tuple(self._anchorage(grid) for grid in self.section.reinforcement)

    def _anchorage(self, grid: Reinforcement) -> Anchorage:
        """Add up a geogrid's pull-out resistance along its length.

        Each of its two faces grips with adhesion + σ′v tan δ or, where no interface friction δ is given, with the share
        ``interaction`` of its soil's c + σ′v tan φ′. A variable load may be absent, so it adds nothing to σ′v.
        """
        grid_x, grid_y = floats(grid.line).T
        x = np.union1d(np.linspace(grid_x[0], grid_x[-1], _ANCHORAGE_POINTS), grid_x)
        y = np.interp(x, grid_x, grid_y)
        middle_x, middle_y = (x[:-1] + x[1:]) / 2, (y[:-1] + y[1:]) / 2
        ground = GroundState(self, middle_x, middle_y)
        above = ground.overburden + self.lasting_pressure(middle_x)
        effective = np.maximum(above - water_pressure(self, ground, middle_x, middle_y), 0.0)
        if grid.interface_friction_deg is None:
            faces = (ground, GroundState(self, middle_x, middle_y - 10 * self.tolerance))
            grip = grid.interaction * np.sum([face.cohesion + effective * face.friction for face in faces], axis=0)
        else:
            grip = 2 * (grid.adhesion + effective * np.tan(np.radians(grid.interface_friction_deg)))
        grip = grip * (ground.depth > self.tolerance)
        return Anchorage(grid, x, np.append(0.0, np.cumsum(grip * np.hypot(np.diff(x), np.diff(y)))))

    def _layer(self, layer: Layer) -> Layer:
        return replace(
            layer, top=self._line(layer.top), water_table=layer.water_table and self._line(layer.water_table)
        )

    def _geogrid(self, grid: Reinforcement) -> Reinforcement:
        left, right = grid.anchored[:: self._sign]
        return replace(grid, line=self._line(grid.line), anchored=(left, right))

    def _line(self, line: Line) -> Line:
        x, y = self.local(*floats(line).T)
        return tuple(zip(x.tolist(), y.tolist(), strict=True))[:: self._sign]


def frames(section: Section) -> list[SlipFrame]:
    """The section's two frames, one for each direction of sliding, with the downhill one first."""
    both = [SlipFrame(section, rightwards=False), SlipFrame(section, rightwards=True)]
    return both if both[0].levels[0, -1] >= both[0].levels[0, 0] else both[::-1]
