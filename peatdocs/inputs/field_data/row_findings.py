"""A table's rows as dicts, and findings about them."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from peatdocs.findings import Finding, FindingDetails, Findings, Severity
from peatdocs.formats import counted
from peatdocs.inputs import limits

Row: TypeAlias = dict[Any, Any]
Fault: TypeAlias = tuple[str, str]
"""A message and its remedy."""

_NUMPY_SCALARS = (np.floating, np.integer, np.bool_)


def records(rows: pd.DataFrame) -> list[Row]:
    """The rows as dicts, just as ``rows.to_dict("records")`` gives them but faster.

    pandas' method builds a Series for each column, which is slow for a wide table.
    """
    if not len(rows):
        return []
    cells = rows.to_numpy(object, copy=True)
    for index, kind in enumerate(rows.dtypes):
        if isinstance(kind, np.dtypes.ObjectDType | pd.api.extensions.ExtensionDtype):
            cells[:, index] = np.fromiter(map(_native, cells[:, index]), object, len(rows))
    names = rows.columns.tolist()
    return [dict(zip(names, row, strict=True)) for row in cells.tolist()]


def place_of(row: Mapping[Any, Any], column: str = "", remedy: str = "") -> FindingDetails:
    """Where a finding about a row points to, and the location, pit or element that it is about."""
    name = row.get("id") or row.get("pit") or row.get("element") or ""
    line = None if pd.isna(row["line"]) else int(row["line"])
    return FindingDetails(file=row["file"], line=line, column=column, id=name, remedy=remedy)


def places(rows: pd.DataFrame, column: str = "", remedy: str = "") -> Iterator[tuple[Row, FindingDetails]]:
    """Each row, with its place."""
    return ((row, place_of(row, column, remedy)) for row in records(rows))


def report_rows(
    findings: Findings,
    rows: pd.DataFrame,
    code: str,
    column: str,
    fault: Fault | Callable[[Row], Fault],
    severity: Severity = Severity.ERROR,
) -> None:
    """Record a finding for each of these rows. ``fault`` is the message and remedy, or makes them from a row.

    After ``limits.LIKE_FINDINGS`` errors in a file the rest are only counted, so that one wrong column does not bury
    every other message.
    """
    if rows.empty:
        return
    # Each warning can be accepted by its id, so every one is kept.
    most = limits.LIKE_FINDINGS if severity is Severity.ERROR else len(rows)
    for file, group in rows.groupby("file", sort=False):
        for row in records(group.head(most)):
            message, remedy = fault(row) if callable(fault) else fault
            findings.add(Finding(severity, code, message, **place_of(row, column, remedy)))
        if (rest := len(group) - most) > 0:
            line = int(group["line"].iloc[most])
            within = f", in {column}," if column else ""
            message = f"The same fault{within} is in {counted(rest, 'more row')}, from this one on."
            findings.add(Finding(severity, code, message, str(file), line, remedy=remedy))


def _native(cell: object) -> object:
    if isinstance(cell, _NUMPY_SCALARS):
        return cell.item()
    return None if cell is pd.NA else cell
