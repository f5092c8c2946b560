"""Points on a chart: any number of them at a bounded cost, and labels that keep clear of one another.

Set the limits of the axes first, since both work in millimetres on the page.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from peatdocs import appearance
from peatdocs.calc.arrays import Array, Mask, Values, floats
from peatdocs.figures.drafting import lettering
from peatdocs.figures.drafting.sizes import MM_PER_INCH

_CELL_MM = 0.4
_MOST_VECTORS = 2500
_LABEL_SIZE = 8.0
_LABEL_HEIGHT_MM = 3.4
_OFFSETS = np.array(
    [
        (reach * np.cos(angle), reach * np.sin(angle))
        for reach in (3.5, 6, 9, 13, 18)
        for angle in np.radians((20, 0, 45, 340, 315, 65, 90, 160, 180, 135, 225, 270))
    ]
)
"""The steps in mm from a point to the places where its label may start, nearest first."""


def points(axes: Axes, x: Values, y: Values, **style: Any) -> None:
    """Mark each point, leaving out those that would print on top of another. A dense cloud becomes a picture."""
    data = np.column_stack([floats(x), floats(y)])
    cells = np.round(_on_page(axes, data) / _CELL_MM)
    kept = np.sort(np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True)[1])
    axes.plot(*data[kept].T, linestyle="none", clip_on=False, rasterized=len(kept) > _MOST_VECTORS, **style)


def name_points(axes: Axes, named: Iterable[tuple[str, float, float]], others: Values) -> None:
    """Label points, each where it covers no label and fewest of ``others``, which are rows of x and y."""
    frame = Bbox(axes.bbox.get_points() * _mm_per_pixel(axes))
    crowd = _on_page(axes, floats(others))
    taken: list[Bbox] = []
    for name, x, y in named:
        text = lettering.shortened(name, 50, _LABEL_SIZE)
        point = _on_page(axes, np.array([[x, y]]))[0]
        choice = _clearest(point, lettering.width_mm(text, _LABEL_SIZE) + 1, frame, taken, crowd)
        if choice is None:
            continue
        box, anchor = choice
        taken += [box, Bbox(np.sort([(3 * point + anchor) / 4, anchor], axis=0))]
        to_data = axes.transData.inverted().transform
        centre, end = to_data(np.array([box.get_points().mean(axis=0), anchor]) / _mm_per_pixel(axes))
        halo = {"boxstyle": "square,pad=0.08", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
        axes.text(centre[0], centre[1], text, size=_LABEL_SIZE, ha="center", va="center", bbox=halo, zorder=6)
        axes.plot((x, end[0]), (y, end[1]), color=appearance.INK, linewidth=0.4, zorder=5)


def _clearest(
    point: Array, width: float, frame: Bbox, taken: Sequence[Bbox], crowd: Array
) -> tuple[Bbox, Array] | None:
    """The best box for a label, and the place on its edge that faces the point. Each row below is one place to try."""
    reach = np.hypot(*_OFFSETS.T)
    half = np.array([width, _LABEL_HEIGHT_MM]) / 2
    anchors = point + _OFFSETS
    centres = anchors + half * np.clip(_OFFSETS / reach[:, None] * (4, 1.2), -1, 1)
    low, high = centres - half, centres + half
    inside = (low >= frame.min).all(axis=1) & (high <= frame.max).all(axis=1)
    free = inside & (_overlaps(low, high, taken) == 0)
    if not free.any():
        return None
    near = crowd[np.abs(crowd - point).max(axis=1) < width + 20]
    covered = np.array([np.count_nonzero(_within(near, centre, half + 0.8)) for centre in centres])
    leader_starts = point + _OFFSETS / 4
    crossed = _overlaps(np.minimum(leader_starts, anchors), np.maximum(leader_starts, anchors), taken)
    costs = reach.round(3) + 12 * np.minimum(covered, 5) + 20 * crossed
    best = np.argmin(np.where(free, costs, np.inf))
    return Bbox([low[best], high[best]]), anchors[best]


def _within(places: Array, centre: Array, half: Array) -> Mask:
    """Which places lie in a box, given by its centre and half its width and height."""
    return np.asarray((np.abs(places[:, 0] - centre[0]) < half[0]) & (np.abs(places[:, 1] - centre[1]) < half[1]))


def _overlaps(low: Array, high: Array, taken: Sequence[Bbox]) -> Array:
    """How many of ``taken`` each box overlaps. The boxes are given by their lower left and upper right corners."""
    counts = np.zeros(len(low))
    for box in taken:
        counts += (low < box.max).all(axis=1) & (high > box.min).all(axis=1)
    return counts


def _mm_per_pixel(axes: Axes) -> float:
    return MM_PER_INCH / float(axes.figure.dpi)


def _on_page(axes: Axes, data: Array) -> Array:
    return floats(axes.transData.transform(data)) * _mm_per_pixel(axes)
