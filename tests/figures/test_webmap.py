import io
import json
import re
import shutil

import numpy as np
import pytest
import shapely
from PIL import Image
from pyproj import Transformer

from peatdocs.figures.layers.views import VIEWS
from peatdocs.figures.webmap import check_view, place_names, web_maps
from tests.browser import served
from tests.figures.mapped import HEADING, SOUTH, UNSTABLE, WEST, elements, hillside, probes, scattered
from tests.landscapes import geojson
from tests.support import SITES, assessed, make_site

LACKING = {"desk_study", "reliability", "peat_dug", "peat_reuse", "realignments"}
MARKUP = "</script><img src=x onerror=alert(1)>{{ 7*7 }}"
DEGREES = Transformer.from_crs("EPSG:2157", "EPSG:4326", always_xy=True)


def data_of(script):
    return json.loads(re.fullmatch(rb'peatdocs\.loaded\("[^"]+",(.*)\);\n', script)[1])


def written(folder, site, views=("factors",)):
    for name, content in web_maps(assessed(site), views, ["Draft"]).items():
        (folder / "maps" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "maps" / name).write_bytes(content)
    return folder / "maps"


def opened(page, address):
    page.goto(address)
    page.evaluate("peatdocs.ready")
    return page


def at_rest(page):
    """Wait for a popup, and for the map to finish moving to make room for it."""
    page.wait_for_function("document.querySelector('.leaflet-popup') && !document.querySelector('.leaflet-pan-anim')")


def position(frame, x, y):
    longitude, latitude = DEGREES.transform(WEST + x, SOUTH + y)
    return frame.evaluate("place => ({...peatdocs.map.latLngToContainerPoint(place)})", [latitude, longitude])


def popup_at(frame, x, y):
    """Click a place, and return the popup's title and rows."""
    frame.evaluate("void peatdocs.map.closePopup()")
    frame.wait_for_function("!document.querySelector('.leaflet-popup, .leaflet-pan-anim')")
    frame.locator(".folium-map").click(position=position(frame, x, y))
    title = frame.locator(".leaflet-popup h2").first.inner_text()
    cells = (frame.locator(f".leaflet-popup {tag}").all_inner_texts() for tag in ("th", "td"))
    return title, dict(zip(*cells, strict=True))


@pytest.fixture
def small(tmp_path):
    rows = [
        f"P1,{WEST},{SOUTH},1.2,4,yes",
        f"P2,{WEST + 300},{SOUTH},{UNSTABLE},no",
        f"{MARKUP},{WEST + 150},{SOUTH + 100},1,3,yes",
    ]
    files = {
        "probes.csv": "\n".join([f"{HEADING},base_reached", *rows]),
        "infrastructure.csv": elements(("T 1", "turbine", 0, 200, 120), (f"{MARKUP}!", "pond", 300, 200, "")),
    }
    return make_site(tmp_path, files, title=MARKUP)


@pytest.fixture(scope="module")
def hill(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hill")
    return written(folder, hillside(folder), VIEWS)


def test_each_build_gives_the_same_bytes(small):
    assert web_maps(assessed(small), ["probes", "factors"]) == web_maps(assessed(small), ["probes", "factors"])


def test_a_page_loads_only_files_of_its_own(hill):
    for view in VIEWS:
        page = (hill / f"{view}.html").read_text(encoding="utf-8")
        addresses = re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^"]*)"', page) + re.findall(
            r'"(layers/.*?)"', page
        )
        assert len(addresses) > 20
        assert [address for address in addresses if not (hill / address).is_file()] == []


def test_markup_in_a_name_reaches_no_file_as_markup(small):
    files = web_maps(assessed(small), ["probes"])
    assert [name for name, content in files.items() if b"<img src=x" in content] == []
    assert MARKUP in data_of(files["popups/probes.js"])["titles"]


def test_a_turbine_lies_at_its_published_latitude_and_longitude():
    files = web_maps(assessed(SITES / "slieveacurry"), ["probes"])
    index = data_of(files["popups/infrastructure.js"])["titles"].index("T1")
    assert data_of(files["layers/infrastructure.js"])["places"][index] == pytest.approx([52.87074, -9.31024], abs=1e-5)


