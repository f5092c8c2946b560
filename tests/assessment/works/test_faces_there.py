"""A cut face takes its height and its slope from its part of the works, and answers to that part."""

import pytest

from peatdocs.assessment.works.by_place import ByPlace
from tests.assessment.works.test_hidden import probed
from tests.assessment.works.test_soils_there import FACE, element
from tests.landscapes import plane
from tests.layouts import LEAN, judged, pad, parts, peat, reserved, survey


def faces(*rows):
    return {"cuts.csv": FACE + "\n".join(rows)}


def checked(found, column):
    return found.results["cuts"].faces[column].tolist()


@pytest.mark.parametrize(
    ("kind", "typed", "probes", "height"),
    [
        ("turbine", 3, 3, 3),
        ("turbine", 2, 3, 2),
        ("turbine", 3, lambda x, y: 1 if y <= 175 else 3, 1),
        ("road", 3, 3, 1),
    ],
    ids=["deep all round", "typed thinner", "thin on one side", "a road"],
)
def test_a_face_at_a_typed_point_reaches_the_thinnest_peat_about_it(tmp_path, kind, typed, probes, height):
    files = element(kind, peat_depth_m=typed, slope_deg=2) | {"probes.csv": survey(probes)}
    found = judged(tmp_path, plane(2), files | faces("N,T1,3,15,,,", "S,T1,1,80,,,"), materials=peat(10), **LEAN)
    assert checked(found, "face_height_m") == pytest.approx([3, height], abs=0.05)
    assert (parts(found)["T1"]["band"] == "acceptable") == (height == 1)


@pytest.mark.parametrize(
    ("terrain", "files"),
    [
        (12, element(peat_depth_m=1, slope_deg=2)),
        (2, element(peat_depth_m=1, slope_deg=2, base_slope_deg=12)),
        (2, element(peat_depth_m=1, slope_deg=2) | probed("base_slope_deg", 12)),
    ],
    ids=["the terrain", "its base", "the base at its probe"],
)
def test_a_face_with_no_ground_slope_takes_the_steepest_at_a_typed_point(tmp_path, terrain, files):
    found = judged(tmp_path, plane(terrain), files | faces("C1,T1,1,45,,,"), **LEAN)
    assert checked(found, "ground_slope_deg") == [12]


@pytest.mark.parametrize(
    ("name", "is_a_side"),
    [
        ("North face of T1", True),
        ("Excavation T1", True),
        ("NE batter at Turbine 1", True),
        ("Cut north of T1", False),
        ("Cut north of the T1", False),
        ("Quarry face at T1", False),
        ("Cut for T1 access track", False),
        ("Cut at T1 laydown", False),
        ("T1 access track", False),
    ],
)
def test_an_id_may_say_that_a_face_is_a_side_of_a_part_without_beginning_with_it(tmp_path, name, is_a_side):
    files = element() | pad() | {"probes.csv": survey(2)} | faces(f"{name},,2,20,,,")
    assert ("face-not-checked" not in reserved(judged(tmp_path, plane(2), files, **LEAN))) == is_a_side


@pytest.mark.parametrize(
    ("kind", "name", "doubted"),
    [
        ("turbine", "North face of T1", ("T1",)),
        ("turbine", "Rear wall of T1", ("T1",)),
        ("turbine", "T1 road side", ("T1",)),
        ("road", "T1 track cut", ("T1",)),
        ("turbine", "Track cut 200 m south of T1", None),
        ("floating hardstand", "Rear wall of T1", None),
    ],
)
def test_a_low_face_that_may_be_a_side_of_a_typed_point_is_set_against_its_depth(tmp_path, kind, name, doubted):
    files = element(kind, peat_depth_m=3, slope_deg=2) | faces(f"{name},,1,80,,,")
    assert reserved(judged(tmp_path, plane(2), files, **LEAN)).get("taller-face") == doubted


@pytest.mark.parametrize(
    ("rows", "doubted"),
    [
        (["T1 road side,,4,20,,,0"], "T1 road side"),
        (["T1 back,,4,20,,,0", "Cut for T1 access track,,1,20,,,12"], "T1 back"),
    ],
    ids=["its only face", "beside a plain side"],
)
def test_a_face_that_only_may_be_a_side_answers_for_a_slope_and_spares_no_other(tmp_path, rows, doubted):
    """The slope behind a face 4 m high slides at 10 / (40 × sin 12° × cos 12°) = 1.23."""
    found = judged(tmp_path, plane(12), element() | pad() | faces(*rows), materials=peat(10), **LEAN)
    assert reserved(found)["typed-ground-differs"] == (doubted,)


def test_a_face_that_is_only_near_a_typed_point_keeps_its_height(tmp_path):
    files = element(peat_depth_m=3, slope_deg=2) | {"probes.csv": survey(3)} | faces("Drain north of T1,,1,80,,,")
    assert checked(judged(tmp_path, plane(2), files, **LEAN), "face_height_m") == [1]


@pytest.mark.parametrize("owner", ["T1", ""])
def test_a_face_whose_pass_is_contradicted_calls_for_action_at_its_part(tmp_path, owner):
    files = element(peat_depth_m=2, slope_deg=1) | probed("cu_kpa", 3, 2) | faces(f"T1 north,{owner},2,45,30,,")
    standing = ByPlace.of(judged(tmp_path, plane(1), files, materials=peat(9), **LEAN)).standings["T1"]
    assert ([each.code for each in standing.contradictions], standing.needs_action) == (["weaker-soil-there"], True)
