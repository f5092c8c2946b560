"""Plane-strain finite elements with strength reduction (Griffiths and Lane 1999)."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from threadpoolctl import ThreadpoolController

from peatdocs.calc.sections._assembly import MeshElements
from peatdocs.calc.sections._frame import frames
from peatdocs.calc.sections._stages import Stages, Weakening, at_corners
from peatdocs.calc.sections.collapse import Collapse
from peatdocs.calc.sections.mesh import triangulate
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.slip import Doubt

TOLERANCE = 0.003
MARGIN = 1.2
"""The defaults of :func:`strength_reduction`, which explains both."""
_MOVING = 0.2
"""Soil is part of the mechanism if it moves by this share of the greatest movement."""
_THREAD_POOLS = ThreadpoolController()


@contextmanager
def _one_thread() -> Iterator[None]:
    """Keep linear algebra to one thread.

    The matrices are too small to gain from threads, which stall for minutes on a busy machine.
    """
    with _THREAD_POOLS.limit(limits=1, user_api="blas"):
        yield


@_one_thread()
def strength_reduction(
    section: Section,
    *,
    element_size: float | None = None,
    least_depth: float | None = None,
    dilation: bool = False,
    tolerance: float = TOLERANCE,
    margin: float = MARGIN,
) -> Collapse:
    """Build the section in stages, and after each divide c′, tan φ′ and cu by a rising factor until it collapses.

    Each variable load is tried on and off. A stage is weakened only until it stands at ``margin`` times the lowest
    factor. Soil shears at constant volume, unless ``dilation`` makes its flow associated.

    Within ``least_depth`` of the ground, soil without cohesion keeps its strength and has a nominal cohesion, so that
    ravelling does not hide a deeper mechanism. Unset, that holds only around loads and behind a facing. The factor is
    final once doubling the movement raises it by less than ``tolerance`` of itself. A tension crack is not modelled.
    Raises ``NoSlipError`` if no equilibrium is found, and ``MeshTooLargeError``.
    """
    frame = frames(section)[0]
    elements = MeshElements(frame, triangulate(frame, element_size), least_depth)
    return _describe(Stages(elements, dilation, tolerance, margin).run())


def _describe(runs: list[Weakening]) -> Collapse:
    """Gather the runs into a result, with the mechanism of the one that governs and any doubts about it."""
    stages = tuple(run.reduction for run in runs)
    governing = runs[stages.index(Collapse(stages, (), (), (), ()).governing)]
    structure, last, elements = governing.structure, governing.last, governing.structure.elements
    frame, mesh = elements.frame, elements.mesh
    strain = last.plastic_shear.reshape(-1, 3).mean(axis=1)
    movement = at_corners(structure, last.step)
    movement /= np.hypot(*movement.T).max() or 1.0
    x, y = mesh.points[np.hypot(*movement.T) > _MOVING].T
    near = 0.05 * np.ptp(x) + frame.tolerance if len(x) else 0.0
    open_ends = (frame.levels[0] - frame.levels[-1])[[0, -1]] > frame.tolerance
    collapsed = governing.reduction.collapsed
    above = elements.ground.overburden + frame.lasting_pressure(elements.x)
    ravels = not elements.ground.cohesion[strain.argmax()].any()
    raised = {
        Doubt.EDGE: collapsed and (open_ends & [x.min() < frame.x[0] + near, x.max() > frame.x[-1] - near]).any(),
        Doubt.SHALLOW: collapsed and ravels and (frame.level(0, x) - y).max() < frame.thickness / 10,
        Doubt.UNSTEADY: not governing.reduction.steady,
        Doubt.UNSOLVED: not all(stage.solved for stage in stages),
        Doubt.BUOYANT: (elements.ground.pore_pressure > above * (1 + 1e-9)).any(),
    }
    movement[:, 0] *= -1 if frame.rightwards else 1
    return Collapse(
        stages=stages,
        points=tuple(map(tuple, np.column_stack(frame.world(*mesh.points.T)).tolist())),
        triangles=tuple(map(tuple, mesh.triangles.tolist())),
        plastic_strain=tuple((strain / (strain.max() or 1.0)).round(4).tolist()),
        movement=tuple(map(tuple, movement.round(4).tolist())),
        doubts=tuple(doubt for doubt, found in raised.items() if found),
    )
