"""Tables that are drawn into WeasyPrint's pages, read back with another library."""

import io
import re
import unicodedata
from dataclasses import replace

import pypdfium2
import pytest
from pypdf import PdfReader

from peatdocs.cache import Cache
from peatdocs.figures.drafting.lettering import ems, in_typeface
from peatdocs.publish import pdf
from peatdocs.publish.pdf.strips import StripTable, wrapped
from peatdocs.publish.publication import Publication
from peatdocs.report.document import Callout, Chapter, Column, Heading, Items, Paragraph, Span, Table
from tests.support import assessed, composed, make_site

MARGIN_POINTS = 22 * 72 / 25.4


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """Gives the PDF of a report that has one chapter, of these blocks."""
    files = {"probes.csv": "id,peat_depth_m,slope_deg\nA,0,"}
    assessment, cache = assessed(make_site(tmp_path_factory.mktemp("site"), files)), Cache()
    report = composed(assessment)

    def printed(*blocks):
        chapters = (Chapter("trial", "Trial", blocks, "1"),)
        return pdf.whole(Publication(assessment, replace(report, front=(), opening=(), chapters=chapters), cache))

    return printed


def chapter_pages(data):
    """The text of each page after the cover and the contents, in the order in which it is drawn."""
    with pypdfium2.PdfDocument(data) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document][2:]


def words(text):
    return Paragraph((Span(text),))


def table(*cells, **fields):
    return Table((Column("Heading", cells),), **fields)


def test_a_table_is_read_between_its_caption_and_its_note_wherever_it_stands(printed):
    (page,) = chapter_pages(
        printed(
            words("w1"),
            table("w3", caption="w2", number="1.1", label="first", note=(Span("w4"),)),
            Callout((words("w5"), table("w6"), words("w7"))),
            Items(((words("w8"), table("w9")), (table("w10"),))),
            words("w11"),
        )
    )
    assert re.findall(r"w(\d+)", page) == [str(number) for number in range(1, 12)]


@pytest.fixture(scope="module")
def long_tables(printed):
    """Two tables of many pages. A tall row and one in another typeface break the first into three runs."""
    first = [f"R{number:04}" for number in range(1200)]
    first[500] += " tall" * 60
    first[505] += " \N{SNOWMAN}"
    second = tuple(f"R{number:04}" for number in range(1200, 1601))
    targets = tuple("after" if cell == "R1400" else "" for cell in second)
    return printed(
        words("An opening."),
        table(*first, caption="First", number="1.1", label="first"),
        Table((Column("Heading", second, targets=targets, foot=("Foot",)),), "Second", "1.2", "second"),
        Heading(2, "Afterwards", "1.1", "after"),
        Paragraph((Span("Back", target="first"),)),
    )


def test_every_row_is_printed_once_and_in_order_under_its_headings(long_tables):
    pages = chapter_pages(long_tables)
    assert re.findall(r"R(\d{4})", " ".join(pages)) == [f"{number:04}" for number in range(1601)]
    assert all(re.match(r"Table 1\.[12], continued Heading R\d", page) for page in pages[1:])
    assert "R1600 Foot" in pages[-1]


def test_links_bookmarks_and_the_contents_count_the_pages_that_were_repeated(long_tables):
    reader, pages = PdfReader(io.BytesIO(long_tables)), ["", "", *chapter_pages(long_tables)]
    (second,) = (number for number, page in enumerate(pages) if "R1200" in page)
    (linking,) = (number for number, page in enumerate(pages) if "R1400" in page)
    last = len(pages) - 1
    assert reader.get_destination_page_number(reader.named_destinations["second"]) == second
    assert reader.get_destination_page_number(reader.outline[-1][0]) == last
    assert re.search(rf"Afterwards[ .]+{last + 1}\b", reader.pages[1].extract_text())
    links = {number: page["/Annots"] for number, page in enumerate(reader.pages) if number > 1 and "/Annots" in page}
    leads_to = {number: {note.get_object()["/Dest"] for note in notes} for number, notes in links.items()}
    assert leads_to == {linking: {"after"}, last: {"first"}}


