"""The job that makes one gathering's pages: WeasyPrint sets them, and then their tables are drawn in."""

import hashlib
import io
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import pikepdf

from peatdocs.figures.drafting.typecase import Typecase
from peatdocs.publish.pdf import marks, slots
from peatdocs.publish.pdf.drawn_tables import DrawnTable
from peatdocs.publish.pdf.paging import PageCopy, Paging, Placed
from peatdocs.publish.pdf.saving import saved
from peatdocs.publish.pdf.strips import StripTable
from peatdocs.publish.typesetting import Copy, Link, Typeset


@dataclass(frozen=True)
class GatheringJob:
    """Calling it gives a packed :class:`Typeset`. Lengths are in points."""

    copy: Copy
    tables: Mapping[str, StripTable]
    """By the start of the ids of their strips."""
    accent: str
    top_margin: float

    @property
    def key(self) -> str:
        """Its name in the cache."""
        spelt = repr((self.copy.css, self.copy.html, self.tables, self.accent, self.top_margin))
        return "pages " + hashlib.sha256(spelt.encode(errors="backslashreplace")).hexdigest()

    def __call__(self) -> bytes:
        """Make the pages."""
        typeset = self.copy()
        paging = Paging(typeset, self.tables)
        with pikepdf.open(io.BytesIO(typeset.pdf)) as pdf:
            pdf.remove_unreferenced_resources()  # So that a page that is cut out takes only its own pictures.
            drawing = _TablesOnPages(self.accent)
            ceilings = [pikepdf.Rectangle(page.mediabox).height - self.top_margin for page in pdf.pages]
            for key, table in self.tables.items():
                end = typeset.spots.get(f"{key}:end")  # It is marked only if WeasyPrint set the last rows.
                placed = paging.placed[key]
                drawing.add(table, placed, end.page if end else placed[-1].page.source, ceilings)
            drawing.write(pdf, typeset, paging)
            data = saved(pdf)
        links = [Link(paging.number(page), label, box) for page, label, box in drawing.links]
        finished = paging.renumbered(typeset)
        return replace(finished, links=finished.links + links, pdf=data).packed()


class _TablesOnPages:
    """Gathers the operators for each page's tables, and writes them into the PDF."""

    def __init__(self, accent: str) -> None:
        self._accent, self._typecase = accent, Typecase("Table")
        self._in_slots: dict[PageCopy, dict[str, str]] = defaultdict(lambda: defaultdict(str))
        self._on_top: dict[PageCopy, str] = defaultdict(str)
        """Headings for pages on which WeasyPrint has set all of a table's rows, and so has left no slot."""
        self.links: list[tuple[PageCopy, str, list[float]]] = []

    def add(self, table: StripTable, placed: list[Placed], last: int, ceilings: list[float]) -> None:
        """Draw a table that ends on WeasyPrint's page ``last``. ``ceilings`` has the top of the text on each page."""
        drawn = DrawnTable(table, self._accent, self._typecase)
        first, left = placed[0].page, placed[0].left
        # A row that is taller than a page fills some on which no strip starts.
        pages = {each.page for each in placed} | {PageCopy(number, 0) for number in range(first.source, last + 1)}
        below_headings = {page: ceilings[page.source] - table.above for page in sorted(pages)} | {first: placed[0].top}
        continued = drawn.head(continued=True) if len(pages) > 1 else ""
        headings = dict.fromkeys(below_headings, continued) | {first: drawn.head(continued=False)}
        for strip, page, slot, _, top in placed:
            if not strip.height:
                continue
            operators = drawn.rows(strip.rows)
            if page in headings:
                operators = marks.moved(0, below_headings[page] - top, headings.pop(page)) + "\n" + operators
            self._in_slots[page][slot] = slots.filling(operators, strip.height)
            self.links += [(page, label, box) for label, box in drawn.links(left, top, strip.rows)]
        for page, heading in headings.items():
            self._on_top[page] += marks.moved(left, below_headings[page], heading) + "\n"

    def write(self, pdf: pikepdf.Pdf, typeset: Typeset, paging: Paging) -> None:
        """Repeat the pages that were left out, and fill the slots of every page."""
        fonts, on_page = self._typecase.embedded(pdf), slots.by_page(typeset.spots)
        for source, original in enumerate(list(pdf.pages)):
            copies = paging.copies(source)
            has_tables = any(page in self._in_slots or page in self._on_top for page in copies)
            # Slots that are not a table's are left to be filled later.
            cut = slots.opened(original) if has_tables else [original.obj.Contents.read_bytes()]
            slots.add_fonts(original, fonts if has_tables else {})
            for page in copies:
                sheet = original
                if page.repeat:
                    sheet = pikepdf.Page(pdf.make_indirect(pikepdf.Dictionary(dict(original.obj.items()))))
                    pdf.pages.insert(paging.number(page), sheet)
                fillings = [self._in_slots[page][slot] for slot in on_page[source]] if has_tables else []
                # WeasyPrint leaves its page upside down, so its state is saved and restored.
                operators = b"q\n" + slots.filled(cut, fillings) + b"\nQ\n" + self._on_top[page].encode()
                sheet.obj.Contents = pdf.make_stream(operators)
