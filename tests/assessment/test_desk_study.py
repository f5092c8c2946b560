"""The desk study's layers, the form of the ground, and what they fill in."""

import pytest
import shapely

from peatdocs.figures import webmap
from peatdocs.figures.layers.desk_study import mapped_information
from peatdocs.inputs.load import read_site
from peatdocs.inputs.settings.desk_study import StudyLayer
from tests.landscapes import ascii_grid, geojson, line, plane, probes, step
from tests.layouts import laid_out, pad, reserved, turbine
from tests.support import assessed, chapter_text, codes, composed, errors_of, make_site, report_text

SLIDES = {"layer": "landslides", "title": "Recorded landslides", "credit": "Example Survey", "field": "type"}
BOUNDARY = {"gis/boundary.geojson": geojson(shapely.box(100, 100, 300, 300))}
WORKS = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=2, watercourse_distance_m=40), **pad(), **BOUNDARY}
"""T1 covers x from 180 to 230, and y from 180 to 220."""
WORKSHEET = {"worksheet.csv": "element,item,value\nT1,6,no\n"}


def site(folder, files, surface=None, **keys):
    unused = ("stability_maps", "buffers", "slide_paths", "coverage", "peat_balance")
    keys = {name: {"enabled": False} for name in unused} | {"depth_surface": {"cell_m": 25}} | keys
    return laid_out(folder, surface, WORKS | {"probes.csv": probes(spacing=100, span=(100, 300))} | files, **keys)


def slide_at(x, y):
    return {"gis/landslides.geojson": geojson((shapely.Point(x, y), {"type": "bog burst"}))}


def item(assessment, number):
    return assessment.results["worksheet"].items.set_index("item").loc[number]


def factor(assessment, number):
    return assessment.results["register"].of("T1").set_index("factor").loc[number]


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    features = [
        (shapely.Point(260, 260), {"type": "peat slide", "name": "{{ 7*7 }} <b>"}),
        (line((250, 150), (400, 150)), {"type": "crack"}),
        (shapely.box(50, 50, 150, 120), {"type": "peat slide"}),
        (shapely.Point(530, 620), {"type": "bog burst"}),
    ]
    files = {"gis/landslides.geojson": geojson(*features), **WORKSHEET}
    keys = {"desk_study": [SLIDES | {"title": "Slides {{ 6*7 }}"}]}
    return assessed(site(tmp_path_factory.mktemp("studied"), files, plane(2), **keys))


def test_points_lines_and_areas_are_measured_from_the_edge_of_the_works_and_cut_to_the_site(studied):
    rows = studied.results["desk_study"].tables()["desk_study"].set_index("feature").sort_index()
    assert rows["nearest_m"].tolist() == pytest.approx([50, (20**2 + 30**2) ** 0.5, (30**2 + 60**2) ** 0.5, 500])
    assert rows["within_site"].tolist() == [True, True, True, False]
    assert (rows.loc[2, "length_m"], rows.loc[3, "area_ha"]) == pytest.approx((50, 50 * 20 / 10_000))
    assert len(studied.results["desk_study"].layers()["desk_study_landslides"].geometry) == 4


def test_the_chapter_keeps_the_engineers_text_first_and_the_sheet_has_its_own_lines(studied):
    report = composed(studied)
    text, sheet = report_text(report, "desk-study"), report_text(report, "part-by-part")
    assert text.startswith("No slides are recorded.")
    assert "three features on the site, and one more within 1,000 m" in text
    assert "Source: Example Survey" in text
    assert "Slides {{ 6*7 }}: 36 m away (crack)" in sheet
    # The strip above the pad is 50 m wide, and runs 125 m to the last cell that the terrain can route.
    assert "Catchment above: At least 0.63 ha" in sheet


def test_each_kind_of_shape_is_a_map_layer_with_its_credit_and_no_title_is_run_as_a_template(studied):
    layers = mapped_information(studied, "landslides")
    assert [layer.note.rpartition(": ")[2] for layer in layers[:3]] == ["Example Survey"] * 3
    page = webmap.web_maps(studied, ["desk_study"])["desk_study.html"].decode()
    assert "6*7" in page
    assert "Slides 42" not in page


