"""Turns the laboratory groups of an AGS file into rows of the laboratory table.

``data/ags_laboratory.yml`` lists the groups. No fault in one of them stops a build: the result is left out, with a
warning, since the file is another firm's record and no factor of safety rests on it.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from peatdocs import packaged
from peatdocs.findings import Severity
from peatdocs.inputs.ags.fields import HOLE, AgsFields
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.field_data.samples import logged_soil
from peatdocs.inputs.tables.columns import InputColumn, Kind
from peatdocs.inputs.tables.laboratory import LABORATORY, MEASURED
from peatdocs.inputs.wording import quoted

_DEPTH = replace(LABORATORY.column("depth_m"), required=False, filled=False)
_SPECIMEN = {"LOCA_ID": HOLE, "SAMP_TOP": replace(_DEPTH, name="top_m"), "SPEC_DPTH": _DEPTH}
_REMOULDED = r"(?i)remould|compact|reconstitut|^r$"


def read_laboratory(fields: AgsFields, strata: pd.DataFrame) -> pd.DataFrame:
    """A row for each test that gave a result, with the ``soil`` that its hole's log shows at its depth."""
    declared = packaged.load("ags_laboratory.yml")
    present = {heading for group in fields.groups if group.rows for heading in group.headings}
    parts = []
    # A group with none of these headings is not taken, so that it is named among those that are not used.
    for name, group in declared["tests"].items():
        if present & {*group["headings"], group.get("condition")}:
            parts.append(_tests(fields, name, group))
    for name, headings in declared["chemistry"].items():
        if present & set(headings):
            parts += _chemistry(fields, name, headings, declared["substances"])
    if not parts:
        return pd.DataFrame()
    rows = pd.concat(parts, ignore_index=True)
    rows = rows.reindex(columns=["id", "depth_m", "test", "remoulded", *MEASURED, "file", "line"])
    # AGS 4 gives a triaxial specimen's condition in one group, and its results in another.
    specimens = rows["remoulded"].eq(True).groupby([rows["id"], rows["depth_m"], rows["test"]], dropna=False)
    rows["remoulded"] = specimens.transform("any")
    rows = rows.dropna(subset=list(MEASURED), how="all")
    placed = (rows["id"] != "") & rows["depth_m"].notna()
    fault = ("The result has no hole or no depth, so it is left out.", "Check it against the laboratory's report.")
    report_rows(fields.source.findings, rows[~placed], "skipped-row", "SAMP_TOP", fault, Severity.WARNING)
    rows = rows[placed].sort_values("line", kind="stable").reset_index(drop=True)
    return rows.assign(soil=logged_soil(rows, strata))


def _specimens(fields: AgsFields, group: str, columns: Mapping[str, InputColumn]) -> pd.DataFrame:
    """The rows of a group. A specimen with no depth of its own has its sample's."""
    rows = fields.take((group,), {**_SPECIMEN, **columns}, lenient=True)
    return rows.assign(depth_m=rows["depth_m"].fillna(rows["top_m"]))


def _tests(fields: AgsFields, name: str, group: Mapping[str, Any]) -> pd.DataFrame:
    columns = {heading: LABORATORY.column(column) for heading, column in group["headings"].items()}
    columns[group.get("condition", "")] = InputColumn("condition", Kind.TEXT, "")
    rows = _specimens(fields, name, columns)
    return rows.assign(test=group["test"], remoulded=rows["condition"].str.contains(_REMOULDED))


def _chemistry(
    fields: AgsFields, name: str, headings: Mapping[str, str], substances: Mapping[str, Any]
) -> list[pd.DataFrame]:
    """The rows for each substance that is wanted. A result under the limit of detection is taken as that limit."""
    rows = _specimens(
        fields, name, {heading: InputColumn(column, Kind.TEXT, "") for heading, column in headings.items()}
    )
    if "value" in rows:
        rows["result"] = rows["result"].mask(rows["result"] == "", rows["value"])
    rows = rows[rows["result"] != ""]

    def explain(row: Row) -> Fault:
        given = quoted(f"{row['result']} {row['unit']}".strip())
        return f"{given} is not a percentage, so it is left out.", "Check it against the laboratory's report."

    parts = []
    for column, substance in substances.items():
        own = rows[rows["code"].str.upper().isin(substance["codes"]) | rows["name"].str.match(substance["name"], False)]
        values = pd.to_numeric(own["result"].str.lstrip("< "), errors="coerce").astype(float)
        usable = values.between(0, 100) & own["unit"].str.startswith("%")
        report_rows(fields.source.findings, own[~usable], "skipped-row", name, explain, Severity.WARNING)
        undetected = usable & own["result"].str.startswith("<")
        fields.source.converted(column, "Under the limit of detection, and taken as that limit", undetected.sum())
        parts.append(own.assign(**{column: values}, test=substance["test"])[usable])
    return parts
