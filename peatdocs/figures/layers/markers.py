"""The outlines of the point symbols, about one unit across, with y upwards."""

import numpy as np

from peatdocs.calc.arrays import Array


def _star(corners: int, *radii: float, turn: float = 0.0) -> Array:
    """A regular polygon, or with two radii a star, turned clockwise by ``turn`` degrees."""
    angles = np.radians(turn + np.arange(corners) * 360 / corners)
    radius = np.resize(radii, corners)
    return np.column_stack([radius * np.sin(angles), radius * np.cos(angles)])


def _turned(arm: list[tuple[float, float]], times: int, turn: float = 0.0) -> Array:
    """One arm, repeated clockwise about the centre."""
    points = np.array([complex(*point) for point in arm])
    whole = np.concatenate([points * np.exp(-1j * np.radians(turn + 360 * step / times)) for step in range(times)])
    return np.column_stack([whole.real, whole.imag])


BAND_MARKERS = {"unstable": "v", "marginal": "D", "acceptable": "o", "not assessed": "X", "no peat": "s"}
"""A band shows by shape as well as by colour."""
_ARM = [(-0.15, 0.15), (-0.15, 0.55), (0.15, 0.55)]

OUTLINES: dict[str, Array] = {
    # The letters are matplotlib's, so that a chart and a plan can share BAND_MARKERS.
    "o": _star(20, 0.5),
    "s": _star(4, 0.58, turn=45),
    "D": _star(4, 0.6),
    "^": _star(3, 0.62),
    "v": _star(3, 0.66, turn=180),
    "X": _turned(_ARM, 4, turn=45),
    "P": _turned(_ARM, 4),
    "h": _star(6, 0.55),
    "p": _star(5, 0.55),
    "*": _star(10, 0.62, 0.27),
    "turbine": _turned([(-0.08, 0.06), (-0.05, 0.8), (0.04, 0.8), (0.17, 0.26)], 3),
    "pit": np.array([(-0.55, -0.32), (-0.55, 0.32), (0.55, 0.32), (0.55, -0.32)]),
}
