"""Numbers as people write them: with either decimal mark, in groups of three, with a unit, or as a range."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from peatdocs.formats import listed
from peatdocs.inputs.notation import units
from peatdocs.inputs.reader.sheet import Stored
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.wording import quoted

MARKS = {"point": ".", "comma": ","}
_LARGEST = 1e9
_NUMBER = r"[-+]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e[-+]?\d\d?)?"
_UNIT = r"(?:(?!to\b)[a-z°%][a-z°%/^. ]*?[23]?)?"
_FORM = re.compile(
    r"(?P<about>(?:~|≈|ca?\.?|circa|about|approx\.?|approximately) ?)?"
    r"(?:(?P<over>>=?|≥|(?:more|greater|deeper) than|over|at least)|(?P<under><=?|≤|less than|under|up to))? ?"
    rf"(?P<first>{_NUMBER}) ?(?P<plus>\+)? ?(?P<first_unit>{_UNIT})"
    rf"(?: ?(?:-|to) ?(?P<second>{_NUMBER}) ?(?P<second_unit>{_UNIT}))? ?(?P<last_plus>\+)?",
    re.ASCII,
)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
"""A number such as ``1,250``, whose mark could be a decimal one or a separator of thousands."""
_SYMBOLS = str.maketrans("−–—‐‑’", "-----'")


def _evidence(mark: str, other: str) -> re.Pattern[str]:
    """A pattern for the numbers in which ``mark`` can only be the decimal mark, and not a separator of thousands."""
    forms = (r"\dM\d{1,2}(?![\d.,])", r"M\d{4}", r"(?<![\d.,])0M\d", r"\d{4}M\d", r"O\d{3}M\d", r"O\d{3}O\d{3}")
    return re.compile("|".join(forms).replace("M", re.escape(mark)).replace("O", re.escape(other)))


_EVIDENCE = {".": _evidence(".", ","), ",": _evidence(",", ".")}


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells are seen to use."""
    text = "\n".join(cells)
    return {mark for mark, pattern in _EVIDENCE.items() if ("," in text or mark == ".") and pattern.search(text)}


@dataclass(frozen=True)
class Style:
    """How the numbers of one column are written."""

    wanted: str = ""
    """The unit to give them in."""
    unit: str = ""
    """The unit of a cell that names none."""
    mark: str = "."
    """The decimal mark, or empty if nothing settles it."""
    stated: bool = False
    """site.yml gave the mark."""
    large: bool = False
    """Values may run to thousands."""
    settle: str = ""
    """The remedy for a doubtful mark."""


class Amount(NamedTuple):
    """A number or a range, in the unit wanted. An open end is infinite."""

    low: float
    high: float
    step: float
    """One unit in the last digit as it was typed."""
    changes: tuple[str, ...] = ()
    """What was converted, in the report's words."""


def amount(cell: str, style: Style) -> Amount:
    """Read one cell, or raise :class:`RefusedError`."""
    text = " ".join(unicodedata.normalize("NFKC", cell[:100].replace("˚", "°")).translate(_SYMBOLS).lower().split())
    if style.wanted == "°" and (ratio := re.fullmatch(r"1 ?(?:in|v ?:) ?([1-9]\d{0,3}(?:\.\d\d?)?) ?h?", text)):
        angle = math.degrees(math.atan2(1, float(ratio[1])))
        return Amount(angle, angle, 0.0, ("Converted from a gradient of 1 in n to degrees",))
    form = _FORM.fullmatch(text) if len(cell) <= 60 else None
    if form is None:
        raise not_a_number(cell)
    changes = ["An approximate value taken as written"] if form["about"] else []
    last_unit = form["second_unit"] or form["first_unit"]
    low, step = _in_unit(form["first"], form["first_unit"] or last_unit, cell, style, changes)
    high = low
    over = form["over"] or form["plus"] or form["last_plus"]
    if form["second"]:
        high, step = _in_unit(form["second"], last_unit, cell, style, changes)
        if high < low or over or form["under"]:
            raise RefusedError(
                "bad-value", f"{quoted(cell)} is not a range.", "Write it as 1.0 - 1.5, lower end first."
            )
    if over and form["under"]:
        raise not_a_number(cell)
    return Amount(-math.inf if form["under"] else low, math.inf if over else high, step, tuple(dict.fromkeys(changes)))


