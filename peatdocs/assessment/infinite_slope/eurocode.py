"""On a site with a global factor, the locations that pass it but would fail Eurocode 7's Combination 2."""

from dataclasses import dataclass

import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Result, Work
from peatdocs.calc.bands import FAILURE, Band
from peatdocs.inputs.field_data.row_findings import places


@dataclass(frozen=True)
class EurocodeComparison(Result):
    """The acceptable locations, seen under Combination 2."""

    lowest: float
    failing: pd.DataFrame
    """The locations whose ``overdesign`` factor would be under 1.0, lowest first."""


def assess(work: Work) -> EurocodeComparison | None:
    """Repeat the analysis of the acceptable locations with Combination 2's partial factors, and note any that fail."""
    analysis = work.site.settings.analysis
    rows = work.of(Stability).in_band(Band.ACCEPTABLE)
    if analysis.eurocode or rows.empty:
        return None
    ground = cases.SoilValues.of_rows(rows)
    found = cases.factors_under(
        cases.eurocode_combination(2), analysis, ground, rows["peat_depth_m"], rows["slope_deg"]
    )
    rows = rows.assign(overdesign=cases.governing(found))
    failing = rows[rows["overdesign"] < FAILURE].sort_values("overdesign", kind="stable")
    for row, place in places(failing):
        message = f"{row['label']} meets the limit of {row['limit']:g}, but would fail Eurocode 7 Combination 2."
        work.findings.note("fails-combination-2", message, **place)
    return EurocodeComparison(float(rows["overdesign"].min()), failing)
