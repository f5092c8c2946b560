"""What keeps a section from missing its critical slip, and what the report says of it."""

import math
import shutil

import pytest

from tests.sections import section_site, taylor
from tests.support import assessed, codes, report_text

MATERIALS = {
    "peat": {"unit_weight_kn_m3": 10.5, "cu_kpa": 2.8},
    "till": {"unit_weight_kn_m3": 20, "cohesion_kpa": 5, "friction_angle_deg": 35},
    "raft": {"unit_weight_kn_m3": 1, "cu_kpa": 500, "stiffness_mpa": 5000},
}


def hill(depth=1.5, length=400, hand=1, **keys):
    """Peat on a slope of 10°, over till that reaches down to a level base."""
    rise = length * math.tan(math.radians(10))
    lines = ([[0, -down], [hand * length, rise - down]] for down in (0, depth))
    layers = [{"material": name, "top": top} for name, top in zip(("peat", "till"), lines, strict=True)]
    return {"layers": layers, "base": [[0, -5], [hand * length, -5]], "methods": ["spencer"]} | keys


def infinite(depth):
    return 2.8 / (10.5 * depth * math.sin(math.radians(20)) / 2)


def study_of(tmp_path, keys, **settings):
    assessment = assessed(section_site(tmp_path, a=keys, settings={"materials": MATERIALS} | settings))
    return assessment, assessment.results["sections"].studies[0]


def finding(assessment, code):
    return next(each for each in assessment.findings if each.code == code)


@pytest.mark.parametrize(("depth", "hand", "methods"), [(1.5, 1, ["spencer", "fe"]), (0.3, -1, ["spencer"])])
def test_no_default_hides_a_thin_layer(tmp_path, depth, hand, methods):
    assessment, study = study_of(tmp_path, hill(depth, hand=hand, methods=methods))
    assert study.planes[0].infinite == pytest.approx(infinite(depth), rel=1e-3)
    if depth < 1:  # The till is then the weaker.
        assert study.factor <= 1.02 * infinite(depth)
    else:
        assert [each.factor for each in study.by_method.values()] == pytest.approx([infinite(depth)] * 2, rel=0.03)
    assert "section-infinite-slope" not in codes(assessment.findings)


def test_a_thin_stretch_of_a_layer_that_is_mostly_deep_is_not_hidden(tmp_path):
    peat = {"material": "peat", "top": [[0, 0], [500, 0], [700, 35.27]]}
    keys = {"layers": [peat], "base": [[0, -40], [450, -40], [500, -1.5], [700, 33.77]], "methods": ["spencer"]}
    assert study_of(tmp_path, keys)[1].factor <= 1.03 * infinite(1.5)


def test_a_least_depth_that_hides_a_layer_is_a_warning(tmp_path):
    assessment, _ = study_of(tmp_path, hill(least_depth_m=4))
    found = finding(assessment, "section-infinite-slope")
    assert found.severity == "warning"
    assert "gives 1.04 along the bottom of the peat" in found.message and "above the least depth" in found.message
    assert "section-in-doubt" in [each.code for each in assessment.outcome.reservations]


def test_a_section_that_passes_only_because_it_is_short_is_a_warning(tmp_path):
    assessment, study = study_of(tmp_path, hill(length=15))
    assert study.band == "acceptable"
    assert "cannot run on past its end" in finding(assessment, "section-infinite-slope").message


def test_circles_alone_are_not_left_to_miss_a_slab(tmp_path):
    assessment, study = study_of(tmp_path, hill(methods=["bishop"]))
    assert (study.methods, study.factor) == (["bishop", "spencer"], pytest.approx(infinite(1.5), rel=0.02))
    assert "Spencer's method was added" in report_text(assessment, "sections").replace("’", "'")


def raft(width):
    cover = {"material": "raft", "top": [[-width / 2, 0], [-width / 2, 0.6], [width / 2, 0.6], [width / 2, 0]]}
    layers = [cover, {"material": "peat", "top": [[-12, 0], [12, 0]]}]
    loads = [{"from_m": -width / 2, "to_m": width / 2, "kpa": 25}]
    return {
        "layers": layers,
        "base": [[-12, -1], [12, -1]],
        "loads": loads,
        "methods": ["bishop"],
        "element_size_m": 0.5,
    }


def test_finite_elements_run_unasked_on_peat_under_a_wide_raft(tmp_path):
    assessment, study = study_of(tmp_path, raft(10))
    assert (study.governing.method, study.factor) == ("fe", pytest.approx(2.8 * 9.14 / 25.6, rel=0.08))
    text = report_text(assessment, "sections")
    assert "the lowest governs:\nSoft soil is squeezed out" in text and "Finite elements were added" in text
    assert "fe" not in study_of(tmp_path, raft(2))[1].methods


def test_the_report_says_which_loads_govern(tmp_path):
    loads = [{"from_m": a, "to_m": b, "kpa": 10} for a, b in ((0, 8), (12, 30), (-15, -1))]
    keys = taylor(5, loads=[*loads, {"from_m": 1, "to_m": 2, "kpa": 5, "kind": "permanent"}])
    assessment = assessed(section_site(tmp_path, a=keys))
    assert list(assessment.results["sections"].factors["loads_on"]) == ["1"]
    assert "lowest with load 1 on, and the other variable loads off." in report_text(assessment, "sections")


def test_standing_water_is_named_with_the_factor_after_rapid_drawdown(tmp_path):
    assessment = assessed(section_site(tmp_path, a=taylor(water_table=[[-20, 12], [40, 12]])))
    (row,) = assessment.results["sections"].factors.to_dict("records")
    assert (row["fos"], row["fos_drawdown"]) == pytest.approx([50 / (2.61 * w) for w in (20 - 9.81, 20)], rel=0.005)
    assert assessment.outcome.verdict == "acceptable"
    assert "drawdown-short" in [each.code for each in assessment.outcome.reservations]
    text = report_text(assessment)
    assert "Water stands up to 12.00 m deep" in text and "After rapid drawdown the factor of safety is 0.96" in text
    assert "only as fast as the soil can drain" in text


def test_a_head_that_lifts_the_peat_is_a_warning(tmp_path):
    keys = hill(length=40, methods=["bishop"])
    keys["layers"][1]["water_table"] = [[0, 0.5], [40, 7.55]]
    assessment, study = study_of(tmp_path, keys)
    assert study.uplift.factor == pytest.approx(10.5 * 1.5 / (9.81 * 2), rel=0.005)
    assert finding(assessment, "section-uplift").severity == "warning"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "low", "high"),
    [
        ("load-props-slope", 0.8, 0.97),
        ("search-acads3a", 1.21, 1.232),
        ("search-roadA", 1.05, 1.077),
        ("search-roadAweak", 0.79, 0.813),
        ("vp70-submerged", 1.584, 1.616),
    ],
)
def test_each_shared_case_has_its_right_value(shared, tmp_path, case, low, high):
    """Two are left out: ``hill-flat-base`` is :func:`hill`, and ``squeeze`` is the raft of the published problems."""
    site = shutil.copytree(shared / "cases" / "sections" / case, tmp_path / case)
    assert all(low <= study.factor <= high for study in assessed(site).results["sections"].studies)
