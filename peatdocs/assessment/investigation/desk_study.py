"""The layers of the desk study: what each has on the site, and how near to the works."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from peatdocs import formats, packaged
from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.terrain.grid import HECTARE
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.gis.features import Features
from peatdocs.inputs.settings.desk_study import StudyLayer
from peatdocs.inputs.site import Site
from peatdocs.inputs.wording import quoted, squashed

AROUND_M = 1000
"""The report lists what lies this near to the site."""
CLOSE_M = 100
"""A sign of movement this near to a part draws a reservation."""
_MISSED_M = 5000
"""A layer with nothing this near to the site may be the wrong file, or in the wrong grid."""
_FEATURE: Row = {
    "feature": math.nan,
    "name": "",
    "class": "",
    "within_site": False,
    "nearest_m": math.nan,
    "nearest_part": "",
    "from_site_m": math.nan,
    "area_ha": math.nan,
    "length_m": math.nan,
}
"""The columns that describe a feature, as they are for a layer that has none."""
_NO_SHAPES: NDArray[Any] = np.array([], dtype=object)


@dataclass(frozen=True)
class Studied:
    """One layer, measured against the site and the works."""

    entry: StudyLayer
    number: int
    geometry: NDArray[Any]
    features: pd.DataFrame
    """A row for each shape, nearest first. ``area_ha`` and ``length_m`` are of the piece that is on the site."""
    parts: Mapping[str, Row]
    """For each placed part, the ``distance_m``, ``name`` and ``class`` of its nearest feature."""

    @property
    def about(self) -> Mapping[str, Any]:
        """The entry of ``data/desk_study.yml`` for what it shows."""
        return dict(packaged.load("desk_study.yml")[self.entry.kind])

    @cached_property
    def around(self) -> pd.DataFrame:
        """The features on the site or near it."""
        return self.features[self.features["from_site_m"] <= AROUND_M]

    @property
    def on_site(self) -> int:
        """The number of features that are at least partly on the site."""
        return int(self.features["within_site"].sum())

    @property
    def from_site_m(self) -> float:
        """The distance from the site to the nearest feature, or NaN if there is none."""
        return float(self.features["from_site_m"].min())

    @property
    def informs(self) -> bool:
        """Whether the layer says anything of this site: it has features, and they are not all over 5 km away."""
        return bool(len(self.geometry)) and not self.from_site_m > _MISSED_M

    @cached_property
    def classes(self) -> pd.DataFrame:
        """A row for each class on the site or near it, with the ``name`` and distance of its nearest feature."""
        grouped = self.around.groupby("class", sort=False)
        rows = grouped.head(1).set_index("class")[["name", "nearest_m", "nearest_part"]]
        rows["on_site"] = grouped["within_site"].sum()
        rows["nearby"] = grouped.size() - rows["on_site"]
        rows[["area_ha", "length_m"]] = grouped[["area_ha", "length_m"]].sum(min_count=1)
        return rows.reset_index()

    def parts_within(self, distance: float) -> list[str]:
        """The parts that have a feature this near, nearest first."""
        ordered = sorted(self.parts, key=lambda name: self.parts[name]["distance_m"])
        return [name for name in ordered if self.parts[name]["distance_m"] <= distance]


@dataclass(frozen=True)
class DeskStudy(Result):
    """Every layer that ``desk_study`` names, in its order."""

    studied: tuple[Studied, ...]
    site_is: str
    """What is taken for the site: ``boundary``, ``study area`` or ``locations``. Empty if nothing has a place."""
    around_m: int = AROUND_M
    close_m: int = CLOSE_M

    def showing(self, kind: str) -> list[Studied]:
        """The layers that show one kind of thing, and have any feature."""
        return [layer for layer in self.studied if layer.entry.kind == kind and len(layer.geometry)]

    @property
    def warnings(self) -> list[Studied]:
        """The layers that show signs of movement, and have one on the site or near it."""
        return [layer for layer in self.studied if layer.about.get("warning") and len(layer.around)]

    @property
    def close(self) -> list[str]:
        """The parts that are close to such a sign."""
        return list(dict.fromkeys(name for layer in self.warnings for name in layer.parts_within(CLOSE_M)))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``desk_study.csv``. A layer with no features keeps one row, with no distance, to show that it was read."""
        rows = [
            {"layer": layer.entry.layer, **feature, "credit": layer.entry.credit}
            for layer in self.studied
            for feature in records(layer.features) or [_FEATURE]
        ]
        table = pd.DataFrame(rows).astype({"feature": "Int64"})
        if not self.site_is:
            # With nothing to say where the site is, no feature is known to be off it.
            table["within_site"] = table["within_site"].astype("boolean").mask(table["feature"].notna())
        return {"desk_study": table}

    def layers(self) -> Mapping[str, GisLayer]:
        """Each layer that has any feature."""
        return {
            f"desk_study_{squashed(layer.entry.layer)}": GisLayer(
                layer.geometry, layer.features.assign(credit=layer.entry.credit)
            )
            for layer in self.studied
            if len(layer.geometry)
        }

    def reservations(self) -> Iterator[Reservation]:
        """Signs of movement beside the works, of which no factor of safety takes account."""
        yield from Reservation.at(self.close, "mapped-movement", distance=str(CLOSE_M))

    def recommendations(self) -> Iterator[Recommendation]:
        """To look at them."""
        yield from Recommendation.at(self.close, "inspect-mapped-movement", Priority.INVESTIGATION)


