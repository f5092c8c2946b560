"""Builds a meshed section in stages, and weakens each under every arrangement of loads that could govern."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections._assembly import MeshElements, Structure
from peatdocs.calc.sections._loading import Loading, before_fill
from peatdocs.calc.sections._reduction import Equilibrium, Loaded, build, weaken, without_dilation
from peatdocs.calc.sections.collapse import CEILING, ConstructionStage, Reduction
from peatdocs.calc.sections.slip import NoSlipError

_STARTING_FACTORS = (1.0, 0.5, 0.2, 0.05)
"""A stage that cannot be built at full strength is built in stronger soil, and weakened from there."""
_EVERY_ARRANGEMENT = 3
"""With more variable loads than this, not every arrangement of them is tried."""


@dataclass(frozen=True)
class Weakening:
    """One weakening, and where it ended."""

    reduction: Reduction
    structure: Structure
    last: Equilibrium


@dataclass(frozen=True)
class Stages:
    """The stages of one section. The arguments are those of ``strength_reduction``."""

    elements: MeshElements
    dilation: bool
    tolerance: float
    margin: float

    def run(self) -> list[Weakening]:
        """The weakest run of each stage, in the order of construction."""
        elements, section = self.elements, self.elements.frame.section
        fill = np.array([layer.fill for layer in section.layers])[elements.layer]
        placed = None
        if fill.any():
            placed = ConstructionStage.FILL
        elif any(load.permanent for load in section.loads):
            placed = ConstructionStage.PERMANENT
        points = np.zeros(elements.x.size)
        state = Equilibrium(
            1.0, np.zeros((3, len(points))), np.zeros(len(elements.bars.length)), np.zeros(0), points, points
        )
        whole, earlier = Structure(elements, with_fill=True), []
        if placed and not fill.all():
            bare = Structure(elements, with_fill=False) if fill.any() else whole
            ground = Loaded(bare, Loading(bare, before_fill(section)).forces())
            state = _build(ground, state)
            earlier.append((ground, state))
        runs = self._finished(whole, state, placed or ConstructionStage.GROUND)
        ceiling = self.margin * min(run.reduction.factor for run in runs)
        return [*(self._weakened(ConstructionStage.GROUND, *each, ceiling) for each in earlier), *runs]

    def _finished(self, structure: Structure, before: Equilibrium, stage: ConstructionStage) -> list[Weakening]:
        """The finished section without its variable loads and, if it has any, under the worst arrangement of them."""
        section = self.elements.frame.section
        loading, permanent = Loading(structure, section), [load for load in section.loads if load.permanent]
        unloaded = _build(Loaded(structure, loading.forces(permanent)), before)
        runs: dict[tuple[int, ...], Weakening] = {}
        lowest = CEILING
        for on in _arrangements(section.variable_loads, runs):
            for shaken in (-1, 1) if section.seismic else (0,):
                loaded = Loaded(structure, loading.forces([*permanent, *(section.loads[i] for i in on)], shaken))
                state = _build(loaded, unloaded) if on or shaken else unloaded
                run = self._weakened(ConstructionStage.LOAD if on else stage, loaded, state, self.margin * lowest)
                run = replace(run, reduction=replace(run.reduction, loads_on=on))
                runs[on] = min(runs.get(on, run), run, key=_weakness)
                lowest = min(lowest, run.reduction.factor)
        without = runs.pop(())
        return [without, *sorted(runs.values(), key=_weakness)[:1]]

    def _weakened(self, stage: ConstructionStage, loaded: Loaded, built: Equilibrium, enough: float) -> Weakening:
        """Weaken one stage until it collapses, or until its factor is known to be over ``enough``.

        ``built`` is its equilibrium under the loads, before any weakening.
        """
        elements, structure = self.elements, loaded.structure
        # Without dilation, F² is lower by at most tan²φ′ (Davis 1968).
        allowance = 0.0 if self.dilation else float(elements.ground.friction[structure.built].max())
        enough = min(max(enough, _STARTING_FACTORS[-1]), CEILING)
        # A geogrid is far less stiff than the soil, so the curve may pause before the grid takes up its load.
        strain_at_capacity = float((elements.bars.capacity / elements.bars.stiffness).max(initial=0.0))
        slack = elements.frame.thickness * strain_at_capacity
        ceiling = math.hypot(enough, allowance)
        states, collapsed = weaken(loaded, built, ceiling, self.tolerance, slack * (structure.stretch.nnz > 0))
        stood = math.isclose(states[-1].factor, ceiling)
        steady = True
        if collapsed and not self.dilation:
            more, steady = without_dilation(loaded, states[-1], self.tolerance)
            states += more
        moved = np.cumsum([np.zeros(len(loaded.load)), *(state.step for state in states[1:])], axis=0)
        curve = tuple(
            (float(state.factor), float(np.hypot(*at_corners(structure, total).T).max()))
            for state, total in zip(states, moved, strict=True)
        )
        reduction = Reduction(stage, enough if stood else curve[-1][0], collapsed, curve, stood, steady)
        return Weakening(reduction, structure, states[-1])


def at_corners(structure: Structure, displacements: Array) -> Array:
    """Displacements, as a row of x and y for each corner node."""
    basis = structure.elements.basis
    every = np.zeros(basis.N)
    every[structure.free] = displacements
    return floats(every[basis.nodal_dofs.T])


def _arrangements(loads: tuple[int, ...], runs: dict[tuple[int, ...], Weakening]) -> Iterator[tuple[int, ...]]:
    """The sets of variable loads to try. The caller must add each one's run to ``runs`` before it takes the next.

    With few loads it gives every set. With many it gives all, none and each alone, and then switches one load at a time
    in the worst set so far, until no switch makes it worse.
    """
    sizes = range(len(loads), -1, -1) if len(loads) <= _EVERY_ARRANGEMENT else (len(loads), 0, 1)
    for size in sizes:
        yield from combinations(loads, size)
    while True:
        worst = set(min(runs, key=lambda on: _weakness(runs[on])))
        switched = (tuple(sorted(worst ^ {load})) for load in loads)
        if (untried := next((on for on in switched if on not in runs), None)) is None:
            return
        yield untried


def _weakness(run: Weakening) -> tuple[float, bool]:
    """The key that sorts the weakest run first. At equal factors, one that was stopped on purpose comes last."""
    return run.reduction.factor, run.reduction.stood


def _build(loaded: Loaded, before: Equilibrium) -> Equilibrium:
    """The equilibrium under a stage's loads, at the highest of the starting factors that has one."""
    for factor in _STARTING_FACTORS:
        if state := build(loaded, before, factor):
            return state
    raise NoSlipError(f"The section finds no equilibrium, even with {1 / factor:g} times its strength.")
