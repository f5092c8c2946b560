"""The lines of the site's grid on a plan, and their eastings and northings."""

import math

from peatdocs import appearance, formats
from peatdocs.figures.framing.frame import Box, Frame, round_length
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type

_TYPE = Type(6.5, colour=appearance.MUTED)
_MOST_APART_MM = 70
_TICK_MM = 1.0
_NUMBER_GAP_MM = 1.8
"""From the frame to its numbers."""
_CORNER_MM = 6.0
"""A line that is nearer than this to a corner has no number, which would overhang the frame."""


def draw_lines(paper: Paper, frame: Frame) -> None:
    """Draw the grid across a frame."""
    left, bottom, right, top = frame.box
    eastings, northings = _positions(frame)
    upright = [[(x, bottom), (x, top)] for x in eastings.values()]
    level = [[(left, y), (right, y)] for y in northings.values()]
    paper.rule(upright + level, 0.1, f"{appearance.MUTED}70")


def number_lines(paper: Paper, frame: Frame, area: Box) -> None:
    """Write the eastings and northings along those sides of a frame that are also sides of ``area``."""
    left, bottom, right, top = frame.box
    eastings, northings = _positions(frame)
    # Below the frame and to its right, a number's baseline is the side of it that is further from the frame.
    near, far = _NUMBER_GAP_MM, _NUMBER_GAP_MM + _TYPE.height
    for y, edge, tick, baseline in ((bottom, area[1], -_TICK_MM, -far), (top, area[3], _TICK_MM, near)):
        if y == edge:
            paper.rule([(x, y), (x, y + tick)] for x in eastings.values())
            for easting, x in eastings.items():
                if left + _CORNER_MM < x < right - _CORNER_MM:
                    paper.write(f"{easting} E", x, y + baseline, _TYPE, align=0.5)
    for x, edge, tick, baseline in ((left, area[0], -_TICK_MM, -near), (right, area[2], _TICK_MM, far)):
        if x == edge:
            paper.rule([(x, y), (x + tick, y)] for y in northings.values())
            for northing, y in northings.items():
                if bottom + _CORNER_MM < y < top - _CORNER_MM:
                    paper.write(f"{northing} N", x + baseline, y, _TYPE, align=0.5, angle=90)


def _positions(frame: Frame) -> tuple[dict[str, float], dict[str, float]]:
    """The x on the sheet of each round easting, and the y of each round northing."""
    step = round_length(_MOST_APART_MM * frame.metres_per_mm)
    west, south, east, north = frame.bounds
    eastings = {formats.number(each, 0): frame.on_paper((each, south))[0] for each in _multiples(step, west, east)}
    northings = {formats.number(each, 0): frame.on_paper((west, each))[1] for each in _multiples(step, south, north)}
    return eastings, northings


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [times * step for times in range(math.ceil(low / step), math.floor(high / step) + 1)]
