"""Writes the outputs that were asked for, and explains the failures that are the computer's."""

from __future__ import annotations

import errno
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from peatdocs.errors import OutputError, UsageError
from peatdocs.findings import InputError
from peatdocs.progress import PROGRESS
from peatdocs.publish import warming

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.cache import Cache
    from peatdocs.inputs.site import Site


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

    if only is Output.RESULTS:
        check_text(assessment)
    PROGRESS.info("Writing the results")
    results.publish(assessment, out)
    pango_version = None
    if only is not Output.RESULTS:
        from peatdocs import compiled
        from peatdocs.publish import documents

        with compiled.kept_in(cache):
            pango_version = documents.write(assessment, out, {only} if only else set(Output), cache)
    missing = [] if only or pango_version else [Output.PDF]
    manifest.publish(assessment, out, pango_version=pango_version, missing=missing)
    return missing


def workers_for(only: Output | None, cache: Cache) -> AbstractContextManager[None]:
    """Within this context, the other cores take on the jobs of these outputs."""
    warm_ups = warming.for_pages() if only in (None, Output.PDF) else []
    return cache.jobs.with_workers(warm_ups if cache.follows_a_build else [*warm_ups, *_warm_ups_for_data(only)])


def expect(site: Site, only: Output | None, cache: Cache) -> None:
    """Have a worker load what new data need, if the site's have changed since its last build."""
    from peatdocs.publish import keys

    key = f"built from {keys.of_data(site)}"
    if cache.follows_a_build and cache.kept(key) is None:
        cache.jobs.warm_up(_warm_ups_for_data(only))
    cache.data(key, bytes)  # Leaves that key for the next build to find.


def _warm_ups_for_data(only: Output | None) -> list[Callable[[], object]]:
    return [] if only is Output.RESULTS else warming.for_data(office=only in (None, Output.OFFICE))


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