def test_only_an_element_with_a_register_links_to_one(small):
    files = web_maps(assessed(small), ["probes"])
    assert data_of(files["popups/infrastructure.js"])["links"] == ["../registers.html#register-T-1", ""]


def test_a_part_links_to_its_sheet_and_a_probe_or_a_road_of_the_same_name_does_not(tmp_path):
    road = shapely.LineString([(0, 100), (200, 100)])
    files = {
        "probes.csv": f"{HEADING}\nT1,{WEST},{SOUTH},1,3\nP2,{WEST + 200},{SOUTH + 90},1,3\n",
        "infrastructure.csv": elements(("T1", "turbine", 200, 100, 120)),
        "gis/roads.geojson": geojson((road, {"id": "T1"})),
    }
    sheets = {"T1": "turbine.html", "T1 (road)": "road.html"}
    made = web_maps(assessed(make_site(tmp_path, files)), ["probes"], sheets=sheets)
    linked = {name: data_of(made[f"popups/{name}.js"])["sheets"] for name in ("infrastructure", "roads", "probes")}
    assert linked == {"infrastructure": ["turbine.html"], "roads": ["road.html"], "probes": []}
    names = place_names(made)
    assert (names["works"], names["probes"]) == (set(sheets), {"Probe T1", "P2"})


def test_a_surface_stays_under_its_probes_across_a_large_site_far_from_the_grids_meridian(tmp_path):
    places = [(-60_000, 0), (-45_000, 0), (-60_000, 12_000), (-52_000, 6000)]
    site = make_site(tmp_path, {"probes.csv": probes(places)}, depth_surface={"reach_m": 100})
    files = web_maps(assessed(site), ["peat_depth"])
    layer = data_of(files["layers/depth-of-peat.js"])
    mercator = Transformer.from_crs("EPSG:4326", "EPSG:3857")
    (left, bottom), (right, top) = (mercator.transform(*corner) for corner in layer["corners"])
    picture = np.asarray(Image.open(io.BytesIO(files[layer["picture"]])))
    rows, columns = np.nonzero(picture)
    x, y = (
        left + (columns + 0.5) / picture.shape[1] * (right - left),
        top - (rows + 0.5) / len(picture) * (top - bottom),
    )
    coloured = np.column_stack(Transformer.from_crs("EPSG:3857", "EPSG:2157").transform(x, y)) - (WEST, SOUTH)
    for place in places:
        assert coloured[np.hypot(*(coloured - place).T) < 500].mean(axis=0) == pytest.approx(place, abs=8)


def test_an_unknown_view_or_a_site_without_coordinates_is_refused(small, tmp_path):
    with pytest.raises(LookupError, match="the maps are probes, factors"):
        check_view(assessed(small), "factor")
    unplaced = make_site(tmp_path / "unplaced", {"probes.csv": "id,peat_depth_m,slope_deg\nP1,1,3\n"})
    with pytest.raises(LookupError, match="has coordinates"):
        check_view(assessed(unplaced), "factors")


@pytest.mark.browser
def test_a_click_from_a_folder_gives_a_probes_inputs_and_factors(page, small, tmp_path):
    opened(page, (written(tmp_path, small) / "factors.html").as_uri())
    title, rows = popup_at(page, 0, 0)
    # 8 / (10 × 1.2 × sin 4° × cos 4°) = 9.58
    assert (title, rows["Peat depth"], rows["Slope"], rows["Undrained, condition 1"]) == (
        "P1",
        "1.20 m",
        "4.0°",
        "9.58",
    )
    title, rows = popup_at(page, 300, 0)
    # 8 / (10 × 3 × sin 20° × cos 20°) = 0.83
    assert (rows["Peat depth"], rows["Undrained, condition 1"], rows["Band"]) == ("≥ 3.00 m", "≤ 0.83", "Unstable")
    assert popup_at(page, 150, 100)[0] == MARKUP
    assert page.locator("img[src=x]").count() == 0
    assert page.locator(".leaflet-control-scale").is_visible()
    assert page.get_by_text("Draft").is_visible()


