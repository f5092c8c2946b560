"""No soil, typed value or gap between samples hides worse ground from a part's checks."""

import math

import numpy as np
import pytest
import shapely

from tests.landscapes import ORIGIN, geojson, line, plane, tan
from tests.layouts import DESIGN, LEAN, judged, laid_out, pad, parts, peat, reserved, roads, survey, turbine, undrained
from tests.support import report_text

SOFT = {"soft": peat(2)["peat"]}
FIRM = {"firm": peat(30)["peat"]}
SPINE = roads(*((line((start, 150), (start + 70, 150)), {"id": "Spine"}) for start in (120, 200)))
FLOATING = {"floating_roads": {"design": DESIGN | {"section": False}}}
TYPED_ROAD = "id,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,section,cu_kpa\n"
SPOIL = "id,kind,element,peat_depth_m,slope_deg,placed_depth_m,area_m2\n"


def probed(column, value, depth=1.0):
    """The usual probes, with one more column. Its ``value`` may be a function of x."""
    header, *rows = survey(depth).splitlines()
    of = value if callable(value) else lambda x: value
    cells = (f"{row},{of(float(row.split(',')[1]) - ORIGIN[0])}" for row in rows)
    return {"probes.csv": "\n".join([f"{header},{column}", *cells, ""])}


def bearing(cu):
    """Terzaghi's factor for a rough strip under the usual design, with the live load factored by 1.3."""
    return (1 + 1.5 * math.pi) * cu / (0.6 * 19 + 1.3 * 15)


def element(found, name="T1"):
    """A row of ``fos.csv``."""
    return found.results["stability"].tables()["fos"].set_index("id").loc[name]


def test_each_length_of_a_road_takes_the_soil_of_its_element(tmp_path):
    files = {"infrastructure.csv": "id,kind,peat_depth_m,material\nSpine,road,,soft\n"} | SPINE
    found = judged(tmp_path, plane(8), files, materials=peat() | SOFT, **LEAN)
    assert [row["factor"] for row in parts(found).values()] == pytest.approx([undrained(1, 8, cu=2)] * 3, rel=0.01)


def test_an_element_that_names_the_default_material_is_tried_on_it(tmp_path):
    files = {"infrastructure.csv": turbine(material="peat")} | probed("material", "firm") | pad()
    found = judged(tmp_path, plane(8), files, materials=peat(2) | FIRM, **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1, 8, cu=2), rel=0.01)


def test_with_no_terrain_an_element_s_strength_does_not_hide_a_probe_s(tmp_path):
    files = {"infrastructure.csv": turbine(slope_deg=8, cu_kpa=20)} | probed("cu_kpa", 2) | pad()
    assert parts(judged(tmp_path, None, files, **LEAN))["T1"]["factor"] == pytest.approx(undrained(1, 8, cu=2))


def test_a_floating_road_bears_on_its_own_strength_though_a_drained_case_governs_the_ground(tmp_path):
    files = {"infrastructure.csv": "id,kind,peat_depth_m,cu_kpa\nR1,road,,4\n", "probes.csv": survey(3)}
    files |= roads(Type="floating")
    materials = {"peat": peat(15)["peat"] | {"cohesion_kpa": 2}}
    found = judged(tmp_path, plane(1), files, materials=materials, **LEAN, **FLOATING)
    assert found.results["floating_roads"].roads["bearing"].min() == pytest.approx(bearing(4), rel=0.001)
    assert parts(found)["R1"]["band"] == "unstable"


def test_a_floating_road_bears_on_its_own_strength_where_its_material_has_none(tmp_path):
    files = {"infrastructure.csv": "id,kind,peat_depth_m,cu_kpa\nR1,road,,12\n"} | roads(Type="floating")
    drained = {"peat": {key: value for key, value in peat()["peat"].items() if key != "cu_kpa"}}
    found = judged(tmp_path, plane(2), files, materials=drained, **LEAN, **FLOATING)
    assert parts(found)["R1"]["factor"] == pytest.approx(bearing(12), rel=0.001)
    assert "R1" not in reserved(found)["no-undrained-analysis"]


def test_a_road_s_own_strength_is_its_mean_though_it_equals_its_material_s(tmp_path):
    files = {"infrastructure.csv": "id,kind,peat_depth_m,cu_kpa\nSpine,road,,8\n"} | SPINE
    found = judged(tmp_path, plane(12), files, reliability={"cu_kpa": {"mean": 16, "cov": 0.3}}, **LEAN)
    spread = math.sqrt(math.log(1 + 0.3**2))
    beta = math.log(undrained(1, 12, cu=8)) / spread - spread / 2
    assert found.results["reliability"].parts["beta"].tolist() == pytest.approx([beta] * 3, rel=0.02)


