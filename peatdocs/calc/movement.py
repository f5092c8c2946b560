"""The movement of one monitored point. Times are in days, and rise strictly."""

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats

_DECIMALS = 6
"""Movements are rounded, or floating point would leave 35.3 − 10.3 just short of a trigger level of 25."""


def since_first(reading: Values) -> Array:
    """How far each reading is from the first, in either direction and in the readings' own unit."""
    reading = floats(reading)
    return floats(np.abs(reading - reading[0]).round(_DECIMALS))


def daily_rate(day: Values, reading: Values) -> Array:
    """The movement in the 24 hours before each reading, taking it as steady between readings. The first has none.

    Dividing by the time since the last reading would turn a millimetre's error, ten minutes apart, into 144 mm a day.
    """
    day, reading = floats(day), floats(reading)
    rate = np.round(np.abs(reading - np.interp(day - 1, day, reading)), _DECIMALS)
    return floats(np.r_[np.nan, rate[1:]])
