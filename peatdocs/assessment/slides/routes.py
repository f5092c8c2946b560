"""Follows each source over the terrain, in every case: each combination of the ends of the parameters' ranges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy import ndimage

from peatdocs.assessment.slides.beyond import Beyond
from peatdocs.assessment.slides.receptors import Meetings
from peatdocs.assessment.slides.sources import Source
from peatdocs.assessment.terrain.paths import levels_and_water
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.calc.runout.ground import OFF, RoutingGround
from peatdocs.calc.runout.overland import Release, spread_out
from peatdocs.calc.runout.run import Run, run_of
from peatdocs.calc.runout.streams import Streams
from peatdocs.calc.terrain.drainage import Cells
from peatdocs.calc.terrain.grid import Grid
from peatdocs.calc.terrain.shapes import above
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.site import Site

_OUTLINED_AT = 0.4
"""An outline is drawn a little outside its cells, so that those which meet only at a corner are joined."""


@dataclass(frozen=True)
class Route:
    """Where one source would go."""

    cases: list[Row]
    """For each case: its parameters, how far the slide runs, and where its volume ends."""
    arrivals: dict[int, list[tuple[float, float]]]
    """By the row of a receptor: its distance and the depth that arrives, in each case that reaches it."""
    always: Cells
    """The cells that are reached in every case."""
    ever: Cells
    """The cells that are reached in any."""
    in_doubt: frozenset[int]
    """The rows of the receptors that it might reach after it leaves the levels."""

    @property
    def leaves(self) -> bool:
        """Whether, in any case, some of it goes where it cannot be followed."""
        return any(case["beyond_m3"] > 0 for case in self.cases)


class Router:
    """The terrain of one site, made ready for any number of sources."""

    def __init__(self, site: Site, slopes: Slopes, receptors: pd.DataFrame) -> None:
        self._settings = site.settings.runout
        self.ground = RoutingGround(*levels_and_water(slopes, site.gis))
        self._streams = Streams(self.ground, self.ground.cell_at(*_loose_ends(site).T))
        self.meetings = Meetings(receptors, self.ground, self._streams)
        self._beyond = Beyond(receptors, self.ground)

    def covers(self, source: Source) -> bool:
        """Whether any of a source is on the terrain."""
        return bool((self.ground.cell_at(*source.points.T) != OFF).any())

    def routes(self, sources: Sequence[Source]) -> Iterator[Route]:
        """The route of each source, which must have a volume."""
        overland = list(product(self._settings.deposit_m.ends, self._settings.spread_deg.ends))
        releases = [_release(source, *case) for source in sources for case in overland]
        spreads = zip(releases, spread_out(self.ground, releases), strict=True)
        for source in sources:
            cases, runs = [], list[Run]()
            for (deposit, angle), (release, spread) in zip(overland, islice(spreads, len(overland)), strict=True):
                for width in self._settings.channel_width_m.ends:
                    given = {"source_depth": source.depth_m, "channel_width": width}
                    runs.append(run_of(self.ground, self._streams, release, spread, **given))
                    cases.append({"deposit_m": deposit, "spread_deg": angle, "channel_width_m": width})
            yield self._route(cases, runs)

    def _route(self, cases: list[Row], runs: list[Run]) -> Route:
        arrivals: dict[int, list[tuple[float, float]]] = {}
        for run in runs:
            for receptor, distance, depth in zip(*(each.tolist() for each in self.meetings.of(run)), strict=True):
                arrivals.setdefault(receptor, []).append((distance, depth))
        cells, times = np.unique(np.concatenate([np.unique(run.cells) for run in runs]), return_counts=True)
        rows = [case | _totals(run) for case, run in zip(cases, runs, strict=True)]
        return Route(rows, arrivals, cells[times == len(runs)], cells, self._beyond.of(runs, arrivals))


def outline_of(cells: Cells, grid: Grid) -> Any:
    """The outline of some cells of a grid, with the pinholes closed that are left between neighbouring paths."""
    if not cells.size:
        return shapely.MultiPolygon()
    row, column = np.divmod(cells, grid.values.shape[1])
    top, left = row.min() - 2, column.min() - 2
    window = np.zeros((row.max() - top + 3, column.max() - left + 3), dtype=bool)
    window[row - top, column - left] = True
    closed = ndimage.binary_closing(window, np.ones((2, 2))) | window
    cropped = Grid(closed, grid.west + left * grid.cell, grid.north - top * grid.cell, grid.cell)
    return shapely.multipolygons(above(cropped, _OUTLINED_AT))


def _release(source: Source, deposit_m: float, spread_deg: float) -> Release:
    """The volume that a source releases at each of its points. Its deposit can be no deeper than the source was."""
    volumes = source.depths * source.area_m2 / len(source.depths)
    return Release(source.points, volumes, min(deposit_m, source.depth_m), spread_deg)


def _totals(run: Run) -> Row:
    return {
        "runout_m": float(run.distance.max(initial=0)),
        "on_ground_m3": run.on_ground_m3,
        "in_water_m3": run.in_water_m3,
        "beyond_m3": run.beyond_m3,
    }


def _loose_ends(site: Site) -> Any:
    """The ends of the watercourses' lines that meet no other line."""
    water = site.gis.watercourses if site.gis else None
    parts = shapely.get_parts(shapely.get_parts(water.geometry if water else []))
    lines = parts[shapely.get_dimensions(parts) == 1]
    ends = shapely.get_coordinates([*shapely.get_point(lines, 0), *shapely.get_point(lines, -1)])
    places, times = np.unique(ends.round(1), axis=0, return_counts=True)
    return places[times == 1]
