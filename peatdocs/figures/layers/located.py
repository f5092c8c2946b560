"""What every layer of probes or elements shares: their rows, their places and their popups."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import case_name
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Classes, Label, Points, Popups, Rank, Symbol
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.popups import shortened

MOST_LABELS = 1500
"""With more locations than this, only those that fall short are labelled."""
_BAND_INDEX = {band.value: index for index, band in enumerate(Band)}


def as_points(
    rows: pd.DataFrame, title: str, symbols: Sequence[Symbol], classes: Classes, texts: Sequence[str] = ()
) -> Points:
    """A layer of probes or elements. ``texts`` has a label for every row, or is empty."""
    places, names, its_bands = places_of(rows), rows["label"].tolist(), rows["band"].tolist()
    labels = []
    for point, text in enumerate(texts):
        if text:
            easting, northing = places[point].tolist()
            diameter = symbols[classes[point]].diameter
            labels.append(Label(shortened(text), easting, northing, Rank.ORDINARY, diameter, point=point))
    short = [point for point in worst_first(rows) if its_bands[point] in SHORT]
    return Points(
        title=title,
        symbols=symbols,
        places=places,
        classes=classes,
        names=names,
        shortfalls={point: f"{shortened(names[point])} ({its_bands[point]})" for point in short},
        labels=labels,
        unlabelled=len(rows) - len(texts),
        popups=_describe_probes if rows["group"].iloc[0] == "probes" else _describe_elements,
    )


def band_classes(rows: pd.DataFrame) -> Classes:
    """The place of each row's band among the bands, from 0 for the worst."""
    return np.array([_BAND_INDEX[band] for band in rows["band"].tolist()], int)


def worst_first(rows: pd.DataFrame) -> list[int]:
    """The positions of the rows by band and then by factor. Those with no factor come last.

    The band leads because a part may be held to another limit than a probe, so the lowest factor may not be the worst.
    """
    critical = rows["critical"].to_numpy(float)
    severity = np.where(np.isnan(critical), np.inf, band_classes(rows))
    return list(np.lexsort((critical, severity)).tolist())


def located_ids(assessment: Assessment) -> set[str]:
    """The elements that have a symbol of their own."""
    rows = located_rows(assessment, probes=False)
    return set() if rows.empty else set(rows["id"])


def _describe(assessment: Assessment, *, probes: bool) -> Popups:
    rows = located_rows(assessment, probes=probes)
    bound = rows["depth_lower_bound"].tolist()
    sources = {"measured": "Measured", "terrain": "From the terrain", "base": "Of the base", "judged": "Judged"}
    # An element's popup is headed by the result for the whole part, which these must not be taken for.
    own = "" if probes else " on its design values"
    fields = {
        f"Band{own}": popups.written(rows["band"], str.capitalize),
        popups.factor_name(assessment) + own: popups.bounded("≤", popups.factors(rows["critical"], assessment), bound),
        "Kind": [] if probes else popups.written(rows["kind"], str.capitalize),
        "Survey": popups.written(rows["survey"]),
        **popups.coordinates(places_of(rows)),
        f"{assessment.soil.capitalize()} depth": popups.bounded(
            "≥", popups.measured(rows["peat_depth_m"], " m", 2), bound
        ),
        "Base": ["Not reached" if stopped else "" for stopped in bound],
        "Slope": popups.measured(rows["slope_deg"], "°", 1),
        "Source of slope": popups.written(rows["slope_source"].map(sources)),
        "Material": popups.written(rows["material"]) if len(assessment.site.settings.materials) > 1 else [],
        "Undrained strength": popups.measured(rows["cu_kpa"].where(rows["governing"].notna()), " kPa"),
        **{case_name(case): popups.bounded("≤", popups.factors(rows[case], assessment), bound) for case in cases.CASES},
    }
    return Popups(rows["label"].tolist(), fields, () if probes else popups.register_links(rows["id"], assessment))


# Every layer of the same locations gives the same function, so the web maps write their popups once.
_describe_probes = partial(_describe, probes=True)
_describe_elements = partial(_describe, probes=False)


def probes_within(assessment: Assessment, bounds: Bounds | None) -> pd.DataFrame:
    """The rows of the probes that lie within some bounds, or of all that have coordinates."""
    rows = located_rows(assessment, probes=True)
    if bounds is None or rows.empty:
        return rows
    places = places_of(rows)
    inside = ((places >= bounds[:2]) & (places <= bounds[2:])).all(axis=1)
    return rows.take(np.flatnonzero(inside))


def places_of(rows: pd.DataFrame) -> Array:
    """Rows of easting and northing."""
    return np.column_stack([rows["easting"].to_numpy(float), rows["northing"].to_numpy(float)])


@once
def located_rows(assessment: Assessment, *, probes: bool) -> pd.DataFrame:
    """The rows of the infinite slope's results that have coordinates: those of the probes, or all the others."""
    stability = assessment.find(Stability)
    if stability is None:
        return pd.DataFrame()
    rows: pd.DataFrame = stability.locations
    return rows[rows["easting"].notna() & ((rows["group"] == "probes") == probes)]


def probe_size(count: int) -> float:
    """The size of a probe's marker in mm, which is smaller the more probes there are."""
    return float(np.interp(np.log10(count), [2.3, 3.0, 3.5, 4.5], [1.9, 1.45, 1.15, 0.65]))
