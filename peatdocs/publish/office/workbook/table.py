"""A sheet that is one table, whose formulas name their own row's cells by key, as in ``[depth]*[weight]``."""

import re
from collections.abc import Collection, Mapping
from html import escape
from typing import Any

from peatdocs import appearance, packaged
from peatdocs.publish.office.workbook.cells import Fixed, Typed
from peatdocs.publish.office.workbook.sheet import FIRST_ROW, Book, SheetColumn, WorkbookSheet, letters

ROW = "#"
"""Stands for the row's number in a formula."""
STALE = SheetColumn("Out of date", 8)
CHANGED = SheetColumn("Changed", 11)
SOURCE = SheetColumn("Source", 26)
_KEY = re.compile(r"\[([\w ]+)\]")
_MOST_KEPT_FORMULAS = 200


class SheetTable:
    """A sheet with a title, a note and one table. The note is in ``workbook.yml``, under the sheet's name.

    The ``typed`` columns are styled as inputs, and the ``fixed`` ones as values that follow no formula.
    """

    def __init__(
        self,
        book: Book,
        name: str,
        columns: Mapping[str, SheetColumn],
        *,
        typed: Collection[str] = (),
        fixed: Collection[str] = (),
    ) -> None:
        about = packaged.load("workbook.yml")[name.lower().replace(" ", "_")]
        self.sheet = WorkbookSheet.of_table(book, name, list(columns.values()), about)
        self._letters = letters(columns)
        kinds = (Typed if key in typed else Fixed if key in fixed else None for key in columns)
        self._columns = list(zip(columns, kinds, self.sheet.columns, strict=True))
        self._kept_pieces: dict[str, list[str]] = {}

    @property
    def row(self) -> int:
        """The number of the next row."""
        return self.sheet.row

    def add(self, values: Mapping[Any, Any], formulas: Mapping[str, str]) -> int:
        """Write a row, and give its number. Each formula is saved with its column's value."""
        cells, number = [], str(self.row)
        for key, kind, column in self._columns:
            value = values.get(key)
            if key in formulas:
                pieces = self._kept_pieces.get(formulas[key]) or self._pieces(formulas[key])
                cells.append(column.formula(number, number.join(pieces), value))
            else:
                cells.append(column.cell(number, kind(value) if kind else value))
        return self.sheet.add_markup(cells)

    def cell(self, key: str, row: int | str) -> str:
        """The address by which any sheet finds a cell."""
        return f"'{self.sheet.name}'!{self._letters[key]}{row}"

    def cells(self, key: str, first: int = FIRST_ROW, last: int | None = None, *, to: str = "") -> str:
        """The address of a range: the column ``key``, or from it ``to`` another. It ends at the last row so far."""
        return f"{self.cell(key, first)}:{self._letters[to or key]}{last or self.row - 1}"

    def where(self, first: int, last: int | None = None) -> str:
        """Where some rows are, in words, such as ``Cuts, row 7``."""
        rows = f"rows {first} to {last}" if last and last > first else f"row {first}"
        return f"{self.sheet.name}, {rows}"

    def letter(self, key: str) -> str:
        """A column's letter."""
        return self._letters[key]

    def close(self, *banded: str) -> None:
        """Add the filter, and colour the columns that hold a band."""
        self.sheet.filter()
        for key in banded:
            self.sheet.tint(self._letters[key], appearance.BAND_TINTS)
        if "stale" in self._letters:
            self.sheet.tint(self._letters["stale"], {"yes": appearance.BAND_TINTS["not assessed"]})

    def lettered(self, formula: str) -> str:
        """A formula with each ``[key]`` replaced by its column's letter and ``ROW``. :meth:`add` takes either form."""
        return _KEY.sub(lambda key: self._letters[key[1]] + ROW, formula)

    def _pieces(self, formula: str) -> list[str]:
        """A formula as XML, cut at each place where the row's number goes."""
        pieces = escape(self.lettered(formula), quote=False).split(ROW)
        if len(self._kept_pieces) < _MOST_KEPT_FORMULAS:  # The common ones come first, and the rest serve one row each.
            self._kept_pieces[formula] = pieces
        return pieces
