"""The website's maps: which there are, their files, and the address of each place that they can show."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from urllib.parse import quote

from peatdocs import bundles
from peatdocs.figures import webmap
from peatdocs.publish.publication import Publication
from peatdocs.publish.web.paging import HOME, Leaf, folder_of
from peatdocs.report.document import Table, WebMap, walk
from peatdocs.workers import Job

_FOR_PLACES = "factors"
"""The view that a place is shown on, if the report has it."""


@dataclass(frozen=True)
class PlacedRows:
    """The column of a table whose cells name places, so that its rows can link to a map."""

    column: int
    kind: str
    """The kind of place that most of them are, since a probe and an area may have one name."""
    without: list[int]
    """The rows whose place is not on the map."""


class Maps:
    """The web maps that some pages hold: their addresses, their files and the places that they can look up.

    Every address starts from the top of the website.
    """

    def __init__(self, publication: Publication, pages: Sequence[Leaf]) -> None:
        self._publication = publication
        self._sheets = {page.sheet.title: f"../{page.name}.html" for page in pages if page.sheet}
        self.homes: dict[str, tuple[str, str]] = {}
        """The caption and the page of each view, where it first appears."""
        first, *others = ((folder_of(each) + HOME, each.opening) for each in publication.documents)
        for name, blocks in (first, *((page.name, page.blocks) for page in pages), *others):
            for block in walk(blocks):
                if isinstance(block, WebMap):
                    self.homes.setdefault(block.name, (block.caption, f"{name}.html"))

    @property
    def listed(self) -> list[tuple[str, str]]:
        """Each map's caption and address."""
        return [(caption, address(view)) for view, (caption, _) in self.homes.items()]

    @property
    def finder(self) -> str:
        """The address of the map that places are shown on."""
        return address(_FOR_PLACES if _FOR_PLACES in self.homes else next(iter(self.homes), ""))

    @cached_property
    def places(self) -> Mapping[str, Collection[str]]:
        """The names that can be looked up, by the kind of place."""
        return webmap.place_names(self._files)

    def of_part(self, name: str) -> str:
        """The address that shows a part of the works, or nothing if it has no position."""
        return f"{self.finder}#find={quote(name, safe='')}" if name in self.places.get(webmap.WORKS, ()) else ""

    def in_table(self, table: Table) -> PlacedRows | None:
        """The first column of a table that names places on the map, or None.

        At least half of its names must be places. For the table's first column, one part of the works is enough. A bare
        number could be anything, and is not taken for a name.
        """
        for number, column in enumerate(table.columns):
            names = set() if column.numeric else {cell for cell in column.cells if cell and not cell.isdigit()}
            kinds = {kind: {name for name in names if name in known} for kind, known in self.places.items()}
            found = set[str]().union(*kinds.values())
            if found and (2 * len(found) >= len(names) or (number == 0 and kinds.get(webmap.WORKS))):
                without = [row for row, cell in enumerate(column.cells) if cell not in found]
                return PlacedRows(number, max(kinds, key=lambda kind: len(kinds[kind])), without)
        return None

    def files(self) -> dict[str, bytes]:
        """All that the maps load, by path."""
        return {f"maps/{name}": data for name, data in self._files.items()}

    def subject(self) -> str:
        """Text that changes whenever the maps' data do, for their key in the cache."""
        return self._publication.data_key

    def start(self) -> Job:
        """Have any workers start on the files. What is returned waits for them, as a bundle."""
        homes = {view: (caption, f"../{page}#map-{view}") for view, (caption, page) in self.homes.items()}
        key = f"web maps {self.subject()} {homes} {self._publication.report.cover.marks} {self._sheets}"
        return self._publication.cache.jobs.start(key, partial(_bundled, self.maker(homes)))

    def maker(self, homes: Mapping[str, tuple[str, str]]) -> Callable[[], Mapping[str, bytes]]:
        """What makes the files of ``maps/``. ``homes`` has each view's caption, and the way back to its page."""
        assessment, marks = self._publication.assessment, self._publication.report.cover.marks
        return partial(webmap.web_maps, assessment, sorted(homes), marks, sheets=self._sheets, homes=homes)

    @cached_property
    def _files(self) -> dict[str, bytes]:
        return bundles.unpacked(self.start()()) if self.homes else {}


def _bundled(make: Callable[[], Mapping[str, bytes]]) -> bytes:
    return bundles.packed(make())


def address(view: str) -> str:
    """The address of a map's own page."""
    return f"maps/{view}.html"
