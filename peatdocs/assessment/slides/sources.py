"""The places where a slide could start, each with its outline, its volume and its likelihood.

The run-out then shows which of the areas threaten the works, and keeps only those.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.results import Check, Need, Result, Work
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.assessment.terrain.zoning import likelihood_of
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.bands import BANDS, SHORT, Band
from peatdocs.calc.terrain.grid import Grid
from peatdocs.calc.terrain.shapes import lattice
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.schemes.base import SCORES
from peatdocs.inputs.schemes.zoning import ZoningScheme

AREA, PART, DRAWN = "ground", "works", "supposed"
"""The origins of a source: an area under its limit, a part that fails, or an outline in ``gis/sources``."""

_OF_THE_GROUND = (Need.GROUND, Need.ROAD_LINE, Need.DESIGN_VALUES)
_LEAST_POINTS, _MOST_POINTS = 200, 200_000
_USUAL_CELL_M = 5.0


@dataclass(frozen=True)
class Source:
    """One body of peat that might slide as a whole."""

    id: str
    origin: str
    outline: Any
    """None for a part of the works that has no position."""
    band: str = ""
    """Empty for an outline, which is only supposed."""
    part: str = ""
    """The part of the works, if that is its origin."""
    likelihood: float = math.nan
    points: Array = field(default_factory=lambda: np.empty((0, 2)))
    """Places that are spread evenly over it."""
    depths: Array = field(default_factory=lambda: np.empty(0))
    """The depth that would move at each. They are all NaN if it is known at none."""
    guessed_share: float = 0.0
    """The share of those places that are out of reach of the probes, and take the greatest depth of the others."""
    lower_bound: bool = False
    """Whether the probe nearest to any of them stopped short of the base, so that the volume may be more."""

    @property
    def area_m2(self) -> float:
        """Its area on plan."""
        return math.nan if self.outline is None else float(self.outline.area)

    @cached_property
    def depth_m(self) -> float:
        """Its mean depth."""
        return float(self.depths.mean()) if self.depths.size else math.nan

    @property
    def volume_m3(self) -> float:
        """All the peat within its outline, with any spoil on it."""
        return self.area_m2 * self.depth_m


@dataclass(frozen=True)
class Sources(Result):
    """Every possible source: the engineer's outlines, the areas under their limit, and the parts that fail."""

    found: tuple[Source, ...]


def assess(work: Work) -> Sources:
    """Find the possible sources, and measure each."""
    gis, survey = work.site.gis, _Survey(work)
    drawn = zip(records(gis.sources.attributes), gis.sources.geometry, strict=True) if gis and gis.sources else ()
    found = [survey.drawn(row, outline) for row, outline in drawn]
    # With no works on the map there is nothing for an area to threaten.
    if survey.maps and work.of(Layout).placed:
        found += map(survey.area, records(survey.maps.areas), survey.maps.low.geometry)
    found += _failing_parts(work, survey, [each.outline for each in found if each.origin == AREA])
    return Sources(tuple(_named_apart(found)))


class _Survey:
    """Samples the depth and the likelihood within outlines."""

    def __init__(self, work: Work) -> None:
        self._site, self._depth, self.maps = work.site, work.find(DepthSurface), work.find(StabilityMaps)
        slopes = work.find(Slopes)
        self._cell = slopes.model.averaged.cell if slopes else _USUAL_CELL_M

    def drawn(self, row: Row, outline: Any) -> Source:
        """A source that the engineer drew, with any depth and likelihood that it gives.

        That likelihood is raised to the least that the scheme allows for the worst band under it.
        """
        source = self._sampled(Source(row["id"], DRAWN, outline))
        if not math.isnan(row["depth_m"]):
            source = replace(
                source, depths=np.full(len(source.points), row["depth_m"]), guessed_share=0.0, lower_bound=False
            )
        if math.isnan(row["likelihood"]):
            return source
        return replace(source, likelihood=max(row["likelihood"], self._least_under(source.points)))

    def area(self, row: Row, outline: Any) -> Source:
        """An area under its limit, from its row of ``low_factor_areas.csv``."""
        source = self._sampled(Source(row["id"], AREA, outline, row["band"]))
        if not source.depth_m > 0:
            source = replace(source, depths=np.full(len(source.points), row["peat_depth_m"]))
        return self._at_least_its_band(source)

    def part(self, row: Row, outline: Any, placed_m: float) -> Source:
        """A part, from its row of ``works.csv``. It is no shallower than was typed, and has its spoil on top."""
        source = Source(row["id"], PART, outline, row["band"], row["id"])
        if outline is not None:
            source = self._sampled(source)
            typed = row["design_depth_m"] if row["depth_source"] == "probes" else row["depth_max_m"]
            source = replace(source, depths=np.fmax(source.depths, typed) + placed_m)
        return self._at_least_its_band(source)

    def _sampled(self, source: Source) -> Source:
        """The source with its points, the peat's depth at each, and the highest likelihood at any.

        A point that is out of reach of the probes takes the greatest depth of the others.
        """
        points = _points_over(source.outline, self._cell)
        depths = self._depth.at(*points.T) if self._depth else np.full(len(points), np.nan)
        unknown = np.isnan(depths)
        return replace(
            source,
            points=points,
            depths=np.where(unknown, np.fmax.reduce(depths), depths),
            guessed_share=0.0 if unknown.all() else float(unknown.mean()),
            lower_bound=self._near_lower_bound(points[~unknown]),
            likelihood=float(np.fmax.reduce(self._likelihoods.nearest(*points.T))) if self.maps else math.nan,
        )

    def _near_lower_bound(self, points: Array) -> bool:
        if not (self._depth and self._depth.lower_bounds and len(points)):
            return False
        _, nearest = self._depth.nearest(points)
        return bool(self._depth.probes["peat_depth_m_lower_bound"].iloc[nearest].any())

    def _at_least_its_band(self, source: Source) -> Source:
        """The source with at least the likelihood that its band calls for. One with no score takes the highest."""
        scored = max(SCORES) if math.isnan(source.likelihood) else source.likelihood
        return replace(source, likelihood=max(scored, self._least(source.band)))

    def _least_under(self, points: Array) -> int:
        worst = float(np.fmin.reduce(self._bands.nearest(*points.T))) if self.maps else math.nan
        return 1 if math.isnan(worst) else self._least(BANDS[int(worst)])

    def _least(self, band: str) -> int:
        by_band: dict[Any, Any] = self._site.schemes.get(ZoningScheme).least_likelihood
        return int(by_band.get(band, 1))

    @cached_property
    def _likelihoods(self) -> Grid:
        assert self.maps
        return self.maps.as_grid(likelihood_of(self._site.schemes.get(ZoningScheme), self.maps, self._site.gis))

    @cached_property
    def _bands(self) -> Grid:
        assert self.maps
        return self.maps.band_grid()


