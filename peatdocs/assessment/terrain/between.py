"""The infinite slope between the probes, from the depth surface and the terrain. Maps, works and moves share it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SOIL, SoilValues
from peatdocs.assessment.infinite_slope.soils import with_parameters
from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.bands import BANDS, FAILURE, Band
from peatdocs.calc.terrain.neighbours import Neighbours

_GIVEN = ["own_cu", "names_soil"]
_COLUMNS = ["material", *SOIL, *_GIVEN]


def band_codes(depth: Array, factor: Array, limit: Array | float) -> Array:
    """The band at each place, as its index in ``BANDS``. So a worse band has a lower code."""
    tests = {
        Band.NO_PEAT: depth == 0,
        Band.NOT_ASSESSED: np.isnan(factor),
        Band.UNSTABLE: factor < FAILURE,
        Band.MARGINAL: factor < limit,
    }
    return floats(np.select(list(tests.values()), [BANDS.index(band) for band in tests], BANDS.index(Band.ACCEPTABLE)))


def band_names(codes: Array) -> list[str]:
    """The bands that codes stand for."""
    names: list[str] = np.array([band.value for band in BANDS])[codes.astype(int)].tolist()
    return names


@dataclass(frozen=True)
class Found:
    """The depth in m, the slope in degrees and the infinite slope's results at many places, as arrays of one length."""

    depth: Array
    slope: Array
    factors: dict[str, Array]
    """The factor at each place, for each case."""
    critical: Array
    """The factor that sets the band."""
    limit: Array
    band: Array
    """Each place's band, as a code from ``band_codes``."""

    def is_worse(self, other: "Found") -> Mask:
        """The places where this result is worse than the other: in a worse band, or in the same with less margin.

        A place with no factor here is never worse. A pass is never worse than a place that is not assessed.
        """
        lower = self.critical / self.limit < other.critical / other.limit * (1 - 1e-9)
        worse = (self.band < other.band) | ((self.band == other.band) & lower)
        return np.asarray(worse & ~np.isnan(self.critical))

    def taking(self, other: "Found", where: Mask) -> "Found":
        """A copy that has the other's ground and factors at the places ``where`` is true."""

        def chosen(key: str) -> Array:
            return floats(np.where(where, getattr(other, key), getattr(self, key)))

        factors = {case: np.where(where, other.factors[case], own) for case, own in self.factors.items()}
        return Found(chosen("depth"), chosen("slope"), factors, chosen("critical"), chosen("limit"), chosen("band"))

    def worst(self) -> int | None:
        """The place in the worst band whose factor falls furthest short of its limit. None if none has a factor."""
        known = np.flatnonzero(~np.isnan(self.critical))
        order = np.lexsort((self.critical[known] / self.limit[known], self.band[known]))
        return int(known[order[0]]) if known.size else None


