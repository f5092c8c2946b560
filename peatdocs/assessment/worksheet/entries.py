"""One element's worksheet: what was typed, what fills itself, and the rating of each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from peatdocs import formats
from peatdocs.assessment.results import Work
from peatdocs.assessment.worksheet.known import Knowledge, Known
from peatdocs.assessment.worksheet.mapped import derive
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.notation.worksheet import ItemValue, read_value
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.schemes.base import Interval
from peatdocs.inputs.schemes.worksheet import DERIVED, Item, WorksheetScheme


@dataclass(frozen=True)
class WorksheetEntry:
    """One item of one element."""

    number: int
    item: Item
    typed: Mapping[Any, Any]
    """Its row of ``worksheet.csv``, which is empty if there is none."""
    known: Known | None
    """The value that the program works out for it, whether or not one was typed."""
    value: ItemValue

    @property
    def filled(self) -> bool:
        """Whether the program gave the value."""
        return self.known is not None and not self.typed.get("value")

    @property
    def rating(self) -> int | None:
        """The engineer's rating, or else the scheme's."""
        given = self.typed.get("rating", math.nan)
        return self.value.rating if math.isnan(given) else int(given)

    @property
    def overridden(self) -> bool:
        """Whether the rating is not the one that the scheme gives."""
        return self.rating != self.value.rating

    @property
    def text(self) -> str:
        """The value as it is printed."""
        return self.known_text if self.filled else str(self.typed.get("value", ""))

    @property
    def known_text(self) -> str:
        """The program's value, rounded so that it stays in the band that rated it."""
        if self.known is None:
            return ""
        if self.known.words:
            return self.known.words
        values = self.known.values
        if values.over is not None:
            return values.text
        return " to ".join(self._rounded(end) for end in dict.fromkeys((values.low, values.high)))

    def _rounded(self, value: float) -> str:
        """A value with the usual decimals, or as many more as it takes for the printed figure to rate the same."""

        def rating(figure: float) -> int:
            return self.item.rate(Interval.between(figure, figure))

        usual = 1 if self.item.unit in ("°", "kPa") else 2
        if self.known and self.known.derived and self.item.unit in ("m", "%"):
            usual = 0
        decimals = next((places for places in range(usual, 9) if rating(round(value, places)) == rating(value)), usual)
        return formats.number(value, decimals)


def entries(work: Work, element: str) -> list[WorksheetEntry]:
    """Every item of the scheme, in order. A typed value wins over the program's."""
    rows = work.site.tables.get("worksheet")
    own = [] if rows is None else records(rows[rows["element"] == element])
    typed = {int(row["item"]): row for row in own}
    knowledge = Knowledge(work, element)
    found = []
    for number, item in work.site.schemes.get(WorksheetScheme).factors.items():
        row, known = typed.get(number, {}), None
        if item.fill:
            known = derive(item, element, work) if item.fill.source in DERIVED else knowledge.find(item.fill)
        found.append(WorksheetEntry(number, item, row, known, _value(row.get("value", ""), known, item)))
    return found


def _value(text: str, known: Known | None, item: Item) -> ItemValue:
    if known and not text:
        return ItemValue(known.rating(item), None if known.words else known.values)
    try:
        return read_value(text, item)
    except RefusedError:
        return ItemValue()  # The reader lets such a value through only with the engineer's own rating.
