"""The schedule of works: what each part needs, set against the checks that were made, and the one that governs."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks.bunds import Bunds
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Check, GisLayer, Need, Result, Results, Work, without_repeats
from peatdocs.assessment.works import (
    cautions,
    disagreements,
    lowest_vane,
    named_soils,
    needs,
    strays,
    typed_ground,
    values,
    wholes,
)
from peatdocs.assessment.works.footing import RANK, Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.naming import NOT_PASSING, pits_of_spoil
from peatdocs.assessment.works.parts import BUILT, Part
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, records

_COLUMNS = [
    *("id", "kind", "probes", "depth_min_m", "depth_mean_m", "depth_max_m", "slope_deg", "factor", "limit", "band"),
    *("method", "place", "description", "construction", "depth_source", "slope_source", "nearest_probe_m"),
    *("design_depth_m", "design_slope_deg", "watercourse_distance_m", "watercourse_source", "lacks", "remedy"),
]
_UNCHECKED_FACES = ("face-not-checked", "taller-face")


@dataclass(frozen=True)
class Schedule(Result):
    """The result for each part of the works: all its checks, any that it lacks, and the one that governs."""

    table: pd.DataFrame
    """A row for each part. ``method``, ``place``, ``factor`` and ``limit`` are of the check that sets its ``band``.
    ``lacks`` names the checks that could not be made, and ``remedy`` says what would complete them."""
    by_part: Mapping[str, tuple[Check, ...]]
    """Every check of each part, the governing one first."""
    own: tuple[Check, ...]
    """The checks that this step adds: those of the ground under the parts, and one for each need that is not met."""
    cautions: tuple[Reservation, ...]
    """The reservations about parts that pass on thin evidence."""
    parts: tuple[Part, ...]
    """In the order of the table."""

    @cached_property
    def rows(self) -> dict[str, Row]:
        """The table's rows, by id."""
        return {row["id"]: row for row in records(self.table)}

    @cached_property
    def ranked(self) -> pd.DataFrame:
        """The parts, worst first."""
        keys = self.table.assign(rank=self.table["band"].map(RANK), margin=self.table["factor"] / self.table["limit"])
        return self.table.loc[keys.sort_values(["rank", "margin"], kind="stable").index]

    @property
    def wanting(self) -> list[Check]:
        """The checks of the works that could not be made."""
        found = (check for checks in (*self.by_part.values(), self.own) for check in checks)
        # A check may be listed under both a road and its lengths, and is wanted only once.
        return list({id(check): check for check in found if check.band is Band.NOT_ASSESSED}.values())

    @property
    def worse_than_designed(self) -> list[str]:
        """The elements whose design values pass, though the part as a whole does not."""
        return [
            name
            for name, checks in self.by_part.items()
            if RANK[checks[0].band] < RANK[Band.ACCEPTABLE]
            and any(each.meets is Need.DESIGN_VALUES and RANK[each.band] > RANK[checks[0].band] for each in checks)
        ]

    def banded(self, rows: pd.DataFrame, key: str = "id") -> pd.DataFrame:
        """Any rows that name parts, with the ``whole_band`` of each."""
        return rows.assign(whole_band=rows[key].map(self.table.set_index("id")["band"]))

    def amendments(self, earlier: Results) -> Iterator[Spoil]:
        """The spoil areas, since one holds nothing if any check of its part falls short."""
        if spoil := earlier.find(Spoil):
            # An area that breaks its own rules may keep a lesser depth, but not if another check falls short too.
            others = spoil.areas["part"].map(self._band_apart_from_spoil)
            short, areas = others.isin(SHORT), spoil.areas
            emptied = areas.assign(
                section_band=areas["section_band"].mask(short & (areas["depth_m"] != 0), others),
                depth_m=areas["depth_m"].mask(short, 0.0),
            )
            yield replace(spoil, areas=emptied).no_better_than(self.banded(areas, "part")["whole_band"])

    def _band_apart_from_spoil(self, part: str) -> str:
        """The worst band of a part's checks, leaving out those of the rules for spoil."""
        return next((check.band.value for check in self.by_part[part] if check.meets is not Need.SPOIL), "")

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``works.csv``."""
        return {"works": self.table}

    def layers(self) -> Mapping[str, GisLayer]:
        """A point for each part that has a position, with its row. Other layers give only one method's band."""
        positions = {key: [getattr(part, key) for part in self.parts] for key in ("easting", "northing")}
        return {"works": GisLayer.of_points(self.table.assign(**positions))}

    def checks(self) -> tuple[Check, ...]:
        """Those that no other method gives."""
        return self.own

    def reservations(self) -> tuple[Reservation, ...]:
        """For the parts that pass on thin evidence."""
        return self.cautions

    def recommendations(self) -> Iterator[Recommendation]:
        """For the ground under the works that falls short, for each gap, and for what else was not checked."""
        short = (check.part for check in self.own if check.meets is Need.GROUND and check.band in SHORT)
        yield from Recommendation.at(short, "move-or-design", Priority.DESIGN)
        lacking = (check.part or check.id for check in self.wanting)
        yield from Recommendation.at(lacking, "complete-checks", Priority.INVESTIGATION)
        unchecked = (part for each in self.cautions if each.code in _UNCHECKED_FACES for part in each.parts)
        yield from Recommendation.at(unchecked, "check-faces", Priority.DESIGN)
        doubted = (part for each in self.cautions if each.code == named_soils.CODE for part in each.parts)
        yield from Recommendation.at(doubted, "confirm-named-soil", Priority.INVESTIGATION)
        in_use = self.table["id"][self.table["construction"].isin(BUILT)]
        yield from Recommendation.at(in_use, "confirm-founding", Priority.INVESTIGATION)


