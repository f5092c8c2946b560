"""What is dug for each outline of the works. The peat balance and the Peat Management Plan both rest on this."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs.assessment.earthworks.with_soils import footprint_of
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import grown
from peatdocs.calc.terrain.volumes import TOLERANCE, DepthAt, Dig, dig
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.site import Site

LAYERS = ("peaty_soil_m3", "acrotelm_m3", "catotelm_m3")
"""The columns that divide what is dug."""
VOLUMES = ("within_m3", "batters_m3", "fibrous_m3", "lower_m3", "volume_m3", *LAYERS, "deep_m3", "allowance_m3")
BORROW_PIT = "borrow pit"
_STORAGE = "spoil storage"
_BATTER_REACH_M = 100
"""Outlines further apart than this cannot share a batter."""


@dataclass(frozen=True, eq=False)
class Piece:
    """The ground that one part of the works takes for one use."""

    owner: Part
    part: str
    """The use, such as ``foundation``, ``hardstanding``, ``track`` or ``cable``."""
    permanent: bool
    construction: str
    """``excavated``, ``upgraded`` or ``cable``, which are dug, or ``floating``, ``existing`` or ``storage``."""
    outline: Any
    kept: Any = None
    """The running surface that an upgraded road has already."""

    @property
    def dug(self) -> bool:
        """Whether peat is taken out for it."""
        return self.construction in ("excavated", "upgraded", "cable")


@dataclass(frozen=True)
class Excavator:
    """Works out the volumes that are dug for the pieces of one site."""

    pieces: Sequence[Piece]
    surface: DepthSurface | None
    settings: Settings

    @property
    def stand_in_m(self) -> float:
        """The least depth that is assumed where none is known: the probes' mean, or the limit of peaty soil if more."""
        probed = self.surface.probes["peat_depth_m"].mean() if self.surface else 0.0
        return max(float(probed), self.settings.coverage.peat_m)

    def digs(self, error_at: DepthAt | None = None) -> list[Dig]:
        """What is dug for each piece. ``error_at`` gives an amount that is added to every depth that is known.

        Ground that two pieces share is counted once, for the first in ``_precedence``.
        """
        rules, stand_in = self.settings.peat_balance, self.stand_in_m
        return [
            dig(
                piece.outline,
                self._depth_at(piece, error_at),
                batter_deg=rules.batter_deg if piece.dug else 90,
                fibrous=rules.fibrous_m,
                earlier=earlier,
                kept=piece.kept,
                stand_in=stand_in,
            )
            for piece, earlier in zip(self.pieces, _earlier(self.pieces), strict=True)
        ]

    def table(self, digs: Sequence[Dig]) -> pd.DataFrame:
        """A row for each piece, with its areas and its ``VOLUMES``."""
        return pd.DataFrame([self._row(piece, found) for piece, found in zip(self.pieces, digs, strict=True)])

    def uses_design_depth(self, part: Part) -> bool:
        """Whether some of a part is out of reach of the probes, and it has a design depth to serve there."""
        if math.isnan(part.typed("peat_depth_m")):
            return False
        corners = shapely.get_coordinates(shapely.segmentize(part.outline, 5))
        # It is enough to try the outline, every 5 m, and one point inside it.
        points = np.vstack([corners, shapely.get_coordinates(part.outline.point_on_surface())])
        return self.surface is None or bool(np.isnan(self.surface.at(*points.T)).any())

    def _depth_at(self, piece: Piece, error_at: DepthAt | None) -> DepthAt:
        """A function for the depth under a piece: the surface's, or its part's design depth where that has none."""
        design = piece.owner.typed("peat_depth_m")

        def depth_at(easting: Array, northing: Array) -> Array:
            depth = self.surface.at(easting, northing) if self.surface else np.full(easting.shape, np.nan)
            depth = np.where(np.isnan(depth), design, depth)
            return np.maximum(depth + error_at(easting, northing), 0) if error_at else depth

        return depth_at

    def _row(self, piece: Piece, found: Dig) -> Row:
        """One piece's areas and volumes. Shallow ground is all peaty soil, and deeper is acrotelm over catotelm."""
        classes = self.settings.coverage
        peat = found.depths > classes.peat_m
        deep = found.known & (found.depths > classes.deep_peat_m)
        dug = {
            "within_m3": found.within,
            "batters_m3": found.batters,
            "fibrous_m3": found.fibrous,
            "lower_m3": found.lower.sum(),
            "volume_m3": found.volume,
            "peaty_soil_m3": found.volumes[~peat].sum(),
            "acrotelm_m3": (found.volumes - found.lower)[peat].sum(),
            "catotelm_m3": found.lower[peat].sum(),
            "deep_m3": found.volumes[deep].sum(),
            "allowance_m3": found.volumes[~found.known].sum(),
            "deep_area_m2": found.areas[deep].sum(),
            "unknown_area_m2": found.unknown_area,
        }
        return {
            "id": piece.owner.id,
            "part": piece.part,
            "permanent": piece.permanent,
            "construction": piece.construction,
            "dug": piece.dug,
            "area_m2": found.area,
            "known_area_m2": float(found.areas[found.known].sum()),
            "mean_depth_m": found.mean_depth,
            **(dug if piece.dug else dict.fromkeys(dug, 0.0)),
        }


