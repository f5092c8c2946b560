"""Every typed row meets the soils that are given where it stands: as its result if it names none, or as a doubt."""

import math

import pytest

from tests.assessment.works.test_hidden import FIRM, SPINE, bearing, probed
from tests.landscapes import ORIGIN, plane
from tests.layouts import DESIGN, LEAN, judged, pad, parts, peat, reserved, roads, turbine, undrained

DOUBT = "weaker-soil-there"
ROAD = "id,element,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,section,cu_kpa"
FACE = "id,element,face_height_m,face_angle_deg,cu_kpa,material,ground_slope_deg\n"
SPOIL = "id,kind,element,peat_depth_m,slope_deg,placed_depth_m,area_m2,cu_kpa\n"
BUND = "id,height_m,crest_width_m,side_slope,fill_material,water_depth_m\nT1,1.5,2,2,fill,1\n"
FILL = {"fill": {"unit_weight_kn_m3": 19, "cohesion_kpa": 5, "friction_angle_deg": 38}}


def element(kind="turbine", x=200, y=200, **typed):
    return {"infrastructure.csv": turbine(x, y, **typed).replace("turbine", kind)}


def twins(*cells, depth=1, slope=""):
    """Probes that are all at (212, 212)."""
    return "".join(f"Twin{n},{ORIGIN[0] + 212},{ORIGIN[1] + 212},{depth},{slope},{x}\n" for n, x in enumerate(cells))


@pytest.mark.parametrize(("name", "drawn"), [("R1", roads()), ("T1", element() | pad())], ids=["road", "footprint"])
def test_a_typed_floating_length_of_a_drawn_part_meets_the_probes_soil(tmp_path, name, drawn):
    rows = f"{ROAD}\nPlain,{name},1,1,6,0.6,19,15,no,\nNamed,{name},1,1,6,0.6,19,15,no,20\n"
    files = drawn | probed("cu_kpa", 4) | {"floating_roads.csv": rows}
    found = judged(tmp_path, plane(1), files, materials=peat(20), **LEAN)
    lengths = found.results["floating_roads"].roads
    assert lengths["governing"].tolist() == pytest.approx([bearing(4), bearing(20)], rel=0.001)
    assert lengths["soil_in_doubt"].tolist() == [False, True]
    assert DOUBT not in reserved(found)  # Its part fails already.


def test_a_heavier_length_of_a_drawn_floating_road_meets_the_probes_soil(tmp_path):
    files = roads(Type="floating") | probed("cu_kpa", 10) | {"floating_roads.csv": f"{ROAD}\nF1,R1,1,1,6,1,19,40,no,\n"}
    design = {"design": DESIGN | {"section": False}}
    found = judged(tmp_path, plane(1), files, materials=peat(30), floating_roads=design, **LEAN)
    assert parts(found)["R1"]["factor"] == pytest.approx((1 + 1.5 * math.pi) * 10 / (19 + 1.3 * 40), rel=0.001)


def test_a_road_that_its_crust_would_carry_on_the_weaker_soil_is_not_in_doubt(tmp_path):
    """On a cu of 6 the mean strength is 14.9 kPa, which bears 2.7 times the load."""
    row = f"{ROAD},crust_m,crust_cu_kpa\nF1,T1,1.5,1,6,0.6,19,15,no,20,0.7,25\n"
    files = element(peat_depth_m=1.5, slope_deg=1) | probed("cu_kpa", 6, 1.5) | {"floating_roads.csv": row}
    assert DOUBT not in reserved(judged(tmp_path, plane(1), files, **LEAN))


@pytest.mark.parametrize(("named", "probes"), [({}, 2), ({"cu_kpa": 2}, "")], ids=["probes", "element"])
def test_spoil_with_no_outline_takes_the_soil_of_its_own_part(tmp_path, named, probes):
    files = element("spoil area", peat_depth_m=1, slope_deg=4, **named) | probed("cu_kpa", probes)
    found = judged(tmp_path, plane(4), files | {"spoil.csv": SPOIL + "T1,floating,,1,4,1,500,\n"}, **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1, 4, cu=2, load=13))
    assert parts(found)["T1"]["band"] == "marginal"


