"""A mesh of triangles for a section, structured by layer.

Nodes stand in vertical lines, with one on every boundary and geogrid. The strip between two such lines is filled with
triangles one layer at a time. So no triangle spans two soils, however thin a layer is, and neither a layer that thins
to nothing nor a vertical step needs special care.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.profile import GroundState, Profile

MOST_ELEMENTS = 12_000
_ROWS, _SQUARES = 7, 500
"""The usual element is small enough for ``_ROWS`` to span the section's thickness, and ``_SQUARES`` to fill it."""
_FINEST, _WIDEST, _TALLEST = 0.2, 4.0, 1.6
"""The limits on an element's size, as multiples of the usual size."""
_GROWTH = 0.35
"""The rise in size for each metre from a place that needs fine elements."""
_SHEAR_BAND = 0.06
"""The height of the elements on a plane that soil may slide along, as a share of its depth."""
_BEND = np.radians(8)
"""A turn of the ground sharper than this gets finer elements, at up to ``_MOST_BENDS`` places."""
_MOST_BENDS = 12
_SAMPLES = (1 - np.cos(np.linspace(0.0, np.pi, 129))) / 2
"""The shares of a length at which the size of element is looked up. They crowd towards its ends, where that size
changes fastest."""


class MeshTooLargeError(ValueError):
    """The mesh would have more than :data:`MOST_ELEMENTS` elements."""


@dataclass(frozen=True)
class Mesh:
    """Corner nodes, as rows of x and y, and the nodes of each triangle and of each length of geogrid."""

    points: Array
    triangles: NDArray[np.intp]
    geogrids: tuple[NDArray[np.intp], ...]
    tolerance: float
    """Levels closer than this share a node."""


class _Sizes:
    """The width and the height, in m, that an element should have at each place.

    Elements are finest at the ends of loads, at toes and on slip planes, and stretch where the ground is even.
    """

    def __init__(self, profile: Profile, size: float | None, *, bands: bool) -> None:
        self.profile = profile
        area = float(np.trapezoid(profile.levels[0] - profile.levels[-1], profile.x))
        self.usual = size or min(profile.thickness / _ROWS, np.sqrt(area / _SQUARES))
        x, y = profile.boundaries[0]
        turn = np.diff(np.arctan2(np.diff(y), np.diff(x)))
        sharpest = np.argsort(-np.abs(turn).round(6), kind="stable")[:_MOST_BENDS]
        bends, toes = 1 + sharpest[np.abs(turn[sharpest]) > _BEND], 1 + sharpest[turn[sharpest] > _BEND]
        ends = floats([end for load in profile.section.loads for end in (load.start, load.end)])
        self._fine_x, self._fine_y = np.append(ends, x[toes]), np.append(profile.level(0, ends), y[toes])
        self._busy = np.append(ends, x[bends])
        self._slip_planes = _slip_planes(profile) if bands else []
        # A thin layer on a thick section still has to be resolved under a load and at a face.
        local = min(
            [self.usual, *(profile.depths[boundary - 1] / 4 for boundary, side in self._slip_planes if side > 0)]
        )
        self._fine = np.append(np.full(len(ends), _FINEST), np.full(len(toes), 2.5 * _FINEST)) * (size or local)

    def width(self, x: Array) -> Array:
        return np.minimum(self._away(x, _WIDEST), self._near(np.abs(x[..., None] - self._fine_x)))

    def height(self, x: Values, y: Array) -> Array:
        x = floats(x)
        near = self._near(np.hypot(x[..., None] - self._fine_x, y[..., None] - self._fine_y))
        over_base = _FINEST * self.usual + 3 * _GROWTH * np.abs(y - self.profile.level(-1, x))
        height = np.minimum(np.minimum(self._away(x, _TALLEST), near), over_base)
        for boundary, side in self._slip_planes:
            into = side * (y - self.profile.level(boundary, x))
            thin = _SHEAR_BAND * self.profile.depths[boundary - 1] + 3 * _GROWTH * into
            height = np.where(into >= -self.profile.tolerance, np.minimum(height, thin), height)
        return height

    def _near(self, distance: Array) -> Array:
        """The size allowed at these distances from the places that need fine elements."""
        return floats((self._fine + _GROWTH * distance).min(axis=-1, initial=np.inf))

    def _away(self, x: Array, most: float) -> Array:
        """The usual size, growing to ``most`` times that far from any load or bend of the ground."""
        distance = np.abs(x[..., None] - self._busy).min(axis=-1, initial=np.inf)
        return floats(
            np.clip(self.usual + _GROWTH * (distance - self.profile.thickness), self.usual, most * self.usual)
        )


