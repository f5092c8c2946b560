"""Binds the gatherings into one PDF, and puts the drawings, the rows of long tables and the footers on its pages."""

import io
from contextlib import ExitStack
from functools import partial

import pikepdf

from peatdocs.publish.pdf import footer, navigation, overlays
from peatdocs.publish.pdf.glyph_codes import free_code_zero
from peatdocs.publish.pdf.layout import Pages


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
            for key, inset in gathering.markup.insets.items():
                spot, drawn = gathering.spot(key), opened(inset.pdf).pages[0]
                free_code_zero(drawn)
                scale, bottom = inset.width / pikepdf.Rectangle(drawn.mediabox).width, spot.top - inset.height
                sheet, placing = sheets[spot.page], f"{scale:.4f} 0 0 {scale:.4f} {spot.left:.4f} {bottom:.4f} cm"
                sheet.contents_add(f"q {placing} {_form(pdf, sheet, drawn)} Do Q\n".encode(), prepend=True)
        for sheet in sheets[1:]:  # WeasyPrint leaves its page upside down, so its state is saved and restored.
            sheet.contents_add(b"q\n", prepend=True)
            sheet.contents_add(b"\nQ\n")
        rows = [(each.first, each.rows()) for each in pages.gatherings if each.rows]
        for first, overlay in [*rows, (1, _footers(pages, sheets))]:
            for sheet, drawn in zip(sheets[first:], opened(overlay).pages, strict=False):
                sheet.contents_add(f"{_form(pdf, sheet, drawn)} Do\n".encode())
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


def _footers(pages: Pages, sheets: list[pikepdf.Page]) -> bytes:
    """A PDF with a page for each of the document's after its cover, holding only its footer."""
    boxes = [pikepdf.Rectangle(sheet.mediabox) for sheet in sheets[1:]]
    draw = partial(footer.draw, cover=pages.report.cover, count=len(sheets))
    return overlays.as_pdf((box, [partial(draw, width=box.width, number=at)]) for at, box in enumerate(boxes, 2))
