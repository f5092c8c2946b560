"""A site's headline results, as the terminal, the manifest and the Python API give them."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from peatdocs.assessment.advice import Reservation
from peatdocs.findings import Finding

if TYPE_CHECKING:
    import pandas as pd

    from peatdocs.assessment.steps import Assessment


@dataclass(frozen=True, kw_only=True)
class Factor:
    """A factor of safety, or an overdesign factor, and where it was found."""

    value: float
    limit: float
    band: str
    method: str
    id: str


@dataclass(frozen=True, kw_only=True)
class Risk:
    """The highest rating in one kind of register, before and after controls. Each kind has its own scale."""

    by: str
    pre: str
    post: str


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a site comes to."""

    title: str
    revision: str | None
    date: datetime.date | None
    status: str
    fingerprint: str
    verdict: str
    lowest_factor: Factor | None
    highest_risks: tuple[Risk, ...]
    findings: tuple[Finding, ...] = field(repr=False)
    reservations: tuple[Reservation, ...] = ()
    _assessment: Assessment = field(repr=False, compare=False)

    @property
    def falls_short(self) -> tuple[str, ...]:
        """Where a check is unstable or marginal: the parts of the works, and then the other places."""
        return tuple(self._assessment.outcome.parts_and_places("unstable", "marginal"))

    @property
    def not_assessed(self) -> tuple[str, ...]:
        """Where a check could not be made, which a worse verdict would hide. The parts of the works come first."""
        return tuple(self._assessment.outcome.parts_and_places("not assessed"))

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The tables of ``results/``, by their files' stems."""
        from peatdocs.publish.results import tables

        return {stem: table.reset_index(drop=True) for stem, table in tables(self._assessment).items()}


@dataclass(frozen=True, kw_only=True)
class Build(Summary):
    """What a site comes to, and where its outputs are."""

    folder: Path
    files: tuple[str, ...] = field(repr=False)
    """What was written, relative to ``folder``, with forward slashes."""


def headline(assessment: Assessment) -> dict[str, Any]:
    """The fields of a :class:`Summary`."""
    from peatdocs.assessment.issuing.issue import (
        Issue,  # The command's help must not wait for the assessment's libraries.
    )

    issue, low = assessment.of(Issue), assessment.outcome.lowest
    risks = filter(None, (result.highest_risk() for result in assessment.speakers.values()))
    return {
        "title": assessment.site.settings.title,
        "revision": issue.revision.revision if issue.revision else None,
        "date": issue.date,
        "status": issue.status,
        "fingerprint": issue.fingerprint,
        "verdict": assessment.outcome.verdict.value,
        "lowest_factor": low
        and Factor(value=float(low.factor), limit=float(low.limit), band=str(low.band), method=low.method, id=low.id),
        "highest_risks": tuple(Risk(by=by, pre=pre, post=post) for by, pre, post in risks),
        "reservations": assessment.outcome.reservations,
        "findings": assessment.findings,
        "_assessment": assessment,
    }
