"""Checks the factors of safety that another report gives against those recomputed here."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import CASES, DRAINED, SOIL, UNDRAINED, SoilValues
from peatdocs.assessment.results import Work
from peatdocs.calc import printed_factors
from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.printed_factors import DesignCase, Printed, RoundedRange
from peatdocs.inputs.field_data.row_findings import Row, places, records
from peatdocs.inputs.settings.analysis import AnalysisSettings

_REPORTED = [f"reported_{case}" for case in CASES]
_SUSPECTS = {  # The inputs that might explain a mismatch: how each is named, and the range that is searched.
    "slope_deg": ("a slope of {}°", 0.001, cases.STEEPEST_DEG),
    "peat_depth_m": ("a depth of {} m", 0.001, 50.0),
    "cu_kpa": ("a cᵤ of {} kPa", 0.001, 500.0),
    "cohesion_kpa": ("a c′ of {} kPa", 0.0, 100.0),
    "friction_angle_deg": ("a φ′ of {}°", 0.0, 60.0),
    "unit_weight_kn_m3": ("a unit weight of {} kN/m³", 5.0, 30.0),
    "surcharge_kpa": ("a surcharge of {} kPa", 0.0, 200.0),
    "water_level": ("a water table at {} of the depth", 0.0, 1.0),
}


class Agreement(StrEnum):
    """How a row's reported factors compare."""

    AS_TYPED = "agrees"
    WITHIN_ROUNDING = "agrees within rounding"
    MISMATCH = "does not agree"


@dataclass(frozen=True)
class ReportedFactors:
    """The comparison at each location that has a reported factor."""

    rows: pd.DataFrame
    """The location's row, with its ``agreement``, an ``explanation`` of a mismatch where one input gives it, and the
    ``implied_depth_m`` and ``implied_slope_deg`` that give the factors of a row that agrees within rounding."""

    def count(self, agreement: str) -> int:
        """The number of rows with one outcome."""
        return int((self.rows["agreement"] == agreement).sum())

    @cached_property
    def mismatches(self) -> pd.DataFrame:
        """The rows that no rounding explains."""
        return self.rows[self.rows["agreement"] == Agreement.MISMATCH]

    @property
    def differences(self) -> list[dict[str, Any]]:
        """Each reported factor of the mismatched rows that is not the recomputed one.

        A row's explanation comes once.
        """
        return [
            {"label": row["label"], "explanation": "" if place else row["explanation"], **difference}
            for row in records(self.mismatches)
            for place, difference in enumerate(_differences(row))
        ]

    @property
    def table(self) -> pd.DataFrame:
        """What ``reported.csv`` holds."""
        implied = ["implied_depth_m", "implied_slope_deg"]
        return self.rows[["id", "survey", *_REPORTED, *CASES, "agreement", *implied, "explanation", "file", "line"]]


def check(locations: pd.DataFrame, work: Work) -> ReportedFactors | None:
    """Compare each location's reported factors with the recomputed ones, and warn of those that differ.

    The other report's inputs were rounded for printing. So a row is a mismatch only if no single depth and slope that
    round to the printed ones give all its reported factors.
    """
    rows = _comparable(locations[locations[_REPORTED].notna().any(axis="columns")], work)
    if rows.empty:
        return None
    analysis = work.site.settings.analysis
    recomputed = rows[list(CASES)].to_numpy(float).T
    as_typed = np.asarray(_printed(rows).holds(recomputed).all(axis=0))
    depth, slope = np.full((2, len(rows)), np.nan)
    depth[~as_typed], slope[~as_typed] = _reconcile(rows[~as_typed], analysis, CASES)
    wrong = ~as_typed & np.isnan(depth)
    explanation = np.full(len(rows), "", dtype=object)
    explanation[wrong] = _explain(rows[wrong], analysis)
    rows = rows.assign(
        agreement=np.select([as_typed, wrong], [Agreement.AS_TYPED, Agreement.MISMATCH], Agreement.WITHIN_ROUNDING),
        implied_depth_m=depth,
        implied_slope_deg=slope,
        explanation=explanation,
    )
    limits = analysis.limit, analysis.undrained_limit
    for row, place in places(rows[wrong]):
        told = "; ".join(
            f"{each['reported']} against {formats.factor(each['recomputed'], *limits)} ({each['case'].lower()})"
            for each in _differences(row)
        )
        message = f"What is reported for {row['label']} differs from what its inputs give, beyond any rounding: {told}."
        place["remedy"] = "Check the row's inputs against the source of the reported factors."
        work.findings.warning("reported-mismatch", f"{message} {row['explanation']}".strip(), **place)
    return ReportedFactors(rows)


