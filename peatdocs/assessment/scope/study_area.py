"""Leaves out the data that lie outside the study area, and lists them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import shapely

from peatdocs import formats
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.works.parts import parts_of
from peatdocs.inputs.site import Site

_LIMITED = {"probes": "id", "vanes": "id", "trial_pits": "pit"}
_COLUMNS = ["table", "id", "easting", "northing", "distance_m", "peat_depth_m", "file", "line"]


@dataclass(frozen=True)
class StudyArea(Result):
    """The ground that is mapped and counted."""

    outline: Any
    """The study area as it is drawn, widened to take in the works and the ground around them."""
    as_read: Mapping[str, pd.DataFrame]
    """The site's tables, whole."""
    left_out: Mapping[str, pd.DataFrame]
    """The rows outside it, by table, each with its ``distance_m`` from it."""
    beyond: tuple[str, ...]
    """The parts of the works that run outside it as drawn."""

    @property
    def area_m2(self) -> float:
        """Its area."""
        return float(self.outline.area)

    @property
    def listing(self) -> pd.DataFrame:
        """A row for each probe, vane and hole that is left out."""
        named = [rows.rename(columns={_LIMITED[name]: "id"}).assign(table=name) for name, rows in self.left_out.items()]
        rows = pd.concat(named, ignore_index=True) if named else pd.DataFrame()
        return rows.reindex(columns=_COLUMNS).drop_duplicates(["table", "id", "easting", "northing"])

    def revised(self, site: Site) -> Site:
        """The site without the rows that are left out, and with the widened outline as its study area."""
        tables = {
            name: rows.drop(self.left_out[name].index) if name in self.left_out else rows
            for name, rows in site.tables.items()
        }
        if "strata" in tables and "trial_pits" in self.left_out:
            tables["strata"] = tables["strata"][~tables["strata"]["pit"].isin(self.left_out["trial_pits"]["pit"])]
        assert site.gis
        return replace(site.with_tables(tables), gis=replace(site.gis, study_area=self.outline))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``left_out.csv``."""
        return {"left_out": self.listing}


def assess(work: Work) -> StudyArea:
    """Find what is outside. A study area never leaves out the works, nor the data that they may rest on."""
    site = work.site
    assert site.gis
    drawn, margin = site.gis.study_area, site.settings.audit.nearby_m
    parts = [part for part in parts_of(site) if part.placed]
    near_enough = drawn.buffer(1)
    beyond = tuple(part.id for part in parts if not near_enough.covers(part.shape))
    outline = shapely.union_all([drawn, *(part.outline.buffer(margin) for part in parts)])
    kept = shapely.union_all([outline, *(part.outline.buffer(site.settings.works.probe_within_m) for part in parts)])
    shapely.prepare([outline, kept])
    left_out = {}
    for name in (name for name in _LIMITED if name in site.tables):
        rows = site.tables[name].dropna(subset="easting")
        outside = rows[~shapely.intersects_xy(kept, rows["easting"], rows["northing"])]
        if len(outside):
            points = shapely.points(outside[["easting", "northing"]].to_numpy(float))
            left_out[name] = outside.assign(distance_m=shapely.distance(outline, points))
    area = StudyArea(outline, site.tables, left_out, beyond)
    for file, rows in area.listing.drop_duplicates(["id", "easting", "northing"]).groupby("file", sort=False):
        message = f"Left out, as outside the study area: {formats.listed(rows['id'], most=8)}."
        work.findings.note("outside-study-area", message, file=str(file))
    if beyond:
        message = f"The study area does not cover all of {formats.listed(beyond, most=8)}, so it is widened."
        work.findings.warning("works-beyond-study-area", message, remedy="Redraw the study area around the works.")
    return area
