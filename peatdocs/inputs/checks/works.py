"""Checks the tables that name a part of the works, once the layout has been read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from peatdocs.inputs.checks.relations import resolve
from peatdocs.inputs.tables import TABLES

if TYPE_CHECKING:
    import pandas as pd

    from peatdocs.findings import Findings
    from peatdocs.inputs.gis.layers import Gis

EVERY_ELEMENT = "all"
"""In ``risk.csv``, stands for every element, unless one has this name."""
_EVERY = (EVERY_ELEMENT, "*", "all elements")


def ids(tables: Mapping[str, pd.DataFrame], gis: Gis | None) -> list[str]:
    """The names of the elements, the footprints and the roads."""
    named: list[Iterable[str]] = [tables["infrastructure"]["id"]] if "infrastructure" in tables else []
    if gis and gis.footprints:
        named.append(gis.footprints.attributes["id"])
    if gis and gis.roads:
        named += [gis.roads.attributes["id"], gis.roads.attributes["name"]]
    spellings: dict[str, str] = {}
    for name in (name for names in named for name in names):
        spellings.setdefault(name.casefold(), name)
    return list(dict.fromkeys([*named[0], *spellings.values()])) if named else []


def check(tables: Mapping[str, pd.DataFrame], gis: Gis | None, findings: Findings) -> None:
    """Record an error for each name that is no part of the works, and correct the letter case of the rest in place."""
    known = ids(tables, gis)
    where = "infrastructure.csv"
    if gis and (gis.footprints or gis.roads):
        where += ", or among the footprints and roads"
    for name, rows in tables.items():
        for column in (column for column in TABLES[name].columns if column.refers_to == "works"):
            if name == "risk":
                typed = rows[column.name].str.casefold()
                every = typed.isin(_EVERY) & ~typed.isin([each.casefold() for each in known])
                rows["every"] = every
                own = rows[~every].copy()
                resolve(own, column, known, where, findings)
                rows.loc[~every, column.name] = own[column.name]
            else:
                resolve(rows, column, known, where, findings)
