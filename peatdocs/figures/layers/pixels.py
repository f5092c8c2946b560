"""A surface as a picture."""

import math

import numpy as np
from PIL import Image, ImageColor, ImageFilter

from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers.kinds import Classes, Surface

_SMOOTH_PIXELS = 2_500_000


def classified(surface: Surface, bounds: Bounds, most: int = _SMOOTH_PIXELS) -> tuple[Classes, Bounds]:
    """The class of each pixel of a surface within ``bounds``, or -1 for none, and the pixels' own bounds.

    A surface with ``edges`` is first enlarged, to about ``most`` pixels at most, so that its classes meet smoothly.
    """
    grid = surface.grid.cropped(bounds)
    known = ~np.isnan(grid.values)
    if not surface.edges or not known.any():
        return np.where(known, grid.values, -1).astype(np.int8), grid.bounds
    times = min(max(math.isqrt(most // known.size), 1), 12)
    size = known.shape[1] * times, known.shape[0] * times
    total, weight = (
        np.asarray(Image.fromarray(part.astype(np.float32)).resize(size, Image.Resampling.BILINEAR))
        for part in (np.where(known, grid.values, 0), known)
    )
    values = total / np.maximum(weight, 1e-6)
    # The allowance keeps ground that is exactly on an edge from speckling in single precision.
    classes = sum((values > edge + 1e-5).view(np.int8) for edge in surface.edges)
    outline = Image.fromarray((weight * 255).astype(np.uint8)).filter(ImageFilter.BoxBlur(times // 2))
    return np.where((np.asarray(outline) > 127) & (weight > 0), classes, -1).astype(np.int8), grid.bounds


def coloured(surface: Surface, classes: Classes) -> Image.Image:
    """A picture with a palette, whose first colour is clear."""
    picture = Image.fromarray((classes + 1).astype(np.uint8))
    colours = [(*ImageColor.getrgb(symbol.fill), round(255 * symbol.opacity)) for symbol in surface.symbols]
    picture.putpalette([part for colour in [(255, 255, 255, 0), *colours] for part in colour], "RGBA")
    return picture
