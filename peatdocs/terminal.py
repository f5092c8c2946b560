"""What the command prints. Results go to standard output, and progress and failures to standard error."""

from __future__ import annotations

import codecs
import io
import logging
import re
import sys
import traceback
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from peatdocs import formats
from peatdocs.errors import OutputError, UsageError
from peatdocs.findings import Finding, InputError, Severity, grouped
from peatdocs.progress import PROGRESS
from peatdocs.publish.comparison import Comparison
from peatdocs.publish.pango import MissingPdfError
from peatdocs.publish.summary import Build, Summary

if TYPE_CHECKING:
    from rich.console import Console

Part = str | tuple[str, str]
"""Text, or text and its style. Nothing in it is read as markup."""

_STYLES = {
    "error": "bold red",
    "warning": "yellow",
    "accepted": "green",
    "note": "cyan",
    "unstable": "bold red",
    "marginal": "bold yellow",
    "acceptable": "green",
}
_OUTPUTS = {
    "Website": ("index.html",),
    "PDF": ("report.pdf", "appendices", "parts"),
    "Office": ("report.docx", "calculations.xlsx", "results.xlsx", "site.gpkg", "rasters"),
    "Peat plan": ("peat-management-plan.pdf", "peat-management-plan.docx", "peat-management-plan"),
    "Results": ("results", "manifest.json"),
}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_PLAIN = {"°": " deg", "′": "'", "–": "-", "−": "-", "×": "x", "≤": "<=", "≥": ">=", "∞": "inf", "→": "->"}
_PLAIN |= {"φ": "phi", "γ": "gamma", "β": "beta", "‘": "'", "’": "'", "“": '"', "”": '"'}


def accept_any_text() -> None:
    """Spell out, instead of failing on, what the console's encoding lacks."""
    codecs.register_error("peatdocs", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="peatdocs")


def say(*parts: Part, error: bool = False) -> None:
    """Print a line, which is left for the terminal to wrap."""
    styled = [(part, "") if isinstance(part, str) else part for part in parts]
    styled = [(_CONTROL.sub("?", text), style) for text, style in styled]
    stream = sys.stderr if error else sys.stdout
    if stream.isatty():
        from rich.text import Text

        _console(error).print(Text.assemble(*styled), soft_wrap=True)
    else:
        print("".join(text for text, _ in styled), file=stream, flush=True)


def show(outcome: Summary | Exception, *, every: bool = False) -> None:
    """Print the findings and the closing summary, or the reason for a failure."""
    if isinstance(outcome, Summary):
        _show_findings(outcome.findings, every)
        say((outcome.title, "bold"))
        for name, *parts in _summary_lines(outcome):
            say((f"  {name:<15}", "dim"), *parts)
    elif isinstance(outcome, InputError):
        # The errors go last, where the eye is.
        findings = sorted(outcome.findings, key=lambda finding: finding.severity is Severity.ERROR)
        _show_findings(findings, every)
        strict = all(finding.severity is not Severity.ERROR for finding in findings)
        say(("Stopped", "bold red"), " by --strict" * strict, f": {_counts(findings)}.", error=True)
    elif isinstance(outcome, MissingPdfError):
        if isinstance(outcome.written, Comparison):
            show_comparison(outcome.written)
        else:
            show(outcome.written, every=every)
        say("\n", ("Not finished", "bold red"), f": {outcome}", error=True)
    elif isinstance(outcome, OutputError | UsageError):
        say(("Stopped", "bold red"), f": {outcome}", error=True)
    else:
        traceback.print_exception(outcome)


def show_comparison(comparison: Comparison) -> None:
    """Print the measures, where the folders differ in more than the layout, and what was written."""
    say(f"{comparison}\n")
    _show_findings(comparison.findings, every=True)
    pdfs = [name for name in comparison.files if name.endswith(".pdf")]
    say(("Written  ", "dim"), ", ".join([_short(comparison.folder / "index.html"), *pdfs, "results"]))


