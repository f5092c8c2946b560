"""Worksheets in the report's look, written from the top down. Text is always written as text, never as a formula."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from itertools import groupby
from tempfile import TemporaryFile
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from peatdocs import appearance
from peatdocs.publish.office.text import legal
from peatdocs.publish.office.workbook.cells import ColumnMarkup, Formula, plain
from peatdocs.publish.office.workbook.package import BodyRows
from peatdocs.report.document import Cover

FIRST_ROW = 6
"""Where a sheet that is one table has its first row, as a spreadsheet counts."""
_INPUT = {"font_color": "#0b50c8"}
_FIXED = {"font_color": appearance.MUTED, "italic": True, "bg_color": appearance.WASH}
_A3, _A4 = 8, 9
"""Excel's codes for these sizes of paper."""
_LINE_PT = 13.5
_BUFFER_BYTES = 2**18


class SheetColumn(NamedTuple):
    """One column of a table. Without a ``format`` for its numbers, it holds words."""

    heading: str
    width: float = 10
    format: str = ""
    group: str = ""


class Book:
    """An XlsxWriter workbook, the styles that its sheets share, and the rows that we write for each sheet."""

    def __init__(self, workbook: Any, cover: Cover, scratch_files: ExitStack) -> None:
        self.workbook, self.cover = workbook, cover
        self.bodies: list[BodyRows] = []
        self._scratch_files = scratch_files
        self._styles: dict[str, Any] = {}

    def add_sheet(self, name: str) -> tuple[Any, BodyRows]:
        """A new XlsxWriter worksheet, and the store for the rows of its tables."""
        scratch = self._scratch_files.enter_context(TemporaryFile(buffering=_BUFFER_BYTES))  # noqa: SIM115
        self.bodies.append(BodyRows(scratch))
        return self.workbook.add_worksheet(name), self.bodies[-1]

    def close(self) -> None:
        """Give XlsxWriter a blank row to stand for each run of our own rows, and have it write its file."""
        for sheet, body in zip(self.workbook.worksheets(), self.bodies, strict=True):
            for last_row in body.runs:
                sheet.write_blank(last_row - 1, 0, None, self.style())
        self.workbook.close()

    def style(self, **properties: Any) -> Any:
        """The style with these properties."""
        if (key := repr(properties)) not in self._styles:
            usual = {"font_size": 10, "font_color": appearance.INK, "valign": "vcenter"}
            self._styles[key] = self.workbook.add_format(usual | properties)
        return self._styles[key]


