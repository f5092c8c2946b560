"""The places that can take dug peat, whether each is stable with it, and what each is given."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import formats
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.earthworks.with_soils import footprint_of
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.between import Between
from peatdocs.assessment.terrain.excavation import BORROW_PIT, Piece, borrow_pits
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc import placement, spoil
from peatdocs.calc.bands import SHORT, Band, band, worst
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.gis.features import Features
from peatdocs.inputs.schemes.spoil import SpoilScheme

VERGE, RESTORATION, SPOIL_AREA, TEMPORARY_STORE = "verge", "restoration", "spoil area", "temporary store"
USES = (VERGE, RESTORATION, BORROW_PIT, SPOIL_AREA, TEMPORARY_STORE)
"""In the order in which they are filled, which puts reuse before storage."""
_NUMBERS = ("area_m2", "free_m2", "lost_m2", "depth_m", "factor", "limit", "returned_m3")
"""``free_m2`` is the most that a spoil area's outline leaves it. ``lost_m2`` is what a place gives up to others."""
_COLUMNS = ["id", "use", *_NUMBERS, "band", "counted", "outline"]
_SLIVER_M2 = 10
_NEW_ROADS = ("excavated", "floating", "upgraded")


def places_of(work: Work, pieces: Sequence[Piece], returned: Mapping[str, float]) -> pd.DataFrame:
    """A row for each place that may take peat, in the order of filling, with its room in m³.

    ``returned`` is the volume that each part puts back where it was dug, which takes up room in a borrow pit.

    A place that falls short of its check has no room. Nor has a temporary store, or a spoil area whose rules allow no
    depth for want of data. Any other that could not be checked is counted, but is filled last.
    """
    water = _beside_water(work)
    areas = list(_spoil_areas(work, pieces, returned, water))
    restored = list(_restoration(work, pieces, water))
    verges = _verges(work, pieces, [*water, *(row["outline"] for row in restored)])
    rows = pd.DataFrame([*verges, *restored, *areas], columns=_COLUMNS)
    rows = rows.astype(dict.fromkeys(_NUMBERS, float))
    rows["returned_m3"] = rows["returned_m3"].fillna(0)
    rows["failing"] = rows["band"].isin(SHORT)
    rows["unchecked"] = (rows["band"] == Band.NOT_ASSESSED) & (rows["area_m2"] != 0)
    rules = work.site.settings.peat_balance
    room = (rows["area_m2"] * rows["depth_m"] - rows["returned_m3"] * rules.bulking).clip(lower=0)
    has_none = rows["failing"] | ~rows["counted"].astype(bool)
    rows["capacity_m3"] = room.mask(has_none & room.notna(), 0.0)
    rows["top_m3"] = np.minimum(rows["area_m2"] * rules.top_m, rows["capacity_m3"])
    order = np.lexsort((rows["use"].map(USES.index), rows["unchecked"], rows["failing"]))
    return rows.iloc[order].reset_index(drop=True)


def filled(places: pd.DataFrame, *, peaty_soil: float, acrotelm: float, catotelm: float) -> pd.DataFrame:
    """The places, with what each takes of these volumes, as placed, and the room that it has left."""
    room, top = (places[column].fillna(0).to_numpy(float) for column in ("capacity_m3", "top_m3"))
    found = placement.place(
        peaty_soil=peaty_soil, acrotelm=acrotelm, catotelm=catotelm, top_room=top, lower_room=room - top
    )
    placed = found.peaty_soil + found.acrotelm + found.catotelm
    top_left = np.maximum(top - found.acrotelm - found.peaty_soil, 0)
    return places.assign(
        peaty_soil_m3=found.peaty_soil,
        acrotelm_m3=found.acrotelm,
        catotelm_m3=found.catotelm,
        placed_m3=placed,
        cover_needed_m3=found.cover_needed,
        cover_m3=found.cover,
        further_m3=found.acrotelm - found.cover - found.buried,
        buried_m3=found.buried,
        cover_lacking_m3=found.cover_needed - found.cover,
        top_left_m3=top_left,
        lower_left_m3=np.maximum(room - placed - top_left, 0),
    )


def _part_band(name: str, work: Work) -> str:
    """The worst of every check of a part."""
    return str(work.of(Schedule).rows[name]["band"])


def _beside_water(work: Work) -> list[Any]:
    """The buffers of the mapped watercourses, where no peat may be spread."""
    gis, margin = work.site.gis, work.site.settings.buffers.watercourse_m
    return list(shapely.buffer(gis.watercourses.geometry, margin)) if gis and gis.watercourses and margin else []


