"""An earthwork's typed depth or slope cannot hide worse ground that the site's files show for its place."""

import math

import numpy as np
import pytest
import shapely

from tests.assessment.works.test_doubts import vane
from tests.assessment.works.test_hidden import SPINE, bearing, probed
from tests.assessment.works.test_soils_there import BUND, FACE, FILL, ROAD, SPOIL, element
from tests.landscapes import ORIGIN, line, plane
from tests.layouts import DESIGN, LEAN, judged, pad, parts, peat, reserved, roads, survey, undrained

DIFFERS = "typed-ground-differs"
UPSLOPE = {"spoil.csv": SPOIL + "S1,upslope,Spine,0.5,1,1,500,"}


def length(depth, slope, on="T1"):
    """A floating road that puts 30.9 kPa on the peat."""
    return {"floating_roads.csv": f"{ROAD}\nF1,{on},{depth},{slope},6,0.6,19,15,no,\n"}


def warned(found):
    return [each.message for each in found.findings if each.code == "design-value-differs"]


@pytest.mark.parametrize(
    ("files", "name"),
    [
        (SPINE | length(0.5, 1, on="Spine"), "F1"),
        (SPINE | UPSLOPE, "S1"),
        (element("hardstand") | pad() | {"spoil.csv": UPSLOPE["spoil.csv"].replace("Spine", "T1")}, "S1"),
        (element("spoil area", peat_depth_m=1, slope_deg=8) | {"spoil.csv": SPOIL + "S1,floating,T1,1,1,1,50,"}, "S1"),
    ],
    ids=["on a road in lengths", "above a road in lengths", "above a footprint", "in a store"],
)
def test_a_row_that_is_clearly_flatter_than_its_part_however_that_is_drawn(tmp_path, files, name):
    assert reserved(judged(tmp_path, plane(8), files, materials=peat(20), **LEAN))[DIFFERS] == (name,)


@pytest.mark.parametrize(
    "files",
    [
        element("floating hardstand", peat_depth_m=1, slope_deg=2, base_slope_deg=12),
        element("floating hardstand") | probed("base_slope_deg", 12),
        element("floating hardstand", 212, 212, peat_depth_m=1, slope_deg=2) | probed("base_slope_deg", 12),
    ],
    ids=["on its element", "at the probes under it", "at the probes beside it"],
)
def test_a_base_slope_reaches_a_floating_platform(tmp_path, files):
    assert reserved(judged(tmp_path, plane(2), files | length(1, 2), materials=peat(9), **LEAN))[DIFFERS] == ("F1",)


@pytest.mark.parametrize(("slope", "doubted"), [(8.4, False), (9.6, True)])
def test_a_small_difference_counts_only_if_the_row_would_not_pass_on_it(tmp_path, slope, doubted):
    """On a cu of 9 it slides at 1.60 as typed, 1.52 on 8.4° and 1.34 on 9.6°. It needs 1.4."""
    found = judged(tmp_path, plane(slope), roads() | length(1, 8, on="R1"), materials=peat(9), **LEAN)
    said = "F1 passes, but would not with a slope of 9.6° (the least anywhere on R1)."
    assert (DIFFERS in reserved(found), warned(found)) == (doubted, [said] * doubted)


def test_the_only_probe_on_a_road_says_nothing_of_the_slope_of_a_length_elsewhere(tmp_path):
    steep = probed("base_slope_deg", "")["probes.csv"] + f"Steep,{ORIGIN[0] + 212},{ORIGIN[1] + 160},1,,12\n"
    files = roads(line((120, 160), (280, 160))) | {"probes.csv": steep} | length(1, 2, on="R1")
    assert DIFFERS not in reserved(judged(tmp_path, plane(2), files, materials=peat(9), **LEAN))


