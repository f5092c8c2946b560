import math

import pandas as pd
import pytest

import peatdocs
from tests.sections import section_site, taylor
from tests.support import PUBLISHED, assessed, codes, errors_of, make_site, report_text

HEADER = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2,road_gradient_deg\n"


def site(folder, *rows, scheme=None, **keys):
    lines = "".join(f"{row}{',' * (6 - row.count(','))}\n" for row in rows)
    return make_site(folder, {"spoil.csv": HEADER + lines, "schemes/spoil.yml": scheme}, **keys)


def spoil(folder, *rows, **keys):
    return assessed(site(folder, *rows, **keys)).results["spoil"]


@pytest.mark.parametrize(
    ("kind", "allowed"),
    [
        ("upslope", {0: 1.0, 4.99: 1.0, 5: 0.75, 7.5: 0.75, 7.51: 0.5, 10: 0.5, 10.01: 0}),
        ("floating", {0: 1.0, 5: 1.0, 5.01: 0.5, 10: 0.5, 10.01: 0}),
    ],
)
def test_the_depth_allowed_at_each_edge(tmp_path, kind, allowed):
    areas = spoil(tmp_path, *(f"S{slope},{kind},1,{slope},0.5" for slope in allowed)).tables()["spoil"]
    assert areas["allowed_depth_m"].tolist() == list(allowed.values())


def test_nothing_is_stored_above_a_steep_road(tmp_path):
    areas = spoil(tmp_path, "A,upslope,1,2,0.5,100,2.9", "B,upslope,1,2,0.5,100,3").areas
    assert areas[["band", "capacity_m3"]].to_numpy().tolist() == [["acceptable", 50], ["marginal", 0]]


def test_a_repositorys_two_factors_by_hand(tmp_path):
    row = spoil(tmp_path, "A,floating,0.7,15,1").areas.iloc[0]
    assert (row["fos"], row["fos_detailed"]) == pytest.approx((8 / 5, 2.5 / 5))


def test_capacity_counts_only_the_depth_that_passes(tmp_path):
    rows = ("Pit,borrow pit,0,,3,100", "Deep,floating,1,1,1.5,100", "Weak,floating,2,5,1,100", "Small,bunded,1,2,1")
    result = spoil(tmp_path, *rows)
    # The detailed check allows (2.5 ÷ (10 sin 5° cos 5°) − 2) ÷ 1.3 = 0.676 m.
    assert result.areas["depth_m"].tolist() == [3, 1, 0.67, 1]
    assert (result.volume_m3, result.capacity_m3) == pytest.approx((550, 467))
    assert result.without_area == ["Small"]
    assert math.isnan(result.areas.loc[0, "fos"])


def test_a_retained_area_on_ground_that_falls_short_holds_nothing(tmp_path):
    # 2 × 8 / ((10 × 3 + 10) sin 40°) is 0.62.
    summary = peatdocs.check(site(tmp_path, "Pit,borrow pit,3,20,2,100", "Bank,bunded,3,20,1,100"))
    assert summary.tables["spoil"]["capacity_m3"].tolist() == [0, 0]


def test_the_design_table_has_every_published_cell(tmp_path):
    soil = {"peat": {"unit_weight_kn_m3": 10.5, "cu_kpa": 5}}
    ours = spoil(tmp_path, "A,floating,1,1,1", materials=soil).tables()["spoil_design"]
    printed = pd.read_csv(PUBLISHED / "floating-road/repository_table.csv")
    both = printed.merge(ours, on=["slope_deg", "peat_depth_m", "placed_depth_m"])
    assert len(both) == 153
    assert both["fos_y"].to_numpy() == pytest.approx(both["fos_x"].to_numpy(), abs=0.09)


