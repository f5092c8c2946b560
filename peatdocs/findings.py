"""Findings: what the program has to say about a site, kept as data.

An error stops the build. A warning needs the engineer's attention, and stops it only under ``--strict``.
A note records something that was done or assumed. Every code is described in ``data/findings/``.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import TypedDict, Unpack

from peatdocs.formats import listed, plural

KEPT_APART = 5
"""Up to this many findings of one kind are each shown in full. More are joined into one group."""


class Severity(StrEnum):
    """How much a finding matters, most first."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True, slots=True)
class Finding:
    """One remark about one place in the inputs."""

    severity: Severity
    code: str
    message: str
    file: str = ""
    """Relative to the site folder, with forward slashes."""
    line: int | None = None
    column: str = ""
    """A table's column, or the dotted key in a YAML file."""
    id: str = ""
    """The location, element or section that the finding is about."""
    remedy: str = ""
    accepted: str = ""
    """The engineer's reason for accepting a warning."""

    @property
    def place(self) -> str:
        """Where to look, such as ``probes.csv, line 12, column slope_deg``."""
        return _place(self.file, [self.line] if self.line else [], self.column)

    def __str__(self) -> str:
        return _told(self)


@dataclass(frozen=True, slots=True)
class FindingGroup:
    """Findings of one kind, shown as one message. A group of one reads just as its finding does."""

    severity: Severity
    code: str
    message: str
    """The first one's message, and then how many more there are and what they are about."""
    place: str
    """Such as ``probes.csv, lines 2 to 40 and 52, column slope_deg``."""
    remedy: str
    accepted: str
    findings: tuple[Finding, ...]

    @property
    def count(self) -> int:
        """The number of findings."""
        return len(self.findings)

    @property
    def title(self) -> str:
        """What the manual calls their code."""
        from peatdocs.packaged import catalogue

        return str(catalogue("findings").get(self.code, {}).get("title", self.code))

    def __str__(self) -> str:
        return _told(self)


def grouped(findings: Iterable[Finding], apart: int = KEPT_APART) -> list[FindingGroup]:
    """The findings in their order, with more than ``apart`` of one code in one column of one file joined into one."""
    alike: dict[tuple[str, ...], list[Finding]] = {}
    for found in findings:
        alike.setdefault((found.severity, found.code, found.file, found.column, found.accepted), []).append(found)
    groups = []
    for like in alike.values():
        groups += [_group(like)] if len(like) > apart else [_group([found]) for found in like]
    return groups


def _group(like: Sequence[Finding]) -> FindingGroup:
    first, message = like[0], like[0].message
    if len(like) > 1:
        others = listed(dict.fromkeys(found.id for found in like if found.id not in ("", first.id)), most=7)
        message += f" There {plural(len(like) - 1, 'is', 'are')} {len(like) - 1:,} more like this"
        message += f", for {others}." if others else "."
    place = _place(first.file, sorted({found.line for found in like if found.line}), first.column)
    return FindingGroup(first.severity, first.code, message, place, first.remedy, first.accepted, tuple(like))


def _place(file: str, lines: Sequence[int], column: str) -> str:
    field = "key" if file.endswith((".yml", ".yaml")) else "column"
    parts = (file, _lines(lines) if lines else "", f"{field} {column}" if column else "")
    return ", ".join(part for part in parts if part)


def _lines(lines: Sequence[int]) -> str:
    """Such as ``lines 2 to 40, 52 and 53``. Too many to list are counted."""
    parts = []
    for _, pairs in groupby(enumerate(lines), key=lambda pair: pair[1] - pair[0]):
        run = [str(line) for _, line in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    if len(parts) > 8:
        return f"{len(lines):,} lines from {lines[0]} to {lines[-1]}"
    return f"{plural(len(lines), 'line')} {listed(parts)}"


def _told(found: Finding | FindingGroup) -> str:
    """A finding or a group as one line of text: its severity, code, place, message and remedy."""
    place = f"{found.place}: " if found.place else ""
    ending = f"Accepted: {found.accepted}" if found.accepted else found.remedy
    return f"{found.severity} [{found.code}] {place}{found.message} {ending}".rstrip()


class FindingDetails(TypedDict, total=False):
    """The optional parts of a finding."""

    file: str
    line: int | None
    column: str
    id: str
    remedy: str


class InputError(Exception):
    """The site cannot be built as it stands. ``findings`` holds every reason, and the warnings met on the way."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n".join(str(found) for found in self.findings if found.severity is Severity.ERROR))


class Findings:
    """Collects findings, so that a stage can go on and report all its errors at once."""

    def __init__(self, found: Iterable[Finding] = ()) -> None:
        self._found = list(found)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._found)

    def add(self, finding: Finding) -> None:
        """Record a finding that was made elsewhere."""
        self._found.append(finding)

    def error(self, code: str, message: str, **place: Unpack[FindingDetails]) -> None:
        """Record something that stops the build."""
        self.add(Finding(Severity.ERROR, code, message, **place))

    def warning(self, code: str, message: str, **place: Unpack[FindingDetails]) -> None:
        """Record something that the engineer must look at."""
        self.add(Finding(Severity.WARNING, code, message, **place))

    def note(self, code: str, message: str, **place: Unpack[FindingDetails]) -> None:
        """Record something that was done or assumed."""
        self.add(Finding(Severity.NOTE, code, message, **place))

    def revise(self, change: Callable[[Finding], Finding]) -> None:
        """Replace each finding so far with what ``change`` makes of it."""
        self._found = [change(found) for found in self._found]

    @property
    def error_count(self) -> int:
        """The number of errors so far."""
        return sum(found.severity is Severity.ERROR for found in self._found)

    def raise_errors(self) -> None:
        """Raise :class:`InputError` if there is any error."""
        if self.error_count:
            raise InputError(self._found)