def _slip_planes(profile: Profile) -> list[tuple[int, int]]:
    """The boundaries along which a layer may slide, each with the side that the layer is on: 1 above, and −1 below.

    Stress is sampled inside an element, so a thick one at the bottom of a layer would miss the weight of its own soil.
    """
    layers = profile.section.layers
    x = np.linspace(profile.x[0], profile.x[-1], 101)
    planes = [(len(layers), 1)]
    for boundary in range(1, len(layers)):
        y = profile.level(boundary, x)
        above, below = (GroundState(profile, x, y + side * 10 * profile.tolerance) for side in (1, -1))
        both = (above.depth > 0) & (above.layer != below.layer)
        upper, lower = (
            (each.cohesion + np.maximum(each.overburden - each.pore_pressure, 0.0) * each.friction)[both]
            for each in (above, below)
        )
        if (1.2 * upper < lower).any() and not layers[boundary - 1].fill:
            planes.append((boundary, 1))
        # A layer slides at its top if water lifts what is above, or if it is squeezed under something far stronger.
        stronger_by = 1 if layers[boundary].water_table else 10
        if (stronger_by * lower < upper).any():
            planes.append((boundary, -1))
    return planes


def estimated_elements(section: Section, size: float | None = None) -> int:
    """About how many elements the mesh would have. The work does not grow with the answer."""
    return _sizes(Profile(section), size)[1]


def _sizes(profile: Profile, size: float | None) -> tuple[_Sizes, int]:
    """The sizes of the elements, and about how many there would be.

    The thin bands along slip planes are left out if they would take the mesh past :data:`MOST_ELEMENTS`.
    """
    for bands in (True, False):
        sizes = _Sizes(profile, size, bands=bands)
        if (count := _estimate(profile, sizes)) <= MOST_ELEMENTS:
            break
    return sizes, count


def _estimate(profile: Profile, sizes: _Sizes) -> int:
    """About how many triangles these sizes give: two for each row in each column."""
    stations = _corners(profile, 0.0)
    x = np.union1d(stations, np.linspace(stations[0], stations[-1], 500))
    middle = (x[:-1] + x[1:]) / 2
    lines = _lines(profile, x)
    tops = np.sort(np.where(np.isnan(lines[..., 0]), lines[:1, :, 0], lines[..., 0]), axis=0)
    gaps = np.diff(tops, axis=0)
    heights = [sizes.height(middle, tops[:-1] + share * gaps) for share in np.linspace(0.1, 0.9, 5)]
    rows = (np.maximum(np.mean(gaps / heights, axis=0), 1.0) * (gaps > profile.tolerance)).sum(axis=0)
    columns = _lengths(x, lines) / sizes.width(middle)
    strip = np.searchsorted(stations, middle) - 1
    columns /= np.minimum(np.bincount(strip, columns), 1.0)[strip]  # No strip has less than one column.
    return int(2 * columns @ rows)


def check_size(section: Section, size: float | None = None) -> None:
    """Raise :class:`MeshTooLargeError` if the mesh would be past the limit."""
    _check_count(estimated_elements(section, size))


def _check_count(count: int) -> None:
    if count > MOST_ELEMENTS:
        raise MeshTooLargeError(f"The mesh would have about {count:,} elements, and the limit is {MOST_ELEMENTS:,}.")


def triangulate(profile: Profile, size: float | None = None) -> Mesh:
    """The mesh, with elements of about ``size``. One that would be too large is refused before it is built."""
    sizes, count = _sizes(profile, size)
    _check_count(count)
    tolerance = 1e-4 * sizes.usual
    x = _stations(profile, sizes, tolerance)
    lines = _lines(profile, x)
    levels = []
    for index, station in enumerate(x):
        given = np.append(lines[:, max(index - 1, 0) : index, 1], lines[:, index : index + 1, 0])
        fixed = _distinct(given[~np.isnan(given)], tolerance)
        samples = [low + (high - low) * _SAMPLES[::4] for low, high in pairwise(fixed)]
        levels.append(np.hstack([fixed[:1], *(_spaced(y, 1 / sizes.height(station, y)) for y in samples)]))
    first = np.cumsum([0, *map(len, levels)])
    points = np.column_stack([np.repeat(x, np.diff(first)), np.hstack(levels)])

    def nodes(station: int, y: Array) -> NDArray[np.intp]:
        nearest: NDArray[np.intp] = np.abs(levels[station] - y[:, None]).argmin(axis=1)
        return np.where(np.isnan(y), -1, first[station] + nearest)

    # For each strip and line, the node at its left end and the node at its right.
    ends = np.array([[nodes(strip + side, lines[:, strip, side]) for side in (0, 1)] for strip in range(len(x) - 1)])
    triangles = [
        triangle
        for strip, (left, right) in enumerate(ends)
        for below, above in pairwise(zip(np.sort(left[left >= 0]), np.sort(right[right >= 0]), strict=True))
        for triangle in _zipped(points[:, 1], below, above, strip, tolerance)
    ]
    used, renumbered = np.unique(triangles, return_inverse=True)
    grids = (ends[:, :, line] for line in range(len(profile.boundaries), len(lines)))
    geogrids = tuple(np.searchsorted(used, grid[np.isin(grid, used).all(axis=1)]) for grid in grids)
    return Mesh(points[used], renumbered.reshape(-1, 3), geogrids, tolerance)


