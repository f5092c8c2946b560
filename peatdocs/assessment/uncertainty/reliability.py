"""The reliability index and the probability of failure of the infinite slope: at each location, each part and on a map.

It offers no check and no reservation, so it cannot change a band or the verdict.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.infinite_slope.cases import CASES
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.uncertainty import chances
from peatdocs.assessment.uncertainty.spreads import Spread, spreads_of
from peatdocs.assessment.uncertainty.under_parts import under_parts
from peatdocs.calc import reliability
from peatdocs.calc.bands import Band
from peatdocs.calc.terrain.grid import Grid
from peatdocs.inputs.field_data.row_findings import Row, records

_SMALLEST_PRINTED = 1e-6
"""No distribution is known well enough in its tail for a smaller probability to mean more than this."""
_LARGEST_BETA = 8
_LOCATION = [
    *("id", "survey", "label", "group", "easting", "northing", "peat_depth_m", "depth_lower_bound", "slope_deg"),
    *("material", "own_cu", "critical", "limit", "band"),
]


@dataclass(frozen=True)
class Reliability(Result):
    """The probabilities. Each is that the factor of safety, with no partial factor, is under 1."""

    spreads: Sequence[Spread]
    locations: pd.DataFrame
    """Every location, with the ``case`` that is likeliest to fail and its ``beta`` and ``probability``, or NaN."""
    by_case: pd.DataFrame
    """A row for each location and case that has a probability."""
    parts: pd.DataFrame
    """A row for each part. Its probability is ``at_least`` that given if some of its ground has none."""
    mapping: Callable[[], Grid] | None
    """Works out the map, on a site that has one of its stability."""
    analyses: Sequence[str]
    """Which of ``undrained`` and ``drained`` have a factor anywhere."""
    samples: int = reliability.SAMPLES
    least_sampled: float = reliability.LEAST_SAMPLED

    @cached_property
    def grid(self) -> Grid | None:
        """The highest probability of any case in each cell."""
        grid = self.mapping() if self.mapping else None
        return grid if grid and np.isfinite(grid.values).any() else None

    @property
    def highest_mapped(self) -> str:
        """The highest probability on the map, as text. It is empty unless that is above any part's or location's."""
        if not self.grid:
            return ""
        highest = float(np.nanmax(self.grid.values))
        others = (rows["probability"].max() for rows in (self.locations, self.parts) if len(rows))
        # The map is in single precision, and what is too small to sample is only a bound.
        stands_out = highest > max(self.least_sampled, *(1.05 * np.nan_to_num(other) for other in others))
        return _probability(highest, upper_bound=False, at_least=False) if stands_out else ""

    @property
    def mapped(self) -> bool:
        """Whether there is anything to put on a plan."""
        return bool(self.ranked["easting"].notna().any() or self.grid)

    @property
    def parameters(self) -> pd.DataFrame:
        """A row for each that varies."""
        return pd.DataFrame(map(asdict, self.spreads))

    @cached_property
    def ranked(self) -> pd.DataFrame:
        """The locations that have a probability, the highest first."""
        return _highest_first(self.locations.dropna(subset="beta"), "critical")

    @cached_property
    def ranked_parts(self) -> pd.DataFrame:
        """The parts, the highest first, and last those that have none."""
        return _highest_first(self.parts, "factor") if len(self.parts) else self.parts

    @cached_property
    def part_rows(self) -> dict[str, Row]:
        """The parts, by id."""
        return {row["id"]: row for row in records(self.worded(self.parts))} if len(self.parts) else {}

    @property
    def lacking(self) -> pd.DataFrame:
        """The locations that have no probability, though they are not known to have no peat."""
        return self.locations[self.locations["beta"].isna() & (self.locations["band"] != Band.NO_PEAT)]

    @cached_property
    def cases(self) -> pd.DataFrame:
        """For each case in which anything varies, its location that is likeliest to fail."""
        varied = self.by_case["case"][self.by_case["beta"] > -np.inf]
        rows = self.by_case[self.by_case["case"].isin(varied)]
        highest = _highest_first(rows, "critical").drop_duplicates("case")
        return highest.sort_values("case", key=lambda names: names.map(CASES.index))

    @property
    def unvaried(self) -> list[str]:
        """Of ``undrained`` and ``drained``, the analyses that the site has and in which no parameter varies."""
        varied = {case.partition("_")[0] for case in self.cases["case"]}
        return [name for name in self.analyses if name not in varied]

    @property
    def sampled(self) -> bool:
        """Whether any probability comes from sampling."""
        return any((rows["basis"] == "sampled").any() for rows in (self.by_case, self.parts) if len(rows))

    @staticmethod
    def worded(rows: pd.DataFrame) -> pd.DataFrame:
        """Some of these rows, with the ``probability_text`` and the ``beta_text`` that the report prints."""
        at_least = rows["at_least"] if "at_least" in rows else rows["depth_lower_bound"]
        flags = list(zip(rows["upper_bound"], at_least, strict=True))
        return rows.assign(
            probability_text=[
                _probability(value, *flag) for value, flag in zip(rows["probability"], flags, strict=True)
            ],
            beta_text=[_beta(value, *flag) for value, flag in zip(rows["beta"], flags, strict=True)],
            error_text=[f"±{_percent(error)}" if error > 0 else "" for error in rows["sampling_error"]],
        )

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``reliability.csv``, and ``reliability_works.csv`` on a site with works."""
        columns = ["id", "survey", "case", "beta", "probability", "basis", "sampling_error", "upper_bound"]
        tables = {"reliability": self.by_case[[*columns, "depth_lower_bound"]]}
        return tables | ({"reliability_works": self.parts} if len(self.parts) else {})

    def layers(self) -> Mapping[str, GisLayer]:
        """The located places that have a probability."""
        rows = self.ranked[["id", "survey", "easting", "northing", "case", "beta", "probability", "upper_bound"]]
        return {"reliability": GisLayer.of_points(rows)} if rows["easting"].notna().any() else {}

    def rasters(self) -> Mapping[str, Grid]:
        """The map."""
        return {"failure_probability": self.grid} if self.grid else {}


