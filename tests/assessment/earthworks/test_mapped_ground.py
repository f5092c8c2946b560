"""Earthworks on the map are judged where each of their checks is worst, on the soil that is there."""

import math

import pytest
import shapely

from tests.landscapes import ORIGIN, geojson, line, plane, step
from tests.layouts import DESIGN, LEAN, PAD, judged, pad, parts, peat, reserved, roads, survey
from tests.support import codes, report_text

SPOIL = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nS,floating,,,1,100\n"
LOAD = 0.6 * 19 + 1.3 * 15
SOUTHWARD = line((200, 275), (200, 125))
BUND = "id,height_m,crest_width_m,side_slope,fill_material,spoil_material,length_m\nS,1.5,3,2,stone,peat,10\n"
STONE = {"stone": {"unit_weight_kn_m3": 20, "cohesion_kpa": 20, "friction_angle_deg": 40}}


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


def in_bands(ground):
    """Probes whose depth and cu depend on how far north they are."""
    heading, *grid = survey(lambda x, y: ground(y)[0]).splitlines()
    rows = (f"{row},{ground(float(row.split(',')[2]) - ORIGIN[1])[1]}" for row in grid)
    return {"probes.csv": "\n".join([f"{heading},cu_kpa", *rows, ""])}


def terraces(north, middle, south):
    """Falls south, at slopes that change where y is 235 and 140."""
    upper, lower = step(north, middle, at=235), step(0, south, at=140)
    level = step(0, middle, at=140)
    return lambda x, y: upper(x, y) + lower(x, y) - level(x, y)


def by_terrace(north, middle, south):
    return in_bands(lambda y: north if y > 235 else middle if y > 165 else south)


def floated(folder, surface, files, design=(), **keys):
    files = files | roads(SOUTHWARD, Type="floating")
    design = DESIGN | {"section": False} | dict(design)
    return judged(folder, surface, files, floating_roads={"design": design}, **(LEAN | keys))


def test_a_passing_area_gives_its_lowest_detailed_factor_though_another_place_is_worse_for_sliding(tmp_path):
    probes = with_probes((190, 200, 1, 5, ""), (222, 215, 4, "", ""))
    found = judged(tmp_path, plane(2), probes | pad(name="S") | {"spoil.csv": SPOIL}, materials=peat(20), **LEAN)
    area = found.results["spoil"].areas.iloc[0]
    assert (area["band"], area["cu_kpa"]) == ("acceptable", 5)
    assert area["fos_detailed"] == pytest.approx(2.5 / (10 * 5.3 * sin_cos(2)), rel=0.01)
    assert "At S the checks are worst in different places" in report_text(found, "earthworks")


def test_a_heavy_strong_soil_does_not_lend_its_weight_to_a_weak_one(tmp_path):
    materials = peat(3) | {"clay": {"unit_weight_kn_m3": 18, "cu_kpa": 40}}
    _, area = spoil_area(tmp_path, plane(2), with_probes((210, 210, 1, "", "clay")), materials)
    assert area["fos"] == pytest.approx(3 / (10 * 2.3 * sin_cos(2)), rel=0.01)


def test_the_ground_of_a_retained_area_is_judged_where_its_drained_strength_is_worst(tmp_path):
    materials = peat(20) | {
        "slick": {"unit_weight_kn_m3": 9.81, "cu_kpa": 20, "cohesion_kpa": 2, "friction_angle_deg": 1}
    }
    files = with_probes((185, 210, 1, 6, ""), (222, 215, 4, "", "")) | pad(name="S")
    files["spoil.csv"] = "id,kind,peat_depth_m,slope_deg,placed_depth_m,material\nS,borrow pit,,,1,slick\n"
    found = judged(tmp_path, step(3, 3.5, at=185), files, materials=materials, analysis={"surcharge_kpa": 0}, **LEAN)
    # It weighs what water does, so it stands by its cohesion alone.
    assert parts(found)["S"]["band"] == "unstable"
    assert parts(found)["S"]["factor"] == pytest.approx(2 / (9.81 * 4 * sin_cos(3)), rel=0.01)


def test_a_weak_layer_is_tried_under_strong_peat_that_is_not_the_worst_for_any_check(tmp_path):
    ground = by_terrace((3.2, 40), (3, 40), (1, 9))
    found = floated(tmp_path, terraces(0.5, 2.6, 2.9), ground)
    assert (parts(found)["R1"]["band"], reserved(found)["road-weak-layer"]) == ("acceptable", ("R1",))
    lowest = found.results["floating_roads"].roads["governing_weak"].min()
    assert lowest == pytest.approx(2.5 / ((30 + LOAD) * sin_cos(2.6)), rel=0.03)


def test_a_weak_layer_is_tried_where_it_is_most_of_the_depth(tmp_path):
    found = floated(tmp_path, plane(0.5), by_terrace((0.3, 8), (1, 8), (2, 8)))
    assert reserved(found)["road-weak-layer"] == ("R1",)
    lowest = found.results["floating_roads"].roads["governing_weak"].min()
    assert lowest == pytest.approx(5.71 * (0.1 * 8 + 0.2 * 2.5) / 0.3 / LOAD, rel=0.01)


def test_the_greatest_live_load_is_that_of_the_place_which_allows_least(tmp_path):
    ground = by_terrace((4.05, 15), (4, 15), (0.5, 15))
    found = floated(tmp_path, terraces(1, 9, 17), ground, {"live_load_kpa": 30})
    least = found.results["floating_roads"].roads["max_live_load_kpa"].min()
    # The thin peat on 17° has the lowest factor under the load proposed, and would allow 16.8 kPa.
    assert least == pytest.approx((15 / 1.4 / sin_cos(9) - 40 - 0.6 * 19) / 1.3, abs=0.1)


