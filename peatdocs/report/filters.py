"""The filters with which templates print numbers, dates and lists."""

from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from markupsafe import Markup

from peatdocs import formats
from peatdocs.inputs.settings.analysis import AnalysisSettings
from peatdocs.report.sandbox import as_text

_LEADING = 3
"""How many names are given before "and the other N in Table X". Lists are worst first, so these are the worst."""


@dataclass(frozen=True)
class FactorFormat:
    """Prints a factor so that rounding never carries it over its limit, or over the site's where it has none."""

    analysis: AnalysisSettings

    @cached_property
    def _own_limits(self) -> tuple[float, float]:
        return self.analysis.limit, self.analysis.undrained_limit

    def __call__(self, value: float | None, limit: float | None = None) -> str:
        """The factor, to two decimals."""
        limits = self._own_limits if limit is None or limit in self._own_limits else (limit,)
        return formats.factor(value, *limits)


def filters(analysis: AnalysisSettings) -> dict[str, Callable[..., str]]:
    """The filters, by name."""
    return {
        **FORMATS,
        "fos": FactorFormat(analysis),
        "num": formats.number,
        "spelt": _spelt,
        "date": formats.date,
        "anchor": formats.anchor,
        "listed": _listed,
        "count": _count,
        "sentence": _sentence,
    }


def thousands(value: float | None, decimals: int = 0) -> str:
    """A large number, with commas."""
    return formats.number(value, decimals, thousands=True)


def limit_text(value: float) -> str:
    """A limit on a factor, which keeps its decimal point: 1.0, 1.3 or 1.25."""
    return formats.number(value, 1 if value == int(value) else None)


def _listed(values: Iterable[Any], joiner: str = "and", most: int | None = None, see: str = "") -> str:
    """Every value, unless the template sets a ``most``, or gives a table to ``see`` for the rest of a long list."""
    words = list(map(as_text, values))
    if see and len(words) > formats.MOST_NAMED:
        words[_LEADING:] = [f"the other {formats.spelt(len(words) - _LEADING)} in {see}"]
    return formats.listed(words, joiner, most)


def _count(things: Sized | float, one: str, several: str = "", bare: bool = False) -> str:
    """A number of things in words, such as ``three probes`` or ``no probes``. With ``bare``, the noun alone."""
    count = _size(things)
    word = formats.plural(count, as_text(one), as_text(several))
    return word if bare else f"{_spelt(count) if count else 'no'} {word}"


def _sentence(value: object) -> str:
    """A value with a capital first letter. A macro's output stays Markdown, so that it is not escaped again."""
    return Markup(formats.sentence(value)) if isinstance(value, Markup) else formats.sentence(value)


def _spelt(things: Sized | float) -> str:
    return formats.spelt(_size(things))


def _size(things: Sized | float) -> int:
    return len(things) if isinstance(things, Sized) else int(things)


FORMATS: dict[str, Callable[..., str]] = {
    "thousands": thousands,
    "volume": formats.volume,
    "needed": formats.needed,
    "limit": limit_text,
    "percent": formats.percent,
    "moment": formats.moment,
}
"""The formats that serve both as a filter and as the format of a table's column."""
