"""The risk registers: reported ratings against recomputed ones, and scores against the controls given."""

import pandas as pd

from peatdocs.assessment.results import Work
from peatdocs.assessment.risk.register import NOT_ASSESSED, Register
from peatdocs.findings import FindingDetails
from peatdocs.formats import listed, plural
from peatdocs.inputs.field_data.row_findings import Row, place_of, places, records
from peatdocs.inputs.schemes.base import STAGES

_WHEN = {"pre": "before controls", "post": "after controls"}


def check_reported(work: Work) -> pd.DataFrame | None:
    """Compare each reported rating with the one that the element's register gives."""
    if "infrastructure" not in work.site.tables:
        return None
    register = work.find(Register)
    rated = {row["id"]: row for row in records(register.elements)} if register else {}
    compared = []
    for row, place in places(work.site.tables["infrastructure"]):
        for stage in STAGES:
            place["column"] = column = f"reported_rating_{stage}"
            if not (reported := row[column]):
                continue
            ours = rated.get(row["id"], {}).get(f"rating_{stage}", NOT_ASSESSED)
            if ours == NOT_ASSESSED:
                place["remedy"] = "Score it in risk.csv, and give its watercourse_distance_m."
                message = f"{row['id']} has no rating {_WHEN[stage]}, so the reported one cannot be checked."
                work.findings.warning("reported-unchecked", message, **place)
                continue
            agrees = reported.casefold().removesuffix(" risk") == ours.casefold().removesuffix(" risk")
            names = {"element": row["id"], "stage": _WHEN[stage].capitalize()}
            compared.append({**names, "reported": reported, "recomputed": ours, "agrees": agrees})
            if not agrees:
                place["remedy"] = "Check the register's scores against the source of the reported rating."
                message = f"{row['id']} is reported as {reported} risk {_WHEN[stage]}, but its register gives {ours}."
                work.findings.warning("reported-mismatch", message, **place)
    return pd.DataFrame(compared) if compared else None


def check_controls(work: Work) -> None:
    """Warn of a risk that stays high, that lacks the controls it needs, or that changes with no control given."""
    if not (register := work.find(Register)):
        return
    rows = register.rows
    notable = [rating.name for rating in register.scheme.ratings if rating.needs_controls]
    # The first factor is computed and has no row for controls, so any control in the register speaks for it.
    given = rows["controls"] != ""
    given |= (rows["factor"] == 1) & given.groupby(rows["element"]).transform("any")
    checks = {
        "risk-remains": (
            rows["rating_post"].isin(notable),
            "{element} is still {post} risk after controls, for {factors}.",
            "Add controls, or move the element.",
        ),
        "controls-missing": (
            rows["needs_controls"] & ~given,
            "{element} is {pre} risk before controls, for {factors}, but no control is given.",
            "Describe the controls in the controls column of risk.csv.",
        ),
        "risk-lowered": (
            (rows["risk_post"] < rows["risk_pre"]) & ~rows["needs_controls"] & ~given,
            "{element} has a lower risk after controls, for {factors}, but no control is given.",
            "Describe the control that lowers it, or keep the score.",
        ),
        "risk-raised": (
            rows["risk_post"] > rows["risk_pre"],
            "{element} has a higher risk after controls than before, for {factors}.",
            "Check that the two scores are not swapped.",
        ),
    }
    order = [rating.name for rating in register.scheme.ratings]
    homes = {row["id"]: place for row, place in places(register.elements)}
    for code, (failing, message, remedy) in checks.items():
        by_element: dict[str, list[Row]] = {}
        for row in records(rows[failing]):
            by_element.setdefault(row["element"], []).append(row)
        for element, found in by_element.items():
            worst = {
                stage: next((name for name in order[::-1] if any(row[f"rating_{stage}"] == name for row in found)), "")
                for stage in STAGES
            }
            factors = f"{plural(len(found), 'factor')} {listed(str(row['factor']) for row in found)}"
            typed = (place_of(row) for row in found if row["file"])
            place = next(typed, homes[element]) | FindingDetails(remedy=remedy)
            work.findings.warning(code, message.format(element=element, factors=factors, **worst), **place)
