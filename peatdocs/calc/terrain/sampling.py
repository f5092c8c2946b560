"""The places at which a line or an outline is sampled, so that no step in the ground falls between two. Lengths in m.

They are fixed to the terrain's cells and to the probes, and not to where a line starts. A road that is reversed, split
or given more vertices therefore meets the same ground.
"""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import shapely

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.terrain.grid import Grid
from peatdocs.calc.terrain.shapes import lattice, stations

_STRAIGHT_M = 1e-3
"""A vertex this near the line through its neighbours is no corner."""
_SAME_PLACE_DECIMALS = 3


@dataclass(frozen=True)
class Net:
    """Grid lines running north and east, ``spacing`` apart and without end. Two of them cross at ``origin``."""

    origin: tuple[float, float]
    spacing: float

    @classmethod
    def over(cls, levels: Grid | None, widest: float) -> Self:
        """The net through the centre of every cell, with more lines where those are over ``widest`` apart."""
        if levels is None:
            return cls((0.0, 0.0), widest)
        east, north = levels.centre(0, 0)
        return cls((float(east), float(north)), levels.cell / math.ceil(levels.cell / widest - 1e-9))

    def nodes(self, outline: Any) -> Array:
        """The net's nodes in or on an outline."""
        return lattice(outline, self.spacing, self.origin)

    def crossings(self, line: Any) -> Array:
        """The chainages of a line's corners, and of the places where it crosses the net."""
        corners = shapely.get_coordinates(line)
        lengths = np.hypot(*np.diff(corners, axis=0).T)
        starts = np.concatenate([[0.0], np.cumsum(lengths)])
        found = [starts]
        for along in ((corners - self.origin) / self.spacing).T:
            # In eastings and then northings, measured in spacings, a leg crosses the net at each whole number.
            before, after = along[:-1], along[1:]
            first = np.ceil(np.minimum(before, after))
            counts = np.where(before == after, 0, np.floor(np.maximum(before, after)) - first + 1).astype(int)
            leg = np.repeat(np.arange(len(counts)), counts)
            on_earlier_legs = np.cumsum(counts) - counts
            crossed = first[leg] + np.arange(len(leg)) - on_earlier_legs[leg]
            found.append(starts[leg] + lengths[leg] * (crossed - before[leg]) / (after - before)[leg])
        return distinct(np.concatenate(found))

    def edges(self, outline: Any) -> Array:
        """The corners of an outline, and the places where its edges cross the net."""
        rings = map(plain, shapely.get_parts(outline.boundary))
        return np.vstack([stations(ring, self.crossings(ring))[0] for ring in rings])


def plain(line: Any) -> Any:
    """The same line, without the vertices that make no difference to it."""
    return shapely.remove_repeated_points(shapely.simplify(line, _STRAIGHT_M))


def distinct(chainages: Array) -> Array:
    """The chainages in order. Of any that round to the same millimetre, the first given is kept."""
    return floats(chainages[np.unique(np.round(chainages, _SAME_PLACE_DECIMALS), return_index=True)[1]])


def across(line: Any, chainages: Array, width: float, spacing: float) -> tuple[Array, Array]:
    """Points over a road's whole width at each chainage, with the centre first, and the chainage of each."""
    centres, direction = stations(line, chainages)
    steps = math.ceil(width / 2 / spacing / 2)
    side = np.linspace(0, width / 2, steps + 1)[1:]
    offsets = np.concatenate([[0.0], side, -side])
    left = direction[:, ::-1] * [-1, 1]
    points = centres + offsets[:, None, None] * left
    return points.reshape(-1, 2), np.tile(chainages, len(offsets))
