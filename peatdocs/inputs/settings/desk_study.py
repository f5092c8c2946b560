"""The settings for the desk study."""

from typing import Literal, Self, TypeAlias

from pydantic import Field, field_validator, model_validator

from peatdocs import packaged
from peatdocs.inputs.settings.base import Block
from peatdocs.inputs.settings.terrain import OptionalStep
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.wording import squashed

Shown: TypeAlias = Literal["failures", "cracks", "pipes", "drains", "pools", "machine cutting", "hags", "other"]
"""What the features of a layer can be. ``data/desk_study.yml`` describes each."""


class StudyLayer(Block):
    """One layer of the desk study."""

    layer: str = Field(min_length=1, max_length=60, description="The name of its file in `gis/`, without the ending.")
    title: str = Field("", max_length=80, description="What the report calls it. Unset, its name.")
    credit: str = Field("", max_length=300, description="Whose data it is, with any copyright line and date.")
    field: str = Field("", max_length=60, description="The attribute that sorts its features into classes.")
    shows: Shown | None = Field(
        None,
        description="What its features are, so that they can fill in risk items. Unset, a usual name or title tells.",
    )

    @model_validator(mode="after")
    def _has_its_own_name(self) -> Self:
        if not squashed(self.layer) or self.layer.casefold() in (*TABLES, "ags"):
            raise ValueError(f"A layer cannot be called '{self.layer}'. Give its file another name, such as geology.")
        return self

    @property
    def heading(self) -> str:
        """Its title, or else its name in words."""
        return self.title or self.layer.replace("_", " ").replace("-", " ").strip().capitalize()

    @property
    def kind(self) -> str:
        """What it shows: as stated, or else going by its name, or else by its title."""
        kinds = packaged.load("desk_study.yml")
        usual: dict[str, str] = {squashed(name): kind for kind, entry in kinds.items() for name in entry["names"]}
        return self.shows or usual.get(squashed(self.layer)) or usual.get(squashed(self.title), "other")


class GeomorphologySettings(OptionalStep):
    """The breaks of slope, drainage lines and catchments that are drawn from the terrain."""

    drainage_ha: float = Field(
        2, ge=0.1, le=1000, description="The catchment at which a drainage line starts. It is at least 100 cells."
    )


class DeskStudyKeys(Block):
    """The keys of `site.yml` for the desk study."""

    desk_study: list[StudyLayer] = Field(
        [], max_length=40, description="The layers of points, lines or polygons that the desk study maps and measures."
    )
    geomorphology: GeomorphologySettings = GeomorphologySettings()

    @field_validator("desk_study")
    @classmethod
    def _each_once(cls, layers: list[StudyLayer]) -> list[StudyLayer]:
        names = [squashed(entry.layer) for entry in layers]
        for entry, name in zip(layers, names, strict=True):
            if names.count(name) > 1:
                raise ValueError(f"The layer '{entry.layer}' is named twice. Keep one entry for it.")
        return layers
