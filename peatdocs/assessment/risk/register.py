"""The risk register of each element: probability and impact for each contributory factor, before and after controls."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.risk import register_inputs
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, place_of, records
from peatdocs.inputs.schemes.base import STAGES, find
from peatdocs.inputs.schemes.register import RegisterScheme

NOT_APPLICABLE = "not applicable"
NOT_ASSESSED = Band.NOT_ASSESSED.value
_SCORES = [f"{name}_{stage}" for stage in STAGES for name in ("probability", "impact", "risk", "rating")]


@dataclass(frozen=True)
class Register(Result):
    """The registers, and each element's highest risk."""

    scheme: RegisterScheme
    rows: pd.DataFrame
    """One for each element and factor, with ``needs_controls`` where its first risk calls for notable ones. The
    ``source`` of its scores is ``computed``, ``element``, ``all elements`` or ``derived``, or is empty."""
    elements: pd.DataFrame
    """A row for each element, footprint and road, with the ``band`` of the whole part and its highest ``risk`` and
    ``rating`` at each stage. It ``needs_controls`` if its rating calls for notable ones, or if it falls short whatever
    its rating. It ``remains`` too high if its rating still calls for them after controls. ``scored`` is false where the
    engineer scored no factor."""
    without: tuple[str, ...]
    """The elements with neither a score nor a distance to a watercourse, for which no risk can be worked out."""

    def of(self, element: str) -> pd.DataFrame:
        """One element's register."""
        return self._by_element[element]

    @cached_property
    def _by_element(self) -> dict[Any, pd.DataFrame]:
        return dict(iter(self.rows.groupby("element")))

    def highest(self, stage: str) -> str:
        """The highest rating of any element, before (``pre``) or after (``post``) controls."""
        return max(self.elements[f"rating_{stage}"], key=lambda name: _rank(self.scheme, name), default=NOT_ASSESSED)

    def counts(self) -> list[Row]:
        """The number of elements with each rating, highest first."""
        names = [*(rating.name for rating in reversed(self.scheme.ratings)), NOT_APPLICABLE, NOT_ASSESSED]
        counts: list[Row] = [
            {"rating": name, **{stage: int((self.elements[f"rating_{stage}"] == name).sum()) for stage in STAGES}}
            for name in names
        ]
        return [
            row for row in counts if row["pre"] or row["post"] or row["rating"] not in (NOT_APPLICABLE, NOT_ASSESSED)
        ]

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``risk.csv`` and ``risk_summary.csv``."""
        summary = ["id", "risk_pre", "rating_pre", "needs_controls", "risk_post", "rating_post", "unassessed", "band"]
        scores = self.rows[["element", "factor", *_SCORES, "needs_controls", "observation", "controls", "source"]]
        whole = {column: "Int64" for column in _SCORES if not column.startswith("rating")}
        return {
            "risk": scores.astype(whole),
            "risk_summary": self.elements[summary].astype({"risk_pre": "Int64", "risk_post": "Int64"}),
        }

    def reservations(self) -> Iterator[Reservation]:
        """A risk that controls do not bring down, and factors that nobody assessed."""
        elements = self.elements
        yield from Reservation.at(elements["label"][elements["remains"]], "risk-remains")
        partial = elements["label"][elements["unassessed"] > 0]
        registers = formats.plural(len(partial), "register is", "registers are")
        yield from Reservation.at(partial, "register-incomplete", registers=registers)

    def recommendations(self) -> Iterator[Recommendation]:
        """The controls, and the registers that are still to be scored."""
        elements, routine = self.elements, self.scheme.routine_controls
        lacking = [*elements["label"][elements["unassessed"] > 0], *self.without]
        yield from Recommendation.at(elements["label"][elements["remains"]], "reduce-risk", Priority.DESIGN)
        yield from Recommendation.at(lacking, "complete-registers", Priority.INVESTIGATION)
        notable = elements["label"][elements["needs_controls"]]
        yield from Recommendation.at(notable, "notable-controls", Priority.PRECAUTION)
        yield from Recommendation.when(routine, "routine-controls", Priority.PRECAUTION, controls=routine)

    def highest_risk(self) -> tuple[str, str, str]:
        """The highest rating of any element."""
        return "contributory factor", self.highest("pre"), self.highest("post")


def assess(work: Work) -> Register | None:
    """Score each element, footprint and road that has a score in ``risk.csv`` or a distance to a watercourse."""
    scheme, scores = work.site.schemes.get(RegisterScheme), _Scores(work.site.tables.get("risk"))
    rows, elements, without = [], [], []
    for part, element in register_inputs.subjects(work, scheme):
        element["scored"] = scores.has(part)
        if not element["scored"] and math.isnan(element["impact"]):
            without.append(part.id)
            if scores.any:
                place = place_of(element, "", "Score it in risk.csv, and give its distance to a watercourse.")
                work.findings.warning("no-register", f"{part.id} has no risk register.", **place)
            continue
        register = _register(part, element, scores, scheme, work)
        rows += register
        elements.append({**element, **_overall(register, scheme)})
        elements[-1]["needs_controls"] |= element["band"] in SHORT
        _report_gaps(element, register, work)
    if not elements:
        remedy = "Score the elements in risk.csv, and give each its watercourse_distance_m."
        work.findings.warning("no-register", "No element has a risk register.", file="risk.csv", remedy=remedy)
        return None
    return Register(scheme, pd.DataFrame(rows), pd.DataFrame(elements), tuple(without))


class _Scores:
    """The rows of ``risk.csv``, by element and factor. A row for all elements has None as its element.

    A row with no probability, as ``peatdocs scores`` writes, does not hide a score from elsewhere.
    """

    def __init__(self, risk: pd.DataFrame | None) -> None:
        self._rows: dict[tuple[str | None, int], Row] = {}
        for row in [] if risk is None else records(risk):
            blank = math.isnan(row["probability_pre"]) and math.isnan(row["probability_post"])
            if blank:
                row["source"] = ""
            else:
                row["source"] = "all elements" if row["every"] else "element"
            self._rows[None if row["every"] else row["element"], int(row["factor"])] = row
        self._scored = {name for (name, _), row in self._rows.items() if row["source"]}
        self.any = bool(self._scored)

    def has(self, part: Part) -> bool:
        """Whether the engineer scored any factor for a part."""
        return not self._scored.isdisjoint((part.id, part.within, None))

    def of(self, part: Part, number: int, derived: Row | None, impact: float) -> Row:
        """The part's own score for a factor, or else the worse of the score for all elements and the derived one.

        ``impact`` is the part's own, from its distance to a watercourse.
        """
        own = self._rows.get((part.id, number)) or self._rows.get((part.within, number), {})
        if own.get("source"):
            return own
        chosen = general = self._rows.get((None, number), {})
        if derived and not general.get("probability_pre", math.nan) >= derived["probability_pre"]:
            chosen = derived | _higher_impacts(general, impact)
        # The words and impacts of an unscored row of its own still stand.
        return chosen | {key: value for key, value in own.items() if value != "" and not pd.isna(value)}


def _higher_impacts(typed: Row, impact: float) -> Row:
    """The impacts of a row for all elements that are above a part's own ``impact``, which may be NaN.

    They still hold where a derived probability replaces that row's, or evidence of a hazard would lower the risk.
    """
    higher = {}
    for key in (f"impact_{stage}" for stage in STAGES):
        stated = typed.get(key, math.nan)
        if not (math.isnan(stated) or stated <= impact):
            higher[key] = impact = stated
    return higher


def _stability_score(element: Row, scheme: RegisterScheme) -> float:
    """The probability score of the register's first factor, from the part's factor of safety. NaN if it has none."""
    if element["band"] == Band.NO_PEAT:
        return 0
    return math.nan if math.isnan(element["scaled"]) else find(scheme.fos_scores, element["scaled"]).score


def _register(part: Part, element: Row, scores: _Scores, scheme: RegisterScheme, work: Work) -> list[Row]:
    """One part's register: a row for each contributory factor, with its scores before and after controls."""
    computed: Row = dict.fromkeys(("probability_pre", "probability_post"), _stability_score(element, scheme))
    register = []
    for number, factor in enumerate(scheme.factors, start=1):
        if number == 1:
            given: Row = computed | {"source": "computed"}
        else:
            derived = register_inputs.derived(factor, part, work)
            given = scores.of(part, number, derived, element["impact"])
            if derived and given.get("probability_pre", math.nan) < derived["probability_pre"]:
                _report_milder(part, factor.name, given, derived, work)
        row: Row = {"element": element["id"], "factor": number, "name": factor.name}
        row |= {key: given.get(key, "") for key in ("observation", "controls", "source", "file")}
        row["line"] = given.get("line")
        row["own_impacts"] = [stage for stage in STAGES if not math.isnan(given.get(f"impact_{stage}", math.nan))]
        impact = element["impact"]
        for stage in STAGES:
            probability = given.get(f"probability_{stage}", math.nan)
            # An impact that is typed for before controls carries over to after them, unless another is typed.
            stated = given.get(f"impact_{stage}", math.nan)
            if not math.isnan(stated):
                impact = stated
            risk, rating = _rate(probability, impact, scheme)
            row |= {f"probability_{stage}": probability, f"impact_{stage}": impact}
            row |= {f"risk_{stage}": risk, f"rating_{stage}": rating}
        register.append(row | {"needs_controls": _needs_controls(scheme, row["rating_pre"])})
    return register