@pytest.mark.parametrize(("of_element", "of_row", "cu"), [(3, "", 3), (20, "", 8), (3, 12, 12)])
def test_a_typed_floating_road_with_no_soil_takes_its_element_s_if_that_is_weaker(tmp_path, of_element, of_row, cu):
    files = {
        "infrastructure.csv": f"id,kind,peat_depth_m,slope_deg,cu_kpa\nR1,floating road,2,1,{of_element}\n",
        "floating_roads.csv": TYPED_ROAD + f"R1,2,1,6,0.6,19,15,no,{of_row}\n",
    }
    assert parts(judged(tmp_path, None, files, **LEAN))["R1"]["factor"] == pytest.approx(bearing(cu), rel=0.001)


@pytest.mark.parametrize(("x", "cu"), [(205, 3), (340, 8)], ids=["beside", "far"])
def test_a_typed_floating_road_at_a_point_takes_the_soil_of_the_probe_beside_it(tmp_path, x, cu):
    files = {
        "infrastructure.csv": turbine(x, peat_depth_m=1, slope_deg=1),
        "floating_roads.csv": TYPED_ROAD + "T1,1,1,6,0.6,19,15,no,\n",
    }
    found = judged(tmp_path, plane(1), files | probed("cu_kpa", 3), **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(bearing(cu), rel=0.001)


def test_the_search_for_a_new_line_knows_the_strength_that_a_floating_road_bears_on(tmp_path):
    """A drained case governs the ground, so the element's soil is no worse there. No peat bears the design on it."""
    files = {"infrastructure.csv": "id,kind,peat_depth_m,cu_kpa\nR1,road,,4\n", "probes.csv": survey(3)}
    keys = LEAN | FLOATING | {"realignments": {"corridor_m": 20}}
    materials = {"peat": peat(15)["peat"] | {"cohesion_kpa": 2}}
    found = judged(tmp_path, plane(1), files | roads(Type="floating"), materials=materials, **keys)
    assert found.results["realignments"].table["bound"].tolist() == ["design"]


@pytest.mark.parametrize("order", [(2, ""), ("", 2)])
def test_of_two_probes_at_one_place_the_weaker_counts(tmp_path, order):
    twins = "".join(f"Twin{n},{ORIGIN[0] + 212},{ORIGIN[1] + 212},1,,{cu}\n" for n, cu in enumerate(order))
    found = judged(tmp_path, plane(8), {"probes.csv": probed("cu_kpa", "")["probes.csv"] + twins} | pad(), **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1, 8, cu=2), rel=0.01)


@pytest.mark.parametrize("order", [("peat", "slick", "firm"), ("firm", "slick", "peat")])
@pytest.mark.parametrize("named", [{}, {"material": "firm"}])
@pytest.mark.parametrize(("drawn", "name"), [(pad(), "T1"), (roads(line((150, 212), (260, 212))), "R1")])
def test_of_probes_at_one_place_the_one_that_is_weaker_when_drained_counts_too(tmp_path, order, named, drawn, name):
    """Saturated peat that is as heavy as water has only its cohesion, when it is not loaded."""
    slick = {"slick": peat(20)["peat"] | {"cohesion_kpa": 1}}
    twins = "".join(f"Twin{n},{ORIGIN[0] + 212},{ORIGIN[1] + 212},1,,{soil}\n" for n, soil in enumerate(order))
    files = {"probes.csv": probed("material", "")["probes.csv"] + twins, "infrastructure.csv": turbine(**named)} | drawn
    water = {"analysis": {"water_unit_weight_kn_m3": 10}}
    found = judged(tmp_path, plane(8), files, materials=peat() | slick | FIRM, **water, **LEAN)
    assert parts(found)[name]["factor"] == pytest.approx(undrained(1, 8, cu=1, load=0), rel=0.01)
    assert parts(found)[name]["band"] == "unstable"


@pytest.mark.parametrize("outline", [pad(), {}], ids=["footprint", "point"])
@pytest.mark.parametrize(
    ("typed", "depth", "slope"),
    [({"slope_deg": 12}, 1, 12), ({"peat_depth_m": 4}, 4, 4), ({"peat_depth_m": 2, "slope_deg": 7}, 2, 7)],
)
def test_design_values_are_tried_on_the_probes_soil_if_the_element_names_none(tmp_path, outline, typed, depth, slope):
    found = judged(tmp_path, plane(4), {"infrastructure.csv": turbine(**typed)} | probed("cu_kpa", 3) | outline, **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(depth, slope, cu=3), rel=0.01)


