"""The scheme of the risk register by mechanism."""

from collections import Counter
from typing import ClassVar, Self

from pydantic import Field, model_validator

from peatdocs.inputs.schemes.base import Interval, RiskMatrix
from peatdocs.inputs.schemes.worksheet import plain
from peatdocs.inputs.settings.base import Block


class WorksheetCondition(Interval):
    """Something that an item of the hazard worksheet must show: a value in this band, or else a rating."""

    item: str = Field(description="The item's key.")
    rated: int | None = Field(None, ge=1, le=3, description="The least rating that meets it.")
    if_known: bool = Field(False, description="Leave it out where the item is not known.")

    @model_validator(mode="after")
    def _one_test(self) -> Self:
        if (self.rated is None) == all(edge is None for edge in (self.over, self.at_least, self.under, self.up_to)):
            raise ValueError("A condition tests either a value or a rating. Give a band's edges, or rated.")
        return self


class Sign(Block):
    """A warning sign. It is present if all of one list of conditions are met, and any of the other."""

    name: str = Field(min_length=1)
    all_of: list[WorksheetCondition] = Field([], description="Each of these must be met.")
    any_of: list[WorksheetCondition] = Field([], description="One of these must be met.")

    @model_validator(mode="after")
    def _testable(self) -> Self:
        if not self.all_of and not self.any_of:
            raise ValueError("This sign has no condition. Give it all_of, any_of or both.")
        return self


class Mechanism(Block):
    """A way in which peat fails."""

    name: str = Field(min_length=1)
    aliases: list[str] = Field([], description="Other names that `mechanisms.csv` may use.")
    signs: list[Sign] = Field([], description="Its warning signs.")


class Chance(Block):
    """What a likelihood means."""

    name: str
    chance: str = Field("", description="For each section of work.")


class Consequence(Block):
    """What an impact means."""

    cost: str = ""
    delay: str = ""


class MechanismScheme(RiskMatrix):
    """The mechanisms, their warning signs, and how their risk is scored."""

    name: ClassVar[str] = "mechanisms"
    mechanisms: list[Mechanism] = Field(min_length=1, max_length=20, description="The ways of failing, in order.")
    likelihoods: list[Chance] = Field(min_length=6, max_length=6, description="The meaning of 0 to 5.")
    impacts: list[Consequence] = Field(min_length=5, max_length=5, description="The meaning of 1 to 5.")
    design_mitigation: list[str] = Field(description="The measures to consider where a risk needs them.")

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        uses = Counter(name for one in self.mechanisms for name in set(map(plain, (one.name, *one.aliases))))
        if twice := [name for name, count in uses.items() if count > 1]:
            raise ValueError(f"Two mechanisms are called '{twice[0]}'. Give each its own names.")
        return self

    @property
    def meanings(self) -> list[dict[str, object]]:
        """What each score from 0 to 5 means, as a likelihood and as an impact."""
        pairs = zip(self.likelihoods, (Consequence(), *self.impacts), strict=True)
        return [{"score": score, **dict(chance), **dict(impact)} for score, (chance, impact) in enumerate(pairs)]

    @property
    def numbered(self) -> list[str]:
        """Each mechanism's number and name."""
        return [f"({number}) {one.name}" for number, one in enumerate(self.mechanisms, start=1)]

    def mechanism(self, typed: str) -> Mechanism | None:
        """The mechanism with this name, alias or number."""
        for number, one in enumerate(self.mechanisms, start=1):
            if plain(typed) in (str(number), *map(plain, (one.name, *one.aliases))):
                return one
        return None


SCHEME = MechanismScheme
