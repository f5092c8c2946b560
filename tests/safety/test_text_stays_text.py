"""Markup, template syntax, a formula, accents and a very long word, in every text input of the showcase.

A build of the showcase is slow, so this one also serves to show that its bytes repeat.
"""

import csv
import json
import re
import shutil
import zipfile
from html.parser import HTMLParser

import docx
import openpyxl
import pyogrio
import pypdfium2
import pytest
import yaml

import peatdocs
from peatdocs.assessment.steps import assess
from peatdocs.cache import Cache
from peatdocs.inputs.load import read_site
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import Kind
from tests.safety.processes import C_LOCALE, run
from tests.support import SITES, as_a_worker_gets, composed, contents, report_text

pytestmark = pytest.mark.slow

START = "=1+1"
TRICKS = START + " <u id=x>{{7*7}}*é*$\\b$&lt;[a](b)\"'</script>"
LONG_WORD = "Ŵ" + "w" * 130
# What the program must understand, as opposed to what it must repeat.
CODES = {"crs", "photo", "value", "mechanism", "reported_rating_pre", "reported_rating_post", "use", "construction"}
CODES |= {"origin", "code", "strength", "methods", "revision", "type", "approach"}
CODES |= {"layer", "field", "kind", "permanent"}
PROSE = {"observation", "controls", "caption", "description", "remarks", "mitigation", "reason", "source", "measures"}


def tricky(text, key):
    return f"{TRICKS} {text}{f' {LONG_WORD}' * (key in PROSE)}" if text and key not in CODES else text


def changed(value, key=""):
    if key == "source" and value == "Old cuttings":  # Here it is an id, and not prose.
        return tricky(value, "id")
    if isinstance(value, dict):
        named = key == "materials"
        return {tricky(name, "") if named else name: changed(inner, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [changed(item, key) for item in value]
    return tricky(value, key) if isinstance(value, str) and value not in ("barrage", "silt trap") else value


def change_table(path):
    text = {column.name for column in TABLES[path.stem].columns if column.kind is Kind.TEXT}
    with path.open(encoding="utf-8", newline="") as file:
        rows = [
            {key: tricky(cell, key) if key in text else cell for key, cell in row.items()}
            for row in csv.DictReader(file)
        ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = shutil.copytree(SITES / "synthetic-bog", tmp_path_factory.mktemp("tricky") / "site")
    for path in site.glob("*.csv"):
        change_table(path)
    for path in (site / "site.yml", *site.glob("sections/*.yml")):
        settings = changed(yaml.safe_load(path.read_text(encoding="utf-8")))
        path.write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")
    for path in site.glob("gis/*.geojson"):
        layer = json.loads(path.read_text(encoding="utf-8"))
        for feature in layer["features"]:
            feature["properties"] = changed(feature["properties"])
        path.write_text(json.dumps(layer), encoding="utf-8")
    for path in site.glob("text/*.md"):
        path.write_text("{% raw %}<u id=x>{{7*7}}</script>{% endraw %} " + LONG_WORD, encoding="utf-8")
    return site


@pytest.fixture(scope="module")
def out(site):
    inputs = contents(site)
    folder = peatdocs.build(site, out=site.parent / "out").folder
    assert contents(site) == inputs
    return folder


def test_the_build_is_the_same_in_any_folder_and_locale_and_with_workers(site, out, tmp_path):
    home = tmp_path / "Sliabh an Óir & a cháirde"
    copy = shutil.copytree(site, home / "móin 100%")
    for path in (*copy.rglob("*"), copy):
        path.chmod(0o555 if path.is_dir() else 0o444)
    moved = run("build", copy.name, cwd=home, env=C_LOCALE | {"PYTHONHASHSEED": "7", "PEATDOCS_PROCESSES": "2"})
    assert moved.returncode == 0, moved.stderr
    assert contents(home / "build" / copy.name) == contents(out)
    assert contents(copy) == contents(site)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.words, self.tags = [], set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, _):
        self.tags.add(tag)

    def handle_data(self, data):
        self.words.append(data)


@pytest.fixture(scope="module")
def assessment(site, out):
    return assess(read_site(site), Cache.of_build(out))


def test_every_mention_in_the_report_is_whole(assessment):
    text = report_text(composed(assessment))
    assert text.count(START) > 1000
    assert re.findall(rf"(?i).{{0,60}}{re.escape(START)}(?!{re.escape(TRICKS[len(START) :])}).{{0,60}}", text) == []


def test_an_assessment_by_every_method_can_be_sent_to_a_worker(assessment, tmp_path):
    assert as_a_worker_gets(assessment, tmp_path).outcome.verdict is assessment.outcome.verdict


def test_the_website(out):
    pages = {path.name: Page(path) for path in out.rglob("*.html")}
    assert not any("u" in page.tags for page in pages.values())
    for name in ("index.html", "summary.html", "registers.html", "construction.html", "terrain.html", "sections.html"):
        assert TRICKS in "".join(pages[name].words)


@pytest.mark.browser
def test_the_maps_and_the_search(out, page):
    for path in sorted((out / "maps").glob("*.html")):
        page.goto(path.as_uri())
        page.wait_for_selector(".leaflet-container")
        assert page.locator("u").count() == 0
        assert f"Layer 1: {TRICKS}" in page.locator("body").text_content()


def test_the_pdf(out):
    with pypdfium2.PdfDocument(out / "report.pdf") as document:
        pages = [(page.get_size(), page.get_textpage()) for page in document]
        text = "".join("".join(words.get_text_range().split()) for _, words in pages)
        outside = [
            (number, words.get_text_bounded(*box))
            for number, ((width, height), words) in enumerate(pages, 1)
            for box in map(words.get_rect, range(words.count_rects()))
            if not (25 < box[0] <= box[2] < width - 25 and 5 < box[1] <= box[3] < height - 5)
        ]
    assert text.count("".join(TRICKS.split())) > 500 and LONG_WORD in text
    assert outside == []


def test_the_word_file(out):
    document = docx.Document(out / "report.docx")
    assert any(TRICKS in paragraph.text for paragraph in document.paragraphs)
    assert any(TRICKS in cell.text for cell in document.tables[0].rows[0].cells)
    with zipfile.ZipFile(out / "report.docx") as archive:
        assert not any(b"<u id" in archive.read(name) for name in archive.namelist())


def test_the_workbook(out):
    cells = [cell for sheet in openpyxl.load_workbook(out / "calculations.xlsx") for row in sheet for cell in row]
    ours = [cell for cell in cells if str(cell.value).startswith(START)]
    assert len(ours) > 400 and {cell.data_type for cell in ours} == {"s"}


def test_the_result_files(out):
    cells = []
    for path in (out / "results").glob("*.csv"):
        with path.open(encoding="utf-8", newline="") as file:
            cells += [cell for row in csv.reader(file) for cell in row]
    assert sum(cell.startswith(f"'{TRICKS}") for cell in cells) > 1000
    assert not any(cell.startswith(("=", "+", "@")) for cell in cells)


def test_the_geopackage(out):
    meta, _, _, fields = pyogrio.raw.read(out / "site.gpkg", layer="probes")
    assert all(name.startswith(TRICKS) for name in fields[list(meta["fields"]).index("id")])
