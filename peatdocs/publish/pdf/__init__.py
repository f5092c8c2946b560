"""The PDF: each document whole, each of the report's appendices by itself, and parts for a portal's limit.

WeasyPrint lays out the pages, in gatherings that do not depend on each other. It leaves room for what would be slow in
it, namely drawings and tables, which are put in afterwards. Every other file is cut from those pages.
"""

from collections.abc import Sequence
from functools import partial

from peatdocs import bundles
from peatdocs.formats import anchor
from peatdocs.progress import PROGRESS as PROGRESS
from peatdocs.publish.pdf import assembly, parts
from peatdocs.publish.pdf.layout import PageLayout, Pages
from peatdocs.publish.publication import Publication
from peatdocs.workers import Job

_MOST_BYTES_FOR_A_WORKER = 4_000_000
"""Binding takes many times the size of the pages in memory. Beyond this, it is given the room that the workers had."""


def start(publication: Publication) -> list[PageLayout]:
    """Draw the figures, and have any workers start to lay out the pages of each document."""
    return [PageLayout(single) for single in publication.singly()]


def start_binding(layouts: Sequence[PageLayout], publication: Publication) -> list[Job]:
    """Wait for the pages, and have any workers bind them. Each job that is returned waits for a bundle of files.

    They are ``report.pdf``, ``appendices/``, any other document's PDF and, if the site sets a limit, ``parts/``.
    """
    limit_mb = publication.assessment.site.settings.submission.max_file_mb
    laid_out, bindings = [layout.pages() for layout in layouts], []
    if sum(pages.size_bytes for pages in laid_out) > _MOST_BYTES_FOR_A_WORKER:
        publication.cache.jobs.stop_workers()
    for pages in laid_out:
        binding = partial(_files, pages, limit_mb, appendices=pages.report.stem == publication.report.stem)
        bindings.append(publication.cache.jobs.start_unkept(binding))
    return bindings


def whole(publication: Publication) -> bytes:
    """One document as one PDF, with nothing cut from it."""
    return assembly.assemble(PageLayout(publication).pages())


def _files(pages: Pages, limit_mb: float | None, *, appendices: bool) -> bytes:
    report, spans, data = pages.report, pages.chapters(), assembly.assemble(pages)
    files = {f"{report.stem}.pdf": data}
    with parts.Cutter(data, f"{report.stem}.pdf") as cutter:
        for chapter in report.chapters:
            if chapter.appendix and appendices:
                letter = chapter.number.removeprefix(report.cover.prefix)
                name = f"appendices/{anchor(letter)}-{chapter.name[:60]}.pdf"
                files[name] = cutter.extract(spans[chapter.name], chapter.heading)
        if limit_mb is not None and len(data) > limit_mb * 1e6:
            made = cutter.split([span.start for span in spans.values()], limit_mb)
            digits = len(str(len(made)))
            for number, part in enumerate(made, 1):
                files[f"parts/{report.stem}-part-{number:0{digits}}-of-{len(made)}.pdf"] = part
    return bundles.packed(files)
