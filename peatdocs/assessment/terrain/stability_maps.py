"""The factor of safety over the whole site, the areas that fall short of their limit, and the breaks of slope."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
import scipy
import shapely

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Check, GisLayer, Result, Work
from peatdocs.assessment.terrain.between import Between, Found, band_codes, band_names
from peatdocs.assessment.terrain.cells import covered, outlines
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.terrain.worst_in_cells import worst_in_cells
from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.bands import BANDS, SHORT, Band
from peatdocs.calc.terrain.grid import HECTARE, Grid, enclosing
from peatdocs.calc.terrain.slope import SlopeModel, convex_breaks
from peatdocs.inputs.settings import Settings

METHOD = "Ground between probes"
_MOST_CELLS = 4_000_000
_USUAL_CELL_M = 30
"""An ordinary site's cells are no wider than this, being a fifth of the surface's reach or less."""
_NOTABLE_SHARE = 0.01
"""Less of the site than this, left unmapped, is only the ragged edge of the cells."""


@dataclass(frozen=True)
class StabilityMaps(Result):
    """The site-wide maps of the infinite slope, in which each cell has the result of its worst ground.

    A cell is mapped if it is within reach of a probe, or within the boundary.
    """

    settings: Settings
    between: Between
    slopes: SlopeModel
    mapped: Grid
    """True at the cells that are mapped. ``found`` has an entry for each, row by row."""
    found: Found
    worst_places: Array
    """The easting and northing at which each of those entries was found."""
    boundary: Any
    """The ground whose areas are counted, if the site has a boundary or a study area."""
    locations: pd.DataFrame

    @property
    def cell_m(self) -> float:
        """The side of a cell."""
        return self.mapped.cell

    @property
    def bounded(self) -> bool:
        """Whether the site has a boundary."""
        return self.boundary is not None

    @cached_property
    def cases(self) -> tuple[str, ...]:
        """The cases that were analysed anywhere."""
        return tuple(case for case, factors in self.found.factors.items() if not np.isnan(factors).all())

    @cached_property
    def places(self) -> tuple[Array, Array]:
        """The easting and northing of each mapped cell."""
        return self.mapped.centre(*np.nonzero(self.mapped.values))

    @cached_property
    def on_site(self) -> Mask:
        """Whether each mapped cell is within the boundary. Without one, all are."""
        if self.boundary is None:
            return np.ones(len(self.found.depth), dtype=bool)
        return np.asarray(covered(self.mapped, [self.boundary])[self.mapped.values])

    @cached_property
    def area_m2(self) -> float:
        """The area of the cells within the boundary, with any part of it that lies off the map."""
        beyond = 0.0 if self.boundary is None else self.boundary.difference(shapely.box(*self.mapped.bounds)).area
        return float(self.on_site.sum() * self.cell_m**2 + beyond)

    def as_grid(self, values: Array) -> Grid:
        """A value for each mapped cell, as a grid."""
        grid = np.full(self.mapped.values.shape, np.nan)
        grid[self.mapped.values] = values
        return self.mapped.holding(grid)

    def band_grid(self, case: str = "governing") -> Grid:
        """The band of each cell in one case, as its place in ``Band``."""
        return self.as_grid(self._bands(case))

    def _bands(self, case: str) -> Array:
        if case == "governing":
            return self.found.band
        return band_codes(self.found.depth, self.found.factors[case], cases.limits(self.settings.analysis)[case])

    @cached_property
    def band_areas(self) -> pd.DataFrame:
        """The area of the site in each band, and the lowest factor, for each case and for all together."""
        rows, limits = [], cases.limits(self.settings.analysis)
        for case in (*self.cases, "governing"):
            cells = np.bincount(self._bands(case)[self.on_site].astype(int), minlength=len(BANDS))
            areas = cells * self.cell_m**2
            # Any of the site that lies off the map is added to what is not assessed.
            off_map = self.area_m2 - areas.sum()
            areas = areas + (np.array(BANDS) == Band.NOT_ASSESSED) * off_map
            factors = cases.governing(self.found.factors) if case == "governing" else self.found.factors[case]
            row = {f"{band.name.lower()}_ha": area / HECTARE for band, area in zip(BANDS, areas, strict=True)}
            lowest = np.fmin.reduce(factors[self.on_site], initial=np.nan)
            name = cases.case_name(case)
            limit = limits.get(case, min(limits.values()))
            rows.append({"case": case, "name": name, **row, "lowest": lowest, "limit": limit})
        return pd.DataFrame(rows)

    def area_in(self, *bands: str) -> float:
        """The area of the site in some bands, in m²."""
        return HECTARE * float(sum(self.band_areas[f"{Band(band).name.lower()}_ha"].iloc[-1] for band in bands))

    def share_in(self, *bands: str) -> float:
        """The same, as a share of the site."""
        return self.area_in(*bands) / self.area_m2 if self.area_m2 else np.nan

    @property
    def short_m2(self) -> float:
        """All the mapped area that is under its limit, within the boundary or not."""
        return float(self._short.sum() * self.cell_m**2)

    @property
    def unstable_m2(self) -> float:
        """The part of that which is unstable."""
        return float((self.found.band == BANDS.index(Band.UNSTABLE)).sum() * self.cell_m**2)

    @property
    def beyond_m2(self) -> float:
        """The area under its limit that lies outside the boundary."""
        return float((self._short & ~self.on_site).sum() * self.cell_m**2)

    @property
    def _short(self) -> Mask:
        return self.found.band <= BANDS.index(Band.MARGINAL)

    @cached_property
    def low(self) -> GisLayer:
        """Each connected area under its limit, worst first, described by its worst cell."""
        found, short = self.found, self._short
        # Cells that meet only at a corner are in one area too.
        labels, _ = scipy.ndimage.label(self.as_grid(floats(short)).values == 1, np.ones((3, 3)))
        label = labels[self.mapped.values]
        margin = found.critical / found.limit
        worst_first = np.flatnonzero(short)[np.lexsort((margin[short], found.band[short]))]
        _, first_of_each_area = np.unique(label[worst_first], return_index=True)
        worst = worst_first[np.sort(first_of_each_area)]
        rows = {
            "id": [f"A{number}" for number in range(1, len(worst) + 1)],
            "band": band_names(found.band[worst]),
            "area_m2": np.bincount(label)[label[worst]] * self.cell_m**2,
            "factor": found.critical[worst],
            "limit": found.limit[worst],
            "easting": self.worst_places[worst, 0],
            "northing": self.worst_places[worst, 1],
            "peat_depth_m": found.depth[worst],
            "slope_deg": found.slope[worst],
            "on_site": np.bincount(label, self.on_site)[label[worst]] > 0,
        }
        shapes = np.array(outlines(self.mapped, labels), dtype=object)
        return GisLayer(shapes[label[worst] - 1], pd.DataFrame(rows))

    @property
    def areas(self) -> pd.DataFrame:
        """The areas under their limit."""
        return self.low.attributes

    @cached_property
    def missed(self) -> list[str]:
        """The locations that are under their limit where the map is not, as can happen with a measured slope.

        An element that takes its values from the worst ground under it is left out, since that may not be at its
        centre.
        """
        given = self.locations[~self.locations["from_ground"]]
        short = given[given["band"].isin(SHORT)].sort_values("critical")
        mapped = self.as_grid(floats(self._short)).nearest(short["easting"], short["northing"])
        return list(short["label"][mapped == 0])

    @property
    def break_length_m(self) -> float:
        """The length of ground that is compared above and below a break."""
        return max(self.settings.stability_maps.break_length_m, self.slopes.averaged.cell)

    @cached_property
    def steepening(self) -> Grid:
        """How much steeper the ground is below each mapped cell than above it."""
        return self.mapped.evaluated(partial(self.slopes.steepening, length=self.break_length_m), self.mapped.values)

    @cached_property
    def breaks(self) -> GisLayer:
        """The convex breaks of slope."""
        angle = self.settings.stability_maps.break_deg
        lines = convex_breaks(self.slopes, self.steepening, angle=angle, length=self.break_length_m)
        return GisLayer(lines, pd.DataFrame({"length_m": shapely.length(lines)}))

    @property
    def breaks_m(self) -> float:
        """The length of the breaks of slope."""
        return float(self.breaks.attributes["length_m"].sum())

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``band_areas.csv`` and ``low_factor_areas.csv``."""
        return {"band_areas": self.band_areas, "low_factor_areas": self.areas}

    def checks(self) -> Iterator[Check]:
        """One for each area under its limit, or else one for the lowest cell."""
        for name, factor, limit, band in self.areas[["id", "factor", "limit", "band"]].to_numpy().tolist():
            yield Check(METHOD, f"area {name}", factor, limit, Band(band))
        if self.areas.empty and (cell := self.found.worst()) is not None:
            place = f"{self.worst_places[cell, 0]:.0f} E, {self.worst_places[cell, 1]:.0f} N"
            yield Check(METHOD, place, float(self.found.critical[cell]), float(self.found.limit[cell]), Band.ACCEPTABLE)

    def layers(self) -> Mapping[str, GisLayer]:
        """The areas under their limit, and the breaks of slope."""
        layers = {"low_factor_areas": self.low, "breaks_of_slope": self.breaks}
        return {name: layer for name, layer in layers.items() if len(layer.geometry)}

    def rasters(self) -> Mapping[str, Grid]:
        """The factor in each case, and the lowest."""
        factors = {case: self.found.factors[case] for case in self.cases}
        factors["governing"] = cases.governing(self.found.factors)
        return {f"fos_{case}": self.as_grid(values) for case, values in factors.items()}

    def reservations(self) -> Iterator[Reservation]:
        """Ground that could not be mapped."""
        if self.share_in(Band.NOT_ASSESSED) >= _NOTABLE_SHARE:
            yield Reservation("ground-not-mapped", values={"where": "site" if self.bounded else "mapped ground"})

    def recommendations(self) -> Iterator[Recommendation]:
        """For the areas under their limit."""
        areas = (f"area {name}" for name in self.areas["id"])
        yield from Recommendation.at(areas, "inspect-low-areas", Priority.INVESTIGATION)


