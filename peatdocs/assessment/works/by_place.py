"""The assessment as its readers think of it: all that every method says of each part of the works."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.outcome import Outcome
from peatdocs.assessment.results import Check, Need
from peatdocs.assessment.risk.ratings import PartRating, Ratings
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.naming import NOT_PASSING, steepest_line
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.places import Places
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, records

_OF_THE_GROUND = (Need.DESIGN_VALUES, "Ground between probes")
"""The checks of probes and of open ground. Where those lie under a part, its own check of that ground has them."""
_CONTRADICTING = ("weaker-soil-there", "deeper-ground", "typed-ground-differs")
"""The reservations that rest on data from a part's own place, which are worse than the values that it passed on."""


@dataclass(frozen=True)
class Standing:
    """All that the assessment says of one part of the works: its checks, ratings, reservations and recommendations."""

    part: Part
    row: Row
    """Its row of ``works.csv``."""
    checks: tuple[Check, ...]
    """The governing one first."""
    related: tuple[Check, ...]
    """Checks that do not pass, of a spoil area beside it or of a slip elsewhere on its steepest line."""
    ratings: tuple[PartRating, ...]
    """Its own, or else those of the road that it is a length of."""
    reservations: tuple[Reservation, ...]
    """Those that name it, each worded without its list of places."""
    recommendations: tuple[tuple[str, Recommendation], ...]
    """Those that name it, the most pressing first, each after the method that makes it."""
    worst_ground: Row | None
    """The ground under it that has the least margin, if it is judged on that ground."""
    pits: tuple[Row, ...]
    """The exploratory holes that are as near to it as a probe must be to count."""
    reserved: bool
    """Whether the site has a reservation that may apply here, since it is not tied to particular parts."""
    lower_bound: bool
    """Whether any of its depths stopped short of the base."""

    @property
    def serious(self) -> list[PartRating]:
        """The ratings that call for more than routine measures."""
        return [rating for rating in self.ratings if rating.serious]

    @property
    def pressing(self) -> list[Recommendation]:
        """What must be done there now, or changed in its design."""
        return [each for _, each in self.recommendations if each.priority in (Priority.URGENT, Priority.DESIGN)]

    @property
    def contradictions(self) -> list[Reservation]:
        """The reservations which say that it was checked on better ground than the data show there."""
        return [each for each in self.reservations if each.code in _CONTRADICTING]

    @property
    def fails(self) -> bool:
        """Whether it falls short, or could not be fully checked."""
        return self.row["band"] in NOT_PASSING

    @property
    def needs_action(self) -> bool:
        """Whether routine good practice is not enough."""
        return self.fails or bool(self.related or self.pressing or self.serious or self.contradictions)

    @property
    def tint(self) -> str:
        """The band in whose colour it is shown. A pass with anything against it has none, so is never green."""
        return self.row["band"] if self.fails or not (self.needs_action or self.reservations or self.reserved) else ""


