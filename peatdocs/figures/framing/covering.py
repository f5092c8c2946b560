"""Lays overlapping sheets over a site.

All that must be shown is first made into boxes, as rows of west, south, east and north. Each lies whole on a sheet.
"""

import numpy as np
import shapely

from peatdocs.calc.arrays import Array, floats
from peatdocs.figures.framing.frame import MAP, Frame
from peatdocs.figures.framing.subject import Subject

_MARGIN_MM = 10.0
"""What a sheet shows beyond its own share. Where the works run on, the next sheet overlaps it by 15 mm or more."""
_SHARE_MM = np.subtract(MAP[2:], MAP[:2]) - 2 * _MARGIN_MM
_WHOLE_MM = 80.0
"""A part that is no larger than this on paper is not divided between sheets."""
_PARTS = np.linspace(0.5, 1, 11)
"""The fractions of a sheet's share that are tried as the size of a strip. Smaller ones spread the ground evenly."""


def covering(subject: Subject, scale: int, most: int) -> tuple[Frame, ...]:
    """Sheets that hold the whole subject, each with some of it, or none if that would take more than ``most``.

    The ground is cut into rows or into columns, and each of those into lengths, so the sheets follow a route.
    """
    metres_per_mm = scale / 1000
    shapes = shapely.get_parts(subject.works)
    bounds, share = shapely.bounds(shapes), _SHARE_MM * metres_per_mm
    sizes = (bounds[:, 2:] - bounds[:, :2]).max(axis=1)
    if sizes.max(initial=0) > most * share.max():
        return ()
    small = sizes <= _WHOLE_MM * metres_per_mm
    points = [subject.locations, *(_dotted(shape, _MARGIN_MM / 2 * metres_per_mm) for shape in shapes[~small])]
    points_as_boxes = np.tile(np.concatenate(points), 2)
    boxes = np.concatenate([bounds[small], points_as_boxes])
    # Of the ways that need the fewest sheets, rows read best, and the narrowest share the ground most evenly.
    ways = [(axis, _groups(boxes, axis, part * share[axis], most)) for axis in (1, 0) for part in _PARTS]
    counts = [sum(len(_groups(strip, 1 - axis, share[1 - axis], most)) for strip in strips) for axis, strips in ways]
    if min(counts) > most:
        return ()
    axis, strips = ways[int(np.argmin(counts))]
    frames = []
    for strip in strips:
        cuts = (_groups(strip, 1 - axis, part * share[1 - axis], most) for part in _PARTS)
        for length in min(cuts, key=len):
            across, along = _middle(strip, axis), _middle(length, 1 - axis)
            frames.append(Frame(MAP, (along, across) if axis else (across, along), scale))
    return tuple(frames)


def _groups(boxes: Array, axis: int, length: float, most: int) -> list[Array]:
    """The boxes in the fewest groups that each fit in ``length`` m, from the west (axis 0) or the north (axis 1).

    It stops once there are more than ``most`` groups.
    """
    starts, ends = (-boxes[:, 3], -boxes[:, 1]) if axis else (boxes[:, 0], boxes[:, 2])
    found, left = list[Array](), np.ones(len(boxes), bool)
    while left.any() and len(found) <= most:
        taken = left & (ends <= starts[left].min() + length)
        found.append(boxes[taken])
        left &= ~taken
    return found


def _middle(boxes: Array, axis: int) -> float:
    return float(boxes[:, axis].min() + boxes[:, axis + 2].max()) / 2


def _dotted(shape: shapely.Geometry, step: float) -> Array:
    """Points on a shape's edges and all over it, about ``step`` apart."""
    west, south, east, north = shape.bounds
    across = shapely.multilinestrings([[(west, y), (east, y)] for y in np.arange(south, north + step, step)])
    edges_and_stripes = [shape, shapely.intersection(shape, across)]
    return floats(shapely.get_coordinates(shapely.segmentize(edges_and_stripes, step)))
