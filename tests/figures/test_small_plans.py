"""The key plan, and the plan of one part of the works."""

import io
import re

import numpy as np
import pytest
import shapely
from PIL import Image, ImageColor
from scipy import ndimage

from peatdocs import appearance
from peatdocs.figures import render
from tests.figures import drawn
from tests.figures.mapped import MARGINAL, UNSTABLE, elements, probes
from tests.figures.printed import collisions, inked
from tests.landscapes import geojson, plane
from tests.layouts import LEAN, judged, pad, roads
from tests.support import assessed, make_site

RISKS = "element,mechanism,likelihood_pre,impact_pre,likelihood_post,impact_post\n"


@pytest.fixture(scope="module")
def road(tmp_path_factory):
    """A road 2 km long on sound ground, but for one probe at chainage 1,500 m. It has no terrain."""
    places = [(x, 0, *[UNSTABLE] * (x == 1500)) for x in range(0, 2001, 50)]
    files = {
        "probes.csv": probes(places),
        "gis/roads.geojson": geojson((shapely.LineString([(0, 0), (2000, 0)]), {"id": "Long road"})),
    }
    return assessed(make_site(tmp_path_factory.mktemp("road"), files))


def test_a_parts_plan_shows_its_ground_at_a_true_1_to_2500(hill):
    texts, discs = inked(hill, "part", part="T1")
    at = {text: outline.centroid for text, outline in texts}
    eastings = sorted((int(text[:-2]), place.x) for text, place in at.items() if re.fullmatch(r"\d+ E", text))
    assert np.diff(eastings, axis=0)[0] == pytest.approx((100, 40), abs=0.3)
    assert {"1:2,500 at A4", "T1", "Track", "3.5", "0.6", "160", "Depth of peat (m)", "N"} <= set(at)
    assert "Governing place" in at
    assert collisions(texts, discs) == []


def test_a_long_road_is_shown_by_its_worst_stretch_with_a_locator(road):
    text = drawn.words(road, "plans.part", part="Long road")
    assert re.search(r"Road line at 1,500 m: 0\.\d\d, unstable", text)
    assert "Ch 1,450" in text and "Ch 500" not in text
    assert "1:2,500 at A4" in text and "The whole, 1:" in text


def test_a_part_with_nothing_near_it_still_has_a_plan(tmp_path):
    site = assessed(
        make_site(tmp_path, {"probes.csv": None, "infrastructure.csv": elements(("$T$", "mast", 0, 0, ""))})
    )
    text = drawn.words(site, "plans.part", part="$T$")
    assert "$T$" in text and "No probe lies on this plan" in text and "Infinite slope: " in text
    with pytest.raises(LookupError):
        drawn.as_pdf(site, "plans.part", part="T9")


def test_no_green_mark_stands_on_a_part_whose_failing_check_has_no_place(tmp_path):
    files = {"infrastructure.csv": elements(("Store", "spoil repository", 0, 0, ""))}
    text = drawn.words(assessed(make_site(tmp_path, files)), "plans.part", part="Store")
    assert "Store. Spoil placement: not assessed" in text and "acceptable" not in text


def test_the_key_plan_names_the_worst_part_in_a_crowd(tmp_path):
    places = np.random.default_rng(1).uniform(0, 3000, (150, 2)).round()
    rows = elements(*((f"Turbine number {n}", "turbine", x, y, "") for n, (x, y) in enumerate(places)))
    rows = rows.replace("1.5,4", MARGINAL) + elements(("Worst", "turbine", 1500, 1500, "")).split("\n")[1]
    site = assessed(make_site(tmp_path, {"infrastructure.csv": rows.replace("1.5,4", UNSTABLE), "probes.csv": None}))
    text = drawn.words(site, "plans.key")
    assert "Worst" in text and re.search(r"Unstable", text) and "150" in text and "left out for lack of room" in text


def test_the_key_plan_does_not_call_a_part_acceptable_that_needs_action(tmp_path):
    risk = f"{RISKS}T1,Bog burst,5,5,5,5\n"
    files = {"infrastructure.csv": elements(("T1", "turbine", 0, 0, "")), "mechanisms.csv": risk, "probes.csv": None}
    text = drawn.words(assessed(make_site(tmp_path, files)), "plans.key")
    assert "Passes, needs action" in text and "Acceptable" not in text


@pytest.mark.parametrize("needs_action", [False, True])
def test_the_key_plan_has_no_green_on_a_road_or_a_footprint_that_needs_action(tmp_path, needs_action):
    risk = f"{RISKS}R1,Bog burst,5,5,5,5\nT1,Bog burst,5,5,5,5\n"
    rows = "id,kind,peat_depth_m\nR1,road,\nT1,hardstand,\n"
    files = roads() | pad() | {"infrastructure.csv": rows} | ({"mechanisms.csv": risk} if needs_action else {})
    site = judged(tmp_path, plane(1), files, **LEAN)
    picture = Image.open(io.BytesIO(render.as_png(drawn.as_pdf(site, "plans.key"), 101.6))).convert("RGB")
    green = np.abs(np.asarray(picture, int) - ImageColor.getrgb(appearance.BAND_COLOURS["acceptable"])).max(axis=2) < 12
    assert green.any() != needs_action


def test_the_key_plan_draws_a_road_in_its_band_and_is_small(road):
    picture = Image.open(io.BytesIO(render.as_png(drawn.as_pdf(road, "plans.key"), 101.6))).convert("RGB")
    assert picture.width / 4 == pytest.approx(170, abs=0.5) and picture.height / 4 <= 110
    red = (
        np.abs(np.asarray(picture, int)[:, :495] - ImageColor.getrgb(appearance.BAND_COLOURS["unstable"])).max(axis=2)
        < 12
    )
    scale = int(re.search(r"1:([\d,]+) at A4", drawn.words(road, "plans.key"))[1].replace(",", ""))
    assert np.ptp(ndimage.find_objects(red.astype(int))[0][1].indices(495)[:2]) / 4 == pytest.approx(2e6 / scale, abs=2)


def test_the_key_plan_shows_ground_that_falls_short_as_well_as_the_works(hill):
    assert "Ground under the limit" in drawn.words(hill, "plans.key")


def test_with_no_works_the_key_plan_shows_the_probes_by_band(tmp_path):
    site = assessed(make_site(tmp_path, {"probes.csv": probes([(0, 0), (300, 0, MARGINAL), (0, 200, "0,")])}))
    text = drawn.words(site, "plans.key")
    assert all(words in text for words in ("P2: 1.", "Marginal", "Acceptable", "No peat")) and "Unstable" not in text
