"""How numbers, dates and lists are written, in the report, on drawings and in messages alike."""

import datetime
import math
import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

NONE = "–"
"""Stands where there is no value."""
MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
MOST_NAMED = 12
"""A longer list is left to a table, where there is one."""
_SMALL = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def number(value: float | None, decimals: int | None = None, *, thousands: bool = False) -> str:
    """A number as text, rounded as by hand, with halves going away from zero.

    Without ``decimals`` it has up to three, with no trailing zeros. A missing value is a dash.
    """
    if value is None or math.isnan(value):
        return NONE
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    places = 3 if decimals is None else decimals
    grouping, in_last_places = "," if thousands else "", abs(value) * 10.0**places
    if places >= 0 and in_last_places < 1e9 and abs(in_last_places % 1 - 0.5) > 1e-3:
        # Far from a half, every rule of rounding agrees, and Python's own is five times as quick.
        text = f"{value:z{grouping}.{places}f}"
    else:
        # Fifteen figures are what a spreadsheet keeps, so the two round alike.
        rounded = _EXACT.quantize(Decimal(f"{value:.15g}"), Decimal(1).scaleb(-places))
        text = format(rounded, f"z{grouping}f")
    return (text.rstrip("0").rstrip(".") if decimals is None else text).replace("-", "−")


def factor(value: float | None, *edges: float) -> str:
    """A factor of safety to two decimals, never rounded across 1.0 or any of the limits in ``edges``.

    So with a limit of 1.3, 1.2996 is written 1.29: as 1.30 it would seem to pass.
    """
    text = number(value, 2)
    if value is None or not 0 <= value < math.inf:
        return text
    printed = float(text)
    for edge in (1.0, *edges):
        if value < edge <= printed:
            return number(printed - 0.01, 2)
        if printed < edge <= value:
            return number(printed + 0.01, 2)
    return text


def needed(value: float | None) -> str:
    """A required value, such as a strength, rounded up to one decimal so that having what is printed is enough."""
    return number(math.ceil(round(value * 10, 9)) / 10 if value and math.isfinite(value) else value, 1)


def percent(share: float | None, decimals: int = 0) -> str:
    """A share as a percentage. One that would round to 0% or 100%, but is neither, is written ``<1%`` or ``>99%``."""
    if share is None or math.isnan(share):
        return NONE
    text, step = number(100 * share, decimals), 10.0**-decimals
    if 0 < share < 1 and float(text) in (0, 100):
        return f"<{number(step, decimals)}%" if share < 0.5 else f">{number(100 - step, decimals)}%"
    return f"{text}%"


def volume(m3: float) -> str:
    """An estimated volume: to the nearest 100 m³ from 1,000 up, and to the nearest 10 from 10 up."""
    step = 100 if m3 >= 1000 else 10 if m3 >= 10 else 1
    return number(float(number(m3 / step, 0)) * step, 0, thousands=True) if math.isfinite(m3) else number(m3)


def date(day: datetime.date | None, *, short: bool = False) -> str:
    """Such as ``11 March 2026``, or ``11 Mar 2026``, in any locale."""
    if day is None or day != day:  # pandas' missing time is unequal to itself.
        return NONE
    return f"{day.day} {MONTHS[day.month - 1][: 3 if short else None]} {day.year}"


def moment(time: datetime.datetime | None) -> str:
    """Such as ``11 Mar 2026 09:30``."""
    return NONE if time is None or time != time else f"{date(time, short=True)} {time.hour:02}:{time.minute:02}"


def plural(count: float, one: str, several: str = "") -> str:
    """The form of a word that goes with a count. Without ``several``, its plural is the regular one."""
    if count == 1 or several:
        return one if count == 1 else several
    return f"{one}es" if one.endswith(("s", "x", "ch", "sh")) else re.sub(r"(?<=[^aeiou])y$", "ie", one) + "s"


def counted(count: int, one: str, several: str = "") -> str:
    """Such as ``1 probe`` or ``1,200 probes``."""
    return f"{count:,} {plural(count, one, several)}"


def spelt(count: int) -> str:
    """A count in a sentence: a word under ten, and figures from ten up."""
    return _SMALL[count] if 0 <= count < len(_SMALL) else f"{count:,}"


def listed(words: Iterable[str], joiner: str = "and", most: int | None = MOST_NAMED) -> str:
    """Such as ``a, b and c``.

    A list of more than ``most`` is cut short, and ends with a count of the rest. Only a message may be cut short like
    that: pass None to name them all.
    """
    shown = list(words)
    if most is not None and len(shown) > most:
        shown[most - 1 :] = [f"{spelt(len(shown) - most + 1)} more"]
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def sentence(text: object) -> str:
    """With a capital first letter, and the rest as it is."""
    return str(text)[:1].upper() + str(text)[1:]


def anchor(name: str) -> str:
    """A name made safe for use in a label or a web address. Two different names never give the same result."""
    return re.sub(r"[^A-Za-z0-9 ]", lambda match: f"_{ord(match[0]):x}_", str(name)).replace(" ", "-")
