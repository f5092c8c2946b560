"""The plans are measured as a reader would measure them: on the printed page."""

import io
import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from PIL import Image
from scipy.spatial import distance

from peatdocs import appearance
from peatdocs.figures.catalogue import TitleBlock
from peatdocs.figures.framing.frame import MAP, round_scale
from peatdocs.figures.layers import pixels, setting, surfaces
from peatdocs.figures.layers.markers import OUTLINES
from tests.figures import drawn
from tests.figures.mapped import MARGINAL, SOUTH, UNSTABLE, WEST, elements, hillside, probes, scattered
from tests.figures.printed import (
    PIXELS_PER_MM,
    SHEET,
    blobs,
    collisions,
    inked,
    markers_on,
    paper_of,
    printed,
    site_of,
    words,
)
from tests.landscapes import geojson
from tests.support import assessed


@pytest.mark.parametrize(("needed", "scale"), [(0, 1000), (2500, 2500), (2501, 4000), (12_600, 15_000), (9e4, 100_000)])
def test_a_scale_is_rounded_so_that_the_site_still_fits(needed, scale):
    assert round_scale(needed) == scale


def test_slieveacurry_is_drawn_at_1_to_15000_with_its_grid_named(slieveacurry):
    text = words(slieveacurry)
    assert "1:15,000 at A3" in text
    assert "Irish Grid (EPSG:29903)" in text
    assert "T8: 1.89" in text
    assert "9 locations have no coordinates" in text


@pytest.mark.parametrize("given", [None, 12_000])
def test_the_printed_scale_is_true_for_the_symbols_the_grid_and_the_bar(tmp_path, given):
    site = site_of(tmp_path, [(0, 0), (1500, 1000)], report={"plan_scale": given})
    scale = int(re.search(r"1:([\d,]+) at A3", words(site))[1].replace(",", ""))
    assert scale == (given or scale)
    first, second = sorted(blobs(printed(site), appearance.BAND_COLOURS["acceptable"]).tolist())
    assert np.subtract(second, first) == pytest.approx(np.array([1500, 1000]) * 1000 / scale, abs=0.2)
    centres = {text: outline.centroid for text, outline in inked(site)[0]}
    assert centres[f"{WEST} E"].x == pytest.approx(first[0], abs=0.3)
    assert centres[f"{SOUTH + 1000} N"].y == pytest.approx(second[1], abs=0.3)
    assert centres["200"].x - centres["0"].x == pytest.approx(200 * 1000 / scale, abs=0.2)


def test_the_sheet_is_a3_and_leaves_its_margins_and_the_footer_clear(tmp_path):
    long = "Wind farm " * 12 + "W" * 80
    sheet = TitleBlock(
        long, "Plan 4.1", long, (("Client", long), ("Location", long)), long, ("Draft", "Synthetic data")
    )
    site = site_of(tmp_path, [(0, 0), (900, 500, UNSTABLE)])
    page = printed(site, sheet=sheet)
    assert np.divide(page.shape[:2], PIXELS_PER_MM) == pytest.approx((297, 420), abs=0.3)
    rows, columns = (np.flatnonzero((page < 250).any(axis=(axis, 2))) / PIXELS_PER_MM for axis in (1, 0))
    assert rows.min() >= 12 and rows.max() <= 287.5 and columns.min() >= 9.5 and columns.max() <= 410.5
    assert collisions(*inked(site, sheet=sheet)) == []


@pytest.mark.parametrize("name", ["probes", "factors", "peat_depth"])
def test_no_label_on_slieveacurry_touches_another_or_a_symbol(slieveacurry, name):
    texts, discs = inked(slieveacurry, name)
    assert collisions(texts, discs) == []
    labelled = {text.partition(":")[0] for text, _ in texts}
    rows = slieveacurry.results["stability"].located
    assert set(rows["id"][rows["group"] != "probes"]) <= labelled


def test_in_a_crowd_the_elements_and_the_worst_probe_are_labelled_and_the_rest_are_counted(tmp_path):
    turbines = elements(*((f"T{n}", "turbine", 300 * n, 250 * n, "") for n in range(1, 7)))
    site = site_of(tmp_path, [(1000, 1100, "4.0,30"), *scattered(1999, 2000)], {"infrastructure.csv": turbines})
    texts, discs = inked(site)
    assert collisions(texts, discs) == []
    on_map = [text for text, outline in texts if ": " in text and outline.bounds[2] < MAP[2]]
    assert {"T1", "T2", "T3", "T4", "T5", "T6", "P1"} <= {text.partition(":")[0] for text in on_map}
    assert f"{2006 - len(on_map):,} labels are left out" in words(site)