def _report_milder(part: Part, factor: str, typed: Row, derived: Row, work: Work) -> None:
    """Warn that the engineer's score, which is used, is under the derived one. If that is only 1, it is a note."""
    message = (
        f"{part.id} scores {typed['probability_pre']:.0f} for {factor.lower()}, where {derived['probability_pre']} is"
        f" derived: {derived['observation']}. The typed score is used."
    )
    place = place_of(typed, "probability_pre", "Check it against the plans, or leave it empty so that it fills itself.")
    report = work.findings.warning if derived["probability_pre"] > 1 else work.findings.note
    report("typed-below-derived", message, **place)


def _rate(probability: float, impact: float, scheme: RegisterScheme) -> tuple[float, str]:
    if probability == 0:
        return 0, NOT_APPLICABLE
    if math.isnan(probability) or math.isnan(impact):
        return math.nan, NOT_ASSESSED
    risk, rating = scheme.rate(int(probability), int(impact))
    return risk, rating.name


def _rank(scheme: RegisterScheme, rating: str) -> int:
    # A factor that nobody assessed outranks one that does not apply, so it is never reported as no risk.
    return [NOT_APPLICABLE, NOT_ASSESSED, *(known.name for known in scheme.ratings)].index(rating)


def _needs_controls(scheme: RegisterScheme, rating: str) -> bool:
    return any(known.needs_controls for known in scheme.ratings if known.name == rating)


