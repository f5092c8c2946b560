"""A road that falls short is given a new line if there is one, and `clear` means that it passes as an input."""

import math

import numpy as np
import pytest
import shapely

from peatdocs.assessment.realignments import trial
from peatdocs.assessment.sections import lines
from peatdocs.publish.office.gis import write_layers
from tests.landscapes import ORIGIN, ascii_grid, geojson, line, placed, plane
from tests.layouts import TEXTS, peat, roads, undrained
from tests.shortcuts import assessed_as_far_as
from tests.support import assessed, make_site, report_text

ROAD = line((60, 200), (340, 200))
SHORT = line((120, 200), (280, 200))
"""Serves wherever it can, in a corridor of 35 m, since the time of a search follows the area that it covers."""
EAST = (50, 90, 130, 160, 180, 190, 200, 210, 220, 240, 270, 310, 350)
SLOPE = 5
CU = 3.5
"""On that slope, 0.5 m of peat has a factor of 2.69 and 3 m has 1.01. The limit of 1.3 is met down to 2.1 m."""
LIGHT = {"fill_m": 0.3, "fill_unit_weight_kn_m3": 18, "live_load_kpa": 4}
QUICK = {"methods": ["bishop"], "steepest_lines": 0, "generated_methods": ["bishop"], "slices": 10}
FLOATS = {"floating_roads": {"design": LIGHT}}


def pocket(x, y):
    return 3.0 if abs(x - 200) <= 10 and abs(y - 200) <= 10 else 0.5


def band(x, y):
    return 3.0 if abs(x - 200) <= 10 else 0.5


def probed(depth, north=(130, 160, 180, 190, 200, 210, 220, 240, 270)):
    rows = (f"P{x}-{y},{x + ORIGIN[0]},{y + ORIGIN[1]},{depth(x, y)}" for x in EAST for y in north)
    return "\n".join(["id,easting,northing,peat_depth_m", *rows, ""])


def site(folder, files=None, depth=pocket, **keys):
    """A road along the contour of an even slope, through a pocket of deep peat."""
    terrain = {"terrain/levels.asc": ascii_grid(plane(SLOPE), bounds=(30, 100, 370, 300))}
    left_out = ("stability_maps", "slide_paths", "peat_balance", "zoning", "coverage")
    keys = {"materials": peat(CU), "sections": QUICK, "depth_surface": {"cell_m": 10}} | keys
    keys = {"realignments": {"corridor_m": 35}} | keys
    given = {"probes.csv": probed(depth), **TEXTS, **terrain, **roads(SHORT), **(files or {})}
    return make_site(folder, given, **{name: {"enabled": False} for name in left_out}, **keys)


def searched(folder):
    return assessed_as_far_as(folder, "realignments")


def found(assessment, road="R1"):
    return assessment.results["realignments"].table.set_index("road").loc[road]


def new_line(assessment):
    """In the surface's own coordinates."""
    return shapely.transform(assessment.results["realignments"].new_roads.geometry[0], lambda points: points - ORIGIN)


def adopted(assessment, folder):
    """The site again, with the layer of new lines from its GeoPackage as its roads."""
    write_layers(assessment, folder.parent / "site.gpkg")
    (folder / "gis/roads.geojson").unlink()
    (folder.parent / "site.gpkg").rename(folder / "new.gpkg")
    with (folder / "site.yml").open("a") as settings:
        settings.write("reading:\n  roads: {files: [new.gpkg], sheet: [realignments]}\n")
    return searched(folder)


def radii(shape):
    """Of the circle through each three vertices in turn."""
    points = shapely.get_coordinates(shape)
    first, second = points[1:-1] - points[:-2], points[2:] - points[1:-1]
    sides = np.hypot(*first.T) * np.hypot(*second.T) * np.hypot(*(first + second).T)
    return sides / np.maximum(2 * np.abs(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]), 1e-12)


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    folder = site(tmp_path_factory.mktemp("moved"), roads(ROAD), realignments=None)
    return folder, assessed(folder)


def test_a_road_is_taken_round_a_pocket_within_every_limit(moved):
    _, assessment = moved
    row, new = found(assessment), new_line(assessment)
    assert (row["outcome"], row["bound"]) == ("clear", "")
    assert row["factor_before"] == pytest.approx(undrained(3, SLOPE, CU), rel=1e-3)
    assert 1.3 <= row["factor_after"] <= undrained(0.5, SLOPE, CU) * 1.001
    assert shapely.get_coordinates(new)[[0, -1]].tolist() == [[60, 200], [340, 200]]
    offsets = np.abs(shapely.get_coordinates(new)[:, 1] - 200)
    assert row["greatest_offset_m"] == pytest.approx(offsets.max())
    # The peat is 2.1 m deep at 13.6 m from the old line, and the road is 5 m wide.
    assert 13.6 + 2.5 < offsets.max() < 35
    assert radii(new).min() >= 30 - 1e-3
    assert new.length < 1.1 * ROAD.length


