"""The example site that has only a layout, and the outside sites that show each kind of false pass."""

import shutil

import pytest

from tests.layouts import DESIGN, parts, reserved
from tests.support import SITES, assessed


def test_the_example_site_is_assessed_with_nothing_typed_for_the_works():
    found = assessed(SITES / "client-layout")
    assert (found.outcome.verdict, list(reserved(found))) == ("acceptable", ["face-not-checked", "rests-on-judgement"])
    assert {(row["depth_source"], row["watercourse_source"]) for row in parts(found).values()} == {("probes", "map")}


@pytest.mark.parametrize(
    ("name", "verdict", "lowest"),
    [
        ("floating-line", "incomplete", None),
        ("road-closed-form", "marginal", None),
        ("road-no-terrain", "incomplete", None),
        ("road-pocket", "unstable", 0.69),
        ("spoil-upslope", "unstable", None),
        ("unprobed", "incomplete", None),
        ("cell-far", "unstable", 0.78),
    ],
)
def test_an_outside_case_has_the_result_that_came_with_it(shared, name, verdict, lowest):
    outcome = assessed(shared / "cases" / "verdict" / name).outcome
    assert outcome.verdict == verdict
    assert lowest is None or outcome.lowest.factor == pytest.approx(lowest, abs=0.01)


def test_the_mapped_floating_road_fails_once_it_has_a_design(shared, tmp_path):
    site = shutil.copytree(
        shared / "cases" / "verdict" / "floating-line", tmp_path / "site", copy_function=shutil.copyfile
    )
    with (site / "site.yml").open("a") as settings:
        settings.write(f"\nfloating_roads: {{design: {DESIGN}}}\n")
    assert assessed(site).outcome.lowest.factor < 0.76
