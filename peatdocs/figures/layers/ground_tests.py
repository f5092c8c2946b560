"""The trial pits and the shear vanes."""

from dataclasses import replace

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Describe, Label, Points, Popups, Rank, Stack, Symbol
from peatdocs.figures.layers.located import (
    MOST_LABELS,
    places_of,
)
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.popups import shortened


@once
def pits(assessment: Assessment) -> Points | None:
    """The trial pits and boreholes."""
    rows = assessment.of(GroundInvestigation).pits
    if rows is None or (rows := rows.dropna(subset="easting")).empty:
        return None
    name = "Trial pit" if rows["type"].str.lower().isin(["", "trial pit", "tp"]).all() else "Trial pit or other hole"

    def describe(_: Assessment) -> Popups:
        fields = {
            "Type": popups.written(rows["type"]),
            "Date": popups.written(rows["date"], formats.date),
            "Final depth": popups.measured(rows["depth_m"], " m", 2),
            "Base of peat": popups.measured(rows["peat_base_m"], " m", 2),
            "Beneath the peat": popups.written(rows["beneath"]),
            "Water strike": popups.measured(rows["water_strike_m"], " m", 2),
        }
        return Popups(rows["pit"].tolist(), fields)

    symbol = Symbol(name, "#d6336c", "#ffffff", 0.15, marker="pit", size=2.2, urgent=True)
    return _tests("Trial pits", symbol, rows, rows["pit"].tolist(), describe)


@once
def vanes(assessment: Assessment) -> Points | None:
    """Each place with vane readings."""
    readings = assessment.of(GroundInvestigation).vanes
    if readings is None or (readings := readings.dropna(subset="easting")).empty:
        return None
    keys = ["id", "easting", "northing"]
    rows = readings.drop_duplicates(keys)

    def describe(_: Assessment) -> Popups:
        strengths, depths = popups.measured(readings["cu_kpa"], " kPa"), popups.measured(readings["depth_m"], " m", 2)
        lines = readings.assign(line=[f"{cu} at {depth}" for cu, depth in zip(strengths, depths, strict=True)])
        listed = lines.groupby(keys, sort=False)["line"].agg("\n".join).tolist()
        return Popups(rows["id"].tolist(), {"Peak strength": listed})

    symbol = Symbol("Shear vane", "#0b7fab", "#ffffff", 0.15, marker="P", size=2.1, urgent=True)
    return _tests("Shear vanes", symbol, rows, rows["id"].tolist(), describe)


def _tests(title: str, symbol: Symbol, rows: pd.DataFrame, names: list[str], describe: Describe) -> Points:
    places = places_of(rows)
    if len(rows) > 200:
        symbol = replace(symbol, size=symbol.size * 0.6, width=0.1)
    rank = Rank.NAME if len(rows) <= 60 else Rank.ORDINARY
    labels = [
        Label(shortened(name), easting, northing, rank, symbol.size, symbol.fill)
        for name, (easting, northing) in zip(names[:MOST_LABELS], places.tolist(), strict=False)
    ]
    return Points(
        title=title,
        symbols=[symbol],
        places=places,
        classes=np.zeros(len(rows), int),
        names=names,
        labels=labels,
        unlabelled=len(rows) - len(labels),
        popups=describe,
        stack=Stack.TESTS,
    )
