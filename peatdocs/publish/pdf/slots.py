"""Puts our own operators into WeasyPrint's pages, each in its place in the reading order.

The HTML marks a place with a slot, which is a picture 1 point wide whose id starts with ``slot:``. WeasyPrint draws
pictures and text in the order of the document, so the operator that draws that picture is replaced by ours. Text
that is copied out or read aloud then has each table between its caption and its note.
"""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from peatdocs.publish.typesetting import Spot

if TYPE_CHECKING:
    import pikepdf

PREFIX = "slot:"
_PIXELS = b"a slot of peatdocs"
"""The grey levels of a slot's one row of pixels, by which it is told from a real picture."""


@cache
def picture() -> bytes:
    """The PNG that every slot shows."""
    from PIL import Image

    buffer = io.BytesIO()
    Image.frombytes("L", (len(_PIXELS), 1), _PIXELS).save(buffer, "PNG")
    return buffer.getvalue()


def by_page(spots: Mapping[str, Spot]) -> dict[int, list[str]]:
    """The ids of the slots on each page, in the order of the document."""
    found = defaultdict(list)
    for name, spot in spots.items():
        if name.startswith(PREFIX):
            found[spot.page].append(name)
    return found


def opened(page: pikepdf.Page) -> list[bytes]:
    """Split a page's operators at each slot, for :func:`filled` to join again. ``n`` slots give ``n + 1`` pieces.

    The placeholder picture is removed from the page's resources, since nothing will draw it.
    """
    operators = page.obj.Contents.read_bytes()
    pictures = page.obj.Resources.get("/XObject")
    for name, each in pictures.items() if pictures is not None else ():
        if each.get("/Height") == 1 and each.get("/Width") == len(_PIXELS) and each.read_bytes() == _PIXELS:
            del page.obj.Resources.XObject[name]
            return operators.split(f"{name} Do".encode())
    return [operators]


def filling(operators: str, height: float = 1.0) -> str:
    """Wrap some operators so that, in a slot of this height, they draw in points from its top left corner.

    A picture is drawn in a square of side 1 that is stretched to its size, so the stretching is undone.
    """
    return f"1 0 0 {1 / height:.9f} 0 1 cm\n{operators}"


def filled(cut: Sequence[bytes], fillings: Sequence[str]) -> bytes:
    """A page's operators, with a :func:`filling` in each slot."""
    *before_each, rest = cut
    pairs = zip(before_each, fillings, strict=True)
    return b"".join(before + each.encode() for before, each in pairs) + rest


def add_fonts(page: pikepdf.Page, fonts: Mapping[str, pikepdf.Object]) -> None:
    """Add fonts to a page's resources, so that its operators can use them."""
    resources = page.obj.Resources
    if "/Font" not in resources:
        resources["/Font"] = {}
    for name, font in fonts.items():
        resources.Font[name] = font
