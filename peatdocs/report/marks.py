"""Marks stand in a template's output for what Markdown cannot hold: a block, or a link into the report.

A mark is a number between two of the characters that Unicode keeps for a program's own use.
"""

import re
from collections.abc import Iterator

from markupsafe import Markup

from peatdocs.report.document import Block, Span

_MARK = re.compile("\ufdd0([0-9]{1,9})\ufdd1")


class Marks:
    """Makes the marks of one report, and remembers the span or the blocks that each stands for."""

    def __init__(self) -> None:
        self._meanings: list[Span | tuple[Block, ...]] = []

    def inline(self, span: Span) -> str:
        """A mark for a span. It is ordinary text, so it can be joined to other text and passed to a function."""
        return self._mark(span)

    def place(self, *blocks: Block) -> Markup:
        """A mark for blocks, as a paragraph of its own."""
        return Markup(f"\n\n{self._mark(blocks)}\n\n" if blocks else "")

    def split(self, text: str) -> Iterator[str | Span | tuple[Block, ...]]:
        """The text between the marks, and their meanings, in order."""
        for index, part in enumerate(_MARK.split(text)):
            if index % 2 == 0:
                yield part
            elif int(part) < len(self._meanings):
                yield self._meanings[int(part)]

    def spans(self, text: str) -> tuple[Span, ...]:
        """Plain text that may hold links."""
        parts = (Span(part) if isinstance(part, str) else part for part in self.split(text) if part)
        return tuple(part for part in parts if isinstance(part, Span))

    def _mark(self, meaning: Span | tuple[Block, ...]) -> str:
        self._meanings.append(meaning)
        return f"\ufdd0{len(self._meanings) - 1}\ufdd1"