def test_a_failure_beside_the_works_is_reserved_and_fills_the_register_and_the_worksheet(studied):
    assert reserved(studied)["mapped-movement"] == ("T1",)
    assert factor(studied, 4)[["probability_pre", "probability_post", "source"]].tolist() == [4, 4, "derived"]
    assert item(studied, 35)[["value", "rating", "derived"]].tolist() == ["within 1 km", 3, True]


def test_a_plane_has_no_break_but_terrain_that_ends_too_soon_cannot_say_that_none_is_near(studied, tmp_path):
    assert item(studied, 18)[["value", "rating"]].tolist() == ["planar to concave", 1]
    assert item(studied, 19)["rating"] == 0
    small = {"terrain/levels.asc": ascii_grid(plane(2), bounds=(120, 120, 290, 280)), **WORKSHEET}
    assert item(assessed(site(tmp_path, small)), 19)["value"] == ""


def test_a_break_below_the_works_is_measured_and_a_milder_typed_value_wins_with_a_warning(tmp_path):
    files = {"worksheet.csv": "element,item,value\nT1,19,200\n"}
    found = assessed(site(tmp_path, files, step(1, 8, at=150)))
    assert found.results["geomorphology"].of("T1")["break_m"] == pytest.approx(30, abs=1)
    assert item(found, 19)[["value", "rating"]].tolist() == ["200", 0]
    assert "derived as 30, rated 2" in next(f.message for f in found.findings if f.code == "typed-below-derived")


def test_coarse_levels_give_no_favourable_score(tmp_path):
    found = assessed(site(tmp_path, {"terrain/levels.asc": ascii_grid(plane(2), cell=50), **WORKSHEET}))
    assert (item(found, 18)["value"], item(found, 19)["value"]) == ("", "")
    assert factor(found, 6)["rating_pre"] == "not assessed"


@pytest.mark.parametrize(
    ("layer", "said", "code"),
    [
        (geojson(), "has no feature that could be placed", "gis-unused"),
        (geojson((shapely.Point(300, 2300), {"type": "x"})), "The nearest is 2,000 m from the site", None),
        (geojson((shapely.Point(300, 40_300), {"type": "x"})), "The nearest is 40 km from the site", "layer-far-off"),
    ],
    ids=["empty", "2 km", "40 km"],
)
def test_a_layer_with_nothing_near_says_so_and_scores_nothing(tmp_path, layer, said, code):
    found = assessed(site(tmp_path, {"gis/landslides.geojson": layer, **WORKSHEET}, desk_study=[SLIDES]))
    text = chapter_text(found, "desk-study")
    assert said in text
    assert "A blank on the map is not evidence that the site has none" in text
    assert set(codes(found.findings)) & {"gis-unused", "layer-far-off"} == {code} - {None}
    assert (factor(found, 4)["rating_pre"], item(found, 35)["value"]) == ("not assessed", "")
    assert found.results["desk_study"].tables()["desk_study"]["within_site"].tolist() == [False]


def test_to_type_that_there_is_no_failure_beside_a_mapped_one_is_warned_of(tmp_path):
    typed = {
        "risk.csv": "element,factor,probability_pre,probability_post\nT1,4,1,1\n",
        "worksheet.csv": "element,item,value\nT1,35,no\n",
    }
    found = assessed(site(tmp_path, slide_at(200, 600) | typed, desk_study=[SLIDES]))
    assert factor(found, 4)["probability_pre"] == 1
    assert [f.file for f in found.findings if f.code == "typed-below-derived"] == ["risk.csv", "worksheet.csv"]
    assert "mapped-movement" not in reserved(found)


@pytest.mark.parametrize(("distance_m", "typed", "impact"), [(200, 5, 5), (20, 1, 4)])
def test_a_derived_score_keeps_the_higher_of_its_own_impact_and_that_typed_for_all(tmp_path, distance_m, typed, impact):
    files = {
        "infrastructure.csv": f"id,kind,easting,northing,watercourse_distance_m\nT1,turbine,200,200,{distance_m}\n",
        "risk.csv": f"element,factor,probability_pre,probability_post,impact_pre\nall,4,1,1,{typed}\n",
    }
    row = factor(assessed(site(tmp_path, slide_at(230, 230) | files, desk_study=[SLIDES])), 4)
    assert row[["source", "probability_pre", "risk_pre", "risk_post"]].tolist() == [
        "derived",
        4,
        4 * impact,
        4 * impact,
    ]


