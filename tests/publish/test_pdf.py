"""The PDF, read back with libraries other than those that wrote it."""

import io
import random
import re
import shutil

import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader

from peatdocs import bundles
from peatdocs.cache import Cache
from peatdocs.findings import InputError
from peatdocs.publish import pdf
from peatdocs.publish.pdf.parts import Cutter
from peatdocs.publish.publication import Publication
from peatdocs.publish.typesetting import Copy
from tests.support import SITES, assessed, composed, make_site

NO_PEAT = "id,peat_depth_m,slope_deg\nA,0,"
"""Probes that make the shortest report."""
LONG_WORD = "W" * 150
ODD_IDS = [LONG_WORD, "泥炭\U0010fff0", "Sliabh an Ḃó <b>", "many words " * 60 + "end"]


def written(site, out):
    assessment = assessed(site)
    out.mkdir()
    publication = Publication(assessment, composed(assessment), Cache())
    for bundle in pdf.start_binding(pdf.start(publication), publication):
        bundles.put(bundles.unpacked(bundle()), out)
    return out


def texts(path):
    with pypdfium2.PdfDocument(path) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def sideways_photograph():
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "CameraMaker"
    buffer = io.BytesIO()
    noise = Image.frombytes("RGB", (300, 200), random.Random(1).randbytes(180_000))
    noise.resize((3000, 2000)).save(buffer, "JPEG", exif=exif)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def slieveacurry(tmp_path_factory):
    return written(SITES / "slieveacurry", tmp_path_factory.mktemp("pdf") / "out")


@pytest.fixture(scope="module")
def pages(slieveacurry):
    return texts(slieveacurry / "report.pdf")


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """A signed report, within a larger one, with a long table of awkward ids and a photograph."""
    folder = tmp_path_factory.mktemp("awkward")
    ids = [*(f"N{number:03}x" for number in range(100)), *ODD_IDS, *(f"N{number}x" for number in range(100, 200))]
    files = {
        "probes.csv": "id,peat_depth_m,slope_deg\n" + "\n".join(f"{name},1,3" for name in ids),
        "photos/T1_north.jpg": sideways_photograph(),
        "text/walkover.md": f"{LONG_WORD}\n\n| Place | Remark |\n|-|-|\n| {LONG_WORD} | {'tall ' * 2500} last |",
    }
    revision = {"revision": "C", "date": "2026-03-11", "checked": "Checker", "approved": "Approver"}
    submission = {"prefix": "8-1.", "label": "Appendix 8-1", "max_file_mb": 0.4}
    site = make_site(folder, files, revisions=[revision], submission=submission, title=LONG_WORD)
    return site, written(site, folder / "out")


def test_the_cover_names_no_author_and_every_page_says_what_the_report_is(pages):
    assert "recomputation from published figures" in pages[0]
    for number, text in enumerate(pages[1:], 2):
        assert "Draft · Recomputation" in text
        assert f"Page {number} of {len(pages)}" in text
        assert re.search(r"Fingerprint [0-9a-f]{12}", text)


def test_the_contents_give_the_page_that_each_thing_is_on(pages):
    entries = re.findall(r"((?:Table|Figure|Plan) \w+\.\d+) [^.]*?(?:\. ?){3,}(\d+)", " ".join(pages[2:5]))
    assert len(entries) > 30
    for name, page in entries:
        assert name in pages[int(page) - 1]


def test_the_published_factors_are_in_the_appendix_under_repeated_headings(slieveacurry):
    appendix = texts(slieveacurry / "appendices" / "B-factors.pdf")
    assert "T8 1.89 Acceptable 112026 179412 0.60 16.0 5.03 1.89 2.52 1.96" in " ".join(appendix)
    assert sum(len(re.findall("Acceptable|No peat", page)) for page in appendix) == 159
    assert all("Undrained" in page for page in appendix)
    assert all("Table B.1, continued" in page for page in appendix[1:])


def test_each_register_has_one_page(slieveacurry):
    registers = texts(slieveacurry / "appendices" / "A-registers.pdf")
    assert [page.count("Contributory factor") for page in registers] == [1] * 23


def test_each_part_has_a_sheet_that_starts_a_page_and_names_it_in_the_header(slieveacurry):
    _, *sheets = texts(next((slieveacurry / "appendices").glob("*-part-by-part.pdf")))
    # The nine ponds have no position, and so no plan.
    assert [page.count("Design values") for page in sheets] == [1] * 23 + [2, 2, 2, 2, 1]
    assert "T1 Acceptable, but it needs action." in sheets[0] and "Assessment · T1 " in sheets[0]