@pytest.mark.parametrize(
    ("bases", "doubted"),
    [
        ({130: 12, 200: 12, 270: 12}, True),
        ({130: 12, 200: 2.1, 270: 12}, False),
        ({130: 12, 270: 12}, False),
        ({200: 12, 270: 12}, False),
    ],
    ids=["all along", "level at one", "none in the middle", "none at the start"],
)
def test_probes_all_along_a_road_give_the_slope_of_any_length(tmp_path, bases, doubted):
    """The length slides at 9 / (40.9 × sin 12° × cos 12°) = 1.08 on their base. The bare ground has 2.2."""
    steep = "".join(f"B{x},{ORIGIN[0] + x},{ORIGIN[1] + 160},1,,{base}\n" for x, base in bases.items())
    files = roads(line((120, 160), (280, 160))) | length(1, 2, on="R1")
    files["probes.csv"] = probed("base_slope_deg", "")["probes.csv"] + steep
    found = judged(tmp_path, plane(2), files, materials=peat(9), works={"probe_within_m": 40}, **LEAN)
    assert (parts(found)["R1"]["band"], DIFFERS in reserved(found)) == ("acceptable", doubted)


@pytest.mark.parametrize(("typed", "doubted"), [(",,12", True), ("5,5,", True), ("2,3,", False), (",,", False)])
def test_a_mapped_floating_road_is_tried_at_its_element_s_design_values(tmp_path, typed, doubted):
    """It slides at 1.08 on a base of 12°, at 1.28 on 5 m at 5°, and at 3.4 on 2 m at 3°."""
    files = roads(Type="floating") | {
        "infrastructure.csv": f"id,kind,peat_depth_m,slope_deg,base_slope_deg\nR1,road,{typed}"
    }
    design = {"design": DESIGN | {"section": False}}
    found = judged(tmp_path, plane(2), files, materials=peat(9), floating_roads=design, **LEAN)
    assert (parts(found)["R1"]["band"], DIFFERS in reserved(found)) == ("acceptable", doubted)


@pytest.mark.parametrize(("x", "doubted"), [(150, True), (250, False)])
def test_design_values_are_about_the_length_of_a_road_at_their_position(tmp_path, x, doubted):
    """The western length floats, and would slide at 1.08 on 12°. The eastern one is dug."""
    west, east = line((120, 150), (200, 150)), line((200, 150), (280, 150))
    files = roads((west, {"id": "T1", "Type": "floating"}), (east, {"id": "T1", "Type": "excavated"}))
    files |= element("road", x, 150, peat_depth_m=1, slope_deg=12)
    design = {"design": DESIGN | {"section": False}}
    found = judged(tmp_path, plane(2), files, materials=peat(9), floating_roads=design, **LEAN)
    assert (DIFFERS in reserved(found)) == doubted


def test_spoil_with_an_outline_does_not_take_the_depth_of_the_road_below_it(tmp_path):
    """It has 3.3 on its own 0.5 m, and would have 0.95 on the road's 5 m."""
    files = roads(line((125, 120), (125, 280))) | pad(name="S1") | {"spoil.csv": SPOIL + "S1,upslope,R1,,,1,500,"}
    files["probes.csv"] = survey(lambda x, y: 5 if x <= 150 else 0.5)
    assert DIFFERS not in reserved(judged(tmp_path, plane(4.8), files, materials=peat(5), **LEAN))


@pytest.mark.parametrize(("depth", "doubted"), [(4, True), (3, False)])
@pytest.mark.parametrize("on_element", [True, False])
def test_a_typed_depth_of_spoil_meets_the_slope_of_its_footprint(tmp_path, depth, doubted, on_element):
    """On 4° it has 1.36 at 4 m and 1.67 at 3 m, and needs 1.5."""
    typed, row = ({"peat_depth_m": depth}, ",") if on_element else ({}, f"{depth},0")
    files = element("spoil area", **typed) | pad() | {"spoil.csv": f"{SPOIL}T1,floating,,{row},1,500,"}
    found = judged(tmp_path, plane(4), files, materials=peat(5), weak_layer={"cu_kpa": 5}, **LEAN)
    assert (parts(found)["T1"]["band"], DIFFERS in reserved(found)) == ("acceptable", doubted)


@pytest.mark.parametrize(("cu", "doubted"), [(3, True), (12, False)])
def test_a_bund_that_is_typed_on_no_peat_is_tried_on_the_peat_that_is_probed(tmp_path, cu, doubted):
    """It weighs 28 kPa. A cu of 3 bears about 16, and one of 12 about 62."""
    files = element("pond", peat_depth_m=0, slope_deg=0) | {"probes.csv": survey(2), "bunds.csv": BUND}
    assert (DIFFERS in reserved(judged(tmp_path, plane(0), files, materials=peat(cu) | FILL, **LEAN))) == doubted


