"""A cross-section, as every method sees it. Units are m, kPa, kN/m³ and degrees, and y is up."""

from dataclasses import dataclass
from typing import TypeAlias

Line: TypeAlias = tuple[tuple[float, float], ...]
"""Points from left to right. Two in a row may share an x, which makes a vertical step."""


@dataclass(frozen=True)
class Soil:
    """A Mohr-Coulomb soil. An undrained one has ``cohesion`` = cu, no friction, and feels no pore pressure."""

    name: str
    unit_weight: float
    cohesion: float
    friction_angle_deg: float = 0.0
    drained: bool = True
    cohesion_gradient: float = 0.0
    """The rise of ``cohesion`` for each metre below the top of its layer."""
    stiffness: float = 100_000.0
    """Young's modulus in kPa, for finite elements."""
    poisson_ratio: float = 0.3


@dataclass(frozen=True)
class Layer:
    """Soil from a top line down to the next line below it. It is absent beyond the ends of that line."""

    soil: Soil
    top: Line
    ru: float | None = None
    """Pore pressure as a share of the soil's weight above, in place of the water table."""
    fill: bool = False
    """Placed on the ground, and so built in a stage of its own by finite elements."""
    water_table: Line | None = None
    """The layer's own head, in place of the section's as far as this line runs. It may be above the ground, where it is
    artesian and has no weight."""


@dataclass(frozen=True)
class Load:
    """A vertical strip load on the ground."""

    start: float
    end: float
    pressure: float
    permanent: bool = False
    """If not, the load is variable: it may be absent, so it counts only where it harms."""


@dataclass(frozen=True)
class Reinforcement:
    """A geogrid. Its force acts along it, and is limited by its strength and by pull-out on both faces."""

    line: Line
    strength: float
    """In kN/m."""
    interface_friction_deg: float | None = None
    """With ``adhesion``, the grip of each face. Unset, a face grips with a share of the strength of its own soil."""
    adhesion: float = 0.0
    interaction: float = 2 / 3
    """The share of its soil's strength with which a face grips, where ``interface_friction_deg`` is unset."""
    stiffness: float = 200_000.0
    """In kN/m, for finite elements. Like the default for soil it is nominal, and about a hundred times that in peat."""
    anchored: tuple[bool, bool] = (False, False)
    """Whether its left end, and its right, is fixed so that it cannot pull out."""


@dataclass(frozen=True)
class Crack:
    """A tension crack at the head of a slip."""

    depth: float
    water: float = 0.0
    """How full of water it is, from 0 to 1."""


@dataclass(frozen=True)
class Section:
    """Layers from the top down, over firm ground. The ground surface is the highest top line at each x."""

    layers: tuple[Layer, ...]
    base: Line
    water_table: Line | None = None
    """Above the ground it is standing water, which presses on the ground."""
    water_unit_weight: float = 9.81
    loads: tuple[Load, ...] = ()
    reinforcement: tuple[Reinforcement, ...] = ()
    crack: Crack | None = None
    seismic: float = 0.0
    """A horizontal force on the soil, as a share of its weight. It acts whichever way is worse."""

    @property
    def variable_loads(self) -> tuple[int, ...]:
        """The indices of the loads that may be absent."""
        return tuple(index for index, load in enumerate(self.loads) if not load.permanent)


@dataclass(frozen=True)
class Circle:
    """A slip circle. Only its lower half is a slip surface."""

    x: float
    y: float
    radius: float
