"""``peatdocs diff``: what changed between two builds, and the same as plain text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from peatdocs.assessment.changes import BuildChanges, Snapshot, compare
from peatdocs.assessment.changes.headlines import Headlines
from peatdocs.assessment.changes.pairing import FactorChange
from peatdocs.findings import Findings
from peatdocs.formats import NONE, date, number
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.files.previous import Edition, read_build
from peatdocs.version import MANIFEST

_WIDEST_COLUMN = 60


def diff(old: Path, new: Path) -> BuildChanges:
    """Compare two builds. A folder that is not one, or is damaged, raises :class:`InputError`."""
    findings = Findings()
    files = [_read(folder, findings) for folder in (old, new)]
    findings.raise_errors()
    return compare(Snapshot.of_files(files[0], str(old)), Snapshot.of_files(files[1], str(new)))


def _read(folder: Path, findings: Findings) -> dict[str, bytes]:
    own = Findings()
    build = SiteFolder(folder, own)
    if not build.find(MANIFEST):
        message = (
            "This is not a build, since it has no manifest.json." if folder.is_dir() else "There is no such folder."
        )
        findings.error("not-a-build", message, file=str(folder), remedy="Name a folder that 'peatdocs build' wrote.")
        return {}
    files = read_build(build, "", own)
    for found in own:
        findings.add(replace(found, file=str(folder / found.file)))
    return files


def as_text(changes: BuildChanges) -> str:
    """Every change, under a heading for each kind."""
    headlines = changes.headlines
    sections: dict[str, Iterable[Sequence[str]]] = {
        "New or changed reservations": zip(headlines.made),
        "Lifted reservations": zip(headlines.lifted),
        "Parts of the works in another band, worst first": map(_factor_row, headlines.parts),
        "Parameters changed": ((each.name, _step(each.old, each.new)) for each in changes.parameters),
        "Input files": changes.inputs.items(),
        "Added": (_row(each, each.new_factor, each.new_band) for each in changes.added),
        "Removed": (_row(each, each.old_factor, each.old_band) for each in changes.removed),
        "Moved": (
            (each.id, f"{number(each.distance_m, 1)} m", f"on a bearing of {round(each.bearing_deg) % 360:03}°")
            for each in changes.moved
        ),
        "Factors changed, worst first": map(_factor_row, changes.factors),
        "Risks changed, highest first": (
            (each.id, each.risk, _step(number(each.old), number(each.new)), _step(each.old_rating, each.new_rating))
            for each in changes.ratings
        ),
        "Other results changed": ((each.id, each.name, _step(each.old, each.new)) for each in changes.values),
        "New findings": ([str(replace(group, remedy=""))] for group in changes.new_findings),
        "Cleared findings": ([str(group)] for group in changes.cleared_findings),
    }
    lines = [f"Old: {_edition(changes.old)}", f"New: {_edition(changes.new)}", "", *_overall(headlines)]
    for title, rows in sections.items():
        if table := list(rows):
            lines += ["", f"{title} ({len(table):,})", *_aligned(table)]
    if not changes:
        lines += ["", "No changes."]
    # A control character in an id must not reach the terminal.
    return "\n".join(
        line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line) for line in lines
    )


def _overall(headlines: Headlines) -> Iterator[str]:
    """These are given even if they are unchanged."""
    yield f"Verdict: {_step(headlines.old_verdict, headlines.new_verdict)}"
    if headlines.old_lowest or headlines.new_lowest:
        yield f"Lowest factor: {_step(headlines.old_lowest, headlines.new_lowest)}"
    dug = [number(m3, 0, thousands=True) for m3 in (headlines.old_peat_m3, headlines.new_peat_m3)]
    if dug != [NONE, NONE]:
        yield f"Peat dug (m³): {_step(*dug)}"
    if not headlines.parts_compared:
        yield "The parts of the works are not compared, since version 1.0 gave them no bands."


def _edition(edition: Edition) -> str:
    revision = f"revision {edition.revision}" if edition.revision else ""
    day = date(edition.date) if edition.date else ""
    parts = (edition.title, revision, day, f"fingerprint {edition.fingerprint}", f"peatdocs {edition.version}")
    return ", ".join(filter(None, parts))


def _factor_row(change: FactorChange) -> tuple[str, ...]:
    return _row(change, _step(change.old_factor, change.new_factor), _step(change.old_band, change.new_band))


def _row(change: FactorChange, factor: str, band: str) -> tuple[str, ...]:
    limit = change.limit and f"limit {change.limit}"
    uncounted = change.uncounted and f"does not count, since {change.uncounted}"
    return change.id, change.check, factor, limit, band, "; ".join(filter(None, (uncounted, change.details)))


def _step(old: str, new: str) -> str:
    return old if old == new else f"{old or NONE} -> {new or NONE}"


def _aligned(rows: list[Sequence[str]]) -> list[str]:
    """The rows as lines, without any column that is empty throughout."""
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in columns]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True)]
