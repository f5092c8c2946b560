"""The form of the ground: its breaks of slope, its drainage lines, and the catchment above each part of the works."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.risk.derived import trusted
from peatdocs.assessment.terrain.cells import covered, outlines
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.terrain.catchment import Catchments
from peatdocs.calc.terrain.drainage import Cells
from peatdocs.calc.terrain.grid import HECTARE, Bounds, Grid, grown, round_cell
from peatdocs.calc.terrain.slope import breaks_of_slope
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.site import Site

SEARCH_M = 250
"""How far from a part a break of slope is looked for, and so how far beyond the site the breaks are drawn."""
POINT_RADIUS_M = 25
"""A point has no catchment, so an element with no footprint is taken as a circle."""
_DRAINED_CELLS = 400_000
_BREAK_CELLS = 250_000
_LEAST_CELLS = 100
"""With fewer cells above it, a drainage line would be drawn down every column of an even hillside."""
_COLUMNS = ["id", "area_ha", "cut_off"]


@dataclass(frozen=True)
class Geomorphology(Result):
    """The breaks of slope, drainage lines and catchments that the terrain shows. Each is worked out on first use."""

    _site: Site
    _slopes: Slopes
    _parts: Mapping[str, Part]
    search_m: int = SEARCH_M
    point_radius_m: int = POINT_RADIUS_M

    @property
    def cell_m(self) -> float:
        """The size of the cells over which water is routed."""
        return self._catchments.levels.cell

    @property
    def drainage_ha(self) -> float:
        """The catchment at which a drainage line starts."""
        return max(self._site.settings.geomorphology.drainage_ha, _LEAST_CELLS * self.cell_m**2 / HECTARE)

    @property
    def break_length_m(self) -> float:
        """The length of ground that is compared above and below a break."""
        return max(self._site.settings.stability_maps.break_length_m, self._slopes.model.averaged.cell)

    @property
    def fine(self) -> bool:
        """Whether the terrain is good enough, and searched closely enough, for finding no break to mean something."""
        return trusted(self._slopes) and self._steepening.cell <= self.break_length_m

    @property
    def has_watercourses(self) -> bool:
        """Whether any are mapped, to carry water off."""
        return bool(self._site.gis and self._site.gis.watercourses)

    @property
    def has_points(self) -> bool:
        """Whether any part is taken as a circle."""
        return any(part.drawn is None for part in self._parts.values())

    @cached_property
    def convex(self) -> NDArray[Any]:
        """The lines below which the ground steepens."""
        return self._breaks(concave=False)

    @cached_property
    def concave(self) -> NDArray[Any]:
        """The lines below which it eases."""
        return self._breaks(concave=True)

    @cached_property
    def drainage_lines(self) -> NDArray[Any]:
        """Where water gathers, on and near the site, until it meets a mapped watercourse."""
        lines = self._catchments.lines(self.drainage_ha * HECTARE)
        return np.asarray(lines[shapely.intersects(lines, shapely.box(*self._bounds))])

    @cached_property
    def catchments(self) -> pd.DataFrame:
        """A row for each placed part, with the ``area_ha`` above it.

        Where ``cut_off``, the terrain ends before the catchment does, and the area is a lower bound. It is NaN for a
        part that is off the terrain.
        """
        levels, rows = self._catchments.levels.values.ravel(), []
        for name, (own, above) in self._cells.items():
            if np.isnan(levels[own]).all():
                rows.append((name, math.nan, True))
            else:
                cut_off = self._catchments.cut_off(np.append(own, above))
                rows.append((name, len(above) * self.cell_m**2 / HECTARE, cut_off))
        return pd.DataFrame(rows, columns=_COLUMNS).astype({"area_ha": float, "cut_off": bool})

    @cached_property
    def catchment_outlines(self) -> GisLayer:
        """The catchment of each part that has one."""
        rows = self.catchments[self.catchments["area_ha"] > 0]
        shapes = [_outline(self._catchments.levels, self._cells[name][1]) for name in rows["id"]]
        return GisLayer(np.array(shapes, dtype=object), rows)

    @cached_property
    def parts(self) -> pd.DataFrame:
        """The same rows, with the distances ``break_m`` and ``drainage_m``, which are NaN beyond the search."""
        shapes = [part.outline for part in self._parts.values()]
        return self.catchments.assign(
            break_m=_distances(shapes, self.convex), drainage_m=_distances(shapes, self.drainage_lines)
        )

    def of(self, part: str) -> Row | None:
        """One part's row of ``parts``, if it is on the terrain."""
        return self._by_id.get(part)

    def searched_m(self, part: str) -> float:
        """How far from a part, in m, the terrain is known in every direction. No nearer break can have been missed."""
        outline = self._parts[part].outline
        near = self._steepening.cropped(grown(outline.bounds, SEARCH_M))
        unknown = shapely.points(*near.centre(*np.nonzero(np.isnan(near.values))))
        window = shapely.box(*self._steepening.bounds)
        to_edge = shapely.distance(outline, window.exterior) if window.covers(outline) else 0
        # A break cannot be seen within its own length of where the levels end.
        to_gap = shapely.distance(outline, unknown).min(initial=math.inf) - self.break_length_m
        return float(np.clip(min(to_edge, to_gap), 0, SEARCH_M))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``catchments.csv``."""
        return {"catchments": self.catchments} if self._parts else {}

    def layers(self) -> Mapping[str, GisLayer]:
        """The lines, and the catchments."""
        lines = {"convex_breaks": self.convex, "concave_breaks": self.concave, "drainage_lines": self.drainage_lines}
        found = {name: GisLayer(each, pd.DataFrame({"length_m": shapely.length(each)})) for name, each in lines.items()}
        found["catchments"] = self.catchment_outlines
        return {name: layer for name, layer in found.items() if len(layer.geometry)}

    @cached_property
    def _by_id(self) -> dict[str, Row]:
        return {row["id"]: row for row in self.parts.dropna(subset="area_ha").to_dict("records")}

    @property
    def _bounds(self) -> Bounds:
        return grown(self._slopes.terrain.extent, SEARCH_M)

    @cached_property
    def _catchments(self) -> Catchments:
        levels, gis = self._slopes.model.averaged.within(_DRAINED_CELLS), self._site.gis
        water = gis.watercourses if gis else None
        return Catchments(levels, covered(levels, water.geometry, touched=True) if water else None)

    @cached_property
    def _cells(self) -> dict[str, tuple[Cells, Cells]]:
        """The cells under each part, and those above it."""
        own = {name: _cells_under(self._catchments.levels, part) for name, part in self._parts.items()}
        return {name: (cells, self._catchments.above(cells)) for name, cells in own.items()}

    @cached_property
    def _steepening(self) -> Grid:
        """How much steeper the ground is below each cell than above it, in degrees, on and around the site."""
        west, south, east, north = self._bounds
        cell = round_cell(max(math.sqrt((east - west) * (north - south) / _BREAK_CELLS), self.break_length_m / 2))
        steepening = partial(self._slopes.model.steepening, length=self.break_length_m)
        return Grid.covering(self._bounds, cell).evaluated(steepening)

    def _breaks(self, *, concave: bool) -> NDArray[Any]:
        angle, length = self._site.settings.stability_maps.break_deg, self.break_length_m
        return breaks_of_slope(self._slopes.model, self._steepening, angle=angle, length=length, concave=concave)


def assess(work: Work) -> Geomorphology | None:
    """Prepare to read the terrain."""
    slopes = work.find(Slopes)
    if slopes is None or not work.site.settings.geomorphology.enabled:
        return None
    return Geomorphology(work.site, slopes, {part.id: part for part in work.of(Layout).placed})


def _cells_under(levels: Grid, part: Part) -> Cells:
    """Every cell that a part touches, so that no water slips through a narrow road between two centres."""
    outline = part.outline if part.drawn is not None else part.point.buffer(POINT_RADIUS_M)
    near = levels.cropped(outline.bounds)
    # Drawn in a little, since a cell that only meets the outline's edge is not under it.
    rows, columns = np.nonzero(covered(near, [outline.buffer(-0.01)], touched=True))
    top, left = round((levels.north - near.north) / levels.cell), round((near.west - levels.west) / levels.cell)
    return np.asarray((rows + top) * levels.values.shape[1] + columns + left)


def _outline(levels: Grid, cells: Cells) -> Any:
    """The outline of some cells of a grid, given by their flat indices."""
    rows, columns = np.divmod(cells, levels.values.shape[1])
    top, left = int(rows.min()), int(columns.min())
    inside = np.zeros((np.ptp(rows) + 1, np.ptp(columns) + 1), dtype=np.int32)
    inside[rows - top, columns - left] = 1
    window = Grid(inside, levels.west + left * levels.cell, levels.north - top * levels.cell, levels.cell)
    return outlines(window, inside)[0]


def _distances(shapes: list[Any], lines: NDArray[Any]) -> NDArray[Any]:
    """The distance in m from each shape to the nearest line. NaN if none is within ``SEARCH_M``."""
    found = np.full(len(shapes), np.nan)
    if shapes and len(lines):
        (which, _), apart = shapely.STRtree(lines).query_nearest(shapes, SEARCH_M, return_distance=True)
        found[which] = apart
    return found
