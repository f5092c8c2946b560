"""All access to a site's files. It refuses any path that leads outside the site folder and its house style."""

import hashlib
import io
import os
import re
from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import BinaryIO, NamedTuple

from peatdocs.findings import Findings, InputError
from peatdocs.inputs.files import hashing

HOUSE = "house-style/"
"""Starts the name of a file that comes from the house style, wherever that folder is."""
FOLDERS = ("ground", "sections", "terrain", "gis", "text", "photos", "images", "templates", "schemes", "issued")
"""The folders of a site that are read."""
STALE = re.compile(r"(?<![a-z])(copy|old|backup|bak|superseded|orig|original|previous|conflicted)(?![a-z])|\(\d+\)")
"""In the lower-case name of a file or a folder that has been set aside."""


class _Used(NamedTuple):
    path: Path
    hashes: hashing.Hashes


class SiteFolder:
    """Finds files by name, in any letter case, and hashes each one as it is read.

    A name is relative to the site folder, with forward slashes.
    """

    def __init__(self, root: Path, findings: Findings) -> None:
        self.root = root.resolve()
        self.house: Path | None = None
        self._findings = findings
        self._used: dict[str, _Used] = {}
        self._names: dict[Path, str] = {}
        self._lent: dict[str, tuple[int, int]] = {}
        self._refused: set[str] = set()
        self._listings: dict[Path, dict[str, Path]] = {}

    def list(self, directory: str = "", *, suffixes: tuple[str, ...] = (), deep: bool = False) -> list[str]:
        """The names of the files in a directory, sorted in any case, without hidden files and Office's lock files."""
        found = self._locate(directory)
        if found is None or not self._inside(directory, found) or not found.is_dir():
            return []
        prefix = f"{directory.rstrip('/')}/" if directory else ""
        names = []
        for entry in sorted(self._entries(directory, found), key=lambda entry: (entry.name.casefold(), entry.name)):
            if entry.name.startswith((".", "~$")):
                continue
            if entry.is_dir():
                if deep and not entry.is_symlink():
                    names += self.list(prefix + entry.name, suffixes=suffixes, deep=True)
            elif not suffixes or entry.suffix.lower() in suffixes:
                names.append(prefix + entry.name)
        return names

    def current(self, directory: str, *, suffixes: tuple[str, ...] = ()) -> tuple[str, ...]:
        """The files in a directory and below it, but for those in a folder with such a name as ``old``."""
        names = self.list(directory, suffixes=suffixes, deep=True)
        return tuple(name for name in names if not STALE.search(name.rpartition("/")[0].lower()))

    def directories(self) -> tuple[str, ...]:
        """The names of the folders in the site folder, sorted."""
        return tuple(sorted(entry.name for entry in self._entries("", self.root) if os.path.isdir(entry)))  # noqa: PTH112

    def with_house(self, directory: str, *, suffixes: tuple[str, ...] = (), deep: bool = False) -> tuple[str, ...]:
        """The files in a directory of the house style, and then those in the site's own, which take their place."""
        directories = (HOUSE + directory, directory) if self.house else (directory,)
        return tuple(name for each in directories for name in self.list(each, suffixes=suffixes, deep=deep))

    def find(self, name: str, *, shared: bool = False) -> str | None:
        """The name if there is such a file. With ``shared``, the house style's file stands in for a missing one."""
        for candidate in (name, HOUSE + name) if shared and self.house else (name,):
            found = self._locate(candidate)
            if found is not None and not found.is_dir():
                return candidate
        return None

    def peek(self, name: str, most: int) -> bytes:
        """The first bytes of a file, to see whether it is an input. If it is, :meth:`read` it for the fingerprint."""
        try:
            if path := self._usable(name):
                with path.open("rb") as file:
                    return file.read(most)
        except OSError as error:
            self._unreadable(name, error)
        return b""

    def path(self, name: str) -> Path | None:
        """The path of a file, for a library that must open it itself. None after an error.

        The file is hashed now. :meth:`check_lent` later makes sure that nobody saved it while the library was reading
        it.
        """
        path = self._usable(name)
        if path is None:
            return None
        try:
            if name not in self._lent:
                stamp = _stamp(path)
                with path.open("rb") as file:
                    self._record(name, path, file)
                self._lent[name] = stamp
        except OSError as error:
            self._unreadable(name, error)
            return None
        return path

    def read(self, name: str, *, limit_mb: float) -> bytes | None:
        """The contents of a file, or None after an error. These very bytes are what the fingerprint covers."""
        path = self._usable(name)
        if path is None:
            return None
        try:
            size = path.stat().st_size
            if size <= limit_mb * 1e6:
                data = path.read_bytes()
                return data if self._record(name, path, io.BytesIO(data)) else None
            message = f"The file is {size / 1e6:,.1f} MB, and the limit is {limit_mb:g} MB."
            self._refuse("too-large", name, message, "Split it, or remove what the report does not need.")
        except OSError as error:
            self._unreadable(name, error)
        return None

    def check_lent(self) -> None:
        """Record an error for each file that has changed since :meth:`path` gave it out.

        Call it once the libraries have closed them all.
        """
        for name, stamp in self._lent.items():
            path, hashes = self._used[name]
            with suppress(OSError):
                # The time catches a file that was changed and put back. The hash catches a change that kept the time.
                if digest(path) == hashes.exact and _stamp(path) == stamp:
                    continue
            self._changed(name)

    def again(self, path: Path) -> bytes:
        """Read again a file that was too large to keep in memory, such as a photograph.

        Raises ``InputError`` if it has changed or gone since it was first read.
        """
        with suppress(OSError):
            data = path.read_bytes()
            if hashlib.sha256(data).hexdigest() == self.digest_at(path):
                return data
        self._changed(self._names[path])
        raise InputError(self._findings)

    def path_of(self, name: str) -> Path:
        """Where a file that was used is."""
        return self._used[name].path

    def digest_at(self, path: Path) -> str:
        """The SHA-256 that the file at a path had when it was read."""
        return self._used[self._names[path]].hashes.exact

    def digests(self) -> dict[str, str]:
        """The SHA-256 that each file had when it was read, by name."""
        return {name: used.hashes.exact for name, used in sorted(self._used.items())}

    def plain_digests(self) -> dict[str, str]:
        """The same, without regard to line endings or a byte order mark."""
        return {name: used.hashes.plain for name, used in sorted(self._used.items())}

    def forms(self, name: str) -> dict[hashing.Form, str]:
        """The SHA-256 that a file would have with each line ending, with and without a byte order mark.

        The file must have been read already. The result is empty if it is not text, or has changed since.
        """
        path, hashes = self._used[name]
        with suppress(OSError), path.open("rb") as file:
            forms = hashing.forms(file)
            if hashes.plain in forms.values():
                return forms
        return {}

    def _usable(self, name: str) -> Path | None:
        """The real path of a file that exists within the folder. None after an error."""
        if PureWindowsPath(name).anchor:
            self._outside(name)
            return None
        found = self._locate(name)
        if found is not None and not self._inside(name, found):
            return None
        if found is None or not found.is_file():
            self._refuse("unreadable-file", name, "There is no such file.", "Check the name, or restore the file.")
            return None
        return found.resolve()

    def _record(self, name: str, path: Path, file: BinaryIO) -> bool:
        """Note a file's hashes. False, after an error, if they differ from an earlier reading under any name."""
        hashes = hashing.hashes(file)
        self._used.setdefault(name, _Used(path, hashes))
        first = self._names.setdefault(path, name)
        same = self._used[name].hashes == self._used[first].hashes == hashes
        if not same:
            self._changed(name)
        return same

    def _locate(self, name: str) -> Path | None:
        """Match each part of a name in any case, so that a folder reads the same on Windows and on Linux."""
        # Windows would go to the network merely to look for //server/share.
        if PureWindowsPath(name.removeprefix(HOUSE)).anchor:
            return None
        here = self.root
        if self.house and name.startswith(HOUSE):
            here, name = self.house, name.removeprefix(HOUSE)
        for part in PurePosixPath(name.replace("\\", "/")).parts:
            if "\0" in part:
                return None
            if os.path.lexists(here / part):
                here = here / part
                continue
            match = self._in_any_case(name, here).get(part.casefold()) if here.is_dir() else None
            if match is None:
                return None
            here = match
        return here

    def _in_any_case(self, name: str, directory: Path) -> dict[str, Path]:
        """A directory's entries, by their names in lower case. Of two that differ only in case, the first is taken.

        It is listed once. Each tile of terrain is searched for side files that are seldom there, and a new listing for
        each search would make the time grow as the square of the number of tiles.
        """
        if not self._listings.get(directory):
            entries = sorted(self._entries(name, directory), reverse=True)
            self._listings[directory] = {entry.name.casefold(): entry for entry in entries}
        return self._listings[directory]

    def _entries(self, name: str, directory: Path) -> tuple[Path, ...]:
        try:
            return tuple(directory.iterdir())
        except OSError as error:
            self._unreadable(name, error)
            return ()

    def _inside(self, name: str, path: Path) -> bool:
        """Whether a path, with its links followed, is in the site folder or its house style. If not, it is an error."""
        real = Path(os.path.realpath(path))
        if any(real.is_relative_to(top) for top in (self.root, self.house) if top):
            return True
        self._outside(name)
        return False

    def _outside(self, name: str) -> None:
        message = "This leads outside the site folder and its house style, so it is not read."
        self._refuse("outside-folder", name, message, "Copy the file into the site folder.")

    def _changed(self, name: str) -> None:
        message = "It was saved or removed during the build, so the report could have mixed two versions of it."
        self._refuse("changed-file", name, message, "Build again.")

    def _unreadable(self, name: str, error: OSError) -> None:
        remedy = "Close it in any other program, and check that you may read it."
        self._refuse("unreadable-file", name, f"It cannot be read: {error.strerror}.", remedy)

    def _refuse(self, code: str, name: str, message: str, remedy: str) -> None:
        if name not in self._refused:
            self._refused.add(name)
            self._findings.error(code, message, file=name, remedy=remedy)


def site_folder(named: str | os.PathLike[str]) -> Path:
    """The site folder, given either its own path or that of its ``site.yml``."""
    path = Path(named)
    return path.parent if path.name.lower() in ("site.yml", "site.yaml") and os.path.isfile(path) else path  # noqa: PTH113


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def digest(path: Path) -> str:
    """A file's SHA-256."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