@pytest.mark.parametrize("named", [{}, {"material": "peat"}])
def test_a_cut_face_at_a_typed_point_takes_the_soil_of_the_probe_beside_it(tmp_path, named):
    files = {
        "infrastructure.csv": turbine(205, 200, peat_depth_m=2, slope_deg=0, **named),
        "cuts.csv": "id,element,face_height_m,face_angle_deg\nF1,T1,2,60\n",
    }
    found = judged(tmp_path, plane(0), files | probed("cu_kpa", 3, depth=2), materials=peat(12), **LEAN)
    # Taylor's stability number for a face at 60° is 0.191.
    assert found.results["cuts"].faces["fos_moment"].tolist() == pytest.approx([3 / (0.191 * 10 * 2)], rel=0.02)
    assert parts(found)["T1"]["band"] == "unstable"


@pytest.mark.parametrize("outline", [pad(), {}], ids=["footprint", "point"])
@pytest.mark.parametrize("cu", [3, 7, ""])
def test_design_values_that_pass_only_on_the_soil_named_for_them_are_a_reservation(tmp_path, outline, cu):
    """The design values give 0.74 on a cu of 3, and 1.72 on 7. The default of 5 gives 1.23, but no probe gave it."""
    files = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=12, cu_kpa=20)} | probed("cu_kpa", cu) | outline
    found = judged(tmp_path, plane(4), files, materials=peat(5), **LEAN)
    assert parts(found)["T1"]["band"] == "acceptable"
    assert ("weaker-soil-there" in reserved(found)) == (cu == 3)
    advised = [each.parts for each in found.recommendations["schedule"] if each.code == "confirm-named-soil"]
    assert advised == ([("T1",)] if cu == 3 else [])


@pytest.mark.parametrize(
    "earthwork",
    [
        {"cuts.csv": "id,element,face_height_m,face_angle_deg,cu_kpa\nSide,T1,2,45,30\n"},
        {
            "floating_roads.csv": "id,element,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,"
            "live_load_kpa,cu_kpa,section\nPad,T1,2,1,6,0.6,19,15,30,no\n"
        },
    ],
    ids=["face", "floating"],
)
@pytest.mark.parametrize("cu", [3, 25])
def test_an_earthwork_that_passes_only_on_the_soil_named_for_it_is_a_reservation(tmp_path, earthwork, cu):
    """A cu of 3 bears about 17 kPa. The face bears down with 20 kPa, and the road with 31."""
    files = {"infrastructure.csv": turbine(peat_depth_m=2, slope_deg=1)} | probed("cu_kpa", cu, depth=2) | earthwork
    found = judged(tmp_path, plane(1), files, **LEAN)
    assert parts(found)["T1"]["band"] == "acceptable"
    assert ("weaker-soil-there" in reserved(found)) == (cu == 3)


def test_a_named_soil_is_no_reservation_where_the_deep_peat_is_not_on_the_steep_ground(tmp_path):
    """On a cu of 7, 0.5 m at 14° gives 1.99. The 4 m would give 0.60 at that slope, but it lies on the flat."""
    files = {"infrastructure.csv": turbine(cu_kpa=7), "probes.csv": survey(lambda x, y: 0.5 if x <= 200 else 4)} | pad()
    found = judged(tmp_path, lambda x, y: 300 + 0 * y + tan(14) * np.minimum(x, 192), files, **LEAN)
    assert parts(found)["T1"]["band"] == "acceptable"
    assert "weaker-soil-there" not in reserved(found)


@pytest.mark.parametrize("outline", [pad(), {}], ids=["footprint", "point"])
def test_works_that_fail_on_the_probes_soil_are_not_said_to_pass_on_their_own(tmp_path, outline):
    files = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=12, cu_kpa=20)} | probed("cu_kpa", 3) | outline
    found = judged(tmp_path, plane(12), files, **LEAN)
    assert parts(found)["T1"]["band"] == "unstable"
    assert "weaker-soil-there" not in reserved(found)


def test_a_probe_s_strength_is_evidence_though_it_equals_the_default(tmp_path):
    """Only the shallow peat, west of x = 187.5, has a cu of its own. On it the design values give 1.23."""
    ground = probed("cu_kpa", lambda x: 5 if x < 180 else "", depth=lambda x, y: 1 if x <= 200 else 2)
    files = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=12, cu_kpa=20)} | ground | pad()
    assert "weaker-soil-there" in reserved(judged(tmp_path, plane(2), files, materials=peat(5), **LEAN))


