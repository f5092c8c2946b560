"""A CAD drawing in DXF, as features. It is parsed here, so that its blocks are bounded and nothing is lost unsaid."""

import cmath
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely

from peatdocs.calc.arrays import Array
from peatdocs.findings import Findings
from peatdocs.formats import listed
from peatdocs.inputs import limits
from peatdocs.inputs.files.encoding import decode
from peatdocs.inputs.gis.georeference import UnreadableError, prj_crs
from peatdocs.inputs.gis.lines import merged
from peatdocs.inputs.gis.vector.drawn import MALFORMED, Feature, Request, Vector, gathered, too_large
from peatdocs.inputs.gis.vector.dxf_entities import Entity, Run, check_points, check_tags, entities, paths
from peatdocs.inputs.wording import quoted

_TEXT = ("TEXT", "MTEXT")
_ANNOTATION = (*_TEXT, "ATTDEF", "DIMENSION", "LEADER", "MLEADER", "MULTILEADER", "VIEWPORT", "WIPEOUT", "IMAGE")
_LOOSE = ("LINE", "ARC", "SPLINE", "ELLIPSE")
_FROZEN, _EXTERNAL = 1, 4
_INVISIBLE = 60
"""The code of the tag that hides one entity."""
_LABEL_REACH_M = 50
_FORMATTING = re.compile(r"\\[ACFHQTWcfp][^;\\]*;|\\[LlOoKk]|[{}]|%%[uUoO]")


@dataclass(frozen=True)
class _Placed:
    """An entity where it is drawn: on its layer, with the attributes and the placing of any blocks around it."""

    entity: Entity
    layer: str
    attributes: dict[str, str] = field(default_factory=dict)
    move: Callable[[Any], Any] = np.asarray
    within: tuple["_Placed", ...] = ()
    """The inserts of the blocks around it."""


def dxf(data: bytes, request: Request) -> Vector:
    """The shapes in model space, on the layers that are asked for. Each has the attribute ``Layer``."""
    decoded = None if data.startswith((b"AutoCAD Binary", b"AC10")) else decode(data, "", Findings())
    if decoded is None:
        raise UnreadableError("It is not a DXF file of text.", "Save it as ASCII DXF from your CAD program.")
    drawing = _Drawing(decoded.text)
    try:
        placed = _on_chosen_layers(drawing, request)
        features = _points(placed, drawing) if request.shapes == "points" else _shapes(placed, drawing, request)
    except MALFORMED:
        message = f"The {drawing.current.kind} at line {drawing.current.line} is broken."
        raise UnreadableError(message, "Redraw or delete it.", "gis-geometry") from None
    return gathered(features, request.crs or prj_crs(request.beside(".prj")))


class _Drawing:
    """The entities of model space, the blocks that they can insert, and the layers that are switched off."""

    def __init__(self, text: str) -> None:
        self.model: list[Entity] = []
        self.layers: list[Entity] = []
        self.blocks: dict[str, list[Entity]] = {}
        """Each starts with its own record."""
        self.current = Entity("drawing", 1)
        """The entity being worked on, for a message."""
        self._count = self._tags = 0
        block: list[Entity] = []
        for section, entity in entities(text):
            if entity.kind == "LAYER":
                self.layers.append(entity)
            elif entity.kind == "BLOCK":
                block = self.blocks[entity.text(2).casefold()] = [entity]
            elif section == "BLOCKS" and entity.kind != "ENDBLK":
                block.append(entity)
            elif section == "ENTITIES" and entity.text(67) != "1":  # 1 marks paper space.
                self.model.append(entity)
            self._add_one()

    @cached_property
    def frozen(self) -> set[str]:
        """The names of the frozen layers, in lower case."""
        return {one.text(2).casefold() for one in self.layers if one.flag(_FROZEN)}

    @cached_property
    def off(self) -> set[str]:
        """The same, with those that are switched off, which a negative colour does. Superseded layouts are kept so."""
        return self.frozen | {one.text(2).casefold() for one in self.layers if one.number(62) < 0}

    def drawn_out(self, one: _Placed, depth: int = 0) -> Iterator[_Placed]:
        """An entity, or if it inserts a block, the entities of that."""
        insert = self.current = one.entity
        block = self.blocks.get(insert.text(2).casefold()) if insert.kind == "INSERT" else None
        if block is None or block[0].flag(_EXTERNAL) or insert.tilted:
            yield one
            return
        record, *members = block
        if depth >= limits.DXF_BLOCK_DEPTH:
            raise too_large(f"Its blocks lie more than {limits.DXF_BLOCK_DEPTH} deep in one another")
        columns, rows = (max(int(insert.number(code, 1)), 1) for code in (70, 71))
        self._add_one(columns * rows * max(len(members), 1))
        attributes = one.attributes | _attributes(insert)
        self._tags += columns * rows * sum(member.size + len(attributes) for member in members)
        check_tags(self._tags)
        within = (*one.within, one)
        for column, row in product(range(columns), range(rows)):
            move = _placing(one, record.point(), complex(column * insert.number(44), row * insert.number(45)))
            for member in members:
                # What is on layer 0 in a block takes the layer that the block is inserted on.
                layer = one.layer if _layer(member) == "0" else _layer(member)
                yield from self.drawn_out(_Placed(member, layer, attributes, move, within), depth + 1)

    def _add_one(self, count: int = 1) -> None:
        self._count += count
        if self._count > limits.DXF_SHAPES:
            raise too_large(f"It has more than {limits.DXF_SHAPES:,} shapes")


