"""A row of ``floating_roads.csv`` in the soils that are given where it stands."""

import math

from peatdocs.assessment.earthworks.mapped_roads import crust_at
from peatdocs.assessment.earthworks.road_checks import THINNEST_M, load_of, results_of
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.soils_there import in_soils
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.settings import Settings


def in_worst_soil(row: Row, work: Work) -> Row:
    """The row in the worst soil that counts for it, with the columns that tell it from a mapped one."""
    settings, soils = work.site.settings, in_soils(row, [row["part"]], work)
    worst, weak_factors = row, []
    if len(soils.counting) > 1:
        found = [(tried, _results(tried, settings)) for tried in soils.counting]
        worst = _worst(found, work)
        weak_factors = [results["governing_weak"] for _, results in found if results]
    return worst | {
        "mapped": False,
        "governs": True,
        "needs_section": True,
        "chainage_m": math.nan,
        "own_crust_cu": row["crust_cu_kpa"] > 0,
        "soil_in_doubt": any(falls_short(tried, work) for tried in soils.doubting),
        "weak_in_a_soil": any(factor < settings.floating_roads.acceptable_fos_weak for factor in weak_factors),
    }


def _worst(found: list[tuple[Row, dict[str, float]]], work: Work) -> Row:
    """Of a row in several soils, with its factors in each: the lowest, unless that passes and another would not.

    A section may rank two soils the other way, if one is the weaker and the other the heavier.
    """
    lowest, results = min(found, key=lambda pair: (pair[1].get("governing", math.inf), pair[0]["cu_kpa"]))
    if not results or results["governing"] < work.site.settings.floating_roads.acceptable_fos:
        return lowest
    weight = "unit_weight_kn_m3"
    rivals = (row for row, _ in found if row["cu_kpa"] < lowest["cu_kpa"] or row[weight] > lowest[weight])
    return next((row for row in rivals if falls_short(row, work)), lowest)


def _results(row: Row, settings: Settings) -> dict[str, float]:
    """A typed row's factors. There are none if it cannot be checked."""
    load = {"load_kpa": float(load_of(row, row["live_load_kpa"], settings))}
    return results_of(row | crust_at(row, row) | load, settings) if row["cu_kpa"] > 0 else {}


def falls_short(row: Row, work: Work, *, with_section: bool = True) -> bool:
    """Whether a typed row would fall short in any of its three checks, or in its section."""
    settings = work.site.settings
    if not (results := _results(row, settings)):
        return False
    if results["governing"] < settings.floating_roads.acceptable_fos:
        return True
    if not with_section or row["section"] is False or row["peat_depth_m"] < THINNEST_M:
        return False
    from peatdocs.assessment.sections import roads  # A site with no section to analyse needs no solver.

    return roads.falls_short(row | crust_at(row, row), work)
