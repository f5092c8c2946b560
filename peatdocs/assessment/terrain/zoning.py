"""Zones of likelihood, consequence and risk over the mapped ground, by the site's scheme."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import appearance
from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.terrain.cells import covered
from peatdocs.assessment.terrain.paths import Paths
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.bands import BANDS, Band
from peatdocs.calc.terrain.drainage import Drainage
from peatdocs.calc.terrain.grid import HECTARE, Grid
from peatdocs.calc.terrain.shapes import spread
from peatdocs.calc.terrain.slide_path import capture
from peatdocs.inputs.schemes.base import SCORES, look_up
from peatdocs.inputs.schemes.zoning import ZoningScheme

if TYPE_CHECKING:
    from peatdocs.inputs.gis.layers import Gis

NO_PEAT, NOT_ASSESSED = -1, -2
"""What stands for a grade or a rating where there is none."""


@dataclass(frozen=True)
class Zoning(Result):
    """The likelihood, the consequence and the risk of a slide, in each cell of the stability maps.

    In this module those three layers are the zoning's ``parts``, so the parts of the works are called ``pieces``.
    """

    scheme: ZoningScheme
    maps: StabilityMaps
    parts: Mapping[str, Array]
    """Each layer's value in each mapped cell.

    ``likelihood`` is from 1 to 5. With watercourses or receptors there is also ``consequence``, from 1 to 5, and
    ``risk``, which is the index of a rating in the scheme.
    """
    pieces: Sequence[Part]
    on_unstable: frozenset[str] = frozenset()
    """The pieces that stand on unstable ground."""

    @property
    def has_risk(self) -> bool:
        """Whether the site has anything that a slide could reach."""
        return "risk" in self.parts

    def legend(self, part: str) -> list[tuple[int, str, str]]:
        """The value, name and colour of each class of a part, or of its raster."""
        classes = enumerate(self.scheme.ratings) if part.endswith("risk") else enumerate(self.scheme.grades, 1)
        rest = ((NO_PEAT, "no peat"), (NOT_ASSESSED, "not assessed"))
        return [(value, entry.name, entry.colour) for value, entry in classes] + [
            (value, band.capitalize(), appearance.BAND_TINTS[band]) for value, band in rest
        ]

    def colours(self, part: str) -> dict[str, str]:
        """The colour of each class of a part, by its name."""
        return {name: colour for _, name, colour in self.legend(part)}

    @property
    def scores(self) -> list[tuple[str, str, int]]:
        """Each factor of the likelihood, its classes and their scores. A factor is named in its first row only."""
        scheme = self.scheme
        factors = [
            ("Slope (°)", [(band.text, band.score) for band in scheme.slope_deg]),
            ("Depth (m)", [(band.text, band.score) for band in scheme.depth_m]),
            ("Shape of the slope", list(scheme.curvature.model_dump().items())),
            *(
                (layer.title or layer.layer, [*layer.scores.items(), ("elsewhere", layer.elsewhere)])
                for layer in scheme.layers
            ),
        ]
        return [("" if n else name, *entry) for name, entries in factors for n, entry in enumerate(entries)]

    @property
    def likelihoods(self) -> list[tuple[str, int, str]]:
        """Each band of the total score, with its likelihood as a number and in words."""
        return [(band.text, band.score, self.scheme.grades[band.score - 1].name) for band in self.scheme.likelihood]

    @cached_property
    def areas(self) -> pd.DataFrame:
        """The area of the site in each class of each part."""
        rows, site = [], self.maps.area_m2
        for part, values in self.parts.items():
            names = {value: name for value, name, _ in self.legend(part)}
            areas = {value: (values[self.maps.on_site] == value).sum() * self.maps.cell_m**2 for value in names}
            areas[NOT_ASSESSED] += site - sum(areas.values())
            rows += [(part, names[value], area / HECTARE, area / (site or 1)) for value, area in areas.items()]
        return pd.DataFrame(rows, columns=["part", "name", "area_ha", "share"])

    @property
    def notable(self) -> list[str]:
        """The ratings that call for avoidance or controls."""
        return [rating.name for rating in self.scheme.ratings if rating.needs_controls]

    @property
    def notable_m2(self) -> float:
        """The area of the site that has those ratings."""
        risks = self.areas[self.areas["part"] == "risk"]
        return HECTARE * float(risks["area_ha"][risks["name"].isin(self.notable)].sum())

    @property
    def rates_works(self) -> bool:
        """Whether ``works`` has a risk. A piece on unstable ground has one even if nothing is mapped below it."""
        return self.has_risk or bool(self.on_unstable)

    @property
    def least_at_works(self) -> str:
        """The least rating of works on unstable ground."""
        return self.scheme.ratings[self.scheme.least_at_works].name

    @cached_property
    def works(self) -> pd.DataFrame:
        """A row for each piece of the works, with the classes of the worst cell under it.

        That cell has the highest risk, then likelihood, then consequence. A piece is never said to have no peat if some
        of it is not assessed.
        """
        cells = self.maps.as_grid(np.arange(len(self.maps.on_site), dtype=float))
        names = {part: {value: name for value, name, _ in self.legend(part)} for part in self.parts}
        rows = []
        for piece in self.pieces:
            under = _cells_under(cells, piece)
            known = under[np.isfinite(under)].astype(np.intp)
            values = {part: self.parts[part][known] for part in self.parts}
            ranks = [values[part] for part in ("consequence", "likelihood", "risk") if part in values]
            worst = {
                part: int(found[np.lexsort(ranks)[-1]]) if known.size else NOT_ASSESSED
                for part, found in values.items()
            }
            partly = bool(len(known) < len(under) or (ranks[-1] == NOT_ASSESSED).any())
            if partly and worst["likelihood"] == NO_PEAT:
                worst = dict.fromkeys(worst, NOT_ASSESSED)
            row = {part: names[part][value] for part, value in worst.items()}
            if piece.id in self.on_unstable:
                partly |= worst.get("risk", NOT_ASSESSED) == NOT_ASSESSED
                row |= self._at_least(worst)
            rows.append({"id": piece.id, "kind": piece.kind, **row, "wholly_assessed": not partly})
        shown = ["likelihood", "consequence", "risk"] if self.rates_works else ["likelihood"]
        table = pd.DataFrame(rows, columns=["id", "kind", *shown, "wholly_assessed"])
        return table.fillna(dict.fromkeys(shown, names["likelihood"][NOT_ASSESSED]))

    def _at_least(self, worst: Mapping[str, int]) -> dict[str, str]:
        """The classes of a piece on unstable ground, raised to the least that the scheme allows there.

        The piece is itself the first thing that a slide would harm.
        """
        scheme = self.scheme
        likelihood = max(worst["likelihood"], scheme.least_likelihood.get("unstable", 1))
        consequence = max(worst.get("consequence", NOT_ASSESSED), scheme.targets.works)
        risk = max(scheme.ratings.index(scheme.rate(likelihood, consequence)[1]), scheme.least_at_works)
        return {
            "likelihood": scheme.grades[likelihood - 1].name,
            "consequence": scheme.grades[consequence - 1].name,
            "risk": scheme.ratings[risk].name,
        }

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``zoning_areas.csv``, and ``zoning.csv`` for the works."""
        return {"zoning_areas": self.areas} | ({"zoning": self.works} if self.pieces else {})

    def rasters(self) -> Mapping[str, Grid]:
        """Each part."""
        return {f"zoning_{part}": self.maps.as_grid(values) for part, values in self.parts.items()}

    def recommendations(self) -> Iterator[Recommendation]:
        """For the works on ground whose risk calls for controls."""
        if self.rates_works:
            exposed = self.works["id"][self.works["risk"].isin(self.notable)]
            yield from Recommendation.at(exposed, "move-off-zone", Priority.DESIGN, ratings=self.notable)


