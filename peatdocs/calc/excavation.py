"""The faces of an excavation in peat, in the short term (φ = 0). Units are m, kPa, kN/m³ and degrees.

A battered face is cut down to the base of the peat. Its toe is at the origin, and the ground lies to the right.
Where the ground rises behind the face, the base rises with it from the toe, and ``height`` is the peat's vertical
thickness.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.sections.model import Circle, Crack, Layer, Line, Section, Soil
from peatdocs.calc.sections.slip import Doubt, SliceMethod, Slip

_REACH = 30.0
"""How far the ground is modelled behind the crest, in heights of the face."""
_DEEPEST_CRACK = 0.5
"""The deepest tension crack, as a share of the face's height.

There has to be a limit, because a flooded crack that nears the base pushes over a sliver of any steep face."""


@dataclass(frozen=True)
class BatteredFace:
    """The lowest factors of a face, each on its own critical circle, and what is needed to draw it."""

    moment: float
    """The lowest factor by moment equilibrium."""
    horizontal: float
    """The lowest factor by horizontal equilibrium."""
    circle: Circle
    """The critical circle of the lower factor."""
    surface: Line
    """The arc of that circle, from the face to the ground behind."""
    ground: Line
    """The toe, the crest and a point far behind."""
    base: Line
    at_edge: bool
    """Whether the circle reaches the end of the ground modelled, so that sliding of the whole slope governs."""

    @property
    def governing(self) -> float:
        """The lower of the two factors."""
        return min(self.moment, self.horizontal)


@dataclass(frozen=True)
class FloodedCrack:
    """A tension crack behind a face, full of water."""

    depth: float
    water_unit_weight: float


@dataclass(frozen=True)
class CrackedFace:
    """The critical slip of a face with a flooded tension crack behind it."""

    factor: float
    surface: Line
    """From the face to the foot of the crack."""


def crack_depth(*, cu: Values, unit_weight: Values, height: Values) -> Array:
    """The depth to which undrained soil is in tension, 2cu/γ, but no more than half the face's height."""
    return floats(np.minimum(2 * floats(cu) / floats(unit_weight), _DEEPEST_CRACK * floats(height)))


def cracked_vertical_height(*, cu: Values, unit_weight: Values, water_unit_weight: float, limit: float) -> Array:
    """The tallest vertical face in level ground whose factor of safety reaches ``limit`` with a flooded crack.

    A face that low always has a crack of the greatest depth allowed, z = H/2. Its critical wedge is at 45°, with F =
    4cu(H − z) ÷ (γ(H² − z²) + γw z²), which is solved here for H.
    """
    share = _DEEPEST_CRACK
    weight = floats(unit_weight) * (1 - share**2) + water_unit_weight * share**2
    return floats(4 * floats(cu) * (1 - share) / (weight * limit))


def safe_vertical_height(
    *, cohesion: Values, unit_weight: Values, friction_angle_deg: Values = 0.0, factor: Values = 2.0
) -> Array:
    """Coulomb's critical height of a vertical face, 4c/γ · cos φ/(1 − sin φ), over ``factor``.

    With cu as the cohesion, leave the friction angle at 0: the drained φ′ belongs with c′ alone.
    """
    friction = np.radians(floats(friction_angle_deg))
    critical = 4 * floats(cohesion) / floats(unit_weight) * np.cos(friction) / (1 - np.sin(friction))
    return floats(critical / floats(factor))


def battered_face(
    *, cu: float, unit_weight: float, height: float, face_angle_deg: float, ground_slope_deg: float = 0.0
) -> BatteredFace:
    """Bishop's (1955) factors over circles down to the base of the peat.

    Moment: Σ cu b sec α ÷ Σ W sin α. Horizontal: Σ cu b sec²α ÷ Σ W tan α. A slice has the width b, the weight W and a
    base at the angle α. The face must be steeper than the ground.

    With φ = 0 a factor is cu/γH times a number that depends only on the two angles. So the search is made on a *unit
    face*, whose cu, γ and height are all 1, and faces of one shape share it.
    """
    moment, horizontal = (
        _unit_slip(face_angle_deg, ground_slope_deg, method, None)
        for method in (SliceMethod.BISHOP, SliceMethod.HORIZONTAL)
    )
    lower = min(moment, horizontal, key=lambda slip: slip.factor)
    section = _unit_section(face_angle_deg, ground_slope_deg)
    assert lower.circle is not None

    def scaled(line: Line) -> Line:
        return tuple((x * height, y * height) for x, y in line)

    return BatteredFace(
        moment=moment.factor * cu / (unit_weight * height),
        horizontal=horizontal.factor * cu / (unit_weight * height),
        circle=Circle(lower.circle.x * height, lower.circle.y * height, lower.circle.radius * height),
        surface=scaled(lower.surface),
        ground=scaled(section.layers[0].top),
        base=scaled(section.base),
        at_edge=Doubt.EDGE in lower.doubts,
    )


