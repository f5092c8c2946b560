import io

import pikepdf
import pypdfium2

from peatdocs.figures.drafting import style
from peatdocs.publish.pdf.glyph_codes import free_code_zero


def looks(pdf):
    with pypdfium2.PdfDocument(pdf.getvalue()) as document:
        return document[0].get_textpage().get_text_range(), document[0].render().to_pil().tobytes()


def first_glyphs(page):
    return {font.DescendantFonts[0].CIDToGIDMap.read_bytes()[:2] for _, font in page.Resources.Font.items()}


def test_a_drawing_looks_and_reads_the_same_without_code_zero():
    before, after = io.BytesIO(), io.BytesIO()
    with style.styled("#112233"):
        figure = style.page(30)
        figure.text(0.1, 0.5, "a ≤ b – γ ≤ φ′ (c)")
        figure.savefig(before, format="pdf")
    with pikepdf.open(before) as pdf:
        assert first_glyphs(pdf.pages[0]) != {bytes(2)}, "matplotlib no longer uses code 0: remove glyph_codes.py."
        free_code_zero(pdf.pages[0])
        assert first_glyphs(pdf.pages[0]) == {bytes(2)}
        pdf.save(after)
    assert looks(after) == looks(before)
