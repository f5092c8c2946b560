"""The parts that could change band, and the probes that would settle it, on a plane over a simulated field."""

import re
from statistics import NormalDist
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from peatdocs.calc.terrain.depth_surface import DepthModel
from peatdocs.inputs.field_data.row_findings import records
from tests.fields import field, mesh, probes_csv
from tests.landscapes import ORIGIN, line, plane
from tests.layouts import LEAN, judged, pad, peat, reserved, roads, undrained
from tests.support import chapter_text

PLACES = 60 + mesh(8, 40)
DEPTHS = (field(1)(PLACES) - 2).round(1)
PAD = shapely.box(192, 192, 208, 208)
"""In the middle of the four probes at 180 and 220."""
NAME = "=T1 <b>&</b>"
SLOPE = 6


def assessment_at(folder, factor, files=None, places=PLACES, depths=DEPTHS):
    """The strength is that which gives about this factor on the deepest peat under the pad."""
    deepest = DepthModel(*PLACES.T, DEPTHS).at(*(192 + mesh(9, 2)).T).max()
    cu = factor / undrained(deepest, SLOPE, cu=1)
    files = {"probes.csv": probes_csv(places, depths), **pad(PAD, NAME), **(files or {})}
    return judged(
        folder,
        plane(SLOPE),
        files,
        materials=peat(float(cu)),
        depth_surface={"cell_m": 20},
        **LEAN,
    ), cu


def places_for(assessment, part):
    result = assessment.results.get("next_probes")
    return [row for row in records(result.places) if row["serves"] == part] if result else []


@pytest.fixture(scope="module")
def narrow(tmp_path_factory):
    return assessment_at(tmp_path_factory.mktemp("narrow"), 1.34)


def test_a_narrow_pass_between_the_probes_keeps_its_band_and_gets_a_reservation(narrow):
    assessment, cu = narrow
    row = assessment.results["band_changes"].rows[NAME]
    assert (row["band"], row["band_deeper"]) == ("acceptable", "marginal")
    deeper = row["peat_depth_m"] + 1.645 * row["depth_error_m"]
    assert row["factor_deeper"] == pytest.approx(undrained(deeper, SLOPE, cu), rel=1e-3)
    assert reserved(assessment)["depth-uncertain"] == (NAME,)
    assert re.search(r"If deeper, within the error .* Would be marginal", chapter_text(assessment, "part-by-part"))
    assert f"{NAME} passes on the mapped depth, and would not if" in chapter_text(assessment, "conclusions")


def test_the_first_place_is_on_that_part_with_the_chance_that_the_peat_is_too_deep(narrow):
    assessment, cu = narrow
    first = records(assessment.results["next_probes"].places)[0]
    too_deep = (undrained(0, SLOPE, cu) / 1.3) - 1
    assert (first["serves"], first["reason"]) == (NAME, "may be worse")
    assert PAD.intersects(shapely.Point(first["easting"] - ORIGIN[0], first["northing"] - ORIGIN[1]))
    expected = 1 - NormalDist(first["peat_depth_m"], first["depth_error_m"]).cdf(too_deep)
    assert first["chance"] == pytest.approx(expected, abs=0.003)


def test_the_waypoints_keep_a_name_as_text(narrow):
    result = narrow[0].results["next_probes"]
    points = list(ElementTree.fromstring(result.files()["next_probes.gpx"]))
    assert [each.text for each in points[0]] == [result.places["id"][0], NAME, "may be worse"]
    assert [float(point.get("lat")) for point in points] == pytest.approx(list(result.places["latitude"]), abs=1e-7)


def test_a_wide_pass_raises_no_alarm(tmp_path):
    assessment, _ = assessment_at(tmp_path, 3)
    assert "depth-uncertain" not in reserved(assessment)
    assert "next_probes" not in assessment.results
    assert "No part would change band for sliding on the base." in chapter_text(assessment, "uncertainty")


def test_a_narrow_shortfall_may_be_better_and_still_stands(tmp_path):
    assessment, _ = assessment_at(tmp_path, 0.98)
    row = assessment.results["band_changes"].rows[NAME]
    assert (row["band"], row["improves"], row["worsens"]) == ("unstable", True, False)
    assert row["factor_shallower"] > 1
    assert "may be better" in {place["reason"] for place in places_for(assessment, NAME)}
    assert "depth-uncertain" not in reserved(assessment)


def test_a_probe_that_did_not_reach_the_base_leaves_the_error_unknown_and_is_to_be_repeated(tmp_path):
    depths = [f">{z}" if (x, y) == (180, 180) else z for (x, y), z in zip(PLACES, DEPTHS, strict=True)]
    assessment, _ = assessment_at(tmp_path, 3, depths=depths)
    (place,) = places_for(assessment, NAME)
    assert (place["reason"], place["easting"], place["northing"]) == ("base not reached", *np.add(ORIGIN, 180))
    assert "as far as the error is known" in chapter_text(assessment, "uncertainty")


def test_the_places_for_an_unprobed_road_complete_it_even_with_no_variogram(tmp_path):
    road, near = roads(line((70, 330), (330, 330), (330, 70))), (PLACES < 200).all(axis=1)
    assessment, _ = assessment_at(tmp_path / "before", 3, road, PLACES[near], DEPTHS[near])
    wanted = np.array([(row["easting"], row["northing"]) for row in places_for(assessment, "R1")]) - ORIGIN
    assert "band_changes" not in assessment.results
    assert 4 <= len(wanted) <= 7
    after, _ = assessment_at(tmp_path / "after", 3, road, [*PLACES[near], *wanted], [*DEPTHS[near], *[1] * len(wanted)])
    assert [each.results["schedule"].rows["R1"]["band"] for each in (assessment, after)] == [
        "not assessed",
        "acceptable",
    ]
