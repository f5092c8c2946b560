"""Draws each figure once, as a one-page PDF. The report's PDF places that page, and the rest a picture of it."""

from __future__ import annotations

import io
import struct
import warnings
import zlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from peatdocs.garbage import collected_afterwards

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.figures.catalogue import Drawing

_PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COMPRESSION_LEVEL = 2


def as_pdf(drawing: Drawing, assessment: Assessment) -> bytes:
    """The drawing at its printed size. The same inputs give the same bytes."""
    with collected_afterwards():  # A figure refers to itself, so its arrays would otherwise linger.
        return _plan(drawing, assessment) if drawing.is_plan else _chart(drawing, assessment)


def _plan(drawing: Drawing, assessment: Assessment) -> bytes:
    from peatdocs.figures.printing import printed

    return printed(_made(drawing, assessment))


def _chart(drawing: Drawing, assessment: Assessment) -> bytes:
    from peatdocs.figures.drafting.style import styled

    buffer = io.BytesIO()
    with styled(assessment.site.settings.report.accent), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = _made(drawing, assessment)
        figure.savefig(buffer, format="pdf", metadata={"CreationDate": None, "Creator": None, "Producer": None})
    return buffer.getvalue()


def _made(drawing: Drawing, assessment: Assessment) -> Any:
    return drawing.function()(assessment, **dict(drawing.arguments))


def as_png(pdf: bytes, dots_per_inch: float) -> bytes:
    """A picture of a one-page PDF."""
    import pypdfium2

    with pypdfium2.PdfDocument(pdf) as document:
        bitmap = document[0].render(scale=dots_per_inch / 72, rev_byteorder=True)
        return _png(bitmap.to_numpy())


def _png(pixels: NDArray[np.uint8]) -> bytes:
    """Rows of red, green and blue as a PNG, with no filter on any row.

    Pillow tries every filter on every row, and cannot be told not to. For line work that takes twice as long, and
    gives a file no smaller.
    """
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # Each starts with the number of its filter.
    rows[:, 1:] = pixels.reshape(height, -1)
    bits, true_colour = 8, 2
    header = struct.pack(">IIBB3x", width, height, bits, true_colour)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, _COMPRESSION_LEVEL), b"IEND")
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return _PNG_SIGNATURE + b"".join(framed)
