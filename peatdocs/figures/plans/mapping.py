"""Draws layers, the grid and the labels in a frame."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np
import shapely

from peatdocs import appearance
from peatdocs.calc.arrays import Array
from peatdocs.figures.framing.frame import Box, Frame
from peatdocs.figures.layers import pixels
from peatdocs.figures.layers.kinds import (
    Backdrop,
    Classes,
    Label,
    MapLayer,
    Points,
    Rank,
    Shapes,
    Stack,
    Surface,
    Symbol,
    lines_of,
)
from peatdocs.figures.layers.popups import shortened
from peatdocs.figures.plans import graticule
from peatdocs.figures.plans.labels import Room
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.spreading import spread
from peatdocs.figures.plans.words import Type

_FINEST_MM = 0.04
"""Detail finer than this would not show, and is taken out of a line."""
_WIGGLE_MM = 0.5
"""A name follows its line's course to within this."""
_MOST_NAMED_LINES = 60
_DOT = Symbol("", appearance.INK, appearance.WHITE, 0.1, marker="o", size=0.8)
_PIXELS_PER_MM2 = 30
"""A surface is smoothed to about this many pixels at most."""

Named = tuple[str, int, int]
"""A name, with its easting and northing to the metre."""


@dataclass(frozen=True)
class _NamedLine:
    """A line on the sheet whose name may be written along it, ``offset`` mm to one side."""

    course: Array
    name: str
    type: Type
    offset: float


@dataclass
class Drawn:
    """What came to be on the sheet, for its legend and its notes."""

    counts: dict[tuple[str, str], int] = field(default_factory=dict)
    """The number of features or pixels drawn, by layer's title and symbol's name."""
    unlabelled: int = 0
    unlabelled_first: int = 0
    """Those of the labels left out that belong to an element or to a warning."""
    cut: dict[str, int] = field(default_factory=dict)
    """The number of features that are not wholly on the sheet, for the layers of which every one matters."""
    moved: bool = False
    """Whether any symbol was drawn to one side of its place."""
    cut_short: dict[str, list[str]] = field(default_factory=dict)
    """The names of those among them that are unstable, worst first."""
    beyond: dict[Named, Array] = field(default_factory=dict)
    """The place of each location off the sheet. A hole that is in several layers is here once."""
    beyond_short: dict[Named, str] = field(default_factory=dict)
    """The words for those among them that fall short."""


def draw(
    paper: Paper,
    frame: Frame,
    layers: Sequence[MapLayer],
    drawn: Drawn,
    *,
    heading: str = "",
    grid: bool = True,
    lettering: float = 1.0,
    close: bool = False,
    pointing: bool = False,
    kept: Sequence[Box] = (),
) -> None:
    """Fill a frame, and record what it shows. Labels keep out of the boxes in ``kept``.

    Labels are ``lettering`` times their usual size, and on a ``close`` plan an ordinary one may lie on a line.
    With ``pointing``, an arrow at the edge shows the way to a vital label that is off the frame.
    """
    room = Room(frame, lettering, close=close)
    for box in kept:
        room.take_box(box)
    layers, ties = spread(layers, frame)
    drawn.moved = drawn.moved or bool(ties)
    stacked = sorted(layers, key=lambda layer: layer.stack)
    paper.clip = frame.box
    for layer in stacked:
        if isinstance(layer, Backdrop):
            paper.picture(layer.image, frame.box_of(layer.bounds))
        elif isinstance(layer, Surface):
            _surface(paper, frame, layer, drawn)
    if grid:
        graticule.draw_lines(paper, frame)
    named = []
    for layer in stacked:
        if isinstance(layer, Shapes):
            named += _shapes(paper, room, layer, drawn)
    paper.rule(ties, 0.25)
    paper.markers([tie[0] for tie in ties], _DOT)
    for urgent, layer in product((False, True), stacked):
        if isinstance(layer, Points):
            _points(paper, room, layer, drawn, urgent=urgent)
    if heading:
        _heading(paper, room, heading)
    if pointing:
        _point_beyond(paper, room, layers)
    _label(room, layers, named, drawn)
    _draw_labels(paper, room)
    paper.clip = paper.page
    paper.rectangle(frame.box, Symbol("", stroke=appearance.INK, width=0.3))


