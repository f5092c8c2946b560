"""The methods of slices, each solving a batch of surfaces at once.

A factor is infinite where nothing drives the slip, and NaN where the method finds no solution. Geogrids, the thrust
of water and the seismic force are on the driving side, so they are not divided by the factor.

In the formulas a slice has the weight W, in kN/m, and the width b. Its base has the length l, the angle α, the pore
pressure u and the total normal force N. Arrays have a row for each surface and a column for each slice.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from peatdocs.calc.arrays import Array, Mask, floats, safety_ratio
from peatdocs.calc.sections._slices import Slices
from peatdocs.calc.sections._surfaces import Arcs

_TOLERANCE = 1e-6
_ITERATIONS = 30
_SPENCER_ITERATIONS = 18
"""A solution takes about five. Surfaces that have none would otherwise cost more than all the rest."""
_NO_DRIVE = 1e-9
"""A driving force under this share of the weight is rounding error."""
_LEAN_STEP = 0.25
"""The most that Spencer's λ may change in one iteration."""
_LEAN_LIMIT = 3.0
"""A surface whose λ passes this, which is about 72°, is given up as having no solution."""
_FALSE_ROOT = 0.98
"""On a circle, a root with a negative λ is false if its factor is under this share of Bishop's.

The moment on a circle hardly depends on λ, so the two methods agree closely. A false root has the shear between slices
drive the slip, and in strong fill it can be under half the factor from finite elements.
"""


@dataclass(frozen=True)
class Solution:
    """The factor of each surface."""

    factor: Array
    lean: Array | None = None
    """The tangent of the inclination of the forces between slices, in Spencer's method."""
    unsolved: Mask | None = None
    """Where Spencer's method has no solution, and a simpler one stands in."""
    root: Array | None = None
    """Off a circle, the λ that solves Spencer's equations, even if it is negative. NaN if there is none."""


Solver: TypeAlias = Callable[[Slices], Solution]


def ordinary(slices: Slices) -> Solution:
    """Moment equilibrium with no forces between slices (Fellenius 1936).

    On a circle with no outside forces, F = Σ (c′ l + (W cos α − u l) tan φ′) ÷ Σ W sin α.
    """
    normal = ordinary_normal(slices)
    arm, driving = _moments(slices, normal)
    return Solution(safety_ratio(np.maximum((strength(slices, normal) * arm).sum(axis=1), 0.0), driving))


def bishop(slices: Slices) -> Solution:
    """Moment equilibrium with level forces between slices (Bishop 1955).

    On a circle with no outside forces, F = Σ ((c′ b + (W − u b) tan φ′) ÷ mα) ÷ Σ W sin α, where mα = cos α + sin α tan
    φ′ ÷ F.
    """
    arm, driving = _moments(slices, slices.weight * slices.cos)
    factor = _balance(slices, arm, driving)
    if _arcs(slices).follows is None:
        return Solution(factor)
    for _ in range(_ITERATIONS):  # Off the circle the normal forces have a moment too, and they depend on the factor.
        last, factor = factor, _balance(slices, *_moments(slices, bishop_normal(slices, factor)))
    return Solution(np.where(np.isclose(factor, last, rtol=100 * _TOLERANCE), factor, np.nan))


def horizontal(slices: Slices) -> Solution:
    """Horizontal equilibrium with level forces between slices. With φ = 0 it is Σ cu b sec²α ÷ Σ W tan α."""
    driving = np.vecdot(slices.weight, slices.sin / slices.cos) - sum(force.horizontal for force in slices.forces)
    return Solution(_balance(slices, 1 / slices.cos, _without_rounding(slices, driving)))


def strength(slices: Slices, normal: Array) -> Array:
    """The shear force that each base can carry under a total normal force: c′ l + (N − u l) tan φ′."""
    return floats(slices.cohesion * slices.length + (normal - slices.pore_pressure * slices.length) * slices.friction)


def ordinary_normal(slices: Slices) -> Array:
    """The total normal force on each base. Standing water presses on every side of a slice, so its depth cancels."""
    without_water = slices.weight - slices.standing * slices.width
    normal = without_water * slices.cos + slices.standing * slices.length * slices.real
    return floats(normal + sum(force.push * slices.sin for force in slices.shaking))


def bishop_normal(slices: Slices, factor: Array) -> Array:
    """The total normal force on each base, from vertical equilibrium: (W − (c′ − u tan φ′) l sin α ÷ F) ÷ mα."""
    mobilised = slices.sin / factor[:, None]
    m_alpha = slices.cos + slices.friction * mobilised
    return floats((slices.weight - strength(slices, np.zeros(1)) * mobilised) / m_alpha)


