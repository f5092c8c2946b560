"""Checks the worksheet and the register by mechanism against their schemes, as they are read."""

from collections.abc import Mapping
from pathlib import PurePosixPath

import pandas as pd

from peatdocs.findings import Findings
from peatdocs.formats import listed
from peatdocs.inputs.checks.relations import check_repeats, resolve
from peatdocs.inputs.field_data.gathering import Data
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.notation.worksheet import read_value
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.schemes import Schemes
from peatdocs.inputs.schemes.mechanisms import MechanismScheme
from peatdocs.inputs.schemes.worksheet import WorksheetScheme
from peatdocs.inputs.tables.control import WORKSHEET
from peatdocs.inputs.wording import quoted, suggestion

_WITH_IDS = ("infrastructure", "floating_roads", "spoil", "cuts", "probes")


def check(folder: SiteFolder, schemes: Schemes, data: Data, mapped: list[str], findings: Findings) -> None:
    """Record an error for everything that does not fit the schemes or the rest of the site.

    ``mapped`` has the names of the footprints and roads.
    """
    tables = data.tables
    if data.unread.isdisjoint(_WITH_IDS):
        _check_elements(folder, tables, mapped, findings)
    if "worksheet" in tables and not schemes.refused(WorksheetScheme):
        _check_worksheet(tables["worksheet"], schemes.get(WorksheetScheme), findings)
    if "mechanisms" in tables and not schemes.refused(MechanismScheme):
        _check_mechanisms(tables["mechanisms"], schemes.get(MechanismScheme), findings)


def _check_elements(
    folder: SiteFolder, tables: Mapping[str, pd.DataFrame], mapped: list[str], findings: Findings
) -> None:
    """Check that each element in the worksheet and the mechanisms is one that the site has.

    A site with no ``infrastructure`` table may call its elements what it likes.
    """
    for name in ("worksheet", "mechanisms"):
        if name in tables and "infrastructure" in tables:
            known = [one for table in _WITH_IDS if table in tables for one in tables[table]["id"]]
            known += [*mapped, *(PurePosixPath(file).stem for file in folder.list("sections"))]
            resolve(tables[name], WORKSHEET.column("element"), known, "infrastructure.csv", findings)


def _check_worksheet(rows: pd.DataFrame, scheme: WorksheetScheme, findings: Findings) -> None:
    items = scheme.factors
    remedy = f"Use one of the scheme's {len(items)} items, which run from {min(items)} to {max(items)}."
    known = rows["item"].isin(items)
    unknown = rows[rows["item"].notna() & ~known]
    report_rows(findings, unknown, "unknown-item", "item", lambda row: (f"There is no item {row['item']:g}.", remedy))

    def fault(number: float, text: str) -> tuple[str, str] | None:
        try:
            read_value(text, items[int(number)])
        except RefusedError as error:
            return error.message, error.remedy
        return None

    unrated = rows[known & rows["rating"].isna()]
    faults = pd.Series(map(fault, unrated["item"], unrated["value"]), unrated.index, object).dropna()
    report_rows(
        findings, rows.loc[faults.index].assign(fault=faults), "unrated-value", "value", lambda row: row["fault"]
    )
    check_repeats(rows[known], ["element", "item"], findings)


def _check_mechanisms(rows: pd.DataFrame, scheme: MechanismScheme, findings: Findings) -> None:
    """Check that each mechanism is one of the scheme's, and respell it in place as the scheme names it."""
    names = [mechanism.name for mechanism in scheme.mechanisms]
    found = {typed: one.name for typed in rows["mechanism"].unique() if (one := scheme.mechanism(typed))}

    def explain(row: Row) -> Fault:
        spellings = [name for one in scheme.mechanisms for name in (one.name, *one.aliases)]
        remedy = suggestion(row["mechanism"], spellings, f"Use {listed(map(quoted, names), 'or')}.")
        return f"{quoted(row['mechanism'])} is not one of the scheme's mechanisms.", remedy

    known = rows["mechanism"].isin(found)
    report_rows(findings, rows[~known & (rows["mechanism"] != "")], "unknown-mechanism", "mechanism", explain)
    rows["mechanism"] = rows["mechanism"].map(found).astype("str").fillna(rows["mechanism"])
    check_repeats(rows[known], ["element", "mechanism"], findings)
