"""The parts that schemes are made of: scales with no gap or overlap, and risk matrices."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Self, TypeVar

import numpy as np
from pydantic import AfterValidator, Field, StrictInt, model_validator

from peatdocs import packaged
from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.formats import number
from peatdocs.inputs.settings.base import Block

Colour = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]
SCORES = range(1, 6)
"""Probability and impact are each scored from 1 to 5."""
STAGES = ("pre", "post")
"""A risk is scored before its controls and after them."""


class Scheme(Block):
    """A set of bands, scores or rules that a site may replace with its own.

    A replacement gives the top-level keys that it changes, and keeps the built-in value of the rest.
    """

    name: ClassVar[str]
    source: str = Field(description="Where the scheme comes from. The report prints it.")

    @model_validator(mode="before")
    @classmethod
    def _over_built_in(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        built_in = packaged.load(f"schemes/{cls.name}.yml")
        merged = {**built_in, **given}
        # A changed scheme must not pass under the name of the published one, even if its file was copied whole.
        if merged != built_in and merged["source"] == built_in["source"]:
            merged["source"] = "a scheme supplied with the site's data"
        return merged

    @property
    def published(self) -> bool:
        """Whether this is the built-in scheme, which the report may cite."""
        return bool(self.source == packaged.load(f"schemes/{self.name}.yml")["source"])


class Interval(Block):
    """One band of a scale. It says of each edge whether that value is in or out; an edge left out is open."""

    over: float | None = None
    at_least: float | None = None
    under: float | None = None
    up_to: float | None = None

    @model_validator(mode="after")
    def _edges(self) -> Self:
        if None not in (self.over, self.at_least) or None not in (self.under, self.up_to):
            raise ValueError("A band has two edges on one side. Give over or at_least, and under or up_to.")
        if self.low > self.high or (self.low == self.high and self.low not in self):
            raise ValueError("This band is empty. Put its lower edge below its upper one.")
        return self

    @staticmethod
    def between(low: float, high: float) -> "Interval":
        """Two values, which may be equal or infinite, and all that lie between."""
        return Interval.model_construct(at_least=low, up_to=high)

    @property
    def low(self) -> float:
        """The lower edge."""
        return next((edge for edge in (self.over, self.at_least) if edge is not None), -math.inf)

    @property
    def high(self) -> float:
        """The upper edge."""
        return next((edge for edge in (self.under, self.up_to) if edge is not None), math.inf)

    @property
    def text(self) -> str:
        """The band in words, such as ``1.2 to under 1.3``."""
        low, high = number(self.low), number(self.high)
        if self.low == self.high:
            return low
        if math.isinf(self.low) and math.isinf(self.high):
            return "any"
        if math.isinf(self.low):
            return f"{high} or less" if self.under is None else f"under {high}"
        if math.isinf(self.high):
            return f"{low} or more" if self.over is None else f"over {low}"
        return f"{'' if self.over is None else 'over '}{low} to {'' if self.under is None else 'under '}{high}"

    def overlaps(self, other: "Interval") -> bool:
        """Whether some value is in both."""
        low, high = max(self.low, other.low), min(self.high, other.high)
        return low < high or (low in self and low in other)

    def covers(self, other: "Interval") -> bool:
        """Whether every value of the other is in this one."""
        ends = [end for end in (other.low, other.high) if end in other]
        return self.low <= other.low and other.high <= self.high and all(end in self for end in ends)

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high and value not in (self.over, self.under)


B = TypeVar("B", bound=Interval)


def _seamless(bands: list[B]) -> list[B]:
    """The same bands, once it is known that each value from zero up falls in exactly one. Raises ValueError if not."""
    ordered = sorted(bands, key=lambda band: (band.low, band.high))
    if not ordered:
        raise ValueError("The scale has no bands. Give at least one.")
    # Everything that is scored is a size, so a scale that starts at zero leaves nothing out.
    if ordered[0].low > 0 or (ordered[0].low == 0 and 0 not in ordered[0]):
        raise ValueError(f"There is a gap below {ordered[0].low:g}. Leave the lowest band without a lower edge.")
    if ordered[-1].high < math.inf:
        raise ValueError(f"There is a gap above {ordered[-1].high:g}. Leave the highest band without an upper edge.")
    for lower, upper in pairwise(ordered):
        holders = (lower.high in lower) + (lower.high in upper)
        if lower.high > upper.low or holders == 2:
            raise ValueError(f"Two bands overlap at {upper.low:g}. Let each value fall in one band only.")
        if holders == 0:
            where = f"at {upper.low:g}" if lower.high == upper.low else f"from {lower.high:g} to {upper.low:g}"
            raise ValueError(f"There is a gap {where}. Let each value fall in one band.")
    return bands


Scale = Annotated[list[B], AfterValidator(_seamless)]
"""Bands that hold every value exactly once."""


def find(scale: Sequence[B], value: float) -> B:
    """The band that holds a value."""
    return next(band for band in scale if value in band)


def look_up(scale: Sequence[Interval], values: Values, key: str = "score") -> Array:
    """For many values, the ``key`` of the band that holds each, and NaN for NaN."""
    values = floats(values)
    holds = [
        (values >= band.low) & (values <= band.high) & (values != band.over) & (values != band.under) for band in scale
    ]
    return floats(np.select(holds, [getattr(band, key) for band in scale], np.nan))


class Rating(Interval):
    """A level of risk, and the scores that give it."""

    name: str = Field(min_length=1)
    colour: Colour = "#e3e7e9"
    action: str = ""
    needs_controls: bool = False


class RiskMatrix(Scheme):
    """Turns a probability and an impact into a score and a rating."""

    ratings: list[Rating] = Field(min_length=1, description="From the least risk to the most.")
    matrix: list[list[StrictInt | str]] | None = Field(
        None, description="A row for each probability from 1 to 5, of five scores or ratings. Unset, the product."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        names = [rating.name for rating in self.ratings]
        if len(set(names)) < len(names):
            raise ValueError("Two ratings have the same name. Give each its own.")
        if self.matrix is not None and [len(row) for row in self.matrix] != [len(SCORES)] * len(SCORES):
            raise ValueError("The matrix is not 5 by 5. Give five rows of five, with probability 1 and impact 1 first.")
        cells = [self._cell(probability, impact) for probability in SCORES for impact in SCORES]
        if unknown := [cell for cell in cells if isinstance(cell, str) and cell not in names]:
            raise ValueError(f"The matrix has '{unknown[0]}', which is not a rating. Use one of {', '.join(names)}.")
        if scores := [cell for cell in cells if isinstance(cell, int)]:
            self._check_scores(min(scores), max(scores))
        self._check_rising()
        return self

    def _check_scores(self, lowest: int, highest: int) -> None:
        if lowest < 0 or highest > 1000:
            raise ValueError("The matrix has a score outside 0 to 1000. Use scores in that range.")
        for score in range(lowest, highest + 1):
            holders = [rating.name for rating in self.ratings if score in rating]
            if not holders:
                raise ValueError(f"The ratings leave a gap at a score of {score}. Widen one to hold it.")
            if len(holders) > 1:
                raise ValueError(f"The ratings {' and '.join(holders)} overlap at a score of {score}. Narrow one.")
        if any(lower.low >= upper.low for lower, upper in pairwise(self.ratings)):
            raise ValueError("The ratings are out of order. List them from the least risk to the most.")

    def _check_rising(self) -> None:
        """Refuse a matrix in which a higher probability or impact gives a lower rating.

        Matrices are often drawn with the highest probability on top. Typed that way, every risk would be wrong.
        """
        ranks = [[self.ratings.index(self.rate(row, column)[1]) for column in SCORES] for row in SCORES]
        for name, lines in (("probability", zip(*ranks, strict=True)), ("impact", ranks)):
            if any(list(line) != sorted(line) for line in lines):
                raise ValueError(
                    f"The matrix gives a lower rating for a higher {name}. Put probability 1 in the first row and"
                    " impact 1 in the first column, and list the ratings from the least risk to the most."
                )

    @property
    def scored(self) -> bool:
        """Whether every cell is a score, so that a score alone tells the rating."""
        return all(isinstance(cell, int) for row in self.matrix or () for cell in row)

    @property
    def colours(self) -> dict[str, str]:
        """Each rating's colour, by name."""
        return {rating.name: rating.colour for rating in self.ratings}

    def _cell(self, probability: int, impact: int) -> int | str:
        return self.matrix[probability - 1][impact - 1] if self.matrix else probability * impact

    def rate(self, probability: int, impact: int) -> tuple[int, Rating]:
        """The score and rating. A score of 0 takes the first rating. In a matrix of names the score is the product."""
        if not probability or not impact:
            return 0, self.ratings[0]
        cell = self._cell(probability, impact)
        if isinstance(cell, str):
            return probability * impact, next(rating for rating in self.ratings if rating.name == cell)
        return cell, find(self.ratings, cell)
