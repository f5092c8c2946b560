"""Narrows the columns of a table that is too wide for its page, for the PDF and the Word file. Widths are in ems."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from peatdocs.figures.drafting.lettering import BOLD, REGULAR, ems
from peatdocs.report.document import Column

_SHORT_WORD, _SHORTEST_WORD = 6.0, 3.0
"""The two steps by which a column of words is narrowed."""


def narrowed(room: float, least: Sequence[float], columns: Sequence[Column]) -> list[float]:
    """The widths that fill ``room``, where it is too little for the ``least`` that would break no word in each column.

    A number on two lines reads as two numbers. So long words give way first, then the headings over numbers, and the
    numbers only if there is no other way.
    """
    whole_headings, whole_numbers = [], []
    for column, need in zip(columns, least, strict=True):
        if column.numeric:
            widest_number = max(widest(set(column.cells), REGULAR), widest(column.foot, BOLD), 1.0)
            whole_headings.append(need)
            whole_numbers.append(min(need, widest_number))
        else:
            whole_headings.append(min(need, _SHORT_WORD))
            whole_numbers.append(min(need, _SHORTEST_WORD))
    for wider, narrower in pairwise([least, whole_headings, whole_numbers]):
        if sum(narrower) < room:
            share = (room - sum(narrower)) / (sum(wider) - sum(narrower))
            return [low + share * (high - low) for low, high in zip(narrower, wider, strict=True)]
    return [need * room / sum(whole_numbers) for need in whole_numbers]


def widest(texts: Iterable[str], style: str) -> float:
    """The width of the longest of some lines."""
    return max((ems(text[:400], style) for text in texts), default=0.0)
