"""Writes a PDF so that the same contents give the same bytes."""

import io

import pikepdf


def saved(pdf: pikepdf.Pdf) -> bytes:
    """A PDF's bytes, which depend on nothing but its contents."""
    buffer = io.BytesIO()
    streams = pikepdf.ObjectStreamMode.generate
    pdf.save(buffer, deterministic_id=True, min_version="1.7", object_stream_mode=streams, fix_metadata_version=False)
    return buffer.getvalue()
