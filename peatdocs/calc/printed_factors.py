"""Whether printed factors of safety can be right, given that they and their inputs were rounded.

The depths and slopes that round to the printed ones fill a box, and those that give one printed factor fill a strip.
The strips can be thinner than any grid of trials, so their overlap is solved for. With t = tan β, the infinite slope's
factor equals F where

    (γ′ tanφ − F γ t) z + c (1 + t²) + q tanφ − F q t = 0,    γ′ = γ − γw m,

which is linear in the depth z, so two such curves cross at the roots of a cubic in t. An overlap that is not empty has
a corner, at which two curves cross or one meets the box. Every such point is found and tried.

Units are m, kPa, kN/m³ and degrees. Each array has one value for each location.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc import infinite_slope
from peatdocs.calc.arrays import Array, Mask, Values, floats

_SLACK = 1e-9
"""Relative. It lets a corner count as inside although it was computed in floating point."""
_HALVINGS = 48
_THINNEST_M = 1e-6
_STEEPEST_DEG = 89.999
_ROWS_AT_ONCE = 300

Rows: TypeAlias = NDArray[np.intp]


class RoundedRange(NamedTuple):
    """The values that a printed number may stand for. NaN where nothing was printed."""

    low: Array
    high: Array

    def holds(self, values: Array) -> Mask:
        """Whether each value lies in its span. Where nothing was printed, any does."""
        return np.isnan(self.low) | ((values >= self.low * (1 - _SLACK)) & (values <= self.high * (1 + _SLACK)))


def span(printed: Values, step: Values) -> RoundedRange:
    """What rounds to ``printed``, where ``step`` is one unit in its last digit. No such value is negative."""
    return RoundedRange(np.maximum(floats(printed) - floats(step) / 2, 0.0), floats(printed) + floats(step) / 2)


class DesignCase(NamedTuple):
    """The design values of one case. An undrained case has cu as its cohesion, and no friction."""

    cohesion: Array
    friction_angle_deg: Array
    unit_weight: Array
    surcharge: Array
    water_unit_weight: Array
    water_level: Array


@dataclass(frozen=True)
class Printed:
    """A factor of safety as a report prints it. It should be the lowest of the factors that its ``loadings`` give."""

    span: RoundedRange
    loadings: Sequence[DesignCase]

    def holds(self, depth: Array, slope_deg: Array, rows: Rows) -> Mask:
        """Whether each trial depth and slope gives the printed factor. ``rows`` says which location each is for."""
        found = []
        for loading in self.loadings:
            design_values = {name: values[rows] for name, values in loading._asdict().items()}
            found.append(infinite_slope.drained(depth=depth, slope_deg=slope_deg, **design_values))
        return RoundedRange(self.span.low[rows], self.span.high[rows]).holds(np.min(found, axis=0))


def reconcile(depth: RoundedRange, slope_deg: RoundedRange, printed: Sequence[Printed]) -> tuple[Array, Array]:
    """For each location, a depth and a slope that round to those printed and that give all the printed factors.

    Gives the depths and the slopes, with NaN at a location that has no such pair.
    """
    depths = np.maximum(depth, _THINNEST_M)
    tangents = np.tan(np.radians(np.minimum(slope_deg, _STEEPEST_DEG)))
    curves = [*map(_level, depths), *(curve for factor in printed for curve in _curves(factor))]
    found_depth, found_slope = np.full((2, len(depth.low)), np.nan)
    for start in range(0, len(depth.low), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        stacked = np.stack([curve[:, part] for curve in curves], axis=1)
        rows, z, t = _corners(stacked, RoundedRange(*tangents[:, part]))
        rows += start
        z, slope = np.clip(z, *depths[:, rows]), np.degrees(np.arctan(t))
        works = np.all([factor.holds(z, slope, rows) for factor in printed], axis=0)
        solved, first = np.unique(rows[works], return_index=True)
        found_depth[solved], found_slope[solved] = z[works][first], slope[works][first]
    return found_depth, found_slope


def least_input(factors: Callable[[Array], Array], printed: RoundedRange, least: Array, most: Array) -> Array:
    """Work back from printed factors to one input, such as cu: the lowest value that is not too small for any of them.

    That value may be too large for one of the factors, so the caller must check it. ``factors`` takes the input and
    gives the factor of each case, along a new first axis as ``printed`` has them. Each factor must only rise or only
    fall as the input goes from ``least`` to ``most``.
    """
    at_start, at_end = factors(least), factors(most)
    rising, falling = at_end > at_start, at_end < at_start

    def too_small(value: Array) -> Mask:
        found = factors(value)
        return np.asarray(((rising & (found < printed.low)) | (falling & (found > printed.high))).any(axis=0))

    return _bisect(too_small, least, most)


def roundest_input(
    factors: Callable[[Array], Array], printed: RoundedRange, lowest: Array, most: Array
) -> tuple[Array, Array]:
    """The roundest value of an input, from ``lowest`` to ``most``, that gives every printed factor.

    Gives the value and its number of significant figures. Of the values that work, the roundest is the likeliest to
    have been typed. Both are NaN if more than three figures are needed, since such a value is unlikely to have been.
    """
    value, figures = np.full((2, *lowest.shape), np.nan)
    for count in (1, 2, 3):
        step = last_place(lowest, count)
        trial = np.round(np.ceil(lowest / step - 1e-6) * step, 9) + 0.0
        gives_printed = printed.holds(factors(np.minimum(trial, most))).all(axis=0)
        works = np.isnan(value) & (trial <= most) & gives_printed
        value[works], figures[works] = trial[works], count
    return value, figures


def last_place(value: Array, figures: int) -> Array:
    """One unit in the last digit of a value that is written to so many significant figures."""
    return floats(10.0 ** (np.floor(np.log10(np.maximum(value, 1e-3))) - figures + 1))


# A curve (a0 + a1 t) z + b0 + b1 t + b2 t² = 0 is held as the rows a0, a1, b0, b1, b2.


def _level(depth: Array) -> Array:
    """The curve on which the depth is constant: one side of the box."""
    zero = np.zeros_like(depth)
    return np.array([zero + 1, zero, -depth, zero, zero])


def _curves(printed: Printed) -> Iterator[Array]:
    """The curves on which a loading gives the lowest or the highest factor that rounds to the printed one."""
    for c, angle, weight, q, water_weight, water_level in printed.loadings:
        buoyed, friction = weight - water_weight * water_level, np.tan(np.radians(angle))
        # Effective stress stops at zero, so a buoyant layer may follow the curve of one with no friction.
        for tan_phi in (friction, 0 * friction) if (buoyed * friction < 0).any() else (friction,):
            for factor in printed.span:
                yield np.array([buoyed * tan_phi, -factor * weight, c + q * tan_phi, -factor * q, c])


def _depth_on(curve: Array, t: Array) -> Array:
    """The depth z at which a curve has the slope t = tan β."""
    a0, a1, b0, b1, b2 = curve
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return floats(np.nan_to_num(-(b0 + b1 * t + b2 * t**2) / (a0 + a1 * t)))


def _crossing(first: Array, second: Array) -> Array:
    """The cubic in t that is zero where two curves give one depth, constant term first."""

    def product(one: Array, other: Array) -> Array:
        (a0, a1), (b0, b1, b2) = one[:2], other[2:]
        return np.array([a0 * b0, a0 * b1 + a1 * b0, a0 * b2 + a1 * b1, a1 * b2])

    return product(first, second) - product(second, first)


def _corners(curves: Array, tangent: RoundedRange) -> tuple[Rows, Array, Array]:
    """The location, depth and tan β of each point where two curves cross, or one meets a limit of the slope.

    ``curves`` is indexed by coefficient, curve and location.
    """
    curve, row = np.nonzero(~np.isnan(curves).any(axis=0))
    points = [(curve, row, edge[row]) for edge in tangent]
    first, second = np.triu_indices(curves.shape[1], k=1)
    cubics = _crossing(curves[:, first], curves[:, second])
    for start, end in _stretches(cubics, tangent):
        pair, row = np.nonzero(np.sign(_value(cubics, start)) * np.sign(_value(cubics, end)) < 0)
        points.append((first[pair], row, _root(cubics[:, pair, row], start[pair, row], end[pair, row])))
    curve, row, t = map(np.concatenate, zip(*points, strict=True))
    return row, _depth_on(curves[:, curve, row], t), t


def _stretches(cubic: Array, within: RoundedRange) -> Iterator[tuple[Array, Array]]:
    """The span, cut at the cubic's turning points, so that each stretch has at most one root."""
    a, b, c = 3 * cubic[3], 2 * cubic[2], cubic[1]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # This form of the quadratic formula loses no digits when a or c is nearly zero.
        half = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
        turns = np.sort(np.clip(np.nan_to_num([half / a, c / half]), *within), axis=0)
    return pairwise(np.broadcast_arrays(within.low, *turns, within.high))


def _root(cubic: Array, start: Array, end: Array) -> Array:
    """The root of a cubic that changes sign once between ``start`` and ``end``."""
    negative = _value(cubic, start) < 0
    return _bisect(lambda t: (_value(cubic, t) < 0) == negative, start, end)


def _value(cubic: Array, t: Array) -> Array:
    """The value of a cubic at t. Its coefficients run along the first axis, constant term first."""
    return floats(cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3])))


def _bisect(is_below: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    """The point between ``low`` and ``high`` at which ``is_below`` turns from true to false."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        below = is_below(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return high
