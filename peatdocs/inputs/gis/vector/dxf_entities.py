"""The entities of a DXF file, and the points along each one.

A file is a list of tags, each a line with a group code and a line with a value. Code 0 starts an entity.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from peatdocs.inputs import limits
from peatdocs.inputs.gis.georeference import UnreadableError
from peatdocs.inputs.gis.vector.drawn import too_large

Run: TypeAlias = NDArray[np.complex128]
"""Points along a line, each x + iy."""

_STEP = math.radians(2)
"""An arc is drawn as chords of this angle, which lie within 15 mm of one whose radius is 100 m."""
_SPLINE_STEPS = 16
_HIGHEST_DEGREE = 25
_CLOSED, _MESH, _FRAME_VERTEX = 1, 16 | 64, 16
_FOLLOWERS = ("VERTEX", "ATTRIB")


@dataclass
class Entity:
    """One entity, or one record of a table, with the line that it starts on."""

    kind: str
    line: int
    tags: list[tuple[int, str]] = field(default_factory=list)
    followers: list["Entity"] = field(default_factory=list)
    """The vertices of a polyline, or the attributes of an inserted block."""

    @cached_property
    def _first(self) -> dict[int, str]:
        return dict(reversed(self.tags))

    @cached_property
    def size(self) -> int:
        """The number of its tags, with those of its followers."""
        return len(self.tags) + sum(len(follower.tags) + 1 for follower in self.followers)

    def text(self, group: int) -> str:
        """The first value with a group code, with any escaped letters restored."""
        return re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda found: chr(int(found[1], 16)), self._first.get(group, ""))

    def number(self, group: int, default: float = 0.0) -> float:
        """The first value with a code."""
        return _finite(self._first[group]) if group in self._first else default

    def numbers(self, group: int) -> list[float]:
        """Every value with a code."""
        return [_finite(value) for own, value in self.tags if own == group]

    def point(self, group: int = 10) -> complex:
        """The point whose x has this code. Points are complex numbers, so that to multiply is to turn."""
        return complex(self.number(group), self.number(group + 10))

    def points(self, group: int = 10) -> list[complex]:
        """Every point whose x has this code."""
        return [complex(x, y) for x, y in zip(self.numbers(group), self.numbers(group + 10), strict=True)]

    def flag(self, bits: int) -> bool:
        """Whether any of these bits of its flags is set."""
        return bool(int(self.number(70)) & bits)

    @property
    def mirrored(self) -> bool:
        """Whether its own plane is seen from below, as a mirrored arc's is, so that its x runs west."""
        return self.number(230, 1) < 0

    @property
    def tilted(self) -> bool:
        """Whether its own plane is not level."""
        return math.hypot(self.number(210), self.number(220)) > 1e-9


def entities(text: str) -> Iterator[tuple[str, Entity]]:
    """Each entity of the tables, the blocks and the drawing, after the name of its section."""
    section, entity = "", Entity("", 0)
    tags = entity.tags
    for line, code, value in _tags(text):
        if code:
            tags.append((code, value))
            continue
        if value in _FOLLOWERS:
            entity.followers.append(Entity(value, line))
            tags = entity.followers[-1].tags
            continue
        if entity.kind == "SECTION":
            section = entity.text(2)
        elif section in ("TABLES", "BLOCKS", "ENTITIES") and entity.kind not in ("SEQEND", "ENDSEC"):
            yield section, entity
        if value == "EOF" or (value == "ENDSEC" and section == "ENTITIES"):
            return
        entity = Entity(value, line)
        tags = entity.tags
    raise UnreadableError("It is cut short, or is not a DXF file.", "Save it again as DXF from your CAD program.")


