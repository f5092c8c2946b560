"""A road floating on peat, in the short term: sliding, bearing and extrusion (O'Donnell; BS 8006).

Units are m, kPa, kN/m³ and degrees. ``load`` is S, the weight of the fill with the factored live load.
"""

from dataclasses import dataclass, replace

import numpy as np

from peatdocs.calc import infinite_slope
from peatdocs.calc.arrays import Array, Values, floats, safety_ratio

_TRIAL_BLOCKS = 400
"""The number of equal steps in which a block is thickened through the body of the peat, and then the weak layer."""


@dataclass(frozen=True)
class Peat:
    """The peat under a road. A crust at its top and a weak layer at its base are both parts of its depth."""

    depth: float
    unit_weight: float
    cu: float
    crust: float = 0.0
    """The thickness of the crust, whose strength is ``crust_cu``."""
    crust_cu: float = 0.0
    weak: float = 0.0
    """The thickness of the weak layer, whose strength is ``weak_cu``."""
    weak_cu: float = 0.0

    def with_weak_layer(self, *, cu: float, thickness: float) -> "Peat":
        """The same peat with a weak layer at its base, which never makes it stronger."""
        weak = min(thickness, self.depth)
        return replace(self, weak=weak, weak_cu=min(cu, self.cu), crust=min(self.crust, self.depth - weak))

    @property
    def body(self) -> float:
        """The thickness between the crust and the weak layer."""
        return max(self.depth - self.crust - self.weak, 0.0)

    @property
    def base_cu(self) -> float:
        """The strength on the base."""
        return self.weak_cu if self.weak else self.cu

    @property
    def mean_cu(self) -> float:
        """The mean strength over the depth."""
        return (self.crust * self.crust_cu + self.body * self.cu + self.weak * self.weak_cu) / self.depth


@dataclass(frozen=True)
class Extrusion:
    """The block of peat that is nearest to being squeezed out, and the forces on it in kN/m."""

    factor: float
    thickness: float
    active: float
    """Rha, the active thrust on the side of the block that is under the road's centre."""
    passive: float
    """Rhp, the passive resistance on the side that is under the road's edge."""
    top: float
    """Rr, the shear resistance along the top of the block."""
    base: float
    """Rs, the shear resistance along its base."""


def road_load(*, fill: Values, fill_unit_weight: Values, live_load: Values, live_load_factor: Values = 1.3) -> Array:
    """The load S in kPa: the thickness of the ``fill`` times its unit weight, plus the live load times its factor."""
    return floats(fill) * floats(fill_unit_weight) + floats(live_load_factor) * floats(live_load)


def sliding(peat: Peat, *, load: Values, slope_deg: Values) -> Array:
    """Factor of safety in sliding, as an undrained infinite slope: cu on the base ÷ ((γ z + S) sin β cos β)."""
    return infinite_slope.undrained(
        cu=peat.base_cu, unit_weight=peat.unit_weight, depth=peat.depth, slope_deg=slope_deg, surcharge=load
    )


def bearing(peat: Peat, *, load: Values, bearing_capacity_factor: float = 5.71) -> Array:
    """Factor of safety in bearing: Nc cu ÷ S, with the mean cu over the depth.

    The default Nc is Terzaghi's for a rough strip, 1 + 3π/2.
    """
    return safety_ratio(bearing_capacity_factor * peat.mean_cu, load)


def extrusion(peat: Peat, *, load: float, width: float) -> Extrusion:
    """The check against peat being squeezed out sideways from under the road.

    The factor is the lowest (Rhp + Rr + Rs) ÷ Rha of trial blocks of every thickness. Each lies under the crust, and
    reaches from the road's centre to its edge. Where Rha is not positive for any block, nothing drives extrusion: the
    factor is infinite and there is no block.
    """
    thickness, unloaded, passive, top, base = _blocks(peat, width)
    active = unloaded + load * thickness
    factors = safety_ratio(passive + top + base, active)
    if not np.isfinite(factors).any():
        return Extrusion(np.inf, *[np.nan] * 5)
    critical = factors.argmin()
    return Extrusion(*(float(each[critical]) for each in (factors, thickness, active, passive, top, base)))


def greatest_load(
    peat: Peat, *, slope_deg: float, width: float, limit: float = 1.4, bearing_capacity_factor: float = 5.71
) -> float:
    """The greatest load S, in kPa, at which sliding, bearing and extrusion all have a factor of at least ``limit``.

    Each of the three formulas is solved for S, and the least is taken. It is negative if the slope falls short of the
    limit with no road on it.
    """
    unit_shear = infinite_slope.shear_stress(unit_weight=1.0, depth=1.0, slope_deg=slope_deg)
    for_sliding = safety_ratio(peat.base_cu / limit, unit_shear) - peat.unit_weight * peat.depth
    for_bearing = bearing_capacity_factor * peat.mean_cu / limit
    thickness, unloaded, passive, top, base = _blocks(peat, width)
    for_extrusion = ((passive + top + base) / limit - unloaded) / thickness
    return min(float(for_sliding), for_bearing, float(for_extrusion.min(initial=np.inf)))


def _blocks(peat: Peat, width: float) -> tuple[Array, Array, Array, Array, Array]:
    """The trial blocks for extrusion, as five arrays: thickness, Rha with no load on the road, Rhp, Rr and Rs.

    The Rankine pressures are σv ∓ 2cu. They are summed down the side of the block, so a block that reaches into the
    weak layer has the mean cu over its thickness. For a block t thick, under a road B wide, the forces in kN/m are:

    - Rha = γ t²/2 − 2 cu t, to which the load adds S t;
    - Rhp = γ t²/2 + 2 cu t;
    - Rr and Rs = B/2 times the cu at the block's top and at its base.
    """
    steps = np.linspace(0, 1, _TRIAL_BLOCKS + 1)
    in_body = steps * peat.body
    in_weak = steps * peat.weak if peat.weak else np.empty(0)
    thickness = np.concatenate([in_body, peat.body + in_weak])
    side = np.concatenate([peat.cu * in_body, peat.cu * peat.body + peat.weak_cu * in_weak])
    base_cu = np.concatenate([np.full_like(in_body, peat.cu), np.full_like(in_weak, peat.weak_cu)])
    top_cu = np.full_like(thickness, peat.cu if peat.body else peat.base_cu)
    weight = peat.unit_weight * thickness**2 / 2
    length = width / 2
    real = thickness > 0
    return (
        thickness[real],
        (weight - 2 * side)[real],
        (weight + 2 * side)[real],
        length * top_cu[real],
        length * base_cu[real],
    )
