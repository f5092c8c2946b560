"""The reservation about earthworks that were checked on better ground than the site's files show for their place.

A typed depth or slope is a design value, so it is not overruled. It is in doubt if it is clearly better than the ground
there, or if the earthwork passes on it and would fall short on that ground.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.earthworks import cuts, spoil_rules, typed_roads
from peatdocs.assessment.earthworks.bunds import Bunds
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.earthworks.with_soils import footprint_of, gather, spoil_in_soils
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.disagreements import is_clearly_less
from peatdocs.assessment.works.ground_there import DEPTH, GRADIENT, SLOPE, Evidence, GroundThere, Shown
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.soils_there import in_soils
from peatdocs.formats import listed, number
from peatdocs.inputs.field_data.row_findings import Row, place_of, records

_WORDS = {DEPTH: ("a depth", " m"), SLOPE: ("a slope", "°"), GRADIENT: ("a road gradient", "°")}


class _Earthwork(NamedTuple):
    """One earthwork, set against the ground where it stands."""

    row: Row
    """Its id, its place in its file, and the depth and slope that it was checked on."""
    there: GroundThere
    falls_short: Callable[[Row, GroundThere, Work], bool]
    """Tries the row on that ground."""
    is_only_typed: bool = False
    """Whether the row's own values are all that it was checked on."""


def reservations(wanting: Collection[str], work: Work) -> list[Reservation]:
    """Warn of each such floating road, spoil area, bund and cut face, and make one reservation for them all.

    Those of a part that is ``wanting`` are not tried again, since it does not pass as it is.
    """
    evidence = Evidence(work)
    earthworks = (each for find in (_roads, _spoil, _bunds, _faces) for each in find(evidence, work))
    doubted = [each.row["id"] for each in earthworks if _warned(each, work, passes=each.row["part"] not in wanting)]
    return Reservation.at(doubted, "typed-ground-differs")


def _warned(earthwork: _Earthwork, work: Work, *, passes: bool) -> bool:
    """Warn if an earthwork's ground is in doubt, and say whether it is."""
    row, worse = earthwork.row, earthwork.there.worse_than(earthwork.row)
    clear = _clearly_worse(earthwork.there.sure, row)
    if clear and earthwork.is_only_typed:
        for each in clear:
            what, unit = _WORDS[each.column]
            typed, shown = number(row[each.column]) + unit, number(each.value, 1) + unit
            message = f"{row['id']} is checked on {what} of {typed}, but {each.source} is {shown}."
            work.findings.warning("design-value-differs", message, **place_of(row, each.column, "Correct the value."))
        return True
    if not (worse and passes and earthwork.falls_short(row, earthwork.there, work)):
        return False
    message = f"{row['id']} passes, but would not with {listed(map(_in_words, worse))}."
    remedy = "Design it for that ground, in each soil that is given there."
    work.findings.warning("design-value-differs", message, **place_of(row, "", remedy))
    return True


def _clearly_worse(there: GroundThere, row: Row) -> list[Shown]:
    return [each for each in there.worse_than(row) if is_clearly_less(each.column, row[each.column], each.value)]


def _in_words(shown: Shown) -> str:
    what, unit = _WORDS[shown.column]
    return f"{what} of {number(shown.value, 1)}{unit} ({shown.source})"


def _roads(evidence: Evidence, work: Work) -> Iterator[_Earthwork]:
    """Each typed floating road on its part, and each mapped one at its element's design values."""
    if (floating := work.find(FloatingRoads)) is None:
        return
    layout, rows = work.of(Layout), floating.roads
    typed = records(gather(work, "floating_roads")) if "floating_roads" in work.site.tables else []
    yield from _at_typed_points(typed, evidence, layout)
    for row in typed:
        part = layout.by_id.get(row["part"])
        is_platform = bool(part and part.form == "footprint" and part.floating)
        yield _Earthwork(row, evidence.afloat(row["part"], row["id"]), _road_fails, not is_platform)
    for row in records(rows[rows["mapped"] & rows["governs"]]):
        part = layout.by_id[row["part"]]
        if part.road and (design := evidence.designed(part)).worse_than(row):
            # The design values are of one place on the road, so they are not mixed with those of another.
            yield _Earthwork(row | {DEPTH: math.nan, SLOPE: math.nan}, design, _mapped_road_fails)


