"""Charts of rainfall, road tests and monitoring."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch

from peatdocs import appearance, formats
from peatdocs.assessment.construction import Construction
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.stoppages.rainfall import Gauge, Rainfall
from peatdocs.figures.catalogue import drawing, needed
from peatdocs.figures.drafting import style
from peatdocs.figures.drafting.lettering import shortened
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.control import TriggerLevel

_LIMIT: dict[str, Any] = {"color": appearance.BAND_COLOURS["unstable"], "linestyle": "--", "linewidth": 0.8}
_TIGHT: dict[str, Any] = {"handlelength": 1.2, "handletextpad": 0, "columnspacing": 0.8, "fontsize": 8}
_STOPPED: dict[str, Any] = {"facecolor": "#fbe0c8", "linewidth": 0}
_GAP: dict[str, Any] = {"facecolor": "none", "edgecolor": appearance.MUTED, "hatch": "////", "linewidth": 0}
_MOST_POINTS = 3000
"""A longer record is thinned to about this many readings before it is drawn."""
_MARKERS = "os^Dv"
_TICK_STEPS_DAYS = (1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 7, 14, 28, 56, 91, 182)


@drawing
def rainfall(assessment: Assessment) -> Figure:
    """The rolling total of each trigger against its limit, with the stoppages and the gaps."""
    gauge = needed(assessment.of(Rainfall).gauge)
    count = len(gauge.triggers)
    row_mm = min(38, 200 / count)
    figure = style.page(row_mm * count + 16)
    for row, trigger in enumerate(records(gauge.triggers)):
        rows_below = count - 1 - row
        axes = style.panel(figure, top=13 + row * row_mm, bottom=10 + rows_below * row_mm, right=8)
        _rolling_total(axes, gauge, trigger)
        _time_axis(axes, most=8, labelled=not rows_below)
    keys: list[Artist] = [
        Line2D([], [], linewidth=0.8, label="Rolling total"),
        Line2D([], [], label="Trigger", **_LIMIT),
    ]
    keys += [Patch(label="Stoppage", **_STOPPED)] if len(gauge.stoppages) else []
    keys += [Patch(label="No record", **_GAP)] if len(gauge.gaps) else []
    figure.legend(handles=keys, loc="upper center", ncols=4, borderaxespad=0)
    return figure


def _rolling_total(axes: Axes, gauge: Gauge, trigger: Row) -> None:
    """Draw one trigger's panel: the rain in its window, its limit, and shading where work stops or nothing is known."""
    readings = gauge.readings
    total, limit = f"total_{trigger['number']}", f"limit_{trigger['number']}"

    # An empty point in the middle of each gap breaks the line there.
    breaks = pd.DataFrame({"time": gauge.gaps["start"] + (gauge.gaps["end"] - gauge.gaps["start"]) / 2})
    recorded = _thinned(readings.dropna(subset="rain_mm"), total)
    line = pd.concat([recorded, breaks]).sort_values("time")
    axes.plot(line["time"], line[total], linewidth=0.8, marker="." if len(readings) < 100 else "")

    # The limit is drawn in steps, since it need not be the same throughout the record.
    changes = readings[readings[limit].ne(readings[limit].shift()) & readings[limit].notna()]
    if len(changes):
        times = pd.Series([*changes["start"], gauge.end])
        axes.step(times, [*changes[limit], changes[limit].iloc[-1]], where="post", **_LIMIT)

    for periods, shading in ((gauge.stoppages, _STOPPED), (gauge.gaps, _GAP)):
        starts_and_days = np.column_stack([dates.date2num(periods["start"]), periods["hours"] / 24])
        axes.broken_barh(starts_and_days.tolist(), (0, 1), transform=axes.get_xaxis_transform(), zorder=0.4, **shading)
    axes.set(title=f"Rain in {trigger['window']}", ylabel="mm", xlim=(gauge.start, gauge.end))
    axes.set_ylim(0, 1.12 * max(trigger["greatest_mm"], *changes[limit], 1))
    axes.yaxis.set_major_locator(style.round_ticks(4))


