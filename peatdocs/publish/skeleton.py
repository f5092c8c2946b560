"""A ``risk.csv`` to fill in: the scores that a site has, and a blank row for each that it lacks."""

import pandas as pd

from peatdocs.assessment.risk.register import Register
from peatdocs.assessment.risk.register_inputs import with_registers
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.inputs.checks.works import EVERY_ELEMENT
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.schemes.register import RegisterScheme
from peatdocs.inputs.tables.locations import RISK
from peatdocs.publish.results import csv_bytes

_SCORES = ["factor", "probability_pre", "probability_post", "impact_pre", "impact_post"]


def skeleton(assessment: Assessment, *, each: bool) -> str:
    """One blank row serves all the elements that lack a factor, unless ``each`` is to have its own."""
    site = assessment.site
    names = [factor.name for factor in site.schemes.get(RegisterScheme).factors]
    given = records(site.tables["risk"]) if "risk" in site.tables else []
    written = {(None if row["every"] else row["element"], row["factor"]) for row in given}
    lacking = _unscored(assessment, len(names))
    wanted = lacking if each else [(None, number) for number in sorted({number for _, number in lacking})]
    blank: list[Row] = [
        {"element": element or _every_element(lacking), "factor": number}
        for element, number in wanted
        if (element, number) not in written
    ]
    rows = pd.DataFrame(given + blank, columns=[column.name for column in RISK.columns])
    rows["factor_name"] = [names[int(number) - 1] for number in rows["factor"]]
    return csv_bytes(rows.astype(dict.fromkeys(_SCORES, float)).astype(dict.fromkeys(_SCORES, "Int64"))).decode()


def _unscored(assessment: Assessment, factors: int) -> list[tuple[str | None, int]]:
    """Each element and factor that neither the engineer nor the maps have scored."""
    register = assessment.find(Register)
    rows = records(register.rows[register.rows["source"] == ""]) if register else []
    rated = set(register.elements["id"]) if register else set()
    others = [part.id for part in with_registers(assessment.of(Layout)) if part.id not in rated]
    unrated = [(name, number) for name in others for number in range(2, factors + 1)]
    return [*((row["element"], row["factor"]) for row in rows), *unrated]


def _every_element(lacking: list[tuple[str | None, int]]) -> str:
    taken = any(name and name.casefold() == EVERY_ELEMENT for name, _ in lacking)
    return "*" if taken else EVERY_ELEMENT
