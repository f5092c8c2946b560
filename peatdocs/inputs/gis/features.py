"""Turns one vector file into sound shapes of the expected kind, in the site's grid."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from peatdocs import formats
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.findings import Findings
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.gis.declared import COORDINATES, Shapes
from peatdocs.inputs.gis.georeference import UnreadableError, note_assumed_crs, warn_of_miss
from peatdocs.inputs.gis.sources import LayerFile
from peatdocs.inputs.gis.vector import read_vector
from peatdocs.inputs.gis.vector.drawn import Vector
from peatdocs.inputs.notation import units

FOLDER = "folder"
"""The attribute that is added for the KML folder or GeoPackage layer that a feature is in, or its file's name."""
_NEAR_M = 1000
"""A layer with nothing this near the site has missed it."""
_FURTHEST = 1e9
"""In m. A coordinate that cannot be converted to the site's grid is put this far away, so that it is left out."""


@dataclass(frozen=True)
class Features:
    """The features of a GIS layer: one shapely geometry for each row of ``attributes``, and the file's name."""

    geometry: NDArray[Any]
    attributes: pd.DataFrame
    file: str
    headings: Mapping[str, str] = field(default_factory=dict)
    """The file's own heading for each attribute that was read from it."""

    def heading(self, attribute: str) -> str:
        """What a finding should call an attribute: the file's own heading, or its declared name if there is none."""
        return self.headings.get(attribute) or attribute

    def text(self, *names: str) -> list[str]:
        """Each feature's value in the first of these attributes that it has, or an empty string."""
        columns = [self.attributes[name].tolist() for name in names if name in self.attributes]
        return [next((column[row] for column in columns if column[row]), "") for row in range(len(self.geometry))]

    def named(self, attribute: str, noun: str) -> list[str]:
        """Each feature's name, or else such as ``Road 4``."""
        return [text or f"{noun} {n}" for n, text in zip(self.attributes.index, self.text(attribute), strict=True)]

    @property
    def bounds(self) -> Bounds:
        """Around all the shapes."""
        west, south, east, north = shapely.total_bounds(self.geometry).tolist()
        return west, south, east, north

    def by_id(self) -> Mapping[str, Any]:
        """The shapes, by their ``id``."""
        return dict(zip(self.attributes["id"], self.geometry, strict=True))


def read_features(
    folder: SiteFolder, file: LayerFile, crs: str, site: Bounds | None, findings: Findings
) -> Features | None:
    """The features around the site, or None if there are none to use.

    Attributes come as text, under their names in the file, and the index is each feature's number in the file.
    """
    name, shapes, reading = file.name, file.layer.shapes, file.reading
    vector = read_vector(folder, name, findings, layer=file.layer.name, shapes=shapes, reading=reading)
    if vector is None:
        return None
    try:
        geometry = _in_site_grid(vector, crs, reading.units.get(COORDINATES, "m"))
    except UnreadableError as error:
        error.record(name, findings)
        return None
    drawn = ~(shapely.is_missing(geometry) | shapely.is_empty(geometry))
    if not drawn.any():
        findings.warning("gis-unused", "It holds no shapes.", file=name, remedy="Export it again, or remove it.")
        return None
    _warn_of(np.flatnonzero(~drawn), "no shape", name, findings)
    kept = np.flatnonzero(drawn)[_near(geometry[drawn], site, file, findings)]
    if not len(kept):
        return None
    if vector.crs is None:
        note_assumed_crs(name, crs, findings)
    else:
        x, y = shapely.get_coordinates(vector.geometry[kept]).T
        grids.report_unshifted(x, y, vector.crs, crs, name, findings)
    sound = _of_kind(_mended(geometry[kept], kept, name, findings), shapes)
    wrong = shapely.is_missing(sound)
    if wrong.all():
        message = f"It holds no {shapes}, only {'lines or points' if shapes == 'outlines' else 'outlines or points'}."
        remedy = "Draw each as a closed polygon." if shapes == "outlines" else "Draw each along its centre line."
        findings.error("gis-geometry", message, file=name, remedy=remedy)
        return None
    _warn_of(kept[wrong], "no closed outline" if shapes == "outlines" else "no line", name, findings)
    kept = kept[~wrong]
    fields = {key.strip(): [_text(value) for value in values[kept]] for key, values in vector.fields.items()}
    fields.setdefault(FOLDER, [_text(vector.layers[index] or PurePosixPath(name).stem) for index in kept])
    return Features(sound[~wrong], pd.DataFrame(fields, index=kept + 1), name)


