import math
import re
from statistics import NormalDist

import numpy as np
import pytest
import shapely

from peatdocs.inputs.field_data.row_findings import records
from tests.landscapes import ORIGIN, geojson, plane
from tests.layouts import LEAN, PAD, judged, roads, survey, undrained
from tests.support import PEAT, assessed, chapter_text, codes, errors_of, make_site

CU = {"cu_kpa": {"mean": 12, "cov": 0.3}}
DRAINED = {"cohesion_kpa": {"mean": 5, "cov": 0.2}, "friction_angle_deg": {"mean": 28, "cov": 0.1}}
PROBES = """\
id,peat_depth_m,slope_deg,cu_kpa,material
Steep,2,15,,
Own,2,15,5,
Clay,2,15,,clay
Flat,2,0,,
Bare,0,15,,
Unknown,,15,,
Short,>2,15,,
Gentle,0.5,1,,
"""
MATERIALS = {"peat": {**PEAT, "cohesion_kpa": 4.9}, "clay": {"unit_weight_kn_m3": 18, "cu_kpa": 20}}
VANES = "id,depth_m,cu_kpa\n" + "".join(f"V{n},1,{cu}\n" for n, cu in enumerate([8, 12] * 6))


def beta(factor, cov=0.3):
    return math.log(factor / math.sqrt(1 + cov**2)) / math.sqrt(math.log(1 + cov**2))


def site(folder, reliability=CU, files=None, **keys):
    return make_site(
        folder, {"probes.csv": PROBES, **(files or {})}, materials=MATERIALS, reliability=reliability, **keys
    )


def by_case(assessment):
    return {(row["id"], row["case"]): row for row in records(assessment.results["reliability"].tables()["reliability"])}


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return assessed(site(tmp_path_factory.mktemp("mixed")))


def test_a_lognormal_strength_has_its_exact_probability(mixed):
    for case, load in (("undrained_1", 0), ("undrained_2", 10)):
        row, expected = by_case(mixed)["Steep", case], beta(undrained(2, 15, cu=12, load=load))
        assert (row["beta"], row["probability"]) == pytest.approx((expected, NormalDist().cdf(-expected)))
        assert row["basis"] == "exact"


def test_a_rows_own_strength_is_its_mean(mixed):
    assert by_case(mixed)["Own", "undrained_2"]["beta"] == pytest.approx(beta(undrained(2, 15, cu=5)))


def test_what_has_no_probability_is_not_given_a_small_one(mixed):
    rows, text = by_case(mixed), chapter_text(mixed, "uncertainty")
    assert {name for name, _ in rows} == {"Steep", "Own", "Flat", "Short", "Gentle"}
    assert ("Gentle", "drained_1") not in rows
    assert rows["Flat", "undrained_2"]["probability"] == 0
    assert "no-probability" in codes(mixed.findings)
    assert "There is no probability at two locations" in text
    assert "| ≥" in next(line for line in text.splitlines() if line.startswith("Short |")).split("Marginal")[-1]


def test_a_case_that_fails_with_nothing_varied_is_certain_to(tmp_path):
    # With 2 m on 20°, the drained factor is (4.9 + 0.16) / 6.4.
    assessment = assessed(site(tmp_path, files={"probes.csv": "id,peat_depth_m,slope_deg\nA,2,20\n"}))
    assert by_case(assessment)["A", "drained_1"]["probability"] == 1
    assert "over 99.9%, at A" in chapter_text(assessment, "conclusions")


def test_a_spread_on_cu_does_not_cover_a_part_that_a_drained_case_governs(tmp_path):
    # With 2 m on 12°, the drained factor is 1.25 and the undrained one 1.31.
    elements = "id,kind,peat_depth_m,slope_deg\nT1,turbine,2,12\n"
    assessment = assessed(site(tmp_path, files={"probes.csv": None, "infrastructure.csv": elements}))
    assert not assessment.results["reliability"].part_rows["T1"]["covers_governing"]
    assert "No spread is given for the drained cases" in chapter_text(assessment, "conclusions")


def test_another_material_has_statistics_of_its_own(tmp_path):
    rows = by_case(assessed(site(tmp_path, {**CU, "materials": {"clay": {"cu_kpa": {"mean": 27, "cov": 0.2}}}})))
    assert rows["Clay", "undrained_1"]["beta"] == pytest.approx(beta(27 / (18 * 2 / 4), 0.2))


def test_partial_factors_do_not_enter_a_probability(tmp_path, mixed):
    eurocode = by_case(assessed(site(tmp_path, analysis={"approach": "ec7-da1"})))
    assert eurocode["Steep", "undrained_2"]["beta"] == by_case(mixed)["Steep", "undrained_2"]["beta"]


def test_no_failure_among_the_samples_is_an_upper_bound_and_never_zero(tmp_path):
    assessment = assessed(site(tmp_path, DRAINED))
    gentle, steep = (by_case(assessment)[name, "drained_1"] for name in ("Gentle", "Steep"))
    assert (gentle["probability"], gentle["upper_bound"]) == (pytest.approx(3 / 100_000), True)
    assert steep["sampling_error"] == pytest.approx(math.sqrt(steep["probability"] * (1 - steep["probability"]) / 1e5))
    assert "<0.003%" in chapter_text(assessment, "uncertainty")


