"""A better place nearby for each element that is in a buffer zone or under its limit."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely.affinity import translate

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain import evidence
from peatdocs.assessment.terrain.between import Between, Found
from peatdocs.assessment.terrain.buffers import Buffers
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.evidence import SLIDING
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import BUILT, Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.terrain.shapes import lattice, spread
from peatdocs.formats import listed

STEPS = 10
"""Places are tried on a square grid, with this many steps to the radius."""
ALIKE = 0.01
"""Places within this share of the best are as good as it, and the nearest of them is taken."""
_WORTHWHILE = 0.05
"""The least gain that justifies a move which leaves a problem: a share of the footprint, or of the factor."""
_MOST_SURVEYS = 12
"""No more places than this are surveyed for one element. The best of those is then taken."""


@dataclass(frozen=True)
class Micrositing(Result):
    """The outcome of the search for a better place, for each element that needed one."""

    table: pd.DataFrame
    """A row for each. ``outcome`` is ``clear`` of every zone and failed check, ``better``, or ``none``.

    ``still_to_show`` names the checks that nothing at the new place shows to pass.
    """
    outlines: tuple[Any, ...]
    """Each one's shape in its new place."""
    step_m: float

    @property
    def moves(self) -> pd.DataFrame:
        """The elements that have a better place."""
        return self.table[self.table["outcome"] != "none"]

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``micrositing.csv``."""
        return {"micrositing": self.table}

    def layers(self) -> Mapping[str, GisLayer]:
        """The moves, and the moved footprints."""
        moves = self.moves
        if moves.empty:
            return {}
        ends = moves[["from_easting", "from_northing", "easting", "northing"]].to_numpy(float).reshape(-1, 2, 2)
        layers = {"micrositing_moves": GisLayer(shapely.linestrings(ends), moves)}
        outlines = np.array(self.outlines, dtype=object)[moves.index]
        if (drawn := shapely.area(outlines) > 0).any():
            layers["micrositing_footprints"] = GisLayer(outlines[drawn], moves[["id"]][drawn])
        return layers

    def recommendations(self) -> Iterator[Recommendation]:
        """The moves, and the elements that no move helps."""
        yield from Recommendation.at(self.moves["id"], "consider-moves", Priority.DESIGN)
        yield from Recommendation.at(self.table["id"][self.table["outcome"] == "none"], "relocate", Priority.DESIGN)


@dataclass(frozen=True)
class _Trials:
    """The results for one element at each place that is tried. The first place is where it stands.

    The ground is first estimated from a few points. ``record`` replaces an estimate with what a survey finds.
    """

    shifts: Array
    """The move to each place, in m east and north."""
    factor: Array
    """The worst under its shape: infinite with no peat, and NaN if any of it is not assessed."""
    limit: Array
    depth: Array
    """The greatest under its shape."""
    overlap: dict[str, Array]
    """The share of its shape in each kind of zone."""

    @property
    def shortfall(self) -> Array:
        """How far each factor is under its limit, as a share of that limit. It is 0 where there is no factor."""
        return np.maximum(1 - np.nan_to_num(self.factor / self.limit, nan=1), 0)

    @property
    def zoned(self) -> Array:
        """At each place, the sum of the shares of the element that are in each kind of zone."""
        return sum(self.overlap.values(), np.zeros(len(self.shifts)))

    def zones(self, trial: int) -> str:
        """The kinds of zone that the element touches at one place."""
        return ", ".join(kind for kind, shares in self.overlap.items() if shares[trial] > 0)

    def record(self, trial: int, found: Found) -> None:
        """Replace the estimate at one place with the worst of the ground that a survey found there."""
        factor, limit, depth = _worst(found, places=1)
        self.factor[trial], self.limit[trial], self.depth[trial] = factor[0], limit[0], depth[0]


def assess(work: Work) -> Micrositing | None:
    """Search around each element that needs it. None if none does."""
    settings = work.site.settings.micrositing
    if not settings.enabled or work.find(DepthSurface) is None:
        return None
    works, surveyor = work.of(Layout).placed, Surveyor(Between(work))
    step = settings.radius_m / STEPS
    # The moves to try: a square lattice within the radius, nearest first, so that the first is no move at all.
    shifts = lattice(shapely.box(-STEPS, -STEPS, STEPS, STEPS), 1.0)
    shifts = shifts[np.argsort(np.hypot(*shifts.T), kind="stable")]
    shifts = step * shifts[np.hypot(*shifts.T) <= STEPS]
    rows, outlines = [], []
    footprints = shapely.STRtree([part.shape for part in works if part.form == "footprint"])
    for piece in _in_need(works, work):
        checks = work.of(Schedule).by_part[piece.id]
        moved = np.array([translate(piece.shape, *shift) for shift in shifts], dtype=object)
        trials = _tried(piece, shifts, moved, surveyor.between, work)
        _record_standing(piece, trials, surveyor, work)
        best, there = _surveyed_best(piece, trials, _allowed(piece, moved, footprints, work), surveyor, work)
        unproven = evidence.unproven_checks(piece, checks, there, surveyor.between) if there else []
        row = _row(piece, trials, best, unproven, work)
        if there and there.band is Band.NOT_ASSESSED:
            row["factor_after"] = np.nan  # The check would give none, for want of probes.
        rows.append(row)
        outlines.append(moved[best])
    return Micrositing(pd.DataFrame(rows), tuple(outlines), step) if rows else None


def _in_need(works: list[Part], work: Work) -> list[Part]:
    """The parts to search around.

    A road with a line is left to the search for a new line. If that is off, its governing point alone is searched.
    """
    by_its_point = not work.site.settings.realignments.enabled
    buffers, maps, footings = work.find(Buffers), work.find(StabilityMaps), work.of(Layout).footings
    zoned = set(buffers.touched_by) if buffers else set()
    low = shapely.STRtree(maps.low.geometry if maps else [])
    chosen = []
    for piece in works:
        checks, footing = work.of(Schedule).by_part[piece.id], footings.get(piece.id)
        slides = any(check.band in SHORT and check.meets in SLIDING for check in checks)
        if piece.road and slides and by_its_point and piece.construction not in BUILT:
            worst = footing.governing if footing and footing.band in SHORT else None
            point = piece.drawn.interpolate(worst["chainage_m"]) if worst else piece.point
            chosen.append(replace(piece, drawn=None, road="", easting=point.x, northing=point.y))
        elif not piece.road and (slides or piece.id in zoned or low.query(piece.shape, predicate="intersects").size):
            chosen.append(piece)
    return chosen


def _tried(piece: Part, shifts: Array, moved: Any, between: Between, work: Work) -> _Trials:
    """An estimate of the ground at every place, and its overlap with the zones."""
    shape = piece.shape
    if piece.drawn is None and not evidence.is_one_point(piece, work):
        shape = shape.buffer(work.site.settings.audit.nearby_m, quad_segs=4)  # It stands for all this ground.
    points = spread(shape, max(5, math.sqrt(shape.area) / 15))
    found = evidence.ground_after_move(piece, (shifts[:, None] + points).reshape(-1, 2), between, work)
    overlap = {}
    if buffers := work.find(Buffers):
        around = shapely.box(*shapely.total_bounds(moved)).buffer(1)
        for kind in buffers.rules:
            zones = buffers.zones.geometry[(buffers.zones.attributes["kind"] == kind).to_numpy()]
            near = shapely.union_all(shapely.intersection(zones[shapely.intersects(zones, around)], around))
            share = shapely.area(shapely.intersection(moved, near)) / piece.shape.area if piece.shape.area else 1.0
            # A shape that only touches a zone has no area in it, but must not count as clear of it.
            overlap[kind] = shapely.intersects(moved, near) * np.maximum(share, 1e-6)
    return _Trials(shifts, *_worst(found, places=len(shifts)), overlap)


def _worst(found: Found, places: int) -> tuple[Array, Array, Array]:
    """The worst factor, its limit and the greatest depth at each of some places.

    ``found`` has the same number of points for each place, one place after another. No peat is an infinite factor.
    """
    factor = np.where(found.depth == 0, np.inf, found.critical).reshape(places, -1)
    limit, depth = found.limit.reshape(places, -1), found.depth.reshape(places, -1)
    worst = np.arange(places), np.argmin(factor / limit, axis=1)  # A NaN is taken as the least.
    return factor[worst], limit[worst], depth.max(axis=1)


def _record_standing(piece: Part, trials: _Trials, surveyor: Surveyor, work: Work) -> None:
    """Record the first trial, which is no move, with the factor of the element's own check against sliding."""
    here = evidence.footing_after_move(piece, trials.shifts[0], surveyor, work)
    trials.record(0, evidence.factors_on(here, piece, surveyor.between, work))
    checks = work.of(Schedule).by_part[piece.id]
    governing = next((check for check in checks if check.meets in SLIDING), None)
    if governing and surveyor.between.slopes and governing.band is not Band.NO_PEAT:
        trials.factor[0], trials.limit[0] = governing.factor, governing.limit


