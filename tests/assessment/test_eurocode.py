"""Design Approach 1, against the published soft soil assessment and by hand."""

import math
import re

import pandas as pd
import pytest

from peatdocs.assessment.infinite_slope.cases import CASES
from tests.support import PUBLISHED, SITES, assessed, codes, make_site, report_text

PRINTED = pd.read_csv(PUBLISHED / "soft-soil-ec7/overdesign_factors.csv", index_col="id")
DRAINED = {"T14": (1.688, 2.179), "T16 soft": (1.709, 2.028), "T16 firm": (1.166, 1.478), "T20 to T21": (2.643, 3.438)}
"""From an independent recomputation with the Eurocode's factors."""
SOIL = {"unit_weight_kn_m3": 18, "cu_kpa": 15, "cohesion_kpa": 2, "friction_angle_deg": 27}
HEADER = "id,peat_depth_m,slope_deg\n"


@pytest.fixture(scope="module")
def soft_soil():
    return assessed(SITES / "soft-soil-ec7")


@pytest.fixture(scope="module")
def found(soft_soil):
    return soft_soil.results["stability"].locations.set_index("id")


def locations(folder, rows, soil=SOIL, **analysis):
    site = make_site(folder, {"probes.csv": HEADER + rows}, materials={"clay": soil}, analysis=analysis)
    return assessed(site).results["stability"].locations.set_index("id")


def test_the_site_holds_the_published_inputs_and_factors(found):
    assert list(found.index) == list(PRINTED.index)
    ours = found[["slope_deg", "peat_depth_m", "cu_kpa", *(f"reported_{case}" for case in CASES)]]
    assert ours.to_numpy(float) == pytest.approx(PRINTED.to_numpy())


@pytest.mark.parametrize("name", PRINTED.index)
def test_undrained_factors_match_but_for_t14_with_surcharge(found, name):
    assert found.loc[name, "undrained_1"] == pytest.approx(PRINTED.loc[name, "undrained_1"], abs=0.01)
    expected = 1.575 if name == "T14" else PRINTED.loc[name, "undrained_2"]
    assert found.loc[name, "undrained_2"] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("name", PRINTED.index)
def test_drained_factors_are_lower_than_those_printed(found, name):
    ours = found.loc[name, ["drained_1", "drained_2"]].to_numpy(float)
    assert ours == pytest.approx(DRAINED[name], abs=0.001)
    assert (PRINTED.loc[name, ["drained_1", "drained_2"]].to_numpy() > ours + 0.1).all()


def test_the_printed_drained_factors_need_other_partial_factors_and_more_fill(tmp_path):
    rows = "".join(f"{row.Index},{row.depth_m},{row.slope_deg}\n" for row in PRINTED.itertuples())
    changed = {"cohesion": 1.4, "friction": 1.0, "surcharge": 1.0}
    ours = locations(tmp_path, rows, approach="ec7-da1-c2", surcharge_kpa=2.3 * 18, partial_factors=changed)
    drained = ["drained_1", "drained_2"]
    assert ours[drained].to_numpy() == pytest.approx(PRINTED[drained].to_numpy(), abs=0.01)


def test_every_published_mistake_is_a_finding(soft_soil):
    wrong = {finding.id for finding in soft_soil.findings if finding.code == "reported-mismatch"}
    assert wrong == set(PRINTED.index)


def test_the_site_passes_at_a_limit_of_one_and_its_soil_is_not_called_peat(soft_soil):
    assert (soft_soil.outcome.verdict, soft_soil.outcome.lowest.id) == ("acceptable", "T16 firm")
    text = report_text(soft_soil, "summary", "stability", "conclusions")
    assert "overdesign factor" in text
    assert not re.search(r"(?i)\bpeat\b", text)


def test_combination_1_factors_the_weights_and_leaves_the_strengths(tmp_path):
    row = locations(tmp_path, "P,2,15\n", approach="ec7-da1-c1").loc["P"]
    shear = (1.35 * 36 + 1.5 * 10) / 4
    effective = (1.35 * (36 - 19.62) + 1.5 * 10) * math.cos(math.radians(15)) ** 2
    assert row["undrained_2"] == pytest.approx(15 / shear)
    assert row["drained_2"] == pytest.approx((2 + effective * math.tan(math.radians(27))) / shear)


def test_with_both_combinations_each_case_takes_the_lower(tmp_path):
    # With no factor on cu, Combination 1 governs the undrained cases and Combination 2 the drained ones.
    one, two, both = (
        locations(tmp_path / approach, "P,3,15\n", approach=approach, partial_factors={"cu": 1}).loc["P"]
        for approach in ("ec7-da1-c1", "ec7-da1-c2", "ec7-da1")
    )
    assert both["undrained_2"] == one["undrained_2"] < two["undrained_2"]
    assert both["drained_1"] == two["drained_1"] < one["drained_1"]


def test_the_strength_needed_is_a_characteristic_value(tmp_path):
    row = locations(tmp_path, "P,2,15\n", approach="ec7-da1-c2").loc["P"]
    assert row["cu_at_limit_kpa"] == pytest.approx(1.4 * (36 + 13) / 4)


def test_a_location_that_passes_globally_but_fails_combination_2_is_noted(tmp_path):
    # Close: 15 ÷ (46/4) = 1.304, and (15/1.4) ÷ (49/4) = 0.875.
    files = {"probes.csv": HEADER + "Close,2,15\nSafe,1,5\nShort,3,15\n"}
    assessment = assessed(make_site(tmp_path, files, materials={"clay": {"unit_weight_kn_m3": 18, "cu_kpa": 15}}))
    assert [finding.id for finding in assessment.findings if finding.code == "fails-combination-2"] == ["Close"]
    assert assessment.results["eurocode"].lowest == pytest.approx(15 / 1.4 / 12.25)


def test_a_eurocode_site_gets_no_such_note(soft_soil):
    assert "fails-combination-2" not in codes(soft_soil.findings)
