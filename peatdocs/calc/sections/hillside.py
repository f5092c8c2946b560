"""A cross-section of surveyed ground, with the works on it. Units are m, kPa, kN/m³ and degrees."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.sections.floating_road import Road, Stratum, road_section
from peatdocs.calc.sections.model import Layer, Line, Load, Section, Soil

_STRAIGHT = 1e-7
_STEEPEST_FACE_DEG = 89.0
"""A vertical face is drawn at this angle, so that the ground has one level at each chainage."""


@dataclass(frozen=True)
class Hillside:
    """The levels of the ground and of the base of the peat, at stations along a line."""

    x: Array
    ground: Array
    base: Array
    soils: tuple[Soil, ...]
    """The soil of the peat between each station and the next."""

    def depth(self, x: Values) -> Array:
        """The depth of the peat at each chainage."""
        return floats(np.interp(floats(x), self.x, self.ground - self.base))

    def has_peat(self, start: float, end: float) -> bool:
        """Whether there is any peat between two chainages."""
        return bool(self.depth(np.clip(self.x, start, end)).any())

    def with_stations(self, more: Values) -> "Hillside":
        """The same ground, with stations at these chainages too."""
        extra = np.unique(np.clip(floats(more), self.x[0], self.x[-1]).round(6))
        x = np.union1d(self.x, extra[np.abs(extra[:, None] - self.x).min(axis=1) > 1e-6])
        soils = tuple(self.soils[index] for index in np.searchsorted(self.x, (x[:-1] + x[1:]) / 2) - 1)
        return Hillside(x, np.interp(x, self.x, self.ground), np.interp(x, self.x, self.base), soils)


@dataclass(frozen=True)
class Excavation:
    """Peat dug out to its base between two chainages, with a face rising outwards from each."""

    start: float
    end: float
    face_angle_deg: float


@dataclass(frozen=True)
class FloatingRoad:
    """A road laid over the ground as it lies."""

    centre: float
    road: Road
    crust: Stratum | None = None

    @property
    def toes(self) -> tuple[float, float]:
        """The chainages at which its fill ends."""
        half = self.road.width / 2 + self.road.side_slope * self.road.fill.thickness
        return self.centre - half, self.centre + half


def dug(hillside: Hillside, excavation: Excavation) -> Hillside:
    """The ground once an excavation is open."""
    toes, rise = floats([excavation.start, excavation.end]), _rise(excavation)
    floors = np.interp(toes, hillside.x, hillside.base)

    def faces(x: Array) -> Array:
        sides = [floors[0] + rise * (toes[0] - x), floors[1] + rise * (x - toes[1])]
        return floats(np.select([x < toes[0], x > toes[1]], sides, np.interp(x, hillside.x, hillside.base)))

    hillside = hillside.with_stations(toes)
    over = faces(hillside.x) - hillside.ground
    at = np.flatnonzero(over[:-1] * over[1:] < 0)
    crests = hillside.x[at] + np.diff(hillside.x)[at] * over[at] / (over[at] - over[at + 1])
    hillside = hillside.with_stations(crests)
    return replace(hillside, ground=np.clip(faces(hillside.x), hillside.base, hillside.ground))


def batter_width(hillside: Hillside, excavation: Excavation) -> float:
    """About how far, in plan, the wider of an excavation's two faces reaches from its toe."""
    return float(hillside.depth([excavation.start, excavation.end]).max()) / _rise(excavation)


def hillside_section(
    hillside: Hillside,
    *,
    roads: Sequence[FloatingRoad] = (),
    loads: Sequence[Load] = (),
    water_level: float | None = None,
    water_unit_weight: float = 9.81,
) -> Section:
    """The section, with its water table at ``water_level`` times the depth of the peat.

    The roads must lie within it, and apart.
    """
    crusts = [(*_crust_span(hillside, each), each.crust) for each in roads if each.crust]
    hillside = hillside.with_stations([x for start, end, _ in crusts for x in (start, end)])
    x, ground, base = hillside.x, hillside.ground, hillside.base
    works = [_laid(hillside, road) for road in roads]
    return Section(
        (*(layer for each in works for layer in each.layers), *_peat(hillside, crusts)),
        _line(x, base),
        water_table=None if water_level is None else _line(x, base + water_level * (ground - base)),
        water_unit_weight=water_unit_weight,
        loads=(*(load for each in works for load in each.loads), *loads),
        reinforcement=tuple(grid for each in works for grid in each.reinforcement),
    )


def _rise(excavation: Excavation) -> float:
    """The rise of an excavation's faces for each metre in plan."""
    return math.tan(math.radians(min(excavation.face_angle_deg, _STEEPEST_FACE_DEG)))


def _crust_span(hillside: Hillside, road: FloatingRoad) -> tuple[float, float]:
    """The chainages between which a road's crust is modelled: two depths of peat beyond each toe of the fill.

    A road's design says nothing of the crust far from it, so the crust reaches only as far as a bearing failure would.
    """
    reach = 2 * float(hillside.depth(road.centre))
    return road.toes[0] - reach, road.toes[1] + reach


def _peat(hillside: Hillside, crusts: Sequence[tuple[float, float, Stratum]]) -> Iterator[Layer]:
    """The layers of the peat: one for each stretch of crust, and then one for each stretch that has the same soil."""
    x, ground, base = hillside.x, hillside.ground, hillside.base
    middles = (x[:-1] + x[1:]) / 2
    covers = [next((crust for start, end, crust in crusts if start < at < end), None) for at in middles]
    for crust, strips in groupby(range(len(middles)), key=covers.__getitem__):
        if crust:
            stations = np.unique([(strip, strip + 1) for strip in strips])
            yield Layer(crust.soil, _line(x[stations], ground[stations]))
    thickness = floats([crust.thickness if crust else 0.0 for crust in covers])
    for soil, strips in groupby(range(len(middles)), key=hillside.soils.__getitem__):
        ends = np.array([(strip, strip + 1) for strip in strips])
        if (ground - base)[ends].any():
            top = np.maximum(ground[ends] - thickness[ends[:, :1]], base[ends])
            yield Layer(soil, _line(x[ends].ravel(), top.ravel()))


def _laid(hillside: Hillside, floating: FloatingRoad) -> Section:
    """A road's fill, geogrids and loads, moved from level ground on to the hillside."""
    level = road_section(floating.road, Stratum(hillside.soils[0], 0.0), slope_deg=0.0)

    def draped(line: Line) -> Line:
        own, height = (floats(line) + np.array([floating.centre, 0.0])).T
        x = np.union1d(own, hillside.x[(hillside.x > own[0]) & (hillside.x < own[-1])])
        return _line(x, np.interp(x, own, height) + np.interp(x, hillside.x, hillside.ground))

    return replace(
        level,
        layers=tuple(replace(layer, top=draped(layer.top)) for layer in level.layers),
        loads=tuple(
            replace(load, start=load.start + floating.centre, end=load.end + floating.centre) for load in level.loads
        ),
        reinforcement=tuple(replace(grid, line=draped(grid.line)) for grid in level.reinforcement),
    )


def _line(x: Array, y: Array) -> Line:
    """The line through these points, leaving out any that is repeated or lies on a straight."""
    points = np.column_stack([x, y])
    points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > _STRAIGHT)]
    heading = np.arctan2(*np.diff(points, axis=0).T)
    bends = np.abs(np.diff(heading)) > _STRAIGHT
    return tuple((along, level) for along, level in points[np.concatenate([[True], bends, [True]])].tolist())
