"""Finds the lengths of one road that fall short, searches each, and says what the whole new line comes to."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.mapped_roads import designs_of
from peatdocs.assessment.realignments.constraints import Surroundings
from peatdocs.assessment.realignments.margins import Margins
from peatdocs.assessment.realignments.search import WORTHWHILE, Stretch, Way
from peatdocs.assessment.realignments.trial import RoadTrial, judged
from peatdocs.assessment.sections import Sections
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import BUILT, Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.bands import SHORT
from peatdocs.calc.terrain.routing import Detour, spliced
from peatdocs.calc.terrain.shapes import chainages, stations
from peatdocs.inputs.field_data.row_findings import records

_STATION_M = 5.0
_AT_A_JUNCTION_M = 15.0
"""Ground that falls short this near a junction or an end is blamed on that, since no bend could avoid it."""
_SHORTER_M = 5.0
"""A line that still falls short is also worth offering if it does so for this much less of its length."""
_NO_WORSE = 0.995
"""A new factor that is this share of the old is no worse, since two searches of one section may differ as much."""
_ROUNDS = 3
"""The most lines that are judged for one road, since each may need cross-sections."""
_LEVEL_GROUND = 1e3
"""Stands for the factor against sliding where nothing drives it."""


@dataclass(frozen=True)
class Length:
    """A length of the old line that falls short, between two chainages, and what its search found."""

    start: float
    end: float
    way: Way


@dataclass(frozen=True)
class Proposal:
    """What came of the search for one road. It has a new ``line`` only if that is worth offering."""

    road: Part
    lengths: tuple[Length, ...]
    before: RoadTrial
    short_before_m: float
    line: Any = None
    after: RoadTrial | None = None
    short_after_m: float = math.nan
    also_bound: tuple[str, ...] = ()
    """What stood in the way, beyond what each length's search found."""

    @property
    def outcome(self) -> str:
        """``clear`` only if the road passes every check on the new line."""
        return "none" if self.after is None else "better" if self.after.wanting else "clear"

    @property
    def bound(self) -> list[str]:
        """The constraints that kept it from passing. If the design fails on any peat, that alone is given."""
        if self.after and not any(check.band in SHORT for check in self.after.checks):
            return []
        found = [*(name for length in self.lengths for name in length.way.bound), *self.also_bound]
        return ["design"] if "design" in found else list(dict.fromkeys(found))


