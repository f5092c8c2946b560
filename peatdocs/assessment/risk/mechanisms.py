"""The risk register by mechanism: the engineer's scores, beside the warning signs that the data show."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.worksheet.entries import WorksheetEntry, entries
from peatdocs.calc.bands import Band
from peatdocs.formats import listed
from peatdocs.inputs.field_data.row_findings import Row, place_of, records
from peatdocs.inputs.schemes.base import STAGES
from peatdocs.inputs.schemes.mechanisms import MechanismScheme, Sign, WorksheetCondition
from peatdocs.inputs.schemes.worksheet import Item, WorksheetScheme

_SCORES = [f"{name}_{stage}" for stage in STAGES for name in ("likelihood", "impact", "risk")]


class SignState(StrEnum):
    """What the data say of a sign or a condition, from the least adverse."""

    ABSENT = "absent"
    NOT_KNOWN = "not known"
    PRESENT = "present"


@dataclass(frozen=True)
class Mechanisms(Result):
    """The registers, and the warning signs."""

    scheme: MechanismScheme
    rows: pd.DataFrame
    """One for each element and mechanism. ``remains`` is true where the risk after mitigation still needs action."""
    signs: pd.DataFrame
    """One for each element, mechanism and sign, with its ``state`` and the ``evidence`` for it."""
    tests: pd.DataFrame
    """The ``test`` of each sign, in words."""

    @property
    def elements(self) -> list[str]:
        """The elements that have a register."""
        return list(self.rows["element"].unique())

    @property
    def noted(self) -> pd.DataFrame:
        """The entries that have a sign present, or mitigation."""
        return self.rows[(self.rows["present"] != "") | (self.rows["mitigation"] != "")]

    def signs_at(self, element: str) -> pd.DataFrame:
        """One element's signs, each once."""
        return _each_once(self.signs[self.signs["element"] == element], self.scheme)

    def highest(self, stage: str) -> str:
        """The highest rating, before (``pre``) or after (``post``) mitigation."""
        found = set(self.rows[f"rating_{stage}"])
        return next(rating.name for rating in reversed(self.scheme.ratings) if rating.name in found)

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``mechanisms.csv`` and ``warning_signs.csv``."""
        scores = [*_SCORES[:3], "rating_pre", *_SCORES[3:], "rating_post"]
        columns = ["element", "mechanism", *scores, "signs_present", "signs_absent", "signs_not_known", "mitigation"]
        return {"mechanisms": self.rows[columns].astype(dict.fromkeys(_SCORES, "Int64")), "warning_signs": self.signs}

    def reservations(self) -> Iterator[Reservation]:
        """A risk that mitigation does not bring down."""
        yield from Reservation.at(self.rows["element"][self.rows["remains"]], "mechanism-remains")

    def recommendations(self) -> Iterator[Recommendation]:
        """The mitigation, and what is still to be scored or looked for."""
        rows, at = self.rows, self.rows["element"]
        stated = rows["mitigation"] != ""
        measures = bool(self.scheme.design_mitigation)
        yield from Recommendation.at(at[rows["remains"]], "reduce-risk", Priority.DESIGN, standard_measures=measures)
        yield from Recommendation.at(at[stated], "carry-mitigation", Priority.DESIGN)
        yield from Recommendation.at(at[rows["needs_action"] & ~stated], "state-mitigation", Priority.DESIGN)
        yield from Recommendation.at(at[~rows["assessed"]], "score-mechanisms", Priority.INVESTIGATION)
        unknown = self.signs["element"][self.signs["state"] == SignState.NOT_KNOWN]
        yield from Recommendation.at(unknown, "look-for-signs", Priority.INVESTIGATION)

    def highest_risk(self) -> tuple[str, str, str]:
        """The highest rating of any mechanism."""
        return "mechanism", self.highest("pre"), self.highest("post")


def assess(work: Work) -> Mechanisms:
    """Score every mechanism at each element that has a row in ``mechanisms.csv``."""
    scheme = work.site.schemes.get(MechanismScheme)
    rows, signs = [], []
    for element, own in work.site.tables["mechanisms"].groupby("element", sort=False):
        typed = {row["mechanism"]: row for row in records(own)}
        sheet = {entry.item.key: entry for entry in entries(work, str(element))}
        register = []
        for mechanism in scheme.mechanisms:
            names: Row = {"element": element, "mechanism": mechanism.name}
            found = [names | _sign(sign, sheet) for sign in mechanism.signs]
            register.append(names | _scores(typed.get(mechanism.name), scheme) | _counts(found))
            signs += found
        _report(register, typed, work)
        rows += register
    items = {item.key: item for item in work.site.schemes.get(WorksheetScheme).factors.values()}
    _report_unknown_items(scheme, items, work)
    columns = ["element", "mechanism", "sign", "state", "evidence"]
    return Mechanisms(scheme, pd.DataFrame(rows), pd.DataFrame(signs, columns=columns), _tests(scheme, items))


def _each_once(signs: pd.DataFrame, scheme: MechanismScheme) -> pd.DataFrame:
    """A row for each different sign, with the ``numbers`` of the mechanisms that share it."""
    numbers = {one.name: str(number) for number, one in enumerate(scheme.mechanisms, start=1)}
    alike = [column for column in signs if column != "mechanism"]
    shared = signs.assign(numbers=signs["mechanism"].map(numbers)).groupby(alike, sort=False)["numbers"]
    return shared.agg(", ".join).reset_index()


def _counts(signs: list[Row]) -> Row:
    """The columns that count a mechanism's signs. ``signs_text`` is like "2 of 5 (1)", where 1 is not known."""
    counts = {state: sum(sign["state"] == state for sign in signs) for state in SignState}
    text = f"{counts[SignState.PRESENT]} of {len(signs)}"
    if unknown := counts[SignState.NOT_KNOWN]:
        text += f" ({unknown})"
    present = ". ".join(sign["sign"] for sign in signs if sign["state"] == SignState.PRESENT)
    columns = {f"signs_{state.name.lower()}": counts[state] for state in SignState}
    return columns | {"signs": len(signs), "signs_text": text, "present": present}


