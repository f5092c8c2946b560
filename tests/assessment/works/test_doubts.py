"""A reservation is made wherever the check that it speaks for would fall short, whichever method makes that check."""

import pytest

from tests.assessment.works.test_hidden import probed
from tests.assessment.works.test_soils_there import BUND, DOUBT, FACE, FILL, ROAD, SPOIL, element
from tests.landscapes import ORIGIN, plane
from tests.layouts import LEAN, judged, pad, parts, peat, reserved, survey, undrained

LOOSE = peat(30)["peat"] | {"cohesion_kpa": 2, "friction_angle_deg": 25}
ON_TWO_DEGREES = element("road", peat_depth_m=2, slope_deg=2)
DEEP = {"probes.csv": survey(extra=[("Deep", 210, 210, 3)])}
LIGHT_ROAD = ROAD + "\nF1,T1,2,2,6,0.6,19,12,,20\n"


def vane(cu):
    return {"vanes.csv": f"id,easting,northing,depth_m,cu_kpa\nV1,{ORIGIN[0] + 200},{ORIGIN[1] + 200},1,{cu}\n"}


@pytest.mark.parametrize(("typed", "depth", "slope"), [("4,", 4, 4), (",12", 1, 12)])
def test_a_lone_depth_or_slope_for_spoil_is_tried_all_over_its_footprint(tmp_path, typed, depth, slope):
    files = pad(name="S1") | {"spoil.csv": f"{SPOIL}S1,floating,,{typed},1,500,\n"}
    (factor,) = judged(tmp_path, plane(4), files, materials=peat(5), **LEAN).results["spoil"].areas["fos"]
    assert factor == pytest.approx(undrained(depth, slope, cu=5, load=13), rel=0.01)


def test_a_platform_s_named_material_is_tried_all_over_its_footprint(tmp_path):
    files = element("floating hardstand") | pad()
    files["floating_roads.csv"] = f"{ROAD},material\nF1,T1,1,1,6,0.6,19,15,no,,soft\n"
    found = judged(tmp_path, plane(12), files, materials=peat(25) | {"soft": peat(9)["peat"]}, **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1, 12, cu=9, load=30.9), rel=0.01)


@pytest.mark.parametrize(
    ("surface", "files", "differs"),
    [
        (plane(12), element("spoil area") | {"spoil.csv": SPOIL + "T1,floating,,1,1,1,500,"}, True),
        (plane(2), element("spoil area") | {"spoil.csv": SPOIL + "T1,floating,,1,1,1,500,"}, False),
        (None, element(peat_depth_m=3, slope_deg=1) | {"floating_roads.csv": f"{ROAD}\nF1,T1,1,1,6,1,19,5,no,"}, True),
        (plane(9), element("road", peat_depth_m=3) | {"floating_roads.csv": f"{ROAD}\nF1,T1,1,1,6,1,19,5,no,"}, False),
        (plane(1), element("borrow pit", peat_depth_m=1) | {"spoil.csv": SPOIL + "T1,borrow pit,,0,1,2,500,"}, False),
    ],
    ids=["spoil on steeper terrain", "spoil as mapped", "platform on a deeper element", "another length", "pit"],
)
def test_an_earthwork_at_a_point_cannot_be_typed_better_than_its_ground(tmp_path, surface, files, differs):
    assert ("typed-ground-differs" in reserved(judged(tmp_path, surface, files, **LEAN))) == differs


@pytest.mark.parametrize(
    ("keys", "tallest"),
    [
        ({}, 2 * 8 / (1.3 * (0.75 * 10 + 0.25 * 9.81))),
        ({"analysis": {"approach": "ec7-da1"}}, 2 * 8 / (1.4 * (0.75 * 10 + 0.25 * 9.81))),
        ({"cuts": {"no_crack_reason": "The crest is sheeted."}}, 3.83 * 8 / (1.3 * 10)),
        ({"cuts": {"acceptable_fos": 1.0}}, 2 * 8 / (1.3 * (0.75 * 10 + 0.25 * 9.81))),
    ],
    ids=["cracked", "Eurocode 7", "uncracked", "with a low limit for designed faces"],
)
@pytest.mark.parametrize("share", [0.97, 1.03])
def test_an_unchecked_face_is_a_reservation_where_the_check_of_a_face_would_fail_it(tmp_path, keys, tallest, share):
    """The heights are those of a wedge behind a flooded crack of half the height, and of Taylor's number."""
    found = judged(tmp_path, plane(1), pad() | {"probes.csv": survey(round(tallest * share, 2))}, **keys, **LEAN)
    assert ("face-not-checked" in reserved(found)) == (share > 1)


