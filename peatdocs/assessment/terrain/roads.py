"""Each road as a line: its ground, peat and factor of safety by chainage, and the point that governs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from shapely.ops import substring

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.infinite_slope.cases import CASES
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.footing import RANK, Footing, halfway
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import BUILT, Part
from peatdocs.calc.bands import SHORT, Band, band, worst
from peatdocs.calc.terrain.sampling import plain
from peatdocs.calc.terrain.shapes import stations
from peatdocs.inputs.field_data.row_findings import records

_GOVERNING = ["chainage_m", "easting", "northing", "peat_depth_m", "slope_deg", "factor", "limit"]
_OF_THE_GROUND = ["peat_depth_m", "slope_deg", *CASES, "factor", "limit"]


@dataclass(frozen=True)
class Roads(Result):
    """The stability of the ground along each road, taking the worst across its width at every station."""

    lines: Mapping[str, Any]
    points: pd.DataFrame
    """One for each road and station. ``factor`` and ``limit`` set its ``band``, and ``governs`` marks the worst."""
    reaches: pd.DataFrame
    """The runs of one band. Each point stands for the road half way to its neighbours."""
    roads: pd.DataFrame
    """Each road's length, its governing point, and the lengths that fall short or are not assessed."""
    has_terrain: bool
    parts: Mapping[str, str]
    """By road, the part of the works that it is, whose id can differ."""

    @property
    def with_parts(self) -> pd.DataFrame:
        """The roads, each with its ``part``."""
        return self.roads.assign(part=self.roads["road"].map(self.parts))

    def of(self, road: str) -> pd.DataFrame:
        """The points of one road."""
        return self.points[self.points["road"] == road]

    def total(self, column: str) -> float:
        """The sum of a length over all the roads."""
        return float(self.roads[column].sum())

    @cached_property
    def ranked(self) -> pd.DataFrame:
        """The roads that have anything to draw, lowest factor first."""
        drawn = self.points.dropna(subset=["level_m", "peat_depth_m"], how="all")["road"]
        return self.roads[self.roads["road"].isin(drawn)].sort_values("factor", kind="stable")

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``roads.csv``, ``road_reaches.csv`` and ``road_chainages.csv``."""
        return {"roads": self.roads, "road_reaches": self.reaches, "road_chainages": self.points}

    def layers(self) -> Mapping[str, GisLayer]:
        """The reaches, and the governing points."""
        spans = self.reaches[["road", "from_m", "to_m"]].to_numpy().tolist()
        lines = np.array([substring(self.lines[road], start, end) for road, start, end in spans], dtype=object)
        layers = {"road_reaches": GisLayer(lines, self.reaches)}
        if len(governing := self.points[self.points["governs"]]):
            layers["road_governing_points"] = GisLayer.of_points(governing[["road", *_GOVERNING, "band"]])
        return layers

    def recommendations(self) -> Iterator[Recommendation]:
        """For the lengths that fall short. A road that is there already cannot be realigned."""
        short = self.roads[self.roads["band"].isin(SHORT)].sort_values("factor", kind="stable")
        built = short["construction"].isin(BUILT)
        yield from Recommendation.at(short["road"][~built], "realign", Priority.DESIGN)
        yield from Recommendation.at(short["road"][built], "design-in-place", Priority.DESIGN)


def assess(work: Work) -> Roads | None:
    """Set out by chainage the ground that was sampled under each line of the layer ``roads``."""
    site, layout, slopes = work.site, work.of(Layout), work.find(Slopes)
    parts = [part for part in layout.parts if part.road and part.id in layout.footings]
    if not (site.gis and site.gis.roads and parts and (slopes or work.find(DepthSurface))):
        return None
    points = {part.road: _stations(part, layout.footings[part.id], slopes) for part in parts}
    reaches = {name: _reaches(rows) for name, rows in points.items()}
    given = records(site.gis.roads.attributes.rename(columns={"id": "road"}))
    roads = pd.DataFrame([road | _summary(points[road["road"]], reaches[road["road"]]) for road in given])
    all_points = pd.concat(points.values(), ignore_index=True)
    all_reaches = pd.concat(reaches.values(), ignore_index=True)
    named = {part.road: part.id for part in parts}
    return Roads(site.gis.roads.by_id(), all_points, all_reaches, roads, slopes is not None, named)


def _stations(part: Part, footing: Footing, slopes: Slopes | None) -> pd.DataFrame:
    """The worst sample across the road at each station. Its position, level and gradients are the centre line's."""
    samples = footing.samples
    margin = (samples["factor"] / samples["limit"]).round(9)
    # The last key sorts first: by station, and then the worst band, the least margin and the deepest peat.
    order = np.lexsort((-samples["peat_depth_m"].round(9), margin, samples["band"].map(RANK), samples["chainage_m"]))
    rows = samples.iloc[order].drop_duplicates("chainage_m").reset_index(drop=True)
    places, direction = stations(plain(part.drawn), rows["chainage_m"].to_numpy())
    level = east = north = np.full(len(rows), np.nan)
    if slopes:
        level = slopes.model.level(*places.T)
        east, north = slopes.model.gradient(*places.T)
    worst = footing.governing
    if worst:
        # The governing sample can share its station with one that is not assessed. It is still shown, in that band.
        at = rows["chainage_m"] == worst["chainage_m"]
        rows.loc[at, _OF_THE_GROUND] = [worst[key] for key in _OF_THE_GROUND]
    return pd.DataFrame(
        {
            "road": part.road,
            "chainage_m": rows["chainage_m"],
            "easting": places[:, 0],
            "northing": places[:, 1],
            "level_m": level,
            "peat_depth_m": rows["peat_depth_m"],
            "slope_deg": rows["slope_deg"],
            "gradient_deg": np.degrees(np.arctan(east * direction[:, 0] + north * direction[:, 1])),
            "cross_slope_deg": np.degrees(np.arctan(np.abs(east * direction[:, 1] - north * direction[:, 0]))),
            **{case: rows[case] for case in CASES},
            "governing": rows[list(CASES)].min(axis="columns"),
            **{key: rows[key] for key in ("factor", "limit", "band")},
            "governs": rows["chainage_m"] == (worst["chainage_m"] if worst else np.nan),
        }
    )


def _reaches(points: pd.DataFrame) -> pd.DataFrame:
    """One road's stations, joined into lengths of one band, each with its lowest factor."""
    edges = halfway(points["chainage_m"].to_numpy(float))
    run = (points["band"] != points["band"].shift()).cumsum().to_numpy()
    rules = {"road": "first", "from_m": "min", "to_m": "max", "band": "first", "factor": "min", "limit": "max"}
    return points.assign(from_m=edges[:-1], to_m=edges[1:]).groupby(run).agg(rules).reset_index(drop=True)


def _summary(points: pd.DataFrame, reaches: pd.DataFrame) -> dict[str, Any]:
    """One road's length, its governing point, and the lengths that fall short or are not assessed."""
    lengths = (reaches["to_m"] - reaches["from_m"]).groupby(reaches["band"]).sum()
    governing = records(points[points["governs"]])
    return {
        "length_m": points["chainage_m"].iloc[-1],
        "deepest_m": points["peat_depth_m"].max(),
        **{column: governing[0][column] if governing else np.nan for column in _GOVERNING},
        "governing_band": band(governing[0]["factor"], governing[0]["limit"]).value if governing else "",
        "band": worst(lengths.index).value,
        "under_limit_m": sum(lengths.get(each, 0.0) for each in SHORT),
        "not_assessed_m": lengths.get(Band.NOT_ASSESSED, 0.0),
    }