def _spoil_areas(work: Work, pieces: Sequence[Piece], returned: Mapping[str, float], water: list[Any]) -> Iterator[Row]:
    """The rows of ``spoil.csv``, and then any outline for spoil that none of them describes.

    Rows that name one outline share its area, in their order.
    """
    stores = {piece.owner.id: piece for piece in pieces if piece.construction == "storage"}
    found = work.find(Spoil)
    rows = records(found.areas) if found else []
    footprints = _footprints_of(rows, work)
    uses = [
        BORROW_PIT if row["kind"] == BORROW_PIT else _use_of(stores.get(name))
        for row, name in zip(rows, footprints, strict=True)
    ]
    outlines = _outlines_for_spoil(dict(zip(footprints, uses, strict=True)), pieces, water)
    left = {name: free.area for name, (_, free) in outlines.items()}
    for row, name, use in zip(rows, footprints, uses, strict=True):
        is_pit, area = use == BORROW_PIT, row["area_m2"]
        # A pit is dug to its floor, so the depth of the peat that was there does not bear on it.
        gaps = [Band.NOT_ASSESSED] if row["depth_lower_bound"] and not is_pit else []
        place = {
            "id": row["part"],
            "use": use,
            "area_m2": area,
            "depth_m": row["placed_depth_m"],
            "band": worst([row["band"], _part_band(name or row["part"], work), *gaps]).value,
            "returned_m3": returned.get(name, 0.0) if is_pit else 0.0,
            "counted": use != TEMPORARY_STORE and not math.isnan(row["depth_m"]),
            "outline": None,
        }
        if name:
            drawn, free = outlines[name]
            taken = np.minimum(area, left[name])
            lost = np.minimum(area, drawn.area) - taken
            place |= {"area_m2": taken, "free_m2": left[name], "lost_m2": lost, "outline": free}
            left[name] -= np.nan_to_num(taken)
        yield place
    for name, piece in stores.items():
        if name not in footprints:
            place = {"id": name, "use": _use_of(piece), "area_m2": piece.outline.area, "outline": piece.outline}
            yield place | {"band": Band.NOT_ASSESSED.value, "counted": False}


def _footprints_of(rows: Sequence[Row], work: Work) -> list[str]:
    """The id of the footprint that each row of ``spoil.csv`` is drawn as, or an empty string."""
    layout = work.of(Layout)
    pits = borrow_pits(work.site, layout)

    def named(row: Row) -> str:
        drawn = footprint_of(layout.by_id[row["part"]], layout)
        return drawn.id if drawn else ""

    return [pits[row["part"]] if row["kind"] == BORROW_PIT else named(row) for row in rows]


def _outlines_for_spoil(
    uses: Mapping[str, str], pieces: Sequence[Piece], water: list[Any]
) -> dict[str, tuple[Any, Any]]:
    """For each footprint that takes spoil, the outline as it is drawn, and the part of that which is free.

    That is clear of the works and of every earlier outline. Unless it is a pit, it is clear of ``water`` too.
    """
    owned: dict[str, list[Piece]] = {name: [] for name in uses if name}
    for piece in pieces:
        if piece.owner.id in owned:
            owned[piece.owner.id].append(piece)
    # A footprint may have other uses beside the one that takes the spoil.
    holding = {name: [each for each in own if _can_hold(each)] or own for name, own in owned.items()}
    held = {piece for own in holding.values() for piece in own}
    works = [piece.outline for piece in pieces if not (piece in held or _can_hold(piece))]
    # A temporary store comes last, since it must take no ground from a lasting one.
    names = sorted(holding, key=lambda name: uses[name] == TEMPORARY_STORE)
    drawn = [shapely.union_all([piece.outline for piece in holding[name]]) for name in names]
    outlines = {}
    for name, outline, free in zip(names, drawn, _unshared(drawn, works), strict=True):
        outlines[name] = outline, free if uses[name] == BORROW_PIT else next(_unshared([free], water))
    return outlines


def _can_hold(piece: Piece) -> bool:
    return piece.construction == "storage" or piece.part == BORROW_PIT


def _use_of(store: Piece | None) -> str:
    return TEMPORARY_STORE if store and not store.permanent else SPOIL_AREA


