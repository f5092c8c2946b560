"""One source with its route: the parts of the works that it bears on, and its rows of the result files."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs.assessment.slides.mitigation import place_within
from peatdocs.assessment.slides.receptors import WORKS
from peatdocs.assessment.slides.routes import Route
from peatdocs.assessment.slides.sources import Source
from peatdocs.calc.arrays import Array, Mask
from peatdocs.inputs.field_data.row_findings import Row

MOST_UNREACHED = 100
"""Of the receptors that a source does not reach, only so many of the nearest in each group are listed."""
_ARRIVALS = [
    *("source", "receptor", "distance_m", "deposit_m", "reached", "reached_in", "deposit_least_m"),
    *("cases_reaching", "cases", "straight_m", "receptor_id", "group", "kind", "consequence"),
]


@dataclass(frozen=True)
class Slide:
    """A slide from one source."""

    source: Source
    route: Route | None
    gap: str
    """Why it has no route."""
    receptors: Sequence[Row]
    tree: Any
    """An index of the shapes of all the site's receptors."""
    beside_m: float

    @cached_property
    def concerns(self) -> dict[str, str]:
        """The parts of the works that it bears on. Each lies ``on`` the source, ``below`` it or ``beside`` it.

        One is ``beyond`` the place where the slide leaves the levels if it might be reached from there.
        """
        arrivals, in_doubt = (self.route.arrivals, self.route.in_doubt) if self.route else ({}, frozenset())
        below = [index for index, each in arrivals.items() if min(each)[0] > 0]
        on = [*self._works(self._within(0)), *filter(None, [self.source.part])]
        # A later entry replaces an earlier one for the same part.
        ways = {"beside": [*self.beside, *self._works(sorted(arrivals))], "below": self._works(below), "on": on}
        known = {part: how for how, parts in ways.items() for part in parts}
        return known | {part: "beyond" for part in self._works(sorted(in_doubt)) if part not in known}

    @cached_property
    def beside(self) -> list[str]:
        """The parts that touch the source, or are near enough to be undermined by it."""
        return self._works(self._within(self.beside_m))

    @property
    def consequence(self) -> float:
        """The score of the worst receptor that it reaches or undermines: 1 if none, NaN if it has no route."""
        if self.route is None:
            return math.nan
        undermined = (index for index in self._within(self.beside_m) if self.receptors[index]["group"] == WORKS)
        return max((self.receptors[index]["consequence"] for index in (*self.route.arrivals, *undermined)), default=1)

    def row(self) -> Row:
        """Its row of ``sources.csv``, without the risk.

        Each result is the greatest of any case, but ``runout_least_m``.
        """
        source, cases = self.source, self.route.cases if self.route else []
        easting, northing = (math.nan, math.nan) if source.outline is None else place_within(source)
        runs = [case["runout_m"] for case in cases]
        reached = [self.receptors[index] for index in sorted(self.route.arrivals)] if self.route else []
        worst = max(reached, key=lambda receptor: int(receptor["consequence"]), default=None)
        return {
            "source": source.id,
            **{key: getattr(source, key) for key in ("origin", "band", "area_m2", "depth_m", "volume_m3")},
            "easting": easting,
            "northing": northing,
            "unprobed_share": source.guessed_share,
            "depth_lower_bound": source.lower_bound,
            "runout_least_m": min(runs, default=math.nan),
            "runout_m": max(runs, default=math.nan),
            **{key: max((case[key] for case in cases), default=math.nan) for key in ("in_water_m3", "beyond_m3")},
            "leaves": bool(self.route and self.route.leaves),
            "worst_receptor": worst["receptor"] if worst else "",
            "works": "; ".join(self.concerns),
            "gap": self.gap,
        }

    def arrivals(self, off_terrain: Mask) -> Iterator[tuple[Any, ...]]:
        """Its rows of ``runout.csv``: what it reaches, nearest first, and then the nearest of the rest."""
        if self.source.outline is None:
            return
        route, straight = self.route, self._straight()
        arrivals, cases = (route.arrivals, len(route.cases)) if route else ({}, 0)
        # No way is shorter than the straight line, though one from cell to cell can seem so.
        distances = {index: max(min(each)[0], straight[index]) for index, each in arrivals.items()}
        for index in sorted(distances, key=lambda index: (round(distances[index]), index)):
            depths = [depth for _, depth in arrivals[index]]
            always = len(depths) == cases
            reached_in = "every case" if always else "some cases"
            least_depth = min(depths) if always else 0.0
            found = distances[index], max(depths), True, reached_in, least_depth, len(depths), cases, straight[index]
            yield self._arrival(index, found)
        for index in self._unreached(straight):
            unknown = route is None or index in route.in_doubt or (route.leaves and off_terrain[index])
            missed = (math.nan, None, "not known", math.nan) if unknown else (0.0, False, "no case", 0.0)
            yield self._arrival(index, (straight[index], *missed, 0, cases, straight[index]))

    def _unreached(self, straight: Array) -> Iterator[int]:
        """The receptors that it does not reach, nearest first, up to ``MOST_UNREACHED`` of each group.

        The groups are counted apart, so that many lengths of road cannot crowd out a house.
        """
        arrivals, in_doubt = (self.route.arrivals, self.route.in_doubt) if self.route else ({}, frozenset())
        listed = Counter[str]()
        for index in np.argsort(straight.round(), kind="stable").tolist():
            group = self.receptors[index]["group"]
            if index not in arrivals and (listed[group] < MOST_UNREACHED or index in in_doubt):
                listed[group] += 1
                yield index

    def _arrival(self, index: int, found: tuple[Any, ...]) -> tuple[Any, ...]:
        """A row in the order of ``_ARRIVALS``. ``found`` has the columns from ``distance_m`` to ``straight_m``."""
        receptor = self.receptors[index]
        about = (receptor[key] for key in ("id", "group", "kind", "consequence"))
        return self.source.id, receptor["receptor"], *found, *about

    def _straight(self) -> Array:
        """The distance in a straight line from the source to each receptor."""
        return np.asarray(shapely.distance(self.source.outline, self.tree.geometries))

    def _within(self, metres: float) -> list[int]:
        if self.source.outline is None:
            return []
        return sorted(self.tree.query(self.source.outline, predicate="dwithin", distance=metres).tolist())

    def _works(self, indices: Any) -> list[str]:
        return [self.receptors[index]["id"] for index in indices if self.receptors[index]["group"] == WORKS]


def arrivals_of(slides: Sequence[Slide], off_terrain: Mask) -> pd.DataFrame:
    """The table of ``runout.csv``."""
    rows = [row for slide in slides for row in slide.arrivals(off_terrain)]
    numbers = dict.fromkeys(("distance_m", "deposit_m", "deposit_least_m", "straight_m"), float)
    return pd.DataFrame(rows, columns=_ARRIVALS).astype({"reached": "boolean", **numbers})
