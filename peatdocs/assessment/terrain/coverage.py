"""The probing against a pattern of survey, the places to probe next, and the classes of depth."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain import waypoints
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.terrain.grid import HECTARE

if TYPE_CHECKING:
    from peatdocs.calc.arrays import Array, Mask
    from peatdocs.inputs.settings.terrain import CoverageSettings

KINDS = ("site grid", "infrastructure", "track")
SPAN = 5
"""Without a boundary, the site is the ground between locations that are within this many grid spacings."""


@dataclass(frozen=True)
class Coverage(Result):
    """How much of the recommended pattern of probing has been done, and the places that are still to be probed."""

    settings: CoverageSettings
    depth: DepthSurface
    boundary: Any
    parts: pd.DataFrame
    """For the site grid, each element and each track: the places ``wanted``, those ``probed``, and the ``gaps``."""
    gaps: pd.DataFrame
    """The places to probe next."""

    @property
    def bounded(self) -> bool:
        """Whether the site has a boundary."""
        return self.boundary is not None

    @property
    def usual(self) -> bool:
        """Whether the pattern is the default one, which is Scottish practice."""
        return self._unchanged("grid_m", "infrastructure_m", "track_m", "track_offset_m")

    @property
    def usual_classes(self) -> bool:
        """Whether the classes of depth are those of the Scottish guide."""
        return self._unchanged("peat_m", "deep_peat_m")

    def _unchanged(self, *keys: str) -> bool:
        return all(getattr(self.settings, key) == type(self.settings).model_fields[key].default for key in keys)

    @property
    def wanted(self) -> int:
        """The number of places that the pattern asks for."""
        return int(self.parts["wanted"].sum())

    @property
    def share(self) -> float:
        """The share of them that have a probe."""
        return 1 - len(self.gaps) / self.wanted

    @property
    def track_tolerance_m(self) -> float:
        """How far along a track a probe may be from its place."""
        from peatdocs.calc.terrain.coverage import TRACK_TOLERANCE

        return TRACK_TOLERANCE * self.settings.track_m

    @property
    def span_m(self) -> float:
        """Without a boundary, the widest gap between locations that counts as part of the site."""
        return SPAN * self.settings.grid_m

    @cached_property
    def depth_classes(self) -> pd.DataFrame:
        """The probes in each class, and the area of the depth surface, within the boundary if there is one."""
        import shapely

        grid = self.depth.grid
        known = np.isfinite(grid.values)
        depths = grid.values[known]
        if self.boundary is not None:
            depths = depths[shapely.contains_xy(self.boundary, *grid.centre(*np.nonzero(known)))]
        peat, deep = self.settings.peat_m, self.settings.deep_peat_m
        edges = [0, peat, deep]
        probes, cells = (
            np.bincount(np.searchsorted(edges, values), minlength=4)
            for values in (self.depth.probes["peat_depth_m"].to_numpy(float), depths)
        )
        return pd.DataFrame(
            {
                "name": ["no peat", "peaty soil", "peat", "deep peat"],
                "depths": ["0", f"up to {peat:g}", f"over {peat:g} to {deep:g}", f"over {deep:g}"],
                "over_m": [np.nan, *edges],
                "up_to_m": [*edges, np.nan],
                "probes": probes,
                "probe_share": probes / probes.sum(),
                "area_ha": cells * grid.cell**2 / HECTARE,
                "area_share": cells / max(cells.sum(), 1),
            }
        )

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``probe_coverage.csv``, ``probe_gaps.csv`` and ``depth_classes.csv``."""
        return {"probe_coverage": self.parts, "probe_gaps": self.gaps, "depth_classes": self.depth_classes}

    def layers(self) -> Mapping[str, GisLayer]:
        """The places to probe next."""
        return {"probe_gaps": GisLayer.of_points(self.gaps)} if len(self.gaps) else {}

    def files(self) -> Mapping[str, bytes]:
        """``probe_gaps.gpx``, as waypoints for a GPS receiver."""
        return {"probe_gaps.gpx": waypoints.gpx(self.gaps, kind="kind")}

    def recommendations(self) -> Iterator[Recommendation]:
        """To fill the gaps."""
        count, served = len(self.gaps), self.gaps["serves"][self.gaps["kind"] != "site grid"].unique()
        yield from Recommendation.when(count, "probe-gaps", Priority.INVESTIGATION, near=served, places=count)


def assess(work: Work) -> Coverage | None:
    """Compare the probes with the pattern, on a site that has terrain or GIS layers or that asks for it."""
    site, depth = work.site, work.find(DepthSurface)
    settings = site.settings.coverage
    enabled = bool(site.terrain or site.gis) if settings.enabled is None else settings.enabled
    if not enabled or depth is None:
        return None

    boundary = site.counted_area
    parts, gaps, points = [], [], [np.empty((0, 2))]
    for kind, serves, wanted, met in _pattern(work, depth.probes[["easting", "northing"]].to_numpy(float), boundary):
        if len(wanted):
            unprobed = int((~met).sum())
            parts.append((kind, serves, len(wanted), int(met.sum()), unprobed, met.mean()))
            gaps += [(kind, serves)] * unprobed
            points.append(wanted[~met])
    east, north = np.vstack(points).T
    table = pd.DataFrame(gaps, columns=["kind", "serves"]).assign(easting=east, northing=north)
    table = waypoints.numbered(table, "G", str(site.settings.crs))
    columns = ["kind", "serves", "wanted", "probed", "gaps", "share"]
    return Coverage(settings, depth, boundary, pd.DataFrame(parts, columns=columns), table)


def _pattern(work: Work, probes: Array, boundary: Any) -> Iterator[tuple[str, str, Array, Mask]]:
    """Each part of the pattern: its kind, what it serves, the places that it asks for, and which of them are probed."""
    import shapely

    from peatdocs.calc.terrain.coverage import ProbePlaces, ground_between
    from peatdocs.calc.terrain.shapes import lattice

    settings, works = work.site.settings.coverage, work.of(Layout).placed
    survey = ProbePlaces(probes)
    if boundary is None:
        places = np.vstack([probes, shapely.get_coordinates([piece.shape for piece in works])])
        # A survey along a long access road, or one stray probe, must not claim all the ground in between.
        boundary = ground_between(places, SPAN * settings.grid_m)
    nodes = lattice(boundary, settings.grid_m)
    yield KINDS[0], "Whole site", nodes, survey.on_grid(nodes, settings.grid_m)
    for piece in works:
        if piece.form == "footprint" or not piece.is_road:
            outline = piece.shape if piece.form == "footprint" else piece.shape.buffer(settings.infrastructure_radius_m)
            nodes = lattice(outline, settings.infrastructure_m, piece.point.coords[0])
            nodes = nodes if len(nodes) else shapely.get_coordinates(outline.point_on_surface())
            yield KINDS[1], piece.id, nodes, survey.on_grid(nodes, settings.infrastructure_m)
    for piece in works:
        if piece.form == "line":
            yield KINDS[2], piece.id, *survey.on_track(piece.shape, settings.track_m, settings.track_offset_m)
