"""Where a slide would go: the nearest watercourse, and the way downhill to the first watercourse or receptor."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from shapely.ops import substring

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain.cells import covered
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.assessment.works.water import NO_WATER, nearest_water
from peatdocs.calc.arrays import Mask
from peatdocs.calc.bands import SHORT
from peatdocs.calc.terrain.drainage import Drainage
from peatdocs.calc.terrain.grid import Grid
from peatdocs.calc.terrain.slide_path import capture, follow
from peatdocs.inputs.field_data.row_findings import records

if TYPE_CHECKING:
    from peatdocs.inputs.gis.layers import Gis

ONWARD_M = 500
"""How far a path is followed on a site that has nothing mapped for it to reach."""
_UNNAMED = {"edge": "Edge of the terrain", "watercourse": "Unnamed watercourse"}
_CELLS = 1_000_000
_MOST_AREAS = 500
"""The areas with the lowest factors that are followed downhill."""


@dataclass(frozen=True)
class Paths(Result):
    """The nearest watercourse to each part of the works and each area under its limit, and the way downhill from it."""

    table: pd.DataFrame
    """A row for each. ``ends`` is watercourse, receptor, edge or onward, and is empty if there is no path.

    Only the first two have a ``flow_distance_m``.
    """
    lines: NDArray[Any]
    drainage: Drainage | None
    has_watercourses: bool
    has_receptors: bool
    areas_left_out: int
    onward_m: int = ONWARD_M

    @property
    def cell_m(self) -> float:
        """The cell of the levels that the paths follow."""
        return self.drainage.levels.cell if self.drainage else np.nan

    @property
    def capture_m(self) -> float:
        """A path this near a watercourse or a receptor has reached it."""
        return capture(self.cell_m)

    @cached_property
    def arriving(self) -> pd.DataFrame:
        """The rows under their limit whose path reaches something, shortest first."""
        rows = self.table.dropna(subset="flow_distance_m")
        return rows[rows["band"].isin(SHORT)].sort_values("flow_distance_m", kind="stable")

    @property
    def reached(self) -> list[str]:
        """What those paths reach, nearest first."""
        return list(dict.fromkeys(name or "an unnamed watercourse" for name in self.arriving["reaches"]))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``slide_paths.csv``."""
        return {"slide_paths": self.table}

    def layers(self) -> Mapping[str, GisLayer]:
        """The paths that have any length."""
        drawn = shapely.length(self.lines) > 0
        return {"slide_paths": GisLayer(self.lines[drawn], self.table[drawn])} if drawn.any() else {}

    def recommendations(self) -> Iterator[Recommendation]:
        """What a slide from the ground under its limit calls for."""
        sources = self.arriving[["id", "source"]].to_numpy()
        arriving = (f"area {name}" if source == "area" else name for name, source in sources)
        yield from Recommendation.at(arriving, "assess-run-out", Priority.INVESTIGATION, reached=self.reached)
        unmapped = (self.table["source"] == "area").any() and not (self.has_watercourses or self.has_receptors)
        yield from Recommendation.when(unmapped, "map-receptors", Priority.INVESTIGATION)


def assess(work: Work) -> Paths | None:
    """Measure to the watercourses, and follow the terrain down from each source."""
    gis, slopes = work.site.gis, work.find(Slopes)
    water = gis.watercourses if gis else None
    if not work.site.settings.slide_paths.enabled:
        slopes = None
    if not (water or slopes):
        return None
    rows, left_out = _sources(work)
    drainage = None
    if slopes:
        drainage = Drainage(*levels_and_water(slopes, gis))
    lines, ends = _followed(rows, drainage, gis)
    table = pd.concat([rows.astype({"watercourse_sensitive": bool}), ends], axis="columns")
    return Paths(table, lines, drainage, water is not None, bool(gis and gis.receptors), left_out)


def levels_and_water(slopes: Slopes, gis: Gis | None) -> tuple[Grid, Mask]:
    """The levels that a slide is followed over, and those of their cells that hold a watercourse."""
    levels = slopes.model.averaged.within(_CELLS)
    return levels, covered(levels, gis.watercourses.geometry if gis and gis.watercourses else [], touched=True)


def _sources(work: Work) -> tuple[pd.DataFrame, int]:
    """A row for each start of a path, with its nearest watercourse, and the number of areas that are left out.

    A path starts at a part's point, or at the worst place of a part or an area that falls short. The straight distance
    to a watercourse is from the whole shape.
    """
    layout, schedule = work.of(Layout), work.of(Schedule)
    rows, left_out = [], 0
    for part in layout.placed:
        footing, start = layout.footings.get(part.id), (part.easting, part.northing)
        if part.drawn is not None and footing and footing.governing and footing.band in SHORT:
            start = footing.governing["easting"], footing.governing["northing"]
        rows.append((part.id, "element", part.kind, schedule.rows[part.id]["band"], *start, part.form))
    water = [layout.water.get(part.id, {}) for part in layout.placed]
    if maps := work.find(StabilityMaps):
        for area in records(maps.areas[:_MOST_AREAS]):
            rows.append((area["id"], "area", "area", area["band"], area["easting"], area["northing"], "outline"))
        water += records(nearest_water(maps.low.geometry[:_MOST_AREAS], work.site))
        left_out = max(len(maps.areas) - _MOST_AREAS, 0)
    sources = pd.DataFrame(rows, columns=["id", "source", "kind", "band", "easting", "northing", "measured_from"])
    nearest = pd.DataFrame([NO_WATER | each for each in water], columns=list(NO_WATER))
    return pd.concat([sources, nearest], axis="columns"), left_out


def _followed(rows: pd.DataFrame, drainage: Drainage | None, gis: Gis | None) -> tuple[NDArray[Any], pd.DataFrame]:
    """The line of each path downhill, or None, and a table of where each ends, its length and its fall."""
    layers = {"watercourse": gis.watercourses, "receptor": gis.receptors} if gis else {}
    named = [(kind, name) for kind, layer in layers.items() if layer for name in layer.attributes["name"]]
    targets = shapely.STRtree([shape for layer in layers.values() if layer for shape in layer.geometry])
    lines: list[Any] = []
    ends = []
    for start in rows[["easting", "northing"]].to_numpy(float):
        path = follow(drainage, targets, *start) if drainage else None
        if drainage is None or path is None:
            lines.append(None)
            ends.append(("", "", np.nan, np.nan, np.nan))
            continue
        line = path.line
        end = ("edge", "", np.nan) if path.target is None else (*named[path.target], line.length)
        if not named and line.length > ONWARD_M:
            line, end = substring(line, 0, ONWARD_M), ("onward", "", np.nan)
        top, bottom = drainage.levels.sample(*shapely.get_coordinates(line)[[0, -1]].T)
        lines.append(line)
        ends.append((*end, line.length, top - bottom))
    columns = ["ends", "reaches", "flow_distance_m", "path_length_m", "fall_m"]
    table = pd.DataFrame(ends, columns=columns)
    unnamed = table["ends"].map(lambda end: _UNNAMED.get(end, ""))
    destination = table["reaches"].where(table["reaches"] != "", unnamed)
    return np.array(lines, dtype=object), table.assign(destination=destination)
