"""The list of what a report is expected to hold."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from peatdocs.inputs.schemes.base import Scheme
from peatdocs.inputs.settings.base import Block
from peatdocs.inputs.settings.desk_study import Shown

Feature = Literal[
    "photos",
    "watercourses",
    "floating roads",
    "spoil",
    "ground that falls short",
    "a road that falls short",
    "a known error of depth",
]


class SiteCondition(Block):
    """Something that a site may have. Every key that is given must hold."""

    method: str = Field("", description="This method gave a result, such as `stability`.")
    result: str = Field("", description="This result table has rows, such as `vanes`.")
    table: str = Field("", description="The site has this input table, such as `infrastructure`.")
    text: str = Field("", description="The engineer wrote this file in `text/`, named without its ending.")
    shows: Shown | None = Field(None, description="The desk study has a layer that shows this, such as `failures`.")
    has: Feature | None = Field(None, description="The site has this.")


class ItemPlace(SiteCondition):
    """Where the report holds an item, if the site meets the condition."""

    see: str = Field(pattern=r"^[A-Za-z0-9_-]+$", description="The label of a chapter, section, table or figure.")


class Expected(Block):
    """One thing that a report is expected to hold."""

    name: str = Field(min_length=1, max_length=200)
    places: list[ItemPlace] = Field([], description="With none, the report is not where it would be found.")
    only_with: list[SiteCondition] = Field([], description="Unless it is held, it applies only if one of these holds.")
    lacking: str = Field("", max_length=300, description="What the report says if it is missing.")


class ChecklistScheme(Scheme):
    """What is expected, under its headings."""

    name: ClassVar[str] = "checklist"
    topics: dict[str, list[Expected]] = Field(max_length=30, description="The items, by heading. Empty, no appendix.")

    @model_validator(mode="after")
    def _no_bare_heading(self) -> Self:
        if bare := [topic for topic, items in self.topics.items() if not items]:
            raise ValueError(f"The heading '{bare[0]}' has no items. Give it one, or remove it.")
        return self


SCHEME = ChecklistScheme
