"""``results.xlsx``: every result table, on a sheet of its own.

Excel reads a CSV in the computer's own code page, splits it at the region's separator, and takes an id such as ``1-2``
for a date. A workbook says what each cell is, so it opens whole anywhere.
"""

import datetime
import io
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.publish import results
from peatdocs.publish.office.text import dated, legal
from peatdocs.publish.office.workbook import cells, package

_SHEET_ROWS = 1_048_575
"""Below the headings. A longer table goes on in another sheet."""
_LONGEST_NAME = 31
_WIDEST = 60
_SAMPLED_ROWS = 200
_NUMPY_SCALARS = (np.bool_, np.number)
_DAY_ZERO = datetime.datetime(1899, 12, 30)
"""Excel counts days from this, for any date after February 1900."""


def write(assessment: Assessment, path: Path) -> None:
    """The workbook of a site's results."""
    title = legal(f"{assessment.site.settings.title}: results")
    path.write_bytes(workbook(results.tables(assessment), {"title": title, "created": dated(assessment)}))


def workbook(tables: Mapping[str, pd.DataFrame], properties: Mapping[str, object]) -> bytes:
    """Text is written as text, so nothing runs as a formula, and none needs the apostrophe that a CSV gives it."""
    frame, packed = io.BytesIO(), io.BytesIO()
    bodies: list[package.BodyRows] = []
    book = xlsxwriter.Workbook(frame, {"in_memory": True})
    book.set_properties(properties)
    heading = book.add_format({"bold": True, "bg_color": appearance.WASH})
    moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"})
    with ExitStack() as scratch_files:
        for name, rows in _sheets(tables):
            sheet = book.add_worksheet(name)
            _head(sheet, rows, heading)
            body = package.BodyRows(scratch_files.enter_context(TemporaryFile()))
            bodies.append(body)
            _fill(body, rows, cells.style_number(moment))
            for last_row in body.runs:  # A blank cell marks the row that ``package`` replaces with the body.
                sheet.write_blank(last_row - 1, len(rows.columns) - 1, None, moment)
        book.close()
        package.write(frame, bodies, packed)
    return packed.getvalue()


def _sheets(tables: Mapping[str, pd.DataFrame]) -> Iterator[tuple[str, pd.DataFrame]]:
    """The name and the rows of each sheet."""
    for stem, table in tables.items():
        for part, start in enumerate(range(0, max(len(table), 1), _SHEET_ROWS)):
            ending = f" {part + 1}" if part else ""
            yield stem[: _LONGEST_NAME - len(ending)] + ending, table.iloc[start : start + _SHEET_ROWS]


def _head(sheet: Any, table: pd.DataFrame, heading: Any) -> None:
    """Write the headings, which stay in view and have filters, and make each column wide enough."""
    for index, (name, column) in enumerate(table.head(_SAMPLED_ROWS).items()):
        lengths = (len(str(cell)) for cell in column.dropna().tolist() if not isinstance(cell, float))
        sheet.set_column(index, index, min(max(len(str(name)) + 2, 9, *lengths), _WIDEST) + 2)
        sheet.write_string(0, index, legal(str(name)), heading)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table), max(len(table.columns) - 1, 0))


def _fill(body: package.BodyRows, table: pd.DataFrame, moment_style: str) -> None:
    """Write the rows as the calculations' are written, which is several times quicker than XlsxWriter's way."""
    letters = [xl_col_to_name(index) for index in range(len(table.columns))]
    columns = [column.astype(object).where(column.notna(), "").tolist() for _, column in table.items()]
    for row, values in enumerate(zip(*columns, strict=True), start=2):
        filled = ((letter, value) for letter, value in zip(letters, values, strict=True) if value != "")
        body.add(row, "".join(f'<c r="{letter}{row}"{_contents(value, moment_style)}</c>' for letter, value in filled))


def _contents(value: object, moment_style: str) -> str:
    """The rest of a cell's opening tag, and what it holds. What Excel has no type for is written as text.

    Excel has no time zones, so a time is that of its own clock.
    """
    if isinstance(value, _NUMPY_SCALARS):  # A column of mixed values keeps NumPy's own kinds.
        value = value.item()
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if isinstance(value, float | int) and abs(value) <= sys.float_info.max:
        return f"><v>{value}</v>"
    if isinstance(value, datetime.datetime) and value.year > 1900:
        days = (datetime.datetime.combine(value.date(), value.time()) - _DAY_ZERO) / datetime.timedelta(days=1)
        return f' s="{moment_style}"{cells.constant(days)}'
    return cells.constant(str(value))
