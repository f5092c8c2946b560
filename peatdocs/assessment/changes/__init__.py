"""What changed between two builds. The page of changes and ``peatdocs diff`` both come from this one comparison."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self, get_args, get_origin

import pandas as pd
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from peatdocs.assessment.changes import pairing
from peatdocs.assessment.changes.headlines import Headlines
from peatdocs.assessment.changes.pairing import FactorChange, Move, RatingChange, ValueChange
from peatdocs.assessment.issuing.issue import Issue
from peatdocs.assessment.issuing.printed import printed
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.steps import Assessment
from peatdocs.findings import Finding, FindingGroup, InputError, Severity, grouped
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.files.fingerprint import SETTINGS_FILES, as_listed
from peatdocs.inputs.files.folder import HOUSE
from peatdocs.inputs.files.previous import KEPT, Edition, LowestFactor, edition_of, tables_of
from peatdocs.inputs.settings import Settings
from peatdocs.version import __version__

_NOT_PARAMETERS = ("revisions", "house_style")
_MOST_KEYS = 6
_NOT_DATA = (*SETTINGS_FILES, f"{KEPT}/")


@dataclass(frozen=True)
class Snapshot:
    """The parts of one build that are compared: its manifest, its result tables and its findings."""

    edition: Edition
    tables: Mapping[str, pd.DataFrame]
    findings: tuple[Finding, ...]

    @classmethod
    def of_files(cls, files: Mapping[str, bytes], name: str) -> Self:
        """From a build's manifest and results. ``name`` is its folder, for the error if they make no sense."""
        try:
            tables = tables_of(files)
            found = tuple(_finding(row) for row in records(tables["findings"]))
        except (ValueError, KeyError) as error:
            message, remedy = "Its results are not as peatdocs writes them.", "Build that revision again."
            raise InputError([Finding(Severity.ERROR, "not-a-build", message, name, remedy=remedy)]) from error
        return cls(edition_of(files), tables, found)


@dataclass(frozen=True)
class BuildChanges(Result):
    """Everything that differs between two builds. It is false if nothing does."""

    old: Edition
    new: Edition
    headlines: Headlines
    parameters: tuple[ValueChange, ...]
    """The keys of ``site.yml``: those with another value, and then those that only one build has."""
    inputs: Mapping[str, str]
    """Each input file that was ``added``, ``removed`` or ``changed``."""
    added: tuple[FactorChange, ...]
    removed: tuple[FactorChange, ...]
    moved: tuple[Move, ...]
    """Furthest first."""
    factors: tuple[FactorChange, ...]
    """Worst first: by the new band, and then by the new factor. Those that do not count come last."""
    ratings: tuple[RatingChange, ...]
    """Highest new risk first."""
    values: tuple[ValueChange, ...]
    """Other results, such as a hazard score."""
    new_findings: tuple[FindingGroup, ...]
    cleared_findings: tuple[FindingGroup, ...]

    @property
    def compared(self) -> tuple[FactorChange, ...]:
        """The checks that changed, and then those that were added and removed."""
        return (*self.factors, *self.added, *self.removed)

    @property
    def settings(self) -> list[ValueChange]:
        """The ``parameters`` for printing. A large block that only one build has is one row, as a plan has dozens."""
        blocks: dict[tuple[str, bool], list[ValueChange]] = {}
        for each in self.parameters:
            block = each.name if each.old and each.new else each.name.partition(".")[0]
            blocks.setdefault((block, bool(each.new)), []).append(each)
        return [change for (name, _), keys in blocks.items() for change in _as_one(name, keys)]

    def __bool__(self) -> bool:
        return any(getattr(self, field.name) for field in fields(self) if field.name not in ("old", "new"))


def _as_one(block: str, keys: list[ValueChange]) -> list[ValueChange]:
    """The changes to one block's keys or, if there are many, a single change that counts them."""
    if len(keys) <= _MOST_KEYS:
        return keys
    count = f"{len(keys):,} keys"
    return [ValueChange("", block, count if keys[0].old else "", count if keys[0].new else "")]


def compare(old: Snapshot, new: Snapshot) -> BuildChanges:
    """Set two builds side by side. What is the same in both stays out."""
    before, after = (dict(_flattened(each.edition.parameters)) for each in (old, new))
    # A key that one version did not have is no change while the other leaves it at its default.
    was, now = (dict(_flattened(_with_defaults(each.edition.parameters, Settings))) for each in (old, new))
    parameters = [
        ValueChange("", key, before.get(key, ""), after.get(key, ""))
        for key in before | after
        if was.get(key, "") != now.get(key, "")
    ]
    added, removed, factors = pairing.factors(old.tables, new.tables, (was, now))
    return BuildChanges(
        old=old.edition,
        new=new.edition,
        headlines=Headlines.between(old.edition, new.edition, old.tables, new.tables),
        parameters=tuple(sorted(parameters, key=lambda change: not (change.old and change.new))),
        inputs=_files(old.edition.inputs, new.edition.inputs),
        added=added,
        removed=removed,
        moved=pairing.moves(old.tables, new.tables, same_grid=before.get("crs") == after.get("crs")),
        factors=factors,
        ratings=pairing.ratings(old.tables, new.tables),
        values=pairing.values(old.tables, new.tables),
        new_findings=_only_in(new.findings, old.findings),
        cleared_findings=_only_in(old.findings, new.findings),
    )


