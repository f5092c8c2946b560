"""Applies the engineer's judgements: measurements that are excluded or overridden, each with a reason."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from peatdocs.assessment.results import Result, Work
from peatdocs.inputs.field_data.judgements import Finder
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.works import Judgement
from peatdocs.inputs.site import Site

_COLUMNS = [
    "id",
    "table",
    "quantity",
    "test_depth_m",
    "measured",
    "lower_bound",
    "used",
    "excluded",
    "reason",
    "file",
    "line",
]


@dataclass(frozen=True)
class Judgements(Result):
    """The engineer's judgements, with the site's data as measured and as judged."""

    table: pd.DataFrame
    """A row for each value: its ``quantity``, what was ``measured``, and what is ``used`` unless it is ``excluded``."""
    as_measured: Site
    judged: Mapping[str, pd.DataFrame]
    """The site's tables after the judgements. ``judged`` names the columns of a row that were overridden."""

    @property
    def favourable(self) -> list[str]:
        """The ids whose judgement could raise a factor: an exclusion, less depth or slope, or more strength."""
        rows = self.table
        no_less, no_more = rows["used"] >= rows["measured"], rows["used"] <= rows["measured"]
        adverse = no_less.where(rows["quantity"] != "cu_kpa", no_more)
        return list(dict.fromkeys(rows["id"][~adverse | rows["lower_bound"]]))

    def revised(self, site: Site) -> Site:
        """The site with the values that the engineer chose, and without the rows that are excluded."""
        return site.with_tables(self.judged)

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``judgements.csv``."""
        return {"judgements": self.table}


def assess(work: Work) -> Judgements | None:
    """Apply each judgement. One about data outside the study area has nothing left to change."""
    site = work.site
    as_read, finder = Finder(_as_read(work)), Finder(site.tables)
    tables, changes = dict(site.tables), list[Row]()
    for judgement in site.settings.judgements:
        table, _ = as_read.rows_of(judgement)
        name, rows = finder.rows_of(judgement.model_copy(update={"of": table}))
        if rows.empty:
            continue
        changes += _changes(judgement, name, rows)
        if judgement.exclude:
            tables[name] = tables[name].drop(rows.index)
            continue
        revised = tables[name].copy() if "judged" in tables[name] else tables[name].assign(judged="")
        revised.loc[rows.index, "judged"] = " ".join(judgement.overrides)
        for column, value in judgement.overrides.items():
            revised.loc[rows.index, column] = value
        if "peat_depth_m" in judgement.overrides:
            revised.loc[rows.index, "peat_depth_m_lower_bound"] = False
        tables[name] = revised
    return Judgements(pd.DataFrame(changes, columns=_COLUMNS), site, tables) if changes else None


def _as_read(work: Work) -> Mapping[str, pd.DataFrame]:
    """The tables before the study area left any rows out.

    An id is looked up in these first, so that it means the same row as when the judgement was checked.
    """
    if not work.ran("study_area"):
        return work.site.tables
    from peatdocs.assessment.scope.study_area import StudyArea

    return work.of(StudyArea).as_read


def _changes(judgement: Judgement, table: str, rows: pd.DataFrame) -> Iterator[Row]:
    """The rows of ``judgements.csv`` for one judgement. An exclusion records the row's strength or its depth."""
    excluded = {"cu_kpa" if table == "vanes" else "peat_depth_m": math.nan}
    for row in records(rows):
        for quantity, used in (judgement.overrides or excluded).items():
            yield {
                **{key: row[key] for key in ("id", "file", "line")},
                "table": table,
                "quantity": quantity,
                "test_depth_m": row.get("depth_m", math.nan),
                "measured": row[quantity],
                "lower_bound": quantity == "peat_depth_m" and row["peat_depth_m_lower_bound"],
                "used": used,
                "excluded": judgement.exclude,
                "reason": judgement.reason,
            }
