"""Runs the step of each method that applies to a site, and holds what comes of it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from types import MappingProxyType

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.methods import METHODS, ORDER, Method, Topic, name_of
from peatdocs.assessment.outcome import Outcome
from peatdocs.assessment.results import Result, Results, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.places import Places
from peatdocs.cache import Cache
from peatdocs.findings import Finding, Findings, Severity
from peatdocs.inputs.site import Site


@dataclass(frozen=True)
class Assessment(Results):
    """A site and everything that was worked out from it."""

    site: Site
    findings: tuple[Finding, ...]
    """Warnings, then notes."""

    @cached_property
    def outcome(self) -> Outcome:
        """What the checks of every method come to, with the reservations about that."""
        return Outcome.of(self.checks(), self._reservations())

    @cached_property
    def places(self) -> Places:
        """The names by which the results know the parts of the works."""
        owners = (pair for result in self.results.values() for pair in result.owners().items())
        return Places(self.of(Layout), self.checks(), owners)

    @cached_property
    def recommendations(self) -> dict[str, tuple[Recommendation, ...]]:
        """What the results call for, by the method that calls for it, each with the parts that it concerns."""
        located = self.places.located
        return {name: tuple(map(located, result.recommendations())) for name, result in self.speakers.items()}

    @cached_property
    def advice(self) -> list[tuple[str, Recommendation]]:
        """Every recommendation as a pair of its method's name and itself, the most pressing first, as in the report."""
        every = ((method, each) for method, advised in self.recommendations.items() for each in advised)
        return sorted(every, key=lambda pair: list(Priority).index(pair[1].priority))

    @cached_property
    def speakers(self) -> dict[str, Result]:
        """The results of the methods that have a template, by name, in the order in which the report gives them."""
        names = (method.name for topic in Topic for method in METHODS if method.topic is topic)
        return {name: self.results[name] for name in names if name in self.results}

    @cached_property
    def soil(self) -> str:
        """What the ground is called: ``peat`` only if every material that the locations use is peat."""
        settings, stability = self.site.settings, self.find(Stability)
        if stability is None:
            return "peat" if any(map(settings.is_peat, settings.materials)) else "soft soil"
        return "peat" if all(map(settings.is_peat, stability.materials)) else "soft soil"

    def _reservations(self) -> Iterator[Reservation]:
        """The reservations of every method, worded, with those of one code merged into one.

        It names the parts that any of them names, unless one of them is about the whole site, when it names none.
        """
        merged: dict[str, Reservation] = {}
        for result in self.speakers.values():
            for found in result.reservations():
                earlier = merged.get(found.code, found)
                parts = tuple(dict.fromkeys(earlier.parts + found.parts)) if earlier.parts and found.parts else ()
                merged[found.code] = Reservation(found.code, parts, earlier.values)
        return (found.worded(self.site.settings.report.reservations, self.soil) for found in merged.values())


def assess(site: Site, cache: Cache | None = None) -> Assessment:
    """Run every step that applies. A step may find an error in the inputs, which raises ``InputError``."""
    findings = Findings(site.findings)
    assessment = run(site, ORDER, findings, cache or Cache())
    findings.raise_errors()
    return assessment


def run(site: Site, methods: Iterable[Method], findings: Findings, cache: Cache) -> Assessment:
    """Run each of ``methods`` that applies to the site. They must be in their running order."""
    results: dict[str, Result] = {}
    for method in methods:
        if method.applies(site):
            earlier = {name: result for name, result in results.items() if name in ORDER[method]}
            work = Work(earlier, ORDER[method], site, findings, cache)
            if (result := import_module(f"{__package__}.{method.module}").assess(work)) is not None:
                results[method.name] = result
                results |= {name_of(type(amended)): amended for amended in result.amendments(work)}
                site = result.revised(site)
    findings.revise(site.headings.applied_to)
    by_severity = sorted(findings, key=lambda finding: list(Severity).index(finding.severity))
    return Assessment(MappingProxyType(results), site, tuple(by_severity))