def test_a_typed_slope_is_tried_on_each_soil_at_its_own_depth(tmp_path):
    """The weak peat is the shallow peat, west of x = 187.5."""
    ground = probed("cu_kpa", lambda x: 3 if x < 180 else 9, depth=lambda x, y: 1 if x <= 200 else 2)
    found = judged(tmp_path, plane(2), {"infrastructure.csv": turbine(slope_deg=10)} | ground | pad(), **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1, 10, cu=3))


@pytest.mark.parametrize("cu", [2, 30])
def test_an_element_that_takes_its_values_from_the_ground_takes_the_soil_too(tmp_path, cu):
    found = judged(tmp_path, plane(8), {"infrastructure.csv": turbine()} | probed("cu_kpa", cu) | pad(), **LEAN)
    assert element(found)["governing"] == pytest.approx(undrained(1, 8, cu=cu), rel=0.01)
    assert len(found.results["schedule"].by_part["T1"]) == 1


def test_the_report_says_which_soil_each_element_was_given(tmp_path):
    """T1 stands on firm peat and has the default, which is worse. T2 stands on soft peat, and has that."""
    second = f"T2,turbine,{ORIGIN[0] + 125},{ORIGIN[1] + 200},1,4\n"
    files = {"infrastructure.csv": turbine(peat_depth_m=3, slope_deg=12) + second} | pad()
    files |= probed("material", lambda x: "soft" if x < 140 else "firm")
    text = report_text(laid_out(tmp_path, plane(4), files, materials=peat() | SOFT | FIRM, **LEAN))
    assert "An element with no soil of its own takes that of the probes under it." in text
    assert "| 1.00 | 4.0 | Soft\n" in text
    assert "Soil for the design values | γ 10 kN/m³, cᵤ 8 kPa | The site's values for peat" in text
    assert "Soil at the worst ground | γ 10 kN/m³, cᵤ 30 kPa | The site's values for firm" in text


def test_a_road_s_base_slope_is_tried_on_its_deepest_peat(tmp_path):
    """The ground governs in the west, where it is steep and the peat is thin."""
    files = {
        "infrastructure.csv": "id,kind,peat_depth_m,base_slope_deg\nR1,road,,12\n",
        "probes.csv": survey(lambda x, y: 0.5 if x <= 200 else 4),
    }
    found = judged(tmp_path, lambda x, y: 300 + 0 * y + tan(10) * np.minimum(x, 170), files | roads(), **LEAN)
    assert parts(found)["R1"]["factor"] == pytest.approx(undrained(4, 12))


def test_a_road_s_base_slope_is_tried_on_weak_peat_though_the_deepest_is_on_steeper_ground(tmp_path):
    files = {"infrastructure.csv": "id,kind,peat_depth_m,base_slope_deg\nR1,road,,8\n"} | roads()
    files |= probed("cu_kpa", lambda x: 2 if x < 180 else 20, depth=lambda x, y: 1 if x <= 200 else 2)
    found = judged(tmp_path, lambda x, y: 300 + 0 * y + tan(9) * np.maximum(x - 210, 0), files, **LEAN)
    assert parts(found)["R1"]["factor"] == pytest.approx(undrained(1, 8, cu=2))


def test_a_typed_depth_with_no_slope_is_not_passed_as_no_peat(tmp_path):
    files = {"infrastructure.csv": turbine(peat_depth_m=3), "probes.csv": survey(0)} | pad()
    assert parts(judged(tmp_path, None, files, **LEAN))["T1"]["band"] == "not assessed"


def test_a_road_meets_a_bank_that_runs_along_it_between_its_middle_and_its_edge(tmp_path):
    """The levels step by 2 m and then 1.5 m, either side of the row of cells at y = 152.5."""

    def bank(x, y):
        return 300 + 0 * x + 2 * (y > 150) + 1.5 * (y > 155)

    found = judged(tmp_path, bank, roads(line((120, 150.5), (280, 150.5)), width=10), materials=peat(7.9), **LEAN)
    slope = math.degrees(math.atan(3.5 / 10))
    assert parts(found)["R1"]["factor"] == pytest.approx(undrained(1, slope, cu=7.9), rel=1e-4)


def test_a_road_s_own_file_keeps_a_gap_at_the_station_that_governs(tmp_path):
    """One corner of the road is off the terrain, at the end where the peat is deepest."""
    files = {"probes.csv": survey(lambda x, y: (400 - x) / 200)} | roads(line((50.1, 200), (200, 230)))
    found = judged(tmp_path, plane(2), files, **LEAN)
    assert found.results["roads"].roads["band"].tolist() == [parts(found)["R1"]["band"]] == ["not assessed"]


