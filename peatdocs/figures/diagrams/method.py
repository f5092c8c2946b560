"""Diagrams of the method: its flow chart, and the forces on an infinite slope."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Polygon

from peatdocs import appearance, packaged
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import lettering, sketch, style

_SIZE = 8.5
_LINE_MM = 3.9
_GAP_MM = 6.5
_MIDDLE, _WIDTH = 58.0, 114.0
"""The centre line and the width of the flow chart's main column, in mm."""
_SIDE, _SIDE_WIDTH = 146.0, 46.0
"""The same for the box beside it, which says what follows a shortfall."""
_DIAMOND = (36.0, 10.0)
"""Half the width and half the height of the decision."""


@dataclass(frozen=True)
class _Box:
    """A stage of the flow chart. ``x`` is its centre line, and ``top`` is how far down the figure it starts."""

    x: float
    top: float
    width: float
    title: str
    lines: Sequence[str]

    @classmethod
    def of(cls, x: float, top: float, width: float, title: str, text: str) -> "_Box":
        """A box with its text wrapped to fit."""
        return cls(x, top, width, title, lettering.wrapped(text, width - 4, _SIZE))

    @property
    def bottom(self) -> float:
        return self.top + 4 + _LINE_MM * (1 + len(self.lines))

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def draw(self, axes: Axes, *, fill: Any = appearance.WASH, edge: Any = "C0", ink: Any = appearance.INK) -> None:
        corner, size = (self.x - self.width / 2, self.top), (self.width, self.bottom - self.top)
        axes.add_artist(FancyBboxPatch(corner, *size, "round,pad=0,rounding_size=1.2", fc=fill, ec=edge, lw=0.7))
        axes.text(self.x, self.top + 5, self.title, ha="center", weight="semibold", color=ink)
        for number, line in enumerate(self.lines, 1):
            axes.text(self.x, self.top + 5 + number * _LINE_MM, line, ha="center", size=_SIZE, color=ink)


@drawing
def flow_chart(assessment: Assessment) -> Figure:
    """The stages that this site's assessment went through, and no others."""
    words = packaged.load("flow_chart.yml")

    def used(key: str) -> list[dict[str, Any]]:
        """The entries of one list for which a step ran. One that names no step goes with the ground investigation."""
        ran = assessment.results.keys()
        return [each for each in words[key] if not ran.isdisjoint(each.get("steps", ["ground"]))]

    def listing(top: float, title: str, key: str) -> _Box:
        """A box that names the entries that were used, two to a line."""
        names = [each["text"] for each in used(key)]
        return _Box(_MIDDLE, top, _WIDTH, title, ["  •  ".join(names[at : at + 2]) for at in range(0, len(names), 2)])

    inputs = _side_by_side(used("inputs"))
    approach = "eurocode" if assessment.site.settings.analysis.eurocode else "global"
    design = _Box.of(_MIDDLE, inputs[0].bottom + _GAP_MM, _WIDTH, **words["design"][approach])
    analyses = listing(design.bottom + _GAP_MM, "Stability analysis", "analyses")
    decision = analyses.bottom + _GAP_MM + _DIAMOND[1]
    shortfall = _Box.of(_SIDE, 0, _SIDE_WIDTH, **words["shortfall"])
    shortfall = replace(shortfall, top=decision - shortfall.middle)  # Level with the decision.
    top = decision + _DIAMOND[1] + _GAP_MM + 1
    later = [listing(top, "Risk assessment", "risks")] if used("risks") else []
    outcome_top = later[0].bottom + _GAP_MM if later else top
    later.append(_Box.of(_MIDDLE, outcome_top, _WIDTH, **words["outcome"]))

    figure, axes = style.canvas(later[-1].bottom + 1)
    for box in inputs:
        box.draw(axes, fill="white", edge=appearance.MUTED)
        sketch.arrow(axes, (box.x, box.bottom), (box.x, design.top))
    for box in (design, analyses, *later[:-1]):
        box.draw(axes)
    later[-1].draw(axes, fill="C0", ink="white")
    shortfall.draw(axes, fill=("C1", 0.1), edge="C1")
    for upper, lower in ((design, analyses), *pairwise(later)):
        sketch.arrow(axes, (_MIDDLE, upper.bottom), (_MIDDLE, lower.top))
    _decision(axes, words["decision"], decision, above=analyses, below=later[0], beside=shortfall)
    edge = _MIDDLE + _WIDTH / 2
    sketch.arrow(axes, (_SIDE, shortfall.bottom), (_SIDE, later[0].middle), (edge, later[0].middle))
    sketch.arrow(axes, (_SIDE, shortfall.top), (_SIDE, inputs[0].middle), (edge, inputs[0].middle), dashed=True)
    note = "\n".join(lettering.wrapped(words["revision"], 22, 8))
    axes.text(_SIDE + 2, (shortfall.top + inputs[0].middle) / 2, note, size=8, va="center", color=appearance.MUTED)
    return figure


def _side_by_side(entries: Sequence[dict[str, Any]]) -> list[_Box]:
    """A row of boxes of one size, across the top of the main column."""
    gap = 3
    pitch = (_WIDTH + gap) / len(entries)
    width = pitch - gap
    boxes = [
        _Box.of(1 + pitch * place + width / 2, 1, width, entry["title"], entry["text"])
        for place, entry in enumerate(entries)
    ]
    most_lines = max(len(box.lines) for box in boxes)
    return [replace(box, lines=[*box.lines, *[""] * (most_lines - len(box.lines))]) for box in boxes]


