"""What a step is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Any, TypeVar

from peatdocs.assessment.methods import name_of
from peatdocs.calc.bands import Band

if TYPE_CHECKING:
    import pandas as pd

    from peatdocs.assessment.advice import Recommendation, Reservation
    from peatdocs.cache import Cache
    from peatdocs.calc.terrain.grid import Grid
    from peatdocs.findings import Findings
    from peatdocs.inputs.site import Site


class Need(StrEnum):
    """A check that a part of the works cannot pass without. Each value is what the report calls it."""

    DESIGN_VALUES = "Infinite slope"
    GROUND = "Ground under the works"
    ROAD_LINE = "Road line"
    FLOATING_LINE = "Floating road along its line"
    FLOATING = "Floating road"
    SECTION = "Floating road section"
    SPOIL = "Spoil placement"
    BUND = "Bund"


@dataclass(frozen=True)
class Check:
    """One result set against its limit. The site's outcome, and the summary's table, come from these."""

    method: str
    """What was checked, such as ``Cut face``."""
    id: str
    """Where."""
    factor: float
    """NaN if it could not be worked out."""
    limit: float
    band: Band
    part: str = ""
    """The part of the works that it is about, if any."""
    meets: Need | None = None
    """The need of that part that it answers, if any."""
    remedy: str = ""
    """For one that is not assessed: what would complete it, as a sentence."""
    by_name: bool = False
    """Whether only its id or title ties it to its part. If so, it would still count if that part were moved."""


def without_repeats(checks: Sequence[Check]) -> list[Check]:
    """The checks without copies. A result that is named after several parts is copied for each, but counts once."""
    if not any(check.by_name for check in checks):
        return list(checks)
    seen = {(check.method, check.id, check.factor) for check in checks if not check.by_name}
    kept = []
    for check in checks:
        result = (check.method, check.id, check.factor)
        if not (check.by_name and result in seen):
            kept.append(check)
        seen.add(result)
    return kept


@dataclass(frozen=True)
class GisLayer:
    """Points, lines or zones in the site's grid: one shapely geometry for each row of ``attributes``."""

    geometry: Any
    attributes: pd.DataFrame

    @classmethod
    def of_points(cls, rows: pd.DataFrame) -> GisLayer:
        """The rows that have an ``easting`` and a ``northing``."""
        import shapely

        located = rows.dropna(subset="easting")
        return cls(shapely.points(located[["easting", "northing"]].to_numpy(float)), located)


class Result:
    """The result of one step. Subclasses are frozen dataclasses, and override what they have to offer."""

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The result files, by stem."""
        return {}

    def checks(self) -> Iterable[Check]:
        """The verdicts that count towards the site's outcome."""
        return ()

    def owners(self) -> Mapping[str, str]:
        """The part that each of its places belongs to, where a check that passes does not say."""
        return {}

    def revised(self, site: Site) -> Site:
        """The site as the later steps are to see it."""
        return site

    def amendments(self, earlier: Results) -> Iterable[Result]:
        """Any earlier results that this one changes. Each takes the place of the original in every output."""
        return ()

    def reservations(self) -> Iterable[Reservation]:
        """The reasons why the verdict may be too favourable."""
        return ()

    def recommendations(self) -> Iterable[Recommendation]:
        """What the results call for."""
        return ()

    def highest_risk(self) -> tuple[str, str, str] | None:
        """For a risk register: what it rates by, and its highest rating before and after controls."""
        return None

    def layers(self) -> Mapping[str, GisLayer]:
        """The layers of the GeoPackage, by name."""
        return {}

    def rasters(self) -> Mapping[str, Grid]:
        """The GeoTIFFs, by stem."""
        return {}

    def files(self) -> Mapping[str, bytes]:
        """Any other result files, by name."""
        return {}


R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Results:
    """Some results, each found by its type."""

    results: Mapping[str, Result]
    """By the name of their method, which is how templates know them."""

    def find(self, kind: type[R]) -> R | None:
        """The result of this type, or None if its method did not apply to the site."""
        found = self.results.get(name_of(kind))
        return found if isinstance(found, kind) else None

    def checks(self) -> Iterator[Check]:
        """Those of every result."""
        return (check for result in self.results.values() for check in result.checks())

    def reservations(self) -> Iterator[Reservation]:
        """Those of every result, as each gives them."""
        return (each for result in self.results.values() for each in result.reservations())

    def of(self, kind: type[R]) -> R:
        """The result of this type, which must exist."""
        if (found := self.find(kind)) is None:
            raise LookupError(f"the site has no result for {name_of(kind)}")
        return found


@dataclass(frozen=True)
class Work(Results):
    """What one step is given: the site, and the results that its method declares that it reads."""

    reads: frozenset[str]
    site: Site
    findings: Findings
    cache: Cache

    def find(self, kind: type[R]) -> R | None:
        """As for any results. To ask for one that is not declared is a bug, since it may not have run yet."""
        return super().find(kind) if self.ran(name_of(kind)) else None

    def ran(self, name: str) -> bool:
        """Whether a method gave a result. A step can ask this before it imports that result's type."""
        if name not in self.reads:
            raise LookupError(f"A step that asks for this result must declare that it reads {name}.")
        return name in self.results
