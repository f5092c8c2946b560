"""The array types that the calculations share, and the ratio that every factor of safety is."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Values: TypeAlias = ArrayLike
"""A number, or any array of numbers. Arguments broadcast against each other."""

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]


def floats(values: Values) -> Array:
    """The values as an array of floats."""
    return np.asarray(values, dtype=np.float64)


def equal_groups(values: NDArray[Any]) -> list[NDArray[np.intp]]:
    """The indices of each distinct value, lowest value first: ``[7, 3, 7]`` gives ``[1]``, ``[0, 2]``."""
    if not len(values):
        return []
    order = np.argsort(values, kind="stable")
    changes = np.flatnonzero(np.diff(values[order])) + 1
    return np.split(order, changes)


def safety_ratio(resisting: Values, driving: Values) -> Array:
    """Resistance over action. Where nothing drives a failure the factor is infinite; a missing value stays missing."""
    resisting, driving = floats(resisting), floats(driving)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where((driving <= 0) & ~np.isnan(resisting), np.inf, resisting / driving)
