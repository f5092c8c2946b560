"""The construction buffer zones, and the works that touch them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.bands import SHORT
from peatdocs.calc.terrain.grid import HECTARE
from peatdocs.calc.terrain.shapes import above, pieces

ENGINEER = "engineer"
_TOUCHING = ["id", "kind", "zone_kind", "zones", "ground", "area_m2", "length_m"]


@dataclass(frozen=True)
class Buffers(Result):
    """The zones that work should keep out of."""

    zones: GisLayer
    rules: Mapping[str, str]
    """What makes a zone, for each kind that the site has the data for."""
    touching: pd.DataFrame
    """A row for each piece of the works and each kind of zone that it touches."""
    works: int
    """The number of pieces that were tested."""

    @property
    def own(self) -> pd.DataFrame:
        """The engineer's zones."""
        return self.zones.attributes[self.zones.attributes["kind"] == ENGINEER]

    @cached_property
    def kinds(self) -> pd.DataFrame:
        """The number and the area of the zones of each kind, and the pieces of the works that touch them."""
        rows = []
        for kind, rule in self.rules.items():
            shapes = self.zones.geometry[(self.zones.attributes["kind"] == kind).to_numpy()]
            area = shapely.union_all(shapes).area if kind == ENGINEER else shapely.area(shapes).sum()
            touched = int((self.touching["zone_kind"] == kind).sum())
            rows.append(
                {"kind": kind, "rule": rule, "zones": len(shapes), "area_ha": area / HECTARE, "touched_by": touched}
            )
        return pd.DataFrame(rows)

    @property
    def touched_by(self) -> list[str]:
        """The pieces of the works that touch any zone."""
        return list(dict.fromkeys(self.touching["id"]))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``buffer_zones.csv`` and ``buffer_conflicts.csv``."""
        return {"buffer_zones": self.zones.attributes, "buffer_conflicts": self.touching}

    def layers(self) -> Mapping[str, GisLayer]:
        """The zones."""
        return {"buffer_zones": self.zones} if len(self.zones.geometry) else {}

    def recommendations(self) -> Iterator[Recommendation]:
        """To keep out of the zones."""
        if len(self.zones.geometry):
            yield Recommendation("mark-zones", Priority.PRECAUTION, tuple(self.touched_by))


def assess(work: Work) -> Buffers | None:
    """Gather the engineer's zones, and compute the rest over the site and the ground that its works could move to."""
    site = work.site
    if not site.settings.buffers.enabled:
        return None
    works = work.of(Layout).placed
    rules, rows, shapes = {}, [], []
    if site.gis and site.gis.zones:
        rules[ENGINEER] = "Set by the engineer"
        rows += [(ENGINEER, name, reason) for name, reason in site.gis.zones.attributes[["name", "reason"]].to_numpy()]
        shapes += list(site.gis.zones.geometry)
    wanted = _ground_of_interest(work, works)
    for kind, rule, found in _computed(work):
        found = pieces(found)
        if kind in ("steep ground", "watercourse"):
            found = pieces(shapely.intersection(found, wanted))
        rules[kind] = rule
        rows += [(kind, "", rule)] * len(found)
        shapes += sorted(found, key=lambda shape: (-round(shape.area), shape.bounds))
    if not rules:
        return None
    geometry = np.array(shapes, dtype=object)
    zones = pd.DataFrame(rows, columns=["kind", "name", "reason"]).assign(area_m2=shapely.area(geometry))
    zones.insert(0, "id", [f"Z{number}" for number in range(1, len(zones) + 1)])
    layer = GisLayer(geometry, zones)
    return Buffers(layer, rules, pd.DataFrame(_touching(works, layer), columns=_TOUCHING), len(works))


def _ground_of_interest(work: Work, works: list[Part]) -> Any:
    """The ground over which steep slopes and watercourses are zoned: the site, and wherever its works could move.

    The terrain and the streams may run far beyond that.
    """
    counted, depth = work.site.counted_area, work.find(DepthSurface)
    parts = [piece.shape.buffer(work.site.settings.micrositing.radius_m + piece.width_m + 10) for piece in works]
    if counted is not None:
        parts.append(counted)
    elif depth:
        parts += list(above(depth.grid, -1))  # Every depth is above -1, so this is all of the surface.
    return shapely.union_all(parts)


def _computed(work: Work) -> Iterator[tuple[str, str, Any]]:
    """Each kind of zone that the site's data allow: its kind, its rule in words, and its shapes."""
    settings, gis = work.site.settings.buffers, work.site.gis
    if (margin := settings.low_factor_m) is not None and (stability := work.find(Stability)):
        located = stability.located
        short = located[located["band"].isin(SHORT) & (located["group"] == "probes")]
        # A measured slope can put a probe under its limit where the terrain does not.
        low = list(shapely.points(short[["easting", "northing"]].to_numpy(float)))
        low += list(maps.low.geometry) if (maps := work.find(StabilityMaps)) else []
        rule = f"Within {formats.number(margin)} m of ground under its limit" if margin else "Ground under its limit"
        yield "low factor", rule, shapely.union_all(shapely.buffer(low, max(margin, 0.5), quad_segs=6))
    if settings.deep_peat_m and (depth := work.find(DepthSurface)):
        rule = f"Peat deeper than {formats.number(settings.deep_peat_m)} m"
        yield "deep peat", rule, above(depth.grid, settings.deep_peat_m)
    if settings.steep_deg and (slopes := work.find(Slopes)):
        rule = f"Steeper than {formats.number(settings.steep_deg)}°"
        yield "steep ground", rule, above(slopes.grid, settings.steep_deg)
    if settings.watercourse_m and gis and gis.watercourses:
        rule = f"Within {formats.number(settings.watercourse_m)} m of a watercourse"
        yield "watercourse", rule, shapely.union_all(shapely.buffer(gis.watercourses.geometry, settings.watercourse_m))


def _touching(works: list[Part], zones: GisLayer) -> Iterator[tuple[Any, ...]]:
    """The rows of ``Buffers.touching``, with the area of a footprint or the length of a road that is in the zones."""
    tree = shapely.STRtree(zones.geometry)
    for piece in works:
        touched = zones.attributes.iloc[np.sort(tree.query(piece.outline, predicate="intersects"))]
        for kind, rows in touched.groupby("kind", sort=False):
            area = shapely.union_all(zones.geometry[rows.index]).intersection(piece.outline).area
            sizes = {"footprint": (area, np.nan), "line": (np.nan, area / (piece.width_m or 1))}
            ground = ", ".join(rows["name"]) if kind == ENGINEER else rows["reason"].iloc[0]
            yield piece.id, piece.kind, kind, ", ".join(rows["id"]), ground, *sizes.get(piece.form, (np.nan, np.nan))
