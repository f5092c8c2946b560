"""Rainfall triggers on rolling windows, over readings at any intervals.

Times are in seconds from any origin, and rise strictly. A time is the end of its reading. Rain is in millimetres, and
NaN where the gauge failed. Window totals are differences of one running total, so a window's length costs nothing.
"""

from dataclasses import dataclass

import numpy as np

from peatdocs.calc.arrays import Array, Mask, Values, floats

HOUR = 3600.0
DAY = 24 * HOUR
COARSEST = 3
"""A reading more than this many windows long says too little about any one of them to be counted whole."""
_PARTS = 1e6
"""Rain is summed in whole millionths of a millimetre, so that fifty tips of 0.2 mm are not over 10 mm."""


@dataclass(frozen=True)
class Record:
    """Readings, each with the time that it covers."""

    start: Array
    end: Array
    rain: Array
    usual: float
    """The usual length of a reading."""
    longest: float
    """Readings further apart than this have a gap between them."""

    def gaps(self) -> tuple[Array, Array]:
        """The starts and ends of the times with no reading, or with a failed one."""
        between, failed = self.start[1:] > self.end[:-1], np.isnan(self.rain)
        return merge(
            np.r_[self.end[:-1][between], self.start[failed]], np.r_[self.start[1:][between], self.end[failed]]
        )


@dataclass(frozen=True)
class Windows:
    """The window that ends at each reading, set against a limit."""

    total: Array
    """The rain of every reading that ends in the window."""
    exceeded: Mask
    certain: Mask
    """The readings that lie wholly in the window are enough to exceed the limit."""
    coarse: Mask
    """The reading is too long for the window, and counts by its mean intensity."""
    undecided: Mask
    """The limit is not exceeded, but would be if the coarse readings counted whole."""
    until: Array
    """Where the limit is exceeded, the time until which it would stay so with no more rain. NaN elsewhere."""


def record(time: Values, rain: Values, *, longest: float | None = None, period: Values = np.nan) -> Record:
    """Work out the period that each reading covers: since the reading before or, after a gap, one usual interval.

    ``time`` and ``rain`` have a value for each reading, and ``longest`` and ``period`` are in seconds.

    - The usual interval is the median, but no more than ``longest`` or, without that, a day.
    - Readings more than ``longest`` apart have a gap between them. By default that is 1.5 usual intervals in a regular
      record and 3 in an irregular one, but never over 36 hours. A record is regular if 80% of its intervals are within
      a tenth of the usual one.
    - A reading whose ``period`` is known covers just that, unless it would overlap the one before.
    """
    end = floats(time)
    intervals = np.diff(end)
    if len(intervals):
        median = np.sort(intervals)[(len(intervals) - 1) // 2]
    else:
        median = np.nan_to_num(np.max(period), nan=HOUR)
    usual = min(float(median), longest or DAY)
    if longest is None:
        regular = np.count_nonzero(np.isclose(intervals, usual, rtol=0.1)) >= 0.8 * len(intervals)
        longest = min((1.5 if regular else 3) * usual, 1.5 * DAY)
    before = np.r_[-np.inf, end[:-1]]
    start = np.where(end - before > longest, end - usual, before)
    start = np.where(np.isnan(floats(period)), start, np.maximum(end - floats(period), before))
    return Record(start, end, floats(rain), usual, longest)


def windows(readings: Record, *, length: float, limit: Values) -> Windows:
    """Total the rain in the ``length`` seconds up to each reading, and set it against a limit in millimetres.

    ``limit`` is one figure, or one for each reading; NaN is never exceeded. A reading counts whole in each window that
    it ends in, which errs towards stopping work. One that is over :data:`COARSEST` windows long counts by its mean
    intensity instead, which some window within it must have reached.
    """
    end, rain = readings.end, np.nan_to_num(readings.rain)
    coarse = end - readings.start > COARSEST * length
    start = np.where(coarse, end - length, readings.start)
    counted = np.where(coarse, rain * length / (end - readings.start), rain)
    running, whole = _running_total(counted), _running_total(rain)
    most = np.rint(floats(limit) * _PARTS)
    first = np.searchsorted(end, end - length, side="right")  # The first reading that ends in each window.
    first_wholly_inside = np.searchsorted(start, end - length, side="left")
    total = running[1:] - running[first]
    least = running[1:] - running[first_wholly_inside]
    exceeded = total > most
    # Count back to the reading that takes the total over the limit. It stays over until the window leaves that one.
    needed = np.searchsorted(running, np.where(exceeded, running[1:] - most, 0), side="left") - 1
    until = np.where(exceeded, np.maximum(end, start[needed] + length), np.nan)
    certain = least > most
    undecided = ~exceeded & (whole[1:] - whole[first] > most)
    return Windows(total / _PARTS, exceeded, certain, coarse, undecided, until)


def _running_total(rain: Array) -> Array:
    """The rain so far, in millionths of a millimetre: 0, and then the total after each reading."""
    return np.append(0.0, np.cumsum(np.rint(rain * _PARTS)))


def merge(starts: Values, ends: Values) -> tuple[Array, Array]:
    """Join the periods that overlap or touch. Gives the starts and the ends of what is left, in order."""
    order = np.argsort(floats(starts), kind="stable")
    starts = floats(starts)[order]
    latest_end = np.maximum.accumulate(floats(ends)[order])
    opens = starts > np.r_[-np.inf, latest_end][:-1]  # It starts after all the earlier ones have ended.
    closes = np.roll(opens, -1)
    return starts[opens], latest_end[closes]


def overlapping(starts: Values, ends: Values, periods: tuple[Array, Array]) -> Mask:
    """Whether each span of time overlaps any of ``periods``, which are starts and ends as :func:`merge` gives them."""
    begun_before_end = np.searchsorted(periods[0], floats(ends), side="left")
    over_by_start = np.searchsorted(periods[1], floats(starts), side="right")
    return begun_before_end > over_by_start
