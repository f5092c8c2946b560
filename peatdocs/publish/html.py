"""Blocks as HTML, for the website and the PDF alike. What differs between them is behind ``Links``."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache, lru_cache
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, Protocol

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from peatdocs.compiled import CompiledTemplates
from peatdocs.report.document import (
    SUBSCRIPT_U,
    Block,
    Column,
    Equation,
    Figure,
    Paragraph,
    Span,
    Table,
    Verbatim,
    WebMap,
    plain,
    walk,
)

_LONG_CHARACTERS = 1500
_KEPT_TOGETHER = re.compile(
    r"(?<![\w&#.,])[\d.,]{1,12} (?:kN/m[²³]?|[kM]Pa|kN|[km]?m[²³]?|ha|t)(?!\w)"
    r"|\b(?:Table|Figure|Plan|Section|Chapter|Appendix|Equation|[Cc]ondition|Eurocode|Combination)"
    r" [A-Z\d][\d.]{0,8}(?!\w)"
)
_BREAK = re.compile(r" |(?<=[A-Za-z]{2})-(?=[A-Za-z]{2})")
"""A space, or the hyphen between two words."""


class Links(Protocol):
    """What differs between the website and the PDF."""

    def href(self, label: str) -> str:
        """The address of a part of the report."""

    def image(self, figure: Figure) -> Markup:
        """What shows a figure, above its caption."""

    def equation(self, equation: Equation) -> str:
        """The address of an equation's SVG."""

    def web_map(self, web_map: WebMap) -> Markup:
        """What shows a map, with its caption."""

    def table(self, table: Table) -> Markup:
        """What shows a table's rows, between its caption and its note. :func:`table_html` is the plain way."""


def blocks_html(blocks: Iterable[Block], links: Links) -> Markup:
    """Some blocks, such as a chapter's."""
    return Markup(_macros().blocks(blocks, links))


def table_html(
    table: Table,
    links: Links,
    *,
    rows: Sequence[int] | None = None,
    widths: Sequence[float] = (),
    head: bool = True,
    tall: Collection[int] = (),
) -> Markup:
    """A ``<table>`` of all rows or of some, with the columns' widths as shares of its own if they are given.

    On paper, the ``tall`` rows may run over the foot of a page.
    """
    return Markup(_macros().grid(table, links, range(len(table)) if rows is None else rows, widths, head, tall))


@lru_cache(maxsize=10_000, typed=True)  # Typed, since markup equals the plain text that spells it.
def text_html(text: str) -> Markup:
    """Plain text, with its subscripts, and with each number kept beside its unit."""
    html = _KEPT_TOGETHER.sub(r'<span class="nowrap">\g<0></span>', str(escape(text)))
    return Markup(html.replace(SUBSCRIPT_U, "<sub>u</sub>").replace("\n", "<br>"))


def unbreakable(text: str) -> list[str]:
    """The pieces between which a line of plain text may be broken. Each has any space that follows it."""
    text = " ".join(text.split())
    kept = {place for match in _KEPT_TOGETHER.finditer(text) for place in range(match.start() + 1, match.end())}
    breaks = [match.end() for match in _BREAK.finditer(text) if match.end() not in kept]
    return [text[start:end] for start, end in pairwise([0, *breaks, len(text)])]


def column_groups(columns: Iterable[Column]) -> list[tuple[str, list[Column]]]:
    """Neighbouring columns, by the heading that they share."""
    return [(group, list(members)) for group, members in groupby(columns, key=lambda column: column.group)]


def after_number(columns: Sequence[Column]) -> list[bool]:
    """Which columns are words that follow a column of numbers."""
    return [False, *(before.numeric and not column.numeric for before, column in pairwise(columns))]


@cache
def environment(*folders: Path) -> Environment:
    """The environment for our own HTML templates, in which ``|text`` is :func:`text_html`."""
    made = Environment(
        loader=FileSystemLoader([*folders, Path(__file__).parent / "templates"]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # Folding constants takes longer than it saves.
        bytecode_cache=CompiledTemplates(),
    )
    made.filters.update(
        text=text_html, kind=lambda block: type(block).__name__, column_groups=column_groups, alignments=_alignments
    )
    made.tests["long"] = _is_long
    return made


def _alignments(columns: Sequence[Column]) -> list[Markup]:
    """The attribute that aligns the cells of each column."""
    pairs = zip(columns, after_number(columns), strict=True)
    return [
        Markup(' class="n"' if column.numeric else ' class="gutter"' if follows else "") for column, follows in pairs
    ]


def _is_long(parts: Sequence[Any]) -> bool:
    """Whether some spans or blocks have too many words to be kept on one page."""
    texts = (part.text for part in walk(parts) if isinstance(part, Span | Paragraph | Verbatim))
    return sum(len(text if isinstance(text, str) else plain(text)) for text in texts) > _LONG_CHARACTERS


def _macros() -> Any:
    return environment().get_template("blocks.html").module
