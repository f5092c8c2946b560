"""Deals a report's blocks out to the website's pages: one for each chapter, and one for each sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from peatdocs.assessment.issuing.documents import REPORT
from peatdocs.report.document import Block, Chapter, Heading, Report, walk

HOME = "index"


@dataclass(frozen=True)
class Leaf:
    """The blocks of one page of the website: a chapter, or the sheet of one part of the works."""

    name: str
    """The path of its file, without ``.html``."""
    chapter: Chapter
    blocks: tuple[Block, ...]
    sheet: Heading | None = None
    """The heading that is the page's title, if it is a sheet. The highest of its own headings then have level 2."""
    home: bool = False
    """Whether it is its document's first page, which has the cover and the downloads as well."""

    @property
    def label(self) -> str:
        """The label that leads to the top of the page."""
        return self.sheet.label if self.sheet else self.chapter.name


def folder_of(report: Report) -> str:
    """What the address of each of a document's pages starts with. The stability report's are at the top."""
    return "" if report.stem == REPORT.stem else f"{report.stem}/"


def leaves(report: Report) -> list[Leaf]:
    """The pages in reading order. The first of the front matter, document control, is part of the home page."""
    home = [Leaf(HOME, chapter, chapter.blocks, home=True) for chapter in report.front[:1]]
    rest = [leaf for chapter in (*report.front[1:], *report.chapters) for leaf in _split(chapter)]
    return [replace(leaf, name=folder_of(report) + leaf.name) for leaf in home + rest]


def addresses(pages: Iterable[Leaf]) -> dict[str, str]:
    """The address of each label, from the top of the website."""
    found = {}
    for page in pages:
        labels = (getattr(block, "label", "") for block in walk(page.blocks))
        found.update({label: f"{page.name}.html#{label}" for label in labels if label})
        found[page.label] = f"{page.name}.html#{page.label}" if page.home else f"{page.name}.html"
    return found


def _split(chapter: Chapter) -> Iterator[Leaf]:
    """A chapter's own page, with all that is in no sheet, and then its sheets."""
    own: list[Block] = []
    sheets: list[tuple[Heading, list[Block]]] = []
    level = 0  # Of the sheet that is being filled, if one is.
    for block in chapter.blocks:
        if isinstance(block, Heading) and block.page:
            sheets.append((block, []))
            level = block.level
        elif not level or (isinstance(block, Heading) and block.level <= level):
            own.append(block)
            level = 0
        else:
            sheets[-1][1].append(block)
    yield Leaf(chapter.name, chapter, tuple(own))
    yield from (Leaf(heading.page, chapter, _raised(blocks), heading) for heading, blocks in sheets)


def _raised(blocks: list[Block]) -> tuple[Block, ...]:
    """A sheet's blocks, with its headings moved up so that the highest have level 2, under the page's title."""
    rise = min((block.level for block in blocks if isinstance(block, Heading)), default=2) - 2
    return tuple(replace(block, level=block.level - rise) if isinstance(block, Heading) else block for block in blocks)
