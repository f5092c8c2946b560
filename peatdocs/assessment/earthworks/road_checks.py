"""Sliding, bearing and extrusion for one row of floating road, typed or mapped."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from peatdocs.calc import floating_road
from peatdocs.calc.arrays import Array, Values
from peatdocs.calc.floating_road import Peat
from peatdocs.inputs.settings import Settings

MODES = ("sliding", "bearing", "extrusion")
FORCES = ("block_m", "rha_kn_m", "rhp_kn_m", "rr_kn_m", "rs_kn_m")
"""The columns for the block that is nearest to being squeezed out: its thickness, and the four forces on it."""
THINNEST_M = 0.05
"""Thinner peat than this needs no section."""


def peat_of(row: Mapping[Any, Any]) -> Peat:
    """The peat under a row of floating road, with any crust."""
    return Peat(row["peat_depth_m"], row["unit_weight_kn_m3"], row["cu_kpa"], row["crust_m"], row["crust_cu_kpa"])


def load_of(road: Mapping[Any, Any] | pd.DataFrame, live_load: Values, settings: Settings) -> Array:
    """The load on the peat, in kPa, of one row or of many: the weight of the fill plus the factored ``live_load``."""
    return floating_road.road_load(
        fill=road["fill_m"],
        fill_unit_weight=road["fill_unit_weight_kn_m3"],
        live_load=live_load,
        live_load_factor=settings.floating_roads.live_load_factor,
    )


def checked(peat: Peat, row: Mapping[Any, Any], load: float, settings: Settings) -> dict[str, float]:
    """The results of one row under a load in kPa, by column.

    They are the factor in each of ``MODES``, the lowest of those as ``governing``, the peat's mean cu, and ``FORCES``.
    """
    block = floating_road.extrusion(peat, load=load, width=row["width_m"])
    nc = settings.floating_roads.bearing_capacity_factor
    factors = {
        "sliding": float(floating_road.sliding(peat, load=load, slope_deg=row["slope_deg"])),
        "bearing": float(floating_road.bearing(peat, load=load, bearing_capacity_factor=nc)),
        "extrusion": block.factor,
    }
    forces = zip(FORCES, (block.thickness, block.active, block.passive, block.top, block.base), strict=True)
    return {**factors, "governing": min(factors.values()), "mean_cu_kpa": peat.mean_cu, **dict(forces)}


def results_of(row: Mapping[Any, Any], settings: Settings) -> dict[str, float]:
    """A row's results as :func:`checked` gives them, with ``max_live_load_kpa``, and then each again with ``_weak``.

    There are none if it has no peat, or lacks a depth or a slope.
    """
    if not row["peat_depth_m"] > 0 or math.isnan(row["slope_deg"]):
        return {}
    rules, layer = settings.floating_roads, settings.weak_layer
    weakened = peat_of(row).with_weak_layer(cu=layer.cu_kpa, thickness=layer.thickness_m)
    found: dict[str, float] = {}
    for suffix, peat, limit in (
        ("", peat_of(row), rules.acceptable_fos),
        ("_weak", weakened, rules.acceptable_fos_weak),
    ):
        greatest = floating_road.greatest_load(
            peat,
            slope_deg=row["slope_deg"],
            width=row["width_m"],
            limit=limit,
            bearing_capacity_factor=rules.bearing_capacity_factor,
        )
        # What the fill leaves for traffic, unfactored. It is negative if the road falls short under its fill alone.
        fill_alone = float(load_of(row, 0, settings))
        spare = (greatest - fill_alone) / rules.live_load_factor
        values = {
            **checked(peat, row, row["load_kpa"], settings),
            "max_live_load_kpa": spare if spare >= 0 else math.nan,
        }
        found |= {name + suffix: value for name, value in values.items()}
    return found
