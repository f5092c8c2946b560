"""Reads the measures of one layout from its assessment. What a site cannot give is not assessed, and is never 0."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from peatdocs import formats
from peatdocs.assessment.peat_management import PeatManagement
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.balance import Balance
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT, Band

NOT_ASSESSED = Band.NOT_ASSESSED.value
STAGES = ("pre", "post")
_ROADS = {
    "excavated": "excavated_road_m",
    "floating": "floating_road_m",
    "upgraded": "upgraded_road_m",
    "existing": "existing_road_m",
    "cable": "cable_m",
}
_ONE_CROSSING_M = 2.0
"""Places where routes meet water that are nearer together than this are one crossing, as at a junction on a bridge."""
_STAND_INS = ("risk_pre", "risk_post")
"""The measures of risk where no layout has a register."""


@dataclass(frozen=True)
class MeasuredValue:
    """One layout's value of one measure."""

    value: float | str
    note: str = ""
    """Why it is not assessed, or what it leaves out. A number that has a note is incomplete."""

    @property
    def known(self) -> bool:
        """Whether it was assessed."""
        return self.value != NOT_ASSESSED


Measures = Iterator[tuple[str, MeasuredValue]]
NO_REGISTER = MeasuredValue(NOT_ASSESSED, "The layout has nothing that is rated in this way.")
_UNRATED = MeasuredValue(NOT_ASSESSED, "The register lacks what it needs to give a highest rating.")


def of(assessment: Assessment) -> dict[str, MeasuredValue]:
    """Every measure, by its name in ``comparison.csv``."""
    readers = (_verdict, _parts, _peat, _carbon, _roads, _crossings, _risks)
    return {name: value for read in readers for name, value in read(assessment)}


def without_stand_ins(names: Collection[str]) -> list[str]:
    """The measures to print. The two placeholders for risk are dropped if any layout has a real register."""
    by_register = any(name.startswith("risk_") and name not in _STAND_INS for name in names)
    return [name for name in names if not (by_register and name in _STAND_INS)]


def _lacking(reason: str, *names: str) -> Measures:
    return ((name, MeasuredValue(NOT_ASSESSED, reason)) for name in names)


def _verdict(assessment: Assessment) -> Measures:
    outcome = assessment.outcome
    yield "verdict", MeasuredValue(outcome.verdict.value)
    yield "reservations", MeasuredValue(len(outcome.reservations))
    if outcome.lowest:
        yield "lowest_factor", MeasuredValue(float(outcome.lowest.factor))
    else:
        yield from _lacking("No factor was worked out.", "lowest_factor")


def _parts(assessment: Assessment) -> Measures:
    rows = assessment.of(Schedule).table
    if rows.empty:
        yield from _lacking("No works are given.", "parts", "parts_under_limit", "parts_not_assessed")
        return
    unjudged = rows["band"] == Band.NOT_ASSESSED
    yield "parts", MeasuredValue(len(rows))
    if unjudged.all():
        yield from _lacking("No part could be assessed.", "parts_under_limit")
    else:
        note = f"No conclusion is drawn for {_named(rows['id'][unjudged].tolist())}." if unjudged.any() else ""
        yield "parts_under_limit", MeasuredValue(int(rows["band"].isin(SHORT).sum()), note)
    # A part that fails one check may also lack another.
    yield "parts_not_assessed", MeasuredValue(int((unjudged | (rows["lacks"].fillna("") != "")).sum()))


def _peat(assessment: Assessment) -> Measures:
    if (balance := assessment.find(Balance)) is None:
        yield from _lacking(_why_no_balance(assessment), "peat_m3", "deep_peat_m3", "deep_peat_area_m2")
        return
    note = _left_out(balance)
    yield "peat_m3", MeasuredValue(balance.peat_m3, note)
    yield "deep_peat_m3", MeasuredValue(balance.deep_peat_m3, note)
    yield "deep_peat_area_m2", MeasuredValue(balance.deep_peat_area_m2, note)


