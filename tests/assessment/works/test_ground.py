"""Each part is judged on the worst ground under it, and never passes on ground that was not checked."""

import math

import numpy as np
import pytest
import shapely
from shapely.affinity import translate

from tests.landscapes import geojson, line, plane, probes, tan
from tests.layouts import DESIGN, PAD, judged, pad, parts, peat, reserved, roads, survey, turbine, undrained
from tests.support import codes, report_text


def bank(x, y):
    """Falls south at 2°, but at 15° between y = 170 and y = 195."""
    return 300 + 0 * x + tan(2) * y + (tan(15) - tan(2)) * np.clip(y - 170, 0, 25)


def test_a_footprint_takes_its_depth_slope_and_water_from_the_ground(tmp_path):
    files = {
        "probes.csv": survey(lambda x, y: x / 200),
        "infrastructure.csv": turbine(),
        "gis/watercourses.geojson": geojson(line((60, 100), (340, 100))),
    }
    found = judged(tmp_path, plane(5), files | pad(shapely.box(175, 175, 225, 225)))
    row = parts(found)["T1"]
    assert [row[f"depth_{each}_m"] for each in ("min", "mean", "max")] == pytest.approx([0.875, 1, 1.125], abs=0.02)
    assert (row["probes"], row["depth_source"], row["slope_source"]) == (9, "probes", "terrain")
    assert row["watercourse_distance_m"] == pytest.approx(75)
    assert row["factor"] == pytest.approx(undrained(1.125, 5), rel=0.01)
    assert found.outcome.verdict == "acceptable"


def test_typed_values_that_pass_do_not_hide_a_corner_that_fails(tmp_path):
    files = {"infrastructure.csv": turbine(205, 212, peat_depth_m=1, slope_deg=2), "probes.csv": survey(2)}
    found = judged(tmp_path, bank, files | pad())
    row = parts(found)["T1"]
    assert (row["band"], row["design_depth_m"]) == ("marginal", 1)
    assert row["factor"] == pytest.approx(undrained(2, 15), rel=0.01)
    assert "design-value-differs" in codes(found.findings)
    assert [each for each in report_text(found, "summary").splitlines() if each.startswith("T1") and "is 1.07," in each]


def test_an_element_off_its_footprint_is_a_warning_and_a_reservation(tmp_path):
    found = judged(tmp_path, plane(3), {"infrastructure.csv": turbine(270, 200)} | pad())
    assert [each.message for each in found.findings if each.code == "off-footprint"] == [
        "T1 is 40 m from its own footprint."
    ]
    assert "off-footprint" in reserved(found)


def test_a_pocket_between_two_stations_is_found(tmp_path):
    found = judged(tmp_path, plane(10), {"probes.csv": survey(extra=[("Pocket", 163.3, 151, 5)])} | roads())
    row = parts(found)["R1"]
    assert (row["band"], row["depth_max_m"]) == ("unstable", pytest.approx(5))
    assert row["factor"] == pytest.approx(undrained(5, 10), rel=0.01)


@pytest.mark.parametrize(
    ("surface", "files", "remedy"),
    [
        (None, roads(), "Add ground levels"),
        (plane(3), roads(line((200, 200), (420, 200))), "Add ground levels"),
        (plane(3), {"probes.csv": probes(spacing=25, span=(75, 125))} | roads(), "Probe the ground"),
        (plane(3), {"probes.csv": probes(spacing=25, span=(75, 125))} | pad(name="Compound"), "Probe the ground"),
        (plane(3), roads(Type="Floating"), "Give the thickness and weight of its fill"),
        (plane(3), pad(name="Peat repository"), "Give the kind of storage"),
    ],
    ids=["no terrain", "runs off the terrain", "road unprobed", "footprint unprobed", "no design", "no spoil row"],
)
def test_what_was_not_checked_is_incomplete_and_the_report_says_what_would_complete_it(
    tmp_path, surface, files, remedy
):
    found = judged(tmp_path, surface, {"probes.csv": probes(spacing=25, span=(100, 300), slope=3)} | files)
    (row,) = parts(found).values()
    assert (found.outcome.verdict, row["band"]) == ("incomplete", "not assessed")
    assert remedy in row["remedy"]
    assert remedy in report_text(found, "summary")


def test_a_layout_that_could_not_be_read_does_not_pass(tmp_path):
    assert judged(tmp_path, plane(3), {"gis/roads.dwg": b"AC1032"}).outcome.verdict == "incomplete"


def test_a_typed_row_with_no_shape_is_judged_on_what_was_typed(tmp_path):
    typed = "id,kind,peat_depth_m,slope_deg\nT1,turbine,1.5,4\n"
    found = judged(tmp_path, None, {"probes.csv": None, "infrastructure.csv": typed})
    assert (found.outcome.verdict, reserved(found)) == ("acceptable", {})
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(1.5, 4))


