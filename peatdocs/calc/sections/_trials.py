"""The families of surfaces that a search tries. A trial is a row of numbers that names one surface of a family.

The first two numbers are the distances along the ground to the toe and to the head.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

from peatdocs.calc.arrays import Array, Mask, Values, floats
from peatdocs.calc.sections._frame import SlipFrame
from peatdocs.calc.sections._surfaces import TOP, Arcs, Ramp, Slides, Surfaces, chord_level, floor_level, touching_angle
from peatdocs.calc.sections.planar import may_slide_on_top

_STATIONS = 24
"""The scan starts slips at the ends of this many equal lengths of the ground."""
_BENDS = 12
"""How many of the ground's sharpest bends the scan starts slips at. A surveyed line has hundreds of slight ones."""
_FLATTEST_ARC = 0.004
"""Half the angle of an arc that is as good as a plane, in radians."""
_LEAST_FLOOR = 1 / 3
"""The least share of a slide's length that is floor, so that its ramps do not meet. ``_bends.breach`` says why."""


@dataclass(frozen=True)
class Effort:
    """How closely a family is searched."""

    span_ratio: float
    """The ratio of each length of slip in the scan to the next shorter."""
    starts: int
    """The most trials to descend from."""
    alike: float
    """Two trials are one place to start from if they share this much of the length that they cover."""
    last_step: float
    """The descent ends once its step has shrunk to this share of the slip's length."""


class Family(Protocol):
    """Surfaces of one shape, in one frame, that go no deeper than the bottom of one layer."""

    effort: ClassVar[Effort]

    @property
    def frame(self) -> SlipFrame: ...

    @property
    def layer(self) -> int: ...

    @property
    def least_depth(self) -> float:
        """How deep a slip must be, at its deepest, to count."""

    @property
    def limits(self) -> Array:
        """The lowest and the highest value of each number that shapes a surface, as two rows."""

    def shapes(self) -> Array:
        """The shapes with which to scan the section."""

    def surfaces(self, trials: Array) -> tuple[Mask, Surfaces]:
        """Which trials make a surface, and those surfaces."""


@dataclass(frozen=True)
class Circles:
    """The family of circles. After its ends, a trial has one number: 0 for the shallowest arc, and 1 for the deepest.

    The deepest touches the bottom of the layer or stands vertical at its upper end, so a search can follow either.
    """

    frame: SlipFrame
    layer: int
    least_depth: float
    effort: ClassVar = Effort(span_ratio=1.7, starts=4, alike=0.6, last_step=1e-3)

    @property
    def limits(self) -> Array:
        return floats([[0.0], [1.0]])

    def shapes(self) -> Array:
        lowest = self.layer == len(self.frame.section.layers) - 1
        return floats([[0.05], [0.35], [0.65], [1.0]] if lowest else [[0.3], [1.0]])

    def surfaces(self, trials: Array) -> tuple[Mask, Surfaces]:
        frame = self.frame
        toe, head = frame.toe(trials[:, 0]), frame.head(trials[:, 1])
        run, rise = head[0] - toe[0], head[1] - toe[1]
        shallowest = touching_angle(frame.boundaries[0] - [[0.0], [self.least_depth]], toe, head)
        shallowest = np.maximum(shallowest, _FLATTEST_ARC)
        touching_bottom = touching_angle(frame.boundaries[self.layer + 1], toe, head)
        vertical_at_end = np.arctan2(run, np.abs(rise))
        deepest = np.minimum(touching_bottom, vertical_at_end)
        made = (run > frame.least_run) & (deepest >= shallowest)
        angle = shallowest + trials[:, 2] * (deepest - shallowest)
        offset = 0.5 / np.tan(angle)  # From the middle of the chord to the centre, in chords.
        x, y = toe[0] + run / 2 - rise * offset, toe[1] + rise / 2 + run * offset
        radius = np.hypot(run, rise) / (2 * np.sin(angle))
        return made, Arcs(x[made, None], y[made, None], radius[made, None], toe[0][made, None], head[0][made, None])


