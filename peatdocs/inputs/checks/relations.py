"""Checks between the rows of a table, and between tables."""

from collections.abc import Collection, Mapping

import pandas as pd

from peatdocs.findings import Findings, Severity
from peatdocs.formats import listed, number
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import InputColumn, InputTable
from peatdocs.inputs.wording import quoted, suggestion

_SUGGEST_AMONG = 2000


def check(
    tables: Mapping[str, pd.DataFrame], unread: Collection[str], materials: Collection[str] | None, findings: Findings
) -> None:
    """Check keys, references and depths. Nothing is checked against a table that is ``unread`` for its errors."""
    for name, rows in tables.items():
        _check_key(TABLES[name], rows, findings)
        for column in TABLES[name].columns:
            target = column.refers_to
            if target == "materials" and materials is not None:
                resolve(rows, column, materials, "the materials of site.yml", findings)
            elif target in TABLES and target not in unread:
                known = tables[target][TABLES[target].key[0]].tolist() if target in tables else []
                resolve(rows, column, known, f"{target}.csv", findings)
    if "strata" in tables:
        _check_strata(tables["strata"], findings)
    if "infrastructure" in tables:
        elements = tables["infrastructure"]
        swapped = elements[elements["depth_min_m"] > elements["depth_max_m"]]
        fault = ("The shallowest peat is deeper than the deepest.", "Check depth_min_m and depth_max_m.")
        report_rows(findings, swapped, "impossible-value", "depth_min_m", fault)


def _check_key(table: InputTable, rows: pd.DataFrame, findings: Findings) -> None:
    """Report rows that have the same key. In a table that has surveys this is a warning, and both rows are kept."""
    key = list(table.key)
    if not key or not (repeated := rows.duplicated(key)).any():
        return
    first = rows.groupby(key, sort=False, dropna=False)[["file", "line"]].transform("first")
    rows = rows.assign(first_file=first["file"], first_line=first["line"])
    given = rows[key].notna().all(axis="columns") & ~rows[key[0]].isin([""])
    kept = "survey" in key

    def explain(row: Row) -> Fault:
        values = (f"{name} {_shown(row[name])}" for name in key if row[name] != "")
        where = "" if row["first_file"] == row["file"] else f" of {row['first_file']}"
        message = f"The {' with '.join(values)} is also on line {row['first_line']}{where}."
        if kept:
            return f"{message} Both rows are kept.", "Rename one, or give each its survey."
        return message, "Remove one of the rows, or rename it."

    code, severity = ("repeated-id", Severity.WARNING) if kept else ("repeated-row", Severity.ERROR)
    report_rows(findings, rows[repeated & given], code, key[0], explain, severity)


def check_repeats(rows: pd.DataFrame, key: list[str], findings: Findings, remedy: str = "Remove one of them.") -> None:
    """Record an error for each row that has the same values as an earlier one in the columns of ``key``.

    This is for tables that declare no key, because their repeats show only once :func:`resolve` has respelt the names.
    """
    repeats = rows.assign(first=rows.groupby(key, dropna=False)["line"].transform("first"))[rows.duplicated(key)]
    what = listed(name.removesuffix("_m") for name in key)
    report_rows(
        findings, repeats, "repeated-row", key[-1], lambda row: (f"Line {row['first']} has the same {what}.", remedy)
    )


def _shown(value: object) -> str:
    return number(value) if isinstance(value, float) else quoted(value)


def resolve(rows: pd.DataFrame, column: InputColumn, known: Collection[str], where: str, findings: Findings) -> None:
    """Respell in place a name that differs only in letter case, and report any other that is not known."""
    exact = set(known)
    spellings: dict[str, set[str]] = {}
    for name in exact:
        spellings.setdefault(name.casefold(), set()).add(name)
    strange = {name: spellings.get(name.casefold(), set()) for name in rows[column.name].unique() if name not in exact}
    strange.pop("", None)
    if respelt := {name: min(matches) for name, matches in strange.items() if len(matches) == 1}:
        rows[column.name] = rows[column.name].map(respelt).astype("str").fillna(rows[column.name])

    def explain(row: Row) -> Fault:
        others = f"Add it there, or use {listed(known, 'or', most=8)}." if known else "Add it there."
        remedy = suggestion(row[column.name], known, others) if len(known) <= _SUGGEST_AMONG else others
        return f"{quoted(row[column.name])} is not in {where}.", remedy

    if unknown := strange.keys() - respelt.keys():
        report_rows(findings, rows[rows[column.name].isin(unknown)], "unknown-name", column.name, explain)


def _check_strata(strata: pd.DataFrame, findings: Findings) -> None:
    inverted = strata["base_m"] < strata["top_m"]
    report_rows(
        findings,
        strata[inverted],
        "strata-order",
        "base_m",
        lambda row: (
            f"Its base, at {number(row['base_m'])} m, is above its top, at {number(row['top_m'])} m.",
            "Give both as depths below the ground.",
        ),
    )
    ordered = strata[~inverted].sort_values(["top_m", "base_m"], kind="stable")
    above = ordered.groupby("pit")["base_m"].cummax().groupby(ordered["pit"]).shift()
    overlapping = ordered.assign(above=above)[ordered["top_m"] < above - 1e-9].sort_index()

    def explain(row: Row) -> Fault:
        top, base = number(row["top_m"]), number(row["above"])
        return (
            f"A stratum of {row['pit']} starts at {top} m, inside one that runs to {base} m.",
            "Check the two depths.",
        )

    # An AGS file is another firm's record, which the engineer should not have to edit.
    from_ags = overlapping["file"].str.lower().str.endswith(".ags")
    report_rows(findings, overlapping[~from_ags], "strata-order", "top_m", explain)
    report_rows(findings, overlapping[from_ags], "strata-order", "GEOL_TOP", explain, Severity.WARNING)
