"""The scheme of the risk register by contributory factor."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from peatdocs.inputs.schemes.base import Interval, RiskMatrix, Scale
from peatdocs.inputs.settings.base import Block

Source = Literal["slope shape", "watercourses", "failures", "cracks", "pipes", "pools", "machine cutting", "hags"]
"""The terrain, the watercourses, or the desk study's layers that show one kind of thing."""


class ContributoryFactor(Block):
    """Something that makes a peat failure more likely."""

    name: str
    observations: list[str] = Field([], description="What may be seen, from the least adverse to the most.")
    derived_from: Source | None = Field(
        None, description="What shows this factor, where the engineer does not score it for the element."
    )
    derived_scores: list[Annotated[int, Field(ge=1, le=5)]] = Field(
        [], description="With `derived_from`, the probability for each observation."
    )
    within_m: float = Field(50, gt=0, le=5000, description="How near a feature of the desk study must be to count.")

    @model_validator(mode="after")
    def _scores_fit(self) -> Self:
        wanted = 4 if self.derived_from in ("slope shape", "failures") else len(self.observations)
        if self.derived_from and not len(self.derived_scores) == len(self.observations) == wanted > 0:
            raise ValueError(
                "A derived factor needs a score for each observation, and slope shape has four of them, as do failures."
            )
        return self


class Scored(Interval):
    """A band and its score."""

    score: int = Field(ge=1, le=5)


class Impact(Scored):
    """A band of distance to a watercourse."""

    sensitive_score: int | None = Field(None, ge=1, le=5, description="The score in a sensitive area, if it differs.")

    @property
    def when_sensitive(self) -> int:
        """The score in a sensitive area."""
        return self.sensitive_score or self.score


class RegisterScheme(RiskMatrix):
    """How the register is scored."""

    name: ClassVar[str] = "register"
    factors: list[ContributoryFactor] = Field(
        min_length=2, max_length=30, description="The first is the factor of safety."
    )
    probabilities: list[str] = Field(min_length=5, max_length=5, description="The words for scores 1 to 5.")
    fos_scores: Scale[Scored] = Field(description="The probability for factor 1, by factor of safety.")
    fos_limit: float = Field(gt=0, description="The acceptable factor that `fos_scores` was drawn up for.")
    impacts: Scale[Impact] = Field(description="The impact, by distance to a watercourse in metres.")
    routine_controls: list[str] = Field(description="The controls that every element gets.")


SCHEME = RegisterScheme
