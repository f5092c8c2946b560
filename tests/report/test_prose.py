"""The words follow the numbers."""

import re

import pytest

from peatdocs import appearance
from peatdocs.report import document
from tests.landscapes import plane
from tests.layouts import DESIGN, laid_out, roads
from tests.support import PEAT, PROBES, SITES, composed, make_site, report_text

UNSTABLE, MARGINAL = "Q9,511400,680600,3,12", "Q9,511400,680600,2,10"


def with_probe(tmp_path, row="", **keys):
    return composed(make_site(tmp_path, {"probes.csv": PROBES + row}, **keys))


def parts(report):
    conclusions, recommendations = report_text(report, "conclusions").split("\nRecommendations\n")
    return report_text(report, "summary"), conclusions, recommendations


@pytest.mark.parametrize(("row", "word"), [(UNSTABLE, "unstable"), (MARGINAL, "marginal")])
def test_one_bad_probe_is_named_in_the_summary_conclusions_and_recommendations(tmp_path, row, word):
    for text in parts(with_probe(tmp_path, row)):
        assert re.search(rf"{word}.*Q9", text)
        assert "Every stability check" not in text


def test_a_good_site_is_said_to_meet_its_limit_but_never_to_be_suitable(tmp_path):
    report = with_probe(tmp_path)
    assert all("Every stability check meets its limit" in text for text in parts(report)[:2])
    assert not re.search(r"suitab|\bsafe\b", report_text(report), re.IGNORECASE)


def test_a_gap_in_the_data_makes_the_assessment_incomplete(tmp_path):
    summary, conclusions, recommendations = parts(with_probe(tmp_path, "Q9,511400,680600,,3"))
    assert "The assessment is incomplete." in summary and "The assessment is incomplete." in conclusions
    assert "missing depth or slope at Q9" in recommendations


def test_a_factor_on_a_lower_bound_is_marked_wherever_it_appears(tmp_path):
    report = with_probe(tmp_path, "Q9,511400,680600,>3,12")
    assert "is at most 0." in report_text(report, "summary")
    assert "Q9 (at most 0." in report_text(report, "conclusions")
    for chapter in ("stability", "factors"):
        assert re.search(r"Q9 \|.*≥3.00 .*≤1.31 \| ≤0.98", report_text(report, chapter))


def test_a_site_that_passes_only_while_it_is_dry_is_warned(tmp_path):
    assert "If it rose to the surface" in parts(with_probe(tmp_path, MARGINAL, analysis={"water_level": 0}))[0]
    assert "If it rose" not in parts(with_probe(tmp_path, MARGINAL))[0]


def test_a_missing_desk_study_is_said_to_be_missing_and_gets_no_chapter(tmp_path):
    report = with_probe(tmp_path)
    assert "no desk study and no account of a walkover" in parts(report)[0]
    assert "desk-study" not in [chapter.name for chapter in report.chapters]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,511200,680400,0,", "No peat was recorded at any location"),
        ("A,511200,680400,1,0", "The ground is flat"),
        ("A,511200,680400,1,", "The assessment is incomplete"),
        ("A,,,1,3", "It meets the limit of 1.3"),
    ],
)
def test_a_site_of_one_odd_probe_still_reads_as_sense(tmp_path, rows, words):
    report = composed(make_site(tmp_path, {"probes.csv": PROBES.splitlines()[0] + "\n" + rows}))
    assert words in report_text(report, "summary")
    assert not re.search(r"\b(nan|None|inf)\b(?! would)|\b(1|one) (location|probe)s|is –|\s[,.]\s", report_text(report))


def test_a_eurocode_report_on_clay_has_neither_peat_nor_a_factor_of_safety(tmp_path):
    report = with_probe(
        tmp_path, materials={"clay": PEAT | {"unit_weight_kn_m3": 18}}, analysis={"approach": "ec7-da1"}
    )
    text = report_text(report) + report.cover.subtitle + " ".join(chapter.title for chapter in report.chapters)
    assert not re.search(r"\bpeat\b|factors? of safety", text, re.IGNORECASE)
    assert "Clay | Combination 2 | 18.0 | 5.71 | 3.2 | 20.46 | 13" in text


TEXTS = {"text/desk-study.md": "Blanket peat.", "text/walkover.md": "Walked in May."}
ELEMENT = "id,kind,peat_depth_m,slope_deg,watercourse_distance_m\nT1,turbine,1,3,200\n"
WEAK = "id,depth_m,cu_kpa\nV1,1,1\nV2,1,20"


