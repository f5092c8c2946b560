"""Works out the stiffness of a mesh and solves its equations, which is most of the time that finite elements take."""

from typing import TypeAlias

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy.linalg import solveh_banded

from peatdocs.calc.arrays import Array, floats

Indices: TypeAlias = NDArray[np.intp]

_OUTER = 16
"""The displacements round the outside of a pair of six-node triangles: two at each of eight nodes."""
_LOWER_HALF = np.tril_indices(_OUTER)
_QUICK_WIDTHS = (50, 66)
"""A band between these widths is widened to the second, at which LAPACK changes to a quicker method."""


class TriangleMatrices:
    """Works out the stiffness matrices of all the triangles at once.

    Each triangle is the same reference triangle, stretched. So the soil's stiffness is first turned into the reference
    triangle's axes. One product with a fixed table then gives every matrix, which is far quicker than a product for
    each triangle.
    """

    def __init__(self, basis: skfem.Basis, area: Array) -> None:
        # A displacement has four slopes in the reference triangle: of x and of y, along each of its two axes.
        slopes = np.zeros((2, 2, area.shape[1], 6, 2))
        for node in range(6):
            slopes[0, :, :, node, 0] = slopes[1, :, :, node, 1] = skfem.ElementTriP2().lbasis(basis.X, node)[1]
        by_dof = slopes.reshape(4, -1, 12)
        row, column = np.tril_indices(12)
        self._table = np.einsum("apk,bpk->abpk", by_dof[..., row], by_dof[..., column]).reshape(-1, len(row))
        # The three strains from those four slopes, by strain, slope, point and triangle.
        by_x, by_y = basis.mapping.invDF(basis.X).transpose(1, 0, 3, 2)
        strains = [np.vstack(pair) for pair in ((by_x, by_y), (by_x, -by_y), (by_y, by_x))]
        self._strain = np.ascontiguousarray(strains)
        self._weighted = self._strain * area.T

    def lower_halves(self, tangent: Array) -> Array:
        """A row for each triangle, with the lower half of its matrix. ``tangent`` is 3 × 3 for each point."""
        by_point = np.ascontiguousarray(tangent.reshape(3, 3, -1, 3).transpose(0, 1, 3, 2))
        stress = np.einsum("ijpe,jbpe->ibpe", by_point, self._strain)
        turned = np.einsum("iape,ibpe->abpe", self._weighted, stress)
        return floats(turned.reshape(len(self._table), -1).T @ self._table)


class BandSolver:
    """Solves the equations of a mesh, given the matrix of each triangle and each bar.

    Triangles are taken in pairs. The node on the side that a pair shares touches nothing else, so it is eliminated
    first (static condensation). That leaves a band a quarter shorter and a quarter narrower, which is much quicker.

    ``unknowns`` numbers each displacement of the mesh along the section, with −1 for one that is fixed. ``triangles``
    and ``bars`` have a row of displacements for each element, with −1 throughout for one that is not built yet.
    """

    def __init__(self, unknowns: Indices, triangles: Indices, bars: Indices) -> None:
        unknowns = np.append(unknowns, -1)
        self._count = int(unknowns.max()) + 1
        inner, outer = (unknowns[each] for each in _pairs(unknowns, triangles, bars))
        self._inner, self._kept = inner, np.setdiff1d(np.arange(self._count), inner)
        in_band = np.full(self._count + 1, -1)
        in_band[self._kept] = np.arange(len(self._kept))
        self._outer = np.ascontiguousarray(in_band[outer])
        """The row of the band for each outer displacement of each pair."""
        entries = [_entries(unknowns[dofs]) for dofs in (triangles, bars)]
        in_rows = [in_band[each] for each in entries] + [self._outer[np.array(_LOWER_HALF)].reshape(2, -1)]
        width = 1 + max(int(np.ptp(each, axis=0)[each.min(axis=0) >= 0].max(initial=0)) for each in in_rows)
        self._width = max(width, _QUICK_WIDTHS[1]) if width > _QUICK_WIDTHS[0] else width
        # The store has the band, each pair's two equations for its inner node, and a spare place for what is fixed.
        self._band_size = len(self._kept) * self._width
        self._store = np.zeros(self._band_size + inner.size * (_OUTER + 2) + 1)
        self._of_triangles, self._of_bars, self._of_pairs = map(self._band_places, in_rows)
        self._place_inner(entries[0], np.vstack([outer, inner]))

    def solve(self, triangles: Array, bars: Array, forces: Array) -> Array:
        """The displacements from each column of forces, given the lower half of each element's matrix as a row.

        Raises ``LinAlgError`` if the stiffness is singular.
        """
        store = self._store  # It is too large to ask for afresh in every iteration.
        store.fill(0.0)
        np.add.at(store, self._of_triangles, triangles.ravel())
        np.add.at(store, self._of_bars, bars.ravel())
        pairs = _InnerNodes(store[self._band_size : -1].reshape(2, _OUTER + 2, -1))
        np.subtract.at(store, self._of_pairs, pairs.softening().ravel())
        on_inner = pairs.forward(forces.T.take(self._inner, axis=1))
        spare_row = np.zeros(forces.shape[1])  # It takes the forces on what is fixed.
        on_band = np.vstack([forces.take(self._kept, axis=0), spare_row])
        for column, passed_on in zip(on_band.T, pairs.passed_on(on_inner), strict=True):
            np.subtract.at(column, self._outer.ravel(), passed_on.ravel())
        band = store[: self._band_size].reshape(-1, self._width).T
        in_band = np.zeros((forces.shape[1], len(on_band)))
        in_band[:, :-1] = solveh_banded(band, on_band[:-1], lower=True, overwrite_ab=True, check_finite=False).T
        displacements = np.empty((forces.shape[1], self._count))
        displacements[:, self._kept] = in_band[:, :-1]
        displacements[:, self._inner] = pairs.backward(on_inner, in_band.take(self._outer, axis=1))
        return displacements.T

    def _band_places(self, rows: Indices) -> Indices:
        """Where in the store each entry goes, from its row and its column in the band."""
        first = rows.min(axis=0)
        return np.where(first >= 0, first * self._width + np.ptp(rows, axis=0), len(self._store) - 1)

    def _place_inner(self, entries: Indices, of_pairs: Indices) -> None:
        """Send each of the triangles' entries that involves an inner node to the equations of its pair."""
        count = self._inner.shape[1]
        rank = np.full(self._count + 1, -1)
        rank[self._inner.ravel()] = np.arange(self._inner.size)
        chosen = np.flatnonzero((rank[entries].max(axis=0) >= 0) & (entries.min(axis=0) >= 0))
        one, other = entries[:, chosen]
        swapped = rank[other] > rank[one]
        inner, partner = np.where(swapped, other, one), np.where(swapped, one, other)
        equation, pair = np.divmod(rank[inner], max(count, 1))
        term = (of_pairs[:, pair] == partner).argmax(axis=0)
        self._of_triangles[chosen] = self._band_size + (equation * (_OUTER + 2) + term) * count + pair


