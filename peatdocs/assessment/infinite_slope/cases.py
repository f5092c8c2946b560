"""The four cases of the infinite slope: undrained and drained, each without (1) and with (2) the surcharge.

Points, maps and roads all get their factors here, under the site's global factor or its Eurocode 7 combinations.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Self

import numpy as np
import pandas as pd

from peatdocs import packaged
from peatdocs.calc import infinite_slope
from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.bands import FAILURE
from peatdocs.calc.eurocode7 import PartialFactors, design_friction_angle
from peatdocs.inputs.settings.analysis import AnalysisSettings, Material

UNDRAINED = ("undrained_1", "undrained_2")
DRAINED = ("drained_1", "drained_2")
CASES = UNDRAINED + DRAINED
SOIL = ("unit_weight_kn_m3", "cu_kpa", "cohesion_kpa", "friction_angle_deg")
"""The keys of a material, and the columns of a location, that make up its :class:`SoilValues`."""
STEEPEST_DEG = 45.0
"""Shear stress on the base peaks here, so that on steeper ground the formulas give rising factors."""


@dataclass(frozen=True)
class SoilValues:
    """Soil parameters, for one place or for many. NaN marks a strength that is not known."""

    unit_weight: Values
    cu: Values
    cohesion: Values
    friction_angle_deg: Values

    @classmethod
    def of(cls, material: Material) -> Self:
        """The characteristic values of one material."""
        given = (getattr(material, key) for key in SOIL)
        return cls(*(np.nan if value is None else value for value in given))

    @classmethod
    def of_rows(cls, rows: pd.DataFrame) -> Self:
        """The characteristic values of each row of a table of locations."""
        return cls(*(rows[column].to_numpy(float) for column in SOIL))

    def design(self, partial: PartialFactors) -> "SoilValues":
        """The design values under one combination."""
        return SoilValues(
            floats(self.unit_weight) * partial.permanent,
            floats(self.cu) / partial.cu,
            floats(self.cohesion) / partial.cohesion,
            design_friction_angle(self.friction_angle_deg, partial.friction),
        )


def case_name(case: str) -> str:
    """Such as ``Undrained, condition 2``."""
    return case.replace("_", ", condition ").capitalize()


def eurocode_combination(number: int) -> PartialFactors:
    """Combination 1 or 2 of Design Approach 1, as the Eurocode gives it."""
    return PartialFactors(**packaged.load("eurocode7.yml")[number])


def combinations(analysis: AnalysisSettings) -> dict[str, PartialFactors]:
    """The partial factors in force, by name. The global approach has one set, which changes nothing."""
    if not analysis.eurocode:
        return {"global": PartialFactors()}
    numbers = {"ec7-da1-c1": (1,), "ec7-da1-c2": (2,), "ec7-da1": (1, 2)}[analysis.approach]
    overrides = analysis.partial_factors.changed
    return {f"Combination {n}": PartialFactors(**{**vars(eurocode_combination(n)), **overrides}) for n in numbers}


def is_lightly_factored(analysis: AnalysisSettings) -> bool:
    """Whether every combination in force has a partial factor under that of the Eurocode's Combination 2."""
    standard = vars(eurocode_combination(2))
    used = (vars(each) for each in combinations(analysis).values())
    return all(any(each[key] < value for key, value in standard.items()) for each in used)


def limits(analysis: AnalysisSettings) -> dict[str, float]:
    """The lowest acceptable factor in each case."""
    return {case: analysis.undrained_limit if case in UNDRAINED else analysis.limit for case in CASES}


def factors(
    analysis: AnalysisSettings,
    ground: SoilValues,
    depth: Values,
    slope_deg: Values,
    *,
    water_level: Values | None = None,
) -> dict[str, Array]:
    """The factor in each case: the lower one where there are two combinations, and NaN where there is no peat.

    ``depth`` is in m. ``water_level`` is the water table's height above the base as a share of the depth, and is the
    site's own unless it is given.
    """
    each = [
        factors_under(partial, analysis, ground, depth, slope_deg, water_level=water_level)
        for partial in combinations(analysis).values()
    ]
    return {case: reduce(np.minimum, (found[case] for found in each)) for case in CASES}


