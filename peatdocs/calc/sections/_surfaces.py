"""Batches of slip surfaces, each with its toe on the left. Arrays have a row for each surface."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections._frame import SlipFrame

TOP = 1 - 1e-4
"""How far up through a layer a floor may be. A floor on the boundary itself would be in the layer above."""


class Surfaces(Protocol):
    """What slicing needs to know of a surface."""

    def edges(self, count: int) -> Array:
        """The chainages of about ``count`` slices, in order from the toe to the head."""

    def level(self, x: Array) -> Array:
        """The surface's level at chainages between its ends."""


@dataclass(frozen=True)
class Arcs:
    """A batch of arcs: the centre and radius of each circle, and the chainages of its ends. Each field is a column."""

    x: Array
    y: Array
    radius: Array
    toe: Array
    head: Array
    follows: SlipFrame | None = None
    """The section whose base the surfaces follow where their circles would pass below it."""

    def edges(self, count: int) -> Array:
        """Even steps in the tangent of half the base angle, so that slices are narrow where the arc is steep."""
        sines = np.clip((np.hstack([self.toe, self.head]) - self.x) / self.radius, -1.0, 1.0)
        ends = sines / (1 + np.sqrt(1 - sines**2))
        half = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) / count * np.arange(count + 1)
        x: Array = self.x + 2 * self.radius * half / (1 + half * half)
        x[:, :1], x[:, -1:] = self.toe, self.head
        if self.follows is None:
            return x
        kinks = _crossings(self.follows.boundaries[-1], self.x, self.y, self.radius)
        return np.sort(np.hstack([x, np.fmin(np.fmax(kinks, self.toe), self.head)]), axis=1)

    def level(self, x: Array) -> Array:
        arc: Array = self.y - np.sqrt(np.abs(self.radius**2 - (x - self.x) ** 2))
        return arc if self.follows is None else np.maximum(arc, self.follows.level(-1, x))


@dataclass(frozen=True)
class Ramp:
    """The straight part of a slide between its floor and the ground. Each field is a column."""

    foot_x: Array
    foot_y: Array
    end_x: Array
    end_y: Array

    @cached_property
    def _slope(self) -> Array:
        run = self.end_x - self.foot_x
        return floats((self.end_y - self.foot_y) / np.where(run == 0, 1.0, run))

    def level(self, x: Array) -> Array:
        return self.foot_y + self._slope * (x - self.foot_x)


