"""Puts each variable load on only where it lowers the factor of the surface that it stands over.

A factor is a ratio of two sums, each linear in every load. So a load lowers it exactly if, at that factor, the load
adds more to the driving sum than to the resisting one. Choosing the loads by that test and solving again reaches the
worst of all 2ⁿ arrangements in two or three rounds (Dinkelbach 1967), and does so for every trial surface of a search.
"""

import numpy as np

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections import _equilibrium
from peatdocs.calc.sections._equilibrium import Solution, Solver
from peatdocs.calc.sections._slices import Slices
from peatdocs.calc.sections._surfaces import Arcs

_ROUNDS = 4


def solve_at_worst(slices: Slices, solver: Solver) -> Solution:
    """Solve each surface under its own worst arrangement of loads, and leave ``slices`` arranged that way.

    For Spencer's method the loads are chosen with level forces between the slices. That can misjudge only a load that
    barely matters, and :func:`settle` checks the critical surface again with the full method.
    """
    if not slices.variable:
        return solver(slices)
    simple = simpler(slices, solver)
    solution = simple(slices)
    touches = np.array([pressure.any(axis=1) for pressure in slices.variable]).T
    for _ in range(_ROUNDS):
        harm = _harm(slices, simple, solution.factor) * slices.width
        loads_on = np.array([np.vecdot(pressure, harm) > 0 for pressure in slices.variable]).T
        changed = (loads_on != slices.loads_on) & touches
        if not changed[slices.buried].any():
            break
        slices.arrange(loads_on)
        solution = simple(slices)
    return solution if simple is solver else _equilibrium.spencer(slices, solution.factor)


def simpler(slices: Slices, solver: Solver) -> Solver:
    """The quicker solver that stands in for Spencer's, by taking the forces between slices as level.

    That is Bishop's on circles, and horizontal equilibrium on other surfaces. Any other solver is returned as it is.
    """
    if solver is not _equilibrium.spencer:
        return solver
    return _equilibrium.bishop if isinstance(slices.surfaces, Arcs) else _equilibrium.horizontal


def settle(slices: Slices, solver: Solver) -> Solution:
    """Solve one surface, switching each load on or off in turn until no switch lowers the factor.

    A load that makes no difference is left off.
    """
    best = solve_at_worst(slices, solver)
    for _ in range(_ROUNDS):
        start = slices.loads_on
        for switch in np.eye(len(slices.variable), dtype=bool):
            before = slices.loads_on
            slices.arrange(before ^ switch)
            found = solver(slices)
            switched_off = (before & switch).any()
            margin = 1 + 1e-9 if switched_off else 1 - 1e-9  # A tie goes to the arrangement with the load off.
            new, old = found.factor[0], best.factor[0]
            is_lower = new < old if old == np.inf else new <= margin * old
            if is_lower:
                best = found
            else:
                slices.arrange(before)
        if (start == slices.loads_on).all():
            break
    return best


def _harm(slices: Slices, solver: Solver, factor: Array) -> Array:
    """What a unit of weight on each slice adds to the driving sum, less what it adds to the resisting one over F."""
    mobilised = slices.friction / np.where(factor > 0, factor, np.inf)[:, None]
    if solver is _equilibrium.ordinary:
        return floats(slices.sin - mobilised * slices.cos)
    m_alpha = slices.cos + slices.sin * mobilised
    if solver is _equilibrium.bishop:
        return floats(slices.sin - mobilised / m_alpha)
    return floats((slices.sin - mobilised * slices.cos) / m_alpha)
