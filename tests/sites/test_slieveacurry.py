"""The example site against its source: Fehily Timoney and Company (2021)."""

import csv
import math

import numpy as np
import pytest

from peatdocs.assessment.infinite_slope.cases import CASES
from tests.support import PUBLISHED, report_text

WRONG = {
    "T8": {"drained_1": 2.52, "drained_2": 1.96},
    "Southern Borrow Pit": {"drained_1": 7.55, "drained_2": 2.61},
    "Cable Route": {"drained_2": 3.43},
}


def published(name):
    with (PUBLISHED / "slieveacurry" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def site(slieveacurry):
    return slieveacurry


@pytest.fixture(scope="module")
def pairs(site):
    """Each printed row with ours. The site lists them in the source's order."""
    ours = site.results["stability"].locations
    ours = ours[ours["group"].isin(["infrastructure", "probes"])].to_dict("records")
    printed = published("appendix_c")
    assert [row["id"] for row in ours] == [row["id"] for row in printed]
    return list(zip(printed, ours, strict=True))


def matches(printed, ours):
    return all(abs(float(printed[case]) - ours[case]) <= 0.00501 for case in CASES)


def test_the_site_has_all_159_locations(site):
    groups = site.results["stability"].groups
    assert {name: len(rows) for name, rows in groups.items()} == {
        "infrastructure": 14,
        "roads": 9,
        "ponds": 9,
        "probes": 127,
    }


def test_fifteen_rows_have_no_peat_and_no_factor(pairs):
    bare = [ours for printed, ours in pairs if not printed["undrained_1"]]
    assert len(bare) == 15
    assert all(row["band"] == "no peat" and math.isnan(row["governing"]) for row in bare)


def test_83_rows_match_all_four_printed_factors(pairs):
    assert sum(matches(printed, ours) for printed, ours in pairs if printed["undrained_1"]) == 83


def test_40_rows_differ_only_by_the_rounding_of_their_printed_slope(pairs):
    rounded = [
        (printed, ours)
        for printed, ours in pairs
        if printed["undrained_1"] and not matches(printed, ours) and printed["id"] not in WRONG
    ]
    assert len(rounded) == 40
    for printed, ours in rounded:
        assert printed["id"].startswith(("OL_", "G15"))
        # The slope that the printed factor implies: sin 2β = 2 cu / ((γz + q) F).
        implied = np.degrees(np.arcsin(16 / ((10 * ours["peat_depth_m"] + 10) * float(printed["undrained_2"])))) / 2
        assert abs(implied - ours["slope_deg"]) < 0.55


@pytest.mark.parametrize("name", WRONG)
def test_three_printed_rows_are_wrong(pairs, name):
    printed, ours = next(pair for pair in pairs if pair[0]["id"] == name)
    for case in CASES:
        assert ours[case] == pytest.approx(WRONG[name].get(case, float(printed[case])), abs=0.005)
        assert (abs(ours[case] - float(printed[case])) > 0.015) == (case in WRONG[name])


def test_a_printed_slope_of_zero_is_flat_ground(pairs):
    assert [ours["id"] for _, ours in pairs if ours["governing"] == math.inf] == ["OL_42", "OL_43"]


def test_the_lowest_undrained_factor_is_not_the_one_in_the_sources_text(site):
    lowest = site.results["stability"].lowest("undrained")
    assert (lowest["id"], round(lowest["factor"], 2)) == ("T8", 1.89)
    assert "The lowest factor of safety is 1.89, at T8 and SP-K2." in report_text(site, "summary")


@pytest.mark.parametrize(("name", "latitude", "longitude"), [("T1", 52.87074, -9.31024), ("1", 52.87356, -9.32085)])
def test_both_grids_land_in_county_clare(site, name, latitude, longitude):
    row = site.results["stability"].locations.set_index("id").loc[name]
    assert (row["latitude"], row["longitude"]) == pytest.approx((latitude, longitude), abs=2e-5)
    assert row["easting"] < 200_000


def test_all_23_registers_match_the_printed_scores(site):
    names = {row["register_name"]: row["id"] for row in published("elements")}
    ours = site.results["register"].rows.set_index(["element", "factor"])
    printed = published("register_scores")
    assert len(ours) == len(printed) == 23 * 11
    for row in printed:
        found = ours.loc[names[row["element"]], int(row["factor"])]
        for stage in ("pre", "post"):
            for score in (f"{name}_{stage}" for name in ("probability", "impact", "risk")):
                assert found[score] == int(row[score]), (row["element"], row["factor"], score)
            assert found[f"rating_{stage}"].lower() == row[f"rating_{stage}"].lower()


def test_three_summary_ratings_contradict_their_registers(site):
    ours = site.results["register"].elements.set_index("id")
    ratings = {name: (row["rating_pre"], row["rating_post"]) for name, row in ours.iterrows()}
    printed = {row["id"]: (row["summary_rating_pre"], row["summary_rating_post"]) for row in published("elements")}
    assert {name: rating for name, rating in ratings.items() if rating != printed[name]} == {
        "Construction Compound (north)": ("Low", "Low"),
        "T1 to Main Junction": ("Low", "Negligible"),
        "Road from T5 to T6": ("Negligible", "Negligible"),
    }


def test_two_elements_need_the_controls_that_the_source_says_they_do_not(site):
    elements = site.results["register"].elements
    assert elements.loc[elements["needs_controls"], "id"].tolist() == ["T1", "Entrance road to T1"]


def test_the_design_strength_is_not_called_a_lower_bound(site):
    assert "above the lowest reading, so it is not a lower bound" in report_text(site, "elements")
