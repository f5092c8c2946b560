"""The peat dug for an outline and its batters. Lengths in m, volumes in m³.

The outline is dug to the base of the peat, and the sides rise outwards from there. At a distance r outside it, where
the peat is z deep, the depth dug is z − r·tan(batter). The ground is taken as level across the batter.

The ground is sampled along strips that follow the outline's edge. Every sample in a strip is at the same distance from
that edge, so the distance is never measured, and the cost follows the length of the edge and not its number of corners.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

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
    points, areas = _inside(core)
    depths = depth_at(*points.T)
    known = np.isfinite(depths)
    stand_in = 0.0 if stand_in is None else float(np.fmax(stand_in, _mean(depths[known], areas[known])))
    deepest = float(np.where(known, depths, stand_in).max(initial=0))

    step = deepest / rise / _BATTER_STRIPS
    within = _Samples(points, areas, depths, np.zeros(len(points)))
    samples = _Samples.joined([within, *_batters(outline, depth_at, step, rise, stand_in)])
    known, on_batter = np.isfinite(samples.depths), samples.distances > 0
    depths = np.where(known, samples.depths, stand_in)
    to_earlier = _distances(samples.points, earlier, reach=depths.max(initial=0) / rise + step)
    fall = np.where(on_batter, rise * step, 0.0)

    def taken(thickness: Array) -> Array:
        """The volume that each sample loses from this thickness above the base, less what was dug there before."""
        now, before = (_mean_cut(thickness - rise * distance, fall) for distance in (samples.distances, to_earlier))
        return samples.areas * np.maximum(now - before, 0)

    return Dig(depths, known, np.where(on_batter, 0.0, samples.areas), taken(depths), taken(depths - fibrous))


@dataclass(frozen=True)
class _Samples:
    """Places on the ground, as rows of east and north, each with the area that it stands for and its depth of peat."""

    points: Array
    areas: Array
    depths: Array
    distances: Array
    """From the outline."""

    @classmethod
    def joined(cls, several: list["_Samples"]) -> "_Samples":
        columns = zip(*((each.points, each.areas, each.depths, each.distances) for each in several), strict=True)
        return cls(*map(np.concatenate, columns))


def _mean(values: Array, weights: Array) -> float:
    return float(np.average(values, weights=weights)) if weights.sum() > 0 else math.nan


def _mean_cut(middle: Array, fall: Array) -> Array:
    """The mean depth dug across a strip of a batter.

    That depth is ``middle`` on the strip's centre line, and falls evenly by ``fall`` from its inner side to its outer.
    Where it reaches zero within the strip, what is dug is a triangle.
    """
    inner = np.maximum(middle + fall / 2, 0)
    runs_out = inner < fall
    return np.where(runs_out, inner**2 / (2 * np.where(runs_out, fall, 1)), np.maximum(middle, 0))


def _plain(shape: Any) -> Any:
    """A shape without its needless corners. The quick way can lose a sliver, which is then left as it was drawn."""
    plain = shape.simplify(TOLERANCE, preserve_topology=False)
    return plain if abs(plain.area - shape.area) < 0.02 * shape.area else shape


def _inside(outline: Any) -> tuple[Array, Array]:
    """Points on strips that follow the edge inwards until nothing is left, and the area that each stands for."""
    points, areas = [np.empty((0, 2))], [np.empty(0)]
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
            points.append(along)
            areas.append(drawn.area * share_of_part * lengths / lengths.sum())
            outer, count = inner, count + 1
    return np.vstack(points), np.concatenate(areas)


def _batters(outline: Any, depth_at: DepthAt, step: float, rise: float, stand_in: float) -> Iterator[_Samples]:
    """Strips outwards until the batter has reached the surface. The peat there may be deeper than any within."""
    if step < 1e-4:
        return
    plain = _plain(outline)
    for count in range(_MOST_BATTER_STRIPS):
        distance = (count + 0.5) * step
        points, lengths = _along_edge(plain.buffer(distance, quad_segs=8))
        depths = depth_at(*points.T)
        yield _Samples(points, lengths * step, depths, np.full(len(points), distance))
        if np.nan_to_num(depths, nan=stand_in).max() <= rise * distance:
            return


def _sides(shape: Any) -> tuple[Array, Array]:
    """The two ends of each short length of a shape's edge."""
    rings = shapely.segmentize(shapely.get_rings(shapely.get_parts(shape)), _SPACING)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    same = ring[1:] == ring[:-1]
    return corners[:-1][same], corners[1:][same]


def _along_edge(shape: Any) -> tuple[Array, Array]:
    """Points along a shape's edge, and the length that each stands for."""
    start, end = _sides(shape)
    return (start + end) / 2, np.hypot(*(end - start).T)


def _distances(points: Array, shape: Any, *, reach: float) -> Array:
    """How far each point is from a shape, and infinity beyond ``reach``."""
    distances = np.full(len(points), np.inf)
    if shape is None or shape.area == 0:
        return distances
    plain = _plain(shape)
    around = plain.buffer(1.1 * reach + TOLERANCE, quad_segs=4)
    shapely.prepare([plain, around])
    near = np.flatnonzero(shapely.intersects_xy(around, *points.T))
    on_it = shapely.intersects_xy(plain, *points[near].T)
    distances[near[on_it]] = 0
    beside = near[~on_it]
    # An index of the edge's short lengths keeps the cost for each point the same, however long the shape is.
    edge = shapely.STRtree(shapely.linestrings(np.stack(_sides(plain), axis=1)))
    distances[beside] = edge.query_nearest(shapely.points(points[beside]), return_distance=True, all_matches=False)[1]
    return distances
