"""Readers who go through several pages of one small website, and an accessibility checker that follows them."""

import shutil

import pytest

from peatdocs.report.document import Callout, Chapter, Column, Heading, Table, WebMap
from tests.browser import inaccessible, served
from tests.figures.mapped import hillside
from tests.publish.web.pages import sheet, website, words
from tests.support import assessed

pytestmark = pytest.mark.browser

PHONE = {"width": 360, "height": 640}
SEVERITY = {"Acceptable": 1, "Marginal": 3, "No peat": 0, "Not assessed": 2, "Unstable": 4}
BANDS = tuple(SEVERITY) * 4
FACTORS = Table(
    (
        Column("Location", (*(f"P{n}" for n in range(1, 20)), "Nowhere")),
        Column("Band", BANDS, order=tuple(SEVERITY[band] for band in BANDS)),
    ),
    caption="Factors",
    label="factors-table",
)
CONTACTS = Table((Column("Role", ("Site manager",)), Column("Telephone", ("Not given",))), "Who is told, in order")
INDEX = Table((Column("Part", ("T1", "Track"), targets=("part-t1", "part-track")),))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("readers")
    notes = [block for n in range(45) for block in (Heading(2, f"Note {n}"), words("T1 stands among hummocks."))]
    return website(
        folder / "a report",
        Chapter("stability", "Stability", (WebMap("factors", "Governing factor"), FACTORS)),
        Chapter("control", "Control", (*notes, Heading(2, "Emergency plan"), CONTACTS, WebMap("slopes", "Steepness"))),
        Chapter("works", "The works", (INDEX, *sheet("T1", words("Marginal.")), *sheet("Track", words("Sound.")))),
        opening=(Callout((words("The site is marginal."),), "#fbe79a"), INDEX),
        assessment=assessed(hillside(folder)),
    )


def visit(page, built, address):
    page.goto(f"{built.as_uri()}/{address}")


def at_rest(page):
    """Wait until nothing is sliding or fading, as the contents and the search do when they open."""
    page.wait_for_function("document.getAnimations().length === 0")


def tab_to(page, target):
    """Reach something with the Tab key alone, and never stop on what cannot be seen."""
    at_rest(page)
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("target => target === document.activeElement"):
            return
        box = page.evaluate("document.activeElement.getBoundingClientRect().toJSON()")
        assert box["width"] and box["right"] > 0
    pytest.fail(f"Tab does not reach {target}")


def rows(page):
    return page.locator(".data tbody td:first-child").all_inner_texts()


def hits(page, query):
    page.locator(".md-search__input").fill(query)
    page.get_by_role("status").filter(has_text="result").wait_for()
    return page.locator(".md-search-result__link")


def framed_map(page):
    page.locator("iframe").scroll_into_view_if_needed()
    page.frame_locator("iframe").locator(".legend .entry").first.wait_for(state="attached")
    frame = page.locator("iframe").element_handle().content_frame()
    frame.evaluate("peatdocs.ready")
    return frame


def test_on_a_phone_a_keyboard_goes_from_the_verdict_by_search_to_a_part_its_place_and_back(page, built):
    page.set_viewport_size(PHONE)
    visit(page, built, "index.html")
    assert page.locator(".callout").bounding_box()["y"] < PHONE["height"] / 3
    tab_to(page, page.get_by_role("button", name="Search", exact=True))
    page.keyboard.press("Enter")
    page.keyboard.type("turbine 1")
    page.keyboard.press("Enter")
    page.wait_for_url("**/works/t1.html")
    tab_to(page, page.get_by_role("link", name="Show on the map"))
    page.keyboard.press("Enter")
    assert page.locator(".leaflet-popup h2").inner_text() == "T1"
    tab_to(page, page.get_by_role("link", name="Open its page"))
    page.keyboard.press("Enter")
    page.wait_for_url("**/works/t1.html")
    page.go_back()
    assert page.locator(".leaflet-popup h2").inner_text() == "T1"
    page.go_back()
    tab_to(page, page.get_by_role("link", name="Next: Track").first)
    page.keyboard.press("Enter")
    page.wait_for_url("**/works/track.html")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_on_a_phone_a_keyboard_reaches_a_map_through_the_contents(page, built):
    page.set_viewport_size(PHONE)
    visit(page, built, "works/t1.html")
    for role, name in (("button", "Contents"), ("", "Maps"), ("link", "Steepness")):
        tab_to(page, page.get_by_role(role, name=name) if role else page.locator("summary", has_text=name))
        page.keyboard.press("Enter")
    page.wait_for_url("**/maps/slopes.html")
    page.get_by_role("link", name="Report", exact=True).click()
    page.wait_for_url("**/control.html#map-slopes")


