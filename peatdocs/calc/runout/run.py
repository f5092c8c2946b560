"""The whole run of one release: over the ground, into any hollow, and on along the watercourses."""

from dataclasses import dataclass

import numpy as np

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.runout.ground import RoutingGround
from peatdocs.calc.runout.overland import OverlandFlow, Release
from peatdocs.calc.runout.streams import Streams
from peatdocs.calc.terrain.drainage import Cells


@dataclass(frozen=True)
class Run:
    """Where one release comes to rest. The three volumes add up to the release.

    Each array has a value for each cell that is reached, nearest first.
    """

    cells: Cells
    distance: Array
    """Along the way from the edge of the source, and nil within it."""
    depth: Array
    """The depth that arrives."""
    carried: Mask
    """Whether it is a watercourse that brings it there."""
    on_ground_m3: float
    in_water_m3: float
    beyond_m3: float
    """What leaves the terrain, over the ground or in a watercourse."""
    left_over_ground: Cells
    left_in_water: Cells
    """The cells at which it leaves the terrain, over the ground and in a watercourse."""
    onward_m: float
    """How much further what leaves over the ground would run, on as wide a front as it left by."""


def thinned(*, volume: float, covered_m2: Array, source_depth: float) -> Array:
    """The depth of a slide spread evenly over the area covered so far: volume ÷ area, but at most ``source_depth``."""
    return floats(volume / np.maximum(covered_m2, volume / source_depth))


def run_of(
    ground: RoutingGround,
    streams: Streams,
    release: Release,
    spread: OverlandFlow,
    *,
    source_depth: float,
    channel_width: float,
) -> Run:
    """The whole run of a release, from its ``spread`` over the ground.

    What entered a watercourse is carried on down it, and each metre keeps the release's ``deposit_m`` times
    ``channel_width``. The depth that arrives at a cell is the :func:`thinned` depth there, or that of a pond if it is
    greater.
    """
    wet = ground.water[spread.cells]
    entering = zip(spread.held[wet].tolist(), spread.distance[wet].tolist(), strict=True)
    inflows = dict(zip(spread.cells[wet].tolist(), entering, strict=True))
    stream = streams.carry(inflows, release.deposit_m * channel_width)
    pond_cells, pond_distance, pond_depth = _ponds(ground, spread)

    sizes = [spread.cells.size, stream.cells.size, pond_cells.size]
    cells = np.concatenate([spread.cells, stream.cells, pond_cells])
    distance = np.concatenate([spread.distance, stream.distance, pond_distance])
    laid = np.concatenate([np.where(wet, 0.0, spread.held), stream.held, np.zeros(pond_cells.size)])
    # What fills a hollow lies deep, and covers no more ground for it.
    widest = np.repeat([ground.cell**2, 2 * ground.cell * channel_width, 0], sizes)
    area = np.minimum(laid / release.deposit_m, widest)
    ponded = np.concatenate([np.zeros(cells.size - pond_cells.size), pond_depth])
    carried = np.repeat([False, True, False], sizes)

    exits = spread.cells[ground.edge[spread.cells] & ~wet & (spread.beyond > 0)]
    order = np.argsort(distance, kind="stable")
    even = thinned(volume=float(release.volumes.sum()), covered_m2=np.cumsum(area[order]), source_depth=source_depth)
    return Run(
        cells=cells[order],
        distance=distance[order],
        depth=np.maximum(even, ponded[order]),
        carried=carried[order],
        on_ground_m3=float(spread.held[~wet].sum()),
        in_water_m3=float(stream.held.sum()),
        beyond_m3=spread.beyond + stream.beyond,
        left_over_ground=exits,
        left_in_water=stream.ends,
        onward_m=spread.beyond / (release.deposit_m * ground.cell * max(exits.size, 1)),
    )


def _ponds(ground: RoutingGround, spread: OverlandFlow) -> tuple[Cells, Array, Array]:
    """The cells that are flooded in each hollow, with the distance to its bottom and their depth."""
    found = [(np.empty(0, dtype=np.intp), np.empty(0), np.empty(0))]
    for index in np.flatnonzero(ground.storage[spread.cells] > 0):
        cells, depth = ground.pond(spread.cells[index], spread.held[index])
        found.append((cells, np.full(cells.size, spread.distance[index]), depth))
    cells, distance, depth = map(np.concatenate, zip(*found, strict=True))
    return cells, distance, depth
