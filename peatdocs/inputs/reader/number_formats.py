"""Reads the parts of Excel's number formats that change what a number means (ECMA-376, part 1, 18.8.31).

A format has up to three sections for numbers, separated by semicolons. They are for positive, negative and zero values,
unless a section states its own condition, as in ``[>=4]">"0.0;0.0``.
"""

import operator
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from peatdocs.inputs.reader.sheet import Stored

BUILT_IN = (
    {2: "0.00", 4: "0.00", 9: "0%", 10: "0.00%"}
    | dict.fromkeys(range(14, 18), "d")
    | dict.fromkeys((*range(18, 23), 45, 46, 47), "h")
)
"""The formats that a workbook may use by number, without spelling them out."""
_LONGEST = 255
_LAST_DAY = 200_000
_TOKEN = re.compile(r'"(?P<text>[^"]*)"|\\(?P<escaped>.)|\[(?P<bracket>[^\]]*)\]|[_*].|(?P<symbol>general|.)', re.I)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=) *(-?\d+\.?\d*|-?\.\d+)", re.ASCII)
_TESTS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "general")


class FormatSection(NamedTuple):
    """How one range of values is shown."""

    condition: tuple[str, float] | None = None
    date: bool = False
    clock: bool = False
    scale: float = 1
    digits: int = 0
    decimals: int = 0
    before: str = ""
    after: str = ""


Format = tuple[FormatSection, ...]


def parse(code: str) -> Format:
    """The sections of a format such as ``0.00``, ``0%``, ``dd/mm/yyyy``, ``000`` or ``0 "cm"``."""
    tokens: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code[:_LONGEST]):
        if token["symbol"] == ";":
            tokens.append([])
        else:
            tokens[-1].append(token)
    sections = [_section(own) for own in tokens[:3] if not any(token["symbol"] == "@" for token in own)]
    signs = {2: ((">=", 0.0),), 3: ((">", 0.0), ("<", 0.0))}.get(len(sections), ())
    for index, sign in enumerate(signs):
        sections[index] = sections[index]._replace(condition=sections[index].condition or sign)
    return tuple(sections)


def text_of(value: float, form: Format, epoch: datetime) -> str:
    """A number with its format's signs and units. It is never rounded to the digits that are shown."""
    for section in form:
        if section.condition is None or _TESTS[section.condition[0]](value, section.condition[1]):
            break
    else:
        return Stored(f"{value:.15g}")
    if section.date and 0 <= value < _LAST_DAY:
        time = epoch + timedelta(seconds=round(value * 86400))
        if value < 1:
            return f"{time:%H:%M:%S}"
        return time.isoformat(" ") if section.clock else time.isoformat(" ").removesuffix(" 00:00:00")
    text = f"{value * section.scale:.15g}"
    if plain := re.fullmatch(r"(\d+)\.?(\d*)", text):
        text = f"{plain[1].zfill(section.digits)}.{plain[2].ljust(section.decimals, '0')}".removesuffix(".")
    return Stored(f"{section.before}{text}{section.after}".strip())


def _section(tokens: list[re.Match[str]]) -> FormatSection:
    """What the tokens of one section of a format say: its condition, and how it shows a date or a number."""
    stated = next(filter(None, (_CONDITION.fullmatch(token["bracket"] or "") for token in tokens)), None)
    condition = (stated[1], float(stated[2])) if stated else None
    bare = "".join(token["symbol"] or "" for token in tokens).lower().replace("general", "#")
    if re.search("[dmyhs]", bare):
        return FormatSection(condition, date=True, clock="h" in bare)
    literals = "".join(map(_shown, tokens)).split("\0")
    if len(literals) == 1:
        # Words stand in for the number. Of them, only a sign such as that of ">4" adds to what is stored.
        first = literals[0].strip()[:1]
        return FormatSection(condition, before=first if first in ("<", ">") else "")
    whole, _, fraction = bare.partition("e")[0].partition(".")
    # Each comma after the last digit shows the number in thousands.
    thousands = re.search(r"[0#?](,*)[^0#?]*$", bare)
    scale = (100 if "%" in bare else 1) / 1000 ** min(len(thousands[1]) if thousands else 0, 5)
    digits, decimals = whole.count("0"), fraction.count("0")
    return FormatSection(
        condition, scale=scale, digits=digits, decimals=decimals, before=literals[0], after=literals[-1]
    )


def _shown(token: re.Match[str]) -> str:
    """What a token prints, with a null for a digit."""
    symbol = (token["symbol"] or "").lower()
    if symbol in _DIGITS:
        return "\0"
    return token["text"] or token["escaped"] or (symbol if symbol in "<>°%≥≤+" else "")
