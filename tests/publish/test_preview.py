import json
import queue
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

import peatdocs
from peatdocs.figures import render
from tests.support import make_site


class Watched:
    """A site under preview."""

    def __init__(self, folder):
        files = {"text/walkover.md": "The bog is dry.", "../house/style.yml": "project: {consultant: First Firm}"}
        self.site, self.builds = make_site(folder, files, house_style="../house"), queue.Queue()
        self.preview = peatdocs.serve(self.site, port=0, on_build=self.builds.put)
        self.builds.get_nowait()

    def save(self, name, text):
        """Change a file in one step, and give the outcome of the build that follows."""
        (draft := self.site / ".draft").write_text(text, encoding="utf-8")
        draft.replace(self.site / name)
        return self.builds.get(timeout=120)

    def get(self, path, **headers):
        connection = HTTPConnection(urlsplit(self.preview.url).netloc)
        try:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    made = Watched(tmp_path_factory.mktemp("preview"))
    with made.preview:
        yield made


def test_an_edited_paragraph_appears_with_nothing_drawn_again(watched, monkeypatch):
    monkeypatch.setattr(render, "as_pdf", lambda *_: pytest.fail("It was drawn again."))
    assert isinstance(watched.save("text/walkover.md", "The bog is quaking."), peatdocs.Summary)
    assert "The bog is quaking." in watched.get("/investigation.html")[1]
    assert sorted(path.name for path in watched.site.parent.iterdir()) == ["house", "site"]


def test_an_error_keeps_the_last_good_site_until_it_is_mended(watched):
    good = watched.get("/investigation.html")
    assert isinstance(watched.save("text/walkover.md", "{{ nonsense }}"), peatdocs.InputError)
    assert watched.get("/investigation.html") == good
    assert "text/walkover.md" in json.loads(watched.get("/.preview/state")[1])["problem"]
    watched.save("text/walkover.md", "Mended.")
    assert json.loads(watched.get("/.preview/state")[1])["problem"] == ""


def test_the_house_style_is_watched_too(watched):
    watched.save("../house/style.yml", "project: {consultant: Second Firm}")
    assert "Second Firm" in watched.get("/")[1]


def test_it_serves_only_the_build_and_only_to_this_computer(watched):
    assert urlsplit(watched.preview.url).hostname == "127.0.0.1"
    assert watched.get("/results/fos.csv")[0] == 200
    assert watched.get("/../cache/")[0] == 404
    assert watched.get("/", Host="another.example")[0] == 403


def test_a_port_in_use_gets_a_message(watched):
    with pytest.raises(peatdocs.UsageError, match="in use"):
        peatdocs.serve(watched.site, port=urlsplit(watched.preview.url).port)


def test_a_site_with_errors_is_not_served(tmp_path):
    with pytest.raises(peatdocs.InputError):
        peatdocs.serve(make_site(tmp_path, materials=None), port=0)


@pytest.mark.browser
def test_the_open_page_shows_an_error_and_then_reloads(page, watched):
    page.goto(watched.preview.url + "investigation.html")
    watched.save("text/walkover.md", "{{ nonsense }}")
    page.get_by_role("alert").filter(has_text="text/walkover.md").wait_for()
    watched.save("text/walkover.md", "Cotton grass abounds.")
    page.get_by_text("Cotton grass abounds.").wait_for()
