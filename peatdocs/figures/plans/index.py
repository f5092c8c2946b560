"""How the sheets of a tiled plan lie: their outlines on the map, and a small key beside it."""

from collections.abc import Sequence

import numpy as np
import shapely

from peatdocs import appearance
from peatdocs.calc.terrain.grid import enclosing, overlap
from peatdocs.figures.framing.frame import Frame
from peatdocs.figures.framing.subject import Subject
from peatdocs.figures.layers.kinds import Label, Rank, Shapes, Stack, Symbol, lines_of
from peatdocs.figures.plans import margin
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type, Words

_COLOUR = "#0b3c8c"
_KEY_MM = 36.0


def outlines(frames: Sequence[Frame], own: Frame) -> Shapes:
    """The edges of the other sheets, each named where it lies on this one."""
    others = {number: frame for number, frame in enumerate(frames, start=1) if frame != own}
    labels = []
    for number, frame in others.items():
        if common := overlap(frame.bounds, own.bounds):
            west, south, east, north = common
            y = (south + north) / 2 if own in frames else max(north - 6 * own.metres_per_mm, south)
            labels.append(Label(f"Sheet {number}", (west + east) / 2, y, Rank.ELEMENT, colour=_COLOUR, vital=True))
    name = "Edge of the next sheet" if own in frames else "Edge of a sheet"
    return Shapes(
        title="Sheets",
        symbols=[Symbol(name, stroke=_COLOUR, width=0.3, dash=(3, 1) if own in frames else ())],
        geometry=shapely.boundary(np.array([shapely.box(*frame.bounds) for frame in others.values()], dtype=object)),
        classes=np.zeros(len(others), int),
        labels=labels,
        stack=Stack.SETTING,
    )


def key(paper: Paper, y: float, frames: Sequence[Frame], own: Frame, subject: Subject) -> float:
    """Draw all the sheets over the works, with this one shaded, upwards from ``y``, and return the top."""
    top = y + _KEY_MM
    box = margin.LEFT + 3, y + 2, margin.RIGHT - 3, top - 6
    small = Frame.filling(enclosing([frame.bounds for frame in frames]), box)
    paper.write("Key to the sheets", margin.LEFT + 3.5, top - 5, Type(8, "bold"))
    paper.rectangle(small.box_of(own.bounds), Symbol("", _COLOUR, opacity=0.18))
    dots = np.unique((small.on_paper(subject.locations) * 3).round() / 3, axis=0)
    paper.markers(dots, Symbol("", appearance.RULE, marker="o", size=0.45))
    works = shapely.simplify(shapely.transform(subject.works, small.on_paper), 0.05)
    paper.rule(lines_of(works), 0.2, appearance.MUTED)
    for number, frame in enumerate(frames, start=1):
        paper.rectangle(small.box_of(frame.bounds), Symbol("", stroke=_COLOUR, width=0.45 if frame == own else 0.15))
        type_, (x, middle) = Type(8 if len(frames) <= 12 else 5.5, "bold", _COLOUR), small.on_paper(frame.centre)
        text = str(number)
        paper.letter([Words(text, x - type_.width(text) / 2, middle - type_.height / 2, type_, halo=True)])
    paper.rule([[(margin.LEFT, top), (margin.RIGHT, top)]])
    return top
