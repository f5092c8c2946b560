"""How the works are judged, and the measurements that the engineer sets aside or overrides."""

from typing import Literal, Self

from pydantic import Field, model_validator

from peatdocs.inputs.settings.base import Block

OVERRIDABLE = ("peat_depth_m", "slope_deg", "base_slope_deg", "cu_kpa")


class WorksSettings(Block):
    """The evidence that a part of the works needs."""

    probe_within_m: float = Field(
        75,
        ge=5,
        le=150,
        description="Ground under the works is assessed only this near a probe. A full 100 m grid meets the default.",
    )


class Judgement(Block):
    """A measurement that is excluded or overridden. The report prints the reason beside the value as measured."""

    id: str = Field(min_length=1, description="The probe, hole, vane or element.")
    reason: str = Field(min_length=1, max_length=2000, description="Why the measurement does not stand.")
    of: Literal["probes", "vanes", "infrastructure"] | None = Field(
        None, description="The table that the id is in. Unset, the first of these three that has it."
    )
    survey: str | None = Field(None, description="A probe's survey, where two surveys share its id.")
    depth_m: float | None = Field(None, ge=0, description="The depth of one vane reading. Unset, all at that id.")
    exclude: bool = Field(False, description="`true` leaves the measurement out of every result.")
    peat_depth_m: float | None = Field(None, ge=0, le=100, description="The depth to use.")
    slope_deg: float | None = Field(None, ge=0, lt=90, description="The slope of the ground to use.")
    base_slope_deg: float | None = Field(None, ge=0, lt=90, description="The slope of the base to use.")
    cu_kpa: float | None = Field(None, gt=0, description="The undrained strength to use.")

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        if self.exclude and self.overrides:
            raise ValueError("This both excludes a measurement and overrides it. Keep one of the two.")
        if not (self.exclude or self.overrides):
            raise ValueError("This changes nothing. Add exclude: true, or the value to use, such as peat_depth_m.")
        return self

    @property
    def overrides(self) -> dict[str, float]:
        """The values to use, by their columns."""
        return {key: value for key in OVERRIDABLE if (value := getattr(self, key)) is not None}


class WorksKeys(Block):
    """The keys of `site.yml` for judging the works."""

    works: WorksSettings = WorksSettings()
    judgements: list[Judgement] = Field([], max_length=5000, description="The engineer's judgements of measurements.")
