"""Marker lines and tension cracks, against the site's trigger levels."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Work
from peatdocs.calc import movement
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.settings.control import TriggerLevel

COLUMNS = ["id", "point", "kind", "time", "reading_mm", "movement_mm", "rate_mm_day", "level"]
BELOW = "Below the levels"
NO_LEVELS = "No levels set"
READ_ONCE = "Read once"
_MOST_ALERTS = 6


@dataclass(frozen=True)
class Monitoring:
    """The levels, and the readings if there are any yet."""

    levels: Mapping[str, list[TriggerLevel]]
    """By kind of instrument."""
    readings: pd.DataFrame
    """Each has its ``level``, whose ``rank`` counts from 1, and is 0 where none is reached."""
    instruments: pd.DataFrame
    """One for each id. ``level`` and ``rank`` are the worst of its points' last readings, and ``highest`` is the worst
    that it ever had, first ``reached`` at that time."""

    @property
    def ladder(self) -> list[dict[str, object]]:
        """Every level, with the ``kind`` that it is for."""
        return [{"kind": kind, **dict(level)} for kind, levels in self.levels.items() for level in levels]

    @property
    def alerts(self) -> pd.DataFrame:
        """The instruments that stand at a level, the most serious first."""
        return self.instruments[self.instruments["rank"] > 0].sort_values("rank", ascending=False, kind="stable")

    @property
    def eased(self) -> pd.DataFrame:
        """The instruments that have been at a higher level than they are now."""
        return self.instruments[self.instruments["highest_rank"] > self.instruments["rank"]]

    @property
    def unjudged(self) -> pd.DataFrame:
        """The instruments with no levels to be set against, or with one reading only."""
        return self.instruments[self.instruments["level"].isin([NO_LEVELS, READ_ONCE])]

    def recommendations(self) -> Iterator[Recommendation]:
        """Each level's own action for the most serious alerts, and what the other instruments need."""
        for alert in records(self.alerts[:_MOST_ALERTS]):
            said = {"level": alert["level"], "action": alert["action"], "where": alert["place"]}
            yield Recommendation("act-on-level", Priority.URGENT, (alert["id"],), said, near=(alert["place"],))
        others, unjudged = self.alerts[_MOST_ALERTS:], self.unjudged
        yield from Recommendation.at(others["id"], "act-likewise", Priority.URGENT, near=others["place"])
        yield from Recommendation.at(unjudged["id"], "set-levels", Priority.PRECAUTION, near=unjudged["place"])


def assess(work: Work) -> Monitoring | None:
    """Work out each point's movement and rate, and the level that they reach."""
    given = work.site.settings.trigger_levels
    levels = {"marker line": given.marker_line, "crack": given.crack}
    if (rows := work.site.tables.get("monitoring")) is None:
        nothing = pd.DataFrame(columns=[*COLUMNS, "place", "rank", "highest_rank"])
        return Monitoring(levels, nothing, nothing) if any(levels.values()) else None
    readings = _with_levels(_with_movement(rows), levels)
    for kind in readings["kind"].unique():
        if not levels[kind]:
            work.findings.warning(
                "no-trigger-levels",
                f"The site sets no trigger levels for a {kind}, so those readings are not judged.",
                file="site.yml",
                column=f"trigger_levels.{kind.replace(' ', '_')}",
                remedy="Give each level its name, its movement_mm or rate_mm_day, and its action.",
            )
    instruments = [_instrument(own) for _, own in readings.groupby("id", sort=False)]
    return Monitoring(levels, readings, pd.DataFrame(instruments))


def _with_movement(rows: pd.DataFrame) -> pd.DataFrame:
    """The readings in order of instrument and time, each with its point's movement so far and its daily rate."""
    rows = rows.assign(order=pd.factorize(rows["id"])[0]).sort_values(["order", "time"], kind="stable")
    day = ((rows["time"] - rows["time"].min()) / pd.Timedelta(days=1)).to_numpy(float)
    reading = rows["reading_mm"].to_numpy(float)
    moved, rate = np.empty((2, len(rows)))
    for point in rows.groupby(["id", "point"]).indices.values():
        moved[point] = movement.since_first(reading[point])
        rate[point] = movement.daily_rate(day[point], reading[point])
    return rows.assign(movement_mm=moved, rate_mm_day=rate).reset_index(drop=True)


def _with_levels(rows: pd.DataFrame, levels: Mapping[str, list[TriggerLevel]]) -> pd.DataFrame:
    """The readings, each with the highest trigger level that its movement or its rate reaches."""
    rows = rows.assign(rank=0, level=BELOW, action="")
    for kind, ladder in levels.items():
        if not ladder:
            rows.loc[rows["kind"] == kind, "level"] = NO_LEVELS
        for rank, level in enumerate(ladder, start=1):
            far = rows["movement_mm"] >= (level.movement_mm or np.inf)
            fast = rows["rate_mm_day"] >= (level.rate_mm_day or np.inf)
            reached = (rows["kind"] == kind) & (far | fast)
            rows.loc[reached, ["rank", "level", "action"]] = (rank, level.name, level.action)
    return rows


def _instrument(own: pd.DataFrame) -> dict[str, object]:
    """One instrument's row of ``Monitoring.instruments``, from the readings of all its points."""
    last = own.drop_duplicates("point", keep="last")
    now, worst = last.iloc[last["rank"].argmax()], own.iloc[own["rank"].argmax()]
    read_again = len(own) > len(last)
    return {
        "id": now["id"],
        "kind": now["kind"],
        "place": next((place for place in own["place"] if place), ""),
        "first": own["time"].iloc[0],
        "last": own["time"].iloc[-1],
        "movement_mm": last["movement_mm"].max() if read_again else np.nan,
        "rate_mm_day": last["rate_mm_day"].max(),
        "level": now["level"] if read_again else READ_ONCE,
        "rank": now["rank"],
        "action": now["action"],
        "highest": worst["level"] if worst["rank"] else "",
        "highest_rank": worst["rank"],
        "reached": worst["time"] if worst["rank"] else pd.NaT,
    }
