"""The public functions. Each command is one of them. Heavy libraries load when a function needs them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from peatdocs.assessment.advice import Reservation
from peatdocs.errors import UsageError
from peatdocs.findings import InputError, Severity
from peatdocs.formats import counted, listed
from peatdocs.inputs.files.folder import site_folder
from peatdocs.progress import PROGRESS
from peatdocs.publish import manifest, outputs
from peatdocs.publish.comparison import Comparison
from peatdocs.publish.outputs import Output
from peatdocs.publish.pango import MissingPdfError
from peatdocs.publish.preview import Preview
from peatdocs.publish.summary import Build, Factor, Risk, Summary, headline

if TYPE_CHECKING:
    from peatdocs.assessment.steps import Assessment
    from peatdocs.cache import Cache
    from peatdocs.inputs.site import Site

__all__ = [
    "Build",
    "Changes",
    "Comparison",
    "Factor",
    "MissingPdfError",
    "Preview",
    "Reservation",
    "Risk",
    "Summary",
    "build",
    "check",
    "compare",
    "diff",
    "new",
    "scores",
    "serve",
]

Folder: TypeAlias = str | os.PathLike[str]


class Changes:
    """What changed between two builds. It is true if anything did, and ``str()`` gives the account."""

    def __init__(self, changed: bool, account: str) -> None:
        self._changed, self._account = changed, account

    def __bool__(self) -> bool:
        return self._changed

    def __str__(self) -> str:
        return self._account


def new(folder: Folder) -> Path:
    """Write a commented starter site in a new or empty folder, and return its path."""
    from peatdocs import bundles
    from peatdocs.inputs.guides import starter

    path = Path(folder).resolve()
    with outputs.explained(path):
        if path.is_file() or (path.is_dir() and any(not found.name.startswith(".") for found in path.iterdir())):
            raise UsageError(f"{path} already holds something, so it is left alone. Name a new or an empty folder.")
        bundles.put({name: text.encode() for name, text in starter.starter_files().items()}, path)
    return path


def check(site: Folder, *, strict: bool = False) -> Summary:
    """Read and assess a site, and write nothing.

    Raises ``InputError`` if the site has errors or, with ``strict``, a warning that has not been accepted.
    """
    from peatdocs.cache import Cache

    assessment = _assessed(_read(site), Cache.of_build(_default_out(site).resolve()), strict=strict)
    outputs.check_text(assessment)
    return Summary(**headline(assessment))


def build(
    site: Folder,
    *,
    out: Folder | None = None,
    only: str | None = None,
    strict: bool = False,
) -> Build:
    """Build a site's report in ``out``, which is ``build/<the site folder's name>`` unless it is given.

    The last build there is replaced whole, or is left as it was if this raises: ``InputError`` as :func:`check` does,
    ``UsageError`` if ``out`` holds something that would be lost, or ``OutputError``. The one exception is
    ``MissingPdfError``, which is raised once a build with every other output is in place.
    """
    from peatdocs.cache import Cache

    if only not in (None, *Output):
        raise UsageError(f"only is {only!r}, and must be {listed(Output, 'or')}.")
    folder = Path(_default_out(site) if out is None else out).resolve()
    cache, output = Cache.of_build(folder), Output(only) if only else None
    with outputs.workers_for(output, cache):
        from peatdocs.publish import destination

        destination.keep_apart(folder, site_folder(site).resolve())
        inputs = _read(site)
        outputs.expect(inputs, output, cache)
        destination.keep_apart(folder, inputs.folder.root, inputs.folder.house, inputs.digests)
        # The inner of the two sees a full disk before the scratch folder is cleared.
        with outputs.explained(folder), destination.replacing(folder) as scratch, outputs.explained(folder):
            assessment = _assessed(inputs, cache, strict=strict)
            missing = outputs.write(assessment, scratch, output, cache)
            files = tuple(manifest.listing(scratch))
    cache.save_for_build(folder, prune=only != Output.RESULTS)
    built = Build(**headline(assessment), folder=folder, files=files)
    if missing:
        raise MissingPdfError(built)
    return built


def compare(sites: Iterable[Folder], *, out: Folder | None = None) -> Comparison:
    """Set two or more layouts of a site side by side in ``out``, which is ``build/comparison`` unless it is given.

    The others' changes are told from the first. It replaces its folder, and raises, as :func:`build` does.
    """
    from peatdocs.publish import destination
    from peatdocs.publish.comparison.sites import BorrowingCache, for_each, named

    folders = named(sites)
    folder = Path(Path("build", "comparison") if out is None else out).resolve()
    for site in folders.values():
        destination.keep_apart(folder, site.resolve())
    inputs = for_each(folders, lambda name: _read(folders[name], name))
    for each in inputs.values():
        destination.keep_apart(folder, each.folder.root, each.folder.house, each.digests)
    from peatdocs.assessment.comparison import Alternative, SideBySide
    from peatdocs.publish.comparison import writing

    with (
        outputs.explained(folder),
        destination.replacing(folder, manifest.COMPARISON) as scratch,
        outputs.explained(folder),
    ):
        cache = BorrowingCache.of_build(folder).borrowing(_default_out(site).resolve() for site in folders.values())
        with cache.jobs.with_workers():
            assessed = for_each(folders, lambda name: _assessed(inputs[name], cache, strict=False, name=name))
            compared = SideBySide([Alternative(name, inputs[name], assessed[name]) for name in folders])
            missing = writing.write(compared, scratch, cache)
        files = tuple(manifest.listing(scratch))
    cache.save_for_build(folder, prune=True)
    comparison = writing.outcome(compared, folder, files)
    if missing:
        raise MissingPdfError(comparison)
    return comparison


def scores(site: Folder, *, each: bool = False, out: Folder | None = None) -> str:
    """The text of a ``risk.csv`` with the site's scores, and a blank row for each factor that is still to be scored.

    A blank row is for all elements, unless ``each`` is to have its own. ``out`` is a new file to write it to.
    """
    from peatdocs.cache import Cache
    from peatdocs.publish.skeleton import skeleton

    if out is not None and os.path.lexists(out):
        raise UsageError(f"{out} exists already, so it is left alone. Name a new file.")
    text = skeleton(_assessed(_read(site), Cache.of_build(_default_out(site).resolve()), strict=False), each=each)
    if out is not None:
        with outputs.explained(Path(out)), Path(out).open("xb") as file:
            file.write(text.encode("utf-8-sig"))  # The mark lets Excel read accents.
    return text


def serve(site: Folder, *, port: int = 8000, on_build: Callable[[Summary | Exception], None] | None = None) -> Preview:
    """Start a preview of the website on 127.0.0.1, which is rebuilt when an input changes. Port 0 is any free one.

    ``on_build`` is given each build's summary, or the reason why it failed. The first build raises instead.
    """

    def write(out: Path, cache: Cache) -> Assessment:
        with cache.jobs.with_workers():
            assessment = _assessed(_read(site), cache, strict=False)
            with outputs.explained(out):
                outputs.write(assessment, out, Output.WEB, cache)
        return assessment

    return Preview(site_folder(site).resolve(), write, port, on_build or (lambda _: None))


def diff(old: Folder, new: Folder) -> Changes:
    """Compare two builds. Raises ``InputError`` if either folder is not one."""
    from peatdocs.publish import diff as comparison

    changes = comparison.diff(Path(old), Path(new))
    return Changes(bool(changes), comparison.as_text(changes))


def _default_out(site: Folder) -> Path:
    # A link keeps its own name.
    return Path("build", Path(os.path.abspath(site_folder(site))).name)  # noqa: PTH100


def _read(site: Folder, name: str = "the site") -> Site:
    PROGRESS.info("Reading %s", name)
    from peatdocs.inputs.load import read_site

    return read_site(site)


def _assessed(site: Site, cache: Cache, *, strict: bool, name: str = "") -> Assessment:
    PROGRESS.info(f"Calculating {name}".rstrip())
    from peatdocs.assessment.steps import assess

    assessment = assess(site, cache)
    if strict:
        count = sum(found.severity is Severity.WARNING and not found.accepted for found in assessment.findings)
        if count:
            refusal = InputError(assessment.findings)
            refusal.args = (f"A strict run stops at any warning, and the site has {counted(count, 'warning')}.",)
            raise refusal
    return assessment