def _placing(inserted: _Placed, base: complex, offset: complex) -> Callable[[Any], Any]:
    """From a block's own coordinates to the drawing's: scaled about its base point, turned, and moved."""
    insert = inserted.entity
    across, up = insert.number(41, 1), insert.number(42, 1)  # Its scales in x and y.
    origin, mirrored = insert.point(), insert.mirrored
    turn = cmath.exp(1j * math.radians(insert.number(50)))

    def move(points: Any) -> Any:
        own = points - base
        placed = origin + turn * (own.real * across + 1j * own.imag * up + offset)
        return inserted.move(-placed.conjugate() if mirrored else placed)

    return move


def _layer(entity: Entity) -> str:
    return entity.text(8) or "0"


def _attributes(insert: Entity) -> dict[str, str]:
    return {one.text(2): one.text(1) for one in insert.followers if one.kind == "ATTRIB"}


def _on_chosen_layers(drawing: _Drawing, request: Request) -> list[_Placed]:
    """For a table, a block is a symbol that marks one point. For a layer, it is drawn out."""
    placed = [_Placed(entity, _layer(entity)) for entity in drawing.model]
    if request.shapes != "points":
        placed = [part for one in placed for part in drawing.drawn_out(one) if part.entity.kind not in _ANNOTATION]
    layers = list(dict.fromkeys(one.layer for one in placed))
    chosen = request.choose(layers, or_all=True)
    if not request.sheets and chosen[1:]:
        if hidden := [name for name in chosen if name.casefold() in drawing.off]:
            message = f"What is on a layer that is off or frozen is left out: {listed(map(quoted, hidden), most=10)}."
            request.warn("gis-drawing", message, request.how_to_choose(hidden[0]))
        chosen = [name for name in chosen if name.casefold() not in drawing.off]
        message = f"It is read from all these layers: {listed(map(quoted, chosen), most=20) or 'none'}."
        request.findings.note("gis-drawing", message, file=request.file, remedy=request.how_to_choose(layers[0]))
    wanted = set(chosen)
    kept = [one for one in placed if one.layer in wanted]
    _warn_of_hidden(kept, drawing, request)
    return kept


def _warn_of_hidden(placed: list[_Placed], drawing: _Drawing, request: Request) -> None:
    """Warn of what is read although a CAD program would not show it, unless ``site.yml`` names the layer that hides it.

    It is not left out, since that could leave works unassessed.
    """
    named = {name.casefold() for name in request.sheets}
    hiding = [one.layer for one in placed if one.layer.casefold() in drawing.off]
    # To freeze the layer that a block is inserted on hides all of it, whatever layers its shapes are on.
    hiding += [insert.layer for one in placed for insert in one.within if insert.layer.casefold() in drawing.frozen]
    if unasked := [name for name in dict.fromkeys(hiding) if name.casefold() not in named]:
        layers = listed(map(quoted, unasked), most=10)
        message = f"What is on a layer that is off or frozen is read, and may be superseded: {layers}."
        request.warn("gis-drawing", message, "If it is current, thaw it and switch it on. If not, delete it.")
    invisible = [one for one in placed if any(each.entity.text(_INVISIBLE) == "1" for each in (one, *one.within))]
    if invisible:
        message = f"What is marked as invisible is read, such as the entity at line {invisible[0].entity.line}."
        request.warn("gis-drawing", message, "If it is current, make it visible. If not, delete it.")


