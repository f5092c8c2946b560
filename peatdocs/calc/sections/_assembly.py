"""A section as six-node triangles, and the forces and stiffness of one stage of its construction.

Undrained soil flows at constant volume, which is one constraint at each point of integration. A mesh with too many
constraints for its unknowns locks: it cannot flow, and so seems too strong. A six-node triangle adds about four
unknowns and three constraints, so it does not lock. A three-node triangle adds one of each, and does.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy import sparse

from peatdocs.calc.arrays import Array, Mask, floats
from peatdocs.calc.sections._frame import SlipFrame
from peatdocs.calc.sections._plasticity import PointSoils
from peatdocs.calc.sections._stiffness import BandSolver, TriangleMatrices
from peatdocs.calc.sections.mesh import Mesh
from peatdocs.calc.sections.profile import GroundState

_GAUSS = np.array([-1.0, 1.0]) / np.sqrt(3)
"""The two points of integration along a bar, which runs from −1 to 1."""
_SKIN_COHESION = 0.05
"""The nominal cohesion in ``MeshElements._skin``, as a share of the greatest load plus its own weight."""
_SKIN_REACH = 5
"""How far the skin reaches beyond the ends of a load, in multiples of its depth."""


@dataclass(frozen=True)
class Bars:
    """Geogrids, as three-node bars along the sides of elements, each with two points of integration."""

    dofs: NDArray[np.intp]
    """For each point, the numbers of its bar's six displacements."""
    strain: Array
    """For each point, its strain from each of its bar's six displacements."""
    length: Array
    """The length of geogrid that each point stands for, in m."""
    stiffness: Array
    capacity: Array
    """The least of the grid's strength and its pull-out resistance to either side."""


class MeshElements:
    """The mesh with its soil properties and geogrids, which are the same at every stage of construction.

    Points of integration are numbered element by element.
    """

    def __init__(self, frame: SlipFrame, mesh: Mesh, least_depth: float | None) -> None:
        self.frame, self.mesh = frame, mesh
        triangles = skfem.MeshTri(mesh.points.T.copy(), mesh.triangles.T.copy())
        self.basis = basis = skfem.Basis(triangles, skfem.ElementVector(skfem.ElementTriP2()), intorder=2)
        self.dofs: NDArray[np.intp] = basis.element_dofs.T.astype(np.intp)
        self.area: Array = basis.dx
        self.x, self.y = np.asarray(basis.global_coordinates())
        self.ground = ground = GroundState(frame, self.x, self.y)
        self.layer = ground.layer[:, 0]
        soils = [layer.soil for layer in frame.section.layers]
        young, poisson, self.unit_weight = (
            floats([getattr(soil, name) for soil in soils])[ground.layer]
            for name in ("stiffness", "poisson_ratio", "unit_weight")
        )
        shear = young / (2 * (1 + poisson))
        skin, holding = self._skin(least_depth)
        bulk = shear / (1 - 2 * poisson)
        values = (bulk, shear, ground.cohesion + holding, ground.friction, ~skin)
        self.material = PointSoils(*(floats(each).ravel() for each in values))
        self.strain = self._strain()
        self.bars = self._bars()

    def _skin(self, least_depth: float | None) -> tuple[Mask, Array]:
        """Which points are in the skin, and the nominal cohesion in kPa that each is given.

        Soil without cohesion fails at the edge of any load, in a mechanism as small as the mesh allows, which would
        hide a deeper one. So a thin skin of such soil is given a little cohesion, and is not weakened. The skin covers
        the whole section if ``least_depth`` is given, and otherwise lies only around loads and behind facings.
        """
        loads = self.frame.section.loads
        depth = np.full(self.x.shape, least_depth or min(self.frame.least_depths))
        near = np.full(self.x.shape, least_depth is not None)
        for load in loads:
            near |= (self.x > load.start - _SKIN_REACH * depth) & (self.x < load.end + _SKIN_REACH * depth)
        for face in self.frame.facings:
            behind = (self.x > face.start) & (self.x < face.end)
            near, depth = near | behind, np.where(behind, np.maximum(depth, face.spacing), depth)
        skin = near & (self.ground.depth < depth) & (self.ground.cohesion == 0)
        pressure = self.frame.surcharge(self.x).max() + self.unit_weight * depth
        return skin, floats(skin * _SKIN_COHESION * pressure)

    def _strain(self) -> Array:
        """The strain from each displacement, by element, component, point and displacement."""
        (xx, xy), (yx, yy) = np.stack([function[0].grad for function in self.basis.basis], axis=-1)
        return np.stack([xx + yy, xx - yy, xy + yx], axis=1)

    def _bars(self) -> Bars:
        """A bar along each side of an element that a geogrid follows."""
        facets = {tuple(nodes): facet for facet, nodes in enumerate(self.basis.mesh.facets.T.tolist())}
        rows: list[tuple[Any, ...]] = []
        for grid, sides, anchorage in zip(
            self.frame.section.reinforcement, self.mesh.geogrids, self.frame.anchorages, strict=True
        ):
            for left, right in (side for side in sides.tolist() if tuple(side) in facets):
                nodal, middle = self.basis.nodal_dofs, self.basis.facet_dofs[:, facets[left, right]]
                dofs = np.hstack([nodal[:, left], middle, nodal[:, right]])
                start, along = self.mesh.points[left], self.mesh.points[right] - self.mesh.points[left]
                for at in _GAUSS:
                    strain = np.outer([2 * at - 1, -4 * at, 2 * at + 1], along).ravel() / (along @ along)
                    capacity = float(anchorage.capacity(start[0] + along[0] * (1 + at) / 2))
                    rows.append((dofs, strain, np.hypot(*along) / 2, grid.stiffness, capacity))
        columns = [floats([row[index] for row in rows]) for index in range(5)]
        return Bars(columns[0].astype(np.intp).reshape(-1, 6), columns[1].reshape(-1, 6), *columns[2:])

    def held(self) -> Mask:
        """Which displacements are fixed: both on the base, and the horizontal one at each end of the section."""
        x, y = self.basis.doflocs
        frame, near = self.frame, 2 * self.mesh.tolerance
        base = np.maximum(frame.level(-1, x - frame.tolerance), frame.level(-1, x + frame.tolerance))
        horizontal = np.isin(np.arange(len(x)), np.append(self.basis.nodal_dofs[0], self.basis.facet_dofs[0]))
        on_base = y < base + near
        at_end = (x < frame.x[0] + near) | (x > frame.x[-1] - near)
        held: Mask = on_base | (horizontal & at_end)
        return held


