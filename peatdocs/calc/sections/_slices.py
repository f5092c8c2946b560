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
        """False for the slices that are only padding."""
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
        self.geogrids = [_forces.geogrid_pull(self, anchorage, frame.tolerance) for anchorage in frame.anchorages]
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
    if len(frame.section.layers) == 1:
        return x, y
    cuts = crossings(frame, x, *(y - frame.level(boundary, x) for boundary in range(1, len(frame.section.layers))))
    if not cuts.size:
        return x, y
    x = with_cuts(x, cuts)
    return x, surfaces.level(x)


def crossings(frame: SlipFrame, x: Array, *gaps: Array) -> Array:
    """The chainages at which one line crosses another, with a row for each surface, padded with ∞.

    Each of ``gaps`` is the height of one line above another at the edges ``x``, and is taken as straight between them.
    """
    count, edges = x.shape
    gap = np.concatenate(gaps, axis=1).ravel()  # One long row is much quicker to search than a table.
    at = (gap[:-1] * gap[1:] < 0).nonzero()[0]
    at = at[(at % edges < edges - 1) & (np.minimum(np.abs(gap[at]), np.abs(gap[at + 1])) > frame.tolerance)]
    if not at.size:
        return np.zeros((count, 0))
    rows = at // (edges * len(gaps))
    edge = rows * edges + at % edges
    before, after, left, right = gap[at], gap[at + 1], x.take(edge), x.take(edge + 1)
    return _padded(count, rows, left + (right - left) * before / (before - after))


def with_corners(frame: SlipFrame, x: Array) -> Array:
    """Add an edge at each corner of the section that a surface passes under, or at the sharpest if there are many."""
    in_order, most = frame.corners_in_order, _SHARPEST_CORNERS + 2 * len(frame.section.loads)
    first = in_order.searchsorted(x[:, :1], side="right")
    passed = (in_order.searchsorted(x[:, -1:]) - first).max(initial=0)
    if passed <= most:  # A surface that passes fewer takes some from beyond its head, which become padding.
        return with_cuts(x, in_order.take(first + np.arange(passed), mode="clip"))
    inside = (frame.corners > x[:, :1]) & (frame.corners < x[:, -1:])
    rows, columns = np.nonzero(inside & (inside.cumsum(axis=1) <= most))
    return with_cuts(x, _padded(len(x), rows, frame.corners[columns]))


def with_cuts(x: Array, cuts: Array) -> Array:
    """Add ``cuts`` to each row of edges, in order. A cut beyond the head is padding: it makes a slice of no width."""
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
