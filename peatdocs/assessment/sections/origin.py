"""Where a section comes from, if it is generated from a bund or cut from the terrain."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class SectionKind(StrEnum):
    """The ways in which a section is generated. ``templates/sections/origins.md`` describes each in the report."""

    BUND = "bund"
    DRAWN = "drawn"
    """Along a line in ``gis/sections``."""
    STEEPEST = "steepest"
    """Cut unasked, down the slope through a part that falls short."""


@dataclass(frozen=True)
class SectionOrigin:
    """The bund or the line that a section was generated from, and how the report describes it."""

    kind: SectionKind
    name: str
    """The name of the bund, the line or the part."""
    place: str
    """Where it is, in words that can follow "at"."""
    facts: Mapping[str, Any] = field(default_factory=dict)
    """What the report says of how it was made."""
