"""The variogram: half the mean squared difference in depth between two probes, against the distance between them.

Lengths are in m, and semivariances in m². Points are rows of east and north.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, floats

FEWEST_PAIRS = 30
"""The fewest pairs of probes in a class of distance. A class with fewer is joined to the next."""
FEWEST_CLASSES = 4
"""The fewest classes of distance to which a model is fitted."""
_DOUBLINGS = 7
"""The shortest classes end this many halvings below the longest distance."""
_MOST_ANCHORS = 1500
"""Pairs are sought from at most this many probes, each with up to ``_MOST_PARTNERS`` of its nearest."""
_MOST_PARTNERS = 64
_SQUARES_ACROSS = 4
"""Probes are thinned to one in each square, whose side is the distance in question over this."""
_SHAPES = (1.0, 1.5)
"""A shape of 2 would mean ground so smooth that close probes predict it almost exactly, which is unsafe to infer."""
_FULL_WEIGHT_PAIRS = 300
"""Pairs share their probes, so more than this many add little."""
_LEAST_NUGGET = 0.1**2 / 12
"""The variance of rounding a depth to 0.1 m, which is about as well as a probe can be read."""


@dataclass(frozen=True)
class Lags:
    """The measured variogram, with an entry for each class of distance."""

    distance: Array
    """The mean for the class."""
    semivariance: Array
    pairs: NDArray[np.intp]


@dataclass(frozen=True)
class Variogram:
    """The model ``nugget + rise × (1 − exp(−3 (distance / range)^shape))``. A shape of 1 is the exponential model."""

    nugget: float
    """The semivariance of two probes side by side."""
    rise: float
    range_m: float
    """The distance at which the curve has made 95% of its rise."""
    shape: float = 1.0

    def __call__(self, distance: Values) -> Array:
        """The semivariance at some distances. A place does not differ from itself."""
        ratio = floats(distance) / self.range_m
        curve = self.nugget - self.rise * np.expm1(-3 * ratio**self.shape)
        return np.where(ratio > 0, curve, 0.0)


def thinned(points: Array, side: float) -> NDArray[np.intp]:
    """The index of the first point in each square of a grid."""
    column, row = np.floor((points - points.min(axis=0)) / side).astype(np.int64).T
    _, first = np.unique(column * (row.max() + 1) + row, return_index=True)
    return np.sort(first)


def spaced(count: int, most: int) -> NDArray[np.intp]:
    """Up to ``most`` of the indices below ``count``, evenly spread."""
    return np.linspace(0, count - 1, min(count, most)).astype(np.intp)


def measure(points: Array, depth: Array, *, longest: float) -> Lags:
    """The variogram of probes at distinct places, in classes that widen by √2 up to the ``longest`` distance.

    For each distance the probes are first thinned in proportion to it. Otherwise one close grid at a turbine, paired
    with another, would outvote the rest of the site, and the pairs would grow as the square of the probes.
    """
    edges = longest / math.sqrt(2) ** np.arange(2 * _DOUBLINGS, -1, -1)
    edges[0] = 0
    found = []
    for near, far in zip(edges[:-2:2], edges[2::2], strict=True):
        kept = thinned(points, far / _SQUARES_ACROSS) if near else np.arange(len(depth))
        points, depth = points[kept], depth[kept]
        found.append(_pairs(points, depth, near, far))
    distance, half_square = np.hstack(found)
    lag = np.searchsorted(edges, distance)
    lag = _joined(np.bincount(lag, minlength=len(edges)))[lag]
    pairs = np.bincount(lag)
    full = pairs >= FEWEST_PAIRS
    mean_distance, semivariance = (np.bincount(lag, values)[full] / pairs[full] for values in (distance, half_square))
    return Lags(mean_distance, semivariance, pairs[full])


def fit(lags: Lags) -> Variogram | None:
    """The model that best fits a measured variogram. None if the classes are too few, or the depth never varies.

    Every combination of some shapes, ranges and nuggets is tried, each with the rise that least squares gives it. The
    best has the least Σ weight × ln²(model ÷ measured), where a class is weighted by its pairs.
    """
    if len(lags.pairs) < FEWEST_CLASSES or not lags.semivariance.any():
        return None
    measured = np.maximum(lags.semivariance, _LEAST_NUGGET)
    # A shorter range than the first class could not be told from a nugget, and would flatter the ground near a probe.
    ranges = np.geomspace(lags.distance[0], 8 * lags.distance[-1], 40)
    nugget_shares = np.linspace(0, 1, 26) ** 2
    weights = np.minimum(lags.pairs, _FULL_WEIGHT_PAIRS)
    best, least = None, math.inf
    for shape, range_m in product(_SHAPES, ranges):
        curve = Variogram(0, 1, range_m, shape)(lags.distance)
        # Each row has a nugget that is another share of the first class's semivariance.
        nuggets = np.maximum(nugget_shares * measured[0], _LEAST_NUGGET)[:, None]
        pull = weights * curve / measured**2
        rises = np.maximum((measured - nuggets) @ pull / (curve @ pull), 0)[:, None]
        misfit = np.log((nuggets + rises * curve) / measured) ** 2 @ weights
        # Rounded, so that the largest nugget of several that tie is taken on any machine.
        misfit = misfit.round(6)
        row = len(misfit) - 1 - int(misfit[::-1].argmin())
        if misfit[row] < least:
            best, least = Variogram(float(nuggets[row, 0]), float(rises[row, 0]), float(range_m), shape), misfit[row]
    return best


def _pairs(points: Array, depth: Array, near: float, far: float) -> Array:
    """The distance and half the squared difference in depth of pairs that are over ``near`` and up to ``far`` apart."""
    anchors = spaced(len(depth), _MOST_ANCHORS)
    tree = scipy.spatial.KDTree(points, balanced_tree=False)
    distance, partner = tree.query(points[anchors], k=_MOST_PARTNERS, distance_upper_bound=far)
    anchor = np.broadcast_to(anchors[:, None], np.shape(partner))
    # Two anchors find each other, and are one pair.
    wanted = (distance > near) & np.isfinite(distance) & ((anchor < partner) | ~np.isin(partner, anchors))
    difference = depth[anchor[wanted]] - depth[np.asarray(partner)[wanted]]
    return np.stack([np.asarray(distance)[wanted], difference**2 / 2])


def _joined(counts: NDArray[np.intp]) -> NDArray[np.intp]:
    """A new number for each class, such that one with too few pairs shares the number of the next."""
    numbers, number, held = [], 0, 0
    for count in counts:
        numbers.append(number)
        held += count
        if held >= FEWEST_PAIRS:
            number, held = number + 1, 0
    return np.array(numbers, dtype=np.intp)
