"""Cuts a batch of surfaces into slices. Arrays have a row for each surface and a column for each slice."""

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.sections import _forces
from peatdocs.calc.sections._frame import SlipFrame
from peatdocs.calc.sections._surfaces import Surfaces
from peatdocs.calc.sections.profile import GroundState

_SHARPEST_CORNERS = 40


class Slices:
    """Slices that end at every corner, load and layer boundary, so that each base lies in one soil.

    Rows are padded with slices of no width, which carry nothing. A base angle is positive where it drives the slip.
    """

    def __init__(self, frame: SlipFrame, surfaces: Surfaces, count: int) -> None:
        self.surfaces = surfaces
        self.edge_x, self.edge_y = _edges(frame, surfaces, count)
        self.width = self.edge_x[:, 1:] - self.edge_x[:, :-1]
        self.x = self.edge_x[:, :-1] + 0.5 * self.width
        self.y = surfaces.level(self.x)
        self.real: Mask = self.width > frame.tolerance
        rise = (self.edge_y[:, 1:] - self.edge_y[:, :-1]) * self.real
        run = np.maximum(self.width, frame.tolerance)
        self.length = np.sqrt(run * run + rise * rise)
        self.sin, self.cos = rise / self.length, run / self.length
        self.ground = ground = GroundState(frame, self.x, self.y)
        exposed = (ground.depth < frame.tolerance) & self.real
        self.buried: Mask = np.asarray(~exposed.any(axis=1) & self.real.any(axis=1))
        """Whether the surface stays under the ground from end to end."""
        self.cohesion, self.friction = ground.cohesion * self.real, ground.friction * self.real
        section = frame.section
        self.standing = frame.standing_water(self.x) if frame.flooded else 0.0
        """The pressure of the water that stands on each slice."""
        self._lasting = frame.lasting_pressure(self.x) if section.loads else self.standing
        self.variable = [frame.surcharge(self.x, [section.loads[index]]) for index in section.variable_loads]
        """The pressure of each variable load, when it is on."""
        self.arrange(np.ones((len(self.x), len(self.variable)), dtype=bool))
        self.geogrids = [_forces.geogrid_pull(self, anchorage) for anchorage in frame.anchorages]
        self.crack_water = [_forces.crack_water(self, frame)] if section.crack else []
        self.standing_thrust = [_forces.standing_thrust(self, frame)] if frame.flooded else []
        self.shaking = [_forces.shaking(self, frame)] if section.seismic else []
        self.forces: list[_forces.PointForce | _forces.SideForce] = [*self.geogrids, *self.crack_water]
        self.forces += self.standing_thrust + self.shaking

    def arrange(self, loads_on: Mask) -> None:
        """Put each variable load on or off. ``loads_on`` has a row for each surface and a column for each load."""
        self.loads_on = loads_on
        self.stress = self.ground.overburden + self._lasting
        for on, pressure in zip(loads_on.T, self.variable, strict=True):
            self.stress += pressure * on[:, None]
        self.weight = self.stress * self.width
        """The weight of each slice in kN/m, with any load and water on top."""
        self.pore_pressure = np.minimum(self.ground.pore_pressure, self.stress)
        """No more than the weight above, since effective stress stops at zero."""


def _edges(frame: SlipFrame, surfaces: Surfaces, count: int) -> tuple[Array, Array]:
    """The x and y of the edges of the slices: the surface's own, with more at corners and where it changes layer."""
    x = with_corners(frame, surfaces.edges(count))
    y = surfaces.level(x)
    cuts = [crossings(frame, x, y - frame.level(boundary, x)) for boundary in range(1, len(frame.section.layers))]
    if not any(each.size for each in cuts):
        return x, y
    every = np.sort(np.concatenate(cuts, axis=1), axis=1)
    x = with_cuts(x, every[:, np.isfinite(every).any(axis=0)])
    return x, surfaces.level(x)


def crossings(frame: SlipFrame, x: Array, gap: Array) -> Array:
    """Where the gap between two lines, which is straight from each edge to the next, changes sign.

    Each row is padded with ∞ to the length of the longest.
    """
    rows, columns = np.nonzero(gap[:, :-1] * gap[:, 1:] < 0)
    before, after = gap[rows, columns], gap[rows, columns + 1]
    left, right = x[rows, columns], x[rows, columns + 1]
    clear = np.minimum(np.abs(before), np.abs(after)) > frame.tolerance
    return _padded(len(x), rows[clear], (left + (right - left) * before / (before - after))[clear])


def with_corners(frame: SlipFrame, x: Array) -> Array:
    """Add an edge at each corner of the section that a surface passes under, or at the sharpest if there are many."""
    corners, most = frame.corners, _SHARPEST_CORNERS + 2 * len(frame.section.loads)
    inside = (corners > x[:, :1]) & (corners < x[:, -1:])
    if len(corners) > most:
        inside &= inside.cumsum(axis=1) <= most
    rows, columns = np.nonzero(inside)
    return with_cuts(x, _padded(len(x), rows, corners[columns]))


def with_cuts(x: Array, cuts: Array) -> Array:
    """Add ``cuts`` to each row of edges, in order. A cut at infinity is padding, and makes a slice of no width."""
    if not cuts.size:
        return x
    edges = np.concatenate([x, np.minimum(cuts, x[:, -1:])], axis=1)
    edges.sort(axis=1)
    return edges


def _padded(count: int, rows: NDArray[np.intp], values: Array) -> Array:
    """A table of ``count`` rows, with each value in the row that ``rows`` gives it and ∞ as padding.

    ``rows`` must be sorted.
    """
    places = np.arange(len(rows)) - rows.searchsorted(rows)
    table = np.full((count, places.max(initial=-1) + 1), np.inf)
    table[rows, places] = values
    return table
