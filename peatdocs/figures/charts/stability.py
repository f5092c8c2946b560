"""Charts of the infinite slope's results."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from peatdocs import appearance, formats
from peatdocs.assessment.infinite_slope import water
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.infinite_slope.water import WaterSensitivity
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.bands import FAILURE, Band
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import lettering, scatter, style
from peatdocs.figures.layers.markers import BAND_MARKERS
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.settings.analysis import AnalysisSettings

_NAME_MM = 32
"""The greatest width of a location's name."""
_CROWD = 400
"""With more locations than this, the markers are smaller."""
_NAMED = 5
"""How many of the lowest locations are named, or given a line of their own."""


@drawing
def slope_depth(assessment: Assessment, material: str) -> Figure:
    """Each location of one material by its band, with the slopes at which that material reaches its limit and 1.0."""
    stability, analysis = assessment.of(Stability), assessment.site.settings.analysis
    rows = stability.assessed[stability.assessed["material"] == material]
    # The curves are for the material's strength, so they say nothing of a location that has another.
    own_strength = rows["own_cu"] & (rows["cu_kpa"] != assessment.site.settings.materials[material].cu_kpa)
    curves = stability.limit_curves(material) if len(rows) and not own_strength.all() else None
    hollow = own_strength & (curves is not None)

    figure, axes = style.chart(108, top=13)
    _set_limits(axes, rows, curves)
    axes.set(xlabel="Depth (m)", ylabel="Slope (°)")
    for band in (Band.ACCEPTABLE, Band.MARGINAL, Band.UNSTABLE):
        in_band = rows["band"] == band
        _mark(axes, rows[in_band & ~hollow], band, crowded=len(rows) > _CROWD)
        _mark(axes, rows[in_band & hollow], band, crowded=len(rows) > _CROWD, hollow=True)
    if curves is not None:
        _limit_curves(axes, curves, analysis)
    _name_lowest(axes, rows)
    if len(rows):
        _, labels = axes.get_legend_handles_labels()
        fits_one_row = len(labels) <= 5 and not own_strength.any()
        style.legend_above(axes, 5 if fits_one_row else 4)
    return figure


def _set_limits(axes: Axes, rows: pd.DataFrame, curves: pd.DataFrame | None) -> None:
    """Show every location and, even on a flat site, some of the curve of failure."""
    deepest = 1.1 * max(rows["peat_depth_m"], default=1)
    steepest = 1.15 * max(rows["slope_deg"], default=0)
    if curves is not None:
        gentlest_failure = curves.loc[curves["depth_m"] <= deepest, "failure"].min()
        steepest = max(steepest, 1.5 * np.nan_to_num(gentlest_failure))
    axes.set(xlim=(0, deepest), ylim=(0, max(steepest, 5)))


def _name_lowest(axes: Axes, rows: pd.DataFrame) -> None:
    """Label the locations with the lowest factors, which come first in ``rows``."""
    sloping = rows[np.isfinite(rows["governing"])]
    names = []
    for row in records(_distinct(sloping, ["peat_depth_m", "slope_deg", "governing"], _NAMED)):
        factor = formats.factor(row["governing"], row["limit"])
        names.append((f"{row['label']} (F = {factor})", row["peat_depth_m"], row["slope_deg"]))
    scatter.name_points(axes, names, rows[["peat_depth_m", "slope_deg"]])


def _distinct(rows: pd.DataFrame, columns: list[str], count: int) -> pd.DataFrame:
    """The first ``count`` rows that differ in these columns. Each one's label also stands for those that equal it."""
    first = rows.drop_duplicates(columns).head(count)
    labels = []
    for values in first[columns].to_numpy():
        alike = (rows[columns] == values).all(axis="columns")
        labels.append(_joint_label(rows.loc[alike, "label"].tolist()))
    return first.assign(label=labels)


def _joint_label(names: list[str]) -> str:
    """One short label for several locations, such as "P1 and P2" or "P1 and 3 more"."""
    if len(names) == 2 and lettering.width_mm(both := formats.listed(names), 8.5) <= _NAME_MM:
        return both
    more = f" and {len(names) - 1:,} more" if len(names) > 1 else ""
    return lettering.shortened(names[0], _NAME_MM - lettering.width_mm(more, 8.5), 8.5) + more


