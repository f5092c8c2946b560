"""The index that ``search.js`` reads: the words of each section, the text in each table, and the maps.

Material's own search needs a server, splits ids at their hyphens and cannot hold a table of many thousand rows.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from peatdocs.publish.web import maps
from peatdocs.publish.web.paging import Leaf
from peatdocs.report import document
from peatdocs.report.document import SUBSCRIPT_U, Block, plain

INDEX = "search/index.js"
_SYNONYMS = Path(__file__).with_name("synonyms.yml")
_BETWEEN = " › "


@dataclass(frozen=True)
class SearchEntry:
    """A place that a search can lead to. All of it is plain text."""

    address: str
    page: str
    """Where it is: its chapter, and the headings above it."""
    title: str
    lines: list[str] = field(default_factory=list)
    part: str = ""
    """The part of the works whose sheet it is on."""
    places: list[str] = field(default_factory=list)
    """Names that the map at its address can show. Each is found only by the whole of it."""


def index(entries: Iterable[SearchEntry]) -> bytes:
    """The index, as a script, since a page that is opened from a folder may fetch nothing else."""
    data = {
        "entries": [{key: value for key, value in vars(entry).items() if value} for entry in entries],
        "synonyms": yaml.safe_load(_SYNONYMS.read_bytes()),
    }
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return f"var searchIndex = {text.replace(SUBSCRIPT_U, 'u')}".encode()


def entries(page: Leaf, href: Callable[[str], str], within: str = "") -> list[SearchEntry]:
    """An entry for the page itself, and for each of its sections, numbered tables, figures and maps.

    ``within`` is the title of the page's document, if that is not the stability report.
    """
    part = page.sheet.title if page.sheet else ""
    above = {0: page.chapter.heading} | ({1: part} if part else {})  # The open headings, by level.
    found = [section := SearchEntry(href(page.label), above[0] if part else within, part or above[0], part=part)]

    def note(address: str, title: str, lines: list[str]) -> SearchEntry:
        found.append(SearchEntry(address, _BETWEEN.join(filter(None, [within, *above.values()])), title, lines, part))
        return found[-1]

    for block in document.walk(page.blocks):
        if isinstance(block, document.Heading):
            above = {level: title for level, title in above.items() if level < block.level}
            section = note(href(block.label), f"{block.number} {block.title}".strip(), [])
            above[block.level] = section.title
        elif isinstance(block, document.Table) and block.number:
            note(href(block.label), f"Table {block.number} {block.caption}", _lines(block))
        elif isinstance(block, document.Figure):
            note(href(block.label), f"{block.name} {block.caption}", [])
        elif isinstance(block, document.WebMap):
            note(maps.address(block.name), f"Map: {block.caption}", [])
        else:
            section.lines.extend(_lines(block))
    return found


def places(site_maps: maps.Maps) -> Iterator[SearchEntry]:
    """An entry for all that the maps can look up, if there is anything."""
    if names := sorted({name for kind in site_maps.places.values() for name in kind}):
        yield SearchEntry(site_maps.finder, "Maps", "", places=names)


def _lines(block: Block) -> list[str]:
    match block:
        case document.Paragraph():
            return [plain(block.text)]
        case document.Verbatim():
            return [block.text]
        case document.Facts():
            return [f"{name}: {plain(value)}" for name, value in block.rows]
        case document.Table():
            cells = (cell for column in block.columns if not column.numeric for cell in column.cells)
            headings = (f"{column.group} {column.heading}".strip() for column in block.columns)
            return [line for line in dict.fromkeys((*headings, *cells, plain(block.note))) if line]
    return []
