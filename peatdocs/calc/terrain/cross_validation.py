"""How far the depth surface can be trusted, found by leaving probes out of it. Lengths in m.

Probes come in groups, and each predicts its neighbours well. A test of single probes therefore says little about the
ground between the groups, which is most of the site. So probes are left out singly and in square blocks of several
sizes, and each test is weighted by how much of the ground lies as far from the probes as that test did.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.terrain.depth_surface import DepthModel, squares_of

_FOLDS = 10
"""The blocks are dealt into this many sets, and one set is left out at a time."""
_ENOUGH_TESTED = 1000
"""For each size of block, no more sets are left out once this many probes have been tested."""
_BLOCKS = (0.0, 1.0, 2.0)
"""The sides of the blocks, as multiples of the surface's reach. At 0, each probe is a block of its own."""
_MARGIN = 0.2
"""A probe is withheld too if it is within this share of a block's side of one that is left out. Otherwise a close group
that the block's edge divides would predict itself."""
_TEST_REACHES = (2, 8)
"""How far from the rest a probe may be predicted, in reaches: at first, and then if that leaves many untested."""
_NEARLY_ALL = 0.9
_DISTANCE_CLASSES = 5
_FEWEST_IN_CLASS = 30
_GROUND_SAMPLES = 40_000


@dataclass(frozen=True)
class CrossValidation:
    """How well the surface predicts depths that it was not given. An error is predicted less measured depth."""

    tested: int
    """The number of different probes that were predicted."""
    rmse_m: float
    mean_absolute_m: float
    bias_m: float
    underestimate_m: float
    """The true depth exceeds the surface by more than this over a twentieth of the ground."""


def cross_validate(model: DepthModel) -> CrossValidation | None:
    """The error of a surface. A probe out of reach of the rest is not tested, and None means that none was."""
    tests = np.vstack([_left_out(model, side * model.reach) for side in _BLOCKS])
    if not len(tests):
        return None
    probe, distance, error = tests.T
    weights = _weights(distance, model.support(model.spread(_GROUND_SAMPLES)))
    return CrossValidation(
        tested=len(np.unique(probe)),
        rmse_m=float(np.sqrt(np.average(error**2, weights=weights))),
        mean_absolute_m=float(np.average(np.abs(error), weights=weights)),
        bias_m=float(np.average(error, weights=weights)),
        underestimate_m=max(float(np.quantile(-error, 0.95, weights=weights, method="inverted_cdf")), 0.0),
    )


def _left_out(model: DepthModel, side: float) -> Array:
    """A row for each probe that is predicted without its block: its index, its distance from the rest and the error."""
    points, depth = model.points, model.depth
    block = squares_of(points, side)[1] if side else np.arange(len(depth))
    # The golden ratio deals the folds evenly, without falling into step with the rows of a survey grid.
    fold = np.floor(block * (math.sqrt(5) - 1) / 2 % 1 * _FOLDS)
    tests = np.empty((0, 3))
    for number in range(_FOLDS):
        out = fold == number
        if not out.any() or len(tests) >= _ENOUGH_TESTED:
            continue
        kept = ~out
        if side:
            to_left_out, _ = scipy.spatial.KDTree(points[out]).query(points, distance_upper_bound=_MARGIN * side)
            kept &= np.isinf(to_left_out)
        if kept.any():
            rows = np.column_stack([np.flatnonzero(out), *_predicted(model, out, kept)])
            tests = np.vstack([tests, rows[np.isfinite(rows[:, 2])]])
    return tests


def _predicted(model: DepthModel, out: Mask, kept: Mask) -> tuple[Array, Array]:
    """For the probes that are left out: their distance from the rest, and the error of the depth that the rest give.

    Leaving a probe out doubles the gap around it. Leaving out a whole group opens a far wider one, and those tests
    must still count, since the only others are of probes that have a neighbour at their side.
    """
    places, error = model.points[out], np.full(out.sum(), np.nan)
    for reaches in _TEST_REACHES:
        rest = DepthModel(model.points[kept, 0], model.points[kept, 1], model.depth[kept], reach=reaches * model.reach)
        wanted = np.isnan(error)
        error[wanted] = rest.at(*places[wanted].T) - model.depth[out][wanted]
        if np.isfinite(error).mean() >= _NEARLY_ALL:
            break
    return rest.support(places), error


def _weights(tested_at: Array, ground: Array) -> Array:
    """The weight of each test, so that together the tests stand for the ground and not for the probes.

    ``tested_at`` is each test's distance from the probes that predicted it, and ``ground`` the same distance at points
    all over the site. Each fifth of the ground, by that distance, shares its weight among the tests at that distance.

    Where those are too few, the next tests out make up the number. They are the harder ones, so that errs on the safe
    side. The furthest tests stand in only if there are no others.
    """
    order = np.argsort(tested_at, kind="stable")
    ranked, weights = tested_at[order], np.zeros(len(order))
    edges = np.quantile(ground, np.linspace(0, 1, _DISTANCE_CLASSES + 1))
    for near, far in pairwise(edges):
        first = max(min(int(np.searchsorted(ranked, near)), len(ranked) - _FEWEST_IN_CLASS), 0)
        enough = ranked[min(first + _FEWEST_IN_CLASS, len(ranked)) - 1]
        last = np.searchsorted(ranked, max(far, enough) + 1e-6)
        weights[order[first:last]] += 1 / (last - first)
    return floats(weights)
