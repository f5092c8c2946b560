import re

import pytest

from peatdocs.figures.diagrams import sections
from peatdocs.figures.diagrams.section_view import View
from peatdocs.figures.drafting import sizes, style
from tests.sections import ROAD, ROADS, section_site, taylor
from tests.support import assessed, report_text

EVERYTHING = ROAD | {
    "title": "Road <b>*one*</b> {{ 1 }}",
    "water_table": [[0, -0.5], [30, -0.5]],
    "seismic": {"horizontal": 0.02},
    "loads": [{"from_m": 1, "to_m": 4, "kpa": 5}, {"from_m": 3, "to_m": 5, "kpa": 10}],
    "reinforcement": [
        {"line": [[0, 0.2], [7, 0.2]], "strength_kn_m": 10, "interface_friction_deg": 25, "anchored": "end"}
    ],
    "crack": {"depth_m": 0.3, "water": 0.5},
    "methods": ["ordinary", "bishop", "spencer", "fe"],
    "element_size_m": 1.2,
    "least_depth_m": 1.2,
}


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    return assessed(section_site(tmp_path_factory.mktemp("all"), a=EVERYTHING))


def test_the_chapter_gives_every_input_and_method(everything):
    text = report_text(everything, "sections")
    assert "In cross-section a," not in text
    for words in (
        EVERYTHING["title"],
        "2 | 3.00 | 5.00 | 10 | Variable",
        "50% full of water",
        "fill stage",
        "Right end",
        "coefficient is 0.02",
    ):
        assert words in text
    for analysis in everything.results["sections"].studies[0].analyses:
        assert f"{analysis.factor:.2f}" in next(line for line in text.splitlines() if line.startswith("a | "))


def test_the_slice_table_shows_its_sum(tmp_path):
    wedge = taylor(4, surface=[[0, 0], [4, 4]], methods=None)
    assert "F = 200.00 ÷ 80.00 = 2.50" in report_text(section_site(tmp_path, a=wedge), "slices")


def test_a_section_that_falls_short_is_named_in_every_verdict(tmp_path):
    assessment = assessed(section_site(tmp_path, high=taylor(10), low=taylor(5)))
    assert "falls short at cross-section high." in report_text(assessment, "summary")
    conclusions = report_text(assessment, "conclusions")
    assert "cross-section high (0.96 against 1.3)" in conclusions
    assert "limit is met at cross-section low" in conclusions
    assert "Revise the design at cross-section high " in conclusions


def test_sections_that_pass_ask_for_no_change(tmp_path):
    text = report_text(section_site(tmp_path, low=taylor(5)))
    assert "The lowest factor of safety is 1.92, at cross-section low." in text
    assert "falls short" not in text and "Revise" not in text
    assert "Spencer" not in text and "inite element" not in text


def test_eurocode_results_are_overdesign_factors(tmp_path):
    text = report_text(section_site(tmp_path, a=taylor(5), settings={"analysis": {"approach": "ec7-da1"}}), "sections")
    assert "overdesign factor is 1.37" in text
    assert "Combination 2 | 1.00 | 1.30 | 1.40 | 1.25 | 1.25" in text
    assert "factor of safety" not in text.lower()


def test_level_ground_has_no_slip_to_tabulate(tmp_path):
    keys = taylor(layers=[{"material": "clay", "top": [[-20, 0], [40, 0]]}], methods=["bishop", "fe"])
    text = report_text(section_site(tmp_path, a=keys))
    assert "Nothing drives a slip on this section." in text
    assert "Slices of" not in text


def test_a_road_that_fails_only_with_the_weak_layer_is_to_be_tested(tmp_path):
    files = {"floating_roads.csv": ROADS + "R1,2.5,2,6,0.6,18,15,0.4,14,yes,2,30,38\n"}
    settings = {"sections": {"methods": ["bishop"]}, "floating_roads": {"acceptable_fos_weak": 1.8}}
    assessment = assessed(section_site(tmp_path, files, settings=settings))
    assert report_text(assessment, "sections").count("Soils in") == 1
    assert re.findall("Slices of (.*)", report_text(assessment, "slices")) == ["the R1 road section, with a weak layer"]
    text = report_text(assessment, "conclusions")
    assert "Test the strength at the base of the peat at the R1 road section" in text
    assert "Revise the design at" not in text


@pytest.mark.parametrize("draw", [sections.surfaces, sections.finite_elements])
def test_a_drawing_is_true_to_its_stated_scale_both_ways(everything, draw):
    with style.styled("#1f4e5a"):
        figure = draw(everything, section="a")
        figure.draw_without_rendering()
    axes = figure.axes[0]
    scale = float(axes.get_xlabel().split("1:")[1].split()[0])
    assert View.vertical_millimetre(axes) == pytest.approx(scale / 1000)
    width_mm = axes.bbox.width / figure.dpi * sizes.MM_PER_INCH
    assert (axes.get_xlim()[1] - axes.get_xlim()[0]) / width_mm == pytest.approx(scale / 1000)
    assert figure.get_figheight() * sizes.MM_PER_INCH <= sizes.TEXT_HEIGHT_MM
