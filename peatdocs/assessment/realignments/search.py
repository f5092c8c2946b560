"""Searches the corridor of one stretch of road, which has no junction within it, for a way round what falls short."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from shapely.ops import substring

from peatdocs.assessment.realignments.constraints import Bar, Surroundings
from peatdocs.assessment.realignments.margins import Margins
from peatdocs.assessment.works.footing import POSITION_ERROR_M
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.bands import Band
from peatdocs.calc.terrain.corridor import Corridor
from peatdocs.calc.terrain.routing import Detour, Network, could_pass, spliced
from peatdocs.calc.terrain.shapes import chainages, stations
from peatdocs.inputs.settings.realignment import RealignmentSettings

WORTHWHILE = 1.05
"""A line that still falls short is worth offering if it raises the lowest factor this many times."""
_CELL_M, _MOST_CELLS = 2.5, 40
"""The search grid's cell. It is coarsened to keep to ``_MOST_CELLS`` between the road and the corridor's edge."""
_SLACK_CELLS = 1.25
"""No place on a line is further than this from a node that the search looked at."""
_TRIES = 3
_TIGHT_RADIUS_M = 2.0
"""Stands for no limit on the radius."""

# Costs are in metres of new road on no peat. A dug road costs one more for each metre's depth of peat under it.
_KEPT = 0.7
"""The old line costs this share of a new one, so that no more is moved than has to be."""
_FOR_A_RADIAN = 15.0
"""The cost of turning through a radian, which keeps a line from wandering."""
_IN_A_ZONE = 2.0
"""The extra cost of each metre in a buffer zone."""
_FALLING_SHORT = 1e4
"""The least cost of a metre that falls short, which outweighs any detour."""
_WORTH_MOVING = 1.25
"""A shortfall costs this many times more on a new line, so that no road is moved from bad ground to ground as bad."""


@dataclass(frozen=True)
class Way:
    """What one search found."""

    detours: list[Detour]
    bound: tuple[str, ...] = ()
    """What kept it from passing all along. Empty if nothing did."""


@dataclass(frozen=True)
class _Links:
    """For each link of a network: its cost, its lowest margin, and the constraints that bar it, as bits of ``Bar``."""

    network: Network
    cost: Array
    margin: Array
    bars: NDArray[np.uint8]
    passable: Mask
    """For each node of the corridor, whether a centre line there is within its edge and on ground that passes."""


@dataclass(frozen=True)
class Stretch:
    """A length of road that may move, between two places that may not."""

    around: Surroundings
    surveyor: Surveyor
    margins: Margins
    chainages: Array
    """The stations at which a new line may leave or rejoin it."""
    samples: pd.DataFrame
    """The ground under it."""

    def search(self) -> Way:
        """A way that passes, or else the one that falls least short.

        The grid only estimates the ground. So each way that is found is then measured as a real road is. If it breaks a
        constraint, the search is repeated with more ``reserve``: a wider clearance and a gentler gradient.
        """
        if not self._has_better_ground and self._fails_on_any_peat:
            return Way([], ("design",))
        if not self._has_better_ground and (self._ground["band"] != Band.NOT_ASSESSED).all():
            return Way([], ("corridor",))
        for reserve in range(_TRIES):
            links = self._links(self._rules.least_radius_m, reserve)
            passing = self._passing(links)
            detours = self._least_short(links) if passing is None else passing
            if not (broken := self._broken(detours, must_pass=passing is not None)):
                return Way(detours, self._binding(links, reserve) if passing is None else ())
        return Way([], (broken,))

    @property
    def _rules(self) -> RealignmentSettings:
        return self.surveyor.between.settings.realignments

    @cached_property
    def _line(self) -> Any:
        return substring(self.around.road.drawn, *self.chainages[[0, -1]])

    @cached_property
    def _corridor(self) -> Corridor:
        cell = max(_CELL_M, self._rules.corridor_m / _MOST_CELLS)
        beyond = self.around.road.width_m / 2 + (_SLACK_CELLS + _TRIES) * cell
        return Corridor(self._line, self._rules.corridor_m + beyond, cell)

    @cached_property
    def _nodes(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points(self._corridor.points))

    @cached_property
    def _in_each_soil(self) -> pd.DataFrame:
        return self.surveyor.at(self._corridor.points, self.around.road)

    @cached_property
    def _ground(self) -> pd.DataFrame:
        return self._in_each_soil[: len(self._corridor.points)]

    def _least_at_nodes(self, margins: Array) -> Array:
        """For each node, the lowest margin of its soils."""
        places = [self._in_each_soil[key] for key in ("easting", "northing")]
        return floats(pd.Series(margins).groupby(places).transform("min")[: len(self._ground)])

    @cached_property
    def _ground_margins(self) -> Array:
        return self._least_at_nodes(self.margins.of(self._in_each_soil))

    @cached_property
    def _fails_on_any_peat(self) -> bool:
        """Whether a floating road's design is too heavy for all the peat in the corridor."""
        afloat = self._least_at_nodes(self.margins.afloat(self._in_each_soil))
        rated = afloat[np.isfinite(afloat)]
        return bool(len(rated) and (rated < 1).all())

    @cached_property
    def _has_better_ground(self) -> bool:
        """Whether any place in the corridor passes, or is well above the worst on the old line."""
        known = (self._ground["band"] != Band.NOT_ASSESSED).to_numpy(bool)
        _, old_margins = self._old
        better = min(WORTHWHILE * old_margins.min(), 1)
        return bool((self._ground_margins[known] >= better).any())

    @cached_property
    def _old(self) -> tuple[Array, Array]:
        """The cost and the least margin of each step along the old line."""
        chainage, steps = self.samples["chainage_m"].to_numpy(float), np.diff(self.chainages)
        margin, found = np.full(len(steps), np.inf), self.margins.of(self.samples)
        for side in ("left", "right"):  # A place that is on a station belongs to the steps on both sides.
            step = np.searchsorted(self.chainages, chainage, side=side) - 1
            np.minimum.at(margin, step.clip(0, len(steps) - 1), found)
        middles = stations(self.around.road.drawn, self.chainages[:-1] + steps / 2)[0]
        return _KEPT * steps * self._per_metre(self.surveyor.between.depth_at(*middles.T)), margin

    def _per_metre(self, depth: Array) -> Array:
        """The cost of a metre of road: 1, and for a road that is dug, 1 more for each metre's depth of peat."""
        return floats(1 + np.nan_to_num(depth) * (not self.around.road.floating))

    def _links(self, radius: float, reserve: int) -> _Links:
        """The network of possible steps with bends of at least ``radius`` m, and what the ground makes of each.

        Each unit of ``reserve`` adds a cell to the clearances, and takes 5% off the gradient that is allowed.
        """
        corridor, road, slopes = self._corridor, self.around.road, self.surveyor.between.slopes
        assert slopes
        slack = (_SLACK_CELLS + reserve) * corridor.cell
        network = Network(corridor, road.drawn, self.chainages, radius)
        zoned = self.around.zoned(self._nodes, road.width_m / 2 + slack)
        per_metre = self._per_metre(self._ground["peat_depth_m"].to_numpy(float)) + _IN_A_ZONE * zoned
        per_metre[corridor.offsets > self._rules.corridor_m - corridor.cell * 0.75] = np.inf
        cost = network.integral(per_metre) + _FOR_A_RADIAN * network.turn
        bars = network.along(self._bars(road.width_m / 2 + slack), np.bitwise_or)
        allowed = self._rules.greatest_gradient_percent / 100 * (0.99 - 0.05 * reserve)
        too_steep = network.steepest(*slopes.model.gradient(*corridor.points.T)) > allowed
        bars[too_steep] |= Bar.GRADIENT.value
        margins = self._least_margins(slack)
        return _Links(network, cost, network.along(margins, np.minimum), bars, (margins >= 1) & np.isfinite(per_metre))

    def _bars(self, clearance: float) -> NDArray[np.uint8]:
        """For each node, the constraints that bar a centre line from it, as bits of ``Bar``."""
        corridor, ground = self._corridor, self._ground
        off_terrain = ground["terrain_slope_deg"].isna()
        unprobed = ~ground["probed"] | ((ground["band"] == Band.NOT_ASSESSED) & ~off_terrain)
        barred = self.around.barred(self._nodes, clearance)
        for bar, unknown in ((Bar.TERRAIN, off_terrain), (Bar.PROBES, unprobed)):
            barred[bar] = corridor.around(unknown.to_numpy(bool), clearance).max(axis=0)
        return np.asarray(sum(where * bar.value for bar, where in barred.items()), dtype=np.uint8)

    def _least_margins(self, slack: float) -> Array:
        """For each node, the lowest margin under a road centred there: on the map, or at a probe if worse."""
        corridor, road = self._corridor, self.around.road
        # Ground far from a probe has a bar of its own, so the surface's guess there is not counted against it too.
        mapped = np.where(self._ground["probed"], self._ground_margins, np.inf)
        least = corridor.around(mapped, road.width_m / 2 + slack).min(axis=0)
        probes = self.surveyor.at_probes(self._line, float(corridor.offsets.max()), road)
        nodes = corridor.nearest(probes[["easting", "northing"]].to_numpy(float))
        at_probes = self.margins.of(probes)
        probed = np.full(corridor.outside + 1, np.inf)
        np.minimum.at(probed, nodes, at_probes)
        reach = max(road.width_m / 2, POSITION_ERROR_M) + slack
        return floats(np.minimum(least, corridor.around(probed[:-1], reach).min(axis=0)))

    def _passing(self, links: _Links, lifted: int = 0) -> list[Detour] | None:
        """The cheapest way on which nothing falls short, or None. ``lifted`` has the bits of the bars to ignore."""
        cost, margin = self._old
        free = (links.bars | lifted) == lifted
        new = np.where(free & (links.margin >= 1), links.cost, np.inf)
        return links.network.cheapest(new, np.where(margin >= 1, cost, np.inf))

    def _least_short(self, links: _Links) -> list[Detour]:
        """The way that falls short by least, and nowhere by more than the old line does."""
        cost, margin = self._old
        old = cost + np.diff(self.chainages) * _penalty(margin)
        new = links.cost + links.network.length * _penalty(links.margin) * _WORTH_MOVING
        usable = (links.bars == 0) & (links.margin >= min(margin.min(), 1))
        return links.network.cheapest(np.where(usable, new, np.inf), old) or []

    def _broken(self, detours: list[Detour], *, must_pass: bool) -> str:
        """The first constraint that some detours break when they are measured, if any."""
        road = self.around.road
        in_order = (np.diff([end for detour in detours for end in (detour.start, detour.end)]) >= 0).all()
        if not in_order or (road.drawn.is_simple and not spliced(road.drawn, detours).is_simple):
            return "radius"  # It has looped over itself to turn.
        for detour in detours:
            footing = self.surveyor.footing(replace(road, drawn=detour.line))
            faults = {
                "terrain": footing.samples["terrain_slope_deg"].isna().any(),
                "probes": len(footing.gaps) or not footing.samples["probed"].all(),
                "gradient": gradient_percent(detour.line, self.surveyor) > self._rules.greatest_gradient_percent,
                "corridor": must_pass and (self.margins.of(footing.samples) < 1).any(),
            }
            if broken := next((name for name, fault in faults.items() if fault), ""):
                return broken
        return ""

    def _binding(self, links: _Links, reserve: int) -> tuple[str, ...]:
        """The constraints that stand in the way of a pass, found by lifting them.

        They are all those that would give a way if lifted alone, or else a set that must be lifted together.
        """
        if self._fails_on_any_peat:
            return ("design",)
        if not self._could_pass(links):
            return ("corridor",)
        met = [bar for bar in Bar if (links.bars & bar.value).any()]
        if self._passing(links, sum(met)) is not None:
            alone = [bar for bar in met if self._passing(links, bar.value) is not None]
            return _names(alone or self._needed(links, met))
        tight = self._links(_TIGHT_RADIUS_M, reserve)
        if self._passing(tight, sum(met)) is not None:
            return (*_names(self._needed(tight, met)), "radius")
        return ("corridor",)

    def _could_pass(self, links: _Links) -> bool:
        """False if ground that falls short lies right across the corridor, so that no constraint is to blame."""
        places = stations(self.around.road.drawn, self.chainages)[0]
        return could_pass(self._corridor, links.passable, places, self._old[1] >= 1)

    def _needed(self, links: _Links, lifted: list[Bar]) -> list[Bar]:
        """The constraints that must stay lifted for there to be a way.

        Each is put back in turn, unless that closes it.
        """
        for bar in list(lifted):
            others = [each for each in lifted if each is not bar]
            lifted = lifted if self._passing(links, sum(others)) is None else others
        return lifted


def gradient_percent(line: Any, surveyor: Surveyor) -> float:
    """The steepest that the terrain rises or falls along a line, as on a road's long section."""
    assert surveyor.between.slopes
    places, direction = stations(line, chainages(line.length, 0.5))
    east, north = surveyor.between.slopes.model.gradient(*places.T)
    return float(100 * np.abs(east * direction[:, 0] + north * direction[:, 1]).max())


def _penalty(margin: Array) -> Array:
    """The cost of a metre of road with each margin.

    It grows as the shortfall squared, so the worst is avoided first.
    """
    shortfall = np.maximum(1 - margin, 0)
    return floats(_FALLING_SHORT * ((shortfall > 0) + (10 * shortfall) ** 2))


def _names(bars: list[Bar]) -> tuple[str, ...]:
    return tuple(str(bar.name).lower() for bar in bars)