def assess(work: Work) -> Zoning | None:
    """Score the ground that the stability maps cover."""
    site, maps, paths = work.site, work.find(StabilityMaps), work.find(Paths)
    if not (maps and site.settings.zoning.enabled):
        return None
    scheme = site.schemes.get(ZoningScheme)
    layout = work.of(Layout)
    parts = {"likelihood": likelihood_of(scheme, maps, site.gis)}
    at_works, on_unstable = _unstable_under(layout, maps)
    if site.gis and (site.gis.watercourses or site.gis.receptors) and paths and paths.drainage:
        below = _consequence(scheme, paths.drainage, site.gis, maps)
        parts["consequence"] = np.where(at_works, np.maximum(below, scheme.targets.works), below)
        # The scheme's matrix, as indices of ratings, with likelihood down and consequence across.
        ratings = np.array([[scheme.ratings.index(scheme.rate(a, b)[1]) for b in SCORES] for a in SCORES])
        likelihood, consequence = (np.nan_to_num(values, nan=1).astype(int) - 1 for values in parts.values())
        unknown = np.isnan(parts["likelihood"] + parts["consequence"])
        parts["risk"] = np.where(unknown, np.nan, ratings[likelihood, consequence])
        parts["risk"] = np.where(at_works, np.fmax(parts["risk"], scheme.least_at_works), parts["risk"])
    no_peat = maps.found.depth == 0
    parts = {
        part: np.where(no_peat, NO_PEAT, np.nan_to_num(values, nan=NOT_ASSESSED)) for part, values in parts.items()
    }
    return Zoning(scheme, maps, parts, layout.placed, on_unstable)