def test_the_legend_lists_only_what_is_drawn(tmp_path):
    text = words(site_of(tmp_path, [(0, 0), (100, 50, MARGINAL)]))
    assert "Marginal: 1.00 to under 1.30" in text and "Acceptable: 1.30 or more" in text
    assert not re.search("Unstable|No peat|Not assessed|infrastructure|Contour|left out", text)


def test_each_band_has_a_shape_of_its_own(tmp_path):
    site = site_of(tmp_path, [(0, 0), (100, 0, MARGINAL), (200, 0, UNSTABLE), (300, 0, "0,"), (400, 0, "1.0,")])
    shapes = {each.symbol.fill: OUTLINES[each.symbol.marker].tobytes() for each in markers_on(paper_of(site))}
    assert len(set(shapes.values())) == 5


def test_one_case_is_banded_on_its_own_factor(tmp_path):
    # 8 / (10 × 2 × sin 11° × cos 11°) = 2.14, though the drained factor is under 1.3.
    text = words(site_of(tmp_path, [(0, 0, MARGINAL)]), case="undrained_1")
    assert "2.14" in text and "Acceptable" in text and "Marginal" not in text


def test_a_eurocode_site_speaks_of_overdesign_factors(tmp_path):
    text = words(site_of(tmp_path, [(0, 0)], analysis={"approach": "ec7-da1"}))
    assert "Overdesign factor" in text and "Acceptable: 1.00 or more" in text and "safety" not in text


@pytest.mark.parametrize(
    "places",
    [[(0, 0)], [(0, 50 * n) for n in range(8)], [(5000 * n, 3000 * (n % 2)) for n in range(6)]],
    ids=["one point", "a line", "25 km"],
)
def test_every_probe_of_an_awkward_site_is_on_the_sheet(tmp_path, places):
    site = site_of(tmp_path, places)
    assert len(blobs(printed(site), appearance.BAND_COLOURS["acceptable"])) == len(places)
    assert "Depth of peat" in words(site, "peat_depth")


def test_an_outlier_is_named_in_a_note_and_does_not_shrink_the_site(tmp_path):
    near = [(100 * x, 100 * y) for x in range(4) for y in range(4)]
    scale = re.search(r"1:[\d,]+", words(site_of(tmp_path / "alone", near)))[0]
    text = words(site_of(tmp_path, [*near, (30_150, 40_150, UNSTABLE)]))
    assert scale in text
    assert "P17 (unstable) at 50.0 km north-east" in text


def test_the_depth_surface_stops_at_its_reach(tmp_path):
    site = site_of(tmp_path, [(0, 0), (1000, 0)], depth_surface={"reach_m": 100}, report={"plan_scale": 5000})
    row = printed(site, "peat_depth")[int(((MAP[1] + MAP[3]) / 2 - 2) * PIXELS_PER_MM), : int(MAP[2] * PIXELS_PER_MM)]
    coloured_mm = np.count_nonzero(row[:, 0] - row[:, 2] > 25) / PIXELS_PER_MM
    assert coloured_mm == pytest.approx(2 * 200 / 5, abs=2)


def test_names_stay_text_and_the_logo_is_drawn(tmp_path):
    logo = io.BytesIO()
    Image.new("RGB", (60, 30), "#00ffff").save(logo, "PNG")
    files = {"infrastructure.csv": elements(("$x^2$ <b>Ú", "turbine", 0, 0, "")), "logo.png": logo.getvalue()}
    site = site_of(tmp_path, [(200, 0)], files, report={"logo": "Logo.png"})
    assert "$x^2$ <b>Ú" in words(site, "probes", replace(SHEET, title="{{ 1 }} $a$"))
    assert (printed(site, "probes") == (0, 255, 255)).all(axis=2).any()


def test_a_plan_repeats_byte_for_byte(hill):
    assert drawn.as_pdf(hill, "plans.buffers", sheet=SHEET) == drawn.as_pdf(hill, "plans.buffers", sheet=SHEET)


def test_the_contours_of_a_plane_lie_where_it_has_their_level(hill):
    layer = setting.contours(hill.site.terrain.levels, 4, 10)
    named = [(float(name), line) for name, line in zip(layer.names, layer.geometry, strict=True) if name]
    assert [level for level, _ in named] == [50, 100, 150, 200, 250]
    for level, line in named:
        assert shapely.get_coordinates(line)[:, 1] == pytest.approx(SOUTH + 5 * (level - 100), abs=0.01)


def test_the_hillshade_darkens_a_slope_that_faces_away_from_the_north_west(hill):
    levels = hill.site.terrain.levels
    facing_south, facing_north = (
        np.asarray(setting.hillshade(levels.holding(sign * levels.values)).image) for sign in (1, -1)
    )
    assert facing_south.max() < facing_north.min()


