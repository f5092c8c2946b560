"""What is known of the ground to which a part might move. Nothing is taken to be better there without evidence."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree
from shapely.affinity import translate

from peatdocs.assessment.infinite_slope.cases import SOIL, SoilValues
from peatdocs.assessment.results import Check, Need, Work
from peatdocs.assessment.terrain.between import Between, Found
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.survey import Surveyor
from peatdocs.calc.arrays import Array
from peatdocs.calc.bands import SHORT, Band

SLIDING = (Need.DESIGN_VALUES, Need.GROUND, Need.ROAD_LINE)
"""The checks that the depth surface and the terrain can repeat at a new place."""
_STEEPER_DEG = 1.0
"""A typed or measured slope that is this much steeper than the terrain's shows something that the terrain misses."""
_NOT_TYPED = {"slope_deg": math.nan, "base_slope_deg": math.nan}


def ground_after_move(part: Part, points: Array, between: Between, work: Work) -> Found:
    """The factors at points to which a part might move, allowing for adverse ground that the maps miss.

    A base slope, or a typed depth or slope beyond the mapped one, shows that the maps miss something where the part
    stands. So that value is carried to the new place, unless a probe near it has a measured slope of its own. The
    part's own soil is carried too, wherever it gives a worse result.
    """
    mapped = between.depth_at(*points.T), between.slope_at(*points.T)
    found = between.found(*_with_carried(part, points, mapped, between, work), between.ground_at(*points.T))
    if own := part.soil:
        typed = between.found(found.depth, found.slope, SoilValues(*(own[key] for key in SOIL)))
        found = found.taking(typed, typed.is_worse(found))
    return found


def footing_after_move(part: Part, shift: Array, surveyor: Surveyor, work: Work) -> Footing:
    """The ground that a part's check would sample at a new place."""
    east, north = part.easting + shift[0], part.northing + shift[1]
    element = part.element and {**part.element, "easting": east, "northing": north, **_NOT_TYPED}
    drawn = None if part.drawn is None else translate(part.drawn, *shift)
    there = surveyor.footing(replace(part, element=element, drawn=drawn, easting=east, northing=north))
    return replace(there, samples=there.samples[:1]) if is_one_point(part, work) else there


def is_one_point(part: Part, work: Work) -> bool:
    """Whether a part is moved as a bare point: one whose depth is typed, or the governing point of a road."""
    layout = work.of(Layout)
    whole = layout.by_id[part.id]
    return part.drawn is None and (whole.drawn is not None or not layout.rests_on_ground(whole))


def factors_on(footing: Footing, part: Part, between: Between, work: Work) -> Found:
    """The factors at the samples under a moved part, allowing for any adverse values that are carried with it."""
    samples = footing.samples
    points = samples[["easting", "northing"]].to_numpy(float)
    sampled = samples["peat_depth_m"].to_numpy(float), samples["slope_deg"].to_numpy(float)
    return between.found(*_with_carried(part, points, sampled, between, work), SoilValues.of_rows(samples))


def unproven_checks(part: Part, checks: Sequence[Check], there: Footing, between: Between) -> list[str]:
    """Those of a part's checks that a move is not shown to pass.

    They are any that failed and cannot be repeated there, or fail again. A road is never shown to pass, since only one
    point of it is moved. Nor is what a part needs besides sliding, such as the rules for its spoil, since that was
    checked on other ground.
    """
    failed = [check for check in checks if check.band in SHORT]
    unproven = [check.method for check in failed if part.is_road or check.meets not in SLIDING]
    for need in (check.meets for check in checks):
        if need and need not in SLIDING and not any(check.meets is need for check in failed):
            unproven.append(need.value)
    if (failed or between.slopes) and there.band not in (Band.ACCEPTABLE, Band.NO_PEAT):
        unproven.append(Need.GROUND.value)
    return list(dict.fromkeys(unproven))


def _with_carried(
    part: Part, points: Array, ground: tuple[Array, Array], between: Between, work: Work
) -> tuple[Array, Array]:
    """The depths and slopes at some points, raised to any adverse values that are carried with a moved part.

    One that is not known stays unknown.
    """
    depth, slope = ground
    for column, carried in _unmapped(part, work).items():
        if column == "peat_depth_m":
            depth = np.maximum(depth, carried)
        else:
            measured = _measured_near(points, column, between)
            slope = np.maximum(slope, np.where(np.isnan(measured), carried, measured))
    return depth, slope


def _unmapped(part: Part, work: Work) -> dict[str, float]:
    """The depth, slope and base slope at a part, by column, where they are worse than the maps show."""
    footing = work.of(Layout).footings.get(part.id)
    if footing is None:
        given = {key: part.typed(key) for key in ("peat_depth_m", "slope_deg", "base_slope_deg")}
        return {key: value for key, value in given.items() if not math.isnan(value)}
    here = footing.samples if work.of(Layout).by_id[part.id].drawn is not None else footing.samples[:1]
    short = footing.samples[footing.samples["band"].isin(SHORT)]
    measured = short.groupby("slope_source")["slope_deg"].max()
    steepest = here["terrain_slope_deg"].max() + _STEEPER_DEG
    # For each column: the typed or measured value, and the most that the maps would account for.
    found = {
        "peat_depth_m": (
            part.typed("peat_depth_m"),
            here["peat_depth_m"].max() + work.site.settings.audit.depth_tolerance_m,
        ),
        "slope_deg": (np.fmax(part.typed("slope_deg"), measured.get("measured", np.nan)), steepest),
        "base_slope_deg": (np.fmax(part.typed("base_slope_deg"), measured.get("base", np.nan)), steepest),
    }
    return {key: float(value) for key, (value, mapped) in found.items() if not (math.isnan(value) or value <= mapped)}


def _measured_near(points: Array, column: str, between: Between) -> Array:
    """The value in this column at the nearest probe that has one, if that is near enough to bear on a point."""
    probes = None if between.probes is None else between.probes.dropna(subset=column)
    if probes is None or probes.empty:
        return np.full(len(points), np.nan)
    distance, nearest = KDTree(probes[["easting", "northing"]].to_numpy(float)).query(points)
    return np.where(distance <= between.settings.audit.nearby_m, probes[column].to_numpy(float)[nearest], np.nan)
