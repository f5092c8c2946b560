"""Each part of the works has a sheet that says all that is known of it, and every mention of it leads there."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from peatdocs import appearance
from peatdocs.assessment.works.by_place import ByPlace
from peatdocs.report import document
from peatdocs.report.document import Column, Paragraph, Span, Table
from peatdocs.report.mentions import Mentions
from peatdocs.report.sheets import CHAPTER, label_of, page_stems
from tests.assessment.works.test_hidden import probed
from tests.assessment.works.test_soils_there import ROAD
from tests.landscapes import line, plane
from tests.layouts import LEAN, TEXTS, judged, pad, parts, peat, roads, survey, turbine, undrained
from tests.support import assessed, composed, make_site, report_text

ELEMENTS = """\
id,kind,easting,northing,peat_depth_m,slope_deg,cu_kpa
Safe,turbine,511200,680400,1,3,
Risky,turbine,511300,680420,1,3,
T1,turbine,511250,680500,2,13,
T1 Spur,road,,,3,15,6
Unknown,compound,,,,,
"""
MECHANISMS = """\
element,mechanism,likelihood_pre,impact_pre,likelihood_post,impact_post,mitigation
Risky,Bog burst,5,5,1,2,Keep plant off the crest.
"""
PITS = "pit,easting,northing,depth_m\nTP1,511250,680560,3\nTP2,511250,680590,3\n"


def picture():
    buffer = io.BytesIO()
    Image.new("RGB", (30, 20)).save(buffer, "PNG")
    return buffer.getvalue()


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    files = {"infrastructure.csv": ELEMENTS, "mechanisms.csv": MECHANISMS, "trial_pits.csv": PITS, **TEXTS}
    files |= {"photos/T1_north.png": picture(), "photos/T10.png": picture()}
    return composed(make_site(tmp_path_factory.mktemp("places"), files, materials=peat()))


def sheet(report, part):
    (blocks,) = (chapter.blocks for chapter in report.chapters if chapter.name == CHAPTER)
    starts = {block.title: index for index, block in enumerate(blocks) if getattr(block, "page", "")}
    return blocks[starts[part] : min([index for index in starts.values() if index > starts[part]], default=None)]


def words(report, blocks):
    return report_text(document.Report(report.cover, (), (document.Chapter("", "", tuple(blocks)),)))


def test_a_sheet_opens_with_its_verdict_and_gives_its_values_with_their_sources(report):
    heading, verdict, *rest = sheet(report, "T1 Spur")
    assert (heading.page, verdict.colour) == ("works/t1-spur", appearance.BAND_TINTS["unstable"])
    assert words(report, [verdict]).startswith("Unstable.")
    assert f"at {undrained(3, 15, cu=6):.2f} against a limit of 1.3" in words(report, [verdict])
    said = words(report, rest)
    assert "Design depth | 3.00 m | Given by the engineer" in said
    assert "cᵤ 6 kPa" in said and "with cᵤ given for this place" in said


def test_a_part_that_was_not_checked_says_so_and_what_would_complete_it(report):
    said = words(report, sheet(report, "Unknown")[1:2])
    assert said.startswith("Not fully checked") and "Give its depth and slope." in said


def test_a_part_that_passes_is_not_green_if_any_scheme_rates_it_seriously(report):
    _, verdict, *rest = sheet(report, "Risky")
    assert verdict.colour == ""
    assert "but it needs action" in words(report, [verdict]) and "Intolerable" in words(report, [verdict])
    assert "Keep plant off the crest." in words(report, rest)
    assert "needs action" not in words(report, sheet(report, "Safe"))


@pytest.mark.parametrize(
    ("typed", "files", "why"),
    [
        ({}, probed("cu_kpa", 3), "It would fall short on another soil"),
        ({"depth_max_m": 4}, {}, "It would fall short at a depth that was found"),
        ({}, {"floating_roads.csv": f"{ROAD}\nF1,T1,1,1,6,0.6,19,5,no,"}, "It was checked on better ground"),
        ({}, {}, None),
    ],
    ids=["weaker", "deeper", "flatter", "as typed"],
)
def test_a_pass_that_the_data_at_its_own_place_contradict_needs_action(tmp_path, typed, files, why):
    """It has 1.97 as it is typed, 0.74 on a cu of 3, and 0.79 on 4 m of peat."""
    element = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=12, cu_kpa=8, **typed)}
    found = judged(tmp_path, plane(4), element | files, **LEAN)
    standing = ByPlace.of(found).standings["T1"]
    assert (standing.row["band"], standing.needs_action) == ("acceptable", bool(why))
    assert why is None or f"Turbine. {why}" in report_text(found, "summary")


def test_a_sheet_has_its_own_plan_photographs_pits_and_recommendations(report):
    blocks = sheet(report, "T1")
    assert [block.caption for block in blocks if isinstance(block, document.Figure)] == ["Plan of T1", "T1 north"]
    assert "TP1" in words(report, blocks) and "TP2" not in words(report, blocks)

    def advised(part):
        (items,) = (block.items for block in sheet(report, part) if isinstance(block, document.Items))
        return [words(report, item) for item in items]

    assert [line for line in advised("T1") if "T1" in line and line not in advised("Safe")]


def test_the_summary_and_the_home_page_open_with_the_verdict_a_plan_and_what_needs_action(report):
    for verdict, plan, table in (report.chapters[0].blocks[:3], report.opening):
        assert words(report, [verdict]).startswith("The assessment finds unstable ground")
        assert plan.source.name == "plans.key"
        assert table.columns[0].cells == ("T1 Spur", "T1", "Unknown", "Risky")
        assert table.columns[0].targets == tuple(map(label_of, table.columns[0].cells))


def test_every_mention_outside_its_own_sheet_leads_there(report):
    body = [block for each in report.chapters if each.name != CHAPTER for block in document.walk(each.blocks)]
    spans = [span for block in body if isinstance(block, Paragraph) for span in block.text if "T1 Spur" in span.text]
    assert len(spans) > 3
    assert {(span.text, span.target) for span in spans} == {("T1 Spur", label_of("T1 Spur"))}


def test_many_places_are_counted_in_the_verdict_and_all_named_in_a_table(tmp_path):
    names = [f"Q{number}" for number in range(30)]
    probes = "id,peat_depth_m,slope_deg\n" + "".join(f"{name},3,20\n" for name in names)
    report = composed(make_site(tmp_path, {"probes.csv": probes}))
    (table,) = (block for block in report.blocks() if getattr(block, "label", "") == "shortfalls")
    assert f"at 30 places (Table {table.number})" in words(report, report.opening)
    assert table.columns[2].cells == (f"{', '.join(names[:-1])} and Q29",)


def test_the_engineers_own_appendix_keeps_its_letter_and_a_template_cannot_hide_the_verdict_at_home(tmp_path):
    files = {
        "infrastructure.csv": ELEMENTS,
        "text/notes.md": "---\nchapter: appendix\n---\n# Notes\n\nSome notes.\n",
        "templates/parts/opening.md": "The site is stable.\n",
    }
    report = composed(assessed(make_site(tmp_path, files)))
    assert [chapter.name for chapter in report.chapters[-3:]] == ["text-notes", CHAPTER, "checklist"]
    assert words(report, report.opening).startswith("The assessment finds unstable ground")


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("T1 Spur, T1 and T10.", ["T1 Spur", "T1"]),
        ("T1-04, PT1, P-T1, T1.2, t1 and T1_a", []),
        ("T1’s face (T1)", ["T1", "T1"]),
        ("Table 7, Appendix A and T1 Spurs", ["T1"]),
    ],
)
def test_a_name_is_found_only_where_it_stands_whole(text, found):
    mentions = Mentions({name: name for name in ("T1", "T1 Spur", "7", "A")})
    assert [label for *_, label in mentions.find(text)] == found


@given(st.text("T1 Spur,-é", max_size=30))
def test_linking_never_changes_the_words(text):
    linked = Mentions({"T1": "a", "T1 Spur": "b"}).linked(Paragraph((Span(text, bold=True),)))
    assert document.plain(linked.text) == text and all(span.bold for span in linked.text)


def test_a_cell_links_to_each_part_in_it_and_a_number_only_among_names():
    columns = Column("Part", ("7", "T1")), Column("Probe", ("7", "8")), Column("Where", ("T1 and T2", "none"))
    parts, probes, places = Mentions({"7": "a", "T1": "b", "T2": "c"}).linked(Table(columns)).columns
    assert (parts.targets, probes.targets) == (("a", "b"), ())
    assert places.texts == ((Span("T1", target="b"), Span(" and "), Span("T2", target="c")), ())


def test_no_two_pages_share_a_file_on_any_system():
    names = ["T1", "t1", "T1-2", "../T1", "Aux", "泥炭", "Sliabh an Ḃó", "W" * 300]
    assert list(page_stems(names)) == ["t1", "t1-2", "t1-2-2", "t1-3", "aux-2", "part", "sliabh-an-bo", "w" * 60]


def test_the_map_is_not_said_to_miss_a_shortfall_at_the_edge_of_a_footprint(tmp_path):
    files = {"infrastructure.csv": turbine(), "probes.csv": survey(extra=[("Deep", 229, 219, 5)]), **pad()}
    found = judged(tmp_path, plane(10), files)
    assert parts(found)["T1"]["factor"] == pytest.approx(undrained(5, 10), rel=0.01)
    assert "does not show the shortfall" not in report_text(found)


def standings(found):
    return ByPlace.of(found).standings


def test_no_length_of_a_road_passes_if_the_road_as_a_whole_does_not(tmp_path):
    lengths = [(line((120, y), (280, y)), {"id": "Spur"}) for y in (150, 250)]
    files = {"infrastructure.csv": "id,kind,peat_depth_m,slope_deg\nSpur,road,3,20\n", **roads(*lengths)}
    rows = parts(judged(tmp_path, plane(2), files, sections={"steepest_lines": 0})).values()
    assert [(row["band"], row["factor"]) for row in rows] == [("unstable", pytest.approx(undrained(3, 20)))] * 3


def test_a_failure_that_bears_a_parts_name_is_on_its_sheet(tmp_path):
    files = {
        "infrastructure.csv": "id,kind,peat_depth_m,slope_deg\nT1,turbine,1,2\nT2,turbine,1,2\nT3,turbine,1,2\n",
        "cuts.csv": "id,face_height_m,face_angle_deg\nT1 north face,4,90\n",
        "spoil.csv": "id,kind,peat_depth_m,slope_deg,placed_depth_m,element\nS,floating,3,15,1,T2\n",
    }
    found = assessed(make_site(tmp_path, files | TEXTS))
    named = {name: [check.id for check in each.related] for name, each in standings(found).items()}
    assert (named["T1"], set(named["T2"]), named["T3"]) == ([], {"S"}, [])
    assert [standings(found)[name].row["band"] for name in ("T1", "T2")] == ["unstable", "acceptable"]
    report = composed(found)
    assert "Unstable. The check that governs is “Cut face”" in words(report, sheet(report, "T1")[1:2])
    assert "S is unstable" in words(report, sheet(report, "T2")[1:2])
    assert set(report.opening[-1].columns[0].cells) == {"S", "T1", "T2"}


def test_a_part_is_green_only_if_no_reservation_can_be_about_it(tmp_path):
    files = {"infrastructure.csv": turbine(), **pad()}
    assert standings(judged(tmp_path / "clean", plane(2), files))["T1"].tint == "acceptable"
    found = judged(tmp_path / "short", plane(2), files | {"probes.csv": survey(extra=[("Short", 205, 205, ">1.1")])})
    report = composed(found)
    assert standings(found)["T1"].tint == ""
    assert "1.10 m or more" in words(report, sheet(report, "T1"))


def test_a_side_that_was_not_checked_calls_for_action(tmp_path):
    report = composed(judged(tmp_path, plane(1), {"infrastructure.csv": turbine(), "probes.csv": survey(3), **pad()}))
    assert "Cut face | – | – | Not assessed" in words(report, sheet(report, "T1"))
    assert "Design the sides of the excavation at T1" in report_text(report, "conclusions")
    assert report.opening[-1].columns[0].cells == ("T1",)


def test_a_part_does_not_take_the_failure_of_a_probe_with_its_id(tmp_path):
    files = {
        "infrastructure.csv": "id,kind,peat_depth_m,slope_deg\nP1,turbine,1,2\n",
        "probes.csv": "id,peat_depth_m,slope_deg\nP1,3,20\n",
    }
    report = composed(make_site(tmp_path, files | TEXTS))
    assert "at Probe P1" in words(report, report.opening) and "unstable" not in words(report, sheet(report, "P1"))


def test_a_sites_own_sheet_cannot_pass_a_part_that_fails(tmp_path):
    own = "{% macro sheet(each) %}{{ sheets.heading(each.part.id) }}Acceptable.{% endmacro %}"
    report = composed(make_site(tmp_path, {"infrastructure.csv": ELEMENTS, "templates/works/sheet.md": own}))
    assert words(report, sheet(report, "T1 Spur")[1:2]) == "Unstable."
