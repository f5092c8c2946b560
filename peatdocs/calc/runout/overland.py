"""Moves released volumes down the ground until they are spent, enter a watercourse or leave the terrain.

A release is cut into parcels. Each keeps its own angle to the line of steepest descent, so that together they fan out
on an open slope and gather in a valley. Each cell that they cross outside their source keeps a set depth, which the
parcels in it give up in proportion. On a plane, a small source of volume V therefore covers a sector of radius
√(V / (depth × angle)), where the angle is that to either side, in radians.

Many releases move at once, and only the cells that they cross are stored, so the work follows the ground that is
covered and not the size of the grid.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import repeat
from typing import Self

import numpy as np

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.runout.ground import OFF, RoutingGround
from peatdocs.calc.terrain.drainage import Cells

_GOLDEN = (math.sqrt(5) - 1) / 2
"""The fractional parts of its multiples spread evenly from 0 to 1, which gives neighbouring parcels different angles
with no random numbers."""
_PARCELS_AT_ONCE = 30_000
"""More would be slower, since their arrays would not stay in the processor's cache."""
_ENOUGH_PARCELS = 2_000
"""A release is not cut finer once it has this many."""
_LEAST_FALL_M = 1e-6
"""A step that falls by less than this is not downhill."""


@dataclass(frozen=True)
class Release:
    """A volume that is let go, and how it behaves."""

    points: Array
    """A row of easting and northing for each of ``volumes``. They are no further apart than the cells."""
    volumes: Array
    deposit_m: float
    """The depth that is left on the ground that it crosses."""
    spread_deg: float
    """The greatest angle between a parcel's way and the steepest descent."""


@dataclass(frozen=True)
class OverlandFlow:
    """Where one release went. Each array has a value for each cell that it touched, those of its source included."""

    cells: Cells
    distance: Array
    """The shortest way that a parcel took to it from the edge of the source."""
    held: Array
    """The volume that stays in it, or for a watercourse's cell the volume that enters there."""
    beyond: float
    """The volume that left the terrain."""


@dataclass
class _Parcels:
    """The parcels that are still moving. Rows and columns are fractional."""

    release: Cells
    """The index of the release that it is part of."""
    row: Array
    column: Array
    cell: Cells
    volume: Array
    cos: Array
    sin: Array
    """The cosine and the sine of its angle to the steepest descent."""
    distance: Array
    start: Array
    """The level of the cell that it set out from."""
    lowest: Array
    """The lowest level that it has been at."""
    rim: Array
    """The level at which it last spilt from a hollow, to which it must not find its way back."""

    def only(self, kept: Mask) -> Self:
        if kept.all():
            return self
        chosen = np.flatnonzero(kept)
        return type(self)(*(getattr(self, field.name).take(chosen) for field in fields(self)))


def spread_out(ground: RoutingGround, releases: Sequence[Release]) -> Iterator[OverlandFlow]:
    """Where each release goes, as if the others had not happened."""
    batch, parcels = [], 0
    for release in releases:
        batch.append(_divided(release, ground.cell))
        parcels += len(batch[-1].volumes)
        if parcels >= _PARCELS_AT_ONCE:
            yield from _Flow(ground, batch).spreads()
            batch, parcels = [], 0
    if batch:
        yield from _Flow(ground, batch).spreads()


def _divided(release: Release, cell: float) -> Release:
    """The release cut into parcels, each with about the volume that one cell keeps.

    With too few parcels, a fan would fray into fingers.
    """
    wanted = min(release.volumes.sum() / (release.deposit_m * cell**2), _ENOUGH_PARCELS)
    pieces = max(math.ceil(wanted / len(release.volumes)), 1)
    return replace(
        release, points=release.points.repeat(pieces, axis=0), volumes=release.volumes.repeat(pieces) / pieces
    )


