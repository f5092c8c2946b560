"""Recognises the headings of a table, as they are typed or exported."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import zip_longest

from peatdocs.findings import Severity
from peatdocs.formats import listed
from peatdocs.inputs import limits
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.notation import units
from peatdocs.inputs.reader.cells import NOT_REACHED
from peatdocs.inputs.reader.sheet import TableFile, TextRows
from peatdocs.inputs.tables.columns import InputColumn, InputTable, Kind
from peatdocs.inputs.tables.common import GRID_REF, LATITUDE, LONGITUDE
from peatdocs.inputs.wording import nearest, quoted, squashed

POSITION = ("easting", "northing", "latitude", "longitude", "grid_ref")
_NUMBER = re.compile(r"[-+<>]?\d[\d.,/: -]*")
_BRACKETS = re.compile(r"[(\[{][^)\]}]*[)\]}]?")
_QUALIFIERS = re.compile(r"b(?:elow)?(?:gl|ground(?:level)?|surface)|approx(?:imate)?|measured|wgs84")
_NAMES_AN_AXIS = re.compile(r"east|north|(?<![a-z])[xyen](?![a-z])", re.IGNORECASE)
_SPEAKS_OF_DEPTH = re.compile(r"peat|de?pth|deep|thick|prob(?:e|ing)|(?<![a-z])(?:dep|pd|cm)(?![a-z])", re.IGNORECASE)
_LONGEST = 100
_EXACT, _OWN_NAME, _ODD_UNIT = -1, 0, 1000
"""Ranks of a match. Aliases count up from 1, and ``_ODD_UNIT`` is added where the brackets hold no known unit."""


@dataclass(frozen=True)
class ColumnHeading:
    """A heading, and the column that it stands for."""

    text: str
    column: InputColumn
    rank: int
    """How sure the match is, lowest first: the column's exact name, that name in another form, and then each alias."""
    unit: str = ""
    """Whatever follows the name, which may or may not be a known unit."""
    crs: str = ""
    index: int = 0


def columns_of(table: InputTable) -> tuple[InputColumn, ...]:
    """The columns that a file may have. Degrees or a reference can stand in wherever a row can have its own grid."""
    names = {column.name for column in table.columns}
    return (*table.columns, LATITUDE, LONGITUDE, GRID_REF) if {"easting", "crs"} <= names else table.columns


def unit_in(text: str, column: InputColumn) -> str | None:
    """The unit in such words as ``in cm`` or ``m bgl``. Empty if they name none, and None if they are not known."""
    words = _QUALIFIERS.sub("", squashed(text))
    if column.name.startswith("level"):
        words = re.sub("a?od$", "", words)
    elif column in (LATITUDE, LONGITUDE):
        words = re.sub("^(°|deg|)[ne]$", r"\1", words)
    return words and (units.identify(words, column.unit) or units.identify(words.removeprefix("in"), column.unit))