def _at_typed_points(typed: list[Row], evidence: Evidence, layout: Layout) -> Iterator[_Earthwork]:
    """The rows that must answer for each floating road that is only a point, on the ground at that point.

    Each row may be for another length, but the road floats at its own point too. The rows whose ground is about as bad
    as the point's answer for it. If there are none, they all do. A row with the road's own id is tried there anyway.
    """
    by_part = defaultdict(list)
    for row in typed:
        by_part[row["part"]].append(row)
    for name, rows in by_part.items():
        part = layout.by_id.get(name)
        if not (part and part.is_road and part.floating and layout.is_point(part)):
            continue
        there = evidence.at(name, name)
        if all(there.worse_than(row) and row["id"].casefold() != name.casefold() for row in rows):
            answering = [row for row in rows if not _clearly_worse(there, row)] or rows
            blank = {each.column: math.nan for each in there.shown}  # So that two places are not mixed.
            yield from (_Earthwork(row | blank, there, _road_fails) for row in answering)


def _road_fails(row: Row, there: GroundThere, work: Work) -> bool:
    soils = in_soils(there.under(row), [row["part"]], work)
    return any(typed_roads.falls_short(each, work) for each in (*soils.counting, *soils.doubting))


def _mapped_road_fails(row: Row, there: GroundThere, work: Work) -> bool:
    return typed_roads.falls_short(there.under(row), work)


def _spoil(evidence: Evidence, work: Work) -> Iterator[_Earthwork]:
    """Each spoil area, except in a borrow pit, whose floor is not the ground that was there."""
    layout = work.of(Layout)
    for row in records(gather(work, "spoil")) if work.find(Spoil) else ():
        part = layout.by_id[row["part"]]
        is_only_typed = footprint_of(part, layout) is None
        # Spoil above a road lies along it, unless an outline says where. Any other may only be near its element.
        road = layout.named(row["element"]) if row["kind"] == "upslope" else ""
        names = (part.id, part.within, road if is_only_typed else "")
        shown = [each for name in names for each in evidence.at(name, row["id"]).found]
        # A blank gradient has a reservation of its own.
        if row["kind"] == "upslope" and not math.isnan(row[GRADIENT]) and work.ran("roads"):
            from peatdocs.assessment.works import gradient_there  # A site with no map needs no GIS library.

            shown += gradient_there.below(part, road, work)
        if row["kind"] != "borrow pit":
            yield _Earthwork(row, GroundThere.of(shown), _spoil_fails, is_only_typed)


def _spoil_fails(row: Row, there: GroundThere, work: Work) -> bool:
    soils = spoil_in_soils(there.under(row), work)
    return spoil_rules.any_short([*soils.counting, *soils.doubting], work)


def _bunds(evidence: Evidence, work: Work) -> Iterator[_Earthwork]:
    """Each bund that was analysed, at the least depth and slope of its places, which include its design values."""
    if (found := work.find(Bunds)) is None:
        return
    layout = work.of(Layout)
    for bund in records(found.bunds.dropna(subset="fos")):
        part = layout.by_id[bund["part"]]
        least = {column: min(place[column] for place in found.places[bund["id"]]) for column in (DEPTH, SLOPE)}
        mapped = evidence.mapped(footprint_of(part, layout) or part).found
        of_store = evidence.at(part.within, bund["id"]).found if part.drawn is None else ()
        yield _Earthwork(bund | least, GroundThere.of((*mapped, *of_store)), _bund_fails)


def _bund_fails(row: Row, there: GroundThere, work: Work) -> bool:
    found = work.of(Bunds)
    places = (*found.places[row["id"]], *found.doubting[row["id"]])
    worsened = [there.under(place) for place in places if there.worse_than(place)]
    return not found.would_pass(row["id"], worsened, work)


def _faces(evidence: Evidence, work: Work) -> Iterator[_Earthwork]:
    """The face with the steepest ground behind it, at each part that is not a road.

    The ground may fairly be level behind any other, or behind both sides of a road that runs straight up a slope. A
    face that is too low for its peat has a reservation of its own.
    """
    if (found := work.find(cuts.Cuts)) is None:
        return
    slopes, owners = found.faces["ground_slope_deg"], found.sides
    steepest = slopes == slopes.groupby(owners).transform("max")
    for row in records(gather(work, "cuts").assign(part=owners)[steepest]):
        part = work.of(Layout).by_id.get(row["part"])
        if part and not part.is_road and not math.isnan(row["ground_slope_deg"]):
            there = evidence.at(part.id, part.id).only(SLOPE)
            yield _Earthwork(row | {SLOPE: row["ground_slope_deg"]}, there, _face_fails)


def _face_fails(row: Row, there: GroundThere, work: Work) -> bool:
    return cuts.falls_short(row, there.under(row)[SLOPE], work)
