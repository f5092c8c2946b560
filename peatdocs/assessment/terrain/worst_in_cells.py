"""Gives each cell of a map the worst ground in it, so that a map's result does not depend on the size of its cells."""

import math
from collections.abc import Iterator
from dataclasses import fields
from itertools import chain, product

import numpy as np
from numpy.typing import NDArray

from peatdocs.assessment.terrain.between import Between, Found
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Grid
from peatdocs.calc.terrain.sampling import Net

WIDEST_M = 10.0
"""The ground in a cell is tried at least this closely, however coarse the terrain."""


def worst_in_cells(cells: Grid, depths: Array, probed: NDArray[np.bool_], between: Between) -> tuple[Found, Array]:
    """The worst ground in each true cell of a grid, row by row, and where it is.

    Every cell is tried at its centre, where ``depths`` gives the depth. A ``probed`` cell is also tried at each node of
    the terrain in it, where the slope peaks, and at its probes, where the depth peaks.
    """
    places = np.column_stack(cells.centre(*np.nonzero(cells.values)))
    found = between.at(*places.T, depth=depths)
    nodes = _nodes(places.copy(), np.flatnonzero(probed), cells.cell, between)
    for index, points in chain(nodes, _probes(cells, between)):
        tried = between.at(*points.T)
        worse = tried.is_worse(_at(found, index))
        _put(found, index[worse], _at(tried, np.flatnonzero(worse)))
        places[index[worse]] = points[worse]
    return found, places


def _nodes(
    centres: Array, probed: NDArray[np.intp], cell: float, between: Between
) -> Iterator[tuple[NDArray[np.intp], Array]]:
    """The terrain's nodes in the probed cells, in batches: the indices of some cells, and one node in each.

    With one node to a cell, a whole batch can be compared with the worst so far at once.
    """
    net = Net.over(between.slopes.model.averaged if between.slopes else None, WIDEST_M)
    centres = centres[probed]
    # The south-westernmost node in each cell. The small allowances stop rounding from moving a node across an edge.
    first = np.ceil((centres - cell / 2 - net.origin) / net.spacing - 1e-9) * net.spacing + net.origin
    for steps in product(range(math.ceil(cell / net.spacing - 1e-9)), repeat=2):
        nodes = first + np.multiply(steps, net.spacing)
        offset = nodes - centres
        in_cell = (offset < cell / 2 - 1e-6).all(axis=1)
        off_centre = (np.abs(offset) > 1e-6).any(axis=1)  # The centre has been tried already.
        wanted = in_cell & off_centre
        if wanted.any():
            yield probed[wanted], nodes[wanted]


def _probes(cells: Grid, between: Between) -> Iterator[tuple[NDArray[np.intp], Array]]:
    """One batch like those of ``_nodes``: the index of each cell that has probes, and the place of its worst."""
    if between.probes is None:
        return
    points = between.probes[["easting", "northing"]].to_numpy(float)
    numbers = np.where(cells.values, np.cumsum(cells.values).reshape(cells.values.shape) - 1, np.nan)
    found = between.at(*points.T)
    cell = cells.holding(numbers).nearest(*points.T)
    order = np.lexsort((found.critical / found.limit, found.band))
    order = order[np.isfinite(cell[order]) & ~np.isnan(found.critical[order])]
    index, first = np.unique(cell[order], return_index=True)
    yield index.astype(np.intp), points[order[first]]


def _at(found: Found, index: NDArray[np.intp]) -> Found:
    factors = {case: values[index] for case, values in found.factors.items()}
    return Found(
        found.depth[index], found.slope[index], factors, found.critical[index], found.limit[index], found.band[index]
    )


def _put(found: Found, index: NDArray[np.intp], other: Found) -> None:
    """Overwrite the entries of ``found`` at these indices with the other's."""
    for name in (field.name for field in fields(Found) if field.name != "factors"):
        getattr(found, name)[index] = getattr(other, name)
    for case, values in found.factors.items():
        values[index] = other.factors[case]
