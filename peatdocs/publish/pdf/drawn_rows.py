"""Draws the headings and the rows of a gathering's long tables, on pages that are laid over its own."""

import hashlib
import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import pikepdf
from reportlab.pdfgen.canvas import Canvas

from peatdocs.figures.drafting.lettering import REGULAR
from peatdocs.publish.pdf.long_tables import CONTINUED, LongTable, font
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
        buffer = io.BytesIO()
        canvas = blank_canvas(buffer)
        for number, box in enumerate(boxes):
            canvas.setPageSize((box.width, box.height))
            for draw in by_page[number]:
                draw(canvas)
            canvas.showPage()
        canvas.save()
        return buffer.getvalue()

    def _pieces(self, boxes: list[pikepdf.Rectangle]) -> Iterator[tuple[int, Callable[[Canvas], None]]]:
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


def blank_canvas(file: io.BytesIO) -> Canvas:
    """A canvas whose bytes do not depend on the clock, and which names no font but ours."""
    return Canvas(file, invariant=True, pageCompression=False, initialFontName=font(REGULAR).fontName)
