"""What the reader of every vector format is asked, and what it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from peatdocs import packaged
from peatdocs.findings import Findings
from peatdocs.formats import listed
from peatdocs.inputs import limits
from peatdocs.inputs.gis.declared import Shapes
from peatdocs.inputs.gis.georeference import UnreadableError
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.wording import quoted, squashed

MALFORMED = (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError, ArithmeticError)
"""What making a shape of faulty coordinates can raise."""


@dataclass(frozen=True)
class Request:
    """What is wanted of a file."""

    file: str
    layer: str
    """The name of the site's layer or table that it is read for."""
    shapes: Shapes
    sheets: Sequence[str]
    """The file's own layers that ``site.yml`` names."""
    crs: str | None
    """The grid that ``site.yml`` gives, which outranks the file's own."""
    beside: Callable[[str], bytes | None]
    """The contents of the file that has the same name and another suffix."""
    findings: Findings

    def choose(self, layers: Sequence[str], *, or_all: bool = False) -> list[str]:
        """The layers to read: those that ``site.yml`` names, or else the one named after what is being read.

        If there is neither, ``or_all`` takes them all, as suits a drawing. Otherwise it is an error.
        """
        if len(layers) == 1:
            return list(layers)
        held = listed(map(quoted, layers), most=20) or "none"
        if missing := [name for name in self.sheets if name.casefold() not in map(str.casefold, layers)]:
            remedy = f"Its layers are {held}. Correct sheet in site.yml."
            raise UnreadableError(f"It has no layer {quoted(missing[0])}.", remedy, "gis-layer")
        if self.sheets:
            return [name for name in layers if name.casefold() in map(str.casefold, self.sheets)]
        if own := [name for name in layers if squashed(name) == squashed(self.layer)]:
            self._warn_of_rest([name for name in layers if name not in own], drawing=or_all)
            return own
        if or_all:
            return list(layers)
        message = f"It holds the layers {held}, and none is called {self.layer}."
        raise UnreadableError(message, self.how_to_choose(layers[0]), "gis-layer")

    def _warn_of_rest(self, others: Sequence[str], *, drawing: bool) -> None:
        """Warn of layers such as ``roads_phase2``, and of any other in a GIS file that is named for this layer."""
        dedicated = not drawing and squashed(PurePosixPath(self.file).stem) == squashed(self.layer)
        known = set(map(squashed, [*packaged.load("layers.yml")["layers"], *TABLES]))
        like = [
            name
            for name in others
            if squashed(self.layer).removesuffix("s") in squashed(name) or (dedicated and squashed(name) not in known)
        ]
        if like:
            message = f"Only its layer {self.layer} is read, and not {listed(map(quoted, like), most=8)}."
            self.warn("ambiguous-sheet", message, self.how_to_choose(self.layer))

    def how_to_choose(self, example: str) -> str:
        """The remedy for a file with more layers than are wanted."""
        setting = f"{{{self.layer}: {{sheet: [{quoted(example)}]}}}}"
        return f"Name the one or more to be read. In site.yml, add reading: {setting}."

    def warn(self, code: str, message: str, remedy: str) -> None:
        """Record a warning about the file."""
        self.findings.warning(code, message, file=self.file, remedy=remedy)


class Feature(NamedTuple):
    """A shapely geometry or None, its attributes, and the layer or folder that it is in."""

    shape: Any
    attributes: dict[str, Any]
    layer: str = ""


@dataclass(frozen=True)
class Vector:
    """The features that were asked for, as the file has them."""

    geometry: NDArray[Any]
    """Shapely geometries, easting or longitude first, and None for a feature that has none."""
    fields: dict[str, NDArray[Any]]
    """Each attribute's values. An empty one is None or NaN."""
    crs: str | None
    layers: Sequence[str]
    """The layer or folder that each feature is in, or nothing."""


def gathered(features: Sequence[Feature], crs: str | None) -> Vector:
    """Features that each have attributes of their own, as one table."""
    keys = dict.fromkeys(key for feature in features for key in feature.attributes)
    if len(keys) * len(features) > limits.SHEET_CELLS:
        raise too_large(f"Its attributes make a table of more than {limits.SHEET_CELLS:,} cells")
    fields = {key: objects([feature.attributes.get(key) for feature in features]) for key in keys}
    return Vector(objects([one.shape for one in features]), fields, crs, [one.layer for one in features])


def joined(vectors: Sequence[Vector]) -> Vector:
    """Several layers of one file, as one."""
    if len(vectors) == 1:
        return vectors[0]
    if len({vector.crs for vector in vectors}) > 1:
        message = "The layers that are to be read are not all in one coordinate system."
        raise UnreadableError(message, "Export each to a file of its own.", "gis-crs")
    features = [
        Feature(shape, {key: values[row] for key, values in vector.fields.items()}, vector.layers[row])
        for vector in vectors
        for row, shape in enumerate(vector.geometry)
    ]
    return gathered(features, vectors[0].crs)


def objects(values: Sequence[Any]) -> NDArray[Any]:
    """An array of any values, one to an item."""
    return np.fromiter(values, dtype=object, count=len(values))


def broken(number: int) -> UnreadableError:
    """The refusal of a file for one feature's shape."""
    message = f"The shape of feature {number} is broken: it has too few points, or coordinates that are not numbers."
    return UnreadableError(message, "Redraw or delete that feature.", "gis-geometry")


def too_large(what: str) -> UnreadableError:
    """The refusal of a file that passes a limit."""
    return UnreadableError(f"{what}, which is the limit.", "Export only the layer, clipped to the site.", "too-large")
