"""Finds the works that a line crosses, and puts them on its section as excavations, floating roads and loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import shapely

from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.earthworks.spoil_rules import RETAINED
from peatdocs.assessment.results import Work
from peatdocs.assessment.sections import roads
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.sections.floating_road import Stratum
from peatdocs.calc.sections.hillside import Excavation, FloatingRoad, Hillside, batter_width, dug, hillside_section
from peatdocs.calc.sections.model import Load, Section
from peatdocs.inputs.field_data.row_findings import Row, records

BESIDE_M = 1.0
"""A part this near a slip is taken to be on it. A crossing that is shorter than this is left out."""
_KINDS = ("excavation", "floating", "spoil", "surcharge", "retained", "undesigned", "point")
"""The ways in which a part can bear on the ground.

Where two crossings overlap, the kind that is listed first is the one modelled. The last three are not modelled."""
_CLEAR_DEPTHS = 2
"""Nothing is loaded within this many depths of peat of an excavation's crest."""
_NARROWEST_ROAD_M = 1.0
"""A floating road is laid on a stretch only if its top would be wider than this."""

Span = tuple[float, float]
"""A stretch of a line, as its first and last chainage in m."""


@dataclass(frozen=True)
class Crossing:
    """One stretch of a line that is on a part of the works."""

    part: Part
    start: float
    end: float
    kind: str
    """How it bears on the ground: one of ``_KINDS``."""
    design: Row
    """Its row from the floating roads, the spoil areas or the cut faces. Empty if it has none."""


def of(line: Any, work: Work) -> list[Crossing]:
    """Every stretch of a line that is on the works, in the order of ``_KINDS``.

    A part that is only a point is taken to reach ``audit.nearby_m`` around it.
    """
    nearby = work.site.settings.audit.nearby_m
    parts = work.of(Layout).placed
    distances = shapely.distance(line, [part.shape for part in parts]) if parts else []
    within_reach = [part for part, away in zip(parts, distances, strict=True) if away <= max(nearby, part.width_m)]
    found = []
    for part in within_reach:
        outline = part.point.buffer(nearby) if part.drawn is None else part.outline
        found += [Crossing(part, start, end, *_design(part, work)) for start, end in _spans(line, outline)]
    return sorted(found, key=lambda each: (_KINDS.index(each.kind), each.start))


def built(hillside: Hillside, crossed: Sequence[Crossing], work: Work) -> tuple[Section, list[Row]]:
    """The section with the works, and a row for each crossing that says ``how`` it was taken."""
    analysis = work.site.settings.analysis
    drained = any(soil.drained for soil in hillside.soils)
    site = _Site(hillside, work, drained, roads=[], loads=[], occupied=[])
    taken = []
    for crossing in crossed:
        modelled = site.place(crossing)
        taken.append({"part": crossing.part.id, "from_m": crossing.start, "to_m": crossing.end, **modelled})
    section = hillside_section(
        site.hillside,
        roads=site.roads,
        loads=site.loads,
        water_level=analysis.water_level if drained else None,
        water_unit_weight=analysis.water_unit_weight_kn_m3,
    )
    return section, sorted(taken, key=lambda row: row["from_m"])


def _spans(line: Any, outline: Any) -> Iterator[Span]:
    """The stretches of a line that are inside an outline, to the millimetre."""
    inside = shapely.get_parts(shapely.intersection(line, outline))
    with_length = inside[shapely.length(inside) > 0]  # Where the line only touches the outline, there is a point.
    joined = shapely.line_merge(shapely.multilinestrings(with_length))
    for piece in shapely.get_parts(joined):
        if piece.length >= BESIDE_M:
            middle = line.project(piece.interpolate(0.5, normalized=True))
            yield round(middle - piece.length / 2, 3), round(middle + piece.length / 2, 3)


def _design(part: Part, work: Work) -> tuple[str, Row]:
    """Which of ``_KINDS`` a part is, and the most severe row of its design: the heaviest, deepest or steepest."""
    floating, spoil, cuts = work.find(FloatingRoads), work.find(Spoil), work.find(Cuts)
    names = [part.id, part.within] if part.within else [part.id]
    if part.drawn is None:
        return "point", {}
    if part.floating:
        rows = records(floating.roads[floating.roads["part"].isin(names)]) if floating else []
        # A mapped row has the whole road's design, and is preferred, since a typed length of it may be anywhere.
        chosen = max(rows, key=lambda row: (row["mapped"], row["load_kpa"]), default=None)
        return ("floating", chosen) if chosen else ("undesigned", {})
    if part.stores_spoil:
        names += [piece.id for piece in work.of(Layout).pieces.get(part.id, ())]
        rows = records(spoil.areas[spoil.areas["part"].isin(names)]) if spoil else []
        if chosen := max(rows, key=lambda row: row["placed_depth_m"], default=None):
            return "retained" if chosen["kind"] in RETAINED else "spoil", chosen
        return "undesigned", {}
    faces = records(cuts.faces[cuts.faces["part"].isin(names)].dropna(subset="face_angle_deg")) if cuts else []
    steepest = max(faces, key=lambda row: row["face_angle_deg"], default=None)
    return ("excavation", steepest) if steepest else ("surcharge", {})


