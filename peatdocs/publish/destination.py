"""The folder that a build goes to. A new build replaces the last one whole, or not at all.

It is written in a scratch folder beside the destination, under a lock, and swapped in by two renames. Whatever a
killed build leaves there, the next one puts right.
"""

import os
import re
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from peatdocs.assessment.issuing.documents import DOCUMENTS
from peatdocs.errors import UsageError
from peatdocs.formats import listed
from peatdocs.inputs.files.folder import FOLDERS, digest
from peatdocs.progress import PROGRESS
from peatdocs.publish import manifest
from peatdocs.version import MANIFEST

_DOCUMENTS = (".docx", ".xlsx", ".pdf")
"""What a checker may write comments in."""
_LITTER = re.compile(r"\.DS_Store|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*#|.*\.gpkg-(wal|shm)|.*\.tif\.aux\.xml")
"""What file managers, office programs and GIS leave beside a file that they have opened."""


def keep_apart(out: Path, site: Path, house_style: Path | None = None, inputs: Iterable[str] = ()) -> None:
    """Refuse a destination that holds the inputs, or lies among them."""
    holds_inputs = any(path.is_relative_to(out) for path in (site, house_style, *map(site.joinpath, inputs)) if path)
    among_inputs = house_style is not None and out.is_relative_to(house_style) and not site.is_relative_to(house_style)
    if not holds_inputs and out.is_relative_to(site):
        among_inputs |= out.relative_to(site).parts[0].lower() in FOLDERS
    if holds_inputs or among_inputs:
        raise UsageError(f"{out} is where the site's inputs are. Build into a folder of its own.")


@contextmanager
def replacing(out: Path, kind: str = manifest.BUILD) -> Iterator[Path]:
    """An empty folder to write a build in. If the block ends well, it becomes ``out``.

    A comparison is written in the same way. Neither ``kind`` replaces the other.
    """
    if Path.cwd().is_relative_to(out) or os.path.ismount(out):
        raise UsageError(f"{out} is in use, and a {kind} replaces its folder whole. Build into a folder inside it.")
    scratch = out.with_name(f".{out.name}.peatdocs")
    new, old = scratch / "new", scratch / "old"
    out.parent.mkdir(parents=True, exist_ok=True)
    with _locked(out):
        _tidy(out, scratch)
        _others_files(out, kind)
        try:
            new.mkdir(parents=True)
            yield new
            _carry_over(out, new, kind)
            if out.exists():
                out.rename(old)
            new.rename(out)
        finally:
            _tidy(out, scratch)


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    """The system lets go of the lock if the process dies."""
    path = out.with_name(f".{out.name}.peatdocs-lock")
    lock = FileLock(path)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        PROGRESS.info("Waiting for another build of %s", out.name)
        lock.acquire()
    try:
        yield
    finally:
        with suppress(OSError):  # Windows keeps an open file, and there the lock removes its own.
            path.unlink()
        lock.release()


def _tidy(out: Path, scratch: Path) -> None:
    """Put the last build back if the swap got only half way, and clear the scratch folder."""
    old = scratch / "old"
    if old.is_dir() and (scratch / "new").is_dir() and not out.exists():
        old.rename(out)
    shutil.rmtree(scratch, ignore_errors=True)
    for path in scratch.rglob("*"):  # What is left is read-only.
        if not path.is_symlink():
            with suppress(OSError):
                path.chmod(stat.S_IRWXU)
    shutil.rmtree(scratch, ignore_errors=True)


def _others_files(out: Path, kind: str) -> list[str]:
    """The files in a build that the program did not write. Refuses anything that a new build would destroy."""
    if not out.exists():
        return []
    if not out.is_dir():
        raise UsageError(f"{out} is a file. Build into a folder.")
    last = manifest.read(out, kind)
    if last is None:
        if not all(_LITTER.fullmatch(path.name) for path in out.iterdir()):
            raise UsageError(f"{out} is not a {kind}, so it is left alone. Build into a new or an empty folder.")
        return []
    written = last["results"] | last["outputs"]
    present = [name for name in manifest.listing(out) if not _LITTER.fullmatch(PurePosixPath(name).name)]
    documents = [name for name in present if name in written and name.endswith(_DOCUMENTS)]
    if edited := [name for name in documents if digest(out / name) != written[name]]:
        raise UsageError(
            f"A new {kind} would lose the changes that were saved in {listed(edited)}, in {out}."
            " Move what you want to keep to another folder, or delete it."
        )
    return [name for name in present if name not in written and name != MANIFEST]


def _carry_over(out: Path, new: Path, kind: str) -> None:
    """Copy the user's own files, such as a web server's ``.htaccess``, into the new build."""
    names = _others_files(out, kind)
    if taken := [name for name in names if os.path.lexists(new / name)]:
        raise UsageError(f"A new {kind} would overwrite your own {listed(taken)}, in {out}. Move or rename your files.")
    _refuse_stale_pdfs(out, new, kind, names)
    for name in names:
        (new / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(out / name, new / name, follow_symlinks=False)


def _refuse_stale_pdfs(out: Path, new: Path, kind: str, names: Iterable[str]) -> None:
    """Someone with no Pango may copy in a colleague's PDF. Carried over, it would pass for that of the new results."""
    if "pdf" not in (manifest.read(new, kind) or {}).get("missing", ()):
        return
    own = {f"{stem}.pdf" for stem in (manifest.COMPARISON, *(document.stem for document in DOCUMENTS))}
    pdfs = [name for name in names if name.endswith(".pdf")]
    if stale := [name for name in pdfs if name in own or name.startswith(("appendices/", "parts/"))]:
        raise UsageError(
            f"The PDF cannot be made here, so {listed(stale)}, in {out}, would sit beside newer results."
            " Move what you want to keep to another folder, or delete it."
        )