class Matcher:
    """Matches the headings of one file to a table's columns."""

    def __init__(self, table: InputTable, source: TableFile) -> None:
        self._source = source
        self._columns = columns_of(table)
        self._given = {squashed(text): name for name, text in source.reading.columns.items()}
        self._names = [
            (name, rank, column)
            for column in self._columns
            if column.name not in source.reading.columns
            for rank, name in enumerate(_names(column))
        ]
        self._heading = lru_cache(maxsize=None)(self._recognise)

    def score(self, row: list[str]) -> int:
        """How much a row looks like the header. A required or usual column counts for more than all the rest."""
        return sum(100 if column.required or column.usual else 1 for column in self._found(row))

    def fit(self, row: list[str]) -> int:
        """How well a row would serve as the table's header, from 0 to 2.

        It is 2 if the row has every required and usual column. It is 1 if it lacks a usual one but has positions, and
        otherwise 0.
        """
        found = self._found(row)
        lacking = [column for column in self._columns if column not in found]
        if any(column.required for column in lacking):
            return 0
        if any(column.usual for column in lacking):
            return int(any(column.name in POSITION for column in found))
        return 2

    def _found(self, row: list[str]) -> set[InputColumn]:
        """The columns that the cells of a row would stand for, if it were the header."""
        return {heading.column for text in row[: limits.COLUMNS] if (heading := self._heading(text.strip()))}

    def header(self, sheet: TextRows) -> int:
        """The index of the row that is most like the header. The sheet must have at least one row.

        A row that looks like neither data nor a title is preferred, and then the one with the best :meth:`score`.
        """
        if sheet.points:
            return 0
        rows = sheet.rows[: limits.TITLE_ROWS]
        widths = [len(row) - row.count("") for row in rows]
        data_width = max((width for row, width in zip(rows, widths, strict=True) if self._is_data(row)), default=0)
        merits, widest_words = [], 0
        for row, width in zip(rows, widths, strict=True):
            whole = self.fit(row) == 2
            # A cell of data may be a heading's word, such as Peat or No, and so may a title.
            is_data = self._is_data(row) and (not whole or widest_words >= width - 1)
            is_title = not whole and len(self._found(row)) < 2 and 2 * width <= data_width
            score = self.score(row)
            merits.append((not is_data, not is_title, score, 0 if score or is_data else width))
            widest_words = max(widest_words, 0 if self._is_data(row) else width)
        return merits.index(max(merits))

    def column(self, text: str) -> InputColumn | None:
        """The column that a heading stands for."""
        heading = self._heading(text)
        return heading.column if heading else None

    def _is_data(self, row: list[str]) -> bool:
        """Whether a row has more numbers than recognised headings."""
        return sum(bool(_NUMBER.fullmatch(text)) for text in row) > len(self._found(row))

    def join_lines(self, sheet: TextRows, at: int) -> None:
        """Make one header, in place, of headings that are typed over two rows, such as ``Peat`` over ``Depth (cm)``."""
        header = sheet.rows[at]
        for index, above in enumerate(sheet.rows[at - 1][: len(header)] if at else ()):
            if header[index] and not self._heading(header[index]) and self._is_sure(f"{above} {header[index]}"):
                header[index] = f"{above} {header[index]}"
        below = next(iter(sheet.rows[at + 1 : at + 2]), [])
        pairs = [(upper, lower) for upper, lower in zip(header, below, strict=False) if lower and self._heading(upper)]
        continues = pairs and all(self._is_sure(f"{upper} {lower}") and squashed(lower) for upper, lower in pairs)
        if continues and any(self._heading(lower) for _, lower in pairs):
            sheet.rows[at] = [" ".join(pair).strip() for pair in zip_longest(header, below, fillvalue="")]
            del sheet.rows[at + 1], sheet.lines[at + 1]

    def _is_sure(self, text: str) -> bool:
        """Whether a text is a recognised heading, with nothing after it but a known unit."""
        heading = self._heading(text)
        return heading is not None and heading.rank < _ODD_UNIT

    def match(self, row: list[str], line: int | None, *, placed: bool = False) -> dict[str, ColumnHeading] | None:
        """Each column's heading, or None after an error. Rows that are already ``placed`` take no coordinates."""
        errors = self._source.findings.error_count
        rivals: dict[str, list[ColumnHeading]] = {}
        for index, text in enumerate(row):
            if (heading := self._heading(text)) and not (placed and heading.column.name in (*POSITION, "crs")):
                rivals.setdefault(heading.column.name, []).append(replace(heading, index=index))
        chosen = {name: self._choose(headings, line) for name, headings in rivals.items()}
        spare = [text for text in row if text and not self._heading(text) and not NOT_REACHED.search(text)]
        self._report_absent(chosen, row, spare, line, placed=placed)
        return chosen if self._source.findings.error_count == errors else None

    def _recognise(self, text: str) -> ColumnHeading | None:
        """The best match of one heading to a column, if any. A heading that site.yml maps to a column comes first."""
        if not self._given and not re.match(r"\W{0,3}[^\W\d]", text):
            return None
        whole = squashed(text[: 10 * _LONGEST])
        if name := self._given.get(whole):
            column = next(column for column in self._columns if column.name == name)
            return ColumnHeading(text, column, _OWN_NAME, _stated_unit(text, column), _without_grid(text[:_LONGEST])[1])
        if not whole or len(text) > _LONGEST:
            return None
        unplaced, crs = _without_grid(text) if _NAMES_AN_AXIS.search(text) else (text, "")
        found = [
            ColumnHeading(text, column, _EXACT if text == column.name else rank + meaning[0], meaning[1], crs)
            for name, rank, column in self._names
            if name in whole and (meaning := _meaning(unplaced if column.name in POSITION else text, name, column))
        ]
        return min(found, key=lambda heading: heading.rank, default=None)

    def _choose(self, headings: list[ColumnHeading], line: int | None) -> ColumnHeading:
        """The best of several headings that match one column. It is an error if none is clearly the best."""
        best, *others = sorted(headings, key=lambda heading: heading.rank)
        name = best.column.name
        # For a column with no unit, the best alias will do. For a measurement, only its own name beats a rival.
        unsure = best.rank > _OWN_NAME and best.column.unit
        if tied := [other for other in others if other.rank == best.rank or unsure]:
            texts = [quoted(heading.text) for heading in (best, *tied)]
            same = len({squashed(text) for text in texts}) == 1
            message = f"The heading {texts[0]} is repeated." if same else f"{listed(texts)} could each be {name}."
            remedy = "Rename or remove one." if same else self._source.setting("columns", f"{{{name}: {texts[0]}}}")
            self._source.say(Severity.ERROR, "ambiguous-column", message, remedy, line, name)
        return best

    def _report_absent(
        self, chosen: dict[str, ColumnHeading], row: list[str], spare: list[str], line: int | None, *, placed: bool
    ) -> None:
        """Report each column that has no heading: an error if it is needed, or a warning if one may be meant for it.

        ``spare`` has the headings that matched no column.
        """
        source = self._source
        # A file that has one of a pair of coordinates needs the other.
        partners = {one for pair in (POSITION[:2], POSITION[2:4]) for one in pair if chosen.keys() & set(pair)}
        positioned = placed or bool(partners) or "grid_ref" in chosen
        for column in (column for column in self._columns if column.name not in chosen):
            near = _resembling(column, spare)
            mapping = source.setting("columns", f"{{{column.name}: {quoted(near or 'its heading')}}}")
            if column.name in source.reading.columns:
                message = f"There is no heading {quoted(source.reading.columns[column.name])}, which site.yml names."
                remedy = (
                    f"The headings are {_shown(row)}. Correct it, or set it under the name of the file that has it."
                )
                source.say(Severity.ERROR, "missing-column", message, remedy, line, column.name)
            elif column.required or column.name in partners or _is_missed(column, near, positioned=positioned):
                message = f"There is no column for {column.name} among {_shown(row)}."
                remedy = f"Is it {quoted(near)}? Rename it, or map it." if near else "Add it, or map it."
                if self._is_data(row) and not chosen:
                    message = f"There is no row of headings, and so no column for {column.name}."
                    remedy, mapping = "Put one above the data.", ""
                elif len(row) == 1:
                    remedy, mapping = "Separate the columns with commas, semicolons or tabs.", ""
                source.say(Severity.ERROR, "missing-column", message, f"{remedy} {mapping}".strip(), line, column.name)
            elif column.kind is Kind.DEPTH:
                self._warn_of_depths(column, row, line)
            elif near and row[1:] and not (positioned and column.name in POSITION):
                message = f"{quoted(near)} is not read, but looks like {column.name}."
                remedy = f"If it is, rename it or map it. {mapping}"
                source.say(Severity.WARNING, "unused-column", message, remedy, line, near)
                spare.remove(near)

    def _warn_of_depths(self, column: InputColumn, row: list[str], line: int | None) -> None:
        """Where no depth column was found, warn of each heading that seems to speak of a depth.

        An element with no depth takes that of the probes, so a depth under an unknown heading would be lost unnoticed.
        """
        for text in (text for text in row if _SPEAKS_OF_DEPTH.search(text)):
            message = f"There is no column for {column.name}, and {quoted(text)} is not taken for it."
            mapping = self._source.setting("columns", f"{{{column.name}: {quoted(text)}}}")
            remedy = f"If it is the depth of peat, rename it or map it. {mapping}"
            self._source.say(Severity.WARNING, "unused-column", message, remedy, line, text)


