"""The site's GIS layers, each known by the name that its file has in ``gis/``, in the site's grid."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import formats
from peatdocs.calc.terrain.grid import Bounds, enclosing
from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis import raster
from peatdocs.inputs.gis.attributes import read_attributes
from peatdocs.inputs.gis.base_map import BaseMap, read_base_map
from peatdocs.inputs.gis.features import Features, read_features
from peatdocs.inputs.gis.footprints import footprint_parts, whole_footprints
from peatdocs.inputs.gis.restoration import restoration_areas
from peatdocs.inputs.gis.roads import whole_roads, whole_sections
from peatdocs.inputs.gis.slides import receptors, slide_sources
from peatdocs.inputs.gis.sources import LayerFile
from peatdocs.inputs.schemes import Schemes
from peatdocs.inputs.schemes.zoning import ZoningScheme
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.wording import quoted, squashed

_WORKS = ("roads", "footprints", "sections")
_FRAMING = ("study_area", "boundary", *_WORKS)
"""The layers that decide the site's extent."""
_WIDEST_M = 100_000
_MOST_FAULTS = 20


@dataclass(frozen=True)
class Gis:
    """The site's layers. One that it does not have is None."""

    extent: Bounds | None
    """Around the works and the study area. With no study area, around the works, the probes and the boundary."""
    boundary: Any
    """One shapely polygon, or several as one."""
    roads: Features | None
    """Single lines, with ``id``, ``width_m``, ``floating``, ``construction`` and ``name``, which is the id without its
    "(part 2)". A construction is ``excavated``, ``floating``, ``existing``, ``upgraded`` or ``cable``."""
    footprints: Features | None
    """The joined outlines of each ``id``, which is an element's where one could be found."""
    watercourses: Features | None
    """With ``id``, ``name`` and ``sensitive``."""
    receptors: Features | None
    """With ``id``, ``name`` and ``consequence``, which is NaN where none is given."""
    zones: Features | None
    """The engineer's buffer zones, with ``name`` and ``reason``."""
    scored: Mapping[str, Features]
    """The layers that the zoning scheme scores, by name, with the attributes that it scores."""
    base_map: BaseMap | None
    footprint_parts: Features | None = None
    """Each outline of the footprints, with ``id``, ``part``, which may be empty, and ``permanent``."""
    study_area: Any = None
    """One shapely polygon, or several as one."""
    sections: Features | None = None
    """Single lines, with ``id``."""
    sources: Features | None = None
    """The outlines of slides that the engineer supposes, with ``id``."""
    restoration: Features | None = None
    """The outlines where dug peat may restore the bog, with ``id`` and ``placed_depth_m``."""
    studied: Mapping[str, Features] = field(default_factory=dict)
    """The desk study's layers that have any feature, by the names that it gives them, with ``name`` and ``class``."""


def read_gis(
    folder: SiteFolder,
    files: Mapping[str, list[LayerFile]],
    settings: Settings,
    schemes: Schemes,
    tables: Mapping[str, pd.DataFrame],
    findings: Findings,
) -> Gis | None:
    """Read every layer. None if there is nothing to use."""
    layers: dict[str, Features] = {}
    elements = tables.get("infrastructure")
    known = extent_of(tables.get("probes"), elements)
    for name, own in files.items():
        if found := _read_layer(folder, own, str(settings.crs), known, findings):
            layers[name] = found
            if name in _FRAMING and _of_likely_size(found, findings):
                known = enclosing([found.bounds, known or found.bounds])
    extent = _framed(layers, elements) if "study_area" in layers else known
    scored = _scored(schemes, files, layers, findings)
    picture = _base_map_name(folder, settings, findings)
    base_map = read_base_map(folder, picture, settings, extent, findings) if picture and extent else None
    if not layers and not base_map:
        return None

    def layer(name: str, make: Callable[..., Any], *arguments: Any) -> Any:
        return make(layers[name], *arguments) if name in layers else None

    part = files["footprints"][0].layer.attributes["part"] if "footprints" in layers else None
    parts = layer("footprints", footprint_parts, elements, part, findings)
    return Gis(
        extent=extent,
        boundary=layer("boundary", _one_outline),
        roads=layer("roads", whole_roads, settings.road_lines.width_m),
        footprints=whole_footprints(parts) if parts else None,
        watercourses=layer("watercourses", _watercourses),
        receptors=layer("receptors", receptors),
        zones=layer("zones", _zones),
        scored=scored,
        base_map=base_map,
        footprint_parts=parts,
        study_area=layer("study_area", _one_outline),
        sections=layer("sections", whole_sections),
        sources=layer("sources", slide_sources, findings),
        restoration=layer("restoration", restoration_areas, findings),
        studied={
            entry.layer: _studied(found, files[name][0].layer.study_field)
            for entry in settings.desk_study
            for name, found in layers.items()
            if squashed(name) == squashed(entry.layer)
        },
    )


