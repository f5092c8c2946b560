"""The ground under one part of the works, as a table of samples, and what they come to."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SOIL
from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.bands import BANDS, SHORT, Band, worst
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.analysis import AnalysisSettings

RANK = {band.value: rank for rank, band in enumerate(BANDS)}
"""Each band's place in the order of severity, with the worst at 0."""
ALIKE_M, ALIKE_DEG = 0.05, 0.2
"""Ground that is at most this much deeper and steeper than other ground is taken as no worse."""
POSITION_ERROR_M = 5.0
"""A handheld receiver places a probe no better than this."""


def halfway(stations: Array) -> Array:
    """The chainages that divide a road among its stations: its two ends, and the midpoints between stations, in m."""
    return np.concatenate([stations[:1], (stations[1:] + stations[:-1]) / 2, stations[-1:]])


@dataclass(frozen=True)
class Footing:
    """The ground under one part of the works, as samples that each have a depth, a slope and a factor."""

    samples: pd.DataFrame
    """A row for each place, with its ``easting``, ``northing``, ``chainage_m``, ``peat_depth_m``, ``slope_deg`` and
    soil, the factor in each case, and the ``factor`` and ``limit`` that set its ``band``. ``slope_source`` is
    ``terrain``, ``typed``, ``measured`` or ``base``. A place is ``probed`` if a probe is near enough to it, and
    ``at_probe`` if it is a probe's own. Those that are ``even`` are evenly spread. A place that is given several soils
    has a row for each, and ``names_soil`` is false for one that is only the default."""
    probes: int
    """The number of probes on a footprint, or near a line or a point."""
    nearest_probe_m: float

    @cached_property
    def band(self) -> Band:
        """The worst band of any sample."""
        return worst(self.samples["band"].unique())

    @cached_property
    def governing(self) -> Row | None:
        """The place in the worst band whose factor falls furthest short of its limit. None if none has a factor."""
        rated = self.samples.dropna(subset="factor")
        # Rounded, so that the first of several that tie is taken on any machine.
        margin = (rated["factor"] / rated["limit"]).round(9)
        order = np.lexsort((margin, rated["band"].map(RANK)))
        return records(rated.iloc[order[:1]])[0] if len(rated) else None

    @cached_property
    def gaps(self) -> pd.DataFrame:
        """The places that are not assessed."""
        return self.samples[self.samples["band"] == Band.NOT_ASSESSED]

    @cached_property
    def depths(self) -> tuple[float, float, float]:
        """The least, the mean and the greatest known depth, in m.

        The mean is of the evenly spread samples, since those on the outline and at the probes would bias it.
        """
        depth = self.samples["peat_depth_m"].dropna()
        even = depth[self.samples["even"]]
        return float(depth.min()), float((even if len(even) else depth).mean()), float(depth.max())

    @property
    def steepest_deg(self) -> float:
        """The steepest slope of the terrain."""
        return float(self.samples["terrain_slope_deg"].max())

    def design_point(self, any_slope: bool) -> Row | None:
        """The sample from which a part takes its design values: the governing one, or the deepest.

        If the slope is to come from the ground as well (``any_slope``), it is the governing sample. If the slope is
        already chosen, only the depth matters, so it is the deepest. It is None where some of the ground is not known
        and the rest passes, since the part would then pass without evidence.
        """
        if not self.samples["probed"].all() and self.band not in SHORT:
            return None
        if any_slope and self.governing:
            passes_in_part = self.band is Band.NOT_ASSESSED
            return None if passes_in_part else self.governing
        known = self.samples.dropna(subset="peat_depth_m")
        return records(known.nlargest(1, "peat_depth_m"))[0] if len(known) else None

    @property
    def deepest_of_each_soil(self) -> pd.DataFrame:
        """The samples of which one is the worst, if all are given the same slope."""
        in_peat = self.samples[self.samples["peat_depth_m"] > 0]
        return in_peat.sort_values("peat_depth_m", ascending=False, kind="stable").drop_duplicates(list(SOIL))

    def at_own_point(self, nearby_m: float) -> pd.DataFrame:
        """The samples at an element's own position, and at the probes that are about as near to it as any.

        There are none with no probe nearby. If the surface has no peat there, a typed depth still meets the soil of the
        nearest probe that has.
        """
        places = self.samples[["easting", "northing"]].to_numpy(float)
        away_m = np.hypot(*(places - places[0]).T)
        # A probe that found no peat has no soil of its own, and its sample has that of one further off.
        in_peat = self.samples["at_probe"] & (self.samples["peat_depth_m"] > 0)
        beside = in_peat.to_numpy(bool) & (away_m <= self.nearest_probe_m + POSITION_ERROR_M)
        is_known: Mask = ((away_m == 0) | beside) & (self.nearest_probe_m <= nearby_m)
        return self.samples[is_known]

    def would_fall_short(
        self, analysis: AnalysisSettings, *, water_level: float | None = None, cu: float = math.inf
    ) -> bool:
        """Whether a part that passes would not, with another water level or on peat no stronger than ``cu``."""
        if self.band in SHORT:
            return False
        rows = self.samples.assign(slope_deg=np.minimum(self.samples["slope_deg"], cases.STEEPEST_DEG))
        return cases.any_short(analysis, rows, water_level=water_level, cu=cu)
