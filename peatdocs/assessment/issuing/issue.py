"""Which issue of the report this is, and whether it is still a draft. It follows every step that gives a result."""

import datetime
from dataclasses import dataclass

from peatdocs import packaged
from peatdocs.assessment.audit import acceptance
from peatdocs.assessment.issuing import documents
from peatdocs.assessment.issuing.fingerprint import Fingerprint, fingerprint
from peatdocs.assessment.issuing.printed import is_stray, printed
from peatdocs.assessment.outcome import Outcome
from peatdocs.assessment.results import Result, Work
from peatdocs.formats import listed
from peatdocs.inputs.files.fingerprint import caseless, in_force, made_by_first_release, of_inputs
from peatdocs.inputs.notation.signatures import is_name
from peatdocs.inputs.settings.document import Revision
from peatdocs.inputs.wording import quoted

_ROLES = {"checked": "checker", "approved": "approver"}


@dataclass(frozen=True)
class Issue(Result):
    """The current revision and its sign-off."""

    revision: Revision | None
    fingerprint: str
    """The signed fingerprint if it still holds, and otherwise that of the present inputs and results."""
    changed: str = ""
    """What has changed since the sign-off: ``inputs``, ``results``, or nothing."""
    inputs_only: bool = False
    """Whether the fingerprint is one that version 1.0 made, which does not cover the results."""
    unread: tuple[str, ...] = ()
    """The files in the site folder that were not read. Only a draft names them, since no fingerprint covers them."""

    @property
    def date(self) -> datetime.date | None:
        """The report's date, which never comes from the clock."""
        return self.revision.date if self.revision else None

    @property
    def unsigned(self) -> list[str]:
        """Which of ``checker`` and ``approver`` is not named."""
        return [role for key, role in _ROLES.items() if not is_name(getattr(self.revision, key, ""))]

    @property
    def stale(self) -> bool:
        """Whether the sign-off was for other inputs or results than these."""
        return bool(self.changed)

    @property
    def draft(self) -> bool:
        """Whether the report lacks a sign-off that holds."""
        return bool(self.unsigned) or self.stale

    @property
    def status(self) -> str:
        """The status, in a word."""
        return "Draft" if self.draft else "Issued"


def assess(work: Work) -> Issue:
    """Set the last revision against the inputs and the results."""
    documents.remark_on_texts(work)
    site, current = work.site, _fingerprint(work)
    revision = site.settings.revisions[-1] if site.settings.revisions else None
    signed = revision.fingerprint.lower() if revision else ""
    unread = tuple(dict.fromkeys(found.file for found in work.findings if is_stray(found, site.digests)))
    if not signed or current.matches(signed):
        issue = Issue(revision, signed or str(current), unread=unread)
    elif made_by_first_release(signed, site.folder, site.settings):
        issue = Issue(revision, signed, inputs_only=True, unread=unread)
    else:
        changed = "results" if current.has_inputs_of(signed) else "inputs"
        issue = Issue(revision, str(current), changed, unread=unread)
    if revision:
        _remark(work, issue, revision, str(current))
    acceptance.mark(work)
    acceptance.warn_of_unused(work)
    return issue


def _fingerprint(work: Work) -> Fingerprint:
    """The fingerprint of the site's inputs, settings, verdict, reservations, findings and result tables.

    A finding counts by its severity, code and id. Its message does not, since the last digit of a number in it may
    differ between machines.
    """
    site, left_out = work.site, packaged.load("fingerprint.yml")["findings_left_out"]
    findings = printed((found for found in work.findings if found.code not in left_out), site.digests)
    words = {
        "settings": in_force(site.settings),
        "verdict": Outcome.of(work.checks()).verdict.value,
        "reservations": sorted({each.code for each in work.reservations()}),
        "findings": sorted((found.severity, found.code, caseless(found.id)) for found in findings),
    }
    tables = {stem: table for result in work.results.values() for stem, table in result.tables().items()}
    return fingerprint(of_inputs(site.folder, site.settings), words, tables)


def _remark(work: Work, issue: Issue, revision: Revision, current: str) -> None:
    """Say why a sign-off does not hold, or how little it covers."""
    site, findings = work.site, work.findings
    entry = f"revisions.{len(site.settings.revisions)}"
    for key, role in _ROLES.items():
        if (given := getattr(revision, key)) and not is_name(given):
            message = f"{quoted(given)} is not taken as the name of the {role}, so the report is a draft."
            findings.note("not-a-signature", message, **site.place(f"{entry}.{key}", "Give the name in full."))
    if issue.stale:
        what = "The inputs have changed since they were signed off"
        if issue.changed == "results":
            what = "The inputs are those that were signed off, but this version of peatdocs gives them other results"
            if unread := [name for name in issue.unread if name in site.layout_files]:
                what = f"The results are not those that were signed off, and {listed(unread)} may hold unread works"
        remedy = f"Have the change checked and approved, and then give the fingerprint '{current}'."
        place = site.place(f"{entry}.fingerprint", remedy)
        findings.warning("stale-sign-off", f"{what}, so the report is a draft again.", **place)
    elif issue.inputs_only:
        message = "This fingerprint is from version 1.0. It covers the inputs alone, and the results may have changed."
        remedy = f"Have the results checked, and then give the fingerprint '{current}'."
        findings.note("inputs-only-sign-off", message, **site.place(f"{entry}.fingerprint", remedy))
    elif not issue.draft and not revision.fingerprint:
        message = "The sign-off gives no fingerprint, so the report stays issued whatever changes."
        findings.note("untied-sign-off", message, **site.place(entry, f"Add fingerprint: '{current}'."))
