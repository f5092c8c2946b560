"""Warns of characters in a site's inputs that the report's fonts lack, and that would print as empty boxes."""

import html
import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

import pandas as pd

from peatdocs import appearance, formats
from peatdocs.findings import FindingDetails, Findings
from peatdocs.inputs import limits
from peatdocs.inputs.site import Site

_RARE = re.compile(appearance.RARE)


def check(site: Site, findings: Findings) -> None:
    """Warn once of each such character in each file, at the first place where it stands."""
    told: dict[str, set[str]] = {}
    for text, place in _rare_texts(site):
        known = told.setdefault(place["file"], set())
        missing = [character for character in appearance.unprintable(text) if character not in known]
        if missing and len(known) < limits.LIKE_FINDINGS:
            known.update(missing)
            names = formats.listed(map(_named, missing), most=4)
            message = f"The report's fonts lack {names}, so a box may be printed."
            place["remedy"] = "Write it in Latin, Greek or Cyrillic letters, or remove it."
            findings.warning("missing-character", message, **place)


def _named(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return f"'{character}' ({code})" if character.isprintable() else code


def _rare_texts(site: Site) -> Iterator[tuple[str, FindingDetails]]:
    """Each text that the report may print and that has more than everyday letters, with its place."""
    for key, text in _strings(site.settings.model_dump(exclude={"house_style", "reading"})):
        yield text, site.place(key)
    for name, scheme in site.schemes.replaced.items():
        for key, text in _strings(scheme.model_dump()):
            yield text, FindingDetails(file=site.schemes.files[name], column=key)
    for prose in (*site.prose.values(), *site.templates.values()):
        yield prose.title, FindingDetails(file=prose.file)
        for line, text in enumerate(prose.text.split("\n"), start=1):
            if _RARE.search(shown := html.unescape(text)):
                yield shown, FindingDetails(file=prose.file, line=line)
    for table in site.tables.values():
        yield from _cells(table.drop(columns="file"), table["file"].tolist(), table["line"].tolist())
    for layer in vars(site.gis).values() if site.gis else ():
        if isinstance(rows := getattr(layer, "attributes", None), pd.DataFrame):
            yield from _cells(rows, [layer.file] * len(rows), [None] * len(rows))
    for section in site.sections:
        yield section.title, FindingDetails(file=section.file)
    for name in site.digests:
        yield PurePosixPath(name).name, FindingDetails(file=name)


def _strings(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Each key or value in a block of settings that has more than everyday letters, with its dotted key."""
    if isinstance(value, str) and _RARE.search(value):
        yield key, value
    elif isinstance(value, dict | list | tuple):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value, start=1):
            inner = f"{key}.{name}" if key else str(name)
            yield from _strings(name, inner)
            yield from _strings(item, inner)


def _cells(table: pd.DataFrame, files: list[str], lines: list[int | None]) -> Iterator[tuple[str, FindingDetails]]:
    for name, column in table.items():
        for row, cell in enumerate(column.tolist() if column.dtype.kind == "O" else ()):
            if isinstance(cell, str) and _RARE.search(cell):
                yield cell, FindingDetails(file=files[row], line=lines[row], column=str(name))
