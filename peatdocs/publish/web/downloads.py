"""The files of a build that its home page offers."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from peatdocs import formats
from peatdocs.assessment.issuing.documents import REPORT
from peatdocs.publish import manifest
from peatdocs.report.document import Report


@dataclass(frozen=True)
class Download:
    """One file that a home page offers, with its size in words, such as ``1.2 MB``."""

    path: PurePosixPath
    size: str
    title: str = ""


def offered(report: Report, out: Path) -> dict[str, list[Download]]:
    """The files in ``out``, by the folder that they are in. An appendix has its heading as its title.

    The stability report's page offers them all, and another document's only its own.
    """
    headings = {
        formats.anchor(chapter.number.removeprefix(report.cover.prefix)).upper(): chapter.heading
        for chapter in report.chapters
        if chapter.appendix
    }
    folders = defaultdict(list)
    for path in map(PurePosixPath, manifest.listing(out)):
        if report.stem != REPORT.stem and not path.name.startswith(report.stem):
            continue
        folder = path.parts[0] if path.parent.name else ""
        title = headings.get(path.name.partition("-")[0].upper(), "") if folder == "appendices" else ""
        # These two list any stray file in the site's folder. Their sizes would let such a file change an issued page.
        size = "" if path.name in ("findings.csv", "results.xlsx") else _size((out / path).stat().st_size)
        folders[folder].append(Download(path, size, title))
    return dict(folders)


def in_folder(out: Path) -> list[Download]:
    """Every file in ``out`` and below it."""
    return [Download(PurePosixPath(name), _size((out / name).stat().st_size)) for name in manifest.listing(out)]


def _size(size: int) -> str:
    return f"{formats.number(size / 1e6, 1)} MB" if size >= 999_500 else f"{max(round(size / 1e3), 1)} kB"
