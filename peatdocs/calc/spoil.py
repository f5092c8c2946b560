"""Peat that is placed on peat, in the short term (O'Donnell). Units are m, kPa, kN/m³ and degrees."""

import numpy as np

from peatdocs.calc import infinite_slope
from peatdocs.calc.arrays import Array, Values, floats, safety_ratio


def repository(
    *, cu: Values, unit_weight: Values, depth: Values, slope_deg: Values, placed_depth: Values, load_factor: float = 1.3
) -> Array:
    """Factor of safety against sliding of peat z deep, with a depth d placed on it, on a slope of β.

    F = cu ÷ (γ (z + f d) sin β cos β), where f is the ``load_factor``. Both have the same unit weight γ.
    """
    loaded = floats(depth) + load_factor * floats(placed_depth)
    return infinite_slope.undrained(cu=cu, unit_weight=unit_weight, depth=loaded, slope_deg=slope_deg)


def greatest_placed_depth(
    *, cu: Values, unit_weight: Values, depth: Values, slope_deg: Values, limit: float, load_factor: float = 1.3
) -> Array:
    """The placed depth at which a repository's factor falls to ``limit``.

    d = (cu ÷ (F γ sin β cos β) − z) ÷ f. It is zero if the bare slope is under the limit, and infinite on flat ground.
    """
    shear_per_metre = infinite_slope.shear_stress(unit_weight=unit_weight, depth=1.0, slope_deg=slope_deg)
    greatest_total = safety_ratio(floats(cu) / limit, shear_per_metre)
    return np.maximum((greatest_total - floats(depth)) / load_factor, 0.0)


def detailed_strength(*, cu: Values, strength_factor: float = 1.4, weak_cu: float = 2.5) -> Array:
    """The strength on the base in the detailed check: the peat's over its factor, or the weak layer's if less."""
    return np.minimum(floats(cu) / strength_factor, weak_cu)
