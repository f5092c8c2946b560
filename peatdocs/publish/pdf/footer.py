"""Draws the foot of each page: the issue and fingerprint, any marks such as Draft, and the page's number.

These change with any edit. Drawn afterwards, they leave the pages that were laid out before still good.
"""

from functools import cache

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from peatdocs import appearance
from peatdocs.figures.drafting.lettering import BOLD, REGULAR, in_typeface
from peatdocs.publish.pdf.long_tables import font
from peatdocs.publish.pdf.markup import A3_MARGINS_MM, MARGINS_MM, POINTS_PER_MM
from peatdocs.report.document import Cover

_SIZE = 8.0
_WIDEST_A4_MM = 300


def draw(canvas: Canvas, cover: Cover, width: float, number: int, count: int) -> None:
    """The foot of one page, which is ``width`` points wide. Its three parts have 50%, 30% and 20% of the line."""
    margins = A3_MARGINS_MM if width > _WIDEST_A4_MM * POINTS_PER_MM else MARGINS_MM
    left, baseline = margins["side"] * POINTS_PER_MM, margins["bottom"] * POINTS_PER_MM / 2 - 0.36 * _SIZE
    line = width - 2 * left
    issue = " · ".join(filter(None, [cover.issue, cover.fingerprint_line]))
    page = f"Page {cover.prefix}{number}" if cover.prefix else f"Page {number} of {count}"
    canvas.setFillColor(appearance.MUTED)
    canvas.drawString(left, baseline, _fitted(canvas, issue, REGULAR, 0.5 * line))
    if cover.marks:
        canvas.setFillColor(appearance.BAND_COLOURS["unstable"])
        canvas.drawCentredString(
            left + 0.65 * line, baseline, _fitted(canvas, " · ".join(cover.marks), BOLD, 0.3 * line)
        )
    canvas.setFillColor(appearance.MUTED)
    canvas.drawRightString(left + line, baseline, _fitted(canvas, page, REGULAR, 0.2 * line))


def _fitted(canvas: Canvas, text: str, style: str, room: float) -> str:
    """Choose a font that has the text's characters, at a size that fits. Gives the text as that font can print it."""
    face = font(style) if in_typeface(text) else _fallback()
    text = "".join(each if ord(each) in face.face.charToGlyph else "\N{REPLACEMENT CHARACTER}" for each in text)
    text += " "  # It keeps the parts apart in text that is copied out.
    canvas.setFont(face.fontName, min(_SIZE, room / face.stringWidth(text, 1)))
    return text


@cache
def _fallback() -> TTFont:
    loaded = TTFont("peatdocs-fallback", appearance.fallback_font_file())
    pdfmetrics.registerFont(loaded)
    return loaded
