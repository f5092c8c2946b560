"""Reuse of slow results between builds, by a hash of everything that they depend on.

Each build's cache is in the user's own cache folder, so it is never zipped or published with the build, and a build
that someone else sent cannot bring results with it. A cache that cannot be read or written only costs time.

The cache also hands slow work to the other cores, since a job need not be started if its result is kept. A caller gives
:meth:`Cache.start` a key and a job early on, and later asks :meth:`Cache.data` for the same key.
"""

import hashlib
import io
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from peatdocs import bundles
from peatdocs.workers import Job, Task, Workers, spare_cores

T = TypeVar("T")
_CHECKSUM_BYTES = 32
"""Each file starts with the SHA-256 of the rest, so one that was cut short or damaged is not used."""
_OWNER = "build.txt"
"""The file that gives the path of the build whose cache a folder is."""


class Cache:
    """Results in memory and, with a ``folder``, those that an earlier build saved there."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._used: dict[str, bytes] = {}
        """All that this build has read or computed. It is by file name, which is a hash of the key, as are the rest."""
        self._unsaved: set[str] = set()
        """Those of them that were computed, and so are not yet in the folder."""
        self._workers: Workers | None = None
        self._started: dict[str, Task] = {}
        """The jobs that were handed to the workers, and whose results have not been asked for."""

    @classmethod
    def of_build(cls, build: Path) -> Self:
        """The cache of the build in this folder. Until there is one, everything is computed."""
        return cls(_folder_of(build) if build.is_dir() else None)

    def __reduce__(self) -> tuple[type["Cache"], tuple[Path | None]]:
        """A worker's copy can read what earlier builds saved, and has nothing else."""
        return Cache, (self._folder,)

    def kept(self, key: str) -> bytes | None:
        """The bytes under ``key``, if they need not be computed."""
        name = _name(key)
        if name not in self._used and self._folder:
            with suppress(OSError):
                stored = (self._folder / name).read_bytes()
                checksum, data = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
                if hashlib.sha256(data).digest() == checksum:
                    self._used[name] = data
        return self._used.get(name)

    def data(self, key: str, compute: Callable[[], bytes]) -> bytes:
        """The bytes under ``key``, which must spell out every input of ``compute``."""
        data = self.kept(key)
        if data is None:
            name = _name(key)
            task = self._started.pop(name, None)
            data = self._workers.result(task) if self._workers and task else compute()
            self._keep(name, data)
        return data

    def _keep(self, name: str, data: bytes) -> None:
        self._used[name] = data
        self._unsaved.add(name)

    def start(self, key: str, job: Job) -> Job:
        """Have any workers start on the bytes under ``key``. What is returned waits for them, as :meth:`data` does."""
        if self._workers and _name(key) not in self._started and self.kept(key) is None:
            self._started[_name(key)] = self._workers.submit(job)
        return partial(self.data, key, job)

    def finish_started(self) -> None:
        """Wait for every job given to :meth:`start`, and stop the workers, so that their memory is free.

        A job that fails is dropped. It is done again if its result is asked for, by a caller who can explain the error.
        """
        if workers := self._workers:
            for name in list(self._started):
                with suppress(Exception):
                    self._keep(name, workers.result(self._started.pop(name)))
            workers.stop()
            self._workers = None

    def start_unkept(self, job: Job) -> Job:
        """As :meth:`start`, for bytes that no later build could use, and so have no key."""
        return partial(self._workers.result, self._workers.submit(job)) if self._workers else job

    def shared_out(self, tasks: Sequence[Callable[["Cache"], T]]) -> list[T]:
        """The result of each task, given this cache. It is for tasks that keep their slow parts in the cache.

        Any workers run some of the tasks first, and hand back only what those kept. Every task is then run here, and
        finds its slow parts done, so its result cannot depend on where they were worked out.
        """
        done: dict[int, T] = {}
        if self._workers and self._workers.count:
            for number, task in enumerate(tasks):
                with suppress(_NotKeptError):  # A task whose slow parts are all kept needs no worker.
                    done[number] = task(_OnlyKept(self))
            waiting = [task for number, task in enumerate(tasks) if number not in done]
            if len(waiting) > 1:
                for finish in [self.start_unkept(partial(self._added_by, task)) for task in waiting]:
                    for name, data in bundles.unpacked(finish()).items():
                        self._keep(name, data)
        return [done[number] if number in done else task(self) for number, task in enumerate(tasks)]

    def _added_by(self, task: Callable[["Cache"], object]) -> bytes:
        """Run a task, and give all that it added to this cache as one bundle."""
        before = set(self._unsaved)
        task(self)
        return bundles.packed({name: self._used[name] for name in self._unsaved - before})

    def share(self, value: object) -> None:
        """Send any workers this value only once, however many jobs hold it."""
        if self._workers:
            self._workers.share(value)

    @contextmanager
    def with_workers(self, warm_ups: Sequence[Callable[[], object]] = ()) -> Iterator[None]:
        """Let the other cores take the jobs given to :meth:`start`. What is unfinished at the end is dropped.

        With ``warm_ups``, a worker starts at once and runs them while it waits for jobs.
        """
        try:
            with Workers(spare_cores()) as self._workers:
                if warm_ups:
                    self._workers.warm_up(warm_ups)
                yield
        finally:
            self._workers = None
            self._started.clear()

    def arrays(self, key: str, compute: Callable[[], Mapping[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
        """As :meth:`data`, for named arrays of numbers or strings."""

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


class _NotKeptError(Exception):
    """Something would have to be computed."""


class _OnlyKept(Cache):
    """A view of another cache, which gives what that has and computes nothing."""

    def __init__(self, other: Cache) -> None:
        super().__init__()
        self._other = other

    def data(self, key: str, compute: Callable[[], bytes]) -> bytes:
        data = self._other.kept(key)
        if data is None:
            raise _NotKeptError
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
    libraries = sorted(found.name for found in Path(np.__file__).parent.parent.glob("*.dist-info"))
    digest = hashlib.sha256(repr([sys.version, np.__version__, libraries]).encode())
    for path in sorted(Path(__file__).parent.rglob("*.*")):
        if path.suffix != ".pyc" and path.parent.name != "__pycache__" and path.is_file():
            digest.update(path.read_bytes())
    return digest.digest()