def _comparable(rows: pd.DataFrame, work: Work) -> pd.DataFrame:
    """The rows with only those reported factors that can be recomputed. Each other one gets a warning.

    A slope taken from the terrain does not count, since it is not among the row's own inputs.
    """
    ours = rows[list(CASES)].notna().to_numpy() & (rows["slope_source"] != "terrain").to_numpy()[:, None]
    theirs = rows[_REPORTED].to_numpy(float)
    uncheckable = (~ours & ~np.isnan(theirs)).any(axis=1)
    for row, place in places(rows[uncheckable]):
        if row["peat_depth_m"] > 0:
            lacks = "measured slope" if row["slope_source"] in ("", "terrain") else "strength for that analysis"
        else:
            lacks = "peat" if row["peat_depth_m"] == 0 else "depth"
        place["remedy"] = "Give the inputs that the reported factor was worked out from."
        message = f"{row['label']} has no {lacks}, so a reported factor cannot be checked."
        work.findings.warning("reported-unchecked", message, **place)
    checkable = np.where(ours, theirs, np.nan)
    kept = rows.assign(**dict(zip(_REPORTED, checkable.T, strict=True)))
    return kept[kept[_REPORTED].notna().any(axis="columns")]


def _printed(rows: pd.DataFrame) -> RoundedRange:
    """The range of values that rounds to each reported factor, with a row for each case.

    A ``_step`` column holds the last decimal place that was typed: 0.01 for 1.25, which stands for 1.245 to 1.255.
    """
    values = [rows[name].to_numpy(float) for name in _REPORTED]
    steps = [rows[f"{name}_step"].to_numpy(float) for name in _REPORTED]
    return printed_factors.span(np.array(values), np.nan_to_num(steps))


def _reconcile(rows: pd.DataFrame, analysis: AnalysisSettings, chosen: tuple[str, ...]) -> tuple[Array, Array]:
    """For each row, a depth and a slope within its rounding that give its factors in the ``chosen`` cases, or NaN."""
    if rows.empty:
        return np.empty(0), np.empty(0)
    ground, ones = SoilValues.of_rows(rows), np.ones(len(rows))
    loadings: dict[str, list[DesignCase]] = {case: [] for case in CASES}
    for factors in cases.combinations(analysis).values():
        design = ground.design(factors)
        water = (analysis.water_unit_weight_kn_m3 * factors.permanent, analysis.water_level)
        for case in CASES:
            strength = (design.cu, 0.0) if case in UNDRAINED else (design.cohesion, design.friction_angle_deg)
            surcharge = analysis.surcharge_kpa * factors.surcharge if case.endswith("2") else 0.0
            values = (*strength, design.unit_weight, surcharge, *water)
            loadings[case].append(DesignCase(*(ones * floats(value) for value in values)))
    low, high = _printed(rows)
    printed = [Printed(RoundedRange(low[n], high[n]), loadings[case]) for n, case in enumerate(CASES) if case in chosen]
    depth = printed_factors.span(rows["peat_depth_m"], rows["peat_depth_m_step"].fillna(0))
    ground_slope = printed_factors.span(rows["ground_slope_deg"], rows["slope_deg_step"].fillna(0))
    base_slope = printed_factors.span(rows["base_slope_deg"], rows["base_slope_deg_step"].fillna(0))
    steeper = RoundedRange(*np.fmax(ground_slope, base_slope))
    return printed_factors.reconcile(depth, steeper, printed)


def _explain(rows: pd.DataFrame, analysis: AnalysisSettings) -> list[str]:
    """For each mismatch, a sentence naming one changed input that would give its reported factors, or nothing.

    If no input explains all four cases, but the drained or the undrained pair agrees, it tries the other pair alone.
    """
    told = _explain_cases(rows, analysis, CASES, "what is reported")
    for name, suspect, other in (("undrained", UNDRAINED, DRAINED), ("drained", DRAINED, UNDRAINED)):
        left: Mask = told == ""
        left[left] = ~np.isnan(_reconcile(rows[left], analysis, other)[0])
        told[left] = _explain_cases(
            rows[left], analysis, suspect, f"what is reported, if used in the {name} cases only"
        )
    return list(told)


