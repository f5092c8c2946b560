"""Which trial surfaces count as slips of the ground."""

import numpy as np

from peatdocs.calc.arrays import Mask, floats
from peatdocs.calc.sections._frame import SlipFrame
from peatdocs.calc.sections._slices import Slices

_TRACK = 1.0
"""In metres, about the width of a machine's track. A strip load stands for things that are no narrower."""
_ROUGHNESS = 0.1
"""A step in a slip's floor under this share of its depth is only roughness."""


def counted(frame: SlipFrame, slices: Slices, least_depth: float) -> Mask:
    """Which surfaces count: those that are buried and deep enough, could move, and are more than a crumbling edge."""
    counts: Mask = slices.buried & (slices.ground.depth.max(axis=1) >= 0.95 * least_depth)
    return counts & ~(_behind_facing(frame, slices) | _at_edge_of_load(frame, slices) | _climbs_wall(frame, slices))


def _behind_facing(frame: SlipFrame, slices: Slices) -> Mask:
    """Which slips lie in a face and are shallower than the spacing of its anchored geogrids. The facing holds those."""
    held = np.zeros(len(slices.x), dtype=bool)
    for face in frame.facings:
        inside = (slices.edge_x[:, 0] >= face.start) & (slices.edge_x[:, -1] <= face.end)
        held |= inside & (slices.ground.depth.max(axis=1) < face.spacing)
    return held


def _at_edge_of_load(frame: SlipFrame, slices: Slices) -> Mask:
    """The shallow slips, mostly in soil without cohesion, that take in only the edge of a load.

    Such soil has no strength at the ground, so any load fails it there if the slip is made small enough.
    """
    edge = np.zeros(len(slices.x), dtype=bool)
    if all(layer.soil.cohesion for layer in frame.section.layers):
        return edge
    for load in frame.section.loads:
        carried = np.minimum(slices.edge_x[:, -1], load.end) - np.maximum(slices.edge_x[:, 0], load.start)
        edge |= (carried > frame.tolerance) & (carried < min(_TRACK, 0.9 * (load.end - load.start)))
    granular = np.vecdot(slices.width, floats(slices.cohesion == 0)) > slices.width.sum(axis=1) / 2
    return np.asarray(edge & granular & (slices.ground.depth.max(axis=1) < _TRACK))


def _climbs_wall(frame: SlipFrame, slices: Slices) -> Mask:
    """The slips that follow a layer straight up a vertical step. No slice would carry the resistance of that step."""
    x, height = frame.walls
    if not x.size:
        return np.zeros(len(slices.x), dtype=bool)
    before, after = (
        slices.surfaces.level(np.clip(x + side, slices.edge_x[:, :1], slices.edge_x[:, -1:]))
        for side in (-10 * frame.tolerance, 10 * frame.tolerance)
    )
    high = height > _ROUGHNESS * slices.ground.depth.max(axis=1, keepdims=True)
    return np.asarray((high & (before - after > 100 * frame.tolerance)).any(axis=1))