class _InnerNodes:
    """The two steps of Cholesky's method that eliminate the inner node of every pair of triangles.

    ``equations`` has that node's equations for x and for y. Their terms are the outer displacements and then its own.
    The last axis of every array is the pair.
    """

    def __init__(self, equations: Array) -> None:
        xx, xy, yy = equations[0, _OUTER], equations[1, _OUTER], equations[1, _OUTER + 1]
        if not ((xx > 0) & (xx * yy > xy**2)).all():
            raise np.linalg.LinAlgError("The stiffness is singular.")
        self._xx = np.sqrt(xx)
        self._xy = xy / self._xx
        self._yy = np.sqrt(yy - self._xy**2)
        self._coupling = self.forward(equations[:, :_OUTER].transpose(1, 0, 2))

    def forward(self, values: Array) -> Array:
        """Forward substitution on each row of x and y values."""
        solved = np.empty(values.shape)
        solved[:, 0] = values[:, 0] / self._xx
        solved[:, 1] = (values[:, 1] - self._xy * solved[:, 0]) / self._yy
        return solved

    def softening(self) -> Array:
        """The lower half of the stiffness that the outer nodes lose because the inner one is free to move."""
        return floats(np.einsum("aip,bip->abp", self._coupling, self._coupling)[_LOWER_HALF])

    def passed_on(self, forces: Array) -> Array:
        """The forces on the outer nodes that stand for those on the inner one, which have been through ``forward``."""
        return floats(np.einsum("aip,fip->fap", self._coupling, forces))

    def backward(self, forces: Array, outer: Array) -> Array:
        """The inner node's displacements, from those same forces and the displacements of the outer nodes."""
        left = forces - np.einsum("aip,fap->fip", self._coupling, outer)
        y = left[:, 1] / self._yy
        return np.stack([(left[:, 0] - self._xy * y) / self._xx, y], axis=1)


def _entries(unknowns: Indices) -> Indices:
    """The two unknowns of each entry in the lower half of each element's matrix, as two rows."""
    return np.stack([unknowns[:, each].ravel() for each in np.tril_indices(unknowns.shape[1])])


def _pairs(unknowns: Indices, triangles: Indices, bars: Indices) -> tuple[Indices, Indices]:
    """The two inner and the sixteen outer displacements of each pair of triangles, with a column for each pair.

    Each triangle is paired with the next, if they share a side whose middle node is free and has no geogrid on it.
    """
    barred = {*bars.ravel().tolist(), *np.flatnonzero(unknowns < 0).tolist(), -1}
    rows, pairs, index = triangles.tolist(), [], 0
    while index + 1 < len(rows):
        one, other = rows[index : index + 2]
        shared = set(one[6:]) & set(other[6:])  # The last six are on the middles of the sides.
        inner = sorted(shared - barred)
        paired = len(inner) == 2
        if paired:
            pairs.append(inner + sorted({*one, *other} - {*inner}))
        index += 2 if paired else 1
    table = np.array(pairs, dtype=np.intp).reshape(-1, _OUTER + 2).T
    return table[:2], table[2:]