def _surveyed_best(
    piece: Part, trials: _Trials, allowed: Mask, surveyor: Surveyor, work: Work
) -> tuple[int, Footing | None]:
    """The best place and the ground under it, or 0 and None if no move helps.

    An estimate can miss a probe or a bank, and a survey of every place would be slow. So the place that seems best is
    surveyed as its check would do it, and the choice is made again, until it falls on a place that has been surveyed.
    """
    under_limit = any(check.band in SHORT for check in work.of(Schedule).by_part[piece.id])
    surveyed: dict[int, Footing | None] = {0: None}
    while True:
        assessed = ~np.isnan(trials.factor if surveyor.between.slopes else trials.depth)
        if len(surveyed) > _MOST_SURVEYS:
            assessed &= np.isin(np.arange(len(assessed)), list(surveyed))
        best = _best(trials, allowed & assessed, under_limit)
        if best in surveyed:
            return best, surveyed[best]
        surveyed[best] = there = evidence.footing_after_move(piece, trials.shifts[best], surveyor, work)
        trials.record(best, evidence.factors_on(there, piece, surveyor.between, work))


def _allowed(piece: Part, moved: Any, footprints: shapely.STRtree, work: Work) -> Mask:
    """Which places may be moved to: those no further outside the boundary, and on no footprint that it misses now."""
    allowed = np.ones(len(moved), dtype=bool)
    gis = work.site.gis
    if gis and gis.boundary is not None and gis.boundary.intersects(piece.shape):
        outside = shapely.area(shapely.difference(moved, gis.boundary))
        allowed &= shapely.intersects(moved, gis.boundary) & (outside <= outside[0] + 1e-6)
    place, met = footprints.query(moved, predicate="intersects")
    met_already = footprints.query(piece.shape, predicate="intersects")
    allowed[place[~np.isin(met, met_already)]] = False
    return np.asarray(allowed)