@pytest.mark.browser
def test_under_a_sub_path_an_element_opens_its_register_in_the_top_window(page, small, tmp_path):
    site = written(tmp_path / "a report", small).parent
    (site / "index.html").write_text('<iframe src="maps/factors.html" width="1000" height="700">', encoding="utf-8")
    (site / "registers.html").write_text("Registers", encoding="utf-8")
    with served(site) as address:
        page.goto(address)
        frame = page.frames[1]
        frame.evaluate("peatdocs.ready")
        assert popup_at(frame, 0, 200)[0] == "T 1"
        frame.get_by_role("link", name="Risk register").click()
        page.wait_for_url(f"{address}registers.html#register-T-1")


@pytest.mark.browser
def test_the_legend_follows_the_layers_and_one_surface_shows_at_a_time(page, hill):
    legend = opened(page, (hill / "slopes.html").as_uri()).locator(".legend")
    assert legend.locator("strong").first.inner_text() == "Ground slope"
    page.get_by_role("button", name="Layers").click()
    page.get_by_label("Depth of peat").check()
    legend.get_by_text("Depth of peat").wait_for()
    assert "Ground slope" not in legend.inner_text()
    assert not page.get_by_label("Ground slope").is_checked()
    page.get_by_label("Infrastructure", exact=True).uncheck()
    assert "Turbine" not in legend.inner_text()


@pytest.mark.browser
def test_every_view_opens_and_a_zone_has_its_popup(page, hill):
    usual = page.viewport_size
    page.set_viewport_size({"width": 800, "height": 300})  # With no graphics processor, the time goes with the area.
    for view in sorted(VIEWS.keys() - LACKING):  # The hillside has nothing for those to show.
        assert opened(page, (hill / f"{view}.html").as_uri()).locator(".legend .headed .entry").count() > 0
    page.set_viewport_size(usual)
    title, rows = popup_at(opened(page, (hill / "buffers.html").as_uri()), 650, 450)
    assert (title, rows["Name"], rows["Area"]) == ("Zone Z1", "Flush", "10,000 m²")


def mock_tiles(page, working=True):
    """Answer for the tile servers, which no test may reach. Gives the requests as they come."""
    tile, asked = io.BytesIO(), []
    Image.new("RGB", (256, 256)).save(tile, "PNG")

    def answer(route):
        asked.append(route.request)
        route.fulfill(body=tile.getvalue(), content_type="image/png") if working else route.abort()

    page.route(re.compile(r"^https://(\w\.)?tile\.open"), answer)
    return asked


@pytest.mark.browser
def test_openstreetmap_is_asked_only_by_choice_with_a_referer_that_names_no_report_and_is_credited(page, hill):
    asked = mock_tiles(page)
    page.set_viewport_size({"width": 360, "height": 640})
    with served(hill) as address:
        opened(page, f"{address}factors.html").get_by_role("button", name="Layers").click()
        assert asked == []
        page.get_by_label("OpenStreetMap (online)").check()
        page.locator("img.leaflet-tile-loaded").first.wait_for()
        assert {request.headers["referer"] for request in asked} == {address.removesuffix("maps/")}
        page.get_by_label("Find an id").fill("T1")
        page.keyboard.press("Enter")
        at_rest(page)  # Chromium drops the history's state if the address changes during a reload.
        assert page.get_by_text("© OpenStreetMap contributors").is_visible()
        page.reload()
        page.locator("img.leaflet-tile-loaded").first.wait_for()
        assert page.get_by_label("OpenStreetMap (online)").is_checked()
        assert opened(page.context.new_page(), page.url).get_by_label("No base map").is_checked()


