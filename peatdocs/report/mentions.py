"""Finds the names of the parts of the works in a report's text and tables, and links each to its sheet."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

from peatdocs.report import document
from peatdocs.report.document import Block, Span, Text

_WORD = re.compile(r"(?<!\w)(?<!\w[-/.])(?<!Probe )\w+")
"""Where a name may start. A probe that shares a part's name is called Probe T1."""
_RUNS_ON = re.compile(r"[-/.]?\w")
"""What follows a name that is only the start of another, as T1 is of T1-04."""


class Mentions:
    """Finds the names of parts in text, and makes them links. ``labels`` has the label that each name leads to.

    Letter case must match, and the longest name that fits is taken.
    """

    def __init__(self, labels: Mapping[str, str]) -> None:
        self._labels = labels
        # For each first word, the lengths of the names that start with it. So a text is read once for all the names.
        lengths = defaultdict(set)
        for name in filter(_stands_out, labels):
            if first := _WORD.match(name):
                lengths[first[0]].add(len(name))
        self._lengths = {word: sorted(found, reverse=True) for word, found in lengths.items()}

    def find(self, words: str) -> Iterator[tuple[int, int, str]]:
        """The start, the end and the label of each name in some words."""
        end = 0
        for word in _WORD.finditer(words):
            start = word.start()
            if start < end:
                continue  # It is within the name that was just found.
            for length in self._lengths.get(word[0], ()):
                name = words[start : start + length]
                if name in self._labels and not _RUNS_ON.match(words, start + length):
                    end = start + len(name)
                    yield start, end, self._labels[name]
                    break

    def linked(self, block: Block, here: str = "") -> Block:
        """A block with its links. ``here`` is the label of the sheet that it is on, which does not link to itself."""
        match block:
            case document.Paragraph():
                return replace(block, text=self._text(block.text, here))
            case document.Facts():
                return replace(block, rows=tuple((name, self._text(value, here)) for name, value in block.rows))
            case document.Table():
                columns = tuple(each if each.numeric else self._column(each, here) for each in block.columns)
                return replace(block, columns=columns, note=self._text(block.note, here))
        return block

    def _text(self, text: Text, here: str) -> Text:
        return tuple(piece for span in text for piece in self._pieces(span, here))

    def _pieces(self, span: Span, here: str) -> Iterator[Span]:
        """A span, cut so that each name in it is a link of its own. A span that is a link or code is left whole."""
        done = 0
        names = () if span.target or span.url or span.code else self.find(span.text)
        for start, end, label in names:
            if label != here:
                if start > done:
                    yield replace(span, text=span.text[done:start])
                yield replace(span, text=span.text[start:end], target=label)
                done = end
        if not done or done < len(span.text):
            yield replace(span, text=span.text[done:])

    def _column(self, column: document.Column, here: str) -> document.Column:
        """A table's column, with each name in it linked.

        A bare number is taken for a name only in a column that holds nothing but names.
        """
        all_names = all(cell in self._labels for cell in column.cells)

        @cache
        def read(cell: str) -> tuple[str, Text]:
            """The label that a whole cell leads to, or else its spans if only some of its words are links."""
            if cell in self._labels and (all_names or _stands_out(cell)):
                return ("" if self._labels[cell] == here else self._labels[cell]), ()
            text = self._text((Span(cell),), here) if any(self.find(cell)) else ()
            return "", text if any(span.target for span in text) else ()

        found = [read(cell) for cell in column.cells]
        given = column.targets or ("",) * len(found)
        targets = tuple(target or own for (target, _), own in zip(found, given, strict=True))
        texts = tuple(() if target else text for (_, text), target in zip(found, targets, strict=True))
        return replace(column, targets=targets if any(targets) else (), texts=texts if any(texts) else ())


def _stands_out(name: str) -> bool:
    """Whether a name can be told from a number, or from the letter of an appendix."""
    return len(name) > 1 and any(map(str.isalpha, name))
