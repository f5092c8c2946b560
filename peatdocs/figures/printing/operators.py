"""Shapes and colours as the operators of a PDF page. Each operator follows its numbers (ISO 32000-1, section 8)."""

from collections.abc import Iterable
from functools import cache

import numpy as np
from PIL import ImageColor

from peatdocs.calc.arrays import Array
from peatdocs.figures.framing.frame import Box
from peatdocs.figures.layers.kinds import Symbol

_DOT_LENGTH = 0.002
"""Some readers draw nothing for a line of no length."""


def path(lines: Iterable[Array], decimals: int = 2) -> str:
    """The lines as one path, which is not yet painted. A line that ends where it starts is closed."""
    point = f"%.{decimals}f %.{decimals}f"
    pieces = []
    for line in lines:
        numbers = line.ravel().tolist()
        closed = len(line) > 3 and numbers[:2] == numbers[-2:]
        if closed:
            del numbers[-2:]
        # One template for a whole line is filled far faster than one for each point.
        template = f"{point} m\n" + f"{point} l\n" * (len(numbers) // 2 - 1) + ("h\n" if closed else "")
        pieces.append(template % tuple(numbers))
    return "".join(pieces)


def paint(symbol: Symbol) -> str:
    """Paint the last path: fill it, stroke it, both or neither."""
    if symbol.fill:
        return "B" if symbol.stroke else "f"
    return "S" if symbol.stroke else "n"


def pen(symbol: Symbol) -> str:
    """Choose a symbol's colours, its width of line and its dashes."""
    operators = []
    if symbol.fill:
        operators.append(fill_colour(symbol.fill))
    if symbol.stroke:
        dashes = " ".join(f"{length:.3f}" for length in symbol.dash)
        operators.append(f"{_colour(symbol.stroke)} RG {symbol.width:.3f} w [{dashes}] 0 d")
    return " ".join(operators)


def clip(box: Box) -> str:
    """Cut all that follows to a box."""
    left, bottom, right, top = box
    return f"{left:.3f} {bottom:.3f} {right - left:.3f} {top - bottom:.3f} re W n"


def stretched(name: str, box: Box) -> str:
    """Draw a named picture over a box."""
    left, bottom, right, top = box
    return f"{right - left:.4f} 0 0 {top - bottom:.4f} {left:.4f} {bottom:.4f} cm {name} Do"


def repeated(shape: str, places: Array) -> str:
    """Repeat a shape's operators at each row of x and y.

    A PDF could store the shape once, as a form. But repeats compress to almost nothing, and PDFium is slow with forms.
    """
    template = f"q 1 0 0 1 %.2f %.2f cm {shape} Q\n" * len(places)
    return template % tuple(np.ravel(places).tolist())


def dots(places: Array) -> str:
    """Draw a disc as wide as the pen at each row of x and y. Each is a line too short to see, with round ends."""
    centres = places.round(2)
    ends = np.hstack([centres, np.add(centres, (_DOT_LENGTH, 0))])
    template = "%.2f %.2f m %.3f %.2f l S\n" * len(places)
    return "1 J\n" + template % tuple(ends.ravel().tolist())


def fill_colour(colour: str) -> str:
    """Choose the colour of the areas and the text that follow."""
    return f"{_colour(colour)} rg"


@cache
def _colour(colour: str) -> str:
    """Red, green and blue, each from 0 to 1."""
    return " ".join(f"{level / 255:.4g}" for level in ImageColor.getrgb(colour)[:3])
