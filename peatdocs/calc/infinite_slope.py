"""Sliding of a long, uniform layer on its base (Skempton and DeLory 1957; Bromhead 1986).

Units are m, kPa, kN/m³ and degrees. ``water_level`` is the height of the water table as a fraction of the depth.
In the formulas, z is the vertical depth, β the slope, q the surcharge and m the water level.
Flat ground gives infinity, and a missing input (NaN) gives NaN.
"""

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats, safety_ratio


def vertical_stress(*, unit_weight: Values, depth: Values, surcharge: Values = 0.0) -> Array:
    """Total vertical stress on the base of the layer: σv = γ z + q."""
    return floats(unit_weight) * floats(depth) + floats(surcharge)


def shear_stress(*, unit_weight: Values, depth: Values, slope_deg: Values, surcharge: Values = 0.0) -> Array:
    """Shear stress on the base of the layer: τ = (γ z + q) sin β cos β."""
    slope = np.radians(floats(slope_deg))
    return vertical_stress(unit_weight=unit_weight, depth=depth, surcharge=surcharge) * np.sin(slope) * np.cos(slope)


def uplift(*, depth: Values, water_level: Values, water_unit_weight: Values) -> Array:
    """The part of the vertical stress that the water carries: γw m z."""
    return floats(water_unit_weight) * floats(water_level) * floats(depth)


def effective_normal_stress(*, vertical: Values, uplift: Values, slope_deg: Values) -> Array:
    """Effective stress at right angles to the base: σ′ = (σv − γw m z) cos² β, and never less than zero."""
    return floats(np.maximum(floats(vertical) - floats(uplift), 0.0) * np.cos(np.radians(floats(slope_deg))) ** 2)


def shear_strength(*, cohesion: Values, friction_angle_deg: Values, normal: Values) -> Array:
    """Coulomb's strength, c′ + σ′ tan φ′."""
    return floats(cohesion) + floats(normal) * np.tan(np.radians(floats(friction_angle_deg)))


def undrained(*, cu: Values, unit_weight: Values, depth: Values, slope_deg: Values, surcharge: Values = 0.0) -> Array:
    """Factor of safety in the short term, in total stress: F = cu ÷ ((γ z + q) sin β cos β)."""
    shear = shear_stress(unit_weight=unit_weight, depth=depth, slope_deg=slope_deg, surcharge=surcharge)
    return safety_ratio(cu, shear)


def drained(
    *,
    cohesion: Values,
    friction_angle_deg: Values,
    unit_weight: Values,
    depth: Values,
    slope_deg: Values,
    surcharge: Values = 0.0,
    water_level: Values = 1.0,
    water_unit_weight: Values = 9.81,
) -> Array:
    """Factor of safety in the long term, in effective stress, with seepage parallel to the slope.

    F = (c′ + (γ z + q − γw m z) cos² β tan φ′) ÷ ((γ z + q) sin β cos β).

    Effective stress stops at zero, so a buoyant layer keeps its cohesion and has no friction.
    """
    total = vertical_stress(unit_weight=unit_weight, depth=depth, surcharge=surcharge)
    water = uplift(depth=depth, water_level=water_level, water_unit_weight=water_unit_weight)
    normal = effective_normal_stress(vertical=total, uplift=water, slope_deg=slope_deg)
    strength = shear_strength(cohesion=cohesion, friction_angle_deg=friction_angle_deg, normal=normal)
    shear = shear_stress(unit_weight=unit_weight, depth=depth, slope_deg=slope_deg, surcharge=surcharge)
    return safety_ratio(strength, shear)


def required_cu(
    *, factor: Values, unit_weight: Values, depth: Values, slope_deg: Values, surcharge: Values = 0.0
) -> Array:
    """The undrained strength at which the factor of safety would equal ``factor``: F (γ z + q) sin β cos β."""
    return floats(factor) * shear_stress(unit_weight=unit_weight, depth=depth, slope_deg=slope_deg, surcharge=surcharge)