def test_a_bund_s_typed_depth_meets_the_slope_of_its_footprint(tmp_path):
    """A bund is in doubt with its slope typed as 0 if it falls short with that slope left to the terrain."""
    files, soils = pad() | {"probes.csv": survey(0.5), "bunds.csv": BUND}, peat(10) | FILL
    blank = judged(tmp_path / "a", plane(6), files | element("pond", peat_depth_m=3), materials=soils, **LEAN)
    level = files | element("pond", peat_depth_m=3, slope_deg=0)
    assert parts(blank)["T1"]["band"] == "marginal"
    assert reserved(judged(tmp_path / "b", plane(6), level, materials=soils, **LEAN))[DIFFERS] == ("T1",)


@pytest.mark.parametrize("face", ["T1 south,T1", "T1 south,"])
@pytest.mark.parametrize(("other", "doubted"), [("", ("T1 south",)), ("North,T1,2,25,12,,14\n", None)])
def test_one_face_of_a_part_must_have_its_slope_behind_it(tmp_path, face, other, doubted):
    """The slope behind a face 2 m high slides at 1.28 on 14°, unless the face is in a stronger soil."""
    faces = f"{FACE}{face},2,25,,,0\n{other}"
    files = element() | pad() | {"probes.csv": survey(1.9), "cuts.csv": faces}
    found = judged(tmp_path, plane(14), files, materials=peat(6), analysis={"surcharge_kpa": 0}, **LEAN)
    assert (parts(found)["T1"]["band"], reserved(found).get(DIFFERS)) == ("acceptable", doubted)


@pytest.mark.parametrize(
    ("works", "code"),
    [
        (element(peat_depth_m=3, slope_deg=2) | {"cuts.csv": FACE + "C1,T1,1,80,,,"}, "taller-face"),
        (element(peat_depth_m=1, slope_deg=2) | {"cuts.csv": FACE + "C1,T1,1,80,,,"}, None),
        (element(peat_depth_m=3, slope_deg=2) | {"cuts.csv": FACE + "T1 north,,1,80,,,"}, "taller-face"),
        (element(peat_depth_m=3, slope_deg=2) | pad(), "face-not-checked"),
        (element() | pad() | {"probes.csv": survey(3), "cuts.csv": FACE + "Pit by T1,,3,9,,,"}, "face-not-checked"),
    ],
    ids=["typed deeper", "as typed", "named by its id", "footprint typed deeper", "a face elsewhere"],
)
def test_a_face_is_set_against_the_typed_depth_of_its_own_part(tmp_path, works, code):
    found = reserved(judged(tmp_path, plane(2), works, **LEAN))
    assert {key: found[key] for key in found if "face" in key} == ({code: ("T1",)} if code else {})


@pytest.mark.parametrize("name", ["Turbine 1 north", "T01 north"])
def test_a_face_is_a_side_of_its_part_however_its_id_spells_that(tmp_path, name):
    low = element(peat_depth_m=3, slope_deg=2) | {"cuts.csv": f"{FACE}{name},,1,80,,,"}
    full = element() | pad() | {"probes.csv": survey(2), "cuts.csv": f"{FACE}{name},,2,20,,,"}
    assert reserved(judged(tmp_path / "low", plane(2), low, **LEAN))["taller-face"] == ("T1",)
    assert "face-not-checked" not in reserved(judged(tmp_path / "full", plane(2), full, **LEAN))


def test_a_typed_depth_calls_for_faces_on_a_road_that_is_drawn_in_lengths(tmp_path):
    files = SPINE | {"infrastructure.csv": "id,kind,peat_depth_m\nSpine,road,4"}
    found = judged(tmp_path, plane(1), files, materials=peat(20), **LEAN)
    assert reserved(found)["face-not-checked"] == ("Spine (part 1)", "Spine (part 2)")


@pytest.mark.parametrize(("cu", "doubted"), [(7, ("F1",)), (9, None)])
def test_a_road_that_would_be_squeezed_out_at_the_lowest_vane(tmp_path, cu, doubted):
    """On a cu of 7, 292 kN/m resist 227, which is 1.29. It would still bear 1.8 times its load."""
    files = element("road", peat_depth_m=6, slope_deg=0.3) | {"probes.csv": survey(6)} | vane(cu)
    files["floating_roads.csv"] = f"{ROAD}\nF1,T1,6,0.3,4,0.6,19,8,no,\n"
    assert reserved(judged(tmp_path, plane(0.3), files, materials=peat(18), **LEAN)).get("weaker-ground") == doubted