def moment_terms(slices: Slices, normal: Array) -> tuple[Array | float, Array, Array]:
    """The terms of moment equilibrium about the centre of each circle, all divided by its radius.

    They are the lever arm of the shear on each base, the driving moment of each slice, and the moment that outside
    forces, such as geogrids, hold back. Where the surface leaves its circle, the normal force has a moment too
    (Fredlund and Krahn 1977).
    """
    arcs = _arcs(slices)
    held = floats(sum(force.moment(arcs.x[:, 0], arcs.y[:, 0]) for force in slices.forces)) / arcs.radius[:, 0]
    if arcs.follows is None:
        return 1.0, slices.weight * slices.sin, held
    x, y = (slices.x - arcs.x) / arcs.radius, (slices.y - arcs.y) / arcs.radius
    return x * slices.sin - y * slices.cos, slices.weight * x - normal * (x * slices.cos + y * slices.sin), held


def _arcs(slices: Slices) -> Arcs:
    if not isinstance(slices.surfaces, Arcs):
        raise ValueError("Only Spencer's method can analyse a surface that is not circular.")
    return slices.surfaces


def _moments(slices: Slices, normal: Array) -> tuple[Array | float, Array]:
    """The lever arm of each base, and the net driving moment of each surface, both divided by the radius."""
    arm, driving, held = moment_terms(slices, normal)
    return arm, _without_rounding(slices, driving.sum(axis=1) - held)


def _without_rounding(slices: Slices, driving: Array) -> Array:
    """The driving terms, with zero for any that is negative or no more than rounding error."""
    return np.where(driving > _NO_DRIVE * slices.weight.sum(axis=1), driving, 0.0)


def _balance(slices: Slices, arm: Array | float, driving: Array) -> Array:
    """Solve Σ arm · (c′ b + (W − u b) tan φ′) ÷ (F cos α + sin α tan φ′) = driving for F.

    The reciprocal of the sum is nearly straight in F, so Newton's method on it needs about three steps. F is kept
    above the value at which a denominator would reach zero.
    """
    capacity = (slices.cohesion + (slices.stress - slices.pore_pressure) * slices.friction) * slices.length * arm
    shift = slices.sin * slices.friction / slices.cos
    total = capacity.sum(axis=1)
    live = ((driving > 0) & (total > 0) & slices.buried).nonzero()[0]
    factors = np.where(driving > 0, 0.0, np.inf)
    if len(live) < len(driving):  # In a scan, nothing drives about half of the surfaces.
        capacity, shift, total, driving = (each.take(live, axis=0) for each in (capacity, shift, total, driving))
    pole = np.maximum(-shift.min(axis=1), 0.0)
    factor = np.maximum(total / driving, 1.5 * pole)
    for _ in range(_ITERATIONS):
        inverse = 1 / (factor[:, None] + shift)
        shear = capacity * inverse
        resisting = shear.sum(axis=1)
        step = resisting * (resisting / driving - 1) / np.vecdot(shear, inverse)
        factor = np.maximum(factor + step, pole + (factor - pole) / 8)
        settled = np.abs(step) < 100 * _TOLERANCE * factor  # The error left is the square of the step.
        if settled.all():
            break
    factors[live] = np.where(settled, factor, np.nan)
    return factors


class Thrusts:
    """Spencer's (1967) equations. The forces between slices are parallel, at a slope of λ.

    Each slice needs a net horizontal force Q = (F·D − R) ÷ m from its neighbours, where D drives it along its base and
    R is its strength without them. The mass is in equilibrium when the Q have neither a sum nor a moment.
    """

    def __init__(self, slices: Slices) -> None:
        down, along = slices.weight.copy(), np.zeros_like(slices.weight)
        self.couple = np.zeros(len(down))
        for force in slices.forces:
            if not force.acts:
                continue
            across, up = force.by_slice()
            down -= up
            along += across
            self.couple += force.moment(0.0, 0.0) - np.vecdot(up, slices.x) + np.vecdot(across, slices.y)
        self.normal = down * slices.cos + along * slices.sin
        self.driving = down * slices.sin - along * slices.cos
        self.resisting = strength(slices, self.normal)
        self.sin, self.cos = slices.sin, slices.cos
        self.friction_sin, self.friction_cos = slices.friction * slices.sin, slices.friction * slices.cos
        self.arms = np.ones((*down.shape, 3))
        """For each slice: 1, and its y and x from the middle of the surface. They sum a force and its two moments."""
        for column, place in ((1, slices.y), (2, slices.x)):
            self.arms[..., column] = place - place.sum(axis=1, keepdims=True) / place.shape[1]

    def keep(self, rows: np.ndarray) -> None:
        """Keep only the surfaces of the batch that have these indices."""
        vars(self).update({name: values.take(rows, axis=0) for name, values in vars(self).items()})

    def divisor(self, factor: Array, lean: Array) -> Array:
        """m = F (cos α + λ sin α) + (sin α − λ cos α) tan φ′. A solution needs it to be positive on every slice."""
        factor, lean = factor[:, None], lean[:, None]
        return floats(factor * (self.cos + lean * self.sin) + self.friction_sin - lean * self.friction_cos)

    def net(self, factor: Array, divisor: Array) -> Array:
        """Q, the net horizontal force on each slice from its neighbours, positive to the right."""
        return floats((factor[:, None] * self.driving - self.resisting) / divisor)

    def newton_step(self, factor: Array, lean: Array, divisor: Array) -> tuple[Array, Array]:
        """The changes in F and λ that would bring force and moment to zero together."""
        net = self.net(factor, divisor)
        by_factor = (self.driving - net * (self.cos + lean[:, None] * self.sin)) / divisor
        by_lean = net * (self.friction_cos - factor[:, None] * self.sin) / divisor
        terms = np.array([net, by_factor, by_lean]).transpose(1, 0, 2)
        forces, times_y, times_x = (terms @ self.arms).T
        # The force and the moment that are out of balance, each with its derivatives by F (_f) and by λ (_l).
        force, force_f, force_l = forces
        moment, moment_f, moment_l = times_y - lean * times_x
        moment, moment_l = moment + self.couple, moment_l - times_x[0]
        determinant = force_f * moment_l - force_l * moment_f
        return (moment * force_l - force * moment_l) / determinant, (force * moment_f - moment * force_f) / determinant


