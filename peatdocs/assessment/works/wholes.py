"""Which lengths of a road are meant by the values that were typed for the road as a whole, and by any shortfall."""

import math

from peatdocs.assessment.results import Check, Need
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part

_AS_NEAR_M = 1.0
"""A position where two lengths meet is on them both."""


def lengths_at_fault(check: Check, layout: Layout, nearby_m: float) -> list[Part]:
    """The lengths of a road that a failed check of the whole road can be about.

    If nothing tells, that is all of them, since the typed values may be from any.
    """
    lengths = layout.lengths(check.part)
    if check.meets in (Need.FLOATING, Need.SECTION):
        return [length for length in lengths if length.floating] or lengths
    whole = layout.by_id.get(check.part)
    if whole is None or check.meets not in (Need.DESIGN_VALUES, Need.GROUND):
        return lengths
    return lengths_designed(whole, layout, nearby_m)


def lengths_designed(whole: Part, layout: Layout, nearby_m: float) -> list[Part]:
    """The lengths of a road that its element's design values can be about: the one at its position, or else all."""
    lengths = layout.lengths(whole.id)
    # A depth that was not typed is the worst of the whole road, and need not be from where the element stands.
    if math.isnan(whole.typed("easting") + whole.typed("peat_depth_m")):
        return lengths
    away = [length.drawn.distance(whole.point) for length in lengths]
    if min(away) > nearby_m:
        return lengths
    return [length for length, distance in zip(lengths, away, strict=True) if distance <= min(away) + _AS_NEAR_M]
