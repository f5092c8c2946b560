"""Draws each figure once, as a one-page PDF. The report's PDF places that page, and the rest a picture of it."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.figures.catalogue import Drawing


def as_pdf(drawing: Drawing, assessment: Assessment) -> bytes:
    """The drawing at its printed size. The same inputs give the same bytes."""
    from peatdocs.figures.drafting.style import styled

    buffer = io.BytesIO()
    with styled(assessment.site.settings.report.accent), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = drawing.function()(assessment, **dict(drawing.arguments))
        figure.savefig(buffer, format="pdf", metadata={"CreationDate": None, "Creator": None, "Producer": None})
    return buffer.getvalue()


def as_png(pdf: bytes, dots_per_inch: float) -> bytes:
    """A picture of a one-page PDF."""
    import pypdfium2

    buffer = io.BytesIO()
    with pypdfium2.PdfDocument(pdf) as document:
        document[0].render(scale=dots_per_inch / 72).to_pil().save(buffer, "PNG", compress_level=3)
    return buffer.getvalue()
