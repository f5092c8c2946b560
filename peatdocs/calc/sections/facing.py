"""Faces at which geogrids are anchored. Whatever anchors them is taken to hold the soil between them too."""

from dataclasses import dataclass

import numpy as np

from peatdocs.calc.arrays import floats
from peatdocs.calc.sections.profile import Profile

WIDEST_SPACING = 1.5
"""Geogrids further apart than this, in metres, do not make a facing."""
_ON_FACE = 0.05
"""An anchor within this distance of the ground's surface, in m, is on the face."""


@dataclass(frozen=True)
class Facing:
    """The chainages of a face and of the soil just behind it, and the greatest rise from one anchor to the next."""

    start: float
    end: float
    spacing: float


def facings(profile: Profile) -> list[Facing]:
    """The faces of a section: each run of two or more anchored ends of geogrids that lie on the ground's surface.

    A run is broken where the next anchor is over :data:`WIDEST_SPACING` higher, or the face is flatter than 1 in 4.
    """
    found = []
    for side in (0, -1):
        ends = [grid.line[side] for grid in profile.section.reinforcement if grid.anchored[side]]
        anchors = floats(sorted((y, x) for x, y in ends if _on_ground(profile, x, y))).reshape(-1, 2)
        rise, run = np.abs(np.diff(anchors, axis=0)).T
        apart = (rise > WIDEST_SPACING) | (run > 4 * rise)
        for y, x in (group.T for group in np.split(anchors, np.flatnonzero(apart) + 1) if len(group) > 1):
            spacing = float(np.diff(y).max())
            step = float(np.abs(np.diff(x)).max())
            # The face runs on for a lift past its outer anchors, and a slip between two of them reaches back from it.
            in_front, behind = step + _ON_FACE, step + 2 * spacing
            before, after = (in_front, behind) if side == 0 else (behind, in_front)
            found.append(Facing(float(x.min()) - before, float(x.max()) + after, spacing))
    return found


def _on_ground(profile: Profile, x: float, y: float) -> bool:
    return bool(profile.level(0, [x - _ON_FACE, x + _ON_FACE]).min() <= y + _ON_FACE)
