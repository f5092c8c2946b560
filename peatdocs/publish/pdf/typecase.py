"""Sets plain text as PDF instructions, and embeds the characters that were used. Lengths are in points.

ReportLab cuts the fonts down. Its canvas is not used, since it takes four times as long over each line, and cannot
write into a page that another library has made.
"""

import hashlib
import string
from collections import defaultdict
from functools import cache
from itertools import groupby

import pikepdf
from pikepdf import Name
from reportlab.pdfbase.ttfonts import TTFontFace, makeToUnicodeCMap

from peatdocs import appearance
from peatdocs.report.document import SUBSCRIPT_U

FALLBACK = "Fallback"
"""In place of a style, the font that has many characters that the report's typeface lacks."""
LAST_CHARACTER = 0xFFFF
"""ReportLab's table of what each code means, by which text is searched and copied, goes no further."""
_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.75, 0.15
"""As shares of the size of the text."""
_ASCII = 128
"""A PDF font has 256 codes. ASCII keeps its own, and other characters take the upper half as they are first used."""
_SYMBOLIC = 4
"""The flag of a font whose codes follow no standard encoding."""


class Typecase:
    """The type for some pages. Its fonts are named after it, so two that share a page need different names."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._ascii: dict[str, set[str]] = defaultdict(set)
        """For each style, the ASCII characters that were used."""
        self._others: dict[str, dict[str, int]] = defaultdict(dict)
        """For each style, the other characters, numbered as they were first used. Every 128 need a further font."""

    def line(self, left: float, baseline: float, text: str, style: str, size: float) -> str:
        """The instructions for one line. A space ends it, to keep neighbours apart in text that is copied out."""
        first, *after_subscripts = f"{text} ".split(SUBSCRIPT_U)
        shown = self._shown(first, style, size)
        for after in after_subscripts:
            subscript = self._shown("u", style, _SUBSCRIPT_SIZE * size)
            shown += f" {-_SUBSCRIPT_DROP * size:.2f} Ts {subscript} 0 Ts {self._shown(after, style, size)}"
        return f"BT {left:.2f} {baseline:.2f} Td {shown} ET"

    def fonts(self, pdf: pikepdf.Pdf) -> dict[str, pikepdf.Object]:
        """Embed the fonts of all the lines so far. A page that has any of those lines needs these in its resources."""
        fonts = {}
        for style, used in self._ascii.items():
            lower_half = [code if chr(code) in used else 0 for code in range(_ASCII)]
            others = [ord(character) for character in self._others[style]]
            for number, start in enumerate(range(0, max(len(others), 1), _ASCII)):
                characters = lower_half + others[start : start + _ASCII]
                fonts[self._font_name(style, number)] = _embedded(pdf, _face(style), characters)
        return fonts

    def _shown(self, text: str, style: str, size: float) -> str:
        """The instructions that choose a font and show some text."""
        self._ascii[style].update(text)
        if text.isascii():
            return f"{self._font_name(style, 0)} {size:.3g} Tf <{text.encode().hex()}> Tj"
        runs = groupby((self._coded(character, style) for character in text), key=lambda coded: coded[0])
        return " ".join(
            f"{self._font_name(style, number)} {size:.3g} Tf <{bytes(code for _, code in run).hex()}> Tj"
            for number, run in runs
        )

    def _coded(self, character: str, style: str) -> tuple[int, int]:
        """The number of the font that has a character, and its code there."""
        if character.isascii():
            return 0, ord(character)
        others = self._others[style]
        number, place = divmod(others.setdefault(character, len(others)), _ASCII)
        return number, _ASCII + place

    def _font_name(self, style: str, number: int) -> str:
        return f"/{self._name}{style}{number}"


def settable(text: str, style: str) -> tuple[str, str]:
    """Text that may be in any script, with the style that can set it. What no font has is replaced."""
    if all(_has(style, character) for character in text):
        return text, style
    return "".join(each if _has(FALLBACK, each) else "\N{REPLACEMENT CHARACTER}" for each in text), FALLBACK


def width_ems(text: str, style: str) -> float:
    """The width of a line that is :func:`settable`."""
    return sum(_face(style).getCharWidth(ord(character)) for character in text) / 1000


def _has(style: str, character: str) -> bool:
    return ord(character) <= LAST_CHARACTER and ord(character) in _face(style).charToGlyph


@cache
def _face(style: str) -> TTFontFace:
    """One style of the typeface, or the fallback."""
    return TTFontFace(appearance.fallback_font_file() if style == FALLBACK else appearance.font_file(style))


def _embedded(pdf: pikepdf.Pdf, whole: TTFontFace, characters: list[int]) -> pikepdf.Object:
    """A font in which code ``n`` shows ``characters[n]``."""
    program = whole.makeSubset(characters)
    # Six capitals mark a subset. A viewer may take two fonts of one name for the same, so they follow the contents.
    tag = "".join(string.ascii_uppercase[byte % 26] for byte in hashlib.sha256(program).digest()[:6])
    name = f"{tag}+{whole.name.decode()}"
    descriptor = pikepdf.Dictionary(
        Type=Name.FontDescriptor,
        FontName=Name(f"/{name}"),
        Flags=_SYMBOLIC,
        FontBBox=whole.bbox,
        Ascent=whole.ascent,
        Descent=whole.descent,
        CapHeight=whole.capHeight,
        ItalicAngle=whole.italicAngle,
        StemV=whole.stemV,
        FontFile2=pdf.make_stream(program, Length1=len(program)),
    )
    font = pikepdf.Dictionary(
        Type=Name.Font,
        Subtype=Name.TrueType,
        BaseFont=descriptor.FontName,
        FontDescriptor=pdf.make_indirect(descriptor),
        FirstChar=0,
        LastChar=len(characters) - 1,
        Widths=[whole.getCharWidth(character) for character in characters],
        ToUnicode=pdf.make_stream(makeToUnicodeCMap(name, characters).encode()),
    )
    return pdf.make_indirect(font)
