"""Finds the surface with the lowest factor: a scan of the whole section, then a descent from its best places."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.calc.sections._arrangement import simpler, solve_at_worst
from peatdocs.calc.sections._bends import Bends, breach
from peatdocs.calc.sections._counting import counted
from peatdocs.calc.sections._equilibrium import Solution, Solver
from peatdocs.calc.sections._slices import Slices
from peatdocs.calc.sections._trials import Effort, Family

BATCH = 512
"""How many surfaces are solved together. More would fall out of the processor's cache."""

_WORTH_DESCENDING = 1.5
"""No descent starts from a trial whose factor in the scan is over this many times the lowest."""
STAND_IN = 1.02
"""A simpler method's factor displaces a true solution only if it is lower by this ratio."""
_FIRST_STEP = 0.15
"""A descent's first move, on the scale of :func:`_moved`."""
_ROUGH_SLICES = 16
_ROUNDS = 70
"""The most rounds of a descent."""


@dataclass(frozen=True)
class Minimum:
    """The lowest factor that a descent reached."""

    family: Family
    trial: Array
    factor: float


@dataclass(frozen=True)
class Scan:
    """Trials over the whole section, with the rough factor of each."""

    family: Family
    trials: Array
    factors: Array
    tried: int
    unsolved: int

    @property
    def lowest(self) -> float:
        return float(np.fmin.reduce(self.factors, initial=np.inf))


class Search:
    """A search for the lowest factor by one method. It counts the surfaces that it tries, and those it cannot solve."""

    def __init__(self, solver: Solver, slices: int) -> None:
        self._solver, self._slices = solver, slices
        self.tried = 0
        self.unsolved = 0

    def factors(self, family: Family, trials: Array, *, rough: bool = False) -> Array:
        """The factor of each trial: infinite if it is no slip, and NaN if the method finds no solution.

        A ``rough`` one, which is for choosing where to look, has few slices and level forces between them.
        """
        factors = np.full(len(trials), np.inf)
        for start in range(0, len(trials), BATCH):
            made, surfaces = family.surfaces(trials[start : start + BATCH])
            if made.any():
                slices = Slices(family.frame, surfaces, min(self._slices, _ROUGH_SLICES) if rough else self._slices)
                solution = solve_at_worst(slices, simpler(slices, self._solver) if rough else self._solver)
                factors[start : start + BATCH][made] = self._ranked(family, slices, solution)
        return factors

    def bent(self, family: Bends, trials: Array) -> tuple[Array, Array]:
        """The factor of each trial with free vertices, and how far it is from being admissible."""
        factors, breaches = np.full(len(trials), np.inf), np.zeros(len(trials))
        made, surfaces = family.surfaces(trials)
        if made.any():
            slices = Slices(family.frame, surfaces, self._slices)
            solution = solve_at_worst(slices, self._solver)
            factors[made], breaches[made] = self._ranked(family, slices, solution), breach(slices, solution)
        return _nan_last(factors), np.where(np.isnan(breaches), 1.0, breaches)

    def _ranked(self, family: Family | Bends, slices: Slices, solution: Solution) -> Array:
        """The factors by which the search compares surfaces, which it adds to its counts.

        A surface that does not count as a slip gets infinity, and one that a simpler method stood in for is raised by
        :data:`STAND_IN`.
        """
        counts = counted(family.frame, slices, family.least_depth)
        unsolved = np.isnan(solution.factor) if solution.unsolved is None else solution.unsolved
        self.unsolved += int((counts & unsolved).sum())
        self.tried += int((counts & ~np.isinf(solution.factor)).sum())
        return np.where(counts, np.where(unsolved, STAND_IN * solution.factor, solution.factor), np.inf)

    def scanned(self, trials_by_family: Iterable[tuple[Family, Array]]) -> list[Scan]:
        """The rough factors of each family's trials, the family with the lowest first."""
        scans = []
        for family, trials in trials_by_family:
            counter = Search(self._solver, self._slices)
            factors = counter.factors(family, trials, rough=True)
            scans.append(Scan(family, trials, factors, counter.tried, counter.unsolved))
        return sorted(scans, key=lambda each: each.lowest)

    def minima(self, scans: Sequence[Scan], *, within: float = 1.0) -> list[Minimum]:
        """Descend from the best trials of each scan, and give each family's minimum, lowest first.

        A descent ends early once it cannot come ``within`` that ratio of the lowest minimum so far.
        """
        self.tried += sum(scan.tried for scan in scans)
        self.unsolved += sum(scan.unsolved for scan in scans)
        ceiling = _WORTH_DESCENDING * scans[0].lowest
        minima: list[Minimum] = []
        for scan in scans:
            if starts := _starts(scan.trials, scan.factors, ceiling, scan.family.effort):
                to_beat = within * min((each.factor for each in minima), default=np.inf)
                minima.append(self._descend(scan.family, scan.trials[starts], to_beat))
        return sorted((each for each in minima if np.isfinite(each.factor)), key=lambda each: each.factor)

    def borders_unsolved(self, minimum: Minimum) -> bool:
        """Whether the descent may have been stopped by surfaces that the method cannot solve."""
        axes = np.eye(len(minimum.trial))
        moves = 5 * minimum.family.effort.last_step * np.vstack([axes, -axes])
        near = _moved(minimum.family, minimum.trial[None], moves[None])
        return bool(np.isnan(self.factors(minimum.family, near[0])).any())

    def _descend(self, family: Family, trials: Array, to_beat: float) -> Minimum:
        """A pattern search from several starts at once.

        Each round polls along the axes, which follow the corners and limits where minima often lie; in fresh
        directions, which find a way along any other crease; and onwards along the path so far, which follows valleys.
        """
        count, size = trials.shape
        factors = _nan_last(self.factors(family, trials))
        directions = np.random.default_rng(0)
        axes = np.vstack([np.eye(size), -np.eye(size)])
        step, drift = np.full(count, _FIRST_STEP), np.zeros((count, size))
        for _ in range(_ROUNDS):
            # A start that lags by more than its step could still win back is given up.
            hopeful = factors <= np.minimum(factors.min() * (1.01 + 5 * step), to_beat * (1.01 + 2 * step))
            live = np.flatnonzero((step > family.effort.last_step) & hopeful)
            if not live.size:
                break
            fresh = directions.normal(size=(3 * size, size)) * (directions.random((3 * size, size)) < 0.7)
            polls = step[live, None, None] * np.vstack([axes, 0.6 * fresh, -0.6 * fresh])
            moves = np.hstack([polls, drift[live, None] * np.array([[0.5], [1.0], [2.0], [4.0]])])
            near = _moved(family, trials[live], moves)
            polled = self.factors(family, near.reshape(-1, size))
            found = _nan_last(polled).reshape(len(live), -1)
            rows, best = np.arange(len(live)), found.argmin(axis=1)
            gain = 1 - found[rows, best] / factors[live]
            better = gain > 1e-9
            trials[live[better]], factors[live[better]] = near[rows, best][better], found[rows, best][better]
            drift[live] = 0.6 * drift[live] + moves[rows, best] * better[:, None]
            step[live] *= np.where(gain > 0.01 * step[live], 1.0, 0.5)
        winner = factors.argmin()
        return Minimum(family, trials[winner], float(factors[winner]))


