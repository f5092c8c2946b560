"""The manifest and results of an earlier build: those that a site keeps in ``issued/``, or a whole build's."""

import codecs
import datetime
import hashlib
import io
import re
from collections.abc import Mapping
from typing import Any, Literal

import pandas as pd
from pydantic import ConfigDict

from peatdocs.findings import Findings
from peatdocs.inputs import limits
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.settings.base import Block
from peatdocs.version import MANIFEST, MANIFEST_FORMAT

KEPT = "issued"
FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
"""The start of a cell that a spreadsheet would run. In a result file, an apostrophe goes before it."""
_GUARD = re.compile(f"^'(?={FORMULA.pattern})")
_TABLE = re.compile(r"results/(\w+)\.csv")
_REMEDY = "Use manifest.json and results/ as 'peatdocs build' wrote them, without saving them from another program."


class LowestFactor(Block):
    """A build's lowest factor, with its limit and its place. It is infinite on flat ground."""

    model_config = ConfigDict(extra="ignore", allow_inf_nan=True)

    value: float
    limit: float
    id: str


class Edition(Block):
    """What a manifest says of its build."""

    model_config = ConfigDict(extra="ignore")

    version: str
    title: str
    revision: str | None = None
    date: datetime.date | None = None
    fingerprint: str
    parameters: dict[str, Any]
    inputs: dict[str, str]
    verdict: str = ""
    lowest_factor: LowestFactor | None = None
    reservations: list[dict[str, str]] | None = None
    """The ``code`` and ``text`` of each. Version 1.0 did not record them."""


class _Manifest(Edition):
    program: Literal["peatdocs"]
    format: int
    results: dict[str, str]


def read_previous(folder: SiteFolder, findings: Findings) -> dict[str, bytes]:
    """The results that the site keeps of an issued revision, if it keeps any."""
    return read_build(folder, f"{KEPT}/", findings) if folder.list(KEPT, deep=True) else {}


def read_build(folder: SiteFolder, prefix: str, findings: Findings) -> dict[str, bytes]:
    """A build's manifest and result tables, by path within it. Each table must have the hash that is listed."""

    def read(name: str) -> bytes | None:
        if not folder.find(prefix + name):
            refuse(name, "This file is missing, so the build cannot be compared.")
            return None
        return folder.read(prefix + name, limit_mb=limits.TABLE_MB * 4)

    def refuse(name: str, message: str, remedy: str = _REMEDY) -> None:
        findings.error("not-a-build", message, file=prefix + name, remedy=remedy)

    if (text := read(MANIFEST)) is None:
        return {}
    try:
        manifest = _manifest(text)
    except ValueError:
        refuse(MANIFEST, "This is damaged, or is not the manifest of a peatdocs build.")
        return {}
    if manifest.format != MANIFEST_FORMAT:
        refuse(MANIFEST, "This build is in a format that this version does not know.", "Upgrade peatdocs.")
        return {}
    files = {MANIFEST: text}
    for name, digest in manifest.results.items():
        if _TABLE.fullmatch(name) and (data := read(name)) is not None:
            # Git on Windows may have changed the line ends.
            forms = (data, data.replace(b"\r\n", b"\n"))
            if whole := next((form for form in forms if hashlib.sha256(form).hexdigest() == digest), None):
                files[name] = whole
            else:
                refuse(name, "This file has changed since it was built.")
    if "results/findings.csv" not in manifest.results:
        refuse(MANIFEST, "This manifest does not list the build's results.")
    return files


def edition_of(files: Mapping[str, bytes]) -> Edition:
    """The manifest of files that :func:`read_build` gave."""
    return _manifest(files[MANIFEST])


def tables_of(files: Mapping[str, bytes]) -> dict[str, pd.DataFrame]:
    """The result tables among files that :func:`read_build` gave, by stem, with every cell as text.

    Raises ``ValueError`` if one is not a table.
    """
    tables = {}
    for name, data in files.items():
        if match := _TABLE.fullmatch(name):
            table = pd.read_csv(io.BytesIO(data), dtype=str, na_filter=False, index_col=False, encoding="utf-8")
            tables[match[1]] = table.replace(_GUARD, "") if b"'" in data else table
    return tables


def _manifest(text: bytes) -> _Manifest:
    # Its own parser limits the depth of nesting, which everything after it relies on.
    return _Manifest.model_validate_json(text.removeprefix(codecs.BOM_UTF8))
