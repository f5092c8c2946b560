"""A result that does not pass counts for the parts that it is named after, and a pass stands in for nothing."""

from types import SimpleNamespace

import pandas as pd
import pytest

from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.naming import Naming
from peatdocs.assessment.works.parts import Part
from tests.landscapes import geojson, line, plane
from tests.layouts import LEAN, judged, pad, parts, peat, roads, survey
from tests.publish.office.spreadsheets import rows, written
from tests.support import assessed, make_site, report_text

ELEMENTS = (
    "id,kind,peat_depth_m,slope_deg\nT1,turbine,1,2\nT2,turbine,1,2\nT10,turbine,1,2\nQuarry,borrow pit,1,2\n"
    "Pond 1,pond,1,2\n"
)
SPOIL = "id,kind,element,peat_depth_m,slope_deg,placed_depth_m,area_m2\n"


def face(height_m, title=""):
    """A vertical face in peat of 8 kPa and 10 kN/m³. By Taylor's stability number its factor is 3.83 × 0.8 / height."""
    top = f"[[0, {height_m + 1}], [10, {height_m + 1}], [10, 1], [20, 1]]"
    layers = f"[{{material: peat, strength: undrained, top: {top}}}]"
    return f"title: '{title}'\nmethods: [bishop]\nlayers: {layers}\nbase: [[0, 0], [20, 0]]\n"


def typed(folder, files):
    return assessed(make_site(folder, {"infrastructure.csv": ELEMENTS, **files}, materials=peat()))


def not_passing(assessment):
    return {name: row["band"] for name, row in parts(assessment).items() if row["band"] != "acceptable"}


@pytest.mark.parametrize(
    ("name", "title", "expected"),
    [
        ("t1", "", ["T1"]),
        ("T1_north", "", ["T1"]),
        ("B", "The bank between T1 and T10.", ["T1", "T10"]),
        ("T10", "", ["T10"]),
        ("T1.5", "T1a and BT1", []),
        ("steepest-T1-Spur", "", ["T1 Spur"]),
        ("Pond1", "", ["Pond 1"]),
        ("B", "Pond 10", []),
        ("B", "A 3 m face", []),
        ("3", "", ["3"]),
        ("A", "The bank below T1", ["T1"]),
        ("road-F1", "", ["T1 Spur"]),
        ("Store", "", ["Store", "S1"]),
        ("Quarry", "", ["Quarry", "S2"]),
        ("S2", "", ["S2", "Quarry"]),
        ("S3", "", ["S3"]),
        ("T-01", "", ["T1"]),
        ("B", "Turbine 10 and WTG07", ["T10", "7"]),
        ("B", "T1, spur side", ["T1"]),
        ("B", "Pond 1 m deep", []),
        ("B", "a 3 in 1 slope below pond C", ["C"]),
    ],
)
def test_a_name_is_read_as_whole_words(name, title, expected):
    names = ("T1", "T1 Spur", "Pond 1", "A", "A3", "3", "Store", "S2", "S3")
    others = (Part("S1", "spoil", "", within="Store"), Part("Quarry", "borrow pit", ""))
    others += (Part("T10", "turbine", ""), Part("7", "turbine", ""), Part("C", "pond", ""))
    layout = Layout((*(Part(each, "element", "") for each in names), *others), {}, {})
    tables = {
        "floating_roads": pd.DataFrame({"id": ["F1"], "element": ["T1 Spur"]}),
        "spoil": pd.DataFrame({"id": ["S2", "S3"], "kind": "borrow pit", "element": ["Quarry", "T1"]}),
    }
    work = SimpleNamespace(of=lambda _: layout, site=SimpleNamespace(tables=tables))
    assert list(Naming(work).parts(name, title)) == expected


def test_a_failing_section_file_gives_its_band_to_the_parts_that_it_names_and_no_others(tmp_path):
    files = {"sections/T1.yml": face(5, "Also the face at S1"), "spoil.csv": SPOIL + "S1,floating,T2,1,1,0.5,100\n"}
    found = typed(tmp_path, files)
    assert not_passing(found) == {"T1": "unstable", "S1": "unstable"}
    assert parts(found)["T1"]["factor"] == pytest.approx(3.83 * 0.8 / 5, rel=0.03)
    assert found.results["spoil"].areas[["band", "capacity_m3"]].to_numpy().tolist() == [["unstable", 0]]
    assert [row["short"] for row in found.outcome.by_method if row["method"] == "Cross-section"] == [1]
    assert "The result is below 1.0 at T1 and S1." in report_text(found, "summary")
    notes = [finding.message for finding in found.findings if finding.code == "counted-by-title"]
    assert notes == ["Cross-section T1 does not pass, and counts against S1, which its title names."]


