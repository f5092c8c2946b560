"""A report as the outputs receive it: chapters of blocks, numbered and formatted, whose strings are all plain text.

One notation runs through every string: ``ᵤ`` is a subscript u, as in ``cᵤ``. The typeface has no such character, so
each output sets it in its own way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from peatdocs.figures.catalogue import Drawing

SUBSCRIPT_U = "ᵤ"


@dataclass(frozen=True, slots=True)
class Span:
    """A run of text in one style. A line feed in it is a line break."""

    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    script: Literal["", "sub", "sup"] = ""
    url: str = ""
    """A link to another website, or to an email address."""
    target: str = ""
    """A link to the part of the report that has this label."""


Text: TypeAlias = tuple[Span, ...]


@dataclass(frozen=True)
class Heading:
    """A heading inside a chapter, from level 2 to 4."""

    level: int
    title: str
    number: str = ""
    label: str = ""
    page: str = ""
    """Such as ``works/t3``, if this heads the sheet of a part of the works, whose id is then the title.

    The sheet runs to the next heading of this level. It is a page of its own on the website, and starts one on paper.
    """


@dataclass(frozen=True)
class Paragraph:
    """A paragraph."""

    text: Text


@dataclass(frozen=True)
class Items:
    """A list."""

    items: tuple[tuple[Block, ...], ...]
    start: int | None = None
    """The first item's number, or None for bullets."""


@dataclass(frozen=True)
class Callout:
    """Blocks set apart from the text: a verdict, a warning or a quotation."""

    blocks: tuple[Block, ...]
    colour: str = ""
    """Such as ``#f1aaa5``. Empty is neutral."""


@dataclass(frozen=True)
class Verbatim:
    """Lines that keep their spacing."""

    text: str


@dataclass(frozen=True)
class Column:
    """One column of a table. ``colours`` and ``targets`` have an entry for each cell, or none at all."""

    heading: str
    cells: tuple[str, ...]
    numeric: bool = False
    """Whether it is aligned right and sorted as numbers. A cell may have a sign such as ``≤``, or be ``∞`` or ``–``."""
    group: str = ""
    """A heading above this one, which neighbouring columns share."""
    colours: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()
    foot: tuple[str, ...] = ()
    """Its cells in the rows below the body, such as a minimum and a mean."""
    order: tuple[float, ...] = ()
    """What each cell sorts by, where that is not its text: a band or a rating has its severity."""
    texts: tuple[Text, ...] = ()
    """For each cell, its words as spans if only some of them are links, and otherwise empty."""


@dataclass(frozen=True)
class Table:
    """A table. One without a caption has no number, and is not in the list of tables."""

    columns: tuple[Column, ...]
    caption: str = ""
    number: str = ""
    label: str = ""
    note: Text = ()
    landscape: bool = False
    """On paper, it needs the page turned."""
    form: bool = False
    """Its rows are to be filled in by hand, so they are tall and ruled."""

    def __len__(self) -> int:
        return len(self.columns[0].cells)


@dataclass(frozen=True)
class Facts:
    """Names and values, side by side."""

    rows: tuple[tuple[str, Text], ...]


@dataclass(frozen=True)
class Figure:
    """A drawing, or a picture from the site's folder."""

    source: Drawing | Path
    caption: str
    kind: Literal["figure", "plan", "photo"] = "figure"
    """A plan fills an A3 sheet, and has its caption in its own title block."""
    number: str = ""
    label: str = ""

    @property
    def name(self) -> str:
        """What the text calls it, such as ``Figure 4.1``. One with no number has no name."""
        return f"{self.series} {self.number}" if self.number else ""

    @property
    def series(self) -> str:
        """``Figure``, ``Plan`` or ``Photograph``. Each is numbered by itself."""
        return "Photograph" if self.kind == "photo" else self.kind.capitalize()


@dataclass(frozen=True)
class Equation:
    """An equation, in LaTeX. One without a label has no number."""

    latex: str
    number: str = ""
    label: str = ""


@dataclass(frozen=True)
class WebMap:
    """An interactive map, which only the website shows."""

    name: str
    """The view that it opens on, which ``figures/webmap`` knows."""
    caption: str


@dataclass(frozen=True)
class PageBreak:
    """On paper, what follows starts a new page."""


Block: TypeAlias = (
    Heading | Paragraph | Items | Callout | Verbatim | Table | Facts | Figure | Equation | WebMap | PageBreak
)


@dataclass(frozen=True)
class Chapter:
    """A chapter or an appendix. Its ``name`` is its label, and the stem of its files."""

    name: str
    title: str
    blocks: tuple[Block, ...]
    number: str = ""
    """Such as ``7`` or ``C``, after any prefix. The front matter has none."""
    appendix: bool = False

    @property
    def heading(self) -> str:
        """Such as ``7 Stability`` or ``Appendix C: Factors of safety``."""
        return f"Appendix {self.number}: {self.title}" if self.appendix else f"{self.number} {self.title}".strip()


@dataclass(frozen=True)
class Cover:
    """What the cover, the running header and the footer say."""

    title: str
    subtitle: str
    label: str
    """The report's name within a larger one, or empty."""
    facts: tuple[tuple[str, str], ...]
    """Client, location, reference, revision and date, as far as they are given."""
    consultant: str
    issue: str
    """Such as ``Revision B, 14 September 2026``, or empty."""
    marks: tuple[str, ...]
    """What every page must say, such as ``Draft`` and ``Synthetic data``."""
    notice: str
    """The cover's sentences about where the data comes from."""
    fingerprint: str
    colour: str
    prefix: str = ""
    """Goes before each page number."""
    logo: Path | None = None
    picture: Path | None = None

    @property
    def fingerprint_line(self) -> str:
        """The fingerprint as a footer gives it. A comparison has none."""
        return self.fingerprint and f"Fingerprint {self.fingerprint}"


@dataclass(frozen=True)
class Report:
    """Everything that the website, the PDF and the Word file say."""

    cover: Cover
    front: tuple[Chapter, ...]
    """Between the cover and the contents: document control, and any changes since the last issue."""
    chapters: tuple[Chapter, ...]
    """The chapters, and then the appendices."""
    homes: Mapping[str, str] = field(default_factory=dict)
    """The name of the chapter that holds each label. A label is safe in an address, and is its own anchor."""
    opening: tuple[Block, ...] = ()
    """What the website's home page opens with. Nothing in it has a number, and its labels are not in ``homes``."""
    stem: str = "report"
    """The name of its PDF and its Word file."""

    def blocks(self) -> Iterator[Block]:
        """Every block, in reading order."""
        for chapter in (*self.front, *self.chapters):
            yield from walk(chapter.blocks)


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each block, followed by those inside it."""
    for block in blocks:
        yield block
        if isinstance(block, Callout):
            yield from walk(block.blocks)
        elif isinstance(block, Items):
            for item in block.items:
                yield from walk(item)


def changed(blocks: Iterable[Block], change: Callable[[Block], Block]) -> tuple[Block, ...]:
    """The blocks with ``change`` applied to each, including those within lists and callouts."""

    def one(block: Block) -> Block:
        if isinstance(block, Callout):
            return replace(block, blocks=changed(block.blocks, change))
        if isinstance(block, Items):
            return replace(block, items=tuple(changed(item, change) for item in block.items))
        return change(block)

    return tuple(map(one, blocks))


def plain(text: Text) -> str:
    """The words, without their styles."""
    return "".join(span.text for span in text)
