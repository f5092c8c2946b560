"""The Peat Management Plan as a document. Its chapters here are the site's own, so that no test hangs on its words."""

import http.client
import io
import json
import random
import re
import threading
import zipfile
from urllib.parse import unquote, urlsplit

import pikepdf
import pytest
from PIL import Image

import peatdocs
from peatdocs.assessment.issuing import documents
from peatdocs.assessment.issuing.documents import PEAT_PLAN
from peatdocs.publish.preview.server import Server
from peatdocs.report.compose import compose_all
from tests.support import assessed, codes, make_site, report_text

FOLDER = "peat-management-plan"
SUMMARY = """\
Turves are kept {{ cite("bromhead1986") }}. See {{ ref("dug") }}, and {{ ref("stability") }}.

{{ table([{"id": "Pad"}], "Peat dug", [col("id", "Part")], label="dug") }}

{{ text("peat-plan-summary", 2) }}
"""
FILES = {f"templates/peat_plan/{name}.md": "{# #}" for name in (*PEAT_PLAN.chapter_names[1:], "opening")}
FILES |= {"templates/peat_plan/summary.md": SUMMARY, "text/peat-plan-summary.md": "# Our aims\n\nQuagmire first."}
del FILES["templates/peat_plan/references.md"]


def png(noise):
    buffer = io.BytesIO()
    Image.frombytes("RGBA", (128, 100), noise.randbytes(128 * 100 * 4)).save(buffer, "PNG")
    return buffer.getvalue()


def ask_for_the_plan(patch):
    patch.setattr(documents, "issued", lambda _: documents.DOCUMENTS)


@pytest.fixture
def planned(monkeypatch):
    ask_for_the_plan(monkeypatch)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    submission = {"max_file_mb": 0.1}
    noise = random.Random(1)
    pictures = {f"images/{name}.png": png(noise) for name in "ab"}  # Of 50 kB each, so that the plan is in parts.
    files = FILES | pictures | {"probes.csv": "id,peat_depth_m,slope_deg\nP1,1.2,4\n"}
    files["text/peat-plan-views.md"] = "![A](images/a.png)\n\n{{ new_page() }}\n\n![B](images/b.png)"
    with pytest.MonkeyPatch.context() as patch:
        ask_for_the_plan(patch)
        return peatdocs.build(make_site(folder, files, submission=submission), out=folder / "out")


def test_only_a_site_with_a_result_for_peat_management_has_the_plan():
    assert documents.issued({"stability"}) == (documents.REPORT,)
    assert documents.issued({"stability", "peat_management"}) == (documents.REPORT, PEAT_PLAN)


def test_the_plan_has_its_own_cover_numbers_and_references_and_the_reports_sign_off(tmp_path, planned):
    report, plan = compose_all(assessed(make_site(tmp_path, FILES, submission={"label": "App. 8", "prefix": "8."})))
    assert (plan.cover.subtitle, plan.cover.label, plan.cover.prefix) == ("Peat Management Plan", "", "")
    assert (plan.cover.fingerprint, plan.cover.marks) == (report.cover.fingerprint, ("Draft",))
    stability = next(chapter.number for chapter in report.chapters if chapter.name == "stability")
    assert f"See Table 1.1, and Chapter {stability} of the Peat Stability Assessment." in report_text(plan)
    assert [line[:8] for line in report_text(plan, "references").splitlines()] == ["Bromhead"]
    assert "This plan is a draft." in report_text(plan)
    assert "App. 8" not in report_text(plan)


def test_each_text_is_in_one_document(tmp_path, planned):
    texts = {
        "text/peat-plan-old-cuttings.md": "Turbary.",
        "text/peat-plan-forms.md": "---\nchapter: appendix\n---\nDocket.",
        "text/peat-plan-pits.md": "---\nchapter: reuse\n---\nBackfill.",
        "text/drains.md": "Grips.",
        "text/quoted.md": "Sphagnum.",
        "templates/peat_plan/summary.md": SUMMARY + '{{ text("quoted") }}',
    }
    report, plan = compose_all(assessed(make_site(tmp_path, FILES | texts)))
    words = {"Quagmire", "Turbary", "Docket", "Sphagnum", "Backfill", "Grips"}
    assert {word for word in words if word in report_text(report)} == {"Grips"}
    assert {word for word in words if word in report_text(plan)} == words - {"Grips"}
    headings = ["2 Where it goes", "3 Old cuttings", "4 References", "Appendix A: Forms"]
    assert [each.heading for each in plan.chapters][1:] == headings


