"""Has each gathering of a document laid out, and works out where everything falls once they are bound together."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from peatdocs import appearance
from peatdocs.publish.pdf import contents, gatherings
from peatdocs.publish.pdf.contents import ContentsEntry
from peatdocs.publish.pdf.job import GatheringJob
from peatdocs.publish.pdf.markup import MARGINS_MM, POINTS_PER_MM, GatheringMarkup, Inset
from peatdocs.publish.typesetting import Copy, Spot, Typeset
from peatdocs.report.document import Figure, Report, walk
from peatdocs.workers import Job

if TYPE_CHECKING:
    from peatdocs.publish.publication import Publication


@dataclass(frozen=True)
class Gathering:
    """Some pages that were laid out together, and what is to be put into the room that they leave."""

    typeset: Typeset
    insets: Mapping[str, Inset]
    entries: Mapping[str, ContentsEntry]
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
    """For its cover and its chapters' titles. The blocks are taken out, so that less is sent to a worker."""
    gatherings: Sequence[Gathering]
    contents: Gathering
    """The gathering that holds the table of contents."""

    @property
    def count(self) -> int:
        """How many pages it has."""
        return sum(each.typeset.count for each in self.gatherings)

    @property
    def size_bytes(self) -> int:
        """The size of the PDFs of all its gatherings and drawings, before they are bound."""
        drawings = (inset.pdf for each in self.gatherings for inset in each.insets.values())
        return sum(len(each.typeset.pdf) for each in self.gatherings) + sum(map(len, drawings))

    def labels(self) -> dict[str, Spot]:
        """Where each thing that can be linked to begins. An id with a colon is a placeholder, not a label."""
        backwards = reversed(self.gatherings)  # So that the first of any two of one name is kept.
        return {name: each.spot(name) for each in backwards for name in each.typeset.spots if ":" not in name}

    def chapters(self) -> dict[str, range]:
        """The pages of each chapter, up to the one on which the next starts."""
        labels, names = self.labels(), [chapter.name for chapter in self.report.chapters]
        starts = [labels[name].page for name in names]
        return dict(zip(names, map(range, starts, [*starts[1:], self.count]), strict=True))


class PageLayout:
    """Lays out one document.

    Creating it draws the figures and hands the gatherings to any workers. :meth:`pages` then waits for them.
    """

    def __init__(self, publication: Publication) -> None:
        self._publication, report = publication, publication.report
        self._fonts_fall_short = any(each.code == "missing-character" for each in publication.assessment.findings)
        front, body = gatherings.front(report), gatherings.body(report)
        cover, listing = GatheringMarkup(publication), GatheringMarkup(publication)
        started_cover = self._start(cover, cover.cover())
        started_contents = self._start(listing, listing.contents(contents.entries(report)))
        started = self._start_each([*front, *body])
        self._before_contents = 1 + len(front)
        self._started = [started_cover, *started[: len(front)], started_contents, *started[len(front) :]]
        """Each gathering's markup, in page order, with the job that gives its pages."""

    def pages(self) -> Pages:
        """Wait for the gatherings, and number their pages."""
        bound, first = [], 0
        for markup, pages in self._started:
            bound.append(Gathering(Typeset.unpacked(pages()), markup.insets, markup.entries, first))
            first += bound[-1].typeset.count
        report = self._publication.report
        titles = tuple(replace(chapter, blocks=()) for chapter in report.chapters)
        outline = replace(report, front=(), opening=(), chapters=titles)
        return Pages(outline, bound, contents=bound[self._before_contents])

    def _start_each(self, each: list[list[gatherings.BlockRun]]) -> list[tuple[GatheringMarkup, Job]]:
        """Start some gatherings, and return them in the order given.

        Those with no figure are started first, and before the plans, so that the workers have pages to set while the
        figures are drawn. A lone worker may then never load what plans need.
        """
        started = {}
        for with_figures in (False, True):
            if with_figures:
                self._publication.start_drawings()
            for number, sections in enumerate(each):
                if _has_figure(sections) == with_figures:
                    markup = GatheringMarkup(self._publication)
                    started[number] = self._start(markup, markup.sections(sections))
        return [started[number] for number in range(len(each))]

    def _start(self, markup: GatheringMarkup, copy: Copy) -> tuple[GatheringMarkup, Job]:
        """Hand some pages to any workers. The job that is returned waits for them."""
        publication, top_margin = self._publication, MARGINS_MM["top"] * POINTS_PER_MM
        job = GatheringJob(copy, markup.tables, publication.report.cover.colour, top_margin)
        if self._fonts_fall_short and appearance.unprintable(copy.html):
            # These pages fall back on the computer's own fonts. No key can describe those, so they are not cached.
            return markup, publication.cache.jobs.start_unkept(job, for_workers=True)
        return markup, publication.cache.jobs.start(f"{job.key} {publication.pango_version}", job, for_workers=True)


def _has_figure(sections: Sequence[gatherings.BlockRun]) -> bool:
    return any(isinstance(block, Figure) for section in sections for block in walk(section.blocks))
