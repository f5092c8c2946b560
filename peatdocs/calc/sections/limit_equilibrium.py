"""Limit equilibrium by the method of slices: the critical surface of a section, or the factor on a given one.

Searches need no hints. They cover the whole section, for slips of every size that move either way.
``slices`` is the least number of slices: more are cut at corners, at loads and where a surface changes layer.
"""

from dataclasses import replace

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.sections._arrangement import solve_at_worst
from peatdocs.calc.sections._describe import SOLVERS, describe
from peatdocs.calc.sections._frame import SlipFrame, frames
from peatdocs.calc.sections._search import BATCH
from peatdocs.calc.sections._slices import Slices
from peatdocs.calc.sections._surfaces import Arcs, Polyline, arcs_of_circles, touching_angle
from peatdocs.calc.sections.critical import Critical, quietly
from peatdocs.calc.sections.model import Circle, Line, Section
from peatdocs.calc.sections.slip import NoSlipError, SliceMethod, Slip

SLICES = 40


def critical_circle(
    section: Section,
    method: SliceMethod = SliceMethod.BISHOP,
    *,
    least_depth: float | None = None,
    slices: int = SLICES,
) -> Slip | None:
    """The circle with the lowest factor, or None if nothing drives a slip.

    Slips shallower than ``least_depth`` do not count, and it is never taken as more than half the section's greatest
    thickness. Unset, it is a twentieth of that, or less where that would hide a layer.
    Raises :class:`NoSlipError` if the method can solve no surface.
    """
    return Critical(section, least_depth, slices).circle(SliceMethod(method))


def critical_slide(
    section: Section, *, least_depth: float | None = None, slices: int = SLICES, circle: Slip | None = None
) -> Slip | None:
    """As :func:`critical_circle`, by Spencer's method on admissible surfaces of any shape.

    A circle is one such surface, so the factor is never above that of Spencer's critical circle. Pass that as
    ``circle`` if it is known, to save searching for it again.
    """
    critical = Critical(section, least_depth, slices)
    return critical.surface(circle or critical.circle(SliceMethod.SPENCER))


@quietly
def on_circle(
    section: Section, circle: Circle, method: SliceMethod = SliceMethod.BISHOP, *, slices: int = SLICES
) -> Slip:
    """The slip on one circle, which follows the base where it would pass below. Raises :class:`NoSlipError`."""
    return _lower(_sliced(section, circle, slices), SliceMethod(method))


@quietly
def on_surface(
    section: Section, surface: Line, method: SliceMethod = SliceMethod.SPENCER, *, slices: int = SLICES
) -> Slip:
    """The slip on one surface of straight lines, from the ground to the ground. Raises :class:`NoSlipError`."""
    return _lower(_sliced(section, surface, slices), SliceMethod(method))


@quietly
def is_slip(section: Section, surface: Circle | Line) -> bool:
    """Whether a surface runs under the ground from one point on it to another."""
    return bool(_sliced(section, surface, SLICES))


@quietly
def circle_factors(
    section: Section,
    x: Values,
    y: Values,
    radius: Values,
    method: SliceMethod = SliceMethod.BISHOP,
    *,
    slices: int = SLICES,
) -> Array:
    """The factor on each of many circles. It is NaN for one that is no slip, passes below the base or is not solved."""
    x, y, radius = (each.ravel() for each in np.broadcast_arrays(floats(x), floats(y), floats(radius)))
    factors = np.full(len(x), np.nan)
    rows = np.arange(len(x))
    for frame in frames(section):
        arcs = arcs_of_circles(frame, *frame.local(x[rows], y[rows]), radius[rows])
        usable = np.flatnonzero(np.isfinite(arcs.toe + arcs.head)[:, 0] & ~_below_base(frame, arcs))
        for start in range(0, len(usable), BATCH):
            some = usable[start : start + BATCH]
            cut = Slices(
                frame, Arcs(arcs.x[some], arcs.y[some], arcs.radius[some], arcs.toe[some], arcs.head[some]), slices
            )
            found = np.where(cut.buried, solve_at_worst(cut, SOLVERS[SliceMethod(method)]).factor, np.nan)
            factors[rows[some]] = np.where(np.isinf(factors[rows[some]]), found, np.fmin(factors[rows[some]], found))
        if not (section.crack or section.seismic or section.variable_loads):  # Only these drive a circle both ways.
            rows = np.flatnonzero(np.isinf(factors))
    return factors


def _sliced(section: Section, given: Circle | Line, count: int) -> list[tuple[SlipFrame, Slices]]:
    """A given surface cut into slices, once for each direction of sliding in which it runs under the ground."""
    batches = []
    for frame in frames(section):
        surface: Arcs | Polyline
        if isinstance(given, Circle):
            surface = arcs_of_circles(frame, *frame.local([given.x], [given.y]), floats([given.radius]))
            if not np.isfinite(surface.toe + surface.head).all():
                continue
            surface = replace(surface, follows=frame) if _below_base(frame, surface).any() else surface
        else:
            x, y = frame.local(*floats(given)[:: -1 if frame.rightwards else 1].T)
            if x[0] == x[1]:  # Nothing slides up a vertical toe.
                continue
            foot = int(np.argmax(x == x[-1])) + 1  # A vertical head is an open crack.
            surface = _cracked(frame, Polyline(x[:foot], y[:foot]))
        batches.append((frame, Slices(frame, surface, count)))
    return [(frame, slices) for frame, slices in batches if slices.buried[0]]


def _below_base(frame: SlipFrame, arcs: Arcs) -> np.ndarray:
    """Whether each arc passes below the base of the section."""
    toe, head = ((end[:, 0], arcs.level(end)[:, 0]) for end in (arcs.toe, arcs.head))
    angle = np.arcsin(np.minimum(np.hypot(head[0] - toe[0], head[1] - toe[1]) / (2 * arcs.radius[:, 0]), 1.0))
    return angle > touching_angle(frame.boundaries[-1], toe, head) + 1e-6


def _cracked(frame: SlipFrame, surface: Polyline) -> Polyline:
    """The surface as far as the foot of the tension crack."""
    x = np.union1d(surface.x, frame.x[(frame.x > surface.x[0]) & (frame.x < surface.x[-1])])
    spare = frame.level(0, x) - surface.level(x) - frame.crack_depth
    if not frame.crack_depth or spare[-1] >= 0 or spare.max() <= 0:
        return surface
    last = np.flatnonzero(spare > 0)[-1]
    x = np.append(x[: last + 1], x[last] + (x[last + 1] - x[last]) * spare[last] / (spare[last] - spare[last + 1]))
    return Polyline(x, surface.level(x))


def _lower(batches: list[tuple[SlipFrame, Slices]], method: SliceMethod) -> Slip:
    """The slip in the direction that has the lower factor."""
    slips = [describe(frame, slices, method) for frame, slices in batches]
    if not slips:
        raise NoSlipError("The surface does not run under the ground from one point on it to another.")
    if any(np.isnan(slip.factor) for slip in slips) and not any(np.isfinite(slip.factor) for slip in slips):
        raise NoSlipError("The method finds no solution on this surface.")
    return min((slip for slip in slips if not np.isnan(slip.factor)), key=lambda slip: slip.factor)