def _decision(axes: Axes, question: str, y: float, *, above: _Box, below: _Box, beside: _Box) -> None:
    """Draw the diamond, with its arrow in from above, its "Yes" downwards and its "No" to the side."""
    across, down = _DIAMOND
    corners = [(_MIDDLE, y - down), (_MIDDLE + across, y), (_MIDDLE, y + down), (_MIDDLE - across, y)]
    axes.add_artist(Polygon(corners, fc="white", ec="C0", lw=0.7))
    text = "\n".join(lettering.wrapped(question, 27, 9, bold=True))
    axes.text(_MIDDLE, y, text, ha="center", va="center", weight="semibold")
    sketch.arrow(axes, (_MIDDLE, above.bottom), corners[0])
    sketch.arrow(axes, corners[1], (beside.x - beside.width / 2, y))
    sketch.arrow(axes, corners[2], (_MIDDLE, below.top))
    axes.text(_MIDDLE + across + 10, y - 1.5, "No", size=_SIZE)
    axes.text(_MIDDLE + 2.5, y + down + 4, "Yes", size=_SIZE)


@drawing
def force_diagram(assessment: Assessment) -> Figure:
    """A slice of an infinite slope, with the symbols that the formulas use."""
    figure, axes = style.canvas(74)
    fall = 0.2  # The tangent of the slope.
    depth, water = 24.0, 7.0  # How far the sliding plane and the water table are below the ground, in mm.
    left, right = 8.0, 162.0
    near, far = 68.0, 100.0  # The sides of the slice.
    middle = (near + far) / 2
    down_slope = np.array([1, fall]) / np.hypot(1, fall)
    into_ground = np.array([-down_slope[1], down_slope[0]])

    def at(x: float, below: float = 0.0) -> tuple[float, float]:
        """The point that lies some way below the ground at ``x``."""
        return x, 8 + fall * (x - left) + below

    def strip(start: float, end: float, top: float, base: float) -> list[tuple[float, float]]:
        """The corners of the soil between two verticals and two depths."""
        return [at(start, top), at(end, top), at(end, base), at(start, base)]

    def say(place: Any, text: str, **how: Any) -> None:
        axes.text(place[0], place[1], text, **{"size": 9, "va": "center", "ha": "center", **how})

    axes.add_artist(Polygon([at(left, depth), at(right, depth), (right, 73), (left, 73)], fc="#e9edef", lw=0))
    axes.add_artist(Polygon(strip(left, right, 0, depth), fc=sketch.PEAT, lw=0))
    axes.add_artist(Polygon(strip(near, far, 0, depth), fc=sketch.PEAT_DARK, ec=appearance.INK, lw=0.7))
    axes.plot(*zip(at(left), at(right), strict=True), color=appearance.INK, lw=1)
    axes.plot(*zip(at(left, depth), at(right, depth), strict=True), color=appearance.BAND_COLOURS["unstable"], lw=1.4)
    axes.plot(*zip(at(left, water), at(right, water), strict=True), color=sketch.WATER, lw=0.8, ls=(0, (6, 3)))
    axes.plot(*at(122, water - 1.3), marker="v", color=sketch.WATER, markersize=5.5)
    along = {"rotation": -np.degrees(np.arctan(fall)), "rotation_mode": "anchor"}
    say(at(142, water - 2.6), "Water table", color=sketch.WATER, **along)
    say(at(142, -2.6), "Ground surface", **along)
    say(at(26, depth + 3), "Sliding plane", color=appearance.BAND_COLOURS["unstable"], **along)
    # The subscript is placed by hand, since matplotlib's typesetter of mathematics is slow to start.
    subscript = np.array(at(135, 16.3))
    say(subscript - 0.6 * down_slope, f"{assessment.soil.capitalize()}: γ, c", ha="right", va="baseline", **along)
    say(subscript + 0.5 * into_ground, "u", size=6.3, va="baseline", **along)
    say(subscript + 0.7 * down_slope, ", c′, φ′", ha="left", va="baseline", **along)
    say((11, 69), "Underlying ground", ha="left", color=appearance.MUTED)

    sketch.strip_load(axes, at(near), at(far), 7)
    say(at(middle + 2, -10.5), "Surcharge, q", **along)
    sketch.arrow(axes, at(middle, 9.5), at(middle, depth - 2.5), colour="C0", width=1.5)
    say(at(middle + 2, 14), "Weight, γz", ha="left", size=8.5)
    base = np.array(at(middle, depth))
    sketch.arrow(axes, base + 15 * into_ground, base + 0.4 * into_ground, colour="C0", width=1.5)
    say(base + 18 * into_ground, "Normal stress, σ")
    beneath = base + 2.6 * into_ground
    sketch.arrow(axes, beneath + 19 * down_slope, beneath + 3 * down_slope, colour="C0", width=1.5)
    say(beneath + 14 * down_slope + 3.6 * into_ground, "Shear stress, τ", **along)
    for x, top, name in ((42, 0, "z"), (55, water, "mz")):
        sketch.dimension(axes, at(x, top), at(x, depth))
        say(at(x - 1.5, (water + depth) / 2), name, ha="right")
    corner = np.array(at(right, depth))
    axes.plot((corner[0] - 38, corner[0]), (corner[1], corner[1]), color=appearance.INK, lw=0.5)
    turn = np.linspace(0, np.arctan(fall), 12)
    axes.plot(corner[0] - 30 * np.cos(turn), corner[1] - 30 * np.sin(turn), color=appearance.INK, lw=0.5)
    say(corner - (32.5, 3), "β")
    return figure
