"""What is dug and where it can go, on peat of even depth, where every volume has a closed form."""

import math

import pytest
import shapely

from peatdocs.calc import placement
from tests.landscapes import geojson, line, plane, step
from tests.layouts import laid_out, roads, survey, turbine
from tests.shortcuts import assessed_as_far_as
from tests.support import assessed, codes, report_text

UPRIGHT = {"batter_deg": 90}
PAD = shapely.box(180, 180, 220, 205)
SPOIL = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\n"
PIT_SIDES = """\
layers: [{material: peat, strength: undrained, top: [[0, 1], [10, 1], [14, 0], [25, 0]]}]
base: [[0, -1], [25, -1]]
methods: [bishop]
"""


def outlines(*features, layer="footprints"):
    return {f"gis/{layer}.geojson": geojson(*features)}


def written(folder, files, depth=2.0, surface=None, rules=UPRIGHT, **keys):
    files = {"probes.csv": survey(depth), **outlines((PAD, {"id": "T1"})), **files}
    off = {name: {"enabled": False} for name in ("slide_paths", "zoning", "buffers", "coverage", "stability_maps")}
    keys = off | {"depth_surface": {"cell_m": 10}, "sections": {"steepest_lines": 0}} | keys
    return laid_out(folder, surface, files, peat_balance=rules, **keys)


def found(*arguments, **keys):
    return assessed(written(*arguments, **keys))


def balance(*arguments, **keys):
    return assessed_as_far_as(written(*arguments, **keys), "balance").results["balance"]


@pytest.mark.parametrize(
    ("depth", "layers", "deep"), [(0.5, (500, 0, 0), 0), (1.0, (0, 500, 500), 0), (2.0, (0, 500, 1500), 1)]
)
def test_the_depth_divides_what_is_dug_into_layers(tmp_path, depth, layers, deep):
    result = balance(tmp_path, {}, depth)
    assert [result.total(name) for name in ("peaty_soil_m3", "acrotelm_m3", "catotelm_m3")] == pytest.approx(layers)
    totals = (result.peat_m3, result.deep_peat_m3, result.deep_peat_area_m2)
    assert totals == pytest.approx((1000 * depth, 1000 * depth * deep, 1000 * deep))


def test_shared_ground_goes_to_the_foundation_and_then_to_what_is_permanent(tmp_path):
    drawn = outlines(
        (shapely.box(210, 180, 240, 205), {"id": "T1", "part": "laydown", "permanent": "no"}),
        (PAD, {"id": "T1", "part": "hardstanding"}),
        (shapely.box(175, 180, 185, 190), {"id": "T1", "part": "foundation"}),
        (shapely.box(120, 250, 140, 260), {"id": "T1", "part": "laydown", "construction": "floating"}),
        (shapely.box(120, 120, 140, 130), {"id": "Heap", "part": "spoil storage"}),
    )
    result = balance(tmp_path, drawn)
    assert result.pieces["volume_m3"].tolist() == pytest.approx([1000, 1900, 200, 0, 0])
    assert (result.reinstated_m3, result.placed_m3) == pytest.approx((1000, 2100))


def test_each_kind_of_road_digs_its_own_share(tmp_path):
    kinds = ("excavated", "floating", "existing", "upgraded", "upgraded", "cable")
    lines = [
        (line((120, 110 + 10 * row), (220, 110 + 10 * row)), {"id": f"R{row}", "construction": kind})
        for row, kind in enumerate(kinds)
    ]
    rules = UPRIGHT | {"existing_widths_m": {"R4": 4.5, "R9": 1}}
    site = found(tmp_path, roads(*lines), rules=rules)
    result = site.results["balance"]
    assert result.table["volume_m3"].tolist() == pytest.approx([2000, 1000, 0, 0, 400, 100, 1000])
    assert result.reinstated_m3 == pytest.approx(1000)
    assert "existing-width-unused" in codes(site.findings)