def _in_site_grid(vector: Vector, crs: str, unit: str) -> NDArray[Any]:
    """A file's shapes, converted to the site's grid from coordinates in ``unit``.

    A coordinate that is not a number is an error. One that cannot be converted is put far away.
    """
    coordinates, feature = shapely.get_coordinates(vector.geometry, return_index=True)
    if len(broken := feature[~np.isfinite(coordinates).all(axis=1)]):
        message = f"The shape of feature {broken[0] + 1} is broken: it has coordinates that are not numbers."
        raise UnreadableError(message, "Redraw or delete that feature.", "gis-geometry")
    unit_m = units.convert(1, units.identify(unit, "m") or "m", "m")
    x, y = coordinates.T * unit_m
    moved = np.column_stack(grids.move(x, y, vector.crs or crs, crs))
    moved = np.nan_to_num(moved, nan=_FURTHEST).clip(-_FURTHEST, _FURTHEST)
    moved[np.abs(moved) < 1 / _FURTHEST] = 0  # The square of a length can be too small for arithmetic.
    return np.asarray(shapely.set_coordinates(vector.geometry.copy(), moved))


def _near(geometry: NDArray[Any], site: Bounds | None, file: LayerFile, findings: Findings) -> NDArray[np.bool_]:
    """Which features to keep: any that could be the nearest to some part of the site.

    A layer with nothing near the site is dropped with a warning. But a layer of the desk study keeps its nearest
    feature however far off it is, since the report gives that distance.
    """
    placed = np.abs(shapely.bounds(geometry)).max(axis=1) < _FURTHEST
    distance = np.where(placed, 0.0, math.inf)
    diagonal = 0.0
    if site:
        distance[placed] = shapely.distance(geometry[placed], shapely.box(*site).convex_hull)
        diagonal = math.hypot(site[2] - site[0], site[3] - site[1])
    if distance.min() > (_FURTHEST if file.layer.study_only else _NEAR_M):
        warn_of_miss(file.name, distance.min(), findings)
        return np.zeros(len(geometry), dtype=bool)
    near = distance <= max(5 * _NEAR_M, distance.min()) + diagonal
    if far := int((~near).sum()):
        message = f"{formats.counted(far, 'feature')} far from the site {formats.plural(far, 'is', 'are')} left out."
        findings.note("gis-unused", message, file=file.name)
    return np.asarray(near)


def _mended(geometry: NDArray[Any], indices: NDArray[np.intp], name: str, findings: Findings) -> NDArray[Any]:
    """The shapes, with any that is not valid repaired and warned of. ``indices`` are their places in the file."""
    invalid = np.flatnonzero(~shapely.is_valid(geometry))
    if len(invalid):
        fault, *at = re.split(r"[\[ \]]+(?=[-\d]|$)", shapely.is_valid_reason(geometry[invalid[0]]))
        place = f" at {float(at[0]):.0f}, {float(at[1]):.0f}" if len(at) > 2 else ""
        more = f", and so {formats.plural(len(invalid) - 1, 'is 1 more', f'are {len(invalid) - 1} more')}"
        findings.warning(
            "gis-geometry",
            f"The shape of feature {indices[invalid[0]] + 1} is broken ({fault.lower()}{place})"
            f"{more if len(invalid) > 1 else ''}. What could be mended is used.",
            file=name,
            remedy="Check it on the plans, and redraw it.",
        )
        geometry[invalid] = shapely.make_valid(geometry[invalid], method="structure")
    return geometry


def _of_kind(geometry: NDArray[Any], shapes: Shapes) -> NDArray[Any]:
    """Each feature with only its parts of the wanted kind, or None if it has none.

    A closed line counts as its polygon, since that is how CAD draws an outline.
    """
    # Shapely's ids: 0 is a point, 1 a line and 3 a polygon, and 4, 5 and 6 are several of each.
    wanted = {"outlines": (3, 6), "lines": (1, 5), "any": (0, 1, 3, 4, 5, 6)}[shapes]
    for index in np.flatnonzero(~np.isin(shapely.get_type_id(geometry), wanted)):
        parts = shapely.get_parts(shapely.get_parts(geometry[index]))
        lines, polygons = (parts[shapely.get_dimensions(parts) == dimensions] for dimensions in (1, 2))
        if shapes == "lines":
            geometry[index] = shapely.multilinestrings(lines) if len(lines) else None
        elif shapes == "outlines":
            geometry[index] = (
                shapely.union_all(polygons) if len(polygons) else shapely.build_area(shapely.union_all(lines))
            )
    return np.where(shapely.is_empty(geometry), None, geometry)  # type: ignore[call-overload, no-any-return]


def _warn_of(indices: NDArray[np.intp], lack: str, name: str, findings: Findings) -> None:
    if count := len(indices):
        which = f"{formats.plural(count, 'Feature')} {formats.listed(map(str, indices + 1), most=6)}"
        message = (
            f"{which} {formats.plural(count, 'has', 'have')} {lack}, and {formats.plural(count, 'is', 'are')} left out."
        )
        findings.warning("gis-geometry", message, file=name, remedy="Redraw or delete what is left out.")


def _text(value: Any) -> str:
    """An attribute's value as one line of printable text. A null or a NaN is empty, and ``3.0`` is ``3``."""
    if value is None or value != value:
        return ""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    printable = "".join(character if character.isprintable() else " " for character in str(value)[:2000])
    return " ".join(printable.split())