@dataclass(frozen=True)
class ByPlace:
    """The assessment arranged by place: the ``Standing`` of every part of the works."""

    standings: Mapping[str, Standing]
    """By id, in the order of ``works.csv``."""
    order: tuple[str, ...]
    """The ids by band and margin, worst first."""
    outcome: Outcome

    @classmethod
    def of(cls, assessment: Assessment) -> "ByPlace":
        """An assessment by place. It is made once and kept, since both the report and the plans ask for it."""
        kept: dict[str, ByPlace] = vars(assessment)
        if "_by_place" not in kept:
            kept["_by_place"] = cls._gathered(assessment)
        return kept["_by_place"]

    @classmethod
    def _gathered(cls, assessment: Assessment) -> Self:
        """Gather what the methods say, in time that grows with the number of things said."""
        layout, schedule = assessment.of(Layout), assessment.of(Schedule)
        places = assessment.places
        ratings, reservations, advised = defaultdict(list), defaultdict(list), defaultdict(list)
        for rating in assessment.of(Ratings).found:
            ratings[rating.id].append(rating)
        clauses = assessment.site.settings.report.reservations
        for reservation in assessment.outcome.reservations:
            clause = replace(reservation, parts=()).worded(clauses, assessment.soil)
            for name in {part for place in reservation.parts for part in places.parts_at(place)}:
                reservations[name].append(clause)
        for method, advice in assessment.advice:
            for name in advice.parts:
                advised[name].append((method, advice))
        all_tied = all(_is_tied(each, places) for each in assessment.outcome.reservations)
        related, unproved = _related(assessment), _unproved(assessment)
        pits = assessment.of(GroundInvestigation).pits

        def standing(part: Part) -> Standing:
            footing = layout.footings.get(part.id) if layout.rests_on_ground(part) else None
            return Standing(
                part=part,
                row=schedule.rows[part.id],
                checks=schedule.by_part[part.id],
                related=tuple(related[part.id]),
                ratings=_own_or_shared(ratings[part.id], ratings[part.within if part.road else ""]),
                reservations=tuple(reservations[part.id]),
                recommendations=tuple(advised[part.id]),
                worst_ground=footing.governing if footing else None,
                pits=_near(part, pits, assessment.site.settings.works.probe_within_m),
                reserved=not all_tied,
                lower_bound=part.id in unproved,
            )

        standings = {part.id: standing(part) for part in layout.parts}
        return cls(standings, tuple(schedule.ranked["id"]), assessment.outcome)

    @cached_property
    def worst_first(self) -> list[Standing]:
        """Every part: by band and margin, except that those which need action come before all that do not."""
        return sorted((self.standings[name] for name in self.order), key=lambda each: not each.needs_action)

    @property
    def needing_action(self) -> list[Standing]:
        """The parts for which routine good practice is not enough, worst first."""
        return [standing for standing in self.worst_first if standing.needs_action]

    def parts_in(self, band: str) -> list[str]:
        """The parts in a band, worst first. One that falls short is also named if it could not be fully checked."""
        if band == Band.NOT_ASSESSED:
            return [name for name in self.order if self.standings[name].row["lacks"]]
        return [name for name in self.order if self.standings[name].row["band"] == band]

    def elsewhere_in(self, band: str) -> list[str]:
        """The other places in a band, such as probes and areas of open ground, worst first."""
        return list(dict.fromkeys(check.id for check in self.outcome.in_band(band) if check.part not in self._on_works))

    @property
    def strays(self) -> list[str]:
        """The cut faces and cross-sections that fall short, and that no part's sheet shows, worst first."""
        related = {check.id for standing in self.standings.values() for check in standing.related}
        short = (check for check in self.outcome.checks if check.band in SHORT and check.method not in _OF_THE_GROUND)
        return list(dict.fromkeys(check.id for check in short if not check.part and check.id not in related))

    @cached_property
    def aliases(self) -> dict[str, str]:
        """The part that each name stands for: its own id, or that of a cut face or a length of road that is in it."""
        owners = defaultdict(set)
        for check in self.outcome.checks:
            owners[check.id].add(check.part)
        own = {name: parts.pop() for name, parts in owners.items() if len(parts) == 1}
        # A name such as "T1 north" needs no alias, since the part's own id in it is found anyway.
        others = {name: part for name, part in own.items() if part in self.standings and part not in name}
        return others | {name: name for name in self.standings}

    @cached_property
    def _on_works(self) -> set[str]:
        return {check.part for standing in self.standings.values() for check in standing.checks}


def _is_tied(reservation: Reservation, places: Places) -> bool:
    """Whether a reservation is only about known parts of the works, so that it cannot apply to any other."""
    return bool(reservation.parts) and all(places.parts_at(place) for place in reservation.parts)


def _own_or_shared(own: list[PartRating], of_road: list[PartRating]) -> tuple[PartRating, ...]:
    """A part's ratings. A length of road that no scheme rates takes those of its whole road.

    Its rating for run-out is always its own.
    """
    if any(rating.scheme != "runout" for rating in own):
        return tuple(own)
    return (*(rating for rating in of_road if rating.scheme != "runout"), *own)


def _related(assessment: Assessment) -> dict[str, list[Check]]:
    """The checks that do not pass, by the parts that they seem to be about without belonging to them."""
    schedule, spoil = assessment.of(Schedule), assessment.find(Spoil)
    steepest = {steepest_line(name): name for name in schedule.rows}
    beside = dict(zip(spoil.areas["id"], spoil.areas["element"], strict=True)) if spoil else {}
    related = defaultdict(list)
    for check in assessment.outcome.checks:
        if check.band not in NOT_PASSING or check.method in _OF_THE_GROUND:
            continue
        neighbour = beside.get(check.id, "") if check.part else steepest.get(check.id, "")
        for name in dict.fromkeys(assessment.places.parts_at(neighbour) if neighbour else ()):
            if not any((own.method, own.id) == (check.method, check.id) for own in schedule.by_part[name]):
                related[name].append(check)
    return related


def _unproved(assessment: Assessment) -> set[str]:
    """The parts with a depth that is only a lower bound."""
    layout, typed = assessment.of(Layout), []
    if stability := assessment.find(Stability):
        typed.append(stability.elements.assign(part=stability.elements["id"]))
    if floating := assessment.find(FloatingRoads):
        typed.append(floating.roads)
    if spoil := assessment.find(Spoil):
        typed.append(spoil.areas)
    surveyed = (name for name, footing in layout.footings.items() if footing.samples["depth_lower_bound"].any())
    return {
        *(name for name in surveyed if layout.rests_on_ground(layout.by_id[name])),
        *(name for rows in typed for name in rows["part"][rows["depth_lower_bound"].astype(bool)]),
    }


def _near(part: Part, pits: pd.DataFrame | None, within_m: float) -> tuple[Row, ...]:
    """The exploratory holes within this distance of a part."""
    if pits is None or not part.placed:
        return ()
    places = pits[["easting", "northing"]].to_numpy(float)
    away = np.hypot(*(places - (part.easting, part.northing)).T)
    if part.drawn is not None:
        import shapely  # A site with no map never asks.

        away = np.where(np.isnan(away), math.nan, shapely.distance(part.drawn, shapely.points(np.nan_to_num(places))))
    return tuple(records(pits[away <= within_m]))
