"""Sets plain text as PDF operators, for plans and for the report's tables, and embeds the characters that were used.

ReportLab cuts the fonts down. Its canvas is not used, since it takes four times as long over each line, and cannot
write into a page that another library has made. Lengths are in points.
"""

from __future__ import annotations

import hashlib
import string
from functools import cache
from itertools import groupby
from pathlib import Path

import pikepdf
from pikepdf import Name
from reportlab.pdfbase.ttfonts import TTFontFace, makeToUnicodeCMap

from peatdocs.figures.drafting import fonts

_SUBSCRIPT_U = "ᵤ"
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
        self._used: dict[fonts.Font, _UsedType] = {}

    def line(self, left: float, baseline: float, text: str, style: str, size: float) -> str:
        """The operators for one level line. A space ends it, to keep neighbours apart in text that is copied out."""
        first, *after_subscripts = f"{text} ".split(_SUBSCRIPT_U)
        shown = self.shown(first, style, size)
        for after in after_subscripts:
            subscript = self.shown("u", style, _SUBSCRIPT_SIZE * size)
            shown += f" {-_SUBSCRIPT_DROP * size:.2f} Ts {subscript} 0 Ts {self.shown(after, style, size)}"
        return f"BT {left:.2f} {baseline:.2f} Td {shown} ET"

    def shown(self, text: str, style: str, size: float) -> str:
        """The operators that show some text where the last ended, changing font wherever a character needs another."""
        if text.isascii() and text.isprintable():
            return self._of(fonts.typeface(style)).shown(text, size)
        runs = groupby(fonts.printable(text, style), key=lambda letter: letter[1])
        return " ".join(self._of(font).shown("".join(each for each, _ in run), size) for font, run in runs)

    def embedded(self, pdf: pikepdf.Pdf) -> dict[str, pikepdf.Object]:
        """Embed the fonts of all the text so far. A page that has any of that text needs these in its resources."""
        return {
            name: _embedded(pdf, _face(font.file), characters)
            for font, used in self._used.items()
            for name, characters in used.subsets().items()
        }

    def _of(self, font: fonts.Font) -> _UsedType:
        if font not in self._used:
            self._used[font] = _UsedType(f"/{self._name}{len(self._used)}")
        return self._used[font]


class _UsedType:
    """The characters of one font that have been shown, and their codes. Every 128 beyond ASCII need another subset."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._seen: set[str] = set()
        self._beyond_ascii: dict[str, int] = {}
        """Numbered in the order in which they were first used."""

    def shown(self, text: str, size: float) -> str:
        """The operators that choose a subset and show some text."""
        self._seen.update(text)
        if text.isascii():
            return f"{self._name}-0 {size:.4g} Tf <{text.encode().hex()}> Tj"
        runs = groupby(map(self._coded, text), key=lambda coded: coded[0])
        return " ".join(
            f"{self._name}-{subset} {size:.4g} Tf <{bytes(code for _, code in run).hex()}> Tj" for subset, run in runs
        )

    def subsets(self) -> dict[str, list[int]]:
        """For each subset, by its name, the character that each code stands for, or 0."""
        lower_half = [code if chr(code) in self._seen else 0 for code in range(_ASCII)]
        others = [ord(character) for character in self._beyond_ascii]
        starts = enumerate(range(0, max(len(others), 1), _ASCII))
        return {f"{self._name}-{subset}": lower_half + others[start : start + _ASCII] for subset, start in starts}

    def _coded(self, character: str) -> tuple[int, int]:
        """The number of the subset that has a character, and its code there."""
        if character.isascii():
            return 0, ord(character)
        subset, place = divmod(self._beyond_ascii.setdefault(character, len(self._beyond_ascii)), _ASCII)
        return subset, _ASCII + place


@cache
def _face(file: Path) -> TTFontFace:
    return TTFontFace(file)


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
