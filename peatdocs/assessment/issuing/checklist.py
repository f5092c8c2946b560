"""What a report of this kind is expected to hold, and which of those things this one has."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from peatdocs import formats
from peatdocs.assessment.methods import METHODS
from peatdocs.assessment.results import Result, Results, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.schemes.checklist import ChecklistScheme, Expected, Feature, SiteCondition
from peatdocs.inputs.site import Site
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.wording import quoted, suggestion


@dataclass(frozen=True)
class ChecklistLine:
    """One item of the list, as it stands in this report."""

    topic: str
    name: str
    labels: tuple[str, ...]
    """The places that hold it."""
    missing: bool
    """False for one that is held, and for one that does not apply."""
    lacking: str


@dataclass(frozen=True)
class Checklist(Result):
    """The list in force, set against the other methods' results."""

    _site: Site
    _found: Results

    @property
    def scheme(self) -> ChecklistScheme:
        """The list."""
        return self._site.schemes.get(ChecklistScheme)

    @cached_property
    def lines(self) -> list[ChecklistLine]:
        """Every item, in order."""
        return [self._line(topic, item) for topic, items in self.scheme.topics.items() for item in items]

    def within(self, labels: Collection[str]) -> list[ChecklistLine]:
        """The lines for a report that has only these cross-reference labels. A place that it lacks holds no item."""
        return [_placed(line, labels) for line in self.lines]

    def _line(self, topic: str, item: Expected) -> ChecklistLine:
        labels = tuple(dict.fromkeys(place.see for place in item.places if self._holds(place)))
        applies = not item.only_with or any(map(self._holds, item.only_with))
        return ChecklistLine(topic, item.name, labels, applies and not labels, item.lacking)

    def _holds(self, condition: SiteCondition) -> bool:
        """Whether the site meets every part of a condition that is filled in."""
        site = self._site
        return (
            (not condition.method or condition.method in self._found.results)
            and (not condition.result or condition.result in self._filled)
            and (not condition.table or condition.table in site.tables)
            and (not condition.text or condition.text.lower() in site.prose)
            and (not condition.shows or condition.shows in self._shown)
            and (not condition.has or self._features[condition.has])
        )

    @cached_property
    def _filled(self) -> set[str]:
        """The result tables that have rows."""
        return {stem for result in self._found.results.values() for stem, rows in result.tables().items() if len(rows)}

    @cached_property
    def _shown(self) -> set[str]:
        """What the desk study's layers show. One that is empty, or seems to be of somewhere else, shows nothing."""
        study: Any = self._found.results.get("desk_study")
        return {layer.entry.kind for layer in study.studied if layer.informs} if study else set()

    @cached_property
    def _features(self) -> dict[Feature, bool]:
        site, parts = self._site, self._found.of(Layout).parts
        # What was not assessed may fall short, so nothing is said not to apply on its account.
        short = {check.part for check in self._found.checks() if check.band in (*SHORT, Band.NOT_ASSESSED)}
        error: Any = self._found.results.get("depth_error")
        return {
            "a known error of depth": bool(error and error.known),
            "photos": bool(site.photos),
            "watercourses": bool(site.gis and site.gis.watercourses),
            "floating roads": any(part.floating for part in parts),
            "spoil": any(part.stores_spoil for part in parts),
            "ground that falls short": bool(short),
            "a road that falls short": any(part.is_road and part.id in short for part in parts),
        }


def _placed(line: ChecklistLine, labels: Collection[str]) -> ChecklistLine:
    """A line with only those of its places that the report has. If that leaves none, the item is missing."""
    there = tuple(label for label in line.labels if label in labels)
    if there or not line.labels:
        return replace(line, labels=there)
    absent = formats.listed((f"“{label}”" for label in line.labels), "or")
    return replace(line, labels=(), missing=True, lacking=f"Nothing in this report has the label {absent}.")


def assess(work: Work) -> Checklist:
    """The checklist, whose lines are worked out when a report asks for them. Warns of unknown names in a site's own."""
    checklist = Checklist(work.site, Results(work.results))
    if file := work.site.schemes.files.get("checklist"):
        _report_unknown(checklist.scheme, file, work)
    return checklist


def _report_unknown(scheme: ChecklistScheme, file: str, work: Work) -> None:
    known = {
        "method": [method.name for method in METHODS],
        "result": [stem for method in METHODS for stem in method.writes.split()],
        "table": list(TABLES),
    }
    conditions = [one for items in scheme.topics.values() for item in items for one in (*item.places, *item.only_with)]
    for key, names in known.items():
        for name in sorted({getattr(condition, key) for condition in conditions} - {"", *names}):
            remedy = suggestion(name, names, "Correct it, or remove it.")
            work.findings.warning("checklist-unknown", f"There is no {key} {quoted(name)}.", file=file, remedy=remedy)