def _points_over(outline: Any, cell: float) -> Array:
    """A lattice over an outline, fine enough for each terrain cell and for a narrow shape, up to ``_MOST_POINTS``."""
    west, south, east, north = outline.bounds
    spacing = min(cell, math.sqrt(outline.area / _LEAST_POINTS), outline.area / outline.length / 2)
    # The lattice is first laid over the whole bounding box, so that is limited too.
    spacing = max(spacing, math.sqrt((east - west) * (north - south) / (10 * _MOST_POINTS)))
    spacing = max(spacing, math.sqrt(outline.area / _MOST_POINTS))
    points = lattice(outline, spacing, (west + spacing / 2, south + spacing / 2))
    return points if len(points) else floats(outline.point_on_surface().coords)


def _failing_parts(work: Work, survey: _Survey, areas: Sequence[Any]) -> Iterator[Source]:
    """A source for each part that falls short, unless the areas already hold all the ground on which it does."""
    layout, schedule, spoil = work.of(Layout), work.of(Schedule), work.find(Spoil)
    placed = spoil.areas.groupby("part")["placed_depth_m"].max().dropna().to_dict() if spoil else {}
    tree = shapely.STRtree(areas)
    for part in layout.parts:
        failing = [check for check in schedule.by_part[part.id] if check.band in SHORT]
        if not failing or (part.drawn is None and layout.in_pieces(part)):
            continue  # A road that is drawn in lengths has a source at each length that fails instead.
        outline = _failing_ground(part, failing, tree, work) if part.placed else None
        if outline is None or not outline.is_empty:
            yield survey.part(schedule.rows[part.id], outline, placed.get(part.id, 0.0))


def _failing_ground(part: Part, failing: Sequence[Check], areas: Any, work: Work) -> Any:
    """The outline of a part's own source, which is empty if it needs none.

    A part that fails by its load or its cut might do so anywhere, so all of it is taken. A point has no outline, and
    takes the ground on which it is judged.
    """
    nearby = work.site.settings.audit.nearby_m
    whole = part.point.buffer(max(nearby, 1)) if part.drawn is None else part.outline
    if any(check.meets not in _OF_THE_GROUND for check in failing):
        return whole
    footing = work.of(Layout).footings.get(part.id)
    short = footing.samples[footing.samples["band"].isin(SHORT)] if footing else None
    if short is None or short.empty:
        return whole
    if (short["band"] != Band.UNSTABLE).all() and any(check.band is Band.UNSTABLE for check in failing):
        return whole  # Its design values are worse than its ground.
    missed = _outside_areas(shapely.points(short[["easting", "northing"]].to_numpy(float)), part, areas, work)
    if not missed.size:
        return shapely.Polygon()
    return whole.intersection(shapely.multipoints(missed).buffer(max(nearby, 1), quad_segs=2)) if part.road else whole


def _outside_areas(places: Any, part: Part, areas: Any, work: Work) -> Any:
    """The places that no low-factor area covers.

    Only areas beside the part count, since only those are sure to be kept.
    """
    maps = work.find(StabilityMaps)
    # The map and the part sample the ground at different places, so their edges differ by a cell or so.
    astray = max(2 * _USUAL_CELL_M, maps.cell_m if maps else 0)
    beside = areas.query(part.outline, predicate="dwithin", distance=work.site.settings.runout.beside_m)
    place, area = areas.query(places, predicate="dwithin", distance=astray)
    return np.delete(places, place[np.isin(area, beside)])


def _named_apart(sources: Sequence[Source]) -> Iterator[Source]:
    """The engineer's outlines come first, and keep their ids. Any other that shares an id gains its origin."""
    taken: set[str] = set()
    for source in sources:
        name = source.id
        while name.casefold() in taken:
            name += f" ({source.origin})"
        taken.add(name.casefold())
        yield replace(source, id=name)
