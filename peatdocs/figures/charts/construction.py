"""Charts of rainfall, road tests and monitoring."""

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
from matplotlib.ticker import MaxNLocator

from peatdocs import appearance, formats
from peatdocs.assessment.construction import Construction
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.stoppages.rainfall import Rainfall
from peatdocs.figures.catalogue import drawing, needed
from peatdocs.figures.drafting import style
from peatdocs.figures.drafting.lettering import shortened
from peatdocs.inputs.field_data.row_findings import records

_LIMIT: dict[str, Any] = {"color": appearance.BAND_COLOURS["unstable"], "linestyle": "--", "linewidth": 0.8}
_TIGHT: dict[str, Any] = {"handlelength": 1.2, "handletextpad": 0, "columnspacing": 0.8, "fontsize": 8}
_STOPPED: dict[str, Any] = {"facecolor": "#fbe0c8", "linewidth": 0}
_GAP: dict[str, Any] = {"facecolor": "none", "edgecolor": appearance.MUTED, "hatch": "////", "linewidth": 0}
_MOST_POINTS = 3000
_MARKERS = "os^Dv"


@drawing
def rainfall(assessment: Assessment) -> Figure:
    """The rolling total of each trigger against its limit, with the stoppages and the gaps."""
    gauge = needed(assessment.of(Rainfall).gauge)
    readings, count = gauge.readings, len(gauge.triggers)
    row_mm = min(38, 200 / count)
    figure = style.page(row_mm * count + 16)
    # An empty point in each gap breaks the line there.
    breaks = pd.DataFrame({"time": gauge.gaps["start"] + (gauge.gaps["end"] - gauge.gaps["start"]) / 2})
    for row, trigger in enumerate(records(gauge.triggers)):
        axes = style.panel(figure, top=13 + row * row_mm, bottom=10 + (count - 1 - row) * row_mm, right=8)
        total, limit = f"total_{trigger['number']}", f"limit_{trigger['number']}"
        line = pd.concat([_peaks(readings.dropna(subset="rain_mm"), total), breaks]).sort_values("time")
        axes.plot(line["time"], line[total], linewidth=0.8, marker="." if len(readings) < 100 else "")
        changes = readings[readings[limit].ne(readings[limit].shift()) & readings[limit].notna()]
        if len(changes):
            times = pd.Series([*changes["start"], gauge.end])
            axes.step(times, [*changes[limit], changes[limit].iloc[-1]], where="post", **_LIMIT)
        for periods, shading in ((gauge.stoppages, _STOPPED), (gauge.gaps, _GAP)):
            spans = np.column_stack([dates.date2num(periods["start"]), periods["hours"] / 24])
            axes.broken_barh(spans.tolist(), (0, 1), transform=axes.get_xaxis_transform(), zorder=0.4, **shading)
        axes.set(title=f"Rain in {trigger['window']}", ylabel="mm", xlim=(gauge.start, gauge.end))
        axes.set_ylim(0, 1.12 * max(trigger["greatest_mm"], *changes[limit], 1))
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        _time_axis(axes, most=8, labelled=row == count - 1)
    keys: list[Artist] = [
        Line2D([], [], linewidth=0.8, label="Rolling total"),
        Line2D([], [], label="Trigger", **_LIMIT),
    ]
    keys += [Patch(label="Stoppage", **_STOPPED)] if len(gauge.stoppages) else []
    keys += [Patch(label="No record", **_GAP)] if len(gauge.gaps) else []
    figure.legend(handles=keys, loc="upper center", ncols=4, borderaxespad=0)
    return figure


@drawing
def deflections(assessment: Assessment, roads: tuple[str, ...]) -> Figure:
    """Deflection along each of these roads, on the bands of its classes."""
    result = needed(assessment.of(Construction).deflections)
    figure = style.page(46 * len(roads) + 8)
    edges = [one.low for one in result.scheme.classes if one.low > 0]
    top = 1.15 * max(result.tests["deflection_mm"].max(), 1.15 * max(edges, default=1))
    for row, road in enumerate(roads):
        axes = style.panel(figure, top=13 + 46 * row, bottom=11 + 46 * (len(roads) - 1 - row), right=20)
        for one in result.scheme.classes:
            low, high = max(one.low, 0), min(one.high, top)
            axes.axhspan(low, high, color=one.colour, alpha=0.6, linewidth=0, zorder=0)
            _margin_label(axes, (low + high) / 2, one.name, 17)
        tests = result.tests[result.tests["road"] == road]
        latest, earlier = tests[tests["latest"]], tests[~tests["latest"]]
        axes.plot(latest["chainage_m"], latest["deflection_mm"], "o-", markersize=4, linewidth=0.8)
        axes.plot(
            earlier["chainage_m"], earlier["deflection_mm"], "o", markersize=4, color="C0", markerfacecolor="white"
        )
        axes.set(
            title=shortened(road, 130, 9.5, bold=True), xlabel="Chainage (m)", ylabel="Deflection (mm)", ylim=(0, top)
        )
        first, last = tests["chainage_m"].agg(["min", "max"])
        margin = max((last - first) / 25, 1)
        axes.set_xlim(first - margin, last + margin)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.grid(False)
    if not result.tests["latest"].all():
        dot: dict[str, Any] = {"marker": "o", "markersize": 4, "linestyle": ""}
        keys = [Line2D([], [], label="Latest test", **dot), Line2D([], [], label="Earlier test", mfc="white", **dot)]
        figure.legend(handles=keys, loc="upper center", ncols=2, borderaxespad=0)
    return figure


