"""What all the checks come to. The summary, the conclusions and the terminal all take their verdict from here."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Self

from peatdocs import packaged
from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.results import Check, without_repeats
from peatdocs.calc.bands import SHORT, Band, worst


class Verdict(StrEnum):
    """The state of a site, worst first."""

    UNSTABLE = "unstable"
    MARGINAL = "marginal"
    INCOMPLETE = "incomplete"
    """Nothing falls short, but something could not be checked."""
    ACCEPTABLE = "acceptable"
    NO_PEAT = "no peat"
    """There was nothing to check."""


@dataclass(frozen=True)
class Outcome:
    """A set of checks, lowest factor first, and the reservations about what they show."""

    checks: tuple[Check, ...]
    reservations: tuple[Reservation, ...] = ()

    @classmethod
    def of(cls, checks: Iterable[Check], reservations: Iterable[Reservation] = ()) -> Self:
        """Put checks in order. One that found no peat had nothing to check, and is left out."""
        made = (check for check in checks if check.band != Band.NO_PEAT)
        return cls(tuple(sorted(made, key=lambda check: (math.isnan(check.factor), check.factor))), tuple(reservations))

    def in_band(self, band: str) -> list[Check]:
        """The checks in one band."""
        return [check for check in self.checks if check.band == band]

    def places(self, band: str) -> list[str]:
        """Where the checks in one band are, worst first, and each once."""
        return list(dict.fromkeys(check.id for check in self.in_band(band)))

    def parts_and_places(self, *bands: str) -> list[str]:
        """The parts of the works with a check in any of these bands, and then the other places that have one."""
        checks = [check for check in self.checks if check.band in bands]
        parts = [check.part for check in checks if check.part]
        others = [check.id for check in checks if not check.part]
        return list(dict.fromkeys(parts + others))

    def methods_in(self, band: str) -> dict[str, list[str]]:
        """Where the checks in one band are, by method, for each method that has any."""
        return {method: places for method, own in self.methods.items() if (places := own.places(band))}

    @property
    def lowest(self) -> Check | None:
        """The check with the lowest factor."""
        return self.checks[0] if self.checks and not math.isnan(self.checks[0].factor) else None

    @cached_property
    def verdict(self) -> Verdict:
        """The worst that any check says."""
        found = {check.band for check in self.checks}
        meaning = {
            Band.UNSTABLE: Verdict.UNSTABLE,
            Band.MARGINAL: Verdict.MARGINAL,
            Band.NOT_ASSESSED: Verdict.INCOMPLETE,
            Band.ACCEPTABLE: Verdict.ACCEPTABLE,
        }
        return next((verdict for band, verdict in meaning.items() if band in found), Verdict.NO_PEAT)

    @property
    def headline(self) -> str:
        """The verdict in a few words, with which every document opens its statement of it."""
        return str(packaged.load("verdict.yml")["headlines"][self.verdict])

    @property
    def clean(self) -> bool:
        """Whether the site passes, with no reservation."""
        return self.verdict in (Verdict.ACCEPTABLE, Verdict.NO_PEAT) and not self.reservations

    @property
    def tint(self) -> str:
        """The band whose colour shows the verdict. It is empty for a pass with a reservation, which is never green."""
        if self.verdict is Verdict.INCOMPLETE:
            return Band.NOT_ASSESSED.value
        return "" if self.verdict is Verdict.ACCEPTABLE and self.reservations else self.verdict.value

    @cached_property
    def methods(self) -> dict[str, "Outcome"]:
        """The checks of each method, for the method with the lowest factor first."""
        grouped = defaultdict(list)
        for check in self.checks:
            grouped[check.method].append(check)
        return {method: Outcome(tuple(checks)) for method, checks in grouped.items()}

    @property
    def by_method(self) -> list[dict[str, object]]:
        """For each method: its lowest check, its worst ``band``, and the ``count`` of checks and of those ``short``."""
        return [
            {
                **vars(own.checks[0]),
                "id": own.checks[0].id if own.lowest else "",
                "band": worst(check.band for check in own.checks),
                "count": len(without_repeats(own.checks)),
                "short": sum(check.band in SHORT for check in without_repeats(own.checks)),
            }
            for own in self.methods.values()
        ]
