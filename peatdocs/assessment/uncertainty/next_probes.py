"""The few places where another probe would do most to settle a verdict.

``terrain/coverage.py`` lists every gap in a pattern of survey. This lists only the places that could change a band.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain import waypoints
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.uncertainty.band_changes import BandChanges
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.assessment.uncertainty.trials import ERRORS, Trials
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import BANDS, SHORT, Band

if TYPE_CHECKING:
    from peatdocs.assessment.terrain.stability_maps import StabilityMaps
    from peatdocs.calc.arrays import Array

APART_M = 25.0
"""Two probes any closer would mostly answer the same question."""
MOST_FOR_A_PART = 5
OPEN_GROUND = "Ground between probes"
_MOST_ON_OPEN_GROUND = 5
"""The most places away from the works that are listed for each reason."""
_CLEAR_M = 5.0
"""A handheld receiver could not tell a place any nearer to a probe from that probe."""
_OPEN_CHANCE = 0.25
"""The least chance of another band for a place away from the works. On a whole site, some small chance is certain."""
_MOST_CELLS_TRIED = 4000
_SHORTFALLS = {Band.UNSTABLE.value: 2, Band.MARGINAL.value: 1}
"""Each band as ``Trials.shortfall`` gives it. Any other is 0."""
_COLUMNS = ["serves", "reason", "chance", "peat_depth_m", "depth_error_m", "easting", "northing"]


class Reason(StrEnum):
    """Why a place is worth a probe, the most pressing first."""

    UNPROBED = "no probe near"
    WORSE = "may be worse"
    UNBOUNDED = "base not reached"
    BETTER = "may be better"


@dataclass(frozen=True)
class NextProbes(Result):
    """The places, the most useful first."""

    places: pd.DataFrame
    """Each has what it ``serves``, its ``reason``, and the ``chance`` that a probe finds another band there."""
    apart_m: float = APART_M
    most_for_a_part: int = MOST_FOR_A_PART

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``next_probes.csv``."""
        return {"next_probes": self.places}

    def layers(self) -> Mapping[str, GisLayer]:
        """The places."""
        return {"next_probes": GisLayer.of_points(self.places)}

    def files(self) -> Mapping[str, bytes]:
        """``next_probes.gpx``, as waypoints for a GPS receiver."""
        return {"next_probes.gpx": waypoints.gpx(self.places, kind="reason")}

    def recommendations(self) -> Iterator[Recommendation]:
        """To probe them."""
        served = self.places["serves"][self.places["serves"] != OPEN_GROUND].unique()
        count = len(self.places)
        yield from Recommendation.when(count, "probe-next", Priority.INVESTIGATION, near=served, places=count)


def assess(work: Work) -> NextProbes | None:
    """Choose places for the works, with every part's best before any part's second, and then for the open ground."""
    if (error := work.find(DepthError)) is None:
        return None
    layout = work.of(Layout)
    # A road that is drawn in several lengths is served by theirs.
    names = [name for name in layout.footings if layout.by_id[name].placed and not layout.in_pieces(layout.by_id[name])]
    names = [name for name in names if layout.rests_on_ground(layout.by_id[name])]
    lists = [_in_turn(each, name) for name in names for each in _for_part(name, error.surface, work)]
    lists = [each for each in lists if len(each)]
    groups = [_ranked(pd.concat(lists))] if lists else []
    if work.ran("stability_maps") and error.known:
        from peatdocs.assessment.terrain.stability_maps import StabilityMaps

        groups += [
            each.assign(serves=OPEN_GROUND) for each in _on_open_ground(work.of(StabilityMaps), error) if len(each)
        ]
    if not groups:
        return None
    places = pd.concat([each.reindex(columns=_COLUMNS) for each in groups])
    # Where two parts meet, one probe serves both.
    return NextProbes(waypoints.numbered(_spread(places, _CLEAR_M), "N", str(work.site.settings.crs)))


def _for_part(name: str, surface: DepthSurface, work: Work) -> Iterator[pd.DataFrame]:
    """A list of places for each reason that a part has, the best first."""
    footing, changes = work.of(Layout).footings[name], work.find(BandChanges)
    samples = footing.samples
    if not (probed := samples["probed"].to_numpy(bool)).all():
        gaps = samples.loc[~probed, ["easting", "northing"]]
        furthest = np.argsort(-surface.nearest(_points(gaps))[0].round(3), kind="stable")
        yield _spread(gaps.iloc[furthest], work.site.settings.works.probe_within_m).assign(reason=Reason.UNPROBED.value)
    bound = samples["depth_lower_bound"].to_numpy(bool) & probed
    if footing.band is not Band.UNSTABLE and bound.any():
        # The probes that stopped short are to be repeated, starting with the one nearest to the lowest factor.
        weakest = samples[bound].sort_values("factor", kind="stable", key=lambda factor: factor.round(9))
        _, nearest = surface.nearest(_points(weakest))
        stopped_short = surface.probes.iloc[pd.unique(nearest)][["easting", "northing"]]
        yield _spread(stopped_short, APART_M, MOST_FOR_A_PART).assign(reason=Reason.UNBOUNDED.value)
    if changes is None or (row := changes.rows.get(name)) is None:
        return
    trials, now = changes.trials[name], _SHORTFALLS.get(row["band"], 0)
    if row["worsens"]:
        yield _spread(_could_worsen(trials, now, surface), APART_M, MOST_FOR_A_PART)
    if row["improves"]:
        yield _spread(_could_improve(trials, now, surface), APART_M, MOST_FOR_A_PART)