def pieces_of(site: Site, layout: Layout) -> list[Piece]:
    """The footprints, divided by their uses, and then the roads."""
    outlines: dict[str, list[tuple[Row, Any]]] = {}
    if site.gis and (drawn := site.gis.footprint_parts):
        for row, outline in zip(records(drawn.attributes), drawn.geometry, strict=True):
            outlines.setdefault(row["id"], []).append((row, outline))
    pits = set(borrow_pits(site, layout).values())
    footprints = (part for part in layout.parts if part.form == "footprint")
    pieces = [piece for part in footprints for piece in _by_use(part, outlines[part.id], part.id in pits)]
    return pieces + [_road(part, site.settings) for part in layout.parts if part.road]


def borrow_pits(site: Site, layout: Layout) -> dict[str, str]:
    """The id of the footprint of each borrow pit in ``spoil.csv``, or an empty string if it has none.

    A pit stores peat as a spoil area does, but is dug first, so it counts on both sides of the balance.
    """
    found = {}
    for row in _pit_rows(site):
        part, named = layout.by_id[layout.named(row["id"])], layout.by_id.get(layout.named(row["element"]))
        # A row may name an element that it only lies near.
        is_pit = named and named.form == "footprint" and BORROW_PIT in f"{named.kind} {named.use}"
        drawn = footprint_of(part, layout) or (named if is_pit else None)
        found[part.id] = drawn.id if drawn else ""
    return found


def _pit_rows(site: Site) -> list[Row]:
    rows = records(site.tables["spoil"]) if "spoil" in site.tables else []
    return [row for row in rows if row["kind"] == BORROW_PIT]


def unmeasured(site: Site, layout: Layout, pieces: Sequence[Piece]) -> list[tuple[str, str]]:
    """The id and the use of each thing that may dig peat, and has no outline to measure it by."""
    pits = borrow_pits(site, layout)
    pits_in_peat = {layout.named(row["id"]) for row in _pit_rows(site) if row["peat_depth_m"] != 0}
    measured = {piece.owner.id for piece in pieces}
    ground = shapely.STRtree([piece.outline for piece in pieces if not piece.owner.road])
    found = []
    for part in layout.parts:
        if part.id in measured:
            # A layout often draws the hardstanding alone, with the turbine standing beside it.
            stands = part.kind == "turbine" and not math.isnan(part.typed("easting")) and "foundation" not in part.use
            if stands and not len(ground.query(part.point, predicate="dwithin", distance=TOLERANCE)):
                found.append((part.id, "foundation"))
        elif part.id in pits_in_peat and pits[part.id] not in measured:
            found.append((part.id, BORROW_PIT))
        elif not (part.floating or part.stores_spoil or layout.in_pieces(part)):
            found.append((part.id, part.description))
    return found


def _by_use(owner: Part, outlines: list[tuple[Row, Any]], is_pit: bool) -> Iterator[Piece]:
    """A footprint's pieces: its outlines, joined where they have the same use, permanence and construction.

    One floating outline makes the whole part a floating one for its stability, but its other outlines are still dug.
    """
    all_float = owner.floating and not any(row["floating"] for row, _ in outlines)
    only_stores = owner.stores_spoil and owner.kind != "turbine" and _STORAGE not in owner.use
    unnamed = _STORAGE if is_pit or only_stores else owner.kind  # The use of an outline that gives none.
    uses: dict[tuple[str, bool, str], list[Any]] = {}
    for row, outline in outlines:
        use = row["part"] or unnamed
        if is_pit and use == _STORAGE:
            use = BORROW_PIT
        floats = row["floating"] or (all_float and use != "foundation")
        built = "floating" if floats else "excavated"
        construction = "storage" if use == _STORAGE else built
        uses.setdefault((use, bool(row["permanent"]), construction), []).append(outline)
    return (Piece(owner, *use, shapely.union_all(shapes)) for use, shapes in uses.items())


def _road(owner: Part, settings: Settings) -> Piece:
    """A road or a cable as a piece. A cable's trench is refilled with its own spoil, so it counts as temporary."""
    line, is_cable = owner.drawn.simplify(TOLERANCE), owner.construction == "cable"
    outline = line.buffer(owner.width_m / 2, cap_style="flat")
    piece = Piece(owner, "cable" if is_cable else "track", not is_cable, owner.construction, outline)
    if owner.construction != "upgraded":
        return piece
    width = settings.peat_balance.width_before(owner.road, owner.within, owner.id)
    return replace(piece, kept=line.buffer(width / 2, cap_style="flat"))


def _precedence(piece: Piece) -> tuple[bool, ...]:
    """The key that orders pieces for a claim to shared ground. The lowest wins.

    Those that dig come first, and then the permanent, since peat cannot go back where something stays. After that,
    footprints come before roads, and foundations before other footprints.
    """
    # A road that is upgraded within its present width digs nothing, and so has no batters for others to share.
    digs = piece.dug and not (piece.kept is not None and piece.kept.area >= piece.outline.area)
    return not digs, not piece.permanent, bool(piece.owner.road), piece.part != "foundation"


def _earlier(pieces: Sequence[Piece]) -> Iterator[Any]:
    """For each piece, the outlines near it that take precedence, as one shape. None if there are none."""
    outlines = np.array([piece.outline for piece in pieces], dtype=object)
    ranks = [(_precedence(piece), number) for number, piece in enumerate(pieces)]
    tree = shapely.STRtree(outlines)
    for outline, rank in zip(outlines, ranks, strict=True):
        near = np.sort(tree.query(outline, predicate="dwithin", distance=_BATTER_REACH_M))
        before = [other for other in near if ranks[other] < rank]
        # Cut down first, so that each spur does not pay for the whole of a long road.
        around = shapely.box(*grown(outline.bounds, _BATTER_REACH_M))
        yield shapely.union_all(shapely.intersection(outlines[before], around)) if before else None
