"""Draws the dots and the page number of each line of the contents, once every page has its number.

So the contents are laid out like any other gathering, without waiting for the rest. Lengths are in points.
"""

from collections.abc import Sequence

import pikepdf

from peatdocs import appearance
from peatdocs.figures.drafting.fonts import width_ems
from peatdocs.figures.drafting.lettering import BOLD, REGULAR, ems
from peatdocs.figures.drafting.typecase import Typecase
from peatdocs.publish.pdf import marks, slots
from peatdocs.publish.pdf.contents import ContentsEntry
from peatdocs.publish.pdf.layout import Pages
from peatdocs.publish.pdf.markup import MARGINS_MM, POINTS_PER_MM

_TYPE = {"chapter": (BOLD, 10.0), "section": (REGULAR, 10.0), "item": (REGULAR, 9.0)}
"""The style and size of each level, as ``print.css`` sets its title."""
_DOT, _DOT_SIZE = " .", 9.0
_GAP = 2.0
"""Between the last dot and the number."""
_BASELINE = -1.0
"""The text's baseline, from a slot's top left corner. The slot is 1 point high, and stands on that line."""


def add(pdf: pikepdf.Pdf, sheets: Sequence[pikepdf.Page], pages: Pages) -> None:
    """Fill the slot that follows each title. ``sheets`` are the PDF's pages."""
    gathering, labels, typecase = pages.contents, pages.labels(), Typecase("Contents")
    written = []
    for number, ids in slots.by_page(gathering.typeset.spots).items():
        sheet = sheets[gathering.first + number]
        right = pikepdf.Rectangle(sheet.mediabox).width - MARGINS_MM["side"] * POINTS_PER_MM
        fillings = []
        for slot in ids:
            entry = gathering.entries[slot]
            page = f"{pages.report.cover.prefix}{labels[entry.label].page + 1}"
            room = right - gathering.spot(slot).left
            fillings.append(slots.filling(_leader(typecase, entry, page, room)))
        sheet.obj.Contents = pdf.make_stream(slots.filled(slots.opened(sheet), fillings))
        written.append(sheet)
    fonts = typecase.embedded(pdf)
    for sheet in written:
        slots.add_fonts(sheet, fonts)


def _leader(typecase: Typecase, entry: ContentsEntry, page: str, room: float) -> str:
    """Dots, and the page's number at the end of the ``room``. The dots are counted from there, so that they line up."""
    style, size = _TYPE[entry.level]
    number_width = size * width_ems(page, style)
    step = _DOT_SIZE * ems(_DOT)
    places = int(room // step)
    under_number = int((number_width + _GAP) // step) + 1
    dots = places - under_number
    return "\n".join(
        [
            marks.ink(appearance.MUTED),
            typecase.line(room - places * step, _BASELINE, _DOT * dots, REGULAR, _DOT_SIZE),
            marks.ink(appearance.INK),
            typecase.line(room - number_width, _BASELINE, page, style, size),
        ]
    )
