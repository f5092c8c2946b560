"""The receptors that a slide might still reach after it runs off the terrain model, at its edge or at a gap in it.

Its path is not known from there, so none of these is called reached. Nor may it be called clear.
"""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs.assessment.slides.receptors import WATERCOURSE
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.runout.ground import OFF, RoutingGround
from peatdocs.calc.runout.run import Run
from peatdocs.calc.terrain.drainage import Cells
from peatdocs.calc.terrain.slide_path import capture

_SPACING_M = 20.0
"""Between the places that stand for a receptor's line or outline."""
_FURTHEST_M = 5000.0
_MOST_EXITS = 6
_LOOKS = 32
"""The number of places at which the ground between an exit and a receptor is looked at."""
_RIDGE_M = 0.5
"""Ground that is this much above an exit stands in the way."""


class Beyond:
    """Finds those receptors. Each is known by its row number in ``receptors``."""

    def __init__(self, receptors: pd.DataFrame, ground: RoutingGround) -> None:
        self._ground, self._shapes = ground, receptors["shape"].to_numpy()
        self._is_water = (receptors["group"] == WATERCOURSE).to_numpy()
        self._meetings: dict[int, tuple[Cells, Array]] = {}

    def of(self, runs: Sequence[Run], reached: Collection[int]) -> frozenset[int]:
        """The receptors that no run of a source reaches, and that what leaves the levels might."""
        overland = np.unique(np.concatenate([run.left_over_ground for run in runs]))
        in_water = np.concatenate([run.left_in_water for run in runs])
        found: set[int] = set()
        if overland.size:
            found = self._below(overland, max(run.onward_m for run in runs))
            found |= self._downstream(found, overland)
        if in_water.size:
            found |= self._downstream(reached, in_water)
        return frozenset(found.difference(reached))

    def _below(self, exits: Cells, onward_m: float) -> set[int]:
        """The receptors within ``onward_m`` of a cell where the slide leaves, unless they are higher or behind a ridge.

        Ground with no level is never taken to be in the way.
        """
        places, owners, levels = self._places
        some = exits[np.unique(np.linspace(0, exits.size - 1, _MOST_EXITS).round().astype(np.intp))]
        shares = np.linspace(0, 1, _LOOKS)[:, None, None]
        found: set[int] = set()
        for start, level in zip(self._ground.centres(some), self._ground.level[some], strict=True):
            near = np.hypot(*(places - start).T) <= onward_m + _SPACING_M
            not_higher = ~(levels >= level)  # True where the level is not known.
            wanted = near & not_higher & ~np.isin(owners, list(found))
            between = self._level_at(start + shares * (places[wanted] - start))
            in_the_way = (between > level + _RIDGE_M).any(axis=0)
            found.update(owners[wanted][~in_the_way].tolist())
        return found

    def _downstream(self, entered: Collection[int], exits: Cells) -> set[int]:
        """The receptors downstream of the ``exits``, on the watercourses among ``entered`` or on those that they join.

        One counts unless the place where it meets the water is known to be as high as the highest exit.
        """
        highest, bounds = self._ground.level[exits].max(), shapely.box(*self._ground.grid.bounds)
        waiting = [index for index in entered if self._is_water[index]]
        found, followed = set[int](), set(waiting)
        while waiting:
            others, meetings = self._meeting(waiting.pop())
            lower = ~(self._level_at(meetings) >= highest)
            found.update(others[lower].tolist())
            # Outside the terrain every stream joins every other in the end, so the search stops there.
            leading_on = others[lower & self._is_water[others] & shapely.intersects_xy(bounds, *meetings.T)]
            waiting += set(leading_on.tolist()) - followed
            followed.update(waiting)
        return found

    def _meeting(self, water: int) -> tuple[Cells, Array]:
        """The receptors that are on a watercourse, and a place where each meets it."""
        if water not in self._meetings:
            others = self._tree.query(self._shapes[water], "dwithin", capture(self._ground.cell))
            others = others[others != water]
            links = shapely.shortest_line(self._shapes[others], self._shapes[water])
            self._meetings[water] = others, shapely.get_coordinates(shapely.get_point(links, 0))
        return self._meetings[water]

    @cached_property
    def _tree(self) -> Any:
        return shapely.STRtree(self._shapes)

    @cached_property
    def _places(self) -> tuple[Array, Cells, Array]:
        """Places on every receptor, with the row of that receptor and the level there."""
        around = shapely.box(*self._ground.grid.bounds).buffer(_FURTHEST_M, join_style="mitre")
        plain = shapely.simplify(shapely.intersection(self._shapes, around), self._ground.cell)
        places, owners = shapely.get_coordinates(shapely.segmentize(plain, _SPACING_M), return_index=True)
        return places, owners, self._level_at(places)

    def _level_at(self, places: Array) -> Array:
        """NaN where there is none. The last axis of ``places`` is the easting and the northing."""
        cells = self._ground.cell_at(places[..., 0], places[..., 1])
        return floats(np.where(cells == OFF, np.nan, self._ground.level[cells]))
