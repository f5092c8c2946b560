"""Reads the cells of one column as its kind requires. Each distinct text is read once."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from peatdocs.formats import listed, number
from peatdocs.inputs.notation.dates import SERIAL, parse_time
from peatdocs.inputs.reader import numbers
from peatdocs.inputs.reader.degrees import degrees
from peatdocs.inputs.reader.sheet import UNCALCULATED
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.tables.columns import InputColumn, Kind
from peatdocs.inputs.wording import quoted, squashed, suggestion

NUMERIC = (Kind.NUMBER, Kind.INTEGER, Kind.DEPTH, Kind.RANGE)
NOT_REACHED = re.compile(
    r"(?:base|bottom)(?: of (?:the )?peat)?(?: was)? not (?:reached|proven|proved|found)|did not reach (?:the )?base",
    re.IGNORECASE,
)
OFF_SCALE = "A reading off the scale taken at the scale's end"
YES = ("yes", "y", "true", "t", "1", "1.0", "x", "✓", "reached", "base reached")
_NO = ("no", "n", "false", "f", "0", "0.0", "not reached", "base not reached")
_UNKNOWN = re.compile(
    r"[-–—?]+|#?n[/.]?a\.?|n/?[dr]|nan|<?null>?|unknown|tb[cd]|no (?:data|access|reading)"
    r"|not (?:known|recorded|measured|probed|available|applicable|assessed)",
    re.IGNORECASE,
)
_NO_PEAT = re.compile(r"(?:no[ _-]*peat(?: (?:recorded|encountered|present|found|observed))?|nil)\.?", re.IGNORECASE)
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b\u2028\u2029\u2060\ud800-\udfff\ufeff\ufffe\uffff]")
_PLAIN = {mark: re.compile(rf"-?[0-9]{{1,9}}(?:{re.escape(mark) or '(?!)'}[0-9]{{1,20}})?") for mark in (".", ",", "")}
"""For each decimal mark, or none, the pattern of a bare number."""
_BLANKS = {Kind.TEXT: "", Kind.CHOICE: "", Kind.BOOLEAN: None, Kind.DATE: None, Kind.TIME: None}
_TYPES: dict[Kind, Any] = {Kind.TEXT: "str", Kind.CHOICE: "str", Kind.BOOLEAN: "boolean"}


@dataclass
class Read:
    """The result of reading the distinct cells of a column. Values, faults and changes all go by a cell's index."""

    values: dict[str, Any] = field(default_factory=dict)
    """An array for the column, and one for each extra column that its kind adds, such as ``NAME_low``."""
    faults: dict[int, RefusedError] = field(default_factory=dict)
    changes: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))


def read(
    column: InputColumn,
    cells: Sequence[str],
    style: numbers.Style,
    *,
    month_first: bool = False,
    settle_dates: str = "",
) -> Read:
    """Read distinct cells. One that cannot be read has a fault, and is given as empty."""
    result = Read()
    if column.kind in NUMERIC:
        _read_numbers(column, cells, style, result)
    elif column.kind is Kind.TEXT:
        result.values[column.name] = pd.array(_texts(column, cells), dtype="str")
    else:
        readers: dict[Kind, Callable[[str], object]] = {
            Kind.CHOICE: lambda cell: _choice(cell, column),
            Kind.BOOLEAN: _boolean,
        }
        parse = readers.get(column.kind, lambda cell: _time(cell, column, month_first, settle_dates))
        values = [_one(parse, cell, index, result, _BLANKS[column.kind]) for index, cell in enumerate(cells)]
        result.values[column.name] = pd.array(values, dtype=_TYPES.get(column.kind, "datetime64[us]"))
        if column.kind not in readers:
            _note_dates(cells, month_first, result)
    if UNCALCULATED in cells:
        remedy = "Open the spreadsheet in Excel, or recalculate it in LibreOffice (Ctrl+Shift+F9), and save it."
        fault = RefusedError("bad-value", "It is a formula that was never calculated, so it has no value.", remedy)
        result.faults[cells.index(UNCALCULATED)] = fault
    if column.filled:
        given = pd.Series(result.values[column.name])
        empty = RefusedError("missing-value", "It has no value, and one is needed.", f"Fill it in. {column.help}")
        result.faults = dict.fromkeys(np.flatnonzero(given.isna() | given.isin([""])).tolist(), empty) | result.faults
    return result


def distinct(cells: Sequence[str]) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct cells of a column, and the index of each row's among them."""
    texts = list(dict.fromkeys(cells))
    if len(texts) == len(cells):
        return texts, np.arange(len(cells))
    index = {cell: position for position, cell in enumerate(texts)}
    return texts, np.fromiter(map(index.__getitem__, cells), np.intp, len(cells))


