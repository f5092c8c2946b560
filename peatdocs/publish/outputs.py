"""Writes the outputs that were asked for, and explains the failures that are the computer's."""

from __future__ import annotations

import errno
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from peatdocs.errors import OutputError, UsageError
from peatdocs.findings import InputError
from peatdocs.progress import PROGRESS
from peatdocs.publish import pango, warming

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.cache import Cache
    from peatdocs.publish.publication import Publication


class Output(StrEnum):
    """What ``--only`` may name. The results are always written."""

    RESULTS = "results"
    WEB = "web"
    PDF = "pdf"
    OFFICE = "office"


_FULL_BYTES = 1_000_000


def write(assessment: Assessment, out: Path, only: Output | None, cache: Cache) -> list[Output]:
    """Fill an empty folder with a build, and return the outputs that are missing from it.

    Only the PDF can be missing, for want of Pango. If nothing else was asked for, that is an ``OutputError``.
    """
    from peatdocs.publish import manifest, results

    wanted = {only} if only else set(Output)
    pango_version, missing = None, []
    if only is Output.RESULTS:
        check_text(assessment)
        PROGRESS.info("Writing the results")
        results.publish(assessment, out)
    else:
        from peatdocs.publish.publication import Publication
        from peatdocs.report.compose import compose_all

        # If a worker loads Pango and lays out every page, this process need not load it at all.
        ask_version = cache.start_unkept(_pango_version) if Output.PDF in wanted else None
        PROGRESS.info("Composing the report")
        report, *companions = compose_all(assessment, cache)
        if ask_version:
            pango_version = ask_version().decode() or None
            missing = [] if pango_version else [Output.PDF]
        if missing and only:
            raise OutputError(pango.advice("Nothing was written. The other outputs can be built without --only pdf."))
        results.publish(assessment, out)
        cache.share(assessment)
        publication = Publication(assessment, report, cache, tuple(companions), pango_version)
        _write_documents(publication, out, wanted.difference(missing))
    manifest.publish(assessment, out, pango_version=pango_version, missing=missing)
    return missing


def _pango_version() -> bytes:
    return (pango.version() or "").encode()


def workers_for(only: Output | None, cache: Cache) -> AbstractContextManager[None]:
    """Within this context, the other cores take on the jobs of these outputs."""
    nothing_to_draw = only is Output.RESULTS
    return cache.with_workers([] if nothing_to_draw else warming.warm_ups(pdf=only in (None, Output.PDF)))


def _write_documents(publication: Publication, out: Path, wanted: set[Output]) -> None:
    """Write each output, in the order that keeps both this process and its workers busy."""

    def module(output: Output) -> ModuleType:
        return import_module(f"peatdocs.publish.{output}")

    def write_data_and_maps() -> None:
        if Output.OFFICE in wanted:
            PROGRESS.info("Writing the Excel and GIS files")
            module(Output.OFFICE).write_data(publication, out)
        if Output.WEB in wanted:
            module(Output.WEB).make_maps(publication)

    # Pages need the sizes of their drawings. So what needs neither is done while workers draw or, if nothing is left
    # to be drawn, while they lay out the pages.
    drawing = publication.start_drawings()
    publication.start_photographs()
    if drawing:
        write_data_and_maps()
    PROGRESS.info("Drawing the figures and plans")
    layouts = module(Output.PDF).start(publication) if Output.PDF in wanted else None
    if wanted != {Output.PDF}:
        publication.start_pictures()
    if not drawing:
        write_data_and_maps()
    if layouts:
        PROGRESS.info("Writing the PDF")
        module(Output.PDF).finish(layouts, publication, out)
    if Output.OFFICE in wanted:
        PROGRESS.info("Writing the Word file")
        module(Output.OFFICE).write_documents(publication, out)
    if Output.WEB in wanted:  # It comes last, since it lists the others for download.
        PROGRESS.info("Writing the website")
        module(Output.WEB).publish(publication, out)


def check_text(assessment: Assessment) -> None:
    """Raise ``InputError`` for a fault in the site's own text or templates."""
    from peatdocs.report.own_text import may_fail

    if may_fail(assessment.site):
        from peatdocs.report.compose import compose_all

        PROGRESS.info("Checking the text")
        compose_all(assessment)


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    """Turn a failure to write in ``folder`` into an :class:`OutputError`. Any other keeps its traceback."""
    try:
        yield
    except (InputError, UsageError, OutputError):
        raise
    except Exception as error:
        # Libraries wrap the system's error in their own, and GDAL and SQLite pass on only words.
        cause = next((link for link in _chain(error) if isinstance(link, OSError) and link.errno), None)
        temporary = Path(tempfile.tempdir or folder)  # It is not set until a temporary file has been asked for.
        if is_full(folder):
            reason = "the disk is full. Free some space, or choose another folder"
        elif (cause and cause.errno in (errno.ENOSPC, errno.EDQUOT)) or is_full(temporary):
            reason = f"the disk is full, there or in the temporary folder, {temporary}. Free some space"
        elif isinstance(cause, PermissionError):
            reason = "permission was refused. Close any of its files that are open, or choose another folder"
        elif cause:
            reason = f"{cause.strerror}{f' ({cause.filename})' if cause.filename else ''}. Choose another folder"
        else:
            raise
        raise OutputError(f"Could not write {folder}: {reason}.") from error


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def is_full(folder: Path) -> bool:
    """Whether the disk that holds a folder, or would hold it, has next to no room."""
    for place in (folder, *folder.parents):
        with suppress(OSError):
            return shutil.disk_usage(place).free < _FULL_BYTES
    return False
