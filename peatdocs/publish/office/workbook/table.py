"""A sheet that is one table, whose formulas name their own row's cells by key, as in ``[depth]*[weight]``."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from peatdocs import appearance, packaged
from peatdocs.publish.office.workbook.cells import Fixed, Formula, Typed
from peatdocs.publish.office.workbook.sheet import FIRST_ROW, Book, SheetColumn, WorkbookSheet, letters

ROW = "#"
"""Stands for the row's number in a formula."""
STALE = SheetColumn("Out of date", 8)
CHANGED = SheetColumn("Changed", 11)
SOURCE = SheetColumn("Source", 26)


class SheetTable:
    """Its note is in ``workbook.yml``, under its name. The values of the ``typed`` columns are inputs."""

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
        self._kinds = {key: Typed if key in typed else Fixed if key in fixed else None for key in columns}
        self._expanded: dict[str, str] = {}

    @property
    def row(self) -> int:
        """The number of the next row."""
        return self.sheet.row

    def add(self, values: Mapping[Any, Any], formulas: Mapping[str, str]) -> int:
        """Write a row, and give its number. Each formula is saved with its column's value."""
        cells, number = list[Any](), str(self.row)
        for key, kind in self._kinds.items():
            value = values.get(key)
            if key in formulas:
                cells.append(Formula(self._expand(formulas[key]).replace(ROW, number), value))
            else:
                cells.append(kind(value) if kind else value)
        return self.sheet.add(cells)

    def cell(self, key: str, row: int | str) -> str:
        """The address by which any sheet finds a cell."""
        return f"'{self.sheet.name}'!{self._letters[key]}{row}"

    def cells(self, key: str, first: int = FIRST_ROW, last: int | None = None, *, to: str = "") -> str:
        """The same for a column, or for those up to another, as far as the last row that has been written."""
        return f"{self.cell(key, first)}:{self._letters[to or key]}{last or self.row - 1}"

    def where(self, first: int, last: int | None = None) -> str:
        """Such as ``Cuts, row 7``."""
        return f"{self.sheet.name}, {f'rows {first} to {last}' if last and last > first else f'row {first}'}"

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

    def _expand(self, formula: str) -> str:
        if (expanded := self._expanded.get(formula)) is None:
            expanded = re.sub(r"\[([\w ]+)\]", lambda key: self._letters[key[1]] + ROW, formula)
            if len(self._expanded) < 200:  # The common ones come first, and the rest serve one row each.
                self._expanded[formula] = expanded
        return expanded