def _tests(scheme: MechanismScheme, items: Mapping[str, Item]) -> pd.DataFrame:
    """A row for each different sign, with the worksheet's conditions for it in words."""

    def told(condition: WorksheetCondition) -> str:
        if (item := items.get(condition.item)) is None:
            return f"{condition.item} (not on the worksheet)"
        wanted = condition.text if condition.rated is None else f"rated {condition.rated}"
        return f"{item.heading}: {wanted}{' or more' if condition.rated in (1, 2) else ''}"

    def test(sign: Sign) -> str:
        either = "; or ".join(map(told, sign.any_of))
        parts = [*map(told, sign.all_of), f"either {either}" if sign.all_of and len(sign.any_of) > 1 else either]
        return "; and ".join(filter(None, parts))

    rows = [(mechanism.name, sign.name, test(sign)) for mechanism in scheme.mechanisms for sign in mechanism.signs]
    return _each_once(pd.DataFrame(rows, columns=["mechanism", "sign", "test"]), scheme)


def _state(condition: WorksheetCondition, entry: WorksheetEntry | None) -> SignState:
    """Whether one item of an element's worksheet meets a condition: present, absent or not known."""
    if entry is None or (entry.rating is None and not entry.value.absent):
        return SignState.NOT_KNOWN
    if entry.rating is None:
        return SignState.ABSENT
    # Weak evidence can show that a sign is there, but not that it is absent.
    absent = SignState.NOT_KNOWN if entry.filled and entry.known and entry.known.weak else SignState.ABSENT
    if condition.rated is not None:
        return SignState.PRESENT if entry.rating >= condition.rated else absent
    if (values := entry.value.numbers) is None:
        return SignState.NOT_KNOWN
    if not condition.overlaps(values):
        return SignState.NOT_KNOWN if entry.filled and entry.known and entry.known.at_most else absent
    # A closed range was measured, so any overlap counts. An open one, such as "over 3.6 m", must meet it throughout.
    measured = None not in (values.at_least, values.up_to)
    return SignState.PRESENT if measured or condition.covers(values) else SignState.NOT_KNOWN


def _sign(sign: Sign, sheet: Mapping[str, WorksheetEntry]) -> Row:
    """One sign's state, and its evidence. It needs all of ``all_of``, and at least one of ``any_of``.

    The states run absent, not known, present. So "all of" is the least of them, and "any of" the greatest.
    """

    def states(conditions: list[WorksheetCondition]) -> list[tuple[str, SignState]]:
        found = [(one, _state(one, sheet.get(one.item))) for one in conditions]
        return [(one.item, state) for one, state in found if not (one.if_known and state is SignState.NOT_KNOWN)]

    needed, either = states(sign.all_of), states(sign.any_of)
    parts = [state for _, state in needed]
    if sign.any_of:
        parts.append(max((state for _, state in either), key=list(SignState).index, default=SignState.NOT_KNOWN))
    state = min(parts, key=list(SignState).index, default=SignState.NOT_KNOWN)
    deciding = [sheet[key] for key, own in (*needed, *either) if own is state and key in sheet]
    return {"sign": sign.name, "state": state.value, "evidence": _evidence(deciding)}