def not_a_number(cell: str) -> RefusedError:
    """The refusal of a cell, with the likeliest cause."""
    remedy = "Write a number, or leave the cell empty if it is not known."
    if cell.startswith(("#", "=")):
        remedy = "Mend or recalculate the formula in the spreadsheet, and save it again."
    elif re.fullmatch(r"\d{4}-\d\d-\d\d|\d\d?[-/][A-Za-z]{3}|\d\d?/\d\d?/\d+", cell):
        remedy = "A spreadsheet may have turned a number or a range into a date. Type it again."
    elif re.fullmatch(r"[\d.]+ ?: ?[\d.]+", cell[:20]):
        remedy = "A ratio can be read either way up. Write a gradient as '1 in 10', or give the angle."
    return RefusedError("bad-value", f"{quoted(cell)} is not a number.", remedy)


def _in_unit(digits: str, named: str, cell: str, style: Style, changes: list[str]) -> tuple[float, float]:
    """One number and the size of its last digit, both in the unit wanted. ``named`` is any unit typed after it."""
    unit = units.identify(re.sub(" ?bgl$", "", named), style.wanted) if named else style.unit or style.wanted
    if unit is None:
        if not style.wanted:
            raise not_a_number(cell)
        remedy = f"Write the number alone, or in {listed(units.like(style.wanted), 'or')}."
        raise RefusedError("bad-value", f"{quoted(cell)} is not a number in a known unit.", remedy)
    plain = digits if isinstance(cell, Stored) else _with_point(digits, cell, style, unit, changes)
    try:
        value = float(plain) + 0.0
    except ValueError:
        raise not_a_number(cell) from None
    if abs(value) >= _LARGEST:
        raise RefusedError("impossible-value", f"{quoted(cell)} is too large to be meant.", "Correct it.")
    figures, _, power = plain.partition("e")
    step = float(f"1e{int(power or 0) - len(figures.partition('.')[2])}")
    if unit != style.wanted:
        changes.append(conversion(unit, style.wanted))
    return units.convert(value, unit, style.wanted), units.convert_step(step, value, unit, style.wanted)


def conversion(unit: str, wanted: str) -> str:
    """A change of unit, in the report's words."""
    names = {"°": "degrees", "%": "per cent", "in": "inches"}
    return f"Converted from {names.get(unit, unit)} to {names.get(wanted, wanted)}"


DECIMAL_COMMA = "Decimal commas read as points"


def _with_point(digits: str, cell: str, style: Style, unit: str, changes: list[str]) -> str:
    """The digits with a decimal point, and no separators of thousands.

    A number such as ``1,250`` can be read in two ways, and is refused where the column's style leaves that in doubt.
    """
    large = style.large or unit in ("mm", "Pa", "kg/m³")
    figures, e, power = digits.partition("e")
    marks = re.findall("[.,]", figures)
    mark = marks[-1] if marks and marks.count(marks[-1]) == 1 else ""
    if _EITHER.fullmatch(digits) and mark != style.mark and (large or style.mark):
        if not (large and style.mark):
            message = f"{quoted(cell)} could be {figures.replace(mark, '.')} or {figures.replace(mark, '')}."
            raise RefusedError("ambiguous-number", message, f"Write it as the rest are written. {style.settle}")
        mark = ""
    if style.stated and mark not in ("", style.mark):
        raise RefusedError("bad-value", f"{quoted(cell)} has not the decimal mark that site.yml gives.", "Correct it.")
    whole, _, fraction = figures.rpartition(mark) if mark else (figures, "", "")
    if re.search("[ '.,]", whole):
        if not large or not re.fullmatch(r"[-+]?[1-9]\d{0,2}([ '.,])\d{3}(?:\1\d{3})*", whole):
            raise not_a_number(cell)
        changes.append("Thousands separators removed")
        whole = re.sub("[ '.,]", "", whole)
    if mark == ",":
        changes.append(DECIMAL_COMMA)
    return f"{whole}.{fraction}{e}{power}"
