"""The rainfall triggers, and the stoppages that a gauge's record calls for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.stoppages.sensitive import sensitive_parts
from peatdocs.calc import rainfall
from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.rainfall import HOUR, Record, Windows
from peatdocs.findings import Severity
from peatdocs.formats import counted, moment, number
from peatdocs.inputs.field_data.row_findings import Fault, report_rows
from peatdocs.inputs.schemes.rainfall import RainfallScheme, Trigger, duration

_EPOCH = pd.Timestamp("1970-01-01")
_SUSPECT_MM_PER_ROOT_HOUR = 100
"""Extreme rain grows roughly as the root of its duration: this is 100 mm in an hour, or 490 mm in a day."""


@dataclass(frozen=True)
class Gauge:
    """A rain gauge's record, and what it shows against the triggers."""

    readings: pd.DataFrame
    """``start``, ``time`` and ``rain_mm``, with ``total_N`` and ``limit_N`` for the window of trigger N, from 1."""
    usual_text: str
    """The usual time between readings."""
    longest_text: str
    """The time between readings beyond which there is a gap."""
    triggers: pd.DataFrame
    """Each trigger's ``greatest_mm`` and its ``time``, its ``stoppages``, and its ``coarse`` and ``undecided``
    readings. ``checked`` is false if it has no limit."""
    stoppages: pd.DataFrame
    """``certain`` is false if the excess rests on a reading that began before the window. ``confirmed`` is false if the
    record has a gap in the stoppage, or ends before it does."""
    gaps: pd.DataFrame

    @property
    def start(self) -> pd.Timestamp:
        """When the record starts."""
        return cast(pd.Timestamp, self.readings["start"].iloc[0])

    @property
    def end(self) -> pd.Timestamp:
        """When the record ends."""
        return cast(pd.Timestamp, self.readings["time"].iloc[-1])

    @property
    def total_mm(self) -> float:
        """All the rain that was recorded."""
        return float(self.readings["rain_mm"].sum())

    @property
    def gap_hours(self) -> float:
        """The time for which nothing is known."""
        return float(self.gaps["hours"].sum())

    @property
    def stopped_hours(self) -> float:
        """The time in stoppages."""
        return float(self.stoppages["hours"].sum())

    @property
    def in_force_until(self) -> pd.Timestamp | None:
        """The end of a stoppage that is still running when the record ends."""
        return next(iter(self.stoppages["end"][self.stoppages["end"] > self.end]), None)