@pytest.mark.parametrize(
    ("files", "verdict"),
    [
        ({}, "sufficient"),
        ({"sections/S1.yml": None}, "unproven"),
        ({"spoil.csv": SPOIL + "S1,borrow pit,0,1,2,900\n"}, "insufficient"),
        # There is room for 2,500 m³, but all of it is too near the surface for catotelm.
        ({"spoil.csv": SPOIL + "S1,borrow pit,0,1,0.5,5000\n"}, "insufficient"),
        ({"spoil.csv": SPOIL + "S1,borrow pit,0,1,2,5000\nS2,bunded,1,1,1,100\n"}, "unproven"),
        ({"spoil.csv": SPOIL + "S1,borrow pit,0,1,2,5000\nS2,floating,1,7,1,100\n"}, "unproven"),
        ({"spoil.csv": SPOIL + "S1,borrow pit,1,1,2,5000\n"}, "unproven"),
        ({"infrastructure.csv": turbine(id="T2", peat_depth_m=1, slope_deg=2)}, "unproven"),
        ({"infrastructure.csv": turbine(x=240, peat_depth_m=1, slope_deg=2)}, "unproven"),
        ({"probes.csv": survey(2.0, extra=[("Short", 190, 190, ">2")])}, "unproven"),
        (roads(line((290, 150), (450, 150))), "unproven"),
        # The 1,500 m³ of catotelm spreads over 3,000 m², and there is turf for 1,000 m².
        ({"spoil.csv": SPOIL + "S1,borrow pit,0,1,1,5000\n"}, "unproven"),
        ({"spoil.csv": SPOIL + "S1,borrow pit,0,1,2,5000\nS2,floating,>1,1,1,100\n"}, "unproven"),
        (
            outlines((shapely.box(600, 600, 640, 625), {"id": "T1"}))
            | {"infrastructure.csv": turbine(610, 610, peat_depth_m=">2", slope_deg=1)},
            "unproven",
        ),
    ],
)
def test_only_a_balance_with_no_gap_is_sufficient(tmp_path, files, verdict):
    pit = {"spoil.csv": SPOIL + "S1,borrow pit,0,1,2,5000\n", "sections/S1.yml": PIT_SIDES}
    result = balance(tmp_path, pit | files, surface=plane(1))
    assert result.verdict == verdict


@pytest.mark.parametrize("kind", ["borrow pit", "bunded"])
def test_room_behind_an_unchecked_bund_or_pit_side_proves_nothing(tmp_path, kind):
    result = balance(tmp_path, {"spoil.csv": SPOIL + f"S1,{kind},0,1,2,5000\n"}, surface=plane(1))
    assert (result.verdict, result.unchecked, result.unchecked_m3) == ("unproven", ["S1"], 10_000)


def test_ground_with_no_depth_is_never_taken_to_dig_nothing(tmp_path):
    far = shapely.box(500, 500, 520, 510)
    files = {**outlines((PAD, {"id": "T1"}), (far, {"id": "Far"})), "spoil.csv": SPOIL + "S1,borrow pit,0,1,2,5000\n"}
    site = found(tmp_path, files)
    result = site.results["balance"]
    assert (result.allowance_m3, result.peat_m3, result.incomplete) == (
        pytest.approx(400),
        pytest.approx(2400),
        ["Far"],
    )
    text = report_text(site, "summary", "terrain")
    assert "It is not shown that there is room for it all, since the depth is not known" in text
    assert "an allowance of 400 m³ for that ground, at a depth of 2.00 m" in text


def test_a_spoil_area_that_fails_takes_nothing(tmp_path):
    # The rules allow 0.5 m on this slope.
    result = balance(tmp_path, {"spoil.csv": SPOIL + "S1,floating,1,7,1,9000\n"})
    assert (result.capacity_m3, result.failing, result.surplus_m3) == (0, ["S1"], pytest.approx(2000))


def test_a_temporary_store_is_no_final_place_and_an_outline_alone_is_unchecked(tmp_path):
    drawn = outlines(
        (PAD, {"id": "T1"}),
        (shapely.box(120, 120, 280, 170), {"id": "S1", "part": "spoil storage", "permanent": "no"}),
        (shapely.box(120, 220, 280, 270), {"id": "S2", "part": "spoil storage"}),
    )
    result = balance(tmp_path, drawn | {"spoil.csv": SPOIL + "S1,floating,2,1,1,8000\n"}, surface=plane(1))
    assert (result.capacity_m3, result.unchecked) == (0, ["S2"])


def test_a_pit_is_dug_and_holds_no_more_than_its_outline(tmp_path):
    spoil = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2,element\nS1,borrow pit,2,1,3,5000,BP\n"
    result = balance(tmp_path, outlines((PAD, {"id": "BP", "part": "borrow pit"})) | {"spoil.csv": spoil})
    assert (result.peat_m3, result.capacity_m3, result.without_shape) == (pytest.approx(2000), 3000, ())


def test_restoration_is_checked_on_its_own_ground_and_counts_no_ground_twice(tmp_path):
    areas = outlines(
        (shapely.box(180, 180, 260, 230), {"id": "Flat", "placed_depth_m": 1}),
        (shapely.box(240, 180, 270, 230), {"id": "Beside", "placed_depth_m": "80 cm"}),
        (shapely.box(120, 110, 160, 140), {"id": "Steep", "placed_depth_m": 1}),
        (shapely.box(120, 260, 160, 280), {"id": "Blank"}),
        layer="restoration",
    )
    boundary = outlines(shapely.box(100, 100, 265, 300), layer="boundary")
    site = found(tmp_path, areas | boundary, surface=step(1, 10, at=160))
    (off_site,) = (each for each in site.findings if each.code == "restoration-off-site")
    assert off_site.message.startswith("Some of Beside lies")
    places = site.results["balance"].places.set_index("id")
    assert places["capacity_m3"].dropna().to_dict() == pytest.approx({"Flat": 3000, "Beside": 400, "Steep": 0})
    # cu ÷ (γ (z + 1.3 d) sin β cos β)
    assert places["factor"]["Steep"] == pytest.approx(8 / (10 * 3.3 * math.sin(math.radians(20)) / 2), rel=0.01)
    assert places.loc["Flat", ["acrotelm_m3", "catotelm_m3", "cover_lacking_m3"]].tolist() == pytest.approx(
        [500, 1500, 1000]
    )
    assert "restoration-depth" in codes(site.findings)


