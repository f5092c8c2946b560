"""The settings for the Peat Management Plan. Those for its volumes are the peat balance's, which the report shares."""

from pydantic import Field

from peatdocs.inputs.settings.base import Block


class Carbon(Block):
    """What the peat is made of. There is no default: without it, the carbon is not worked out."""

    dry_density_t_m3: float = Field(
        ge=0.01, le=1.5, description="The dry mass in a cubic metre of the peat as it lies."
    )
    carbon_fraction: float = Field(gt=0, le=1, description="The share of that mass which is carbon, such as 0.5.")
    source: str = Field("", max_length=500, description="Where the two values come from. It is printed.")


class PeatManagementSettings(Block):
    """The Peat Management Plan, which a site has if this key is there, even with nothing after it."""

    carbon: Carbon | None = None
    stockpile_height_m: float = Field(1, gt=0, le=3, description="The greatest height of a temporary stockpile.")


class PeatPlanKeys(Block):
    """The keys of `site.yml` for the Peat Management Plan."""

    peat_management: PeatManagementSettings = PeatManagementSettings()
