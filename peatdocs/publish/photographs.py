"""Prepares the site's pictures for publication, with no more pixels than they need on paper."""

import hashlib
import io
import warnings
from pathlib import Path

DOTS_PER_INCH = 200

Room = tuple[float, float]
"""The greatest width and height at which a picture is printed, in mm."""
PHOTOGRAPH: Room = (170, 100)
"""The width of the text, and a height at which two fit on a page with their captions."""
ON_SHEET: Room = (80, 45)
"""A photograph on the sheet of a part of the works, where two stand side by side."""
ANY_PICTURE: Room = (203.2, 203.2)
"""The cover's picture, the logo or a figure in the text. Any of them may be about as wide as the page."""

_JPEG_QUALITY = 82
_MOST_LINE_WORK_COLOURS = 4096
_QUARTER_TURNS = (5, 6, 7, 8)
"""The values of a camera's orientation tag that swap the width and the height."""


def from_file(path: Path, digest: str, room: Room) -> bytes:
    """:func:`prepared`, as a job for a worker. It reads the file itself, so that waiting jobs hold no pictures.

    Raises ``OSError`` if the file no longer has the SHA-256 ``digest``.
    """
    data = path.read_bytes()
    if hashlib.sha256(data).hexdigest() != digest:
        raise OSError(f"{path} has changed since it was read.")
    return prepared(data, room)


def prepared(data: bytes, room: Room = ANY_PICTURE) -> bytes:
    """The picture upright, scaled down, in sRGB and without metadata: a JPEG, or a PNG if it is line work or a logo."""
    from PIL import ExifTags, Image, ImageOps

    width, height = (round(mm / 25.4 * DOTS_PER_INCH) for mm in room)
    with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data)) as original:
        turned = original.getexif().get(ExifTags.Base.Orientation) in _QUARTER_TURNS
        across, down = original.size[::-1] if turned else original.size
        scale = min(width / across, height / down)
        # A JPEG can be decoded at a half, a quarter or an eighth of its size, which saves time and memory.
        original.draft("RGB", (int(original.width * scale) + 1, int(original.height * scale) + 1))
        lossless = original.format not in ("JPEG", "MPO")
        image = ImageOps.exif_transpose(original)
    if image.mode.startswith("I"):  # Converting sixteen-bit greys would clip them to white.
        image = image.convert("I").point(lambda level: level / 256)
    transparent = image.has_transparency_data
    image = image.convert("RGBA" if transparent else "RGB")
    line_work = lossless and image.getcolors(_MOST_LINE_WORK_COLOURS) is not None
    image.thumbnail((width, height), Image.Resampling.LANCZOS)
    image.info.clear()
    buffer = io.BytesIO()
    if transparent or line_work:
        image.save(buffer, "PNG")
    else:
        image.save(buffer, "JPEG", quality=_JPEG_QUALITY, optimize=True)
    return buffer.getvalue()
