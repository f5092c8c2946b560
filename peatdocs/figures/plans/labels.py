"""Finds each label a place where it covers no symbol, leader or other label."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.figures.framing.frame import Box, Frame
from peatdocs.figures.layers.kinds import Label, Rank
from peatdocs.figures.plans.occupancy import NO_SYMBOL, Leader, Occupancy, Place, points_along
from peatdocs.figures.plans.words import Face, Type, Words

_GAP_MM = 0.45
"""The clear margin round a label."""
_TYPES: dict[Rank, tuple[float, Face]] = {
    Rank.ELEMENT: (8.0, "bold"),
    Rank.WARNING: (7.0, "bold"),
    Rank.NAME: (6.5, "bold"),
    Rank.ORDINARY: (5.5, "regular"),
}
_LEADERS = {
    Rank.ELEMENT: ((150, 170.0), (400, 14.0)),
    Rank.WARNING: ((6, 170.0), (40, 35.0), (100, 6.0)),
    Rank.NAME: ((120, 18.0),),
    Rank.ORDINARY: (),
}
"""Pairs of a count and a length in mm: the first so many labels of a rank may have leaders that long."""
_BESIDE = (30, 150, -30, -150, 0, 180, 90, -90)
"""The directions in which a label may lie from its symbol, best first, in degrees anticlockwise from east."""
_AROUND = (*_BESIDE, 60, 120, -60, -120, 15, 165, -15, -165)
"""Those in which it may lie at the end of a leader."""
_COST_OF_LEADER, _COST_ON_LINE, _COST_OF_DOUBT, _COST_OF_PASSING = 2, 14, 12, 8
"""What counts against a place, as the length of leader in mm that would be as bad."""
_CENTRE_LINE = np.column_stack([np.linspace(0.02, 0.98, 12), np.full(12, 0.5)])
"""Places along the middle of a box, as shares of its width and height."""
_SHARES_ALONG = (0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.28, 0.72, 0.12, 0.88)
"""The places along a line at which its name may be written, best first."""
_NAMES_APART_MM = 70
_VITAL_LEADER_MM = 40.0


class Room:
    """The free space in a frame, and the labels that have been given some of it.

    Labels are ``lettering`` times their usual size. On a ``close`` plan an ordinary label may lie on a line.
    """

    def __init__(self, frame: Frame, lettering: float = 1.0, *, close: bool = False) -> None:
        self.frame, self._lettering, self._close = frame, lettering, close
        self.words: list[Words] = []
        self.plates: list[Box] = []
        """The labels that had to lie on a line or a pattern, and need a backing."""
        self.leaders: list[Array] = []
        self.dots: list[Place] = []
        """The ends of the leaders that point to no symbol."""
        self._used = Occupancy(frame.box)
        self._diameters = [0.0]
        """That of each symbol, by its number. The first stands for no symbol."""
        self._named: dict[str, list[Array]] = {}
        """The places at which each name has been written along a line."""

    def take_box(self, box: Box) -> None:
        """Keep labels and leaders out of a box."""
        cells = self._used.under(box)
        self._used.taken[cells] = True
        self._used.lettered[cells] = True

    def take_symbols(self, places: Array, diameter: float) -> None:
        """Keep labels off symbols."""
        numbers = len(self._diameters) + np.arange(len(places))
        self._used.stamp(self._used.taken, places, 0.55 * diameter)
        self._used.stamp(self._used.owners, places, 0.5 * diameter, numbers)
        self._diameters += [diameter] * len(places)

    def avoid(self, lines: Sequence[Array], *, filled: bool) -> None:
        """Keep labels off these lines, or out of these outlines, where there is a choice."""
        if lines:
            self._used.add_lines(lines, filled=filled)

    def place(self, labels: Sequence[Label]) -> int:
        """Place labels of one rank in order, and return the number for which there was no room."""
        missed = 0
        for index, label in enumerate(labels):
            reach = next((length for most, length in _LEADERS[label.rank] if index < most), 0.0)
            if not self._place(label, reach):
                missed += 1
        return missed

    def insist(self, label: Label) -> None:
        """Place a label that may not be left out: near its place, and over other symbols if there is no free room."""
        if self._place(label, _VITAL_LEADER_MM):
            return
        with_symbols, self._used.taken = self._used.taken, self._used.lettered.copy()
        self._place(label, self._used.diagonal, plated=True)
        self._used.taken |= with_symbols

    def write_along(self, line: Array, text: str, type_: Type, offset: float) -> None:
        """Write on a free and nearly straight stretch of a line, or ``offset`` to its side, if it has one."""
        half = type_.width(text) / 2 + _GAP_MM
        for stretch, forward in _straight_stretches(line, half):
            up = np.array([-forward[1], forward[0]])
            middle = stretch.mean(axis=0)
            if offset:
                bulge = ((stretch - middle) @ up).max()
                middle = middle + up * (offset + bulge)
            if any(math.dist(middle, other) < _NAMES_APART_MM for other in self._named.get(text, ())):
                continue
            # A slanting name is covered by a row of small squares.
            centres = middle + np.linspace(-half, half, math.ceil(2 * half) + 1)[:, None] * forward
            reach = type_.height / 2 + 0.6
            boxes = [(x - reach, y - reach, x + reach, y + reach) for x, y in centres.tolist()]
            if all(self._free(box) and (offset or not self._on_line(box)) for box in boxes):
                for box in boxes:
                    self.take_box(box)
                x, y = middle - (half - _GAP_MM) * forward - type_.height / 2 * up
                angle = math.degrees(math.atan2(forward[1], forward[0]))
                self.words.append(Words(text, x, y, type_, angle, halo=True))
                self._named.setdefault(text, []).append(middle)
                return

    def _place(self, label: Label, reach: float, *, plated: bool = False) -> bool:
        """Write a label in the best place within ``reach`` of its symbol. False means that there is none."""
        size, face = _TYPES[label.rank]
        type_ = Type(size * self._lettering, face, label.colour)
        x, y = self.frame.on_paper((label.easting, label.northing)).tolist()
        topmost = self._used.owners[self._used.at(x, y)]
        if label.rank is Rank.ORDINARY and self._diameters[topmost] > 1.5 * label.diameter:
            return False  # Its symbol is hidden under a larger one.
        width, height = type_.width(label.text) + 2 * _GAP_MM, 1.3 * type_.height + 2 * _GAP_MM
        best = self._best_place(label, (x, y), (width, height), reach)
        if best is None:
            return False
        box, leader = best
        self.take_box(box)
        if plated or self._on_line(box):
            self.plates.append(box)
        self.words.append(Words(label.text, box[0] + _GAP_MM, box[1] + _GAP_MM + 0.2 * type_.height, type_, halo=True))
        if leader:
            self.leaders.append(np.array(leader))
            if not label.diameter:
                self.dots.append(leader[0])
            for bitmap in (self._used.taken, self._used.lettered):
                self._used.stamp(bitmap, points_along(leader), 0.2)
        return True

    def _best_place(
        self, label: Label, anchor: Place, size: tuple[float, float], reach: float
    ) -> tuple[Box, Leader | None] | None:
        """The box and the leader that cost least, if any box is free."""
        best, least = None, math.inf
        for cost, box, leader in self._candidates(anchor, label.diameter, size, reach):
            if cost >= least:
                break
            if self._free(box):
                total = cost + self._drawbacks(label, anchor, box, leader)
                if total < least:
                    best, least = (box, leader), total
        return best

    def _candidates(
        self, anchor: Place, diameter: float, size: tuple[float, float], reach: float
    ) -> Iterator[tuple[float, Box, Leader | None]]:
        """The cost, box and leader of each place for a label, cheapest first."""
        lengths, directions, corners = _trials(reach)
        ends = anchor + directions * (0.55 * diameter + 0.5 + lengths[:, None])
        low = ends - corners * size
        boxes = np.hstack([low, low + size])
        # In a crowd most boxes are plainly taken. One look at all their centre lines saves testing each whole.
        samples = low[:, None] + _CENTRE_LINE * size
        hopeful = ~self._used.taken[self._used.nearest(samples)].any(axis=0)
        for index in np.flatnonzero(hopeful).tolist():
            box, length = tuple(boxes[index].tolist()), float(lengths[index])
            if length:
                start = anchor + directions[index] * diameter / 2
                yield length + _COST_OF_LEADER, box, (tuple(start.tolist()), tuple(ends[index].tolist()))
            else:
                yield 0, box, None

    def _drawbacks(self, label: Label, anchor: Place, box: Box, leader: Leader | None) -> float:
        """What a free box costs beyond the length of its leader. It is infinite if the box will not do."""
        doubtful, passed = False, 0
        if leader:
            cells = self._used.nearest(points_along(leader))
            if self._used.lettered[cells].any():
                return math.inf
            own = self._used.owners[self._used.at(*anchor)]
            passed = len(set(self._used.owners[cells].tolist()) - {NO_SYMBOL, own})
        else:
            doubtful = self._crowded(box, anchor, label)
        on_line = self._on_line(box)
        if label.rank is Rank.ORDINARY and (doubtful or (on_line and not self._close)):
            return math.inf
        return _COST_ON_LINE * on_line + _COST_OF_DOUBT * doubtful + _COST_OF_PASSING * min(passed, 2)

    def _free(self, box: Box) -> bool:
        left, bottom, right, top = self.frame.box
        inside = box[0] > left and box[1] > bottom and box[2] < right and box[3] < top
        return inside and not np.count_nonzero(self._used.taken[self._used.under(box)])

    def _crowded(self, box: Box, anchor: Place, label: Label) -> bool:
        """Whether another symbol is about as near to the label as its own, so that it could be taken for that one's."""
        left, bottom, right, top = box
        x, y = anchor
        gap = math.hypot(max(left - x, x - right, 0), max(bottom - y, y - top, 0)) - label.diameter / 2
        gap += 0.1 if label.rank is Rank.ORDINARY else 1.0
        near = self._used.owners[self._used.under((left - gap, bottom - gap, right + gap, top + gap))]
        own = self._used.owners[self._used.at(x, y)]
        return bool(np.count_nonzero(near[near != own]))

    def _on_line(self, box: Box) -> bool:
        return bool(np.count_nonzero(self._used.lined[self._used.under(box)]))


