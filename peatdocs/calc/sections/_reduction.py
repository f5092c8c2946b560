"""Follows a structure's equilibrium as its strength is divided by a rising factor F.

Collapse is not inferred from a solver that fails to converge. Near collapse, each step fixes how far the soil flows and
solves for F. So every point on the curve of F against movement is an equilibrium, and the factor of safety is the value
at which that curve levels off.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.calc.sections._assembly import Structure
from peatdocs.calc.sections._plasticity import Envelope, Return

_OUT_OF_BALANCE = 0.007
"""The force that may be left over at any node, as a share of the forces that the strength of the soil there can give.

The factor can be too high by nearly that share. A share of the whole section's loads would not do, since those can
dwarf the forces on a slip, as where thin peat lies on thick till."""
_ON_THE_WAY = 0.05
"""The same for a state that is only built, or passed through on the way to a higher factor."""
_LEAST_STRENGTH = 0.02
"""Soil may have no strength at all, so for that check it is given this share of the weight above it."""
_ITERATIONS = 40
_STEPS = 60
_LEAST_STEPS = 3
"""Fewer steps than this cannot show that the curve has levelled off: two short ones may agree by chance."""
_STIFFENING = 1e-4
"""The share of the elastic stiffness that is added to the tangent. It steadies the iteration, not the answer."""
_DAMPING = 0.02
"""Far from equilibrium the tangent misleads, so more is added: this, times the square of the share unbalanced."""
_RISE = math.log(1.5)
"""The most that ln F may change in a step."""
_GROWTH = 2.0
"""Near collapse, each step lets the soil flow this many times as far as the last."""
_UNDILATING_STEPS = (0.06, *[0.1] * 9)
"""The steps of :func:`without_dilation`, as shares of the last step of the weakening.