def factors_under(
    partial: PartialFactors,
    analysis: AnalysisSettings,
    ground: SoilValues,
    depth: Values,
    slope_deg: Values,
    *,
    water_level: Values | None = None,
) -> dict[str, Array]:
    """The factor in each case under one combination."""
    design = ground.design(partial)
    layer = {"unit_weight": design.unit_weight, "depth": _peat(depth), "slope_deg": slope_deg}
    found = {}
    for condition, surcharge in ((1, 0.0), (2, analysis.surcharge_kpa * partial.surcharge)):
        found[f"undrained_{condition}"] = infinite_slope.undrained(cu=design.cu, surcharge=surcharge, **layer)
        found[f"drained_{condition}"] = infinite_slope.drained(
            cohesion=design.cohesion,
            friction_angle_deg=design.friction_angle_deg,
            surcharge=surcharge,
            water_level=analysis.water_level if water_level is None else water_level,
            # The soil's weight includes its water. Factoring one without the other would invent effective stress.
            water_unit_weight=analysis.water_unit_weight_kn_m3 * partial.permanent,
            **layer,
        )
    return {case: found[case] for case in CASES}


def governing(found: Mapping[str, Array]) -> Array:
    """The lowest factor of the cases that were analysed."""
    return reduce(np.fmin, found.values())


def critical(analysis: AnalysisSettings, found: Mapping[str, Array]) -> tuple[Array, Array]:
    """The factor that sets the band, and its limit.

    Where the undrained and drained limits differ, it is whichever factor is the smaller share of its own limit. Where
    either is under 1.0, or the limits are the same, it is simply the lowest factor.
    """
    undrained, drained = (governing({case: found[case] for case in cases}) for cases in (UNDRAINED, DRAINED))
    unstable = np.fmin(undrained, drained) < FAILURE
    further_short = undrained / analysis.undrained_limit <= drained / analysis.limit
    undrained_is_worse = np.where(unstable, undrained <= drained, further_short)
    chosen = undrained_is_worse | np.isnan(drained)
    return np.where(chosen, undrained, drained), np.where(chosen, analysis.undrained_limit, analysis.limit)


def any_short(
    analysis: AnalysisSettings, rows: pd.DataFrame, *, water_level: float | None = None, cu: float = math.inf
) -> bool:
    """Whether any row of depth, slope and soil is under its limit, at a water level and on no more than ``cu``."""
    ground = replace(SoilValues.of_rows(rows), cu=np.minimum(rows["cu_kpa"].to_numpy(float), cu))
    depth, slope = (rows[key].to_numpy(float) for key in ("peat_depth_m", "slope_deg"))
    factor, limit = critical(analysis, factors(analysis, ground, depth, slope, water_level=water_level))
    return bool((factor < limit).any())


def required_cu(
    analysis: AnalysisSettings, factor: float, ground: SoilValues, depth: Values, slope_deg: Values
) -> Array:
    """The characteristic undrained strength, in kPa, at which the lowest undrained factor would equal ``factor``.

    The surcharge is included, since the loaded case always needs the greater strength.
    """
    return reduce(
        np.maximum,
        (
            infinite_slope.required_cu(
                factor=factor * partial.cu,
                unit_weight=ground.design(partial).unit_weight,
                depth=_peat(depth),
                slope_deg=slope_deg,
                surcharge=analysis.surcharge_kpa * partial.surcharge,
            )
            for partial in combinations(analysis).values()
        ),
    )


def limiting_slope(
    analysis: AnalysisSettings, targets: Mapping[str, float], ground: SoilValues, depth: Values
) -> Array:
    """The slope, in degrees, at which any case first falls to its target factor. NaN where none does by 45°.

    It is found by bisection, which works since every factor falls as the slope rises to 45°.
    """

    def short(slope: Array) -> Array:
        found = factors(analysis, ground, depth, slope)
        return np.asarray(np.any([found[case] < targets[case] for case in CASES], axis=0))

    low, high = np.zeros_like(floats(depth)), np.full_like(floats(depth), STEEPEST_DEG)
    reached = short(high)
    for _ in range(40):
        middle = (low + high) / 2
        fails = short(middle)
        low, high = np.where(fails, low, middle), np.where(fails, middle, high)
    return np.where(reached, high, np.nan)


def _peat(depth: Values) -> Array:
    """The depths, with NaN where there is no peat, so that such a place gets no factor."""
    return np.where(floats(depth) > 0, floats(depth), np.nan)
