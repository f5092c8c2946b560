"""A sheet that is drawn on in millimetres from its lower left corner. It keeps a list of what is drawn."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from peatdocs import appearance
from peatdocs.calc.arrays import Array
from peatdocs.figures.framing.frame import Box
from peatdocs.figures.layers.kinds import Symbol
from peatdocs.figures.plans.words import Type, Words

A3_WIDTH_MM, A3_HEIGHT_MM = 420.0, 297.0
_CASING_MM = 0.18
_ARROWHEAD = np.array([-0.5, 1.9 + 0.9j, 1.4, 1.9 - 0.9j, -0.5])
"""Its corners as complex numbers, in mm back from the end of its line, so that one product turns them all."""
_ARROW_AIM_MM = 1.5
"""An arrowhead points the way that its line runs over this last length."""


@dataclass(frozen=True)
class PaperLines:
    """Lines, or the rings of areas, in one symbol."""

    lines: Sequence[Array]
    symbol: Symbol


@dataclass(frozen=True)
class PaperMarkers:
    """One marker, at each of some rows of x and y."""

    places: Array
    symbol: Symbol


@dataclass(frozen=True)
class PaperPicture:
    """A picture, stretched over a box."""

    image: Image.Image
    box: Box


Stroke = PaperLines | PaperMarkers | PaperPicture


class Paper:
    """What is drawn later lies on top, and the words lie over everything. ``printing/`` makes a PDF of it."""

    def __init__(self, width: float = A3_WIDTH_MM, height: float = A3_HEIGHT_MM) -> None:
        self.page: Box = (0, 0, width, height)
        self.clip: Box = self.page
        """Whatever is drawn next is cut off at the edges of this box. Words are never cut."""
        self.drawn: list[tuple[Box, Stroke]] = []
        """Everything but the words, from the bottom up, each with the box that it is cut to."""
        self.words: list[Words] = []

    def write(self, text: str, x: float, y: float, type_: Type, *, align: float = 0, angle: float = 0) -> None:
        """Write on a baseline. The text starts at the place if ``align`` is 0, is centred if 0.5, and ends if 1."""
        if not text:
            return
        words = Words(text, x, y, type_, angle)
        across, up = words.direction
        back = align * type_.width(text)
        self.words.append(replace(words, x=x - back * across, y=y - back * up))

    def letter(self, words: Iterable[Words]) -> None:
        """Add words that are already placed."""
        self.words += words

    def rule(self, lines: Iterable[ArrayLike], width: float = 0.2, colour: str = appearance.INK) -> None:
        """Draw plain lines."""
        self.shapes([np.asarray(line, float) for line in lines], Symbol("", stroke=colour, width=width))

    def rectangle(self, box: Box, symbol: Symbol) -> None:
        """Draw a rectangle."""
        left, bottom, right, top = box
        self.shapes([np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])], symbol)

    def shapes(self, lines: Sequence[Array], symbol: Symbol) -> None:
        """Draw lines, or the rings of areas. The ring of a hole must run the other way round from its area's."""
        if not lines:
            return
        if symbol.casing:
            self._add(PaperLines(lines, Symbol("", stroke=symbol.casing, width=symbol.width + 2 * _CASING_MM)))
        self._add(PaperLines(lines, symbol))
        if symbol.arrow:
            heads = [head for head in map(_arrowhead, lines) if head is not None]
            self.shapes(heads, Symbol("", symbol.stroke, appearance.WHITE, 0.1))

    def markers(self, places: ArrayLike, symbol: Symbol) -> None:
        """Draw a symbol at each place."""
        rows = np.asarray(places, float).reshape(-1, 2)
        if not len(rows):
            return
        if symbol.ringed:
            disc = Symbol("", appearance.WHITE, appearance.INK, 0.3, opacity=0.8, marker="o", size=symbol.diameter)
            self._add(PaperMarkers(rows, disc))
        self._add(PaperMarkers(rows, symbol))

    def picture(self, image: Image.Image, box: Box) -> None:
        """Stretch a picture over a box. It keeps its own pixels."""
        self._add(PaperPicture(image, box))

    def _add(self, stroke: Stroke) -> None:
        self.drawn.append((self.clip, stroke))


def _arrowhead(line: Array) -> Array | None:
    """The outline of a head at a line's end, or None if the line has no length."""
    points = line[::-1, 0] + 1j * line[::-1, 1]
    from_tip = points - points[0]
    far_enough = np.flatnonzero(np.abs(from_tip) >= _ARROW_AIM_MM)
    behind = from_tip[far_enough[0] if len(far_enough) else -1]
    if not behind:
        return None
    head = points[0] + _ARROWHEAD * behind / abs(behind)
    return np.column_stack([head.real, head.imag])
