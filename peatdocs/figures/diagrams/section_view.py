"""The window, and the round scale, at which part of a cross-section is drawn."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from peatdocs import formats
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections.profile import Profile
from peatdocs.figures.drafting import style
from peatdocs.figures.drafting.sizes import MM_PER_INCH, TEXT_WIDTH_MM

_LEFT_MM, _WIDEST_MM, _TALLEST_MM = 14.0, 152.0, 62.0
_BELOW_MM = 3.0
_THINNEST_MM = 5.0
"""Soil that would print thinner than this is drawn with its levels exaggerated."""
_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10)
_EXAGGERATIONS = (1, 2, 5, 10, 20)


@dataclass(frozen=True)
class View:
    """The part of a cross-section that one panel shows: its chainages and levels in m, at 1 to ``scale``."""

    left: float
    right: float
    low: float
    high: float
    scale: float
    exaggeration: int
    headroom_mm: float
    """The space above the ground, for the arrows of any loads."""

    @classmethod
    def whole(cls, profile: Profile) -> Self:
        """A view of the whole section."""
        return cls._between(profile, profile.x[0], profile.x[-1])

    @classmethod
    def around(cls, profile: Profile, x: Array) -> Self | None:
        """A closer view of some chainages, or None if it would be little larger than the whole."""
        if not len(x):
            return None
        margin = max(0.12 * np.ptp(x), 0.5 * profile.thickness)
        close = cls._between(profile, max(x.min() - margin, profile.x[0]), min(x.max() + margin, profile.x[-1]))
        if close.scale > 0.55 * cls.whole(profile).scale:
            return None
        # Fill the width of the page, but stop just short of it, so that rounding does not change the scale.
        spare = (_WIDEST_MM * close.scale / 1000 - (close.right - close.left)) / 2.001
        wider = cls._between(profile, max(close.left - spare, profile.x[0]), min(close.right + spare, profile.x[-1]))
        return wider if wider.scale == close.scale else close

    @classmethod
    def _between(cls, profile: Profile, left: float, right: float) -> Self:
        """A view between two chainages, at the largest round scale that fits, with levels exaggerated if need be."""
        low, high = _range_of_levels(profile, left, right)
        scale = _round_scale(1000 * max((right - left) / _WIDEST_MM, (high - low) / _TALLEST_MM))
        # Take the least exaggeration that makes the soil thick enough to read, or else the most that fits.
        fitting = [times for times in _EXAGGERATIONS if 1000 * times * (high - low) / scale <= _TALLEST_MM] or [1]
        legible = (times for times in fitting if 1000 * times * profile.thickness / scale >= _THINNEST_MM)
        exaggeration = next(legible, fitting[-1])
        headroom_mm = 10.0 if profile.section.loads else 3.0
        return cls(left, right, low, high, scale, exaggeration, headroom_mm)

    @property
    def height_mm(self) -> float:
        """The height of the axes on paper."""
        return 1000 * (self.high - self.low) * self.exaggeration / self.scale + _BELOW_MM + self.headroom_mm

    def axes(self, figure: Figure, top_mm: float) -> Axes:
        """Axes of this window, at its scale, this far below the top of the figure."""
        width = 1000 * (self.right - self.left) / self.scale
        bottom = figure.get_figheight() * MM_PER_INCH - top_mm - self.height_mm
        axes = style.panel(figure, left=_LEFT_MM, right=TEXT_WIDTH_MM - _LEFT_MM - width, top=top_mm, bottom=bottom)
        millimetre = self.scale / self.exaggeration / 1000
        stretch = f", levels exaggerated {self.exaggeration} times" if self.exaggeration > 1 else ""
        axes.set(
            xlim=(self.left, self.right),
            ylim=(self.low - _BELOW_MM * millimetre, self.high + self.headroom_mm * millimetre),
            xlabel=f"Chainage (m). Scale 1:{formats.number(self.scale, thousands=True)} on A4{stretch}",
            ylabel="Level (m)",
            autoscale_on=False,
        )
        axes.yaxis.set_major_locator(style.round_ticks(max(int(self.height_mm / 8), 2)))
        axes.grid(False)
        return axes

    @staticmethod
    def vertical_millimetre(axes: Axes) -> float:
        """The rise in level that prints as 1 mm."""
        low, high = axes.get_ylim()
        return float((high - low) / (axes.bbox.height / axes.figure.dpi * MM_PER_INCH))


def _range_of_levels(profile: Profile, left: float, right: float) -> tuple[float, float]:
    """The lowest level of the base between two chainages, and the highest of the ground or of any water table."""
    x = np.clip(profile.x, left, right)
    inside = (profile.x >= left) & (profile.x <= right)
    low = np.append(profile.level(-1, x), profile.levels[-1, inside]).min()
    high = np.append(profile.level(0, x), profile.levels[0, inside]).max()
    water_tables = [profile.section.water_table, *(layer.water_table for layer in profile.section.layers)]
    for water in filter(None, water_tables):
        line_x, line_y = floats(water).T
        high = max(high, np.interp(np.clip(line_x, left, right), line_x, line_y).max())
    return low, high


def _round_scale(least: float) -> float:
    """The smallest round n, for a scale of 1:n, that is no less than ``least``."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in _SCALES if step * power >= least * (1 - 1e-9))
