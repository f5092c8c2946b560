"""The standard error of the depth surface, by kriging. It is worked out when something first asks for it.

Another method declares that it reads ``depth_error``, and asks ``work.find(DepthError).standard_error(east, north)``.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.calc.arrays import Array, Mask, Values, floats

if TYPE_CHECKING:
    from peatdocs.calc.terrain.grid import Grid
    from peatdocs.calc.terrain.kriging import Kriging, Scaling
    from peatdocs.calc.terrain.variogram import Lags, Variogram

FEWEST_PROBES = 30
"""With fewer depths than this measured to the base, no variogram is tried."""
SOUND_PROBES = 100
"""With fewer than this, the report calls the variogram rough."""
_LONGEST_LAG_M = 600.0
"""Kriging uses only the probes near a place, so the variogram matters no further out than this."""
_GROUND_SAMPLES = 4000
_CELLS_RELIED_ON = 100_000
_CELLS_FOR_A_PLAN = 15_000


@dataclass(frozen=True)
class DepthError(Result):
    """How far the true depth may be from the depth surface, in m."""

    surface: DepthSurface

    @cached_property
    def _probes(self) -> pd.DataFrame:
        """The probe that the surface rests on at each place, in the surface's own order."""
        return self.surface.probes.iloc[self.surface.model.rows]

    @cached_property
    def _bounded(self) -> Mask:
        return self._probes["peat_depth_m_lower_bound"].to_numpy(bool)

    @cached_property
    def _measured(self) -> Mask:
        """A lower bound or a judged depth shapes the surface, but is no evidence of how the ground varies."""
        if "judged" not in self._probes:
            return ~self._bounded
        return ~self._bounded & ~self._probes["judged"].str.contains("peat_depth_m", na=False).to_numpy(bool)

    @property
    def measured(self) -> int:
        """The number of places where the depth was measured to the base."""
        return int(self._measured.sum())

    @property
    def unmeasured(self) -> int:
        """The number where it is a lower bound or a judgement."""
        return len(self._measured) - self.measured

    @property
    def rough(self) -> bool:
        """Whether the probes are too few for the variogram to be well known."""
        return self.measured < SOUND_PROBES

    @cached_property
    def lags(self) -> Lags | None:
        """The measured variogram. None if the probes are too few, or all found one depth."""
        model = self.surface.model
        points, depth = model.points[self._measured], model.depth[self._measured]
        if len(depth) < FEWEST_PROBES or not np.ptp(depth):
            return None
        from peatdocs.calc.terrain.variogram import Lags, measure

        def measured() -> dict[str, Array]:
            # Beyond half its width, a survey has pairs only between its edges.
            half_width = float(np.hypot(*np.ptp(points, axis=0))) / 2
            return asdict(measure(points, depth, longest=min(half_width, max(_LONGEST_LAG_M, 8 * self._spacing_m))))

        return Lags(**self.surface.kept_arrays("lags", measured))

    @property
    def _spacing_m(self) -> float:
        """The usual distance from a probe to the next."""
        model = self.surface.model
        some = model.points[:: max(len(model.points) // _GROUND_SAMPLES, 1)]
        return float(np.median(model.distance(some, rank=2)))

    @cached_property
    def variogram(self) -> Variogram | None:
        """The fitted model, or None if the probes do not allow one."""
        if self.lags is None:
            return None
        from peatdocs.calc.terrain.variogram import fit

        return fit(self.lags)

    @property
    def known(self) -> bool:
        """Whether the error could be worked out at all."""
        return self.variogram is not None

    @property
    def unknown_because(self) -> str:
        """``few`` probes, depths that are all ``alike``, too few ``pairs`` at different distances, or nothing."""
        if self.measured < FEWEST_PROBES:
            return "few"
        if self.known:
            return ""
        return "alike" if self.lags is None else "pairs"

    @property
    def fewest_probes(self) -> int:
        """The number that a variogram needs."""
        return FEWEST_PROBES

    @cached_property
    def _kriging(self) -> tuple[Kriging, Scaling]:
        from peatdocs.calc.terrain.kriging import Kriging, Scaling

        if self.variogram is None:
            raise LookupError("the site has no variogram")
        model = self.surface.model
        kriging = Kriging(model.points, model.depth, self.variogram)
        return kriging, Scaling(kriging, self._measured, model.distance(model.spread(_GROUND_SAMPLES)))

    @property
    def scales(self) -> list[float]:
        """The multipliers that calibrate the kriging error, for classes of depth from the thinnest to the deepest."""
        if not self.known:
            return []
        return list(self.surface.kept_arrays("scales", lambda: {"each": floats(self._kriging[1].scales)})["each"])

    def standard_error(self, easting: Values, northing: Values, *, depth: Values | None = None) -> Array:
        """The standard error of the surface's depth at points, in m. It is zero at a probe.

        It is NaN where it is not known, which must never be read as zero: everywhere if there is no ``variogram``, out
        of the surface's reach, and where the nearest probe stopped short of the base. ``depth`` stands in for the
        surface's, where that is known already. Each point takes about 15 µs.

        The errors of points closer than ``variogram.range_m`` go together, so they do not cancel in a volume.
        """
        easting, northing = np.broadcast_arrays(floats(easting), floats(northing))
        errors = np.full(easting.shape, np.nan)
        if not self.known:
            return errors
        from peatdocs.calc.terrain.kriging import error_of

        surface = self.surface.at(easting, northing) if depth is None else np.broadcast_to(floats(depth), errors.shape)
        wanted = np.isfinite(surface)
        places = np.column_stack([easting[wanted], northing[wanted]])
        kriging, scaling = self._kriging
        estimate, error = kriging.at(places)
        found = error_of(surface[wanted], estimate, error * scaling(estimate))
        errors[wanted] = np.where(self.near_lower_bound(places), np.nan, found.round(6))
        return errors

    def near_lower_bound(self, places: Array) -> Mask:
        """Whether the probe nearest to each place stopped short of the base, so that nothing limits the error."""
        if not self._bounded.any():
            return np.zeros(len(places), dtype=bool)
        return np.asarray(self._bounded[self.surface.model.nearest(places)])

    @cached_property
    def cells(self) -> Grid:
        """The depth on the cells of the error's map. They are wider than the surface's, since kriging is slower."""
        grid = self.surface.grid
        most = _CELLS_RELIED_ON if self.surface.relied_on else _CELLS_FOR_A_PLAN
        factor = int(np.ceil(np.sqrt(max(np.isfinite(grid.values).sum(), 1) / most)))
        coarse = grid.coarsened(factor)
        return coarse.evaluated(self.surface.at, np.isfinite(coarse.values))

    @cached_property
    def grid(self) -> Grid:
        """The standard error at the centre of each of those cells."""
        return self.surface.kept_grid("error", self._gridded)

    def _gridded(self) -> Grid:
        depths = self.cells
        covered = np.isfinite(depths.values)
        errors = np.full(covered.shape, np.nan)
        errors[covered] = self.standard_error(*depths.centre(*np.nonzero(covered)), depth=depths.values[covered])
        return depths.holding(errors)

    @cached_property
    def unbounded(self) -> list[Any]:
        """The outline of the mapped ground whose nearest probe stopped short of the base, if there is any."""
        if not self._bounded.any():
            return []
        from peatdocs.assessment.terrain.cells import outlines

        cells = self.cells
        near = np.isfinite(cells.values)
        near[near] = self.near_lower_bound(np.column_stack(cells.centre(*np.nonzero(near))))
        return outlines(cells, near)

    @cached_property
    def usual_m(self) -> tuple[float, float] | None:
        """The median and the 95th percentile of the error over the mapped ground, in m. None if none is mapped."""
        errors = self.grid.values[np.isfinite(self.grid.values)] if self.known else []
        return (float(np.median(errors)), float(np.quantile(errors, 0.95))) if len(errors) else None

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``variogram.csv``, on a site whose maps or volumes rest on the surface. Any other is spared the work."""
        if not self.surface.relied_on or self.lags is None or self.variogram is None:
            return {}
        lags, model = self.lags, asdict(self.variogram)
        columns = {
            "distance_m": lags.distance,
            "pairs": lags.pairs,
            "semivariance_m2": lags.semivariance,
            "fitted_m2": self.variogram(lags.distance),
            **dict(zip(("nugget_m2", "rise_m2", "range_m", "shape"), model.values(), strict=True)),
        }
        return {"variogram": pd.DataFrame(columns)}

    def rasters(self) -> Mapping[str, Grid]:
        """The standard error."""
        return {"depth_error": self.grid} if self.usual_m else {}


def assess(work: Work) -> DepthError | None:
    """The error of any depth surface."""
    surface = work.find(DepthSurface)
    return None if surface is None else DepthError(surface)
