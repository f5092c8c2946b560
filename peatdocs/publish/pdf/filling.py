"""Draws a gathering's tables into the slots that WeasyPrint has left for them."""

import io
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import pikepdf

from peatdocs.figures.drafting.typecase import Typecase
from peatdocs.publish.pdf import marks, slots
from peatdocs.publish.pdf.drawn_tables import DrawnTable
from peatdocs.publish.pdf.paging import PageCopy, Paging, Placed
from peatdocs.publish.pdf.saving import saved
from peatdocs.publish.pdf.strips import StripTable
from peatdocs.publish.typesetting import Link, Typeset


def with_tables(typeset: Typeset, tables: Mapping[str, StripTable], accent: str, top_margin: float) -> Typeset:
    """The same pages with their tables drawn in, and with any pages that those add. The margin is in points."""
    paging = Paging(typeset, tables)
    with pikepdf.open(io.BytesIO(typeset.pdf)) as pdf:
        pdf.remove_unreferenced_resources()  # So that a page that is cut out takes only its own pictures.
        drawing = _TablesOnPages(accent)
        ceilings = [pikepdf.Rectangle(page.mediabox).height - top_margin for page in pdf.pages]
        for key, table in tables.items():
            end = typeset.spots.get(f"{key}:end")  # It is marked only if WeasyPrint set the last rows.
            placed = paging.placed[key]
            last_page = end.page if end else placed[-1].page.source
            drawing.add(table, placed, last_page, ceilings)
        drawing.write(pdf, typeset, paging)
        data = saved(pdf)
    links = [Link(paging.number(page), label, box) for page, label, box in drawing.links]
    finished = paging.renumbered(typeset)
    return replace(finished, links=finished.links + links, pdf=data)


class _TablesOnPages:
    """Gathers the operators for each page's tables, and writes them into the PDF."""

    def __init__(self, accent: str) -> None:
        self._accent, self._typecase = accent, Typecase("Table")
        self._in_slots: dict[PageCopy, dict[str, str]] = defaultdict(lambda: defaultdict(str))
        """For each page, the operators for each of its slots."""
        self._on_top: dict[PageCopy, str] = defaultdict(str)
        """Headings for pages on which WeasyPrint has set all of a table's rows, and so has left no slot."""
        self.links: list[tuple[PageCopy, str, list[float]]] = []

    def add(self, table: StripTable, placed: list[Placed], last: int, ceilings: list[float]) -> None:
        """Draw a table that ends on WeasyPrint's page ``last``. ``ceilings`` has the top of the text on each page."""
        drawn = DrawnTable(table, self._accent, self._typecase)
        first, left = placed[0].page, placed[0].left
        # A row that is taller than a page fills some on which no strip starts.
        pages = {each.page for each in placed} | {PageCopy(number, 0) for number in range(first.source, last + 1)}
        # The level at which the headings end and the rows begin. Only on the first page can it be part way down.
        below_headings = {page: ceilings[page.source] - table.above for page in sorted(pages)}
        below_headings[first] = placed[0].top
        continued = drawn.head(continued=True) if len(pages) > 1 else ""
        headings = dict.fromkeys(below_headings, continued)
        headings[first] = drawn.head(continued=False)
        for strip, page, slot, _, top in placed:
            if not strip.height:
                continue
            operators = drawn.rows(strip.rows)
            if page in headings:  # They go in the page's first slot, so that they are read before its rows.
                operators = marks.moved(0, below_headings[page] - top, headings.pop(page)) + "\n" + operators
            self._in_slots[page][slot] = slots.filling(operators, strip.height)
            self.links += [(page, label, box) for label, box in drawn.links(left, top, strip.rows)]
        for page, heading in headings.items():
            self._on_top[page] += marks.moved(left, below_headings[page], heading) + "\n"

    def write(self, pdf: pikepdf.Pdf, typeset: Typeset, paging: Paging) -> None:
        """Repeat the pages that were left out, and fill the slots of every page."""
        fonts = self._typecase.embedded(pdf)
        on_page = slots.by_page(typeset.spots)
        for source, original in enumerate(list(pdf.pages)):
            copies = paging.copies(source)
            has_tables = any(page in self._in_slots or page in self._on_top for page in copies)
            # Slots that are not a table's are left to be filled later.
            cut = slots.opened(original) if has_tables else [original.obj.Contents.read_bytes()]
            slots.add_fonts(original, fonts if has_tables else {})
            for page in copies:
                sheet = original
                if page.repeat:
                    shallow_copy = pikepdf.Dictionary(dict(original.obj.items()))
                    sheet = pikepdf.Page(pdf.make_indirect(shallow_copy))
                    pdf.pages.insert(paging.number(page), sheet)
                fillings = [self._in_slots[page][slot] for slot in on_page[source]] if has_tables else []
                # WeasyPrint's operators leave y running down the page. "q" and "Q" undo that for whatever follows.
                operators = b"q\n" + slots.filled(cut, fillings) + b"\nQ\n" + self._on_top[page].encode()
                sheet.obj.Contents = pdf.make_stream(operators)
