"""Has each gathering of a document laid out, and works out where everything falls once they are bound together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from peatdocs import appearance
from peatdocs.publish.pdf import contents, gatherings
from peatdocs.publish.pdf.drawn_rows import DrawnRows
from peatdocs.publish.pdf.markup import MARGINS_MM, POINTS_PER_MM, GatheringMarkup
from peatdocs.publish.publication import Publication
from peatdocs.publish.typesetting import Copy, Spot, Typeset
from peatdocs.report.document import Report
from peatdocs.workers import Job


@dataclass(frozen=True)
class Gathering:
    """Some pages that were laid out together, and what is to be put into the room that they leave."""

    markup: GatheringMarkup
    typeset: Typeset
    first: int = 0
    """The number of its first page in the document, from 0."""
    rows: Job | None = None
    """If it has long tables, what gives their rows: a PDF whose pages are laid over its own."""

    def spot(self, name: str) -> Spot:
        """Where one of its own ids fell in the document."""
        page, left, top = self.typeset.spots[name]
        return Spot(self.first + page, left, top)


@dataclass(frozen=True)
class Pages:
    """A laid-out document."""

    report: Report
    gatherings: Sequence[Gathering]

    @property
    def count(self) -> int:
        """How many pages it has."""
        return sum(each.typeset.count for each in self.gatherings)

    def labels(self) -> dict[str, Spot]:
        """Where each thing that can be linked to begins. An id with a colon is only room that was left."""
        backwards = reversed(self.gatherings)  # So that the first of any two of one name is kept.
        return {name: each.spot(name) for each in backwards for name in each.typeset.spots if ":" not in name}

    def chapters(self) -> dict[str, range]:
        """The pages of each chapter, up to the one on which the next starts."""
        labels, names = self.labels(), [chapter.name for chapter in self.report.chapters]
        starts = [labels[name].page for name in names]
        return dict(zip(names, map(range, starts, [*starts[1:], self.count]), strict=True))


class PageLayout:
    """A document on its way to being pages. Making one draws its figures, and hands its gatherings to any workers."""

    def __init__(self, publication: Publication) -> None:
        self._publication, report = publication, publication.report
        self._fonts_fall_short = any(each.code == "missing-character" for each in publication.assessment.findings)
        markup = GatheringMarkup(publication)
        self._front = [self._started(markup, markup.cover()), *self._each_started(gatherings.front(report))]
        self._body = list(self._each_started(gatherings.body(report)))

    def pages(self) -> Pages:
        """Wait for the gatherings, and set the contents, which need their page numbers."""
        report = self._publication.report
        front, body = ([self._finished(*each) for each in part] for part in (self._front, self._body))
        entries, markup = contents.entries(report), GatheringMarkup(self._publication)
        listed = Gathering(markup, Typeset(contents.likely_pages(entries), {}, [], [], b""))
        # The numbers depend on how many pages the contents take. That could only go to and fro by one page, where a
        # longer number turns a line, so the loop has an end.
        for _ in range(3):
            supposed = Pages(report, _bound([*front, listed, *body]))
            numbers = {label: spot.page + 1 for label, spot in supposed.labels().items()}
            listed = self._finished(*self._started(markup, markup.contents(entries, numbers)))
            pages = Pages(report, _bound([*front, listed, *body]))
            if pages.count == supposed.count:
                return pages
        raise AssertionError("The contents do not settle on a number of pages.")

    def _each_started(self, each: list[list[gatherings.BlockRun]]) -> Iterator[tuple[GatheringMarkup, Job]]:
        for sections in each:
            markup = GatheringMarkup(self._publication)
            yield self._started(markup, markup.sections(sections))

    def _started(self, markup: GatheringMarkup, copy: Copy) -> tuple[GatheringMarkup, Job]:
        """Hand some pages to any workers. The job that is returned waits for them."""
        cache = self._publication.cache
        if self._fonts_fall_short and appearance.unprintable(copy.html):
            return markup, cache.start_unkept(copy)  # They depend on the computer's fonts, which no key can name.
        return markup, cache.start(f"{copy.key} {self._publication.pango_version}", copy)

    def _finished(self, markup: GatheringMarkup, pages: Job) -> Gathering:
        """Wait for some pages, and start on the rows of their long tables."""
        typeset = Typeset.unpacked(pages())
        if not markup.tables:
            return Gathering(markup, typeset)
        rows = DrawnRows(markup.tables, typeset, MARGINS_MM["top"] * POINTS_PER_MM)
        return Gathering(markup, typeset, rows=self._publication.cache.start(rows.key, rows))


def _bound(each: Sequence[Gathering]) -> list[Gathering]:
    """The gatherings, each knowing the page that it starts on."""
    firsts = accumulate((gathering.typeset.count for gathering in each), initial=0)
    return [replace(gathering, first=first) for gathering, first in zip(each, firsts, strict=False)]