@pytest.mark.parametrize(("away", "cu"), [(0.05, 3), (4, 3), (8, 12)])
def test_a_blank_probe_does_not_hide_a_strength_that_was_measured_beside_it(tmp_path, away, cu):
    probes = probed("cu_kpa", "", 2)["probes.csv"] + f"V,{ORIGIN[0] + 200 + away},{ORIGIN[1] + 200},2,,3\n"
    files = element("floating hardstand", peat_depth_m=2, slope_deg=1) | {"probes.csv": probes} | length(2, 1)
    found = judged(tmp_path, plane(1), files, materials=peat(12), **LEAN)
    assert found.results["floating_roads"].roads["bearing"].tolist() == pytest.approx([bearing(cu)], rel=0.001)


def test_a_probe_on_rock_does_not_bring_in_the_soil_of_one_further_off(tmp_path):
    found = [(180, 1.5, 15), (224, 0, ""), (238, 1.5, 3)]
    rows = [f"P{x},{ORIGIN[0] + x},{ORIGIN[1] + 200},{depth},{cu}" for x, depth, cu in found]
    files = element("floating hardstand", peat_depth_m=1.5, slope_deg=1) | length(1.5, 1)
    files["probes.csv"] = "\n".join(["id,easting,northing,peat_depth_m,cu_kpa", *rows])
    lengths = judged(tmp_path, plane(1), files, materials=peat(15), **LEAN).results["floating_roads"].roads
    assert lengths["bearing"].tolist() == pytest.approx([bearing(15)], rel=0.001)


def test_the_depth_at_one_end_of_a_footprint_is_not_tried_on_the_slope_at_the_other(tmp_path):
    """The peat is 5 m deep on 3° in the west, and 0.3 m deep on 14° in the east, where the element stands."""

    def surface(x, y):
        return 100 + (x - 205) * np.where(x < 205, math.tan(math.radians(3)), math.tan(math.radians(14)))

    files = element(x=220) | pad(shapely.box(170, 180, 230, 220))
    found = judged(tmp_path, surface, files | {"probes.csv": survey(lambda x, y: 5 if x <= 175 else 0.3)}, **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(5, 3), rel=0.01)


@pytest.mark.parametrize(
    ("kind", "other", "doubted"),
    [("floating road", "", ("F1",)), ("floating road", "F2,T1,1,14,6,0.2,19,2,no,\n", None), ("road", "", None)],
    ids=["no row for its point", "a lighter row for its point", "dug at its point"],
)
def test_a_road_that_floats_at_a_typed_point_must_have_a_row_that_would_pass_there(tmp_path, kind, other, doubted):
    """F1 would slide at 9 / (40.9 × sin 14° × cos 14°) = 0.94."""
    files = element(kind, peat_depth_m=1, slope_deg=14) | length(1, 1)
    files["floating_roads.csv"] += other
    found = judged(tmp_path, plane(14), files, materials=peat(9), **LEAN)
    assert (parts(found)["T1"]["band"], reserved(found).get(DIFFERS)) == ("acceptable", doubted)


def test_a_road_that_floats_at_a_point_with_no_typed_depth_meets_the_depth_that_is_probed(tmp_path):
    """It would slide at 11 / (70.9 × sin 7° × cos 7°) = 1.28."""
    files = element("floating road") | {"probes.csv": survey(lambda x, y: 4 if (x, y) == (200, 200) else 1)}
    found = judged(tmp_path, plane(7), files | length(1, 7), materials=peat(11), analysis={"surcharge_kpa": 0}, **LEAN)
    assert (parts(found)["T1"]["band"], reserved(found).get(DIFFERS)) == ("acceptable", ("F1",))


def test_the_row_that_is_nearly_a_point_s_own_answers_for_it_alone(tmp_path):
    """F1 slides at 12 / (70.9 × sin 6.3° × cos 6.3°) = 1.55 there. The crane is for another length."""
    files = element("floating road", peat_depth_m=4, slope_deg=6) | length(4, 6)
    files["floating_roads.csv"] += "Crane,T1,1,1,6,0.6,19,25,no,\n"
    found = judged(tmp_path, plane(6.3), files, materials=peat(12), **LEAN)
    assert (parts(found)["T1"]["band"], reserved(found).get(DIFFERS)) == ("acceptable", None)


