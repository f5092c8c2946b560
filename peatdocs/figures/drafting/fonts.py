"""The fonts of the text that we set ourselves: the report's typeface, and fallbacks for what it lacks."""

import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

from peatdocs import appearance
from peatdocs.calc.arrays import Array

_OUTLINE_TOLERANCE_EMS = 0.025
_LAST_CHARACTER = 0xFFFF
"""ReportLab cannot say what a later one means, so it could not be searched for or copied."""


class Font:
    """One TrueType file. Lengths are in ems, which are multiples of the size of the type."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._tables = TTFont(file, lazy=True)
        self._glyph_names = self._tables.getBestCmap()
        self._units_per_em = self._tables["head"].unitsPerEm
        self._outlines: dict[str, list[Array]] = {}

    def __contains__(self, character: str) -> bool:
        return ord(character) in self._glyph_names and ord(character) <= _LAST_CHARACTER

    def advance(self, character: str) -> float:
        """How far a character moves the next one along the line."""
        width, _ = self._tables["hmtx"][self._glyph_names[ord(character)]]
        return float(width / self._units_per_em)

    def rough_outline(self, character: str) -> list[Array]:
        """The closed rings of a character's shape, each with few straight sides. A space has none."""
        if character not in self._outlines:
            glyphs = self._tables.getGlyphSet()
            pen = _RingPen(glyphs)
            glyphs[self._glyph_names[ord(character)]].draw(pen)
            rings = (shapely.LineString(np.divide(ring, self._units_per_em)) for ring in pen.rings)
            self._outlines[character] = [
                shapely.get_coordinates(ring.simplify(_OUTLINE_TOLERANCE_EMS)) for ring in rings
            ]
        return self._outlines[character]


class _RingPen(BasePen):  # type: ignore[misc]
    """Collects a glyph's rings as points. fontTools calls these methods, and sets their names."""

    def __init__(self, glyphs: Any) -> None:
        super().__init__(glyphs)
        self.rings: list[list[Any]] = []

    def _moveTo(self, point: Any) -> None:  # noqa: N802
        self.rings.append([point])

    def _lineTo(self, point: Any) -> None:  # noqa: N802
        self.rings[-1].append(point)

    def _qCurveToOne(self, control: Any, end: Any) -> None:  # noqa: N802
        start = self.rings[-1][-1]
        middle = (np.add(start, end) / 2 + control) / 2
        self.rings[-1] += [middle, end]

    def _closePath(self) -> None:  # noqa: N802
        self.rings[-1].append(self.rings[-1][0])


@cache
def typeface(style: str) -> Font:
    """One of ``appearance.FONT_STYLES``."""
    return Font(appearance.font_file(style))


@cache
def _fallback(style: str) -> Font:
    return Font(appearance.fallback_font_file(style))


def printable(text: str, style: str) -> list[tuple[str, Font]]:
    """Each character to print, with its font.

    One that is not meant to be seen is left out. One that no font has becomes the replacement character, since PDF/A
    forbids a font's own box for that. Accents are joined to their letters, since nothing here would place them.
    """
    letters = (_letter(character, style) for character in unicodedata.normalize("NFC", text))
    return [letter for letter in letters if letter]


def width_ems(text: str, style: str) -> float:
    """The width of a line, in whatever fonts it needs."""
    return sum(font.advance(character) for character, font in printable(text, style))


@cache
def _letter(character: str, style: str) -> tuple[str, Font] | None:
    if _is_invisible(character):
        return None
    if character.isspace() and not character.isprintable():
        character = " "
    # The upright fallback comes last. It has more characters than the bold or the slanted.
    for load, its_style in ((typeface, style), (_fallback, style), (_fallback, "Regular")):
        if character in load(its_style):
            return character, load(its_style)
    return "\N{REPLACEMENT CHARACTER}", _fallback("Regular")


def _is_invisible(character: str) -> bool:
    """Whether it only steers how other characters are shown, as a joiner or a variation selector does."""
    return unicodedata.category(character) == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, "")
