"""Moves every vertex of a surface until its factor stops falling.

The factor has creases wherever a vertex meets a boundary or an end meets a load, and a narrow valley between them. So
this is an evolution strategy that learns the valley's shape (CMA-ES; Hansen 2016), and needs no gradient.
"""

import math
from collections.abc import Callable

import numpy as np

from peatdocs.calc.arrays import Array

_PATIENCE, _GAIN = 14, 8e-4
"""A refinement ends once ``_PATIENCE`` generations together have lowered the factor by under the share ``_GAIN``."""
_LATELY = 6
"""The generations over which ``Refinement.prospect`` measures the gain."""
_BROOD, _PARENTS = 64, 16
"""How many trials a generation has, and how many of its best shape the next."""
_ASTRAY = 1.1
"""A generation whose best is over this many times the lowest has stepped too far."""


class Refinement:
    """One run of the evolution strategy, from the trial ``start``. ``steps`` is how far each number is first moved.

    ``factors`` gives each trial's factor and how far it is from admissible. A trial that is not admissible is never the
    answer, but is ranked with a penalty, so that the strategy can start outside the rules or slide along their edge.
    """

    def __init__(self, factors: Callable[[Array], tuple[Array, Array]], start: Array, steps: Array) -> None:
        self._factors, self._start, self._steps = factors, start, steps
        size = len(start)
        self._random = np.random.default_rng(0)
        self._mean, self._spread, self._shape = np.zeros(size), 1.0, np.eye(size)
        self._path, self._spread_path = np.zeros(size), np.zeros(size)
        self.best, self.lowest = start, math.inf
        """The best trial that is admissible, and its factor."""
        self._leader = np.zeros(size)
        self.history: list[float] = []
        """After each generation, the lowest factor with its penalty."""

    def advance(self) -> None:
        """Try one generation of surfaces about the mean, and move it towards the best of them."""
        variances, axes = np.linalg.eigh(self._shape)
        root = (axes * np.sqrt(np.maximum(variances, 1e-14))) @ axes.T
        half = self._random.standard_normal((_BROOD // 2, len(self._mean)))
        draws = np.vstack([half, -half])
        moves = draws @ root
        points = np.vstack([self._mean + self._spread * moves, self._mean])
        trials = self._start + self._steps * points
        factors, breaches = self._factors(trials)
        allowed, ranked = np.where(breaches > 0, np.inf, factors), factors * (1 + breaches)
        if allowed.min() < self.lowest:
            self.best, self.lowest = trials[allowed.argmin()], float(allowed.min())
        if ranked.min() < self.promise:
            self._leader = points[ranked.argmin()]
        self.history.append(min(self.promise, float(ranked.min())))
        parents = np.argsort(ranked[:-1], kind="stable")[: min(_PARENTS, np.isfinite(ranked[:-1]).sum())]
        if len(parents) < 3 or ranked[parents[0]] > _ASTRAY * self.promise:
            self._mean, self._spread = self._leader, self._spread / 2
        else:
            self._learn(draws[parents], moves[parents])

    @property
    def promise(self) -> float:
        """The lowest factor so far, with its penalty."""
        return self.history[-1] if self.history else math.inf

    @property
    def prospect(self) -> float:
        """What its ``promise`` would become if it gained as much again as in its last few generations."""
        before = self.history[-_LATELY:][0] if self.history else math.inf
        return self.promise**2 / before if 0 < before < math.inf else self.promise

    @property
    def settled(self) -> bool:
        """Whether the factor has stopped falling, or no surface lies near the start."""
        if math.isinf(self.promise):
            return len(self.history) >= 3
        return len(self.history) > _PATIENCE and self.history[-_PATIENCE] <= self.promise * (1 + _GAIN)

    def _learn(self, draws: Array, moves: Array) -> None:
        """Update the mean, the covariance (``_shape``) and the step size (``_spread``) from the best of a generation.

        These are the standard updates of CMA-ES, except that the covariance learns at twice the usual rate, since there
        are few generations.
        """
        size = len(self._mean)
        weights = math.log(len(moves) + 0.5) - np.log(np.arange(1, len(moves) + 1))
        weights /= weights.sum()
        mass = 1 / float(weights @ weights)
        path_rate, spread_rate = 4 / (size + 4), (mass + 2) / (size + mass + 5)
        from_path, from_brood = 2 / ((size + 1.3) ** 2 + mass), 4 * (mass - 2 + 1 / mass) / ((size + 2) ** 2 + mass)
        self._mean = self._mean + self._spread * weights @ moves
        self._path += math.sqrt(path_rate * (2 - path_rate) * mass) * weights @ moves - path_rate * self._path
        self._spread_path *= 1 - spread_rate
        self._spread_path += math.sqrt(spread_rate * (2 - spread_rate) * mass) * weights @ draws
        self._shape *= 1 - from_path - from_brood
        self._shape += from_path * np.outer(self._path, self._path) + from_brood * (moves.T * weights) @ moves
        progress = float(np.linalg.norm(self._spread_path)) / math.sqrt(size - 0.5) - 1
        self._spread *= math.exp(spread_rate / (1 + spread_rate) * progress)
