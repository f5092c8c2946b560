"""What a slide from each source would reach, and its risk before and after the engineer's mitigation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from peatdocs import appearance
from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.slides import mitigation
from peatdocs.assessment.slides.receptors import WORKS, receptors_of
from peatdocs.assessment.slides.risk import NOT_ASSESSED, risk_of, severity
from peatdocs.assessment.slides.routes import Route, Router, outline_of
from peatdocs.assessment.slides.slide import Slide, arrivals_of
from peatdocs.assessment.slides.sources import AREA, DRAWN, Source, Sources
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import Band
from peatdocs.calc.terrain.grid import Grid
from peatdocs.calc.terrain.slide_path import capture
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.schemes.base import STAGES
from peatdocs.inputs.schemes.zoning import ZoningScheme

_SCORES = [f"{key}_{stage}" for stage in STAGES for key in ("likelihood", "consequence", "risk")]
_FIRST = ["source", "origin", "band", "area_m2", "depth_m", "volume_m3", "risk_pre", "rating_pre", "risk_post"]
_CASES = [
    "source",
    "deposit_m",
    "spread_deg",
    "channel_width_m",
    "runout_m",
    "on_ground_m3",
    "in_water_m3",
    "beyond_m3",
]


@dataclass(frozen=True)
class Runout(Result):
    """The sources, the highest risk first, and what each would reach."""

    scheme: ZoningScheme
    sources: pd.DataFrame
    """A row for each. ``gap`` says why one could not be followed, and ``leaves`` that it goes beyond the terrain."""
    arrivals: pd.DataFrame
    """A row for each source and receptor. ``reached`` is true if any case reaches it, and empty if that is unknown."""
    _slides: Sequence[Slide]
    _levels: Grid | None
    areas_clear: int
    """The number of areas under their limit that neither touch nor threaten the works."""
    has_receptors: bool
    """Whether anything but the works is mapped for a slide to reach."""

    @property
    def cell_m(self) -> float:
        """The cell of the levels that the slides are followed over."""
        return self._levels.cell if self._levels else math.nan

    @property
    def capture_m(self) -> float:
        """Debris that comes this near to a receptor has reached it."""
        return capture(self.cell_m)

    @property
    def colours(self) -> dict[str, str]:
        """The colour of each rating, from the least to the greatest."""
        return self.scheme.colours | {NOT_ASSESSED: appearance.BAND_TINTS[Band.NOT_ASSESSED]}

    @cached_property
    def cases(self) -> pd.DataFrame:
        """A row for each source that is followed, in each case. Its three volumes add up to the source's."""
        rows = [{"source": each.source.id} | case for each in self._slides if each.route for case in each.route.cases]
        return pd.DataFrame(rows, columns=_CASES)

    @cached_property
    def reached(self) -> pd.DataFrame:
        """The arrivals at which a slide does arrive."""
        return self.arrivals[self.arrivals["reached"].fillna(False).to_numpy(bool)]

    @cached_property
    def receptors(self) -> pd.DataFrame:
        """A row for each receptor other than the works that is reached, and each of ``gis/receptors`` that is not.

        It is the row of the source that brings the greatest depth, or else of the nearest, with all the ``sources``
        that reach it.
        """
        rows = self.arrivals[self.arrivals["group"] != WORKS]
        is_reached = rows["reached"].fillna(False).astype(bool)
        rows = rows.assign(rank=np.select([is_reached, rows["reached"].isna()], [0, 1], 2))
        rows = rows[is_reached | (rows["group"] == "receptor")]
        sources = rows[rows["rank"] == 0].groupby("receptor_id")["source"].agg(list)
        ranked = rows.sort_values(["rank", "deposit_m", "distance_m"], ascending=[True, False, True], kind="stable")
        worst = ranked.drop_duplicates("receptor_id")
        worst = worst.assign(
            sources=pd.Series([sources.get(name, []) for name in worst["receptor_id"]], worst.index, object)
        )
        return worst.sort_values(["rank", "consequence"], ascending=[True, False], kind="stable")

    @cached_property
    def concerns(self) -> pd.DataFrame:
        """A row for each ``part`` of the works and each source that bears on it, with ``how`` it does."""
        rows = [(slide.source.id, *pair) for slide in self._slides for pair in slide.concerns.items()]
        pairs = pd.DataFrame(rows, columns=["source", "part", "how"])
        at_works = self.reached[self.reached["group"] == WORKS]
        arriving = at_works[["source", "receptor", "distance_m", "deposit_m"]].rename(columns={"receptor": "part"})
        return pairs.merge(arriving, how="left", on=["source", "part"]).merge(self.sources, how="left", on="source")

    @cached_property
    def parts(self) -> pd.DataFrame:
        """A row for each part that any source bears on, with the highest of their ratings."""
        rows = []
        for name, own in self.concerns.groupby("part", sort=False):
            serious, whole = own["serious_pre"].any(), own["whole_pre"].all()
            rows.append((name, self.highest(own, "pre"), self.highest(own, "post"), serious, whole))
        return pd.DataFrame(rows, columns=["id", "rating_pre", "rating_post", "serious", "whole"])

    def shown(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Rows of sources, with the ``words`` of each rating, and the ``class`` and ``tint`` that it is shown in."""
        for stage in STAGES:
            rating, whole = rows[f"rating_{stage}"], rows[f"whole_{stage}"]
            words = rating.where(whole | (rating == NOT_ASSESSED), rating + " or higher")
            shown_as = self._shown_as(rows, stage)
            added = {"words": words, "class": shown_as, "tint": shown_as.map(self.colours)}
            rows = rows.assign(**{f"{key}_{stage}": values for key, values in added.items()})
        return rows

    def _shown_as(self, rows: pd.DataFrame, stage: str) -> pd.Series[str]:
        """The rating whose colour each row takes. A mild one that could really be serious is shown as not assessed."""
        calm = [rating.name for rating in self.scheme.ratings if not rating.needs_controls]
        rating = rows[f"rating_{stage}"]
        return rating.mask(rows[f"serious_{stage}"] & rating.isin(calm), NOT_ASSESSED)

    def highest(self, rows: pd.DataFrame, stage: str) -> str:
        """The highest rating of some sources in words, ``pre`` or ``post`` mitigation."""
        top = max(rows[f"rating_{stage}"], key=lambda name: severity(self.scheme, name))
        open_ended = top not in (NOT_ASSESSED, self.scheme.ratings[-1].name) and not rows[f"whole_{stage}"].all()
        return f"{top} or higher" if open_ended else str(top)

    def highest_risk(self) -> tuple[str, str, str]:
        """The highest rating of any source."""
        return "source of a slide", self.highest(self.sources, "pre"), self.highest(self.sources, "post")

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``sources.csv``, ``runout.csv`` and ``runout_cases.csv``."""
        return {"sources": self.sources, "runout": self.arrivals, "runout_cases": self.cases}

    @cached_property
    def outlines(self) -> GisLayer:
        """The sources that have a place."""
        shapes = np.array([slide.source.outline for slide in self._slides], dtype=object)
        placed = ~shapely.is_missing(shapes)
        return GisLayer(shapes[placed], self.sources[placed])

    @cached_property
    def extents(self) -> GisLayer:
        """For each source that is followed, the ground that it reaches in ``every case``, and in ``any case``."""
        rows, shapes = [], []
        for slide in self._slides:
            if slide.route and self._levels:
                for extent, cells in (("every case", slide.route.always), ("any case", slide.route.ever)):
                    rows.append((slide.source.id, extent))
                    shapes.append(outline_of(cells, self._levels))
        return GisLayer(np.array(shapes, dtype=object), pd.DataFrame(rows, columns=["source", "reached_in"]))

    def layers(self) -> Mapping[str, GisLayer]:
        """The sources, and the extents of their run-out."""
        layers = {"sources": self.outlines, "runout": self.extents}
        return {name: layer for name, layer in layers.items() if len(layer.geometry)}

    def recommendations(self) -> Iterator[Recommendation]:
        """For a risk that has no mitigation or not enough, and for what could not be followed."""
        rows = self.sources
        serious = rows["serious_post"] & (rows["rating_post"] != NOT_ASSESSED)
        stated = rows["mitigation"] != ""
        unknown = (rows["gap"] != "") | rows["likelihood_pre"].isna()
        yield from self._about(rows[serious & ~stated], "state-mitigation", Priority.DESIGN)
        yield from self._about(rows[serious & stated], "reduce-risk", Priority.DESIGN)
        yield from self._about(rows[unknown], "complete-sources", Priority.INVESTIGATION)
        yield from self._about(rows[rows["leaves"]], "follow-further", Priority.INVESTIGATION)

    def _about(self, rows: pd.DataFrame, name: str, priority: Priority) -> list[Recommendation]:
        """A recommendation about some sources, tied to the parts that they bear on.

        The sources are not given as its places, since an outline may have the name of a part that is far from it.
        """
        parts = self.concerns["part"][self.concerns["source"].isin(rows["source"])]
        return Recommendation.when(len(rows), name, priority, near=dict.fromkeys(parts), sources=list(rows["source"]))


def assess(work: Work) -> Runout | None:
    """Follow every possible source, keep those that matter to the works, and rate them."""
    site, found, slopes = work.site, work.of(Sources).found, work.find(Slopes)
    if not found:
        mitigation.stated(work, [], {})
        return None
    scheme = site.schemes.get(ZoningScheme)
    receptors = receptors_of(site, work.of(Layout), scheme.targets)
    router = Router(site, slopes, receptors) if slopes else None
    every = list(_slides(found, receptors, router, site.settings.runout.beside_m))
    slides = [slide for slide in every if slide.source.origin != AREA or slide.concerns or slide.gap]
    stated = mitigation.stated(work, [each.source for each in slides], {each.source.id: each.beside for each in slides})
    if not slides:
        return None
    has_receptors = bool((receptors["group"] != WORKS).any())
    rows = []
    for slide in slides:
        spent = slide.route is not None and not slide.route.leaves
        complete = has_receptors and spent and not slide.source.lower_bound
        scores = slide.source.likelihood, slide.consequence
        rows.append(slide.row() | risk_of(scheme, *scores, stated.get(slide.source.id), complete=complete))
        _report(slide, work)
    table = pd.DataFrame(rows).astype(dict.fromkeys(_SCORES, "Int64"))
    table = table[[*_FIRST, *table.columns.drop(_FIRST)]]
    # The highest risk first, and then the greatest volume.
    keys = [(-severity(scheme, row["rating_pre"]), -np.nan_to_num(row["volume_m3"]).round()) for row in rows]
    order = sorted(range(len(rows)), key=keys.__getitem__)
    slides = [slides[index] for index in order]
    off_terrain = router.meetings.off_terrain if router else np.ones(len(receptors), dtype=bool)
    return Runout(
        scheme,
        table.iloc[order].reset_index(drop=True),
        arrivals_of(slides, off_terrain),
        slides,
        router.ground.grid if router else None,
        areas_clear=len(every) - len(slides),
        has_receptors=has_receptors,
    )


def _slides(
    found: Sequence[Source], receptors: pd.DataFrame, router: Router | None, beside_m: float
) -> Iterator[Slide]:
    gaps = [_gap(source, router) for source in found]
    followed = [source for source, gap in zip(found, gaps, strict=True) if not gap]
    routes: Iterator[Route] = router.routes(followed) if router else iter(())
    listed, tree = records(receptors), shapely.STRtree(receptors["shape"].to_numpy())
    for source, gap in zip(found, gaps, strict=True):
        yield Slide(source, None if gap else next(routes), gap, listed, tree, beside_m)


def _gap(source: Source, router: Router | None) -> str:
    """Why a source cannot be followed, or nothing if it can."""
    if source.outline is None:
        return "it has no position"
    if math.isnan(source.depth_m):
        return "its depth is not known"
    if source.depth_m == 0:
        return "the probes show no peat in it"
    if router is None:
        return "the site has no ground levels"
    return "" if router.covers(source) else "it lies off the terrain"


def _report(slide: Slide, work: Work) -> None:
    """Warn of an outline that cannot be followed, since the engineer asked for it."""
    if slide.gap and slide.source.origin == DRAWN and work.site.gis and work.site.gis.sources:
        work.findings.warning(
            "source-not-followed",
            f"A slide from {slide.source.id} cannot be followed, since {slide.gap}.",
            file=work.site.gis.sources.file,
            id=slide.source.id,
            remedy="An outline needs ground levels under it, and probes near it or a depth_m of its own.",
        )
