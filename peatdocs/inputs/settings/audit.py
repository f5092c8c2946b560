"""The audit's thresholds, and the warnings that the engineer accepts."""

from pydantic import Field

from peatdocs.inputs.settings.base import Block


class Acceptance(Block):
    """A warning that the engineer has looked at and accepts. The report prints the reason, and `--strict` passes it."""

    code: str = Field(min_length=1, description="The warning's code, such as `vanes-below-design`.")
    id: str | list[str] = Field([], description="The location or locations. Unset, every warning with the code.")
    reason: str = Field(min_length=1, max_length=2000, description="Why it is acceptable.")

    @property
    def ids(self) -> list[str]:
        """The locations, as a list."""
        return [self.id] if isinstance(self.id, str) else self.id


class AuditSettings(Block):
    """The checks on the data."""

    nearby_m: float = Field(25, gt=0, le=500, description="A probe this close to an element bears on its design depth.")
    depth_tolerance_m: float = Field(
        0.1, ge=0, description="How much deeper than the design depth the peat found there may be, without a warning."
    )
    deepest_peat_m: float = Field(15, gt=0, description="A greater depth looks like centimetres.")
    far_km: float = Field(
        5, ge=0.1, description="Rows this close to the rest of the site are never called far from it."
    )
    accept: list[Acceptance] = Field([], description="The warnings that the engineer accepts.")


class AuditKeys(Block):
    """The keys of `site.yml` for the audit."""

    audit: AuditSettings = AuditSettings()
