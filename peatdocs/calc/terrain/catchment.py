"""The ground that drains through each cell of a grid of levels, and the lines along which water gathers."""

from functools import cached_property
from typing import Any

import numpy as np
import scipy
import shapely
from numpy.typing import NDArray

from peatdocs.calc.arrays import Mask, equal_groups
from peatdocs.calc.terrain.drainage import Cells, Drainage, along
from peatdocs.calc.terrain.grid import Grid

_GOLDEN = (5**0.5 - 1) / 2
"""Its multiples, less their whole parts, spread more evenly between 0 and 1 than those of any other number."""
_AROUND = np.ones((3, 3), dtype=bool)


class Catchments:
    """The catchment of every cell, where each sends all its water to one neighbour, its *receiver*.

    Water ends at the edge of the data, or in one of the ``sinks``, such as a mapped watercourse. A cell is known by its
    flat index in ``levels``.
    """

    def __init__(self, levels: Grid, sinks: Mask | None = None) -> None:
        drainage = Drainage(levels, sinks)
        self.levels, self._filled = levels, drainage.filled.values
        self._onward = _without_veering(self._filled, drainage.receivers)
        if sinks is not None:
            self._onward[sinks.ravel()] = np.flatnonzero(sinks)
        self._count = _counted(self._onward)
        # In this order every cell is followed at once by all that drain through it, so a catchment is a slice.
        self._place = _places(self._onward, self._count)
        self._in_order = np.argsort(self._place)

    @property
    def areas(self) -> Grid:
        """The area that drains through each cell, with the cell itself, in m²."""
        areas = self._count.reshape(self._filled.shape) * self.levels.cell**2
        return self.levels.holding(np.where(np.isnan(self._filled), np.nan, areas))

    def above(self, cells: Cells) -> Cells:
        """The other cells that drain onto any of these."""
        starts = np.sort(self._place[cells])
        ends = starts + self._count[self._in_order[starts]]
        # Two catchments are either apart, or one is within the other.
        outermost = starts >= np.maximum.accumulate(np.append(0, ends))[:-1]
        slices = [self._in_order[start:end] for start, end in zip(starts[outermost], ends[outermost], strict=True)]
        return np.setdiff1d(np.concatenate([cells[:0], *slices]), cells)

    def cut_off(self, cells: Cells) -> bool:
        """Whether water may reach any of these cells from beyond the edge of the data."""
        return bool(self._fed_from_beyond[cells].any())

    def lines(self, least_m2: float) -> NDArray[Any]:
        """The lines, running downhill, that have at least this area draining through them."""
        flowing = self._onward != np.arange(self._onward.size)
        cells = np.flatnonzero(flowing & (self.areas.values.ravel() >= least_m2))
        if not cells.size:
            return np.array([], dtype=object)
        ends = [self.levels.centre(*np.divmod(each, self._filled.shape[1])) for each in (cells, self._onward[cells])]
        steps = shapely.multilinestrings(np.transpose(ends, (2, 0, 1)))
        lines = shapely.get_parts(shapely.line_merge(steps, directed=True))
        return np.asarray(shapely.simplify(lines, 0.75 * self.levels.cell))

    @cached_property
    def _fed_from_beyond(self) -> Mask:
        """The cells with no level, those on the edge of the data, and those that lie below one on the edge."""
        unknown = np.isnan(self._filled)
        edge = scipy.ndimage.binary_dilation(unknown, _AROUND, border_value=1) & ~unknown
        highest_beside = scipy.ndimage.maximum_filter(np.where(edge, self._filled, -np.inf), 3)
        return np.ravel(unknown | edge | (highest_beside > self._filled))


def _without_veering(filled: NDArray[Any], steepest: Cells) -> Cells:
    """Each cell's receiver, chosen so that over many cells the water follows the true line of descent.

    The steepest of eight neighbours veers from that line by up to 22.5°, which would turn a whole catchment aside. So
    the water steps straight in some rows and diagonally in others, in the proportion that the gradient calls for. All
    the cells of a row choose alike, which keeps the flow on a plane parallel, and gathers it into no false streams.
    """
    rows, columns = filled.shape
    if min(rows, columns) < 3:
        return steepest
    level, cells = filled.ravel(), np.arange(filled.size)
    south, east = (-np.nan_to_num(rise).ravel() for rise in np.gradient(filled))
    row, column = np.divmod(cells, columns)
    by_rows = np.abs(south) >= np.abs(east)
    down, across = np.sign(south).astype(np.intp) * columns, np.sign(east).astype(np.intp)
    straight, diagonal = cells + np.where(by_rows, down, across), cells + down + across
    lesser, greater = np.sort(np.abs([south, east]), axis=0)
    turn = (np.where(by_rows, row, column) + 0.5) * _GOLDEN % 1
    chosen = np.where(turn * greater < lesser, diagonal, straight)
    # On rough ground, and where a slope meets a valley's floor, the steepest neighbour is the surer guide.
    even = (steepest != cells) & ((steepest == straight) | (steepest == diagonal))
    chosen = np.where(even, chosen, steepest)
    falls_well = level - level[chosen] > (level - level[steepest]) / 3
    return np.where(falls_well, chosen, steepest)


def _counted(onward: Cells) -> Cells:
    """The number of cells that drain through each, with itself. The cells furthest from an end are passed on first."""
    steps, _ = along(onward, (onward != np.arange(onward.size)).astype(float), np.add)
    count = np.ones(onward.size, dtype=np.intp)
    for cells in equal_groups(-steps)[:-1]:  # The last group is the ends, which pass nothing on.
        np.add.at(count, onward[cells], count[cells])
    return count


def _places(onward: Cells, count: Cells) -> Cells:
    """Each cell's place in a list of all the cells, in which each is followed at once by its whole catchment.

    ``count`` is the size of each catchment. A cell comes one place after its receiver, and after the catchments of any
    earlier cells that have the same receiver. Adding up those offsets along its way down gives its place.
    """
    is_end = onward == np.arange(onward.size)
    receiver = np.where(is_end, -1, onward)
    order = np.argsort(receiver, kind="stable")
    before = np.cumsum(count[order]) - count[order]
    first_donor = np.searchsorted(receiver[order], receiver[order])
    after_others = np.empty_like(count)
    after_others[order] = before - before[first_donor]
    from_end, end = along(onward, np.where(is_end, 0.0, after_others + 1.0), np.add)
    return from_end.astype(np.intp) + after_others[end]