@pytest.mark.parametrize(("name", "chapter"), [("peat-plan-pits", "stability"), ("pits", "reuse")])
def test_a_text_cannot_name_a_chapter_of_the_other_document(tmp_path, name, chapter):
    with pytest.raises(peatdocs.InputError, match=f"There is no chapter '{chapter}'"):
        peatdocs.check(make_site(tmp_path, {f"text/{name}.md": f"---\nchapter: {chapter}\n---\nWords."}))


def test_with_no_plan_the_sites_text_for_it_is_kept_with_a_warning_and_a_house_styles_is_left_out(tmp_path):
    (tmp_path / "house" / "text").mkdir(parents=True)
    (tmp_path / "house" / "style.yml").write_text("project: {consultant: Firm}")
    (tmp_path / "house" / "text" / "peat-plan-storage.md").write_text("Boilerplate.")
    assessment = assessed(make_site(tmp_path, {"text/peat-plan-summary.md": "Quagmire."}, house_style="../house"))
    (report,) = compose_all(assessment)
    assert "Quagmire" in report_text(report)
    assert "Boilerplate" not in report_text(report)
    assert [found.severity for found in assessment.findings if found.code == "text-without-plan"] == ["warning", "note"]


def test_a_misspelt_place_in_the_plan_is_warned_of(tmp_path, planned):
    assert "unused-text" in codes(assessed(make_site(tmp_path, {"text/peat-plan-sumary.md": "Words."})).findings)


def test_check_finds_a_fault_in_the_plans_text(tmp_path, planned):
    with pytest.raises(peatdocs.InputError, match=r"text/peat-plan-summary\.md, line 1.*'nowhere'"):
        peatdocs.check(make_site(tmp_path, FILES | {"text/peat-plan-summary.md": '{{ ref("nowhere") }}'}))


def test_the_plan_is_a_pdf_a_and_a_word_file_in_the_manifest(built):
    outputs = json.loads((built.folder / "manifest.json").read_text())["outputs"]
    assert {f"{FOLDER}.pdf", f"{FOLDER}.docx", f"{FOLDER}/index.html", f"{FOLDER}/summary.html"} <= set(outputs)
    with pikepdf.open(built.folder / f"{FOLDER}.pdf") as pdf:
        metadata = pdf.open_metadata()
        assert (metadata.pdfa_status, metadata["dc:title"]) == ("2B", "Test Wind Farm: Peat Management Plan")
    for name, has_text in ((FOLDER, True), ("report", False)):
        assert (b"Quagmire" in zipfile.ZipFile(built.folder / f"{name}.docx").read("word/document.xml")) == has_text


def test_the_plan_is_split_for_a_portal_with_no_page_lost(built):
    parts = sorted((built.folder / "parts").glob(f"{FOLDER}-part-*.pdf"))
    assert len(parts) > 1
    assert max(part.stat().st_size for part in parts) <= 100_000
    assert sum(len(pikepdf.open(part).pages) for part in parts) == len(
        pikepdf.open(built.folder / f"{FOLDER}.pdf").pages
    )


def test_a_preview_gives_the_plans_pages_the_script_that_reloads_them(built):
    with Server(0) as server:
        server.folder = built.folder
        for address in (f"{FOLDER}/", f"{FOLDER}/summary.html"):
            threading.Thread(target=server.handle_request).start()
            connection = http.client.HTTPConnection(urlsplit(server.url).netloc)
            connection.request("GET", f"/{address}")
            assert b"/.preview/reload.js" in connection.getresponse().read()
            connection.close()


def test_every_link_on_the_plans_pages_leads_somewhere_and_the_search_knows_them(built):
    pages = [built.folder / "index.html", *(built.folder / FOLDER).glob("*.html")]
    for page in pages:
        for address in re.findall(r'(?:href|src)="([^"]+)"', page.read_text(encoding="utf-8")):
            assert (page.parent / unquote(urlsplit(address).path)).exists(), (page.name, address)
    assert all(f'{FOLDER}.pdf"' in page.read_text(encoding="utf-8") for page in pages if page.name == "index.html")
    assert f'href="{FOLDER}/summary.html"' in (built.folder / "stability.html").read_text(encoding="utf-8")
    entries = json.loads((built.folder / "search" / "index.js").read_bytes().partition(b"=")[2])["entries"]
    (found,) = (entry for entry in entries if "Quagmire first." in entry.get("lines", ()))
    assert (found["address"], found["page"]) == (
        f"{FOLDER}/summary.html#summary-section-2",
        "Peat Management Plan › 1 Summary",
    )
    assert found["title"] == "1.1 Our aims"