def test_no_page_is_nearly_empty(slieveacurry):
    with pypdfium2.PdfDocument(slieveacurry / "report.pdf") as document:
        for number, page in enumerate(document, 1):
            body = page.render(scale=0.2, crop=(0, 62, 0, 62), grayscale=True).to_pil()
            *_, lowest = body.point(lambda shade: shade < 245).getbbox()
            assert lowest > 0.15 * body.height, number


def test_a_row_that_is_drawn_links_to_the_sheet_of_its_part(slieveacurry):
    reader = PdfReader(slieveacurry / "report.pdf")
    page = next(
        page
        for page in reader.pages
        if "factors of safety at every location" in page.extract_text() and "Easting" in page.extract_text()
    )
    assert "works-part-T1" in [note.get_object()["/Dest"] for note in page["/Annots"]]


def test_the_plans_are_a3_at_a_true_round_scale(slieveacurry, pages):
    sizes = [
        (round(page.mediabox.width), round(page.mediabox.height))
        for page in PdfReader(slieveacurry / "report.pdf").pages
    ]
    plans = [text for text, size in zip(pages, sizes, strict=True) if size == (1191, 842)]
    assert len(plans) == len(re.findall(r"Plan \d+\.\d+ ", " ".join(pages[2:5]))) > 2
    assert all("1:15,000" in text for text in plans)
    assert not any("Table" in text or "Figure" in text for text in plans)


def test_bookmarks_and_links_lead_somewhere(slieveacurry):
    reader = PdfReader(slieveacurry / "report.pdf")
    titles = [item.title for item in reader.outline if not isinstance(item, list)]
    assert {"Contents", "7 Stability", "Appendix A: Risk registers"} <= set(titles)
    targets = [note.get_object()["/Dest"] for page in reader.pages for note in page.get("/Annots", [])]
    assert len(targets) > 100
    assert set(targets) <= set(reader.named_destinations)


def fonts(resources):
    for font in resources.get("/Font", {}).values():
        yield font.get_object()
    for form in resources.get("/XObject", {}).values():
        if form.get_object()["/Subtype"] == "/Form" and form.get_object().get("/Resources", resources) != resources:
            yield from fonts(form.get_object()["/Resources"])


def test_every_file_has_what_pdf_a_asks_for(slieveacurry):
    for path in (slieveacurry / "report.pdf", *(slieveacurry / "appendices").iterdir()):
        reader = PdfReader(path)
        root = reader.trailer["/Root"]
        assert re.search(rb'pdfaid:part(>|=")2', root["/Metadata"].get_data())
        assert (root["/Lang"], root["/OutputIntents"][0]["/S"]) == ("en-GB", "/GTS_PDFA1")
        assert reader.metadata.title.startswith("Slieveacurry") and "/ID" in reader.trailer
        for font in (font for page in reader.pages for font in fonts(page["/Resources"])):
            face = font["/DescendantFonts"][0].get_object() if "/DescendantFonts" in font else font
            assert "/CharProcs" in face or {"/FontFile2", "/FontFile3"} & set(face["/FontDescriptor"])
            if face.get("/CIDToGIDMap", "/Identity") != "/Identity":
                assert face["/CIDToGIDMap"].get_data()[:2] == bytes(2)


def test_no_row_is_lost_and_nothing_runs_off_the_page(awkward):
    text = " ".join(texts(awkward[1] / "appendices" / "B-factors.pdf"))
    assert re.findall(r"N\d{3}x", text) == [f"N{number:03}x" for number in range(200)]
    assert "Sliabh" in text and "<b>" in text and "end" in text and text.count("Acceptable") == 204
    assert " last " in " ".join(texts(awkward[1] / "report.pdf"))
    with pypdfium2.PdfDocument(awkward[1] / "report.pdf") as document:
        for page in document:
            words = page.get_textpage()
            for left, bottom, right, top in map(words.get_rect, range(words.count_rects())):
                assert 50 < left < right < page.get_width() - 50 and 15 < bottom <= top < page.get_height() - 15


def test_a_row_taller_than_a_page_starts_where_it_stands_and_keeps_its_headings(awkward):
    pages = [page for page in texts(awkward[1] / "report.pdf") if "tall tall" in page]
    assert len(pages) > 1 and "Walkover" in pages[0]
    assert all("Place Remark" in page for page in pages)


