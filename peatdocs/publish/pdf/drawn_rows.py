"""Draws the headings and the rows of a gathering's long tables, on pages that are laid over its own."""

import hashlib
import io
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import pikepdf

from peatdocs.publish.pdf import overlays
from peatdocs.publish.pdf.long_tables import CONTINUED, LongTable
from peatdocs.publish.typesetting import Typeset


@dataclass(frozen=True)
class DrawnRows:
    """A job that gives a PDF with a page for each of the gathering's. Lengths are in points."""

    tables: Mapping[str, LongTable]
    """By the start of the ids of their strips."""
    typeset: Typeset
    top_margin: float

    @property
    def key(self) -> str:
        """Its name in the cache."""
        tables = [(key, each.table, each.fit, each.accent) for key, each in self.tables.items()]
        spelt = repr((tables, self.typeset.spots, self.top_margin)).encode(errors="backslashreplace")
        return "rows " + hashlib.sha256(spelt + self.typeset.pdf).hexdigest()

    def __call__(self) -> bytes:
        """Draw the pages."""
        with pikepdf.open(io.BytesIO(self.typeset.pdf)) as pdf:
            boxes = [pikepdf.Rectangle(page.mediabox) for page in pdf.pages]
        by_page = defaultdict(list)
        for number, draw in self._pieces(boxes):
            by_page[number].append(draw)
        return overlays.as_pdf((box, by_page[number]) for number, box in enumerate(boxes))

    def _pieces(self, boxes: list[pikepdf.Rectangle]) -> Iterator[tuple[int, overlays.DrawOnPage]]:
        """What draws each heading and each strip, after the number of its page."""
        for key, table in self.tables.items():
            spots = [self.typeset.spots[f"{key}:{index}"] for index in range(len(table.strips))]
            page, left, top = spots[0]
            yield page, partial(table.draw_head, left=left, top=top + table.head_height, continued=False)
            for number in range(page + 1, spots[-1].page + 1):
                below_caption = boxes[number].height - self.top_margin - CONTINUED
                yield number, partial(table.draw_head, left=left, top=below_caption, continued=True)
            for strip, spot in zip(table.strips, spots, strict=True):
                if strip.height:
                    yield spot.page, partial(table.draw_rows, left=spot.left, top=spot.top, rows=strip.rows)
