"""``manifest.json``: what a build was made from, what it comes to, and a hash of each of its files."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from peatdocs.inputs.files.folder import digest
from peatdocs.publish.summary import Factor, Summary, headline
from peatdocs.version import MANIFEST, MANIFEST_FORMAT, __version__

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment

_PROGRAM = "peatdocs"
BUILD, COMPARISON = "build", "comparison"
"""The kinds of folder that have a manifest. A build's does not state its kind."""


def publish(
    assessment: Assessment, out: Path, *, pango_version: str | None = None, missing: Sequence[str] = ()
) -> None:
    """Describe everything in ``out``. It is written last."""
    site, summary = assessment.site, Summary(**headline(assessment))
    counts = Counter("accepted" if finding.accepted else finding.severity for finding in summary.findings)
    about = {
        "title": summary.title,
        "revision": summary.revision,
        "date": summary.date and summary.date.isoformat(),
        "status": summary.status,
        "origin": site.settings.report.origin,
        "fingerprint": summary.fingerprint,
        "verdict": summary.verdict,
        "reservations": [{"code": each.code, "text": each.text} for each in summary.reservations],
        "lowest_factor": summary.lowest_factor and _factor(summary.lowest_factor),
        "highest_risks": [asdict(risk) for risk in summary.highest_risks],
        "findings": {kind: counts[kind] for kind in ("warning", "accepted", "note")},
        "parameters": site.settings.model_dump(mode="json", exclude={"house_style"}),
        "inputs": site.digests,
    }
    write(out, about, pango_version=pango_version, missing=missing)


def write(out: Path, about: Mapping[str, object], *, pango_version: str | None, missing: Sequence[str]) -> None:
    """Write a manifest that says this of a folder, and lists its files.

    ``pango_version`` is that which set any PDF, and ``missing`` names the outputs that could not be made.
    """
    from peatdocs.publish import libraries  # Only a build needs it, and every command imports this module.

    files = {name: digest(out / name) for name in listing(out)}
    manifest = {
        "format": MANIFEST_FORMAT,
        "program": _PROGRAM,
        "version": __version__,
        **about,
        "libraries": {**libraries.versions(), **({"pango": pango_version} if pango_version else {})},
        "missing": list(missing),
        "results": {name: value for name, value in files.items() if name.startswith("results/")},
        "outputs": {name: value for name, value in files.items() if not name.startswith("results/")},
    }
    text = json.dumps(manifest, indent=1, ensure_ascii=False, allow_nan=False)
    (out / MANIFEST).write_bytes(f"{text}\n".encode(errors="backslashreplace"))


def read(build: Path, kind: str = BUILD) -> dict[str, Any] | None:
    """The manifest of a build or of a comparison, or None if the folder is not one."""
    try:
        manifest = json.loads((build / MANIFEST).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    ours = isinstance(manifest, dict) and manifest.get("program") == _PROGRAM and manifest.get("kind", BUILD) == kind
    return manifest if ours and all(isinstance(manifest.get(key), dict) for key in ("results", "outputs")) else None


def listing(folder: Path) -> list[str]:
    """The files and links in a folder and below it, in order, with forward slashes."""
    paths = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in paths)


def _factor(factor: Factor) -> dict[str, object]:
    """JSON has no infinity, so flat ground is ``"inf"``, as in the result files."""
    return asdict(factor) | {"value": factor.value if math.isfinite(factor.value) else "inf"}