@dataclass(frozen=True)
class Slides:
    """Surfaces that ramp down to a floor within one layer, follow it, and ramp up again."""

    frame: SlipFrame
    layer: int
    lift: Array
    """The floor's height above the bottom of the layer, as a share of the layer's thickness."""
    fit: Array
    """How far down the slide reaches, from 0 at its chord to 1 at that floor. Only a short slide has less than 1."""
    toe: Ramp
    head: Ramp

    def edges(self, count: int) -> Array:
        on_ramp, on_floor = max(count // 4, 2), max(count // 2, 2)
        ramp, floor = np.arange(on_ramp + 1) / on_ramp, np.arange(1, on_floor) / on_floor
        toe, head = self.toe, self.head
        parts = ((toe.end_x, toe.foot_x, ramp), (toe.foot_x, head.foot_x, floor), (head.foot_x, head.end_x, ramp))
        return np.concatenate([start + (end - start) * shares for start, end, shares in parts], axis=1)

    def level(self, x: Array) -> Array:
        y = floor_level(self.frame, self.layer, self.lift, x)
        if (self.fit < 1).any():
            chord = chord_level((self.toe.end_x, self.toe.end_y), (self.head.end_x, self.head.end_y), x)
            y += (1 - self.fit) * (chord - y)
        np.copyto(y, self.toe.level(x), where=x < self.toe.foot_x)
        np.copyto(y, self.head.level(x), where=x > self.head.foot_x)
        return np.maximum(y, self.frame.level(-1, x))


@dataclass(frozen=True)
class Polyline:
    """One surface of straight lines."""

    x: Array
    y: Array

    def edges(self, count: int) -> Array:
        along = np.append(0.0, np.cumsum(np.hypot(np.diff(self.x), np.diff(self.y))))
        return np.union1d(np.interp(np.linspace(0.0, along[-1], count + 1), along, self.x), self.x)[None]

    def level(self, x: Array) -> Array:
        return np.interp(x, self.x, self.y)


def floor_level(frame: SlipFrame, layer: int, lift: Array, x: Array) -> Array:
    """The level at a share ``lift`` of the way up through a layer."""
    bottom = frame.level(layer + 1, x)
    return bottom + lift * (frame.level(layer, x) - bottom) if lift.any() else bottom


def chord_level(toe: tuple[Array, Array], head: tuple[Array, Array], x: Array) -> Array:
    """The level of the straight line between the ends of a surface."""
    return toe[1] + (head[1] - toe[1]) / (head[0] - toe[0]) * (x - toe[0])


def arcs_of_circles(frame: SlipFrame, x: Array, y: Array, radius: Array) -> Arcs:
    """The stretch of each circle that lies under the ground. Its ends are NaN if there is none.

    A circle may cut the ground four times, and the air between two of its stretches is no part of a slip. The
    stretch with the greatest fall is taken, or on level ground the longest.
    """
    x, y, radius = x[:, None], y[:, None], radius[:, None]
    cuts = np.sort(_crossings(frame.boundaries[0], x, y, radius), axis=1)
    middle = (cuts[:, :-1] + cuts[:, 1:]) / 2
    whole = Arcs(x, y, radius, x, x)
    buried = (whole.level(middle) < frame.level(0, middle)) & (np.diff(cuts) > frame.tolerance)
    size = np.abs(np.diff(whole.level(cuts))) + 1e-3 * np.diff(cuts)
    chosen = np.where(buried, size, 0.0).argmax(axis=1, keepdims=True)
    toe = np.take_along_axis(np.where(buried, cuts[:, :-1], np.nan), chosen, axis=1)
    head = np.take_along_axis(cuts, chosen + 1, axis=1)
    if frame.crack_depth:
        feet = _crossings(frame.boundaries[0], x, y + frame.crack_depth, radius)
        head = np.fmax.reduce(np.where((feet > toe) & (feet <= head), feet, np.nan), axis=1, keepdims=True)
    return Arcs(x, y, radius, toe, head)


def _crossings(line: Array, x: Array, y: Array, radius: Array) -> Array:
    """The chainages at which the lower half of each circle cuts each segment of a line, or NaN."""
    (start_x, start_y), (run, rise) = line[:, :-1], np.diff(line)
    square = run**2 + rise**2
    nearest = ((x - start_x) * run + (y - start_y) * rise) / square
    reach = np.sqrt(nearest**2 - ((x - start_x) ** 2 + (y - start_y) ** 2 - radius**2) / square)
    found = []
    for share in (nearest - reach, nearest + reach):
        on_line = (np.abs(share - 0.5) <= 0.5 + 1e-9) & (start_y + share * rise <= y + 1e-9 * radius)
        found.append(np.where(on_line, start_x + share * run, np.nan))
    return np.hstack(found)


def touching_angle(line: Array, toe: tuple[Array, Array], head: tuple[Array, Array]) -> Array:
    """Half the angle of the arc from toe to head that just touches a line below it; 0 if the chord already does.

    The circle through both ends and a point at depth h under their chord, r from its middle, has a half angle of
    atan2(2·h·L, L² − r²), where L is half the chord. On a segment that is least at an end or at one stationary point.
    """
    (toe_x, toe_y), (head_x, head_y) = ((x[:, None], y[:, None]) for x, y in (toe, head))
    half = np.hypot(head_x - toe_x, head_y - toe_y) / 2
    cos, sin = (head_x - toe_x) / (2 * half), (head_y - toe_y) / (2 * half)
    steps = line[:, 1:] - line[:, :-1]
    (start_x, start_y), (run, rise) = line[:, :-1][:, steps[0] > 0], steps[:, steps[0] > 0]
    margin = 1e-6 * half  # An end may lie on the line, where the angle is 0 over 0.
    first = np.maximum((toe_x + margin - start_x) / run, 0.0)
    last = np.minimum((head_x - margin - start_x) / run, 1.0)
    from_x, from_y = start_x - (toe_x + head_x) / 2, start_y - (toe_y + head_y) / 2
    depth, deepening = from_x * sin - from_y * cos, run * sin - rise * cos
    power, along, square = half**2 - from_x**2 - from_y**2, from_x * run + from_y * rise, run**2 + rise**2
    constant = (2 * depth * along + deepening * power) / square
    stationary = -constant / (depth + np.sqrt(np.abs(depth**2 - deepening * constant)))
    share = np.array([first, last, np.minimum(np.maximum(stationary, first), last)])
    below = depth + share * deepening
    # The least angle has the greatest cotangent, which is far quicker to work out.
    cotangent = np.where(below < 0, np.inf, (power - share * (2 * along + share * square)) / np.abs(below))
    greatest = np.where(first < last, np.fmax.reduce(cotangent, initial=-np.inf), -np.inf).max(axis=1)
    return floats(np.arctan2(2 * half[:, 0], greatest))
