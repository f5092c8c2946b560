import json
import shutil
from urllib.parse import unquote

import pytest

import peatdocs
from peatdocs.figures import render
from peatdocs.report.document import Chapter, Column, Heading, Paragraph, Span, Table
from tests.publish.web.pages import Parsed, broken_addresses, website
from tests.support import contents, make_site

MARKUP = '</title></script><blink a="b">{{ 7*7 }} &amp; é'
WORDS = (Paragraph((Span("Some words."),)),)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return make_site(tmp_path_factory.mktemp("web"))


@pytest.fixture(scope="module")
def built(site):
    return peatdocs.build(site, out=site.parent / "out", only="web").folder


@pytest.fixture(scope="module")
def pages(built):
    return {path.name: Parsed(path) for path in built.glob("*.html")}


def test_every_address_is_relative_and_leads_somewhere(built):
    assert list(broken_addresses(built)) == []


def test_every_page_has_the_marks_and_the_fingerprint_and_no_boilerplate(built, pages):
    fingerprint = json.loads((built / "manifest.json").read_bytes())["fingerprint"]
    assert {"index.html", "summary.html", "stability.html", "factors.html"} <= set(pages)
    for page in pages.values():
        assert "Draft" in page.text
        assert fingerprint in page.text
        assert "mkdocs" not in f"{page.text} {page.attributes}".lower()


def test_a_cached_build_draws_nothing_and_equals_the_fresh_one_wherever_it_is(site, built, monkeypatch):
    fresh = contents(built)
    moved = shutil.copytree(site, site.parent / "another pláce")
    monkeypatch.setattr(render, "as_pdf", lambda *_: pytest.fail("It was drawn again."))
    assert contents(peatdocs.build(moved, out=built, only="web").folder) == fresh
    assert not any(site.parent.name.encode() in data for data in fresh.values())


def test_the_home_page_offers_exactly_what_is_in_the_build(tmp_path):
    files = {"report.pdf", "appendices/A-logs.pdf", "parts/report-part-1-of-2.pdf", "results/a #1.csv", "rasters/z.tif"}
    for name in files:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(b"x")
    home = Parsed(website(tmp_path, Chapter("logs", "Logs", WORDS, appendix=True)) / "index.html")
    offered = {unquote(address) for address in home.values("href") if ".html" not in address and address[0] != "#"}
    assert {address for address in offered if not address.startswith("assets/")} == files | {"manifest.json"}
    assert "Appendix A: Logs 1 kB" in home.text


def test_users_text_stays_text(tmp_path):
    tables = [Table((Column(MARKUP, (MARKUP,) * rows),), caption=MARKUP) for rows in (2, 1001)]
    chapter = Chapter("one", MARKUP, (Heading(2, MARKUP), *tables))
    texts = dict.fromkeys(("title", "subtitle", "label", "consultant", "issue", "notice"), MARKUP)
    out = website(tmp_path, chapter, Chapter("two", MARKUP, WORDS), facts=(("Client", MARKUP),), **texts)
    for path in out.glob("*.html"):
        page = Parsed(path)
        assert "blink" not in page.tags
        assert not page.values("a")
        assert MARKUP in page.text
        assert "&lt;" not in page.text
