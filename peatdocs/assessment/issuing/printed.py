"""Which findings a report prints. The terminal and ``findings.csv`` give them all.

A report's words must not change unless its fingerprint does. So it prints nothing that depends on what the fingerprint
leaves out, such as a stray file in the site folder.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from peatdocs.findings import Finding
from peatdocs.inputs.files.fingerprint import SETTINGS_FILES, caseless
from peatdocs.inputs.files.folder import HOUSE
from peatdocs.packaged import catalogue


def printed(findings: Iterable[Finding], inputs: Collection[str]) -> tuple[Finding, ...]:
    """The findings for the report: none about a stray file, and none that ``data/findings/`` marks ``printed: never``.

    ``inputs`` are the files that were read. A finding about a setting loses its line number, since a comment would move
    that without changing the fingerprint.
    """
    return tuple(
        replace(found, line=None) if found.file.removeprefix(HOUSE).lower() in SETTINGS_FILES else found
        for found in findings
        if _rule(found) != "never" and not is_stray(found, inputs)
    )


def is_stray(found: Finding, inputs: Collection[str]) -> bool:
    """Whether a finding only says that a file or a folder is there, and was not read."""
    if _rule(found) != "if read":
        return False
    name = caseless(found.file).rstrip("/")
    return not any(f"{caseless(used)}/".startswith(f"{name}/") for used in inputs)


def _rule(found: Finding) -> str:
    """When a finding of this code is printed: ``always``, ``never``, or only ``if read``."""
    return str(catalogue("findings").get(found.code, {}).get("printed", "always"))