def _shapes(placed: list[_Placed], drawing: _Drawing, request: Request) -> list[Feature]:
    """Polylines as they are, then loose lines and arcs joined where they meet, then hatches that have no outline."""
    features, hatches, unread, count = [], [], Counter[str](), 0
    loose: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
    for one in placed:
        kind, drawing.current = one.entity.kind, one.entity
        if (runs := paths(one.entity)) is None:
            unread["block or external reference" if kind == "INSERT" else kind[:40]] += 1
            continue
        count += sum(map(len, runs))
        check_points(count)
        lines = [_coordinates(one.move(run)) for run in runs]
        if kind == "HATCH":
            rings = [shapely.LineString([*line, line[0]]) for line in lines]
            hatches.append(_feature(shapely.build_area(shapely.union_all(rings)), one))
        elif kind in _LOOSE:
            loose[one.layer, tuple(one.attributes.items())].append(shapely.LineString(lines[0]))
        elif len(lines[0]) > 1 or request.shapes == "any":
            shape = shapely.LineString(lines[0]) if len(lines[0]) > 1 else shapely.Point(lines[0])
            features.append(_feature(shape, one))
    for (layer, attributes), pieces in loose.items():
        features += [
            _feature(line, replace(placed[0], layer=layer, attributes=dict(attributes))) for line in merged(pieces)
        ]
    if unread:
        kinds = listed((f"{number:,} of {quoted(kind)}" for kind, number in unread.items()), most=10)
        remedy = "If they belong to this layer, bind or explode them to polylines, and save it again."
        request.warn("gis-drawing", f"It has entities that are not read: {kinds}.", remedy)
    outlined = {_extent(feature.shape) for feature in features}
    return features + [hatch for hatch in hatches if _extent(hatch.shape) not in outlined]


def _points(placed: list[_Placed], drawing: _Drawing) -> list[Feature]:
    """Points and inserted blocks, or if there are none, the centres of circles. Text beside one is its ``label``."""
    marks = [one for one in placed if one.entity.kind in ("POINT", "INSERT")]
    marks = marks or [one for one in placed if one.entity.kind == "CIRCLE"]
    texts = [one for one in placed if one.entity.kind in _TEXT]
    places, anchors = (np.array([_position(one.entity, drawing) for one in each], object) for each in (marks, texts))
    labels = {}
    if marks and texts:
        # Only a point and a text that are each other's nearest belong together.
        nearest_text = _nearest(places, anchors)
        pairs = ((mark, text) for text, mark in _nearest(anchors, places).items() if nearest_text.get(mark) == text)
        labels = {mark: _FORMATTING.sub("", texts[text].entity.text(1)).replace("\\P", " ") for mark, text in pairs}
    return [
        Feature(place, ({"label": labels[index]} if index in labels else {}) | _attributes(one.entity), one.layer)
        for index, (one, place) in enumerate(zip(marks, places, strict=True))
    ]


def _nearest(places: Any, others: Any) -> dict[int, int]:
    own, other = shapely.STRtree(others).query_nearest(places, max_distance=_LABEL_REACH_M, all_matches=False)
    return dict(zip(own.tolist(), other.tolist(), strict=True))


def _position(entity: Entity, drawing: _Drawing) -> Any:
    drawing.current = entity
    point = entity.point()
    in_own_plane = entity.kind not in ("POINT", "MTEXT")
    return shapely.Point(-point.real if in_own_plane and entity.mirrored else point.real, point.imag)


def _coordinates(points: Run) -> Array:
    if not (np.abs(points) < 1e30).all():
        raise ValueError("not finite")
    return np.column_stack([points.real, points.imag])


def _feature(shape: Any, one: _Placed) -> Feature:
    return Feature(shape, {"Layer": "" if one.layer == "0" else one.layer} | one.attributes, one.layer)


def _extent(shape: Any) -> tuple[float, ...]:
    """A shape's bounds to the metre. A hatch with the same bounds as an outline is taken for its filling."""
    return tuple(np.round(shape.bounds).tolist())
