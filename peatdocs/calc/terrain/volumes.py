"""The peat dug for an outline and its batters. Lengths in m, volumes in m³.

The outline is dug to the base of the peat, and the sides rise outwards from there. At a distance r outside it, where
the peat is z deep, the depth dug is z − r·tan(batter). The ground is taken as level across the batter.

The ground is sampled along strips that follow the outline's edge. Every sample in a strip is at the same distance from
that edge, so the distance is never measured, and the cost follows the length of the edge and not its number of corners.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Mask

DepthAt = Callable[[Array, Array], Array]
"""Gives the depth of peat at eastings and northings, and NaN where it is not known."""

TOLERANCE = 0.01
"""In m. A corner that moves an edge by less than this is left out, to save time."""
_SPACING = 2.0
"""The greatest distance between samples along a strip, in m."""
_BATTER_STRIPS = 10
"""The strips across a batter in the outline's deepest peat. Deeper peat outside the outline takes more."""
_MOST_BATTER_STRIPS = 50


@dataclass(frozen=True)
class Dig:
    """What one excavation takes out. Each array has a value for every sample of the ground."""

    depths: Array
    known: Mask
    """Whether each sample's depth is known. If not, it is the stand-in of :func:`dig`."""
    areas: Array
    """The ground within the outline that a sample stands for. It is zero on a batter."""
    volumes: Array
    lower: Array
    """The part of each volume that lies below the fibrous layer."""

    @property
    def area(self) -> float:
        """The area within the outline, in m², less what earlier excavations cover."""
        return float(self.areas.sum())

    @property
    def unknown_area(self) -> float:
        """The part of that area whose depth is not known."""
        return float(self.areas[~self.known].sum())

    @property
    def mean_depth(self) -> float:
        """The mean depth of peat within the outline, over the ground where it is known."""
        return _mean(self.depths[self.known], self.areas[self.known])

    @property
    def within(self) -> float:
        """The volume dug within the outline."""
        return float(self.volumes[self.areas > 0].sum())

    @property
    def batters(self) -> float:
        """The volume dug outside the outline, for its batters."""
        return float(self.volumes[self.areas == 0].sum())

    @property
    def volume(self) -> float:
        """The whole volume dug."""
        return self.within + self.batters

    @property
    def fibrous(self) -> float:
        """The part of the whole volume that lies in the fibrous layer."""
        return float((self.volumes - self.lower).sum())


def dig(
    outline: Any,
    depth_at: DepthAt,
    *,
    batter_deg: float,
    fibrous: float,
    earlier: Any = None,
    kept: Any = None,
    stand_in: float | None = None,
) -> Dig:
    """The peat dug for an outline. Whatever the ``earlier`` outlines and their batters took is not counted again.

    ``outline``, ``earlier`` and ``kept`` are shapely polygons. ``batter_deg`` is the angle of the sides from the
    horizontal, and ``fibrous`` the thickness of the upper layer, which is totalled apart.

    ``kept`` is ground within the outline that stays as it is, such as a road that is being widened. Where the depth is
    not known it is taken as ``stand_in``, or as the outline's own mean depth if that is greater. With no ``stand_in``,
    that ground adds to ``unknown_area`` alone.
    """
    rise = math.tan(math.radians(batter_deg))
    core = outline
    for other in (earlier, kept):
        core = core if other is None else core.difference(other)
    within = [_Strip(points, areas, depth_at(*points.T), 0.0) for points, areas in _inside(core)]
    stand_in = 0.0 if stand_in is None else float(np.fmax(stand_in, _mean_depth(within)))
    step = _deepest(within, stand_in) / rise / _BATTER_STRIPS
    strips = [*within, *_batters(outline, depth_at, step, rise, stand_in)]
    dug_before = _Earlier(earlier, reach=_deepest(strips, stand_in) / rise + step)

    def dug(strip: _Strip) -> Dig:
        known = np.isfinite(strip.depths)
        depths = np.where(known, strip.depths, stand_in)
        near, to_earlier = dug_before.near(strip.points)
        fall = rise * step if strip.distance else 0.0

        def taken(thickness: Array) -> Array:
            """The volume that each sample loses from this thickness above the base, less what was dug there before."""
            cut = _mean_cut(thickness - rise * strip.distance, fall)
            cut[near] = np.maximum(cut[near] - _mean_cut(thickness[near] - rise * to_earlier, fall), 0)
            return strip.areas * cut

        areas = np.zeros(len(depths)) if strip.distance else strip.areas
        return Dig(depths, known, areas, taken(depths), taken(depths - fibrous))

    # One strip at a time fits in the processor's cache, where a long road's whole arrays would not.
    return _joined([dug(strip) for strip in strips])


@dataclass(frozen=True)
class _Strip:
    """Places on the ground, as rows of east and north, each with the area that it stands for and its depth of peat."""

    points: Array
    areas: Array
    depths: Array
    distance: float
    """From the outline. It is zero within it."""

    def deepest(self, stand_in: float) -> float:
        """The greatest depth, with ``stand_in`` for any that is not known."""
        return float(np.where(np.isfinite(self.depths), self.depths, stand_in).max(initial=0))