@pytest.mark.parametrize("way", ["Escape", "button", "hit"])
def test_on_a_phone_the_page_scrolls_again_once_search_is_closed(page, built, way):
    page.set_viewport_size(PHONE)
    visit(page, built, "control.html")
    page.get_by_role("button", name="Search", exact=True).click()
    hit = hits(page, "note 20").first
    page.wait_for_timeout(450)  # Material would lock the page after 400 ms.
    if way == "Escape":
        page.keyboard.press(way)
    else:
        (hit if way == "hit" else page.get_by_role("button", name="Close the search")).click()
    page.locator(".md-search__input").wait_for(state="hidden")
    start = page.evaluate("scrollY")
    assert (start > 0) == (way == "hit")
    page.mouse.move(180, 400)
    page.mouse.wheel(0, 300)
    page.wait_for_function("start => scrollY > start + 200", arg=start, timeout=5000)


def test_search_knows_other_words_puts_a_parts_page_first_and_says_when_it_stops(page, built):
    visit(page, built, "works/track.html")
    found = hits(page, "emergency contacts")
    assert found.first.inner_text().split("\n")[:2] == ["2 Control › Emergency plan", "Table 2.1 Who is told, in order"]
    assert hits(page, "steepness map").first.get_attribute("href").endswith("/maps/slopes.html")
    assert hits(page, "t1").locator("h2").all_inner_texts()[:2] == ["T1", "T1 on the map"]
    assert hits(page, "hummock").count() == 40
    assert page.locator(".md-search-result__meta").inner_text() == "Showing the first 40 of 45 results"
    page.get_by_role("button", name="Show more results").click()
    assert found.count() == 45


def test_a_tables_bands_sort_and_filter_outlast_back_and_can_be_sent(page, built):
    visit(page, built, "stability.html")
    page.get_by_role("button", name="Band").press("Enter")
    assert rows(page)[::4] == ["P5", "P2", "P4", "P1", "P3"]
    page.get_by_label("Unstable (4)").press("Space")
    page.get_by_label("Marginal (4)").press("Space")
    assert rows(page) == ["P5", "P10", "P15", "Nowhere", "P2", "P7", "P12", "P17"]
    assert page.locator(".pin").count() == 7
    page.get_by_label("Filter rows").fill("p1")
    sent = page.evaluate("location.href")
    page.get_by_role("link", name="P12 on the map").click()
    assert page.locator(".leaflet-popup h2").inner_text() == "P12"
    page.go_back()
    other = page.context.new_page()
    other.goto(sent)
    for each in (page, other):
        assert rows(each) == ["P10", "P15", "P12", "P17"]
        assert each.get_by_label("Filter rows").input_value() == "p1"
        assert each.locator(".table-tools :checked").count() == 2


def test_back_within_a_page_restores_the_filter_of_that_step(page, built):
    visit(page, built, "stability.html")
    page.get_by_label("Filter rows").fill("p19")
    page.get_by_role("link", name="Skip to the content").press("Enter")
    page.get_by_label("Filter rows").fill("p18")
    page.go_back()
    page.get_by_role("cell", name="P19").wait_for()
    assert (rows(page), page.get_by_label("Filter rows").input_value()) == (["P19"], "p19")


@pytest.mark.parametrize("on_server", [False, True])
def test_a_framed_maps_layers_outlast_back_and_can_be_sent(page, built, on_server):
    with served(built) as address:
        page.goto(f"{address if on_server else built.as_uri() + '/'}stability.html")
        frame = framed_map(page)
        frame.get_by_role("button", name="Layers").click()
        frame.get_by_label("Watercourses").uncheck()
        frame.get_by_label("Ground slope").check()
        page.wait_for_url("**ground-slope**")
        sent = page.url
        page.locator(".contents").get_by_role("link", name="Control").click()
        page.go_back()
        other = page.context.new_page()
        other.goto(sent)
        for each in (other, page):
            frame = framed_map(each)
            legend = frame.locator(".legend").inner_text()
            assert "Ground slope" in legend and "Watercourse" not in legend
            assert frame.get_by_label("Ground slope").is_checked()
            assert not frame.get_by_label("Watercourses").is_checked()


def test_a_search_index_that_is_missing_says_so(page, built, tmp_path):
    shutil.copytree(built, tmp_path / "copy", ignore=shutil.ignore_patterns("search", "maps", "*.ttf"))
    visit(page, tmp_path / "copy", "index.html")
    page.locator(".md-search__input").fill("t1")
    page.get_by_text("The search index could not be loaded.").wait_for()


@pytest.mark.parametrize("size", [{"width": 1400, "height": 900}, PHONE], ids=["desk", "phone"])
def test_axe_finds_nothing_on_home_a_chapter_a_sheet_a_map_or_open_search(page, built, size):
    page.set_viewport_size(size)
    for address in ("index.html", "stability.html", "works/t1.html"):
        visit(page, built, address)
        assert inaccessible(page) == [], address
    if size is PHONE:
        page.get_by_role("button", name="Search", exact=True).click()
    hits(page, "t1")
    at_rest(page)
    assert inaccessible(page) == []
    visit(page, built, "maps/factors.html#find=T1")
    page.evaluate("peatdocs.ready")
    page.get_by_role("button", name="Layers").click()
    assert inaccessible(page) == []
