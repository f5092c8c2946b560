"""Slopes, stability maps and roads, on planes whose factors have a closed form."""

import math
import re
import shutil

import numpy as np
import pytest
import shapely

from tests.landscapes import ORIGIN, ascii_grid, geojson, line, plane, probes, site_on, step
from tests.support import PEAT, assessed, codes, make_site, report_text

UNDRAINED = {"peat": {"unit_weight_kn_m3": 10, "cu_kpa": 4}}
BOUNDARY = {"gis/boundary.geojson": geojson(shapely.box(100, 100, 500, 500))}


def undrained(cu, load, slope_deg):
    return cu / (load * math.sin(math.radians(slope_deg)) * math.cos(math.radians(slope_deg)))


def bank(x, y):
    """At 2°, but for a bank at 15° from y = 310 to 340, which lies between two rows of probes."""
    return 300 + 0 * x + math.tan(math.radians(2)) * y + (0.26795 - 0.03492) * np.clip(y - 310, 0, 30)


def test_a_measured_slope_wins_and_each_row_says_where_its_slope_came_from(tmp_path):
    rows = "id,easting,northing,peat_depth_m,slope_deg\nA,511200,680200,1,3\nB,511300,680200,1,\nC,511700,680200,1,\n"
    found = assessed(site_on(tmp_path, plane(6), {"probes.csv": rows})).results["stability"].locations
    assert found["slope_source"].tolist() == ["measured", "terrain", ""]
    assert found["slope_deg"].tolist() == pytest.approx([3, 6, math.nan], abs=0.005, nan_ok=True)
    assert found["band"].iloc[2] == "not assessed"


def test_every_case_is_mapped_with_the_closed_form(tmp_path):
    maps = assessed(site_on(tmp_path, plane(6, 70), BOUNDARY)).results["stability_maps"]
    cos2, tan_phi = math.cos(math.radians(6)) ** 2, math.tan(math.radians(25))
    expected = {
        "undrained_1": undrained(8, 10, 6),
        "undrained_2": undrained(8, 20, 6),
        "drained_1": undrained(4 + 0.19 * cos2 * tan_phi, 10, 6),
        "drained_2": undrained(4 + 10.19 * cos2 * tan_phi, 20, 6),
    }
    for case, factor in (expected | {"governing": min(expected.values())}).items():
        values = maps.rasters()[f"fos_{case}"].values
        assert values[np.isfinite(values)] == pytest.approx(factor, rel=1e-3)
    assert maps.band_areas["acceptable_ha"].tolist() == [16] * 5
    assert [check.band for check in maps.checks()] == ["acceptable"]


def test_unstable_ground_between_acceptable_probes_reaches_the_verdict_and_the_summary(tmp_path):
    found = assessed(site_on(tmp_path, bank, BOUNDARY, materials=UNDRAINED))
    maps = found.results["stability_maps"]
    assert set(found.results["stability"].locations["band"]) == {"acceptable"}
    assert found.outcome.verdict == "unstable"
    assert maps.areas["factor"].tolist() == pytest.approx([undrained(4, 20, 15)], rel=1e-3)
    assert maps.area_in("unstable", "marginal") == 400 * 30
    assert maps.low.geometry[0].area == maps.areas["area_m2"][0]
    summary = report_text(found, "summary")
    shown = re.search(r"shows (\S+) ha of ground that is unstable.*includes (\S+) ha outside", summary)
    assert float(shown[1]) == pytest.approx(1.5, abs=0.05)
    assert float(shown[1]) - float(shown[2]) == pytest.approx(1.2)


def test_ground_within_the_boundary_but_far_from_a_probe_is_not_assessed(tmp_path):
    files = {"probes.csv": "id,easting,northing,peat_depth_m\nA,511300,680300,1\n", **BOUNDARY}
    maps = assessed(site_on(tmp_path, plane(3), files)).results["stability_maps"]
    assert maps.area_in("acceptable") == pytest.approx(math.pi * 50**2, rel=0.02)
    assert maps.area_in("acceptable", "not assessed") == pytest.approx(400**2)


def test_each_cell_takes_the_strength_of_its_nearest_probe(tmp_path):
    rows = "id,easting,northing,peat_depth_m,cu_kpa\nA,511270,680300,1,2\nB,511330,680300,1,\n"
    maps = assessed(site_on(tmp_path, plane(6), {"probes.csv": rows})).results["stability_maps"]
    factors = maps.as_grid(maps.found.factors["undrained_2"]).nearest(ORIGIN[0] + np.array([292, 308]), ORIGIN[1] + 301)
    assert factors == pytest.approx([undrained(2, 20, 6), undrained(8, 20, 6)], rel=1e-3)


def test_a_break_of_slope_is_a_layer(tmp_path):
    breaks = assessed(site_on(tmp_path, step(2, 8))).results["stability_maps"].layers()["breaks_of_slope"]
    assert shapely.get_coordinates(breaks.geometry)[:, 1] == pytest.approx(ORIGIN[1] + 300, abs=0.5)


