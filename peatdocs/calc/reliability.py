"""The probability that an infinite slope has a factor of safety under 1, when its parameters are lognormal.

The parameters are independent of each other. Units are m, kPa, kN/m³ and degrees. The undrained analysis is the drained
one with cu as the cohesion and no friction. The reliability index β is the number of standard deviations of a normal
variable that has the same chance of being exceeded, so the probability is Φ(−β).
"""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Self

import numpy as np
from scipy.special import ndtr, ndtri

from peatdocs.calc import infinite_slope
from peatdocs.calc.arrays import Array, Values, equal_groups, floats

SAMPLES = 100_000
LEAST_SAMPLED = 3 / SAMPLES
"""Where no sample fails, the probability is under this with 95% confidence, since e⁻³ is 0.05."""
PARAMETERS = ("cohesion", "friction_angle_deg", "unit_weight", "depth")
_SEED = 1997
_STEEPEST_FRICTION_DEG = 89.0


@dataclass(frozen=True)
class Lognormal:
    """A positive quantity whose logarithm is normal. With a ``cov`` of zero it is fixed."""

    mean: Values
    cov: float = 0.0
    """The coefficient of variation, which is the standard deviation over the mean."""

    @property
    def sigma(self) -> float:
        """The standard deviation of the logarithm: √ln(1 + cov²)."""
        return math.sqrt(math.log1p(self.cov**2))

    @property
    def median(self) -> Array:
        """The value that is exceeded half of the time: mean ÷ √(1 + cov²)."""
        return floats(self.mean) / math.sqrt(1 + self.cov**2)

    def score(self, value: Values) -> Array:
        """The standard normal variable that goes with a value, ln(value ÷ median) ÷ σ. It is −∞ at zero or less."""
        with np.errstate(divide="ignore"):
            return floats(np.log(np.maximum(value, 0) / self.median) / self.sigma)

    def times(self, other: "Lognormal") -> Self:
        """The product with an independent one, which is lognormal too."""
        cov = math.sqrt((1 + self.cov**2) * (1 + other.cov**2) - 1)
        return replace(self, mean=floats(self.mean) * floats(other.mean), cov=cov)


@dataclass(frozen=True)
class UncertainSoil:
    """One soil at many places, with a distribution for each of its parameters.

    The depth's mean is an array with a value for each place. So may the cohesion's be, if there is no friction. The
    other means are single numbers.
    """

    cohesion: Lognormal
    friction_angle_deg: Lognormal
    unit_weight: Lognormal
    depth: Lognormal
    surcharge: float = 0.0
    uplift_per_m: float = 0.0
    """The water pressure on the base for each metre of depth."""

    @property
    def frictionless(self) -> bool:
        """Whether the strength is the cohesion alone."""
        return not np.any(self.friction_angle_deg.mean)

    @property
    def varied(self) -> list[str]:
        """The parameters that are not fixed."""
        return [name for name in PARAMETERS if getattr(self, name).cov]


def probability(beta: Values) -> Array:
    """The probability of failure that goes with a reliability index: Φ(−β)."""
    return floats(ndtr(-floats(beta)))


def index(chance: Values) -> Array:
    """The reliability index that goes with a probability of failure p: −Φ⁻¹(p)."""
    return floats(-ndtri(floats(chance)))


def exact_index(layer: UncertainSoil, slope_deg: Array) -> Array | None:
    """The reliability index at each place, whose slope must not be flat. None if it has no closed form.

    It has one if there is neither friction nor surcharge, or if only one parameter varies.
    """
    if layer.frictionless:
        # Then only the weight on the base matters, and not how it divides into a unit weight and a depth.
        layer = replace(layer, unit_weight=layer.unit_weight.times(layer.depth), depth=Lognormal(1.0))
        if not layer.surcharge and layer.varied:
            return _lognormal_factor(layer, slope_deg)
    return _one_varied(layer, layer.varied[0], slope_deg) if len(layer.varied) == 1 else None


def fails_at_means(layer: UncertainSoil, slope_deg: Array) -> Array:
    """True where the layer fails with every parameter at its mean."""
    return np.asarray(np.maximum(*_margins(layer, slope_deg)) < 0)


def failures(layer: UncertainSoil, slope_deg: Array, *, depth_step: float) -> Array:
    """How many of the ``SAMPLES`` fail at each place, by Monte Carlo. Slopes must be over 0° and no more than 45°.

    A sample fails where a place's *demand* is over the sample's *capacity*:

    - With no friction, the demand is sin β cos β ÷ the mean cu, and the capacity is the sample's cu, as a multiple of
      that mean, ÷ σv.
    - With friction, the demand is tan β, and the capacity is the tangent of the steepest slope that would stand.

    A capacity depends on the place only through its mean depth. So depths are rounded up to a whole ``depth_step``, in
    m, and all places of one depth share their capacities. The work then hardly grows with the number of places.
    """
    cohesion, friction, unit_weight, deepening = (
        _multiples_of_mean(getattr(layer, name), normals) for name, normals in zip(PARAMETERS, _normals(), strict=True)
    )
    unit_weight = unit_weight * floats(layer.unit_weight.mean)
    if layer.frictionless:
        demand = infinite_slope.shear_stress(unit_weight=1, depth=1, slope_deg=slope_deg) / floats(layer.cohesion.mean)
    else:
        demand = np.tan(np.radians(slope_deg))
        cohesion = cohesion * floats(layer.cohesion.mean)
        angle_deg = np.minimum(friction * floats(layer.friction_angle_deg.mean), _STEEPEST_FRICTION_DEG)
        friction = np.tan(np.radians(angle_deg))
    steps = np.maximum(np.ceil(floats(layer.depth.mean) / depth_step - 1e-6), 1)
    counts = np.empty(len(steps))
    for places in equal_groups(steps):
        depth = deepening * (steps[places[0]] * depth_step)
        vertical = unit_weight * depth + layer.surcharge
        if layer.frictionless:
            capacity = cohesion / vertical
        else:
            capacity = _steepest_standing(cohesion, friction, vertical, layer.uplift_per_m * depth)
        failing_somewhere = np.sort(capacity[capacity < demand[places].max()])
        counts[places] = np.searchsorted(failing_somewhere, demand[places])
    return counts


