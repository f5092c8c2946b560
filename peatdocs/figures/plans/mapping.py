"""Draws layers, the grid and the labels in a frame."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from peatdocs import appearance, formats
from peatdocs.calc.arrays import Array
from peatdocs.figures.framing.frame import Box, Frame, round_length
from peatdocs.figures.layers import pixels
from peatdocs.figures.layers.kinds import (
    Backdrop,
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
from peatdocs.figures.layers.survey import shortened
from peatdocs.figures.plans.labels import Room
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.spreading import spread
from peatdocs.figures.plans.words import Type

_GRID_TYPE = Type(6.5, colour=appearance.MUTED)
_GRID_MM = 70
"""The grid's lines are at most this far apart."""
_FINEST_MM = 0.04
_WIGGLE_MM = 0.5
"""A name follows its line's course to within this."""
_MOST_NAMED_LINES = 60
_DOT = Symbol("", appearance.INK, appearance.WHITE, 0.1, marker="o", size=0.8)
_PIXELS_PER_MM2 = 30

Named = tuple[str, int, int]
"""A name, with its easting and northing to the metre."""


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
    """Fill a frame, and record what it shows. Labels avoid ``kept``, and ``Room`` explains ``lettering`` and ``close``.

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
        _grid_lines(paper, frame)
    named = [name for layer in stacked if isinstance(layer, Shapes) for name in _shapes(paper, room, layer, drawn)]
    paper.rule(ties, 0.25)
    paper.markers([tie[0] for tie in ties], _DOT)
    for urgent in (False, True):
        for layer in stacked:
            if isinstance(layer, Points):
                _points(paper, room, layer, drawn, urgent=urgent)
    if heading:
        _heading(paper, room, heading)
    if pointing:
        _point_beyond(paper, room, layers)
    _label(room, layers, named, drawn)
    for plate in room.plates:
        paper.rectangle(plate, Symbol("", "#ffffff", opacity=0.85))
    paper.rule(room.leaders, 0.45, "#ffffff")
    paper.rule(room.leaders, 0.15)
    paper.markers(room.dots, _DOT)
    paper.letter(room.words)
    paper.clip = paper.page
    paper.rectangle(frame.box, Symbol("", stroke=appearance.INK, width=0.3))


def label_grid(paper: Paper, frame: Frame, area: Box) -> None:
    """Write the eastings and northings along those sides of a frame that are also the sides of ``area``."""
    left, bottom, right, top = frame.box
    eastings, northings = _grid(frame)
    for side, outwards, clear in ((1, -1, _GRID_TYPE.height), (3, 1, 0.0)):
        if frame.box[side] == area[side]:
            y = frame.box[side]
            paper.rule([(x, y), (x, y + outwards)] for x in eastings.values())
            for easting, x in eastings.items():
                if left + 6 < x < right - 6:
                    paper.write(f"{easting} E", x, y + outwards * (1.8 + clear), _GRID_TYPE, align=0.5)
    for side, outwards, clear in ((0, -1, 0.0), (2, 1, _GRID_TYPE.height)):
        if frame.box[side] == area[side]:
            x = frame.box[side]
            paper.rule([(x, y), (x + outwards, y)] for y in northings.values())
            for northing, y in northings.items():
                if bottom + 6 < y < top - 6:
                    paper.write(f"{northing} N", x + outwards * (1.8 + clear), y, _GRID_TYPE, align=0.5, angle=90)


def _grid(frame: Frame) -> list[dict[str, float]]:
    """Where each round easting, and each round northing, falls on the sheet."""
    step = round_length(_GRID_MM * frame.metres_per_mm)
    return [
        {
            formats.number(index * step, 0): frame.on_paper((index * step, index * step))[axis]
            for index in range(math.ceil(frame.bounds[axis] / step), math.floor(frame.bounds[axis + 2] / step) + 1)
        }
        for axis in (0, 1)
    ]


def _grid_lines(paper: Paper, frame: Frame) -> None:
    left, bottom, right, top = frame.box
    eastings, northings = _grid(frame)
    lines = [[(x, bottom), (x, top)] for x in eastings.values()] + [[(left, y), (right, y)] for y in northings.values()]
    paper.rule(lines, 0.1, f"{appearance.MUTED}70")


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


def _shapes(paper: Paper, room: Room, layer: Shapes, drawn: Drawn) -> list[tuple[Array, str, Type, float]]:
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
    geometry = shapely.transform(shapely.clip_by_rect(layer.geometry[seen], *beyond), frame.on_paper)
    geometry = shapely.orient_polygons(shapely.simplify(geometry, _FINEST_MM))
    for index, symbol in reversed(list(enumerate(layer.symbols))):
        chosen = geometry[layer.classes[seen] == index]
        lines = lines_of(chosen)
        paper.shapes(lines, symbol)
        _count(drawn, layer, symbol, len(chosen))
        if layer.stack > Stack.CONTOURS:
            room.avoid(lines, filled=symbol.is_area and (bool(symbol.hatch) or symbol.opacity >= 0.35))
    named = []
    contours = layer.stack is Stack.CONTOURS
    longest = [index for index in np.argsort(-shapely.length(geometry)) if layer.names and layer.names[seen[index]]]
    for index in longest[:_MOST_NAMED_LINES]:
        symbol = layer.symbols[layer.classes[seen[index]]]
        type_ = Type(5.5 if contours else 7, "italic", appearance.darkened(symbol.casing or symbol.stroke, 0.72))
        offset = 0.0 if contours else symbol.width / 2 + 1.7
        course = shapely.simplify(geometry[index], _WIGGLE_MM, preserve_topology=False)
        named += [(line, shortened(layer.names[seen[index]]), type_, offset) for line in lines_of(course)]
    return named


def _points(paper: Paper, room: Room, layer: Points, drawn: Drawn, *, urgent: bool) -> None:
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
        off = {index: _named(layer.names[index], *layer.places[index]) for index in np.flatnonzero(~seen).tolist()}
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
    frame = room.frame
    reach = np.subtract(frame.bounds[2:], frame.centre)
    for label in (label for layer in layers for label in layer.labels if label.vital):
        away = np.subtract((label.easting, label.northing), frame.centre)
        if (times := np.abs(away / reach).max()) > 1:
            edge, step = frame.centre + away / times, away / np.hypot(*away) * frame.metres_per_mm
            tail, head = edge - 10 * step, edge - 1.5 * step
            arrow = frame.on_paper(np.array([tail, head]))
            paper.shapes([arrow], Symbol("", stroke=label.colour, width=0.5, arrow=True))
            room.take_symbols(np.linspace(arrow[0], arrow[1], 8), 1.5)
            text = f"{label.text}, {distance(float(np.hypot(*away) * (1 - 1 / times)))} off the sheet"
            room.insist(replace(label, text=text, easting=tail[0], northing=tail[1], diameter=1.0))


def distance(metres: float) -> str:
    """Such as ``350 m`` or ``2.1 km``."""
    return f"{metres / 1000:,.1f} km" if metres >= 1000 else f"{metres:.0f} m"


def _label(room: Room, layers: Sequence[MapLayer], named: list[tuple[Array, str, Type, float]], drawn: Drawn) -> None:
    labels = _distinct([label for layer in layers for label in layer.labels])
    seen = room.frame.holds(np.reshape([(label.easting, label.northing) for label in labels], (-1, 2)))
    shown = [label for label, is_seen in zip(labels, seen, strict=True) if is_seen]
    missed = dict.fromkeys(Rank, 0)
    labelled = {label.text.partition(": ")[0] for label in labels if label.rank is Rank.ELEMENT or ": " in label.text}
    labelled |= {label.text.partition(". ")[0] for label in shown if label.vital}
    for label in shown:
        if label.vital:
            room.insist(label)
    for rank in Rank:
        if rank is Rank.ORDINARY:
            for line, text, type_, offset in reversed(named):
                if text not in labelled:
                    room.write_along(line, text, type_, offset)
        missed[rank] = room.place([label for label in shown if label.rank is rank and not label.vital])
    drawn.unlabelled = max(drawn.unlabelled, sum(missed.values()) + sum(layer.unlabelled for layer in layers))
    drawn.unlabelled_first = max(drawn.unlabelled_first, missed[Rank.ELEMENT] + missed[Rank.WARNING])


def _distinct(labels: Sequence[Label]) -> list[Label]:
    """One label for a hole that is a probe, a pit and a vane: the one that says most, or that matters most."""
    keys = [_named(label.text.partition(": ")[0], label.easting, label.northing) for label in labels]
    names = {key[0] for key, label in zip(keys, labels, strict=True) if not label.spare}
    merits = [(not label.vital, -len(label.text), label.rank, -label.diameter) for label in labels]
    best: dict[Named, int] = {}
    for index in sorted(range(len(labels)), key=merits.__getitem__):
        best.setdefault(keys[index], index)
    return [
        label
        for index, label in enumerate(labels)
        if (best[keys[index]] == index or ": " in label.text) and not (label.spare and label.text in names)
    ]


def _count(drawn: Drawn, layer: MapLayer, symbol: Symbol, count: int) -> None:
    if count:
        drawn.counts[layer.title, symbol.name] = count