def test_a_road_is_governed_by_its_deepest_peat_on_an_even_slope(tmp_path):
    files = {
        "probes.csv": probes(lambda x, y: 3 if x == 350 else 1),
        "gis/roads.geojson": geojson((line((100, 200), (495, 200)), {"id": "R1"})),
    }
    found = assessed(site_on(tmp_path, plane(5), files, materials=UNDRAINED))
    roads = found.results["roads"]
    (road,) = roads.roads.to_dict("records")
    assert (road["length_m"], road["chainage_m"], road["band"]) == (395, 250, "marginal")
    assert road["factor"] == pytest.approx(undrained(4, 40, 5), rel=1e-3)
    # The limit is reached at a depth of 2.54 m, which is 11 m to each side of the deepest probe.
    assert roads.reaches["to_m"].tolist() == pytest.approx([250 - 11.4, 250 + 11.4, 395], abs=1.25)
    assert roads.points["cross_slope_deg"].to_numpy() == pytest.approx(5, abs=0.01)
    assert roads.points["gradient_deg"].to_numpy() == pytest.approx(0, abs=0.01)
    assert "The roads cross 23 m of marginal ground, along R1" in report_text(found, "summary")


def test_a_road_that_leaves_the_probes_makes_the_assessment_incomplete(tmp_path):
    found = assessed(site_on(tmp_path, plane(3), {"gis/roads.geojson": geojson(line((300, 300), (595, 300)))}))
    # The works may rest on a probe 75 m away, and the last is at 500.
    assert found.results["roads"].total("not_assessed_m") == pytest.approx(20, abs=1.3)
    assert found.outcome.verdict == "incomplete"
    assert "road-not-assessed" in codes(found.findings)


def test_without_terrain_a_road_has_its_depths_and_is_not_assessed(tmp_path):
    files = {"probes.csv": probes(slope=3), "gis/roads.geojson": geojson(line((200, 300), (400, 300)))}
    found = assessed(site_on(tmp_path, None, files))
    assert found.results["roads"].roads["deepest_m"].tolist() == [1]
    assert found.outcome.verdict == "incomplete"
    assert "only the depth is given" in report_text(found, "terrain")


def test_a_long_section_draws_the_results(tmp_path):
    from peatdocs.figures.charts.long_sections import road

    found = assessed(site_on(tmp_path, bank, {"gis/roads.geojson": geojson(line((300, 100), (300, 595)))}))
    level, _, factor = road(found, "Road 1").axes
    assert level.lines[0].get_ydata()[0] == pytest.approx(bank(300, 100), abs=0.01)
    assert np.nanmin(factor.lines[0].get_ydata()) == found.results["roads"].roads["factor"][0]


@pytest.mark.parametrize(
    "parts",
    [
        {"depth_surface": "depth"},
        {"stability_maps": "stability_maps", "buffers": "buffers"},
        {"road_lines": "roads", "micrositing": "micrositing", "coverage": "coverage", "peat_balance": "balance"},
        {"zoning": "zoning"},
    ],
)
def test_the_report_stands_with_parts_left_out(tmp_path, parts):
    files = {
        "terrain/levels.asc": ascii_grid(bank, 10),
        "infrastructure.csv": "id,kind,easting,northing,peat_depth_m\nT1,turbine,511300,680325,1\n",
        "gis/roads.geojson": geojson(line((200, 100), (200, 500))),
        "gis/watercourses.geojson": geojson(line((0, 80), (600, 80))),
    }
    keys = {part: {"enabled": False} for part in parts}
    found = assessed(site_on(tmp_path, None, files, materials=UNDRAINED, **keys))
    assert not set(parts.values()) & set(found.results)
    assert "nan" not in report_text(found).split()


def test_corriegarth_is_reported_from_its_holes_and_one_tile(tmp_path, shared):
    site = make_site(tmp_path, {"probes.csv": None}, crs="EPSG:27700", materials={"peat": PEAT})
    for name, place in (
        ("A13098.ags", "ground/A13098.ags"),
        ("NH51.asc", "terrain/NH51.asc"),
        ("trafford_watercourses.geojson", "gis/watercourses.geojson"),
    ):
        (site / place).parent.mkdir()
        shutil.copyfile(shared / "field-data" / name, site / place)
    found = assessed(site)
    assert (found.results["stability"].locations["slope_source"] == "terrain").sum() == 495
    assert {"coarse-terrain", "gis-misses-site"} <= set(codes(found.findings))
    text = report_text(found, "terrain")
    assert all(words in text for words in ("model with 50 m cells", "Stability between the probes", "Probe coverage"))
    assert "This report uses 173 shear vane tests and 496 exploratory holes." in report_text(found, "investigation")
