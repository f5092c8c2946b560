"""A rectangle of the sheet that shows the ground at a true scale."""

import math
from dataclasses import dataclass
from itertools import count
from typing import Self

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.terrain.grid import Bounds

Box = tuple[float, float, float, float]
"""Left, bottom, right and top, in millimetres from the sheet's lower left corner."""

MAP: Box = (16.0, 20.0, 328.0, 281.0)
"""The part of an A3 sheet that shows the ground."""

_SMALL_SCALES = (1000, 1250, 2000, 2500, 4000, 5000, 6000, 7500)
_STEPS = (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 7.5)
_PADDING = 0.03
"""The share of the frame that is kept free on each side."""


@dataclass(frozen=True)
class Frame:
    """A rectangle of a sheet, ``box``, and the ground that it shows: about ``centre``, at a scale of 1 to ``scale``."""

    box: Box
    centre: tuple[float, float]
    scale: int

    @classmethod
    def showing(cls, bounds: Bounds, box: Box, scale: int | None = None) -> Self:
        """Centred on ``bounds``, at the largest round scale that holds them unless one is given."""
        west, south, east, north = bounds
        return cls(box, ((west + east) / 2, (south + north) / 2), scale or round_scale(scale_to_fit(bounds, box)))

    @classmethod
    def filling(cls, bounds: Bounds, box: Box) -> Self:
        """A frame centred on ``bounds`` at whatever scale fills the box, for a diagram that states no scale."""
        return cls.showing(bounds, box, math.ceil(scale_to_fit(bounds, box)))

    @property
    def metres_per_mm(self) -> float:
        """The ground that a millimetre of paper covers."""
        return self.scale / 1000

    @property
    def bounds(self) -> Bounds:
        """The ground that is shown."""
        left, bottom, right, top = self.box
        across, up = (right - left) / 2 * self.metres_per_mm, (top - bottom) / 2 * self.metres_per_mm
        return self.centre[0] - across, self.centre[1] - up, self.centre[0] + across, self.centre[1] + up

    def on_paper(self, places: Values | list[tuple[float, float]] | tuple[float, float]) -> Array:
        """Where rows of easting and northing fall on the sheet."""
        return floats((np.asarray(places, float) - self.bounds[:2]) / self.metres_per_mm + self.box[:2])

    def box_of(self, bounds: Bounds) -> Box:
        """Where a rectangle of ground falls on the sheet."""
        left, bottom, right, top = self.on_paper([bounds[:2], bounds[2:]]).ravel().tolist()
        return left, bottom, right, top

    def holds(self, places: Array) -> NDArray[np.bool_]:
        """Which rows of easting and northing are shown."""
        return np.asarray(np.all((places >= self.bounds[:2]) & (places <= self.bounds[2:]), axis=-1))


def scale_to_fit(bounds: Bounds, box: Box) -> float:
    """The N of the scale 1 to N at which some ground just fits in a box, with a little room about it."""
    west, south, east, north = bounds
    return 1000 * max((east - west) / (box[2] - box[0]), (north - south) / (box[3] - box[1])) / (1 - 2 * _PADDING)


def round_scale(needed: float) -> int:
    """The N of the first round scale 1 to N that is no less than ``needed``."""
    for scale in _SMALL_SCALES:
        if scale >= needed:
            return scale
    return next(scale for power in count(4) for step in _STEPS if (scale := round(step * 10.0**power)) >= needed)


def round_length(most: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that is no more than ``most``."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most * (1 + 1e-9))
