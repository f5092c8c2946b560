"""Whether probes stand where a pattern of survey asks for them. Lengths in m; points are rows of east and north."""

from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.terrain.shapes import stations

GRID_TOLERANCE = 0.75
"""In spacings. No place is further than 0.71 from a full grid of probes, however that grid is shifted or turned."""
TRACK_TOLERANCE = 0.6
"""In intervals. No chainage is further than 0.5 from a full set of stations, wherever they start."""
_CENTRE_LINE_M = 10.0
"""Where no offsets are asked for, how far from the line a probe may be."""


class ProbePlaces:
    """The positions of a site's probes, to be compared with the places that a pattern of survey asks for."""

    def __init__(self, points: Array) -> None:
        self._points = points
        self._tree = KDTree(points)

    def on_grid(self, nodes: Array, spacing: float) -> Mask:
        """Whether each node of a grid has a probe near it."""
        return np.asarray(self._tree.query(nodes)[0] <= GRID_TOLERANCE * spacing)

    def on_track(self, line: Any, interval: float, offset: float) -> tuple[Array, Mask]:
        """The places at which a track should be probed, in order along it, and whether each has been.

        At every ``interval`` there is a place on the centre line and, unless ``offset`` is 0, one that far to each
        side. A probe within twice the offset of the line serves whichever of the three lanes it is nearest to.
        """
        chainage = np.arange(0, line.length + 1e-6, interval)
        centre, direction = stations(line, chainage)
        sides = (1, 0, -1) if offset else (0,)
        left = direction[:, ::-1] * (-1, 1)
        wanted = np.stack([centre + side * offset * left for side in sides], axis=1)
        along, aside = self._beside(line, 2 * offset or _CENTRE_LINE_M)
        lane = np.sign(aside) * (np.abs(aside) > offset / 2) * bool(offset)
        met = [KDTree(along[lane == side, None]).query(chainage[:, None])[0] for side in sides]
        return wanted.reshape(-1, 2), np.column_stack(met).ravel() <= TRACK_TOLERANCE * interval

    def _beside(self, line: Any, reach: float) -> tuple[Array, Array]:
        """The chainage of each probe near a line, and its distance to the left."""
        corridor = line.buffer(reach)
        shapely.prepare(corridor)
        near = self._points[shapely.intersects_xy(corridor, *self._points.T)]
        along = shapely.line_locate_point(line, shapely.points(near))
        foot, direction = stations(line, along)
        east, north = (near - foot).T
        return along, direction[:, 0] * north - direction[:, 1] * east


def ground_between(points: Array, span: float) -> Any:
    """The outline of the ground that the points cover, with any holes in it filled.

    It joins the triangles between neighbouring points that have no side longer than ``span``.
    """
    # Points within a hundredth of the span of each other would add triangles, and hardly any ground.
    _, distinct = np.unique((points / (span / 100)).round(), axis=0, return_index=True)
    triangles = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(points[distinct])))
    rings = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    sides = np.linalg.norm(np.diff(rings, axis=1), axis=2)
    ground = shapely.get_parts(shapely.union_all(triangles[sides.max(axis=1) <= span]))
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(ground)))
