"""What the report says about itself: who it is for, its revisions, its look and how it is submitted."""

import datetime
from typing import Annotated, Literal

from pydantic import Field, field_validator

from peatdocs import appearance, packaged
from peatdocs.inputs.settings.base import Block

PlanName = Literal[
    "probes", "factors", "peat_depth", "depth_classes", "coverage", "slopes", "stability", "roads", "paths", "buffers",
    "balance", "zoning", "sections", "desk_study", "geomorphology", "depth_error", "next_probes", "reliability",
    "runout", "sources", "peat_dug", "peat_reuse", "realignments",
]  # fmt: skip
"""The plans of one panel, which can be divided among sheets."""


class Project(Block):
    """The project, as the cover and the introduction name it."""

    client: str = Field("", max_length=200, description="Who the report is for.")
    consultant: str = Field("", max_length=200, description="The firm that issues it.")
    location: str = Field("", max_length=200, description="Townland and county, or the like.")
    reference: str = Field("", max_length=80, description="The firm's document number.")


class Revision(Block):
    """One issue of the report. The last one listed is the current one."""

    revision: str = Field(min_length=1, max_length=20, description="Its number or letter.")
    date: datetime.date = Field(description="Its date, which is the report's date.")
    description: str = Field("", max_length=500, description="Why it was issued.")
    prepared: str = Field("", max_length=120, description="Who prepared it.")
    checked: str = Field("", max_length=120, description="Who checked it. Without one the report is a draft.")
    approved: str = Field("", max_length=120, description="Who approved it. Without one the report is a draft.")
    fingerprint: str = Field(
        "",
        description="The fingerprint that was signed off. If the inputs or the results change, the report is a draft.",
    )


class Reference(Block):
    """A work that the engineer's text cites."""

    cite: str = Field(min_length=1, description="The short form, such as `Carling (1986)`.")
    text: str = Field(min_length=1, description="The entry in the list of references.")


class ReportSettings(Block):
    """The report's title, its origin and its look."""

    subtitle: str = Field("", max_length=200, description="Replaces 'Peat Stability Assessment' on the cover.")
    origin: Literal["original", "recomputation", "synthetic"] = Field(
        "original", description="A recomputation of published figures, or made-up data, is labelled so on every page."
    )
    credit: str = Field("", max_length=600, description="The source of the data, printed on the cover.")
    colour: str = Field(
        "#1d4f5c",
        pattern=r"^#[0-9a-fA-F]{6}$",
        description="The accent colour, such as `'#1d4f5c'`. One too pale to read is darkened.",
    )
    logo: str = Field("", description="A PNG or JPEG for the cover, the title blocks and the website.")
    cover_image: str = Field("", description="A photograph for the cover.")
    logs: list[str] | Literal["all"] | None = Field(
        None, description="The holes whose logs are drawn: ids, patterns such as `TP1*`, or `all`. Unset, up to 24 are."
    )
    plan_scale: int | None = Field(
        None,
        ge=100,
        le=1_000_000,
        description="The plans' scale at A3, such as 15000, on several sheets if need be. Unset, a round one.",
    )
    tiled_plans: list[PlanName] | None = Field(
        None, description="The plans that may take several sheets, such as `[factors]`. The rest are fitted to one."
    )
    most_sheets: int = Field(
        12, ge=1, le=50, description="The most sheets that one plan may take. A scale that needs more is made smaller."
    )
    references: dict[str, Reference] = Field({}, description="The site's own references, by the key given to `cite()`.")
    reservations: dict[str, Annotated[str, Field(min_length=10, max_length=400)]] = Field(
        {}, description="Your own clause for a reservation, by its code. Every output then uses those words."
    )

    @field_validator("reservations")
    @classmethod
    def _known_reservations(cls, clauses: dict[str, str]) -> dict[str, str]:
        if unknown := clauses.keys() - packaged.catalogue("reservations").keys():
            raise ValueError(f"No reservation has the code '{min(unknown)}'. The manual lists the codes.")
        return clauses

    @property
    def accent(self) -> str:
        """The colour as every output uses it."""
        return appearance.readable(self.colour)


class Submission(Block):
    """What a planning portal or a larger report needs."""

    max_file_mb: float | None = Field(
        None, gt=0, description="Also write the PDF in numbered parts of at most this many million bytes."
    )
    label: str = Field("", max_length=40, description="The report's name within a larger one, such as `Appendix 8-1`.")
    prefix: str = Field(
        "", max_length=12, description="Goes before every chapter, table, figure, equation and page number: `8-1.`"
    )
