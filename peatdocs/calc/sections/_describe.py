"""Works one surface through in full, for the slice table and for the doubts that a checker would raise."""

from dataclasses import replace

import numpy as np

from peatdocs.calc.arrays import Array
from peatdocs.calc.sections import _equilibrium
from peatdocs.calc.sections._arrangement import settle
from peatdocs.calc.sections._equilibrium import Solution, Solver, Thrusts
from peatdocs.calc.sections._forces import PointForce
from peatdocs.calc.sections._frame import SlipFrame
from peatdocs.calc.sections._slices import Slices
from peatdocs.calc.sections._surfaces import Arcs
from peatdocs.calc.sections.model import Circle
from peatdocs.calc.sections.slip import Doubt, Force, Slice, SliceMethod, Slip

SOLVERS: dict[SliceMethod, Solver] = {
    SliceMethod.ORDINARY: _equilibrium.ordinary,
    SliceMethod.BISHOP: _equilibrium.bishop,
    SliceMethod.HORIZONTAL: _equilibrium.horizontal,
    SliceMethod.SPENCER: _equilibrium.spencer,
}

_LEAST_M_ALPHA = 0.2
"""The least mα = cos α + sin α tan φ′ ÷ F that raises no doubt. See ``Doubt.STEEP_TOE``."""
_TENSION_SHARE = 0.1
"""Tension is a doubt once it is this share of the compression. A little is usual at the head of a cohesive slip."""


def describe(frame: SlipFrame, slices: Slices, method: SliceMethod) -> Slip:
    """Solve the one surface in ``slices``, and give it with its slice table, forces and doubts.

    Where Spencer's method has no solution a simpler one stands in, and a doubt says so.
    """
    solution = settle(slices, SOLVERS[method])
    if solution.unsolved is not None and solution.unsolved[0]:
        circular = isinstance(slices.surfaces, Arcs)
        simpler = describe(frame, slices, SliceMethod.BISHOP if circular else SliceMethod.HORIZONTAL)
        angle = None if circular else 0.0
        return replace(simpler, method=method, interslice_angle_deg=angle, doubts=(Doubt.UNSOLVED, *simpler.doubts))
    normal, between = _internal_forces(slices, method, solution)
    resisting, driving, restraint = _terms(slices, method, normal)
    order = slice(None, None, -1 if frame.rightwards else 1)
    x, y = frame.world(slices.edge_x[0], slices.edge_y[0])
    distinct = np.append(True, slices.real[0])
    return Slip(
        method=method,
        factor=float(solution.factor[0]),
        surface=tuple(zip(x[distinct].tolist(), y[distinct].tolist(), strict=True))[order],
        rightwards=frame.rightwards,
        circle=_circle(frame, slices.surfaces) if isinstance(slices.surfaces, Arcs) else None,
        slices=_table(frame, slices, normal, resisting, driving)[order],
        restraint=restraint,
        geogrid_forces=tuple(_force(frame, force) for force in slices.geogrids),
        crack_water=next((_force(frame, force) for force in slices.crack_water), None),
        loads_on=tuple(np.compress(slices.loads_on[0], frame.section.variable_loads).tolist()),
        water_thrust=float(sum(force.horizontal[0] for force in slices.standing_thrust)),
        seismic_force=-float(sum(force.horizontal[0] for force in slices.shaking)),
        interslice_angle_deg=None if solution.lean is None else float(np.degrees(np.arctan(solution.lean[0]))),
        doubts=_doubts(slices, method, solution, normal, between),
    )


def _internal_forces(slices: Slices, method: SliceMethod, solution: Solution) -> tuple[Array, Array]:
    """The total normal force on each base, and the thrust between slices where the method balances it."""
    if method is SliceMethod.ORDINARY or not 0 < solution.factor[0] < np.inf:
        return _equilibrium.ordinary_normal(slices), np.zeros(1)
    if solution.lean is None:
        return _equilibrium.bishop_normal(slices, solution.factor), np.zeros(1)
    thrusts = Thrusts(slices)
    net = thrusts.net(solution.factor, thrusts.divisor(solution.factor, solution.lean))
    return thrusts.normal + net * (slices.sin - solution.lean * slices.cos), -np.cumsum(net)