@drawing
def deflections(assessment: Assessment, roads: tuple[str, ...]) -> Figure:
    """A panel for each road, with its deflection by chainage over a coloured band for each class."""
    result = needed(assessment.of(Construction).deflections)
    row_mm = 46
    figure = style.page(row_mm * len(roads) + 8)
    # Every panel has one scale, which shows some of the highest class even if no test reaches it.
    highest_class = max((one.low for one in result.scheme.classes if one.low > 0), default=1)
    top = 1.15 * max(result.tests["deflection_mm"].max(), 1.15 * highest_class)
    for row, road in enumerate(roads):
        rows_below = len(roads) - 1 - row
        axes = style.panel(figure, top=13 + row * row_mm, bottom=11 + rows_below * row_mm, right=20)
        for one in result.scheme.classes:
            low, high = max(one.low, 0), min(one.high, top)
            axes.axhspan(low, high, color=one.colour, alpha=0.6, linewidth=0, zorder=0)
            _margin_label(axes, (low + high) / 2, one.name, 17)
        _road_tests(axes, result.tests[result.tests["road"] == road])
        axes.set(title=shortened(road, 130, 9.5, bold=True), ylim=(0, top))
    if not result.tests["latest"].all():
        dot: dict[str, Any] = {"marker": "o", "markersize": 4, "linestyle": ""}
        keys = [Line2D([], [], label="Latest test", **dot), Line2D([], [], label="Earlier test", mfc="white", **dot)]
        figure.legend(handles=keys, loc="upper center", ncols=2, borderaxespad=0)
    return figure


def _road_tests(axes: Axes, tests: pd.DataFrame) -> None:
    """Plot one road's tests. The latest at each chainage are joined by a line, and earlier ones are hollow."""
    latest, earlier = tests[tests["latest"]], tests[~tests["latest"]]
    axes.plot(latest["chainage_m"], latest["deflection_mm"], "o-", markersize=4, linewidth=0.8)
    axes.plot(earlier["chainage_m"], earlier["deflection_mm"], "o", markersize=4, color="C0", markerfacecolor="white")
    first, last = tests["chainage_m"].agg(["min", "max"])
    margin = max((last - first) / 25, 1)
    axes.set(xlabel="Chainage (m)", ylabel="Deflection (mm)", xlim=(first - margin, last + margin))
    axes.xaxis.set_major_locator(style.round_ticks(10, whole=True))
    axes.grid(False)


@drawing
def crane(assessment: Assessment) -> Figure:
    """The crane's axles, to scale along its length."""
    proof = needed(assessment.of(Construction).proof)
    loads, spacings = proof.crane.axle_loads_t, proof.crane.axle_spacings_m
    figure, axes = style.canvas(46)
    axles = 32 + 126 * np.r_[0, np.cumsum(spacings)] / proof.wheelbase_m  # In mm from the left of the figure.
    closest = np.diff(axles).min()
    radius = min(4.5, 0.45 * closest)
    turned = 90 if closest < 8 else 0  # The numbers stand on end where they would run together.
    road = 28
    axes.fill_between([axles[0] - 8, axles[-1] + 8], road, road + 3, color=appearance.RULE, linewidth=0)
    axes.plot([axles[0], axles[-1]], [road - radius] * 2, color=appearance.INK, linewidth=0.8, zorder=1)
    arrow = {"arrowstyle": "-|>", "color": "C0", "shrinkA": 0, "shrinkB": 0}
    for x, load in zip(axles, loads, strict=True):
        wheel = Circle((x, road - radius), radius, facecolor=appearance.WASH, edgecolor=appearance.INK, zorder=2)
        axes.add_patch(wheel)
        axes.annotate("", (x, road - 0.5 - 2 * radius), (x, 9), arrowprops=arrow)
        axes.text(x, 8, formats.number(load), ha="center", va="bottom", rotation=turned, size=8.5)
    axes.plot(axles, np.full(len(axles), 35), "|-", color=appearance.MUTED, linewidth=0.6, markeredgewidth=0.6)
    for x, spacing in zip((axles[1:] + axles[:-1]) / 2, spacings, strict=True):
        axes.text(x, 36.5, formats.number(spacing), ha="center", va="top", rotation=turned, size=8.5)
    axes.text(0, 8, "Axle load (t)", va="bottom", size=8.5, color=appearance.MUTED)
    axes.text(0, 36.5, "Spacing (m)", va="top", size=8.5, color=appearance.MUTED)
    return figure


