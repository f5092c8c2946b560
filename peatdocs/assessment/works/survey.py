"""Samples the ground under a part of the works: over a footprint, along and across a road, or around a point."""

import hashlib
import math
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from peatdocs.assessment.infinite_slope.cases import SoilValues
from peatdocs.assessment.terrain.between import Between, Found, band_names
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.works.footing import POSITION_ERROR_M, Footing
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.terrain import sampling
from peatdocs.calc.terrain.shapes import chainages

SPACING_M = 2.5
"""Samples are no further apart than this, however coarse the terrain."""
_MOST_ON_FOOTPRINT = 250_000
"""Beyond this many samples, at 1.5 km² or so, a footprint is sampled at the terrain's own cells."""


class Surveyor:
    """Samples the ground under any part of one site, and works out the infinite slope at each sample."""

    def __init__(self, between: Between) -> None:
        self.between, self._settings = between, between.settings
        self._levels = between.slopes.model.averaged if between.slopes else None
        self._net = sampling.Net.over(self._levels, SPACING_M)
        columns = ["easting", "northing", "slope_deg", "base_slope_deg", "peat_depth_m_lower_bound"]
        probes = pd.DataFrame(columns=columns) if between.probes is None else between.probes[columns]
        self._probes = probes.assign(at_probe=True)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points(self._probes[["easting", "northing"]].to_numpy(float)))

    def footing(self, part: Part) -> Footing:
        """The ground under a part. A point stands for all the ground within ``audit.nearby_m`` of it."""
        shape = sampling.plain(part.drawn) if part.road else part.shape
        near = np.sort(self._tree.query(shape, predicate="dwithin", distance=self._settings.audit.nearby_m))
        if part.road:
            places, on_it = self._along(part, shape, near)
        else:
            places, on_it = self._over(part, near)
        samples = self._sampled(pd.concat([places, on_it], ignore_index=True), part, keep=True)
        if part.form == "point":
            # Only the point itself must be assessed. Its surroundings count wherever they are known.
            samples = samples[(samples.index == 0) | (samples["band"] != Band.NOT_ASSESSED)]
        distances = self._tree.query_nearest(shape, return_distance=True)[1]
        count = len(on_it) if part.form == "footprint" else len(near)
        return Footing(samples, count, float(distances[0]) if len(distances) else math.nan)

    def at(self, points: Array, part: Part) -> pd.DataFrame:
        """Samples like a footing's, of the ground that a part would meet at any points.

        There is one for each point, in order, and then another for each that has a second soil.
        """
        places = _frame(points, chainage_m=np.nan, even=True, slope_deg=np.nan, base_slope_deg=np.nan)
        return self._sampled(places, part)

    def at_probes(self, shape: shapely.Geometry, within: float, part: Part) -> pd.DataFrame:
        """The same at the probes near a shape, with any slopes that were measured there."""
        near = np.sort(self._tree.query(shape, predicate="dwithin", distance=within))
        places = self._probes.iloc[near].assign(chainage_m=np.nan, even=False).reset_index(drop=True)
        return self._sampled(places, part)

    def _along(self, part: Part, line: shapely.LineString, near: NDArray[np.intp]) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The places to sample along and across a road, and the probes that are on it."""
        points = self._tree.geometries[near]
        at_probes = shapely.line_locate_point(line, points)
        steps = chainages(line.length, self._settings.road_lines.step_m)
        stations = sampling.distinct(np.concatenate([steps, at_probes, self._net.crossings(line)]))
        places, chainage = sampling.across(line, stations, part.width_m, self._net.spacing)
        on_road = shapely.dwithin(line, points, max(part.width_m / 2, POSITION_ERROR_M))
        # Each probe joins the station that was made for it, which another within a millimetre may have displaced.
        index = np.searchsorted(stations, at_probes[on_road] - 2e-3)
        own = stations[index.clip(max=len(stations) - 1)]
        probes = self._probes.iloc[near[on_road]].assign(chainage_m=own, even=False)
        across = _frame(places, chainage_m=chainage, even=np.isin(chainage, steps))
        return pd.concat([across, self._cell_centres(across, part.outline)]), probes

    def _cell_centres(self, across: pd.DataFrame, outline: shapely.Geometry) -> pd.DataFrame:
        """The centres of the terrain's cells under a road, each at the station of the nearest place ``across`` it.

        The slope peaks at those centres, so a bank that runs along the road can lie between its middle and its edge.
        They are found from those places, since the rectangle around a long road holds very many more.
        """
        if self._levels is None:
            return across[:0]
        origin, cell = self._net.origin, self._levels.cell
        places = (across[["easting", "northing"]].to_numpy() - origin) / cell
        around = np.floor(places) + np.array([[[0, 0]], [[0, 1]], [[1, 0]], [[1, 1]]])
        nearest_first = np.argsort(np.linalg.norm(around - places, axis=2).round(6), axis=None, kind="stable")
        chainage = np.tile(across["chainage_m"], 4)[nearest_first]
        centres = _frame(around.reshape(-1, 2)[nearest_first] * cell + origin, chainage_m=chainage, even=False)
        centres = centres.drop_duplicates(["easting", "northing"])
        shapely.prepare(outline)
        under: Mask = shapely.intersects_xy(outline, centres["easting"], centres["northing"])
        return centres[under]

    def _over(self, part: Part, near: NDArray[np.intp]) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The places to sample over a footprint or around a point, and the probes that are there.

        An element's own position comes first. It counts even if it is off its footprint, as either may be wrong.
        """
        outline = part.point.buffer(self._settings.audit.nearby_m) if part.drawn is None else part.drawn
        net = self._net
        if outline.area > _MOST_ON_FOOTPRINT * net.spacing**2:
            net = sampling.Net.over(self._levels, math.sqrt(outline.area / _MOST_ON_FOOTPRINT))
        own = np.array([[part.typed("easting"), part.typed("northing")]])
        own = shapely.get_coordinates(part.shape.representative_point()) if np.isnan(own).any() else own
        pieces = [
            _frame(own, even=False),
            _frame(net.edges(outline), even=False),
            _frame(net.nodes(outline), even=True),
        ]
        on_it = near if part.drawn is None else near[shapely.intersects(outline, self._tree.geometries[near])]
        return pd.concat(pieces).assign(chainage_m=np.nan), self._probes.iloc[on_it].assign(even=False)

    def _sampled(self, places: pd.DataFrame, part: Part, *, keep: bool = False) -> pd.DataFrame:
        """The depth, slope, soil, factors and band at each of some places: the rows of ``Footing.samples``.

        With ``keep``, the depths are cached. A rebuild may then not need to join the probes into triangles at all.
        """
        between, points = self.between, places[["easting", "northing"]].to_numpy(float)
        depth, probed, bound = self._probed(points, keep=keep)
        terrain = between.slope_at(*points.T)
        slope, source = _slopes(places, terrain, part)
        kept = places[["easting", "northing", "chainage_m", "even", "at_probe"]]
        ground = kept.astype({"easting": float, "northing": float}).assign(
            peat_depth_m=depth,
            depth_lower_bound=bound,
            slope_deg=slope,
            terrain_slope_deg=terrain,
            slope_source=source,
            probed=probed,
        )
        samples = self._with_soils(ground, part)
        found = self._found(samples)
        band = np.array(band_names(found.band), dtype=object)
        # Far from a probe, the surface can still show a shortfall, but not that there is none.
        unproven = ~samples["probed"].to_numpy(bool) & ~np.isin(band, SHORT)
        return samples.assign(
            **{case: np.where(unproven, np.nan, factors) for case, factors in found.factors.items()},
            factor=np.where(unproven, np.nan, found.critical),
            limit=found.limit,
            band=np.where(unproven, Band.NOT_ASSESSED.value, band),
        )

    def _probed(self, points: Array, *, keep: bool) -> tuple[Array, Mask, Mask]:
        """Each point's depth in m, whether a probe is near enough to it, and whether the nearest stopped short."""
        surface = self.between.depth
        if surface is None:
            return np.full(len(points), np.nan), np.zeros(len(points), dtype=bool), np.zeros(len(points), dtype=bool)
        if keep:
            name = f"under {hashlib.sha256(points.tobytes()).hexdigest()}"
            found = surface.kept_arrays(name, lambda: _under(surface, points))
        else:
            found = _under(surface, points)
        bound = self._probes["peat_depth_m_lower_bound"].to_numpy(bool)[found["probe"]]
        # A depth of "over 0" says nothing.
        blank = bound & (surface.probes["peat_depth_m"].to_numpy(float)[found["probe"]] == 0)
        near_enough = found["distance"] <= self._settings.works.probe_within_m
        return found["depth"], near_enough & ~blank & np.isfinite(found["depth"]), bound

    def _with_soils(self, ground: pd.DataFrame, part: Part) -> pd.DataFrame:
        """Each place with the soil that is worst against sliding, of the nearest probes' and the element's own.

        Another may be the worse in another check, such as a road's bearing. So where they differ, the place is given
        again with each, after all the rest.
        """
        points = ground[["easting", "northing"]].to_numpy(float).T
        soils = [self.between.given_at(*points), *self.between.also_given_at(*points)]
        tried = [pd.concat([ground, soil], axis="columns") for soil in soils]
        if part.soil is not None:
            own = tried[0].assign(**{key: part.soil[key] for key in soils[0].columns})
            tried = [*(_or_own(mapped, own) for mapped in tried), own]
        worst, again = tried[0], []
        for samples in tried[1:]:
            worst, other = self._worse_and_other(worst, samples)
            again.append(other)
        return pd.concat([worst, *again], ignore_index=True)

    def _worse_and_other(self, first: pd.DataFrame, second: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Of the same places on two soils: the worse of each against sliding, and the other wherever they differ."""
        second_is_worse = self._found(second).is_worse(self._found(first))
        # A cu that is given is its own mean in a probability, so it differs even from an equal one of the material.
        alike = np.all([_same(first[key], second[key]) for key in ("material", "cu_kpa", "own_cu")], axis=0)
        first = first.assign(names_soil=first["names_soil"] | (alike & second["names_soil"]))
        differs = ~alike & (first["peat_depth_m"] > 0).to_numpy(bool)
        worse = pd.concat([second[second_is_worse], first[~second_is_worse]]).sort_index()
        other = pd.concat([second[differs & ~second_is_worse], first[differs & second_is_worse]])
        return worse, other.assign(even=False)

    def _found(self, samples: pd.DataFrame) -> Found:
        depth, slope = (samples[key].to_numpy(float) for key in ("peat_depth_m", "slope_deg"))
        return self.between.found(depth, slope, SoilValues.of_rows(samples))


def _under(surface: DepthSurface, points: Array) -> dict[str, NDArray[Any]]:
    """The depth of peat at some points, with the distance to the nearest probe and that probe's place in the table.

    The mapped surface stops at a distance from the probes that depends on their usual spacing. So a cluster of close
    probes could leave works that are fairly probed with no depth. Those take it from ``further``, which is the same
    surface carried further out.
    """
    depth = surface.at(*points.T)
    if (beyond := np.isnan(depth)).any():
        depth[beyond] = surface.further.at(*points[beyond].T)
    distance, probe = surface.nearest(points)
    return {"depth": depth, "distance": distance, "probe": probe}


def _slopes(places: pd.DataFrame, terrain: Array, part: Part) -> tuple[Array, Array]:
    """The steepest slope that is known at each place, in degrees, and its source.

    An element's typed slope serves where there is no terrain, and its base slope holds all over it. Neither is used
    for a road, since they were typed for one point of it.
    """
    typed, base = (math.nan if part.road else part.typed(key) for key in ("slope_deg", "base_slope_deg"))
    slopes = {
        "terrain": terrain,
        "typed": np.where(np.isnan(terrain), typed, np.nan),
        "measured": places["slope_deg"].to_numpy(float),
        "base": np.fmax(places["base_slope_deg"].to_numpy(float), base),
    }
    steepest = np.fmax.reduce(list(slopes.values()))
    return steepest, np.select([slope == steepest for slope in slopes.values()], list(slopes), "")


def _or_own(mapped: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    """Places on a probe's soil, but on the element's ``own`` wherever the probe adds nothing.

    That is off the terrain, unless the probe names a soil, and where the probe's is the same material without a cu.
    """
    is_known = mapped["terrain_slope_deg"].notna() | mapped["names_soil"]
    says_less = (mapped["material"] == own["material"]) & mapped["cu_kpa"].isna()
    counts = is_known & ~says_less
    return pd.concat([mapped[counts], own[~counts]]).sort_index()


def _same(first: pd.Series, second: pd.Series) -> Mask:
    """Where two columns are equal, or both blank."""
    return ((first == second) | (first.isna() & second.isna())).to_numpy(bool)


def _frame(points: Array, **columns: object) -> pd.DataFrame:
    return pd.DataFrame({"easting": points[:, 0], "northing": points[:, 1], "at_probe": False, **columns})
