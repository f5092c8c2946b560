"""Earthworks on the map are judged where each of their checks is worst, on the soil that is there."""

import math

import pytest

from tests.landscapes import ORIGIN, plane, step
from tests.layouts import DESIGN, LEAN, judged, pad, parts, peat, roads, survey

SPOIL = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nS,floating,,,1,100\n"


def sin_cos(slope_deg):
    return math.sin(math.radians(2 * slope_deg)) / 2


def with_probes(*rows):
    """1 m of peat, with further probes that each have an x, a y, a depth, a cu and a material."""
    heading, *grid = survey().splitlines()
    further = [f"X{x},{x + ORIGIN[0]},{y + ORIGIN[1]},{depth},,{cu},{soil}" for x, y, depth, cu, soil in rows]
    return {"probes.csv": "\n".join([f"{heading},cu_kpa,material", *(f"{row},," for row in grid), *further, ""])}


def spoil_area(folder, surface, probes, materials):
    found = judged(folder, surface, probes | pad(name="S") | {"spoil.csv": SPOIL}, materials=materials, **LEAN)
    return parts(found)["S"]["band"], found.results["spoil"].areas.iloc[0]


def test_the_detailed_check_of_spoil_is_made_where_the_peat_is_deep_though_it_is_weaker_elsewhere(tmp_path):
    probes = with_probes((185, 210, 1, 4, ""), (222, 215, 4.5, "", ""))
    band, area = spoil_area(tmp_path, step(3, 3.5, at=185), probes, peat(20))
    # The weak layer's 2.5 kPa, under 4.5 m of peat and 1.3 times the spoil.
    assert (band, area["fos_detailed"]) == ("marginal", pytest.approx(2.5 / (10 * 5.8 * sin_cos(3)), rel=0.01))
    assert area["depth_m"] == pytest.approx((2.5 / (10 * sin_cos(3)) - 4.5) / 1.3, abs=0.02)


def test_spoil_is_judged_on_the_weight_of_a_heavier_soil_under_it(tmp_path):
    materials = peat(20) | {"heavy peat": {"unit_weight_kn_m3": 13, "cu_kpa": 20}}
    band, area = spoil_area(tmp_path, plane(3), with_probes((210, 210, 3, "", "heavy peat")), materials)
    # At the default material's 10 kN/m³ it would be 1.11.
    assert (band, area["material"]) == ("marginal", "heavy peat")
    assert area["fos_detailed"] == pytest.approx(2.5 / (13 * 4.3 * sin_cos(3)), rel=0.01)


def test_a_crust_that_is_weaker_than_the_peat_does_not_let_a_mapped_road_pass_on_its_deepest_place(tmp_path):
    files = {"probes.csv": survey(lambda x, y: 0.5 if x < 200 else 3)} | roads(Type="floating")
    design = DESIGN | {"crust_m": 0.5, "crust_cu_kpa": 6, "section": False}
    road = parts(judged(tmp_path, plane(1), files, materials=peat(20), floating_roads={"design": design}, **LEAN))["R1"]
    # Where the peat is 0.5 m deep, the road bears on the crust alone.
    assert road["band"] == "marginal"
    assert road["factor"] <= 1.001 * 5.71 * 6 / (0.6 * 19 + 1.3 * 15)
