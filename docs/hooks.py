"""Fills in the parts of the manual that come from the program, and the index of the reports in ``build/``.

A line such as ``<!-- generated: findings -->`` in a page is replaced by what ``GENERATED`` has under that name.
"""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from markupsafe import Markup

from peatdocs import appearance, formats, packaged
from peatdocs.inputs.guides import reference
from peatdocs.inputs.settings.document import ReportSettings
from peatdocs.publish import manifest
from peatdocs.publish.html import environment
from peatdocs.publish.web import material, search, styling
from peatdocs.version import MANIFEST

HERE = Path(__file__).parent
_ENTRIES: list[search.SearchEntry] = []


def findings() -> str:
    """A section for each code."""
    entries = sorted(packaged.catalogue("findings").items())
    return "\n\n".join(f"### `{code}`\n\n**{entry['title']}**<br>{entry['meaning']}" for code, entry in entries)


def reservations() -> str:
    """A row for each code."""
    entries = packaged.catalogue("reservations").items()
    rows = (f"| `{code}` | {entry['clause']} | {entry['when']} |" for code, entry in entries)
    return "\n".join(["| Code | Words | When |", "|---|---|---|", *rows])


def reports() -> str:
    """A table of the builds, from their manifests."""
    builds = Path(os.environ.get("PEATDOCS_BUILDS") or HERE.parent / "build")
    failed = os.environ.get("PEATDOCS_FAILED", "").splitlines()
    found = {path.parent.name: manifest.read(path.parent) for path in builds.glob(f"[!.]*/{MANIFEST}")}
    built = {name: listed for name, listed in found.items() if listed}
    template = environment(HERE / "theme").get_template("reports.html")
    return template.render(
        names=sorted({*built, *failed}), built=built, failed=failed, formats=formats, tints=appearance.BAND_TINTS
    )


GENERATED: dict[str, Callable[[], str]] = {
    "findings": findings,
    "reports": reports,
    "reservations": reservations,
    **reference.GENERATED,
}


def on_config(config: Any) -> None:
    """Build on the reports' theme."""
    config.theme.dirs.insert(1, str(material.THEME))
    config.theme.static_templates = {"sitemap.xml"}
    _ENTRIES.clear()


def on_page_markdown(markdown: str, **_: Any) -> str:
    """Put in what is generated."""
    return re.sub(r"^<!-- generated: ([\w-]+) -->$", lambda line: GENERATED[line[1]](), markdown, flags=re.MULTILINE)


def on_page_content(html: str, page: Any, **_: Any) -> None:
    """Note each section for the search."""
    for anchor, title, text in re.findall(r'<h\d id="(.*?)">(.*?)<a class="headerlink"(.*?)(?=<h\d id|\Z)', html, re.S):
        lines = [_words(part) for part in re.split(r"</(?:a></h\d|p|li|td|th|pre)>", text)[1:]]
        _ENTRIES.append(search.SearchEntry(f"{page.url}#{anchor}", _words(page.title), _words(title), lines))


def _words(html: str) -> str:
    return Markup(html).striptags()


def on_post_build(config: Any) -> None:
    """Add the typeface, the colours and the search index."""
    site = Path(config.site_dir)
    files = styling.files(ReportSettings().colour) | {search.INDEX: search.index(_ENTRIES)}
    for name, data in files.items():
        (site / name).parent.mkdir(exist_ok=True)
        (site / name).write_bytes(data)
