"""Sets each spoil area against the rules of placement, on the ground as typed and on the worst that is mapped."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.assessment.earthworks.with_soils import footprint_of, spoil_in_soils, with_lone_value
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Check, Need, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.soils_there import InSoils
from peatdocs.calc import spoil
from peatdocs.calc.arrays import Array
from peatdocs.calc.bands import FAILURE, SHORT, Band, band, worst
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.schemes.base import look_up
from peatdocs.inputs.schemes.spoil import SpoilScheme
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.settings.analysis import AnalysisSettings

RETAINED = ("borrow pit", "bunded")
"""The kinds of area whose spoil is held by a rock face or a bund.

These rules check only the ground that they stand on. ``pits`` and ``bunds`` check what holds the spoil."""
BARE_GROUND = "Ground at a spoil area"
"""The check of a retained area. Unlike the others here, it takes the site's partial factors."""
_GROUND = ["peat_depth_m", "depth_lower_bound", "slope_deg", "material", *cases.SOIL]
"""The columns that describe the ground at one place."""


def with_mapped_ground(typed: pd.DataFrame, scheme: SpoilScheme, work: Work) -> pd.DataFrame:
    """A row for each place at which an area is to be judged: as it is typed, and at the worst under its footprint.

    ``row`` is the area's position in ``typed``. A typed row with no depth or no slope is left out if mapped places can
    stand in for it. Otherwise it is kept, and will not be assessed. An area has ``soil_in_doubt`` if it would fall
    short on a soil that does not count for it.
    """
    layout, settings = work.of(Layout), work.site.settings
    trials: list[Row] = []
    for number, row in enumerate(records(typed)):
        places = []
        if outlined := footprint_of(layout.by_id[row["part"]], layout):
            ground = with_lone_value(layout.footings[outlined.id].samples, row)
            ground = ground.dropna(subset=["peat_depth_m", "slope_deg"])
            places = [] if ground.empty else _worst_ground(row, ground, scheme, settings)
        given = not (math.isnan(row["peat_depth_m"]) or math.isnan(row["slope_deg"]))
        soils = spoil_in_soils(row, work) if given else InSoils([] if places else [row], [])
        of_area = {"row": number, "soil_in_doubt": any_short(soils.doubting, work)}
        # A soil that has no cu says nothing of a loaded slope.
        counting = (each for each in soils.counting if each is row or each["cu_kpa"] > 0 or row["kind"] in RETAINED)
        trials += [each | of_area for each in (*counting, *(row | place for place in places))]
    return pd.DataFrame(trials)


def any_short(rows: list[Row], work: Work) -> bool:
    """Whether an area would fall short on the ground of any of these copies of its row."""
    scheme, settings = work.site.schemes.get(SpoilScheme), work.site.settings
    return bool(rows) and bool(judged(pd.DataFrame(rows), scheme, settings)["band"].isin(SHORT).any())


def _worst_ground(row: Row, samples: pd.DataFrame, scheme: SpoilScheme, settings: Settings) -> list[Row]:
    """The places under an area that are the worst for each of its results."""
    ground = _in_both_soils(row, samples)
    if row["kind"] in RETAINED:
        factor, limit = _of_bare_ground(ground, settings.analysis)
        # The limit may differ from place to place, so one that falls furthest short may not have the lowest factor.
        results = [factor, factor / limit, -ground["slope_deg"].to_numpy()]
    else:
        results = [*_of_loaded_slope(ground.assign(placed_depth_m=row["placed_depth_m"]), scheme, settings).values()]
        results.append(-ground["slope_deg"].to_numpy())  # The steepest place sets the depth allowed.
    chosen = [int(np.where(np.isnan(values), np.inf, values).argmin()) for values in results]
    return records(ground.iloc[list(dict.fromkeys(chosen))])


def _in_both_soils(row: Row, samples: pd.DataFrame) -> pd.DataFrame:
    """Each place in the row's soil, with the lower cu of the two, and each that has peat in its mapped soil too.

    The second may be heavier, or weaker when drained. It keeps its own cu, unless the row has a lower one typed.
    """
    mapped = samples[_GROUND].assign(slope_deg=np.minimum(samples["slope_deg"], cases.STEEPEST_DEG))
    lower_cu = np.fmin(mapped["cu_kpa"], row["cu_kpa"])
    as_typed = mapped.assign(**{key: row[key] for key in ("material", *cases.SOIL)}).assign(cu_kpa=lower_cu)
    if row["own_cu"]:
        mapped = mapped.assign(cu_kpa=lower_cu)
    elif row["kind"] not in RETAINED:  # A loaded slope is checked undrained, even in a soil that has no cu.
        mapped = mapped.fillna({"cu_kpa": row["cu_kpa"]})
    # Of places that tie, as all do on level ground, the deepest comes first.
    both = pd.concat([as_typed, mapped[mapped["peat_depth_m"] > 0]], ignore_index=True)
    return both.sort_values("peat_depth_m", ascending=False, kind="stable")


def _of_loaded_slope(rows: pd.DataFrame, scheme: SpoilScheme, settings: Settings) -> dict[str, Array]:
    """For each row: its factor with the spoil on it, in the detailed check too, and the most spoil by each limit."""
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
    return {
        "factor": spoil.repository(cu=cu, placed_depth=placed, **ground),
        "detailed": spoil.repository(cu=reduced, placed_depth=placed, **ground),
        "most_if_floating": np.minimum(
            spoil.greatest_placed_depth(cu=cu, limit=scheme.acceptable_fos, **ground),
            spoil.greatest_placed_depth(cu=reduced, limit=scheme.detailed_fos, **ground),
        ),
        "most_if_upslope": spoil.greatest_placed_depth(cu=cu, limit=scheme.unsupported_fos, **ground),
    }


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
    found, placed = _of_loaded_slope(rows, scheme, settings), rows["placed_depth_m"]
    # A depth that is to be built to is rounded down to the centimetre.
    most_by_factors = np.floor(np.where(upslope, found["most_if_upslope"], found["most_if_floating"]) * 100) / 100
    most = np.where(floating | upslope, np.minimum(allowed, most_by_factors), np.inf)
    bare, limit = _of_bare_ground(rows, settings.analysis)
    rows = rows.assign(
        allowed_depth_m=allowed,
        too_deep=placed > allowed,
        steep_road=steep_road,
        fos=np.where(floating, found["factor"], np.nan),
        fos_detailed=np.where(floating, found["detailed"], np.nan),
        fos_unsupported=np.where(upslope, found["factor"], np.nan),
        volume_m3=rows["area_m2"] * placed,
        ground_factor=np.where(rows["kind"].isin(RETAINED), bare, np.nan),
        ground_limit=limit,
    )
    return _banded(rows, most, scheme)


def _of_bare_ground(rows: pd.DataFrame, analysis: AnalysisSettings) -> tuple[Array, Array]:
    """The infinite slope's factor for the ground of each row, and its limit."""
    found = cases.factors(analysis, cases.SoilValues.of_rows(rows), rows["peat_depth_m"], rows["slope_deg"])
    return cases.critical(analysis, found)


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
        yield check(BARE_GROUND, factor, limit, Band.NO_PEAT if bare else band(factor, limit))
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
