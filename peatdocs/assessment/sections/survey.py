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
"""The least and the greatest spacing of stations. Within these, it is half the length that a slope is taken over."""
_AVERAGED = np.linspace(0.0, 0.5, 9)[1::2]
"""Where levels are taken on each side of a station, in lengths that a slope is taken over."""


@dataclass(frozen=True)
class LineSurvey:
    """What is known at stations along a line. A level or a depth that is not known is NaN."""

    x: Array
    level: Array
    depth: Array
    soils: pd.DataFrame
    """A row for the ground between each station and the next."""
    steepest_deg: float
    """The steepest slope of the terrain at any station, in any direction."""
    lower_bound: bool
    """Whether the nearest probe to any station stopped short of the base of the peat."""

    @property
    def lacks(self) -> str:
        """What keeps the line from being a section, as a key of ``data/section_lines.yml``. Empty if nothing does."""
        soils = self.soils[(self.depth[:-1] > 0) | (self.depth[1:] > 0)]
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
        along = float(np.degrees(np.arctan(np.abs(np.diff(self.level) / np.diff(self.x)).max())))
        return {"along_deg": along, "steepest_deg": max(self.steepest_deg, along)}

    def covered_around(self, chainage: float) -> tuple[float, float]:
        """The ends of the stretch about a chainage that has levels and depths all along. It may have no length."""
        gaps: Mask = np.isnan(self.level + self.depth)
        step = self.x[1] - self.x[0]
        before, after = self.x[gaps & (self.x <= chainage)], self.x[gaps & (self.x >= chainage)]
        return float(before.max(initial=-step) + step), float(after.min(initial=self.x[-1] + step) - step)

    def hillside(self, settings: Settings, *, drained: bool) -> Hillside:
        """The ground for a section, rounded to the millimetre, with its drained or its undrained strength."""
        soils = tuple(generated.peat_at(place, settings, drained=drained) for place in records(self.soils))
        ground = self.level.round(3)
        return Hillside(self.x.round(3), ground, (ground - self.depth.round(3)).round(3), soils)


def surveyed(line: Any, between: Between) -> LineSurvey:
    """The survey of one shapely line. As under the works, a depth counts only near enough to a probe."""
    spacing = np.clip(between.slopes.length_m / 2 if between.slopes else math.inf, *_SPACINGS_M)
    x = np.linspace(0.0, line.length, max(math.ceil(line.length / spacing - 1e-6), 1) + 1)
    points, middles = _points(line, x), _points(line, (x[:-1] + x[1:]) / 2)
    depth, bound = between.depth_at(*points.T), False
    if between.depth:
        distance, probe = between.depth.nearest(points)
        depth = np.where(distance <= between.settings.works.probe_within_m, depth, np.nan)
        bound = bool(between.depth.probes["peat_depth_m_lower_bound"].to_numpy(bool)[probe].any())
    steepest = float(between.slope_at(*points.T).max())
    return LineSurvey(x, _levels(line, x, between), depth, between.soil_at(*middles.T), steepest, bound)


def _levels(line: Any, x: Array, between: Between) -> Array:
    """The ground level at each station, smoothed so that a step between the terrain's cells does not become a bank.

    Each is a mean over the length that a slope is taken over. The mean is of pairs of points on either side of the
    station, along the line's direction, which leaves an even slope as it is.
    """
    if between.slopes is None:
        return np.full(x.shape, np.nan)
    model, points = between.slopes.model, _points(line, x)
    heading = np.gradient(points, x, axis=0)
    own = model.level(*points.T)
    offsets = [share * model.length * heading for share in _AVERAGED]
    pairs = floats([model.level(*(points + each).T) + model.level(*(points - each).T) for each in offsets]) / 2
    return floats(np.where(np.isnan(own), np.nan, np.where(np.isnan(pairs), own, pairs).mean(axis=0)))


def _points(line: Any, x: Array) -> Array:
    return floats(shapely.get_coordinates(shapely.line_interpolate_point(line, x)))