def cracked_face(
    crack: FloodedCrack,
    *,
    cu: float,
    unit_weight: float,
    height: float,
    face_angle_deg: float,
    ground_slope_deg: float = 0.0,
) -> CrackedFace:
    """Spencer's (1967) factor over surfaces of any shape, each of which ends at the foot of the crack."""
    slip = _unit_cracked_slip(face_angle_deg, ground_slope_deg, _unit_crack(crack, unit_weight, height))
    surface = tuple((x * height, y * height) for x, y in slip.surface)
    return CrackedFace(slip.factor * cu / (unit_weight * height), surface)


def steepest_batter(
    *,
    cu: float,
    unit_weight: float,
    height: float,
    ground_slope_deg: float = 0.0,
    limit: float = 1.3,
    crack: FloodedCrack | None = None,
) -> float:
    """The steepest face, in whole degrees, whose factors of safety all reach ``limit``. NaN if there is none.

    Each check in turn drops the angles that fail it from the steep end of the range. A steeper face is taken to have a
    lower factor, so the first angle to fail is found by bisection.
    """
    needed = limit * unit_weight * height / cu  # The factor that the unit face must have.

    def passing(angles: range, method: SliceMethod, least: float, flooded: FloodedCrack | None = None) -> range:
        """The angles whose critical circle on the unit face has a factor of at least ``least``."""

        def fails(angle: int) -> bool:
            return _unit_slip(angle, ground_slope_deg, method, flooded).factor < least

        if angles and fails(angles[-1]):
            return angles[: bisect_left(angles, True, hi=len(angles) - 1, key=fails)]
        return angles

    angles = range(math.floor(ground_slope_deg) + 1, 91)
    unit_crack = crack and _unit_crack(crack, unit_weight, height)
    angles = passing(angles, SliceMethod.BISHOP, needed, unit_crack)
    for method in (SliceMethod.BISHOP, SliceMethod.HORIZONTAL):
        angles = passing(angles, method, needed)
    # With a crack, surfaces of any shape must pass too, and they are slow to search. So circles choose which angle to
    # try next, allowing for how much they overrated the last angle that was tried.
    passed, overrated = angles[:0], 1.0
    while unit_crack and len(angles) > len(passed):
        likely = passing(angles, SliceMethod.BISHOP, needed * overrated, unit_crack)
        tried = angles[: max(len(likely), len(passed) + 1)]
        any_shape = _unit_cracked_slip(tried[-1], ground_slope_deg, unit_crack).factor
        overrated = _unit_slip(tried[-1], ground_slope_deg, SliceMethod.BISHOP, unit_crack).factor / any_shape
        if any_shape >= needed:
            passed = tried
        else:
            angles = tried[:-1]
    return float(angles[-1]) if angles else math.nan


def _unit_crack(crack: FloodedCrack, unit_weight: float, height: float) -> FloodedCrack:
    """The crack scaled to the unit face. It is rounded, so that faces of one shape share their cached searches."""
    return FloodedCrack(round(crack.depth / height, 9), round(crack.water_unit_weight / unit_weight, 9))


def _unit_section(face_angle_deg: float, ground_slope_deg: float, crack: FloodedCrack | None = None) -> Section:
    """The unit face: a section whose height, cu and γ are all 1."""
    if not 0 <= ground_slope_deg < face_angle_deg <= 90:
        raise ValueError("A face must be steeper than the ground behind it, and no steeper than vertical.")
    rise = math.tan(math.radians(ground_slope_deg))
    crest = 0.0 if face_angle_deg == 90 else 1 / (math.tan(math.radians(face_angle_deg)) - rise)
    end = 2 * crest + _REACH
    ground = ((0.0, 0.0), (crest, 1 + crest * rise), (end, 1 + end * rise))
    # The floor of the excavation comes first, so that a vertical face is a step within the section.
    base = ((-1.0, 0.0), (0.0, 0.0), (end, end * rise))
    section = Section((Layer(Soil("peat", 1.0, 1.0, drained=False), ground),), base)
    if crack is None:
        return section
    return replace(section, crack=Crack(crack.depth, water=1.0), water_unit_weight=crack.water_unit_weight)


@lru_cache(maxsize=4096)
def _unit_slip(face_angle_deg: float, ground_slope_deg: float, method: SliceMethod, crack: FloodedCrack | None) -> Slip:
    """The critical circle with cu, γ and the height all 1. A real face's factor is this one times cu/γH."""
    from peatdocs.calc.sections.limit_equilibrium import critical_circle  # A site with no face needs no search.

    slip = critical_circle(_unit_section(face_angle_deg, ground_slope_deg, crack), method)
    assert slip is not None
    return slip


@lru_cache(maxsize=4096)
def _unit_cracked_slip(face_angle_deg: float, ground_slope_deg: float, crack: FloodedCrack) -> Slip:
    """The critical surface of any shape on the unit face, with a flooded crack."""
    from peatdocs.calc.sections.limit_equilibrium import critical_slide

    circle = _unit_slip(face_angle_deg, ground_slope_deg, SliceMethod.BISHOP, crack)
    return critical_slide(_unit_section(face_angle_deg, ground_slope_deg, crack), circle=circle) or circle