def test_the_base_map_lies_where_its_world_file_says_and_replaces_the_relief(tmp_path):
    picture, png = Image.new("RGB", (100, 100), "white"), io.BytesIO()
    picture.paste("#0000ff", (29, 54, 31, 56))
    picture.save(png, "PNG")
    files = {"gis/basemap.png": png.getvalue(), "gis/basemap.pgw": f"10\n0\n0\n-10\n{WEST - 45}\n{SOUTH + 795}\n"}
    site = assessed(hillside(tmp_path, files, terrain={"base_map_credit": "Made up"}, report={"plan_scale": 4000}))
    page = printed(site)
    # The mark is at (250, 250), and the middle of the map at (400, 300). The base map is paled by half.
    expected = (MAP[0] + MAP[2]) / 2 - 150 / 4, (MAP[1] + MAP[3]) / 2 - 50 / 4
    assert blobs(page, "#7f7fff").mean(axis=0) == pytest.approx(expected, abs=0.5)
    assert "Base map: Made up" in words(site) and "Contour" not in words(site)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("slopes", ["Over 10 to 15°", "Low Burn", "Contour, every"]),
        ("stability", ["Unstable: under 1.00", "A1: ", "Detail of the boxed ground"]),
        ("stability_cases", ["Undrained, condition 1", "Drained, condition 2"]),
        ("roads", ["Track: ", "Chainage, every 100 m"]),
        ("paths", ["T1: 3", "Cottage", "screening"]),
        ("buffers", ["Z1 Flush", "Within 50 m of a watercourse", "T1: move"]),
        ("coverage", ["Points still to probe", "Along a track"]),
        ("depth_classes", ["Deep peat: over 1 m"]),
        ("balance", ["T1: ", "m³"]),
        ("zoning", ["Risk of a peat slide"]),
        ("zoning_parts", ["Likelihood of a peat slide", "Consequence of a peat slide"]),
    ],
)
def test_each_part_of_the_whole_site_assessment_has_its_plan(hill, name, expected):
    texts, discs = inked(hill, name)
    text = " ".join(text for text, _ in texts)
    assert [phrase for phrase in expected if phrase not in text] == []
    assert collisions(texts, discs) == []


@pytest.mark.parametrize(("name", "worst"), [("factors", r"P1: \d"), ("peat_depth", r"P1: 1\.1 m, the deepest")])
def test_the_worst_probe_is_labelled_though_it_passes_and_there_is_no_room(tmp_path, name, worst):
    crowd = [(x, y) for x in range(0, 1000, 10) for y in range(0, 800, 10) if (x - 500) ** 2 + (y - 400) ** 2 < 240**2]
    site = site_of(tmp_path, [(505, 405, "1.1,3"), *crowd], report={"plan_scale": 10_000})
    assert re.search(worst, words(site, name))


def test_a_road_that_is_no_element_is_labelled_at_its_worst_place(tmp_path):
    road = geojson((shapely.LineString([(0, 0), (200, 0)]), {"id": "Spur"}))
    site = site_of(tmp_path, [(0, 0), (50, 0), (100, 0, UNSTABLE), (150, 0), (200, 0)], {"gis/roads.geojson": road})
    assert re.search(r"Spur: 0\.\d\d", words(site))


def test_elements_at_one_place_are_drawn_apart(tmp_path):
    rows = elements(*((f"E{n}", "turbine", 0, 0, "") for n in range(4)))
    site = site_of(tmp_path, [(500, 300)], {"infrastructure.csv": rows})
    centres = blobs(printed(site), appearance.BAND_COLOURS["acceptable"])
    assert len(centres) == 5 and distance.pdist(centres).min() > 4.2
    texts, discs = inked(site)
    assert {"E0", "E1", "E2", "E3"} <= {text.partition(":")[0] for text, _ in texts}
    assert collisions(texts, discs) == [] and "drawn aside" in words(site)


def test_ground_with_no_peat_has_one_colour_that_no_other_class_is_near(tmp_path):
    ground = [(x, y, "0," if x <= 300 else "0.3,") for x in range(0, 801, 100) for y in range(0, 601, 100)]
    site = assessed(hillside(tmp_path, {"probes.csv": probes(ground)}))
    for declare in (surfaces.depth, surfaces.depth_classes, surfaces.stability, surfaces.zoning):
        surface = declare(site)
        bare, thin = (
            surface.symbols[pixels.classified(surface, (WEST + x, SOUTH + 280, WEST + x + 20, SOUTH + 300))[0].max()]
            for x in (140, 640)
        )
        assert (bare.name, bare.fill) == ("No peat", appearance.GROUND_WITHOUT_PEAT) and thin != bare
        others = (symbol.fill for symbol in surface.symbols if symbol != bare)
        assert min(math.dist(appearance.channels(bare.fill), appearance.channels(other)) for other in others) > 50