def assess(work: Work) -> StabilityMaps | None:
    """Map a site that has both terrain and a depth surface."""
    site, depth, slopes = work.site, work.find(DepthSurface), work.find(Slopes)
    if not (depth and slopes and site.settings.stability_maps.enabled):
        return None
    boundary, study_area = site.counted_area, site.gis.study_area if site.gis else None
    depths, between = _widened(depth.grid, boundary), Between(work)
    probed = np.isfinite(depths.values)
    if depths.cell > _USUAL_CELL_M:
        # So wide a cell can hold a probe, or ground within its reach, though its centre is out of reach.
        probed |= covered(depths, shapely.points(depth.probes[["easting", "northing"]].to_numpy(float)), touched=True)
        probed = scipy.ndimage.binary_dilation(probed, np.ones((3, 3)))
        if study_area is not None:
            probed &= covered(depths, [study_area], touched=True)
    mapped = probed | covered(depths, [] if boundary is None else [boundary])
    found, places = worst_in_cells(depths.holding(mapped), depths.values[mapped], probed[mapped], between)
    if not np.isfinite(found.depth + found.slope).any():
        message = "The terrain covers no ground within reach of a probe, so the site's stability is not mapped."
        work.findings.warning("gis-misses-site", message, file="terrain", remedy="Add the tiles that cover the site.")
        return None
    if (off := np.isnan(found.slope) & (found.depth > 0)).any():
        message = (
            f"The terrain misses {off.sum() * depths.cell**2 / HECTARE:.2f} ha of probed ground, which is not assessed."
        )
        work.findings.warning("terrain-gap", message, file="terrain", remedy="Add levels that cover the whole site.")
    return StabilityMaps(
        site.settings,
        between,
        slopes.model,
        depths.holding(mapped),
        found,
        places,
        boundary,
        work.of(Stability).located,
    )


def _widened(depths: Grid, boundary: Any) -> Grid:
    """The grid of depths, extended to the boundary so that the map shows what is not assessed, unless too large."""
    if boundary is None:
        return depths
    west, south, east, north = bounds = enclosing([depths.bounds, boundary.bounds])
    if (east - west) * (north - south) > _MOST_CELLS * depths.cell**2:
        return depths
    return Grid.covering(bounds, depths.cell).evaluated(depths.nearest)