@dataclass(frozen=True)
class Proposer:
    """Proposes a line for one road."""

    around: Surroundings
    surveyor: Surveyor

    def proposal(self) -> Proposal:
        """The best line of a few rounds. Each learns from any cross-section that failed in the one before."""
        road, work = self.around.road, self.around.work
        before = RoadTrial(work.of(Schedule).by_part[road.id], work.find(FloatingRoads), work.find(Sections))
        unmoved = Proposal(road, (), before, self._margins.short_m(self._footing.samples))
        if road.construction in BUILT:
            return replace(unmoved, also_bound=("existing",))
        margins = self._margins
        if not unmoved.short_before_m:
            margins = replace(margins, sliding_needed=_sliding_needed(road, before))
        if not (margins.of(self._footing.samples) < 1).any():
            return replace(unmoved, also_bound=("unplaced",))
        if self.surveyor.between.slopes is None:
            return replace(unmoved, also_bound=("terrain",))
        rounds = list(self._rounds(unmoved, margins))
        offered = [each for each in rounds if self._is_worth_offering(each)]
        if not offered:
            lengths = tuple(replace(each, way=replace(each.way, detours=[])) for each in rounds[-1].lengths)
            unmoved = replace(unmoved, lengths=lengths, also_bound=rounds[-1].also_bound)
            # If no constraint is to blame, a line was found but it made another check worse.
            return unmoved if unmoved.bound else replace(unmoved, also_bound=("checks",))
        best = max(offered, key=lambda each: each.after.margin if each.after else 0)
        return best if best.bound or best.outcome == "clear" else replace(best, also_bound=rounds[-1].also_bound)

    @cached_property
    def _footing(self) -> Footing:
        return self.around.work.of(Layout).footings[self.around.road.id]

    @cached_property
    def _margins(self) -> Margins:
        road, work = self.around.road, self.around.work
        floating = work.find(FloatingRoads) if road.floating else None
        typed = records(floating.roads[~floating.roads["mapped"]]) if floating else []
        return Margins(work.site.settings, tuple(designs_of(road, typed, work)) if floating else ())

    def _rounds(self, unmoved: Proposal, margins: Margins) -> Iterator[Proposal]:
        """A proposal from each round of search.

        If a new line's section fails, the next round asks for better sliding.
        """
        road = unmoved.road
        for _ in range(_ROUNDS):
            lengths = tuple(self._searched(margins))
            found = replace(unmoved, lengths=lengths, also_bound=("section",) if margins.sliding_needed else ())
            if not (detours := [detour for length in lengths for detour in length.way.detours]):
                yield found
                return
            found = self._judged(found, detours)
            assert found.after
            needed = 0.0 if found.short_after_m else _sliding_needed(road, found.after)
            yield replace(found, also_bound=("section",)) if needed else found
            if needed <= margins.sliding_needed:
                return
            margins = replace(margins, sliding_needed=needed)

    def _judged(self, found: Proposal, detours: list[Detour]) -> Proposal:
        moved = replace(found.road, drawn=spliced(found.road.drawn, detours))
        footing = self.surveyor.footing(moved)
        after = judged(moved, footing, self.around.work)
        return replace(found, line=moved.drawn, after=after, short_after_m=self._margins.short_m(footing.samples))

    def _is_worth_offering(self, found: Proposal) -> bool:
        """Whether a new line is no worse than the old, and also passes, fails over less length or gains enough."""
        if found.after is None:
            return False
        before, after = found.before.margin, found.after.margin
        cleared = (found.short_after_m == 0 and found.short_before_m > 0) or after >= 1
        shorter = found.short_after_m <= found.short_before_m - _SHORTER_M
        return after >= _NO_WORSE * before and (cleared or shorter or after >= WORTHWHILE * before)

    def _searched(self, margins: Margins) -> Iterator[Length]:
        """Each length that falls short, with what its search found.

        Only the stretches near such a length are searched, each alone, so a long road that mostly passes is quick.
        """
        road, rules, samples = self.around.road, margins.settings.realignments, self._footing.samples
        chainage = samples["chainage_m"].to_numpy(float)
        short = np.unique(chainage[margins.of(samples) < 1])
        along = chainages(road.drawn.length, _STATION_M)
        held = self.around.junctions(stations(road.drawn, along)[0])
        # Room to swing out to the corridor's edge at a shallow angle, and to bend at both ends of that.
        lead = 3 * rules.corridor_m + 2 * rules.least_radius_m
        # The stations within that distance of ground that falls short, and then the steps between them that may move.
        near = np.searchsorted(short, along + lead) > np.searchsorted(short, along - lead)
        moves = (near[:-1] | near[1:]) & ~(held[:-1] & held[1:])
        fixed = np.concatenate([along[held], along[[0, -1]]])
        for first, last in _runs(moves, held):
            stretch = along[first : last + 1]
            if not len(own := short[(short >= stretch[0]) & (short <= stretch[-1])]):
                continue
            way = Way([], ("junction",))
            if moves[first]:
                under = samples[(chainage >= stretch[0]) & (chainage <= stretch[-1])]
                way = Stretch(self.around, self.surveyor, margins, stretch, under).search()
            if way.bound == ("corridor",) and _comes_near(own, fixed):
                way = replace(way, bound=("junction",))
            yield Length(float(own[0]), float(own[-1]), way)


def _runs(moves: Mask, held: Mask) -> Iterator[tuple[int, int]]:
    """The first and last stations of each run of steps that may all move or may not. A held station ends a run too."""
    changes = (moves[:-1] != moves[1:]) | (moves[1:] & held[1:-1])
    ends = [0, *(np.flatnonzero(changes) + 1).tolist(), len(moves)]
    return pairwise(ends)


def _comes_near(short: Array, fixed: Array) -> bool:
    """Whether either end of a length that falls short is beside one of the ``fixed`` chainages."""
    return bool(np.abs(short[[0, -1], None] - fixed).min() <= _AT_A_JUNCTION_M)


def _sliding_needed(road: Part, trial: RoadTrial) -> float:
    """The sliding factor at which a floating road's failed sections would be expected to pass, or 0 if none failed.

    A section's factor is taken to vary as the square root of the sliding factor, hence the square.
    """
    if not (trial.floating and trial.sections):
        return 0.0
    rows = trial.floating.roads
    sliding = rows[rows["mapped"] & (rows["part"] == road.id)].set_index("id")["sliding"].clip(upper=_LEVEL_GROUND)
    failed = (study for study in trial.sections.short if study.road in sliding.index)
    return max((float(sliding[study.road]) * (study.limit / study.factor) ** 2 for study in failed), default=0.0)