def test_verges_line_the_new_roads_and_keep_clear_of_water(tmp_path):
    files = {
        **roads(
            (line((120, 150), (280, 150)), {"id": "New"}),
            (line((120, 250), (280, 250)), {"id": "Old", "construction": "existing"}),
        ),
        **outlines(line((280, 100), (280, 300)), layer="watercourses"),
    }
    rules = UPRIGHT | {"verges": {"width_m": 2, "depth_m": 0.4}}
    (verge,) = balance(tmp_path, files, surface=plane(1), rules=rules).places.to_dict("records")
    assert (verge["id"], verge["band"], verge["catotelm_m3"]) == ("New", "acceptable", 0)
    assert verge["acrotelm_m3"] == pytest.approx(2 * 2 * (160 - 50) * 0.4)


def test_a_verge_is_checked_on_its_own_ground_and_not_on_its_roads(tmp_path):
    rules = UPRIGHT | {"verges": {"width_m": 10, "depth_m": 1}}
    beside_a_pocket = {"probes.csv": survey(lambda x, y: 0.5 if y >= 150 else 8), **roads(line((120, 152), (280, 152)))}
    (verge,) = balance(tmp_path, beside_a_pocket, surface=plane(9), rules=rules).places.to_dict("records")
    # The verge's edge is 10.5 m down the 25 m over which the depth rises by 7.5 m.
    shear = 10 * (0.5 + 7.5 * 10.5 / 25 + 1.3) * math.sin(math.radians(18)) / 2
    assert (verge["factor"], verge["capacity_m3"]) == (pytest.approx(8 / shear, rel=0.02), 0)


def test_no_ground_is_room_twice_or_room_under_the_works_or_beside_a_stream(tmp_path):
    store = {"part": "spoil storage"}
    spoil = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2,element\n"
    spoil += "A,borrow pit,2,1,2,700,BP\nB,borrow pit,2,1,2,700,BP\n"
    spoil += "".join(f"{name},floating,2,1,1,9000,\n" for name in ("Over", "Twin", "Wet"))
    files = {
        **outlines(
            (PAD, {"id": "T1"}),
            (shapely.box(270, 230, 290, 280), {"id": "BP", "part": "borrow pit"}),
            (shapely.box(170, 170, 230, 210), {"id": "Over", **store}),
            (shapely.box(160, 170, 230, 210), {"id": "Twin", **store}),
            (shapely.box(240, 120, 280, 140), {"id": "Wet", **store}),
        ),
        **outlines(
            (shapely.box(230, 150, 290, 160), {"id": "Bank", "placed_depth_m": 1}),
            (shapely.box(120, 250, 160, 280), {"id": "Soft", "placed_depth_m": 1}),
            layer="restoration",
        ),
        **outlines(line((300, 100), (300, 300)), layer="watercourses"),
        "spoil.csv": spoil,
        "probes.csv": survey(2.0, extra=[("Short", 140, 265, ">2")]),
    }
    result = balance(tmp_path, files, surface=plane(1))
    wanted = {"A": 700, "B": 300, "Over": 1400, "Twin": 400, "Wet": 200, "Bank": 200, "Soft": 1200}
    assert result.places.set_index("id")["area_m2"].to_dict() == pytest.approx(wanted)
    assert set(result.cut_down) == {"B", "Over", "Twin", "Wet", "Bank"}
    # The base of the peat under it was not found.
    # The pit of 1,000 m² is filled 2 m deep, and has no cross-section.
    assert (result.unchecked, result.unchecked_m3) == (["Soft", "A", "B"], pytest.approx(1200 + 2000))


def test_acrotelm_is_buried_only_when_every_surface_is_full():
    rooms = {"top_room": [100, 300], "lower_room": [300, 300]}
    enough = placement.place(peaty_soil=50, acrotelm=400, catotelm=150, **rooms)
    assert (enough.acrotelm.tolist(), enough.buried.tolist()) == ([100, 300], [0, 0])
    more = placement.place(peaty_soil=50, acrotelm=600, catotelm=150, **rooms)
    assert (more.buried.tolist(), more.peaty_soil.tolist()) == ([150, 50], [0, 50])


def test_a_road_that_is_not_widened_takes_no_batter_from_its_neighbour(tmp_path):
    files = outlines((PAD, {"id": "T1", "permanent": "no"}))
    files |= roads(line((120, 178), (280, 178)), construction="upgraded", width_m=3)
    result = balance(tmp_path, files, rules={"batter_deg": 45})
    assert result.peat_m3 == pytest.approx(2 * PAD.area + 2 * PAD.length + 8 * math.pi / 3, rel=1e-3)