def _mark(axes: Axes, rows: pd.DataFrame, band: Band, *, crowded: bool, hollow: bool = False) -> None:
    """Plot the locations of one band. ``hollow`` is for those with their own strength, which the curves do not fit."""
    if rows.empty:
        return
    colour = appearance.BAND_COLOURS[band]
    if hollow:
        face, edge, edge_width = "white", colour, 0.9
    else:
        face, edge = colour, "white" if band == Band.ACCEPTABLE else appearance.INK
        edge_width = 0.3 if len(rows) < _CROWD else 0
    scatter.points(
        axes,
        rows["peat_depth_m"],
        rows["slope_deg"],
        marker=BAND_MARKERS[band],
        markersize=(3 if crowded else 4.5) + (1 if band == Band.UNSTABLE else 0),
        markerfacecolor=face,
        markeredgecolor=edge,
        markeredgewidth=edge_width,
        label=f"{band.capitalize()}{', own strength' if hollow else ''} ({len(rows):,})",
        zorder=3,
    )


def _limit_curves(axes: Axes, curves: pd.DataFrame, analysis: AnalysisSettings) -> None:
    """Draw the slopes at which the factor reaches its limit and 1.0, and tint the bands above them."""
    top = axes.get_ylim()[1]
    depth, limit, failure = curves["depth_m"], curves["limit"], curves["failure"]
    for slopes, upper, band in ((limit, failure.fillna(top), "marginal"), (failure, top, "unstable")):
        axes.fill_between(depth, slopes, upper, color=appearance.BAND_TINTS[band], alpha=0.35, linewidth=0, zorder=0)
    limits = dict.fromkeys(formats.number(each) for each in (analysis.limit, analysis.undrained_limit))
    if limit.notna().any() and not limit.equals(failure):
        axes.plot(depth, limit, label=f"Factor of {' or '.join(limits)}", zorder=4, **style.LIMIT_LINE)
    if failure.notna().any():
        axes.plot(depth, failure, label="Factor of 1.0", zorder=4, **style.FAILURE_LINE)


@drawing
def water_sensitivity(assessment: Assessment) -> Figure:
    """The drained factor against the height of the water table, at the locations that are lowest when saturated."""
    result, analysis = assessment.of(WaterSensitivity), assessment.site.settings.analysis
    levels = result.levels["level"].to_numpy()
    columns = [water.column(level) for level in levels]
    sloping = result.locations[np.isfinite(result.locations[columns[-1]])]
    # The lowest in a drought need not be among the lowest when saturated.
    driest = _distinct(sloping.sort_values(columns[0], kind="stable"), columns, 1)
    rows = pd.concat([_distinct(sloping, columns, _NAMED), driest]).drop_duplicates(columns)
    figure, axes = style.chart(82, right=46)
    colours = ("C0", "C1", "C2", "C3", "C4", "black")
    for (_, row), marker, colour in zip(rows.iterrows(), "osD^vP", colours, strict=False):
        axes.plot(levels, row[columns].to_numpy(float), marker=marker, markersize=3.5, color=colour, label=row["label"])
    if analysis.limit > FAILURE:
        axes.axhline(analysis.limit, label=f"Limit, {formats.number(analysis.limit)}", **style.LIMIT_LINE)
    axes.axhline(FAILURE, label="Factor of 1.0" if analysis.limit > FAILURE else "Limit, 1.0", **style.FAILURE_LINE)
    axes.axvline(analysis.water_level, color=appearance.MUTED, linewidth=0.9, linestyle=":", label="Design water table")
    # On a small site one location may be far safer than the rest, and must not flatten their lines.
    highest = min(rows[columns].to_numpy(float).max(initial=0), 4 * result.levels["lowest"].max())
    axes.set(xlim=(-0.02, 1.02), ylim=(0, 1.1 * max(highest, analysis.limit)), xticks=water.LEVELS)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_xlabel("Height of the water table, as a share of the depth (0% is drought, 100% saturated)")
    axes.set_ylabel(f"Drained {analysis.factor_name}")
    style.legend_beside(axes)
    return figure
