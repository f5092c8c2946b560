"""What lets a reviewer edit the Word file: its numbering, its fields and its equations."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import docx
import pytest

from peatdocs.cache import Cache
from peatdocs.figures.catalogue import Drawing
from peatdocs.publish.office import word
from peatdocs.publish.office.word import omml
from peatdocs.publish.office.word.fields import WordFields
from peatdocs.publish.publication import Publication
from peatdocs.report.cover import cover
from peatdocs.report.document import Chapter, Column, Equation, Figure, Heading, Paragraph, Span, Table, WebMap
from peatdocs.report.numbering import Numbering
from tests.publish.office.schema import out_of_order
from tests.support import ROOT, assessed, make_site

FORMULAS = {  # In a notation of this test's own: each element of Office Math, with what it holds.
    r"\frac{c_u}{\gamma z}": "f(num(sSub(e(c)sub(u)))den(γz))",
    r"\cos^2\beta \tan\varphi'": "func(fName(sSup(e(cos)sup(2)))e(β))func(fName(tan)e(φ′))",
    r"\sum W \sin\alpha - M": "nary[∑ undOvr 1 1](sub()sup()e(Wfunc(fName(sin)e(α))))−M",
    r"\int_0^H z = a": "nary[∫ subSup](sub(0)sup(H)e(z))=a",
    r"(a + b)^2 |x|": "sSup(e(d[( )](e(a+b)))sup(2))d[| |](e(x))",
    r"\left[ a \right. [0, 1)": "d[[ ](e(a))[0,1)",
    r"\sqrt{x} \sqrt[3]{y}": "rad[1](deg()e(x))rad(deg(3)e(y))",
    r"\bar{x} \overline{AB} 30^\circ": "acc[\u0305](e(x))bar[top](e(AB))30°",
    r"c'_F x_i^2": "sSub(e(c′)sub(F))sSubSup(e(x)sub(i)sup(2))",
    r"\max_i z < 5\%": "func(fName(limLow(e(max)lim(i)))e(z))<5%",
    r"\underbrace{a}_{b}": "limLow(e(groupChr[⏟ bot top](e(a)))lim(b))",
    r"\begin{cases} a & b \\ c \end{cases}": "d[{ ](e(m[1 left 1 left](mr(e(a)e(b))mr(e(c)e(\u200b)))))",
    r"a = b \\ = c": "eqArr(e(a=b)e(=c))",
}
TARGETS = ("ground", "slopes", "depths", "deep", "probes", "factors", "first", "works", "t2", "checks", "pits")
AS_BUILT = "Chapter #1; Chapter #2; Section #1.2; Section #1.2.1; Table #1.1; Table #2.1; Equation #2.1; Appendix #B; "
AS_BUILT += "Section #B.2; Section #B.2.1; Table #B.1;"
AS_EDITED = "Chapter #1; Chapter #3; Section #1.3; Section #1.3.1; Table #1.2; Table #3.1; Equation #3.1; Appendix #B; "
AS_EDITED += "Section #B.3; Section #B.3.1; Table #B.1;"


def built_in_equations():
    templates = (path.read_text("utf-8") for path in (ROOT / "peatdocs/report/templates").rglob("*.md"))
    calls = (found for text in templates for found in re.findall(r'equation\("(.+?)"(?:, label=|\))', text))
    return [re.sub(r'" ~ .+? ~ "', "1.3", call).replace("\\\\", "\\") for call in calls]


def shape(element):
    name = element.tag.rpartition("}")[2]
    if name == "r":
        return "".join(element.itertext())
    values = [value for each in element.findall(f"{{m}}{name}Pr//*") for value in each.attrib.values()]
    inside = "".join(shape(child) for child in element if not child.tag.endswith("Pr"))
    return inside if name == "all" else f"{name}{'[' + ' '.join(values) + ']' if values else ''}({inside})"


def written(folder, prefix="", formulas=()):
    def table(caption, label=""):
        among = ((), (), (Span("Near "), Span("T2", target="t2")))
        return Table(
            (Column("Part", ("T2", "Table 9", "Near T2"), targets=("t2", "pits", ""), texts=among),),
            caption,
            label=label,
        )

    references = Paragraph(tuple(span for target in TARGETS for span in (Span("", target=target), Span("; "))))
    ground = (
        *(references, Heading(2, "Survey", "#"), table("Probes", "probes"), Heading(2, "Aside")),
        *(Heading(2, "Depths", "#", "depths"), Heading(3, "Deep peat", "#", "deep")),
        Paragraph((Span("T2", target="t2"), Span(" and "), Span("the pits", target="pits"))),
    )
    numbered = (Equation(latex, label=f"e{index}") for index, latex in enumerate(formulas))
    slopes = (table("Factors", "factors"), Equation("F = 1", label="first"), *numbered, Equation(r"\color{red}{x}"))
    works = (
        *(WebMap("site", "Map"), Heading(2, "T1", "#", page="works/t1"), Paragraph((Span("Passes."),))),
        *(Heading(2, "T2", "#", "t2", page="works/t2"), Heading(3, "Checks", "#", "checks"), table("Pits", "pits")),
    )
    chapters = [
        *(Chapter("ground", "Ground", ground), Chapter("slopes", "Slopes", slopes)),
        *(Chapter("data", "Data", (table("Vanes"),), appendix=True), Chapter("works", "Works", works, appendix=True)),
    ]
    assessment = assessed(make_site(folder, submission={"prefix": prefix}))
    report = Numbering(cover(assessment)).report([], chapters)
    word.write(Publication(assessment, report, Cache()), folder / "report.docx")
    return folder / "report.docx"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return written(tmp_path_factory.mktemp("editing"), formulas=FORMULAS)


def paragraph(file, start):
    return next(each for each in reversed(docx.Document(file).paragraphs) if each.text.startswith(start))


@pytest.mark.parametrize("latex", FORMULAS)
def test_an_equation_keeps_its_structure(latex):
    tree = ElementTree.fromstring(f'<all xmlns:m="m" xmlns:w="w">{omml.of_latex(latex)}</all>')
    assert shape(tree) == FORMULAS[latex]


def test_every_built_in_equation_is_native():
    equations = built_in_equations()
    assert len(equations) >= 18
    assert [latex for latex in equations if omml.of_latex(latex) is None] == []


@pytest.mark.parametrize(
    "latex", [r"\color{red}{x}", r"\cancel{x}", r"a \not= b", r"\begin{array}{l|r} a & b \end{array}", r"\text{<b/>}"]
)
def test_what_would_lose_its_meaning_is_not_converted(latex):
    assert omml.of_latex(latex) is None


def test_only_the_equation_that_cannot_be_converted_is_a_picture(file):
    body = docx.Document(file).element
    assert len(body.xpath("//m:oMathPara")) == len(FORMULAS) + 1
    assert body.xpath("//wp:docPr/@descr") == [r"\color{red}{x}"]


def test_the_markup_is_as_word_wants_it(file):
    assert out_of_order(file) == []
    body = docx.Document(file).element
    names, ids = (body.xpath(f"//w:bookmarkStart/@w:{key}") for key in ("name", "id"))
    assert all(re.fullmatch(r"_Ref\d{9}", name) for name in names)
    assert len(set(names)) == len(set(ids)) == len(names)
    assert sorted(ids) == sorted(body.xpath("//w:bookmarkEnd/@w:id"))
    assert not body.xpath("//w:tbl[following-sibling::*[1][self::w:tbl]]")  # Word would join the two.


def test_a_reference_is_a_field_that_holds_the_reports_number(file):
    references = paragraph(file, "Chapter 1;")
    assert references.text.strip() == AS_BUILT.replace("#", "")
    assert [code.split()[0] for code in references._p.xpath(".//w:instrText/text()")] == ["REF"] * len(TARGETS)


def test_a_link_with_words_of_its_own_keeps_them(file):
    links = {
        paragraph(file, "T2 and")._p: ["T2", "the pits"],
        docx.Document(file).tables[-1]._tbl: ["T2", "Table 9", "T2"],
    }
    for holder, words in links.items():
        assert holder.xpath(".//w:hyperlink[@w:anchor]//w:t/text()") == words
        assert not holder.xpath(".//w:instrText")


def test_word_is_given_the_fields_of_its_own_captions(file):
    codes = paragraph(file, "Table B.1\u2002")._p.xpath(".//w:instrText[not(ancestor::*[local-name()='Fallback'])]")
    assert [code.text.strip() for code in codes] == [r"STYLEREF 1 \s", r"SEQ Table \* ARABIC \s 1"]


def test_the_sheets_of_a_tiled_plan_do_not_add_to_the_count_of_plans(tmp_path):
    plans = [
        Figure(Drawing("plans.probes", tile), "Probes", "plan") for tile in ((), (("tile", 1),), (("tile", 2),), ())
    ]
    report = Numbering(cover(assessed(make_site(tmp_path)))).report([], [Chapter("ground", "Ground", tuple(plans))])
    numbers = [WordFields(report).number(plan) for plan in report.chapters[0].blocks]
    assert ["".join(re.findall(r"<w:t [^>]*>([^<]*)", each)) for each in numbers] == ["1.1", "1.1.1", "1.1.2", "1.2"]
    assert [r"SEQ Plan \c" in each for each in numbers] == [False, True, True, False]


def test_each_sheet_but_the_first_starts_a_page(file):
    sheets = [each for each in docx.Document(file).paragraphs if each.style.name == "Appendix Heading 2"]
    assert [(each.text, each.paragraph_format.page_break_before) for each in sheets] == [("T1", None), ("T2", True)]


@pytest.mark.office
def test_libreoffice_gives_the_reports_numbers_and_follows_a_reviewers_changes(tmp_path):
    prefix, formulas = "8-1.", [*FORMULAS, *built_in_equations()]
    edits = ["Heading 2|New|Depths", "Caption|New|Probes", "Heading 1|New|Slopes", "Appendix Heading 2|New|T2"]
    script, profile = Path(__file__).with_name("libreoffice.py"), tmp_path / "profile"
    command = ["/usr/bin/python3", script, written(tmp_path, prefix, formulas), profile, *edits]
    before, after = json.loads(subprocess.run(command, check=True, capture_output=True, timeout=600).stdout)

    def lines(state, *styles):
        return [line for style, line in state["paragraphs"] if style.lower().startswith(styles)]

    def numbered(*texts):
        return [text.replace("#", prefix) for text in texts]

    assert lines(before, "heading", "appendix") == numbered(
        *("#1 Ground", "#1.1 Survey", "Aside", "#1.2 Depths", "#1.2.1 Deep peat", "#2 Slopes", "Appendix #A Data"),
        *("Appendix #B Works", "#B.1 T1", "#B.2 T2", "#B.2.1 Checks"),
    )
    captions = ("Table #A.1 Vanes", "Table #B.1 Pits")
    assert lines(before, "caption") == numbered("Table #1.1 Probes", "Table #2.1 Factors", *captions)
    assert lines(after, "caption") == numbered("1New", "Table #1.2 Probes", "Table #3.1 Factors", *captions)
    assert lines(after, "equation n") == numbered(*(f"(#3.{count + 1})" for count in range(len(formulas) + 1)))
    assert numbered(AS_BUILT)[0] in lines(before, "")
    assert numbered(AS_EDITED)[0] in lines(after, "")
    assert len(before["formulas"]) == len(formulas) + 1
    assert not any("<?>" in formula for formula in before["formulas"])
