"""Decides which blocks share a page. The pages are laid out once, so the heights here are estimates, in millimetres."""

import math
from collections.abc import Iterator, Sequence
from itertools import dropwhile, groupby, pairwise

from peatdocs.report import document
from peatdocs.report.document import Block

_LEAST_TAIL = 55.0
"""About a fifth of a page."""
_LINE, _LINE_CHARACTERS, _GAP = 4.8, 110, 2.4
_FIGURE = 60.0
_BESIDE_ROWS, _BESIDE_CHARACTERS = 12, 500


def runs(blocks: Sequence[Block]) -> list[tuple[bool, list[Block]]]:
    """Cut the blocks wherever the page turns, and give ``(is landscape, blocks)`` for each run.

    Turning starts a new page, so a page break at the start of a run is dropped. It would leave a page empty.
    """
    found = []
    for turned, pairs in groupby(zip(_turned(blocks), blocks, strict=True), key=lambda pair: pair[0]):
        run = list(dropwhile(lambda block: isinstance(block, document.PageBreak), (block for _, block in pairs)))
        if run:
            found.append((turned, run))
    return found


def pieces(blocks: Sequence[Block]) -> Iterator[Sequence[Block]]:
    """The blocks, cut after each page break, and before and after each sheet of a part of the works."""
    start = 0
    for index, (before, block) in enumerate(pairwise(blocks), 1):
        if isinstance(before, document.PageBreak) or is_sheet([block]) or _ends_sheet(blocks[start], block):
            yield blocks[start:index]
            start = index
    if blocks:
        yield blocks[start:]


def is_sheet(piece: Sequence[Block]) -> bool:
    """Whether some blocks start the sheet of a part of the works."""
    return isinstance(piece[0], document.Heading) and bool(piece[0].page)


def is_brief(sheet: Sequence[Block]) -> bool:
    """Whether a sheet has no plan or photograph, and so may share a page with another that has none."""
    return not any(isinstance(block, document.Figure) for block in sheet)


def parted(piece: Sequence[Block]) -> tuple[Sequence[Block], Sequence[Block], Sequence[Block]]:
    """Split some blocks that end a page into three: the body, the tail, and the closing page break if there is one.

    The tail is the last few blocks, up to about a fifth of a page. It is kept together, so that the last page is not
    left with only a line or two.
    """
    start = end = len(piece) - isinstance(piece[-1], document.PageBreak)
    height = 0.0
    while start and (height < _LEAST_TAIL or _bound(piece[start - 1], piece[start])):
        start -= 1
        height += sum(map(_height, document.walk([piece[start]])))
    return piece[:start], piece[start:end], piece[end:]


def rows(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks of a sheet, alone or in pairs that go side by side: a short table, and the facts that follow it."""
    made: list[list[Block]] = []
    for block in blocks:
        if made and _side_by_side(made[-1][-1], block):
            made[-1].append(block)
        else:
            made.append([block])
    return made


def _ends_sheet(first: Block, block: Block) -> bool:
    """Whether ``first`` heads a sheet, and ``block`` is a heading of its level, which starts something else."""
    if not (isinstance(first, document.Heading) and isinstance(block, document.Heading)):
        return False
    return bool(first.page) and block.level <= first.level


def _side_by_side(table: Block, facts: Block) -> bool:
    if not (isinstance(table, document.Table) and isinstance(facts, document.Facts)):
        return False
    return len(table) <= _BESIDE_ROWS and sum(len(document.plain(text)) for _, text in facts.rows) <= _BESIDE_CHARACTERS


def _bound(block: Block, following: Block) -> bool:
    """Whether a block must stay with the next, so that the tail may not start between them."""
    return isinstance(block, document.Heading) or _side_by_side(block, following)


def _height(block: Block) -> float:
    match block:
        case document.Paragraph():
            return _LINE * math.ceil(len(document.plain(block.text)) / _LINE_CHARACTERS) + _GAP
        case document.Table():
            return _LINE * (len(block) + 3)
        case document.Facts():
            return _LINE * len(block.rows)
        case document.Figure():
            return _FIGURE
        case document.Heading() | document.Equation():
            return 2 * _LINE
    return 0.0


def _turned(blocks: Sequence[Block]) -> list[bool]:
    """Which blocks go on a landscape page: each wide table, with the headings and the few words that lead up to it."""
    turned = [isinstance(block, document.Table) and block.landscape for block in blocks]
    for wide in [index for index, is_wide in enumerate(turned) if is_wide]:
        start = wide
        while start and not turned[start - 1] and wide - start < 4 and _leads_in(blocks[start - 1], blocks[start]):
            start -= 1
        # However many blocks have been taken, a heading is not left behind with nothing under it.
        while start and isinstance(blocks[start - 1], document.Heading):
            start -= 1
        turned[start:wide] = [True] * (wide - start)
    return turned


def _leads_in(block: Block, following: Block) -> bool:
    """Whether a block goes onto a landscape page with the next. Text above a heading belongs to the last section."""
    if isinstance(following, document.Heading):
        return isinstance(block, document.Heading | document.PageBreak)
    return isinstance(block, document.Heading | document.Paragraph | document.Facts | document.PageBreak)
