"""Reuse of slow results between builds, by a hash of everything that they depend on.

Each build's cache is in the user's own cache folder, so it is never zipped or published with the build, and a build
that someone else sent cannot bring results with it. A cache that cannot be read or written only costs time.
"""

from __future__ import annotations

import hashlib
import io
import os
import shutil
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from peatdocs.workers.dispatch import Dispatch, NotKeptError

if TYPE_CHECKING:  # A build makes its cache first of all, so that a worker can start while NumPy loads.
    from numpy.typing import NDArray

_CHECKSUM_BYTES = 32
"""Each file starts with the SHA-256 of the rest, so one that was cut short or damaged is not used."""
_OWNER = "build.txt"
"""The file that gives the path of the build whose cache a folder is."""


class Cache:
    """Holds results as bytes, each under a key that spells out all that it depends on.

    Given a ``folder``, it also finds the results that an earlier build saved there. Only saving writes to the disk.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._used: dict[str, bytes] = {}
        """Every result that this build has read or computed, by its file's name, which is a hash of its key."""
        self._unsaved: set[str] = set()
        """The names of the results that this build computed, and so are not yet in the folder."""
        self.jobs = Dispatch(self)
        """Starts the workers on results that the cache does not have."""

    @classmethod
    def of_build(cls, build: Path) -> Self:
        """The cache of the build in this folder. Until there is one, everything is computed."""
        return cls(_folder_of(build) if build.is_dir() else None)

    @property
    def follows_a_build(self) -> bool:
        """Whether an earlier build may have left results."""
        return self._folder is not None

    def __reduce__(self) -> tuple[type[Cache], tuple[Path | None]]:
        """A worker's copy can read what earlier builds saved, and has nothing else."""
        return Cache, (self._folder,)

    def kept(self, key: str) -> bytes | None:
        """The bytes under ``key``, from memory or from the folder. None if they would have to be computed."""
        name = _name(key)
        if name not in self._used and self._folder:
            with suppress(OSError):
                stored = (self._folder / name).read_bytes()
                checksum, data = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
                if hashlib.sha256(data).digest() == checksum:
                    self._used[name] = data
        return self._used.get(name)

    def data(self, key: str, compute: Callable[[], bytes]) -> bytes:
        """The bytes under ``key``, computed if need be. The key must spell out every input of ``compute``."""
        data = self.kept(key)
        if data is None:
            data = self.jobs.result(key, compute)
            self.adopt({_name(key): data})
        return data

    def adopt(self, results: Mapping[str, bytes]) -> None:
        """Take in results that were computed elsewhere. They are by file name, as :meth:`added_by` gives them."""
        self._used.update(results)
        self._unsaved.update(results)

    def added_by(self, task: Callable[[Cache], object]) -> dict[str, bytes]:
        """Run a task with this cache, and give the results that it added, by file name."""
        before = set(self._unsaved)
        task(self)
        return {name: self._used[name] for name in self._unsaved - before}

    def without_computing(self) -> Cache:
        """A view of this cache that raises ``NotKeptError`` for what would have to be computed."""
        return _OnlyKept(self)

    def arrays(self, key: str, compute: Callable[[], Mapping[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
        """As :meth:`data`, for named arrays of numbers or strings."""
        import numpy as np

        def packed() -> bytes:
            buffer = io.BytesIO()
            np.savez(buffer, allow_pickle=False, **compute())
            return buffer.getvalue()

        with np.load(io.BytesIO(self.data(key, packed)), allow_pickle=False) as arrays:
            return dict(arrays)

    def save(self, folder: Path, *, prune: bool = True) -> None:
        """Keep what was computed in ``folder``. With ``prune``, drop what was there and was not used."""
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for path in folder.iterdir() if prune else ():
                if path.name not in self._used and path.name != _OWNER:
                    path.unlink()
            for name in self._unsaved:
                (folder / name).write_bytes(hashlib.sha256(self._used[name]).digest() + self._used[name])

    def save_for_build(self, build: Path, *, prune: bool) -> None:
        """Keep what was computed for the next build in this folder, and forget the builds that are gone."""
        folder = _folder_of(build)
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            (folder / _OWNER).write_bytes(os.fsencode(build))
            self.save(folder, prune=prune)
            for owner in list(folder.parent.glob(f"{'[0-9a-f]' * 16}/{_OWNER}")):
                if not Path(os.fsdecode(owner.read_bytes())).is_dir():
                    shutil.rmtree(owner.parent, ignore_errors=True)


class _OnlyKept(Cache):
    """A view of another cache, which gives what that has and computes nothing."""

    def __init__(self, other: Cache) -> None:
        super().__init__()
        self._other = other

    def data(self, key: str, compute: Callable[[], bytes]) -> bytes:
        data = self._other.kept(key)
        if data is None:
            raise NotKeptError
        return data


def _folder_of(build: Path) -> Path:
    from platformdirs import user_cache_dir

    home = os.environ.get("PEATDOCS_CACHE") or user_cache_dir("peatdocs", appauthor=False)
    return Path(home) / hashlib.sha256(os.fsencode(build)).hexdigest()[:16]


def _name(key: str) -> str:
    """The name of the file that holds a key's result."""
    return hashlib.sha256(_program() + key.encode(errors="backslashreplace")).hexdigest()[:32]


@cache
def _program() -> bytes:
    """A hash of the program and of its libraries' versions, so that no result outlives the code that made it."""
    import numpy as np

    libraries = sorted(found.name for found in Path(np.__file__).parent.parent.glob("*.dist-info"))
    digest = hashlib.sha256(repr([sys.version, np.__version__, libraries]).encode())
    for folder, subfolders, names in os.walk(Path(__file__).parent):
        subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
        for name in sorted(names):
            digest.update(Path(folder, name).read_bytes())
    return digest.digest()
