"""The long section of a road: its ground, its peat and its factor of safety, by chainage."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator

from peatdocs import appearance, formats
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.roads import Roads
from peatdocs.calc.bands import FAILURE
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import sketch, style
from peatdocs.figures.layers.markers import BAND_MARKERS
from peatdocs.inputs.field_data.row_findings import records

_PANEL_MM, _GAP_MM, _TOP_MM, _BOTTOM_MM = 23.0, 4.0, 7.0, 11.0
_HIGHEST = 20
"""Factors above this are drawn at it."""


@drawing
def road(assessment: Assessment, name: str) -> Figure:
    """A panel for each of level, depth and factor that is known anywhere along the road."""
    roads = assessment.of(Roads)
    points, reaches = roads.of(name), roads.reaches[roads.reaches["road"] == name]
    draws = {"level_m": _ground, "peat_depth_m": _peat, "factor": _factor}
    shown = [draw for column, draw in draws.items() if points[column].notna().any()]
    step = _PANEL_MM + _GAP_MM
    figure = style.page(_TOP_MM + len(shown) * step - _GAP_MM + _BOTTOM_MM)
    shaded = ["unstable", "marginal", "not assessed"] if roads.has_terrain else []
    for number, draw in enumerate(shown):
        below = len(shown) - 1 - number
        axes = style.panel(figure, left=16, right=5, top=_TOP_MM + number * step, bottom=_BOTTOM_MM + below * step)
        for reach in records(reaches[reaches["band"].isin(shaded)]):
            axes.axvspan(reach["from_m"], reach["to_m"], color=appearance.BAND_TINTS[reach["band"]], lw=0, zorder=0)
        draw(axes, points)
        axes.set_xlim(0, points["chainage_m"].iloc[-1])
        axes.yaxis.set_label_coords(-0.07, 0.5)
        axes.tick_params(labelbottom=not below)
    axes.set_xlabel("Chainage (m)")
    if _factor in shown:
        axes.set_ylabel(assessment.site.settings.analysis.factor_name.capitalize())
    bands = [band for band in shaded if band in set(reaches["band"])]
    tints = [Patch(color=appearance.BAND_TINTS[band], label=band.capitalize()) for band in bands]
    lines, _ = axes.get_legend_handles_labels()  # Only the factor's panel, which is the last, names its lines.
    if handles := [*lines, *tints]:
        figure.legend(
            handles=handles, loc="upper left", bbox_to_anchor=(0.085, 1), ncols=6, borderaxespad=0, columnspacing=1.2
        )
    return figure


def _ground(axes: Axes, points: pd.DataFrame) -> None:
    """Draw the level of the ground, with the peat beneath it."""
    chainage, level = points["chainage_m"], points["level_m"]
    axes.fill_between(chainage, level, level - points["peat_depth_m"], color=sketch.PEAT_DARK, lw=0)
    axes.plot(chainage, level, color=appearance.INK, lw=0.9)
    axes.yaxis.set_major_locator(style.round_ticks(4))
    axes.set_ylabel("Level (m)")


def _peat(axes: Axes, points: pd.DataFrame) -> None:
    """Draw the depth of peat, downwards from the top of the panel."""
    chainage, depth = points["chainage_m"], points["peat_depth_m"]
    axes.fill_between(chainage, 0, depth, color=sketch.PEAT_DARK, lw=0)
    axes.plot(chainage, depth, color=appearance.MUTED, lw=0.7)
    axes.set_ylim(max(1.1 * depth.max(), 1), 0)
    axes.yaxis.set_major_locator(style.round_ticks(4))
    axes.set_ylabel("Depth (m)")


def _factor(axes: Axes, points: pd.DataFrame) -> None:
    """Draw the factor on a logarithmic scale, with its limit, and mark the point that governs the road."""
    worst = points[points["governs"]].iloc[0]
    axes.plot(points["chainage_m"], np.minimum(points["factor"], _HIGHEST), color="C0")
    axes.axhline(worst["limit"], label=f"Limit, {formats.number(worst['limit'])}", **style.LIMIT_LINE)
    if worst["limit"] > FAILURE:
        axes.axhline(FAILURE, label="Failure", **style.FAILURE_LINE)
    axes.plot(
        worst["chainage_m"],
        min(worst["factor"], _HIGHEST),
        BAND_MARKERS[worst["band"]],
        color=appearance.BAND_COLOURS[worst["band"]],
        markeredgecolor=appearance.INK,
        markeredgewidth=0.5,
        clip_on=False,
        label=f"Lowest, {formats.factor(worst['factor'], worst['limit'])} at {worst['chainage_m']:.0f} m",
    )
    axes.set(yscale="log", ylim=(max(0.8 * min(worst["factor"], FAILURE), 0.1), 1.1 * _HIGHEST))
    axes.set_yticks([1, 2, 5, 10, _HIGHEST], ["1", "2", "5", "10", f"≥{_HIGHEST}"])
    axes.yaxis.set_minor_locator(NullLocator())
