"""Redraws a picture on the site's grid in the Mercator projection, which Leaflet uses."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from PIL import Image

from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.inputs.coordinates.grids import move
from peatdocs.inputs.gis.georeference import LONGITUDE_LATITUDE

_STRIPS = 12
"""A picture is cut into this many strips each way. Each piece is small enough to be stretched and turned evenly."""
_LEAST_PIXELS = 1600
"""A picture of classes is enlarged to this, so that the sides of its cells stay straight when they are turned."""


def to_mercator(picture: Image.Image, bounds: Bounds, crs: str, corners: Sequence[Sequence[float]]) -> Image.Image:
    """A picture of ``bounds``, redrawn between a south-west and a north-east corner, each a latitude and a longitude.

    A picture with a palette holds classes, which are never blended, and is clear beyond its edges. Any other is white.
    """
    of_classes = picture.mode == "P"
    times = max(_LEAST_PIXELS / max(picture.size), 1) if of_classes else 1
    width, height = (max(round(side * times), _STRIPS) for side in picture.size)
    columns, rows = (np.linspace(0, side, _STRIPS + 1).round().astype(int) for side in (width, height))
    eastings, northings = _on_grid(columns / width, rows / height, crs, corners)
    west, south, east, north = bounds
    across = (eastings - west) / (east - west) * picture.width
    down = (north - northings) / (north - south) * picture.height

    resampling, beyond = (Image.Resampling.NEAREST, 0) if of_classes else (Image.Resampling.BILINEAR, "white")
    warped = picture.crop((0, 0, width, height))  # Of the right size, and with the same palette.
    for row, column in product(range(_STRIPS), repeat=2):
        size = int(columns[column + 1] - columns[column]), int(rows[row + 1] - rows[row])
        its_corners = np.s_[row : row + 2, column : column + 2]
        matrix = (*_plane(across[its_corners], size), *_plane(down[its_corners], size))
        piece = picture.transform(size, Image.Transform.AFFINE, matrix, resampling, fillcolor=beyond)
        warped.paste(piece, (int(columns[column]), int(rows[row])))
    return warped


def _on_grid(across: Array, down: Array, crs: str, corners: Sequence[Sequence[float]]) -> tuple[Array, Array]:
    """The easting and northing, by row and column, at these shares of the way across and down the Mercator picture."""
    (south, west), (north, east) = corners
    top, bottom = np.arcsinh(np.tan(np.radians([north, south])))
    latitudes = np.degrees(np.arctan(np.sinh(top + (bottom - top) * down)))
    longitudes = west + (east - west) * across
    x, y = np.meshgrid(longitudes, latitudes)
    return move(x, y, LONGITUDE_LATITUDE, crs)


def _plane(values: Array, size: tuple[int, int]) -> tuple[float, float, float]:
    """The plane that best fits the values at a piece's corners: its rise per column, per row, and its first value."""
    (top_left, top_right), (bottom_left, bottom_right) = values.tolist()
    across = (top_right - top_left + bottom_right - bottom_left) / 2
    down = (bottom_left - top_left + bottom_right - top_right) / 2
    middle = (top_left + top_right + bottom_left + bottom_right) / 4
    return across / size[0], down / size[1], middle - (across + down) / 2