def assess(work: Work) -> Schedule:
    """Gather each part's checks, add a gap for every need that none answers, and find the one that governs."""
    layout = work.of(Layout)
    made = list(work.checks())
    footings = _counting(layout, work)
    ground = [check for part in layout.parts for check in _ground_checks(part, footings.get(part.id), layout)]
    ground += _hidden_slopes(ground, work)
    by_part = _by_part([*made, *ground], work)
    gaps = list(_gaps(layout, by_part, work))
    by_part = _by_part([*made, *ground, *gaps], work) if gaps else by_part
    typed = _typed_rows(work)
    rows = [_row(part, by_part[part.id], footings.get(part.id), typed[part.id], layout) for part in layout.parts]
    own = (*ground, *gaps, *needs.site_gaps(work, anything=bool(made or ground or gaps)))
    for part in layout.parts:
        disagreements.report(part, layout.footings.get(part.id), work)
    # A road in lengths may have checks and no row, and a length may fail by a check that names only its road.
    wanting = {row["id"] for row in rows if row["band"] in NOT_PASSING}
    unlike = typed_ground.reservations(wanting | {check.part for check in made if check.band in NOT_PASSING}, work)
    _report(own, layout, work)
    strays.report(made, work)
    table = pd.DataFrame(rows, columns=_COLUMNS).astype({"probes": "Int64", "factor": float, "limit": float})
    short = {row["id"] for row in rows if row["band"] in SHORT}
    reservations = (
        *_cautions(footings, short, work),
        *cautions.about_limits(made, work),
        *unlike,
    )
    return Schedule(table, by_part, own, reservations, layout.parts)


def _counting(layout: Layout, work: Work) -> dict[str, Footing]:
    """The samples of the ground that count in each part's result, by its id.

    A typed point is judged on what was typed, unless a map, or a probe close by, shows the point itself to fall short.
    """
    counting = {}
    for name, footing in layout.footings.items():
        if layout.rests_on_ground(layout.by_id[name]):
            counting[name] = footing
        elif work.site.terrain or footing.nearest_probe_m <= work.site.settings.audit.nearby_m:
            at_point = replace(footing, samples=footing.samples[:1])
            counting |= {name: at_point} if at_point.band in SHORT else {}
    return counting


def _ground_checks(part: Part, footing: Footing | None, layout: Layout) -> Iterator[Check]:
    """The checks of the ground under a part. A road that is drawn in lengths has none, since it takes theirs."""
    in_pieces = part.drawn is None and layout.in_pieces(part)
    if footing is not None and not in_pieces:
        yield from needs.ground_checks(part, footing)


def _hidden_slopes(ground: Sequence[Check], work: Work) -> list[Check]:
    """A failed check for each element that passes on its typed slope, but not on the terrain's slope where it stands.

    One whose ground already falls short needs no second check.
    """
    stability = work.find(Stability)
    short = {check.part for check in ground if check.band in SHORT}
    found: list[Check] = []
    for row in records(stability.elements) if stability else ():
        if row["id"] not in short and row["band"] == Band.ACCEPTABLE:
            found += sorted(needs.on_mapped_slope(row, work), key=severity)[:1]
    return found


def _by_part(checks: Sequence[Check], work: Work) -> dict[str, tuple[Check, ...]]:
    """Every check of each part, worst first. A part has its own checks and those of its pieces.

    What is typed for a road as a whole goes to each length, but a shortfall only to the lengths that it can be about.
    If that road is a part too, its passes prove nothing of any length. A face or a section of the road that could not
    be assessed is shared out as a shortfall is, since it may be on any length.

    A spoil area with no outline of its own takes what does not pass in the store or the pit that holds it, apart from
    the rules for another area's spoil.
    """
    layout, nearby_m = work.of(Layout), work.site.settings.audit.nearby_m
    named, of_whole = defaultdict(list), defaultdict(list)
    for check in checks:
        adverse = check.band in SHORT or (check.band is Band.NOT_ASSESSED and not check.meets)
        shared = adverse and any(piece.road for piece in layout.pieces.get(check.part, ()))
        for length in wholes.lengths_at_fault(check, layout, nearby_m) if shared else ():
            of_whole[length.id].append(check)
        if check.part and (check.part in layout.by_id or not shared):
            named[check.part].append(check)
    for area, holder in _holders(work).items():
        of_whole[area] += (each for each in named[holder] if each.band in NOT_PASSING and each.meets is not Need.SPOIL)

    def of(part: Part) -> tuple[Check, ...]:
        own = (check for name in layout.checked_as(part) for check in named[name])
        return tuple(sorted(without_repeats((*own, *of_whole[part.id])), key=severity))

    return {part.id: of(part) for part in layout.parts}


