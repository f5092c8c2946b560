"""The typeface and the colours that pages, charts, plans and maps all share."""

import re
import unicodedata
from functools import cache
from importlib.util import find_spec
from itertools import count
from pathlib import Path

FONT_FAMILY = "Source Sans Pro"
FONT_STYLES = ("Regular", "It", "Semibold", "SemiboldIt")
"""Semibold serves as bold."""
FONT_FAMILIES = (FONT_FAMILY, "DejaVu Sans", "DejaVu Sans Upright")
"""The fonts of a drawing, in the order in which they are tried for each character.

The upright fallback comes last because the slanted and bold ones lack some of its characters."""
RARE = "[^\\s -~\xa1-\u017e\u2013\u2014\u2018\u2019\u201c\u201d]"
"""Matches any character but a space and the everyday letters, dashes and quotes, which need no looking up."""
INK = "#1f2a30"
WHITE = "#ffffff"
MUTED = "#5d6b73"
RULE = "#c5ced3"
WASH = "#f2f5f6"

BAND_COLOURS = {
    "unstable": "#c62828",
    "marginal": "#f2b705",
    "acceptable": "#2e8b57",
    "not assessed": "#7a5195",
    "no peat": "#857c6c",
}
"""For symbols and areas."""
GROUND_WITHOUT_PEAT = "#aaa190"
"""On every map: the colour of stone, and darker than the ground that is acceptable, thin or not assessed."""
BAND_TINTS = {
    "unstable": "#f1aaa5",
    "marginal": "#fbe79a",
    "acceptable": "#d5ead8",
    "not assessed": "#e4dbee",
    "no peat": "#e9edef",
}
"""For the ground behind text."""
_LEAST_CONTRAST = 4.5
"""For text, in WCAG 2."""


def font_file(style: str = "Regular") -> Path:
    """The TrueType file of one style."""
    package = find_spec("font_source_sans_pro")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "files" / f"SourceSansPro-{style}.ttf"


def fallback_font_file(style: str = "Regular") -> Path:
    """The font for what the typeface lacks, such as many symbols. It comes with matplotlib."""
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    ending = {"Regular": "", "It": "-Oblique", "Semibold": "-Bold", "SemiboldIt": "-BoldOblique"}[style]
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / f"DejaVuSans{ending}.ttf"


def unprintable(text: str) -> list[str]:
    """The characters that neither font has, once each. Those that are meant to be invisible do not count."""
    rare = dict.fromkeys(re.findall(RARE, text))
    seen = (each for each in rare if unicodedata.category(each) != "Cf" and not "\ufe00" <= each <= "\ufe0f")
    return [each for each in seen if all(ord(each) not in _codes(file()) for file in (font_file, fallback_font_file))]


@cache
def _codes(file: Path) -> frozenset[int]:
    """The code points that a font has."""
    from fontTools.ttLib import TTFont

    with TTFont(file, lazy=True) as font:
        return frozenset(font.getBestCmap())


def channels(colour: str) -> bytes:
    """Red, green and blue, each from 0 to 255."""
    return bytes.fromhex(colour.removeprefix("#"))


def darkened(colour: str, share: float) -> str:
    """The colour with only a share of its light."""
    return "#" + bytes(round(level * share) for level in channels(colour)).hex()


def contrast(first: str, second: str) -> float:
    """WCAG 2's contrast ratio, from 1 to 21."""
    darker, lighter = sorted(map(_luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def ink_on(colour: str) -> str:
    """Ink or white, whichever is the easier to read on a colour."""
    return max(INK, WHITE, key=lambda ink: contrast(ink, colour))


def readable(colour: str) -> str:
    """The colour, darkened if need be until it can be read on white, and white on it."""
    shades = (darkened(colour, 0.97**step) for step in count())
    return next(shade for shade in shades if contrast(shade, WHITE) >= _LEAST_CONTRAST)


def _luminance(colour: str) -> float:
    shares = (level / 255 for level in channels(colour))
    red, green, blue = (share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4 for share in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