def assess(work: Work) -> DeskStudy:
    """Measure each layer."""
    site, parts = work.site, work.of(Layout).placed
    site_is, outline = _site_outline(site, parts)
    studied = []
    for number, entry in enumerate(site.settings.desk_study, start=1):
        if found := site.gis.studied.get(entry.layer) if site.gis else None:
            studied.append(_measured(entry, number, found, outline, parts))
        else:
            studied.append(Studied(entry, number, _NO_SHAPES, pd.DataFrame([_FEATURE])[:0], {}))
        _report(studied[-1], work)
    return DeskStudy(tuple(studied), site_is)


def _site_outline(site: Site, parts: Sequence[Part]) -> tuple[str, Any]:
    """The boundary, or else the study area, or else the ground between the works and the probes."""
    if site.gis and site.gis.boundary is not None:
        return "boundary", site.gis.boundary
    if site.gis and site.gis.study_area is not None:
        return "study area", site.gis.study_area
    probes = GisLayer.of_points(site.tables["probes"]).geometry if "probes" in site.tables else []
    shapes = [*(part.outline for part in parts), *probes]
    return ("locations", shapely.GeometryCollection(shapes).convex_hull) if shapes else ("", None)


def _measured(entry: StudyLayer, number: int, found: Features, site: Any, parts: Sequence[Part]) -> Studied:
    """Measure a layer's features against the site's outline and the parts, and find each part's nearest feature."""
    shapes, outlines = found.geometry, np.array([part.outline for part in parts], dtype=object)
    rows = pd.DataFrame(_FEATURE | dict(found.attributes.items()) | {"feature": found.attributes.index})
    rows = rows.reset_index(drop=True)
    if site is not None:
        rows = rows.assign(**_on_site(shapes, site))
    nearest: dict[str, Row] = {}
    if parts:
        which, rows["nearest_m"] = _nearest(shapes, outlines)
        rows["nearest_part"] = [parts[index].id for index in which]
        which, apart = _nearest(outlines, shapes)
        features = rows.iloc[which][["name", "class"]].assign(distance_m=apart)
        nearest = {part.id: feature for part, feature in zip(parts, records(features), strict=True)}
    rows = rows.sort_values(["nearest_m", "from_site_m"], kind="stable")
    return Studied(entry, number, shapes[rows.index], rows.reset_index(drop=True), nearest)


def _on_site(shapes: NDArray[Any], site: Any) -> dict[str, NDArray[Any]]:
    """Each shape's distance from the site, and the size of the piece of it that is on the site."""
    shapely.prepare(site)
    within, dimensions = shapely.intersects(site, shapes), shapely.get_dimensions(shapes)
    away, pieces = np.zeros(len(shapes)), np.where(within, shapes, None)  # type: ignore[call-overload]
    away[~within] = shapely.distance(shapes[~within], site)
    crossing = within & ~shapely.covers(site, shapes)
    pieces[crossing] = shapely.intersection(shapes[crossing], site)
    return {
        "within_site": within,
        "from_site_m": away,
        "area_ha": np.where(dimensions == 2, shapely.area(pieces) / HECTARE, np.nan),
        "length_m": np.where(dimensions == 1, shapely.length(pieces), np.nan),
    }


def _nearest(shapes: NDArray[Any], others: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """For each shape, the index of the nearest of the others, and its distance in m. A tie goes to the lowest index."""
    (own, other), apart = shapely.STRtree(others).query_nearest(shapes, return_distance=True)
    which, distances = np.full(len(shapes), len(others) - 1), np.full(len(shapes), np.nan)
    np.minimum.at(which, own, other)
    distances[own] = apart
    return which, distances


def _report(layer: Studied, work: Work) -> None:
    name, key = quoted(layer.entry.layer), f"desk_study.{layer.number}"
    if not layer.entry.credit:
        place = work.site.place(key, "Give its credit: whose data it is, and its date.")
        work.findings.warning("layer-uncredited", f"The report cannot say where {name} comes from.", **place)
    if layer.from_site_m > _MISSED_M:
        away = formats.number(layer.from_site_m / 1000, 0, thousands=True)
        place = work.site.place(key, "Check that it covers the site, and that its grid is the one that it names.")
        work.findings.warning("layer-far-off", f"The nearest feature of {name} is {away} km from the site.", **place)
