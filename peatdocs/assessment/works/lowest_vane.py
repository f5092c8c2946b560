"""The reservation about earthworks that pass, and would fall short on peat as weak as the lowest vane reading."""

import math
from collections.abc import Iterator

import pandas as pd

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.earthworks import typed_roads
from peatdocs.assessment.earthworks.bunds import Bunds
from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.results import Work
from peatdocs.calc.bands import Band
from peatdocs.inputs.field_data.row_findings import Row, records


def strength(work: Work) -> float:
    """The lowest vane strength in the peat, in kPa. With no vanes it is infinite, and so weakens nothing."""
    measured = work.of(GroundInvestigation).strength
    return measured.minimum if measured else math.inf


def reservations(work: Work) -> list[Reservation]:
    """One reservation for all such cut faces, floating roads, spoil areas and bunds."""
    if (vane := strength(work)) == math.inf:
        return []
    weak = [*_in_proportion(vane, work), *_roads(vane, work)]
    return Reservation.at([*weak, *_road_sections(vane, weak, work), *_bunds(vane, work)], "weaker-ground")


def _in_proportion(vane: float, work: Work) -> Iterator[str]:
    """Those with a factor that is in proportion to their cu, so that it can simply be scaled."""

    def turning(rows: pd.DataFrame, factor: "pd.Series[float]", limit: float) -> "pd.Series[str]":
        scaled = factor * (vane / rows["cu_kpa"]).clip(upper=1)
        return rows["id"][(factor >= limit) & (scaled < limit)]

    if cuts := work.find(Cuts):
        yield from turning(cuts.faces, cuts.faces["governing"].clip(upper=cuts.faces["fos_sliding"]), cuts.limit)
    if spoil := work.find(Spoil):
        yield from turning(spoil.areas, spoil.areas["fos"], spoil.scheme.acceptable_fos)
        yield from turning(spoil.areas, spoil.areas["fos_unsupported"], spoil.scheme.unsupported_fos)


def _roads(vane: float, work: Work) -> Iterator[str]:
    """The floating roads that would slide, sink or squeeze out. They are checked again, as extrusion does not scale."""
    floating = work.find(FloatingRoads)
    for row in records(floating.roads[floating.roads["band"] == Band.ACCEPTABLE]) if floating else ():
        if typed_roads.falls_short(_weakened(row, vane, work), work, with_section=False):
            yield row["id"]


def _weakened(road: Row, vane: float, work: Work) -> Row:
    """A road on peat no stronger than the lowest vane, under a crust no stronger than the lowest within its depth.

    If no reading is that shallow, nothing shows that there is a stronger crust at all.
    """
    vanes = work.of(GroundInvestigation).peat_vanes
    shallow = [] if vanes is None else vanes["cu_kpa"][vanes["depth_m"] <= road["crust_m"]].dropna()
    in_crust = min(shallow, default=vane)
    return road | {"cu_kpa": min(road["cu_kpa"], vane), "crust_cu_kpa": min(road["crust_cu_kpa"], in_crust)}


def _road_sections(vane: float, named: list[str], work: Work) -> Iterator[str]:
    """The floating roads, other than those ``named`` already, whose section would fall short."""
    if not (floating := work.find(FloatingRoads)) or not work.ran("sections"):
        return
    from peatdocs.assessment.sections import Sections, roads  # A site with no section needs no solver.

    studies = {study.road: study for study in work.of(Sections).studies if study.road and not study.weak}
    for row in records(floating.to_section):
        study = studies.get(row["id"])
        strongest = max(row["cu_kpa"], row["crust_cu_kpa"])
        may_turn = study and row["id"] not in named and _may_turn(study.factor, study.limit, vane / strongest)
        if may_turn and roads.falls_short(_weakened(row, vane, work), work):
            yield row["id"]


def _bunds(vane: float, work: Work) -> Iterator[str]:
    """The bunds that would fall short at any of the places where they were tried."""
    if (found := work.find(Bunds)) is None:
        return
    for bund in records(found.bunds[found.bunds["band"] == Band.ACCEPTABLE]):
        weakened = [
            place | {"cu_kpa": vane}
            for place in found.places[bund["id"]]
            if place["peat_depth_m"] > 0 and _may_turn(bund["fos"], bund["limit"], vane / place["cu_kpa"])
        ]
        if weakened and not found.would_pass(bund["id"], weakened, work):
            yield bund["id"]


def _may_turn(factor: float, limit: float, share_of_strength: float) -> bool:
    """Whether a section is worth analysing again. Its factor cannot fall by more than its peat's strength does."""
    return factor >= limit > factor * share_of_strength