def _overall(register: list[Row], scheme: RegisterScheme) -> Row:
    """A register's highest risk and rating at each stage, and the number of its factors that are not assessed."""
    overall: Row = {"unassessed": sum(NOT_ASSESSED in (row["rating_pre"], row["rating_post"]) for row in register)}
    for stage in STAGES:
        rated = [
            (_rank(scheme, row[f"rating_{stage}"]), row[f"risk_{stage}"], row[f"rating_{stage}"]) for row in register
        ]
        _, overall[f"risk_{stage}"], overall[f"rating_{stage}"] = max(rated)
    overall["needs_controls"] = any(row["needs_controls"] for row in register)
    overall["remains"] = any(_needs_controls(scheme, row["rating_post"]) for row in register)
    return overall


def _report_gaps(element: Row, register: list[Row], work: Work) -> None:
    name = element["id"]
    if any(math.isnan(row["impact_pre"]) and row["probability_pre"] > 0 for row in register):
        work.findings.warning(
            "missing-impact",
            f"{name} has no distance to a watercourse, so a factor with no impact of its own is not assessed.",
            **place_of(element, "watercourse_distance_m", "Give the distance, or add gis/watercourses."),
        )
    unscored = [row["factor"] for row in register[1:] if math.isnan(row["probability_pre"] + row["probability_post"])]
    if unscored:
        which = f"{formats.plural(len(unscored), 'factor')} {', '.join(map(str, unscored))}"
        remedy = "Score each before and after controls, with 0 if it does not apply. 'peatdocs scores' writes the rows."
        message = f"{name} has no score for {which}."
        work.findings.warning("unscored-factor", message, file="risk.csv", id=name, remedy=remedy)
