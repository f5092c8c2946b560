import io
import re
import shutil
import subprocess
import tracemalloc
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import docx
import pypdf
import pytest
from PIL import Image

from peatdocs import bundles
from peatdocs.cache import Cache
from peatdocs.figures.catalogue import Drawing
from peatdocs.publish.office import data, word
from peatdocs.publish.publication import Publication
from peatdocs.report import document as blocks
from peatdocs.report.cover import cover
from peatdocs.report.document import Chapter, Column, Span
from peatdocs.report.numbering import Numbering
from tests.publish.office.schema import out_of_order
from tests.support import assessed, make_site

AWKWARD = "=1+1 <w:b/> & {{ 7*7 }} Mór\x01\x0b"


def table(rows, **options):
    ids = Column("Location", tuple(f"P{number}" for number in range(rows)), foot=("Minimum",))
    factors = Column("cᵤ (kPa)", ("1.25",) * rows, True, "Strength", ("#fbe79a",) * rows, foot=("1.25",))
    return blocks.Table((ids, factors), **options)


def words(text):
    return blocks.Paragraph((Span(text),))


def publication_of(folder, *content):
    logo = io.BytesIO()
    Image.new("RGB", (300, 100), "teal").save(logo, "PNG")
    keys = {"title": "Cnoc & <Mór>", "report": {"colour": "#7a1f3d", "logo": "logo.png"}}
    assessment = assessed(make_site(folder, {"logo.png": logo.getvalue()}, **keys))
    chapters = [Chapter("stability", "Stability", content), Chapter("last", "Last", (words("End."),), appendix=True)]
    return Publication(assessment, Numbering(cover(assessment)).report([], chapters), Cache())


def sample(folder):
    return publication_of(
        folder,
        blocks.Heading(2, "Results", "#"),
        blocks.Paragraph(
            (Span("See "), Span("", target="wide"), Span(" or "), Span("this", url="https://example.org/?a&b"))
        ),
        blocks.Items(((words("One"), blocks.Items(((words("Inner"),),))), (words("Two"),)), start=1),
        blocks.Callout((words(AWKWARD),), "#f1aaa5"),
        blocks.Equation(r"F = \frac{c_u}{\tau}", label="undrained"),
        blocks.Facts(((AWKWARD, (Span("Value", bold=True),)),)),
        blocks.Table((Column(AWKWARD, (AWKWARD,)),), AWKWARD),
        blocks.Heading(2, "Every location", "#"),
        table(60, caption="Factors", label="wide", landscape=True),
        blocks.Figure(Drawing("plans.probes"), "Probes", "plan"),
    )


def write_all(folder):
    publication = sample(folder)
    word.write(publication, folder / "report.docx")
    assessment, cache = publication.assessment, publication.cache
    gis = [start(assessment, cache) for start in (data.start_layers, data.start_rasters)]
    for bundle in (*data.start_spreadsheets(assessment, cache, folder), *gis):
        bundles.put(bundles.unpacked(bundle()), folder)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    write_all(folder)
    return folder


@pytest.fixture(scope="module")
def report(folder):
    return docx.Document(folder / "report.docx")


def styled(report, name):
    return [paragraph.text.strip() for paragraph in report.paragraphs if paragraph.style.name == name]


def test_headings_have_heading_styles_and_are_in_the_contents(report):
    assert styled(report, "Heading 1") == ["Stability", "Last"]
    assert styled(report, "Heading 2") == ["Results", "Every location"]
    assert styled(report, "toc 1") == ["1\tStability", "Appendix A\tLast"]
    assert styled(report, "toc 2") == ["1.1\tResults", "1.2\tEvery location"]
    assert "Table 1.2\tFactors" in styled(report, "table of figures")
    assert str(report.styles["Heading 1"].font.color.rgb) == "7A1F3D"


def test_a_table_has_every_row_and_headings_that_repeat(report):
    rows = report.tables[-1].rows
    assert [[cell.text for cell in rows[number].cells] for number in (0, 1, 61, 62)] == [
        ["", "Strength"],
        ["Location", "cu (kPa)"],
        ["P59", "1.25"],
        ["Minimum", "1.25"],
    ]
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in rows[:3]] == [True, True, False]
    assert rows[1].cells[1].paragraphs[0].runs[1].font.subscript


