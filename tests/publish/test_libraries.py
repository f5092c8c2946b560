"""Guards on what we assume of a library beyond its public interface. test_glyph_codes.py has matplotlib's."""

import io
from contextlib import ExitStack
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from PIL import Image

from peatdocs import equations
from peatdocs.publish.office.word.pictures import of_equation
from peatdocs.publish.office.workbook import package
from peatdocs.publish.office.workbook.cells import Fixed, Formula, Typed
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn, WorkbookSheet

COVER = SimpleNamespace(title="Site", colour="#112233", issue="A", marks=(), fingerprint="0")
EVERY_SHAPE = (
    r"\frac{a}{b} + \sqrt[3]{x} + \boxed{c} + \cancel{d} + \xcancel{d} + \overline{e} + \vec{v} + \underbrace{f}_g"
    r" + \left(\sum_i^n \int y\right) + \text{in words} + \begin{array}{c|c} 1 & 2 \\ \hline 3 & 4 \end{array}"
)
DRAWN = {"path": {"d"}, "rect": {"x", "y", "width", "height"}}


def test_our_rows_keep_their_places_and_styles_among_xlsxwriters(tmp_path):
    frame, columns = io.BytesIO(), [SheetColumn("Words"), SheetColumn("Number", format="0.000")]
    with ExitStack() as scratch_files:
        book = Book(xlsxwriter.Workbook(frame, {"in_memory": True}), COVER, scratch_files)
        sheets = [WorkbookSheet(book, name, [10, 10], "About") for name in ("One", "Two")]
        for sheet in sheets:
            sheet.section("First", columns)
            sheet.add([sheet.name, Typed(1.5)])
            sheet.add(["<row> é", Fixed(2.5)])
            sheet.section("Second", columns)
            sheet.add(["Sum", Formula("B6+B7", 4.0)])
        book.close()
        package.write(frame, book.bodies, tmp_path / "book.xlsx")
    read = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert read.sheetnames == ["One", "Two"]
    for sheet in read:
        headings, blank = ("Words", "Number"), (None, None)
        first = [("First", None), headings, (sheet.title, 1.5), ("<row> é", 2.5)]
        second = [("Second", None), headings, ("Sum", "=B6+B7")]
        assert list(sheet.values)[3:] == [*first, blank, *second]
        assert [sheet[cell].number_format for cell in ("A6", "B6", "B7", "B11")] == ["General", *["0.000"] * 3]
        assert [bool(sheet[cell].font.italic) for cell in ("B6", "B7", "B11")] == [False, True, False]
        assert sheet["B6"].font.color.rgb != sheet["B11"].font.color.rgb


def test_ziamath_makes_only_the_shapes_that_the_word_file_can_draw():
    _, *shapes = ElementTree.fromstring(equations.as_svg(EVERY_SHAPE)).iter()
    assert {shape.tag.partition("}")[2] for shape in shapes} == set(DRAWN)
    for shape in shapes:
        assert set(shape.attrib) - {"fill", "stroke", "stroke-width"} == DRAWN[shape.tag.partition("}")[2]]


@pytest.mark.parametrize(
    ("shape", "middle", "edge"),
    [
        ('<rect x="2" y="2" width="6" height="6" fill="red"/>', (255, 0, 0), (255, 0, 0)),
        (
            '<rect x="2" y="2" width="6" height="6" fill="none" stroke="blue" stroke-width="2"/>',
            (255,) * 3,
            (0, 0, 255),
        ),
        ('<path d="M 2 2 L 8 2 L 8 8 L 2 8 Z" fill="#00ff00"/>', (0, 255, 0), (0, 255, 0)),
    ],
)
def test_an_equations_shapes_are_drawn_in_their_colours(shape, middle, edge):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10">{shape}</svg>'
    pixels = np.asarray(Image.open(io.BytesIO(of_equation(svg.encode()).data)).convert("RGB"))
    side = len(pixels)
    across = pixels[side // 2]
    assert [tuple(across[int(side * share)]) for share in (0.5, 0.25, 0.03)] == [middle, edge, (255, 255, 255)]