@pytest.mark.parametrize(
    ("files", "code"),
    [(probed("cu_kpa", 7, 2), DOUBT), ({"probes.csv": survey(2)} | vane(7), "weaker-ground")],
    ids=["probes", "vane"],
)
def test_a_road_is_in_doubt_if_only_its_section_would_fall_short(tmp_path, files, code):
    """On a cu of 7 it bears 1.48 times its load, against 1.4. Its section, with the slope as well, has less."""
    found = judged(tmp_path, plane(2), ON_TWO_DEGREES | files | {"floating_roads.csv": LIGHT_ROAD}, **LEAN)
    assert reserved(found)[code] == ("F1",)


@pytest.mark.parametrize(("cu", "doubted"), [(3, ("T1",)), (12, None)])
def test_a_bund_is_tried_at_the_lowest_vane(tmp_path, cu, doubted):
    """It weighs 28 kPa. A cu of 3 bears about 16, and one of 12 about 62."""
    files = element("pond", peat_depth_m=2, slope_deg=0) | {"probes.csv": survey(2), "bunds.csv": BUND} | vane(cu)
    found = judged(tmp_path, plane(0), files, materials=peat(20) | FILL, **LEAN)
    assert reserved(found).get("weaker-ground") == doubted


def test_spoil_above_a_road_is_tried_at_the_lowest_vane(tmp_path):
    """On a cu of 2 it has 1.15, and needs 1.3."""
    files = {"spoil.csv": SPOIL + "S1,upslope,,1.2,4,1,500,"} | vane(2)
    assert reserved(judged(tmp_path, plane(4), files, **LEAN))["weaker-ground"] == ("S1",)


@pytest.mark.parametrize(
    ("slope", "files", "soils"),
    [
        (1, element(peat_depth_m=3, slope_deg=6) | probed("material", "loose"), peat(7) | {"loose": LOOSE}),
        (4, element(peat_depth_m=3, slope_deg=1), {"peat": LOOSE}),
    ],
    ids=["on the probes' soil", "on the terrain's slope"],
)
def test_design_values_that_would_fall_short_if_saturated_are_a_reservation(tmp_path, slope, files, soils):
    """Saturated, the loose peat has little but its cohesion: 0.73 at 6°, and 1.08 at 4°."""
    found = judged(tmp_path, plane(slope), files, materials=soils, analysis={"water_level": 0.5}, **LEAN)
    assert reserved(found)["low-water-table"] == ("T1",)


def test_a_road_s_weak_layer_is_tried_in_every_soil_that_counts(tmp_path):
    """The lighter peat is the worse in bearing. On the weak layer, the heavier slides at 0.97."""
    files = element("road", peat_depth_m=3.6, slope_deg=2.1) | probed("material", "light", 3.6)
    files["floating_roads.csv"] = f"{ROAD}\nF1,T1,3.6,2.1,6,0.6,19,12,no,\n"
    soils = {"peat": peat(12)["peat"] | {"unit_weight_kn_m3": 12}, "light": peat(9)["peat"]}
    found = judged(tmp_path, plane(2), files, materials=soils, **LEAN)
    assert found.results["floating_roads"].roads["material"].tolist() == ["light"]
    assert reserved(found)["road-weak-layer"] == ("F1",)


def test_a_named_soil_is_in_doubt_though_the_nearest_probe_found_no_peat(tmp_path):
    """On the soil of the probes about it, the design values have 0.73."""
    probes = probed("cu_kpa", 3, lambda x, y: 0 if (x, y) == (200, 200) else 1)
    found = judged(tmp_path, plane(1), element(peat_depth_m=2, slope_deg=8, cu_kpa=20) | probes, **LEAN)
    assert reserved(found)[DOUBT] == ("T1",)


@pytest.mark.parametrize(
    ("analysis", "low"),
    [
        ({"approach": "ec7-da1"}, False),
        ({"approach": "ec7-da1", "partial_factors": {"permanent": 1.0, "surcharge": 1.3}}, False),
        ({"approach": "ec7-da1-c2", "partial_factors": {"cu": 0.71}}, True),
        ({"approach": "ec7-da1-c1"}, True),
    ],
)
def test_partial_factors_under_those_of_combination_2_are_a_reservation(tmp_path, analysis, low):
    found = judged(tmp_path, None, element(peat_depth_m=1, slope_deg=1), analysis=analysis, **LEAN)
    assert ("low-partial-factors" in reserved(found)) == low


