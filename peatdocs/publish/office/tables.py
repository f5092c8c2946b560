"""``results.xlsx``: every result table, on a sheet of its own.

Excel reads a CSV in the computer's own code page, splits it at the region's separator, and takes an id such as ``1-2``
for a date. A workbook says what each cell is, so it opens whole anywhere.
"""

import io
import math
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.publish import results
from peatdocs.publish.office.text import dated, legal

_SHEET_ROWS = 1_048_575
"""Below the headings. A longer table goes on in another sheet."""
_LONGEST_NAME = 31
_WIDEST = 60
_SAMPLED_ROWS = 200


def write(assessment: Assessment, path: Path) -> None:
    """The workbook of a site's results."""
    title = legal(f"{assessment.site.settings.title}: results")
    path.write_bytes(workbook(results.tables(assessment), {"title": title, "created": dated(assessment)}))


def workbook(tables: Mapping[str, pd.DataFrame], properties: Mapping[str, object]) -> bytes:
    """Text is written as text, so nothing runs as a formula, and none needs the apostrophe that a CSV gives it."""
    import xlsxwriter

    packed = io.BytesIO()
    with TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "remove_timezone": True})
        book.set_properties(properties)
        heading = book.add_format({"bold": True, "bg_color": appearance.WASH})
        moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm", "align": "left"})
        for stem, table in tables.items():
            for part, start in enumerate(range(0, max(len(table), 1), _SHEET_ROWS)):
                ending = f" {part + 1}" if part else ""
                sheet = book.add_worksheet(stem[: _LONGEST_NAME - len(ending)] + ending)
                _fill(sheet, table.iloc[start : start + _SHEET_ROWS], heading, moment)
        book.close()
    return packed.getvalue()


def _fill(sheet: Any, table: pd.DataFrame, heading: Any, moment: Any) -> None:
    columns = [column.astype(object).where(column.notna(), None).tolist() for _, column in table.items()]
    for index, (name, cells) in enumerate(zip(table, columns, strict=True)):
        lengths = (len(str(cell)) for cell in cells[:_SAMPLED_ROWS] if not isinstance(cell, float))
        sheet.set_column(index, index, min(max(len(str(name)) + 2, 9, *lengths), _WIDEST) + 2)
        sheet.write_string(0, index, legal(str(name)), heading)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table), max(len(columns) - 1, 0))
    for row, values in enumerate(zip(*columns, strict=True), start=1):
        for index, cell in enumerate(values):
            if cell is None or cell == "":
                continue
            if isinstance(cell, bool):
                sheet.write_boolean(row, index, cell)
            elif isinstance(cell, float | int) and math.isfinite(cell):
                sheet.write_number(row, index, cell)
            elif isinstance(cell, pd.Timestamp) and cell.year > 1900:
                sheet.write_datetime(row, index, cell.to_pydatetime(warn=False), moment)
            else:
                sheet.write_string(row, index, legal(str(cell)))
