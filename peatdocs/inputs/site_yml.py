"""Reads ``site.yml``, over the ``style.yml`` of its house style."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from peatdocs.findings import Findings, InputError
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.files.folder import HOUSE, SiteFolder
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.settings.reading import ReadingKeys
from peatdocs.inputs.wording import nearest, quoted
from peatdocs.inputs.yamlfile import YamlFile, load_yaml

FORMAT = 1
_SEARCHED_BYTES = 1_000_000
_READING_KEY = re.compile(rb"""^(?:\xef\xbb\xbf)?[ \t"']*reading\b""", re.MULTILINE)
"""A line that starts with that key, after any byte order mark. A comment does not count."""
HOUSE_KEYS = ("report", "project")


@dataclass(frozen=True)
class SiteYml:
    """The settings, and what the table readers need of them even when the rest has errors."""

    file: YamlFile | None
    settings: Settings | None
    reading: ReadingKeys
    crs: str | None = None
    materials: tuple[str, ...] | None = None


def read_site_yml(folder: SiteFolder, findings: Findings) -> SiteYml:
    """Read the settings. If they name a house style, ``folder`` is allowed to read from that too.

    Other files are read whatever its errors, so that all are told at once. The exceptions raise ``InputError`` here:
    there is no such file, or its ``reading`` block cannot be used, without which sound tables would be blamed.
    """
    name = folder.find("site.yml") or folder.find("site.yaml")
    if name is None:
        near = nearest("site.yml", folder.list(), 0.7)
        remedy = f"Rename {near} to site.yml." if near else "Name a site's folder, or start one with 'peatdocs new'."
        findings.error("no-site", "The folder has no site.yml.", file="site.yml", remedy=remedy)
    file = load_yaml(folder, name, findings) if name else None
    if file is None:
        if name is None or _READING_KEY.search(folder.peek(name, _SEARCHED_BYTES)):
            raise InputError(findings)
        return SiteYml(None, None, ReadingKeys())
    given = file.data if isinstance(file.data, dict) else {}
    _refuse_newer_format(file, given.get("format"), findings)
    if given.get("house_style") and not isinstance(given["house_style"], dict | list):
        file = _with_house_style(file, str(given["house_style"]).strip(), folder, findings)
    settings = file.validate(Settings, findings)
    crs = _site_crs(file, given.get("crs"), findings)
    if settings and crs != settings.crs:
        settings = settings.model_copy(update={"crs": crs})
    reading = settings or file.part(["reading"]).validate(ReadingKeys, Findings())
    if reading is None:
        raise InputError(findings)
    materials = given.get("materials")
    return SiteYml(
        file, settings, reading, crs, tuple(materials) if materials and isinstance(materials, dict) else None
    )


def _refuse_newer_format(file: YamlFile, given: object, findings: Findings) -> None:
    """Raise ``InputError`` at once for a folder in a newer format, whose other keys would only give false errors."""
    if isinstance(given, int | float) and given > FORMAT:
        message = f"The folder is in format {given}, and this version of peatdocs reads format {FORMAT}."
        findings.error("newer-format", message, **file.place("format", remedy="Upgrade peatdocs."))
        findings.raise_errors()


def _site_crs(file: YamlFile, given: object, findings: Findings) -> str | None:
    if not given or isinstance(given, dict | list):
        return None
    if problem := grids.unfit_for_a_site(str(given)):
        remedy = f"Use a grid such as {grids.EXAMPLES}. A table in another gives its own, in a crs column."
        findings.error("bad-crs", problem, **file.place("crs", remedy=remedy))
        return None
    return grids.identify(str(given))


def _with_house_style(file: YamlFile, given: str, folder: SiteFolder, findings: Findings) -> YamlFile:
    """``site.yml`` with the house style's values filled in where it gives none. This also sets ``folder.house``."""
    relative = given.replace("\\", "/")
    # Windows would go to the network for //server/share.
    if not relative.startswith("//") and "\0" not in relative and os.path.isdir(folder.root / relative):  # noqa: PTH112
        folder.house = Path(os.path.realpath(folder.root / relative))
    name = folder.house and (folder.find(f"{HOUSE}style.yml") or folder.find(f"{HOUSE}style.yaml"))
    if not name:
        folder.house = None
        message = f"{quoted(given)} is not a folder that holds a style.yml."
        remedy = "Give the house style's folder, relative to the site's, and put a style.yml in it."
        findings.error("no-house-style", message, **file.place("house_style", remedy=remedy))
        return file
    style = load_yaml(folder, name, findings)
    if style is None:
        return file
    remedy = "A house style may give report and project. Everything else belongs in each site.yml."
    if not isinstance(style.data, dict):
        findings.error("bad-value", "The file must be a block of keys.", file=name, remedy=remedy)
        return file
    for key in style.data:
        if key not in HOUSE_KEYS:
            findings.error("unknown-key", f"{quoted(key)} is not a key here.", **style.place(key, remedy=remedy))
    return file.over(style, HOUSE_KEYS)
