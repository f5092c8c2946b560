"""The contents, and the lists of plans, figures and tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from peatdocs.figures.drafting.lettering import wrapped
from peatdocs.report import document

_PAGE_MM, _TITLE_MM, _TEXT_WIDTH_MM = 251, 14, 140
_HEIGHTS_MM = {"heading": 13.5, "chapter": 6.67, "section": 4.87, "item": 4.13}
"""Of one line, as ``print.css`` sets it."""
_SPARE_MM = 5
"""For the error of an estimate."""


@dataclass(frozen=True)
class ContentsEntry:
    """One line of the contents. A heading has only its title."""

    level: Literal["heading", "chapter", "section", "item"]
    title: document.Text | str
    label: str = ""
    number: str = ""


def entries(report: document.Report) -> list[ContentsEntry]:
    """Every line, in order. A second document leaves out a list that would only spill onto a nearly empty page."""
    from peatdocs.assessment.issuing.documents import REPORT  # A worker needs only ``ContentsEntry`` from here.

    blocks = list(report.blocks())
    figures = [block for block in blocks if isinstance(block, document.Figure) and block.number]
    tables = [block for block in blocks if isinstance(block, document.Table) and block.number]
    appendices = [chapter for chapter in report.chapters if chapter.appendix]
    lists = {
        "Appendices": [ContentsEntry("item", each.title, each.name, f"Appendix {each.number}") for each in appendices],
        "Plans, at A3": [
            ContentsEntry("item", each.caption, each.label, each.name) for each in figures if each.kind == "plan"
        ],
        "Figures": [
            ContentsEntry("item", each.caption, each.label, each.name) for each in figures if each.kind == "figure"
        ],
        "Tables": [ContentsEntry("item", each.caption, each.label, f"Table {each.number}") for each in tables],
    }
    whole = _lines(report, lists)
    # A reader of a short second document finds its few tables by the chapters, and no link leads to these lists.
    if report.stem != REPORT.stem and _PAGE_MM < _height_mm(whole) + _SPARE_MM < 1.5 * _PAGE_MM:
        for title in ("Tables", "Figures"):
            del lists[title]
            shorter = _lines(report, lists)
            if _height_mm(shorter) + _SPARE_MM <= _PAGE_MM:
                return shorter
    return whole


def _lines(report: document.Report, lists: dict[str, list[ContentsEntry]]) -> list[ContentsEntry]:
    listed = (line for title, items in lists.items() if items for line in (ContentsEntry("heading", title), *items))
    return [*_chapters(report), *listed]


def _height_mm(lines: list[ContentsEntry]) -> float:
    height = float(_TITLE_MM)
    for line in lines:
        title = line.title if isinstance(line.title, str) else document.plain(line.title)
        height += _HEIGHTS_MM[line.level] * len(wrapped(title, _TEXT_WIDTH_MM, 9))
    return height


def _chapters(report: document.Report) -> Iterator[ContentsEntry]:
    for chapter in report.chapters:
        if not chapter.appendix:
            yield ContentsEntry("chapter", chapter.title, chapter.name, chapter.number)
            for block in chapter.blocks:
                if isinstance(block, document.Heading) and block.level == 2 and block.number:
                    yield ContentsEntry("section", block.title, block.label, block.number)
