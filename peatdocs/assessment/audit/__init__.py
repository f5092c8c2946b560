"""The checks that a checking engineer would make on the data. It runs after every step that can give a warning."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation, Reservation
from peatdocs.assessment.audit import acceptance, depths, factors, positions, risks, vanes
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.issuing.printed import printed
from peatdocs.assessment.results import Result, Work
from peatdocs.calc.bands import SHORT
from peatdocs.findings import Finding, FindingGroup, Severity, grouped
from peatdocs.formats import listed
from peatdocs.inputs.typed_headings import TypedHeadings

_IN_FILES = "records named in the audit of the data"
_MISPLACED = ("swapped-coordinates", "other-grid", "far-from-site", "outside-grid")


@dataclass(frozen=True)
class Audit(Result):
    """What the checks found. A check that the site has no data for is None."""

    factors: factors.ReportedFactors | None
    ratings: pd.DataFrame | None
    """The ``reported`` and ``recomputed`` rating of each ``element`` at each ``stage``, and whether it ``agrees``."""
    vanes: vanes.VaneCheck | None
    shallow: pd.DataFrame | None
    """The elements with ``found_m`` of peat, at ``source``, and the ``deeper_factor`` and ``deeper_band`` it gives."""
    findings: tuple[Finding, ...]
    headings: TypedHeadings
    layout_files: tuple[str, ...]

    @property
    def open(self) -> list[FindingGroup]:
        """The warnings that nobody has accepted."""
        return self._groups(Severity.WARNING, accepted=False)

    @property
    def open_count(self) -> int:
        """The number of open warnings, counting each one in a group."""
        return sum(group.count for group in self.open)

    @property
    def accepted(self) -> list[FindingGroup]:
        """The warnings that the engineer accepts."""
        return self._groups(Severity.WARNING, accepted=True)

    @property
    def accepted_count(self) -> int:
        """The number of accepted warnings, counting each one in a group."""
        return sum(group.count for group in self.accepted)

    @property
    def notes(self) -> list[FindingGroup]:
        """What was done or assumed."""
        return self._groups(Severity.NOTE, accepted=False)

    def outstanding(self, *codes: str) -> list[str]:
        """The ids, or else the files, that have an open warning with one of these codes."""
        found = (each for each in self.findings if each.code in codes and each.severity is Severity.WARNING)
        return list(dict.fromkeys(each.id or each.file for each in found if not each.accepted))

    def _places(self, *codes: str) -> list[str]:
        """As :meth:`outstanding`, but with one phrase in place of the files, since only the audit may name a file."""
        files = {each.file for each in self.findings if not each.id}
        names = self.outstanding(*codes)
        ids = [name for name in names if name not in files]
        if len(ids) == len(names):
            return ids
        return [*ids, f"other {_IN_FILES}" if ids else _IN_FILES]

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``reported.csv``."""
        return {"reported": self.factors.table} if self.factors else {}

    def _groups(self, severity: Severity, *, accepted: bool) -> list[FindingGroup]:
        """The findings of one severity, grouped for printing.

        A finding that the audit sets out in a table of its own is not repeated: its group just names the locations.
        """
        chosen = [each for each in self.findings if each.severity is severity and bool(each.accepted) == accepted]
        named = []
        for group in grouped((replace(each, column="") for each in chosen if _is_tabled(each)), apart=0):
            ids = listed(dict.fromkeys(each.id for each in group.findings if each.id), most=8)
            named.append(replace(group, message=f"As set out above, for {ids}." if ids else "As set out above."))
        untabled = map(self.headings.applied_to, filterfalse(_is_tabled, chosen))
        groups = named + grouped(untabled)
        codes = list(dict.fromkeys(group.code for group in groups))
        return sorted(groups, key=lambda group: codes.index(group.code))

    def reservations(self) -> Iterator[Reservation]:
        """Data that would give a worse result than the design values do, or that look wrong."""
        if self.vanes and self.vanes.weaker and self.vanes.weaker[-1].short > self.vanes.design.short:
            yield Reservation("weaker-ground")
        if self.shallow is not None:
            turning = self.shallow[~self.shallow["band"].isin(SHORT) & self.shallow["deeper_band"].isin(SHORT)]
            yield from Reservation.at(turning["label"], "deeper-ground")
        yield from Reservation.at(
            self._places(*_MISPLACED, "depth-in-centimetres", "data-above-header"), "doubtful-data"
        )
        yield from Reservation.at(self._places("doubtful-peat", "no-natural-ground"), "peat-in-doubt")
        yield from Reservation.at(self._places("off-footprint"), "off-footprint")
        misread = self.outstanding("gis-attribute", "gis-attribute-unused", "gis-drawing", "ambiguous-sheet")
        yield from Reservation.at((_IN_FILES for file in misread if file in self.layout_files), "layout-in-doubt")

    def recommendations(self) -> Iterator[Recommendation]:
        """For the warnings that nobody has accepted."""
        if self.vanes and self.outstanding("vanes-below-design"):
            yield Recommendation("review-strength", Priority.INVESTIGATION, values={"cu_kpa": self.vanes.design_cu})
        for codes, name, priority in (
            (("shallow-design-depth",), "review-depth", Priority.INVESTIGATION),
            (("off-footprint", "design-value-differs"), "reconcile-layout", Priority.INVESTIGATION),
            (("depth-in-centimetres",), "confirm-units", Priority.INVESTIGATION),
            (_MISPLACED, "confirm-coordinates", Priority.INVESTIGATION),
            (("controls-missing", "risk-lowered"), "record-controls", Priority.GENERAL),
            (("reported-mismatch",), "resolve-differences", Priority.GENERAL),
        ):
            yield from Recommendation.at(self._places(*codes), name, priority)


def _is_tabled(found: Finding) -> bool:
    """Whether the audit's appendix sets this finding out in a table of its own."""
    if found.code == "reported-mismatch":
        return found.column in ("", "reported_rating_pre", "reported_rating_post")
    return found.code in ("vanes-below-design", "shallow-design-depth")


def assess(work: Work) -> Audit:
    """Make every check, and then mark the warnings that the engineer accepts."""
    reported, strength, shallow = None, None, None
    if stability := work.find(Stability):
        rows = stability.locations
        reported = factors.check(rows, work)
        strength = vanes.check(rows, work)
        depths.check_units(rows, work)
        shallow = depths.check_design(rows, work)
        positions.check_repeats(rows, work)
    positions.check_strays(work)
    ratings = risks.check_reported(work)
    risks.check_controls(work)
    acceptance.mark(work)
    site = work.site
    findings = printed(work.findings, site.digests)
    return Audit(reported, ratings, strength, shallow, findings, site.headings, site.layout_files)
