"""Construction control: road tests, monitoring, site records and the emergency plan, each if the site has it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.construction import emergency, monitoring, records, road_tests
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.stoppages.rainfall import Rainfall


@dataclass(frozen=True)
class Construction(Result):
    """The results of construction control. Each is None where the site has no input for it."""

    deflections: road_tests.Deflections | None
    proof: road_tests.Proof | None
    monitoring: monitoring.Monitoring | None
    excavations: records.Excavations | None
    permits: records.Permits | None
    emergency: emergency.Plan | None
    forms: bool
    """Whether blank forms are printed."""

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """A file for each part that has results."""
        tables = {}
        if self.deflections:
            tables["deflections"] = self.deflections.tests[road_tests.DEFLECTION_COLUMNS]
        if self.proof:
            tables["proof_load"] = self.proof.steps
        if self.monitoring and len(self.monitoring.readings):
            tables["monitoring"] = self.monitoring.readings[monitoring.COLUMNS]
        if self.permits:
            tables["permits"] = self.permits.rows[records.PERMIT_COLUMNS]
        return tables

    def reservations(self) -> Iterator[Reservation]:
        """Signs that the ground is moving now."""
        if self.monitoring:
            yield from Reservation.at(self.monitoring.alerts["id"], "movement")
        if self.excavations:
            yield from Reservation.at(self.excavations.failing_now, "sides-failing")

    def recommendations(self) -> Iterator[Recommendation]:
        """Those of each part."""
        for part in (self.deflections, self.proof, self.monitoring, self.excavations, self.permits):
            if part:
                yield from part.recommendations()
        if self.emergency:
            yield Recommendation("emergency-plan", Priority.PRECAUTION, values={"complete": self.emergency.complete})


def assess(work: Work) -> Construction | None:
    """Assess each part that the site has. With none of them, and no rainfall, there is no result."""
    parts = (
        road_tests.deflections(work),
        road_tests.proof(work),
        monitoring.assess(work),
        records.excavations(work),
        records.permits(work),
        emergency.assess(work),
    )
    controlled = any(parts) or work.find(Rainfall) is not None
    wanted = work.site.settings.blank_forms  # None if the site does not say.
    return Construction(*parts, forms=wanted is not False) if controlled or wanted else None
