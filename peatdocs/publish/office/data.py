"""The jobs that write the Excel and GIS files. Each loads its own libraries, so only the process that does it pays."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from peatdocs import bundles
from peatdocs.assessment.steps import Assessment
from peatdocs.cache import Cache
from peatdocs.gis_data import own_gis_data
from peatdocs.publish import keys, results
from peatdocs.publish.office import zipping
from peatdocs.report.cover import cover
from peatdocs.workers import Job


def start_spreadsheets(assessment: Assessment, cache: Cache, out: Path) -> list[Job]:
    """Have any workers start on the two workbooks. Each job that is returned waits for a bundle of files.

    ``results/`` must be in ``out`` already, since its files tell whether the last build's workbooks still hold.
    """
    key = f"{keys.of_data(assessment.site)} {_digest(out)}"
    return [
        _start_calculations(assessment, cache, key),
        cache.jobs.start(f"tables {key}", _job(_tables, assessment, "results.xlsx")),
    ]


def _start_calculations(assessment: Assessment, cache: Cache, results_key: str) -> Job:
    """Every edit changes the fingerprint in its footers. If nothing else has changed, the last one is stamped anew."""
    front = cover(assessment)
    # The text can change a reservation, and whether the report is a draft.
    said = [replace(front, fingerprint=""), assessment.outcome.headline, assessment.outcome.reservations]
    key = f"calculations {results_key} {said!r}"
    if (kept := cache.kept(key)) is None:
        return cache.jobs.start(key, _job(_calculations, assessment, "calculations.xlsx"))
    return cache.jobs.start_unkept(partial(zipping.restamped, kept, front.fingerprint))


def start_layers(assessment: Assessment, cache: Cache) -> Job:
    """Have any workers start on the GeoPackage. The job that is returned waits for a bundle."""
    return cache.jobs.start(f"layers {keys.of_data(assessment.site)}", _job(_layers, assessment, "site.gpkg"))


def start_rasters(assessment: Assessment, cache: Cache) -> Job:
    """The same for the rasters."""
    return cache.jobs.start(f"rasters {keys.of_data(assessment.site)}", _job(_rasters, assessment, "rasters"))


def _job(write: Callable[[Assessment, Path], None], assessment: Assessment, name: str) -> Job:
    return partial(bundles.written_by, partial(write, assessment), name)


def _calculations(assessment: Assessment, path: Path) -> None:
    from peatdocs.publish.office import workbook

    workbook.write(assessment, cover(assessment), path)


def _tables(assessment: Assessment, path: Path) -> None:
    from peatdocs.publish.office import tables

    tables.write(assessment, path)


@own_gis_data()
def _layers(assessment: Assessment, path: Path) -> None:
    from peatdocs.publish.office import gis

    gis.write_layers(assessment, path)


@own_gis_data()
def _rasters(assessment: Assessment, path: Path) -> None:
    from peatdocs.publish.office import gis

    gis.write_rasters(assessment, path)


def _digest(out: Path) -> str:
    """A hash of the result tables that are in ``out``."""
    digest = hashlib.sha256()
    for path in sorted((out / results.FOLDER).glob("*.csv")):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
