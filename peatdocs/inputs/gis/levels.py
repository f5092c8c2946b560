"""Reads the levels of one tile in metres, and keeps a tally of whatever makes them doubtful."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import bilinear, block_means, extrapolated
from peatdocs.inputs.gis import raster
from peatdocs.inputs.gis.georeference import UnreadableError

_LOWEST_M, _HIGHEST_M = -450, 9000
_EDGE_CELLS = 2
_CLIFF_M = 2
"""A step is abrupt if it is this much more than three times the next step in the same direction."""
_CLIFF_SHARE = 0.2
"""A level is a filler if the ground steps abruptly to it along more than this share of its edge."""
_STEPS = (1.0, 0.5)
HIGH_FILLERS = {255.0, 999.0}
"""Levels above 0 that programs write where they have no data."""


@dataclass
class Tally:
    """A running summary of the levels read from one tile, from which doubtful ones are found afterwards.

    A *filler* is a level, such as 0, that the file uses for no data without declaring it.
    """

    impossible: float = math.nan
    """The lowest level that no ground has."""
    lowest: float = math.inf
    highest: float = -math.inf
    steps: tuple[float, ...] = _STEPS
    """The round steps, in the file's unit, of which every level so far is a multiple."""
    edges: Counter[float] = field(default_factory=Counter)
    """For each level that may be a filler, the number of places where it lies beside another level."""
    cliffs: Counter[float] = field(default_factory=Counter)
    """The number of those places at which the ground steps abruptly to it."""

    @property
    def fillers(self) -> set[float]:
        """The levels that are taken as fillers: those that the ground often meets by an abrupt step.

        True ground, such as a shore, slopes to such a level.
        """
        return {level for level, count in self.cliffs.items() if count > _CLIFF_SHARE * self.edges[level]}

    def add(self, levels: Array, unit_m: float) -> None:
        """Count a window of levels."""
        lowest, highest = float(np.fmin.reduce(levels, axis=None)), float(np.fmax.reduce(levels, axis=None))
        if math.isnan(lowest):
            return
        self.lowest, self.highest = min(self.lowest, lowest), max(self.highest, highest)
        # A few cells nearly always show that the levels are not rounded, which saves looking at them all.
        for some in (levels[::16, ::16], levels):
            self.steps = tuple(step for step in self.steps if _are_multiples(some, step * unit_m))
        low_fillers = {0.0, lowest} if lowest <= 0 else set()
        for level in low_fillers | ({highest} & HIGH_FILLERS):
            for view in (levels, levels[::-1], levels.T, levels.T[::-1]):  # Each of the four directions in turn.
                edge = (view[:-2] == level) & (view[1:-1] != level)
                first, second = view[1:-1][edge], view[2:][edge]
                step, next_step = np.abs(first - level), np.abs(second - first)
                self.edges[level] += int(np.isfinite(next_step).sum())
                self.cliffs[level] += int((step > _CLIFF_M + 3 * next_step).sum())


def _are_multiples(levels: Array, step: float) -> bool:
    counts = levels / step
    return not (np.abs(counts - counts.round()) > 1e-3).any()


@dataclass
class Levels:
    """Reads one tile's levels in m, with NaN for no data, and adds them to its ``tally``."""

    file: raster.RasterFile
    unit_m: float
    fillers: set[float]
    """Levels to be taken as no data."""
    tally: Tally
    _dataset: Any = None
    _mask: Any = None

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Open the file and its mask, for :meth:`at`."""
        file = self.file
        raster.check_text(file)
        with ExitStack() as stack:
            self._dataset = dataset = stack.enter_context(raster.opened(file.name, file.path))
            if dataset.count > 2 or dataset.dtypes[0] == "uint8" or "complex" in dataset.dtypes[0]:
                message = "It is a picture, and holds no ground levels."
                raise UnreadableError(message, "Move it to gis/basemap.tif to draw it under the plans.")
            if file.mask:
                self._mask = stack.enter_context(raster.opened("mask.tif", file.mask))
                if self._mask.shape != dataset.shape:
                    raise UnreadableError("The .msk file beside it is of another size.", "Delete that file.")
            with raster.failing_as("It is damaged, or cut short."):
                yield

    def at(self, row: Array, column: Array, factor: int) -> Array:
        """The levels at the tile's indices, averaged over ``factor`` cells. The indices broadcast together."""
        window = tuple(
            (max(int(index.min()) // factor - _EDGE_CELLS, 0) * factor, min(int(index.max()) + 3 * factor, size))
            for index, size in ((row, self.file.rows), (column, self.file.columns))
        )
        given = self._within(window)
        row, column = row - window[0][0], column - window[1][0]
        down, across = row.astype(np.intp), column.astype(np.intp)
        own = given[down, across]
        if factor == 1 and max(np.abs(row - down - 0.5).max(), np.abs(column - across - 0.5).max()) < 1e-6:
            return own
        means = block_means(given, factor)
        known = np.isfinite(own) | np.isfinite(means[(row / factor).astype(np.intp), (column / factor).astype(np.intp)])
        # Carrying the surface on past its outermost centres closes the seam between one tile and the next.
        shift = _EDGE_CELLS - 0.5
        between = bilinear(extrapolated(means, _EDGE_CELLS), row / factor + shift, column / factor + shift)
        return np.where(known, between, np.nan)

    def _within(self, window: tuple[tuple[int, int], ...]) -> Array:
        """The levels in a window of rows and columns, in m, with NaN for no data and for any impossible level."""
        declared = self.file.declared
        stored = self._dataset.read(1, window=window, masked=True, out_dtype="float64").filled(np.nan)
        with np.errstate(over="ignore", invalid="ignore"):
            if declared.no_data not in (None, self._dataset.nodata):
                # A sidecar gives the number in decimals, and the file may hold it in single precision.
                stored[stored.astype(np.float32) == np.float32(declared.no_data)] = np.nan
            if self._mask:
                stored[self._mask.read(1, window=window) == 0] = np.nan
            given: Array = (stored * (declared.scale or 1) + (declared.offset or 0)) * self.unit_m
        odd = (given < _LOWEST_M) | (given > _HIGHEST_M)
        if odd.any():
            self.tally.impossible = float(np.fmin(self.tally.impossible, given[odd].min()))
            given[odd] = np.nan
        for level in self.fillers:
            given[given == level] = np.nan
        self.tally.add(given, self.unit_m)
        return given
