"""What the site's own text and templates may spend in one report, so that a slip in a loop cannot fill the memory.

The built-in templates are not counted. A site's template may be a copy of one, so each limit grows with the site.
"""

import re
import time
from collections.abc import Callable, ItemsView, Iterator, Mapping, Sequence, ValuesView
from contextlib import contextmanager
from itertools import chain
from typing import Any

from jinja2.exceptions import SecurityError

from peatdocs.report.safe_tables import Rows

_LIMITS = {
    "steps": (500_000, 100, "take more than {:,} steps"),
    "held": (20_000_000, 2_000, "make values of more than {:,} characters"),
    "printed": (2_000_000, 300, "print more than {:,} characters"),
    "seconds": (30, 0.005, "take more than {:,.0f} seconds"),
}
"""Each limit: its allowance for any site, what is added for each row of the site's tables, and its message."""
WIDEST = 10_000
"""The most that a value may be padded to, and the most decimals."""
_ITEM = 8
"""An item of a list takes the room of this many characters."""

# The methods, filters and functions that can make far more than they are given, in one call.
_PADDING = {"center", "ljust", "rjust", "zfill", "to_bytes", "batch", "slice", "indent", "expandtabs", "tojson"}
_PADDING |= {"round", "num", "thousands", "percent", "col"}
_REPEATING = {"replace", "translate", "join", "listed", "indent", "expandtabs", "wordwrap", "urlize", "tojson"}
_FORMATTING = {"format", "format_map"}
_FIELD = re.compile(r"%(?:\([^()]*\))?[^%a-zA-Z]*|\{[^{}]*(?:\{[^{}]*\}[^{}]*)*+\}")


class OverBudgetError(SecurityError):
    """The site's templates have passed a limit."""


class AlreadyOverError(Exception):
    """An earlier template passed a limit, so this one is not run, and is not at fault."""


class Budget:
    """Counts the steps, memory, output and time of the site's own templates, and stops them at a limit.

    The limits grow with ``rows``, the size of the site, and ``written``, the length of its own text. ``weigh`` gives
    the cost, in characters, of the tables and figures that some output places.
    """

    def __init__(self, rows: int, written: int, weigh: Callable[[str], int]) -> None:
        self._limits = {name: least + each * rows for name, (least, each, _) in _LIMITS.items()}
        self._limits["printed"] += 2 * written
        self._left = dict(self._limits)
        self._weigh, self._over = weigh, False
        self._deadline = time.thread_time() + self._limits["seconds"]

    def step(self, printed: int = 0) -> None:
        """Count one turn of a loop, or one call, with the characters that it prints as they stand."""
        self._spend("steps", 1)
        self._spend("printed", printed)
        if time.thread_time() > self._deadline:
            self._stop("seconds")

    def printing(self, text: str) -> None:
        """Count a value that is printed, with any tables and figures that it stands for."""
        self.step(len(text) + self._weigh(text))

    def holding(self, value: Any) -> Any:
        """Count a value that was made, and give it back."""
        self.step()
        self._spend("held", self._size(value))
        return value

    def foresee(self, name: str, subject: Any, arguments: Sequence[Any]) -> None:
        """Refuse a call before it is made, if its result could be too large for the memory.

        ``name`` is the method or filter, and ``subject`` what it is applied to.
        """
        widths = [abs(value) for value in arguments if isinstance(value, int)] if name in _PADDING else []
        if name in _FORMATTING and isinstance(subject, str | bytes):
            fields = _FIELD.findall(str(subject).replace("%%", "").replace("{{", ""))
            takes_width = any("*" in field or field.count("{") > 1 for field in fields)
            digits = re.findall(r"\d+", " ".join(fields) + (str(arguments) if takes_width else ""))
            widths = [int(number.lstrip("0")[:20] or 0) for number in digits]
            self._allow(len(fields) * (self._size(arguments) + max(widths, default=0)))
        if max(widths, default=0) > WIDEST:
            raise OverBudgetError(f"it asks for a width, or for decimals, of more than {WIDEST:,}")
        if name == "replace" and isinstance(subject, str) and arguments and isinstance(arguments[0], str):
            self._allow(subject.count(arguments[0]) * self._size(arguments))
        elif name in _REPEATING:
            self._allow(self._size(subject) * max([*widths, *map(self._size, arguments)], default=0))
        elif name == "sum" and any(isinstance(start, list | tuple) for start in arguments):
            self._allow(self._size(subject) ** 2 // 1000)  # The list so far is copied at each step.

    @contextmanager
    def untimed(self) -> Iterator[None]:
        """Stop the clock, for work that is counted in another way."""
        started = time.thread_time()
        yield
        self._deadline += time.thread_time() - started

    def _allow(self, size: int) -> None:
        """Stop if a value of this size would pass the limit. Nothing is spent."""
        if size > self._left["held"]:
            self._stop("held")

    def _size(self, value: Any) -> int:
        """Roughly how many characters a value would print as. A list that holds another twice counts it twice.

        The count stops once it is past what is left of the budget, so a huge value is never walked to its end.
        """
        size, waiting = 0, [value]
        while waiting and size <= self._left["held"]:
            item = waiting.pop()
            if isinstance(item, str | bytes):
                size += len(item)
            elif isinstance(item, int):
                size += item.bit_length() // 3
            elif isinstance(item, Rows | range):
                size += len(item)
            elif type(item).__module__ == "peatdocs.report.tables":  # A column holds what it was given.
                waiting.append(vars(item))
            elif isinstance(item, list | tuple | set | frozenset | Mapping | ValuesView | ItemsView):
                size += _ITEM * len(item)
                waiting.extend(chain(item, item.values()) if isinstance(item, Mapping) else item)
        return size

    def _spend(self, name: str, amount: int) -> None:
        if self._over:
            raise AlreadyOverError
        self._left[name] -= amount
        if self._left[name] < 0:
            self._stop(name)

    def _stop(self, name: str) -> None:
        self._over = True
        raise OverBudgetError(f"the site's text and templates {_LIMITS[name][2].format(self._limits[name])}")
