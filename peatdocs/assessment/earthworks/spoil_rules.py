"""Sets each spoil area against the rules of placement, on the ground as typed and on the worst that is mapped."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.assessment.earthworks.with_soils import footprint_of
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Check, Need
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc import spoil
from peatdocs.calc.arrays import Array
from peatdocs.calc.bands import FAILURE, Band, band, worst
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.schemes.base import look_up
from peatdocs.inputs.schemes.spoil import SpoilScheme
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.settings.analysis import AnalysisSettings

RETAINED = ("borrow pit", "bunded")
"""The kinds of area whose spoil is held by a rock face or a bund.

These rules check only the ground that they stand on. ``pits`` and ``bunds`` check what holds the spoil."""
_OF_MATERIAL = ("material", "unit_weight_kn_m3", "cohesion_kpa", "friction_angle_deg")
"""The columns of a soil that always come from its material. A row or a probe may have a cu of its own."""


def with_mapped_ground(typed: pd.DataFrame, scheme: SpoilScheme, layout: Layout) -> pd.DataFrame:
    """A row for each place at which an area is to be judged: as it is typed, and at the worst under its footprint.

    ``row`` is the area's position in ``typed``. A typed row with no depth or no slope is left out if mapped places can
    stand in for it. Otherwise it is kept, and will not be assessed.
    """
    trials = []
    for number, row in enumerate(records(typed)):
        places = []
        if outlined := footprint_of(layout.by_id[row["part"]], layout):
            ground = layout.footings[outlined.id].samples.dropna(subset=["peat_depth_m", "slope_deg"])
            places = [] if ground.empty else _worst_ground(row, ground, scheme)
        given = not (math.isnan(row["peat_depth_m"]) or math.isnan(row["slope_deg"]))
        if given or not places:
            trials.append({**row, "row": number})
        trials += [{**row, **place, "row": number} for place in places]
    return pd.DataFrame(trials)


def _worst_ground(row: Row, ground: pd.DataFrame, scheme: SpoilScheme) -> list[Row]:
    """The places under an area that could govern it. Each takes the lower of its own cu and the row's.

    First come the place with the lowest factor once it is loaded, and the steepest, which sets the depth allowed. Spoil
    that loads the slope needs more: the detailed check supposes a weak layer, so it may be worst where the peat is
    strong but deep, and the place that can take the least spoil may be another again.
    """
    ground = ground.reset_index(drop=True)
    ground = ground.assign(
        cu_kpa=np.fmin(ground["cu_kpa"], row["cu_kpa"]), slope_deg=np.minimum(ground["slope_deg"], cases.STEEPEST_DEG)
    )
    loads_slope = row["kind"] not in RETAINED
    # The formula has one unit weight for the spoil and the ground, so it takes the heavier soil of the two.
    heavier = loads_slope & (ground["peat_depth_m"] > 0) & (ground["unit_weight_kn_m3"] > row["unit_weight_kn_m3"])
    ground = ground.assign(**{key: ground[key].where(heavier, row[key]) for key in _OF_MATERIAL})
    factors = spoil.repository(
        cu=ground["cu_kpa"],
        unit_weight=ground["unit_weight_kn_m3"],
        depth=ground["peat_depth_m"],
        slope_deg=ground["slope_deg"],
        placed_depth=row["placed_depth_m"],
        load_factor=scheme.load_factor,
    )
    chosen = [int(np.argmin(factors)), int(ground["slope_deg"].argmax())]
    if loads_slope:
        chosen += _deepest_for_their_slope(ground)
    columns = ["peat_depth_m", "depth_lower_bound", "slope_deg", "cu_kpa", *_OF_MATERIAL]
    return records(ground.loc[list(dict.fromkeys(chosen)), columns])


def _deepest_for_their_slope(ground: pd.DataFrame) -> list[int]:
    """The index of each place for which no other of the same soil is both as deep and as steep.

    Every factor falls with depth and with slope, so each check is worst at one of these.
    """
    found = []
    deepest_first = ground.sort_values(["peat_depth_m", "slope_deg"], ascending=False)
    for _, soil in deepest_first.groupby(["cu_kpa", "unit_weight_kn_m3"]):
        steepest_deeper = soil["slope_deg"].cummax().shift(fill_value=-math.inf)
        found += soil.index[soil["slope_deg"] > steepest_deeper].tolist()
    return found


def judged(rows: pd.DataFrame, scheme: SpoilScheme, settings: Settings) -> pd.DataFrame:
    """The rows with their factors, their bands and the depth of spoil that passes.

    A floating repository has ``fos``, and ``fos_detailed`` on a reduced strength. Spoil upslope of a road has
    ``fos_unsupported``, as if the road were not there. Both have an ``allowed_depth_m``, which the scheme sets by the
    slope. A retained area has only its ``ground_factor``. What does not apply to a row's kind is NaN.
    """
    floating = rows["kind"] == "floating"
    upslope = rows["kind"] == "upslope"
    steep_road = upslope & (rows["road_gradient_deg"] >= scheme.road_gradient_under_deg)
    allowed = np.select(
        [steep_road, upslope, floating],
        [
            0.0,
            look_up(scheme.upslope_depths, rows["slope_deg"], "depth_m"),
            look_up(scheme.floating_depths, rows["slope_deg"], "depth_m"),
        ],
        np.nan,
    )
    ground: dict[str, Any] = {
        "unit_weight": rows["unit_weight_kn_m3"],
        "depth": rows["peat_depth_m"],
        "slope_deg": rows["slope_deg"],
        "load_factor": scheme.load_factor,
    }
    cu, placed = rows["cu_kpa"], rows["placed_depth_m"]
    reduced = spoil.detailed_strength(
        cu=cu, strength_factor=scheme.detailed_strength_factor, weak_cu=settings.weak_layer.cu_kpa
    )
    most_if_floating = np.minimum(
        spoil.greatest_placed_depth(cu=cu, limit=scheme.acceptable_fos, **ground),
        spoil.greatest_placed_depth(cu=reduced, limit=scheme.detailed_fos, **ground),
    )
    most_if_upslope = spoil.greatest_placed_depth(cu=cu, limit=scheme.unsupported_fos, **ground)
    # A depth that is to be built to is rounded down to the centimetre.
    most_by_factors = np.floor(np.where(upslope, most_if_upslope, most_if_floating) * 100) / 100
    most = np.where(floating | upslope, np.minimum(allowed, most_by_factors), np.inf)
    factor = spoil.repository(cu=cu, placed_depth=placed, **ground)
    rows = rows.assign(
        allowed_depth_m=allowed,
        too_deep=placed > allowed,
        steep_road=steep_road,
        fos=np.where(floating, factor, np.nan),
        fos_detailed=np.where(floating, spoil.repository(cu=reduced, placed_depth=placed, **ground), np.nan),
        fos_unsupported=np.where(upslope, factor, np.nan),
        volume_m3=rows["area_m2"] * placed,
    )
    return _banded(_with_bare_ground(rows, settings.analysis), most, scheme)


def _with_bare_ground(rows: pd.DataFrame, analysis: AnalysisSettings) -> pd.DataFrame:
    """The rows with ``ground_factor``: for a retained area, the infinite slope's factor for the ground under it."""
    found = cases.factors(analysis, cases.SoilValues.of_rows(rows), rows["peat_depth_m"], rows["slope_deg"])
    factor, limit = cases.critical(analysis, found)
    return rows.assign(ground_factor=np.where(rows["kind"].isin(RETAINED), factor, np.nan), ground_limit=limit)