def test_the_vanes_supply_what_is_not_stated(tmp_path):
    """Six readings each of 8 and 12 kPa have a mean of 10 and a variance of 48 / 11."""
    assessment = assessed(site(tmp_path, {"cu_kpa": {"from_vanes": True}}, {"vanes.csv": VANES}))
    expected = beta(undrained(2, 15, cu=10), math.sqrt(48 / 11) / 10)
    assert by_case(assessment)["Steep", "undrained_2"]["beta"] == pytest.approx(expected)
    assert "a mean of 10.0 kPa, a standard deviation of 2.1 kPa" in chapter_text(assessment, "uncertainty")


@pytest.mark.parametrize(
    ("mean", "cov", "warned"),
    [(11, 0.2, []), (12, 0.2, ["mean-over-vanes"]), (10, 0.1, ["spread-under-vanes"]), (7, 0.2, ["mean-under-design"])],
)
def test_statistics_out_of_keeping_with_the_site_are_warned_of(tmp_path, mean, cov, warned):
    assessment = assessed(site(tmp_path, {"cu_kpa": {"mean": mean, "cov": cov}}, {"vanes.csv": VANES}))
    assert [found.code for found in assessment.findings if found.column == "reliability.cu_kpa"] == warned


def test_a_mean_in_the_wrong_unit_is_warned_of(tmp_path, mixed):
    slips = {"cu_kpa": {"mean": 120, "cov": 0.3}, "unit_weight_kn_m3": {"mean": 1.05, "cov": 0.05}}
    assert codes(assessed(site(tmp_path, slips)).findings).count("mean-far-from-design") == 2
    assert "mean-far-from-design" not in codes(mixed.findings)


@pytest.mark.parametrize(
    ("reliability", "told"),
    [
        ({}, "No spread is assumed"),
        ({"cu_kpa": {"mean": 12}}, "Give both mean and cov"),
        ({"cu_kpa": {"mean": 12, "cov": 30}}, "Give 30% as 0.3"),
        ({"cu_kpa": {"mean": 12, "cov": 0}}, "must be over 0"),
        ({"cu_kpa": {"mean": -12, "cov": 0.3}}, "0.01"),
        ({"cu_kpa": {"from_vanes": True}}, "at least 10 vane readings"),
        ({"friction_angle_deg": {"mean": 40, "cov": 0.5}}, "angles of 90°"),
        ({"materials": {"cley": CU}}, "Did you mean 'clay'?"),
        ({"materials": {"clay": DRAINED}}, "has no drained strength"),
        ({**CU, "materials": {"peat": CU}}, "Give them in one place"),
    ],
)
def test_impossible_statistics_are_refused(tmp_path, reliability, told):
    error = errors_of(site(tmp_path, reliability))[0]
    assert told in f"{error.message} {error.remedy}"
    assert error.column.startswith("reliability")


def test_the_text_gives_the_probability_of_a_bank_that_only_the_map_shows(tmp_path):
    def bank(x, y):
        return 300 + math.tan(math.radians(10)) * np.clip(y - 135, 0, 30) + 0 * x

    rows = (f"P{x}-{y},{x + ORIGIN[0]},{y + ORIGIN[1]},3" for x in (110, 170) for y in (120, 180))
    files = {"probes.csv": "id,easting,northing,peat_depth_m\n" + "\n".join(rows)}
    assessment = judged(tmp_path, bank, files, reliability={"cu_kpa": {"mean": 8, "cov": 0.3}}, **LEAN)
    quoted = re.search(r"between the locations it reaches ([\d.]+)%", chapter_text(assessment, "conclusions"))
    assert float(quoted[1]) == pytest.approx(100 * NormalDist().cdf(-beta(undrained(3, 10, cu=8))), abs=1)


def test_on_a_plane_the_parts_and_the_map_have_the_closed_form_and_keep_their_verdict(tmp_path):
    pads = geojson((PAD, {"id": "T1"}), (shapely.box(250, 250, 270, 270), {"id": "Heap"}))
    spoil = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nHeap,floating,3,10,4,400\n"
    files = {"gis/footprints.geojson": pads, **roads(), "probes.csv": survey(3.0), "spoil.csv": spoil}
    strong = {"cu_kpa": {"mean": 20, "cov": 0.3}}
    assessment = judged(tmp_path, plane(10), files, reliability=strong, **LEAN)
    result, expected = assessment.results["reliability"], beta(undrained(3, 10, cu=20))
    turbine, road = result.part_rows["T1"], result.part_rows["R1"]
    assert (turbine["beta"], road["beta"]) == pytest.approx((expected, expected), abs=1e-3)
    assert (turbine["band"], turbine["covers_governing"]) == ("marginal", True)
    assert not result.part_rows["Heap"]["covers_governing"]
    assert result.part_rows["Heap"]["method"] in result.part_rows["Heap"]["not_covered"]
    mapped = result.rasters()["failure_probability"].values
    assert mapped[np.isfinite(mapped)] == pytest.approx(NormalDist().cdf(-expected), rel=0.01)
    chance = f"{100 * NormalDist().cdf(-expected):.2g}%"
    sheets, conclusions = chapter_text(assessment, "part-by-part"), chapter_text(assessment, "conclusions")
    assert f"Chance of failure: {chance} for sliding on the base" in sheets
    assert "for sliding on the base, not for the check that governs" in sheets
    assert "Heap falls short in a check that has no probability." in conclusions
    assert "between the locations" not in conclusions
    assert "A probability is worked from the mean strength" in chapter_text(assessment, "uncertainty")
    assert chapter_text(assessment, "summary").count("The chance that the peat slides on its base is") == 1
