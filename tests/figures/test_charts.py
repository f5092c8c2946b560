import io

import matplotlib as mpl
import numpy as np
import pytest
from fontTools.ttLib import TTFont
from matplotlib import font_manager
from pypdf import PdfReader

from tests.figures.drawn import as_pdf, collisions, figure_of, text_of, words
from tests.support import SITES, assessed, make_site

CHARTS = {
    "method.flow_chart": {},
    "method.force_diagram": {},
    "ground.depth_histogram": {},
    "stability.slope_depth": {"material": "peat"},
    "stability.water_sensitivity": {},
}
HEADER = "id,peat_depth_m,slope_deg\n"


@pytest.mark.parametrize("name", [*CHARTS, "ground.vane_range"])
def test_no_label_collides_or_leaves_the_page(slieveacurry, name):
    assert collisions(figure_of(slieveacurry, name, **CHARTS.get(name, {}))) == []


def test_the_same_site_gives_the_same_bytes(slieveacurry):
    assert len({as_pdf(slieveacurry, "stability.slope_depth", material="peat") for _ in range(2)}) == 1


def test_drawing_a_chart_leaves_the_callers_fonts_and_settings_as_they_were(slieveacurry):
    fonts = list(font_manager.fontManager.ttflist)
    with mpl.rc_context({"font.size": 30}):
        assert "Depth (m)" in words(slieveacurry, "ground.depth_histogram")
        assert (mpl.rcParams["font.size"], font_manager.fontManager.ttflist) == (30, fonts)


def test_fonts_are_embedded_without_their_layout_tables(slieveacurry):
    page = PdfReader(io.BytesIO(as_pdf(slieveacurry, "method.flow_chart"))).pages[0]
    font = page["/Resources"]["/Font"]["/F1"]["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"]
    assert {"glyf", "GPOS"} & set(TTFont(io.BytesIO(font.get_data())).keys()) == {"glyf"}


def test_locations_that_coincide_share_a_label(slieveacurry):
    assert "T8 and SP-K2 (F = 1.89)" in words(slieveacurry, "stability.slope_depth", material="peat")


def test_the_limit_curve_is_the_closed_form_in_deep_peat(slieveacurry):
    lines = figure_of(slieveacurry, "stability.slope_depth", material="peat").axes[0].get_lines()
    depth, slope = next(line for line in lines if line.get_label() == "Factor of 1.3").get_xydata()[-1]
    # Saturated peat as heavy as water has no effective stress, so the drained case governs, on c′ alone.
    assert 4 / (10 * depth * np.sin(np.radians(2 * slope)) / 2) == pytest.approx(1.3)


def test_the_flow_chart_shows_only_what_was_done(slieveacurry, tmp_path):
    assert "Register by contributory factor" in words(slieveacurry, "method.flow_chart")
    text = words(assessed(make_site(tmp_path, analysis={"approach": "ec7-da1"})), "method.flow_chart")
    assert "partial factors of Eurocode 7" in text
    assert "Risk" not in text


def test_clay_is_not_drawn_as_peat():
    assert "Peat" not in words(assessed(SITES / "soft-soil-ec7"), "method.force_diagram")


def test_odd_ids_stay_text_and_long_ones_stay_on_the_page(tmp_path):
    rows = f"$\\frac$,2,9\n_hidden,2.01,9\n{'W' * 100},2.02,9\nA,2.03,9\nB,2.04,9\nFlat,1,0\n"
    assessment = assessed(make_site(tmp_path, {"probes.csv": HEADER + rows}))
    for name in ("stability.slope_depth", "stability.water_sensitivity"):
        text = words(assessment, name, **CHARTS[name])
        assert "$\\frac$" in text
        assert "_hidden" in text
        assert collisions(figure_of(assessment, name, **CHARTS[name])) == []


@pytest.mark.parametrize("rows", ["A,1,0\n", "A,0,\n", "A,,3\n"], ids=["flat", "no peat", "no depth"])
def test_a_site_with_no_finite_factor_can_be_drawn(tmp_path, rows):
    assessment = assessed(make_site(tmp_path, {"probes.csv": HEADER + rows}))
    water = ["stability.water_sensitivity"] if "water" in assessment.results else []
    for name in ("ground.depth_histogram", "stability.slope_depth", *water):
        assert collisions(figure_of(assessment, name, **CHARTS[name])) == []


def test_thirty_thousand_points_make_a_small_file_and_are_all_counted(tmp_path):
    depth, slope = np.random.default_rng(1).uniform((0.1, 0), (2, 5), (30_000, 2)).T
    rows = "".join(f"P{n},{z:.3f},{b:.3f}\n" for n, (z, b) in enumerate(zip(depth, slope, strict=True)))
    assessment = assessed(make_site(tmp_path, {"probes.csv": HEADER + rows}))
    pdf = as_pdf(assessment, "stability.slope_depth", material="peat")
    assert len(pdf) < 400_000
    assert "Acceptable (30,000)" in text_of(pdf)


def test_the_vane_profile_leaves_out_other_soils_and_shows_the_design_value(tmp_path):
    vanes = "id,depth_m,cu_kpa,in_peat\nV,0.5,18,\nV,1,12,\nV,3,120,no\n"
    text = words(assessed(make_site(tmp_path, {"vanes.csv": vanes})), "ground.vane_profile")
    assert all(label in text for label in ("Peak (2)", "Mean peak, 15.0 kPa", "Design value, 8 kPa"))


def test_a_cut_face_is_drawn_to_scale_with_its_whole_slip(tmp_path):
    files = {"cuts.csv": "id,face_height_m,face_angle_deg\nA,2,90\nB,3,90\n"}
    figure = figure_of(assessed(make_site(tmp_path, files)), "earthworks.cut_faces")
    assert [axes.get_title("left")[0] for axes in figure.axes] == ["B", "A"]
    for axes in figure.axes:
        across, up = np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
        assert across == pytest.approx(up)
        assert all(axes.viewLim.contains(*point) for point in axes.get_lines()[-1].get_xydata())


@pytest.mark.parametrize("name", ["extrusion_block", "road_loads", "spoil_kinds"])
def test_the_earthworks_drawings_are_clear(tmp_path, name):
    roads = "id,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa\n"
    roads += "A,2,1,6,0.6,18,15\nB,2,0,6,0,18,0\n"
    assessment = assessed(make_site(tmp_path, {"floating_roads.csv": roads}))
    assert collisions(figure_of(assessment, f"earthworks.{name}")) == []
