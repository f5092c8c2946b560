"""Sets the assessments of two or more layouts side by side. It assesses nothing itself, and ranks nothing.

The first layout is the baseline: every change and difference is measured from it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from peatdocs.assessment.comparison import differences, measures, moves
from peatdocs.assessment.comparison.alternative import Alternative
from peatdocs.findings import Finding, Severity

__all__ = ["Alternative", "SideBySide"]


@dataclass(frozen=True, eq=False, repr=False)
class SideBySide:
    """Some layouts, in the order in which they were given."""

    layouts: Sequence[Alternative]

    def __repr__(self) -> str:
        """Only the layouts' names, which go into the cache key of a drawing.

        The sites' contents are hashed separately.
        """
        return repr([each.name for each in self.layouts])

    @property
    def first(self) -> Alternative:
        """The layout that the others are set against."""
        return self.layouts[0]

    @property
    def others(self) -> Sequence[Alternative]:
        """The rest."""
        return self.layouts[1:]

    @cached_property
    def measures(self) -> dict[str, dict[str, measures.MeasuredValue]]:
        """Each layout's value of each measure, by the measure and then by the layout's name."""
        found = {each.name: measures.of(each.assessment) for each in self.layouts}
        names = dict.fromkeys(name for own in found.values() for name in own)
        return {
            name: {layout: own.get(name, measures.NO_REGISTER) for layout, own in found.items()}
            for name in measures.without_stand_ins(names)
        }

    @cached_property
    def mapped(self) -> list[Alternative]:
        """The layouts that one plan can show: the first whose works have a place, and those on the same ground."""
        placed = [each for each in self.layouts if each.works.placed]
        return [each for each in placed if not moves.far_apart(placed[0], each)]

    @cached_property
    def changes(self) -> dict[str, list[moves.Change]]:
        """How the works of each other layout differ from the first's. One on other ground has no entry."""
        near = (each for each in self.others if not moves.far_apart(self.first, each))
        return {each.name: moves.between(self.first, each) for each in near}

    @cached_property
    def differences(self) -> list[differences.Difference]:
        """Every way, other than its layout, in which another folder differs from the first."""
        return [found for each in self.others for found in differences.between(self.first, each)]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """A warning for each of those differences."""
        remedy = "Make the folders alike in this, or allow for it when reading the comparison."
        return tuple(
            Finding(
                Severity.WARNING,
                "more-than-layout",
                f"{found.layout} differs from {self.first.name} in its {found.subject}. {found.detail}",
                id=found.layout,
                remedy=remedy,
            )
            for found in self.differences
        )

    def tables(self) -> dict[str, pd.DataFrame]:
        """``comparison.csv``, ``moved.csv`` and ``differences.csv``."""
        values = [
            (each.name, name, by_layout[each.name].value, by_layout[each.name].note)
            for each in self.layouts
            for name, by_layout in self.measures.items()
        ]
        changes = [
            (layout, each.id, each.kind.value, each.distance_m, each.detail)
            for layout, own in self.changes.items()
            for each in own
        ]
        unlike = [(each.layout, each.subject, each.detail) for each in self.differences]
        comparison = pd.DataFrame(values, columns=["layout", "measure", "value", "note"], dtype=object)
        return {
            "comparison": comparison,
            "moved": pd.DataFrame(changes, columns=["layout", "id", "change", "distance_m", "detail"]),
            "differences": pd.DataFrame(unlike, columns=["layout", "subject", "detail"]),
        }
