"""The proof loading of a floating road (O'Donnell). Units are tonnes, m, kN and kPa."""

import numpy as np

from peatdocs.calc.arrays import Array, Values, floats

GRAVITY = 9.81
"""Kilonewtons to the tonne."""


def steps(*, count: int, factor: float = 1.0) -> Array:
    """The load at each step of the test, as a share of the working load.

    There are ``count`` equal steps up to the working load. Steps that are no larger then go on to ``factor`` times it.
    """
    up_to_working = np.arange(1, count + 1) / count
    further_steps = int(np.ceil(round((factor - 1) * count, 9)))  # Rounded first, so that floating point adds no step.
    beyond_working = np.linspace(1, factor, further_steps + 1)[1:]
    return np.concatenate([up_to_working, beyond_working])


def mean_pressure(*, mass: Values, length: Values, width: Values) -> Array:
    """The pressure in kPa of a vehicle's ``mass`` in tonnes, spread evenly: g × mass ÷ (length × width).

    ``length`` is the distance between its outer axles.
    """
    return GRAVITY * floats(mass) / (floats(length) * floats(width))