def _tags(text: str) -> Iterator[tuple[int, int, str]]:
    check_tags(text.count("\n") // 2)
    for index, tag in enumerate(re.finditer(r"^(.*)\n(.*)\n?", text.lstrip(), re.MULTILINE)):
        try:
            yield 2 * index + 1, int(tag[1]), tag[2].strip()
        except ValueError:
            message = f"It is not a DXF file: line {2 * index + 1} should hold a group code."
            raise UnreadableError(message, "Save it again as DXF from your CAD program.") from None


def paths(entity: Entity) -> list[Run] | None:
    """The points along an entity, as complex numbers: one run, or one for each ring of a hatch.

    None for a kind that is not read. A faulty one raises ValueError or the like.
    """
    if entity.kind == "POINT":
        return [np.array([entity.point()])]
    if entity.kind == "LINE":
        return [np.array([entity.point(), entity.point(11)])]
    if entity.kind == "SPLINE":
        return [_spline(entity)] if entity.points() else None
    if entity.tilted or (entity.kind == "POLYLINE" and entity.flag(_MESH)):
        return None
    if entity.kind == "ELLIPSE":
        return [_ellipse(entity)]
    runs = _in_own_plane(entity)
    return [-run.conjugate() for run in runs] if runs and entity.mirrored else runs


def _in_own_plane(entity: Entity) -> list[Run] | None:
    match entity.kind:
        case "LWPOLYLINE":
            return [_polyline(_vertices(entity.tags), closed=entity.flag(_CLOSED))]
        case "POLYLINE":
            drawn = [vertex for vertex in entity.followers if not vertex.flag(_FRAME_VERTEX)]
            return [_polyline([(one.point(), one.number(42)) for one in drawn], closed=entity.flag(_CLOSED))]
        case "CIRCLE":
            return [entity.point() + entity.number(40) * _turn(0, 0)]
        case "ARC":
            start, end = math.radians(entity.number(50)), math.radians(entity.number(51))
            return [entity.point() + entity.number(40) * _turn(start, end)]
        case "HATCH":
            return _hatch(entity)
    return None


def _turn(start: float, end: float) -> Run:
    """Points on the unit circle, anticlockwise between two angles. Equal angles give it whole, and closed."""
    sweep = (end - start) % math.tau
    whole = min(sweep, math.tau - sweep) < 1e-9
    sweep = math.tau if whole else sweep
    points = np.exp(1j * (start + np.linspace(0, sweep, math.ceil(sweep / _STEP) + 1)))
    points[-1] = points[0 if whole else -1]
    return np.asarray(points)


def _ellipse(entity: Entity) -> Run:
    circle = _turn(entity.number(41), entity.number(42))
    ratio = entity.number(40, 1) * (-1 if entity.mirrored else 1)
    return np.asarray(entity.point() + entity.point(11) * (circle.real + 1j * ratio * circle.imag))


def _vertices(tags: list[tuple[int, str]]) -> list[tuple[complex, float]]:
    """Each vertex, and the bulge that may follow it."""
    found: list[dict[int, float]] = []
    for code, value in tags:
        if code == 10:
            found.append({})
        if code in (10, 20, 42) and found:
            found[-1][code] = _finite(value)
    return [(complex(vertex[10], vertex[20]), vertex.get(42, 0.0)) for vertex in found]


def _polyline(vertices: list[tuple[complex, float]], *, closed: bool) -> Run:
    """The points along a polyline, from each vertex and its bulge.

    A bulge makes an arc of the side after its vertex. It is the tangent of a quarter of the arc's angle.
    """
    ends = [point for point, _ in vertices[1:] + vertices[: int(closed)]]
    points = [vertices[0][0]]
    for (start, bulge), end in zip(vertices, ends, strict=False):
        if abs(bulge) > 1e-9:
            angle = 4 * math.atan(bulge)
            centre = (start + end) / 2 + 1j * (end - start) / 2 / math.tan(angle / 2)
            turns = np.linspace(0, angle, math.ceil(abs(angle) / _STEP) + 1)[1:-1]
            points += (centre + (start - centre) * np.exp(1j * turns)).tolist()
        points.append(end)
        check_points(len(points))
    return np.array(points)


def _spline(entity: Entity) -> Run:
    from scipy.interpolate import BSpline

    controls, knots, degree = np.array(entity.points()), entity.numbers(40), int(entity.number(71))
    if degree > _HIGHEST_DEGREE:
        raise ValueError(degree)
    check_points(_SPLINE_STEPS * len(controls))
    weights = np.array(entity.numbers(41) or [1.0] * len(controls))
    curve = BSpline(knots, np.column_stack([controls.real, controls.imag, weights**0]) * weights[:, None], degree)
    spans = np.unique(knots[degree : len(knots) - degree])
    steps = np.linspace(0, len(spans) - 1, _SPLINE_STEPS * (len(spans) - 1) + 1)
    x, y, weight = curve(np.interp(steps, np.arange(len(spans)), spans)).T
    return np.asarray((x + 1j * y) / weight)


def _hatch(entity: Entity) -> list[Run] | None:
    """Its rings, each a polyline or a chain of lines and arcs. None if one has an edge of another kind."""
    codes = [code for code, _ in entity.tags]
    rings = []
    for path in _split(entity.tags[: codes.index(75) if 75 in codes else None], 92):
        if int(path.number(92)) & 2:
            rings.append(_polyline(_vertices(path.tags), closed=True))
        else:
            edges = _split(path.tags, 72)
            if any(edge.number(72) not in (1, 2) for edge in edges):
                return None
            check_points(len(edges) * round(math.tau / _STEP))
            rings.append(np.concatenate([_edge(edge) for edge in edges]))
        check_points(len(rings) * len(rings[-1]))
    return rings or None


def _edge(edge: Entity) -> Run:
    if edge.number(72) == 1:
        return np.array([edge.point(), edge.point(11)])
    arc = _turn(math.radians(edge.number(50)), math.radians(edge.number(51)))
    # The angles of a clockwise edge are measured clockwise.
    return np.asarray(edge.point() + edge.number(40) * (arc if edge.number(73, 1) else arc.conjugate()))


def _split(tags: list[tuple[int, str]], first: int) -> list[Entity]:
    """The runs of tags that each start with a code."""
    runs: list[Entity] = []
    for tag in tags:
        if tag[0] == first:
            runs.append(Entity("", 0))
        if runs:
            runs[-1].tags.append(tag)
    return runs


def check_tags(count: int) -> None:
    """Refuse a drawing that has more values than the limit."""
    if count > limits.DXF_VALUES:
        raise too_large(f"It has more than {limits.DXF_VALUES:,} values")


def check_points(count: int) -> None:
    """Refuse a drawing that has more points than the limit."""
    if count > limits.DXF_POINTS:
        raise too_large(f"Its shapes have more than {limits.DXF_POINTS:,} points")


def _finite(text: str) -> float:
    if not abs(value := float(text)) < 1e30:
        raise ValueError(text)
    return value
