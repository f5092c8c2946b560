"""The probability of failure of the infinite slope at many places, in each case. Locations, parts and maps share it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peatdocs.assessment.infinite_slope.cases import CASES, STEEPEST_DEG, UNDRAINED
from peatdocs.assessment.uncertainty.spreads import Spread
from peatdocs.calc import reliability
from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.reliability import Lognormal, UncertainSoil
from peatdocs.inputs.settings import Settings

FINE_M, COARSE_M = 0.01, 0.05
"""Where a probability is sampled, the depth is rounded up to this: at a location, and on a map."""
_CHUNK = 100_000
"""Closed forms are worked for this many places at a time, which bounds their memory."""


@dataclass(frozen=True)
class Chances:
    """The chance of failure at many places, as arrays with an entry for each."""

    beta: Array
    """The reliability index. NaN where there is no probability."""
    sampled: Mask
    """Where it comes from sampling, and not from a closed form."""
    bound: Mask
    """Where no sample failed, so that the probability is under what ``beta`` gives."""

    @classmethod
    def none(cls, count: int) -> "Chances":
        """For places that have no probability yet."""
        return cls(np.full(count, np.nan), np.zeros(count, dtype=bool), np.zeros(count, dtype=bool))

    def columns(self) -> pd.DataFrame:
        """As they are in the result files."""
        probability = reliability.probability(self.beta)
        counted = self.sampled & ~self.bound
        return pd.DataFrame(
            {
                "beta": self.beta,
                "probability": probability,
                "basis": np.select([np.isnan(self.beta), self.sampled], ["", "sampled"], "exact"),
                "sampling_error": np.where(counted, reliability.sampling_error(probability), np.nan),
                "upper_bound": self.bound,
            }
        )


def chances(places: pd.DataFrame, spreads: Sequence[Spread], settings: Settings, step: float) -> dict[str, Chances]:
    """The chances in each case, for rows with ``material``, ``cu_kpa``, ``own_cu``, ``peat_depth_m``, ``slope_deg``.

    Where they are sampled, depths are rounded up to ``step`` m. No partial factor is applied on any site, since it is
    the true values that bring about a failure.
    """
    found = {case: Chances.none(len(places)) for case in CASES}
    known = ((places["peat_depth_m"] > 0) & places["slope_deg"].notna()).to_numpy(bool)
    for material in dict.fromkeys(spread.material for spread in spreads):
        own = {spread.key: spread for spread in spreads if spread.material == material}
        of_it = known & (places["material"] == material).to_numpy(bool)
        has_cu = places["cu_kpa"].notna().to_numpy(bool) | ("cu_kpa" in own)
        for case, into in found.items():
            has_strength = has_cu if case in UNDRAINED else settings.materials[material].drained
            wanted = np.flatnonzero(of_it & has_strength)
            _Soil(material, own, settings, case).fill(into, wanted, places, step)
    return found


def highest(found: Mapping[str, Chances]) -> tuple[Chances, NDArray[np.intp]]:
    """At each place, the chances of the case that is likeliest to fail, and that case's index in ``CASES``."""
    beta = np.stack([found[case].beta for case in CASES])
    # An index is infinite on flat ground, which must still come before a case that has none.
    case = np.where(np.isnan(beta), np.inf, np.minimum(beta, np.finfo(float).max)).argmin(axis=0)
    sampled, bound = (np.choose(case, [getattr(found[each], key) for each in CASES]) for key in ("sampled", "bound"))
    return Chances(np.choose(case, beta), sampled, bound), case


@dataclass(frozen=True)
class _Soil:
    """One material in one case."""

    material: str
    spreads: Mapping[str, Spread]
    settings: Settings
    case: str

    def fill(self, into: Chances, wanted: NDArray[np.intp], places: pd.DataFrame, step: float) -> None:
        """Work out the ``wanted`` places: exactly if that can be done, and otherwise by sampling."""
        slope = np.minimum(places["slope_deg"].to_numpy(float), STEEPEST_DEG)
        if not self._layer(places[:0]).varied:
            # With nothing that varies there is no probability, unless failure is certain.
            fails = reliability.fails_at_means(self._layer(places.iloc[wanted]), slope[wanted])
            into.beta[wanted] = np.where(fails, -np.inf, np.nan)
            return
        into.beta[wanted] = np.inf
        sloping = wanted[slope[wanted] > 0]
        for start in range(0, len(sloping), _CHUNK):
            chunk = sloping[start : start + _CHUNK]
            if (beta := reliability.exact_index(self._layer(places.iloc[chunk]), slope[chunk])) is None:
                failed = reliability.failures(self._layer(places.iloc[sloping]), slope[sloping], depth_step=step)
                share = np.where(failed > 0, failed / reliability.SAMPLES, reliability.LEAST_SAMPLED)
                into.beta[sloping] = reliability.index(share)
                into.sampled[sloping] = True
                into.bound[sloping] = failed == 0
                return
            into.beta[chunk] = beta

    def _layer(self, places: pd.DataFrame) -> UncertainSoil:
        """The peat at these places, with a distribution for each parameter. A place's own cu replaces the mean."""
        analysis = self.settings.analysis
        if self.case in UNDRAINED:
            cu, stated = places["cu_kpa"].to_numpy(float), self.spreads.get("cu_kpa")
            cohesion = Lognormal(np.where(places["own_cu"], cu, stated.mean), stated.cov) if stated else Lognormal(cu)
            friction = Lognormal(0.0)
        else:
            cohesion, friction = self._parameter("cohesion_kpa"), self._parameter("friction_angle_deg")
        depth = self.spreads.get("peat_depth_m")
        return UncertainSoil(
            cohesion,
            friction,
            self._parameter("unit_weight_kn_m3"),
            Lognormal(places["peat_depth_m"].to_numpy(float), depth.cov if depth else 0.0),
            surcharge=analysis.surcharge_kpa if self.case.endswith("2") else 0.0,
            uplift_per_m=analysis.water_unit_weight_kn_m3 * analysis.water_level,
        )

    def _parameter(self, key: str) -> Lognormal:
        if spread := self.spreads.get(key):
            return Lognormal(spread.mean, spread.cov)
        return Lognormal(getattr(self.settings.materials[self.material], key) or 0.0)
