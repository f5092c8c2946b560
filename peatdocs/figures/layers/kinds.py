"""What a map layer is. Places are in the site's grid, and sizes in millimetres on paper."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.terrain.grid import Bounds, Grid

Classes = NDArray[np.integer[Any]]
"""For each feature or cell, the index of its symbol. One that is not drawn has -1."""


class Stack(IntEnum):
    """The order in which layers are drawn, from the bottom up."""

    GROUND = auto()
    SURFACE = auto()
    CONTOURS = auto()
    ZONES = auto()
    SETTING = auto()
    LINES = auto()
    POINTS = auto()
    TESTS = auto()
    ELEMENTS = auto()


class Rank(IntEnum):
    """A label's priority, highest first. Where labels would overlap, the higher is placed first."""

    ELEMENT = auto()
    WARNING = auto()
    NAME = auto()
    ORDINARY = auto()


@dataclass(frozen=True)
class Symbol:
    """How one class of feature is drawn, which is also its entry in the legend. Sizes are in mm.

    It is a point if it has a ``marker``, an area if it has a ``fill`` or a ``hatch``, and otherwise a line.
    """

    name: str
    fill: str = ""
    stroke: str = ""
    width: float = 0.2
    dash: tuple[float, ...] = ()
    casing: str = ""
    """The colour of a line's edges."""
    arrow: bool = False
    """Whether a line ends in an arrowhead."""
    hatch: str = ""
    """``/``, ``\\`` or ``x``, in the stroke's colour."""
    opacity: float = 1.0
    """The opacity of the fill, from 0 to 1."""
    marker: str = ""
    """A name in ``markers.py``."""
    size: float = 2.0
    ringed: bool = False
    """Whether the marker stands in a white disc."""
    urgent: bool = False
    """Whether it is drawn over every symbol that is not."""

    @property
    def is_area(self) -> bool:
        """Whether it covers ground."""
        return not self.marker and bool(self.fill or self.hatch)

    @property
    def diameter(self) -> float:
        """The room that a marker takes."""
        return self.size * (1.75 if self.ringed else 1.0)


@dataclass(frozen=True)
class Label:
    """Text to be written beside a place on a map, clear of a symbol that is ``diameter`` mm across."""

    text: str
    easting: float
    northing: float
    rank: Rank
    diameter: float = 0.0
    colour: str = appearance.INK
    vital: bool = False
    """Whether it is placed before all others, and over a symbol if it must be, as the worst location's is."""
    point: int | None = None
    """The index of its point in its layer, which it follows if the symbol is moved."""
    spare: bool = False
    """Whether it is only a part's name, which is not needed if another label starts with that."""


@dataclass(frozen=True)
class Popups:
    """What a web map says about each feature of a layer. An empty value is left out."""

    titles: Sequence[str]
    fields: Mapping[str, Sequence[str]]
    links: Sequence[str] = ()
    """The address of each feature's risk register."""


Describe = Callable[[Assessment], Popups]
"""Writes a layer's popups, which only a web map needs."""


@dataclass(frozen=True, kw_only=True)
class MapLayer:
    """One layer of a plan or a web map: its title, legend, labels and popups. Each subclass adds its features."""

    title: str
    symbols: Sequence[Symbol] = ()
    stack: Stack
    headed: bool = True
    """Whether a legend puts the title over its symbols, if there are several."""
    note: str = ""
    """A sentence that a reader needs in order to understand the layer."""
    labels: Sequence[Label] = ()
    unlabelled: int = 0
    """The number of features that are too many to be given labels."""
    shortfalls: Mapping[int, str] = field(default_factory=dict)
    """What a note calls each feature that must be named if it is off the sheet, by index and worst first."""
    popups: Describe | None = None
    covers: tuple[str, ...] = ()
    """The titles of the layers of the backdrop that it hides, which a plan then leaves out."""
    focus: tuple[float, float] | None = None
    """The place that matters most, which a plan enlarges if it has room."""
    whole: bool = False
    """Whether a plan widens to show all of it."""
    closer: "Callable[[Bounds], MapLayer | None] | None" = None
    """Makes the layer again for a smaller area, such as one sheet of several, where more labels fit."""


@dataclass(frozen=True, kw_only=True)
class Points(MapLayer):
    """A layer of markers, at rows of easting and northing. The first symbol is drawn on top."""

    places: Array
    classes: Classes
    names: Sequence[str] = ()
    """What each is called, should a plan have to say that it is off the sheet."""
    counted: bool = True
    """Whether the legend gives the number in each class."""
    stack: Stack = Stack.POINTS


@dataclass(frozen=True, kw_only=True)
class Shapes(MapLayer):
    """A layer of lines and areas, as an array of shapely geometries. The first symbol is drawn on top."""

    geometry: Any
    classes: Classes
    names: Sequence[str] = ()
    """What is written along each line."""


def lines_of(geometry: Any) -> list[Array]:
    """The points of each line, and of each ring of each area."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    lines = [*shapely.get_rings(parts), *parts[shapely.get_dimensions(parts) == 1]]
    return [shapely.get_coordinates(line) for line in lines if not line.is_empty]


def places_along(lines: Any, distances: Sequence[Array]) -> Array:
    """The places at some distances along each of some lines, as rows of easting and northing."""
    line_of_each = np.repeat(lines, [len(each) for each in distances])
    return floats(shapely.get_coordinates(shapely.line_interpolate_point(line_of_each, np.concatenate(distances))))


@dataclass(frozen=True, kw_only=True)
class Surface(MapLayer):
    """A layer of grid cells, each coloured by its class, such as the depth of peat."""

    grid: Grid
    """The index of each cell's symbol, or NaN. With ``edges``, the values themselves."""
    edges: Sequence[float] = ()
    """The top of each class but the last. The classes then meet along smooth lines."""
    stack: Stack = Stack.SURFACE


@dataclass(frozen=True, kw_only=True)
class Backdrop(MapLayer):
    """A picture under the other layers: a base map or a hillshade, with north at the top."""

    image: Image.Image
    bounds: Bounds
    stack: Stack = Stack.GROUND
