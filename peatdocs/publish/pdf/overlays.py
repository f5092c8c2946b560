"""Pages that ReportLab draws, to be laid over those that WeasyPrint has set."""

import io
from collections.abc import Callable, Iterable

import pikepdf
from reportlab.pdfgen.canvas import Canvas

from peatdocs.figures.drafting.lettering import REGULAR
from peatdocs.publish.pdf.long_tables import font

DrawOnPage = Callable[[Canvas], None]


def as_pdf(pages: Iterable[tuple[pikepdf.Rectangle, Iterable[DrawOnPage]]]) -> bytes:
    """A PDF from each page's box and what is drawn on it. It names no font but ours, and ignores the clock."""
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=True, pageCompression=False, initialFontName=font(REGULAR).fontName)
    for box, pieces in pages:
        canvas.setPageSize((box.width, box.height))
        for draw in pieces:
            draw(canvas)
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()