def _draw_labels(paper: Paper, room: Room) -> None:
    """Draw the labels that have been placed, with their backings and their leaders, which are edged in white."""
    for plate in room.plates:
        paper.rectangle(plate, Symbol("", appearance.WHITE, opacity=0.85))
    paper.rule(room.leaders, 0.45, appearance.WHITE)
    paper.rule(room.leaders, 0.15)
    paper.markers(room.dots, _DOT)
    paper.letter(room.words)


def _surface(paper: Paper, frame: Frame, layer: Surface, drawn: Drawn) -> None:
    left, bottom, right, top = frame.box
    area_mm2 = (right - left) * (top - bottom)
    classes, bounds = pixels.classified(layer, frame.bounds, round(_PIXELS_PER_MM2 * area_mm2))
    if not classes.size:
        return
    picture = pixels.coloured(layer, classes)
    paper.picture(picture, frame.box_of(bounds))
    counts = pixels.counts(picture)
    for index, symbol in enumerate(layer.symbols):
        _count(drawn, layer, symbol, counts.get(index, 0))


def _shapes(paper: Paper, room: Room, layer: Shapes, drawn: Drawn) -> list[_NamedLine]:
    """Draw a layer, and return the lines that have names, with how those are written."""
    frame = room.frame
    window = shapely.box(*frame.bounds)
    seen = np.flatnonzero(shapely.intersects(layer.geometry, window))
    if layer.whole or layer.focus:
        wholly = set(seen[shapely.covers(window, layer.geometry[seen])].tolist())
        drawn.cut[layer.title] = len(layer.geometry) - len(wholly)
        drawn.cut_short[layer.title] = [name for index, name in layer.shortfalls.items() if index not in wholly]
    # The cut is made outside the frame, so that it is not outlined.
    beyond = np.add(frame.bounds, np.array([-2, -2, 2, 2]) * frame.metres_per_mm)
    cut = shapely.clip_by_rect(layer.geometry[seen], *beyond)
    geometry = shapely.simplify(shapely.transform(cut, frame.on_paper), _FINEST_MM)
    geometry = shapely.orient_polygons(geometry)  # So that a hole is left unfilled.
    for index, symbol in reversed(list(enumerate(layer.symbols))):
        chosen = geometry[layer.classes[seen] == index]
        lines = lines_of(chosen)
        paper.shapes(lines, symbol)
        _count(drawn, layer, symbol, len(chosen))
        if layer.stack > Stack.CONTOURS:
            hides_words = bool(symbol.hatch) or symbol.opacity >= 0.35
            room.avoid(lines, filled=symbol.is_area and hides_words)
    return _named_lines(layer, seen, geometry) if layer.names else []


def _named_lines(layer: Shapes, seen: Classes, geometry: Any) -> list[_NamedLine]:
    """The longest lines that have names. ``geometry`` is that of the ``seen`` features, as they lie on the sheet."""
    named = []
    contours = layer.stack is Stack.CONTOURS
    longest = [index for index in np.argsort(-shapely.length(geometry)) if layer.names[seen[index]]]
    for index in longest[:_MOST_NAMED_LINES]:
        symbol = layer.symbols[layer.classes[seen[index]]]
        type_ = Type(5.5 if contours else 7, "italic", appearance.darkened(symbol.casing or symbol.stroke, 0.72))
        offset = 0.0 if contours else symbol.width / 2 + 1.7
        course = shapely.simplify(geometry[index], _WIGGLE_MM, preserve_topology=False)
        named += [_NamedLine(line, shortened(layer.names[seen[index]]), type_, offset) for line in lines_of(course)]
    return named


def _points(paper: Paper, room: Room, layer: Points, drawn: Drawn, *, urgent: bool) -> None:
    """Draw either the urgent symbols of a layer or its others, and record what lies off the frame."""
    frame = room.frame
    seen = frame.holds(layer.places)
    for index, symbol in reversed(list(enumerate(layer.symbols))):
        if symbol.urgent != urgent:
            continue
        places = frame.on_paper(layer.places[seen & (layer.classes == index)])
        if len(places):
            paper.markers(places, symbol)
            room.take_symbols(places, symbol.diameter)
        _count(drawn, layer, symbol, len(places))
    if layer.whole:
        drawn.cut[layer.title] = int(np.count_nonzero(~seen))
    if layer.names and urgent:
        unseen = np.flatnonzero(~seen).tolist()
        off = {index: _named(layer.names[index], *layer.places[index]) for index in unseen}
        drawn.beyond |= {named: layer.places[index] for index, named in off.items()}
        drawn.beyond_short |= {off[index]: words for index, words in layer.shortfalls.items() if index in off}


