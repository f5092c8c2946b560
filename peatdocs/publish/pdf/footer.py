"""Draws the foot of each page: the issue and fingerprint, any marks such as Draft, and the page's number.

These change with any edit. Drawn afterwards, they leave the pages that were laid out before still good.
"""

from collections.abc import Sequence

import pikepdf

from peatdocs import appearance
from peatdocs.figures.drafting.fonts import width_ems
from peatdocs.figures.drafting.lettering import BOLD, REGULAR
from peatdocs.figures.drafting.typecase import Typecase
from peatdocs.publish.pdf import marks, slots
from peatdocs.publish.pdf.markup import A3_MARGINS_MM, MARGINS_MM, POINTS_PER_MM
from peatdocs.report.document import Cover

_SIZE = 8.0
_WIDEST_A4_MM = 300


def add(pdf: pikepdf.Pdf, sheets: Sequence[pikepdf.Page], cover: Cover) -> None:
    """Draw the foot of every page but the cover. ``sheets`` are the PDF's pages."""
    typecase = Typecase("Footer")
    for number, sheet in enumerate(sheets[1:], 2):
        page = f"Page {cover.prefix}{number}" if cover.prefix else f"Page {number} of {len(sheets)}"
        width = pikepdf.Rectangle(sheet.mediabox).width
        sheet.contents_add(_foot(typecase, cover, page, width).encode())
    fonts = typecase.embedded(pdf)
    for sheet in sheets[1:]:
        slots.add_fonts(sheet, fonts)


def load_fonts() -> None:
    """Read the footer's fonts now. Otherwise binding does, while the rest of a build waits for it."""
    typecase = Typecase("Footer")
    for style in (REGULAR, BOLD):
        _fitted(typecase, "Page", style, start=0, room=1, lean=0)
    with pikepdf.new() as pdf:
        typecase.embedded(pdf)


def _foot(typecase: Typecase, cover: Cover, page: str, width: float) -> str:
    """The operators for a page ``width`` points wide. The three parts have 50%, 30% and 20% of the line."""
    margins = A3_MARGINS_MM if width > _WIDEST_A4_MM * POINTS_PER_MM else MARGINS_MM
    left = margins["side"] * POINTS_PER_MM
    baseline = margins["bottom"] * POINTS_PER_MM / 2 - 0.36 * _SIZE
    line = width - 2 * left
    issue = " · ".join(filter(None, [cover.issue, cover.fingerprint_line]))
    made = [marks.ink(appearance.MUTED), _fitted(typecase, issue, REGULAR, start=0, room=0.5 * line, lean=0)]
    if cover.marks:
        made.append(marks.ink(appearance.BAND_COLOURS["unstable"]))
        made.append(_fitted(typecase, " · ".join(cover.marks), BOLD, start=0.5 * line, room=0.3 * line, lean=0.5))
        made.append(marks.ink(appearance.MUTED))
    made.append(_fitted(typecase, page, REGULAR, start=0.8 * line, room=0.2 * line, lean=1))
    return marks.moved(left, baseline, "\n".join(made))


def _fitted(typecase: Typecase, text: str, style: str, *, start: float, room: float, lean: float) -> str:
    """Set text at a size that fits. ``lean`` is 0 for left and 1 for right."""
    width = width_ems(f"{text} ", style)
    size = min(_SIZE, room / width)
    return typecase.line(start + lean * (room - size * width_ems(text, style)), 0, text, style, size)