def verdict(report):
    (chapter,) = (each for each in report.chapters if each.name == "summary")
    callout = next(block for block in chapter.blocks if isinstance(block, document.Callout))
    return callout.colour, " ".join(
        document.plain(block.text) for block in document.walk(callout.blocks) if isinstance(block, document.Paragraph)
    )


def test_a_pass_is_green_when_nothing_qualifies_it(tmp_path):
    colour, words = verdict(composed(make_site(tmp_path, TEXTS)))
    assert colour == appearance.BAND_TINTS["acceptable"] and "reservation" not in words


@pytest.mark.parametrize(
    ("files", "keys", "reservation"),
    [
        ({"text/walkover.md": None}, {}, "there is no account of a walkover"),
        ({"probes.csv": PROBES + "Q9,511400,680600,>1,2"}, {}, "the full depth was not found everywhere"),
        ({"probes.csv": PROBES + MARGINAL}, {"analysis": {"water_level": 0}}, "depends on a low water table"),
        ({"vanes.csv": WEAK}, {}, "some tests found weaker ground"),
        ({"infrastructure.csv": ELEMENT}, {}, "the risk register is incomplete"),
        ({"vanes.csv": WEAK, "text/walkover.md": None}, {}, "two reservations: there is no account of a walkover;"),
        ({}, {"materials": {"peat": {"unit_weight_kn_m3": 10, "cu_kpa": 8}}}, "long-term stability has not been"),
    ],
)
def test_a_pass_with_a_reservation_names_it_and_is_not_green(tmp_path, files, keys, reservation):
    colour, words = verdict(composed(make_site(tmp_path, TEXTS | files, **keys)))
    assert words.startswith("Every stability check meets its limit") and reservation in words
    assert colour != appearance.BAND_TINTS["acceptable"]


def test_the_summary_says_when_most_vanes_are_under_the_design_strength(tmp_path):
    site = make_site(tmp_path, {"vanes.csv": "id,depth_m,cu_kpa\nV1,1,1\nV2,1,3\nV3,1,5\nV4,1,20"})
    assert "Most of the strength tests (75%) found the peat to be weaker" in report_text(site, "summary")


def test_a_mild_register_does_not_hide_a_serious_mechanism(tmp_path):
    scores = "element,mechanism,likelihood_pre,impact_pre,likelihood_post,impact_post\nT1,bog burst,5,5,2,4\n"
    summary = report_text(make_site(tmp_path, {"infrastructure.csv": ELEMENT, "mechanisms.csv": scores}), "summary")
    assert "Other results call for more than routine care at T1" in summary


def test_a_rating_that_rests_on_unstated_controls_is_provisional():
    summary, conclusions, _ = parts(composed(SITES / "slieveacurry"))
    assert "The rating with controls is provisional until the further ones are set out" in conclusions
    assert "this report does not yet say in full what that should be" in summary
    assert "The risk was not rated for nine other parts." in summary


def test_a_road_on_good_ground_is_not_shown_to_pass_when_its_design_fails(tmp_path):
    heavy = {"design": DESIGN | {"live_load_kpa": 60, "section": False}}
    site = laid_out(tmp_path, plane(2), roads(construction="floating"), floating_roads=heavy)
    text = report_text(site, "terrain")
    assert "R1 falls short in another check" in text
    assert re.search(r"(?m)^R1 \| Floating .* \| Acceptable \| Unstable$", text)


def test_a_site_with_no_register_says_so_and_no_title_promises_a_walkover(tmp_path):
    report = with_probe(tmp_path)
    assert "This report has no risk register" in parts(report)[0]
    assert "Ground investigation" in [chapter.title for chapter in report.chapters]
    assert "no risk register" not in report_text(make_site(tmp_path, {"infrastructure.csv": ELEMENT}), "summary")


def test_many_recommendations_are_numbered_on_through_their_headings(tmp_path):
    rows = "\n".join((UNSTABLE, "Q8,511500,680600,2,10", "Q7,511600,680600,,3", "Q6,511700,680600,>1,2"))
    files = {"probes.csv": PROBES + rows, "cuts.csv": "id,face_height_m,face_angle_deg\nA,1.4,90\n"}
    report = composed(
        make_site(tmp_path, files | {"text/recommendations.md": "1. Fence the pools.", "vanes.csv": WEAK})
    )
    (chapter,) = (each for each in report.chapters if each.name == "conclusions")
    lists = [block for block in chapter.blocks if isinstance(block, document.Items) and block.start]
    numbers = [each.start + index for each in lists for index in range(len(each.items))]
    assert len(lists) > 2 and numbers == list(range(1, len(numbers) + 1))
    assert ".\nChanges to the design\nHigh priority, before consent. Do not excavate" in parts(report)[2]
    assert parts(report)[2].endswith("Fence the pools.")
