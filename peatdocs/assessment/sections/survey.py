"""The ground along a line, from the terrain and the surface of peat depth."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs.assessment.sections import generated
from peatdocs.assessment.terrain.between import Between
from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.sections.hillside import Hillside
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.settings import Settings

_SPACINGS_M = (2.5, 5.0)
"""The least and the greatest spacing of stations.

Between these it is half the slope length, which is the distance over which the terrain's slopes are measured."""
_AVERAGED = (1 / 16, 3 / 16, 5 / 16, 7 / 16)
"""How far to each side of a station its levels are taken, as shares of the slope length.

The eight points are the middles of eight equal parts of that length."""


@dataclass(frozen=True)
class LineSurvey:
    """What is known at stations along a line. A level or a depth that is not known is NaN."""

    x: Array
    """The chainage of each station, in m. They are evenly spaced."""
    level: Array
    depth: Array
    """The depth of peat, in m."""
    soils: pd.DataFrame
    """The material and its parameters, with a row for the ground between each station and the next."""
    steepest_deg: float
    """The steepest slope of the terrain at any station, in any direction."""
    lower_bound: bool
    """Whether the nearest probe to any station stopped short of the base of the peat."""

    @property
    def lacks(self) -> str:
        """What keeps the line from being a section, as a key of ``data/section_lines.yml``. Empty if nothing does."""
        peat_at_either_end = (self.depth[:-1] > 0) | (self.depth[1:] > 0)
        soils = self.soils[peat_at_either_end]
        no_strength = soils["cu_kpa"].isna() & ~(soils["cohesion_kpa"] + soils["friction_angle_deg"] > 0)
        unusable = no_strength | (soils["unit_weight_kn_m3"] == 0)
        lacking: dict[str, Any] = {
            "no_levels": np.isnan(self.level),
            "no_probes": np.isnan(self.depth),
            "no_strength": unusable,
        }
        return next((name for name, where in lacking.items() if np.any(where)), "")

    @property
    def slopes(self) -> dict[str, float]:
        """The steepest slope along the line, and that in any direction, which is more if the line crosses the slope."""
        gradients = np.abs(np.diff(self.level) / np.diff(self.x))
        along = float(np.degrees(np.arctan(gradients.max())))
        return {"along_deg": along, "steepest_deg": max(self.steepest_deg, along)}

    def covered_around(self, chainage: float) -> tuple[float, float]:
        """The first and last chainage of the unbroken stretch around ``chainage`` where levels and depths are known.

        The stretch may have no length.
        """
        gaps: Mask = np.isnan(self.level + self.depth)
        step = self.x[1] - self.x[0]
        # Where there is no gap, one is supposed a step beyond the end of the line.
        gap_before = self.x[gaps & (self.x <= chainage)].max(initial=-step)
        gap_after = self.x[gaps & (self.x >= chainage)].min(initial=self.x[-1] + step)
        return float(gap_before + step), float(gap_after - step)

    def hillside(self, settings: Settings, *, drained: bool) -> Hillside:
        """The ground for a section, rounded to the millimetre, with its drained or its undrained strength."""
        soils = tuple(generated.peat_at(place, settings, drained=drained) for place in records(self.soils))
        ground = self.level.round(3)
        base = (ground - self.depth.round(3)).round(3)
        return Hillside(self.x.round(3), ground, base, soils)


def surveyed(line: Any, between: Between) -> LineSurvey:
    """Sample the ground at stations along a shapely line.

    As under the works, a depth is known only within ``works.probe_within_m`` of a probe.
    """
    spacing = np.clip(between.slopes.length_m / 2 if between.slopes else math.inf, *_SPACINGS_M)
    # The allowance keeps a rounding error in the length from adding a station.
    steps = max(math.ceil(line.length / spacing - 1e-6), 1)
    x = np.linspace(0.0, line.length, steps + 1)
    points = _points(line, x)
    middles = _points(line, (x[:-1] + x[1:]) / 2)
    depth = between.depth_at(*points.T)
    lower_bound = False
    if between.depth:
        distance, probe = between.depth.nearest(points)
        depth = np.where(distance <= between.settings.works.probe_within_m, depth, np.nan)
        lower_bound = bool(between.depth.probes["peat_depth_m_lower_bound"].to_numpy(bool)[probe].any())
    steepest = float(between.slope_at(*points.T).max())
    return LineSurvey(x, _levels(line, x, between), depth, between.soil_at(*middles.T), steepest, lower_bound)


def _levels(line: Any, x: Array, between: Between) -> Array:
    """The ground level at each station, smoothed so that a step between the terrain's cells does not become a bank.

    Each is a mean over the slope length. The mean is of pairs of points on either side of the station, along the line's
    direction, which leaves an even slope as it is. A pair that runs off the terrain takes the station's own level.
    """
    if between.slopes is None:
        return np.full(x.shape, np.nan)
    model, points = between.slopes.model, _points(line, x)
    heading = np.gradient(points, x, axis=0)
    own = model.level(*points.T)
    offsets = [share * model.length * heading for share in _AVERAGED]
    pairs = floats([model.level(*(points + each).T) + model.level(*(points - each).T) for each in offsets]) / 2
    smoothed = np.where(np.isnan(pairs), own, pairs).mean(axis=0)
    return floats(np.where(np.isnan(own), np.nan, smoothed))


def _points(line: Any, x: Array) -> Array:
    """The easting and northing at each of these chainages, a row for each."""
    return floats(shapely.get_coordinates(shapely.line_interpolate_point(line, x)))
