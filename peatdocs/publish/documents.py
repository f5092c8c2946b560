"""Writes the PDF, the office files and the website, in the order that keeps this process and its workers busy.

Each output's libraries are loaded only if it is wanted, and only when its turn comes.
"""

from collections.abc import Collection
from pathlib import Path

from peatdocs import bundles
from peatdocs.assessment.steps import Assessment
from peatdocs.cache import Cache
from peatdocs.errors import OutputError
from peatdocs.progress import PROGRESS
from peatdocs.publish import pango
from peatdocs.publish.office import data
from peatdocs.publish.outputs import Output
from peatdocs.publish.publication import Publication
from peatdocs.workers import Job


def write(assessment: Assessment, out: Path, wanted: Collection[Output], cache: Cache) -> str | None:
    """Write the outputs in ``out``, which has ``results/`` already. Gives the version of Pango, if a PDF was made.

    Without Pango the PDF is left out. If nothing else is wanted, that is an ``OutputError``.
    """
    # The workbooks need nothing of the report, so a worker makes them while it is composed.
    cache.jobs.share(assessment)
    files = data.start_spreadsheets(assessment, cache, out) if Output.OFFICE in wanted else []
    publication = _composed(assessment, cache, with_pdf=Output.PDF in wanted)
    if Output.PDF in wanted and len(wanted) == 1 and not publication.pango_version:
        raise OutputError(pango.advice("Nothing was written. The other outputs can be built without --only pdf."))

    cache.jobs.share(assessment)  # It has worked out its surfaces by now, which saves the workers from doing so.
    PROGRESS.info("Drawing the figures and plans")
    if Output.OFFICE in wanted:
        files += data.start_gis(assessment, cache)
    publication.start_drawings()
    publication.start_photographs()
    files += _pages_pictures_and_maps(publication, wanted)

    if Output.OFFICE in wanted:
        from peatdocs.publish.office import word

        PROGRESS.info("Writing the Word file")
        for single in publication.singly():
            word.write(single, out / f"{single.report.stem}.docx")
    if files:
        PROGRESS.info("Writing the files for download")
        _put(files, out)
    if Output.WEB in wanted:  # It comes last, since it lists the others for download.
        from peatdocs.publish import web

        PROGRESS.info("Writing the website")
        web.publish(publication, out)
    return publication.pango_version


def _composed(assessment: Assessment, cache: Cache, *, with_pdf: bool) -> Publication:
    # If a worker loads Pango and lays out every page, this process need not load it at all.
    pango_version = cache.jobs.start_unkept(pango.version_as_bytes, for_workers=True) if with_pdf else bytes
    PROGRESS.info("Composing the report")
    from peatdocs.report.compose import compose_all

    report, *companions = compose_all(assessment)
    return Publication(assessment, report, cache, tuple(companions), pango_version().decode() or None)


def _pages_pictures_and_maps(publication: Publication, wanted: Collection[Output]) -> list[Job]:
    """Make all that needs the drawings. The jobs that are returned wait for the PDFs, which are still being bound."""
    layouts = []
    if publication.pango_version:
        from peatdocs.publish import pdf

        layouts = pdf.start(publication)
    if Output.OFFICE in wanted or Output.WEB in wanted:
        publication.start_pictures()
    if Output.WEB in wanted:
        from peatdocs.publish import web

        web.make_maps(publication)
    if not layouts:
        return []
    PROGRESS.info("Laying out the pages")
    return pdf.start_binding(layouts, publication)


def _put(jobs: Collection[Job], out: Path) -> None:
    for bundle in jobs:
        bundles.put(bundles.unpacked(bundle()), out)
