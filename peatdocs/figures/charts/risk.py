"""Risk matrices, and the scores of the hazard worksheets."""

import math
from collections import Counter
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from peatdocs import appearance
from peatdocs.assessment.risk.mechanisms import Mechanisms
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.worksheet import Worksheet
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import style
from peatdocs.figures.drafting.lettering import shortened, wrapped
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM
from peatdocs.formats import number
from peatdocs.inputs.schemes.base import SCORES, RiskMatrix
from peatdocs.inputs.schemes.mechanisms import MechanismScheme
from peatdocs.inputs.schemes.register import RegisterScheme
from peatdocs.inputs.schemes.zoning import ZoningScheme

_CELL_MM = 12.5
_ROW_MM = 9
_SECTION_MARKERS = "os^Dv<>"
"""A marker for each section of the worksheet. Any further sections are in the tables alone."""
_MATRICES: dict[str, type[RiskMatrix]] = {
    scheme.name: scheme for scheme in (RegisterScheme, MechanismScheme, ZoningScheme)
}


@drawing
def matrix(assessment: Assessment, step: str, chance: str = "Probability") -> Figure:
    """The matrix of a step's scheme, with each cell's score and rating."""
    scheme = assessment.site.schemes.get(_MATRICES[step])
    figure, axes = style.chart(68, left=28, right=22, bottom=11, top=2)
    _cells(axes, scheme, lowest=1)
    for likelihood, impact in product(SCORES, SCORES):
        score, rating = scheme.rate(likelihood, impact)
        name = shortened(rating.name, 22, 8.5)
        label = f"{score}\n{name}" if scheme.scored else name
        axes.text(impact, likelihood, label, ha="center", va="center", size=8.5, color=appearance.ink_on(rating.colour))
    axes.set(ylabel=chance)
    return figure


@drawing
def mechanisms(assessment: Assessment) -> Figure:
    """How many of the register's entries fall in each cell, before and after mitigation."""
    result = assessment.of(Mechanisms)
    scheme, rows = result.scheme, result.rows[result.rows["assessed"]]
    # The row for a likelihood of 0 is drawn only if some entry is in it.
    lowest = 0 if (rows[["likelihood_pre", "likelihood_post"]] == 0).any(axis=None) else 1
    legend_mm = 5 * math.ceil(len(scheme.ratings) / 4)
    figure = style.page(10 * (6 - lowest) + 21 + legend_mm)
    for stage, title, left in (("pre", "Before mitigation", 13), ("post", "After mitigation", 99)):
        axes = style.panel(figure, left=left, right=TEXT_WIDTH_MM - left - 5.5 * _CELL_MM, bottom=14 + legend_mm, top=7)
        _cells(axes, scheme, lowest=lowest)
        if scheme.scored:
            _corner_scores(axes, scheme, lowest=lowest)
        entries_in = Counter(zip(rows[f"impact_{stage}"], rows[f"likelihood_{stage}"], strict=True))
        for place, count in entries_in.items():
            axes.plot(*place, "o", markersize=16, color="C0", markeredgecolor="white")
            axes.text(*place, str(count), ha="center", va="center_baseline", color="white", weight="semibold")
        axes.set(title=title, ylabel="Likelihood")
    keys = [Patch(color=rating.colour, label=shortened(rating.name, 28, 8.5)) for rating in scheme.ratings]
    figure.legend(handles=keys, loc="lower center", ncols=4, borderaxespad=0)
    return figure


@drawing
def hazard(assessment: Assessment, most: int) -> Figure:
    """The relative hazard of the highest elements, overall and by section, against the bands of likelihood."""
    result = assessment.of(Worksheet)
    shown = result.ranked.head(most)
    sections = result.scheme.sections[: len(_SECTION_MARKERS)]
    figure, axes = style.chart(_ROW_MM * len(shown) + 39, left=34, right=5, bottom=23, top=11)
    for band in result.scheme.likelihoods:
        low, high = max(band.low, 0), min(band.high, 100)
        axes.axvspan(low, high, color=band.colour, linewidth=0, alpha=0.7, zorder=0)
        width_mm = max(1.31 * (high - low), 4)  # The axes are 131 mm wide, for 100%.
        first_line = wrapped(band.name, width_mm, 8)[:1]
        label = "\n".join([str(band.likelihood), *first_line])
        axes.text((low + high) / 2, 1.01, label, transform=axes.get_xaxis_transform(), ha="center", va="bottom", size=8)
    rows = np.arange(len(shown))
    axes.barh(rows - 0.16, shown["percent"], height=0.36, color="C0", label="Overall")
    by_section = result.sections.pivot(index="element", columns="section", values="percent").loc[shown["element"]]
    hollow: dict[str, Any] = {"color": appearance.INK, "mfc": "none", "ms": 4.5, "mew": 0.7, "clip_on": False}
    for section, marker in zip(sections, _SECTION_MARKERS, strict=False):
        axes.plot(by_section[section], rows + 0.22, marker, label=shortened(section, 28, 8.5), **hollow)
    for row, percent in zip(rows, shown["percent"], strict=True):
        inside = percent > 90  # There is no room for the value beyond so long a bar.
        x, side, ink = (percent - 0.8, "right", "white") if inside else (percent + 0.8, "left", appearance.INK)
        axes.text(x, row - 0.16, f"{number(percent, 1)}%", ha=side, va="center_baseline", color=ink, size=8)
    axes.set_yticks(rows, [shortened(name, 30, 8.5) for name in shown["element"]])
    edges = sorted({0, 100, *(band.low for band in result.scheme.likelihoods if 0 < band.low < 100)})
    axes.set(xlim=(0, 100), ylim=(len(shown) - 0.4, -0.7), xticks=edges, xlabel="Relative hazard (%)")
    axes.grid(False)
    figure.legend(loc="lower center", ncols=6 if len(sections) < 6 else 4, borderaxespad=0, handletextpad=0.3)
    return figure


def _cells(axes: Axes, scheme: RiskMatrix, *, lowest: int) -> None:
    """Draw the coloured cells of a risk matrix, with likelihoods from ``lowest`` to 5."""
    for likelihood, impact in product(range(lowest, 6), SCORES):
        colour = scheme.rate(likelihood, impact)[1].colour
        axes.add_artist(Rectangle((impact - 0.5, likelihood - 0.5), 1, 1, facecolor=colour, edgecolor="white"))
    axes.set(xlim=(0.5, 5.5), ylim=(lowest - 0.5, 5.5), xticks=SCORES, yticks=range(lowest, 6), xlabel="Impact")
    axes.grid(False)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _corner_scores(axes: Axes, scheme: RiskMatrix, *, lowest: int) -> None:
    """Write each cell's score in its top left corner, which leaves the middle for a count."""
    for likelihood, impact in product(range(lowest, 6), SCORES):
        score, rating = scheme.rate(likelihood, impact)
        ink = appearance.ink_on(rating.colour)
        axes.text(impact - 0.44, likelihood + 0.42, str(score), va="top", size=7, color=ink)