def _evidence(deciding: list[WorksheetEntry]) -> str:
    """The items that settle a sign, or that it waits for."""

    def told(entry: WorksheetEntry) -> str:
        unit = entry.item.unit if entry.value.numbers and entry.text[-1].isdigit() else ""
        rated = f"rated {entry.rating} by the engineer" if entry.overridden else ""
        value = f"{entry.text}{'' if unit in ('', '°', '%') else ' '}{unit}"
        return f"{entry.item.name}: {', '.join(filter(None, (value, rated))) or 'not given'}"

    return ". ".join(map(told, deciding))


def _scores(given: Row | None, scheme: MechanismScheme) -> Row:
    """One mechanism's scores and ratings, before and after mitigation. With no row, it is not assessed."""
    if given is None:
        unscored = {f"rating_{stage}": Band.NOT_ASSESSED.value for stage in STAGES} | {"mitigation": ""}
        return (
            dict.fromkeys(_SCORES, math.nan) | unscored | {"assessed": False, "needs_action": False, "remains": False}
        )
    row: Row = {"mitigation": given["mitigation"], "assessed": True}
    for stage, flag in zip(STAGES, ("needs_action", "remains"), strict=True):
        likelihood, impact = int(given[f"likelihood_{stage}"]), int(given[f"impact_{stage}"])
        risk, rating = scheme.rate(likelihood, impact)
        row |= {f"likelihood_{stage}": likelihood, f"impact_{stage}": impact, f"risk_{stage}": risk}
        row |= {f"rating_{stage}": rating.name, flag: rating.needs_controls}
    return row


def _report(register: list[Row], typed: Mapping[str, Row], work: Work) -> None:
    def warn(code: str, given: Row, column: str, message: str, remedy: str) -> None:
        work.findings.warning(code, message, **place_of(given, column, remedy))

    first = next(iter(typed.values()))
    if unscored := [f"'{row['mechanism']}'" for row in register if not row["assessed"]]:
        message = f"{first['element']} is not assessed for {listed(unscored, 'or')}."
        warn(
            "unscored-mechanism", first, "mechanism", message, "Score it, with a likelihood of 0 if it does not apply."
        )
    for row in (row for row in register if row["assessed"]):
        given, about = typed[row["mechanism"]], f"At {row['element']}, '{row['mechanism']}'"
        change = [row[f"{name}_post"] - row[f"{name}_pre"] for name in ("likelihood", "impact")]
        if row["remains"]:
            message = f"{about} is still {row['rating_post']} after mitigation."
            warn("mechanism-risk-remains", given, "likelihood_post", message, "Mitigate it further, or move the work.")
        if not row["mitigation"] and (row["needs_action"] or min(change) < 0):
            why = "scores less after mitigation" if min(change) < 0 else f"is {row['rating_pre']}"
            warn("mitigation-missing", given, "mitigation", f"{about} {why}, and none is given.", "Say what is done.")
        if row["risk_post"] > row["risk_pre"]:
            message = f"{about} scores more after mitigation than before."
            warn("mechanism-risk-raised", given, "likelihood_post", message, "Check that the columns are not swapped.")
        if row["likelihood_pre"] <= 1 and 2 * row["signs_present"] > row["signs"]:
            message = (
                f"{about} has a likelihood of {row['likelihood_pre']}, though {row['signs_present']} of its"
                f" {row['signs']} warning signs are present."
            )
            warn("signs-outweigh-likelihood", given, "likelihood_pre", message, "Review the likelihood.")


def _report_unknown_items(scheme: MechanismScheme, keys: Mapping[str, Item], work: Work) -> None:
    conditions = [one for way in scheme.mechanisms for sign in way.signs for one in (*sign.all_of, *sign.any_of)]
    if unknown := sorted({f"'{one.item}'" for one in conditions if one.item not in keys}):
        files = work.site.schemes.files
        work.findings.warning(
            "unknown-sign-item",
            f"No item of the worksheet has the key {listed(unknown, 'or')}, so the signs that use it are not known.",
            file=files.get(scheme.name) or files[WorksheetScheme.name],
            remedy="Give the two schemes the same keys.",
        )
