"""Mohr-Coulomb soil in plane strain: elastic, perfectly plastic, with associated flow. Tension is positive.

A stress is held as three numbers: the centre of Mohr's circle, s = (σx + σy)/2, and the two components of its radius,
(σx − σy)/2 and τ. The matching strains are εx + εy, εx − εy and γ. The stress out of the plane is the intermediate one
at collapse, so it plays no part. Arrays have a row for each component and a column for each point.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from peatdocs.calc.arrays import Array, floats


@dataclass(frozen=True)
class PointSoils:
    """The soil at each point."""

    bulk: Array
    """The bulk modulus in the plane, λ + G."""
    shear: Array
    cohesion: Array
    friction: Array
    """tan φ′."""
    weakened: Array
    """1 where strength is divided by the factor, and 0 where it is not."""

    @cached_property
    def moduli(self) -> Array:
        return np.stack([self.bulk, self.shear, self.shear])


class Envelope:
    """The failure envelope with c′ and tan φ′ both divided by a factor F.

    The radius of Mohr's circle may be at most c cos φ − s sin φ. ``intercept`` is c cos φ, and ``sin`` is sin φ.
    """

    def __init__(self, material: PointSoils, factor: float) -> None:
        self.material = material
        divisor = np.hypot(np.where(material.weakened, factor, min(factor, 1.0)), material.friction)
        self.sin, self.intercept = material.friction / divisor, material.cohesion / divisor
        self.rate = np.maximum(material.weakened, factor < 1) * (factor / divisor) ** 2
        """The share of ``sin`` and of ``intercept`` that is lost for each unit of ln F."""
        self.modulus = material.shear + material.bulk * self.sin**2


class Return:
    """The return mapping: takes an elastic trial stress back to the nearest ``stress`` that the soil can carry.

    The excess of the trial's radius over the envelope, divided by G + K sin² φ, is the plastic flow. That shrinks the
    radius by G times itself, and moves the centre towards compression by K sin φ times itself. A circle that would
    shrink past nothing goes to the envelope's apex.
    """

    def __init__(self, envelope: Envelope, trial: Array) -> None:
        self._envelope, self._trial = envelope, trial
        material = envelope.material
        self._radius = np.sqrt(trial[1] ** 2 + trial[2] ** 2) + 1e-100
        excess = self._radius + trial[0] * envelope.sin - envelope.intercept
        self._flow = np.maximum(excess, 0.0) / envelope.modulus
        self._kept = 1 - material.shear * self._flow / self._radius
        self.stress = trial * np.maximum(self._kept, 0.0)
        self.stress[0] = trial[0] - material.bulk * envelope.sin * self._flow
        self._apex = np.flatnonzero((self._kept < 0) & (envelope.sin > 0))
        self.stress[0, self._apex] = envelope.intercept[self._apex] / envelope.sin[self._apex]

    @property
    def strength(self) -> Array:
        """The greatest radius that Mohr's circle could have about its present centre."""
        return floats(self._envelope.intercept - self.stress[0] * self._envelope.sin)

    @property
    def plastic_shear(self) -> Array:
        """The plastic shear strain of this step."""
        return floats(np.minimum(self._flow, self._radius / self._envelope.material.shear))

    @property
    def dilation(self) -> Array:
        """The plastic swelling that came with that shear. It leaves out the opening of soil that is pulled apart."""
        return floats(self._envelope.sin * self.plastic_shear)

    def linearised(self) -> tuple[Array, Array]:
        """The consistent tangent stiffness, 3 × 3 for each point, and the change of stress for each unit of ln F."""
        envelope, material = self._envelope, self._envelope.material
        yielding = self._flow > 0
        direction = self._trial[1:] / self._radius
        normal = np.vstack([material.bulk * envelope.sin, material.shear * direction]) * yielding
        tangent = -normal[:, None] * (normal / envelope.modulus)
        tangent[1:, 1:] += material.shear * (1 - self._kept) * direction[:, None] * direction
        tangent[0, 0] += material.bulk
        tangent[1, 1] += material.shear * self._kept
        tangent[2, 2] += material.shear * self._kept
        relaxed = material.bulk * envelope.sin * self._flow
        by_factor = -normal * (self._kept * self._radius + envelope.sin * relaxed) / envelope.modulus
        by_factor[0] += relaxed
        tangent[..., self._apex], by_factor[:, self._apex] = 0.0, 0.0
        return tangent, by_factor * envelope.rate

    def steadying(self, forecast: Array) -> Array:
        """Stiffness to add to the shear terms of the tangent, 2 × 2 for each point. It does not change the answer.

        The tangent gives yielding soil no stiffness in the direction of its flow, so Newton's method overshoots where
        that flow is about to turn or stop. ``forecast`` is the stress that the last iteration expected. The further its
        shear is from the true one, the more is added, and at equilibrium nothing is. This is the primal-dual form of
        Newton's method. Soil with friction is left alone, since it converged no sooner.
        """
        kept = np.maximum(self._kept, 0.0)
        direction = self._trial[1:] / self._radius
        forecast_radius = np.sqrt(forecast[1] ** 2 + forecast[2] ** 2) + 1e-100
        expected = forecast[1:] / np.maximum(forecast_radius, kept * self._radius)
        material = self._envelope.material
        secant = material.shear * kept * ((self._flow > 0) & (material.friction == 0))
        half = (secant / 2 * (direction - expected))[:, None] * direction
        return floats(half + half.transpose(1, 0, 2))
