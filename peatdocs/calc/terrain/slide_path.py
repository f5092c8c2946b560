"""Where a way downhill first meets a mapped watercourse or receptor. Lengths in m."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely.ops import substring

from peatdocs.calc.terrain.drainage import Drainage

_LEAST_CAPTURE = 10.0
_CROSSING_CAPTURES = 4


@dataclass(frozen=True)
class SlidePath:
    """A line that runs downhill."""

    line: Any
    target: int | None
    """The index of what it reaches, or None if it leaves the grid first."""


def capture(cell: float) -> float:
    """How near, in m, a path must come to a target to have reached it, on a grid with cells of this size.

    It need not touch, since a mapped stream seldom lies just where the levels put it.
    """
    return max(_LEAST_CAPTURE, cell)


def follow(drainage: Drainage, targets: Any, easting: float, northing: float) -> SlidePath | None:
    """The path from a place to the first of ``targets``, a shapely STRtree. None off the grid.

    A target that the path only passes near does not count if it lies higher than the start.
    """
    points, levels = drainage.path(easting, northing), drainage.levels
    if not len(points):
        return None
    # The steps from cell to cell would add up to 8% to the length.
    line = shapely.simplify(shapely.LineString(points if len(points) > 1 else points[[0, 0]]), levels.cell)
    near = capture(levels.cell)
    along_line = shapely.get_coordinates(shapely.segmentize(line, near / 4)) if line.length else points[:1]
    stations = shapely.points(along_line)
    station, target = targets.query(stations, predicate="dwithin", distance=near)
    links = shapely.shortest_line(stations[station], targets.geometries[target])
    on_targets = shapely.get_coordinates(links)[1::2]
    higher = levels.sample(*on_targets.T) > levels.sample(easting, northing) + 0.01
    in_sink = (station == len(stations) - 1) & (line.length > 0)
    counts = np.flatnonzero(~higher | in_sink | shapely.intersects(line, targets.geometries[target]))
    if not counts.size:
        return SlidePath(line, None)
    first = counts[np.lexsort((shapely.length(links[counts]), station[counts]))[0]]
    return SlidePath(_ended(line, links[first], targets.geometries[target[first]], near), int(target[first]))


def _ended(line: Any, link: Any, target: Any, near: float) -> Any:
    """The path cut off at its target. ``link`` is the short line to the target from where the path first came near it.

    If the path crosses the target soon after that, it ends at the crossing. Otherwise it ends along the link.
    """
    if not line.length:
        return link
    along = line.project(shapely.Point(link.coords[0]))
    crossings = shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(line.intersection(target))))
    soon = crossings[crossings <= along + _CROSSING_CAPTURES * near]
    kept = shapely.get_coordinates(substring(line, 0, soon.min() if soon.size else along))
    return shapely.LineString(np.vstack([kept, kept[-1] if soon.size else link.coords[1]]))