def _why_no_balance(assessment: Assessment) -> str:
    if not assessment.site.settings.peat_balance.enabled:
        return "The peat balance is switched off."
    return "No footprint or road is drawn on ground whose depth is known."


def _left_out(balance: Balance) -> str:
    notes = [f"The depth is not known under all of {_named(balance.incomplete)}."] if balance.incomplete else []
    if balance.without_shape:
        notes.append(f"Nothing is counted for {_named(balance.without_shape)}, for want of an outline.")
    if balance.base_not_reached:
        # It names no part, so that two layouts on the same probes keep their column of changes.
        notes.append("Some depths are only lower bounds, so more may be dug.")
    return " ".join(notes)


def _carbon(assessment: Assessment) -> Measures:
    balance, plan = assessment.find(Balance), assessment.find(PeatManagement)
    if balance is None:
        yield from _lacking(_why_no_balance(assessment), "carbon_t", "co2_t")
    elif plan is None or plan.carbon_t is None or plan.co2_t is None:
        yield from _lacking("The peat’s dry density and carbon fraction are not given.", "carbon_t", "co2_t")
    else:
        yield "carbon_t", MeasuredValue(plan.carbon_t, _left_out(balance))
        yield "co2_t", MeasuredValue(plan.co2_t, _left_out(balance))


def _roads(assessment: Assessment) -> Measures:
    lines, note = _lines(assessment.of(Layout))
    if not lines:
        yield from _lacking("No road is drawn.", *_ROADS.values())
        return
    for construction, name in _ROADS.items():
        yield (
            name,
            MeasuredValue(math.fsum(part.drawn.length for part in lines if part.construction == construction), note),
        )


def _lines(layout: Layout) -> tuple[list[Part], str]:
    """The roads that are drawn as lines, and a note of any that are not."""
    undrawn = [part.id for part in layout.parts if part.is_road and not part.road and not layout.in_pieces(part)]
    note = f"Nothing is counted for {_named(undrawn)}, for want of a centre line." if undrawn else ""
    return [part for part in layout.parts if part.road], note


def _crossings(assessment: Assessment) -> Measures:
    """The number of places where roads cross watercourses, and how many of them no existing road crosses at.

    No method of the assessment gives this, so it is counted here.
    """
    (lines, note), gis = _lines(assessment.of(Layout)), assessment.site.gis
    names = ("stream_crossings", "new_stream_crossings")
    if not (lines and gis and gis.watercourses):
        yield from _lacking("No watercourse is mapped." if lines else "No road is drawn.", *names)
        return
    water = gis.watercourses.geometry
    shapes = np.array([part.drawn for part in lines], dtype=object)
    road, stream = shapely.STRtree(water).query(shapes, predicate="intersects")
    meetings = shapely.intersection(shapes[road], water[stream])
    crossings = shapely.get_parts(shapely.union_all(shapely.buffer(meetings, _ONE_CROSSING_M / 2)))
    in_use = shapely.union_all([part.drawn for part in lines if part.construction in ("existing", "upgraded")])
    yield names[0], MeasuredValue(len(crossings), note)
    yield names[1], MeasuredValue(int((~shapely.intersects(crossings, in_use)).sum()), note)


def _risks(assessment: Assessment) -> Measures:
    """The highest rating before and after controls, for each kind of register separately, since their scales differ."""
    yield from ((name, MeasuredValue(NOT_ASSESSED, "There is no risk register.")) for name in _STAND_INS)
    for by, *ratings in filter(None, (result.highest_risk() for result in assessment.speakers.values())):
        for stage, rating in zip(STAGES, ratings, strict=True):
            value = _UNRATED if rating.casefold() == NOT_ASSESSED else MeasuredValue(rating)
            yield f"risk_{stage}_by_{by.replace(' ', '_')}", value


def _named(names: Collection[str]) -> str:
    return formats.listed(names, most=6)