@pytest.mark.parametrize(
    ("row", "verdict", "chapter", "words"),
    [
        ("S,floating,1,2,1,500", "acceptable", "conclusions", "The capacity of the storage proposed is 500 m³"),
        ("S,upslope,1,6,1", "marginal", "conclusions", "Reduce the depth of spoil at S from 1 m to 0.75 m or less"),
        ("S,floating,2,5,1", "marginal", "earthworks", "S reaches only 0.87 in the detailed check"),
        ("S,floating,5,10,0.5", "unstable", "summary", "At S the loaded slope would be expected to slide"),
        ("S,floating,,2,1,500", "incomplete", "summary", "The storage at S could not be checked"),
        ("S,upslope,1,,1", "incomplete", "conclusions", "Measure the depth and slope at S"),
        ("S,bunded,1,2,2", "incomplete", "conclusions", "works that retain and drain the spoil at S"),
        ("S,upslope,,4,1", "incomplete", "summary", "The storage at S could not be checked"),
        # 8 / (10 × (4.5 + 1.3 × 0.5) × sin 9.5° × cos 9.5°) = 0.95
        (
            "S,upslope,4.5,9.5,0.5",
            "unstable",
            "earthworks",
            "Without the road's support, S has a factor of safety of 0.95",
        ),
        ("S,borrow pit,0,4,3", "incomplete", "summary", "the sides of a borrow pit that holds spoil"),
        ("S,borrow pit,,4,3", "incomplete", "summary", "The storage at S could not be checked"),
    ],
)
def test_the_report_follows_the_result(tmp_path, row, verdict, chapter, words):
    assessment = assessed(site(tmp_path, row))
    assert assessment.outcome.verdict == verdict
    assert words in report_text(assessment, chapter)


@pytest.mark.parametrize(
    ("height", "band", "capacity"), [(None, "not assessed", 300), (5, "acceptable", 300), (12, "unstable", 0)]
)
def test_a_pit_is_no_better_than_its_sides(tmp_path, height, band, capacity):
    """A vertical face of this clay fails at 50 ÷ (0.261 × 20) = 9.6 m."""
    files = {"spoil.csv": "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nPit,borrow pit,1,2,3,100\n"}
    sides = {"pit": taylor(height)} if height else {}
    found = assessed(section_site(tmp_path, files, **sides))
    (area,) = found.results["spoil"].tables()["spoil"].to_dict("records")
    assert (area["band"], found.results["schedule"].rows["Pit"]["band"]) == (band, band)
    assert area["capacity_m3"] == capacity


def test_a_safe_circle_on_a_failing_side_does_not_pass_the_pit(tmp_path):
    """The face is 12 m high and fails at 9.6 m. The given circle takes only a corner off its crest."""
    files = {"spoil.csv": "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nPit,borrow pit,1,2,3,100\n"}
    found = assessed(section_site(tmp_path, files, pit=taylor(12, circle={"x": 0, "y": 14, "radius": 5})))
    (area,) = found.results["spoil"].tables()["spoil"].to_dict("records")
    assert (area["band"], area["capacity_m3"], found.results["schedule"].rows["Pit"]["band"]) == (
        "unstable",
        0,
        "unstable",
    )


def test_a_slope_that_needs_the_road_for_support_is_a_warning(tmp_path):
    assert "spoil-leans-on-road" in codes(assessed(site(tmp_path, "S,upslope,4.5,10,0.5")).findings)


def test_a_site_may_replace_the_rules_and_the_report_prints_them(tmp_path):
    scheme = "floating_depths: [{under: 2, depth_m: 1.25}, {at_least: 2, depth_m: 0}]\nacceptable_fos: 1.8\n"
    assessment = assessed(site(tmp_path, "S,floating,1,1,1.2", scheme=scheme))
    assert assessment.outcome.verdict == "acceptable"
    text = report_text(assessment, "earthworks")
    assert all(words in text for words in ("1.25", "at least 1.8", "a scheme supplied with the site"))


def test_rules_with_a_gap_are_refused(tmp_path):
    scheme = "upslope_depths: [{under: 5, depth_m: 1}, {over: 5, depth_m: 0}]\n"
    (error,) = errors_of(site(tmp_path, "S,upslope,1,1,1", scheme=scheme))
    assert (error.file, "gap at 5" in error.message) == ("schemes/spoil.yml", True)
