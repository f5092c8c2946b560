"""The range of the balance that follows from the error of the depth surface."""

from dataclasses import dataclass

import numpy as np

from peatdocs.assessment.terrain.balance import Balance
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.volumes import DepthAt


@dataclass(frozen=True)
class BalanceRange:
    """The balance with every depth one standard error less, and one more.

    Errors at places near each other go the same way, so they do not cancel in a volume. Shifting every depth the same
    way is the cautious limit: the volume's own standard error can be no greater.
    """

    shallower: Balance
    deeper: Balance
    uniform_m: float | None
    """The error that serves everywhere, if the probes are too few or too alike for it to be mapped."""


def spread_of(balance: Balance, error: DepthError | None) -> BalanceRange | None:
    """The range of the balance, from the map of the depth error, or else the surface's cross-validation, or None."""
    if error is None:
        return None
    if error.usual_m:
        return _spread(balance, _mapped(error, elsewhere=error.usual_m[1]), None)
    if (tested := error.surface.error) is None:
        return None
    return _spread(balance, lambda easting, _: np.full(easting.shape, tested.rmse_m), tested.rmse_m)


def _mapped(error: DepthError, *, elsewhere: float) -> DepthAt:
    """A function for the mapped error (m) at any place.

    A gap in the map takes ``elsewhere``, and is never read as 0.
    """

    def error_at(easting: Array, northing: Array) -> Array:
        return np.nan_to_num(error.grid.nearest(easting, northing), nan=elsewhere)

    return error_at


def _spread(balance: Balance, error_at: DepthAt, uniform_m: float | None) -> BalanceRange:
    shallower = balance.with_error(lambda easting, northing: -error_at(easting, northing))
    return BalanceRange(shallower, balance.with_error(error_at), uniform_m)
