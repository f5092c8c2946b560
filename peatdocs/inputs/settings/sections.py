"""How cross-sections are analysed."""

from typing import Literal, TypeAlias

from pydantic import Field

from peatdocs.inputs.settings.base import Block

MethodName: TypeAlias = Literal["ordinary", "bishop", "spencer", "fe"]


class SectionSettings(Block):
    """The defaults of the files in `sections/`, and the sections that are generated."""

    methods: list[MethodName] = Field(
        ["bishop", "spencer", "fe"], min_length=1, description="The methods for a section that names none."
    )
    generated_methods: list[MethodName] = Field(
        ["spencer"], min_length=1, description="The methods for a bund, and for a section cut from the terrain."
    )
    steepest_lines: int = Field(
        3, ge=0, le=50, description="The most parts that fall short to have their steepest line cut unasked."
    )
    acceptable_fos: float | None = Field(
        None,
        ge=1,
        le=10,
        description="The lowest acceptable factor for any section but a floating road's. Unset, it is the site's.",
    )
    slices: int = Field(40, ge=10, le=200, description="The least number of slices.")
    dilation: bool = Field(
        False, description="Whether drained soil dilates in finite elements (associated flow), which raises its factor."
    )
    geogrid_interaction: float = Field(
        0.67, gt=0, le=1, description="The share of the soil's strength with which a face of a geogrid grips."
    )
    road_side_slope: float = Field(2, ge=1, le=10, description="A floating road's sides: horizontal to 1 vertical.")
    road_load_width_m: float = Field(3.5, gt=0, description="The width of the live load, for a road that gives none.")


class SectionsKeys(Block):
    """The keys of `site.yml` for cross-sections."""

    sections: SectionSettings = SectionSettings()
