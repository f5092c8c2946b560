"""All that is MkDocs and its Material theme. Pages come in as finished HTML, and a plugin hands them over."""

import io
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fnmatch import fnmatch
from functools import cache, cached_property
from importlib import metadata
from itertools import pairwise
from pathlib import Path
from typing import Any

from jinja2 import Environment
from mkdocs.commands.build import build as run_mkdocs
from mkdocs.config.base import LegacyConfig, load_config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import BasePlugin
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page as MkDocsPage
from mkdocs.structure.toc import AnchorLink, TableOfContents
from mkdocs.theme import Theme

from peatdocs.compiled import CompiledTemplates

THEME = Path(__file__).with_name("theme")
_UNUSED = ("*.map", "*/favicon.png", "*/lunr/*", "*/workers/*", "*/palette.*")


@dataclass(frozen=True)
class Page:
    """One finished page, to be handed to MkDocs. Material escapes nothing, so its title and headings are HTML too."""

    name: str
    """The path of its file, without ``.html``."""
    title: str
    body: str
    headings: Sequence[tuple[int, str, str]] = ()
    """The level, anchor and title of each entry in its table of contents."""
    section: str = ""
    """The heading that it goes under in the navigation."""
    under: str = ""
    """For a page that the navigation does not list, the name of the page that is highlighted there instead."""
    frame: Mapping[str, object] = field(default_factory=dict)
    """What its header and footer say. The templates in ``theme/`` get it as ``page.meta``."""


class _Pages(BasePlugin[LegacyConfig]):
    """The MkDocs plugin that supplies our finished pages in place of Markdown files."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self._pages = {page.name: page for page in pages}

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        for name, page in self._pages.items():
            inclusion = InclusionLevel.NOT_IN_NAV if page.under else InclusionLevel.INCLUDED
            file = File.generated(config, f"{name}.md", content="", inclusion=inclusion)
            file.dest_uri = f"{name}.html"  # MkDocs would take a part called README for an index.
            files.append(file)
        return files

    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> Navigation:
        """Previous and next go through every page, listed or not."""
        made = {file.src_uri: file.page for file in files if file.page}
        for before, after in pairwise(made[f"{name}.md"] for name in self._pages):
            before.next_page, after.previous_page = after, before
        return nav

    def on_page_content(self, html: str, /, *, page: MkDocsPage, config: MkDocsConfig, files: Files) -> str:
        ours = self._pages[page.file.src_uri.removesuffix(".md")]
        page.title = ours.title
        page.meta.update(ours.frame)
        page.meta["under"] = ours.under and f"{ours.under}.html"
        contents: list[AnchorLink] = []
        for level, anchor, title in ours.headings:
            inside = contents and contents[-1].level < level
            siblings = contents[-1].children if inside else contents
            siblings.append(AnchorLink(title, anchor, level))
        page.toc = TableOfContents(contents)
        page.meta["hide"] = [] if contents else ["toc"]
        return ours.body


def build(out: Path, title: str, pages: Sequence[Page], extra: Mapping[str, object]) -> None:
    """Add the pages and the theme's files to ``out``. The templates in ``theme/`` get ``extra`` as ``config.extra``."""
    # MkDocs empties the folder that it builds in.
    with _scratch_in(out) as scratch:
        docs, site = Path(scratch, "docs"), Path(scratch, "site")
        docs.mkdir()
        config = load_config(
            io.BytesIO(b"{plugins: [], use_directory_urls: false}"),
            config_file_path=str(Path(scratch, "mkdocs.yml")),
            site_name=title,
            docs_dir=str(docs),
            site_dir=str(site),
            nav=_navigation(pages),
            extra=dict(extra),
        )
        config.theme = _theme()
        config.plugins["peatdocs"] = _Pages(pages)
        run_mkdocs(config)
        for made in list(site.iterdir()):
            made.rename(out / made.name)
    licence = metadata.distribution("mkdocs-material").read_text("licenses/LICENSE") or ""
    (out / "assets" / "LICENSE-material.txt").write_bytes(licence.encode())


def prepare() -> None:
    """Compile the theme's templates now. :func:`build` comes last, when no other work is left to run beside it."""
    ours = [path.relative_to(THEME).as_posix() for path in THEME.rglob("*.html")]
    for name in (*ours, "base.html"):
        _theme().get_env().get_template(name)


@contextmanager
def _scratch_in(out: Path) -> Iterator[Path]:
    """A scratch folder within ``out``, which is removed afterwards.

    It is not from ``tempfile``, since on Windows only its owner may read such a folder. Files made there keep that rule
    when they are moved out, so no colleague or web server could open the pages.
    """
    scratch = out / ".mkdocs"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch)


class _Theme(Theme):
    """The Material theme, made quicker. It keeps its compiled templates, and does not list its thousands of icons."""

    @cached_property
    def _environment(self) -> Environment:
        environment = super().get_env()
        environment.bytecode_cache = CompiledTemplates()
        names = [
            path.relative_to(folder).as_posix() for folder in self.dirs for path in Path(folder).glob("assets/**/*.*")
        ]
        used = [name for name in names if not any(fnmatch(name, pattern) for pattern in _UNUSED)]
        environment.list_templates = lambda *_, **__: used  # type: ignore[method-assign]
        return environment

    def get_env(self) -> Environment:
        return self._environment


@cache
def _theme() -> Theme:
    theme = _Theme("material", custom_dir=str(THEME), font=False, features=["navigation.sections", "toc.follow"])
    theme.static_templates.clear()  # The sitemap and the page for a 404 need the site's address.
    return theme


def _navigation(pages: Sequence[Page]) -> list[dict[str, Any]]:
    navigation: list[dict[str, Any]] = []
    for page in (page for page in pages if not page.under):
        if page.section and not (navigation and page.section in navigation[-1]):
            navigation.append({page.section: []})
        (navigation[-1][page.section] if page.section else navigation).append({page.title: f"{page.name}.md"})
    return navigation
