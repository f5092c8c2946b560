"""The slope of the ground anywhere on the terrain."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import Result, Work
from peatdocs.calc.arrays import Array, Values
from peatdocs.calc.terrain.grid import HECTARE, Grid, grown, round_cell

if TYPE_CHECKING:
    from peatdocs.calc.terrain.slope import SlopeModel
    from peatdocs.inputs.gis.terrain import Terrain
    from peatdocs.inputs.site import Site

_CLASSES_DEG = (0, 2, 4, 6, 8, 10, 15, 20, 90)
_CELLS = 600_000
_BEYOND_M = 150

_LONGEST_M = 20
"""A slope that is taken over more than this can miss a bank that would slide."""


@dataclass(frozen=True)
class SlopeDifferences:
    """The terrain's slope minus the measured slope, at ``count`` probes: its mean and its root mean square."""

    count: int
    mean_deg: float
    rms_deg: float


@dataclass(frozen=True)
class Slopes(Result):
    """The slope of the terrain at any place, in degrees, taken over a length of ``length_m``."""

    _site: Site
    terrain: Terrain
    model: SlopeModel

    @property
    def length_m(self) -> float:
        """The length that a slope is taken over."""
        return self.model.length

    @property
    def cell_m(self) -> float:
        """The cell size of the terrain, once its tiles are joined."""
        return self.terrain.levels.cell

    @property
    def coarsest_m(self) -> float:
        """The largest cell that any level comes from."""
        return max(self.cell_m, *(tile.cell_m for tile in self.terrain.tiles))

    @property
    def coarse(self) -> bool:
        """Whether any of the levels are too far apart to show a short steep slope."""
        return self.coarsest_m > self._site.settings.terrain.coarse_m

    @property
    def bounded(self) -> bool:
        """Whether the site has a boundary or a study area."""
        return self._site.counted_area is not None

    @cached_property
    def tiles(self) -> pd.DataFrame:
        """The files that gave levels."""
        return pd.DataFrame([asdict(tile) | {"crs": _crs_name(tile.crs)} for tile in self.terrain.tiles])

    def at(self, easting: Values, northing: Values) -> Array:
        """The slope at points, and NaN off the terrain."""
        return self.model.at(easting, northing)

    @cached_property
    def grid(self) -> Grid:
        """The slope over the site and a little beyond."""
        bounds = self.terrain.levels.cropped(grown(self.terrain.extent, _BEYOND_M)).bounds
        area = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
        cell = round_cell(max(np.sqrt(area / _CELLS), min(self.length_m / 2, 10)))
        return Grid.covering(bounds, cell).evaluated(self.at)

    @cached_property
    def classes(self) -> pd.DataFrame:
        """The area in each class of slope, within the boundary or else the rectangle around the site's locations."""
        from peatdocs.assessment.terrain.cells import covered

        if self.bounded:
            slopes = self.grid.values[covered(self.grid, [self._site.counted_area])]
        else:
            slopes = self.grid.cropped(self.terrain.extent).values
        cells, _ = np.histogram(slopes[np.isfinite(slopes)], _CLASSES_DEG)
        return pd.DataFrame(
            {
                "name": [f"{low} to {high}" if high < 90 else f"over {low}" for low, high in pairwise(_CLASSES_DEG)],
                "from_deg": _CLASSES_DEG[:-1],
                "to_deg": _CLASSES_DEG[1:],
                "area_ha": cells * self.grid.cell**2 / HECTARE,
                "share": cells / max(cells.sum(), 1),
            }
        )

    @cached_property
    def comparison(self) -> SlopeDifferences | None:
        """How the terrain agrees with the slopes measured at the probes, where there are at least five."""
        probes = self._site.tables.get("probes")
        if probes is None:
            return None
        difference = self.at(probes["easting"], probes["northing"]) - probes["slope_deg"].to_numpy(float)
        difference = difference[np.isfinite(difference)]
        if len(difference) < 5:
            return None
        return SlopeDifferences(len(difference), float(difference.mean()), float(np.sqrt(np.mean(difference**2))))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``terrain_tiles.csv`` and ``slope_classes.csv``."""
        return {"terrain_tiles": self.tiles, "slope_classes": self.classes}

    def rasters(self) -> Mapping[str, Grid]:
        """The slope."""
        return {"slope_deg": self.grid}

    def reservations(self) -> Iterator[Reservation]:
        """Levels that are too far apart, or in doubt."""
        if self.coarse:
            yield Reservation("coarse-terrain")
        elif self.length_m > _LONGEST_M:
            yield Reservation("smoothed-slopes", values={"length": f"{self.length_m:g}"})
        if self.terrain.doubtful:
            yield Reservation("doubtful-terrain")

    def recommendations(self) -> Iterator[Recommendation]:
        """Finer levels, if these are coarse."""
        wanted = self._site.settings.terrain.coarse_m
        yield from Recommendation.when(self.coarse, "obtain-finer-levels", Priority.INVESTIGATION, cell_m=wanted)


def assess(work: Work) -> Slopes | None:
    """Prepare the terrain to give slopes."""
    from peatdocs.calc.terrain.slope import SlopeModel

    terrain = work.site.terrain
    if terrain is None:
        return None
    return Slopes(work.site, terrain, SlopeModel(terrain.levels, work.site.settings.terrain.slope_length_m))


def _crs_name(crs: str | None) -> str:
    """An EPSG code, or the name in a WKT definition."""
    return crs.split('"')[1] if crs and '"' in crs else crs or ""