def test_a_face_that_passes_only_on_a_low_limit_of_its_own_is_a_reservation(tmp_path):
    """With a flooded crack, the tall face has 1.07 and the low one 1.61."""
    files = element() | {"cuts.csv": FACE + "Tall,T1,1.5,90,,,\nLow,T1,1,90,,,"}
    found = judged(tmp_path, plane(1), files, cuts={"acceptable_fos": 1.0}, **LEAN)
    assert reserved(found)["low-limit-of-check"] == ("Tall",)


@pytest.mark.parametrize(
    ("code", "surface", "files", "keys"),
    [
        ("maps-off", plane(2), pad(), {"stability_maps": {"enabled": False}}),
        ("no-drained-analysis", plane(2), pad(), {"materials": {"peat": {"unit_weight_kn_m3": 10, "cu_kpa": 8}}}),
        ("base-not-reached", plane(2), {"probes.csv": survey(extra=[("Deep", 210, 210, ">1")])}, {}),
        ("missing-text", plane(2), {"text/walkover.md": None}, {}),
        ("depth-interpolated", plane(2), element(x=335), {}),
        ("slope-not-mapped", None, element(slope_deg=2) | pad(), {}),
        ("taller-face", plane(2), element(peat_depth_m=1) | pad() | DEEP | {"cuts.csv": FACE + "C,T1,1,30,,,"}, {}),
        ("road-gradient-not-given", plane(2), {"spoil.csv": SPOIL + "S1,upslope,,1,2,0.5,500,"}, {}),
        ("pit-not-checked", plane(2), {"spoil.csv": SPOIL + "S1,borrow pit,,0,2,2,500,"}, {}),
    ],
)
def test_a_pass_on_thin_evidence_is_a_reservation(tmp_path, code, surface, files, keys):
    assert code in reserved(judged(tmp_path, surface, files, **keys, **LEAN))


def test_a_typed_road_takes_the_soil_in_which_its_section_falls_short(tmp_path):
    """It slides at 1.54 on the heavy default and 1.57 on the light peat, but a slip circle goes more by the cu."""
    soils = {"peat": peat(10.1)["peat"] | {"unit_weight_kn_m3": 12}, "light": peat(9.3)["peat"]}
    files = element("road", peat_depth_m=3, slope_deg=6, material="light") | {"probes.csv": survey(3)}
    files["floating_roads.csv"] = f"{ROAD}\nF1,T1,3,6,6,0.6,19,12,,\n"
    found = judged(tmp_path, plane(6), files, materials=soils, **LEAN)
    assert found.results["floating_roads"].roads["material"].tolist() == ["light"]
    assert found.outcome.verdict == "marginal"


def test_a_bund_is_tried_at_the_lowest_vane_where_it_does_not_govern(tmp_path):
    """It governs on the thin, weak peat. On the deep peat, a cu of 5.5 bears no more than its 28 kPa."""
    files = element("pond") | pad() | {"bunds.csv": BUND} | vane(5.5)
    files |= probed("cu_kpa", lambda x: 7 if x <= 175 else 30, lambda x, y: 0.4 if x <= 200 else 3)
    assert "weaker-ground" in reserved(judged(tmp_path, plane(0.5), files, materials=peat(30) | FILL, **LEAN))


@pytest.mark.parametrize(("cu", "section", "limit"), [(5.5, "no", 1.0), (6.5, "", 1.1)], ids=["bearing", "section"])
def test_a_road_s_low_limit_is_a_reservation_under_eurocode_7_too(tmp_path, cu, section, limit):
    """It bears 1.16 times its load on the first cu. On the second it bears 1.37, and only its section is under 1.3."""
    files = ON_TWO_DEGREES | {
        "probes.csv": survey(2),
        "floating_roads.csv": f"{ROAD}\nF1,T1,2,2,6,0.6,19,12,{section},",
    }
    keys = {"analysis": {"approach": "ec7-da1"}, "floating_roads": {"acceptable_fos": limit}}
    assert "low-limit-of-check" in reserved(judged(tmp_path, plane(2), files, materials=peat(cu), **keys, **LEAN))