@cache
def _trials(reach: float) -> tuple[Array, Array, Array]:
    """For each place to try, nearest first: its leader's length, its direction, and the point of the box that it meets.

    That point is the corner or side that faces the symbol, as shares of the box's width and height.
    """
    lengths, directions, corners = [], [], []
    length = 0.0
    while length <= reach:
        for turn in np.radians(_AROUND if length else _BESIDE):
            east, north = math.cos(turn), math.sin(turn)
            level = abs(north) < (0.6 if length else 0.1)
            lengths.append(length)
            directions.append((east, north))
            corners.append((0.5 if abs(east) < 0.1 else east < 0, 0.5 if level else north < 0))
        length = max(length * 1.12, length + 2)
    return np.array(lengths), np.array(directions), np.array(corners, float)


def _straight_stretches(line: Array, half: float) -> Iterator[tuple[Array, Array]]:
    """Points on each nearly straight stretch of twice ``half`` mm, and the way that it runs from left to right."""
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    if along[-1] < 2 * half + 12:
        return
    for share in _SHARES_ALONG:
        steps = share * along[-1] + np.linspace(-half, half, 7)
        stretch = np.column_stack([np.interp(steps, along, line[:, axis]) for axis in (0, 1)])
        chord = stretch[-1] - stretch[0]
        length = np.hypot(*chord)
        if length >= 0.97 * 2 * half:
            yield stretch, (chord if chord[0] >= 0 else -chord) / length
