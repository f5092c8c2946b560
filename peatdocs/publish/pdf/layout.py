"""Has each gathering of a document laid out, and works out where everything falls once they are bound together."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from peatdocs import appearance
from peatdocs.publish.pdf import contents, gatherings
from peatdocs.publish.pdf.job import GatheringJob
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
    first: int
    """The number of its first page in the document, from 0."""

    def spot(self, name: str) -> Spot:
        """Where one of its own ids fell in the document."""
        page, left, top = self.typeset.spots[name]
        return Spot(self.first + page, left, top)


@dataclass(frozen=True)
class Pages:
    """A laid-out document."""

    report: Report
    gatherings: Sequence[Gathering]
    contents: Gathering
    """The one of them that holds the contents."""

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
        self._started: list[tuple[GatheringMarkup, Job]] = []
        """Each gathering in order, with what waits for its pages."""
        cover, listing = GatheringMarkup(publication), GatheringMarkup(publication)
        self._start(cover, cover.cover())
        self._start_each(gatherings.front(report))
        self._before_contents = len(self._started)
        self._start(listing, listing.contents(contents.entries(report)))
        self._start_each(gatherings.body(report))

    def pages(self) -> Pages:
        """Wait for the gatherings, and number their pages."""
        finished = [(markup, Typeset.unpacked(pages())) for markup, pages in self._started]
        firsts = accumulate((typeset.count for _, typeset in finished), initial=0)
        bound = [Gathering(markup, typeset, first) for (markup, typeset), first in zip(finished, firsts, strict=False)]
        return Pages(self._publication.report, bound, bound[self._before_contents])

    def _start_each(self, each: list[list[gatherings.BlockRun]]) -> None:
        for sections in each:
            markup = GatheringMarkup(self._publication)
            self._start(markup, markup.sections(sections))

    def _start(self, markup: GatheringMarkup, copy: Copy) -> None:
        """Hand some pages to any workers."""
        publication, top_margin = self._publication, MARGINS_MM["top"] * POINTS_PER_MM
        job = GatheringJob(copy, markup.tables, publication.report.cover.colour, top_margin)
        if self._fonts_fall_short and appearance.unprintable(copy.html):
            pages = publication.cache.start_unkept(job)  # They depend on the computer's fonts, which no key can name.
        else:
            pages = publication.cache.start(f"{job.key} {publication.pango_version}", job)
        self._started.append((markup, pages))
