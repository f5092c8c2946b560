"""The kinds of cell in a table's body, and their markup. ``package.py`` says why we write that ourselves."""

import math
import re
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

from peatdocs.formats import NONE
from peatdocs.publish.office.text import legal
from peatdocs.report.document import SUBSCRIPT_U

INFINITE = "∞"
_LONGEST_TEXT = 32_767
"""Excel refuses a file in which a cell has more characters."""
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class Formula(NamedTuple):
    """A formula, and the value that the report has for it."""

    text: str
    value: Any


class Typed(NamedTuple):
    """An input, which the checker may change."""

    value: Any


class Fixed(NamedTuple):
    """A value that a search or a survey gave, which follows no formula."""

    value: Any


class ColumnMarkup:
    """Writes the cells of one column, in XlsxWriter's styles for a usual cell, an input and a fixed value.

    A row's number is passed as text, so that it is converted once for the whole row.
    """

    def __init__(self, letter: str, usual: Any, typed: Any, fixed: Any) -> None:
        self._letter = letter
        self._usual, self._typed, self._fixed = (style_number(style) for style in (usual, typed, fixed))

    def cell(self, row: str, cell: Any) -> str:
        """A :class:`Formula`, a :class:`Typed` or :class:`Fixed` value, or a plain value."""
        kind = type(cell)
        if kind is Formula:
            return self.formula(row, escape(cell.text, quote=False), cell.value)
        if kind is Fixed:
            style, value = self._fixed, _shown(cell.value)
        elif kind is Typed:
            style, value = self._typed, cell.value
        else:
            style, value = self._usual, cell
        shown = plain(value) if isinstance(value, str) else value
        return f'<c r="{self._letter}{row}" s="{style}"{constant(shown)}</c>'

    def formula(self, row: str, xml: str, value: Any) -> str:
        """A formula that is already escaped for XML, with the value to show until it is worked out again."""
        if isinstance(value, str) or not math.isfinite(value):
            shown = _escaped(plain(_shown(value)))
            return f'<c r="{self._letter}{row}" s="{self._usual}" t="str"><f>{xml}</f><v>{shown}</v></c>'
        return f'<c r="{self._letter}{row}" s="{self._usual}"><f>{xml}</f><v>{float(value)!r}</v></c>'


@lru_cache(maxsize=256)
def plain(text: str) -> str:
    """Text as a cell can hold it."""
    return legal(text).replace(SUBSCRIPT_U, "u")


def _shown(value: Any) -> Any:
    """The value, or the sign that stands for a number which is missing or infinite."""
    if isinstance(value, str) or math.isfinite(value):
        return value
    return NONE if math.isnan(value) else INFINITE


def style_number(style: Any) -> str:
    """The number by which a cell names a style.

    XlsxWriter has no public way to ask for it before the file is closed. So pyproject.toml bounds its version, and
    tests/publish/test_libraries.py fails if this call changes.
    """
    return str(style._get_xf_index())


def constant(value: Any) -> str:
    """The rest of a cell's opening tag, and its contents. A missing value leaves the cell empty."""
    if isinstance(value, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{_escaped(value)}</t></is>' if value else ">"
    return ">" if value is None or not math.isfinite(value) else f"><v>{float(value)!r}</v>"


@lru_cache(maxsize=256)
def _escaped(text: str) -> str:
    """Text as XML. Excel reads ``_x0041_`` as a character's code, so such an underscore is itself given by code."""
    return _LIKE_AN_ESCAPE.sub("_x005F_", escape(_within_limit(legal(text)), quote=False))


def _within_limit(text: str) -> str:
    """Text that fits in a cell, ending in an ellipsis if it was cut. Excel counts an emoji as two characters."""
    units = text.encode("utf-16-le")
    if len(units) <= 2 * _LONGEST_TEXT:
        return text
    return units[: 2 * (_LONGEST_TEXT - 1)].decode("utf-16-le", errors="ignore") + "…"
