"""Finds the rows that each of the engineer's judgements is about."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from peatdocs.findings import Findings
from peatdocs.formats import listed, number
from peatdocs.inputs.settings.works import Judgement
from peatdocs.inputs.wording import quoted, suggestion
from peatdocs.inputs.yamlfile import YamlFile

JUDGED = ("probes", "vanes", "infrastructure")
"""The tables that an id is looked for in, in order."""
_SUGGEST_AMONG = 2000


class Finder:
    """Looks ids up in a site's tables, whatever their letter case."""

    def __init__(self, tables: Mapping[str, pd.DataFrame]) -> None:
        self._tables = {name: tables[name] for name in JUDGED if name in tables}
        self._rows = {name: rows.groupby(rows["id"].str.casefold()).indices for name, rows in self._tables.items()}

    def rows_of(self, judgement: Judgement) -> tuple[str, pd.DataFrame]:
        """The name of a judgement's table, and the rows in it that it is about. An unknown id gives ``""``."""
        key = judgement.id.casefold()
        wanted = judgement.of or ("vanes" if judgement.depth_m is not None else None)
        name = next((name for name in self._tables if wanted in (None, name) and key in self._rows[name]), "")
        if not name:
            return "", pd.DataFrame()
        rows = self._tables[name].iloc[self._rows[name][key]]
        if (exact := rows["id"] == judgement.id).any():
            rows = rows[exact]
        if judgement.survey is not None and "survey" in rows:
            rows = rows[rows["survey"].str.casefold() == judgement.survey.casefold()]
        if judgement.depth_m is not None and name == "vanes":
            rows = rows[np.isclose(rows["depth_m"], judgement.depth_m)]
        return name, rows

    @property
    def ids(self) -> list[str]:
        """Every id that can be judged."""
        return [name for rows in self._tables.values() for name in rows["id"]]


def check(
    judgements: list[Judgement], site_yml: YamlFile, tables: Mapping[str, pd.DataFrame], findings: Findings
) -> None:
    """Record an error for each judgement that is not about one measurement, or that repeats another."""
    if not judgements:
        return
    finder = Finder(tables)
    first: dict[tuple[str, object], int] = {}  # For each table and row, the first judgement that is about it.
    for index, judgement in enumerate(judgements):
        table, rows = finder.rows_of(judgement)
        earlier = min((first.setdefault((table, row), index) for row in rows.index), default=index)
        fault = _fault(judgement, table, rows, finder)
        if fault is None and earlier < index:
            fault = f"Judgement {earlier + 1} is about {quoted(judgement.id)} too.", "Make the two into one."
        if fault:
            findings.error("judgement", fault[0], **site_yml.place("judgements", index, "id", remedy=fault[1]))


def _fault(judgement: Judgement, table: str, rows: pd.DataFrame, finder: Finder) -> tuple[str, str] | None:
    """Why a judgement cannot be applied to the rows that it names, and the remedy. None if it can."""
    name = quoted(judgement.id)
    if not table:
        among, remedy = finder.ids, "Give the id as its file has it."
        what = f"Nothing in {judgement.of}" if judgement.of else "No probe, hole, vane or element"
        remedy = suggestion(judgement.id, among, remedy) if len(among) <= _SUGGEST_AMONG else remedy
        return f"{what} has the id {name}.", remedy
    if rows.empty and table == "vanes":
        return f"{name} has no reading at {number(judgement.depth_m)} m.", "Check depth_m, or leave it out."
    if rows.empty:
        return f"{name} is not in the survey {quoted(judgement.survey)}.", "Check the survey, or leave it out."
    if table == "vanes" and set(judgement.overrides) - {"cu_kpa"}:
        return f"{name} is a vane, which has only a strength.", "Override its cu_kpa, or exclude it."
    if table == "infrastructure" and judgement.exclude:
        return f"{name} is a part of the works, which must be checked.", "Exclude only probes and vanes."
    if table != "vanes" and len(rows) > 1:
        where = listed(f"{file}, line {line}" for file, line in rows[["file", "line"]].to_numpy().tolist())
        return f"{name} is the id of more than one row: {where}.", "Add its survey, or give each row its own id."
    return None
