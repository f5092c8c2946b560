"""A surface as a picture."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageFilter

from peatdocs.calc.arrays import Mask
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers.kinds import Classes, Surface

Pixels = NDArray[np.floating[Any]]
_SMOOTH_PIXELS = 2_500_000
_MOST_TIMES = 12
"""A surface is enlarged by no more than this."""


def classified(surface: Surface, bounds: Bounds, most: int = _SMOOTH_PIXELS) -> tuple[Classes, Bounds]:
    """The class of each pixel of a surface within ``bounds``, or -1 for none, and the pixels' own bounds.

    A surface with ``edges`` is first enlarged, to about ``most`` pixels at most, so that its classes meet smoothly.
    """
    grid = surface.grid.cropped(bounds)
    known = ~np.isnan(grid.values)
    if not surface.edges or not known.any():
        return np.where(known, grid.values, -1).astype(np.int8), grid.bounds
    times = min(max(math.isqrt(most // known.size), 1), _MOST_TIMES)
    shape = known.shape[0] * times, known.shape[1] * times
    classes, cover = np.empty(shape, np.int8), np.empty(shape, np.uint8)
    totals, shares = _enlarged(np.where(known, grid.values, 0), times), _enlarged(known, times)
    for step, (total, share_known) in enumerate(zip(totals, shares, strict=True)):
        # A pixel beside a cell with no value takes its value from the other cells only.
        values = total / np.maximum(share_known, 1e-6)
        classes[step::times] = _classes(values, surface.edges)
        cover[step::times] = share_known * 255
    if not known.all():
        classes[~_rounded_off(cover, times)] = -1
    return classes, grid.bounds


def _enlarged(cells: NDArray[Any], times: int) -> Iterator[Pixels]:
    """The cells at so many times their size, with values that change evenly from one centre to the next.

    It gives the first row of pixels in every cell, then the second, and so on. These small arrays are far quicker to
    work on than one of the whole picture.
    """
    wide = np.empty((len(cells), cells.shape[1] * times), np.float32)
    for step, columns in enumerate(_between_rows(cells.T.astype(np.float32), times)):
        wide[:, step::times] = columns.T
    return _between_rows(wide, times)


def _between_rows(rows: Pixels, times: int) -> Iterator[Pixels]:
    """The values at each of so many even steps down every row, which lean towards the row above or the row below."""
    padded = np.pad(rows, ((1, 1), (0, 0)), mode="edge")
    to_above, to_below = padded[:-2] - rows, padded[2:] - rows
    for step in range(times):
        from_centre = (step + 0.5) / times - 0.5
        yield rows + abs(from_centre) * (to_above if from_centre < 0 else to_below)


def _classes(values: Pixels, edges: Sequence[float]) -> Classes:
    """The number of edges that each value is over."""
    classes = np.zeros(values.shape, np.int8)
    for edge in edges:
        # The allowance keeps ground that is exactly on an edge from speckling in single precision.
        classes += (values > edge + 1e-5).view(np.int8)
    return classes


def _rounded_off(cover: NDArray[np.uint8], times: int) -> Mask:
    """The pixels to draw, from how much of each is known, out of 255. A blur of half a cell takes out the steps."""
    blurred = Image.fromarray(cover).filter(ImageFilter.BoxBlur(times // 2))
    return np.asarray((np.asarray(blurred) > 127) & (cover > 0))


def coloured(surface: Surface, classes: Classes) -> Image.Image:
    """A picture with a palette, whose first colour is clear."""
    picture = Image.fromarray((classes + 1).astype(np.uint8))
    colours = [(*ImageColor.getrgb(symbol.fill), round(255 * symbol.opacity)) for symbol in surface.symbols]
    picture.putpalette([part for colour in [(255, 255, 255, 0), *colours] for part in colour], "RGBA")
    return picture


def counts(picture: Image.Image) -> dict[int, int]:
    """The number of pixels of each class that a ``coloured`` picture has. Those of no class count under -1."""
    return {index - 1: count for index, count in enumerate(picture.histogram()) if count}