class WorkbookSheet:
    """One worksheet. ``row`` is the number of the next row to be written."""

    def __init__(self, book: Book, name: str, widths: Sequence[float], about: str) -> None:
        self.name, self.row = name, 1
        self._book, self._widths = book, widths
        sheet, self._body = book.add_sheet(name)
        self._sheet = sheet
        self.columns: list[ColumnMarkup] = []
        """Those of the table that is being written."""
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        self._set_up_page(book.cover)
        sheet.set_row(0, 26)
        title = f"{book.cover.title}: {name if name[-1].isdigit() else name.lower()}"
        self._line(title, book.style(font_size=15, bold=True, font_color=book.cover.colour))
        self.note(about)

    @classmethod
    def of_table(cls, book: Book, name: str, columns: Sequence[SheetColumn], about: str) -> "WorkbookSheet":
        """A sheet that is one table, whose headings stay in view and repeat on paper."""
        made = cls(book, name, [column.width for column in columns], about)
        made.row = FIRST_ROW - 2
        made._groups(columns)
        made.headings(columns, spare_lines=1)  # For the filter's buttons.
        made._sheet.freeze_panes(FIRST_ROW - 1, 1)
        made._sheet.repeat_rows(FIRST_ROW - 3, FIRST_ROW - 2)
        return made

    def filter(self) -> None:
        """Put filter buttons on the headings of a sheet from :meth:`of_table`, once all its rows are written."""
        self._sheet.autofilter(FIRST_ROW - 2, 0, self.row - 2, len(self._widths) - 1)

    def note(self, text: str | Formula) -> None:
        """Write a paragraph across the whole width of the sheet, in a row that is tall enough for it."""
        style = self._book.style(font_color=appearance.MUTED, text_wrap=True, valign="top")
        length = len(text if isinstance(text, str) else text.value)
        self._sheet.set_row(self.row - 1, _LINE_PT * math.ceil(length / sum(self._widths)) + 2)
        self._sheet.merge_range(self.row - 1, 0, self.row - 1, len(self._widths) - 1, "", style)
        self._line(text, style)

    def section(self, title: str | Formula, columns: Sequence[SheetColumn] = ()) -> None:
        """Start a table below the last."""
        self.row += 1
        self._line(title, self._book.style(font_size=12, bold=True, font_color=self._book.cover.colour))
        if columns:
            self.headings(columns)

    def headings(self, columns: Sequence[SheetColumn], spare_lines: int = 0) -> None:
        """The headings of a table, whose columns then set the style of each row."""
        lines = max(
            math.ceil(len(column.heading) / (width - 2)) for column, width in zip(columns, self._widths, strict=False)
        )
        self._sheet.set_row(self.row - 1, _LINE_PT * (lines + spare_lines) + 4)
        self.columns = []
        for index, column in enumerate(columns):
            aligned = {"align": "right" if column.format else "left", "indent": int(index > 0 and not column.format)}
            self._put(index, column.heading, self._heading_style(**aligned))
            ruled = {"bottom": 1, "bottom_color": appearance.RULE, "num_format": column.format or "General", **aligned}
            styles = (self._book.style(**ruled, **marks) for marks in ({}, _INPUT, _FIXED))
            self.columns.append(ColumnMarkup(xl_col_to_name(index), *styles))
        self.row += 1

    def add(self, cells: Iterable[Any]) -> int:
        """Write a row of the current table, and give its number."""
        number = str(self.row)
        return self.add_markup([column.cell(number, cell) for column, cell in zip(self.columns, cells, strict=True)])

    def add_markup(self, cells: Iterable[str]) -> int:
        """The same for cells that ``columns`` have already turned into markup."""
        self._body.add(self.row, "".join(cells))
        self.row += 1
        return self.row - 1

    def at(self, column: int, row: int) -> str:
        """The address by which any sheet finds a cell of this one. Columns count from 0."""
        return f"'{self.name}'!${xl_col_to_name(column)}${row}"

    def define(self, name: str, column: int, row: int) -> None:
        """Name a cell."""
        self._book.workbook.define_name(name, f"={self.at(column, row)}")

    def tint(self, column: str, colours: Mapping[str, str], first: int = FIRST_ROW) -> None:
        """Colour the cells of a column by what they say, so that the colour follows a change."""
        for word, colour in colours.items():
            quoted = '"' + legal(word)[:120].replace('"', '""') + '"'
            self.tint_if(f"{column}{first}:{column}{self.row - 1}", f"{column}{first}={quoted}", colour)

    def tint_if(self, cells: str, condition: str, colour: str) -> None:
        """Colour the cells that meet a condition, which is written for the first of them."""
        style = self._book.workbook.add_format({"bg_color": colour})
        rule = {"type": "formula", "criteria": f"={condition}", "format": style, "stop_if_true": True}
        self._sheet.conditional_format(cells, rule)

    def _groups(self, columns: Sequence[SheetColumn]) -> None:
        """Write the row above the headings, where neighbouring columns of one group share a merged cell."""
        start = 0
        for group, run in groupby(column.group for column in columns):
            count = len(list(run))
            borders = {"bottom": 1, "left": 1, "border_color": "white"} if group else {}
            style = self._heading_style(align="center", **borders)
            if count > 1:
                self._sheet.merge_range(self.row - 1, start, self.row - 1, start + count - 1, "", style)
            self._put(start, group, style)
            start += count
        self.row += 1

    def _heading_style(self, **properties: Any) -> Any:
        colours = {"font_color": "white", "bg_color": self._book.cover.colour}
        return self._book.style(bold=True, text_wrap=True, valign="top", **colours, **properties)

    def _line(self, text: str | Formula, style: Any) -> None:
        if isinstance(text, Formula):
            self._sheet.write_formula(self.row - 1, 0, text.text, style, text.value)
        else:
            self._put(0, text, style)
        self.row += 1

    def _put(self, column: int, text: str, style: Any) -> None:
        write = self._sheet.write_string if text else self._sheet.write_blank
        write(self.row - 1, column, plain(text), style)

    def _set_up_page(self, cover: Cover) -> None:
        sheet = self._sheet
        sheet.hide_gridlines(2)
        sheet.set_paper(_A3 if sum(self._widths) > 220 else _A4)
        if sum(self._widths) > 110:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        # An ampersand starts a code here, and the whole footer holds 255 characters.
        status = legal(" · ".join(filter(None, (cover.issue, *cover.marks))))[:90].replace("&", "&&")
        sheet.set_footer(f"&L&8 {status}&C&8 Fingerprint {cover.fingerprint}&R&8&A, page &P of &N")


def letters(columns: Iterable[str]) -> dict[str, str]:
    """The letter of each of a table's columns, by key."""
    return {key: xl_col_to_name(index) for index, key in enumerate(columns)}
