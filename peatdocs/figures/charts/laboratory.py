"""The chart of the laboratory's results against depth."""

import math

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from peatdocs import formats
from peatdocs.assessment.investigation.laboratory import GRAVITY, NAMES, Laboratory
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import lettering, scatter, style
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM
from peatdocs.inputs.field_data.row_findings import records

_PANELS = (
    ("moisture_percent",),
    ("organic_percent", "loss_on_ignition_percent"),
    ("bulk_density_mg_m3", "dry_density_mg_m3"),
    ("cu_kpa",),
    ("cohesion_kpa",),
    ("friction_angle_deg",),
)
"""The quantities that share each panel. The first that was measured gives it its title."""
_TITLES = {"bulk_density_mg_m3": "Density"}
_DESIGN = {"bulk_density_mg_m3": ("unit_weight_kn_m3", GRAVITY)}
"""A density is set beside the design unit weight, which is divided by gravity to bring it to the same unit."""
_MARKS = (
    {"marker": "o", "color": "C0", "markeredgecolor": "white", "markeredgewidth": 0.3},
    {"marker": "^", "color": "C2", "fillstyle": "none", "markeredgewidth": 0.6},
)
_DASHES = ("solid", "dashed", "dotted")
_MOST_COLUMNS = 3
_ROW_MM, _ABOVE_MM, _BELOW_MM, _LEFT_MM, _GAP_MM = 86.0, 12.0, 16.0, 14.0, 6.0


@drawing
def profiles(assessment: Assessment) -> Figure:
    """A panel for each quantity that was measured, with the design value where there is one."""
    laboratory = assessment.of(Laboratory)
    tests = laboratory.plotted
    panels = [keys for keys in _PANELS if tests[list(keys)].notna().any(axis=None)]
    if not panels:
        raise LookupError("the site has nothing for this drawing to show")
    rows = math.ceil(len(panels) / _MOST_COLUMNS)
    columns = math.ceil(len(panels) / rows)
    figure, width = style.page(rows * _ROW_MM), (TEXT_WIDTH_MM - _LEFT_MM) / columns
    designs = laboratory.comparison[laboratory.comparison["material"].isin(tests["material"])]
    for index, keys in enumerate(panels):
        row, column = divmod(index, columns)
        axes = style.panel(
            figure,
            left=_LEFT_MM + column * width,
            right=(columns - column - 1) * width + _GAP_MM,
            top=row * _ROW_MM + _ABOVE_MM,
            bottom=(rows - row - 1) * _ROW_MM + _BELOW_MM,
        )
        axes.set(ylim=(1.1 * max(tests["depth_m"].max(), 0.5), 0), ylabel="" if column else "Depth (m)")
        axes.tick_params(labelleft=not column)
        _panel(axes, tests, keys, designs)
    return figure


def _panel(axes: Axes, tests: pd.DataFrame, keys: tuple[str, ...], designs: pd.DataFrame) -> None:
    """Plot some quantities against depth, with a vertical line for each material's design value."""
    parameter, divisor = _DESIGN.get(keys[0], (keys[0], 1.0))
    lines = designs[designs["key"] == parameter][: len(_DASHES)]
    greatest = max([tests[list(keys)].max().max(), *(lines["design"] / divisor)])
    name, unit = NAMES[next(key for key in keys if tests[key].notna().any())]
    axes.set(xlim=(0, 1.1 * (greatest or 1)), xlabel=f"{_TITLES.get(keys[0], name)} ({unit})")
    style.x_axis_on_top(axes)
    axes.xaxis.set_major_locator(style.round_ticks(4))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    for key, mark in zip(keys, _MARKS, strict=False):
        if len(own := tests.dropna(subset=key)):
            label = f"{NAMES[key][0]} ({len(own):,})"
            scatter.points(axes, own[key], own["depth_m"], label=label, markersize=4.5, zorder=3, **mark)
    for line, dashes in zip(records(lines), _DASHES, strict=False):
        whose = lettering.shortened(line["material"], 20, 7.5) if len(lines) > 1 else "Design"
        space = "" if line["unit"] == "°" else " "
        label = f"{formats.sentence(whose)}, {formats.number(line['design'])}{space}{line['unit']}"
        axes.axvline(line["design"] / divisor, color="C1", linewidth=1.6, linestyle=dashes, label=label)
    axes.legend(loc="upper left", bbox_to_anchor=(0, 0), borderpad=0, handletextpad=0.5, labelspacing=0.2, fontsize=7.5)