@drawing
def crane(assessment: Assessment) -> Figure:
    """The crane's axles, to scale along its length."""
    proof = needed(assessment.of(Construction).proof)
    loads, spacings = proof.crane.axle_loads_t, proof.crane.axle_spacings_m
    figure, axes = style.canvas(46)
    at = 32 + 126 * np.r_[0, np.cumsum(spacings)] / proof.wheelbase_m
    closest = np.diff(at).min()
    radius, turned = min(4.5, 0.45 * closest), 90 if closest < 8 else 0
    axes.fill_between([at[0] - 8, at[-1] + 8], 28, 31, color=appearance.RULE, linewidth=0)
    axes.plot([at[0], at[-1]], [28 - radius] * 2, color=appearance.INK, linewidth=0.8, zorder=1)
    arrow = {"arrowstyle": "-|>", "color": "C0", "shrinkA": 0, "shrinkB": 0}
    for x, load in zip(at, loads, strict=True):
        axes.add_patch(Circle((x, 28 - radius), radius, facecolor=appearance.WASH, edgecolor=appearance.INK, zorder=2))
        axes.annotate("", (x, 27.5 - 2 * radius), (x, 9), arrowprops=arrow)
        axes.text(x, 8, formats.number(load), ha="center", va="bottom", rotation=turned, size=8.5)
    axes.plot(at, np.full(len(at), 35), "|-", color=appearance.MUTED, linewidth=0.6, markeredgewidth=0.6)
    for x, spacing in zip((at[1:] + at[:-1]) / 2, spacings, strict=True):
        axes.text(x, 36.5, formats.number(spacing), ha="center", va="top", rotation=turned, size=8.5)
    axes.text(0, 8, "Axle load (t)", va="bottom", size=8.5, color=appearance.MUTED)
    axes.text(0, 36.5, "Spacing (m)", va="top", size=8.5, color=appearance.MUTED)
    return figure


@drawing
def movement(assessment: Assessment, ids: tuple[str, ...]) -> Figure:
    """The movement and the daily rate of each of these instruments, against its trigger levels."""
    result = needed(assessment.of(Construction).monitoring)
    figure = style.page(48 * len(ids))
    for row, name in enumerate(ids):
        own = result.readings[result.readings["id"] == name]
        kind, points = own["kind"].iloc[0], own.groupby("point", sort=False)
        for key, label, left in (("movement_mm", "Movement (mm)", 13), ("rate_mm_day", "Rate (mm/day)", 99)):
            axes = style.panel(
                figure, left=left, right=113 - left, top=7 + 48 * row, bottom=9 + 48 * (len(ids) - 1 - row)
            )
            for (point, readings), marker in zip(points, cycle(_MARKERS)):
                shown = _peaks(readings, key)
                marks: dict[str, Any] = {
                    "marker": marker if len(shown) < 60 else "",
                    "markersize": 2.5,
                    "linewidth": 0.8,
                }
                axes.plot(shown["time"], shown[key], label=" " + shortened(str(point), 9, 8), **marks)
            levels = [(getattr(level, key), level.name) for level in result.levels[kind] if getattr(level, key)]
            for value, level in levels:
                axes.axhline(value, **_LIMIT)
                _margin_label(axes, value, level, 13)
            axes.set(ylabel=label, ylim=(0, 1.12 * max(1, own[key].fillna(0).max(), *(value for value, _ in levels))))
            margin = max((own["time"].max() - own["time"].min()) / 30, pd.Timedelta(hours=2))
            axes.set_xlim(own["time"].min() - margin, own["time"].max() + margin)
            _time_axis(axes, most=4)
        figure.axes[-2].set_title(f"{shortened(name, 50, 9.5, bold=True)}, {kind}")
        if 1 < points.ngroups <= len(_MARKERS):
            axes.legend(loc="lower right", bbox_to_anchor=(1.25, 1), ncols=5, borderaxespad=0, **_TIGHT)
    return figure


def _margin_label(axes: Axes, level: float, text: str, width_mm: float) -> None:
    axes.text(1.015, level, shortened(text, width_mm, 8), transform=axes.get_yaxis_transform(), va="center", size=8)


def _peaks(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """No more rows than a chart can show, keeping the highest and lowest of each run so that no peak is lost."""
    if len(rows) <= _MOST_POINTS:
        return rows
    runs = rows[column].fillna(0).groupby(np.arange(len(rows)) * (_MOST_POINTS // 2) // len(rows))
    return rows[rows.index.isin([*runs.idxmax(), *runs.idxmin()])]


def _time_axis(axes: Axes, *, most: int, labelled: bool = True) -> None:
    """Evenly spaced dates, in English whatever the locale. The first tick of each year gives the year."""
    first, last = axes.get_xlim()
    steps = (1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 7, 14, 28, 56, 91, 182)
    step = next((days for days in steps if (last - first) / days <= most), np.ceil((last - first) / most))
    grain = min(step, 1)
    ticks = np.arange(np.ceil(first / grain) * grain, last, step)
    times = [pd.Timestamp(dates.num2date(tick)).round("min") for tick in ticks]
    labels = []
    for before, time in zip([None, *times], times, strict=False):
        day, _, year = formats.date(time, short=True).rpartition(" ")
        upper, lower = (f"{time.hour:02}:{time.minute:02}", day) if step < 1 else (day, year)
        same = before is not None and (before.day == time.day if step < 1 else before.year == time.year)
        labels.append((upper if same else f"{upper}\n{lower}") if labelled else "")
    axes.set_xticks(ticks, labels)
