"""What every kind of file is turned into, and the record that is kept while one is read."""

from dataclasses import dataclass, field

from peatdocs.calc.arrays import Array
from peatdocs.findings import Finding, Findings, Severity
from peatdocs.inputs import limits
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.settings.reading import Reading
from peatdocs.inputs.site import Conversion
from peatdocs.inputs.typed_headings import TypedHeadings

ZIP, OLD_OR_LOCKED = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How the file of a workbook starts."""
UNCALCULATED = "#UNCALCULATED"
"""What stands for a formula whose result the workbook does not hold."""


class Stored(str):
    """The text of a number that the file holds as a number. Its point is a decimal point, whatever the rest uses."""

    __slots__ = ()


@dataclass
class TextRows:
    """Rows of text with no space at either end, and the line that each starts on. No row is empty."""

    rows: list[list[str]]
    lines: list[int]
    name: str = ""
    """The sheet's name, if it is in a workbook."""
    alone: bool = False
    """It is the only sheet with anything on it, so no message need name it."""
    hidden: bool = False
    """If so, it has only its first rows, which show whether it looks like the table."""
    separator: str = ""
    points: tuple[Array, Array] | None = None
    """The position of each row after the first, from a GIS file."""
    crs: str = ""
    doubts: list[RefusedError] = field(default_factory=list)
    """Warnings about the sheet, which are given only if it is chosen to be read."""


def too_large(what: str, line: int | None = None) -> RefusedError:
    """The refusal of a file that passes a limit."""
    return RefusedError("too-large", f"{what}, which is the limit.", "Split it, or remove what is not needed.", line)


def check_size(row: list[str], count: int, line: int) -> None:
    """Refuse the row that takes a sheet past a limit."""
    if count > limits.ROWS:
        raise too_large(f"It has more than {limits.ROWS:,} rows", line)
    if any(row[limits.COLUMNS :]):
        raise too_large(f"It has more than {limits.COLUMNS:,} columns", line)
    if max(map(len, row), default=0) > limits.CELL_CHARACTERS:
        raise too_large(f"A cell has more than {limits.CELL_CHARACTERS:,} characters", line)


def check_cells(count: int) -> None:
    """Refuse a file that has more cells than the limit."""
    if count > limits.SHEET_CELLS:
        raise too_large(f"It has more than {limits.SHEET_CELLS:,} cells")


@dataclass
class TableFile:
    """One file of a table: the settings for reading it, and the findings and conversions that reading it gives."""

    file: str
    table: str
    reading: Reading
    findings: Findings
    conversions: list[Conversion] = field(default_factory=list)
    headings: TypedHeadings = field(default_factory=TypedHeadings)
    sheet: str = ""

    def setting(self, key: str, value: str) -> str:
        """A sentence for a remedy, which tells the engineer to add this key under ``reading`` in ``site.yml``."""
        return f"In site.yml, add reading: {{{self.table}: {{{key}: {value}}}}}."

    def converted(self, column: str, description: str, rows: int) -> None:
        """Record a conversion, if any row had it."""
        if rows:
            self.conversions.append(Conversion(self.file, column, description, int(rows)))

    def say(
        self, severity: Severity, code: str, message: str, remedy: str, line: int | None = None, column: str = ""
    ) -> None:
        """Record a finding about the file."""
        self.findings.add(Finding(severity, code, self.in_sheet(message), self.file, line, column, remedy=remedy))

    def refuse(self, refusal: RefusedError) -> None:
        """Record why the file cannot be read."""
        self.say(Severity.ERROR, refusal.code, refusal.message, refusal.remedy, refusal.line)

    def in_sheet(self, message: str) -> str:
        """A message, with the sheet that it is about if the workbook has several."""
        return f"{message} This is in the sheet '{self.sheet}'." if self.sheet else message