def test_a_mapped_floating_road_is_checked_for_bearing_where_the_peat_is_worst(tmp_path):
    files = {"probes.csv": survey(3)} | roads(Type="floated")
    found = judged(tmp_path, plane(1), files, materials=peat(4), floating_roads={"design": DESIGN | {"section": False}})
    road = found.results["floating_roads"].roads.iloc[0]
    # Terzaghi's factor for a rough strip, with the live load factored by 1.3.
    load = 0.6 * 19 + 1.3 * 15
    assert road["bearing"] == pytest.approx((1 + 1.5 * math.pi) * 4 / load, rel=0.001)
    assert (found.outcome.verdict, parts(found)["R1"]["band"]) == ("unstable", "unstable")


def test_declining_a_section_is_a_reservation(tmp_path):
    design = {"design": DESIGN | {"section": False}}
    found = judged(tmp_path, plane(1), roads(Type="floating"), materials=peat(15), floating_roads=design)
    assert (found.outcome.verdict, reserved(found)["section-declined"]) == ("acceptable", ("R1",))


@pytest.mark.parametrize(
    ("kind", "description"),
    [("Cut", "road"), ("Existing", "existing road"), ("Upgrade", "upgraded road"), ("Cable", "cable route")],
)
def test_every_other_kind_of_road_is_judged_on_the_ground_along_it(tmp_path, kind, description):
    row = parts(judged(tmp_path, plane(4), roads(Type=kind)))["R1"]
    assert (row["description"], row["factor"]) == (description, pytest.approx(undrained(1, 4), rel=0.01))


def test_a_register_takes_the_worst_factor_of_its_whole_extent(tmp_path):
    files = {
        "probes.csv": survey(3),
        "gis/watercourses.geojson": geojson(line((220, 60), (220, 340))),
        "infrastructure.csv": turbine(200, 280, peat_depth_m=3, slope_deg=2).replace("T1,turbine", "R1,road"),
    }
    found = judged(tmp_path, bank, files | roads(line((200, 290), (200, 110))))
    (row,) = found.results["register"].rows.query("factor == 1").itertuples()
    # The scheme scores a factor of 1.0 or less as 5, and a stream within 50 m as 4.
    assert undrained(3, 15) < 1
    assert (row.probability_pre, row.risk_pre) == (5, 20)


def test_a_low_rating_never_stands_alone_beside_unstable_ground(tmp_path):
    typed = "id,kind,peat_depth_m,slope_deg,watercourse_distance_m\nT1,turbine,4,15,400\n"
    scores = "element,factor,probability_pre,probability_post\n" + "".join(f"all,{n},1,1\n" for n in range(2, 12))
    found = judged(tmp_path, None, {"probes.csv": None, "infrastructure.csv": typed, "risk.csv": scores})
    assert found.results["ratings"].table.iloc[0][["band", "register"]].tolist() == ["unstable", "Low"]
    about_controls = [each for each in report_text(found).splitlines() if "routine" in each]
    assert not [each for each in about_controls if "enough" in each and "not enough" not in each]


def test_a_move_is_not_clear_while_nothing_shows_that_the_base_is_flatter_there(tmp_path):
    files = {"probes.csv": survey(2.6), "infrastructure.csv": turbine(peat_depth_m=2.6, base_slope_deg=14)}
    moves = judged(tmp_path, plane(3), files, micrositing={}).results["micrositing"].tables()["micrositing"]
    assert len(moves) == 1
    assert moves["outcome"].iloc[0] != "clear"


def test_micrositing_gives_each_place_the_factor_that_its_check_gives(tmp_path):
    """Each deep probe lies between the points of a 5 m grid. The second is where the first move would go."""
    probes = {"probes.csv": survey(lambda x, y: x / 200, extra=[("Here", 202.3, 202.3, 5), ("There", 152.3, 202.3, 2)])}
    outline = shapely.box(190, 190, 210, 210)
    before = judged(tmp_path / "before", plane(8), probes | pad(outline), micrositing={})
    (move,) = before.results["micrositing"].table.to_dict("records")
    moved = translate(outline, move["easting"] - move["from_easting"], move["northing"] - move["from_northing"])
    after = judged(tmp_path / "after", plane(8), probes | pad(moved))
    assert move["factor_before"] == parts(before)["T1"]["factor"] == pytest.approx(undrained(5, 8), rel=1e-3)
    assert move["factor_after"] == pytest.approx(parts(after)["T1"]["factor"], rel=1e-9)


def test_data_outside_the_study_area_is_listed_and_not_counted(tmp_path):
    files = {
        "probes.csv": survey(extra=[("Far", 340, 345, 9)]),
        "gis/study_area.geojson": geojson(shapely.box(90, 90, 310, 310)),
    }
    found = judged(tmp_path, plane(8), files | pad(PAD))
    assert found.results["study_area"].listing["id"].tolist() == ["Far"]
    assert (found.outcome.verdict, found.outcome.lowest.factor) == ("acceptable", pytest.approx(undrained(1, 8), 0.01))


def test_a_study_area_cannot_cut_away_the_works_or_hide_bad_ground_beside_them(tmp_path):
    files = {
        "probes.csv": survey(extra=[("Beside", 312, 212, 9)]),
        "gis/study_area.geojson": geojson(shapely.box(90, 90, 200, 310)),
    }
    found = judged(tmp_path, plane(8), files | pad(PAD))
    assert "works-beyond-study-area" in codes(found.findings)
    assert reserved(found)["short-outside-study-area"] == ("Beside",)
