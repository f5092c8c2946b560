"""Excavations, floating roads and spoil."""

from typing import Self

from pydantic import Field, field_validator, model_validator

from peatdocs.inputs.settings.base import Block


class CutSettings(Block):
    """How the faces in `cuts.csv` are judged."""

    acceptable_fos: float | None = Field(
        None, ge=1, le=10, description="The lowest acceptable factor for a face. Unset, it is the site's."
    )
    safe_height_factor: float = Field(2, ge=1, le=10, description="Divides the critical height of a vertical face.")
    no_crack_reason: str | None = Field(
        None,
        max_length=2000,
        description="Why no tension crack can fill with water. It is printed, and the crack then does not count.",
    )

    @field_validator("no_crack_reason")
    @classmethod
    def _is_a_reason(cls, reason: str | None) -> str | None:
        if reason is not None and len(reason.split()) < 2:
            raise ValueError("This is not a reason. Say in a sentence why no crack can fill with water, or remove it.")
        return reason


class RoadDesign(Block):
    """How the mapped floating roads are built. There is no default: without it, they are not assessed."""

    fill_m: float = Field(ge=0, le=10, description="Thickness of the fill.")
    fill_unit_weight_kn_m3: float = Field(gt=0, le=30, description="Unit weight of the fill.")
    live_load_kpa: float = Field(ge=0, le=1000, description="The heaviest traffic, before it is factored.")
    crust_m: float | None = Field(None, ge=0, le=10, description="Thickness of the fibrous crust. Unset, none.")
    crust_cu_kpa: float | None = Field(None, gt=0, description="The crust's undrained strength. Unset, the peat's.")
    section: bool = Field(True, description="`false` leaves their cross-sections out, which is a reservation.")
    fill_friction_angle_deg: float | None = Field(
        None, gt=0, lt=60, description="For the sections: φ′ of the fill. Unset, the fill acts as a load."
    )
    load_width_m: float | None = Field(None, gt=0, description="For the sections: the width of the live load.")
    geogrids: int | None = Field(None, ge=0, le=5, description="For the sections: the number of geogrids.")
    geogrid_strength_kn_m: float | None = Field(None, gt=0, description="For the sections: each geogrid's strength.")


class FloatingRoadSettings(Block):
    """How floating roads are judged: those in `floating_roads.csv`, and those in the layer `roads`."""

    design: RoadDesign | None = None
    acceptable_fos: float = Field(1.4, ge=1, le=10, description="The target, on the characteristic strength.")
    acceptable_fos_weak: float = Field(1.0, ge=1, le=10, description="The target with the weak layer.")
    live_load_factor: float = Field(1.3, ge=1, le=5, description="Multiplies the live load.")
    bearing_capacity_factor: float = Field(5.71, gt=0, le=20, description="Nc.")
    preferred_slope_deg: float = Field(3, gt=0, lt=90, description="Floating roads are preferred on slopes under this.")
    excavate_under_m: float = Field(
        1.0, ge=0, description="Excavate and replace is preferred in peat under this depth."
    )
    float_from_m: float = Field(1.5, ge=0, description="Floating is preferred from this depth. Between, either serves.")

    @model_validator(mode="after")
    def _depths_in_order(self) -> Self:
        if self.excavate_under_m > self.float_from_m:
            raise ValueError("excavate_under_m is deeper than float_from_m. Set both, with the first no greater.")
        return self


class WeakLayer(Block):
    """The layer that is supposed, as a worst case, at the base of the peat under floating roads and spoil."""

    cu_kpa: float = Field(2.5, gt=0, description="Its undrained strength. Peat that is weaker keeps its own.")
    thickness_m: float = Field(0.2, gt=0, le=10, description="Its thickness, which is part of the peat's depth.")


class EarthworksKeys(Block):
    """The keys of `site.yml` for excavations and floating roads. The rules for spoil are a scheme."""

    cuts: CutSettings = CutSettings()
    floating_roads: FloatingRoadSettings = FloatingRoadSettings()
    weak_layer: WeakLayer = WeakLayer()