class Structure:
    """The elements that exist at one stage of construction, with the matrices that relate their forces and movements.

    Its unknowns are the displacements that are ``free``. They are numbered along the section, so that the stiffness
    matrix is a narrow band. ``strain`` and ``stretch`` turn them into the strains of the soil and of the geogrids.
    """

    def __init__(self, elements: MeshElements, *, with_fill: bool) -> None:
        self.elements = elements
        section = elements.frame.section
        unbuilt = [layer.fill and not with_fill for layer in section.layers]
        self.built: Mask = ~np.array(unbuilt)[elements.layer]
        self.area = elements.area * self.built[:, None]
        self.bar_length = elements.bars.length * (not any(unbuilt))
        x, y = elements.basis.doflocs
        free = np.setdiff1d(elements.dofs[self.built], np.flatnonzero(elements.held()))
        self.free = free[np.lexsort((y[free], np.round(x[free] / elements.frame.tolerance)))]
        self._number = np.full(len(x), -1)
        self._number[self.free] = np.arange(len(free))
        by_point = elements.strain.transpose(1, 0, 2, 3) * self.built[:, None, None]
        self.strain = self._operator(by_point, np.broadcast_to(elements.dofs[:, None], by_point.shape))
        self.stretch = self._operator(elements.bars.strain * (self.bar_length > 0)[:, None], elements.bars.dofs)
        self._from_stress = (self.strain.T * np.tile(self.area.ravel(), 3)).tocsr()
        self._from_tension = (self.stretch.T * self.bar_length).tocsr()
        self._triangles = TriangleMatrices(elements.basis, self.area)
        bars, (row, column) = elements.bars, np.tril_indices(6)
        self._unit_bars = bars.strain[:, row] * bars.strain[:, column] * self.bar_length[:, None]
        """The lower half of each bar's matrix, for a stiffness of 1."""
        self._solver = BandSolver(
            self._number,
            np.where(self.built[:, None], elements.dofs, -1),
            np.where(self.bar_length[:, None] > 0, bars.dofs, -1),
        )

    def resistance(self, stress: Array, tension: Array) -> Array:
        """The nodal forces that these effective stresses and geogrid tensions carry."""
        return floats(self._from_stress @ stress.ravel() + self._from_tension @ tension)

    def force_sizes(self, stress: Array) -> Array:
        """The size of the forces that meet at each unknown, if the stress at each point is of this size."""
        return floats(self._from_size @ stress)

    @cached_property
    def _from_size(self) -> sparse.csr_array:
        every_component = sparse.vstack([sparse.eye_array(self.area.size)] * 3)
        return sparse.csr_array(abs(self._from_stress) @ every_component / 3)

    def solve(self, tangent: Array, bar_stiffness: Array, forces: Array) -> Array:
        """The displacements from each column of forces. Raises ``LinAlgError`` if the stiffness is singular."""
        return self._solver.solve(
            self._triangles.lower_halves(tangent), self._unit_bars * bar_stiffness[:, None], forces
        )

    def _operator(self, values: Array, dofs: NDArray[np.intp]) -> sparse.csr_array:
        """The sparse matrix that turns the free displacements into strains.

        Along their last axis, ``values`` has the coefficients of one row and ``dofs`` the displacements that they
        multiply. Fixed displacements are left out.
        """
        columns = self._number[dofs].reshape(-1, dofs.shape[-1])
        rows, place = np.nonzero(columns >= 0)
        entries = values.reshape(columns.shape)[rows, place]
        matrix = sparse.csr_array((entries, (rows, columns[rows, place])), shape=(len(columns), len(self.free)))
        matrix.eliminate_zeros()
        return matrix
