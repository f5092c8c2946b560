"""Makes a one-page PDF of a plan's ``Paper``.

matplotlib is not used, since it spends far longer on each word and marker than a plan of thousands can afford.
ReportLab sets the words and embeds their fonts. All that lies beneath them is written as PDF operators, and added with
pikepdf, because ReportLab formats one number at a time and cannot keep a picture's palette.
"""

import io
from itertools import groupby

import pikepdf
from reportlab.pdfgen.canvas import Canvas

from peatdocs.figures.drafting import fonts
from peatdocs.figures.drafting.lettering import MM_PER_POINT, REGULAR
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Words
from peatdocs.figures.printing import operators
from peatdocs.figures.printing.linework import Linework


def printed(paper: Paper) -> bytes:
    """The sheet at its true size. The same sheet gives the same bytes."""
    with pikepdf.open(_lettered_page(paper)) as pdf:
        linework = Linework(pdf)
        for clip, stroke in paper.drawn:
            linework.draw(stroke, clip)
        linework.draw_halos([words for words in paper.words if words.halo])
        linework.put_beneath_words(paper.page)
        del pdf.trailer.Info  # ReportLab's name, and a made-up date.
        buffer = io.BytesIO()
        pdf.save(buffer, deterministic_id=True, fix_metadata_version=False)
    return buffer.getvalue()


def _lettered_page(paper: Paper) -> io.BytesIO:
    """A PDF of the words alone."""
    buffer = io.BytesIO()
    size = [length / MM_PER_POINT for length in paper.page[2:]]
    # ReportLab would otherwise start with Helvetica, which it does not embed.
    first_font = fonts.typeface(REGULAR).reportlab_name
    canvas = Canvas(buffer, size, invariant=True, pageCompression=False, initialFontName=first_font)
    for words in paper.words:
        _set(canvas, words)
    canvas.showPage()
    canvas.save()
    return buffer


def _set(canvas: Canvas, words: Words) -> None:
    """Set one line, changing font wherever a character needs another."""
    across, up = words.direction
    text = canvas.beginText()
    text.setTextTransform(across, up, -up, across, words.x / MM_PER_POINT, words.y / MM_PER_POINT)
    text.setFillColorRGB(*operators.red_green_blue(words.type.colour))
    for font, run in groupby(fonts.printable(words.text, words.type.style), key=lambda pair: pair[1]):
        text.setFont(font.reportlab_name, words.type.size)
        text.textOut("".join(character for character, _ in run))
    canvas.drawText(text)
