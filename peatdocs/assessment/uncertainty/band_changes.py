"""The parts of the works whose band would change if the peat were deeper or shallower within the surface's error."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import Check, Need, Result, Work
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.assessment.uncertainty.trials import ERRORS, Trials
from peatdocs.assessment.works.footing import RANK
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT, Band, band, worst
from peatdocs.inputs.field_data.row_findings import Row, records

_ON_THE_SURFACE = (Need.GROUND, Need.ROAD_LINE)
"""The checks that rest on the depth surface, and so are repeated at the other depths."""
_PASSING = (Band.ACCEPTABLE, Band.NO_PEAT)


@dataclass(frozen=True)
class BandChanges(Result):
    """The ground under each part that rests on the depth surface, tried deeper and shallower."""

    table: pd.DataFrame
    """A row for each such part. The factors are of its ground, and the bands of the whole part, with its other checks.
    ``peat_depth_m`` and ``depth_error_m`` are at the place that governs when it is deeper. A part is ``unbounded`` if
    some of it is nearest to a probe that did not reach the base."""
    trials: Mapping[str, Trials]
    """The assessed ground under each, by id."""
    errors: float = ERRORS
    """How many standard errors the depth is moved by."""

    @cached_property
    def rows(self) -> dict[str, Row]:
        """The table's rows, by id."""
        return {row["id"]: row for row in records(self.table)}

    @property
    def changing(self) -> pd.DataFrame:
        """The parts whose band would change, with those that would stop passing first."""
        rows = self.table[self.table["worsens"] | self.table["improves"]]
        keys = rows.assign(short=rows["band"].isin(SHORT), margin=rows["factor_deeper"] / rows["limit"])
        return rows.loc[keys.sort_values(["short", "margin"], kind="stable").index]

    @property
    def doubtful(self) -> list[str]:
        """The parts that pass, and would not if the peat were deeper."""
        rows = self.changing
        return list(rows["id"][rows["worsens"] & rows["band"].isin(_PASSING)])

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``band_changes.csv``."""
        return {"band_changes": self.table}

    def reservations(self) -> list[Reservation]:
        """For a pass that lies within the error."""
        return Reservation.at(self.doubtful, "depth-uncertain")

    def recommendations(self) -> Iterator[Recommendation]:
        """To confirm the depth under those parts."""
        yield from Recommendation.at(self.doubtful, "confirm-depth", Priority.INVESTIGATION)


def assess(work: Work) -> BandChanges | None:
    """Try every part that is judged on the ground under it, if the error of the depth is known."""
    error, layout, schedule = work.find(DepthError), work.of(Layout), work.of(Schedule)
    surveyed = [name for name in layout.footings if layout.rests_on_ground(layout.by_id[name])]
    if error is None or not surveyed or not error.known:
        return None
    trials, rows = {}, []
    for name in surveyed:
        samples = layout.footings[name].samples
        if len(assessed := samples[samples["band"] != Band.NOT_ASSESSED]):
            trials[name] = Trials.of(assessed, error, work.site.settings)
            rows.append(
                {"id": name, **_tried(trials[name], schedule.by_part[name], probed=bool(samples["probed"].all()))}
            )
    return BandChanges(pd.DataFrame(rows), trials) if rows else None


def _tried(trials: Trials, checks: Sequence[Check], *, probed: bool) -> Row:
    """One part's row. Its ``checks`` start with the one that governs. It can pass only if ``probed`` all over."""
    factor, limit, _ = _lowest(trials, 0)
    shallower, shallower_limit, _ = _lowest(trials, -ERRORS)
    deeper, deeper_limit, place = _lowest(trials, ERRORS)
    now = checks[0].band
    if_deeper, if_shallower = worst([now, _band(deeper, deeper_limit)]), now
    if _band(factor, limit) in SHORT:
        # Shallower peat mends only the checks on the surface. The others, and any gap in the probing, still stand.
        others = [each.band for each in checks if each.meets not in _ON_THE_SURFACE or each.band is Band.NOT_ASSESSED]
        if not probed:
            others.append(Band.NOT_ASSESSED)
        if_shallower = worst([_band(shallower, shallower_limit), *others])
    return {
        "band": now.value,
        "factor": factor,
        "limit": deeper_limit if math.isnan(factor) else limit,
        **{key: float(trials.places[key].iloc[place]) for key in ("peat_depth_m", "depth_error_m")},
        "factor_deeper": deeper,
        "band_deeper": if_deeper.value,
        "factor_shallower": shallower,
        "band_shallower": if_shallower.value,
        "worsens": if_deeper in SHORT and if_deeper != now,
        "improves": RANK[if_shallower] > RANK[now],
        "unbounded": bool(trials.places["depth_error_m"].isna().any()),
    }


def _lowest(trials: Trials, errors: float) -> tuple[float, float, int]:
    """The worst factor with the depth so many standard errors greater, its limit, and the index of its place.

    With no peat anywhere, the place is that of the greatest error.
    """
    factor, limit = trials.factors(errors)
    error = trials.places["depth_error_m"].to_numpy(float)
    # Rounded, so that the same one of several that tie is taken on any machine.
    place = int(np.lexsort((-error, (factor / limit).round(9), -trials.shortfall(errors)))[0])
    return float(factor[place]), float(limit[place]), place


def _band(factor: float, limit: float) -> Band:
    """The band of a factor. Only assessed ground is tried, so no factor means no peat."""
    return Band.NO_PEAT if math.isnan(factor) else band(factor, limit)