def test_a_proposal_changes_no_result(moved, tmp_path):
    _, assessment = moved
    without = assessed(site(tmp_path, roads(ROAD), realignments={"enabled": False}))
    assert "realignments" not in without.results
    assert assessment.results["schedule"].table.equals(without.results["schedule"].table)
    assert assessment.results["schedule"].rows["R1"]["band"] == "marginal"
    assert assessment.site.gis.roads.geometry[0].equals(placed(ROAD))
    assert assessment.findings == without.findings


def test_the_report_gives_one_account_of_a_road_that_can_move(moved):
    text = report_text(moved[1])
    assert "R1 would pass on a new line within 50 m of the present one." in text
    assert "The corridor, gradient and radius are the program's own defaults" in text
    assert "Give the designer the new line for R1" in text
    assert "Moving this road" in text
    assert "governing point of R1" not in text


@pytest.mark.parametrize(("construction", "keys"), [("excavated", {}), ("floating", FLOATS)])
def test_a_clear_line_passes_when_it_is_put_back_as_the_road(tmp_path, construction, keys):
    folder = site(tmp_path, roads(SHORT, construction=construction, width_m=6), **keys)
    before = assessed(folder)
    after = adopted(before, folder)
    row, part = after.results["schedule"].rows["R1"], after.results["layout"].by_id["R1"]
    assert found(before)["outcome"] == "clear"
    assert (row["band"], part.construction, part.width_m) == ("acceptable", construction, 6)
    assert row["factor"] == pytest.approx(found(before)["factor_after"], rel=1e-6)
    methods = {check.method for check in after.results["schedule"].by_part["R1"]}
    assert ("Floating road section" in methods) == (construction == "floating")
    assert "realignments" not in after.results


def test_with_no_way_round_there_is_no_line_and_the_report_does_not_ask_for_one(tmp_path):
    assessment = assessed(site(tmp_path, depth=band))
    row, text = found(assessment), report_text(assessment)
    assert (row["outcome"], row["bound"]) == ("none", "corridor")
    assert math.isnan(row["factor_after"])
    assert assessment.results["realignments"].layers() == {}
    assert "The corridor holds no way round" in text
    assert "Realign R1" not in text


def test_a_line_that_only_helps_is_better(tmp_path):
    row = found(searched(site(tmp_path, depth=lambda x, y: band(x, y) if y < 220 else min(band(x, y), 2.3))))
    assert (row["outcome"], row["still_short"], row["bound"]) == ("better", "Road line", "corridor")
    assert row["factor_after"] == pytest.approx(undrained(2.3, SLOPE, CU), rel=1e-3)


SIDES = [shapely.box(0, 210, 400, 300), shapely.box(0, 100, 400, 190)]
STREAMS = [line((0, 260), (400, 260)), line((0, 140), (400, 140))]
BINDING = {
    "watercourse": ({"gis/watercourses.geojson": geojson(*STREAMS)}, {}),
    "zone": ({"gis/zones.geojson": geojson(*SIDES)}, {}),
    "boundary": ({"gis/boundary.geojson": geojson(shapely.box(40, 188, 360, 212))}, {}),
    "works": (
        {"gis/footprints.geojson": geojson(shapely.box(190, 212, 210, 260), shapely.box(190, 140, 210, 188))},
        {},
    ),
    "probes": ({"probes.csv": probed(pocket, north=(190, 200, 210))}, {"works": {"probe_within_m": 10}}),
    "terrain": ({"terrain/levels.asc": ascii_grid(plane(SLOPE), bounds=(30, 185, 370, 215))}, {}),
    "gradient": ({}, {"realignments": {"greatest_gradient_percent": 1}}),
    "radius": (roads(line((160, 200), (240, 200))), {"realignments": {"least_radius_m": 100}}),
    "corridor": ({}, {"realignments": {"corridor_m": 10}}),
    "junction": (roads(SHORT, line((200, 201), (200, 270))), {}),
    "existing": (roads(SHORT, construction="upgraded"), {}),
    "design": (roads(SHORT, construction="floating"), FLOATS | {"floating_roads": {"design": LIGHT | {"fill_m": 2}}}),
}


@pytest.mark.parametrize("constraint", BINDING)
def test_the_constraint_that_binds_is_named(tmp_path, constraint):
    files, keys = BINDING[constraint]
    rules = {"corridor_m": 35} | keys.get("realignments", {})
    row = found(searched(site(tmp_path, files, **keys | {"realignments": rules})))
    assert row["outcome"] != "clear"
    assert row["bound"] == constraint