class Between:
    """Works out the infinite slope at any place on the site, and not only at the probes.

    Each place takes the depth of the surface, the slope of the terrain and the soil of the nearest probe in peat.
    """

    def __init__(self, work: Work) -> None:
        self.settings = work.site.settings
        self.depth, self.slopes = work.find(DepthSurface), work.find(Slopes)
        self.probes = with_parameters(self.depth.probes, self.settings) if self.depth else None
        """Those that the surface rests on, with their soils."""
        in_peat = None if self.probes is None else self.probes[self.probes["peat_depth_m"] > 0]
        if in_peat is None or in_peat.empty:
            in_peat = with_parameters(pd.DataFrame({"material": [""], "cu_kpa": [np.nan]}), self.settings)
        self.materials = list(dict.fromkeys(in_peat["material"]))
        self.uniform = len(in_peat.drop_duplicates(["material", "cu_kpa"])) == 1
        """Whether every place has the same parameters."""
        alike = self.uniform and len(in_peat.drop_duplicates(_GIVEN)) == 1
        weakest, *others = [in_peat] if alike else _by_rank_at_each_place(in_peat)
        self._soils = weakest[_COLUMNS].reset_index(drop=True)
        self._other_soils = [probes[_COLUMNS].reset_index(drop=True) for probes in others]
        self._tree = None if alike else Neighbours(weakest[["easting", "northing"]].to_numpy(float))

    def depth_at(self, easting: Array, northing: Array) -> Array:
        """The depth of peat in m at points, and NaN out of reach of the probes."""
        return self.depth.at(easting, northing) if self.depth else np.full(easting.shape, np.nan)

    def slope_at(self, easting: Array, northing: Array) -> Array:
        """The slope in degrees at points, and NaN off the terrain."""
        return self.slopes.at(easting, northing) if self.slopes else np.full(easting.shape, np.nan)

    def soil_at(self, easting: Array, northing: Array) -> pd.DataFrame:
        """A row for each point, with its ``material`` and that material's parameters."""
        return self.given_at(easting, northing).drop(columns=_GIVEN)

    def given_at(self, easting: Array, northing: Array) -> pd.DataFrame:
        """The same, with whether the probe that gives the soil has an ``own_cu``, and whether it ``names_soil``."""
        return self._soils.iloc[self._nearest(easting, northing)].reset_index(drop=True)

    def also_given_at(self, easting: Array, northing: Array) -> list[pd.DataFrame]:
        """More tables like that, where probes at one place give several soils. Other points repeat their soil."""
        return [soils.iloc[self._nearest(easting, northing)].reset_index(drop=True) for soils in self._other_soils]

    def ground_at(self, easting: Array, northing: Array) -> SoilValues:
        """The parameters of ``soil_at`` alone, which is quicker for a whole map."""
        probe = 0 if self._tree is None else self._nearest(easting, northing)
        return SoilValues(*(self._soils[key].to_numpy(float)[probe] for key in SOIL))

    def at(self, easting: Array, northing: Array, *, depth: Array | None = None) -> Found:
        """The factors at points. ``depth`` stands in for the surface's, where that is known already."""
        depth = self.depth_at(easting, northing) if depth is None else depth
        return self.found(depth, self.slope_at(easting, northing), self.ground_at(easting, northing))

    def found(self, depth: Array, slope: Array, ground: SoilValues) -> Found:
        """The factors and bands for these depths (m), slopes (degrees) and soils, wherever they came from.

        A slope over 45° is analysed as 45°, since the formulas give rising factors beyond that.
        """
        analysis = self.settings.analysis
        factors = cases.factors(analysis, ground, depth, np.minimum(slope, cases.STEEPEST_DEG))
        critical, limit = cases.critical(analysis, factors)
        return Found(depth, slope, factors, critical, limit, band_codes(depth, critical, limit))

    def _nearest(self, easting: Array, northing: Array) -> NDArray[np.intp]:
        if self._tree is None:
            return np.zeros(len(easting), dtype=np.intp)
        return np.asarray(self._tree.query(np.column_stack([easting, northing]))[1])


def _by_rank_at_each_place(probes: pd.DataFrame) -> list[pd.DataFrame]:
    """Tables with one probe for each place, to the centimetre, since of two probes there neither is the nearer.

    The first has the probe with the lowest cu. Another may be weaker when drained, or be evidence where the first has
    only the default. So each further table has the next such probe, or the first again where there is none.
    """
    probes = probes.assign(place=probes["easting"].round(2) + 1j * probes["northing"].round(2))
    ranked = probes.sort_values(["cu_kpa", "cohesion_kpa", "friction_angle_deg"], kind="stable")
    ranked = ranked.drop_duplicates(["place", "material", *_GIVEN])
    ranks = ranked.groupby("place", sort=False).cumcount()
    weakest = probes[probes.index.isin(ranked.index[ranks == 0])]
    further = (pd.concat([ranked[ranks == rank], weakest]) for rank in range(1, ranks.max() + 1))
    return [weakest, *(each.drop_duplicates("place").set_index("place").loc[weakest["place"]] for each in further)]
