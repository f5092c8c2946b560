"""When work on the peat must stop, which holds whether or not the site gives rainfall or monitoring data."""

from collections.abc import Iterator
from dataclasses import dataclass

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.stoppages.sensitive import sensitive_parts
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import Band


@dataclass(frozen=True)
class StopRules(Result):
    """The standing rules for a site with works on peat."""

    has_triggers: bool
    """Whether the site has rainfall triggers, which then give the rule for rain."""
    sensitive: tuple[str, ...]
    """The parts that are sensitive areas, worst first."""

    def recommendations(self) -> Iterator[Recommendation]:
        """To stop in heavy rain, and at any sign of movement."""
        if not self.has_triggers:
            yield Recommendation("set-rain-triggers", Priority.PRECAUTION, self.sensitive)
        yield Recommendation("stop-on-movement", Priority.PRECAUTION)


def assess(work: Work) -> StopRules | None:
    """There is no result unless some part of the works is on peat, or may be."""
    if (work.of(Schedule).table["band"] == Band.NO_PEAT).all():
        return None
    return StopRules(work.ran("rainfall"), tuple(sensitive_parts(work)["id"]))
