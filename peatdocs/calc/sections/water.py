"""Water that stands on a section: where it is, and the section just after it has drained away."""

from dataclasses import dataclass, replace

import numpy as np

from peatdocs.calc.arrays import floats
from peatdocs.calc.sections.model import Section
from peatdocs.calc.sections.profile import Profile, simplified

_FILM = 0.011
"""Water no deeper than this, in m, is not a pool, since levels are typed to the nearest centimetre."""


@dataclass(frozen=True)
class Pool:
    """One stretch of standing water."""

    start: float
    end: float
    level: float
    """The level of its highest point, in m."""
    depth: float
    """Its greatest depth, in m."""
    at_rest: bool
    """Whether it is level, and held at each side by the ground or by an end of the section."""


def pools(profile: Profile) -> list[Pool]:
    """The standing water, from left to right."""
    x, depth = profile.water_depths
    wet = np.maximum(depth[:-1], depth[1:]) > 1000 * profile.tolerance
    changes = np.flatnonzero(np.diff(wet, prepend=False, append=False))
    found = []
    for first, last in changes.reshape(-1, 2):
        deepest = float(depth[first : last + 1].max())
        start, end, margin = float(x[first]), float(x[last]), 1000 * profile.tolerance
        surface = profile.water_level(np.clip(x[first : last + 1], start + margin, end - margin))
        sides = floats([start - margin, end + margin])
        banked = profile.level(0, sides) > surface[[0, -1]] - _FILM
        off_section = (sides < profile.x[0]) | (sides > profile.x[-1])
        at_rest = bool(np.ptp(surface) < _FILM and (banked | off_section).all())
        if deepest > _FILM:
            found.append(Pool(start, end, float(surface.max()), deepest, at_rest))
    return found


def drawn_down(section: Section) -> Section:
    """The section with its standing water gone, before any water has drained from the soil.

    The water table falls to the ground and no further, so pore pressure drops by just the weight that was taken off
    (Bishop 1954, with B̄ = 1). A layer's own head is fed from elsewhere, and stays.
    """
    profile = Profile(section)
    if not profile.flooded:
        return section
    x = profile.water_depths[0]
    y = np.minimum(profile.water_level(x), profile.level(0, x))
    x[[0, -1]] += [-profile.tolerance, profile.tolerance]
    return replace(section, water_table=tuple(map(tuple, simplified(x, y, 10 * profile.tolerance).T.tolist())))
