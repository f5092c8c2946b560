"""Local ordinary kriging of the depth, for the sake of its standard error. Lengths in m.

Ordinary kriging weights the probes around a place so as to give the least expected error that a variogram allows.
One variogram serves the whole site, though deep peat varies by metres and a thin cover by centimetres. So each error
is scaled by how well probes in peat of that depth are predicted from the rest.
"""

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.terrain.neighbours import Neighbours
from peatdocs.calc.terrain.variogram import Variogram, spaced, thinned

NEIGHBOURS = 12
_CHUNK = 4000
_SAME_PLACE_M = 0.01
_MOST_TESTS = 2000
_MOST_LEFT_OUT = 100
_FEWEST_IN_CLASS = 60
_MOST_CLASSES = 5
_LEAST_SCALE = 0.25
"""However well the probes of one depth agree, as where all found no peat, the error keeps this much of its size."""


class Kriging:
    """Ordinary kriging from probes at distinct ``points``, which are rows of east and north, with their depths."""

    def __init__(self, points: Array, depth: Array, variogram: Variogram) -> None:
        self.points, self.depth, self.variogram = points, depth, variogram
        self._tree = Neighbours(points, balanced=False)

    def at(self, places: Array) -> tuple[Array, Array]:
        """The kriged depth and its standard error at some places."""
        ranks = list(range(1, min(NEIGHBOURS, len(self.depth)) + 1))
        estimate, error = np.empty((2, len(places)))
        for start in range(0, len(places), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            distance, probes = self._tree.query(places[chunk], k=ranks)
            estimate[chunk], error[chunk] = self._solved(floats(distance), np.asarray(probes))
        return estimate, error

    def without(self, places: Array, radius: Array) -> tuple[Array, Array]:
        """As :meth:`at`, but as if there were no probe within each place's own ``radius``."""
        searched = min(_MOST_LEFT_OUT + NEIGHBOURS, len(self.depth))
        count = min(NEIGHBOURS, searched // 2)
        distance, probes = map(np.asarray, self._tree.query(places, k=searched))
        left_out = np.minimum((distance <= radius[:, None]).sum(axis=1), searched - count)
        ranks = left_out[:, None] + np.arange(count)
        return self._solved(np.take_along_axis(distance, ranks, 1), np.take_along_axis(probes, ranks, 1))

    def _solved(self, distance: Array, probes: NDArray[np.intp]) -> tuple[Array, Array]:
        """The kriged depth and its standard error, from a row of ``probes`` and their distances for each place.

        With γ the variogram, the weights w solve Σj wj γij + μ = γi0 for each probe i, and Σ w = 1. The estimate is Σ
        wi zi, and its variance Σ wi γi0 + μ.
        """
        places, count = probes.shape
        first, second = np.triu_indices(count, 1)
        east, north = self.points[probes, 0], self.points[probes, 1]
        apart = np.sqrt((east[:, first] - east[:, second]) ** 2 + (north[:, first] - north[:, second]) ** 2)
        left = np.ones((places, count + 1, count + 1))
        left[:, first, second] = left[:, second, first] = self.variogram(apart)
        left[:, range(count + 1), range(count + 1)] = 0
        right = np.ones((places, count + 1))
        right[:, :count] = self.variogram(np.where(distance < _SAME_PLACE_M, 0, distance))
        weights = np.linalg.solve(left, right[..., None])[..., 0]
        estimate, variance = (weights[:, :count] * self.depth[probes]).sum(axis=1), (weights * right).sum(axis=1)
        return estimate, np.sqrt(np.maximum(variance, 0))


class Scaling:
    """What multiplies the kriging error in peat of each depth, so that it matches the errors of left-out probes."""

    def __init__(self, kriging: Kriging, measured: Mask, gaps: Array) -> None:
        """Only ``measured`` probes are tested. ``gaps`` are how far places all over the ground are from a probe.

        Each test leaves out all within one of those distances, so that it is as hard as predicting the ground is.
        The tests are spread out, so that a group of close probes counts for no more than the ground that it covers.
        """
        tested = np.flatnonzero(measured)
        tested = tested[thinned(kriging.points[tested], max(float(np.median(gaps)), 1.0))]
        tested = tested[spaced(len(tested), _MOST_TESTS)]
        # Multiples of the golden ratio deal the distances evenly, and out of step with the rows of a survey.
        radius = np.quantile(gaps, np.arange(len(tested)) * (1 + 5**0.5) / 2 % 1)
        estimate, error = kriging.without(kriging.points[tested], np.maximum(radius, _SAME_PLACE_M))
        squares = ((estimate - kriging.depth[tested]) / error) ** 2
        count = int(np.clip(len(tested) // _FEWEST_IN_CLASS, 1, _MOST_CLASSES))
        classes = np.array_split(np.argsort(estimate.round(9), kind="stable"), count)
        self.depths = floats([estimate[each].mean() for each in classes])
        """The mean kriged depth of each class of tests."""
        # A few tests can show that the error is larger than the variogram says, but not that it is smaller.
        least = _LEAST_SCALE if len(tested) >= _FEWEST_IN_CLASS else 1.0
        self.scales = np.maximum([np.sqrt(squares[each].mean()) for each in classes], least)

    def __call__(self, estimate: Array) -> Array:
        """The scale at some kriged depths."""
        return floats(np.interp(estimate, self.depths, self.scales))


def error_of(surface: Array, estimate: Array, error: Array) -> Array:
    """The root mean square error of the depths of another ``surface``: √(error² + (surface − estimate)²).

    ``estimate`` and ``error`` are the kriged depth and its standard error at the same places.
    """
    return floats(np.hypot(error, surface - estimate))