@dataclass
class _Site:
    """The ground of one section, as the works are put on it one by one."""

    hillside: Hillside
    work: Work
    drained: bool
    roads: list[FloatingRoad]
    loads: list[Load]
    occupied: list[Span]
    """The stretches that have works on them already, or are to be kept clear."""

    def place(self, crossing: Crossing) -> Row:
        """Put one part on the ground, and give a row that says ``how`` it was modelled.

        An excavation is open only in the short term, so a drained section has the site's surcharge there instead.
        """
        if crossing.kind == "excavation" and not self.drained:
            return self._dig(crossing)
        if crossing.kind == "floating":
            return self._float(crossing)
        if crossing.kind == "spoil":
            weight = crossing.design["placed_depth_m"] * crossing.design["unit_weight_kn_m3"]
            return self._load(crossing, "spoil", weight, permanent=True)
        if crossing.kind in ("excavation", "surcharge"):
            return self._load(crossing, "surcharge", self.work.site.settings.analysis.surcharge_kpa, permanent=False)
        return {"how": crossing.kind}

    def _dig(self, crossing: Crossing) -> Row:
        """Dig the peat out to its base, and keep later works off the faces and the crests."""
        excavation = Excavation(crossing.start, crossing.end, crossing.design["face_angle_deg"])
        # Crests are to be kept clear, as in the check of the face itself.
        depth = self.hillside.depth([crossing.start, crossing.end]).max()
        clear = batter_width(self.hillside, excavation) + _CLEAR_DEPTHS * depth
        self.occupied.append((crossing.start - clear, crossing.end + clear))
        self.hillside = dug(self.hillside, excavation)
        return {"how": "excavation", "angle_deg": excavation.face_angle_deg}

    def _float(self, crossing: Crossing) -> Row:
        """Lay a floating road. One that runs off the line, or into other works, stops short with its own side slope."""
        row = crossing.design
        # The live load is left unfactored, since this section has the limit and the partial factors of a section file.
        road = replace(roads.road_of(row, self.work.site.settings), live_load=row["live_load_kpa"])
        side_width = road.side_slope * road.fill.thickness
        # A line that crosses on the skew sees a wider road, and so a wider strip of traffic.
        widening = (crossing.end - crossing.start) / row["width_m"]
        between_toes = self._free(crossing.start - side_width, crossing.end + side_width)
        free = [span for span in between_toes if _length(span) > 2 * side_width + _NARROWEST_ROAD_M]
        for start, end in free:
            centre = (start + end) / 2
            laid = replace(road, width=end - start - 2 * side_width, load_width=road.load_width * widening)
            self.roads.append(FloatingRoad(centre, laid, self._crust(row, centre)))
        self.occupied += free
        modelled_as = "fill_load" if road.fill_is_load or not road.fill.thickness else "fill"
        how = modelled_as if free else "overlapped"
        return {"how": how, "fill_m": road.fill.thickness, "kpa": road.live_load}

    def _crust(self, row: Row, chainage: float) -> Stratum | None:
        """The crust under a road at a chainage, if it has a strength of its own. A drained section has none.

        One that takes the peat's strength must take that on the line, and not that at the place of the road's row.
        """
        if self.drained or not (row["crust_m"] > 0 and row["own_crust_cu"]):
            return None
        peat = self.hillside.soils[int(self.hillside.x.searchsorted(chainage)) - 1]
        return Stratum(replace(peat, name="crust", cohesion=float(row["crust_cu_kpa"])), row["crust_m"])

    def _load(self, crossing: Crossing, how: str, pressure: float, *, permanent: bool) -> Row:
        """Put a strip load of this pressure, in kPa, on each stretch of a crossing that is free and has peat."""
        free = self._free(crossing.start, crossing.end)
        on_peat = [span for span in free if self.hillside.has_peat(*span)]
        if pressure:
            self.loads += [Load(start, end, pressure, permanent=permanent) for start, end in on_peat]
        self.occupied += free
        if not on_peat:
            how = "on_firm_ground" if free else "overlapped"
        return {"how": how, "kpa": pressure}

    def _free(self, start: float, end: float) -> list[Span]:
        """The stretches between two chainages that are on the line, and have nothing on them yet."""
        free = [(max(start, float(self.hillside.x[0])), min(end, float(self.hillside.x[-1])))]
        for first, last in self.occupied:
            # Each free stretch is split into what lies before the occupied one and what lies after it.
            free = [span for low, high in free for span in ((low, min(high, first)), (max(low, last), high))]
            free = [span for span in free if _length(span) >= BESIDE_M]
        return [(round(low, 3), round(high, 3)) for low, high in free]


def _length(span: Span) -> float:
    return span[1] - span[0]
