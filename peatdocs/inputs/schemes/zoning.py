"""The scheme that zones the site by the likelihood and the consequence of a peat slide."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from peatdocs.inputs.schemes.base import Colour, Interval, RiskMatrix, Scale
from peatdocs.inputs.settings.base import Block


class ScoredClass(Interval):
    """A class of ground, and what it adds to the total."""

    score: int = Field(ge=0, le=100)


class Graded(Interval):
    """A band, and its grade from 1 to 5."""

    score: int = Field(ge=1, le=5)


class Curvature(Block):
    """What each shape of slope adds to the total. The shapes are told apart as the breaks of slope are."""

    concave: int = Field(ge=0, le=100)
    planar: int = Field(ge=0, le=100)
    convex: int = Field(ge=0, le=100)


class ScoredLayer(Block):
    """A layer of polygons in `gis/` that adds to the total. Where polygons overlap, the highest score counts."""

    layer: str = Field(min_length=1, description="The file's name, without its suffix.")
    field: str = Field(min_length=1, description="The attribute that holds each polygon's class.")
    title: str = Field("", description="What the report calls it.")
    scores: dict[str, int] = Field(min_length=1, description="The score of each class.")
    elsewhere: int = Field(0, ge=0, le=100, description="The score outside every polygon.")

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        if not all(0 <= score <= 100 for score in self.scores.values()):
            raise ValueError("A class has a score outside 0 to 100. Use scores in that range.")
        return self

    def score(self, value: str) -> int | None:
        """The score of a class, in any letter case, or None if the scheme does not have it."""
        return next((score for name, score in self.scores.items() if name.casefold() == value.casefold()), None)


class Grade(Block):
    """The word and the colour of one grade."""

    name: str = Field(min_length=1)
    colour: Colour


class Targets(Block):
    """The consequence of a slide that reaches each kind of thing."""

    watercourse: int = Field(ge=1, le=5)
    sensitive_watercourse: int = Field(ge=1, le=5)
    receptor: int = Field(ge=1, le=5, description="For a receptor with no `consequence` of its own.")
    works: int = Field(3, ge=1, le=5, description="For the works themselves.")


class Fall(Interval):
    """A band of distance along the path, and the number of grades that the consequence falls by."""

    less: int = Field(ge=0, le=4)


class ZoningScheme(RiskMatrix):
    """How the zoning is scored."""

    name: ClassVar[str] = "zoning"
    title: str = Field(min_length=1, description="What the report calls the scheme.")
    example: bool = Field(description="`false` once the engineer has made the scheme fit the site.")
    slope_deg: Scale[ScoredClass] = Field(description="The score for the slope of the ground.")
    depth_m: Scale[ScoredClass] = Field(description="The score for the depth of peat.")
    curvature: Curvature
    layers: list[ScoredLayer] = Field(max_length=20)
    likelihood: Scale[Graded] = Field(description="The likelihood, by the total of the scores.")
    least_likelihood: dict[Literal["marginal", "unstable"], Literal[1, 2, 3, 4, 5]] = Field(
        description="The lowest likelihood that ground in these bands of stability may have, whatever its total."
    )
    targets: Targets
    distance_m: Scale[Fall] = Field(description="How the consequence falls with the length of the downslope path.")
    grades: list[Grade] = Field(min_length=5, max_length=5, description="For likelihood and consequence, from 1 to 5.")

    @property
    def least_at_works(self) -> int:
        """The index of the lowest rating that works on unstable ground may have: the first that needs controls."""
        return next(
            (place for place, rating in enumerate(self.ratings) if rating.needs_controls), len(self.ratings) - 1
        )


SCHEME = ZoningScheme
