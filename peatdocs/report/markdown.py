"""Reads CommonMark, with tables and ``$$`` formulas, into blocks.

HTML is text, except for ``<sub>``, ``<sup>`` and ``<br>``.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from peatdocs import equations
from peatdocs.report import document
from peatdocs.report.document import Block, Span
from peatdocs.report.marks import Marks

DEEPEST = 30
"""Levels of nesting. A list within a list takes two."""

_TAG = re.compile(r"<(/?su[bp]|br) ?/?>", re.IGNORECASE)
_ATTRIBUTES = re.compile(r"(?<!\\)\{(?:(-)|#((?:\\?[\w-])+)( -)?)\}$", re.ASCII)
"""What may end a heading or a caption: ``{-}`` for no number, ``{#label}``, or ``{#label -}`` for both."""
_CAPTION = re.compile(r"Table: +(.+)")
_NUMBER = re.compile(r"[-−+<>≤≥]?(?:[\d,]*+\.\d+|[\d,]++(?<=\d))%?|[-–∞]?")
_FORMULA = re.compile(equations.FORMULA.pattern + r"(?: ?\{#([\w-]+)\})?", re.DOTALL | re.ASCII)
_FIGURE_WEIGHT = 4000
"""In characters of text. An equation weighs a quarter as much."""
_SCRIPTS: dict[str, Literal["", "sub", "sup"]] = {"sub": "sub", "sup": "sup"}


class NestingError(ValueError):
    """Lists or quotations are nested past the limit."""


@dataclass(frozen=True)
class Reader:
    """Turns the Markdown that one report's templates print into blocks."""

    marks: Marks
    picture: Callable[[str, str, str], Sequence[Block]]
    """Gives the figure for a picture's address, caption and label."""

    def blocks(self, markdown: str) -> tuple[Block, ...]:
        """The blocks. A heading that is to be numbered has the number ``#``."""
        tokens = _parser().parse(markdown)
        if any(token.level >= DEEPEST for outer in tokens for token in (outer, *(outer.children or ()))):
            raise NestingError(f"its lists, quotations or emphasis are nested more than {DEEPEST // 2} deep")
        return self._children(SyntaxTreeNode(tokens))

    def weight(self, markdown: str) -> int:
        """What the tables, figures and formulas in some Markdown will cost, as a number of characters."""
        placed = (part for part in self.marks.split(markdown) if isinstance(part, tuple))
        blocks = (block for part in placed for block in document.walk(part))
        return sum(map(_weight, blocks)) + markdown.count("$$") * _FIGURE_WEIGHT // 8

    def _children(self, parent: SyntaxTreeNode) -> tuple[Block, ...]:
        blocks: list[Block] = []
        for node in parent.children:
            for block in self._block(node):
                # A block may merge with the one before it, which is therefore replaced.
                blocks[-1:] = _joined(blocks[-1], block) if blocks else [block]
        return tuple(blocks)

    def _block(self, node: SyntaxTreeNode) -> Sequence[Block]:
        match node.type:
            case "paragraph":
                return self._paragraph(node.children[0])
            case "heading":
                return [self._heading(int(node.tag[1]), node.children[0].content)]
            case "bullet_list" | "ordered_list":
                start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
                return [document.Items(tuple(self._children(item) for item in node.children), start)]
            case "blockquote":
                return [document.Callout(self._children(node))]
            case "formula":
                return [_equation(node) or document.Paragraph((Span(node.markup),))]
            case "fence":
                return [document.Verbatim(node.content.rstrip("\n"))]
            case "table":
                return [self._table(node)]
        return []

    def _paragraph(self, inline: SyntaxTreeNode) -> list[Block]:
        """The text, broken at each formula, and then any pictures and placed blocks that stood in it."""
        blocks: list[Block] = []
        placed: list[Block] = []
        text: list[Span] = []
        for part in self._inline(inline, Span(""), formulas=True):
            if isinstance(part, Span):
                text.append(replace(part, text=part.text.lstrip(" ")) if blocks and not text else part)
            elif isinstance(part, document.Equation):
                blocks += [*_as_paragraph(text), part]
                text = []
            else:
                placed += part
        return [*blocks, *_as_paragraph(text), *placed]

    def _heading(self, level: int, source: str) -> document.Heading:
        attributes = _ATTRIBUTES.search(source)
        words = source[: attributes.start()] if attributes else source
        title = self._words(SyntaxTreeNode(_parser().parseInline(words)))
        if attributes is None:
            return document.Heading(level, title, "#")
        unnumbered, label = attributes[1] or attributes[3], (attributes[2] or "").replace("\\", "")
        return document.Heading(level, title, "" if unnumbered else "#", label)

    def _table(self, node: SyntaxTreeNode) -> document.Table:
        rows = [[self._words(cell) for cell in row.children] for part in node.children for row in part.children]
        columns = (
            document.Column(heading, tuple(cells), numeric=all(_NUMBER.fullmatch(cell) for cell in cells))
            for heading, *cells in zip(*rows, strict=True)
        )
        return document.Table(tuple(columns))

    def _words(self, node: SyntaxTreeNode) -> str:
        """The text within a node, without its styles. Only the subscript of cᵤ is kept."""
        spans = [part for part in self._inline(node, Span("")) if isinstance(part, Span)]
        return "".join(document.SUBSCRIPT_U if (s.script, s.text) == ("sub", "u") else s.text for s in spans).strip()

    def _inline(
        self, parent: SyntaxTreeNode, style: Span, *, formulas: bool = False
    ) -> Iterator[Span | document.Equation | Sequence[Block]]:
        """The spans within a node, with any equations and placed blocks among them, in order.

        A heading, a caption or a cell can hold only words, so without ``formulas`` a formula stays as it was typed.
        """
        for node in parent.children:
            if node.type == "text":
                yield from self._text(node.content, style)
            elif node.type == "formula":
                yield (_equation(node) if formulas else None) or replace(style, text=node.markup)
            elif node.type == "code_inline":
                yield replace(style, text=node.content, code=True)
            elif node.type in ("softbreak", "hardbreak"):
                yield replace(style, text=" " if node.type == "softbreak" else "\n")
            elif node.type == "script":
                style = replace(style, script=_SCRIPTS.get(node.content, ""))
            elif node.type == "image":
                yield self.picture(unquote(str(node.attrs["src"])), self._words(node), str(node.attrs.get("title", "")))
            else:
                yield from self._inline(node, _styled(style, node), formulas=formulas)

    def _text(self, text: str, style: Span) -> Iterator[Span | Sequence[Block]]:
        for part in self.marks.split(text):
            if isinstance(part, Span):
                yield replace(style, text=part.text, target=part.target)
            elif part:
                yield replace(style, text=part) if isinstance(part, str) else part


def _as_paragraph(text: Sequence[Span]) -> list[Block]:
    return [document.Paragraph(tuple(text))] if any(span.text.strip() or span.target for span in text) else []


def _equation(node: SyntaxTreeNode) -> document.Equation | None:
    """A formula as a block, or None if it cannot be typeset. That was warned of when the text was read."""
    latex = equations.as_meant(node.content)
    return None if equations.fault(latex) else document.Equation(latex, label=node.info)


def _weight(block: Block) -> int:
    """What a block costs against the budget of the site's templates, as a number of characters."""
    match block:
        case document.Table():
            return sum(3 + len(cell) // 10 for column in block.columns for cell in column.cells) + 100
        case document.Paragraph():
            return len(document.plain(block.text)) + 20
        case document.Facts():
            return sum(len(name) + len(document.plain(value)) + 20 for name, value in block.rows)
        case document.Figure() | document.WebMap():
            return _FIGURE_WEIGHT
        case document.Equation():
            return _FIGURE_WEIGHT // 4
    return 100


def _styled(style: Span, node: SyntaxTreeNode) -> Span:
    address = str(node.attrs["href"]) if node.type == "link" else ""
    if re.match("https?://|mailto:", address, re.IGNORECASE):
        return replace(style, url=address)
    if address.startswith("#"):
        return replace(style, target=address[1:])
    return replace(style, bold=style.bold or node.type == "strong", italic=style.italic or node.type == "em")


def _joined(first: Block, second: Block) -> list[Block]:
    """Two blocks, or one where a numbered list runs on or a line such as ``Table: Rainfall`` heads a table."""
    match first, second:
        case document.Items(start=int()), document.Items(start=1):
            return [replace(first, items=first.items + second.items)]
        case document.Paragraph(), document.Table(caption="") if named := _CAPTION.match(document.plain(first.text)):
            label = _ATTRIBUTES.search(named[1])
            return [replace(second, caption=_ATTRIBUTES.sub("", named[1]).rstrip(), label=(label and label[2]) or "")]
    return [first, second]


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": DEEPEST + 1}).enable("table")
    parser.disable("code")  # An engineer who indents a paragraph does not mean it as code.
    parser.inline.ruler.push("script", _tag)
    parser.inline.ruler.push("formula", _inline_formula)
    parser.block.ruler.before("table", "formula", _block_formula, {"alt": ["paragraph", "blockquote", "list"]})
    return parser


def _inline_formula(state: StateInline, silent: bool) -> bool:
    """The parser's rule for a formula within a paragraph."""
    end = min(state.posMax, state.pos + 2 * equations.LONGEST)
    formula = _FORMULA.match(state.src, state.pos, end)
    if formula is None:
        return False
    if not silent:
        _describe(state.push("formula", "", 0), formula)
    state.pos = formula.end()
    return True


def _block_formula(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """The parser's rule for a formula on lines of its own.

    It runs before the other rules, since a line of LaTeX may look like a list, a table or the rule under a heading.
    """
    if not state.src.startswith("$$", state.bMarks[start] + state.tShift[start]):
        return False
    source = ""
    for line in range(start, end):
        source += state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]] + "\n"
        if source.count("$$") > 1 or state.isEmpty(line) or len(source) > 2 * equations.LONGEST:
            break
    formula = _FORMULA.fullmatch(source.strip())
    if formula and not silent:
        _describe(state.push("formula", "", 0), formula)
        state.line = line + 1
    return formula is not None


def _describe(token: Token, formula: re.Match[str]) -> None:
    token.markup = " ".join(formula[0].split())  # As it was typed.
    token.content, token.info = formula[1], formula[2] or ""  # Its LaTeX, and its label.


def _tag(state: StateInline, silent: bool) -> bool:
    """The parser's rule for the three HTML tags that are allowed: ``<sub>``, ``<sup>`` and ``<br>``."""
    tag = _TAG.match(state.src, state.pos, state.posMax)
    if tag is None:
        return False
    if not silent:
        token: Token = state.push("hardbreak" if tag[1].lower() == "br" else "script", "", 0)
        token.content = tag[1].lower()
    state.pos = tag.end()
    return True
