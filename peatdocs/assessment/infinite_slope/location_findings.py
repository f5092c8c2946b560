"""What the engineer must be told about the locations: gaps in their data, and ground that strains the method."""

from collections.abc import Iterable

import pandas as pd

from peatdocs.assessment.infinite_slope.cases import STEEPEST_DEG
from peatdocs.assessment.results import Work
from peatdocs.calc.bands import Band
from peatdocs.inputs.field_data.row_findings import places

_IN_DEGREES = "Check that the slope is in degrees. If it is, analyse a cross-section."
_STEEP_SLOPES = {
    "measured": ("slope_deg", _IN_DEGREES),
    "base": ("base_slope_deg", _IN_DEGREES),
    "judged": ("", "Check that the slope in its judgement is in degrees. If it is, analyse a cross-section."),
    "terrain": ("", "Check the ground levels that give this slope. If they are right, analyse a cross-section."),
}
"""By where a slope came from: the column of the location's own file that holds it, if any, and the remedy."""


def report(locations: pd.DataFrame, buoyant: Iterable[str], work: Work) -> None:
    """Record the findings about the locations, and about the ``buoyant`` materials among them."""
    _report_gaps(locations, work)
    _report_ground(locations.dropna(subset="governing"), buoyant, work)


def _report_gaps(rows: pd.DataFrame, work: Work) -> None:
    warn = work.findings.warning
    # The schedule of works tells what an element lacks, if it is judged on the ground under it.
    unassessed = rows[(rows["band"] == Band.NOT_ASSESSED) & ~rows["from_ground"]]
    has_depth = unassessed["peat_depth_m"] > 0
    for row, place in places(unassessed[~has_depth], "peat_depth_m"):
        place["remedy"] = "Give its depth, or 0 if there is no peat."
        warn("missing-depth", f"{row['label']} has no depth, so it is not assessed.", **place)
    remedy = "Give its slope, or terrain that covers it."
    for row, place in places(unassessed[has_depth], "slope_deg"):
        place["remedy"] = remedy
        warn("missing-slope", f"{row['label']} has no slope, so it is not assessed.", **place)
    for row, place in places(rows[rows["governing"].notna() & rows["ground_slope_deg"].isna()], "slope_deg"):
        place["remedy"] = remedy
        warn("missing-slope", f"{row['label']} has no ground slope, so the slope of its base is used alone.", **place)
    unplaced = rows[rows["easting"].isna()]
    if len(unplaced) == len(rows):
        message = "No location has coordinates, so the report has no plans or maps."
        work.findings.note("missing-coordinates", message, file=rows["file"].iloc[0])
        return
    for row, place in places(unplaced, "easting"):
        place["remedy"] = "Give its easting and northing."
        warn("missing-coordinates", f"{row['label']} has no coordinates, so it is on no plan or map.", **place)


def _report_ground(assessed: pd.DataFrame, buoyant: Iterable[str], work: Work) -> None:
    for row, place in places(assessed[assessed["slope_deg"] > STEEPEST_DEG]):
        place["column"], place["remedy"] = _STEEP_SLOPES[row["slope_source"]]
        message = (
            f"{row['label']} has a slope of {row['slope_deg']:g}°. Beyond 45° the infinite slope overstates safety."
        )
        work.findings.warning("steep-slope", message, **place)
    for name in buoyant:
        work.findings.warning(
            "buoyant-peat",
            f"The material '{name}' is lighter than the uplift on its base, so it is buoyant."
            " Its effective stress is not allowed below zero.",
            **work.site.place(f"materials.{name}.unit_weight_kn_m3", "Check its unit weight and the water level."),
        )
    for material, users in assessed.groupby("material", sort=False):
        for missing in ("undrained", "drained"):
            if users[f"{missing}_1"].isna().any():
                message = f"The material '{material}' has no {missing} strength, so it gets no {missing} analysis."
                work.findings.note("one-analysis", message, **work.site.place(f"materials.{material}"))