def test_a_character_that_no_font_has_is_replaced_since_pdf_a_forbids_its_box(awkward):
    path = awkward[1] / "appendices" / "B-factors.pdf"
    assert "\N{REPLACEMENT CHARACTER}" in " ".join(texts(path))
    encodings = {
        str(font.get("/Encoding"))
        for font in fonts(PdfReader(path).pages[0]["/Resources"])
        if "/DescendantFonts" in font
    }
    assert encodings == {"/Identity-H"}  # A font with a box in use has a map of its own.


def test_a_prefix_goes_before_every_number(awkward):
    pages = texts(awkward[1] / "report.pdf")
    assert "Appendix 8-1" in pages[0] and "Page 8-1.2" in pages[1]
    assert "8-1.1 Non-technical summary" in pages[2] and "Table 8-1.B.1" in " ".join(pages)
    assert not any("Draft" in page for page in pages)


def test_a_photograph_is_upright_small_captioned_and_anonymous(awkward):
    path = awkward[1] / "appendices" / "A-photographs.pdf"
    assert "Photograph 8-1.A.1 T1 north" in texts(path)[0]
    (image,) = PdfReader(path).pages[0].images
    assert image.image.size == (525, 787)  # 100 mm tall, at 200 dots to the inch.
    assert not image.indirect_reference.get_object()["/Interpolate"].value  # PDF/A forbids it.
    assert b"CameraMaker" not in image.indirect_reference.get_object().get_data()


def test_parts_keep_to_the_limit_and_hold_every_page_once(slieveacurry, pages):
    with Cutter((slieveacurry / "report.pdf").read_bytes()) as cutter:
        parts = cutter.split([4, 10, 20], 0.3)
        with pytest.raises(InputError, match="max_file_mb"):
            cutter.split([], 0.001)
    assert len(parts) > 2 and max(map(len, parts)) <= 300_000
    assert [text for part in parts for text in texts(part)] == pages


def test_the_same_inputs_give_the_same_bytes_in_another_folder(awkward, tmp_path):
    site, out = awkward
    again = written(shutil.copytree(site, tmp_path / "moved"), tmp_path / "out")
    files = sorted(path.relative_to(out) for path in out.rglob("*.pdf"))
    assert any(path.parts[0] == "parts" for path in files)
    assert all((out / path).read_bytes() == (again / path).read_bytes() for path in files)


def test_no_line_breaks_after_its_first_word(tmp_path):
    """Lines of every length, so that in some of them only the space before the link overflows."""
    text = "\n\n".join(
        f"Start {'word ' * 19}{'i' * (n // 4)}{'t' * (n % 4)} a [link](#summary) end" for n in range(100)
    )
    site = make_site(tmp_path, {"text/summary.md": text, "probes.csv": NO_PEAT})
    lines = [
        line
        for page in PdfReader(written(site, tmp_path / "out") / "report.pdf").pages
        for line in page.extract_text().splitlines()
    ]
    assert sum(line.startswith("Start word") for line in lines) == 100


def test_a_numbered_list_keeps_its_first_number(tmp_path):
    files = {"text/summary.md": "7. Seventh\n8. Eighth", "probes.csv": NO_PEAT}
    pages = PdfReader(written(make_site(tmp_path, files), tmp_path / "out") / "report.pdf").pages
    (text,) = (text for page in pages if "Seventh" in (text := page.extract_text()))
    assert "7." in text and "8." in text


def test_an_edit_lays_out_only_its_own_pages_again_and_gives_the_bytes_of_a_first_build(tmp_path, monkeypatch):
    def built(words, cache):
        (site / "text" / "summary.md").write_text(words, encoding="utf-8")
        assessment = assessed(site)
        return pdf.whole(Publication(assessment, composed(assessment), cache))

    site, cache, copies = make_site(tmp_path, {"text/summary.md": "Draft.", "probes.csv": NO_PEAT}), Cache(), []
    built("The bog is wet.", cache)
    with monkeypatch.context() as patch:
        patch.setattr(Copy, "__call__", lambda copy, real=Copy.__call__: copies.append(copy.html) or real(copy))
        warm = built("The bog is very wet.", cache)
    # The cover and the document control give the fingerprint, which covers the text.
    assert ["very wet" in html for html in copies] == [False, False, True]
    monkeypatch.setenv("PEATDOCS_PROCESSES", "2")
    with (cache := Cache()).jobs.with_workers():
        assert built("The bog is very wet.", cache) == warm