def _explain_cases(rows: pd.DataFrame, analysis: AnalysisSettings, chosen: tuple[str, ...], what: str) -> Any:
    """For each row, a sentence on one changed input that gives the ``chosen`` cases. It ends "would give ``what``".

    Each suspect input is solved for in turn. Those whose value has the fewest significant figures are named, since a
    round value is the likeliest to have been typed.
    """
    told = np.full(len(rows), "", dtype=object)
    if rows.empty:
        return told
    inputs = {"surcharge_kpa": analysis.surcharge_kpa, "water_level": analysis.water_level}
    given: dict[str, Any] = {name: inputs[name] if name in inputs else rows[name].to_numpy(float) for name in _SUSPECTS}
    # From here on, an array has a row for each suspect and a column for each location.
    case_numbers = [CASES.index(case) for case in chosen]
    printed = RoundedRange(*(edge[case_numbers, None] for edge in _printed(rows)))
    search_ranges = np.array([limits for _, *limits in _SUSPECTS.values()])
    least, most = search_ranges.T[..., None] * np.ones(len(rows))
    factors = partial(_factors_with, analysis, given, chosen)
    lowest = printed_factors.least_input(factors, printed, least, most)
    values, figures = printed_factors.roundest_input(factors, printed, lowest, most)
    # Where the slope or depth was rounded too, the soil value that was used is only near the one solved for.
    step = printed_factors.last_place(lowest, 2)
    near = np.round(lowest / step) * step
    unexplained = ~np.asarray((figures <= 2).any(axis=0))
    for index, works in _soil_values_that_work(rows[unexplained], analysis, chosen, near[:, unexplained]).items():
        found = np.flatnonzero(unexplained)[works]
        values[index, found], figures[index, found] = near[index, found], 2
    values, figures = values.T, figures.T
    for index in np.flatnonzero(~np.isnan(figures).all(axis=1)).tolist():
        fewest = figures[index] == np.nanmin(figures[index])
        suspects = zip(_SUSPECTS.values(), values[index], fewest, strict=True)
        named = [words.format(f"{value:g}") for (words, _, _), value, best in suspects if best]
        told[index] = f"A{formats.listed(named, 'or')[1:]} would give {what}."
    return told


def _soil_values_that_work(
    rows: pd.DataFrame, analysis: AnalysisSettings, chosen: tuple[str, ...], values: Array
) -> dict[int, Mask]:
    """For each suspect that is a property of the soil, by its index: the rows where its trial value gives a match.

    The depth and the slope may take any value that rounds to the printed one.
    """
    if rows.empty:
        return {}
    soil = {index: name for index, name in enumerate(_SUSPECTS) if name in SOIL}
    trials = pd.concat([rows.assign(**{name: values[index]}) for index, name in soil.items()])
    works = ~np.isnan(_reconcile(trials, analysis, chosen)[0])
    return dict(zip(soil, works.reshape(len(soil), len(rows)), strict=True))


def _factors_with(analysis: AnalysisSettings, given: dict[str, Any], chosen: tuple[str, ...], values: Array) -> Array:
    """The factors with each suspect changed in turn. ``values`` has a row for each suspect."""
    turns = np.eye(len(given), dtype=bool)[..., None]
    trial = {name: np.where(turn, values, typed) for turn, (name, typed) in zip(turns, given.items(), strict=True)}
    ground = SoilValues(*(trial[name] for name in SOIL))
    loaded = analysis.model_copy(update={"surcharge_kpa": trial["surcharge_kpa"]})
    found = cases.factors(loaded, ground, trial["peat_depth_m"], trial["slope_deg"], water_level=trial["water_level"])
    return np.array([found[case] for case in chosen])


def _differences(row: Row) -> list[dict[str, Any]]:
    """The cases at one location whose reported factor is not the recomputed one, rounded as it was typed."""
    found = []
    for case in CASES:
        reported, step = row[f"reported_{case}"], row[f"reported_{case}_step"]
        if abs(reported - row[case]) > np.nan_to_num(step) / 2:
            decimals = max(0, round(-np.log10(step))) if step > 0 else None
            name = cases.case_name(case)
            found.append({"case": name, "reported": formats.number(reported, decimals), "recomputed": row[case]})
    return found