def test_a_road_has_a_section_where_bearing_and_sliding_together_are_worst(tmp_path):
    ground = by_terrace((2.2, 10), (2, 10), (2, 18))
    keys = {"sections": {"methods": ["spencer"], "steepest_lines": 0}}
    found = floated(tmp_path, terraces(0, 6, 12), ground, {"section": True}, **keys)
    rows = found.results["floating_roads"].to_section
    assert ((rows["cu_kpa"] == 10) & (rows["slope_deg"] > 5.8)).any()
    assert set(rows["band"]) == {"acceptable"}
    assert parts(found)["R1"]["band"] == "marginal"


def test_a_cu_that_is_typed_for_a_floating_platform_holds_where_the_peat_is_deeper(tmp_path):
    files = with_probes((210, 210, 5, "", "")) | {
        "gis/footprints.geojson": geojson((PAD, {"id": "Pad", "construction": "floating"})),
        "floating_roads.csv": "id,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,cu_kpa,"
        "section\nPad,1,6,30,0.6,19,15,9,no\n",
    }
    row = parts(judged(tmp_path, plane(6), files, materials=peat(20), **LEAN))["Pad"]
    assert (row["band"], row["factor"]) == ("marginal", pytest.approx(9 / ((50 + LOAD) * sin_cos(6)), rel=0.01))


def test_a_crust_with_no_strength_of_its_own_does_not_bring_strong_peat_to_a_line(tmp_path):
    files = by_terrace((2, 9), (2, 9), (4, 19)) | {
        "gis/sections.geojson": geojson((line((185, 260), (215, 260)), {"id": "A"}))
    }
    keys = {"sections": {"generated_methods": ["bishop"], "steepest_lines": 0}}
    found = floated(tmp_path, terraces(1, 1, 12), files, {"crust_m": 0.5}, **keys)
    (study,) = found.results["sections"].studies
    assert max(layer.soil.cohesion for layer in study.section.layers) == 9


def bunded(folder, surface, files, material="", **materials):
    files = files | {"bunds.csv": BUND}
    files["spoil.csv"] = f"id,kind,peat_depth_m,slope_deg,placed_depth_m,material\nS,bunded,,,0.5,{material}\n"
    materials = {"peat": {"unit_weight_kn_m3": 10, "cu_kpa": 20}} | STONE | materials
    keys = LEAN | {"sections": {"generated_methods": ["bishop"], "steepest_lines": 0}}
    return judged(folder, surface, files, materials=materials, **keys).results["bunds"].bunds.iloc[0]


def test_a_bund_stands_on_the_material_that_its_mapped_area_names(tmp_path):
    files = {"probes.csv": survey(3)} | pad(name="S")
    bund = bunded(tmp_path, plane(0.5), files, "soft", soft={"unit_weight_kn_m3": 10, "cu_kpa": 3})
    # 30 kPa on ground that bears about 5.14 × 3.
    assert bund["band"] == "unstable"


def test_a_bund_is_tried_on_soft_sloping_peat_that_is_the_worst_by_no_one_measure(tmp_path):
    files = by_terrace((2.2, 9), (2, 9), (2, 19.4)) | pad(shapely.box(190, 125, 210, 275), name="S")
    bund = bunded(tmp_path, terraces(0, 5, 11.5), files)
    # The level peat is the deepest of the weakest, and the strong peat is the steepest and has the lowest factor.
    assert (bund["peat_depth_m"], bund["slope_deg"]) == pytest.approx((2, 5), abs=0.1)


def wedge(cu, weight, height):
    """A vertical face with a flooded crack of half its height."""
    return 8 * cu / ((3 * weight + 9.81) * height)


def cut(folder, row, probes, materials=None):
    files = probes | pad() | {"cuts.csv": f"id,face_height_m,face_angle_deg\n{row}\n"}
    return judged(folder, plane(0.01), files, materials=materials or peat(), **LEAN)


def test_a_face_that_only_names_its_part_takes_that_parts_soil(tmp_path):
    row = parts(cut(tmp_path, "T1 north,1,90", with_probes((210, 210, 1, 4, ""))))["T1"]
    assert (row["band"], row["factor"]) == ("unstable", pytest.approx(wedge(4, 10, 1), rel=0.01))


def test_a_face_is_tried_in_a_light_soil_that_a_flooded_crack_pushes_over_first(tmp_path):
    materials = peat(6.2) | {"silt": {"unit_weight_kn_m3": 18, "cu_kpa": 11}}
    row = parts(cut(tmp_path, "T1,1,90", with_probes((210, 210, 1, "", "silt")), materials))["T1"]
    # The silt has the lower cu/γ, and would pass with 1.38.
    assert (row["band"], row["factor"]) == ("marginal", pytest.approx(wedge(6.2, 10, 1), rel=0.01))


def test_a_face_is_no_lower_than_the_thinnest_peat_under_its_part(tmp_path):
    found = cut(tmp_path, "T1,1,90", {"probes.csv": survey(2)})
    row = parts(found)["T1"]
    assert (row["band"], row["factor"]) == ("unstable", pytest.approx(wedge(8, 10, 2), rel=0.01))
    assert "design-value-differs" in codes(found.findings)
    assert "so that depth is used instead" in report_text(found, "earthworks")
