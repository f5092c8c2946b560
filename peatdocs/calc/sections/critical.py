"""The searches for a section's critical surface, from their scans to the slip that they report."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections._bends import Bends
from peatdocs.calc.sections._describe import SOLVERS, describe
from peatdocs.calc.sections._frame import SlipFrame, frames
from peatdocs.calc.sections._refine import Refinement
from peatdocs.calc.sections._search import STAND_IN, Minimum, Scan, Search
from peatdocs.calc.sections._slices import Slices
from peatdocs.calc.sections._surfaces import Slides
from peatdocs.calc.sections._trials import Circles, Family, LayerSlides, scan
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.planar import planes_each_way
from peatdocs.calc.sections.slip import Doubt, NoSlipError, SliceMethod, Slip

_BLOCK_SLICES, _BENT_SLICES = 12, 24
"""The slices used while searching. Straight lengths need few, and the surface that is found gets the full number."""
_WORTH_REFINING = 1.2
"""Refinement seldom gains over a sixth, so a surface is left alone if it is over this many times the lowest."""
_WORTH_FINISHING = 1.05
"""A block's descent ends early if it cannot come within this ratio of the lowest. It may still be refined."""
_CONFIRMED = 1.002
"""A slip stands if, with the full number of slices, it is within this ratio of the next surface's factor."""
_MOST_BLOCKS = 3
_FINE_RAMP = 6
"""The straight lengths in each ramp when the best surface is refined again."""
_GENERATIONS = 150
_GRACE = 6
"""The generations that every start is given."""
_BLOCK_LAG, _CIRCLE_LAG = 0.3, 1.0
"""How far a start may lag in :func:`_race`. A circle is further from its best shape, and gains slowly at first."""
_FIRST_STEP = 0.06
"""How far a vertex is first moved, as a share of the slip's depth."""

# Trials that are no surface, and slices of no width, give NaN and infinity on the way to being set aside.
quietly = np.errstate(divide="ignore", invalid="ignore", over="ignore")


@dataclass(frozen=True)
class _Seed:
    """A surface to refine: its factor, the trial with free vertices that fits it, and how far it may lag."""

    factor: float
    family: Bends
    trial: Array
    lag: float


@dataclass(frozen=True)
class Critical:
    """The searches of one section, in both directions. What they have in common is worked out once."""

    section: Section
    least_depth: float | None
    slices: int
    _circle_scans: dict[SliceMethod, list[Scan]] = field(default_factory=dict, repr=False)

    @quietly
    def circle(self, method: SliceMethod) -> Slip | None:
        """The circle with the lowest factor, or None if nothing drives a slip."""
        search = Search(SOLVERS[method], self.slices)
        # Spencer's scan has level forces between its slices, so it is Bishop's, and is made once for both.
        rough = SliceMethod.BISHOP if method is SliceMethod.SPENCER else method
        if rough not in self._circle_scans:
            self._circle_scans[rough] = Search(SOLVERS[rough], self.slices).scanned(self._trials(Circles))
        minima = search.minima(self._circle_scans[rough])
        return _counted(self._slip(minima[0], search, method) if minima else None, [search])

    @quietly
    def surface(self, circle: Slip | None) -> Slip | None:
        """The surface of any shape with the lowest factor by Spencer's method, or None if nothing drives a slip.

        It searches blocks that slide along a layer, and then refines the best of them and the critical ``circle`` by
        moving their vertices. The answer is the lowest of the best block, the best refined surface and the circle
        itself.
        """
        blocks, bent = (Search(SOLVERS[SliceMethod.SPENCER], count) for count in (_BLOCK_SLICES, _BENT_SLICES))
        minima = blocks.minima(blocks.scanned(self._trials(LayerSlides)), within=_WORTH_FINISHING)
        found = _confirmed((each.factor, partial(self._slip, each, blocks, SliceMethod.SPENCER)) for each in minima)
        starts = [_Seed(minimum.factor, *_from_block(minimum), _BLOCK_LAG) for minimum in minima[:_MOST_BLOCKS]]
        if circle:
            starts.append(_Seed(circle.factor, *self._from_circle(circle), _CIRCLE_LAG))
        lowest = min((start.factor for start in starts), default=np.inf)
        promising = [start for start in starts if start.factor <= _WORTH_REFINING * lowest]
        found += _confirmed(
            (run.lowest, partial(self._described, family, run.best, SliceMethod.SPENCER))
            for family, run in _refined(bent, promising)
        )
        slip = min(found, key=_rank, default=None)
        if circle and not (slip and slip.factor < circle.factor):
            slip = circle
        return _counted(slip, [blocks, bent])

    def _trials(self, shape: Callable[[SlipFrame, int, float], Family]) -> Iterator[tuple[Family, Array]]:
        """The trials to scan, for each layer and each direction of sliding.

        They include the layer's weakest planes. The default least depth is lowered if it would rule one of those out.
        """
        for frame, weak in zip(self._frames, planes_each_way(self.section), strict=True):
            for layer in range(len(frame.section.layers)):
                own = [plane for plane in weak if plane.layer == layer]
                family = shape(frame, layer, self._depth(frame, layer, *(plane.depth / 2 for plane in own)))
                yield family, scan(family, [np.sort(frame.local([each.start, each.end], 0.0)[0]) for each in own])

    @cached_property
    def _frames(self) -> list[SlipFrame]:
        return frames(self.section)

    def _depth(self, frame: SlipFrame, layer: int, *at_most: float) -> float:
        """How deep a slip in this layer must be to count, in m. ``at_most`` caps the default, but not a given depth."""
        if self.least_depth is None:
            return min([frame.least_depths[layer], *at_most])
        return min(self.least_depth, frame.thickness / 2)

    def _from_circle(self, circle: Slip) -> tuple[Bends, Array]:
        """The family and the trial with free vertices that best fit a circle, as a start for refinement."""
        frame = next(frame for frame in self._frames if frame.rightwards == circle.rightwards)
        x, y = frame.local(*floats(circle.surface)[:: -1 if circle.rightwards else 1].T)
        layer = max(each.layer for each in circle.slices)
        family = Bends(frame, layer, self._depth(frame, layer), follows=False)
        return family, family.fitted(frame.above_points(x[None], y[None])[0, [0, -1]], x, y)

    def _slip(self, minimum: Minimum, search: Search, method: SliceMethod) -> Slip:
        """The slip at a minimum, with a doubt added if the method could not solve the surfaces beside it."""
        slip = self._described(minimum.family, minimum.trial, method)
        beside = (Doubt.UNSOLVED,) if search.borders_unsolved(minimum) else ()
        return replace(slip, doubts=tuple(dict.fromkeys(slip.doubts + beside)))

    def _described(self, family: Family | Bends, trial: Array, method: SliceMethod) -> Slip:
        """One trial solved with the full number of slices, with a doubt for each limit of the search that it meets."""
        frame, (toe, head) = family.frame, trial[:2]
        cut = Slices(frame, family.surfaces(trial[None])[1], self.slices)
        slip = describe(frame, cut, method)
        near = 0.01 * (head - toe)
        # Where the soil thins to nothing at an end of the section, there is no longer slip to find.
        open_ends = (frame.levels[0] - frame.levels[-1])[[0, -1]] > frame.tolerance
        raised = {
            Doubt.EDGE: (open_ends & [toe < near, head > frame.distance[-1] - near]).any(),
            Doubt.SHALLOW: cut.ground.depth.max() < 1.03 * family.least_depth,
        }
        return replace(slip, doubts=(*(doubt for doubt, found in raised.items() if found), *slip.doubts))


