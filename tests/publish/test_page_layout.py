"""Where figures, page breaks and the cover's words fall on the page, read back with another library."""

import io
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from peatdocs.cache import Cache
from peatdocs.figures.catalogue import Drawing
from peatdocs.publish import pdf
from peatdocs.publish.publication import Publication
from peatdocs.report.document import Callout, Chapter, Column, Figure, Heading, Items, PageBreak, Paragraph, Span, Table
from tests.support import assessed, composed, make_site

CHART = Figure(Drawing("method.flow_chart"), "")
RIGHT_MARGIN_POINTS = round(190 * 72 / 25.4)


@pytest.fixture(scope="module")
def assessment(tmp_path_factory):
    picture = io.BytesIO()
    Image.new("RGB", (1600, 400), "black").save(picture, "PNG")
    files = {"probes.csv": "id,peat_depth_m,slope_deg\nA,0,", "images/wide.png": picture.getvalue()}
    return assessed(make_site(tmp_path_factory.mktemp("site"), files))


@pytest.fixture(scope="module")
def printed(assessment):
    """Gives the pages of a report that has one chapter, of these blocks. The chapter starts on the third."""
    report, cache = replace(composed(assessment), front=(), opening=()), Cache()

    def printed(*blocks, **cover):
        trial = replace(report, cover=replace(report.cover, **cover), chapters=(Chapter("trial", "Trial", blocks),))
        return list(pypdfium2.PdfDocument(pdf.whole(Publication(assessment, trial, cache))))

    return printed


def words(text):
    return Paragraph((Span(text),))


def dark(page):
    """Which pixels have ink, at one to a point."""
    return np.asarray(page.render().to_pil().convert("L")) < 128


def test_a_drawing_in_a_quotation_is_not_hidden_by_its_ground(printed):
    assert dark(printed(Callout((CHART,)))[2]).sum() > 0.7 * dark(printed(CHART)[2]).sum()


@pytest.mark.parametrize("is_drawn", [True, False])
def test_a_figure_deep_in_lists_keeps_within_the_margin(printed, assessment, is_drawn):
    block = CHART if is_drawn else Figure(assessment.site.images["images/wide.png"], "")
    for _ in range(3):
        block = Items(((block,),))
    assert not dark(printed(block)[2])[:, RIGHT_MARGIN_POINTS + 1 :].any()


def test_a_plan_in_a_list_or_a_quotation_has_its_own_sheet(printed):
    plan = replace(CHART, kind="plan")
    pages = printed(Items(((words("First"), plan), (Callout((plan,)),))))
    assert [round(page.get_width() * 25.4 / 72) for page in pages[2:]] == [210, 420, 420]


def test_a_page_break_beside_a_turned_table_leaves_no_empty_page(printed):
    wide = Table((Column("Heading", ("Wide",)),), landscape=True)
    pages = printed(words("Before"), PageBreak(), wide, PageBreak(), words("After"))
    assert [page.get_textpage().get_text_range().split()[0] for page in pages[2:]] == ["Trial", "Heading", "After"]


@pytest.mark.parametrize("has_picture", [True, False])
def test_a_full_cover_has_all_its_words_one_below_another(printed, assessment, has_picture):
    most = "Ó Dálaigh " * 20
    cover = printed(
        words("Text"),
        label="Label",
        title=most,
        subtitle=most,
        facts=(("Client", most), ("Location", most), ("Reference", most[:80]), ("Revision", "A"), ("Date", "Today")),
        notice=f"{most * 4} Last",
        consultant=f"Firm {most}",
        picture=assessment.site.images["images/wide.png"] if has_picture else None,
    )[0]
    text = cover.get_textpage()
    boxes = [text.get_charbox(text.search(each).get_next()[0]) for each in ("Label", "Last", "Firm", "Fingerprint")]
    levels = [cover.get_height(), *(level for _, bottom, _, top in boxes for level in (top, bottom)), 0]
    assert levels == sorted(levels, reverse=True)


@pytest.mark.parametrize("lines", [0, 70])
def test_a_section_after_the_last_sheet_is_no_part_of_it(printed, lines):
    sheet = (Heading(2, "T1", page="works/t1"), CHART)
    section = (Heading(2, "Remarks", "1.1", "remarks"), replace(CHART, caption="Its caption"), *[words("Line")] * lines)
    texts = [page.get_textpage().get_text_range() for page in printed(*sheet, *section)]
    after = " ".join(texts[4:])  # The chapter's title and the sheet have a page each.
    assert "Its caption" in after and "Assessment ·" not in after


@pytest.mark.parametrize("paragraphs", [3, 4, 5])
def test_a_heading_is_not_parted_from_the_words_that_lead_to_a_turned_table(printed, paragraphs):
    wide = Table((Column("Heading", ("Wide",)),), landscape=True)
    pages = printed(words("Before"), Heading(2, "Section"), *[words("Lead")] * paragraphs, wide)
    (text,) = (text for page in pages[2:] if "Section" in (text := page.get_textpage().get_text_range()))
    assert "Lead" in text
