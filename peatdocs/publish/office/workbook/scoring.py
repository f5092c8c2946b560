"""A risk scheme laid out on a sheet, and the formulas that read it."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from peatdocs.inputs.schemes.base import SCORES, Interval, RiskMatrix
from peatdocs.publish.office.workbook.cells import Formula, Typed
from peatdocs.publish.office.workbook.sheet import SheetColumn, WorkbookSheet

WIDTHS = (30, 13, 13, 13, 13, 13)
B = TypeVar("B", bound=Interval)


class Steps:
    """Writes a scale, such as probability by factor of safety: a row for each band, with its edge and values."""

    def __init__(
        self,
        sheet: WorkbookSheet,
        title: str,
        columns: Sequence[SheetColumn],
        bands: Sequence[B],
        values: Callable[[B], list[object]],
    ) -> None:
        sheet.section(title, [SheetColumn("Band"), SheetColumn("Edge", format="General"), *columns])
        self._sheet = sheet
        self._rows: list[tuple[str, int]] = []
        self.inputs: dict[str, float] = {}
        """The numbers that were written, by address."""
        for band in sorted(bands, key=lambda band: (band.low, band.high), reverse=True):
            is_open, is_last = band.over is not None, len(self._rows) == len(bands) - 1
            words = "Otherwise" if is_last else "Over" if is_open else "At least"
            typed = [math.nan if is_last else band.low, *values(band)]
            row = sheet.add([words, *map(Typed, typed)])
            numbers = ((index, value) for index, value in enumerate(typed, start=1) if isinstance(value, int | float))
            self.inputs |= {sheet.at(index, row): value for index, value in numbers}
            self._rows.append((">" if is_open else ">=", row))

    def cells(self, column: int = 0) -> list[str]:
        """The addresses of one column of the scale's values, for the highest band first."""
        return [self._sheet.at(2 + column, row) for _, row in self._rows]

    def lookup(self, value: str, column: int = 0) -> str:
        """A formula that finds the band which holds ``value``, and gives that band's cell in a column of values."""
        *upper, formula = self.cells(column)
        for (operator, row), cell in zip(self._rows[-2::-1], upper[::-1], strict=True):
            formula = f"IF({value}{operator}{self._sheet.at(1, row)},{cell},{formula})"
        return formula


class Matrix:
    """Writes a scheme's ratings, and its matrix if it has one, and makes the formulas that read them."""

    def __init__(self, sheet: WorkbookSheet, scheme: RiskMatrix, first: str) -> None:
        self.colours = {rating.name: rating.colour for rating in scheme.ratings}
        self._scores = self._ratings = ""
        cells = [cell for row in scheme.matrix or () for cell in row]
        named = [cell for cell in cells if isinstance(cell, str)]
        if named:
            sheet.section("Ratings, highest first", [SheetColumn("Rating")])
            self.names = [sheet.at(0, sheet.add([rating.name])) for rating in reversed(scheme.ratings)]
        else:
            self._steps = Steps(
                sheet, "Rating, by risk", [SheetColumn("Rating")], scheme.ratings, lambda band: [band.name]
            )
            self.names = self._steps.cells()
        if len(named) < len(cells):
            self._scores = _grid(sheet, "Risk", first, lambda row, column: scheme.rate(row, column)[0])
        if named:
            self._ratings = _grid(sheet, "Rating", first, lambda row, column: scheme.rate(row, column)[1].name)

    def cells(self, at: Sequence[str], risk: float, rating: str, *, at_zero: str, unknown: str) -> list[Formula]:
        """The risk and the rating. ``at`` has the addresses of the probability, the impact and the risk."""
        probability, impact, score = at
        scored = f"INDEX({self._scores},{probability},{impact})" if self._scores else f"{probability}*{impact}"
        rated = f"INDEX({self._ratings},{probability},{impact})" if self._ratings else self._steps.lookup(score)
        zero = f"AND(ISNUMBER({probability}),{probability}=0)"
        return [
            Formula(f'IF({zero},0,IF(COUNT({probability},{impact})=2,{scored},"–"))', risk),
            Formula(f'IF({zero},{at_zero},IF(ISNUMBER({score}),{rated},"{unknown}"))', rating),
        ]


def _grid(sheet: WorkbookSheet, title: str, first: str, value: Callable[[int, int], object]) -> str:
    """Write a value for each probability and impact, as a square, and give the address of its range."""
    impacts = [SheetColumn(f"Impact {impact}", format="General") for impact in SCORES]
    sheet.section(f"{title}, by {first.lower()} and impact", [SheetColumn(first), *impacts])
    rows = [sheet.add([row, *(Typed(value(row, column)) for column in SCORES)]) for row in SCORES]
    return f"{sheet.at(1, rows[0])}:$F${rows[-1]}"
