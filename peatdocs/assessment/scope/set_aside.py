"""Finds how far the verdict depends on data that were set aside, by the engineer's judgements or by the study area."""

from collections.abc import Iterator
from dataclasses import dataclass

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.methods import ORDER
from peatdocs.assessment.outcome import Outcome, Verdict
from peatdocs.assessment.results import Result, Results, Work
from peatdocs.assessment.scope.judgements import Judgements
from peatdocs.assessment.steps import run
from peatdocs.assessment.works.footing import RANK
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import Band
from peatdocs.findings import Findings

_NOT_REPEATED = (
    *("study_area", "judgements", "paths", "elements", "buffers", "micrositing", "balance", "coverage", "zoning"),
    *("ratings", "rainfall", "stop_rules", "construction", "worked", "eurocode", "peat_management"),
    *("sources", "runout", "realignments", "next_probes", "checklist", "set_aside", "issue", "changes"),
)
"""The methods that give no check, and no reservation that a judgement could lift."""


@dataclass(frozen=True)
class SetAside(Result):
    """What would be worse if no data had been set aside."""

    as_measured: Verdict | None
    """The verdict without the judgements, if there are any."""
    improved: tuple[str, ...]
    """The parts and the locations that would be in a worse band without them."""
    relied_on: tuple[str, ...]
    """The ids whose judgement could have raised a factor, if the judgements improve the result at all."""
    short_outside: tuple[str, ...]
    """The probes that the study area leaves out, though they are near the works and under their limit."""

    deeper_outside: tuple[str, ...]
    """The parts that would be on deeper peat if the depth surface had those probes."""

    def reservations(self) -> Iterator[Reservation]:
        """For judgements that the result relies on, and for worse ground just outside the study area."""
        yield from Reservation.at(self.relied_on, "rests-on-judgement")
        yield from Reservation.at(self.short_outside, "short-outside-study-area")
        yield from Reservation.at(self.deeper_outside, "deeper-outside-study-area")


def assess(work: Work) -> SetAside:
    """Assess the site again as it was measured, and look at the probes just outside the study area."""
    outside = _outside(work)
    if (judgements := work.find(Judgements)) is None:
        return SetAside(None, (), (), *outside)
    repeated = [method for method in ORDER if method.name not in _NOT_REPEATED]
    measured = run(judgements.as_measured, repeated, Findings(judgements.as_measured.findings), work.cache)
    before, after = _bands(measured), _bands(work)
    # A probe that was excluded has no band now. That counts if it had fallen short, or could not be assessed.
    wanting = {name: band for name, band in before.items() if RANK[band] < RANK[Band.ACCEPTABLE]}
    improved = tuple(name for name, band in wanting.items() if RANK[band] < RANK[after.get(name, Band.NO_PEAT)])
    verdict = Outcome.of(work.checks()).verdict
    worst_first = list(Verdict)
    raised = worst_first.index(verdict) > worst_first.index(measured.outcome.verdict)
    lifted = _reserved(measured) - _reserved(work)
    relied_on = []
    if improved or raised or lifted:
        relied_on = judgements.favourable or list(judgements.table["id"])
    return SetAside(measured.outcome.verdict, improved, tuple(relied_on), *outside)


def _outside(work: Work) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if not work.ran("study_area"):
        return (), ()
    from peatdocs.assessment.scope import outside  # It needs the GIS libraries.

    return outside.short_probes(work), outside.deeper_parts(work)


def _bands(found: Results) -> dict[str, str]:
    """The band of each part of the works, and of each probe."""
    probes = {check.id: check.band.value for check in found.checks() if check.meets and not check.part}
    return probes | {name: row["band"] for name, row in found.of(Schedule).rows.items()}


def _reserved(found: Results) -> set[tuple[str, str]]:
    """The code of each reservation, paired with each part that it names."""
    return {(each.code, part) for each in found.reservations() for part in each.parts or ("",)}
