"""PDF instructions for colours, rules and shaded boxes. Lengths are in points, from the bottom left of the page."""

from functools import cache

from peatdocs import appearance


def ink(colour: str) -> str:
    """Choose the colour of the text that follows."""
    return f"{_rgb(colour)} rg"


def shaded(colour: str, left: float, top: float, width: float, height: float) -> str:
    """A filled box. The colour of the text must be chosen again after it."""
    return f"{_rgb(colour)} rg {left:.2f} {top:.2f} {width:.2f} {-height:.2f} re f"


def rule(colour: str, left: float, right: float, level: float, thickness: float) -> str:
    """A horizontal line."""
    return f"{_rgb(colour)} RG {thickness} w {left:.2f} {level:.2f} m {right:.2f} {level:.2f} l S"


def moved(left: float, top: float, instructions: str) -> str:
    """Some instructions, with their origin at this point. They change nothing for those that follow."""
    return f"q 1 0 0 1 {left:.3f} {top:.3f} cm\n{instructions}\nQ"


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in appearance.channels(colour))
