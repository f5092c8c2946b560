"""The stability bands (BS 6031:1981), compared on unrounded factors."""

import math
from collections.abc import Iterable
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Values, floats

FAILURE = 1.0
"""The factor at which resistance equals action."""


class Band(StrEnum):
    """What a factor means, worst first."""

    UNSTABLE = "unstable"
    MARGINAL = "marginal"
    NOT_ASSESSED = "not assessed"
    ACCEPTABLE = "acceptable"
    NO_PEAT = "no peat"


BANDS = tuple(Band)
"""A band's code is its place here, so the worst has the lowest."""
SHORT = (Band.UNSTABLE, Band.MARGINAL)
"""The bands that fall short of the limit."""


def worst(found: Iterable[str]) -> Band:
    """The worst of some bands."""
    return Band(min(found, key=BANDS.index))


def band(factor: float, limit: float) -> Band:
    """The band of one factor. NaN is not assessed."""
    if math.isnan(factor):
        return Band.NOT_ASSESSED
    if factor < FAILURE:
        return Band.UNSTABLE
    return Band.MARGINAL if factor < limit else Band.ACCEPTABLE


def bands(factors: Values, limit: Values) -> NDArray[np.str_]:
    """The name of the band of each factor, as :func:`band` finds it. ``limit`` is one value, or one for each."""
    factors = floats(factors)
    return np.select(
        [np.isnan(factors), factors < FAILURE, factors < floats(limit)],
        [Band.NOT_ASSESSED.value, Band.UNSTABLE.value, Band.MARGINAL.value],
        Band.ACCEPTABLE.value,
    )
