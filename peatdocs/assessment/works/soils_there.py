"""Tries a typed row on the soils that are given where it stands, so that its own soil cannot hide a weaker one.

There is one rule for elements, cut faces, floating roads, spoil and bunds. A row that names no soil has the worst of
the default and those. A row that names one keeps it, and a shortfall on another is a doubt (``named_soils.py``).
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from peatdocs.assessment.infinite_slope.soils import OF_SOIL
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.inputs.field_data.row_findings import Row, records

_STRENGTHS = ("cu_kpa", "cohesion_kpa", "friction_angle_deg")


class InSoils(NamedTuple):
    """Copies of one typed row, each in another soil."""

    counting: list[Row]
    """The worst of these gives the row's result. The first is the row itself."""
    doubting: list[Row]
    """If one of these falls short, a pass is in doubt."""


def in_soils(row: Row, parts: Iterable[str], work: Work, *, near: Iterable[str] = ()) -> InSoils:
    """A row in each soil that is given at some ``parts`` and may be worse than its own.

    The soils of parts that it is only ``near`` can raise a doubt, and no more.
    """
    there, nearby = (
        [row | soil for soil in _given(names, work) if _may_be_worse(soil, row)] for names in (parts, near)
    )
    return InSoils([row], there + nearby) if row["names_soil"] else InSoils([row, *there], nearby)


def element_in_soils(element: Row, work: Work) -> InSoils:
    """The same for an element's design values. A depth that came from the ground has met each soil at its own place."""
    return in_soils(element, [] if element["depth_source"] == "ground" else [element["id"]], work)


def samples_given(name: str, work: Work) -> pd.DataFrame | None:
    """The samples at a part whose soil a probe or the element gives. The default is no evidence.

    A part that is judged on its typed values has only those at its own point. None if it was not surveyed.
    """
    layout = work.of(Layout)
    if (footing := layout.footings.get(name)) is None:
        return None
    if layout.rests_on_ground(layout.by_id[name]):
        samples = footing.samples[footing.samples["peat_depth_m"] > 0]
    else:
        samples = footing.at_own_point(work.site.settings.audit.nearby_m)
    return samples[samples["names_soil"]]


def _given(names: Iterable[str], work: Work) -> list[Row]:
    """Each material that is given at some parts or their pieces, with the lowest cu that it has there."""
    soils = []
    for part in work.of(Layout).with_pieces(names):
        soils += [{key: part.soil[key] for key in OF_SOIL}] if part.soil else []
        if (samples := samples_given(part.id, work)) is not None and len(samples):
            soils += _weakest_of_each(samples)
    return _weakest_of_each(pd.DataFrame(soils)) if soils else []


def _weakest_of_each(soils: pd.DataFrame) -> list[Row]:
    return records(soils[OF_SOIL].sort_values("cu_kpa", kind="stable").drop_duplicates("material"))


def _may_be_worse(soil: Row, own: Row) -> bool:
    """Whether a soil has another weight, or a strength that is lower than the row's or that the row lacks."""
    weaker = any(not math.isnan(soil[key]) and not soil[key] >= own[key] for key in _STRENGTHS)
    return weaker or soil["unit_weight_kn_m3"] != own["unit_weight_kn_m3"]