def test_a_spoil_area_holds_nothing_if_its_cut_face_or_that_of_its_pit_fails(tmp_path):
    """A vertical face 5 m high has a factor of at most 3.83 × 0.8 / 5."""
    files = {
        "cuts.csv": "id,face_height_m,face_angle_deg\nS1 north,5,90\nQuarry,5,90\n",
        "spoil.csv": SPOIL
        + "S1,floating,T2,1,1,0.5,100\nS2,borrow pit,Quarry,1,1,0.5,100\nS3,floating,T2,1,1,0.5,100\n",
    }
    found = typed(tmp_path, files)
    assert not_passing(found) == dict.fromkeys(("Quarry", "S1", "S2"), "unstable")
    areas = found.results["spoil"].areas
    assert areas[["band", "capacity_m3"]].to_numpy().tolist() == [["unstable", 0], ["unstable", 0], ["acceptable", 50]]


def test_a_passing_section_file_stands_in_for_no_check(tmp_path):
    unsurveyed = "id,kind,peat_depth_m,slope_deg\nT1,turbine,1,\nPond 1,bunded pond,1,2\n"
    found = typed(tmp_path, {"infrastructure.csv": unsurveyed, "sections/T1.yml": face(1, "And Pond 1")})
    assert found.results["sections"].studies[0].band == "acceptable"
    assert not_passing(found) == {"T1": "not assessed", "Pond 1": "not assessed"}


def test_what_is_not_assessed_counts_for_the_part_that_it_is_named_after_or_is_in(tmp_path):
    files = {
        "cuts.csv": "id,face_height_m,face_angle_deg\nT1 north,2,\nT2 north,0.5,30\n",
        "bunds.csv": "id,height_m\nPond 1 east,1\n",
        "spoil.csv": SPOIL + "S1,borrow pit,Quarry,1,1,0.5,100\nS2,borrow pit,T10,1,1,0.5,100\n",
    }
    found = typed(tmp_path, files)
    assert not_passing(found) == dict.fromkeys(("T1", "Pond 1", "Quarry", "S1", "S2"), "not assessed")
    assert parts(found)["Quarry"]["remedy"].endswith("on a cross-section named S1.")
    assert report_text(found, "summary").count("a cross-section named S1") == 1


def test_a_drawn_line_that_cannot_be_cut_counts_for_what_it_names_and_for_each_length_of_a_road(tmp_path):
    off_the_terrain = [(line((200, y), (900, y)), {"id": name}) for y, name in ((200, "Spine 1"), (210, "S1 B"))]
    files = {
        **pad(),
        **roads(*((line((120, y), (280, y)), {"id": "Spine"}) for y in (150, 250))),
        "infrastructure.csv": "id,kind,peat_depth_m,slope_deg\nSpine,road,1,2\n",
        "gis/sections.geojson": geojson(*off_the_terrain),
        "spoil.csv": SPOIL + "S1,floating,Spine,1,1,0.5,100\n",
    }
    found = judged(tmp_path, plane(2), files, **LEAN)
    assert not_passing(found) == dict.fromkeys(("Spine", "Spine (part 1)", "Spine (part 2)", "S1"), "not assessed")
    assert "is within the limits" not in report_text(found, "summary")
    mapped = found.results["schedule"].layers()["works"].attributes.set_index("id")["band"]
    assert mapped.to_dict() == {"T1": "acceptable", "Spine (part 1)": "not assessed", "Spine (part 2)": "not assessed"}


def test_a_spoil_area_that_fails_on_a_drawn_line_holds_nothing_in_any_output(tmp_path):
    """As an infinite slope, 3 m of peat at 25° has a factor of 0.70. The values typed for both areas would pass."""
    files = {
        "probes.csv": survey(3.0),
        "gis/sections.geojson": geojson((line((200, 240), (200, 160)), {"id": "S1 east"})),
        "spoil.csv": SPOIL + "S1,floating,,1,1,0.5,100\nS2,floating,,1,1,0.5,100\n",
    }
    found = judged(tmp_path, plane(25), files, **LEAN)
    expected = [["unstable", 0], ["acceptable", 50]]
    assert found.results["spoil"].tables()["spoil"][["band", "capacity_m3"]].to_numpy().tolist() == expected
    assert "Of the 100 m³ of storage proposed, 50 m³ can be counted on" in report_text(found, "conclusions")
    written(found, path := tmp_path / "book.xlsx")
    assert [[row["In all"], row["Capacity (m³)"]] for row in rows(path, "Spoil")] == expected