class _Flow:
    """A batch of releases, moved together one step at a time.

    Each release has the ground to itself, so what a cell holds is stored by a *key* for the cell and the release
    together: the release's index times the number of cells, plus the cell.
    """

    def __init__(self, ground: RoutingGround, releases: Sequence[Release]) -> None:
        self._ground, self._releases = ground, releases
        self._layer = floats([release.deposit_m for release in releases]) * ground.cell**2
        self._beyond = np.zeros(len(releases))
        self._held: dict[int, float] = {}
        self._visits: list[tuple[Cells, Array]] = []
        parcels = self._released()
        self._parcels = self._without_leavers(parcels, parcels.cell == OFF)
        self._source = np.unique(self._keys())

    def spreads(self) -> Iterator[OverlandFlow]:
        """Move every parcel to its end, and gather the cells by release."""
        while self._parcels.volume.size:
            self._deposit()
            self._advance()
        keys, distance = self._first_arrivals()
        held = self._held_at(keys)
        release, cells = np.divmod(keys, self._ground.level.size)
        edges = np.searchsorted(release, np.arange(len(self._releases) + 1))
        for start, end, beyond in zip(edges[:-1], edges[1:], self._beyond.tolist(), strict=True):
            yield OverlandFlow(cells[start:end], distance[start:end], held[start:end], beyond)

    def _released(self) -> _Parcels:
        """Every parcel at its start. Their angles are spread evenly to either side of the steepest descent."""
        releases = self._releases
        sizes = [len(each.volumes) for each in releases]
        shares = np.concatenate([2 * ((0.5 + np.arange(size) * _GOLDEN) % 1) - 1 for size in sizes])
        angle = shares * np.radians(np.repeat([each.spread_deg for each in releases], sizes))
        row, column = self._ground.grid.index(*np.vstack([each.points for each in releases]).T)
        cell = self._ground.cell_of(row, column)
        return _Parcels(
            release=np.repeat(np.arange(len(releases)), sizes),
            row=row,
            column=column,
            cell=cell,
            volume=np.concatenate([each.volumes for each in releases]),
            cos=np.cos(angle),
            sin=np.sin(angle),
            distance=np.zeros(cell.size),
            start=self._ground.surface[cell],
            lowest=self._level(cell, row, column),
            rim=np.full(cell.size, np.inf),
        )

    def _keys(self) -> Cells:
        """The key of each parcel's present cell."""
        return self._parcels.release * self._ground.level.size + self._parcels.cell

    def _held_at(self, keys: Cells) -> Array:
        """The volume that has been left so far at each key."""
        return np.fromiter(map(self._held.get, keys.tolist(), repeat(0.0)), float, keys.size)

    def _without_leavers(self, parcels: _Parcels, leaving: Mask) -> _Parcels:
        """Count what leaves the terrain, and keep the parcels that have anything left."""
        self._beyond += np.bincount(parcels.release[leaving], parcels.volume[leaving], self._beyond.size)
        return parcels.only(~leaving & (parcels.volume > 0))

    def _deposit(self) -> None:
        """Take from the parcels what their cells still have room for.

        A cell has room for the set depth, unless it is in the source. The bottom of a hollow has room for the hollow's
        volume too, and a watercourse takes everything.
        """
        ground, parcels = self._ground, self._parcels
        keys, place = np.unique(self._keys(), return_inverse=True)
        release, cells = np.divmod(keys, ground.level.size)
        nearest_in_source = np.searchsorted(self._source, keys).clip(max=self._source.size - 1)
        in_source = self._source[nearest_in_source] == keys
        room = np.where(in_source, 0.0, self._layer[release]) + ground.storage[cells]
        room[ground.water[cells]] = np.inf
        # Most cells of a large source hold nothing, and are spared the slow look-up.
        holding = np.flatnonzero(room)
        held = self._held_at(keys[holding])
        arriving, taken = np.bincount(place, parcels.volume), np.zeros(keys.size)
        taken[holding] = np.clip(room[holding] - held, 0, arriving[holding])
        self._held.update(zip(keys[holding].tolist(), (held + taken[holding]).tolist(), strict=True))
        parcels.volume *= (1 - taken / arriving)[place]

        parcels.distance[in_source[place]] = 0
        shortest = np.full(keys.size, np.inf)
        np.minimum.at(shortest, place, parcels.distance)
        self._visits.append((keys, shortest))
        self._parcels = self._without_leavers(parcels, ground.edge[parcels.cell])

    def _advance(self) -> None:
        """Move each parcel by a cell's width on its own heading, or by the steepest way if that would not be down."""
        ground, parcels = self._ground, self._parcels
        south, east = -ground.rise_south[parcels.cell], -ground.rise_east[parcels.cell]
        fall = np.maximum(np.hypot(south, east), _LEAST_FALL_M)
        row = parcels.row + (south * parcels.cos - east * parcels.sin) / fall
        column = parcels.column + (south * parcels.sin + east * parcels.cos) / fall
        cell = ground.cell_of(row, column)
        level = self._level(cell, row, column)

        at_bottom = ground.storage[parcels.cell] > 0
        uphill = (level > parcels.lowest - _LEAST_FALL_M) | (ground.surface[cell] > parcels.start)
        uphill |= ground.brim[cell] >= parcels.rim
        blocked = np.flatnonzero((cell == OFF) | uphill | at_bottom)
        cell[blocked] = ground.onward[parcels.cell[blocked]]
        row[blocked], column[blocked] = ground.row_and_column(cell[blocked])
        level[blocked] = ground.surface[cell[blocked]]
        # What spills from a full hollow starts again from the rim.
        parcels.lowest = np.where(at_bottom, level, np.minimum(parcels.lowest, level))
        parcels.rim = np.where(at_bottom, ground.brim[parcels.cell], parcels.rim)
        step = np.hypot(row - parcels.row, column - parcels.column) * ground.cell
        # On average the edge of the source is crossed halfway through the first step.
        parcels.distance += np.where(parcels.distance == 0, step / 2, step)
        parcels.row, parcels.column, parcels.cell = row, column, cell

    def _level(self, cell: Cells, row: Array, column: Array) -> Array:
        """The level at places, with each cell as a tilted plane."""
        ground = self._ground
        down, across = row - np.floor(row + 0.5), column - np.floor(column + 0.5)
        return floats(ground.surface[cell] + ground.rise_south[cell] * down + ground.rise_east[cell] * across)

    def _first_arrivals(self) -> tuple[Cells, Array]:
        """Every key in order, with the shortest distance at which it was visited."""
        keys = np.union1d(self._source, np.fromiter(self._held, np.intp))
        shortest = np.full(keys.size, np.inf)
        for visited, distance in self._visits:
            index = np.searchsorted(keys, visited)
            shortest[index] = np.minimum(shortest[index], distance)
        return keys, shortest
