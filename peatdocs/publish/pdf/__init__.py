"""The PDF: each document whole, each of the report's appendices by itself, and parts for a portal's limit.

WeasyPrint turns HTML into pages. Drawings and tables are slow in it, so it leaves gaps for them, which we fill. The
steps, and the words that this folder uses for their parts:

1. ``gatherings.py`` divides the document into *gatherings*: runs of pages that can be laid out separately.
2. ``markup.py`` writes each one's HTML. A drawing becomes an empty box, an *inset*. A table becomes a stack of *strips*
   of a few rows each (``strips.py``), and each strip is a placeholder picture, a *slot* (``slots.py``).
3. ``job.py`` has WeasyPrint lay out a gathering, and ``filling.py`` replaces each slot with the *operators*, which
   are PDF's drawing commands, for its rows (``drawn_tables.py``). ``layout.py`` starts these jobs, and the cache keeps
   their pages.
4. ``assembly.py`` *binds* the gatherings into one PDF, and adds the drawings, page numbers, footers and links.
5. ``parts.py`` cuts the appendices and the parts out of that PDF. ``binding.py`` does these last two steps as one job.

What edits a PDF is imported only by the jobs, since a build that has a worker for them need not load it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from peatdocs.cache import Cache
from peatdocs.progress import PROGRESS as PROGRESS
from peatdocs.publish.pdf.layout import PageLayout, Pages
from peatdocs.publish.pdf.markup import stylesheet
from peatdocs.publish.typesetting import Copy
from peatdocs.report.document import Cover
from peatdocs.workers import Job
from peatdocs.workers.dispatch import Dispatch

if TYPE_CHECKING:  # A worker that only sets pages need not load the assessment.
    from peatdocs.publish.publication import Publication

_MOST_BYTES_FOR_A_WORKER = 4_000_000
"""Binding needs many times the pages' size in memory. For more than this, the workers are stopped to free theirs."""


def rehearse(cover: Cover, cache: Cache) -> None:
    """Have any worker set a trial page while the report is composed, since the first page takes far the longest."""
    cache.jobs.start_unkept(partial(_trial_page, stylesheet(cover)), for_workers=True)


def _trial_page(css: str) -> bytes:
    from peatdocs.publish.pdf import footer

    footer.load_fonts()
    return Copy("<p>Peat</p>", css, {})().pdf


def start(publication: Publication) -> list[PageLayout]:
    """Draw the figures, and have any workers start to lay out the pages of each document."""
    return [PageLayout(single) for single in publication.singly()]


def start_binding(layouts: Sequence[PageLayout], publication: Publication) -> list[Job]:
    """Wait for the pages, and have any workers bind them. Returns a job for each document, which gives a bundle.

    The files are ``report.pdf``, ``appendices/``, any other document's PDF and, if the site sets a limit, ``parts/``.
    """
    limit_mb = publication.assessment.site.settings.submission.max_file_mb
    laid_out = [layout.pages() for layout in layouts]
    jobs = publication.cache.jobs
    is_large = sum(pages.size_bytes for pages in laid_out) > _MOST_BYTES_FOR_A_WORKER
    bindings: list[Job] = []
    for pages in laid_out:
        is_main_report = pages.report.stem == publication.report.stem
        binding = partial(_files, pages, limit_mb, appendices=is_main_report)
        bindings.append(partial(_alone, binding, jobs) if is_large else jobs.start_unkept(binding, for_workers=True))
    return bindings


def whole(publication: Publication) -> bytes:
    """One document as one PDF, with nothing cut from it."""
    from peatdocs.publish.pdf import assembly

    return assembly.assemble(PageLayout(publication).pages())


def _alone(binding: Job, jobs: Dispatch) -> bytes:
    """Stop the workers, and bind in this process. Until its result is asked for, they go on with the other outputs."""
    jobs.stop_workers()
    return binding()


def _files(pages: Pages, limit_mb: float | None, *, appendices: bool) -> bytes:
    from peatdocs.publish.pdf.binding import files_of

    return files_of(pages, limit_mb, appendices=appendices)
