"""The sizes of page, and which of them each block goes on. Lengths are in twentieths of a point, as Word has them."""

from collections.abc import Sequence
from dataclasses import dataclass

from peatdocs.report import document
from peatdocs.report.document import Block

PER_MM = 1440 / 25.4
_MOST_WORDS_TURNED = 4
"""This many headings and paragraphs at the top of a page are turned with the table below them."""


@dataclass(frozen=True)
class PageSize:
    """A size of page."""

    name: str
    width: int
    height: int
    running: bool = True
    """Whether it has the header and footer."""
    margin: int = 1134

    @property
    def text_width(self) -> int:
        """The width between the margins."""
        return self.width - 2 * self.margin


COVER = PageSize("cover", 11906, 16838, running=False)
UPRIGHT = PageSize("upright", 11906, 16838)
TURNED = PageSize("turned", 16838, 11906)
SHEET = PageSize("sheet", 23811, 16838, running=False)
"""A3, for a plan, which has its own title block."""
PAPERS = (COVER, UPRIGHT, TURNED, SHEET)


def papers(blocks: Sequence[Block]) -> list[PageSize]:
    """The paper for each block of a chapter. A turned table takes its heading with it."""
    chosen = [UPRIGHT] * len(blocks)
    for index, block in enumerate(blocks):
        if is_plan(block):
            chosen[index] = SHEET
        elif isinstance(block, document.Table) and block.landscape:
            start = _back_over(blocks, index, (document.Heading, document.Paragraph, document.Facts))
            at_top = not start or chosen[start - 1] is not UPRIGHT or isinstance(blocks[start - 1], document.PageBreak)
            if not at_top or index - start > _MOST_WORDS_TURNED:
                start = _back_over(blocks, index, (document.Heading,))
            chosen[start : index + 1] = [TURNED] * (index + 1 - start)
    return chosen


def is_plan(block: Block) -> bool:
    """Whether a block fills an A3 sheet."""
    return isinstance(block, document.Figure) and block.kind == "plan"


def _back_over(blocks: Sequence[Block], index: int, kinds: tuple[type, ...]) -> int:
    while index and isinstance(blocks[index - 1], kinds):
        index -= 1
    return index
