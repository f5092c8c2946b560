"""Binds the gatherings into one PDF, and puts the drawings, the page numbers and the footers on its pages."""

import io
from contextlib import ExitStack

import pikepdf

from peatdocs.publish.pdf import footer, leaders, navigation
from peatdocs.publish.pdf.glyph_codes import free_code_zero
from peatdocs.publish.pdf.layout import Pages
from peatdocs.publish.pdf.markup import Inset
from peatdocs.publish.pdf.saving import saved
from peatdocs.publish.typesetting import Spot


def assemble(pages: Pages) -> bytes:
    """The finished document."""
    # pikepdf copies from one PDF to another only as it saves, so all stay open until then.
    with ExitStack() as stack:

        def opened(data: bytes) -> pikepdf.Pdf:
            return stack.enter_context(pikepdf.open(io.BytesIO(data)))

        pdf, *others = (opened(gathering.typeset.pdf) for gathering in pages.gatherings)
        for other in others:
            pdf.pages.extend(other.pages)
        sheets = list(pdf.pages)
        leaders.add(pdf, sheets, pages)
        for gathering in pages.gatherings:
            for key, inset in gathering.insets.items():
                spot = gathering.spot(key)
                _place(pdf, sheets[spot.page], opened(inset.pdf).pages[0], inset, spot)
        footer.add(pdf, sheets, pages.report.cover)
        navigation.add(pdf, sheets, pages)
        pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
        return saved(pdf)


def _place(pdf: pikepdf.Pdf, sheet: pikepdf.Page, drawn: pikepdf.Page, inset: Inset, spot: Spot) -> None:
    """Put the page of a drawing into the gap that was left for it, scaled to fit."""
    free_code_zero(drawn)
    scale = inset.width / pikepdf.Rectangle(drawn.mediabox).width
    bottom = spot.top - inset.height
    placing = f"{scale:.4f} 0 0 {scale:.4f} {spot.left:.4f} {bottom:.4f} cm"
    operators = f"q {placing} {_form(pdf, sheet, drawn)} Do Q\n"
    sheet.contents_add(operators.encode(), prepend=not inset.in_callout)


def _form(pdf: pikepdf.Pdf, page: pikepdf.Page, drawn: pikepdf.Page) -> str:
    """Add ``drawn`` to a page's resources as a form, which is PDF's reusable drawing, and return its name there.

    pikepdf's own way picks a random name, so builds would differ. It also adds to resources that other pages may share,
    so this page is first given its own copy.
    """
    resources = page.obj.Resources = pikepdf.Dictionary(dict(page.obj.Resources.items()))
    forms = resources.XObject = pikepdf.Dictionary(dict(resources.get("/XObject", {}).items()))
    name = f"/Inset{len(forms)}"
    forms[name] = pdf.copy_foreign(drawn.as_form_xobject())
    return name