def _is_missed(column: InputColumn, near: str | None, *, positioned: bool) -> bool:
    """Whether the lack of a depth column, which a file may usually leave out, is an error here.

    It is if the rows have no position at which to look a depth up, or if the heading ``near`` looks like a misspelling.
    """
    if column.kind is not Kind.DEPTH or not column.usual:
        return False
    return not positioned or (near is not None and nearest(squashed(near), _names(column)[:1], 0.8) is not None)


def _shown(row: list[str]) -> str:
    return listed(quoted(text) for text in row if text.strip()) or "its empty headings"


def _names(column: InputColumn) -> list[str]:
    """The column's name and then its aliases, each without the column's unit at its end."""
    names = []
    for name in (column.name, *column.aliases):
        words = re.split("[_ ]", name)
        # The unit may be two words, as in kn_m3, or one.
        unit_starts = (at for at in (-2, -1) if units.identify("".join(words[at:]), column.unit) == column.unit)
        without_unit = words[: next(unit_starts, None)]
        names.append(squashed("".join(without_unit)) or squashed(name))
    return names


def _meaning(text: str, name: str, column: InputColumn) -> tuple[int, str] | None:
    """Match a heading to one name of a column. Gives what to add to its rank, and its unit, or None for no match.

    The name may be followed by a known unit, which adds nothing, or by anything in brackets, which ranks it last.
    """
    whole, outside = squashed(text), squashed(_BRACKETS.sub("", text))
    if whole.startswith(name) and (unit := unit_in(whole[len(name) :], column)) is not None:
        return 0, unit
    if outside.startswith(name) and unit_in(outside[len(name) :], column) is not None:
        return _ODD_UNIT, " ".join(_BRACKETS.findall(text)).strip("()[]{} ")
    return None