def extent_of(*tables: pd.DataFrame | None) -> Bounds | None:
    """The bounds of the rows that have a position."""
    places = [rows[["easting", "northing"]].dropna().to_numpy(float) for rows in tables if rows is not None]
    if not sum(map(len, places)):
        return None
    (west, south), (east, north) = np.vstack(places).min(axis=0).tolist(), np.vstack(places).max(axis=0).tolist()
    return west, south, east, north


def _framed(layers: Mapping[str, Features], elements: pd.DataFrame | None) -> Bounds:
    """Around the study area and the works, wherever else there may be probes or land."""
    drawn = [layers[name].bounds for name in ("study_area", *_WORKS) if name in layers]
    return enclosing([*drawn, extent_of(elements) or drawn[0]])


def _read_layer(
    folder: SiteFolder, files: list[LayerFile], crs: str, site: Bounds | None, findings: Findings
) -> Features | None:
    """The features of all of a layer's files, numbered on from one file to the next."""
    parts: list[Features] = []
    errors = findings.error_count
    for file in files:
        if features := read_features(folder, file, crs, site, findings):
            part = read_attributes(features, file, findings)
            if file.layer.name == "roads":
                _note_unsaid(part, file, findings)
            part.attributes.index += parts[-1].attributes.index[-1] if parts else 0
            parts.append(part)
    if not parts and findings.error_count == errors and files and files[0].layer.name in _WORKS:
        _require_named(files[0], findings)
    if len(parts) < 2:
        return next(iter(parts), None)
    geometry = np.concatenate([part.geometry for part in parts])
    return Features(geometry, pd.concat([part.attributes for part in parts]), parts[0].file, parts[0].headings)


def _require_named(file: LayerFile, findings: Findings) -> None:
    """Report an error for a layer of the works that ``site.yml`` names and that has nothing at the site.

    A warning would let those works drop out of the assessment.
    """
    if file.reading.files:
        message = (
            f"Nothing in {formats.listed(file.reading.paths)} lies at the site, so it would have no {file.layer.name}."
        )
        remedy = "Check the file and its crs. For a drawing in millimetres, add units: {coordinates: mm}."
        findings.error("gis-layer", message, **file.place("files", remedy=remedy))


def _note_unsaid(roads: Features, file: LayerFile, findings: Findings) -> None:
    """Note that the roads are taken as excavated, if none of them gives its construction."""
    if (roads.attributes["construction"] == "").all():
        message = "It does not say how the roads are built, so all are taken as excavated."
        remedy = "If any is to float, give it a construction. If all are, say so. "
        remedy += file.setting("values", "{construction: {'': floating}}")
        findings.note("gis-construction-assumed", message, file=file.name, remedy=remedy)


