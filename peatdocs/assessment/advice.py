"""What an assessment has to say beyond its factors: reservations about the verdict, and recommendations.

Both are decided here, as data. A template or a house style can choose other words for one, and cannot remove it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Self

from peatdocs import formats, packaged

MOST_SINGLY = 4
"""Up to this many parts each get a recommendation with their own numbers. More share one, which points to a table."""
_MOST_NAMED = 8
_TABLED = "{:,} places, which the audit of the data lists"


@dataclass(frozen=True)
class Reservation:
    """A reason why the verdict may be too favourable, such as a depth that is only a lower bound."""

    code: str
    """Its entry in ``data/reservations/``."""
    parts: tuple[str, ...] = ()
    """The parts of the works, or the locations, that it concerns. Empty if it is about the whole site."""
    values: Mapping[str, str] = field(default_factory=dict, repr=False, hash=False)
    """The words for each placeholder in its clause, such as ``{limit}``."""
    text: str = ""
    """The words that every output gives."""

    @classmethod
    def at(cls, parts: Iterable[str], name: str, **values: str) -> list[Self]:
        """A list of one reservation, with the code ``name``, about these parts. It is empty if there are no parts."""
        named = tuple(dict.fromkeys(parts))
        return [cls(name, named, values)] if named else []

    @property
    def tabled(self) -> bool:
        """Whether it has too many places to name in a clause, so that the report lists them in a table."""
        return len(self.parts) > _MOST_NAMED

    def worded(self, own_clauses: Mapping[str, str], soil: str) -> Self:
        """The same reservation with its ``text``: the site's own clause or the standard one, and then its parts."""
        text = own_clauses.get(self.code) or packaged.catalogue("reservations")[self.code]["clause"]
        for gap, value in {"soil": soil, **self.values}.items():
            text = text.replace(f"{{{gap}}}", value)
        if self.parts:
            places = _TABLED.format(len(self.parts)) if self.tabled else formats.listed(self.parts)
            text += f" ({places})"
        return replace(self, text=" ".join(text.split()))


class Priority(StrEnum):
    """How pressing a recommendation is, most first. Each value is also the slot in which templates list them."""

    URGENT = "urgent_actions"
    DESIGN = "design_changes"
    INVESTIGATION = "further_investigation"
    PRECAUTION = "precautions"
    GENERAL = "recommendations"

    @property
    def words(self) -> str:
        """What the report calls it: ``urgent``, ``high``, ``medium``, ``standing`` or ``low``."""
        return _PRIORITIES[self][0]


class Stage(StrEnum):
    """When a recommendation is to be acted on, earliest first."""

    BEFORE_CONSENT = "before consent"
    """It could change the layout, or the verdict on which consent is given."""
    DESIGN = "in design"
    """It can be met within the consented layout."""
    CONSTRUCTION = "in construction"


_PRIORITIES = {
    Priority.URGENT: ("urgent", Stage.CONSTRUCTION),
    Priority.DESIGN: ("high", Stage.DESIGN),
    Priority.INVESTIGATION: ("medium", Stage.BEFORE_CONSENT),
    Priority.PRECAUTION: ("standing", Stage.CONSTRUCTION),
    Priority.GENERAL: ("low", Stage.BEFORE_CONSENT),
}
"""Each priority's name, and the stage of its recommendations unless ``_STAGES`` gives another."""
_STAGES = {
    # These move the works, or change the land that they need or the peat that they dig.
    **dict.fromkeys(
        (
            *("move-or-design", "keep-off-unstable", "realign", "consider-moves", "relocate", "move-off-zone"),
            *("find-flatter-line", "find-storage", "find-more-storage", "place-none", "reduce-risk"),
            *("state-mitigation", "redesign-road", "redesign-roads", "revise-design", "review-restoration"),
            *("adopt-line", "develop-line", "design-in-place"),
        ),
        Stage.BEFORE_CONSENT,
    ),
    # These inform the detail of works that are already placed.
    **dict.fromkeys(
        ("test-base", "resolve-doubts", "confirm-founding", "record-controls", "obtain-averages"), Stage.DESIGN
    ),
}


@dataclass(frozen=True)
class Recommendation:
    """Something that the results call for."""

    code: str
    """The macro that words it, with hyphens for underscores.

    That is in its method's file in ``templates/recommendations/``, or else in ``templates/methods/``.
    """
    priority: Priority
    places: tuple[str, ...] = ()
    """Where it applies, as its words name them: parts, probes, cut faces and so on. Empty for the whole site."""
    values: Mapping[str, object] = field(default_factory=dict)
    """The numbers and names that its words quote."""
    near: tuple[str, ...] = ()
    """Other places that it concerns but does not name, as ids or the engineer's descriptions. They add to ``parts``."""
    parts: tuple[str, ...] = ()
    """The ids in ``works.csv`` that all those places belong to. The ``Assessment`` fills them in."""

    @property
    def stage(self) -> Stage:
        """When it is to be acted on."""
        return _STAGES.get(self.code, _PRIORITIES[self.priority][1])

    @classmethod
    def at(
        cls, places: Iterable[str], name: str, priority: Priority, near: Iterable[str] = (), **values: object
    ) -> list[Self]:
        """A list of one recommendation, with the code ``name``, for these places. It is empty if there are none."""
        named = tuple(dict.fromkeys(places))
        return [cls(name, priority, named, values, tuple(near))] if named else []

    @classmethod
    def when(
        cls, needed: object, name: str, priority: Priority, /, near: Iterable[str] = (), **values: object
    ) -> list[Self]:
        """A list of one recommendation, with the code ``name``, that names no place. It is empty unless ``needed``."""
        return [cls(name, priority, (), values, tuple(near))] if needed else []
