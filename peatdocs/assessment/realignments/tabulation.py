"""A proposal as rows of the result tables."""

import math
from collections.abc import Iterator
from typing import Any

import shapely
from shapely.ops import substring

from peatdocs import formats
from peatdocs.assessment.realignments.constraints import Surroundings
from peatdocs.assessment.realignments.proposal import Proposal
from peatdocs.assessment.realignments.search import gradient_percent
from peatdocs.assessment.results import Check
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.terrain.routing import Detour
from peatdocs.calc.terrain.volumes import dig
from peatdocs.inputs.field_data.row_findings import Row


def of_road(found: Proposal, moves: list[Row]) -> Row:
    """Its row of ``realignments.csv``."""
    row: Row = {"road": found.road.road, "part": found.road.id, "outcome": found.outcome, "method_after": ""}
    for stage, trial in (("before", found.before), ("after", found.after)):
        if trial:
            row |= {f"{key}_{stage}": value for key, value in _governing(trial.checks).items()}
    wanting = found.after.wanting if found.after else []
    return row | {
        "greatest_offset_m": max((move["greatest_offset_m"] for move in moves), default=math.nan),
        "construction": found.road.construction,
        "under_limit_before_m": found.short_before_m,
        "under_limit_after_m": found.short_after_m,
        "bound": " ".join(found.bound),
        "still_short": _methods(wanting, *SHORT),
        "not_assessed": _methods(wanting, Band.NOT_ASSESSED),
    }


def of_moves(found: Proposal, around: Surroundings, surveyor: Surveyor) -> Iterator[tuple[Row, Any]]:
    """A row of ``realignment_moves.csv`` for each detour, with its line."""
    for detour in (detour for length in found.lengths for detour in length.way.detours):
        old = substring(found.road.drawn, detour.start, detour.end)
        points = shapely.points(shapely.get_coordinates(shapely.segmentize(detour.line, 0.5)))
        row = {
            "road": found.road.road,
            "outcome": found.outcome,
            "from_m": detour.start,
            "to_m": detour.end,
            "length_m": detour.line.length,
            "greatest_offset_m": float(shapely.distance(points, found.road.drawn).max()),
            "gradient_percent": gradient_percent(detour.line, surveyor),
            "peat_change_m3": _more_dug(found.road, old, detour, surveyor),
            "zones": ", ".join(around.zones_entered(detour.line)),
        }
        yield row, detour.line


def of_lengths(found: Proposal) -> Iterator[Row]:
    """A row of ``realignment_lengths.csv`` for each length that was searched."""
    for length in found.lengths:
        row = {"road": found.road.road, "from_m": length.start, "to_m": length.end, "moved": bool(length.way.detours)}
        yield row | {"bound": " ".join(length.way.bound) if found.bound else ""}


def _governing(checks: tuple[Check, ...]) -> Row:
    """The factor of the worst check that has one, as in ``works.csv``."""
    worst = next((check for check in checks if not math.isnan(check.factor)), checks[0])
    return {"factor": worst.factor, "limit": worst.limit, "method": worst.method}


def _methods(checks: list[Check], *bands: Band) -> str:
    return formats.listed(dict.fromkeys(check.method for check in checks if check.band in bands))


def _more_dug(road: Part, old: Any, detour: Detour, surveyor: Surveyor) -> float:
    """The peat dug for a detour, less that for the length it replaces. NaN if some of the old depth is not known."""
    if road.floating:
        return 0.0
    rules = surveyor.between.settings.peat_balance
    outlines = (line.buffer(road.width_m / 2, cap_style="flat") for line in (old, detour.line))
    depth_at = surveyor.between.depth_at
    before, after = (dig(each, depth_at, batter_deg=rules.batter_deg, fibrous=rules.fibrous_m) for each in outlines)
    return math.nan if before.unknown_area or after.unknown_area else after.volume - before.volume