def _from_block(minimum: Minimum) -> tuple[Bends, Array]:
    """The family and the trial with free vertices that best fit a block, as a start for refinement."""
    block = minimum.family
    surface = block.surfaces(minimum.trial[None])[1]
    assert isinstance(surface, Slides)
    family = Bends(block.frame, block.layer, block.least_depth, follows=bool(surface.fit[0, 0] == 1))
    cut = Slices(block.frame, surface, _BLOCK_SLICES)
    return family, family.fitted(minimum.trial[:2], cut.edge_x[0], cut.edge_y[0])


def _confirmed(candidates: Iterable[tuple[float, Callable[[], Slip]]]) -> list[Slip]:
    """Solve candidates with the full number of slices, until the rest cannot beat one that has been solved.

    Each is its factor in the search and the function that solves it, lowest first. The first is usually enough, but a
    factor can jump when more slices find a geogrid or a layer that fewer had stepped over.
    """
    slips: list[Slip] = []
    for factor, solve in candidates:
        if any(_rank(slip) <= _CONFIRMED * factor for slip in slips):
            break
        slips.append(solve())
    return slips


def _rank(slip: Slip) -> float:
    """The factor by which slips are compared, as in the search. One with no solution comes last."""
    return float(np.fmin(slip.factor, np.inf)) * (STAND_IN if Doubt.UNSOLVED in slip.doubts else 1.0)


def _refined(search: Search, starts: list[_Seed]) -> list[tuple[Bends, Refinement]]:
    """The refinements from these starts that reach an admissible surface, lowest first.

    The starts are refined side by side. The winner is then refined again with more vertices, for as long as that lowers
    its factor.
    """
    runs = [(start.family, _refinement(search, start.family, start.trial, _FIRST_STEP)) for start in starts]
    _race([run for _, run in runs], [start.lag for start in starts])
    for _ in range(3):
        if not (runs := _lowest_first(runs)):
            break
        family, winner = runs[0]
        finer = replace(family, ramp=_FINE_RAMP)
        cut = Slices(family.frame, family.surfaces(winner.best[None])[1], _BENT_SLICES)
        again = _refinement(search, finer, finer.fitted(winner.best[:2], cut.edge_x[0], cut.edge_y[0]), _FIRST_STEP / 4)
        while not again.settled and len(again.history) < _GENERATIONS:
            again.advance()
        runs.append((finer, again))
        if not again.lowest < 0.997 * winner.lowest:
            break
    return _lowest_first(runs)


def _race(runs: list[Refinement], lags: list[float]) -> None:
    """Advance each run until it settles, or until it is too far behind the leader and is not catching up.

    A run may lag by its share in ``lags`` over the number of generations so far, since later generations gain less.
    """
    for generation in range(1, _GENERATIONS):
        leader = min((run.lowest for run in runs), default=np.inf) if generation > _GRACE else np.inf
        running = [
            run
            for run, lag in zip(runs, lags, strict=True)
            if not run.settled and run.prospect <= (1 + lag / generation) * leader
        ]
        if not running:
            break
        for run in running:
            run.advance()


def _lowest_first(runs: list[tuple[Bends, Refinement]]) -> list[tuple[Bends, Refinement]]:
    return sorted((pair for pair in runs if np.isfinite(pair[1].lowest)), key=lambda pair: pair[1].lowest)


def _refinement(search: Search, family: Bends, trial: Array, step: float) -> Refinement:
    return Refinement(partial(search.bent, family), trial, step * family.sizes(trial))


def _counted(slip: Slip | None, searches: list[Search]) -> Slip | None:
    """The slip, with how many surfaces the searches tried and how many they could not solve."""
    tried, unsolved = sum(each.tried for each in searches), sum(each.unsolved for each in searches)
    if slip is None and unsolved:
        raise NoSlipError("The method finds no solution on any surface.")
    return slip and replace(slip, surfaces_tried=tried, surfaces_unsolved=unsolved)