@dataclass(frozen=True)
class LayerSlides:
    """A block between two wedges. Three numbers shape it: each ramp's steepness, and the floor's height in the layer.

    Steepness is the angle, in radians, whose tangent is the depth to the floor over the ramp's run. A passive wedge
    rises at 45° − φ′/2 and an active one at 45° + φ′/2, so the limits leave room round both.
    """

    frame: SlipFrame
    layer: int
    least_depth: float
    effort: ClassVar = Effort(span_ratio=1.25, starts=4, alike=0.8, last_step=8e-3)

    @property
    def limits(self) -> Array:
        return floats([[0.1, 0.2, 0.0], [np.radians(50), np.radians(75), TOP]])

    def shapes(self) -> Array:
        shapes = [[np.radians(40), np.radians(50), 0.0], [np.radians(25), np.radians(35), 0.0]]
        if may_slide_on_top(self.frame, self.layer):
            shapes.append([np.radians(35), np.radians(50), TOP])
        return floats(shapes)

    def surfaces(self, trials: Array) -> tuple[Mask, Surfaces]:
        frame, layer = self.frame, self.layer
        columns = floats([*frame.toe(trials[:, 0]), *frame.head(trials[:, 1]), *trials.T[2:]])
        made = columns[2] - columns[0] > frame.least_bent_run
        toe_x, toe_y, head_x, head_y, toe_angle, head_angle, lift = columns.compress(made, axis=1)[:, :, None]
        toe_run = np.maximum(toe_y - floor_level(frame, layer, lift, toe_x), 0.0) / np.tan(toe_angle)
        head_run = np.maximum(head_y - floor_level(frame, layer, lift, head_x), 0.0) / np.tan(head_angle)
        fit = np.minimum((1 - _LEAST_FLOOR) * (head_x - toe_x) / (toe_run + head_run), 1.0)
        toe_foot, head_foot = toe_x + fit * toe_run, head_x - fit * head_run
        toe_floor, head_floor = (
            fit * floor_level(frame, layer, lift, x) + (1 - fit) * chord_level((toe_x, toe_y), (head_x, head_y), x)
            for x in (toe_foot, head_foot)
        )
        ramps = Ramp(toe_foot, toe_floor, toe_x, toe_y), Ramp(head_foot, head_floor, head_x, head_y)
        return made, Slides(frame, layer, lift, fit, *ramps)


def scan(family: Family, stretches: Sequence[Array] = ()) -> Array:
    """Trials over the whole section: slips of every size that start or end at even stations and at each corner.

    ``stretches`` are pairs of chainages to try as well.
    """
    frame = family.frame
    length = frame.distance[-1]
    ground_x = frame.boundaries[0][0]
    load_ends = [end for load in frame.section.loads for end in (load.start, load.end)]
    grid_ends = [grid.line[end][0] for grid in frame.section.reinforcement for end in (0, -1)]
    marks = np.interp(load_ends + grid_ends, ground_x, frame.distance)
    turn = np.abs(np.diff(np.arctan2(np.diff(frame.boundaries[0][1]), np.diff(ground_x))))
    sharpest = 1 + np.argsort(-turn.round(6), kind="stable")[:_BENDS]
    corners = [*frame.distance[sharpest], *marks]
    stations = np.union1d(np.linspace(0.0, length, _STATIONS + 1), corners)
    size = min(frame.thickness / 5, frame.depths[family.layer], frame.detail)
    shortest = min(max(2 * family.least_depth, size), length / 4)
    span_count = int(np.log(length / shortest) / np.log(family.effort.span_ratio) + 1e-6) + 2
    spans = np.geomspace(shortest, length, span_count)
    special = [tuple(frame.along_ground(stretch)) for stretch in stretches]
    special += _stubs(frame, corners) + _along_layer(frame, family.layer)
    ends = [_around(stations, spans, 0.0), _around(corners, spans, 0.5), _around(corners, spans, 1.0), floats(special)]
    pairs, shapes = np.clip(np.vstack(ends), 0.0, length), family.shapes()
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    distinct = np.append(True, (pairs[1:] != pairs[:-1]).any(axis=1))
    pairs = pairs[distinct & (pairs[:, 1] > pairs[:, 0])]
    return np.hstack([np.repeat(pairs, len(shapes), axis=0), np.tile(shapes, (len(pairs), 1))])


def _around(places: Values, spans: Array, share: float) -> Array:
    """The toe and the head of a slip of each length in ``spans``, at each of ``places``.

    ``share`` says where the place is on the slip: 0 at its toe, and 1 at its head.
    """
    at = floats(places)[:, None]
    return np.column_stack([(at - spans * share).ravel(), (at + spans * (1 - share)).ravel()])


def _along_layer(frame: SlipFrame, layer: int) -> list[tuple[float, float]]:
    """The ends of slips that span just one layer. A short lens may lie between the stations of a long section."""
    top, depth = frame.section.layers[layer].top, frame.depths[layer]
    ends = (frame.along_ground(floats([top[0][0] - reach, top[-1][0] + reach])) for reach in (0.0, depth))
    return [(float(toe), float(head)) for toe, head in ends]


def _stubs(frame: SlipFrame, corners: Sequence[float]) -> list[tuple[float, float]]:
    """The ends of the shortest slips allowed below each corner. Water in a crack can push one out of a steep face."""
    if not frame.crack_depth:
        return []
    toes = np.clip(floats(corners)[:, None] - frame.crack_depth * np.linspace(1.1, 2.5, 6), 0.0, None).ravel()
    heads = frame.along_ground(frame.toe(toes)[0] + 1.02 * frame.least_run)
    return list(zip(toes.tolist(), heads.tolist(), strict=True))