def test_a_line_takes_the_side_that_is_open_and_keeps_what_joins_it(tmp_path):
    joining, pad = line((130, 199), (130, 130)), shapely.box(270, 170, 290, 197)
    files = {
        **roads(ROAD, joining),
        "gis/footprints.geojson": geojson((pad, {"id": "T1"})),
        "gis/watercourses.geojson": geojson(STREAMS[1]),
    }
    assessment = searched(site(tmp_path, files, realignments=None))
    new = new_line(assessment)
    assert found(assessment)["outcome"] == "clear"
    assert new.distance(STREAMS[1]) >= 52.5
    assert new.covers(line((125, 200), (135, 200)))
    assert new.covers(line((270, 200), (290, 200)))


def test_a_line_goes_by_the_shallower_peat(tmp_path):
    for name, shallow in {"north": 1, "south": -1}.items():
        folder = site(tmp_path / name, depth=lambda x, y, side=shallow: max(pocket(x, y), 1.5 * (side * (y - 200) < 0)))
        assert shallow * (new_line(searched(folder)).centroid.y - 200) > 0


@pytest.mark.parametrize(
    ("files", "keys", "column", "check"),
    [
        (roads(line((0, 200), (280, 200))), {}, "not_assessed", "Road line"),
        (roads(SHORT, construction="floating"), {}, "not_assessed", "Floating road along its line"),
        ({"cuts.csv": "id,element,face_height_m,face_angle_deg\nC1,R1,3,80\n"}, {}, "still_short", "Cut face"),
        ({"cuts.csv": "id,face_height_m,face_angle_deg\nR1 north,3,80\n"}, {}, "still_short", "Cut face"),
    ],
)
def test_a_line_is_not_clear_while_any_check_of_the_road_is_wanting(tmp_path, files, keys, column, check):
    row = found(searched(site(tmp_path, files, **keys)))
    assert (row["outcome"], row["under_limit_after_m"]) == ("better", 0)
    assert check in row[column]


def test_a_line_is_not_clear_if_a_drawn_section_fails_across_it(tmp_path):
    # The hillside is weak everywhere by this limit, and the section crosses only the ground that a new line can take.
    files = {
        "gis/sections.geojson": geojson((line((200, 275), (200, 208)), {"id": "A"})),
        "gis/zones.geojson": geojson(SIDES[1]),
    }
    sections = {"steepest_lines": 0, "acceptable_fos": 9, "generated_methods": ["bishop"]}
    assessment = searched(site(tmp_path, files, sections=sections))
    assert "Cross-section" not in {check.method for check in assessment.results["schedule"].by_part["R1"]}
    assert (found(assessment)["outcome"], found(assessment)["bound"]) == ("none", "checks")


def test_every_steepest_line_that_could_cross_a_new_line_is_cut():
    assert trial._STEEPEST_LINES_M > lines._REACH_M


def test_an_existing_road_is_never_told_to_move(tmp_path):
    text = report_text(site(tmp_path, roads(SHORT, construction="existing")))
    assert "R1 is an existing road, and cannot be moved." in text
    assert "Realign R1" not in text
    assert "better ground" not in text


def test_a_line_is_judged_on_the_probes_that_a_study_area_would_then_keep(tmp_path):
    # These probes are left out for the old line, and one is within reach of any line that goes round.
    beyond = "".join(f"X{y},{ORIGIN[0] + 200},{ORIGIN[1] + y},0.9\n" for y in (122, 278))
    files = {"probes.csv": probed(pocket) + beyond, "gis/study_area.geojson": geojson(shapely.box(40, 150, 360, 250))}
    folder = site(tmp_path, files)
    before = assessed(folder)
    after = adopted(before, folder)
    assert [each.site.tables["probes"]["id"].str.startswith("X").sum() for each in (before, after)] == [0, 1]
    assert found(before)["outcome"] == "clear"
    assert after.results["schedule"].rows["R1"]["factor"] == pytest.approx(found(before)["factor_after"], rel=1e-6)


def test_a_floating_road_that_fails_only_on_its_section_is_moved_until_that_passes(tmp_path):
    keys = FLOATS | {"floating_roads": {"design": LIGHT | {"fill_m": 0.4, "live_load_kpa": 9}}, "materials": peat(5)}
    floating = roads(SHORT, construction="floating")
    row = found(searched(site(tmp_path, floating, depth=lambda x, y: min(pocket(x, y), 1.0), **keys)))
    assert (row["method_before"], row["under_limit_before_m"]) == ("Floating road section", 0)
    assert row["outcome"] == "clear"
    assert row["factor_before"] < 1.4 <= row["factor_after"]
