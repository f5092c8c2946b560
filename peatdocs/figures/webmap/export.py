"""Turns layers into the script files and pictures that a web map loads."""

import io
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from itertools import chain, count, product
from typing import Any

import numpy as np
import pandas as pd
import shapely
from PIL import Image

from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import pixels, verdicts
from peatdocs.figures.layers.kinds import (
    Backdrop,
    Describe,
    MapLayer,
    Points,
    Rank,
    Shapes,
    Stack,
    Surface,
    Symbol,
    lines_of,
)
from peatdocs.figures.layers.markers import OUTLINES
from peatdocs.figures.webmap import PLACES
from peatdocs.figures.webmap.places import Gazetteer
from peatdocs.figures.webmap.warping import to_mercator
from peatdocs.inputs.coordinates.grids import to_degrees

_MOST_LABELS = 400
_LONGEST_NAME = 100


class Export:
    """Writes map layers as the scripts and pictures that a web map loads, and collects them in ``files``.

    Lines and pictures are cut to ``bounds``. ``sheets`` has the address of each part's sheet.
    """

    def __init__(self, assessment: Assessment, bounds: Bounds, sheets: Mapping[str, str]) -> None:
        self.files: dict[str, bytes] = {}
        self._assessment, self._bounds, self._crs = assessment, bounds, str(assessment.site.settings.crs)
        self._popups: dict[Describe, str] = {}
        self._gazetteer, self._sheets = Gazetteer(assessment), sheets

    def add(self, layer: MapLayer) -> str:
        """Write a layer, and return the path of its script."""
        name = self._name_for(layer.title)
        data: dict[str, Any] = {"title": layer.title, "stack": layer.stack, "note": layer.note}
        if isinstance(layer, Points):
            data |= {
                "kind": "points",
                "places": self._degrees(layer.places).tolist(),
                "classes": layer.classes.tolist(),
            }
        elif isinstance(layer, Shapes):
            data |= self._shapes(layer)
        elif isinstance(layer, Surface):
            classes, bounds = pixels.classified(layer, self._bounds)
            picture = pixels.coloured(layer, classes)
            data |= self._picture(name, picture, bounds)
            data["classes"] = list(pixels.counts(picture))
            data["exclusive"] = True
        elif isinstance(layer, Backdrop):
            data |= self._picture(name, layer.image.convert("RGB"), layer.bounds)
        data["headed"] = layer.headed and len(layer.symbols) > 1
        data["symbols"] = [_symbol(symbol) for symbol in layer.symbols]
        data["labels"] = self._labels(layer)
        data["popups"] = layer.popups and self._popups_of(name, layer, layer.popups, data.get("shapes"))
        path = self._script(f"layers/{name}.js", data)
        if data["popups"]:
            self._gazetteer.draws(data["popups"], path, layer)
        return path

    def add_places(self) -> None:
        """Write what can be looked up in the layers so far."""
        self._script(PLACES, {"sources": self._gazetteer.sources()})

    def corners(self, bounds: Bounds) -> list[list[float]]:
        """The south-west and north-east corners, as latitude and longitude, of a box that holds ``bounds``."""
        west, south, east, north = bounds
        # The sides are curves in latitude and longitude, so their middles count as well as their ends.
        places = product(np.linspace(west, east, 3), np.linspace(south, north, 3))
        around = self._degrees(np.array(list(places)))
        return [around.min(axis=0).tolist(), around.max(axis=0).tolist()]

    def _name_for(self, title: str) -> str:
        """The stem of a layer's files. Titles that hold a user's words may be long, or differ only in their signs."""
        stem = re.sub(r"[^a-z0-9]+", "-", title.lower())[:_LONGEST_NAME]
        names = chain([stem], (f"{stem}-{number}" for number in count(2)))
        return next(name for name in names if f"layers/{name}.js" not in self.files)

    def _degrees(self, places: Array) -> Array:
        """Latitude and longitude, to about a tenth of a metre."""
        longitudes, latitudes = to_degrees(self._crs, places[:, 0], places[:, 1])
        return np.column_stack([latitudes, longitudes]).round(6)

    def _shapes(self, layer: Shapes) -> dict[str, Any]:
        geometry = layer.geometry if layer.whole else shapely.clip_by_rect(layer.geometry, *self._bounds)
        geometry = shapely.transform(shapely.simplify(geometry, 0.2), self._degrees)
        shapes = [[line.tolist() for line in lines_of(shape)] for shape in geometry]
        levels = list(layer.names) if layer.stack is Stack.CONTOURS else []
        return {"kind": "shapes", "shapes": shapes, "classes": layer.classes.tolist(), "levels": levels}

    def _picture(self, name: str, picture: Image.Image, bounds: Bounds) -> dict[str, Any]:
        """Write a picture of some ground: as a PNG if it is of classes, and otherwise as a JPEG."""
        corners, buffer = self.corners(bounds), io.BytesIO()
        warped = to_mercator(picture, bounds, self._crs, corners)
        if picture.mode == "P":
            path = f"layers/{name}.png"
            warped.save(buffer, "PNG", compress_type=zlib.Z_RLE)  # Classes lie in runs: this is quicker and tighter.
        else:
            path = f"layers/{name}.jpg"
            warped.save(buffer, "JPEG", quality=88)
        self.files[path] = buffer.getvalue()
        return {"kind": "picture", "picture": path, "corners": corners}

    def _labels(self, layer: MapLayer) -> list[dict[str, Any]]:
        labels = [label for label in layer.labels if label.vital or label.rank is not Rank.ORDINARY]
        labels = sorted(labels, key=lambda label: not label.vital)[:_MOST_LABELS]
        on_grid = np.reshape([(label.easting, label.northing) for label in labels], (-1, 2))
        places = self._degrees(on_grid).tolist()
        return [
            {
                "text": label.text,
                "place": place,
                "rank": 0 if label.vital else label.rank,
                "diameter": label.diameter,
                "colour": label.colour,
                "spare": label.spare,
            }
            for label, place in zip(labels, places, strict=True)
        ]

    def _popups_of(self, name: str, layer: MapLayer, describe: Describe, shapes: list[Any] | None) -> str:
        """The path of the script with a layer's popups. Layers that share a ``describe`` share one script."""
        if describe not in self._popups:
            popups, fields = describe(self._assessment), []
            parts = self._gazetteer.parts_in(layer, popups)
            verdict = verdicts.fields(self._assessment, parts) if any(parts) else {}
            for heading, texts in (*verdict.items(), *popups.fields.items()):
                # Each different text is written once.
                codes, words = pd.factorize(np.array(texts, dtype=object))
                if any(words):
                    fields.append({"heading": heading, "words": words.tolist(), "codes": codes.tolist()})
            sheets = [self._sheets.get(part, "") for part in parts]
            data = {"titles": list(popups.titles), "links": list(popups.links), "sheets": sheets, "fields": fields}
            path = self._popups[describe] = self._script(f"popups/{name}.js", data)
            self._gazetteer.add(path, popups, parts, shapes)
        return self._popups[describe]

    def _script(self, path: str, data: dict[str, Any]) -> str:
        text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
        self.files[path] = f'peatdocs.loaded("{path}",{text});\n'.encode()
        return path


def _symbol(symbol: Symbol) -> dict[str, Any]:
    outline = OUTLINES[symbol.marker].round(3).tolist() if symbol.marker else None
    return asdict(symbol) | {"outline": outline, "area": symbol.is_area, "diameter": symbol.diameter}
