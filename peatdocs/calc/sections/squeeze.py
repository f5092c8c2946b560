"""Finds soft soil that may be squeezed out from under a stiff cover, which no single slip surface describes."""

import numpy as np

from peatdocs.calc.arrays import Array, Mask
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.profile import GroundState, Profile

_STIFFER = 4.0
"""A cover is stiff if it is this many times as strong as the soft soil, or has a geogrid in it."""
_WIDER = 4.0
"""A cover is wide if it is this many times the soft soil's depth. Under a wider one, the methods of slices give a
higher factor than finite elements do."""
_POINTS = 401


def squeezed_layer(section: Section) -> int | None:
    """The index of the first undrained layer that could be squeezed out, or None.

    Somewhere the layer must be open: under less cover than its own thickness. Elsewhere, along a stretch that is wide
    for its depth, it must lie under a stiff cover and be pressed by at least 2 cu more than where it is open.
    """
    profile = Profile(section)
    x = np.linspace(profile.x[0], profile.x[-1], _POINTS)
    for index, layer in enumerate(section.layers):
        top, bottom = profile.level(index, x), profile.level(_firm_below(section, index), x)
        thickness = top - bottom
        on_top, middle = GroundState(profile, x, top), GroundState(profile, x, (top + bottom) / 2)
        open_side = on_top.depth < thickness
        if layer.soil.drained or not open_side.any():
            continue
        pressure = on_top.overburden + profile.surcharge(x)
        pressed = (thickness > profile.tolerance) & (pressure - pressure[open_side].min() >= 2 * middle.cohesion)
        pressed &= _stiff(profile, x, index, _STIFFER * middle.cohesion)
        starts_and_ends = np.flatnonzero(np.diff(pressed, prepend=False, append=False))
        for first, last in starts_and_ends.reshape(-1, 2):
            depth = thickness[first:last].mean() + on_top.depth[open_side].min()
            if x[last - 1] - x[first] >= _WIDER * depth:
                return index
    return None


def _firm_below(section: Section, index: int) -> int:
    """The boundary that a layer is squeezed against. Undrained soil that is little stronger is squeezed with it."""
    soft = 2 * section.layers[index].soil.cohesion
    lower = enumerate(section.layers[index + 1 :], start=index + 1)
    return next((at for at, each in lower if each.soil.drained or each.soil.cohesion > soft), len(section.layers))


def _stiff(profile: Profile, x: Array, under: int, strength: Array) -> Mask:
    """Where a geogrid, or soil of this strength, lies over a layer."""
    stiff = np.zeros(len(x), dtype=bool)
    for index in range(under):
        top, bottom = profile.level(index, x), profile.level(index + 1, x)
        cover = GroundState(profile, x, (top + bottom) / 2)
        effective = cover.overburden + profile.surcharge(x) - cover.pore_pressure
        stiff |= (top - bottom > profile.tolerance) & (cover.cohesion + effective * cover.friction >= strength)
    for grid in profile.section.reinforcement:
        stiff |= (x > grid.line[0][0]) & (x < grid.line[-1][0])
    return stiff