def spencer(slices: Slices, start: Array | None = None) -> Solution:
    """Force and moment equilibrium on a surface of any shape (Spencer 1967), by Newton's method in F and λ.

    λ is the slope of the forces between slices. In three cases they are taken as level instead, which gives Bishop's
    factor on a circle, and that of horizontal equilibrium on any other surface:

    - λ is negative on a surface that is not a circle. The slices there must shear past each other, and a negative λ
      would have that shear drive the slip, which gives factors far too low.
    - λ is negative on a circle, and lowers its factor by more than 2%. That root is false for the same reason.
    - There is no solution, as under a steep head in strong soil. Passing over such surfaces could more than double the
      factor.

    ``start`` is that simpler factor, if the caller has it already.
    """
    circular = isinstance(slices.surfaces, Arcs)
    if start is None:
        start = (bishop if circular else horizontal)(slices).factor
    factors, leans = np.where(np.isinf(start) | (start == 0), start, np.nan), np.zeros(len(start))
    rows = np.flatnonzero(np.isfinite(start) & (start > 0))
    thrusts = Thrusts(slices)
    if len(rows) < len(start):
        thrusts.keep(rows)
    chord = (slices.edge_y[rows, -1] - slices.edge_y[rows, 0]) / (slices.edge_x[rows, -1] - slices.edge_x[rows, 0])
    factor, lean, divisor = _advance(thrusts, start[rows], leans[rows], np.zeros(len(rows)), 0.7 * chord)
    for _ in range(_SPENCER_ITERATIONS if rows.size else 0):
        by_factor, by_lean = thrusts.newton_step(factor, lean, divisor)
        solved = (np.abs(by_factor) < _TOLERANCE * factor) & (np.abs(by_lean) < 100 * _TOLERANCE)
        going = (~solved & (np.abs(lean) < _LEAN_LIMIT) & np.isfinite(by_factor + by_lean)).nonzero()[0]
        if len(going) < len(rows):
            done = rows[solved]
            factors[done], leans[done] = (factor + by_factor)[solved], (lean + by_lean)[solved]
            if not going.size:
                break
            thrusts.keep(going)
            rows = rows[going]
            factor, lean, by_factor, by_lean = (each[going] for each in (factor, lean, by_factor, by_lean))
        factor, lean, divisor = _advance(thrusts, factor, lean, by_factor, by_lean)
    unsolved = np.isnan(factors)
    if circular:
        unsolved |= (leans < 0) & (factors < _FALSE_ROOT * start)
        return Solution(np.where(unsolved, start, factors), np.where(unsolved, 0.0, leans), unsolved)
    root = np.where(unsolved, np.nan, leans)
    return Solution(np.where(root >= 0, factors, start), np.maximum(leans, 0.0), unsolved, root)


def _advance(
    thrusts: Thrusts, factor: Array, lean: Array, by_factor: Array, by_lean: Array
) -> tuple[Array, Array, Array]:
    """Take as much of a Newton step as keeps every divisor m positive, and give the new F, λ and divisors.

    Where even a small part of the step is too much, the divisors are NaN.
    """
    # No step changes λ by more than _LEAN_STEP, or F by more than half of itself.
    excess = np.maximum(np.abs(by_lean) / _LEAN_STEP, 2 * np.abs(by_factor) / factor)
    share = 1 / np.maximum(excess, 1.0)
    for _ in range(4):
        new_factor, new_lean = factor + share * by_factor, lean + share * by_lean
        divisor = thrusts.divisor(new_factor, new_lean)
        if divisor.min(initial=np.inf) > 0:
            return new_factor, new_lean, divisor
        too_far = divisor.min(axis=1) <= 0
        if not too_far.any():
            break
        share[too_far] /= 4
    divisor[too_far] = np.nan
    return new_factor, new_lean, divisor