@dataclass(frozen=True)
class Rainfall(Result):
    """The triggers, and what the record shows if there is one."""

    scheme: RainfallScheme
    monthly: list[list[Any]]
    """Rows of a name and twelve monthly figures in mm: the averages, and then each limit that depends on them.

It is empty if no limit does."""
    gauge: Gauge | None
    sensitive_parts: pd.DataFrame
    """The ``id`` of each part of the works that is a sensitive area, worst first, and ``why`` it is one."""

    @property
    def sensitive(self) -> frozenset[str]:
        """The ids of the sensitive parts. If there are none, the triggers stop all work."""
        return frozenset(self.sensitive_parts["id"])

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``stoppages.csv`` and ``rainfall_gaps.csv``."""
        return {"stoppages": self.gauge.stoppages, "rainfall_gaps": self.gauge.gaps} if self.gauge else {}

    def recommendations(self) -> Iterator[Recommendation]:
        """When to stop work, and how to mend the record."""
        rules = {"triggers": [trigger.text for trigger in self.scheme.triggers], "hours": self.scheme.stand_down_hours}
        covered = tuple(self.sensitive_parts["id"])
        yield Recommendation("stop-in-rain", Priority.PRECAUTION, covered, {**rules, "gauged": self.gauge is not None})
        if self.gauge:
            gaps, triggers = len(self.gauge.gaps), self.gauge.triggers
            undecided = triggers["trigger"][triggers["undecided"] > 0].tolist()
            yield from Recommendation.when(gaps, "fill-gaps", Priority.PRECAUTION, gaps=gaps)
            yield from Recommendation.when(undecided, "read-more-often", Priority.PRECAUTION, triggers=undecided)
            yield from Recommendation.when(not triggers["checked"].all(), "obtain-averages", Priority.PRECAUTION)


def assess(work: Work) -> Rainfall:
    """Work out each month's limits, and roll each trigger's window over the record."""
    scheme, averages = work.site.schemes.get(RainfallScheme), work.site.settings.monthly_rain_mm
    limits = [_monthly_limits(trigger, averages) for trigger in scheme.triggers]
    monthly = [
        [f"Limit for {trigger.window}", *limit.tolist()]
        for trigger, limit in zip(scheme.triggers, limits, strict=True)
        if averages and trigger.over_monthly_percent
    ]
    if monthly:
        monthly.insert(0, ["Average", *(averages or ())])
    rows = work.site.tables.get("rainfall")
    gauge = None if rows is None else _gauge(rows.sort_values("time"), scheme, limits, work)
    return Rainfall(scheme, monthly, gauge, sensitive_parts(work))


def _monthly_limits(trigger: Trigger, averages: list[float] | None) -> Array:
    """A trigger's limit in mm for each month. It is NaN if it depends on averages that the site does not give."""
    if trigger.over_monthly_percent is None:
        return np.full(12, trigger.over_mm)
    return floats(averages or [np.nan] * 12) * trigger.over_monthly_percent / 100


def _gauge(rows: pd.DataFrame, scheme: RainfallScheme, limits: list[Array], work: Work) -> Gauge:
    """Total the record over each trigger's window, and find the stoppages and gaps. ``limits`` are by month, in mm."""
    longest = work.site.settings.rain_gauge.longest_reading_hours
    record = rainfall.record(
        (rows["time"] - _EPOCH).dt.total_seconds(),
        rows["rain_mm"],
        longest=longest and longest * HOUR,
        period=(rows["period_hours"] * HOUR).round(),
    )
    # A reading that ends at midnight on the 1st fell in the month before.
    month = (rows["time"] - pd.Timedelta(seconds=1)).dt.month.to_numpy() - 1
    readings = pd.DataFrame({"start": _times(record.start), "time": _times(record.end), "rain_mm": record.rain})
    rolled = {}
    for n, (trigger, limit) in enumerate(zip(scheme.triggers, limits, strict=True), 1):
        rolled[trigger] = rainfall.windows(record, length=trigger.hours * HOUR, limit=limit[month])
        readings[f"total_{n}"], readings[f"limit_{n}"] = rolled[trigger].total, limit[month]
    stoppages, within = _stoppages(record, rolled, scheme.stand_down_hours * HOUR)
    triggers = [
        {
            "number": n,
            "trigger": trigger.text,
            "window": trigger.window,
            "checked": not np.isnan(limit).all(),
            "greatest_mm": windows.total.max(),
            "time": readings["time"].iloc[windows.total.argmax()],
            "stoppages": np.nan if np.isnan(limit).all() else within[trigger],
            "coarse": int(windows.coarse.sum()),
            "undecided": int(windows.undecided.sum()),
        }
        for n, ((trigger, windows), limit) in enumerate(zip(rolled.items(), limits, strict=True), 1)
    ]
    gaps = _periods(*record.gaps())
    gauge = Gauge(
        readings,
        duration(record.usual / HOUR),
        "a reading's own period" if rows["period_hours"].notna().all() else duration(record.longest / HOUR),
        pd.DataFrame(triggers),
        stoppages,
        gaps,
    )
    _report_gaps(gauge, rows, work)
    _report_readings(rows, record, rolled, work)
    return gauge


