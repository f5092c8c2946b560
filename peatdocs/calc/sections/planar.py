"""The infinite slope along each layer of a section: a closed form to check its searches against."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from peatdocs.calc.arrays import Array, Mask, floats, safety_ratio
from peatdocs.calc.sections._frame import SlipFrame, frames
from peatdocs.calc.sections._surfaces import TOP, floor_level
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.profile import GroundState, Profile, water_pressure

_STRIPS = 100
_LEAST_LENGTH = 5.0
"""The shortest stretch, in multiples of its depth. A shorter one is nothing like an infinite slope."""
_EVEN = 0.25
"""The depth at each end of a stretch is within this share of its mean."""
_WEDGE_POINTS = (np.arange(8)[:, None] + 0.5) / 8
"""The shares of its depth at which the strength of an end wedge is sampled."""


@dataclass(frozen=True)
class Plane:
    """The weakest even stretch of the top or the bottom of a layer."""

    layer: int
    at_top: bool
    rightwards: bool
    start: float
    end: float
    depth: float
    slope_deg: float
    infinite: float
    """The strength along the stretch over the shear on it, each as on an infinite slope."""
    with_ends: float
    """The same for a slab of just that length, which must also shear a wedge of soil at each end."""
    beyond: float
    """Where it reaches an end of the section, the infinite slope's factor there. Otherwise infinity."""


@dataclass(frozen=True)
class Uplift:
    """Where a layer's own head comes nearest to lifting the soil above it."""

    layer: int
    x: float
    factor: float
    """The weight above, without variable loads, over the pressure of the water."""


def weakest_planes(section: Section) -> list[Plane]:
    """The weakest plane of each layer, lowest factor first. A layer with no even stretch that could slide has none."""
    found = sorted(
        (plane for one_way in planes_each_way(section) for plane in one_way), key=lambda plane: plane.with_ends
    )
    return [plane for index, plane in enumerate(found) if all(plane.layer != other.layer for other in found[:index])]


@lru_cache(maxsize=64)
def planes_each_way(section: Section) -> tuple[tuple[Plane, ...], ...]:
    """The planes of each of the section's frames. They are kept, since its searches and its checks all need them."""
    return tuple(tuple(_planes(frame)) for frame in frames(section))


def _planes(frame: SlipFrame) -> Iterator[Plane]:
    """The weakest stretch of the top and of the bottom of each layer, for slips one way."""
    for layer in range(len(frame.section.layers)):
        for at_top in (False, True) if may_slide_on_top(frame, layer) else (False,):
            if plane := _weakest(frame, layer, at_top=at_top):
                yield plane


def may_slide_on_top(profile: Profile, layer: int) -> bool:
    """Whether a layer lies under another, and gains strength with depth, so that it may be weakest at its top."""
    soil = profile.section.layers[layer].soil
    return bool(layer and (soil.friction_angle_deg or soil.cohesion_gradient))


def least_uplift(section: Section) -> Uplift | None:
    """Where water comes nearest to lifting the soil above it, or None if it presses nowhere.

    It looks along the top and the bottom of every layer that has a head of its own.
    """
    profile, found = Profile(section), []
    x = np.union1d(np.linspace(profile.x[0], profile.x[-1], 4 * _STRIPS), profile.corners)
    with_own_head = [index for index, layer in enumerate(section.layers) if layer.water_table]
    for layer, lift in product(with_own_head, (TOP, 0.0)):
        bottom = profile.level(layer + 1, x)
        y = bottom + lift * (profile.level(layer, x) - bottom)
        ground = GroundState(profile, x, y)
        ratio = safety_ratio(ground.overburden + profile.lasting_pressure(x), water_pressure(profile, ground, x, y))
        # Where the layer comes out at the ground, its water is a spring and lifts nothing.
        ratio[(ground.layer != layer) | (ground.depth < profile.least_depths[layer] / 10)] = np.inf
        found.append(Uplift(layer, float(x[ratio.argmin()]), float(ratio.min())))
    return min((each for each in found if np.isfinite(each.factor)), key=lambda each: each.factor, default=None)


