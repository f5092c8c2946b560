"""Writes all that lies beneath a plan's words: its lines, areas, markers and pictures, and the halos of its labels."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pikepdf
from PIL import ImageColor

from peatdocs import appearance
from peatdocs.calc.arrays import Array
from peatdocs.figures.drafting import fonts
from peatdocs.figures.drafting.lettering import MM_PER_POINT
from peatdocs.figures.framing.frame import Box
from peatdocs.figures.layers.kinds import Symbol
from peatdocs.figures.layers.markers import OUTLINES
from peatdocs.figures.plans.paper import PaperLines, PaperMarkers, PaperPicture, Stroke
from peatdocs.figures.plans.words import Words
from peatdocs.figures.printing import operators, pictures

_HALO = Symbol("", stroke=f"{appearance.WHITE}cc", width=0.6)
_HATCH_WIDTH_MM = 0.18
_HATCH_PITCH_MM = 2.12
"""From one line of hatching to the next, measured across the sheet."""
_HATCH_SLOPES = {"/": (1,), "\\": (-1,), "x": (1, -1)}


class Linework:
    """Collects operators, in mm, for the one page of a PDF, and the pictures and opacities that they name."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self._pdf = pdf
        self._operators: list[str] = []
        self._pictures: dict[str, pikepdf.Object] = {}
        self._opacities: dict[str, pikepdf.Object] = {}

    def draw(self, stroke: Stroke, clip: Box) -> None:
        """Draw something over all that is drawn so far, and cut it to a box."""
        self._add("q", operators.clip(clip))
        match stroke:
            case PaperLines(lines, symbol):
                self._lines(lines, symbol)
            case PaperMarkers(places, symbol):
                self._markers(places, symbol)
            case PaperPicture(image, box):
                name = f"/Picture{len(self._pictures)}"
                self._pictures[name] = pictures.embedded(self._pdf, image)
                self._add(operators.stretched(name, box))
        self._add("Q")

    def draw_halos(self, lines: Sequence[Words]) -> None:
        """Draw a white edge for each letter. They are shapes and not text, so that a search finds each word once."""
        self._choose(_HALO)
        for words in lines:
            across, up = words.direction
            self._add(f"q {across:.4f} {up:.4f} {-up:.4f} {across:.4f} {words.x:.2f} {words.y:.2f} cm")
            for character, font in fonts.printable(words.text, words.type.style):
                advance = font.advance(character) * words.type.em
                self._add(_halo(character, font, words.type.em), f"1 0 0 1 {advance:.3f} 0 cm")
            self._add("Q")

    def operators(self, sheet: Box) -> str:
        """All that has been drawn, cut to the sheet. It leaves the page's units as it found them."""
        scale = 1 / MM_PER_POINT
        in_millimetres, round_corners = f"{scale:.6f} 0 0 {scale:.6f} 0 0 cm", "1 j"
        return "\n".join(["q", in_millimetres, round_corners, operators.clip(sheet), *self._operators, "Q"])

    def resources(self) -> pikepdf.Dictionary:
        """The pictures and opacities that those operators name."""
        return pikepdf.Dictionary(
            XObject=pikepdf.Dictionary(self._pictures), ExtGState=pikepdf.Dictionary(self._opacities)
        )

    def _lines(self, lines: Sequence[Array], symbol: Symbol) -> None:
        path = operators.path(lines)
        self._choose(symbol)
        self._add(path, operators.paint(symbol))
        if symbol.hatch:
            self._add(path, "W n")  # The hatching is cut to the area.
            self._choose(Symbol("", stroke=symbol.stroke, width=_HATCH_WIDTH_MM))
            self._add(operators.path(_hatching(np.concatenate(lines), symbol.hatch)), "S")

    def _markers(self, places: Array, symbol: Symbol) -> None:
        # A large site's probes are plain discs. As dots of a round pen they take a tenth of the operators.
        if symbol.marker == "o" and symbol.opacity == 1 and not symbol.stroke:
            self._choose(Symbol("", stroke=symbol.fill, width=symbol.size))
            self._add(operators.dots(places))
        else:
            self._choose(symbol)
            self._add(operators.repeated(_marker(symbol), places))

    def _choose(self, symbol: Symbol) -> None:
        """Take up a symbol's pen and opacities. That of its stroke is the fourth part of its colour, if it has one."""
        of_fill = round(symbol.opacity, 3)
        of_stroke = round(ImageColor.getcolor(symbol.stroke or appearance.INK, "RGBA")[3] / 255, 3)  # type: ignore[index]
        name = f"/Opacity{of_fill:g}-{of_stroke:g}"
        if name not in self._opacities:
            self._opacities[name] = pikepdf.Dictionary(ca=of_fill, CA=of_stroke)
        self._add(f"{name} gs", operators.pen(symbol))

    def _add(self, *more: str) -> None:
        self._operators += more


def _marker(symbol: Symbol) -> str:
    """The operators that draw a marker about the origin."""
    corners = OUTLINES[symbol.marker] * symbol.size
    ring = np.vstack([corners, corners[0]])
    return operators.path([ring], decimals=3) + operators.paint(symbol)


@lru_cache(maxsize=2000)
def _halo(character: str, font: fonts.Font, em: float) -> str:
    """The operators that stroke the outline of a character, which is ``em`` mm in size and starts at the origin."""
    rings = [ring * em for ring in font.rough_outline(character)]
    return operators.path(rings) + "S" if rings else ""


def _hatching(points: Array, hatch: str) -> list[Array]:
    """Lines at 45° that cover some points. They lie on one lattice for the sheet, so areas that touch line up."""
    bottom, top = points[:, 1].min(), points[:, 1].max()
    lines = []
    for slope in _HATCH_SLOPES[hatch]:
        # Each line is known by where it would cross the foot of the sheet, counted in pitches.
        feet = (points[:, 0] - slope * points[:, 1]) / _HATCH_PITCH_MM
        for foot in np.arange(math.ceil(feet.min()), feet.max()) * _HATCH_PITCH_MM:
            lines.append(np.array([(foot + slope * bottom, bottom), (foot + slope * top, top)]))
    return lines
