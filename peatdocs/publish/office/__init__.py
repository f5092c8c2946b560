"""The files for Word, for the checker's spreadsheet and for GIS. The same inputs give the same bytes."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from peatdocs import bundles
from peatdocs.gis_data import own_gis_data
from peatdocs.publish import results
from peatdocs.publish.office import gis, tables, word, workbook
from peatdocs.publish.publication import Publication
from peatdocs.workers import Job


def write_documents(publication: Publication, out: Path) -> None:
    """Write each document as a Word file."""
    for single in publication.singly():
        word.write(single, out / f"{single.report.stem}.docx")


@own_gis_data()
def write_data(publication: Publication, out: Path) -> None:
    """Write the results for Excel and, if the site has any, the calculations and the GIS files.

    ``results/`` must be in ``out`` already, since its files tell whether the last build's ``results.xlsx`` still holds.
    """
    assessment, cache = publication.assessment, publication.cache
    data = publication.data_key
    started = [
        # The calculations bear the fingerprint, which every edit changes.
        cache.start_unkept(_job(partial(workbook.write, assessment, publication.report.cover), "calculations.xlsx")),
        cache.start(f"tables {data} {_digest(out)}", _job(partial(tables.write, assessment), "results.xlsx")),
        cache.start(f"layers {data}", _job(partial(gis.write_layers, assessment), "site.gpkg")),
        cache.start(f"rasters {data}", _job(partial(gis.write_rasters, assessment), "rasters")),
    ]
    for bundle in started:
        bundles.put(bundles.unpacked(bundle()), out)


def _job(write: Callable[[Path], None], name: str) -> Job:
    return partial(bundles.written_by, write, name)


def _digest(out: Path) -> str:
    """A hash of the result tables that are in ``out``."""
    digest = hashlib.sha256()
    for path in sorted((out / results.FOLDER).glob("*.csv")):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