@pytest.mark.parametrize(
    ("kind", "use"), [("floating", "peat storage"), ("borrow pit", "borrow pit")], ids=["store", "pit"]
)
def test_spoil_holds_nothing_in_a_store_whose_ground_fails_when_drained(tmp_path, kind, use):
    files = {
        "gis/footprints.geojson": geojson((shapely.box(180, 180, 230, 220), {"id": "Yard", "type": use})),
        "spoil.csv": SPOIL + f"S1,{kind},Yard,0.2,1,0.5,100\n",
    }
    materials = {"peat": peat(30)["peat"] | {"cohesion_kpa": 0.3}}
    found = judged(tmp_path, plane(3), files, materials=materials, **LEAN)
    slope = math.radians(3)
    drained = (0.3 + 0.19 * math.cos(slope) ** 2 * tan(30)) / (10 * math.sin(slope) * math.cos(slope))
    assert parts(found)["S1"]["factor"] == pytest.approx(drained, rel=0.01)
    assert found.results["spoil"].areas[["band", "capacity_m3"]].to_numpy().tolist() == [["unstable", 0]]


def test_spoil_that_is_too_deep_keeps_no_lesser_depth_on_ground_that_falls_short(tmp_path):
    """Both checks are marginal. Drained, the bare ground has a factor of (0.5 + 0.109) ÷ 0.523 = 1.17."""
    files = {"spoil.csv": SPOIL + "S1,floating,,,,2.5,100\n"} | pad(name="S1")
    found = judged(tmp_path, plane(3), files, materials={"peat": peat(30)["peat"] | {"cohesion_kpa": 0.5}}, **LEAN)
    assert found.results["spoil"].areas[["band", "capacity_m3"]].to_numpy().tolist() == [["marginal", 0]]


def test_a_bund_is_tried_on_the_default_material_if_its_area_names_it(tmp_path):
    files = {
        "spoil.csv": "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2,material\nS1,bunded,,,1,100,peat\n",
        "bunds.csv": "id,height_m,crest_width_m,side_slope,fill_material,spoil_material,length_m\n"
        "S1,1.5,3,2,rock,firm,20\n",
    }
    rock = {"rock": {"unit_weight_kn_m3": 19, "cohesion_kpa": 0, "friction_angle_deg": 42}}
    files |= pad(name="S1") | probed("material", "firm", depth=2)
    found = judged(tmp_path, plane(1), files, materials=peat(3) | FIRM | rock, **LEAN)
    # The bund puts 19 × 1.5 = 28.5 kPa on peat that bears about 5.14 × 3 = 15.4 kPa.
    assert parts(found)["S1"]["factor"] == pytest.approx(15.4 / 28.5, rel=0.15)


def test_a_move_is_not_clear_until_the_spoil_is_checked_at_the_new_place(tmp_path):
    """The area is on the flat, by a stream. Out of the stream's zone it is on 12°, where no spoil is allowed."""
    files = {
        "spoil.csv": SPOIL + "S1,floating,,,,1,100\n",
        "gis/watercourses.geojson": geojson(line((60, 170), (340, 170))),
    } | pad(shapely.box(190, 185, 210, 195), "S1")
    keys = LEAN | {"micrositing": {}, "buffers": {}, "materials": peat(30)}
    found = judged(tmp_path, lambda x, y: 300 + 0 * x + tan(12) * np.maximum(y - 210, 0), files, **keys)
    assert parts(found)["S1"]["band"] == "acceptable"
    (move,) = found.results["micrositing"].table.to_dict("records")
    assert (move["outcome"], move["still_to_show"]) == ("better", "Spoil placement")


def test_the_room_for_peat_is_not_sufficient_while_some_works_are_unread(tmp_path):
    files = pad(shapely.box(190, 190, 200, 200)) | {
        "gis/restoration.geojson": geojson((shapely.box(120, 230, 280, 280), {"id": "Bog", "placed_depth_m": 0.4})),
        "probes.csv": survey(0.4),
    }
    keys = LEAN | {"peat_balance": {}}
    assert judged(tmp_path / "read", plane(1), files, **keys).results["balance"].verdict == "sufficient"
    found = judged(tmp_path / "unread", plane(1), files | {"gis/roads.dwg": b"AC1032"}, **keys)
    assert found.results["balance"].verdict == "unproven"