def _banded(rows: pd.DataFrame, most: Array, scheme: SpoilScheme) -> pd.DataFrame:
    """The rows with their bands. One that falls short has its ``depth_m`` cut to ``most``, the deepest that passes."""
    worst_bands = [worst(check.band for check in checks_of(row, scheme)).value for row in records(rows)]
    own = pd.Series(worst_bands, rows.index)
    passes = own == Band.ACCEPTABLE
    placed = rows["placed_depth_m"]
    # A retained area on ground that falls short can hold nothing.
    most = np.where(rows["ground_factor"] < rows["ground_limit"], 0.0, most)
    return rows.assign(
        band=own,
        lacks_ground=own == Band.NOT_ASSESSED,
        depth_m=placed.where(passes, np.minimum(placed, most)),
        under_recommended=passes & (rows["fos"] < scheme.recommended_fos),
        fails=rows["fos"] < FAILURE,
        leans_on_road=rows["fos_unsupported"] < scheme.unsupported_fos,
    )


def checks_of(row: Mapping[Any, Any], scheme: SpoilScheme) -> Iterator[Check]:
    """The checks of one area: its factor of safety and then, unless it is retained, the rules of placement."""

    def check(method: str, factor: float, limit: float, found: Band) -> Check:
        remedy = "Give its depth, slope and strength." if found is Band.NOT_ASSESSED else ""
        return Check(method, row["id"], factor, limit, found, row["part"], Need.SPOIL, remedy)

    if row["kind"] in RETAINED:
        factor, limit = row["ground_factor"], row["ground_limit"]
        bare = row["peat_depth_m"] == 0 and not row["depth_lower_bound"]
        yield check("Ground at a spoil area", factor, limit, Band.NO_PEAT if bare else band(factor, limit))
        return
    if row["kind"] == "floating":
        method, factor, limit = "Spoil repository", row["fos"], scheme.acceptable_fos
    else:
        method, factor, limit = "Spoil without the road’s support", row["fos_unsupported"], scheme.unsupported_fos
    yield check(method, factor, limit, band(factor, limit))
    # The detailed check supposes a weak layer. Failing it breaks a rule, and does not show that the ground is unstable.
    broken = row["too_deep"] or row["fos_detailed"] < scheme.detailed_fos
    if not math.isnan(row["allowed_depth_m"]):
        yield check(Need.SPOIL.value, math.nan, math.nan, Band.MARGINAL if broken else Band.ACCEPTABLE)
