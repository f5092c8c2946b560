"""The surface of peat depth between the probes. It is worked out when something first asks for it."""

from __future__ import annotations

import hashlib
import json
import pickle
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from peatdocs.assessment.results import Result, Work
from peatdocs.cache import Cache
from peatdocs.calc.terrain.grid import Grid

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from peatdocs.calc.arrays import Array, Values
    from peatdocs.calc.terrain.cross_validation import CrossValidation
    from peatdocs.calc.terrain.depth_surface import DepthModel
    from peatdocs.calc.terrain.neighbours import Neighbours
    from peatdocs.inputs.settings.terrain import DepthSurfaceSettings

_CELLS_FOR_A_PLAN = 150_000
_CELLS_FOR_STABILITY = 600_000


@dataclass(frozen=True)
class DepthSurface(Result):
    """The depth of peat in m, interpolated between the probes wherever one is near enough."""

    probes: pd.DataFrame
    """The probes that have a place and a depth. An element's design depth is no measurement, and is not used."""
    settings: DepthSurfaceSettings
    cells: int
    """About how many cells its grid is to have, unless the site sets their size."""
    relied_on: bool
    """Whether other results come from the surface. Otherwise it is only drawn."""
    works_reach_m: float
    """How far from a probe the works may rest on it."""
    study_area: Any = None
    """If there is one, the grid stops at it."""
    kept: Cache = field(default_factory=Cache, repr=False, compare=False)

    @cached_property
    def model(self) -> DepthModel:
        """The interpolator, which joins the probes into triangles."""
        from peatdocs.calc.terrain.depth_surface import DepthModel

        probes = self.probes
        return DepthModel(probes["easting"], probes["northing"], probes["peat_depth_m"], reach=self.settings.reach_m)

    @cached_property
    def further(self) -> DepthModel:
        """The surface, reaching as far from a probe as the works may rest on it. A reach that the site sets wins."""
        from peatdocs.calc.terrain.depth_surface import DepthModel

        easting, northing = self.model.points.T
        reach = self.settings.reach_m or self.works_reach_m
        return DepthModel(easting, northing, self.model.depth, reach=reach)

    @cached_property
    def grid(self) -> Grid:
        """The surface, on the cells that every site-wide map shares."""
        return self.kept_grid("depth", self._gridded)

    def kept_arrays(self, name: str, compute: Callable[[], Mapping[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
        """Arrays that depend on nothing but this surface and their ``name``, from the cache if it has them."""
        return self.kept.arrays(f"{name} {self._digest}", compute)

    def kept_grid(self, name: str, compute: Callable[[], Grid]) -> Grid:
        """The same for a grid."""

        def as_arrays() -> dict[str, Array]:
            grid = compute()
            return {"values": grid.values, "place": np.array([grid.west, grid.north, grid.cell])}

        arrays = self.kept_arrays(f"grid {name}", as_arrays)
        return Grid(arrays["values"], *arrays["place"].tolist())

    @cached_property
    def _digest(self) -> str:
        """A hash of every field, as the cache's key. Equal values that pickle differently only cause a cache miss."""
        values = [getattr(self, each.name) for each in fields(self) if each.compare]
        return hashlib.sha256(pickle.dumps(values)).hexdigest()

    def _gridded(self) -> Grid:
        grid = self.model.grid(cell=self.settings.cell_m, cells=self.cells)
        if self.study_area is None:
            return grid
        from peatdocs.assessment.terrain.cells import covered

        return grid.holding(np.where(covered(grid, [self.study_area]), grid.values, np.nan))

    @cached_property
    def error(self) -> CrossValidation | None:
        """The cross-validated error, or None if the probes are too few or too far apart to test it."""
        from peatdocs.calc.terrain.cross_validation import CrossValidation, cross_validate

        def validated() -> bytes:
            found = cross_validate(self.model)
            return json.dumps(found and asdict(found)).encode()

        values = json.loads(self.kept.data(f"cross-validation {self._digest}", validated))
        return CrossValidation(**values) if values else None

    @cached_property
    def reach_m(self) -> float:
        """No part of the surface is further than this from a probe."""
        return float(self.kept_arrays("reach", lambda: {"m": np.array(self.model.reach)})["m"])

    @property
    def lower_bounds(self) -> int:
        """The number of probes that stopped short of the base, near which the surface is too shallow."""
        return int(self.probes["peat_depth_m_lower_bound"].sum())

    def at(self, easting: Values, northing: Values) -> Array:
        """The depth at points, and NaN out of reach of the probes."""
        return self.model.at(easting, northing)

    def nearest(self, points: Array) -> tuple[Array, NDArray[np.intp]]:
        """How far each point is from the nearest probe, in m, and that probe's row number in ``probes``."""
        distance, probe = self._tree.query(points)
        return np.asarray(distance), np.asarray(probe)

    @cached_property
    def _tree(self) -> Neighbours:
        from peatdocs.calc.terrain.neighbours import Neighbours

        return Neighbours(self.probes[["easting", "northing"]].to_numpy(float))

    @property
    def area_m2(self) -> float:
        """The area that the surface covers."""
        return float(np.isfinite(self.grid.values).sum() * self.grid.cell**2)

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``depth_surface.csv``, on a site whose maps or volumes rest on the surface."""
        if not self.relied_on:
            return {}
        row = {"probes": len(self.probes), "reach_m": self.reach_m, "cell_m": self.grid.cell, "area_m2": self.area_m2}
        return {"depth_surface": pd.DataFrame([row | (asdict(self.error) if self.error else {})])}

    def rasters(self) -> Mapping[str, Grid]:
        """The depth surface."""
        return {"peat_depth": self.grid}


def assess(work: Work) -> DepthSurface | None:
    """The depth surface of any site that has a probe with a place and a depth."""
    site = work.site
    if "probes" not in site.tables or not site.settings.depth_surface.enabled:
        return None
    probes = site.tables["probes"].dropna(subset=["easting", "northing", "peat_depth_m"])
    if probes.empty:
        return None
    cells = _CELLS_FOR_STABILITY if site.terrain else _CELLS_FOR_A_PLAN
    settings, area = site.settings, site.gis and site.gis.study_area
    relied_on = bool(site.terrain or site.gis)
    return DepthSurface(
        probes, settings.depth_surface, cells, relied_on, settings.works.probe_within_m, area, work.cache
    )