def _could_worsen(trials: Trials, now: int, surface: DepthSurface) -> pd.DataFrame:
    """The places that could fall further short than ``now``, the likeliest first."""
    tried = _clear_of_probes(trials.only(trials.shortfall(ERRORS) > now), surface)
    places = tried.places.assign(chance=tried.chance_of(now + 1), reason=Reason.WORSE.value)
    return places.sort_values("chance", ascending=False, kind="stable")


def _could_improve(trials: Trials, now: Array | int, surface: DepthSurface) -> pd.DataFrame:
    """The places whose shortfall is ``now``, and would be less on shallower peat.

    The least likely to improve is first, since one probe that confirms a shortfall settles the part's band.
    """
    hopeful = (trials.shortfall(0) == now) & (trials.shortfall(-ERRORS) < now)
    tried = _clear_of_probes(trials.only(hopeful), surface)
    chance = (1 - tried.chance_of(tried.shortfall(0))).round(3)
    return tried.places.assign(chance=chance, reason=Reason.BETTER.value).sort_values("chance", kind="stable")


def _on_open_ground(maps: StabilityMaps, error: DepthError) -> Iterator[pd.DataFrame]:
    """Ground that may be short though the map passes it, and the worst cell of each short area that may pass."""
    import shapely
    from scipy import ndimage

    from peatdocs.calc.terrain.variogram import thinned

    def trials_at(places: pd.DataFrame) -> Trials:
        soil = maps.between.soil_at(*_points(places).T)
        return Trials.of(pd.concat([places.reset_index(drop=True), soil], axis="columns"), error, maps.settings)

    found, short = maps.found, np.isin(maps.found.band, [BANDS.index(band) for band in SHORT])
    # The edge of an area that is short already is always in doubt, and settles nothing.
    width = 2 * int(np.ceil(2 * APART_M / maps.cell_m)) + 1
    fringe = ndimage.maximum_filter(maps.as_grid(short.astype(float)).values == 1, width)[maps.mapped.values]
    cells = np.flatnonzero((found.band == BANDS.index(Band.ACCEPTABLE)) & maps.on_site & ~fringe)
    if len(cells):
        cells = cells[np.argsort((found.critical / found.limit)[cells].round(9), kind="stable")]
        cells = cells[thinned(maps.worst_places[cells], APART_M)[:_MOST_CELLS_TRIED]]
        passing = pd.DataFrame(maps.worst_places[cells], columns=["easting", "northing"])
        passing = passing.assign(peat_depth_m=found.depth[cells], slope_deg=found.slope[cells])
        doubtful = _could_worsen(trials_at(passing), 0, error.surface)
        yield _spread(doubtful[doubtful["chance"] >= _OPEN_CHANCE], 4 * APART_M, _MOST_ON_OPEN_GROUND)
    areas = maps.areas.sort_values("area_m2", ascending=False, kind="stable")
    if maps.boundary is not None:
        areas = areas[shapely.intersects_xy(maps.boundary, *_points(areas).T)]
    if len(areas := areas.head(_MOST_CELLS_TRIED)):
        trials = trials_at(areas[["easting", "northing", "peat_depth_m", "slope_deg"]])
        # In their first order, which is the largest area first.
        hopeful = _could_improve(trials, trials.shortfall(0), error.surface).sort_index()
        yield _spread(hopeful[hopeful["chance"] >= _OPEN_CHANCE], APART_M, _MOST_ON_OPEN_GROUND)


def _clear_of_probes(trials: Trials, surface: DepthSurface) -> Trials:
    return trials.only(surface.nearest(_points(trials.places))[0] >= _CLEAR_M)


def _spread(places: pd.DataFrame, apart: float, most: int | None = None) -> pd.DataFrame:
    """The first place, the next that is at least ``apart`` from it, and so on."""
    from scipy.spatial import KDTree

    points, chosen = _points(places), list[int]()
    tree, free = KDTree(points), np.ones(len(points), dtype=bool)
    while free.any() and len(chosen) != most:
        chosen.append(int(free.argmax()))
        free[tree.query_ball_point(points[chosen[-1]], apart - 1e-6)] = False
    return places.iloc[chosen]


def _in_turn(places: pd.DataFrame, part: str) -> pd.DataFrame:
    """One part's places, each with its ``turn``: 0 for the best, 1 for the next, and so on."""
    return places.assign(serves=part, turn=np.arange(len(places)))


def _ranked(places: pd.DataFrame) -> pd.DataFrame:
    """The places in order: by turn, then by the most pressing reason, then by the greatest chance."""
    order = places["reason"].map({reason.value: rank for rank, reason in enumerate(Reason)})
    keyed = places.reindex(columns=[*_COLUMNS, "turn"]).assign(order=order.to_numpy())
    return keyed.sort_values(["turn", "order", "chance"], ascending=[True, True, False], kind="stable")


def _points(places: pd.DataFrame) -> Array:
    return places[["easting", "northing"]].to_numpy(float)
