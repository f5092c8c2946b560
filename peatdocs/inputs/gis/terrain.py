"""The ground levels in ``terrain/``, joined into one grid over the site and a margin around it."""

import math
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds, Grid, enclosing, grown
from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis.georeference import UnreadableError
from peatdocs.inputs.gis.levels import Levels, Tally
from peatdocs.inputs.gis.tiles import NearbyTile, find_sources, report
from peatdocs.inputs.settings import Settings

MOST_CELLS = 60_000_000
"""Enough for a site of 10 km² and its margin on a 1 m grid, whatever its shape is likely to be."""

_SUFFIXES = (".tif", ".tiff", ".asc")
_SOURCE_BLOCK = 2048
_LEAST_MARGIN_M = 200
_MOST_AVERAGED = 1000
"""A tile's cells along one side of a cell of the joined grid."""
_AGREES_M = 2
_AGREES_SLOPE = 0.2
"""Two models of one ground agree within 2 m, and the rise of this slope across the coarser one's cell."""
_MOST_READINGS = 4


@dataclass(frozen=True)
class Tile:
    """One file of levels that was used."""

    file: str
    cell_m: float
    """The longer side of its cells."""
    crs: str | None
    share: float
    """The share of the joined grid's levels that came from it, from 0 to 1."""


@dataclass(frozen=True)
class Terrain:
    """Ground levels in m, in the site's grid. Where tiles overlap, the finer wins."""

    levels: Grid
    tiles: tuple[Tile, ...]
    extent: Bounds
    """The site, without the margin."""
    doubtful: bool = False
    """Whether a warning has said that the levels which are used may not give the ground's true slopes."""

    def window(self, bounds: Bounds, cells: int = 600_000) -> Grid:
        """The levels within ``bounds``, averaged down to about that many cells or fewer."""
        return self.levels.cropped(bounds).within(cells)


def read_terrain(
    folder: SiteFolder, names: list[str], settings: Settings, extent: Bounds | None, findings: Findings
) -> Terrain | None:
    """Read the part of each tile that lies within the margin of ``extent``. None if that leaves no levels."""
    tiles = [name for name in names if PurePosixPath(name).suffix.lower() in _SUFFIXES]
    if not tiles:
        message = "It holds no GeoTIFF or ASCII grid, so the site has no ground levels."
        findings.warning("gis-unused", message, file="terrain", remedy="Unzip the levels, or export them as a GeoTIFF.")
        return None
    if extent is None:
        message = "No location has coordinates, so the ground levels are not used."
        findings.warning("gis-unused", message, file="terrain", remedy="Give the probes their eastings and northings.")
        return None
    # A slope is taken from the ground on both sides of a point, so some margin is always needed.
    wanted = grown(extent, max(settings.terrain.margin_m, _LEAST_MARGIN_M))
    sources = find_sources(folder, tiles, settings, extent, wanted, findings)
    levels = _empty_grid(sources, settings, findings) if sources else None
    if levels is None:
        return None
    faults = _join(levels, sources, settings)
    for source in sources:
        if source.name in faults:
            faults[source.name].record(source.name, findings)
        report(source, settings, findings)
    used = [source for source in sources if source.cells]
    if not used:
        if not faults:
            message = "The tiles have no levels in or around the site, only no-data cells, so they are not used."
            findings.warning("gis-misses-site", message, file="terrain", remedy="Add the tiles that cover the site.")
        return None
    total = sum(source.cells for source in used)
    described = tuple(Tile(one.name, one.sides[1], one.place.file.crs, one.cells / total) for one in used)
    return Terrain(levels, described, extent, any(source.doubtful for source in sources))