def test_leaving_pages_out_for_weasyprint_moves_no_row(printed, monkeypatch):
    def places(caption):
        with pypdfium2.PdfDocument(printed(table(*map(str, range(403)), caption=caption), words("End"))) as document:
            texts = [page.get_textpage() for page in document]
            return [[round(text.get_rect(index)[1], 1) for index in range(text.count_rects())] for text in texts]

    abridged = places("bd")
    monkeypatch.setattr(StripTable, "abridged", property(lambda cut: [(strip, 0) for strip in cut.strips]))
    assert len(abridged) > 7 and places("db") == abridged  # Another caption, so that the cache does not answer.


def test_no_row_of_any_height_runs_into_the_footer(printed):
    cells = [f"R{number} " + "word " * (number * 37 % 200) for number in range(50)]
    with pypdfium2.PdfDocument(printed(table(*cells))) as document:
        feet = [page.get_textpage().get_text_bounded(top=MARGIN_POINTS) for page in document]
    assert len(feet) > 5 and not any("word" in foot for foot in feet)


@pytest.mark.parametrize("cell", ["word " * 40, "word \N{SNOWMAN} " * 30])
def test_a_table_deep_in_lists_and_quotations_keeps_within_the_margin(printed, cell):
    block = Table((Column("First", (cell,)), Column("Last", ("end",))))
    for _ in range(3):
        block = Items(((Callout((block,)),),))
    with pypdfium2.PdfDocument(printed(block)) as document:
        within = document[2].get_textpage().get_text_bounded(right=190 * 72 / 25.4)
    assert "Last" in within and "end" in within


def test_a_last_row_that_is_taller_than_a_page_has_the_headings_on_each(printed):
    pages = chapter_pages(printed(table(*map(str, range(61)), "tall " * 4000)))
    assert len(pages) > 2 and all("Heading" in page for page in pages)


def test_more_characters_than_one_font_holds_are_all_copied_out(printed):
    letters = [chr(code) for code in range(0xC0, 0x460) if unicodedata.category(chr(code)) in ("Lu", "Ll")]
    letters = [each for each in letters if in_typeface(each) and unicodedata.is_normalized("NFKC", each)]
    cells = ["".join(letters[start : start + 20]) for start in range(0, len(letters), 20)]
    assert len(letters) > 256 and " ".join(cells) in chapter_pages(printed(table(*cells)))[0]


@pytest.mark.parametrize(
    ("text", "room", "lines"),
    [
        ("a strength of 8 kPa", "a strength of 8 k", ["a strength of", "8 kPa"]),
        ("as in Table 7.2", "as in Table 7", ["as in", "Table 7.2"]),
        ("the machine-cut peat", "the machine-c", ["the machine-", "cut peat"]),
        ("down to -0.5", "down to -0", ["down to", "-0.5"]),
        ("xxxxxxxx x", "xxxxx.", ["xxxxx", "xxx x"]),
    ],
)
def test_a_cell_is_wrapped_where_a_reader_would_break_it(text, room, lines):
    assert wrapped(text, ems(room)) == lines


def test_words_are_broken_before_numbers_in_a_table_that_is_too_wide(printed):
    names = [Column("Place", ("Llanfairpwllgwyngyllgogerychwyrndrobwll",))] * 2
    numbers = [Column("Mean", (f"{1000 + number}.5",), numeric=True) for number in range(13)]
    (page,) = chapter_pages(printed(Table((*names, *numbers))))
    assert " ".join(column.cells[0] for column in numbers) in page


@pytest.mark.parametrize("rows", [1, 61])
def test_a_number_and_its_unit_do_not_run_into_the_next_column(printed, rows):
    volumes = Column("Load", ("12,345,678 kN/m³", *[""] * (rows - 1)))
    remarks = Column("Remark", ("Next\n" + "word " * 60, *["word " * 20] * (rows - 1)))
    with pypdfium2.PdfDocument(printed(Table((volumes, remarks, remarks)))) as document:
        text = document[2].get_textpage()
        unit, following = (text.search(each).get_next()[0] for each in ("³", "Next"))
        assert text.get_charbox(unit)[2] < text.get_charbox(following)[0]


def test_the_first_column_of_a_form_breaks_no_id(printed):
    remarks = Column("Remark", ("word " * 60,))
    (page,) = chapter_pages(printed(Table((Column("Id", ("100200",)), remarks, remarks), form=True)))
    assert "100200" in page
