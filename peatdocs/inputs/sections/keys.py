"""The model of ``sections/NAME.yml``."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from peatdocs.inputs.settings.analysis import Material
from peatdocs.inputs.settings.base import Block
from peatdocs.inputs.settings.sections import MethodName

MOST_POINTS = 1000
MOST_ITEMS = 20
"""Of layers, of loads and of geogrids."""

_Metres = Annotated[float, Field(ge=-10_000_000, le=10_000_000)]


def _left_to_right(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """A line's points from left to right, without repeats. It may be typed from either end, but may not overhang."""
    if points[0][0] == points[-1][0]:
        raise ValueError("This line starts and ends at the same chainage. Give each point as [chainage, level].")
    sense = 1 if points[0][0] < points[-1][0] else -1
    for number, (before, after) in enumerate(pairwise(points), start=2):
        if sense * after[0] < sense * before[0]:
            raise ValueError(f"The line turns back at point {number}. Put its points in order of chainage.")
    ordered = points[::sense]
    return [ordered[0], *(after for before, after in pairwise(ordered) if after != before)]


def _as_typed(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The same checks, for a line whose start and end have a meaning."""
    return _left_to_right(points)[:: 1 if points[0][0] < points[-1][0] else -1]


_Points = Annotated[list[tuple[_Metres, _Metres]], Field(min_length=2, max_length=MOST_POINTS)]
_Line = Annotated[_Points, AfterValidator(_left_to_right)]


class LayerKeys(Block):
    """Soil, from its top line down to the next line below it."""

    material: str = Field(description="One of the materials in `site.yml`, or in this file.")
    strength: Literal["drained", "undrained"] | None = Field(
        None, description="Which of the material's strengths to use. It is needed if the material has both."
    )
    top: _Line = Field(description="Points as `[chainage, level]`. The layer is absent beyond the line's ends.")
    ru: float | None = Field(None, ge=0, le=1, description="The pore pressure ratio, in place of the water table.")
    fill: bool | None = Field(
        None, description="Whether it is built in a stage of its own. Unset, upper layers named with 'fill' are."
    )
    water_table: _Line | None = Field(None, description="The layer's own head. It may be artesian, and has no weight.")

    @model_validator(mode="after")
    def _one_pore_pressure(self) -> Self:
        if self.ru is not None and self.water_table:
            raise ValueError("The layer has both ru and a water_table of its own. Keep one.")
        return self


class LoadKeys(Block):
    """A vertical strip load on the ground."""

    from_m: _Metres = Field(description="The chainage at which it starts.")
    to_m: _Metres = Field(description="The chainage at which it ends.")
    kpa: float = Field(ge=0, le=10_000, description="Its pressure.")
    kind: Literal["variable", "permanent"] = Field("variable", description="A variable load counts only if it harms.")

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.from_m == self.to_m:
            raise ValueError("This load has no width. Give from_m and to_m different chainages.")
        return self


class ReinforcementKeys(Block):
    """A geogrid."""

    line: Annotated[_Points, AfterValidator(_as_typed)] = Field(description="Points as `[chainage, level]`.")
    strength_kn_m: float = Field(gt=0, le=100_000, description="Its design strength, which is not factored again.")
    interface_friction_deg: float | None = Field(
        None, ge=0, le=60, description="Friction on each face. Unset, a face grips with a share of its soil's strength."
    )
    adhesion_kpa: float | None = Field(None, ge=0, le=1000, description="Adhesion on each face.")
    stiffness_kn_m: float | None = Field(
        None, ge=10, le=1e7, description="For finite elements. Unset, it is 200,000, in step with soil of 100 MPa."
    )
    anchored: Literal["start", "end", "both"] | None = Field(
        None, description="Which end cannot pull out. The start is the first point of the line, as it is typed."
    )


class CircleKeys(Block):
    """A slip circle."""

    x: _Metres = Field(description="The chainage of its centre.")
    y: _Metres = Field(description="The level of its centre.")
    radius: float = Field(gt=0, le=10_000_000, description="Its radius.")


class CrackKeys(Block):
    """A tension crack at the head of each slip, in limit equilibrium."""

    depth_m: float = Field(gt=0, le=1000, description="Its depth.")
    water: float = Field(0, ge=0, le=1, description="How full of water it is, from 0 to 1.")


class SeismicKeys(Block):
    """An earthquake, as a steady force."""

    horizontal: float = Field(ge=0, le=1, description="The horizontal force on the soil, as a share of its weight.")


class SectionKeys(Block):
    """A cross-section. Chainages and levels are in metres."""

    title: str = Field("", max_length=200, description="What the section shows.")
    materials: dict[str, Material] = Field(
        {}, max_length=MOST_ITEMS, description="Materials for this section alone, as in `site.yml`."
    )
    layers: list[LayerKeys] = Field(min_length=1, max_length=MOST_ITEMS, description="From the top down.")
    base: _Line = Field(description="Firm ground, as `[chainage, level]`. Its ends are the ends of the section.")
    water_table: _Line | None = Field(
        None, description="Pore pressure is hydrostatic below it. Above the ground it is standing water."
    )
    loads: list[LoadKeys] = Field([], max_length=MOST_ITEMS, description="Strip loads.")
    reinforcement: list[ReinforcementKeys] = Field([], max_length=MOST_ITEMS, description="Geogrids.")
    crack: CrackKeys | None = None
    seismic: SeismicKeys | None = None
    circle: CircleKeys | None = Field(None, description="Limit equilibrium takes this circle, with no search.")
    surface: _Line | None = Field(None, description="Spencer's method takes this surface, with no search.")
    methods: list[MethodName] | None = Field(
        None, min_length=1, description="Unset, those of the site's that suit any given circle or surface."
    )
    acceptable_fos: float | None = Field(
        None, ge=1, le=10, description="The lowest acceptable factor, if not the site's."
    )
    least_depth_m: float | None = Field(
        None, ge=0.001, description="Shallower slips do not count. Unset, it is too small to hide any layer."
    )
    element_size_m: float | None = Field(None, ge=0.001, description="The usual size of a finite element.")
    dilation: bool | None = Field(None, description="Whether soil dilates in finite elements, if not as the site says.")

    @model_validator(mode="after")
    def _one_surface(self) -> Self:
        if self.circle and self.surface:
            raise ValueError("The section has both a circle and a surface. Keep one, and put the other in a copy.")
        return self