def _stated_unit(text: str, column: InputColumn) -> str:
    """The unit at the end of a heading that site.yml has mapped."""
    words = re.findall(r"[^\W_]+|[°%]", text)
    endings = ["".join(words[-count:]) for count in (3, 2, 1)] + _BRACKETS.findall(text)
    return next(filter(None, (unit_in(ending, column) for ending in endings)), "")


def _without_grid(text: str) -> tuple[str, str]:
    """Split a heading such as ``Easting (ITM)`` or ``IG_X`` into the rest of its words and the code of its grid."""
    words = re.findall(r"[^\W_]+", text)
    for length in (3, 2, 1):
        for start in range(len(words) - length + 1) if length < len(words) else ():
            name = " ".join(words[start : start + length])
            if name[0].isalpha() and (code := grids.identify(name)) and not grids.in_degrees(code):
                return " ".join(words[:start] + words[start + length :]), code
    return text, ""


def _resembling(column: InputColumn, headings: list[str]) -> str | None:
    """The heading that may be meant for this column: a misspelling of its name or, for a measurement, a longer form."""
    names = _names(column)
    plain = {squashed(text[:_LONGEST]): text for text in headings}
    plain.pop("surveyor", None)  # It is spelt like survey, and is no slip for it.
    for name in (squashed(column.name), names[0]):
        if len(name) > 3 and (near := nearest(name, plain, 0.8)):
            return plain[near]
    candidates = names if column.required or column.usual else names[:1]
    telling = [name for name in candidates if len(name) > 4 and column.unit]
    return next((text for key, text in plain.items() if any(name in key for name in telling)), None)
