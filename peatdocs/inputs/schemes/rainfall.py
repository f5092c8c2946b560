"""The rainfall at which work stops."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from peatdocs.formats import number, plural
from peatdocs.inputs.schemes.base import Scheme
from peatdocs.inputs.settings.base import Block


def duration(hours: float) -> str:
    """A length of time in words, such as ``15 minutes``, ``24 hours`` or ``7 days``."""
    count, unit = hours, "hour"
    if hours > 24 and hours % 24 == 0:
        count, unit = hours / 24, "day"
    elif hours < 1:
        count, unit = hours * 60, "minute"
    return f"{number(round(count, 2))} {plural(round(count, 2), unit)}"


class Trigger(Block):
    """A rule that stops work when more than so much rain falls in a rolling window."""

    hours: float = Field(ge=0.05, le=24 * 366, description="The length of the window.")
    over_mm: float | None = Field(None, gt=0, le=10_000, description="The limit.")
    over_monthly_percent: float | None = Field(
        None, gt=0, le=1000, description="The limit, as a percentage of the month's average."
    )

    @model_validator(mode="after")
    def _one_limit(self) -> Self:
        if (self.over_mm is None) == (self.over_monthly_percent is None):
            raise ValueError("A trigger has one limit. Give over_mm or over_monthly_percent.")
        return self

    @property
    def window(self) -> str:
        """Such as ``24 hours`` or ``7 days``."""
        return duration(self.hours)

    @property
    def text(self) -> str:
        """Such as ``over 10 mm in 1 hour``."""
        monthly = f"{number(self.over_monthly_percent)}% of the monthly average"
        return f"over {f'{number(self.over_mm)} mm' if self.over_mm else monthly} in {self.window}"


class RainfallScheme(Scheme):
    """The triggers, and how long work stays stopped."""

    name: ClassVar[str] = "rainfall"
    triggers: list[Trigger] = Field(min_length=1, max_length=6, description="Any one of these stops work.")
    stand_down_hours: float = Field(ge=0, le=24 * 366, description="How long work stays stopped after a trigger ends.")

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if len({trigger.text for trigger in self.triggers}) < len(self.triggers):
            raise ValueError("Two triggers are the same. Remove one.")
        return self


SCHEME = RainfallScheme
