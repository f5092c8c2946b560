"""The result of a limit equilibrium analysis, in the section's own chainages and levels. Forces are in kN/m."""

from dataclasses import dataclass
from enum import StrEnum

from peatdocs.calc.sections.model import Circle, Line


class SliceMethod(StrEnum):
    """A method of slices."""

    ORDINARY = "ordinary"
    BISHOP = "bishop"
    HORIZONTAL = "horizontal"
    """Bishop's slices in horizontal equilibrium, which is Janbu's simplified method without its correction."""
    SPENCER = "spencer"


class Doubt(StrEnum):
    """A reason to look twice at a factor."""

    EDGE = "edge"
    """The slip reaches an end of the section, so a longer section may have a lower factor."""
    SHALLOW = "shallow"
    """The slip is as shallow as the search allows."""
    UNSOLVED = "unsolved"
    """The method did not converge on or beside the critical mechanism. Level forces stand in for Spencer's."""
    STEEP_TOE = "steep-toe"
    """mα is under 0.2 on a slice at the toe, which inflates its normal force (Whitman and Bailey 1967)."""
    TENSION = "tension"
    """The solution leans on tension, between slices or across their bases."""
    LEVEL_THRUST = "level-thrust"
    """Moments could balance only if shear between the slices drove the slip, so the forces there are taken as level."""
    BUOYANT = "buoyant"
    """Pore pressure exceeds the weight above part of the surface. Effective stress is taken as zero there."""
    UNSTEADY = "unsteady"
    """Flow without dilation did not settle in the finite elements, so their factor is an estimate on the low side."""
    FOLLOWS_BASE = "follows-base"
    """The given circle passes below firm ground, and the surface follows the base there."""


@dataclass(frozen=True)
class Slice:
    """One slice, with the values at the middle of its base."""

    x: float
    y: float
    width: float
    base_angle_deg: float
    """Positive where the slice's weight drives the slip."""
    layer: int
    weight: float
    """The weight of the soil alone."""
    load: float
    """The weight of the strip loads that are on, and of any standing water."""
    pore_pressure: float
    cohesion: float
    friction_angle_deg: float
    effective_normal: float
    """The force across the base, less that of the water."""
    strength: float
    """The shear force that the base can carry."""
    resisting: float
    driving: float
    """The slice's terms in F = Σ resisting ÷ (Σ driving − ``Slip.restraint``). They are moments over the radius in the
    ordinary method and Bishop's, and horizontal forces in the others."""


@dataclass(frozen=True)
class Force:
    """A force that acts on the sliding mass at a point."""

    x: float
    y: float
    size: float


@dataclass(frozen=True)
class Slip:
    """A slip surface and its factor of safety."""

    method: SliceMethod
    factor: float
    surface: Line
    """From left to right. With a tension crack, it ends at the crack's foot."""
    rightwards: bool
    """Whether the mass moves towards higher chainages."""
    circle: Circle | None
    slices: tuple[Slice, ...]
    restraint: float = 0.0
    """What geogrids and standing water take off the driving side, less what a crack's water and shaking add to it."""
    geogrid_forces: tuple[Force, ...] = ()
    """One for each geogrid of the section, of no size where the slip does not stretch it."""
    crack_water: Force | None = None
    loads_on: tuple[int, ...] = ()
    """The indices of the variable loads that harm this slip. The others are off."""
    water_thrust: float = 0.0
    """The horizontal push of standing water against the slip."""
    seismic_force: float = 0.0
    interslice_angle_deg: float | None = None
    """In Spencer's method: positive where the forces between slices dip the way that the mass moves."""
    doubts: tuple[Doubt, ...] = ()
    surfaces_tried: int = 1
    surfaces_unsolved: int = 0


class NoSlipError(ValueError):
    """There is no factor to give: the surface is no slip, or the method finds no solution on it."""