def test_words_are_broken_before_numbers_in_a_table_that_is_too_wide(tmp_path):
    names = [Column("Place", ("Llanfairpwllgwyngyllgogerychwyrndrobwll",))] * 2
    numbers = [Column("Mean", ("1000.5",), numeric=True)] * 12
    word.write(publication_of(tmp_path, blocks.Table((*names, *numbers))), path := tmp_path / "report.docx")
    widths = [column.width.pt for column in docx.Document(path).tables[-1].columns]
    # At 7 pt, five digits of half an em and a point of a quarter, with 4.5 pt of margin on each side.
    assert min(widths[2:]) >= 2.75 * 7 + 9
    assert sum(widths) <= 170 / 25.4 * 72 + 1


def test_wide_tables_turn_the_page_and_plans_are_on_a3_at_full_size(report):
    sizes = [(round(section.page_width.mm), round(section.page_height.mm)) for section in report.sections]
    assert sizes == [(210, 297), (210, 297), (297, 210), (420, 297), (210, 297)]
    (width,) = report.element.xpath("//wp:anchor/wp:extent/@cx")
    assert int(width) / 36_000 == pytest.approx(420, abs=0.3)


def test_the_cover_header_and_footer_say_what_the_report_is(report):
    assert styled(report, "Title") == ["Cnoc & <Mór>"]
    assert report.sections[1].header.paragraphs[0].text.startswith("Cnoc & <Mór>")
    assert re.match(r"Draft · Fingerprint [0-9a-f]{12}\tPage", report.sections[1].footer.paragraphs[0].text)
    assert len(report.inline_shapes) == 1  # The logo.


def test_awkward_text_stays_text(report):
    plain = "=1+1 <w:b/> & {{ 7*7 }} Mór"
    assert styled(report, "Callout") == [plain]
    assert report.tables[-2].cell(1, 0).text.strip() == plain


def test_every_part_is_well_formed_and_every_reference_leads_somewhere(folder):
    with zipfile.ZipFile(folder / "report.docx") as package:
        parts = {name: package.read(name) for name in package.namelist()}
    trees = {name: ElementTree.fromstring(xml) for name, xml in parts.items() if name.endswith((".xml", ".rels"))}
    body, relations = parts["word/document.xml"].decode(), trees["word/_rels/document.xml.rels"]
    assert set(re.findall(r'r:(?:id|embed)="([^"]+)"', body)) <= {each.get("Id") for each in relations}
    assert {f"word/{each.get('Target')}" for each in relations if not each.get("TargetMode")} <= set(parts)
    assert set(re.findall(r"_Ref\d+", body)) == set(re.findall(r'w:name="(_Ref\d+)"', body))
    assert set(re.findall(r'Style w:val="(\w+)"', body)) <= set(
        re.findall(r'styleId="(\w+)"', parts["word/styles.xml"].decode())
    )
    assert body.count('"begin"') == body.count('"end"')
    assert " REF _Ref" in body


def test_the_same_inputs_give_the_same_bytes_in_another_folder(folder, tmp_path):
    write_all(tmp_path)
    for name in (
        "report.docx",
        "calculations.xlsx",
        "results.xlsx",
        "site.gpkg",
        *(f"rasters/{tif.name}" for tif in folder.glob("rasters/*")),
    ):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes(), name


def test_a_long_table_is_not_held_in_memory(tmp_path):
    columns = table(10_000).columns
    publication = publication_of(
        tmp_path, blocks.Table((replace(columns[0], cells=("P",) * 10_000), *columns[1:] * 13))
    )
    word.write(publication, tmp_path / "warm.docx")
    tracemalloc.start()
    word.write(publication, tmp_path / "long.docx")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    with zipfile.ZipFile(tmp_path / "long.docx") as package:
        assert peak < package.getinfo("word/document.xml").file_size / 5


def test_properties_are_in_the_order_of_the_schema(folder):
    assert out_of_order(folder / "report.docx") == []


@pytest.mark.office
def test_libreoffice_opens_it_and_numbers_it_as_we_do(folder, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [shutil.which("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, folder / "report.docx"], check=True, capture_output=True, timeout=600)
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(tmp_path / "report.pdf").pages]
    assert all(pages)
    assert re.search(r"Stability\.+ ?3 ", pages[1])
    assert "See Table 1.2 or this" in " ".join(pages)
    assert sum("Location c" in page for page in pages) > 1
