"""The PDF: each document whole, each of the report's appendices by itself, and parts for a portal's limit.

WeasyPrint lays out the pages, in gatherings that do not depend on each other. It leaves room for what would be slow in
it, namely drawings and tables, which are put in afterwards. Every other file is cut from those pages.
"""

from collections.abc import Sequence
from pathlib import Path

from peatdocs.formats import anchor
from peatdocs.progress import PROGRESS
from peatdocs.publish.pdf import assembly, parts
from peatdocs.publish.pdf.layout import PageLayout, Pages
from peatdocs.publish.publication import Publication


def publish(publication: Publication, out: Path) -> None:
    """Write ``report.pdf``, ``appendices/``, any other document's PDF and, if the site sets a limit, ``parts/``."""
    finish(start(publication), publication, out)


def start(publication: Publication) -> list[PageLayout]:
    """The first half of :func:`publish`. Other work can be done while workers lay out the pages."""
    return [PageLayout(single) for single in publication.singly()]


def finish(layouts: Sequence[PageLayout], publication: Publication, out: Path) -> None:
    """The second half of :func:`publish`."""
    limit = publication.assessment.site.settings.submission.max_file_mb
    PROGRESS.info("Laying out the pages")
    laid_out = [layout.pages() for layout in layouts]
    publication.cache.finish_started()  # What is left takes the most memory, and none of it is a worker's.
    PROGRESS.info("Assembling the PDF")
    for pages in laid_out:
        _write(pages, out, limit, appendices=pages.report is publication.report)


def whole(publication: Publication) -> bytes:
    """One document as one PDF, with nothing cut from it."""
    return assembly.assemble(PageLayout(publication).pages())


def _write(pages: Pages, out: Path, limit_mb: float | None, *, appendices: bool) -> None:
    report, spans, data = pages.report, pages.chapters(), assembly.assemble(pages)
    (out / f"{report.stem}.pdf").write_bytes(data)
    with parts.Cutter(data, f"{report.stem}.pdf") as cutter:
        for chapter in report.chapters:
            if chapter.appendix and appendices:
                letter = chapter.number.removeprefix(report.cover.prefix)
                path = out / "appendices" / f"{anchor(letter)}-{chapter.name[:60]}.pdf"
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(cutter.extract(spans[chapter.name], chapter.heading))
        if limit_mb is not None and len(data) > limit_mb * 1e6:
            (out / "parts").mkdir(exist_ok=True)
            made = cutter.split([span.start for span in spans.values()], limit_mb)
            for number, part in enumerate(made, 1):
                name = f"{report.stem}-part-{number:0{len(str(len(made)))}}-of-{len(made)}.pdf"
                (out / "parts" / name).write_bytes(part)