def _unstable_under(layout: Layout, maps: StabilityMaps) -> tuple[Mask, frozenset[str]]:
    """Which of the mapped cells are unstable and under the works, and the pieces that stand on unstable ground.

    A piece's own samples and its design values can show that where the map does not.
    """
    cells = maps.as_grid(np.arange(len(maps.on_site), dtype=float))
    unstable = maps.found.band == BANDS.index(Band.UNSTABLE)
    elements = maps.locations[maps.locations["group"] != "probes"]
    designed = set(elements["id"][elements["band"] == Band.UNSTABLE])
    at_works, pieces = np.zeros(unstable.size, dtype=bool), set()
    for piece in layout.placed:
        numbers = _cells_under(cells, piece)
        under = numbers[np.isfinite(numbers)].astype(np.intp)
        at_works[under] = True
        footing = layout.footings.get(piece.id) if layout.rests_on_ground(piece) else None
        if unstable[under].any() or piece.id in designed or (footing and footing.band is Band.UNSTABLE):
            pieces.add(piece.id)
    return at_works & unstable, frozenset(pieces)


def _cells_under(cells: Grid, piece: Part) -> Array:
    """The value of a grid at points all over a piece, and NaN where it has none."""
    return cells.nearest(*spread(piece.shape, cells.cell / 2).T)


def likelihood_of(scheme: ZoningScheme, maps: StabilityMaps, gis: Gis | None) -> Array:
    """The likelihood of a slide in each mapped cell, from 1 to 5, and NaN where it cannot be scored."""
    found, angle, shape = maps.found, maps.settings.stability_maps.break_deg, scheme.curvature
    steepening = maps.steepening.values[maps.mapped.values]
    shapes = [steepening >= angle, steepening <= -angle, np.isfinite(steepening)]
    total = look_up(scheme.slope_deg, found.slope) + look_up(scheme.depth_m, found.depth)
    total += np.select(shapes, [shape.convex, shape.concave, shape.planar], np.nan)
    for scored in scheme.layers:
        points = np.full(total.shape, scored.elsewhere)
        if layer := gis and gis.scored.get(scored.layer.lower()):
            scores = np.array([scored.score(text) for text in layer.text(scored.field.lower())])
            for score in np.unique(scores):
                in_class = covered(maps.mapped, layer.geometry[scores == score])
                points[in_class[maps.mapped.values]] = score
        total += points
    likelihood = look_up(scheme.likelihood, total)
    for band, least in scheme.least_likelihood.items():
        likelihood = np.where(found.band == BANDS.index(Band(band)), np.fmax(likelihood, least), likelihood)
    return likelihood


def _targets(scheme: ZoningScheme, gis: Gis) -> Iterator[tuple[int, Any]]:
    """The things that a slide could harm, in groups: a score of consequence, and the shapes that have it."""
    if water := gis.watercourses:
        sensitive = water.attributes["sensitive"].to_numpy(bool)
        yield scheme.targets.watercourse, water.geometry[~sensitive]
        yield scheme.targets.sensitive_watercourse, water.geometry[sensitive]
    if receptors := gis.receptors:
        scores = receptors.attributes["consequence"].fillna(scheme.targets.receptor).to_numpy(int)
        for score in np.unique(scores):
            yield int(score), receptors.geometry[scores == score]


def _consequence(scheme: ZoningScheme, drainage: Drainage, gis: Gis, maps: StabilityMaps) -> Array:
    """The consequence of a slide from each mapped cell: the worst on its way down, as far as the first watercourse.

    It is NaN where the path leaves the terrain so soon that a watercourse just beyond would make it worse.
    """
    levels = drainage.levels

    def reach(shapes: Any) -> Any:
        """The cells in which a slide would meet these shapes."""
        return covered(levels, shapely.buffer(shapes, capture(levels.cell), quad_segs=4))

    def graded(score: int, distance: Array) -> Array:
        """A target's score, reduced for its distance down the path. It is 1 where the path never meets it."""
        reduced = score - look_up(scheme.distance_m, distance, "less")
        return np.where(np.isinf(distance), 1, np.maximum(reduced, 1))

    water = reach(gis.watercourses.geometry if gis.watercourses else [])
    worst = np.ones(len(maps.on_site))
    for score, shapes in _targets(scheme, gis):
        if len(shapes):
            distance = drainage.distance_to(reach(shapes), water).nearest(*maps.places)
            worst = np.maximum(worst, graded(score, distance))
    length, met = drainage.downstream(water)
    leaves_terrain = levels.holding(met).nearest(*maps.places) == 0
    if_water_beyond = graded(scheme.targets.watercourse, length.nearest(*maps.places))
    return np.where(leaves_terrain & (if_water_beyond > worst), np.nan, worst)
