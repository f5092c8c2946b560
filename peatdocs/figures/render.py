"""Draws each figure once, as a one-page PDF. The report's PDF places that page, and the rest a picture of it."""

from __future__ import annotations

import io
import struct
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from zlib_ng import zlib_ng

from peatdocs.garbage import collected_afterwards

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.figures.catalogue import Drawing

_PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_NO_FILTER = b"\0"
"""Each row of a PNG starts with the number of its filter."""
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
    gives a file no smaller. zlib-ng gives the same size as Python's own zlib, in a third of the time.
    """
    height, width, _ = pixels.shape
    packer = zlib_ng.compressobj(_COMPRESSION_LEVEL)
    packed = [packer.compress(_NO_FILTER + row.tobytes()) for row in pixels]
    packed.append(packer.flush())
    bits, true_colour = 8, 2
    header = struct.pack(">IIBB3x", width, height, bits, true_colour)
    return _PNG_SIGNATURE + _chunk(b"IHDR", header) + _chunk(b"IDAT", b"".join(packed)) + _chunk(b"IEND", b"")


def _chunk(kind: bytes, data: bytes) -> bytes:
    """One part of a PNG: its length, its kind, its data and a checksum."""
    return len(data).to_bytes(4) + kind + data + zlib_ng.crc32(kind + data).to_bytes(4)
