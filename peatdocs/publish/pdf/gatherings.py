"""Divides a document into gatherings: runs of pages that can be laid out without knowing the others.

Each starts a new page, so they can be laid out on several cores at once, and an edit changes only its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from peatdocs.publish.pdf import pagination
from peatdocs.report import document
from peatdocs.report.document import Block, Chapter

_MOST_PIECES = 6
"""A long appendix is cut after so many sheets or registers, which bounds the memory that WeasyPrint takes."""
_MOST_PHOTOGRAPHS = 20
"""A run of photographs is cut after this many, for the same reason. It is even, since two stand on a page."""


@dataclass(frozen=True)
class BlockRun:
    """Some blocks of one chapter, on pages of one shape."""

    chapter: Chapter
    shape: Literal["upright", "turned", "a3"]
    blocks: Sequence[Block]
    start: Literal["opening", "running-on", "continued", ""] = ""
    """``opening`` has the chapter's title on a new page, and ``running-on`` has it straight after the last chapter.

    ``continued`` follows a cut in a long run. It is empty for a run that starts where the page changes shape.
    """
    ends_page: bool = True
    """Whether what follows it starts a new page."""


def front(report: document.Report) -> list[list[BlockRun]]:
    """The gatherings between the cover and the contents."""
    return _gathered([each for chapter in report.front for each in _sections(chapter, opens=True, ends_page=True)])


def body(report: document.Report) -> list[list[BlockRun]]:
    """The gatherings after the contents.

    The summary has its page to itself. After it the chapters run on, so that short ones leave no empty pages.
    """
    opening = [number < 2 or chapter.appendix for number, chapter in enumerate(report.chapters)]
    next_opening = [*opening[1:], True]
    chapters = zip(report.chapters, opening, next_opening, strict=False)
    return _gathered([each for chapter, opens, ends in chapters for each in _sections(chapter, opens, ends)])


def _gathered(sections: Sequence[BlockRun]) -> list[list[BlockRun]]:
    """Group the runs into gatherings, with a new one for each run that starts a new page.

    A plan joins the gathering before it. Its drawing is added later, so WeasyPrint has next to nothing to do for it.
    """
    gatherings: list[list[BlockRun]] = []
    for section in sections:
        runs_on = gatherings and section.start == "running-on" and gatherings[-1][-1].shape == section.shape
        if not (runs_on or (gatherings and section.shape == "a3")):
            gatherings.append([])
        gatherings[-1].append(section)
    return gatherings


def _sections(chapter: Chapter, opens: bool, ends_page: bool) -> Iterator[BlockRun]:
    """A chapter as runs of blocks: its text, and then each of its plans.

    ``opens`` is whether the chapter starts a new page, and ``ends_page`` whether the next one does.
    """
    plans = [block for block in document.walk(chapter.blocks) if isinstance(block, document.Figure) and _is_plan(block)]
    text = _without_plans_or_maps(chapter.blocks)
    sections = []
    for turned, run in pagination.runs(text) or [(False, [])]:  # A chapter with no text still has its title.
        parts = (part for cut in _cut(run) for part in _cut_between_photographs(cut))
        for number, blocks in enumerate(parts):
            sections.append(BlockRun(chapter, "turned" if turned else "upright", blocks, "continued" if number else ""))
    sections[0] = replace(sections[0], start="opening" if opens else "running-on")
    sections[-1] = replace(sections[-1], ends_page=ends_page or bool(plans) or sections[-1].shape == "turned")
    yield from sections
    yield from (BlockRun(chapter, "a3", [replace(plan, caption="")]) for plan in plans)


def _is_plan(block: Block) -> bool:
    return isinstance(block, document.Figure) and block.kind == "plan"


def _without_plans_or_maps(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The blocks that go on A4 pages. A callout that held nothing else is left out too."""
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, document.Items):
            kept.append(replace(block, items=tuple(map(_without_plans_or_maps, block.items))))
        elif isinstance(block, document.Callout):
            if within := _without_plans_or_maps(block.blocks):
                kept.append(replace(block, blocks=within))
        elif not (_is_plan(block) or isinstance(block, document.WebMap)):
            kept.append(block)
    return tuple(kept)


def _cut(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks, cut at some of the places where they start a new page anyway."""
    cuts: list[list[Block]] = [[]]
    count = 0
    for piece in pagination.pieces(blocks):
        may_share_page = pagination.is_sheet(piece) and pagination.is_brief(piece)
        if count >= _MOST_PIECES and not may_share_page:
            cuts.append([])
            count = 0
        cuts[-1] += piece
        count += 1
    return cuts


def _cut_between_photographs(blocks: Sequence[Block]) -> Iterator[Sequence[Block]]:
    """The blocks, cut within any long run of photographs. A part's sheet is left whole."""
    start = in_a_row = 0
    has_sheet = any(pagination.is_sheet([block]) for block in blocks)
    for index, block in enumerate(() if has_sheet else blocks):
        in_a_row = in_a_row + 1 if isinstance(block, document.Figure) and block.kind == "photo" else 0
        if in_a_row > _MOST_PHOTOGRAPHS:
            yield blocks[start:index]
            start, in_a_row = index, 1
    yield blocks[start:]