@drawing
def movement(assessment: Assessment, ids: tuple[str, ...]) -> Figure:
    """The movement and the daily rate of each of these instruments, against its trigger levels."""
    result = needed(assessment.of(Construction).monitoring)
    row_mm = 48
    figure = style.page(row_mm * len(ids))
    for row, name in enumerate(ids):
        readings = result.readings[result.readings["id"] == name]
        kind = readings["kind"].iloc[0]
        top, bottom = 7 + row * row_mm, 9 + (len(ids) - 1 - row) * row_mm
        moved = style.panel(figure, left=13, right=100, top=top, bottom=bottom)
        rate = style.panel(figure, left=99, right=14, top=top, bottom=bottom)
        _readings(moved, readings, "movement_mm", result.levels[kind])
        _readings(rate, readings, "rate_mm_day", result.levels[kind])
        moved.set(title=f"{shortened(name, 50, 9.5, bold=True)}, {kind}", ylabel="Movement (mm)")
        rate.set(ylabel="Rate (mm/day)")
        # With more points than markers, a key could not tell them apart.
        if 1 < readings["point"].nunique() <= len(_MARKERS):
            rate.legend(loc="lower right", bbox_to_anchor=(1.25, 1), ncols=5, borderaxespad=0, **_TIGHT)
    return figure


def _readings(axes: Axes, readings: pd.DataFrame, column: str, levels: Sequence[TriggerLevel]) -> None:
    """Plot one column of an instrument's readings, with a line for each of its points and for each trigger level."""
    for (point, of_point), marker in zip(readings.groupby("point", sort=False), cycle(_MARKERS)):
        shown = _thinned(of_point, column)
        marks: dict[str, Any] = {"marker": marker if len(shown) < 60 else "", "markersize": 2.5, "linewidth": 0.8}
        # The space is for a name that starts with an underscore, which matplotlib would leave out of the key.
        axes.plot(shown["time"], shown[column], label=" " + shortened(str(point), 9, 8), **marks)
    highest = max(1, readings[column].fillna(0).max())
    for level in levels:
        if value := getattr(level, column):
            axes.axhline(value, **_LIMIT)
            _margin_label(axes, value, level.name, 13)
            highest = max(highest, value)
    first, last = readings["time"].min(), readings["time"].max()
    margin = max((last - first) / 30, pd.Timedelta(hours=2))
    axes.set(xlim=(first - margin, last + margin), ylim=(0, 1.12 * highest))
    _time_axis(axes, most=4)


def _margin_label(axes: Axes, level: float, text: str, width_mm: float) -> None:
    """Write a name just right of the axes, beside a value on their vertical scale."""
    axes.text(1.015, level, shortened(text, width_mm, 8), transform=axes.get_yaxis_transform(), va="center", size=8)


def _thinned(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """No more rows than a chart can show. The highest and lowest of each run of rows are kept, so no peak is lost."""
    if len(rows) <= _MOST_POINTS:
        return rows
    run_of_row = np.arange(len(rows)) * (_MOST_POINTS // 2) // len(rows)
    runs = rows[column].fillna(0).groupby(run_of_row)
    return rows[rows.index.isin([*runs.idxmax(), *runs.idxmin()])]


def _time_axis(axes: Axes, *, most: int, labelled: bool = True) -> None:
    """Tick the horizontal axis at about ``most`` evenly spaced times. Its limits must already be set."""
    first, last = axes.get_xlim()  # In days.
    span = last - first
    step = next((days for days in _TICK_STEPS_DAYS if span / days <= most), np.ceil(span / most))
    grain = min(step, 1)  # Steps of a day or more start at midnight.
    ticks = np.arange(np.ceil(first / grain) * grain, last, step)
    times = [pd.Timestamp(dates.num2date(tick)).round("min") for tick in ticks]
    axes.set_xticks(ticks, _time_labels(times, hours=step < 1) if labelled else [""] * len(times))


def _time_labels(times: Sequence[pd.Timestamp], *, hours: bool) -> list[str]:
    """The label of each time, in English whatever the locale: its hour over its day, or its day over its year.

    The second line is given only where it changes.
    """
    labels, before = [], ""
    for time in times:
        day, _, year = formats.date(time, short=True).rpartition(" ")
        upper, lower = (f"{time.hour:02}:{time.minute:02}", day) if hours else (day, year)
        labels.append(upper if lower == before else f"{upper}\n{lower}")
        before = lower
    return labels