@pytest.mark.browser
def test_from_a_folder_openstreetmap_is_not_offered_and_a_base_map_that_fails_says_so(page, hill):
    mock_tiles(page, working=False)
    opened(page, (hill / "factors.html").as_uri()).get_by_role("button", name="Layers").click()
    assert page.get_by_label("OpenStreetMap (online)").is_disabled()
    page.get_by_label("OpenTopoMap (online)").check()
    page.get_by_role("alert").get_by_text("OpenTopoMap (online) could not be loaded").wait_for()
    page.get_by_label("No base map").check()
    assert page.get_by_role("alert").inner_text() == ""


@pytest.mark.browser
def test_a_file_that_is_missing_or_cut_short_says_so_and_its_layer_is_not_ticked(page, hill, tmp_path):
    lost = shutil.ignore_patterns("watercourses.js", "ground-slope.png", "places.js", "popups")
    maps = shutil.copytree(hill, tmp_path / "maps", ignore=lost)
    (maps / "layers" / "roads.js").write_bytes(b"")
    alert = opened(page, f"{(maps / 'slopes.html').as_uri()}#find=T1").get_by_role("alert")
    for title in ("Watercourses", "Ground slope", "Roads"):
        alert.get_by_text(f"“{title}” could not be loaded").wait_for()
        assert not page.get_by_label(title, exact=True).is_checked()
    assert "The list of ids could not be loaded" in alert.inner_text()
    page.locator(".folium-map").click(position=position(page, 440, 300))
    alert.get_by_text("The details of “Infrastructure” could not be loaded").wait_for()


@pytest.mark.browser
def test_an_id_is_looked_up_however_it_is_typed_and_its_layer_comes_on(page, hill):
    box = opened(page, (hill / "slopes.html").as_uri()).get_by_label("Find an id")
    box.fill("z 1")
    box.press("Enter")
    assert page.locator(".leaflet-popup h2").inner_text() == "Zone Z1"
    assert page.get_by_label("Construction buffer zones").is_checked()
    assert page.locator(".folium-map").bounding_box()["width"] / 2 == pytest.approx(
        position(page, 650, 450)["x"], abs=3
    )
    box.fill("cott")
    box.press("Enter")
    assert page.get_by_role("status").inner_text().startswith("Nothing on the map is called “cott”")
    page.get_by_role("button", name="Cottage").click()
    page.get_by_role("heading", name="Cottage").wait_for()


@pytest.mark.browser
@pytest.mark.parametrize("width", [1400, 360])
def test_neither_the_layers_button_nor_its_list_covers_the_map(page, hill, width):
    page.set_viewport_size({"width": width, "height": 640})
    button = opened(page, (hill / "factors.html").as_uri()).get_by_role("button", name="Layers")
    button.click()
    boxes = (each.bounding_box() for each in (page.locator(".folium-map"), button, page.locator("#layers")))
    ground, *others = (shapely.box(b["x"], b["y"], b["x"] + b["width"], b["y"] + b["height"]) for b in boxes)
    assert ground.area > 0.4 * width * 640
    assert [ground.intersection(other).area for other in others] == pytest.approx([0, 0], abs=1)


@pytest.mark.browser
def test_on_a_phone_the_legend_is_folded_and_a_popup_fits(page, small, tmp_path):
    page.set_viewport_size({"width": 360, "height": 480})
    opened(page, (written(tmp_path, small) / "factors.html").as_uri())
    assert page.locator(".legend").get_attribute("open") is None
    popup_at(page, 300, 200)
    at_rest(page)
    box = page.locator(".leaflet-popup").bounding_box()
    assert box["x"] >= 0 and box["y"] >= 0 and box["x"] + box["width"] <= 360 and box["y"] + box["height"] <= 480


@pytest.mark.browser
def test_thirty_thousand_probes_make_few_elements_and_each_can_be_clicked(page, tmp_path):
    places = scattered(30_000, 5000)
    opened(page, (written(tmp_path, make_site(tmp_path, {"probes.csv": probes(places)})) / "factors.html").as_uri())
    assert page.locator("body *").count() < 1000
    x, y, _ = places[12_345]
    page.evaluate(
        "place => void peatdocs.map.setView(place, 20, {animate: false})", DEGREES.transform(WEST + x, SOUTH + y)[::-1]
    )
    assert popup_at(page, x, y)[0] == "P12346"
