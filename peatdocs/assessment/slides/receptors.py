"""What a slide could harm: the watercourses, the mapped receptors and the works, and the cells in which each is met."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy import sparse

from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.arrays import Array
from peatdocs.calc.runout.ground import OFF, RoutingGround
from peatdocs.calc.runout.run import Run
from peatdocs.calc.runout.streams import Streams
from peatdocs.calc.terrain.drainage import Cells
from peatdocs.calc.terrain.shapes import lattice
from peatdocs.calc.terrain.slide_path import capture
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.schemes.zoning import Targets
from peatdocs.inputs.site import Site

WATERCOURSE, WORKS = "watercourse", "works"
"""Two of the values of a receptor's ``group``. The third is ``receptor``, for those of ``gis/receptors``."""

_ALONG_CAPTURES = 3
"""Debris in a stream enters a watercourse only if it is still beside it this many capture distances downstream."""


def receptors_of(site: Site, layout: Layout, targets: Targets) -> pd.DataFrame:
    """A row for each: its name as ``receptor``, ``id``, ``group``, ``kind``, ``consequence`` and ``shape``."""
    rows = list(_watercourses(site, targets))
    if site.gis and (mapped := site.gis.receptors):
        scores = mapped.attributes["consequence"].astype(float).fillna(targets.receptor).astype(int)
        for row, score, shape in zip(records(mapped.attributes), scores, mapped.geometry, strict=True):
            rows.append((row["name"], row["id"], "receptor", row["kind"] or "receptor", score, shape))
    for part in layout.parts:
        # A road that is drawn in lengths is reached wherever one of them is.
        lengths = layout.lengths(part.id)
        if outlines := [each.outline for each in (part, *lengths) if each.placed]:
            rows.append((part.id, part.id, WORKS, part.description, targets.works, shapely.union_all(outlines)))
    return pd.DataFrame(rows, columns=["receptor", "id", "group", "kind", "consequence", "shape"])


def _watercourses(site: Site, targets: Targets) -> Iterator[tuple[Any, ...]]:
    """The lengths that share a name are one watercourse. A water body stays apart from the lines of its name."""
    if not (site.gis and (water := site.gis.watercourses)):
        return
    rows = water.attributes.assign(shape=water.geometry, body=shapely.area(water.geometry) > 0)
    rows["name"] = rows["name"].where(rows["name"] != "", "Unnamed watercourse " + rows["id"])
    for (name, sensitive, body), lengths in rows.groupby(["name", "sensitive", "body"], sort=False):
        kind = ("sensitive " if sensitive else "") + ("water body" if body else "watercourse")
        score = targets.sensitive_watercourse if sensitive else targets.watercourse
        yield name, lengths["id"].iloc[0], WATERCOURSE, kind, score, shapely.union_all(lengths["shape"].to_numpy())


class Meetings:
    """Finds the receptors that a run comes to. One is met in any cell whose centre is within ``capture_m`` of it."""

    def __init__(self, receptors: pd.DataFrame, ground: RoutingGround, streams: Streams) -> None:
        self.capture_m = capture(ground.cell)
        self._ground, self._shapes = ground, receptors["shape"].to_numpy()
        is_water = (receptors["group"] == WATERCOURSE).to_numpy()
        is_body = is_water & (shapely.area(self._shapes) > 0)
        near = [self._cells_near(shape) for shape in self._shapes]
        self._overland = self._lookup(near)
        # Debris that passes the mouth of a tributary does not go up it: it must still be there further downstream.
        for line in np.flatnonzero(is_water & ~is_body):
            downstream = streams.further(near[line], _ALONG_CAPTURES * self.capture_m)
            near[line] = near[line][np.isin(downstream, near[line])]
        self._carried = self._lookup(near)
        bodies, shores = shapely.STRtree(self._shapes).query(self._shapes[is_body], "dwithin", self.capture_m)
        dry = ~is_water[shores]
        self._shores = np.flatnonzero(is_body)[bodies[dry]], shores[dry]
        """Pairs of a water body and a receptor on it. Debris could drift to any of them."""
        self.off_terrain = self._off_terrain(near, is_water)
        """Whether each receptor could be reached by what leaves the terrain."""

    def of(self, run: Run) -> tuple[Cells, Array, Array]:
        """The row numbers of the receptors that a run reaches, with the distance and greatest depth at each, in m."""
        ways = ((self._overland, np.flatnonzero(~run.carried)), (self._carried, np.flatnonzero(run.carried)))
        step, met = np.hstack([_pairs(lookup, run.cells, steps) for lookup, steps in ways])
        for body, shore in zip(*self._shores, strict=True):
            if (entries := step[met == body]).size:
                step, met = np.append(step, entries.min()), np.append(met, shore)
        # Sorted by receptor and then by step, so that each receptor's first entry is where the run first meets it.
        order = np.lexsort((step, met))
        receptors, first = np.unique(met[order], return_index=True)
        if not receptors.size:
            return receptors, np.empty(0), np.empty(0)
        nearest = step[order][first]
        gap = shapely.distance(shapely.points(self._ground.centres(run.cells[nearest])), self._shapes[receptors])
        # From within the source the distance is the straight one, which the caller has.
        distance = np.where(run.distance[nearest] > 0, run.distance[nearest] + gap, 0.0)
        return receptors, distance, np.maximum.reduceat(run.depth[step[order]], first)

    def _cells_near(self, shape: Any) -> Cells:
        grid = self._ground.grid
        around = shapely.box(*grid.bounds).intersection(shape.buffer(self.capture_m, quad_segs=4))
        if not around.area:
            return np.empty(0, dtype=np.intp)
        centres = lattice(around, grid.cell, (grid.west + grid.cell / 2, grid.north - grid.cell / 2))
        cells = np.unique(self._ground.cell_at(*centres.T))
        return np.asarray(cells[cells != OFF])

    def _lookup(self, near: list[Cells]) -> Any:
        """A sparse table with a row for each cell and a column for each receptor."""
        cells = np.concatenate([np.empty(0, dtype=np.intp), *near])
        receptors = np.repeat(np.arange(len(near)), [each.size for each in near]).astype(np.intp)
        size = self._ground.level.size, max(len(near), 1)
        return sparse.csr_array((np.ones(cells.size, dtype=bool), (cells, receptors)), size)

    def _off_terrain(self, near: list[Cells], is_water: Any) -> Any:
        """Whether each receptor lies off the terrain, so that a slide which leaves the terrain might reach it.

        Any part of it is enough, except that a watercourse must lie wholly off it, since most run over the edge.
        """
        partly = np.array([self._ground.edge[cells].any() for cells in near], dtype=bool)
        outside = ~shapely.covers(shapely.box(*self._ground.grid.bounds), self._shapes)
        wholly = np.array([not cells.size for cells in near], dtype=bool)
        return wholly | ((partly | outside) & ~is_water)


def _pairs(lookup: Any, cells: Cells, steps: Cells) -> Cells:
    """Every meeting of one of these steps of a run with a receptor, as a row of steps over a row of receptors.

    It reads the sparse table's own arrays: a cell's receptors are ``indices[indptr[cell] : indptr[cell + 1]]``.
    """
    starts = lookup.indptr[cells[steps]]
    counts = lookup.indptr[cells[steps] + 1] - starts
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.vstack([np.repeat(steps, counts), lookup.indices[np.repeat(starts, counts) + within]]).astype(np.intp)