def _empty_grid(sources: list[NearbyTile], settings: Settings, findings: Findings) -> Grid | None:
    """A grid over every tile's window. It lines up with the finest tile if it can, so that its levels are unchanged."""
    finest = sources[0]
    a, b, x, d, e, y = finest.place.file.transform
    aligned = finest.place.crs == finest.place.site_crs and b == d == 0 and abs(a) == abs(e)
    native, x, y = (abs(a), x, y) if aligned else (finest.sides[0], 0.0, 0.0)
    cell = max(settings.terrain.cell_m or 0, native)
    west, south, east, north = enclosing([source.window for source in sources])
    # Move the corner out to a whole number of cells from (x, y). The 1e-6 stops rounding from adding a cell.
    west = x + math.floor((west - x) / cell + 1e-6) * cell
    north = y + math.ceil((north - y) / cell - 1e-6) * cell
    rows, columns = (max(math.ceil(length / cell - 1e-6), 1) for length in (north - south, east - west))
    if rows * columns <= MOST_CELLS:
        return Grid(np.full((rows, columns), np.nan, dtype=np.float32), west, north, cell)
    enough = math.ceil(cell * math.sqrt(rows * columns / MOST_CELLS) * 1.01)
    findings.error(
        "too-large",
        f"The site and its margin are {columns * cell / 1000:.1f} by {rows * cell / 1000:.1f} km. In cells of"
        f" {cell:g} m that is {rows * columns / 1e6:,.0f} million, and the limit is {MOST_CELLS // 10**6} million.",
        file="site.yml",
        column="terrain.cell_m",
        remedy=f"Set terrain.cell_m to {enough} or more, or lower terrain.margin_m.",
    )
    return None


def _join(levels: Grid, sources: list[NearbyTile], settings: Settings) -> dict[str, UnreadableError]:
    """Fill the grid from each tile in turn, and give the faults of any that cannot be read.

    A level that only stands for no data shows itself once a tile has been read. It has by then been averaged with
    true levels, and may have hidden another tile's, so all are read again without it.
    """
    faults = {}
    for readings in range(1, _MOST_READINGS + 1):
        for source in sources:
            try:
                _fill(levels, source, settings.terrain.coarse_m)
            except UnreadableError as error:
                faults[source.name] = error
        found = [_fillers(source, sources) for source in sources]
        if faults or not any(found) or readings == _MOST_READINGS:
            break
        levels.values.fill(np.nan)
        for source, fillers in zip(sources, found, strict=True):
            source.fillers |= fillers
    return faults


def _fillers(source: NearbyTile, sources: list[NearbyTile]) -> set[float]:
    """The levels in a tile that stand for no data, though it does not declare them.

    A tile of nothing but zeros has no edge to show this by. It is taken as no data if another tile lies well above 0.
    """
    if source.tally.lowest == source.tally.highest == 0:
        return {0.0} if any(_AGREES_M < other.tally.lowest < math.inf for other in sources) else set()
    return source.tally.fillers


def _fill(levels: Grid, source: NearbyTile, coarse_m: float) -> None:
    """Copy a tile's levels into the cells of the joined grid that are still empty.

    Where a cell is filled already, the two levels are compared, unless the tile is coarser than ``coarse_m``.
    """
    file, cell = source.place.file, source.sides[1]
    factor = max(int(levels.cell / cell + 1e-6), 1)
    if factor > _MOST_AVERAGED:
        message = f"Its cells are {cell:g} m, and at most {_MOST_AVERAGED:,} are averaged along a side."
        raise UnreadableError(message, "Lower terrain.cell_m, or export it with larger cells.", "too-large")
    size = max(min(int(_SOURCE_BLOCK * source.sides[0] / levels.cell), 512), 1)
    source.tally, source.cells, source.compared, source.differing = Tally(), 0, 0, 0
    tile = Levels(file, source.unit_m, source.fillers, source.tally)
    with tile.opened():
        for block, row, column in source.place.blocks(levels, size):
            inside = (row >= 0) & (row < file.rows) & (column >= 0) & (column < file.columns)
            empty = np.isnan(block.values)
            if inside.all() and empty.all() and file.is_upright and source.place.crs == source.place.site_crs:
                # The usual case. One column of rows and one row of columns then stand for the whole block.
                block.values[:] = found = tile.at(row[:, :1], column[:1], factor)
                source.cells += int(np.isfinite(found).sum())
                continue
            if cell <= coarse_m and (taken := inside & ~empty).any():
                _compare(source, tile.at(row[taken], column[taken], factor), block.values[taken])
            if (wanted := inside & empty).any():
                block.values[wanted] = found = tile.at(row[wanted], column[wanted], factor)
                source.cells += int(np.isfinite(found).sum())


def _compare(source: NearbyTile, own: Array, others: Array) -> None:
    """Add to a tile's count of the cells where its levels disagree with those of the tiles before it."""
    differences = np.abs(own - others)[np.isfinite(own)]
    beyond = differences[differences > _AGREES_M + _AGREES_SLOPE * source.sides[1]]
    source.greatest_difference_m = float(beyond.max(initial=source.greatest_difference_m if source.differing else 0))
    source.compared += len(differences)
    source.differing += len(beyond)
