"""The jobs that write the Excel and GIS files. Each loads its own libraries, so only the process that does it pays."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from peatdocs import bundles
from peatdocs.assessment.steps import Assessment
from peatdocs.cache import Cache
from peatdocs.gis_data import own_gis_data
from peatdocs.publish import keys, results
from peatdocs.report.cover import cover
from peatdocs.workers import Job


def start_spreadsheets(assessment: Assessment, cache: Cache, out: Path) -> list[Job]:
    """Have any workers start on the two workbooks. Each job that is returned waits for a bundle of files.

    ``results/`` must be in ``out`` already, since its files tell whether the last build's ``results.xlsx`` still holds.
    """
    key = f"tables {keys.of_data(assessment.site)} {_digest(out)}"
    return [
        # The calculations bear the fingerprint, which every edit changes.
        cache.jobs.start_unkept(_job(_calculations, assessment, "calculations.xlsx")),
        cache.jobs.start(key, _job(_tables, assessment, "results.xlsx")),
    ]


def start_gis(assessment: Assessment, cache: Cache) -> list[Job]:
    """Have any workers start on the GeoPackage and the rasters. Each job that is returned waits for a bundle."""
    key = keys.of_data(assessment.site)
    return [
        cache.jobs.start(f"layers {key}", _job(_layers, assessment, "site.gpkg")),
        cache.jobs.start(f"rasters {key}", _job(_rasters, assessment, "rasters")),
    ]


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
