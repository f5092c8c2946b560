"""Draws apart the symbols of elements that would hide each other."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdocs.calc.arrays import Array, Mask
from peatdocs.figures.framing.frame import Frame
from peatdocs.figures.layers.kinds import MapLayer, Points, Stack

_HIDDEN = 0.6
"""A symbol is moved if it is nearer to another than this share of the distance at which they touch."""
_TURNS = np.radians([-30, -150, 90, 30, 150, -90, 0, 180, 60, 120, -60, -120])
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_STEPS = np.concatenate([far * _DIRECTIONS for far in (1.3, 1.9, 2.6, 3.4)])
"""The places to try, nearest first, in diameters."""


def spread(layers: Sequence[MapLayer], frame: Frame) -> tuple[list[MapLayer], list[Array]]:
    """The layers with hidden symbols moved, and a line on the sheet from each true place to its symbol.

    The first layer, and the first class in it, keeps its place. In a crowd with no free place a symbol stays.
    """
    taken = np.empty((0, 3))  # The easting, northing and radius of each symbol that has its place.
    ties: list[Array] = []
    result = list(layers)
    for number, layer in enumerate(layers):
        if not isinstance(layer, Points) or layer.stack is not Stack.ELEMENTS:
            continue
        places = layer.places.copy()
        seen = np.flatnonzero(frame.holds(layer.places) & (layer.classes >= 0))
        crowded = []
        for index in seen[np.argsort(layer.classes[seen], kind="stable")].tolist():
            radius = layer.symbols[layer.classes[index]].diameter / 2 * frame.metres_per_mm
            if _clear(places[index, None], radius, taken, _HIDDEN)[0]:
                taken = np.vstack([taken, (*places[index], radius)])
            else:
                crowded.append((index, radius))
        for index, radius in crowded:
            trials = places[index] + 2 * radius * _STEPS
            near = taken[np.abs(taken[:, :2] - places[index]).max(axis=1) < 9 * radius + taken[:, 2]]
            free = trials[_clear(trials, radius, near, 1.05) & frame.holds(trials)]
            if len(free):
                ties.append(frame.on_paper(np.array([places[index], free[0]])))
                places[index] = free[0]
                taken = np.vstack([taken, (*free[0], radius)])
        result[number] = _moved(layer, places) if crowded else layer
    return result, ties


def _clear(places: Array, radius: float, taken: Array, share: float) -> Mask:
    """Which places are apart from every taken symbol by at least this share of the distance at which they touch."""
    apart = np.hypot(*(places[:, None] - taken[:, :2]).T)
    return np.asarray((apart >= share * (radius + taken[:, 2:])).all(axis=0))


def _moved(layer: Points, places: Array) -> Points:
    """The layer with its points at new places. Their labels go with them."""
    labels = [
        label
        if label.point is None
        else replace(label, easting=places[label.point, 0], northing=places[label.point, 1])
        for label in layer.labels
    ]
    return replace(layer, places=places, labels=labels)