def _named(name: str, easting: float, northing: float) -> Named:
    return name, round(easting), round(northing)


def _heading(paper: Paper, room: Room, heading: str) -> None:
    left, _, _, top = room.frame.box
    type_ = Type(9, "bold")
    box = left, top - 7, left + type_.width(heading) + 5, top
    paper.rectangle(box, Symbol("", "#ffffff", appearance.INK))
    paper.write(heading, left + 2.5, top - 4.6, type_)
    room.take_box(box)


def _point_beyond(paper: Paper, room: Room, layers: Sequence[MapLayer]) -> None:
    """For each vital label that is off the frame, draw an arrow at the edge and say how far away its place is."""
    frame = room.frame
    to_corner = np.subtract(frame.bounds[2:], frame.centre)
    for label in (label for layer in layers for label in layer.labels if label.vital):
        away = np.subtract((label.easting, label.northing), frame.centre)
        times_further = np.abs(away / to_corner).max()
        if times_further <= 1:
            continue
        edge = frame.centre + away / times_further
        one_mm = away / np.hypot(*away) * frame.metres_per_mm
        tail, head = edge - 10 * one_mm, edge - 1.5 * one_mm
        arrow = frame.on_paper(np.array([tail, head]))
        paper.shapes([arrow], Symbol("", stroke=label.colour, width=0.5, arrow=True))
        room.take_symbols(np.linspace(arrow[0], arrow[1], 8), 1.5)
        beyond_m = float(np.hypot(*away) * (1 - 1 / times_further))
        text = f"{label.text}, {distance(beyond_m)} off the sheet"
        room.insist(replace(label, text=text, easting=tail[0], northing=tail[1], diameter=1.0))


def distance(metres: float) -> str:
    """Such as ``350 m`` or ``2.1 km``."""
    return f"{metres / 1000:,.1f} km" if metres >= 1000 else f"{metres:.0f} m"


def _label(room: Room, layers: Sequence[MapLayer], named: list[_NamedLine], drawn: Drawn) -> None:
    """Place the labels in order of rank, with the names of lines before the ordinary ones, and count those left out."""
    labels = _distinct([label for layer in layers for label in layer.labels])
    seen = room.frame.holds(np.reshape([(label.easting, label.northing) for label in labels], (-1, 2)))
    shown = [label for label, is_seen in zip(labels, seen, strict=True) if is_seen]
    missed = dict.fromkeys(Rank, 0)
    # A road that is named in a label, such as "Spur: 1.25", need not be named along its line too.
    labelled = {label.text.partition(": ")[0] for label in labels if label.rank is Rank.ELEMENT or ": " in label.text}
    labelled |= {label.text.partition(". ")[0] for label in shown if label.vital}
    for label in shown:
        if label.vital:
            room.insist(label)
    for rank in Rank:
        if rank is Rank.ORDINARY:
            for line in reversed(named):
                if line.name not in labelled:
                    room.write_along(line.course, line.name, line.type, line.offset)
        missed[rank] = room.place([label for label in shown if label.rank is rank and not label.vital])
    never_made = sum(layer.unlabelled for layer in layers)
    drawn.unlabelled = max(drawn.unlabelled, sum(missed.values()) + never_made)
    drawn.unlabelled_first = max(drawn.unlabelled_first, missed[Rank.ELEMENT] + missed[Rank.WARNING])


def _distinct(labels: Sequence[Label]) -> list[Label]:
    """The labels without repeats. A hole may be a probe, a pit and a vane, with a label from each of those layers.

    It keeps the one that is vital, or else the longest, and any that gives a value after its name.
    """
    keys = [_named(label.text.partition(": ")[0], label.easting, label.northing) for label in labels]
    names = {key[0] for key, label in zip(keys, labels, strict=True) if not label.spare}
    merits = [(not label.vital, -len(label.text), label.rank, -label.diameter) for label in labels]
    best: dict[Named, int] = {}
    for index in sorted(range(len(labels)), key=merits.__getitem__):
        best.setdefault(keys[index], index)
    kept = []
    for index, label in enumerate(labels):
        says_more = best[keys[index]] == index or ": " in label.text
        named_elsewhere = label.spare and label.text in names
        if says_more and not named_elsewhere:
            kept.append(label)
    return kept


def _count(drawn: Drawn, layer: MapLayer, symbol: Symbol, count: int) -> None:
    if count:
        drawn.counts[layer.title, symbol.name] = count
