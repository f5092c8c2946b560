"""The daily excavation records, and the permits for method statements."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from peatdocs import appearance
from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Work
from peatdocs.assessment.stoppages.rainfall import Rainfall
from peatdocs.findings import Severity
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.tables.control import SIDES

PERMIT_COLUMNS = ["id", "activity", "contractor", "reviewed", "permitted", "started", "status", "breach"]
_FAILING = ("squeezing", "collapse")


@dataclass(frozen=True)
class Excavations:
    """The daily records, by date. ``stoppage`` is true if a rainfall stoppage covers any of that day."""

    days: pd.DataFrame

    @property
    def failing(self) -> pd.DataFrame:
        """The records of sides that squeezed or collapsed."""
        return self.days[self.days["sides"].isin(_FAILING)]

    @property
    def places(self) -> pd.DataFrame:
        """Each excavation's ``first`` and ``last`` dates, its ``worst`` sides and its ``latest``."""
        ranked = self.days.assign(state=pd.Categorical(self.days["sides"], SIDES, ordered=True))
        places = ranked.groupby("place", sort=False).agg(
            records=("date", "size"),
            first=("date", "first"),
            last=("date", "last"),
            worst=("state", "max"),
            latest=("sides", "last"),
            in_stoppages=("stoppage", "sum"),
        )
        return places.assign(worst=places["worst"].astype(str), failing=places["latest"].isin(_FAILING)).reset_index()

    @property
    def failing_now(self) -> list[str]:
        """The excavations whose last record shows squeezing or collapse."""
        return self.places["place"][self.places["failing"]].tolist()

    def recommendations(self) -> Iterator[Recommendation]:
        """To inspect each excavation whose sides are failing now."""
        yield from Recommendation.at(self.failing_now, "inspect-sides", Priority.URGENT, near=self.failing_now)


@dataclass(frozen=True)
class Permits:
    """The method statements, each with its ``status``. It is a ``breach`` if its steps were taken out of order."""

    rows: pd.DataFrame

    def recommendations(self) -> Iterator[Recommendation]:
        """For the breaches, and for the work that may not start yet."""
        breaches = self.rows[self.rows["breach"]]
        waiting = self.rows[self.rows["status"].isin(["awaiting review", "awaiting permit"])]
        yield from Recommendation.at(breaches["id"], "review-breaches", Priority.URGENT, near=breaches["activity"])
        yield from Recommendation.at(waiting["id"], "await-permits", Priority.PRECAUTION, near=waiting["activity"])


def excavations(work: Work) -> Excavations | None:
    """Put the records in order, and set them against the rainfall stoppages."""
    if (rows := work.site.tables.get("excavation_records")) is None:
        return None
    days = rows.sort_values("date", kind="stable").assign(stoppage=False)
    if (rain := work.find(Rainfall)) and rain.gauge:
        stops = rain.gauge.stoppages
        # A day overlaps a stoppage if more have begun before its end than have ended by its start.
        begun = np.searchsorted(stops["start"], days["date"] + pd.Timedelta(days=1), side="left")
        ended = np.searchsorted(stops["end"], days["date"], side="right")
        days["stoppage"] = begun > ended
    result = Excavations(days)

    def explain(row: Row) -> Fault:
        return (
            f"The record for {row['place']} shows {row['sides']} of the sides, and no measures.",
            "Say what was done.",
        )

    unanswered = result.failing[result.failing["measures"] == ""]
    report_rows(work.findings, unanswered, "no-measures", "measures", explain, Severity.WARNING)
    return result


def permits(work: Work) -> Permits | None:
    """Check that review, permit and start came in that order."""
    if (rows := work.site.tables.get("permits")) is None:
        return None
    reviewed, permitted, started = rows["reviewed"], rows["permitted"], rows["started"]
    breaches = {
        "started without a permit": started.notna() & permitted.isna(),
        "started before its permit": started < permitted,
        "permitted without a review": permitted.notna() & reviewed.isna(),
        "permitted before its review": permitted < reviewed,
    }
    states = {**breaches, "permitted": permitted.notna(), "awaiting permit": reviewed.notna()}
    status = np.select(list(states.values()), list(states), "awaiting review")
    rows = rows.assign(status=status, breach=np.isin(status, list(breaches)))
    rows["colour"] = np.where(rows["breach"], appearance.BAND_TINTS["unstable"], "")

    def explain(row: Row) -> Fault:
        return f"{row['id']} was {row['status']}.", "Check its dates. If they are right, have the work reviewed."

    report_rows(work.findings, rows[rows["breach"]], "permit-breach", "permitted", explain, Severity.WARNING)
    return Permits(rows)
