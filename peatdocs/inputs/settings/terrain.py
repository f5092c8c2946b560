"""The whole-site assessment from terrain and GIS files."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peatdocs.inputs.settings.base import Block


class OptionalStep(Block):
    """A part of the assessment, which runs when its inputs exist."""

    enabled: bool = Field(True, description="`false` leaves this part out.")


class TerrainSettings(Block):
    """How the ground levels in `terrain/` are read and drawn."""

    cell_m: float | None = Field(
        None, ge=0.1, le=200, description="The cell that the levels are averaged to. Unset, that of the finest tile."
    )
    slope_length_m: float = Field(
        10, ge=1, le=200, description="The length that a slope is taken over. It is never less than two cells."
    )
    level_unit: Literal["m", "cm", "mm", "ft"] | None = Field(
        None, description="The unit of the levels in tiles that declare none. Unset, metres."
    )
    coarse_m: float = Field(10, gt=0, description="A tile with larger cells than this gets a warning.")
    margin_m: float = Field(1000, ge=0, le=10_000, description="How far beyond the site the levels are read.")
    contour_interval_m: float | None = Field(
        None, ge=0.1, le=500, description="The plans' contour interval. Unset, a round one that suits the relief."
    )
    base_map: str = Field(
        "",
        description="A GeoTIFF, or a PNG or JPEG with a world file, to draw under the plans. Unset, `gis/basemap.*`.",
    )
    base_map_credit: str = Field("", max_length=200, description="The base map's copyright line, for the plans.")


class DepthSurfaceSettings(OptionalStep):
    """The surface of peat depth between the probes."""

    reach_m: float | None = Field(
        None, ge=5, le=1000, description="How far from a probe it extends. Unset, 50 to 150 m by the probes' spacing."
    )
    cell_m: float | None = Field(
        None,
        ge=0.5,
        le=200,
        description="Its cell, and that of the site-wide maps. Unset, a round one to suit the site.",
    )


class StabilityMapsSettings(OptionalStep):
    """The site-wide maps of the factor of safety."""

    break_deg: float = Field(3, gt=0, le=45, description="The steepening downhill that makes a convex break of slope.")
    break_length_m: float = Field(
        20, ge=2, le=500, description="The length of ground compared above and below a break. At least one cell is."
    )


class RoadsSettings(OptionalStep):
    """The roads in `gis/roads.*`."""

    step_m: float = Field(10, ge=1, le=100, description="The interval of chainage at which a road is assessed.")
    width_m: float = Field(5, gt=0, le=50, description="The width of a road that has no `width_m` of its own.")
    long_sections: int = Field(20, ge=0, le=200, description="The most long sections drawn, lowest factor first.")


class BuffersSettings(OptionalStep):
    """The computed construction buffer zones. `null` leaves one kind out."""

    low_factor_m: float | None = Field(
        10, ge=0, le=500, description="The margin kept around ground whose factor is under its limit."
    )
    deep_peat_m: float | None = Field(3, gt=0, description="Peat deeper than this is a zone.")
    steep_deg: float | None = Field(15, gt=0, lt=90, description="Ground steeper than this is a zone.")
    watercourse_m: float | None = Field(50, gt=0, le=1000, description="The margin kept on each side of a watercourse.")


class MicrositingSettings(OptionalStep):
    """The search for a better place for an element."""

    radius_m: float = Field(50, ge=1, le=500, description="How far an element may move.")


class CoverageSettings(Block):
    """The probing that the survey is compared with, and the classes of depth."""

    enabled: bool | None = Field(None, description="Unset, it runs for a site that has terrain or GIS layers.")
    grid_m: float = Field(100, ge=10, le=1000, description="The grid over the whole site.")
    infrastructure_m: float = Field(10, ge=2, le=100, description="The grid at infrastructure.")
    infrastructure_radius_m: float = Field(
        25, ge=2, le=200, description="How far that grid extends from an element that has no footprint."
    )
    track_m: float = Field(50, ge=5, le=500, description="The interval along tracks.")
    track_offset_m: float = Field(10, ge=0, le=100, description="The offset to each side of a track, or 0 for none.")
    peat_m: float = Field(0.5, gt=0, description="Peaty soil is no deeper than this.")
    deep_peat_m: float = Field(1.0, gt=0, description="Deep peat is deeper than this.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.deep_peat_m <= self.peat_m:
            raise ValueError("deep_peat_m must be greater than peat_m. Check the two depths.")
        return self


class Verges(Block):
    """The peat that is spread on each side of every new road. There is no default: without this, none is."""

    width_m: float = Field(gt=0, le=10, description="The width of each verge.")
    depth_m: float = Field(gt=0, le=1.5, description="Its mean depth.")


class PeatBalanceSettings(OptionalStep):
    """The volumes of peat dug for footprints and roads, and where they go."""

    batter_deg: float = Field(26.6, ge=10, le=90, description="The angle of the sides. 26.6° is 1 in 2.")
    fibrous_m: float = Field(0.5, ge=0, le=5, description="The thickness of the acrotelm: the upper, fibrous peat.")
    bulking: float = Field(1.0, ge=0.5, le=2, description="The volume placed for each cubic metre dug.")
    existing_width_m: float = Field(
        3, ge=0, le=50, description="The width that an upgraded road has now. Only the rest of its width is dug."
    )
    existing_widths_m: dict[str, Annotated[float, Field(ge=0, le=50)]] = Field(
        {}, description="The same for single roads, by name, such as `{Spine: 4}`."
    )
    cover_m: float | None = Field(
        None, ge=0, le=5, description="The acrotelm that must cover placed catotelm. Unset, `fibrous_m`."
    )
    verges: Verges | None = None

    @property
    def top_m(self) -> float:
        """The thickness at the top of any place that catotelm may not fill."""
        return self.fibrous_m if self.cover_m is None else self.cover_m

    def width_before(self, *names: str) -> float:
        """The present width of an upgraded road that goes by any of these names."""
        own = (self.existing_widths_m[name] for name in names if name in self.existing_widths_m)
        return next(own, self.existing_width_m)


class TerrainKeys(Block):
    """The keys of `site.yml` for the whole-site assessment."""

    terrain: TerrainSettings = TerrainSettings()
    depth_surface: DepthSurfaceSettings = DepthSurfaceSettings()
    stability_maps: StabilityMapsSettings = StabilityMapsSettings()
    road_lines: RoadsSettings = RoadsSettings()
    slide_paths: OptionalStep = OptionalStep()
    buffers: BuffersSettings = BuffersSettings()
    micrositing: MicrositingSettings = MicrositingSettings()
    coverage: CoverageSettings = CoverageSettings()
    peat_balance: PeatBalanceSettings = PeatBalanceSettings()
    zoning: OptionalStep = OptionalStep()
