"""Splits an AGS 3 or AGS 4 file into its groups. What differs between the two versions ends here."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from peatdocs import packaged
from peatdocs.findings import Severity
from peatdocs.formats import counted
from peatdocs.inputs import limits
from peatdocs.inputs.reader.sheet import TableFile, check_cells, check_size, too_large
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.wording import quoted

ESSENTIAL = ("LOCA", "GEOL", "IVAN", "WSTG")
"""The groups in which a fault is an error."""
_AGS4_NAMES = {
    "WSTK": "WSTG",
    "WSTK_DEP": "WSTG_DPTH",
    "WSTK_FLOW": "WSTG_REM",
    "WSTK_POST": "WSTD_POST",
    "WSTK_NMIN": "WSTD_NMIN",
}
_GROUP = re.compile(r'^[ \t]*"?(?:(?P<four>GROUP)"? *, *"?\w+|\*\*\??\w+)"?[ \t,"]*$', re.MULTILINE | re.IGNORECASE)
_NEW_RECORD = re.compile(r'"[^"]*",|"\*\*')
_ASK = "Correct it in a text editor, or ask the contractor for a corrected file."


@dataclass
class AgsGroup:
    """One group of an AGS file, which is a table of text. ``lines`` has each row's line in the file.

    Its ``name`` and ``headings`` are those of AGS 4, whatever the version. ``typed`` has the headings as written.
    """

    name: str
    line: int
    typed: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    @property
    def headings(self) -> list[str]:
        """The headings as AGS 4 names them."""
        return [_ags4(text) for text in self.typed]


def groups_of(text: str, source: TableFile) -> list[AgsGroup]:
    """Every group in a file, each row of which has a cell for each heading."""
    first = _GROUP.search(text)
    if first is None:
        remedy = 'An AGS 4 file starts with a "GROUP" line, and an AGS 3 file with "**PROJ".'
        raise RefusedError("ags-empty", "It holds no AGS group.", remedy)
    if text.count("\n") > 2 * limits.ROWS:
        raise too_large(f"It has more than {2 * limits.ROWS:,} lines")
    check_cells(text.count(",") // 2)
    parser = _Parser(source)
    take = parser.take_ags4 if first["four"] else parser.take_ags3
    for line, record in _records(text):
        cells = _cells(record)
        check_size(cells, 0, line)
        if any(cells):
            take(cells, line, record)
    return [parser.checked(group) for group in parser.groups]


def _ags4(name: str) -> str:
    name = name.strip().lstrip("*?").upper()
    return _AGS4_NAMES.get(name) or re.sub("^HOLE", "LOCA", name)


def _records(text: str) -> Iterator[tuple[int, str]]:
    """Each record, after the number of the line that it starts on.

    A record runs on over several lines while a quotation is open, unless the next line plainly starts another.
    """
    parts: list[str] = []
    start = quotes = 0
    for number, line in enumerate(text.replace("\N{NO-BREAK SPACE}", " ").split("\n"), 1):
        if quotes % 2 == 0 or _NEW_RECORD.match(line):
            yield start, " ".join(parts).strip()
            parts, start, quotes = [], number, 0
        parts.append(line)
        quotes += line.count('"')
    last = " ".join(parts).strip()
    if quotes % 2 and (not last.endswith('"') or last.endswith(',"')):
        raise RefusedError("ags-row", "The file ends inside a quotation, so it has been cut short.", _ASK, start)
    yield start, last


def _cells(record: str) -> list[str]:
    with suppress(csv.Error):
        return next(csv.reader([record], strict=True, skipinitialspace=True), [])
    # Loggers write inches and nicknames without doubling the quotation mark.
    inner = record.rstrip(", ").removeprefix('"').removesuffix('"')
    return [cell.replace('""', '"') for cell in re.split(r'" ?, ?"', inner)]


class _Parser:
    """Builds the groups from the records of a file, which it is given one at a time."""

    def __init__(self, source: TableFile) -> None:
        self.groups: list[AgsGroup] = []
        self._source = source
        self._faults: Counter[Severity] = Counter()
        self._units_run_on = False
        self._cells = 0

    def take_ags4(self, cells: list[str], line: int, record: str) -> None:
        """Take one record of AGS 4, whose first cell says what it is."""
        kind = cells[0].strip().upper()
        if kind == "GROUP":
            self.groups.append(AgsGroup(_ags4("".join(cells[1:2])), line))
        elif not self.groups or kind == "TYPE":
            return
        elif kind == "HEADING" and not self.groups[-1].typed:
            self.groups[-1].typed, self.groups[-1].line = _trimmed(cells[1:]), line
        elif kind == "UNIT":
            self.groups[-1].units = cells[1:]
        elif kind == "DATA":
            self._add(cells[1:], line)
        elif not kind.startswith("#"):
            message = f"A line that starts {quoted(cells[0])} does not belong here."
            self._fault(self.groups[-1], "ags-heading" if kind == "HEADING" else "ags-row", message, line)

    def take_ags3(self, cells: list[str], line: int, record: str) -> None:
        """Take one record of AGS 3, whose first cell says what it is.

        ``**`` starts a group and ``*`` a line of headings. ``<UNITS>`` has the units, which a comma at its end carries
        on to the next line. ``<CONT>`` continues the row above, and anything else is a row.
        """
        first = cells[0].strip()
        units_run_on, self._units_run_on = self._units_run_on, False
        if first.startswith("**"):
            self.groups.append(AgsGroup(_ags4(first), line))
        if first.startswith("**") or not self.groups:
            return
        group = self.groups[-1]
        if first.startswith("*") and not group.rows:
            group.line = group.line if group.typed else line
            group.typed += _trimmed(cells)
            check_size(group.typed, 0, line)
        elif first.upper() == "<UNITS>" or (units_run_on and _are_units(cells, group)):
            self._units_run_on = record.endswith(",")
            group.units += cells[:-1] if self._units_run_on else cells
        elif first.upper() != "<CONT>":
            self._add(cells, line)
        elif group.rows and not any(cells[len(group.rows[-1]) :]):
            row = group.rows[-1]
            row[1 : len(cells)] = map(_rejoined, row[1:], cells[1:])
            check_size(row, 0, line)
        else:
            self._fault(group, "ags-row", "This <CONT> line does not fit a row above it.", line)

    def checked(self, group: AgsGroup) -> AgsGroup:
        """The finished group, with its cells trimmed and any repeated heading reported."""
        headings = group.headings
        for heading, count in Counter(headings).items():
            if count > 1:
                typed = group.typed[headings.index(heading)].lstrip("*?")
                self._fault(group, "ags-heading", f"The heading {quoted(typed)} is repeated.", group.line, typed)
        group.rows = [list(map(str.strip, row)) for row in group.rows]
        return group

    def _add(self, cells: list[str], line: int) -> None:
        """Add a row of data to the latest group, and report it if it has not one cell for each heading."""
        if not any(map(str.strip, cells)):
            return
        group = self.groups[-1]
        width = len(group.typed)
        self._cells += width
        check_cells(self._cells)
        if len(cells) < width or any(cells[width:]):
            message = f"The row has {counted(len(cells), 'field')}, but there are {counted(width, 'heading')}."
            self._fault(group, "ags-row", message, line)
            if _is_laboratory(group):
                return  # Its values may have slipped under other headings.
        if width:
            group.rows.append((cells + [""] * width)[:width])
            group.lines.append(line)

    def _fault(self, group: AgsGroup, code: str, message: str, line: int, column: str = "") -> None:
        """Report a fault in a group, with a severity that depends on how much the assessment needs that group."""
        if group.name in ESSENTIAL:
            severity, remedy = Severity.ERROR, _ASK
        elif _is_laboratory(group):
            severity, remedy = Severity.WARNING, f"A laboratory result may be lost. {_ASK}"
        else:
            severity, remedy = Severity.NOTE, f"No depth or strength comes from {quoted(group.name)}."
        self._faults[severity] += 1
        if self._faults[severity] <= limits.LIKE_FINDINGS:
            self._source.say(severity, code, message, remedy, line, column)


def _is_laboratory(group: AgsGroup) -> bool:
    return group.name in packaged.load("ags_laboratory.yml")["tests"]


def _are_units(cells: list[str], group: AgsGroup) -> bool:
    """Whether a line can be the rest of the units, and is not the first row after a stray comma."""
    return len(group.units) + len(cells) - (cells[-1] == "") <= len(group.typed) and len(cells) < len(group.typed)


def _rejoined(start: str, rest: str) -> str:
    """The two halves of a field that a ``<CONT>`` line continues, as one.

    A field may be broken anywhere, even inside a legend code. So a space is added only before a word in capitals.
    """
    return f"{start} {rest}" if start[-1:].islower() and re.match("[A-Z]{2}", rest) else start + rest


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1].strip():
        cells.pop()
    return cells
