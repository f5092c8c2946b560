"""All the words on a sheet, as one artist. Hundreds of matplotlib's own texts with halos would take seconds."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Any, Literal

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath, text_to_path
from matplotlib.transforms import Affine2D

from peatdocs import appearance
from peatdocs.figures.drafting.lettering import MM_PER_POINT, wrapped

Face = Literal["regular", "bold", "italic"]
_HALO_MM = 0.3
_TRACED_PT = 100


@dataclass(frozen=True)
class Type:
    """A size in points, a face and a colour."""

    size: float
    face: Face = "regular"
    colour: str = appearance.INK

    @property
    def height(self) -> float:
        """Of a capital, in millimetres."""
        return 0.66 * self.size * MM_PER_POINT

    @property
    def leading(self) -> float:
        """From one line to the next, in millimetres."""
        return 1.22 * self.size * MM_PER_POINT

    def width(self, text: str) -> float:
        """In millimetres, without kerning, which only narrows it."""
        return sum(_advance(letter, self.face) for letter in text) * self.size * MM_PER_POINT

    def wrapped(self, text: str, width: float) -> list[str]:
        """The lines of a paragraph. A word too long for a line is broken."""
        return wrapped(text, width, self.size, bold=self.face == "bold")


@dataclass(frozen=True)
class Words:
    """A line of text, from the left end of its baseline."""

    text: str
    x: float
    y: float
    type: Type
    angle: float = 0.0
    halo: bool = False


class Lettering(Artist):
    """Draws ``words`` as real text, over white outlines of the letters of those with a halo."""

    def __init__(self) -> None:
        super().__init__()
        self.words: list[Words] = []

    def draw(self, renderer: Any) -> None:
        """Draw every halo, and then every text."""
        context, to_page = renderer.new_gc(), self.get_transform()
        context.set_foreground("white")
        context.set_linewidth(2 * _HALO_MM / MM_PER_POINT)
        context.set_joinstyle("round")
        context.set_alpha(0.8)
        for (letter, face, size, angle), places in self._haloed().items():
            shape = Affine2D().scale(renderer.points_to_pixels(size)).rotate_deg(angle)
            outline = _outline(letter, face)
            # A PDF stores every digit that it is given.
            rounded = Path(shape.transform(outline.vertices).round(1), outline.codes)
            renderer.draw_markers(
                context, rounded, Affine2D(), Path(to_page.transform(places).round(2)), Affine2D(), None
            )
        context.restore()
        context = renderer.new_gc()
        for words in self.words:
            x, y = to_page.transform((words.x, words.y))
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            context.set_foreground(words.type.colour)
            renderer.draw_text(context, x, y, words.text, _font(words.type.face, words.type.size), words.angle)
        context.restore()

    def _haloed(self) -> dict[tuple[str, Face, float, float], list[tuple[float, float]]]:
        """The places of each letter, so that its outline is written to the file once."""
        letters = defaultdict(list)
        for words in (words for words in self.words if words.halo):
            east, north = np.cos(np.radians(words.angle)), np.sin(np.radians(words.angle))
            starts = accumulate(map(words.type.width, words.text), initial=0.0)
            for letter, start in zip(words.text, starts, strict=False):
                if letter.isprintable() and not letter.isspace():
                    key = letter, words.type.face, words.type.size, words.angle
                    letters[key].append((words.x + start * east, words.y + start * north))
        return letters


@cache
def _font(face: Face, size: float) -> FontProperties:
    return FontProperties(
        family=list(appearance.FONT_FAMILIES),
        weight="semibold" if face == "bold" else "normal",
        style="italic" if face == "italic" else "normal",
        size=size,
    )


@cache
def _advance(letter: str, face: Face) -> float:
    """In ems. It is measured between bars, since a letter's ink is narrower than its place in a line."""
    with_letter, without = (
        text_to_path.get_text_width_height_descent(text, _font(face, 1), False)[0] for text in (f"|{letter}|", "||")
    )
    return float(with_letter - without)


@cache
def _outline(letter: str, face: Face) -> Path:
    """In ems, and with few straight sides, since it is only seen as a blur behind the letter."""
    rings = TextPath((0, 0), letter, prop=_font(face, _TRACED_PT)).to_polygons()
    corners = [
        shapely.get_coordinates(shapely.LineString(np.divide(ring, _TRACED_PT)).simplify(0.025)) for ring in rings
    ]
    return Path.make_compound_path(*(Path(ring, closed=True) for ring in corners))