def _of_likely_size(layer: Features, findings: Findings) -> bool:
    """Whether no feature is too wide to be real. One that is too wide is reported as an error.

    One stray vertex would stretch the site, and all the work on it, over hundreds of kilometres.
    """
    west, south, east, north = shapely.bounds(layer.geometry).T
    span = np.hypot(east - west, north - south)
    if span.max() > _WIDEST_M:
        number, size = layer.attributes.index[span.argmax()], formats.number(span.max() / 1000, 0, thousands=True)
        message = f"Feature {number} is {size} km across, and the limit is {_WIDEST_M // 1000} km."
        findings.error(
            "gis-geometry", message, file=layer.file, remedy="Look for a stray vertex, or clip it to the site."
        )
    return bool(span.max() <= _WIDEST_M)


def _base_map_name(folder: SiteFolder, settings: Settings, findings: Findings) -> str | None:
    if not (name := settings.terrain.base_map):
        pictures = folder.list("gis", suffixes=raster.SUFFIXES)
        return next((name for name in pictures if PurePosixPath(name).stem.lower() in ("basemap", "base_map")), None)
    if PurePosixPath(name).suffix.lower() in raster.SUFFIXES and folder.find(name):
        return name
    message = f"There is no GeoTIFF, PNG or JPEG called {quoted(name)} in the site folder."
    findings.error(
        "gis-layer", message, file="site.yml", column="terrain.base_map", remedy="Add it, or remove the key."
    )
    return None


def _scored(
    schemes: Schemes, files: Mapping[str, list[LayerFile]], layers: Mapping[str, Features], findings: Findings
) -> dict[str, Features]:
    """The layers that the zoning scheme scores. Each different class that it does not have is an error."""
    found = {}
    for scored in schemes.get(ZoningScheme).layers:
        name, key = scored.layer.lower(), scored.field.lower()
        if name not in files:
            message = f"It scores the layer {quoted(name)}, and gis/ has no such file."
            remedy = "Add the file, or remove the layer."
            findings.error("gis-layer", message, file=schemes.files.get("zoning", ""), column="layers", remedy=remedy)
        elif name in layers and f"scored {key}" in layers[name].attributes:
            layer = layers[name]
            classes = layer.attributes.filter(regex="^scored ").rename(columns=lambda column: column.partition(" ")[2])
            found[name] = Features(layer.geometry, classes, layer.file)
            wrong = {text: number for number, text in classes[key].dropna().items() if scored.score(text) is None}
            remedy = f"Give one of the scheme's classes: {formats.listed(scored.scores, 'or')}."
            for text, number in list(wrong.items())[:_MOST_FAULTS]:
                message = f"Feature {number} has {quoted(text) if text else 'no value'}."
                findings.error("gis-attribute", message, file=layer.file, column=layer.heading(key), remedy=remedy)
    return found


def _studied(layer: Features, study_field: str) -> Features:
    """A layer as the desk study uses it, with a ``name`` and a ``class`` for each feature."""
    key = next((key for key in (f"scored {study_field}", study_field) if key in layer.attributes), None)
    classes = layer.attributes[key].fillna("").tolist() if key else [""] * len(layer.geometry)
    columns = {
        "name": layer.text("name", "id"),
        "class": [value if isinstance(value, str) else formats.number(value) for value in classes],
    }
    return Features(layer.geometry, pd.DataFrame(columns, index=layer.attributes.index), layer.file)


def _one_outline(layer: Features) -> Any:
    return shapely.union_all(layer.geometry)


def _watercourses(layer: Features) -> Features:
    columns = {
        "id": [f"W{n}" for n in layer.attributes.index],
        "name": layer.text("name"),
        "sensitive": [text == "yes" for text in layer.text("sensitive")],
    }
    return Features(layer.geometry, pd.DataFrame(columns), layer.file)


def _zones(layer: Features) -> Features:
    columns = {"name": layer.named("name", "Zone"), "reason": layer.text("reason")}
    return Features(layer.geometry, pd.DataFrame(columns), layer.file)
