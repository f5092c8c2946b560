"""The manual builds, and what it and the README tell the reader to do works."""

import base64
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection

import pytest
import yaml

import peatdocs
from peatdocs.inputs.load import read_site
from tests import walk_through
from tests.publish.web.pages import Parsed
from tests.support import PROBES, ROOT, make_site

DOCS = ROOT / "docs"


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    revision = {"revision": "C", "date": "2026-03-11", "checked": "Checker", "approved": "Approver"}
    files = {"probes.csv": f"{PROBES}Steep,511260,680510,3,15\n"}
    site = make_site(folder, files, title="<blink>*Bog*", revisions=[revision])
    peatdocs.build(site, out=folder / "builds" / "my bog", only="results")
    variables = {"PEATDOCS_BUILDS": str(folder / "builds"), "PEATDOCS_FAILED": "broken", "NO_MKDOCS_2_WARNING": "1"}
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder / "manual"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | variables, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return folder / "manual"


def test_the_index_shows_each_report_and_each_failure(manual):
    index = Parsed(manual / "index.html")
    for expected in (
        "<blink>*Bog*",
        "C2026-03-11",
        "Issued",
        "0.57, unstable",
        "1 reservation",
        "brokenCould not be built",
    ):
        assert expected in index.text
    assert "my%20bog/manifest.json" in index.values("href")


def test_the_generated_pages_are_filled_in(manual):
    assert "reported-mismatch" in Parsed(manual / "findings.html").values("id")
    assert "peat_depth_m" in Parsed(manual / "inputs" / "tables.html").text
    assert "rests-on-judgement" in Parsed(manual / "works.html").text


@pytest.mark.browser
def test_the_manual_can_be_searched_from_a_folder(page, manual):
    page.goto((manual / "inputs" / "tables.html").as_uri())
    page.locator(".md-search__input").click()
    page.keyboard.type("nginx")
    page.locator(".md-search-result__link").filter(has_text="Publishing").first.click()
    page.wait_for_url("**/publishing.html*")


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(blocks(DOCS / "python.md", "python")[0], {})
    assert (tmp_path / "after" / "results" / "fos.csv").is_file()


def test_the_first_reports_site_is_sound(tmp_path):
    page = DOCS / "first-report.md"
    files = {"site.yml": blocks(page, "yaml")[0], "probes.csv": blocks(page, "csv")[0]}
    assert peatdocs.check(make_site(tmp_path, files)).lowest_factor


def test_the_walk_through_quotes_the_errors_and_warnings_that_its_files_give(tmp_path, monkeypatch):
    """Its later steps take minutes, so ``tests.manual_pictures`` follows those. Here they need only be readable."""
    monkeypatch.chdir(tmp_path)
    reader = walk_through.Reader()
    walk_through.mend_the_files(reader)
    while "peatdocs diff" not in reader.type_in():
        pass
    assert [revision.revision for revision in read_site(walk_through.SITE).settings.revisions] == ["A", "B"]


def test_ci_runs_the_readmes_test_command():
    assert blocks(ROOT / "README.md", "sh")[1].strip() in (ROOT / ".ci" / "run").read_text(encoding="utf-8")


@pytest.mark.skipif(not (shutil.which("sh") and shutil.which("python3")), reason="the workflow is for Linux")
def test_the_example_workflow_has_a_job_for_each_site(tmp_path):
    for name in ("b bog", "a"):
        (tmp_path / "sites" / name).mkdir(parents=True)
        (tmp_path / "sites" / name / "site.yml").touch()
    jobs = yaml.safe_load((DOCS / "examples" / "reports.yml").read_bytes())["jobs"]
    script = jobs["sites"]["steps"][-1]["run"]
    subprocess.run(["sh", "-c", script], cwd=tmp_path, env=os.environ | {"GITHUB_OUTPUT": "output"}, check=True)
    assert json.loads((tmp_path / "output").read_bytes().removeprefix(b"names=")) == ["a", "b bog"]


@pytest.fixture
def nginx(tmp_path):
    """The manual's recipe, on a free loopback port and with its folders here. Gives the status of a request."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    recipe = (DOCS / "examples" / "nginx.conf").read_text(encoding="utf-8")
    recipe = recipe.replace("/srv", str(tmp_path)).replace("8080", f"127.0.0.1:{port}")
    scratch = "".join(f"{kind}_temp_path scratch;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    files = {
        "nginx.conf": f"daemon off; master_process off; pid pid; events {{}} http {{access_log off;{scratch}{recipe}}}",
        "passwords/staff": "engineer:{PLAIN}test\n",
        "passwords/slieveacurry": "engineer:{PLAIN}test\nclient:{PLAIN}test\n",
    } | {f"reports/{folder}/index.html": "" for folder in (".", "slieveacurry/maps", "slieveacurry", "other", ".other")}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")

    def status(path, user=""):
        connection = HTTPConnection("127.0.0.1", port)
        key = base64.b64encode(f"{user}:test".encode()).decode()
        connection.request("GET", path, headers={"Authorization": f"Basic {key}"} if user else {})
        with connection.getresponse() as response:
            connection.close()
            return response.status

    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    assert program, "This test needs nginx on PATH."
    with subprocess.Popen([program, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]) as server:
        try:
            while not (tmp_path / "pid").exists():
                assert server.poll() is None
                time.sleep(0.05)
            yield status
        finally:
            server.terminate()


@pytest.mark.nginx
def test_the_servers_recipe_shows_a_client_their_own_report_only(nginx):
    paths = ("/", "/slieveacurry/", "/slieveacurry/maps/", "/other/", "/.other/")
    assert [nginx(path, "engineer") for path in paths] == [200, 200, 200, 200, 404]
    assert [nginx(path, "client") for path in paths] == [401, 200, 200, 401, 404]
    assert [nginx(path) for path in paths] == [401, 401, 401, 401, 404]