def show_starter(folder: Path) -> None:
    """Say what to do with a new site."""
    name = _short(folder)
    typed = name if re.fullmatch(r"[\w./\\:-]+", name) else f'"{name}"'
    say(f"Wrote a starter site in {name}. Put your own data in its files, and then:\n")
    say(f"  peatdocs check {typed}\n  peatdocs build {typed}")


@contextmanager
def progress() -> Iterator[None]:
    """Show each step as it starts: beside a spinner on a terminal, and as a line in a log."""
    with _announcer() as announce:

        class Steps(logging.Handler):
            def emit(self, record: logging.LogRecord) -> None:
                announce(record.getMessage())

        handler, level = Steps(), PROGRESS.level
        PROGRESS.setLevel(logging.INFO)
        PROGRESS.addHandler(handler)
        try:
            yield
        finally:
            PROGRESS.removeHandler(handler)
            PROGRESS.setLevel(level)


@contextmanager
def _announcer() -> Iterator[Callable[[str], None]]:
    if sys.stderr.isatty() and (console := _console(error=True)).is_interactive:
        from rich.text import Text

        with console.status("", spinner="line") as spinner:
            yield lambda step: spinner.update(Text(_CONTROL.sub("?", step)))
    else:
        yield lambda step: say(f"{step}...", error=True)


def _console(error: bool) -> Console:
    from rich.console import Console

    return Console(stderr=error, markup=False, emoji=False, highlight=False)


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    plain = _PLAIN.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return plain or "?", error.start + 1


def _show_findings(findings: Sequence[Finding], every: bool) -> None:
    parts: list[Part] = []
    for found in findings if every else grouped(findings):
        kind = "accepted" if found.accepted else found.severity.value
        advice = f"Accepted: {found.accepted}" if found.accepted else found.remedy
        parts += [(kind, _STYLES[kind]), (f" [{found.code}] ", "dim")]
        parts += [(f"{found.place}: " if found.place else "", "bold"), f"{found.message}\n"]
        parts += [f"    {advice}\n"] if advice else []
    if parts:
        say(*parts)


def _counts(findings: Iterable[Finding]) -> str:
    counts = Counter("accepted warning" if finding.accepted else finding.severity.value for finding in findings)
    kinds = ("error", "warning", "accepted warning", "note")
    return formats.listed(formats.counted(counts[kind], kind) for kind in kinds if counts[kind]) or "none"


def _summary_lines(summary: Summary) -> Iterator[tuple[Part, ...]]:
    revision = f"revision {summary.revision}, " if summary.revision else ""
    yield "Status", f"{summary.status} ({revision}fingerprint {summary.fingerprint})"
    if low := summary.lowest_factor:
        where = f" at {low.id} ({low.method}; limit {formats.number(low.limit, 2)}): "
        yield "Lowest factor", (formats.factor(low.value, low.limit), "bold"), where, _banded(low.band)
    if low is None or low.band != summary.verdict:
        yield "Whole site", _banded(summary.verdict)
    for name, places in (("Falls short", summary.falls_short), ("Not assessed", summary.not_assessed)):
        if places:
            yield name, (formats.listed(places), _STYLES["warning"])
    for reservation in summary.reservations:
        yield "Reservation", (reservation.text, _STYLES["warning"])
    for risk in summary.highest_risks:
        yield "Highest risk", f"{risk.pre} before controls, {risk.post} after (by {risk.by})"
    yield "Findings", _counts(summary.findings)
    if isinstance(summary, Build):
        written = {file.partition("/")[0] for file in summary.files}
        for output, names in _OUTPUTS.items():
            if found := [name for name in names if name in written]:
                yield output, ", ".join([_short(summary.folder / found[0]), *found[1:]])


def _banded(band: str) -> Part:
    return band, _STYLES.get(band, "")


def _short(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