def _corners(profile: Profile, tolerance: float) -> Array:
    """The chainages at which some line bends or ends, or a load does."""
    section = profile.section
    x = [
        *(x for line in profile.boundaries for x in line[0]),
        *(x for grid in section.reinforcement for x, _ in grid.line),
        *(end for load in section.loads for end in (load.start, load.end)),
    ]
    return _distinct(np.clip(x, profile.x[0], profile.x[-1]), max(tolerance, profile.tolerance))


def _stations(profile: Profile, sizes: _Sizes, tolerance: float) -> Array:
    """The chainages of the lines of nodes: the corners, where geogrids cross other lines, and enough between."""
    x = _corners(profile, tolerance)
    crossings = []
    for one, other in combinations(_lines(profile, x, clipped=False), 2):
        before, after = (one - other).T
        crosses = (before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > tolerance)
        crossings.append(x[:-1][crosses] + (np.diff(x) * before)[crosses] / (before - after)[crosses])
    x = _distinct(np.hstack([x, *crossings]), tolerance)
    stretch = _lengths(x, _lines(profile, x)) / np.diff(x)
    samples = (left + (right - left) * _SAMPLES for left, right in pairwise(x))
    return np.hstack([x[:1], *(_spaced(at, by / sizes.width(at)) for at, by in zip(samples, stretch, strict=True))])


def _lines(profile: Profile, x: Array, *, clipped: bool = True) -> Array:
    """The level of each boundary, then of each geogrid, at both ends of each strip. NaN where a geogrid is absent."""
    inside = x[:-1, None] + np.diff(x)[:, None] * [0.25, 0.75]
    levels = [profile.level(boundary, inside) for boundary in range(len(profile.boundaries))]
    ground, base = levels[0] + profile.tolerance, levels[-1] - profile.tolerance
    for grid in profile.section.reinforcement:
        grid_x, grid_y = floats(grid.line).T
        y = np.interp(inside, grid_x, grid_y, left=np.nan, right=np.nan)
        levels.append(np.where(((y > ground) | (y < base)) & clipped, np.nan, y))
    # Each line was read at the quarter points, clear of any vertical step, and is now carried on to the strip's ends.
    return floats(levels) @ floats([[1.5, -0.5], [-0.5, 1.5]])


def _lengths(x: Array, lines: Array) -> Array:
    """The length of the steepest line in each strip."""
    return floats(np.hypot(np.diff(x), np.nanmax(np.abs(lines[..., 1] - lines[..., 0]), axis=0)))


def _distinct(values: Array, tolerance: float) -> Array:
    """The values in order, without any that is within ``tolerance`` of the one before."""
    values = np.sort(values)
    return floats(values[np.append(True, np.diff(values) > tolerance)])


def _spaced(samples: Array, density: Array) -> Array:
    """Points after the first sample and up to the last, at about ``density`` to the metre."""
    count = np.append(0.0, np.cumsum(np.diff(samples) * (density[:-1] + density[1:]) / 2))
    intervals = max(int(count[-1] + 0.61), 1)
    evenly = np.linspace(0.0, count[-1], intervals + 1)[1:]
    return floats(np.interp(evenly, count, samples))


def _zipped(
    y: Array, below: tuple[int, int], above: tuple[int, int], strip: int, tolerance: float
) -> Iterator[tuple[int, int, int]]:
    """The triangles that fill one layer of a strip, from the bottom up.

    ``below`` and ``above`` are the left and right nodes on the layer's bottom and top. Each triangle takes the shorter
    diagonal. Where the two are about equal, they alternate.
    """
    left, right = below
    rise = (y[below[1]] - y[below[0]] + y[above[1]] - y[above[0]]) / 2
    while left < above[0] or right < above[1]:
        climb_left = right == above[1]
        if left < above[0] and right < above[1]:
            longer = abs(y[right] - y[left + 1] - rise) - abs(y[right + 1] - y[left] - rise)
            even = abs(longer) < 0.3 * min(y[left + 1] - y[left], y[right + 1] - y[right]) + tolerance
            climb_left = (strip + left - below[0]) % 2 == 0 if even else longer < 0
        yield left, right, (left if climb_left else right) + 1
        left, right = left + climb_left, right + (not climb_left)
