"""Writes the PDF, the office files and the website, in the order that keeps this process and its workers busy.

Each output's libraries are loaded only if it is wanted, and only when its turn comes.
"""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from peatdocs import bundles
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.cache import Cache
from peatdocs.errors import OutputError
from peatdocs.progress import PROGRESS
from peatdocs.publish import libraries, pango
from peatdocs.publish.office import data
from peatdocs.publish.outputs import Output
from peatdocs.publish.publication import Publication, chart_starter
from peatdocs.report.cover import cover

if TYPE_CHECKING:
    from peatdocs.publish.web import Website


def write(assessment: Assessment, out: Path, wanted: Collection[Output], cache: Cache) -> str | None:
    """Write the outputs in ``out``, which has ``results/`` already. Gives the version of Pango, if a PDF was made.

    Without Pango the PDF is left out. If nothing else is wanted, that is an ``OutputError``.
    """
    _measure_variogram(assessment)
    # The workbooks and the GeoPackage need nothing of the report, so a worker makes them while it is composed.
    cache.jobs.share(assessment)
    downloads = []
    if Output.OFFICE in wanted:
        downloads += [*data.start_spreadsheets(assessment, cache, out), data.start_layers(assessment, cache)]
    publication = _composed(assessment, cache, with_pdf=Output.PDF in wanted)
    if Output.PDF in wanted and len(wanted) == 1 and not publication.pango_version:
        raise OutputError(pango.advice("Nothing was written. The other outputs can be built without --only pdf."))

    # The assessment has worked out its surfaces by now. Sharing it again saves each worker from doing the same.
    cache.jobs.share(assessment)
    PROGRESS.info("Drawing the figures and plans")
    publication.start_photographs()
    layouts = _pdf().start(publication) if publication.pango_version else []
    publication.start_drawings()
    website = _website(publication) if Output.WEB in wanted else None
    if Output.OFFICE in wanted or website:
        publication.start_pictures()
    if website:
        PROGRESS.info("Making the web pages and maps")
        website.set_pages()
    if Output.OFFICE in wanted:
        # Nothing needs the rasters sooner, and this process can make them while it waits for the pages.
        downloads.append(data.start_rasters(assessment, cache))
    if layouts:
        PROGRESS.info("Laying out the PDF")
        downloads += _pdf().start_binding(layouts, publication)
    if Output.OFFICE in wanted:
        PROGRESS.info("Writing the Word file")
        _write_word_files(publication, out)
    libraries.versions()  # The manifest will ask, and a worker is likely to be binding the PDF still.
    if downloads:
        PROGRESS.info("Writing the files for download")
        for wait_for_bundle in downloads:
            bundles.put(bundles.unpacked(wait_for_bundle()), out)
    if website:  # It comes last, since it lists the others for download.
        PROGRESS.info("Writing the website")
        website.write(out)
    return publication.pango_version


def _measure_variogram(assessment: Assessment) -> None:
    """The report is sure to ask for it. Done before the assessment is shared, it spares its chart's worker SciPy."""
    if error := assessment.find(DepthError):
        _ = error.variogram


def _composed(assessment: Assessment, cache: Cache, *, with_pdf: bool) -> Publication:
    """Compose every document. Meanwhile, if a PDF is wanted, find out whether Pango is there to make it."""
    # If a worker loads Pango and lays out every page, this process need not load it at all.
    ask_pango = cache.jobs.start_unkept(pango.version_as_bytes, for_workers=True) if with_pdf else None
    if with_pdf:
        _pdf().rehearse(cover(assessment), cache)
    PROGRESS.info("Composing the report")
    from peatdocs.report.compose import compose_all

    report, *companions = compose_all(assessment, on_chapter=chart_starter(assessment, cache))
    pango_version = ask_pango().decode() if ask_pango else ""
    return Publication(assessment, report, cache, tuple(companions), pango_version or None)


def _website(publication: Publication) -> Website:
    from peatdocs.publish.web import Website

    return Website(publication)


def _pdf() -> ModuleType:
    from peatdocs.publish import pdf

    return pdf


def _write_word_files(publication: Publication, out: Path) -> None:
    from peatdocs.publish.office import word

    for single in publication.singly():
        word.write(single, out / f"{single.report.stem}.docx")
