"""The map layers that show several layouts at once: what they share in grey, and what differs in each one's colour."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import shapely
from shapely.ops import substring

from peatdocs import appearance, formats
from peatdocs.assessment.comparison import SideBySide, moves
from peatdocs.assessment.comparison.alternative import Alternative
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.terrain.grid import Bounds, grown
from peatdocs.figures.layers import extent
from peatdocs.figures.layers.kinds import Describe, Label, MapLayer, Points, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.popups import shortened

OWN_WORKS = ("Roads", "Footprints")
"""The layers of a site's backdrop that these take the place of."""
_GREY = "#7d888e"
_FIRST = "#6a3d9a"
_COLOURS = ("#e8730c", "#00798c", "#c51b7d", "#7f5a10", "#1f2a30")
"""For the other layouts. None is a band's red, yellow or green, which would look like a judgement on one."""
_DASHES = ((), (2.0, 1.0), (0.7, 0.7), (3.0, 0.8, 0.7, 0.8))
_MARKERS = ("o", "^", "D")
"""With the dashes, these tell the layouts apart in black and white."""
_MARGIN_M = 100.0


@dataclass(frozen=True)
class _Pen:
    """How one group of parts is drawn."""

    title: str
    colour: str
    width: float
    stack: Stack
    dash: tuple[float, ...] = ()
    marker: str = "o"


def layers(compared: SideBySide) -> list[MapLayer]:
    """The layers that compare the layouts: the parts that differ, those that do not, and an arrow for each move.

    A part that changes is drawn as the first mapped layout has it, and again for each layout in which it differs.
    """
    base, *others = compared.mapped
    changes = {each: _visible(moves.between(base, each)) for each in others}
    changed = {change.before.id for own in changes.values() for change in own if change.before}
    # The first's lines are wide and lie under the others', so that both show where they run together.
    pen = _Pen(f"{base.name}, where another differs", _FIRST, 1.4, Stack.SETTING, marker="s")
    found = _works(pen, [base], base, [part for part in base.works.placed if part.id in changed])
    for layout, colour, dash, marker in zip(others, cycle(_COLOURS), cycle(_DASHES), cycle(_MARKERS)):
        stack = Stack.POINTS if dash else Stack.LINES  # A solid line shows through the dashes above it.
        pen = _Pen(f"{layout.name}, where it differs", colour, 0.6, stack, dash, marker)
        found += _works(
            pen, [layout], base, [each.after for each in changes[layout] if each.after and each.after.placed]
        )
    pen = _Pen("The same in every layout" if others else base.name, _GREY, 0.45, Stack.SETTING)
    found += _works(pen, compared.mapped, base, [part for part in base.works.placed if part.id not in changed])
    return [*found, *_arrows(base, changes)]


def bounds(compared: SideBySide) -> Bounds:
    """The ground that holds the works of every mapped layout, in the first one's grid."""
    base = compared.mapped[0]
    shapes = [each.in_grid_of(base, part.shape) for each in compared.mapped for part in each.works.placed]
    return grown(extent.around(shapely.total_bounds(shapes).reshape(2, 2)), _MARGIN_M)


def _visible(changes: Sequence[moves.Change]) -> list[moves.Change]:
    return [change for change in changes if change.kind is not moves.MoveKind.RENAMED]


def _works(pen: _Pen, layouts: Sequence[Alternative], base: Alternative, parts: Sequence[Part]) -> list[MapLayer]:
    """The shapes of some parts in the grid of ``base``, and a named mark for each that is no road.

    They are the parts of the first of ``layouts``, which any others share.
    """
    layout = layouts[0]
    found: list[MapLayer] = []
    if drawn := [part for part in parts if part.drawn is not None]:
        road = Symbol("Road", stroke=pen.colour, width=pen.width, dash=pen.dash)
        shapes = Shapes(
            title=pen.title,
            symbols=[road, Symbol("Footprint", pen.colour, pen.colour, 0.25, pen.dash, opacity=0.3)],
            geometry=_array([layout.in_grid_of(base, part.drawn) for part in drawn]),
            classes=np.array([0 if part.road else 1 for part in drawn]),
            names=[part.id if part.road else "" for part in drawn],
            popups=_popups(layouts, drawn),
            covers=OWN_WORKS,
            stack=pen.stack,
        )
        found.append(shapes)
    if marked := [part for part in parts if not part.road]:
        size, rank = (1.8, Rank.NAME) if pen.colour == _GREY else (2.4, Rank.ELEMENT)
        places = shapely.get_coordinates([layout.in_grid_of(base, moves.position(part)) for part in marked])
        named = zip(marked, places.tolist(), strict=True)
        points = Points(
            title=f"{pen.title}: positions",
            symbols=[
                Symbol("Position" if drawn else pen.title, pen.colour, appearance.WHITE, marker=pen.marker, size=size)
            ],
            places=places,
            classes=np.zeros(len(marked), int),
            labels=[
                Label(shortened(part.id), x, y, rank, size, appearance.readable(pen.colour)) for part, (x, y) in named
            ],
            popups=_popups(layouts, marked),
            stack=Stack.TESTS if pen.dash else Stack.POINTS,
            counted=False,
        )
        found.append(points)
    return found


def _arrows(base: Alternative, changes: Mapping[Alternative, Sequence[moves.Change]]) -> Iterator[MapLayer]:
    """An arrow for each move. It stops short at both ends, so that no mark hides its head."""
    lines = [
        shapely.LineString([moves.position(change.before), layout.in_grid_of(base, moves.position(change.after))])
        for layout, own in changes.items()
        for change in own
        if change.kind is moves.MoveKind.MOVED and change.before and change.after
    ]
    if lines:
        yield Shapes(
            title="Moves",
            symbols=[Symbol(f"Move from {base.name}", stroke=appearance.INK, width=0.25, arrow=True)],
            geometry=_array([substring(line, 0.1, 0.87, normalized=True) for line in lines]),
            classes=np.zeros(len(lines), int),
            stack=Stack.TESTS,
        )


def _popups(layouts: Sequence[Alternative], parts: Sequence[Part]) -> Describe:
    """What each part is, and what it comes to in each of these layouts."""
    fields = {
        "Kind": [formats.sentence(part.description) for part in parts],
        "Length": [f"{formats.number(part.drawn.length, 0, thousands=True)} m" if part.road else "" for part in parts],
    }
    fields |= {f"Result in {each.name}": [each.result_of(part.id) for part in parts] for each in layouts}
    return lambda _: Popups([part.id for part in parts], fields)


def _array(shapes: Sequence[Any]) -> Any:
    return np.array(shapes, dtype=object)