def test_a_short_length_needs_no_probe_of_its_own_for_the_probes_to_speak_for_a_road(tmp_path):
    steep = "".join(f"B{x},{ORIGIN[0] + x},{ORIGIN[1] + 160},1,,12\n" for x in (130, 180, 230, 270))
    lengths = ((120, 195, "excavated"), (195, 215, "upgraded"), (215, 280, "excavated"))
    files = roads(*((line((a, 160), (b, 160)), {"id": "R1", "Type": kind}) for a, b, kind in lengths))
    files |= {"probes.csv": probed("base_slope_deg", "")["probes.csv"] + steep} | length(1, 2, on="R1")
    assert reserved(judged(tmp_path, plane(2), files, materials=peat(9), **LEAN))[DIFFERS] == ("F1",)


def test_a_dug_length_on_level_ground_does_not_speak_for_a_floating_one(tmp_path):
    """The crane slides at 12 / (86.5 × sin 6° × cos 6°) = 1.33 anywhere on the length that floats."""

    def surface(x, y):
        return 100 + np.maximum(200 - x, 0) * math.tan(math.radians(6))

    west, east = line((120, 150), (185, 150)), line((185, 150), (280, 150))
    files = roads((west, {"id": "R1", "Type": "floating"}), (east, {"id": "R1", "Type": "excavated"}))
    files |= {"probes.csv": survey(4), "floating_roads.csv": f"{ROAD}\nCrane,R1,4,1,12,0.6,19,27,no,\n"}
    design = {"design": DESIGN | {"section": False}}
    found = judged(tmp_path, surface, files, materials=peat(12), floating_roads=design, **LEAN)
    assert warned(found) == [
        "Crane is checked on a slope of 1°, but the least anywhere on the floating lengths of R1 is 6.0°."
    ]


@pytest.mark.parametrize(("cu", "doubted"), [(20, None), (7.7, ("F1",))])
def test_deeper_peat_that_is_only_about_a_platform_counts_only_if_it_would_not_pass_there(tmp_path, cu, doubted):
    """On a cu of 7.7 and 6° it slides at 1.61 on its own 1.5 m, and at 1.22 on the 3 m that is 25 m away."""
    probes = {"probes.csv": survey(lambda x, y: 3 if (x, y) == (225, 200) else 1.5)}
    files = element("floating hardstand") | probes | length(1.5, 6)
    found = judged(tmp_path, plane(6), files, materials=peat(cu), **LEAN)
    assert (parts(found)["T1"]["band"], reserved(found).get(DIFFERS)) == ("acceptable", doubted)


DOWNHILL, ON_CONTOUR = line((200, 120), (200, 280)), line((120, 150), (280, 150))
BENT = line((120, 120), (200, 120), (200, 280))
BY_THE_FALL = pad(shapely.box(205, 135, 225, 280), name="S1")
AT_THE_FALL = {"infrastructure.csv": element("spoil area", 210, 240)["infrastructure.csv"].replace("T1", "S1")}


@pytest.mark.parametrize(
    ("files", "named", "slope", "doubted"),
    [
        (roads(DOWNHILL), "R1", 3.5, True),
        (roads(DOWNHILL), "R1", 2.6, False),
        (roads(DOWNHILL), "", 3.5, False),
        (roads(ON_CONTOUR), "R1", 3.5, False),
        (roads(BENT), "R1", 3.5, False),
        (roads(BENT) | BY_THE_FALL, "R1", 3.5, True),
        (roads(BENT) | BY_THE_FALL, "", 3.5, True),
        (roads(BENT) | AT_THE_FALL, "R1", 3.5, True),
    ],
    ids=["downhill", "gently", "no road", "on the contour", "partly so", "outlined", "names no road", "at a point"],
)
def test_a_typed_gradient_is_set_against_the_road_as_it_is_drawn(tmp_path, files, named, slope, doubted):
    """No spoil may stand above a road at 3° or more."""
    spoil = "id,kind,element,peat_depth_m,slope_deg,placed_depth_m,area_m2,road_gradient_deg\n"
    spoil += f"S1,upslope,{named},1,{slope},0.75,500,0.5\n"
    found = judged(tmp_path, plane(slope), files | {"spoil.csv": spoil}, materials=peat(20), **LEAN)
    assert (parts(found)["S1"]["band"], DIFFERS in reserved(found)) == ("acceptable", doubted)


