"""A line across the terrain, and the result of cutting a cross-section along it.

The reasons why a line may not be cut are worded in ``data/section_lines.yml``.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from peatdocs import packaged
from peatdocs.assessment.results import Check
from peatdocs.assessment.sections.origin import SectionKind
from peatdocs.assessment.sections.study import Study
from peatdocs.assessment.works.naming import for_parts
from peatdocs.calc.bands import Band
from peatdocs.findings import Finding, Severity

_COLUMNS = ["id", "kind", "section", "length_m", "fos", "limit", "band", "counts", "parts", "uncut"]
METHOD = "Cross-section"
REVIEW = "Review its ground model, and analyse it again."
"""The remedy for a section on which no method found a factor."""


@dataclass(frozen=True)
class Cutting:
    """One line along which a section is wanted: either drawn by the engineer, or the steepest through a part."""

    kind: SectionKind
    name: str
    file: str
    line: Any = None
    """A shapely line, if one could be found."""
    study: Study | None = None
    """The section along it with its results, if it could be cut."""
    uncut: str = ""
    """Why there is no study, as a key of ``data/section_lines.yml``."""
    parts: tuple[str, ...] = ()
    """The parts of the works that a slip which falls short would reach."""
    lower_bound: bool = False
    """Whether some of its depth is from a probe that stopped short of the base."""
    counts: bool = True
    """Whether it counts towards the verdict. A steepest line does so only if it puts a part in a worse band."""
    named: tuple[str, ...] = ()
    """The parts of the works that the id of a drawn line names."""

    @property
    def band(self) -> Band:
        """The band of its section. A line that was not cut is not assessed, unless there is no peat along it."""
        if self.study:
            return self.study.band
        return Band.NO_PEAT if self.uncut == "no_peat" else Band.NOT_ASSESSED

    @property
    def why(self) -> str:
        """Why it was not cut, as a clause."""
        return str(packaged.load("section_lines.yml")[self.uncut]["why"])

    @property
    def remedy(self) -> str:
        """What would let it be cut."""
        return str(packaged.load("section_lines.yml")[self.uncut].get("remedy", ""))

    @property
    def ends(self) -> list[tuple[float, float]]:
        """The easting and northing of its start and of its end."""
        return [self.line.coords[index][:2] for index in (0, -1)]

    def checks(self) -> Iterator[Check]:
        """A check for each part that the slip reaches or that the line is named after, or else one for the line itself.

        None of them meets a ``Need``, so a line can put a part in a worse band, but can never make it pass.
        """
        if not self.counts:
            return
        if study := self.study:
            remedy = REVIEW if self.band is Band.NOT_ASSESSED else ""
            check = Check(METHOD, study.place, study.factor, study.limit, self.band, remedy=remedy)
        else:
            check = Check(METHOD, f"cross-section {self.name}", math.nan, math.nan, self.band, remedy=self.remedy)
        yield from (replace(check, part=part) for part in self.parts)
        only_named = [part for part in self.named if part not in self.parts]
        if only_named or not self.parts:
            yield from for_parts(check, only_named)

    def findings(self) -> Iterator[Finding]:
        """A warning, if the engineer drew this line and it could not be cut for any reason but a lack of peat."""
        if self.kind is SectionKind.DRAWN and self.uncut and self.band is Band.NOT_ASSESSED:
            message = f"The line {self.name} is not assessed, since {self.why}."
            yield Finding(Severity.WARNING, "section-not-cut", message, self.file, id=self.name, remedy=self.remedy)


def table(cuttings: Iterable[Cutting]) -> pd.DataFrame:
    """A row for each line, with the id of its ``section`` or the reason why it is ``uncut``."""
    rows = [
        {
            "id": each.name,
            "kind": each.kind.value,
            "section": each.study.id if each.study else "",
            "length_m": math.nan if each.line is None else each.line.length,
            "fos": each.study.factor if each.study else math.nan,
            "limit": each.study.limit if each.study else math.nan,
            "band": each.band.value,
            "counts": each.counts,
            "parts": "; ".join(each.parts),
            "uncut": each.why if each.uncut else "",
        }
        for each in cuttings
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)
