"""PDF operators for colours, rules and shaded boxes. Lengths are in points, from the bottom left of the page."""

from functools import cache

from peatdocs import appearance


def ink(colour: str) -> str:
    """Choose the colour of the text that follows."""
    return f"{_rgb(colour)} rg"


def shaded(colour: str, left: float, top: float, width: float, height: float) -> str:
    """A filled box. The colour of the text must be chosen again after it."""
    return f"{_rgb(colour)} rg {left:.2f} {top:.3f} {width:.2f} {-height:.3f} re f"


def rule(colour: str, left: float, right: float, level: float, thickness: float) -> str:
    """A horizontal line. The colour of the text must be chosen again after it.

    On a screen, PDFium widens a stroke or a lone box to a whole pixel. A path of two boxes stays fine.
    """
    half, bottom = (right - left) / 2, level - thickness / 2
    boxes = " ".join(f"{start:.2f} {bottom:.3f} {half:.2f} {thickness} re" for start in (left, left + half))
    return f"{_rgb(colour)} rg {boxes} f"


def moved(left: float, top: float, operators: str) -> str:
    """Some operators, with their origin at this point. They change nothing for those that follow."""
    return f"q 1 0 0 1 {left:.3f} {top:.3f} cm\n{operators}\nQ"


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in appearance.channels(colour))