def _holders(work: Work) -> dict[str, str]:
    """The store or the pit that holds each spoil area which has no outline of its own."""
    layout, pits = work.of(Layout), pits_of_spoil(work)
    areas = (part for part in layout.parts if part.stores_spoil and part.drawn is None)
    return {part.id: holder for part in areas if (holder := part.within or pits.get(part.id))}


def severity(check: Check) -> tuple[int, bool, float]:
    """The key that sorts checks worst first: by band, and then by the factor over its limit."""
    margin = round(check.factor / check.limit, 9)
    return RANK[check.band], math.isnan(margin), margin


def _gaps(layout: Layout, by_part: Mapping[str, tuple[Check, ...]], work: Work) -> Iterator[Check]:
    """A check that is not assessed for each need of a part that no check meets."""
    floating, bunds = work.find(FloatingRoads), work.find(Bunds)
    sectioned = set(floating.to_section["part"]) if floating else set()
    bunded = set(bunds.bunds["part"]) if bunds else set()
    for part in layout.parts:
        answered = {check.meets for check in by_part[part.id]}
        # A larger part has its pieces' gaps already.
        inherited = {need for piece in layout.pieces.get(part.id, ()) for need in needs.needs_of(piece, layout, (), ())}
        for need in needs.needs_of(part, layout, sectioned, bunded):
            if need not in answered | inherited:
                yield needs.gap(part, need, work.site.settings)


def _typed_rows(work: Work) -> dict[str, list[Row]]:
    """Each part's rows that give a depth and a slope: its element's, or else those of its earthworks."""
    stability, floating, spoil = work.find(Stability), work.find(FloatingRoads), work.find(Spoil)
    typed: dict[str, list[Row]] = defaultdict(list)
    for rows in (floating.roads[~floating.roads["mapped"]] if floating else None, spoil.areas if spoil else None):
        for row in () if rows is None else records(rows):
            typed[row["part"]].append(row)
    typed.update({row["id"]: [row] for row in records(stability.elements)} if stability else {})
    return typed


def _row(part: Part, checks: Sequence[Check], footing: Footing | None, typed: list[Row], layout: Layout) -> Row:
    """A part's row of ``works.csv``. ``checks`` are worst first, and ``footing`` is the ground that counts for it."""
    governing = checks[0]
    gaps = [check for check in checks if check.band is Band.NOT_ASSESSED]
    around = layout.footings.get(part.id)
    design = typed[0] if part.element else {}
    return {
        "id": part.id,
        "kind": part.kind,
        "description": part.description,
        "construction": part.construction,
        "probes": around.probes if around else 0,
        "nearest_probe_m": around.nearest_probe_m if around else math.nan,
        **values.ground_values(footing if layout.rests_on_ground(part) else None, typed),
        "design_depth_m": design.get("peat_depth_m", math.nan),
        "design_slope_deg": design.get("slope_deg", math.nan),
        **values.water_values(part, layout.water.get(part.id)),
        **{key: getattr(governing, key) for key in ("factor", "limit", "method")},
        "band": governing.band.value,
        "place": governing.id,
        "lacks": formats.listed(dict.fromkeys(check.method for check in gaps)),
        "remedy": " ".join(dict.fromkeys(check.remedy for check in gaps if check.remedy)),
    }


def _cautions(footings: Mapping[str, Footing], short: Collection[str], work: Work) -> Iterator[Reservation]:
    yield from cautions.about_ground(footings, work)
    yield from cautions.about_founding(footings, work)
    yield from named_soils.reservations(short, work)
    yield from cautions.about_faces(footings, work)
    yield from cautions.about_design_values(work)
    yield from lowest_vane.reservations(work)
    site = work.site
    if site.terrain and "probes" in site.tables and not site.settings.stability_maps.enabled:
        yield Reservation("maps-off")


def _report(own: Sequence[Check], layout: Layout, work: Work) -> None:
    """Warn of each of this step's checks that could not be made."""
    for check in (check for check in own if check.band is Band.NOT_ASSESSED):
        part = layout.by_id.get(check.part)
        code = "road-not-assessed" if check.meets is Need.ROAD_LINE else "part-not-assessed"
        undesigned = check.method == Need.FLOATING_LINE and work.site.settings.floating_roads.design is None
        work.findings.warning(
            code,
            f"The check '{check.method}' could not be made for {check.id}, so the assessment is incomplete.",
            file=part.file if part else "",
            line=part.line if part else None,
            id=check.part,
            remedy=check.remedy + (" That is floating_roads.design in site.yml." if undesigned else ""),
        )