class _Earlier:
    """The outline of earlier digs, which may be None, and how far points are from it."""

    def __init__(self, shape: Any, *, reach: float) -> None:
        self._plain = None if shape is None or shape.area == 0 else _plain(shape)
        if self._plain is not None:
            self._around = self._plain.buffer(1.1 * reach + TOLERANCE, quad_segs=4)
            shapely.prepare([self._plain, self._around])
            # An index of the edge's short lengths keeps the cost for each point the same, however long the shape is.
            self._edge = shapely.STRtree(shapely.linestrings(np.stack(_sides(self._plain), axis=1)))

    def near(self, points: Array) -> tuple[NDArray[np.intp], Array]:
        """The indices of the points that may be within its reach, and the distance of each."""
        if self._plain is None:
            return np.empty(0, np.intp), np.empty(0)
        near = np.flatnonzero(shapely.intersects_xy(self._around, *points.T))
        beside, distances = ~shapely.intersects_xy(self._plain, *points[near].T), np.zeros(len(near))
        outside = shapely.points(points[near[beside]])
        distances[beside] = self._edge.query_nearest(outside, return_distance=True, all_matches=False)[1]
        return near, distances


def _joined(digs: list[Dig]) -> Dig:
    if not digs:
        return Dig(np.empty(0), np.empty(0, bool), np.empty(0), np.empty(0), np.empty(0))
    return Dig(*(np.concatenate([getattr(each, field.name) for each in digs]) for field in fields(Dig)))


def _mean_depth(strips: list[_Strip]) -> float:
    """The mean over the ground where the depth is known, or NaN if there is none."""
    volume = sum(float(np.nansum(strip.depths * strip.areas)) for strip in strips)
    area = sum(float(strip.areas[np.isfinite(strip.depths)].sum()) for strip in strips)
    return volume / area if area > 0 else math.nan


def _deepest(strips: list[_Strip], stand_in: float) -> float:
    return max((strip.deepest(stand_in) for strip in strips), default=0.0)


def _mean(values: Array, weights: Array) -> float:
    return float(np.average(values, weights=weights)) if weights.sum() > 0 else math.nan


def _mean_cut(middle: Array, fall: float) -> Array:
    """The mean depth dug across a strip of a batter.

    That depth is ``middle`` on the strip's centre line, and falls evenly by ``fall`` from its inner side to its outer.
    Where it reaches zero within the strip, what is dug is a triangle.
    """
    cut = np.maximum(middle, 0)
    runs_out = np.abs(middle) < fall / 2
    cut[runs_out] = (middle[runs_out] + fall / 2) ** 2 / (2 * fall)
    return cut


def _plain(shape: Any) -> Any:
    """A shape without its needless corners. The quick way can lose a sliver, which is then left as it was drawn."""
    plain = shape.simplify(TOLERANCE, preserve_topology=False)
    return plain if abs(plain.area - shape.area) < 0.02 * shape.area else shape


def _inside(outline: Any) -> Iterator[tuple[Array, Array]]:
    """Strips that follow the edge inwards until nothing is left: the points of each, and the areas they stand for."""
    for drawn in shapely.get_parts(outline):
        if drawn.area == 0:
            continue
        part = _plain(drawn)
        # Four strips cross half of a road. A wide outline gets more, so that a neighbour's batter is still seen.
        widest = max(1.0, math.sqrt(part.area) / 100)
        step = min(max(part.area / part.length / 4, 0.1), widest)
        outer, count = part, 0
        while outer.area > 0:
            middle, inner = (part.buffer(-(count + share) * step, join_style="mitre") for share in (0.5, 1))
            along, lengths = _along_edge(middle if middle.area > 0 else outer)
            share_of_part = (outer.area - inner.area) / part.area
            yield along, drawn.area * share_of_part * lengths / lengths.sum()
            outer, count = inner, count + 1


def _batters(outline: Any, depth_at: DepthAt, step: float, rise: float, stand_in: float) -> Iterator[_Strip]:
    """Strips outwards until the batter has reached the surface. The peat there may be deeper than any within."""
    if step < 1e-4:
        return
    plain = _plain(outline)
    for count in range(_MOST_BATTER_STRIPS):
        distance = (count + 0.5) * step
        points, lengths = _along_edge(plain.buffer(distance, quad_segs=8))
        strip = _Strip(points, lengths * step, depth_at(*points.T), distance)
        yield strip
        if strip.deepest(stand_in) <= rise * distance:
            return


def _sides(shape: Any) -> tuple[Array, Array]:
    """The two ends of each short length of a shape's edge."""
    rings = shapely.segmentize(shapely.get_rings(shapely.get_parts(shape)), _SPACING)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    if len(rings) == 1:  # As most are, which spares two copies.
        return corners[:-1], corners[1:]
    same = ring[1:] == ring[:-1]
    return corners[:-1].compress(same, axis=0), corners[1:].compress(same, axis=0)


def _along_edge(shape: Any) -> tuple[Array, Array]:
    """Points along a shape's edge, and the length that each stands for."""
    start, end = _sides(shape)
    return (start + end) / 2, np.hypot(*(end - start).T)
