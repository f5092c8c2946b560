"""How the drained factors change with the water table, from drought to saturation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Result, Work
from peatdocs.calc.bands import Band, bands

LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
"""The heights of the water table above the base of the peat, as shares of the depth."""


@dataclass(frozen=True)
class WaterSensitivity(Result):
    """The lower of the two drained factors at each water level."""

    locations: pd.DataFrame
    """``id``, ``survey``, ``label`` and a column of factors for each level, sorted by the factor when saturated."""
    levels: pd.DataFrame
    """For each level: the lowest factor in each condition, where the lower is, and the count in each band."""
    only_when_dry: tuple[str, ...]
    """The locations that pass at the site's water level, and would fall short if the ground were saturated."""

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``water.csv``."""
        return {"water": self.locations.sort_index().drop(columns="label")}

    def reservations(self) -> Iterator[Reservation]:
        """For the locations that pass only because the water table is taken to be below the surface."""
        yield from Reservation.at(self.only_when_dry, "low-water-table")

    def recommendations(self) -> Iterator[Recommendation]:
        """To confirm the water table at those locations."""
        yield from Recommendation.at(self.only_when_dry, "confirm-water-table", Priority.INVESTIGATION)


def column(level: float) -> str:
    """The name of the column of factors for a water level."""
    return f"drained_at_{100 * level:.10g}_percent"


def assess(work: Work) -> WaterSensitivity | None:
    """Repeat the drained analysis at each level, and at the site's own."""
    analysis = work.site.settings.analysis
    rows = work.of(Stability).locations.dropna(subset="drained_1")
    if rows.empty:
        return None
    table, levels = rows[["id", "survey", "label"]].copy(), []
    for level in sorted({*LEVELS, analysis.water_level}):
        ground = cases.SoilValues.of_rows(rows)
        found = cases.factors(analysis, ground, rows["peat_depth_m"], rows["slope_deg"], water_level=level)
        table[column(level)] = lower = np.minimum(found["drained_1"], found["drained_2"])
        banded = bands(lower, analysis.limit)
        levels.append(
            {
                "level": level,
                **{case: found[case].min() for case in cases.DRAINED},
                "lowest": lower.min(),
                "label": rows["label"].iloc[lower.argmin()],
                **{band.value: int((banded == band).sum()) for band in (Band.UNSTABLE, Band.MARGINAL, Band.ACCEPTABLE)},
            }
        )
    table = table.sort_values(column(1.0), kind="stable")
    turning = (table[column(1.0)] < analysis.limit) & (table[column(analysis.water_level)] >= analysis.limit)
    return WaterSensitivity(table, pd.DataFrame(levels), tuple(table["label"][turning]))