@pytest.mark.parametrize(
    ("drain", "value"), [(((150, 240), (260, 245)), "across the slope"), (((240, 150), (245, 260)), "")]
)
def test_drains_are_rated_only_where_they_cross_the_slope(tmp_path, drain, value):
    files = {"gis/survey.geojson": geojson(line(*drain)), **WORKSHEET}
    found = assessed(site(tmp_path, files, plane(3), desk_study=[{"layer": "survey", "shows": "drains"}]))
    assert item(found, 30)["value"] == value
    assert "layer-uncredited" in codes(found.findings)


def test_reading_names_a_layers_files_its_field_and_its_words(tmp_path):
    files = {"data/bgs.geojson": geojson((shapely.Point(200, 200), {"LEX": "P", "Title": "Moss"}))}
    reading = {"files": ["data/bgs.geojson"], "columns": {"type": "LEX"}, "values": {"type": {"P": "peat"}}}
    found = read_site(site(tmp_path, files, desk_study=[SLIDES], reading={"landslides": reading}))
    assert found.gis.studied["landslides"].attributes.to_numpy().tolist() == [["Moss", "peat"]]


def test_a_built_in_or_a_zoning_layer_serves_both_ends(tmp_path):
    files = {
        "gis/roads.geojson": geojson((line((120, 150), (280, 150)), {"id": "R1", "Type": "Floated"})),
        "gis/land_use.geojson": geojson((shapely.box(0, 0, 200, 200), {"use": "forestry"})),
        "schemes/zoning.yml": "layers: [{layer: land_use, field: use, title: U, scores: {forestry: 1}, elsewhere: 0}]",
    }
    layers = [{"layer": "Roads", "field": "construction"}, {"layer": "land_use", "field": "USE"}]
    gis = read_site(site(tmp_path, files, desk_study=layers)).gis
    assert [layer.attributes["class"].tolist() for layer in gis.studied.values()] == [["floating"], ["forestry"]]
    assert (gis.roads.attributes["id"].tolist(), list(gis.scored)) == (["R1"], ["land_use"])


@pytest.mark.parametrize(
    ("files", "layers", "told"),
    [
        ({}, [SLIDES], "There is no layer 'landslides' in gis/."),
        ({"gis/landslide.geojson": geojson()}, [SLIDES], "Did you mean 'landslide'?"),
        (slide_at(200, 400), [SLIDES | {"field": "kind"}], "no attribute 'kind', which desk_study gives as its field"),
        (slide_at(200, 400), [SLIDES, SLIDES], "named twice"),
        (slide_at(200, 400), [SLIDES | {"shows": "slips"}], "failures"),
        ({}, [{"layer": "probes"}], "cannot be called 'probes'"),
        ({"gis/landslides.geojson": "{"}, [SLIDES], "gis/landslides.geojson"),
    ],
)
def test_a_bad_layer_gets_one_clear_error(tmp_path, files, layers, told):
    [error] = errors_of(make_site(tmp_path, files, desk_study=layers))
    assert told in str(error)


def test_a_site_with_no_coordinates_lists_its_layer_without_measuring_it(tmp_path):
    files = {"probes.csv": "id,peat_depth_m,slope_deg\nP1,1,2\n", **slide_at(200, 400)}
    found = assessed(make_site(tmp_path, files, desk_study=[SLIDES]))
    assert "cannot be measured against it" in chapter_text(found, "desk-study")
    assert found.results["desk_study"].tables()["desk_study"]["within_site"].isna().all()


def test_a_layers_title_tells_what_it_shows_if_its_name_does_not():
    assert StudyLayer(layer="bgs_2026", title="Recorded landslides").kind == "failures"
    assert StudyLayer(layer="bgs_2026", title="Landslide susceptibility").kind == "other"