def sampling_error(chance: Values) -> Array:
    """The standard error of a probability p that was counted from n samples: √(p (1 − p) ÷ n)."""
    return floats(np.sqrt(floats(chance) * (1 - floats(chance)) / SAMPLES))


def _multiples_of_mean(parameter: Lognormal, normals: Array) -> Array:
    """Samples of a parameter, each divided by its mean, from samples of a standard normal variable."""
    return floats(Lognormal(1.0, parameter.cov).median * np.exp(parameter.sigma * normals))


@cache
def _normals() -> Array:
    """Standard normal samples, with a row for each parameter.

    They come from ``RandomState``, the one generator whose numbers NumPy promises never to change.
    """
    return np.random.RandomState(_SEED).standard_normal((len(PARAMETERS), SAMPLES))


def _steepest_standing(cohesion: Array, tan_friction: Array, vertical: Array, uplift: Array) -> Array:
    """The tangent t of the slope at which the factor falls to 1, and NaN if it never does.

    Strength equals stress where c t² − σ t + s = 0, with s the strength on level ground. The other root is over 45°.
    """
    on_level = cohesion + np.maximum(vertical - uplift, 0) * tan_friction
    with np.errstate(invalid="ignore"):
        return floats(2 * on_level / (vertical + np.sqrt(vertical**2 - 4 * cohesion * on_level)))


def _lognormal_factor(layer: UncertainSoil, slope_deg: Array) -> Array:
    """The reliability index with no friction and no surcharge: ln(median F) ÷ √(σ² of cu + σ² of the weight).

    The factor is then one lognormal over another, and so is lognormal itself.
    """
    strength, weight = layer.cohesion, layer.unit_weight
    median = infinite_slope.undrained(cu=strength.median, unit_weight=weight.median, depth=1, slope_deg=slope_deg)
    with np.errstate(divide="ignore"):
        return floats(np.log(median) / math.hypot(strength.sigma, weight.sigma))


def _margins(layer: UncertainSoil, slope_deg: Array) -> tuple[Array, Array]:
    """Strength less stress at the means: with the cohesion alone, and with a friction that may be negative.

    Effective stress stops at zero, so the true margin is the greater of the two.
    """
    weights = {"unit_weight": layer.unit_weight.mean, "depth": layer.depth.mean, "surcharge": layer.surcharge}
    unaided = floats(layer.cohesion.mean) - infinite_slope.shear_stress(slope_deg=slope_deg, **weights)
    effective = infinite_slope.vertical_stress(**weights) - layer.uplift_per_m * floats(layer.depth.mean)
    friction = (
        effective * np.cos(np.radians(slope_deg)) ** 2 * np.tan(np.radians(floats(layer.friction_angle_deg.mean)))
    )
    return unaided, unaided + friction


def _one_varied(layer: UncertainSoil, name: str, slope_deg: Array) -> Array:
    """The reliability index where only the parameter ``name`` varies.

    Both of the :func:`_margins` are straight lines in any one parameter, or in tan φ′, so each is found from its values
    at 0 and 1. The layer fails between ``low`` and ``high``, where both are negative, and the probability of failure is
    that of the parameter lying there.
    """
    angle = name == "friction_angle_deg"
    fixed: list[dict[str, Any]] = [{name: Lognormal(value)} for value in (0, 45 if angle else 1)]
    at_zero, at_one = (_margins(replace(layer, **change), slope_deg) for change in fixed)
    low, high = np.zeros(slope_deg.shape), np.full(slope_deg.shape, np.inf)
    for start, end in zip(at_zero, at_one, strict=True):
        rise = end - start
        root = -start / np.where(rise == 0, 1, rise)
        low = np.where(rise < 0, np.maximum(low, root), low)
        high = np.where(rise > 0, np.minimum(high, root), high)
        high = np.where((rise == 0) & (start >= 0), 0, high)
    if angle:
        low, high = (np.where(np.isinf(each), each, np.degrees(np.arctan(each))) for each in (low, high))
    low, high = getattr(layer, name).score(low), getattr(layer, name).score(high)
    # A single tail gives its index directly, which keeps it exact where the probability is too small to hold.
    between = index(np.maximum(ndtr(-low) - ndtr(-high), 0))
    return np.select([low >= high, np.isneginf(low), np.isposinf(high)], [np.inf, -high, low], between)