@pytest.mark.parametrize("cu", [2, 4])
@pytest.mark.parametrize(("name", "row"), [("T1", "floating,,1,4,1,500,8"), ("S1", "floating,T1,1,4,1,500,")])
def test_spoil_that_names_its_soil_or_is_only_near_a_weaker_is_in_doubt(tmp_path, cu, name, row):
    """It has 1.25 on a cu of 2 and 2.5 on 4, and needs 1.5."""
    files = element(peat_depth_m=1, slope_deg=4) | probed("cu_kpa", cu) | {"spoil.csv": f"{SPOIL}{name},{row}\n"}
    found = judged(tmp_path, plane(4), files, **LEAN)
    assert parts(found)[name]["band"] == "acceptable"
    assert reserved(found).get(DOUBT) == ((name,) if cu == 2 else None)


@pytest.mark.parametrize("named", [{}, {"cu_kpa": 20}])
def test_a_pond_s_bund_on_level_ground_meets_the_probes_soil(tmp_path, named):
    """The bund weighs 28 kPa, and a cu of 3 bears about 16."""
    files = element("pond", peat_depth_m=2, slope_deg=0, **named) | probed("cu_kpa", 3, 2) | {"bunds.csv": BUND}
    found = judged(tmp_path, plane(0), files, materials=peat(20) | FILL, **LEAN)
    assert parts(found)["T1"]["band"] == ("acceptable" if named else "unstable")
    assert reserved(found).get(DOUBT) == (("T1",) if named else None)


@pytest.mark.parametrize(
    ("works", "face", "soil"),
    [
        (element(peat_depth_m=2, slope_deg=1), "T1 north,,2,45,30,,", ("cu_kpa", 3)),
        (SPINE, "Side,Spine,2,45,30,,", ("cu_kpa", 3)),
        (element(peat_depth_m=2, slope_deg=1), "Side,T1,2,60,,peat,", ("material", "heavy")),
        (element(peat_depth_m=2, slope_deg=1), "Side,T1,2,30,20,,20", ("cu_kpa", 8.25)),
    ],
    ids=["tied by its id", "on a road in lengths", "heavier soil", "slope behind"],
)
def test_a_face_that_names_its_soil_is_in_doubt_on_a_worse_one(tmp_path, works, face, soil):
    """By Taylor's numbers the first two have 0.88 on the probes' soil, and the third 1.24. The last slides at 1.28."""
    soils = peat(9) | {"heavy": peat(9)["peat"] | {"unit_weight_kn_m3": 19}}
    found = judged(tmp_path, plane(1), works | probed(*soil, 2) | {"cuts.csv": FACE + face}, materials=soils, **LEAN)
    assert found.outcome.verdict == "acceptable"
    assert reserved(found)[DOUBT] == (face.partition(",")[0],)


def test_a_probe_that_names_the_default_material_is_evidence(tmp_path):
    """On it the design values have 0.74."""
    files = element(peat_depth_m=1, slope_deg=12, material="firm") | probed("material", "peat")
    assert reserved(judged(tmp_path, plane(4), files, materials=peat(3) | FIRM, **LEAN))[DOUBT] == ("T1",)


def test_a_typed_point_is_tried_on_every_material_that_probes_there_name(tmp_path):
    probes = probed("material", "", 0.5)["probes.csv"] + twins("peat", "slick", depth=0.5)
    files = element(x=212, y=212, peat_depth_m=3, slope_deg=7) | {"probes.csv": probes}
    soils = peat(8) | {"slick": peat(20)["peat"] | {"cohesion_kpa": 4}}
    found = judged(tmp_path, plane(4), files, materials=soils, analysis={"water_unit_weight_kn_m3": 10}, **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(3, 7, cu=4, load=0))


@pytest.mark.parametrize("default", [4, 5])
def test_a_blank_probe_does_not_hide_a_strength_that_was_measured_at_its_place(tmp_path, default):
    probes = "id,easting,northing,peat_depth_m,slope_deg,cu_kpa\n" + twins("", 5, slope=2)
    files = element(x=212, y=212, peat_depth_m=1, slope_deg=16, cu_kpa=20) | {"probes.csv": probes}
    found = judged(tmp_path, None, files, materials=peat(default), **LEAN)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1, 16, cu=5))


@pytest.mark.parametrize("named", [{}, {"cu_kpa": 20}])
def test_a_typed_depth_meets_the_probes_soil_on_the_terrain_s_slope(tmp_path, named):
    """On the level, as typed, no soil is worse than another."""
    files = element(peat_depth_m=3, slope_deg=0, **named) | probed("cu_kpa", 3.5)
    found = judged(tmp_path, plane(6), files, materials=peat(20), **LEAN)
    if named:
        assert reserved(found)[DOUBT] == ("T1",)
    else:
        assert parts(found)["T1"]["factor"] == pytest.approx(undrained(3, 6, cu=3.5), rel=0.01)
