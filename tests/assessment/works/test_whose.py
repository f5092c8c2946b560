"""A shortfall reaches the part that it is about, and no other."""

import pytest

from tests.landscapes import ORIGIN, line, plane
from tests.layouts import DESIGN, judged, pad, parts, roads
from tests.support import codes, report_text

WEST, EAST = line((120, 150), (190, 150)), line((210, 150), (280, 150))
QUICK = {"realignments": {"enabled": False}, "sections": {"steepest_lines": 0, "methods": ["bishop"]}}


def bands(assessment):
    return [parts(assessment)[name]["band"] for name in ("Spine (part 1)", "Spine (part 2)")]


@pytest.mark.parametrize(
    ("position", "expected"),
    [(f"{ORIGIN[0] + 250},{ORIGIN[1] + 150}", ["acceptable", "unstable"]), (",", ["unstable", "unstable"])],
)
def test_typed_values_fail_the_length_where_they_are_or_every_length_if_that_is_not_known(tmp_path, position, expected):
    typed = f"id,kind,easting,northing,peat_depth_m,slope_deg\nSpine,road,{position},4,15\n"
    files = roads((WEST, {"id": "Spine"}), (EAST, {"id": "Spine"})) | {"infrastructure.csv": typed}
    found = judged(tmp_path, plane(2), files, **QUICK)
    assert bands(found) == expected
    assert parts(found)["Spine"]["band"] == "unstable"


def test_a_typed_floating_road_fails_only_the_lengths_that_float_and_is_named_once(tmp_path):
    typed = "id,element,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,section\n"
    files = roads((WEST, {"id": "Spine"}), (EAST, {"id": "Spine", "construction": "floating"}))
    files["floating_roads.csv"] = typed + "F1,Spine,4,15,5,0.6,19,15,no\n"
    found = judged(tmp_path, plane(2), files, floating_roads={"design": DESIGN}, **QUICK)
    assert bands(found) == ["acceptable", "unstable"]
    summary = report_text(found, "summary")
    assert "Floating road: the" in summary
    assert "Floating road. Floating road" not in summary


def test_a_failing_face_that_names_no_part_is_warned_of(tmp_path):
    faces = "id,element,face_height_m,face_angle_deg\nC1,,5,80\nC2,T1,5,80\nT1 north,,5,80\nC3,,0.5,30\n"
    found = judged(tmp_path, plane(2), pad() | {"cuts.csv": faces}, **QUICK)
    assert [each.id for each in found.findings if each.code == "shortfall-without-part"] == ["C1"]
    assert "Action is needed at C1, which falls short but is not tied to any part" in report_text(found, "summary")


@pytest.mark.parametrize(("title", "warned"), [("A bank", True), ("The bank below T1", False)])
def test_a_failing_section_that_names_no_part_is_warned_of(tmp_path, title, warned):
    layer = "{material: peat, strength: undrained, top: [[0, 8], [10, 8], [12, 2], [25, 2]]}"
    section = f"title: {title}\nlayers: [{layer}]\nbase: [[0, 0], [25, 0]]\n"
    found = judged(tmp_path, plane(2), pad() | {"sections/A.yml": section}, **QUICK)
    assert ("shortfall-without-part" in codes(found.findings)) == warned
    assert found.outcome.verdict == "unstable"
    assert ("Action is needed at cross-section A," in report_text(found, "summary")) == warned
