"""How the works of one layout differ from another's. Parts are matched by id, and then by shape."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import shapely

from peatdocs import formats
from peatdocs.assessment.comparison.alternative import Alternative
from peatdocs.assessment.works.parts import Part

SAME_WITHIN_M = 0.5
"""A smaller shift is taken for the rounding of a coordinate."""
_SAME_ACROSS_GRIDS_M = 2.0
"""The same where one layout had to be converted to the other's grid."""
_OTHER_GROUND_M = 10_000
"""Works that are further apart than this are not layouts of one site."""
_STEP_M = 5.0
"""The gap between two shapes is measured at places this far apart along each."""
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class MoveKind(StrEnum):
    """What became of a part."""

    MOVED = "moved"
    REALIGNED = "realigned"
    RESHAPED = "reshaped"
    ADDED = "added"
    REMOVED = "removed"
    REDESIGNED = "redesigned"
    """It has the same place, and another use, construction or width."""
    RENAMED = "renamed"


@dataclass(frozen=True)
class Change:
    """One part that is not the same in both layouts. Each of ``before`` and ``after`` is in its own layout's grid."""

    kind: MoveKind
    before: Part | None
    after: Part | None
    detail: str
    """The change, in a sentence or two."""
    distance_m: float = math.nan
    """How far its position moved, or else the greatest gap between its two shapes."""

    @property
    def id(self) -> str:
        """What the later layout calls it, if that has it."""
        part = self.after or self.before
        assert part is not None
        return part.id


def between(first: Alternative, other: Alternative) -> list[Change]:
    """Every change, in the order of ``MoveKind``, and then in the layouts' own."""
    before, after = first.works.by_id, other.works.by_id
    judge = _Judge(first, other)
    changes = [
        change for name, part in after.items() if name in before and (change := judge.change(before[name], part))
    ]
    gone = [part for name, part in before.items() if name not in after]
    new = [part for name, part in after.items() if name not in before]
    return sorted([*changes, *judge.unmatched(gone, new)], key=lambda change: list(MoveKind).index(change.kind))


def far_apart(first: Alternative, other: Alternative) -> bool:
    """Whether the works of two layouts are on different ground altogether."""
    if not (first.works.placed and other.works.placed):
        return False
    here, there = (shapely.box(*shapely.total_bounds([p.shape for p in each.works.placed])) for each in (first, other))
    there = other.in_grid_of(first, there)
    return not (all(map(math.isfinite, there.bounds)) and here.distance(there) <= _OTHER_GROUND_M)


def position(part: Part) -> Any:
    """The point by which a part's move is measured: its own position, or else the middle of its shape."""
    return part.shape.centroid if math.isnan(part.typed("easting")) or part.road else part.point


class _Judge:
    """Sets parts of another layout against the first's, in the first's grid."""

    def __init__(self, first: Alternative, other: Alternative) -> None:
        self._first, self._other = first, other
        self._same_m = SAME_WITHIN_M if first.grid == other.grid else _SAME_ACROSS_GRIDS_M

    def change(self, before: Part, after: Part) -> Change | None:
        """What differs between two parts that are taken for the same one, if anything does."""
        kind, distance, shift = self._shift(before, after)
        sentences = [*([shift] if shift else []), *_redesign(before, after)]
        if before.id != after.id:
            if not kind and not sentences:
                kind = MoveKind.RENAMED
            sentences.insert(0, f"Was called {before.id}.")
        return Change(kind or MoveKind.REDESIGNED, before, after, " ".join(sentences), distance) if sentences else None

    def unmatched(self, gone: list[Part], new: list[Part]) -> Iterator[Change]:
        """The parts that only one layout names. One that stands just where another did has only changed its name."""
        placed = [part for part in gone if part.placed]
        tree, renamed = shapely.STRtree([part.shape for part in placed]), set[str]()
        for part in new:
            near = tree.query(self._moved(part.shape), "dwithin", self._same_m) if part.placed and placed else ()
            free = (placed[index] for index in sorted(near) if placed[index].id not in renamed)
            twin = next((each for each in free if self._shift(each, part)[0] is None), None)
            if twin and (change := self.change(twin, part)):
                renamed.add(twin.id)
                yield change
            else:
                yield Change(MoveKind.ADDED, None, part, f"New {part.description}{_length(part)}.")
        for part in gone:
            if part.id not in renamed:
                yield Change(
                    MoveKind.REMOVED, part, None, f"{formats.sentence(part.description)}{_length(part)}, left out."
                )

    def _shift(self, before: Part, after: Part) -> tuple[MoveKind | None, float, str]:
        """The kind of change in place or shape, its size in m, and a sentence about it."""
        if before.placed != after.placed:
            return (
                MoveKind.RESHAPED,
                math.nan,
                f"It has a place only in {(self._first if before.placed else self._other).name}.",
            )
        if not before.placed:
            return None, math.nan, ""
        start, end = position(before), self._moved(position(after))
        if not (before.road or after.road) and (distance := start.distance(end)) > self._same_m:
            bearing_deg = math.degrees(math.atan2(end.x - start.x, end.y - start.y))
            way = _COMPASS[round(bearing_deg / 45) % 8]
            return MoveKind.MOVED, distance, f"Moved {_metres(distance)} {way}."
        gap = _gap(before.shape, self._moved(after.shape))
        if gap <= self._same_m:
            return None, math.nan, ""
        if before.road and after.road:
            lengths = [_metres(part.drawn.length) for part in (before, after)]
            length = f" Its length goes from {lengths[0]} to {lengths[1]}." if lengths[0] != lengths[1] else ""
            return MoveKind.REALIGNED, gap, f"Realigned by up to {_metres(gap)}.{length}"
        return MoveKind.RESHAPED, gap, f"Its outline differs by up to {_metres(gap)}."

    def _moved(self, shape: Any) -> Any:
        """A shape of the other layout, in the first's grid."""
        return self._other.in_grid_of(self._first, shape)


def _gap(one: Any, other: Any) -> float:
    """The furthest that any place on either shape is from the other."""
    if one.equals_exact(other, 0):
        return 0.0
    # GEOS measures only from the vertices, so more are added along each side.
    dense = (each.simplify(0.01).segmentize(_STEP_M) for each in (one, other))
    return float(shapely.hausdorff_distance(*dense))


def _redesign(before: Part, after: Part) -> Iterator[str]:
    if (before.description, before.construction) != (after.description, after.construction):
        yield f"Changed from {_built(before)} to {_built(after)}."
    if before.road and after.road and before.width_m != after.width_m:
        yield f"Its width goes from {formats.number(before.width_m)} m to {formats.number(after.width_m)} m."


def _built(part: Part) -> str:
    """Such as ``excavated road``, where the description alone does not say how it is built."""
    said = part.construction in part.description
    return part.description if said else f"{part.construction} {part.description}"


def _length(part: Part) -> str:
    return f", {_metres(part.drawn.length)} long" if part.road else ""


def _metres(length: float) -> str:
    return f"{formats.number(length, 0 if length >= 10 else 1, thousands=True)} m"
