"""Fills a folder with a comparison, through the same writers as a build."""

from pathlib import Path

from peatdocs.assessment.comparison import SideBySide
from peatdocs.cache import Cache
from peatdocs.progress import PROGRESS
from peatdocs.publish import manifest, pango, results
from peatdocs.publish.comparison import Comparison, page
from peatdocs.publish.outputs import Output
from peatdocs.publish.publication import Publication
from peatdocs.publish.summary import Summary, headline
from peatdocs.report import comparison
from peatdocs.report.comparison_tables import Tables


def write(compared: SideBySide, out: Path, cache: Cache) -> list[Output]:
    """Write ``results/``, ``comparison.pdf``, ``index.html`` with what it loads, and the manifest.

    Returns the outputs that are missing, which is the PDF if there is no Pango.
    """
    PROGRESS.info("Comparing the layouts")
    tables = compared.tables()
    # Among mixed values, a count of 0 would be taken for a length of 0.0, and written so.
    results.write_tables(tables | {"comparison": tables["comparison"].astype({"value": str})}, out)
    assessment = comparison.host(compared)
    report, sites = comparison.compose(compared, assessment), tuple(each.assessment.site for each in compared.layouts)
    pango_version = pango.version()
    publication = Publication(assessment, report, cache, pango_version=pango_version, compared_sites=sites)
    PROGRESS.info("Drawing the plan")
    publication.start_pictures()
    if pango_version:
        PROGRESS.info("Writing the PDF")
        from peatdocs.publish import pdf

        (out / f"{publication.report.stem}.pdf").write_bytes(pdf.whole(publication))
    PROGRESS.info("Writing the web page")
    page.publish(publication, compared, out)
    layouts = [{"name": each.name, "fingerprint": each.issue.fingerprint} for each in compared.layouts]
    about = {"kind": manifest.COMPARISON, "title": publication.report.cover.title, "layouts": layouts}
    missing = [] if pango_version else [Output.PDF]
    manifest.write(out, about, pango_version=pango_version, missing=missing)
    return missing


def outcome(compared: SideBySide, folder: Path, files: tuple[str, ...]) -> Comparison:
    """What the Python API gives, and the terminal prints."""
    tables, numbers = Tables(compared), [str(number) for number in range(len(compared.layouts))]
    printed = [["", *(each.name for each in compared.layouts)]]
    printed += [[row["title"], *(row[number] for number in numbers)] for row in tables.measures]
    return Comparison(
        layouts={each.name: Summary(**headline(each.assessment)) for each in compared.layouts},
        findings=compared.findings,
        tables=compared.tables(),
        folder=folder,
        files=files,
        _printed=printed,
        _notes=[f"({letter}) {note}" for note, letter in tables.notes.items()],
    )
