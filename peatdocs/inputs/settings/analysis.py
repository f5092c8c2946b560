"""The design parameters: materials, loads, water and limits."""

from typing import Literal, Self

from pydantic import Field, model_validator

from peatdocs.inputs.settings.base import Block


class Material(Block):
    """A soil. No strength or weight has a default."""

    unit_weight_kn_m3: float = Field(ge=0, le=30, description="Bulk unit weight.")
    cu_kpa: float | None = Field(None, gt=0, description="Undrained shear strength.")
    cohesion_kpa: float | None = Field(None, ge=0, description="Effective cohesion c′.")
    friction_angle_deg: float | None = Field(None, ge=0, lt=90, description="Effective angle of friction φ′.")
    cu_gradient_kpa_m: float = Field(
        0, ge=0, description="In a section, the rise of cu with depth below a layer's top."
    )
    stiffness_mpa: float = Field(100, gt=0, description="Young's modulus, for finite elements.")
    poisson_ratio: float = Field(0.3, ge=0, lt=0.5, description="Poisson's ratio, for finite elements.")
    peat: bool | None = Field(None, description="Whether this is peat. Unset, it is if its name has the word 'peat'.")
    source: str = Field("", description="Where these values come from. The report prints it.")

    @model_validator(mode="after")
    def _drained_pair(self) -> Self:
        if (self.cohesion_kpa is None) != (self.friction_angle_deg is None):
            raise ValueError(
                "A drained strength needs both cohesion_kpa and friction_angle_deg. Give both, or neither."
            )
        return self

    @property
    def drained(self) -> bool:
        """Whether the material has drained parameters."""
        return self.cohesion_kpa is not None


class PartialFactorOverrides(Block):
    """Partial factors that replace the Eurocode's, in each combination used."""

    permanent: float | None = Field(None, gt=0, le=5, description="Multiplies the soil's weight.")
    surcharge: float | None = Field(None, gt=0, le=5, description="Multiplies the surcharge.")
    cu: float | None = Field(None, gt=0, le=5, description="Divides cu.")
    cohesion: float | None = Field(None, gt=0, le=5, description="Divides c′.")
    friction: float | None = Field(None, gt=0, le=5, description="Divides tan φ′.")

    @property
    def changed(self) -> dict[str, float]:
        """The factors that are given."""
        return self.model_dump(exclude_none=True)


class AnalysisSettings(Block):
    """Loads, water and limits for the whole site."""

    surcharge_kpa: float = Field(10, ge=0, le=1000, description="The load on the surface in condition 2.")
    water_unit_weight_kn_m3: float = Field(9.81, ge=9, le=11, description="Unit weight of water.")
    water_level: float = Field(1.0, ge=0, le=1, description="Height of the water table, as a fraction of the depth.")
    approach: Literal["global", "ec7-da1-c1", "ec7-da1-c2", "ec7-da1"] = Field(
        "global", description="A global factor of safety, or Eurocode 7. `ec7-da1` takes the lower combination."
    )
    acceptable_fos: float | None = Field(
        None, ge=1, le=10, description="The lowest acceptable factor. Unset, it is 1.3, or 1.0 under Eurocode 7."
    )
    acceptable_fos_undrained: float | None = Field(
        None, ge=1, le=10, description="A limit of its own for the undrained cases of the infinite slope."
    )
    partial_factors: PartialFactorOverrides = PartialFactorOverrides()

    @model_validator(mode="after")
    def _factors_need_eurocode(self) -> Self:
        if not self.eurocode and self.partial_factors.changed:
            raise ValueError("partial_factors apply only under Eurocode 7. Set approach to ec7-da1, or remove them.")
        return self

    @property
    def eurocode(self) -> bool:
        """Whether factors are overdesign factors to Eurocode 7."""
        return self.approach != "global"

    @property
    def factor_name(self) -> str:
        """What the approach calls its factor."""
        return "overdesign factor" if self.eurocode else "factor of safety"

    @property
    def limit(self) -> float:
        """The lowest acceptable factor."""
        return self.acceptable_fos or (1.0 if self.eurocode else 1.3)

    @property
    def undrained_limit(self) -> float:
        """The lowest acceptable factor in the undrained cases of the infinite slope."""
        return self.acceptable_fos_undrained or self.limit


class VaneSummary(Block):
    """Stands in for `vanes.csv` where the single readings are not to hand."""

    min_kpa: float = Field(ge=0, description="The lowest reading.")
    mean_kpa: float = Field(gt=0, description="The mean reading.")
    max_kpa: float = Field(gt=0, description="The highest reading.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.min_kpa <= self.mean_kpa <= self.max_kpa:
            raise ValueError("The mean must lie between the minimum and the maximum. Check the three values.")
        return self
