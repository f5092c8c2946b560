"""What lies around each element: the nearest watercourse, the way downhill to one, and the probes close by."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.works.parts import typed_distance
from peatdocs.inputs.field_data.row_findings import Row, places, records
from peatdocs.inputs.schemes.base import find
from peatdocs.inputs.schemes.register import RegisterScheme

NEAR_M = 25
_TOLERANCE_M, _TOLERANCE = 10, 0.1
"""A typed distance agrees with the map if it is within 10 m or a tenth of it, whichever is more."""
_FROM_PATHS = [
    "watercourse_distance_m",
    "watercourse",
    "watercourse_sensitive",
    "measured_from",
    "flow_distance_m",
    "ends",
    "reaches",
]


@dataclass(frozen=True)
class Elements(Result):
    """The surroundings of each element of the infrastructure: its distances to water, and the probes near it."""

    table: pd.DataFrame
    """A row for each. ``watercourse_distance_m`` is measured on the map, and empty without ``gis/watercourses``."""

    @property
    def disagreeing(self) -> pd.DataFrame:
        """The elements whose typed distance the map does not bear out."""
        return self.table[self.table["disagrees"]]

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``elements.csv``."""
        return {"elements": self.table}

    def recommendations(self) -> Iterator[Recommendation]:
        """For the typed distances that the map does not bear out."""
        yield from Recommendation.at(self.disagreeing["id"], "confirm-distance", Priority.INVESTIGATION)


def assess(work: Work) -> Elements:
    """Gather each element's distances, and check those that were typed against the map."""
    locations = work.of(Stability).locations
    elements = locations[locations["group"] != "probes"]
    table = elements[["id", "kind", "easting", "northing"]].reset_index(drop=True)
    if work.site.terrain or work.site.gis:
        from peatdocs.assessment.terrain.paths import Paths  # A plain site loads no GIS library.

        if paths := work.find(Paths):
            measured = paths.table[paths.table["source"] == "element"].set_index("id")[_FROM_PATHS]
            table = table.join(measured, on="id")
    table = table.reindex(columns=["id", "kind", "easting", "northing", *_FROM_PATHS])
    words = ["watercourse", "measured_from", "ends", "reaches"]
    table[words] = table[words].astype(object).fillna("")
    table["watercourse_sensitive"] = (
        table["watercourse_sensitive"].astype("boolean").mask(table["watercourse_distance_m"].isna())
    )
    table["probes_within_25_m"] = _probes_near(table, locations[locations["group"] == "probes"])
    table["typed_distance_m"] = [typed_distance(row)[1] for row in records(elements)]
    scheme = work.site.schemes.get(RegisterScheme)
    disagrees = []
    for (row, place), found in zip(places(elements, "watercourse_distance_m"), records(table), strict=True):
        disagrees.append(_disagrees(row, found["watercourse_distance_m"], scheme))
        if disagrees[-1]:
            place["remedy"] = "The register uses the nearer of the two. Correct the typed one, or empty it."
            message = (
                f"{row['id']} is given as {found['typed_distance_m']} m from a watercourse, but on the map its"
                f" {found['measured_from']} is {formats.number(found['watercourse_distance_m'], 0)} m from"
                f" {found['watercourse'] or 'one'}."
            )
            work.findings.warning("watercourse-distance", message, **place)
    return Elements(table.assign(disagrees=np.array(disagrees, dtype=bool)))


def _probes_near(elements: pd.DataFrame, probes: pd.DataFrame) -> Any:
    """The number of probes with a depth within ``NEAR_M`` of each element. Empty for an element with no position."""
    points = probes.dropna(subset=["easting", "peat_depth_m"]).sort_values("easting")
    east, north = points["easting"].to_numpy(float), points["northing"].to_numpy(float)
    counts = []
    for x, y in elements[["easting", "northing"]].to_numpy(float):
        strip = slice(*np.searchsorted(east, [x - NEAR_M - 1, x + NEAR_M + 1]))
        counts.append(None if math.isnan(x) else int((np.hypot(east[strip] - x, north[strip] - y) <= NEAR_M).sum()))
    return pd.array(counts, dtype="Int64")


def _disagrees(row: Row, measured: float, scheme: RegisterScheme) -> bool:
    """Whether the map contradicts an element's typed distance to a watercourse.

    It does if they differ by more than a map can be read to, or if the map's is near enough to raise the impact.
    """
    low, high = row["watercourse_distance_m_low"], row["watercourse_distance_m_high"]
    if math.isnan(low) or math.isnan(measured):
        return False
    typed, _ = typed_distance(row)
    raises_impact = measured < low and find(scheme.impacts, measured).score > find(scheme.impacts, typed).score
    error = max(low - measured, measured - high)
    return raises_impact or bool(error > max(_TOLERANCE_M, _TOLERANCE * measured))
