"""Writes ``results/``: each step's tables as CSV, its other files, and the findings."""

import datetime
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from peatdocs import bundles
from peatdocs.assessment.steps import Assessment
from peatdocs.findings import Finding
from peatdocs.inputs.files.previous import FORMULA

FOLDER = "results"
_FINDING_COLUMNS = ("severity", "code", "file", "line", "id", "message", "column", "remedy", "accepted")
# Where the list separator is a semicolon or a tab, a spreadsheet would start a new cell there.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def publish(assessment: Assessment, out: Path) -> None:
    """Write the result files of every step that applied."""
    write_tables(tables(assessment), out)
    for result in assessment.results.values():
        bundles.put(result.files(), out / FOLDER)


def write_tables(by_stem: Mapping[str, pd.DataFrame], out: Path) -> None:
    """Make ``results/``, with a CSV file for each table."""
    (out / FOLDER).mkdir()
    for stem, table in by_stem.items():
        (out / FOLDER / f"{stem}.csv").write_bytes(csv_bytes(table))


def tables(assessment: Assessment) -> dict[str, pd.DataFrame]:
    """Every result table, by its file's stem."""
    found = {stem: table for result in assessment.results.values() for stem, table in result.tables().items()}
    return found | {"recommendations": _advice_table(assessment), "findings": _findings_table(assessment.findings)}


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with commas, with numbers unrounded, an empty cell for no value, and no text that runs as a formula."""
    columns = [[_cell(name), *_cells(column)] for name, column in table.items()]
    return ("\n".join(map(",".join, zip(*columns, strict=True))) + "\n").encode(errors="backslashreplace")


def _advice_table(assessment: Assessment) -> pd.DataFrame:
    """The most pressing first, as in the report, which has their words."""
    rows = [
        (each.priority.words, each.stage.value, method, each.code, "; ".join(each.places), "; ".join(each.parts))
        for method, each in assessment.advice
    ]
    table = pd.DataFrame(rows, columns=["priority", "stage", "method", "code", "places", "parts"])
    return table.assign(number=range(1, len(table) + 1))[["number", *table]]


def _findings_table(findings: Iterable[Finding]) -> pd.DataFrame:
    rows = [[getattr(finding, column) for column in _FINDING_COLUMNS] for finding in findings]
    return pd.DataFrame(rows, columns=_FINDING_COLUMNS).astype({"severity": str, "line": "Int64"})


def _cells(column: pd.Series) -> list[str]:
    """The text of each cell of a column. For speed, each distinct value is formatted only once."""
    codes, values = pd.factorize(column)
    # Adding zero turns -0.0 into 0.0.
    written = map(repr, (values + 0.0).tolist()) if values.dtype.kind == "f" else map(_cell, values.tolist())
    # A missing value has the code -1, which picks the empty last entry.
    cells: list[str] = np.array([*written, ""], dtype=object)[codes].tolist()
    return cells


def _cell(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, int | float | np.number):
        return str(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    text = str(value)
    if FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