def _weakest(frame: SlipFrame, layer: int, *, at_top: bool) -> Plane | None:
    """The even stretch of a layer's top or bottom that has the lowest factor, counting the wedges at its ends.

    The section is cut into strips, and every run of them is tried, with the variable loads all on and all off.
    """
    edges = np.linspace(frame.x[0] + frame.tolerance, frame.x[-1] - frame.tolerance, _STRIPS + 1)
    x, width = (edges[:-1] + edges[1:]) / 2, edges[1] - edges[0]
    lift = floats(TOP if at_top else 0.0)
    y = floor_level(frame, layer, lift, x)
    angle = np.arctan(np.diff(floor_level(frame, layer, lift, edges)) / width)
    ground = GroundState(frame, x, y)
    toe, head = np.triu_indices(_STRIPS)  # The first and the last strip of every run.

    def total(values: Array) -> Array:
        """The integral of a value along each run of strips."""
        running = np.append(0.0, np.cumsum(values * width))
        return floats(running[head + 1] - running[toe])

    length = (head + 1 - toe) * width
    depth = total(ground.depth) / length
    absent = (ground.layer != layer) | (ground.depth < 1e-3 * frame.thickness)
    even = (
        (total(floats(absent)) < width / 2)
        & (length >= _LEAST_LENGTH * depth)
        & ~_reinforced(frame, x, ground.depth)[head]
    )
    even &= np.maximum(np.abs(ground.depth[toe] - depth), np.abs(ground.depth[head] - depth)) <= _EVEN * depth
    if not even.any():
        return None
    found = []
    loadings = [frame.surcharge(x)]
    if frame.section.variable_loads:
        loadings.append(frame.surcharge(x, (load for load in frame.section.loads if load.permanent)))
    for load in loadings:
        stresses = _stresses(frame, ground, edges, angle, load)
        strength, shear = (total(each / np.cos(angle) ** 2) for each in stresses)
        wedge, thrust = _wedges(frame, x, ground.depth, load)
        held_back = np.maximum(thrust[toe] - thrust[head], 0.0)
        with_ends = safety_ratio(strength + wedge[toe] + wedge[head], shear - held_back)
        with_ends[~even | (shear < 1e-6 * total(ground.overburden))] = np.inf
        best = int(with_ends.argmin())
        reached = [toe[best] == 0, head[best] == _STRIPS - 1]
        beyond = float(np.where(reached, safety_ratio(*stresses)[[0, -1]], np.inf).min())
        found.append((float(with_ends[best]), float(safety_ratio(strength[best], shear[best])), beyond, best))
    lowest, infinite, beyond, best = min(found)
    if np.isinf(lowest):
        return None
    start, end = sorted(frame.world(edges[[toe[best], head[best] + 1]], 0.0)[0].tolist())
    slope = float(np.degrees(np.arctan(total(np.tan(angle))[best] / length[best])))
    return Plane(layer, at_top, frame.rightwards, start, end, float(depth[best]), slope, infinite, lowest, beyond)


def _stresses(frame: SlipFrame, ground: GroundState, edges: Array, angle: Array, load: Array) -> tuple[Array, Array]:
    """The shear strength and the shear stress, in kPa, on an infinite slope like each strip.

    With a vertical stress σv, a sideways one σh and a base at the ``angle`` β in radians, the shear is (σv sin β + σh
    cos β) cos β. The normal stress is (σv cos β − σh sin β) cos β, plus the pressure of any standing water.
    """
    standing = frame.standing_water(edges)
    down = ground.overburden + load
    # Standing water presses harder where it is deeper, which is how it buoys the slab up.
    sideways = frame.section.seismic * ground.overburden + ground.depth * np.diff(standing) / np.diff(edges)
    sin, cos = np.sin(angle), np.cos(angle)
    effective = (down * cos - sideways * sin) * cos + (standing[:-1] + standing[1:]) / 2 - ground.pore_pressure
    return ground.cohesion + np.maximum(effective, 0.0) * ground.friction, (down * sin + sideways * cos) * cos


def _wedges(frame: SlipFrame, x: Array, depth: Array, load: Array) -> tuple[Array, Array]:
    """At each x, the resistance of a wedge at 45° through the soil above the plane, and the push of that soil.

    Both are in kN/m. They are 2 z times the mean strength, and z times the mean vertical stress, over the ``depth`` z.
    """
    x = np.broadcast_to(x, (len(_WEDGE_POINTS), len(x)))
    ground = GroundState(frame, x, frame.level(0, x) - _WEDGE_POINTS * depth)
    effective = np.maximum(ground.overburden + load + frame.standing_water(x) - ground.pore_pressure, 0.0)
    strength = ground.cohesion + effective * ground.friction
    return 2 * depth * strength.mean(axis=0), depth * (ground.overburden + load).mean(axis=0)


def _reinforced(frame: SlipFrame, x: Array, depth: Array) -> Mask:
    """Where a geogrid could hold the head of a slab."""
    held = np.zeros(len(x), dtype=bool)
    for grid in frame.section.reinforcement:
        held |= (x > grid.line[0][0] - depth) & (x < grid.line[-1][0] + depth)
    return held
