"""The highest probability of failure under each part of the works, and what that probability leaves out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.infinite_slope.cases import CASES
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Check, Need, Work
from peatdocs.assessment.uncertainty import chances
from peatdocs.assessment.uncertainty.spreads import Spread
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row

_SLIDING = (Need.DESIGN_VALUES, Need.GROUND, Need.ROAD_LINE)
"""The checks that are the infinite slope."""
_PLACE = [
    *("easting", "northing", "peat_depth_m", "depth_lower_bound", "slope_deg"),
    *("material", "cu_kpa", "own_cu", "factor", "band"),
    *CASES,
]


def under_parts(spreads: Sequence[Spread], work: Work) -> pd.DataFrame:
    """A row for each part, at its place that is likeliest to fail. One with no such place has no probability.

    Every place is first worked out with its depth rounded coarsely, which is quick, and then each part's worst finely.
    """
    schedule, layout, settings = work.of(Schedule), work.of(Layout), work.site.settings
    if not layout.parts:
        return pd.DataFrame()
    places = _places(work)
    rough = chances.chances(places, spreads, settings, chances.COARSE_M)
    # A spread on cu alone says nothing of a place where a drained case sets the band.
    covered = np.any([(places[case] == places["factor"]) & ~np.isnan(rough[case].beta) for case in CASES], axis=0)
    places = places.assign(rough=chances.highest(rough)[0].beta.round(9), order=places["factor"].round(9))
    places = places.assign(covered_factor=places["factor"].where(covered))
    worst = places.dropna(subset="rough").sort_values(["rough", "order"], kind="stable").drop_duplicates("id")
    fine, case = chances.highest(chances.chances(worst, spreads, settings, chances.FINE_M))
    at = worst[["id", "easting", "northing", "peat_depth_m", "slope_deg"]].reset_index(drop=True)
    found = pd.concat([at.assign(case=np.array(CASES)[case]), fine.columns()], axis="columns")
    by_part = dict(list(places.groupby("id", sort=False)))
    limits = pd.DataFrame(_limits(schedule.by_part[part.id], by_part.get(part.id, places[:0])) for part in layout.parts)
    table = schedule.table[["id", "band", "factor", "limit", "method"]].merge(found, on="id", how="left")
    table = table.assign(upper_bound=table["upper_bound"].eq(True), **table[["case", "basis"]].fillna(""))
    return pd.concat([table, limits], axis="columns")


def _places(work: Work) -> pd.DataFrame:
    """Every place on which the verdict of a part rests, with that part's ``id``."""
    layout, stability = work.of(Layout), work.find(Stability)
    found = [ground.assign(id=part.id) for part in layout.parts if (ground := _ground(part, work)) is not None]
    if stability:
        typed = stability.elements[~stability.elements["from_ground"]]
        found.append(typed.assign(factor=typed["critical"]))
    kept = [each[["id", *_PLACE]] for each in found if len(each)]
    empty = pd.DataFrame(columns=["id", *_PLACE]).astype({"factor": float})
    return pd.concat(kept, ignore_index=True) if kept else empty


def _ground(part: Part, work: Work) -> pd.DataFrame | None:
    """The samples that count for a part. A typed point has only its own place, and only where that falls short."""
    layout = work.of(Layout)
    if (footing := layout.footings.get(part.id)) is None:
        return None
    samples = footing.samples
    if not layout.rests_on_ground(part):
        checks = work.of(Schedule).by_part[part.id]
        if not any(check.meets is Need.GROUND and check.band in SHORT for check in checks):
            return None
        samples = samples[:1]
    # Far from a probe the surface still has a depth, but nothing may be shown as safe on it.
    depth = samples["peat_depth_m"].mask(samples["band"] == Band.NOT_ASSESSED)
    return samples.assign(peat_depth_m=depth)


def _limits(checks: Sequence[Check], places: pd.DataFrame) -> Row:
    """How far one part's probability can be relied on. Its ``checks`` start with the one that governs.

    It is ``at_least`` that given if some of its ground has no probability, or a depth is only a lower bound.
    ``covers_governing`` says whether it takes in the governing check, and ``not_covered`` names the checks of other
    kinds.
    """
    governing, covered = checks[0], places[places["rough"].notna()]
    lowest = places["covered_factor"].min()
    lacking = places["rough"].isna() & (places["band"] != Band.NO_PEAT)
    gaps = any(check.meets in _SLIDING and check.band is Band.NOT_ASSESSED for check in checks)
    return {
        "at_least": bool(len(covered) and (gaps or lacking.any() or covered["depth_lower_bound"].any())),
        "covers_governing": bool(governing.meets in _SLIDING and lowest <= governing.factor * (1 + 1e-9)),
        "not_covered": formats.listed(dict.fromkeys(each.method for each in checks if each.meets not in _SLIDING)),
    }