Longer ones overshoot, since each corrects the one before it."""
_SLIGHT = 0.005
"""Those steps are skipped if they could lower the factor by less than this share."""


@dataclass(frozen=True)
class Equilibrium:
    """A state of the structure that balances its loads at one factor, and the step of displacements that led to it.

    ``stress`` has three rows, as ``_plasticity`` holds them, and a column for each point of integration.
    """

    factor: float
    stress: Array
    stretch: Array
    """The elastic strain of the geogrids, which is negative where they are slack."""
    step: Array
    plastic_shear: Array
    dilation: Array
    """The plastic swelling in the step."""
    work: float = 0.0
    """How far the soil was allowed to flow in the step."""


@dataclass(frozen=True)
class Loaded:
    """A structure under one set of nodal forces."""

    structure: Structure
    load: Array


class _Movement(NamedTuple):
    """Displacements, with the strains that they give the soil and the geogrids."""

    step: Array
    strain: Array
    stretch: Array

    @classmethod
    def of(cls, structure: Structure, step: Array) -> "_Movement":
        return cls(step, (structure.strain @ step).reshape(3, -1), structure.stretch @ step)

    def plus(self, share: float, other: "_Movement") -> "_Movement":
        return _Movement(*(own + share * more for own, more in zip(self, other, strict=True)))


class _Tangent(NamedTuple):
    """The stiffness of the soil and of the geogrids, and the change of stress for each unit of ln F."""

    soil: Array
    bars: Array
    by_factor: Array


class _Forecast(NamedTuple):
    """The stresses and geogrid tensions that an iteration expected, from its tangent."""

    stress: Array
    tension: Array


class _Trial:
    """The stresses after a trial movement from an equilibrium."""

    def __init__(self, loaded: Loaded, start: Equilibrium, envelope: Envelope, moved: _Movement) -> None:
        bars = loaded.structure.elements.bars
        self._loaded, self.moved, self.step = loaded, moved, moved.step
        self.soil = Return(envelope, start.stress + envelope.material.moduli * moved.strain)
        self._pulled = start.stretch + moved.stretch
        self.stretch = np.minimum(self._pulled, bars.capacity / bars.stiffness)
        self.taut = (self.stretch >= 0) & (self.stretch < bars.capacity / bars.stiffness)
        self._tension = bars.stiffness * np.maximum(self.stretch, 0.0)

    @cached_property
    def residual(self) -> Array:
        """The nodal forces that are left out of balance."""
        return self._loaded.load - self._loaded.structure.resistance(self.soil.stress, self._tension)

    def balanced(self, share: float) -> bool:
        """Whether the residual at every node is within this share of the forces that the soil there can give."""
        structure = self._loaded.structure
        strength = self.soil.strength + _LEAST_STRENGTH * structure.elements.ground.overburden.ravel()
        return bool((np.abs(self.residual) <= share * structure.force_sizes(strength)).all())

    def tangent(self, stiffening: float, forecast: _Forecast | None) -> _Tangent:
        """The stiffness for the next iteration, with the share ``stiffening`` of the elastic stiffness added.

        More is added wherever the last iteration's ``forecast`` proved wrong. A geogrid that is slack or slipping has
        no stiffness, so if it was expected to be taut it is given that of the straight line to the expected tension.
        """
        elements = self._loaded.structure.elements
        bars, (soil, by_factor) = elements.bars, self.soil.linearised()
        soil[range(3), range(3)] += stiffening * elements.material.moduli
        share = self.taut + stiffening
        if forecast:
            soil[1:, 1:] += self.soil.steadying(forecast.stress)
            missed = np.abs(np.clip(forecast.tension, 0.0, bars.capacity) - self._tension)
            beyond = np.abs(bars.stiffness * self._pulled - self._tension)
            share += ~self.taut * missed / (missed + beyond + 1e-100)
        return _Tangent(soil, bars.stiffness * share, by_factor)

    def forecast(self, tangent: _Tangent, moved: _Movement, change: float) -> _Forecast:
        """What the tangent expects once the movement has become ``moved``, and ln F has risen by ``change``."""
        further = moved.plus(-1.0, self.moved)
        stress = self.soil.stress + np.einsum("ijp,jp->ip", tangent.soil, further.strain) + change * tangent.by_factor
        return _Forecast(stress, self._tension + tangent.bars * further.stretch)

    def work_on(self, further: _Movement) -> float:
        """The work that the residual would do on a further movement, by virtual work, which needs no nodal forces."""
        structure = self._loaded.structure
        in_soil = np.vecdot(self.soil.stress * further.strain, structure.area.ravel()).sum()
        return float(
            self._loaded.load @ further.step - in_soil - self._tension @ (structure.bar_length * further.stretch)
        )


def build(loaded: Loaded, start: Equilibrium, factor: float) -> Equilibrium | None:
    """The equilibrium under the loads at a fixed factor, or None if none is found."""
    return _balance(loaded, start, (factor, factor), np.zeros(len(loaded.load)), math.inf, passing=True)


def weaken(
    loaded: Loaded, state: Equilibrium, ceiling: float, tolerance: float, least_movement: float
) -> tuple[list[Equilibrium], bool]:
    """Raise the factor step by step from ``state``. Gives each equilibrium, and whether the last is a collapse.

    It is a collapse once the soil has moved by over ``least_movement`` (m), and doubling the movement changes the
    factor by less than ``tolerance`` of itself. The weakening stops without one if the factor reaches ``ceiling``, or
    the steps run out. A step that does not converge is tried again, shorter, and the rest are then not steadied: where
    convergence is that hard, steadying lets through long steps that overshoot the factor.
    """
    elements = loaded.structure.elements
    states, moved = [state], np.zeros(len(loaded.load))
    guess, steadied = moved, True
    work = 0.05 * float((state.stress**2 / elements.material.moduli).sum(axis=0) @ elements.area.ravel())
    for _ in range(_STEPS):
        highest = min(state.factor * math.exp(_RISE), ceiling)
        factors = min(state.factor, highest), highest
        found = _balance(loaded, state, factors, guess, work, steadied=steadied, passing=highest < ceiling)
        if found is None:
            work, guess, steadied = work / 4, guess / 4, False
            continue
        if math.isclose(found.factor, ceiling):
            return [*states, replace(found, factor=ceiling)], False
        states.append(found)
        before, moved = np.abs(moved).max(), moved + found.step
        after = np.abs(moved).max()
        gain = found.factor / state.factor - 1
        flowing = len(states) > _LEAST_STEPS and before and after > max(least_movement, 1.2 * before)
        if flowing and abs(gain) < tolerance * math.log2(after / before):
            return states, True
        if not math.isclose(found.factor, highest):
            work, guess = work * _GROWTH, found.step * _GROWTH
        state = found
    return states, False


def without_dilation(loaded: Loaded, collapse: Equilibrium, tolerance: float) -> tuple[list[Equilibrium], bool]:
    """Carry a collapse on until the soil flows without swelling. Gives each equilibrium, and whether they settled.

    Newton's method is unreliable on soil that does not dilate, because no energy is then least at equilibrium. So each
    step keeps associated flow, and is given a shrinkage equal to the swelling of the step before. Once the flow is
    steady the two cancel at every point, which is flow at constant volume under the full Mohr-Coulomb strength.
    If the flow does not become steady, the last state is given the lowest factor that its mechanism could have.
    """
    most_lost = _most_lost(loaded, collapse)
    if most_lost < _SLIGHT:
        return [], True
    bulk = loaded.structure.elements.material.bulk
    states, caution = [collapse], 1.0
    for share in _UNDILATING_STEPS:
        state, work = states[-1], caution * share * collapse.work
        scale = work / state.work
        stress = state.stress.copy()
        stress[0] += scale * bulk * state.dilation
        shrunk, factors = replace(state, stress=stress), (state.factor, collapse.factor)
        found = _balance(loaded, shrunk, factors, scale * state.step, work, steadied=caution == 1)
        if found is None:
            caution /= 3
            continue
        states.append(found)
        recent = [each.factor for each in states[-3:]]
        least_states = 4 if most_lost > 4 * _SLIGHT else 3
        if len(states) >= least_states and max(recent) / min(recent) - 1 < 2 * tolerance * caution:
            return states[1:], True
    lowest = min(states[-1].factor, (1 - most_lost) * collapse.factor)
    return [*states[1:], replace(states[-1], factor=lowest)], False


def _most_lost(loaded: Loaded, collapse: Equilibrium) -> float:
    """The greatest share of its strength that a mechanism could lose if the soil did not dilate.

    It is 1 − cos φ′ (Davis 1968), averaged over the mechanism by the plastic work done at each point.
    """
    elements = loaded.structure.elements
    cos = np.sqrt(1 - Envelope(elements.material, collapse.factor).sin ** 2)
    power = np.hypot(*collapse.stress[1:]) * collapse.plastic_shear * loaded.structure.area.ravel()
    return float(power @ (1 - cos) / (power.sum() or 1.0))


def _balance(
    loaded: Loaded,
    start: Equilibrium,
    factors: tuple[float, float],
    guess: Array,
    work: float,
    *,
    steadied: bool = True,
    passing: bool = False,
) -> Equilibrium | None:
    """Find the next equilibrium by Newton's method, or None if it does not converge.

    ``factors`` has the factor to start from and the one to aim for, and ``guess`` the displacements to start from.
    ``work`` limits how far the soil may flow. The factor stops short of its aim where the forces that a unit of ln F
    releases would do more than that work on the step. If ``steadied``, each iteration learns from what the last got
    wrong, which saves about a fifth of them. If ``passing``, the aim is no result, so is met less exactly.
    """
    structure = loaded.structure
    material, bars = structure.elements.material, structure.elements.bars
    loads = float(np.linalg.norm(loaded.load))
    (factor, highest), change, forecast = factors, math.inf, None
    if steadied and guess.any():  # Near collapse the stresses barely change from step to step.
        forecast = _Forecast(start.stress, bars.stiffness * np.maximum(start.stretch, 0.0))
    trial = _Trial(loaded, start, Envelope(material, factor), _Movement.of(structure, guess))
    for _ in range(_ITERATIONS):
        share = _ON_THE_WAY if passing and math.isclose(factor, highest) else _OUT_OF_BALANCE
        if abs(change) < 1e-3 and trial.balanced(share):
            return Equilibrium(
                factor,
                trial.soil.stress,
                trial.stretch,
                trial.step,
                trial.soil.plastic_shear,
                trial.soil.dilation,
                work,
            )
        unbalanced = float(np.linalg.norm(trial.residual)) / (loads or 1.0)
        tangent = trial.tangent(_STIFFENING + _DAMPING * min(unbalanced, 1.0) ** 2, forecast)
        released = -structure.resistance(tangent.by_factor, np.zeros(len(bars.length)))
        forces = np.column_stack([trial.residual, released])
        try:
            correction, flow = structure.solve(tangent.soil, tangent.bars, forces).T
        except np.linalg.LinAlgError:
            return None
        change = math.log(highest / factor)
        if (compliance := released @ flow) > 0:
            allowed_by_work = (work - released @ (trial.step + correction)) / compliance
            change = max(min(change, allowed_by_work), -_RISE)
        factor *= math.exp(change)
        direction = correction + change * flow
        slope = (trial.residual + change * released) @ direction
        reached = _line_search(
            loaded, start, Envelope(material, factor), trial.moved, _Movement.of(structure, direction), slope
        )
        forecast = trial.forecast(tangent, reached.moved, change) if steadied else None
        trial = reached
    return None


def _line_search(
    loaded: Loaded, start: Equilibrium, envelope: Envelope, moved: _Movement, direction: _Movement, first_slope: float
) -> _Trial:
    """Go along a direction until the energy, which is convex, has about stopped falling."""
    # A slope is the rate at which the energy falls. The share of the direction to take lies between low and high.
    low, slope_low = 0.0, max(first_slope, 0.0)
    high, slope_high = 1.0, 0.0
    share = 1.0
    for _ in range(12):
        trial = _Trial(loaded, start, envelope, moved.plus(share, direction))
        slope = trial.work_on(direction)
        if abs(slope) <= 0.4 * max(first_slope, 0.0) or (slope > 0 and share == 1):
            break
        if slope > 0:
            low, slope_low = share, slope
        else:
            high, slope_high = share, slope
        share = low + (high - low) * min(max(slope_low / (slope_low - slope_high), 0.15), 0.85)
    return trial
