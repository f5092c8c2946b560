"""How a table is declared. The reader, the manual's input reference and the starter site all come from this."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    """What a column holds, and so what the reader gives for it."""

    TEXT = "text"
    """Strings; an empty cell is ``""``."""
    CHOICE = "choice"
    """One of ``choices``, as it is spelt there; an empty cell is ``""``."""
    NUMBER = "number"
    """Floats in the column's unit; an empty cell is NaN."""
    INTEGER = "whole number"
    """Floats that are whole; an empty cell is NaN."""
    BOOLEAN = "yes or no"
    """pandas' nullable booleans."""
    DATE = "date"
    """Timestamps at midnight; an empty cell is NaT."""
    TIME = "date and time"
    """Timestamps without a zone; an empty cell is NaT."""
    DEPTH = "depth"
    """A number, where "no peat" is 0 and a range is its deeper end. ``NAME_lower_bound`` is true for ``>3.0``."""
    RANGE = "number or range"
    """The text as typed, with ``NAME_low`` and ``NAME_high``: equal for one number, infinite for an open end, and NaN
    for an empty cell."""


@dataclass(frozen=True)
class InputColumn:
    """One column of an input table."""

    name: str
    kind: Kind
    help: str
    unit: str = ""
    required: bool = False
    """The file must have this column."""
    usual: bool = False
    """A file may lack this column, but it counts as much as a required one in finding the header and the sheet."""
    filled: bool = False
    """Where the file has this column, every row must have a value in it."""
    aliases: tuple[str, ...] = ()
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    below: float | None = None
    choices: tuple[str, ...] = ()
    precision: bool = False
    """Also give ``NAME_step``: one unit in the last digit as typed, in the column's unit."""
    prefix: str = ""
    """A capital letter that may stand before the number, as in ``H5``."""
    off_scale: bool = False
    """``>120`` is a reading beyond the gauge, and is taken as 120 with a warning."""
    refers_to: str = ""
    """What each value must name: one of the ``materials``, a part of the ``works``, or a row of the table named here.

    A row is named by its table's first key column."""


@dataclass(frozen=True)
class InputTable:
    """The declaration of one input table. Once read, a table has all these columns, and ``file`` and ``line`` too."""

    name: str
    help: str
    columns: tuple[InputColumn, ...]
    key: tuple[str, ...] = ()
    """The columns that identify a row: no two rows may have the same values in all of them."""
    split: bool = False
    """Its rows may be spread over several files."""
    example: str = ""
    """A header and a row or two of CSV, for the manual."""

    def column(self, name: str) -> InputColumn:
        """The declaration of one column."""
        return next(column for column in self.columns if column.name == name)
