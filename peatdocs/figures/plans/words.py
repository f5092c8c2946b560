"""The words on a plan, and the type that they are set in."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from peatdocs import appearance
from peatdocs.figures.drafting import fonts
from peatdocs.figures.drafting.lettering import MM_PER_POINT, wrapped

Face = Literal["regular", "bold", "italic"]
_STYLES = {"regular": "Regular", "bold": "Semibold", "italic": "It"}


@dataclass(frozen=True)
class Type:
    """A size in points, a face and a colour."""

    size: float
    face: Face = "regular"
    colour: str = appearance.INK

    @property
    def style(self) -> str:
        """The name of its face among the typeface's files."""
        return _STYLES[self.face]

    @property
    def em(self) -> float:
        """Its size in millimetres."""
        return self.size * MM_PER_POINT

    @property
    def height(self) -> float:
        """The height of a capital, in millimetres."""
        return 0.66 * self.em

    @property
    def leading(self) -> float:
        """The distance from one line to the next, in millimetres."""
        return 1.22 * self.em

    def width(self, text: str) -> float:
        """The width of one line, in millimetres."""
        return _ems(text, self.style) * self.em

    def wrapped(self, text: str, width: float) -> list[str]:
        """The lines of a paragraph. A word too long for a line is broken."""
        return wrapped(text, width, self.size, bold=self.face == "bold")


@dataclass(frozen=True)
class Words:
    """A line of text, which starts at the left end of its baseline."""

    text: str
    x: float
    y: float
    type: Type
    angle: float = 0.0
    """In degrees, anticlockwise."""
    halo: bool = False
    """Whether its letters have a white edge, so that they can be read over a map."""

    @property
    def direction(self) -> tuple[float, float]:
        """One millimetre along its baseline, as a step across the sheet and a step up it."""
        turn = math.radians(self.angle)
        return math.cos(turn), math.sin(turn)


@lru_cache(maxsize=5000)
def _ems(text: str, style: str) -> float:
    return sum(font.advance(character) for character, font in fonts.printable(text, style))
