"""The result of a finite element analysis, in the section's own chainages and levels."""

import math
from dataclasses import dataclass
from enum import StrEnum

from peatdocs.calc.sections.slip import Doubt

CEILING = 50.0
"""Strength is divided by no more than this."""
MOVING = 0.1
"""A point takes part in a collapse if it moves by more than this share of the greatest movement."""


class ConstructionStage(StrEnum):
    """A stage of construction. Each starts from the stresses that the last one left."""

    GROUND = "ground"
    FILL = "fill"
    """The fill is placed, together with any permanent loads."""
    PERMANENT = "permanent load"
    LOAD = "live load"


@dataclass(frozen=True)
class Reduction:
    """The result of dividing the strength of one stage by a rising factor, until it collapses."""

    stage: ConstructionStage
    factor: float
    collapsed: bool
    """If not, the section still stands at ``factor``, and its factor of safety is higher."""
    curve: tuple[tuple[float, float], ...]
    """At each equilibrium, the factor and the greatest displacement since the weakening began."""
    stood: bool = False
    """Whether the weakening was stopped on purpose, at :data:`CEILING` or once this stage clearly did not govern."""
    steady: bool = True
    """Whether flow without dilation settled. If not, ``factor`` is an estimate on the low side."""
    loads_on: tuple[int, ...] = ()
    """The indices of the variable loads that are on."""

    @property
    def at_ceiling(self) -> bool:
        """Whether the section still stands at the highest factor that is tried."""
        return math.isclose(self.factor, CEILING)

    @property
    def solved(self) -> bool:
        """Whether the curve was followed to its end."""
        return self.collapsed or self.stood


@dataclass(frozen=True)
class Collapse:
    """Each stage's factor, and the mechanism of the one that governs."""

    stages: tuple[Reduction, ...]
    points: tuple[tuple[float, float], ...]
    triangles: tuple[tuple[int, int, int], ...]
    plastic_strain: tuple[float, ...]
    """Each triangle's plastic shear strain in the last step, as a share of the greatest."""
    movement: tuple[tuple[float, float], ...]
    """Each point's displacement in the last step, as a share of the greatest."""
    doubts: tuple[Doubt, ...] = ()

    @property
    def moving_chainages(self) -> list[float]:
        """The chainage of each point that takes part in the collapse."""
        moved = zip(self.points, self.movement, strict=True)
        return [chainage for (chainage, _), movement in moved if math.hypot(*movement) > MOVING]

    @property
    def finished(self) -> tuple[Reduction, ...]:
        """The stages in which the works are complete: without the variable loads, and with any."""
        return self.stages[-2 if self.stages[-1].stage is ConstructionStage.LOAD else -1 :]

    @property
    def governing(self) -> Reduction:
        """The finished stage with the lower factor."""
        return min(self.finished, key=lambda stage: (stage.factor, stage.stood))

    @property
    def factor(self) -> float:
        """The factor of safety of the finished section."""
        return self.governing.factor
