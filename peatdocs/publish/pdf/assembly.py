"""Binds the gatherings into one PDF, and puts the drawings, the rows of long tables and the footers on its pages."""

import io
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial

import pikepdf
from reportlab.pdfgen.canvas import Canvas

from peatdocs.figures.drafting.lettering import REGULAR
from peatdocs.publish.pdf import footer, navigation
from peatdocs.publish.pdf.glyph_codes import free_code_zero
from peatdocs.publish.pdf.layout import Gathering, Pages
from peatdocs.publish.pdf.long_tables import CONTINUED, font
from peatdocs.publish.pdf.markup import MARGINS_MM, POINTS_PER_MM


def assemble(pages: Pages) -> bytes:
    """The finished document."""
    # pikepdf copies from one PDF to another only as it saves, so all stay open until then.
    with ExitStack() as stack:

        def opened(data: bytes) -> pikepdf.Pdf:
            return stack.enter_context(pikepdf.open(io.BytesIO(data)))

        pdf, *others = (opened(gathering.typeset.pdf) for gathering in pages.gatherings)
        for other in others:
            other.remove_unreferenced_resources()  # So that a page that is cut out takes only its own pictures.
            pdf.pages.extend(other.pages)
        sheets = list(pdf.pages)
        for gathering in pages.gatherings:
            for key, inset in gathering.paper.insets.items():
                spot, drawn = gathering.spot(key), opened(inset.pdf).pages[0]
                free_code_zero(drawn)
                scale, bottom = inset.width / pikepdf.Rectangle(drawn.mediabox).width, spot.top - inset.height
                sheet, placing = sheets[spot.page], f"{scale:.4f} 0 0 {scale:.4f} {spot.left:.4f} {bottom:.4f} cm"
                sheet.contents_add(f"q {placing} {_form(pdf, sheet, drawn)} Do Q\n".encode(), prepend=True)
        for sheet, drawn in zip(sheets[1:], opened(_rows_and_footers(pages, sheets)).pages, strict=True):
            sheet.contents_add(b"q\n", prepend=True)  # WeasyPrint leaves its page upside down.
            sheet.contents_add(f"\nQ {_form(pdf, sheet, drawn)} Do\n".encode())
        navigation.add(pdf, sheets, pages)
        pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
        return saved(pdf)


def saved(pdf: pikepdf.Pdf) -> bytes:
    """A PDF's bytes, which depend on nothing but its contents."""
    buffer = io.BytesIO()
    streams = pikepdf.ObjectStreamMode.generate
    pdf.save(buffer, deterministic_id=True, min_version="1.7", object_stream_mode=streams, fix_metadata_version=False)
    return buffer.getvalue()


def _form(pdf: pikepdf.Pdf, page: pikepdf.Page, drawn: pikepdf.Page) -> str:
    """Let one page draw another, by the name returned. pikepdf's own way gives a random name, shared by all pages."""
    resources = page.obj.Resources = pikepdf.Dictionary(dict(page.obj.Resources.items()))
    forms = resources.XObject = pikepdf.Dictionary(dict(resources.get("/XObject", {}).items()))
    name = f"/Inset{len(forms)}"
    forms[name] = pdf.copy_foreign(drawn.as_form_xobject())
    return name


def _rows_and_footers(pages: Pages, sheets: list[pikepdf.Page]) -> bytes:
    """A PDF with a page for each of the document's after its cover, holding what ReportLab draws there."""
    boxes = [pikepdf.Rectangle(sheet.mediabox) for sheet in sheets]
    rows = defaultdict(list)
    for gathering in pages.gatherings:
        for number, draw in _table_pieces(gathering, boxes):
            rows[number].append(draw)
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=True, pageCompression=False, initialFontName=font(REGULAR).fontName)
    for number, box in enumerate(boxes[1:], 1):
        canvas.setPageSize((box.width, box.height))
        for draw in rows[number]:
            draw(canvas)
        footer.draw(canvas, pages.report.cover, box.width, number + 1, len(boxes))
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def _table_pieces(
    gathering: Gathering, boxes: list[pikepdf.Rectangle]
) -> Iterator[tuple[int, Callable[[Canvas], None]]]:
    """What draws each heading and each strip of the gathering's long tables, after the number of its page."""
    for key, table in gathering.paper.tables.items():
        spots = [gathering.spot(f"{key}:{index}") for index in range(len(table.strips))]
        first = spots[0]
        yield first.page, partial(table.draw_head, left=first.left, top=first.top + table.head_height, continued=False)
        for number in range(first.page + 1, spots[-1].page + 1):
            top = boxes[number].height - MARGINS_MM["top"] * POINTS_PER_MM - CONTINUED
            yield number, partial(table.draw_head, left=first.left, top=top, continued=True)
        for strip, spot in zip(table.strips, spots, strict=True):
            if strip.height:
                yield spot.page, partial(table.draw_rows, left=spot.left, top=spot.top, rows=strip.rows)