def _restoration(work: Work, pieces: Sequence[Piece], water: list[Any]) -> Iterator[Row]:
    """A row for each outline of restoration, without the ground under the works, ``water`` or an earlier outline.

    A borrow pit that takes no spoil is not cut out, so an outline may restore it.
    """
    layer = work.site.gis and work.site.gis.restoration
    if not layer:
        return
    stores = set(borrow_pits(work.site, work.of(Layout)).values())
    empty_pits = [each for each in pieces if each.part == BORROW_PIT and each.permanent and each.owner.id not in stores]
    taken = [*water, *(piece.outline for piece in pieces if piece not in empty_pits)]
    surveyor, outlines = Surveyor(Between(work)), list(layer.geometry)
    _warn_if_off_site(layer, work)
    for row, drawn, free in zip(records(layer.attributes), outlines, _unshared(outlines, taken), strict=True):
        part = Part(row["id"], RESTORATION, layer.file, drawn=free)
        footing = surveyor.footing(part) if free.area > 0 else None
        place = _on_ground(row["id"], RESTORATION, free, row["placed_depth_m"], footing, work)
        yield place | {"lost_m2": drawn.area - free.area}


def _warn_if_off_site(restoration: Features, work: Work) -> None:
    """Bog may be restored on other land, so such an outline still counts. It may also be a slip of the drawing."""
    boundary = work.site.gis and work.site.gis.boundary
    if boundary is None:
        return
    beyond = shapely.area(shapely.difference(restoration.geometry, boundary)) > _SLIVER_M2
    if names := restoration.attributes["id"][beyond].tolist():
        work.findings.warning(
            "restoration-off-site",
            f"Some of {formats.listed(names)} lies outside the site boundary, and is counted as room for peat.",
            file=restoration.file,
            remedy="Clip it to the boundary, or confirm that peat may be taken there and accept this warning.",
        )


def _verges(work: Work, pieces: Sequence[Piece], barred: list[Any]) -> Iterator[Row]:
    """A strip on each side of every new road, clear of the other works and of the ground that is ``barred``."""
    if (verges := work.site.settings.peat_balance.verges) is None:
        return
    taken, surveyor = [*(piece.outline for piece in pieces), *barred], Surveyor(Between(work))
    roads = [piece.owner for piece in pieces if piece.owner.road and piece.construction in _NEW_ROADS]
    # The ground beside a road may be steeper or deeper than that under it, so the whole width is sampled.
    widened = [replace(road, width_m=road.width_m + 2 * verges.width_m) for road in roads]
    strips = [road.drawn.buffer(road.width_m / 2, cap_style="flat") for road in widened]
    for road, free in zip(widened, _unshared(strips, taken), strict=True):
        if free.area >= 1:
            footing = surveyor.footing(road) if road.id in work.of(Layout).footings else None
            row = _on_ground(road.id, VERGE, free, verges.depth_m, footing, work)
            yield row | {"band": worst([row["band"], _part_band(road.id, work)]).value}


def _unshared(outlines: list[Any], taken: list[Any]) -> Iterator[Any]:
    """Each outline, less the ground that is ``taken`` and that which the outlines before it cover."""
    shapes = np.array([*taken, *outlines], dtype=object)
    tree = shapely.STRtree(shapes)
    for number, outline in enumerate(outlines, start=len(taken)):
        touching = np.sort(tree.query(outline, predicate="intersects"))
        yield outline.difference(shapely.union_all(shapes[touching[touching < number]]))


def _on_ground(name: str, use: str, outline: Any, depth: float, footing: Footing | None, work: Work) -> Row:
    """The row for a place where peat is spread on the bog, ``depth`` m deep.

    The ground must pass its own check, and also meet the spoil scheme's limit with that peat on it.
    """
    scheme = work.site.schemes.get(SpoilScheme)
    row = {"id": name, "use": use, "area_m2": outline.area, "depth_m": depth, "limit": scheme.acceptable_fos}
    row |= {"counted": True, "outline": outline}
    if footing is None or math.isnan(depth):
        return row | {"factor": math.nan, "band": Band.NOT_ASSESSED.value}
    ground = footing.samples
    factors = spoil.repository(
        cu=ground["cu_kpa"],
        unit_weight=ground["unit_weight_kn_m3"],
        depth=ground["peat_depth_m"],
        slope_deg=np.minimum(ground["slope_deg"], cases.STEEPEST_DEG),
        placed_depth=depth,
        load_factor=scheme.load_factor,
    )
    lowest = float(np.fmin.reduce(factors))
    # Where a probe stopped short of the base, the true factor is lower by an amount that is not known.
    gaps = [Band.NOT_ASSESSED] if np.isnan(factors).any() or ground["depth_lower_bound"].any() else []
    return row | {"factor": lowest, "band": worst([footing.band, band(lowest, scheme.acceptable_fos), *gaps]).value}
