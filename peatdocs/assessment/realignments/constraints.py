"""What a new line must keep to: its junctions, and the ground that it may not enter."""

from dataclasses import dataclass
from enum import IntFlag, auto
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.buffers import Buffers
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.arrays import Array, Mask

JOINS_M = 5.0
"""Works that come this near the edge of a road are taken to join it, since a layout is seldom drawn to touch."""


class Bar(IntFlag):
    """The constraints that bar a step of the search. In lower case, each name is a word of the column ``bound``."""

    WATERCOURSE = auto()
    ZONE = auto()
    BOUNDARY = auto()
    WORKS = auto()
    PROBES = auto()
    TERRAIN = auto()
    GRADIENT = auto()


@dataclass(frozen=True)
class Surroundings:
    """What lies about one road."""

    road: Part
    work: Work
    proposed: tuple[Any, ...]
    """The outlines of the new lengths of other roads, so that two proposals never run into each other."""

    def junctions(self, places: Array) -> Mask:
        """Which of some close places along the road may not move, since it meets a road or other works there."""
        points, held = shapely.points(places), np.zeros(len(places), dtype=bool)
        for other in self._others:
            if other.drawn is None:
                away = shapely.distance(points, other.point)
                held[away.argmin()] |= away.min() <= self.work.site.settings.audit.nearby_m
            else:
                # Only a cable's ends count, or one that is laid beside a road would pin all of it.
                shape = other.drawn.boundary if other.construction == "cable" else other.outline
                held |= _within(shape, shapely.STRtree(points), self.road.width_m / 2 + JOINS_M)
        return held

    def barred(self, points: shapely.STRtree, clearance: float) -> dict[Bar, Mask]:
        """For each constraint that has an outline, the points that are not clear of it by ``clearance`` m."""
        gis, rules = self.work.site.gis, self.work.site.settings.buffers
        assert gis
        works = [other.outline for other in self._others if other.construction != "cable"]
        found = {Bar.WORKS: _within([*works, *self.proposed], points, clearance)}
        if gis.watercourses:
            margin = (rules.watercourse_m or 0.0) if rules.enabled else 0.0
            found[Bar.WATERCOURSE] = _within(gis.watercourses.geometry, points, margin + clearance)
        if gis.zones:
            found[Bar.ZONE] = _within(gis.zones.geometry, points, clearance)
        if (area := self.work.site.counted_area) is not None:
            edges = shapely.get_rings(shapely.get_parts(area))
            inside = shapely.intersects_xy(area, *shapely.get_coordinates(points.geometries).T)
            found[Bar.BOUNDARY] = ~inside | _within(edges, points, clearance)
        return found

    def zoned(self, points: shapely.STRtree, clearance: float) -> Mask:
        """The places in or beside any construction buffer zone. A line is kept out of those where it can be."""
        buffers = self.work.find(Buffers)
        return _within(buffers.zones.geometry if buffers else [], points, clearance)

    def zones_entered(self, line: Any) -> list[str]:
        """The kinds of construction buffer zone that the road would enter along a line."""
        if (buffers := self.work.find(Buffers)) is None:
            return []
        entered = shapely.intersects(buffers.zones.geometry, line.buffer(self.road.width_m / 2, cap_style="flat"))
        return list(dict.fromkeys(buffers.zones.attributes["kind"][entered]))

    @cached_property
    def _others(self) -> list[Part]:
        """The works that a new line could reach. A point that only stands for a road is no place of its own."""
        settings = self.work.site.settings
        reach = settings.realignments.corridor_m + self.road.width_m + settings.audit.nearby_m + 2 * JOINS_M
        others = (part for part in self.work.of(Layout).placed if part.id not in (self.road.id, self.road.within))
        shaped = (part for part in others if part.drawn is not None or not part.is_road)
        return [part for part in shaped if shapely.dwithin(part.shape, self.road.drawn, reach + part.width_m)]


def _within(shapes: Any, points: shapely.STRtree, distance: float) -> Mask:
    """Which of the points are within a distance (m) of any of the shapes."""
    near = np.zeros(len(points.geometries), dtype=bool)
    shapes = np.array(shapes, dtype=object).ravel()
    near[points.query(shapes, predicate="dwithin", distance=distance)[1]] = True
    return near