def assess(work: Work) -> BuildChanges:
    """Compare the assessment so far with the results that the site keeps."""
    site, issue = work.site, work.of(Issue)
    revision, old = issue.revision, Snapshot.of_files(site.previous, KEPT)
    outcome = Assessment(work.results, site, ()).outcome
    low = outcome.lowest
    edition = Edition(
        version=__version__,
        title=site.settings.title,
        revision=revision and revision.revision,
        date=revision and revision.date,
        fingerprint=issue.fingerprint,
        parameters=site.settings.model_dump(mode="json"),
        inputs=as_listed(site.folder, old.edition.inputs),
        verdict=outcome.verdict.value,
        lowest_factor=low and LowestFactor(value=low.factor, limit=low.limit, id=low.id),
        reservations=[{"code": each.code, "text": each.text} for each in outcome.reservations],
    )
    tables = {stem: table for result in work.results.values() for stem, table in result.tables().items()}
    new = Snapshot(edition, tables, printed(map(site.headings.applied_to, work.findings), site.digests))
    # An earlier version named each column as it is declared, which would make its findings look different.
    old_findings = printed(map(site.headings.applied_to, old.findings), old.edition.inputs)
    return compare(replace(old, findings=old_findings), new)


def _with_defaults(value: Any, kind: Any) -> Any:
    """A setting from a manifest, with the default of each key that its type has gained since that was written."""
    if isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, BaseModel):
        keys = kind.model_fields
        defaults = {
            name: to_jsonable_python(key.get_default(call_default_factory=True))
            for name, key in keys.items()
            if not key.is_required()
        }
        known = {name: _with_defaults(item, keys[name].annotation) for name, item in value.items() if name in keys}
        return defaults | value | known
    parts = get_args(kind)
    if get_origin(kind) is dict:
        return {name: _with_defaults(item, parts[1]) for name, item in value.items()} if type(value) is dict else value
    if get_origin(kind) is list:
        return [_with_defaults(item, parts[0]) for item in value] if type(value) is list else value
    for part in parts:  # Those of a union, such as a block that may be unset.
        value = _with_defaults(value, part)
    return value


def _flattened(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Each setting by its dotted key, with its value as ``site.yml`` would give it."""
    if isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        value = dict(enumerate(value, start=1))
    if isinstance(value, dict):
        for name, item in value.items():
            if key or name not in _NOT_PARAMETERS:
                yield from _flattened(item, f"{key}.{name}" if key else name)
    else:
        yield key, ", ".join(map(_written, value)) if isinstance(value, list) else _written(value)


def _written(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)


def _files(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """Whether each input file that differs was added, removed or changed, from the two builds' hashes by file name."""
    return {
        name: "added" if name not in old else "removed" if name not in new else "changed"
        for name in sorted({*old, *new})
        if old.get(name) != new.get(name) and not name.removeprefix(HOUSE).lower().startswith(_NOT_DATA)
    }


def _finding(row: Mapping[Any, str]) -> Finding:
    place = {key: row.get(key, "") for key in ("file", "column", "id", "accepted")}
    line = int(row["line"]) if row["line"] else None
    return Finding(Severity(row["severity"]), row["code"], row["message"], line=line, **place)


def _only_in(these: tuple[Finding, ...], those: tuple[Finding, ...]) -> tuple[FindingGroup, ...]:
    """The findings among ``these`` that have no match among ``those``, grouped and most severe first.

    A finding still matches if it has moved to another line, or if only its file, its column's heading or its message
    differs. The numbers in a message may have changed.
    """
    left = list(these)
    others = list(those)
    for same in (("column", "message"), ("column", "file"), ("file", "message")):
        parts = ("severity", "code", "id", *same)
        left, others = _unmatched(left, others, parts), _unmatched(others, left, parts)
    return tuple(grouped(sorted(left, key=lambda found: list(Severity).index(found.severity))))


def _unmatched(these: list[Finding], those: list[Finding], parts: tuple[str, ...]) -> list[Finding]:
    """Those of ``these`` that are left once each of ``those`` has cancelled one that is equal in these attributes."""
    spare = Counter(tuple(getattr(found, part) for part in parts) for found in those)
    unmatched = []
    for found in these:
        key = tuple(getattr(found, part) for part in parts)
        spare[key] -= 1
        if spare[key] < 0:
            unmatched.append(found)
    return unmatched
