"""The link from a sheet of calculations to the sheet of checks."""

import math
from dataclasses import dataclass

from peatdocs.assessment.results import Check


@dataclass(frozen=True)
class Live:
    """A check whose factor, limit and band are formulas."""

    check: Check
    """The check as it stands with the report's inputs."""
    factor: str
    limit: str
    band: str
    where: str
    """The rows that work it out, in words."""
    place: str = ""
    """The formula of the place's name, if the check is of the worst of several places."""
    stale: tuple[str, ...] = ()
    """The conditions under which the report might have looked somewhere else, so that a pass here proves nothing."""
    counts: str = ""
    """The condition under which the report makes this check, if it does not always."""
    counts_now: bool = True
    """Whether that condition holds with the report's inputs."""
    sums_up: bool = False
    """Whether it stands for all the checks of its method that belong to no part."""

    def gives(self, check: Check) -> bool:
        """Whether this is the working of one of the report's checks, and agrees with it."""
        own = self.check
        same_factor = math.isclose(own.factor, check.factor) or (math.isnan(own.factor) and math.isnan(check.factor))
        same_place = bool(self.place) or own.id == check.id
        return self.counts_now and (own.method, own.band) == (check.method, check.band) and same_factor and same_place