def _terms(slices: Slices, method: SliceMethod, normal: Array) -> tuple[Array, Array, float]:
    """The terms of F = Σ resisting ÷ (Σ driving − restraint), from which a checker can recover the factor."""
    strength = _equilibrium.strength(slices, normal)
    if method in (SliceMethod.ORDINARY, SliceMethod.BISHOP):
        arm, driving, held = _equilibrium.moment_terms(slices, normal)
        return strength * arm, driving, float(held[0])
    return strength * slices.cos, normal * slices.sin, float(sum(force.horizontal[0] for force in slices.forces))


def _doubts(
    slices: Slices, method: SliceMethod, solution: Solution, normal: Array, between: Array
) -> tuple[Doubt, ...]:
    """The reasons to distrust a solution. :class:`Doubt` explains each."""
    tilt = np.arcsin(slices.sin) - (0.0 if solution.lean is None else np.arctan(solution.lean))
    m_alpha = np.cos(tilt) + np.sin(tilt) * slices.friction / solution.factor
    # Without friction the normal force cannot change a moment about the centre of a circle.
    matters = slices.real & (tilt < 0) & ((slices.friction > 0) | (not isinstance(slices.surfaces, Arcs)))
    friction = (normal - slices.pore_pressure * slices.length) * slices.friction
    lost = -friction[friction < 0].sum() > _TENSION_SHARE * _equilibrium.strength(slices, normal).sum()
    pulled_apart = -between.min() > _TENSION_SHARE * between.max() + 1e-6 * slices.weight.sum()
    raised = {
        Doubt.STEEP_TOE: method is not SliceMethod.ORDINARY and (m_alpha[matters] < _LEAST_M_ALPHA).any(),
        Doubt.TENSION: lost or pulled_apart,
        Doubt.LEVEL_THRUST: solution.lean is not None and solution.lean[0] == 0 and 0 < solution.factor[0] < np.inf,
        Doubt.BUOYANT: (slices.ground.pore_pressure > slices.stress * (1 + 1e-9))[slices.real].any(),
        Doubt.FOLLOWS_BASE: isinstance(slices.surfaces, Arcs) and slices.surfaces.follows is not None,
    }
    return tuple(doubt for doubt, found in raised.items() if found)


def _table(frame: SlipFrame, slices: Slices, normal: Array, resisting: Array, driving: Array) -> tuple[Slice, ...]:
    """The slice table of one surface, without the slices that are only padding."""
    x, y = frame.world(slices.x, slices.y)
    columns = {
        "x": x,
        "y": y,
        "width": slices.width,
        "base_angle_deg": np.degrees(np.arcsin(slices.sin)),
        "layer": slices.ground.layer,
        "weight": slices.ground.overburden * slices.width,
        "load": (slices.stress - slices.ground.overburden) * slices.width,
        "pore_pressure": slices.pore_pressure,
        "cohesion": slices.cohesion,
        "friction_angle_deg": np.degrees(np.arctan(slices.friction)),
        "effective_normal": normal - slices.pore_pressure * slices.length,
        "strength": _equilibrium.strength(slices, normal),
        "resisting": resisting,
        "driving": driving,
    }
    rows = zip(*(values[slices.real].tolist() for values in columns.values()), strict=True)
    return tuple(Slice(**dict(zip(columns, row, strict=True))) for row in rows)


def _circle(frame: SlipFrame, arcs: Arcs) -> Circle:
    x, y = frame.world(arcs.x, arcs.y)
    return Circle(x.item(), y.item(), arcs.radius.item())


def _force(frame: SlipFrame, force: PointForce) -> Force:
    x, y = frame.world(force.x, force.y)
    return Force(x.item(), y.item(), np.hypot(force.horizontal, force.vertical).item())
