"""A comparison as one web page, with the look, the tables, the search and the map of a report's website."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from peatdocs.assessment.comparison import SideBySide
from peatdocs.publish import web
from peatdocs.publish.publication import Publication
from peatdocs.publish.web import downloads, material, paging, search
from peatdocs.publish.web.links import WebLinks, macros
from peatdocs.publish.web.maps import Maps
from peatdocs.publish.web.paging import HOME, Leaf
from peatdocs.report.document import Block, Heading


class _MapOfMoves(Maps):
    """A comparison's only web map, which shows every layout, in place of a site's own maps."""

    def __init__(self, publication: Publication, pages: list[Leaf], compared: SideBySide) -> None:
        super().__init__(publication, pages)
        self._compared = compared

    def subject(self) -> str:
        return f"{super().subject()} {self._compared!r}"

    def maker(self, homes: Mapping[str, tuple[str, str]]) -> Callable[[], Mapping[str, bytes]]:
        from peatdocs.figures.webmap import comparison

        publication = self._publication
        return partial(comparison.write, publication.assessment, self._compared, publication.report.cover.marks, homes)


def publish(publication: Publication, compared: SideBySide, out: Path) -> None:
    """Write ``index.html`` and what it loads. What is already in ``out`` is offered for download."""
    report = publication.report
    leaves = [Leaf(HOME, chapter, chapter.blocks, home=True) for chapter in report.chapters]
    site_maps = _MapOfMoves(publication, leaves, compared)
    links = WebLinks(publication, paging.addresses(leaves), site_maps)
    blocks: list[Block] = []
    for chapter in report.chapters:
        blocks.append(Heading(2, chapter.title, chapter.number, chapter.name))
        blocks += [
            replace(each, level=each.level + 1) if isinstance(each, Heading) else each for each in chapter.blocks
        ]
    body = macros().comparison(report, blocks, links, downloads.in_folder(out))
    headings = [*web.headings_of(blocks), (2, "downloads", "Downloads")]
    pages = web.framed([material.Page(HOME, report.cover.subtitle, body, headings)], report.cover)
    entries = [entry for leaf in leaves for entry in search.entries(leaf, links.href)]
    web.write(report.cover, pages, entries, links, site_maps, out)
