"""Reads the ``value`` of a worksheet item: a number, a range or words."""

import math
import re
from dataclasses import dataclass

from peatdocs.formats import listed
from peatdocs.inputs.reader.numbers import Style, amount
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.schemes.base import Interval
from peatdocs.inputs.schemes.worksheet import Item, plain
from peatdocs.inputs.wording import nearest, quoted

_LEFT_OUT = ("n a", "na", "not applicable")
_NOT_KNOWN = ("not rated", "unrated", "not known", "unknown", "not assessed", "?")
_LONGEST = 200
_EDGE_INCLUDED = ("<=", "≤", "up to", ">=", "≥", "at least")


@dataclass(frozen=True)
class ItemValue:
    """What is known of one item."""

    rating: int | None = None
    """The scheme's rating, if it gives one."""
    numbers: Interval | None = None
    absent: bool = False
    """The item does not apply, or was looked for and not found, and is unrated for that reason."""


def read_value(text: str, item: Item) -> ItemValue:
    """Rate a typed value. A range, of numbers or of words, takes its worst rating."""
    if not text.strip("-–— ") or plain(text) in _NOT_KNOWN:
        return ItemValue()
    if len(text) <= _LONGEST:
        if item.bands and (numbers := _numbers(text, item)) and plain(text) not in item.vocabulary:
            return ItemValue(item.rate(numbers), numbers)
        for parts in ([text], re.split(r"[;,/]", text), re.split(r"(?i)[;,/]|\b(?:to|or|and)\b", text)):
            words = [plain(part) for part in parts if part.strip()]
            if words and all(word in item.vocabulary for word in words):
                ratings = [rating for word in words if (rating := item.vocabulary[word]) is not None]
                return ItemValue(max(ratings, default=None), absent=not ratings)
    if plain(text) in _LEFT_OUT:
        return ItemValue(absent=True)
    raise RefusedError("unrated-value", f"{quoted(text)} cannot be rated for {quoted(item.name)}.", _remedy(text, item))


def _numbers(text: str, item: Item) -> Interval | None:
    """The range of numbers that a typed value stands for, or None if it is not one that the item could have."""
    text = " ".join(text.casefold().split())
    if text == "no peat" and item.key == "depth":
        return Interval.between(0, 0)
    if lead := next((words for words in item.before_number if text.startswith(words.casefold())), ""):
        text = text[len(lead) :].lstrip(";,: ")
    if text in ("inf", "∞") and not item.unit:
        return Interval.between(math.inf, math.inf)
    try:
        low, high, *_ = amount(text, Style(wanted=item.unit, large=item.unit == "%"))
    except RefusedError:
        return None
    if -math.inf < low < 0 or high < 0 or (item.unit == "°" and 90 <= high < math.inf):
        return None
    included = text.startswith(_EDGE_INCLUDED) or "+" in text
    if math.isinf(high):
        return Interval(at_least=low) if included else Interval(over=low)
    if math.isinf(low):
        return Interval(up_to=high) if included or not high else Interval(under=high)
    return Interval.between(low, high)


def _remedy(text: str, item: Item) -> str:
    if near := nearest(text, [word for words in item.words.values() for word in words], cutoff=0.8):
        return f"Did you mean {quoted(near)}? If not, give the item a rating of your own."
    unit = f" in {item.unit.replace('°', 'degrees')}" if item.unit else ""
    forms = [f"a number or a range{unit}, such as 2, 1.5-3 or <5"] if item.bands else []
    forms += [quoted(words[0]) for words in (item.unrated, *item.words.values()) if words]
    return f"Use {listed(forms, 'or')}; or give the item a rating of your own."