def _best(trials: _Trials, allowed: Mask, under_limit: bool) -> int:
    """The index of the best allowed place, or 0 to stay put if no move gains enough.

    The places are narrowed down in turn: to those with the least shortfall, then the least in zones, the highest factor
    and the shallowest peat. Of those that are left, the nearest is taken.
    """
    factor = np.nan_to_num(trials.factor / trials.limit, nan=0, posinf=1e6)
    shortfall, zoned, left = trials.shortfall, trials.zoned, allowed.copy()
    if not left.any():
        return 0
    for cost in (shortfall, zoned, 1 / np.maximum(factor, 1e-6), trials.depth):
        left &= cost <= cost[left].min() * (1 + ALIKE)
    best = int(left.argmax())
    problems = [(amounts[0], amounts[best]) for amounts in (shortfall, zoned) if amounts[0] > 0]
    helps = any(after == 0 or before - after >= _WORTHWHILE for before, after in problems)
    if under_limit:
        # With no factor to compare, for want of terrain, shallower peat stands for a higher one.
        gain = factor[best] / factor[0] if factor[0] else trials.depth[0] / max(trials.depth[best], 1e-9)
        helps |= bool(gain >= 1 + _WORTHWHILE)
    return best if helps else 0


def _row(piece: Part, trials: _Trials, best: int, unproven: list[str], work: Work) -> dict[str, Any]:
    east, north = trials.shifts[best]
    clear = trials.shortfall[best] == 0 and trials.zoned[best] == 0 and not unproven
    row = {
        "id": piece.id,
        "kind": piece.kind,
        "road": piece.is_road,
        "outcome": "none" if not best else "clear" if clear else "better",
        "design_factor": _design_factor(piece, work),
        "from_easting": piece.point.x,
        "from_northing": piece.point.y,
    }
    move = {
        "easting": piece.point.x + east,
        "northing": piece.point.y + north,
        "distance_m": math.hypot(east, north),
        "bearing_deg": math.degrees(math.atan2(east, north)) % 360,
    }
    row |= move if best else dict.fromkeys(move, np.nan)
    for stage, trial in (("before", 0), ("after", best)):
        known = stage == "before" or best
        row[f"factor_{stage}"] = trials.factor[trial] if known else np.nan
        row[f"limit_{stage}"] = trials.limit[trial] if known else np.nan
        row[f"depth_{stage}_m"] = trials.depth[trial] if known else np.nan
        row[f"zones_{stage}"] = trials.zones(trial) if known else ""
    return row | {"still_to_show": listed(unproven)}


def _design_factor(piece: Part, work: Work) -> float:
    """The factor at the element's own row of ``infrastructure.csv``. NaN if it has none."""
    rows = work.of(Stability).elements
    return float(rows["critical"][rows["id"] == piece.id].min())