def _stoppages(
    record: Record, rolled: Mapping[Trigger, Windows], stand_down: float
) -> tuple[pd.DataFrame, dict[Trigger, int]]:
    """The periods in which work must stop, and for each trigger the number of them in which it was exceeded.

    A period runs from the reading that exceeds a trigger until ``stand_down`` seconds after it is no longer exceeded.
    Periods that overlap are merged.
    """
    starts, ends = rainfall.merge(
        np.concatenate([record.end[windows.exceeded] for windows in rolled.values()]),
        np.concatenate([windows.until[windows.exceeded] for windows in rolled.values()]) + stand_down,
    )
    # For each reading, the number of the last stoppage that began at or before it.
    period = np.searchsorted(starts, record.end, side="right") - 1
    reached = {trigger: set(period[windows.exceeded].tolist()) for trigger, windows in rolled.items()}
    certain = np.concatenate([period[windows.certain] for windows in rolled.values()])
    names = ["; ".join(one.text for one in rolled if index in reached[one]) for index in range(len(starts))]
    stoppages = _periods(starts, ends).assign(
        trigger=names,
        certain=np.isin(np.arange(len(starts)), certain),
        confirmed=(ends <= record.end[-1]) & ~rainfall.overlapping(starts, ends, record.gaps()),
    )
    columns = ["start", "end", "trigger", "hours", "certain", "confirmed"]
    return stoppages[columns], {trigger: len(periods) for trigger, periods in reached.items()}


def _times(seconds: Values) -> pd.Series:
    return pd.Series(np.rint(floats(seconds)).astype("int64").astype("datetime64[s]"))


def _periods(starts: Array, ends: Array) -> pd.DataFrame:
    return pd.DataFrame({"start": _times(starts), "end": _times(ends), "hours": (ends - starts) / HOUR})


def _report_gaps(gauge: Gauge, rows: pd.DataFrame, work: Work) -> None:
    for trigger in gauge.triggers["trigger"][~gauge.triggers["checked"]]:
        work.findings.warning(
            "no-monthly-rain",
            f"The site gives no monthly averages, so the record is not checked for {trigger}.",
            file="site.yml",
            column="monthly_rain_mm",
            remedy="List the 12 averages, from January.",
        )
    after = rows.iloc[np.searchsorted(gauge.readings["time"], gauge.gaps["end"])]
    gaps = gauge.gaps.assign(file=after["file"].to_numpy(), line=after["line"].to_numpy())
    remedy = "Fill it from another gauge. If the gauge was only read less often, set rain_gauge.longest_reading_hours."

    def explain(gap: Mapping[str, Any]) -> Fault:
        span = f"from {moment(gap['start'])} to {moment(gap['end'])}"
        return f"The record has a gap {span}. It is not taken as dry, and a trigger may have been missed.", remedy

    report_rows(work.findings, gaps, "rainfall-gap", "time", explain, Severity.WARNING)


def _report_readings(rows: pd.DataFrame, record: Record, rolled: Mapping[Trigger, Windows], work: Work) -> None:
    for trigger, windows in rolled.items():
        if len(undecided := rows[windows.undecided]):
            work.findings.warning(
                "rainfall-coarse",
                f"At {counted(len(undecided), 'reading')}, from this one on, there may have been {trigger.text}."
                " The gauge was not read often enough to tell.",
                file=undecided["file"].iloc[0],
                line=int(undecided["line"].iloc[0]),
                remedy=f"Use a gauge that records at least every {trigger.window.removeprefix('1 ')}.",
            )
    suspect = record.rain > _SUSPECT_MM_PER_ROOT_HOUR * np.sqrt((record.end - record.start) / HOUR)

    def explain(row: Mapping[str, Any]) -> Fault:
        remedy = "Check that it is the rain since the reading before, and not a running total or a fault code."
        return f"{number(row['rain_mm'])} mm is a great deal for one reading. It is used as it stands.", remedy

    report_rows(work.findings, rows[suspect], "rainfall-suspect", "rain_mm", explain, Severity.WARNING)
