"""The settings for where a slide would go."""

from typing import Self

from pydantic import Field, model_validator

from peatdocs.inputs.settings.base import Block
from peatdocs.inputs.settings.terrain import OptionalStep


class Range(Block):
    """The two ends of a parameter that is not known well. The run-out is worked out at both."""

    least: float
    most: float

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.most < self.least:
            raise ValueError("most is less than least. Give the smaller value as least.")
        return self

    @property
    def ends(self) -> list[float]:
        """Both ends, or the one value if they are the same."""
        return sorted({self.least, self.most})


class Deposit(Range):
    """The depth that a slide leaves on the ground that it crosses."""

    least: float = Field(0.2, ge=0.02, le=5, description="The thinnest deposit, which gives the longest run.")
    most: float = Field(0.5, ge=0.02, le=5, description="The thickest.")


class Spreading(Range):
    """The angle to each side of the steepest descent over which a slide fans out."""

    least: float = Field(10, ge=0, le=60, description="The narrowest fan, which runs furthest.")
    most: float = Field(30, ge=0, le=60, description="The widest.")


class Channel(Range):
    """The width over which a watercourse keeps that deposit."""

    least: float = Field(3, ge=0.5, le=200, description="The narrowest channel, which carries debris furthest.")
    most: float = Field(10, ge=0.5, le=200, description="The widest.")


class Mitigation(Block):
    """What will be done about one source, which is named by `source`, `part` or a place."""

    source: str = Field("", description="The `id` of an outline in `gis/sources`.")
    part: str = Field("", description="A part of the works that has just one source at or beside it.")
    easting: float | None = Field(None, description="With `northing`, a place within the source.")
    northing: float | None = Field(None, description="With `easting`, a place within the source.")
    measures: str = Field(min_length=1, max_length=2000, description="What will be done. The report prints it.")
    likelihood: int | None = Field(None, ge=1, le=5, description="The likelihood afterwards. Unset, it is unchanged.")
    consequence: int | None = Field(None, ge=1, le=5, description="The consequence afterwards. Unset, it is unchanged.")

    @model_validator(mode="after")
    def _names_one_source(self) -> Self:
        if (self.easting is None) != (self.northing is None):
            raise ValueError("A place needs both an easting and a northing. Give the other.")
        if bool(self.source) + bool(self.part) + (self.easting is not None) != 1:
            raise ValueError(
                "A mitigation must name its source in one way. Give source, part, or easting and northing."
            )
        return self


class RunoutSettings(OptionalStep):
    """The screening of where a slide would go. The default ranges are this program's own, and are not calibrated."""

    beside_m: float = Field(
        25, ge=0, le=1000, description="A source this near the works threatens them, whichever way it would run."
    )
    deposit_m: Deposit = Deposit()
    spread_deg: Spreading = Spreading()
    channel_width_m: Channel = Channel()
    mitigation: list[Mitigation] = Field([], max_length=1000, description="An entry for each source that has any.")

    @model_validator(mode="after")
    def _mitigation_is_used(self) -> Self:
        if self.mitigation and not self.enabled:
            raise ValueError("Mitigation is stated, but the run-out is switched off. Remove one or the other.")
        return self


class RunoutKeys(Block):
    """The keys of `site.yml` for where a slide would go."""

    runout: RunoutSettings = RunoutSettings()