def _nan_last(factors: Array) -> Array:
    """The factors with infinity for NaN, so that a surface with no solution is never the lowest."""
    return np.fmin(factors, np.inf)


def _moved(family: Family, trials: Array, moves: Array) -> Array:
    """Apply each of its moves to each trial, within the family's limits.

    A move of the toe or the head is a share of the slip's length. A move of any other number is a share of its range.
    """
    low, high = np.hstack([[[0.0, 0.0], [family.frame.distance[-1]] * 2], family.limits])
    scale = np.tile(high - low, (len(trials), 1))
    scale[:, :2] = trials[:, 1:2] - trials[:, :1]
    moved: Array = np.clip(trials[:, None] + moves * scale[:, None], low, high)
    return moved


def _starts(trials: Array, factors: Array, ceiling: float, effort: Effort) -> list[int]:
    """The indices of the trials to descend from: the lowest under ``ceiling`` that differ in place or in size."""
    left = np.where(factors <= ceiling, factors, np.inf)
    starts: list[int] = []
    while len(starts) < effort.starts and np.isfinite(left).any():
        starts.append(int(left.argmin()))
        toe, head = trials[starts[-1], :2]
        overlap = np.minimum(trials[:, 1], head) - np.maximum(trials[:, 0], toe)
        covered = np.maximum(trials[:, 1], head) - np.minimum(trials[:, 0], toe)
        left[overlap > effort.alike * covered] = np.inf
    return starts