def assess(work: Work) -> Reliability | None:
    """Work out the probabilities that ``reliability`` asks for."""
    site, stability = work.site, work.find(Stability)
    if site.settings.reliability is None or not (spreads := spreads_of(site.settings.reliability, work)):
        return None
    if stability is None:
        message = (
            "The site has no probes or infrastructure, and a probability is given only for the infinite slope there."
        )
        work.findings.warning("no-probability", message, **site.place("reliability", "Add them, or remove this key."))
        return None
    rows = stability.locations[[*_LOCATION, "cu_kpa"]].reset_index(drop=True)
    found = chances.chances(rows, spreads, site.settings, chances.FINE_M)
    highest, case = chances.highest(found)
    each_case = (pd.concat([rows.assign(case=name), found[name].columns()], axis="columns") for name in CASES)
    result = Reliability(
        spreads,
        pd.concat([rows.assign(case=np.array(CASES)[case]), highest.columns()], axis="columns"),
        pd.concat(each.dropna(subset="beta") for each in each_case).sort_index(kind="stable").reset_index(drop=True),
        under_parts(spreads, work),
        partial(_map, spreads, work) if work.ran("stability_maps") else None,
        list(dict.fromkeys(name.partition("_")[0] for name in stability.cases)),
    )
    _warn_of_materials(result, work)
    return result


def _map(spreads: Sequence[Spread], work: Work) -> Grid:
    """The probability on the worst ground of each cell of the map of stability."""
    from peatdocs.assessment.terrain.stability_maps import StabilityMaps

    maps = work.of(StabilityMaps)
    east, north = maps.worst_places.T
    cells = maps.between.given_at(east, north)[["material", "cu_kpa", "own_cu"]]
    cells = cells.assign(easting=east, northing=north, peat_depth_m=maps.found.depth, slope_deg=maps.found.slope)
    found = chances.chances(cells, spreads, maps.settings, chances.COARSE_M)
    return maps.as_grid(reliability.probability(np.fmin.reduce([each.beta for each in found.values()])))


def _warn_of_materials(result: Reliability, work: Work) -> None:
    lacking = result.lacking.dropna(subset="critical")
    for material, count in lacking["material"].value_counts(sort=False).items():
        message = (
            f"No parameter that the analysis of '{material}' uses is given a spread, so there is no probability at"
            f" {formats.counted(count, 'location')}."
        )
        remedy = "Give that material's statistics, under reliability.materials unless it is the first."
        work.findings.warning("no-probability", message, **work.site.place("reliability", remedy))


def _highest_first(rows: pd.DataFrame, factor: str) -> pd.DataFrame:
    """The rows with the highest probability first. Ties, as where no sample failed, go by the lowest ``factor``."""
    return rows.sort_values(["beta", factor], kind="stable", key=lambda values: values.astype(float).round(9))


def _percent(share: float) -> str:
    """To two figures, or to 0.1% from 10% up."""
    decimals = max(1 - int(np.floor(np.log10(100 * share))), 1)
    return f"{formats.number(100 * share, decimals)}%"


def _probability(value: float, upper_bound: Any, at_least: Any) -> str:
    """A probability as it is printed, such as ``2.3%``, ``<0.0001%`` or ``≥12.0%``.

    It is an ``upper_bound`` if no sample failed, and ``at_least`` this if a depth is a lower bound or ground is missed.
    """
    if np.isnan(value):
        return formats.NONE
    if value >= 0.9995:
        return ">99.9%"
    if upper_bound or value < _SMALLEST_PRINTED:
        if at_least:
            return "Not known"  # To be at least something too small to state says nothing.
        bound = formats.number(100 * max(value, _SMALLEST_PRINTED), 4).rstrip("0")
        return f"<{bound}%"
    return "≥" * bool(at_least) + _percent(value)


def _beta(value: float, upper_bound: Any, at_least: Any) -> str:
    """A reliability index as it is printed. Its bounds run the other way from those of the probability."""
    if np.isnan(value) or (at_least and (upper_bound or value > _LARGEST_BETA)):
        return formats.NONE
    if abs(value) > _LARGEST_BETA:
        return f">{_LARGEST_BETA}" if value > 0 else f"<−{_LARGEST_BETA}"
    return (">" if upper_bound else "≤" * bool(at_least)) + formats.number(value, 2)
