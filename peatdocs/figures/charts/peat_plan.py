"""The charts of the Peat Management Plan."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from peatdocs import formats
from peatdocs.assessment.peat_management import PeatManagement
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import style

_BAR = 0.36
"""The width of a bar, as a share of the distance between classes."""


@drawing
def depth_classes(assessment: Assessment) -> Figure:
    """The share of the new works in each class of depth, beside the share of the site."""
    classes = assessment.of(PeatManagement).depth_classes.dropna(subset="works_share")
    figure, axes = style.chart(62, left=17, bottom=8, top=8)
    places = np.arange(len(classes))
    series = (("works_share", "New works", "C0", -1), ("site_share", "Probed ground on the site", "#b9c2c7", 1))
    for column, name, colour, side in series:
        bars = axes.bar(places + side * _BAR / 2, classes[column], width=_BAR, color=colour, label=name)
        axes.bar_label(bars, [formats.percent(share) for share in classes[column]], padding=2, size=8)
    axes.set_xticks(places, [formats.sentence(name) for name in classes["name"]])
    axes.set(ylim=(0, 1.14 * classes[["works_share", "site_share"]].max().max()), ylabel="Share of the area")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.tick_params(axis="x", length=0)
    axes.xaxis.grid(False)
    style.legend_above(axes)
    return figure
