"""Works out the page of every strip of a gathering's tables, including those that WeasyPrint was not given.

WeasyPrint lays out only a few of a long table's pages (see :attr:`StripTable.abridged`). One of those is copied as many
times as the missing strips need. A *room* is the gap that WeasyPrint left for one strip, known by its id in the HTML.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, groupby
from typing import NamedTuple

from peatdocs.publish.pdf.strips import Strip, StripTable
from peatdocs.publish.typesetting import Typeset


class PageCopy(NamedTuple):
    """A page of the finished gathering. These sort in page order."""

    source: int
    """The number, from 0, of the page that WeasyPrint laid out."""
    repeat: int
    """0 for that page itself, and 1, 2 and so on for the copies that follow it."""


class Placed(NamedTuple):
    """Where a strip is drawn: its page, the id of its room, and that room's top left corner."""

    strip: Strip
    page: PageCopy
    room: str
    left: float
    top: float


class Paging:
    """The pages of a gathering, once those that :attr:`StripTable.abridged` leaves out are put back."""

    def __init__(self, typeset: Typeset, tables: Mapping[str, StripTable]) -> None:
        self._spots = typeset.spots
        self._repeats = [0] * typeset.count
        """For each of WeasyPrint's pages, how many copies follow it. Placing the strips fills this in."""
        self.placed = {key: self._placed(key, table) for key, table in tables.items()}
        """For each table, all its strips."""
        self._firsts = [0, *accumulate(1 + repeats for repeats in self._repeats)]
        """The final number of each of WeasyPrint's pages, and then the count of all the pages."""

    def number(self, page: PageCopy) -> int:
        """A page's number in the gathering, from 0."""
        return self._firsts[page.source] + page.repeat

    def copies(self, source: int) -> list[PageCopy]:
        """One of WeasyPrint's pages, and any repeats of it."""
        return [PageCopy(source, repeat) for repeat in range(1 + self._repeats[source])]

    def renumbered(self, typeset: Typeset) -> Typeset:
        """What WeasyPrint noted, with the numbers that its pages have once the repeats are among them."""
        return replace(
            typeset,
            count=self._firsts[-1],
            spots={name: spot._replace(page=self._firsts[spot.page]) for name, spot in typeset.spots.items()},
            links=[link._replace(page=self._firsts[link.page]) for link in typeset.links],
            bookmarks=[mark._replace(page=self._firsts[mark.page]) for mark in typeset.bookmarks],
        )

    def _placed(self, key: str, table: StripTable) -> list[Placed]:
        """List a table's rooms in page order, with those on the copied pages, and put the nth strip in the nth room.

        A strip may so get a room that was left for another. It fits, since all the strips of a run have one height.
        """
        given = [strip.id_in(key) for strip, _ in table.abridged]
        rooms = [(PageCopy(self._spots[room].page, 0), room) for room in given]
        for index, (_, left_out) in enumerate(table.abridged):
            if left_out:
                rooms += self._repeated((given[later] for later in range(index, len(given))), left_out)
        rooms.sort(key=lambda pair: pair[0])  # By page alone, so that the rooms of a page keep their order.
        return [
            Placed(strip, page, room, self._spots[room].left, self._spots[room].top)
            for strip, (page, room) in zip(table.strips, rooms, strict=True)
        ]

    def _repeated(self, run: Iterator[str], count: int) -> Iterator[tuple[PageCopy, str]]:
        """Rooms for ``count`` more strips of a run, on repeats of its second page, which holds nothing else."""
        by_page = groupby(run, key=lambda room: self._spots[room].page)
        next(by_page)  # The first page may also hold what comes before the run.
        source, rooms = next(by_page)
        on_page = list(rooms)
        for number in range(count):
            earlier_repeats, place = divmod(number, len(on_page))
            self._repeats[source] = earlier_repeats + 1
            yield PageCopy(source, earlier_repeats + 1), on_page[place]
