"""Checks on the construction records and the emergency plan, made as they are read."""

import pandas as pd

from peatdocs.findings import Findings
from peatdocs.inputs.checks.relations import check_repeats
from peatdocs.inputs.field_data.gathering import Data
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.settings.control import Emergency
from peatdocs.inputs.site_yml import SiteYml
from peatdocs.inputs.wording import quoted, suggestion
from peatdocs.inputs.yamlfile import YamlFile


def check(site_yml: SiteYml, data: Data, findings: Findings) -> None:
    """Record an error for everything that does not fit the rest of the site."""
    tables = data.tables
    if "rainfall" in tables and tables["rainfall"]["rain_mm"].isna().all():
        file, remedy = tables["rainfall"]["file"].iloc[0], "Give the readings, with 0 for a dry one."
        findings.error("no-rows", "No row has a reading.", file=file, column="rain_mm", remedy=remedy)
    if "deflections" in tables:
        _check_deflections(tables["deflections"], findings)
    if "monitoring" in tables:
        _check_monitoring(tables["monitoring"], findings)
    if site_yml.file and site_yml.settings and site_yml.settings.emergency:
        _check_barriers(site_yml.settings.emergency, site_yml.file, findings)


def _check_deflections(rows: pd.DataFrame, findings: Findings) -> None:
    rows = rows.dropna(subset="chainage_m")
    place = ["road", "chainage_m"]
    retested = rows.duplicated(place, keep=False)
    fault = ("This place is tested more than once, and the latest test counts.", "Give each test its date.")
    report_rows(findings, rows[retested & rows["date"].isna()], "undated-test", "date", fault)
    check_repeats(rows.dropna(subset="date"), [*place, "date"], findings, "Keep the reading that counts.")


def _check_monitoring(rows: pd.DataFrame, findings: Findings) -> None:
    rows = rows[rows["kind"] != ""]
    rows = rows.assign(first=rows.groupby("id")["kind"].transform("first"))

    def explain(row: Row) -> Fault:
        return f"{quoted(row['id'])} is a {row['first']} on an earlier line.", "Give each its own id."

    report_rows(findings, rows[rows["kind"] != rows["first"]], "mixed-kinds", "kind", explain)


def _check_barriers(plan: Emergency, site_yml: YamlFile, findings: Findings) -> None:
    names = {watercourse.name.casefold(): watercourse.name for watercourse in plan.watercourses}
    for index, barrier in enumerate(plan.barriers):
        if names and barrier.watercourse.casefold() not in names:
            remedy = suggestion(barrier.watercourse, names.values(), "Add it to them.")
            place = site_yml.place("emergency", "barriers", index, "watercourse", remedy=remedy)
            findings.error(
                "unknown-name", f"{quoted(barrier.watercourse)} is not among the plan's watercourses.", **place
            )