def test_ground_that_is_only_about_its_store_puts_a_bund_in_doubt_and_does_not_fail_it(tmp_path):
    design = "id,height_m,crest_width_m,side_slope,fill_material,spoil_material,length_m\nS1,1.5,2,2,fill,peat,20\n"
    files = element("spoil area") | {"probes.csv": survey(lambda x, y: 3 if (x, y) == (225, 200) else 0.6)}
    files |= {"spoil.csv": f"{SPOIL}S1,bunded,T1,0.6,1,1,500,\n", "bunds.csv": design}
    found = judged(tmp_path, plane(1), files, materials=peat(6) | FILL, **LEAN)
    assert found.results["bunds"].bunds["peat_depth_m"].tolist() == [0.6]
    assert (parts(found)["S1"]["band"], reserved(found)[DIFFERS]) == ("acceptable", ("S1",))


def test_a_strong_soil_and_a_level_slope_do_not_hide_each_other_at_a_face(tmp_path):
    """The slope behind slides at 10 / (40 × sin 12° × cos 12°) = 1.23 on the probes' cu, and at 2.5 on its own."""
    files = element() | pad() | probed("cu_kpa", 10, 1) | {"cuts.csv": f"{FACE}C1,T1,4,20,20,,0\n"}
    found = reserved(judged(tmp_path, plane(12), files, materials=peat(20), **LEAN))
    assert (found.get(DIFFERS), found.get("weaker-soil-there")) == (("C1",), None)


def test_a_strong_soil_and_a_level_slope_do_not_hide_each_other_at_a_bund(tmp_path):
    def pond(name, **typed):
        files = element("pond", peat_depth_m=3, **typed) | probed("cu_kpa", 10, 3) | {"bunds.csv": BUND}
        return judged(tmp_path / name, plane(6), files, materials=peat(20) | FILL, **LEAN)

    assert parts(pond("true", slope_deg=6))["T1"]["band"] == "marginal"
    assert reserved(pond("hopeful", slope_deg=0, cu_kpa=20))[DIFFERS] == ("T1",)


def test_a_bund_has_the_design_depth_of_its_store_whatever_its_spoil_is_called(tmp_path):
    def bund(name, store):
        design = f"id,height_m,crest_width_m,side_slope,fill_material,spoil_material\n{name},1.5,2,2,fill,peat\n"
        files = element("spoil area", peat_depth_m=3, slope_deg=1) | pad() | {"probes.csv": survey(0.3)}
        files |= {"spoil.csv": f"{SPOIL}{name},bunded,{store},,,1,500,\n", "bunds.csv": design}
        found = judged(tmp_path / name, plane(1), files, materials=peat(6) | FILL, **LEAN)
        return found.results["bunds"].bunds[["peat_depth_m", "band"]].to_numpy().tolist()

    assert bund("S1", "T1") == bund("T1", "") == [[3, "marginal"]]


@pytest.mark.parametrize(
    ("readings", "doubted"),
    [({0.3: 25, 1: 6}, None), ({0.3: 6, 1: 6}, ("F1",)), ({1: 6}, ("F1",))],
    ids=["a strong crust", "a weak crust", "no test in the crust"],
)
def test_a_crust_is_as_weak_as_the_lowest_vane_in_it(tmp_path, readings, doubted):
    """It bears 2.7 times its load on the mean cu of 14.9, and (1 + 1.5π) × 6 / 30.9 = 1.11 with no crust."""
    vanes = "id,depth_m,cu_kpa\n" + "".join(f"V{depth},{depth},{cu}\n" for depth, cu in readings.items())
    row = f"{ROAD},crust_m,crust_cu_kpa\nF1,T1,1.5,1,6,0.6,19,15,no,6,0.7,25\n"
    files = element("floating road", peat_depth_m=1.5, slope_deg=1) | {"vanes.csv": vanes, "floating_roads.csv": row}
    assert reserved(judged(tmp_path, plane(1), files, materials=peat(6), **LEAN)).get("weaker-ground") == doubted
