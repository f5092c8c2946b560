"""The website. Each site is an MkDocs Material build of its own, with a page for each chapter and sheet.

The stability report's pages are at the top, and another document's are in a folder of its name. Every address is
relative, and all that a page loads is within the build, so it works from a folder and under any path.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from peatdocs import bundles
from peatdocs.assessment.issuing.documents import DOCUMENTS
from peatdocs.publish.html import text_html
from peatdocs.publish.publication import Publication
from peatdocs.publish.web import downloads, maps, material, paging, search, styling
from peatdocs.publish.web.links import WebLinks, macros
from peatdocs.publish.web.paging import HOME, Leaf
from peatdocs.report.document import Block, Cover, Heading, Report

_NOUNS = {each.stem: each.noun for each in DOCUMENTS}


class Website:
    """Writes the website in stages. Creating it starts any workers on the maps, and :meth:`write` finishes it."""

    def __init__(self, publication: Publication) -> None:
        self._publication = publication
        self._leaves = {each.stem: paging.leaves(each) for each in publication.documents}
        self._maps = maps.Maps(publication, [leaf for own in self._leaves.values() for leaf in own])
        self._top = WebLinks(publication, paging.addresses(self._leaves[publication.report.stem]), self._maps)
        self._set: dict[str, list[material.Page]] = {}
        """Each document's pages but its first, by its stem."""
        if self._maps.homes:
            self._maps.start()
        material.prepare()

    def set_pages(self) -> None:
        """Set every page that does not list the other outputs, and so need not wait for them."""
        for stem, leaves in self._leaves.items():
            if stem not in self._set:
                self._set[stem] = list(_pages(leaves, self._top.within(paging.addresses(leaves))))

    def write(self, out: Path) -> None:
        """Write ``index.html`` and the rest. What is already in ``out`` is offered for download."""
        self.set_pages()
        report, documents = self._publication.report, self._publication.documents
        pages: list[material.Page] = []
        entries: list[search.SearchEntry] = []
        for each in documents:
            own, within = self._leaves[each.stem], "" if each is report else each.cover.subtitle
            links = self._top.within(paging.addresses(own))
            home = _home(each, documents, links, out)
            pages += framed([home, *self._set[each.stem]], each.cover, within)
            entries += [search.SearchEntry(f"{home.name}.html", "", within)] if within else []
            entries += [entry for leaf in own for entry in search.entries(leaf, links.href, within)]
        parts = next((self._top.href(leaf.chapter.name) for leaf in self._leaves[report.stem] if leaf.sheet), "")
        write(report.cover, pages, entries, self._top, self._maps, out, parts)


def write(
    cover: Cover,
    pages: Sequence[material.Page],
    entries: Sequence[search.SearchEntry],
    top: WebLinks,
    site_maps: maps.Maps,
    out: Path,
    parts: str = "",
) -> None:
    """Write finished pages with their pictures, maps and search. ``parts`` is the address of any list of sheets."""
    extra = {
        "marks": [text_html(mark) for mark in cover.marks],
        "logo": top.photograph(cover.logo),
        "parts": parts,
        "maps": [(text_html(caption), address) for caption, address in site_maps.listed],
    }
    material.build(out, text_html(cover.title), pages, extra)
    index = search.index([*entries, *search.places(site_maps)])
    files = top.files() | site_maps.files() | styling.files(cover.colour) | {search.INDEX: index}
    bundles.put(files, out)


def _home(report: Report, documents: Sequence[Report], top: WebLinks, out: Path) -> material.Page:
    """A document's first page: its cover, its opening, its downloads and its document control."""
    folder = paging.folder_of(report)
    links = top.from_page(folder + HOME)
    others = [(each.cover.subtitle, f"{paging.folder_of(each)}{HOME}.html") for each in documents if each is not report]
    picture, offered = links.photograph(report.cover.picture), downloads.offered(report, out)
    body = macros().home(report, _NOUNS[report.stem], links, picture, offered, others)
    return material.Page(folder + HOME, "Overview" if folder else "Home", body)


def _pages(leaves: Sequence[Leaf], top: WebLinks) -> Iterator[material.Page]:
    for before, leaf, after in zip([None, *leaves], leaves, [*leaves[1:], None], strict=False):
        if leaf.home:
            continue
        chapter, links = leaf.chapter, top.from_page(leaf.name)
        headings = headings_of(leaf.blocks)
        if leaf.sheet:
            body = macros().sheet(leaf, before and before.sheet, after and after.sheet, links)
            yield material.Page(leaf.name, text_html(leaf.sheet.title), body, headings, under=chapter.name)
        else:
            body, section = macros().chapter(chapter, leaf.blocks, links), "Appendices" if chapter.appendix else ""
            yield material.Page(leaf.name, macros().numbered(chapter), body, headings, section)


def headings_of(blocks: Sequence[Block]) -> list[tuple[int, str, str]]:
    """The entries of a page's own table of contents."""
    headings = (block for block in blocks if isinstance(block, Heading) and block.level <= 3)
    return [(each.level, each.label, macros().numbered(each)) for each in headings]


def framed(pages: Sequence[material.Page], cover: Cover, within: str = "") -> list[material.Page]:
    """A document's pages, with its header and its footer. ``within`` is their section of the navigation."""
    footer = (cover.consultant, cover.label, cover.issue, *cover.marks, cover.fingerprint_line)
    frame = {
        "subtitle": text_html(cover.subtitle),
        "within": text_html(within),
        "footer": [text_html(part) for part in footer if part],
    }
    return [replace(page, frame=frame, section=text_html(within) or page.section) for page in pages]
