"""Turns rows of results into columns of text."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from peatdocs import appearance, formats
from peatdocs.calc.bands import SHORT, band
from peatdocs.report import severity
from peatdocs.report.document import Column
from peatdocs.report.filters import FORMATS, FactorFormat
from peatdocs.report.safe_tables import Rows, for_template, known
from peatdocs.report.sandbox import Sandbox, as_text

_NAMED: dict[str, Callable[[Any], str]] = {
    **FORMATS,
    "text": lambda value: " ".join(as_text(value).split()),
    "phrase": lambda value: formats.sentence(as_text(value)),
    "date": partial(formats.date, short=True),
    "yesno": lambda value: "Yes" if value else "No",
}
_WORDS = ("text", "phrase", "band", "yesno", "date", "moment")


@dataclass(frozen=True)
class Col:
    """A template's request for one column."""

    key: str | int
    heading: str
    format: str | int = "text"
    """A number of decimals, or ``text``, ``phrase`` (with a capital), ``number``, ``thousands``, ``volume``,
    ``needed``, ``fos``, ``limit``, ``band``, ``percent``, ``date``, ``moment`` or ``yesno``."""
    group: str = ""
    limit: float | str | None = None
    """For ``fos``: the limit, or the column that holds it. A factor under it is tinted."""
    link: str = ""
    """Each cell links to the label that starts with this and ends with its own text, if there is one."""
    bound: str = ""
    """A column that is true where the depth is a lower bound, and so where a factor is an upper one."""
    colour: Mapping[Any, str] | str = ""
    optional: bool = False
    """Leave the column out if it has no values."""


@dataclass(frozen=True)
class Tabulator:
    """Formats the tables of one report."""

    sandbox: Sandbox
    factor: FactorFormat
    soil: str

    def columns(self, rows: Any, wanted: Sequence[Col], foot: Any = None) -> tuple[Column, ...]:
        """The columns, or none if there are no rows. ``foot`` has rows that need not have every column."""
        rows = for_template(rows)
        rows = rows if isinstance(rows, Rows) else list(rows)
        if not len(rows):
            return ()
        below = list(for_template(foot) or ())
        found = [(col, self._values(rows, col.key)) for col in wanted]
        kept = [(col, values) for col, values in found if not col.optional or any(map(known, values))]
        return tuple(self._column(col, values, rows, below) for col, values in kept)

    def _column(self, col: Col, values: list[Any], rows: Any, below: list[Mapping[Any, Any]]) -> Column:
        """One column: its cells as text, with any "≤" or "≥" for a lower bound on depth, their colours and order."""
        limits = self._values(rows, col.limit) if isinstance(col.limit, str) else [col.limit] * len(values)
        write = self._writer(col, values)
        cells = [write(value, limit) for value, limit in zip(values, limits, strict=True)]
        if col.bound:
            sign = "≤" if col.format == "fos" else "≥"
            marked = zip(cells, self._values(rows, col.bound), strict=True)
            cells = [sign + cell if cell[:1].isdigit() and known(flag) and flag else cell for cell, flag in marked]
        colours = self._colours(col, values, limits, rows)
        return Column(
            heading=col.heading,
            cells=tuple(cells),
            numeric=col.format not in _WORDS,
            group=col.group,
            colours=tuple(colours) if any(colours) else (),
            targets=tuple(f"{col.link}-{formats.anchor(cell)}" for cell in cells) if col.link else (),
            foot=tuple(write(row[col.key], limits[0]) if col.key in row else "" for row in below),
            order=self._order(col, values, colours),
        )

    def _order(self, col: Col, values: list[Any], colours: list[str]) -> tuple[float, ...]:
        """The severity of each cell, in a column of bands, of a scheme's ratings, or of words that are tinted."""
        if col.format not in ("text", "phrase", "band"):
            return ()
        names = [str(value) if known(value) else "" for value in values]
        if col.format == "band":
            return severity.ranked(names, [severity.BAND_SCALE])
        keyed = [str(name) for name in col.colour] if isinstance(col.colour, Mapping) else []
        # Two schemes may put the same words in different orders. The colours tell which is meant.
        scales = sorted(self._scales, key=lambda scale: list(scale) != keyed[: len(scale)])
        tinted = [name if colour else "" for name, colour in zip(names, colours, strict=False)]
        return (
            severity.ranked(names, [*scales, severity.BAND_SCALE])
            or severity.ranked(colours, [severity.TINT_SCALE])
            or severity.ranked(tinted, [keyed])
        )

    @cached_property
    def _scales(self) -> list[severity.Scale]:
        """A template's ratings come from the results that it is given, and those carry their schemes."""
        results: Any = self.sandbox.globals.get("results", {})
        return severity.scales_of(results.values())

    def _writer(self, col: Col, values: list[Any]) -> Callable[[Any, Any], str]:
        """A function that turns one of a column's values, with its limit, into the text of its cell."""
        decimals = _decimals(values) if col.format == "number" else col.format
        if isinstance(decimals, str) and decimals not in (*_NAMED, "fos", "band"):
            raise ValueError(f"there is no format '{decimals}'")

        def write(value: Any, limit: Any) -> str:
            if isinstance(value, str) and col.format not in ("text", "phrase", "band"):
                return value
            if not known(value):
                return "" if col.format == "text" else formats.NONE
            if isinstance(decimals, int):
                return formats.number(value, decimals)
            if decimals == "fos":
                return self.factor(value, limit if known(limit) else None)
            if decimals == "band":
                return formats.sentence(str(value).replace("peat", self.soil))
            return _NAMED[decimals](value)

        return write

    def _colours(self, col: Col, values: list[Any], limits: list[Any], rows: Any) -> list[str]:
        if isinstance(col.colour, Mapping):
            return [_checked(col.colour.get(value)) for value in values]
        if col.colour:
            return [_checked(colour) for colour in self._values(rows, col.colour)]
        if col.format == "band":
            return [appearance.BAND_TINTS.get(value, "") for value in values]
        if col.format == "fos":
            return [_shortfall(value, limit) for value, limit in zip(values, limits, strict=True)]
        return []

    def _values(self, rows: Any, key: str | int) -> list[Any]:
        return rows.column(str(key)) if isinstance(rows, Rows) else [self.sandbox.getitem(row, key) for row in rows]


def _decimals(values: list[Any]) -> int:
    """The decimals for a column: as many as its values were typed with, up to three. Computed values get two."""
    numbers = {value for value in values if isinstance(value, int | float) and math.isfinite(value)}
    return next((places for places in range(4) if all(abs(round(n, places) - n) < 1e-9 for n in numbers)), 2)


def _shortfall(factor: Any, limit: Any) -> str:
    """The tint of a factor that is under its limit, or an empty string."""
    found = band(factor, limit) if isinstance(factor, int | float) and known(limit) else None
    return appearance.BAND_TINTS[found] if found in SHORT else ""


def _checked(colour: Any) -> str:
    """A colour such as ``#f1aaa5``, or empty. Anything else is refused, since it goes into a style sheet."""
    if not known(colour):
        return ""
    if len(colour) != 7 or colour[0] != "#" or colour[1:].lower().strip("0123456789abcdef"):
        raise ValueError(f"'{colour}' is not a colour such as #f1aaa5")
    return str(colour)
