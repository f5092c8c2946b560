"""The settings for moving roads."""

from pydantic import Field

from peatdocs.inputs.settings.base import Block
from peatdocs.inputs.settings.terrain import OptionalStep


class RealignmentSettings(OptionalStep):
    """The search for a new line for a road that is under its limit. The defaults are our own, and from no standard."""

    corridor_m: float = Field(50, ge=10, le=200, description="How far a centre line may move, to either side.")
    greatest_gradient_percent: float = Field(
        12, ge=1, le=100, description="The steepest that the ground may rise or fall along a new line."
    )
    least_radius_m: float = Field(
        30, ge=5, le=200, description="The tightest bend of a new line, also where it leaves and rejoins the old one."
    )


class RealignmentKeys(Block):
    """The keys of `site.yml` for moving roads."""

    realignments: RealignmentSettings = RealignmentSettings()