def empty(column: InputColumn, count: int) -> dict[str, Any]:
    """The arrays of a column that has no values."""
    return {name: blank.take(np.zeros(count, np.intp)) for name, blank in _blank(column).items()}


@cache
def _blank(column: InputColumn) -> dict[str, Any]:
    return read(replace(column, filled=False), [""], numbers.Style()).values


def _one(parse: Callable[[str], Any], cell: str, index: int, result: Read, blank: object) -> Any:
    """Parse one cell. One that cannot be parsed gives ``blank``, and a fault unless it says that it is not known."""
    try:
        return parse(cell) if cell else blank
    except RefusedError as fault:
        if _UNKNOWN.fullmatch(cell):
            result.changes[f"{quoted(cell.lower())} read as no value"].append(index)
        else:
            result.faults[index] = fault.with_traceback(None)
        return blank


def clean_text(cell: str) -> str:
    """Text without the characters that cannot be seen or printed, and with each accent joined to its letter."""
    cell = _INVISIBLE.sub(lambda found: " " if found[0].isspace() else "", cell)
    return unicodedata.normalize("NFC", cell).strip()


def _texts(column: InputColumn, cells: Sequence[str]) -> list[str]:
    joined = "|".join(cells)
    if joined.isascii() and joined.isprintable() and '="' not in joined and "  " not in joined:
        return list(map(str, cells))
    # ="007" is how a program stops a spreadsheet from dropping the zeros.
    texts = [clean_text(re.sub(r'^="([^"]*)"$', r"\1", cell)) for cell in cells]
    is_name = column.refers_to or column.name in ("id", "pit", "survey", "kind")
    return [" ".join(text.split()) for text in texts] if is_name else texts


def _choice(cell: str, column: InputColumn) -> str:
    if match := next((choice for choice in column.choices if squashed(choice) == squashed(cell)), None):
        return match
    remedy = suggestion(cell, column.choices, f"Use {listed(column.choices, 'or', most=30)}.")
    raise RefusedError("bad-value", f"{quoted(cell)} is not one of the choices.", remedy)


def _boolean(cell: str) -> bool:
    word = " ".join(cell.lower().split())
    if word in YES or word in _NO:
        return word in YES
    raise RefusedError("bad-value", f"{quoted(cell)} is neither yes nor no.", "Write yes or no.")


def _time(cell: str, column: InputColumn, month_first: bool, settle: str) -> object:
    if time := parse_time(cell, month_first=month_first):
        return time if column.kind is Kind.TIME else time.replace(hour=0, minute=0, second=0)
    if not month_first and parse_time(cell, month_first=True):
        message = f"{quoted(cell)} is a date only if its month comes first, and dates are read day first."
        raise RefusedError("ambiguous-date", message, f"Correct it, or have every date read month first. {settle}")
    example = "2026-03-11 or 11/03/2026" if column.kind is Kind.DATE else "2026-03-11 09:30 or 11/03/2026 09:30"
    raise RefusedError("bad-value", f"{quoted(cell)} is not a {column.kind}.", f"Write it as {example}.")


def _note_dates(cells: Sequence[str], month_first: bool, result: Read) -> None:
    """Record which cells were read day or month first, were Excel's serial numbers, or were converted to UTC."""
    forms = {
        f"Dates read {'month' if month_first else 'day'} first": re.compile(r"\d\d?[-/. ]\d\d?[-/. ]"),
        "Excel's serial numbers read as dates": re.compile(rf"{SERIAL.pattern}$"),
        "Times converted to UTC": re.compile(r".{8,30}:\d\d(?:[.,]\d+)? ?[-+](?!00:?00)\d\d"),
    }
    for change, form in forms.items():
        result.changes[change] = [index for index, cell in enumerate(cells) if form.match(cell)]


