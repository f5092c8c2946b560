"""Arrows, dimensions and loads, for diagrams whose two axes have one scale."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from peatdocs import appearance
from peatdocs.calc.arrays import Values, floats
from peatdocs.figures.drafting.sizes import MM_PER_INCH

PEAT = "#e6d8c3"
PEAT_DARK = "#d2bb9a"
WATER = "#2a6fb0"


def arrow(axes: Axes, *path: Values, colour: Any = appearance.INK, width: float = 0.7, dashed: bool = False) -> None:
    """A line through the points, with a head at the last."""
    points = np.array(path, dtype=float)
    tip, heading = points[-1].copy(), points[-1] - points[-2]
    along = heading / np.hypot(*heading) * (1.2 + width) * millimetre(axes)
    across = 0.36 * np.array([-along[1], along[0]])
    points[-1] -= 0.9 * along
    axes.plot(*points.T, color=colour, lw=width, ls=(0, (4, 2.5)) if dashed else "-", solid_capstyle="butt", zorder=4)
    axes.add_artist(Polygon([tip, tip - along + across, tip - along - across], fc=colour, lw=0, zorder=4))


def dimension(axes: Axes, start: Values, end: Values) -> None:
    """A thin line with a head at each end."""
    middle = (floats(start) + floats(end)) / 2
    for tip in (start, end):
        arrow(axes, middle, tip, width=0.45)


def strip_load(axes: Axes, start: Values, end: Values, height_mm: float) -> None:
    """A row of arrows that press down on the line between two points."""
    rise = np.array([0, height_mm * millimetre(axes) * (-1 if axes.yaxis_inverted() else 1)])
    feet = np.linspace(floats(start), floats(end), 7)
    for foot in feet:
        arrow(axes, foot + rise, foot, colour="C1")
    axes.plot(*(feet + rise).T, color="C1", lw=0.7)


def millimetre(axes: Axes) -> float:
    """The length on the axes that prints as 1 mm."""
    west, east = axes.get_xlim()
    return float(abs(east - west) / (axes.bbox.width / axes.figure.dpi * MM_PER_INCH))
