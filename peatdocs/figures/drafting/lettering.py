"""Measures and wraps text in the report's typeface, for the drawings, the PDF and the Word file alike.

Sizes are in points, and widths in mm or in ems, which are multiples of the size.
"""

from functools import cache, lru_cache

from peatdocs import appearance

MM_PER_POINT = 25.4 / 72
REGULAR, BOLD = "Regular", "Semibold"


@cache
def _advances(style: str) -> dict[str, float]:
    """The width of each character in ems. The typeface has no ᵤ, which every output sets as a small u."""
    from fontTools.ttLib import TTFont

    with TTFont(appearance.font_file(style), lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        advances = {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
    return advances | {"ᵤ": advances["u"]}


def in_typeface(text: str) -> bool:
    """Whether the typeface has every character."""
    return _advances(REGULAR).keys() >= set(text)


@lru_cache(maxsize=50_000)
def ems(text: str, style: str = REGULAR) -> float:
    """The width of one line without kerning, which only narrows it. A character from another typeface is one em."""
    advances = _advances(style)
    return sum(advances.get(character, 1.0) for character in text)


def in_lines(text: str, room: float, style: str = REGULAR) -> list[str]:
    """The text in lines of at most ``room`` ems. A word is broken only if it is longer than a line."""
    if ems(text, style) <= room:
        return [text]
    text = " ".join(text.split())
    lines, start = [], 0
    while start < len(text):
        ahead = text[start : start + 1000]
        end = max(_fitting(ahead, room, style), 1)
        if end < len(ahead) and (space := ahead.rfind(" ", 0, end + 1)) > 0:
            end = space + 1
        lines.append(ahead[:end].strip())
        start += end
    return lines


def width_mm(text: str, size: float, *, bold: bool = False) -> float:
    """The width of one line."""
    return ems(text, BOLD if bold else REGULAR) * size * MM_PER_POINT


def shortened(text: str, width: float, size: float, *, bold: bool = False) -> str:
    """The text on one line, ending in an ellipsis if it has to be cut."""
    text, room, style = " ".join(text.split()), width / (size * MM_PER_POINT), BOLD if bold else REGULAR
    if _fitting(text, room, style) == len(text):
        return text
    return text[: _fitting(text, room - ems("…", style), style)].rstrip() + "…"


def wrapped(text: str, width: float, size: float, *, bold: bool = False) -> list[str]:
    """The text in lines no wider than ``width``. Empty text has none."""
    text = " ".join(text.split())
    return in_lines(text, width / (size * MM_PER_POINT), BOLD if bold else REGULAR) if text else []


def _fitting(text: str, room: float, style: str) -> int:
    """How many of a text's first characters fit in ``room`` ems."""
    advances = _advances(style)
    for count, character in enumerate(text):
        room -= advances.get(character, 1.0)
        if room < 0:
            return count
    return len(text)