def _read_numbers(column: InputColumn, cells: Sequence[str], style: numbers.Style, result: Read) -> None:
    """Read a numeric column into ``result``. Each cell is read as a range, whose ends are equal for one number."""
    low, high, step = np.full((3, len(cells)), np.nan)
    # Most cells are bare numbers in the unit wanted, and those are read in bulk.
    is_plain = _PLAIN[style.mark].fullmatch
    plain = np.fromiter(map(bool, map(is_plain, cells)), bool, len(cells)) & (style.unit in ("", style.wanted))
    texts = [cells[index].replace(",", ".") for index in np.flatnonzero(plain).tolist()]
    low[plain] = high[plain] = np.array(texts, float) + 0.0
    if column.precision:
        step[plain] = [float(f"1e-{len(text.partition('.')[2])}") for text in texts]
    if style.mark == ",":
        result.changes[numbers.DECIMAL_COMMA] = [
            index for index in np.flatnonzero(plain).tolist() if "," in cells[index]
        ]
    for index in np.flatnonzero(~plain).tolist():
        if found := _one(lambda cell: _amount(cell, column, style), cells[index], index, result, None):
            low[index], high[index], step[index], changes = found
            for change in changes:
                result.changes[change].append(index)
    wrong = _check_limits(column, cells, low, high, result)
    low[wrong] = high[wrong] = step[wrong] = np.nan
    name, values = column.name, result.values
    if column.kind is Kind.RANGE:
        changed = {index for indices in result.changes.values() for index in indices}
        shown = [_range_text(low[i], high[i]) if i in changed else clean_text(cell) for i, cell in enumerate(cells)]
        values |= {name: pd.array(shown, dtype="str"), f"{name}_low": low, f"{name}_high": high}
    else:
        values[name] = np.where(np.isinf(high), low, high)
    if column.precision:
        values[f"{name}_step"] = step
    if column.kind is Kind.DEPTH:
        values[f"{name}_lower_bound"] = np.isinf(high)


def _range_text(low: float, high: float) -> str:
    if math.isinf(low) or math.isinf(high):
        return f"< {number(high)}" if math.isinf(low) else f"> {number(low)}"
    if math.isnan(low):
        return ""
    return number(low) if low == high else f"{number(low)} - {number(high)}"


def _amount(cell: str, column: InputColumn, style: numbers.Style) -> numbers.Amount:
    """Read a numeric cell that is not a bare number, allowing the forms that its column does."""
    if column.name in ("latitude", "longitude"):
        angle = degrees(cell, "NS" if column.name == "latitude" else "EW")
        return numbers.Amount(angle, angle, math.nan)
    if not cell.isascii() and (cleaned := clean_text(cell)) != cell:
        cell = cleaned
    if column.kind is Kind.DEPTH:
        return _depth(cell, style)
    if _NO_PEAT.fullmatch(cell) and cell.lower() != "nil":
        return numbers.Amount(math.nan, math.nan, math.nan)
    found = numbers.amount(cell[1:] if column.prefix and cell[:1].upper() == column.prefix else cell, style)
    if column.off_scale and math.isinf(found.high - found.low):
        return found._replace(changes=(*found.changes, OFF_SCALE))
    if found.low != found.high and column.kind is not Kind.RANGE:
        raise RefusedError("bad-value", f"{quoted(cell)} is not one number.", "Give the one value that is to be used.")
    return found


def _depth(cell: str, style: numbers.Style) -> numbers.Amount:
    """Read a depth of peat. No peat is 0, and a probe that did not reach the base gives a range with no upper end."""
    if _NO_PEAT.fullmatch(" ".join(cell.split())):
        return numbers.Amount(0.0, 0.0, math.nan, ("'No peat' read as a depth of zero",))
    if NOT_REACHED.search(cell):
        punctuation = "()[] ,;:-–"
        rest = NOT_REACHED.sub("", cell).strip(punctuation)
        rest = rest.removesuffix(".").rstrip(punctuation).removeprefix("at ")
        if not rest:
            return numbers.Amount(math.nan, math.inf, math.nan, ("'Base not reached', with no depth, read as unknown",))
        found = numbers.amount(rest, style)
        found = found._replace(low=found.low if found.high == math.inf else found.high, high=math.inf)
    else:
        found = numbers.amount(cell, style)
    if found.high == math.inf:
        return found._replace(changes=(*found.changes, "A depth that did not reach the base taken as a lower bound"))
    if found.low != found.high:
        return found._replace(changes=(*found.changes, "A range of depth taken at its deeper end"))
    return found


def _check_limits(column: InputColumn, cells: Sequence[str], low: Any, high: Any, result: Read) -> list[int]:
    """Record a fault for each cell with an end outside the column's limits, and give their indices."""
    ends = np.where(np.isinf([low, high]), np.nan, [low, high])
    rules = (
        (column.minimum, np.less, "at least"),
        (column.above, np.less_equal, "more than"),
        (column.maximum, np.greater, "at most"),
        (column.below, np.greater_equal, "less than"),
    )
    unit = column.unit if column.unit in ("", "°") else f" {column.unit}"
    broken = [(test(ends, limit), f"{words} {limit:g}{unit}") for limit, test, words in rules if limit is not None]
    if column.kind is Kind.INTEGER:
        broken.append((ends % 1 > 0, "a whole number"))
    wrong = []
    for outside, rule in broken:
        for index in np.flatnonzero(outside.any(axis=0)).tolist():
            message = f"It must be {rule}, but it is {quoted(cells[index])}."
            result.faults[index] = RefusedError("impossible-value", message, f"Correct it. {column.help}")
            wrong.append(index)
    return wrong
