"""What a reader asks first of two builds: the verdict, the lowest factor, each part's band and the peat dug."""

import math
from dataclasses import dataclass
from typing import Self

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.changes.pairing import FactorChange, Tables, part_bands
from peatdocs.inputs.files.previous import Edition


@dataclass(frozen=True)
class Headlines:
    """The main differences between two builds. It is false if there are none."""

    old_verdict: str
    new_verdict: str
    old_lowest: str
    new_lowest: str
    """The lowest factor as it is printed, with its place and its limit. Empty if the build has none."""
    made: tuple[str, ...]
    lifted: tuple[str, ...]
    """The reservations that are new or name other places, and those that are gone. Empty if a build recorded none."""
    parts: tuple[FactorChange, ...]
    """The parts of the works with another band, or that only one build has, worst first."""
    parts_compared: bool
    """False if either build is from version 1.0, which gave a part no band of its own."""
    old_peat_m3: float
    new_peat_m3: float
    """The peat dug. NaN if it was not worked out."""

    @classmethod
    def between(cls, old: Edition, new: Edition, old_tables: Tables, new_tables: Tables) -> Self:
        """Compare two builds, from their manifests and their result tables."""
        compared = "works" in old_tables and "works" in new_tables
        return cls(
            old.verdict,
            new.verdict,
            old_lowest=_lowest(old),
            new_lowest=_lowest(new),
            made=_only_in(new, old, "text"),
            lifted=_only_in(old, new, "code"),
            parts=part_bands(old_tables, new_tables) if compared else (),
            parts_compared=compared,
            old_peat_m3=_dug(old_tables),
            new_peat_m3=_dug(new_tables),
        )

    @property
    def peat_changed(self) -> bool:
        """Whether the peat dug differs, to the nearest cubic metre."""
        return formats.number(self.old_peat_m3, 0) != formats.number(self.new_peat_m3, 0)

    def __bool__(self) -> bool:
        result_changed = (self.old_verdict, self.old_lowest) != (self.new_verdict, self.new_lowest)
        return bool(result_changed or self.made or self.lifted or self.parts or self.peat_changed)


def _lowest(edition: Edition) -> str:
    if (low := edition.lowest_factor) is None:
        return ""
    return f"{formats.factor(low.value, low.limit)} at {low.id} (limit {formats.number(low.limit, 2)})"


def _only_in(this: Edition, other: Edition, key: str) -> tuple[str, ...]:
    """The texts of one build's reservations whose ``key``, which is ``code`` or ``text``, the other build lacks."""
    if this.reservations is None or other.reservations is None:
        return ()
    known = {each.get(key) for each in other.reservations}
    return tuple(each.get("text", "") for each in this.reservations if each.get(key) not in known)


def _dug(tables: Tables) -> float:
    balance = tables.get("peat_balance")
    if balance is None or "volume_m3" not in balance:
        return math.nan
    return float(pd.to_numeric(balance["volume_m3"], errors="coerce").sum(min_count=1))
