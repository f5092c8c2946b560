"""Hands a build's slow work to the workers, unless the cache already has its result.

A caller gives :meth:`Dispatch.start` a key and a job early on, and later asks the cache for the same key. Outside
:meth:`Dispatch.with_workers`, every job is simply done when its result is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from peatdocs import bundles
from peatdocs.workers import Job, Workers, spare_cores

if TYPE_CHECKING:
    from peatdocs.cache import Cache

T = TypeVar("T")


class NotKeptError(Exception):
    """A cache that may not compute anything was asked for what it does not have."""


class Dispatch:
    """Starts jobs for one cache, and holds them until their results are asked for. It is ``cache.jobs``."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._workers: Workers | None = None
        self._started: dict[str, Job] = {}
        """The jobs whose results have not yet been asked for, by key. Calling one waits for its result."""

    @contextmanager
    def with_workers(self, warm_ups: Sequence[Callable[[], object]] = ()) -> Iterator[None]:
        """Let the other cores take the jobs that are started. What is unfinished at the end is dropped.

        With ``warm_ups``, a worker starts at once and runs them while it waits for jobs.
        """
        try:
            with Workers(spare_cores()) as self._workers:
                self.warm_up(warm_ups)
                yield
        finally:
            self._workers = None
            self._started.clear()

    def warm_up(self, jobs: Sequence[Callable[[], object]]) -> None:
        """Have the first worker, if there can be one, run these jobs whenever it has no other."""
        if self._workers and jobs:
            self._workers.warm_up(jobs)

    def start(self, key: str, job: Job, *, for_workers: bool = False) -> Job:
        """Have any workers start a job, unless ``key`` is cached. Returns a function that waits for its bytes.

        A job ``for_workers`` needs a library that is slow to load, so this process leaves it to them if it can.
        """
        if self._workers and key not in self._started and self._cache.kept(key) is None:
            self._started[key] = self.start_unkept(job, for_workers=for_workers)
        return partial(self._cache.data, key, job)

    def start_unkept(self, job: Job, *, for_workers: bool = False) -> Job:
        """As :meth:`start`, for bytes that no later build could use, and so have no key."""
        if not self._workers:
            return job
        return partial(self._workers.result, self._workers.submit(job, for_workers=for_workers))

    def result(self, key: str, compute: Job) -> bytes:
        """The result of the job that was started under ``key`` or, if none was, of ``compute``."""
        return self._started.pop(key, compute)()

    def stop_workers(self) -> None:
        """Free the workers' memory. Whatever they have not finished, and every later job, is done by this process."""
        if self._workers:
            self._workers.stop()
            self._workers = None

    def share(self, value: object) -> None:
        """Send any workers this value only once, however many jobs hold it. Share it again if it changes."""
        if self._workers:
            self._workers.share(value)

    def shared_out(self, tasks: Sequence[Callable[[Cache], T]]) -> list[T]:
        """Call each task with the cache, and return their results. It is for tasks that cache their slow parts.

        Any workers run the tasks first, and send back only what those added to the cache. Every task is then run here
        and finds its slow parts done, so its result cannot depend on where they were worked out.
        """
        done: dict[int, T] = {}
        if self._workers and self._workers.count:
            for number, task in enumerate(tasks):
                with suppress(NotKeptError):  # A task whose slow parts are all kept needs no worker.
                    done[number] = task(self._cache.without_computing())
            waiting = [task for number, task in enumerate(tasks) if number not in done]
            if len(waiting) > 1:
                started = [self.start_unkept(partial(_bundled, self._cache, task)) for task in waiting]
                for wait_for_bundle in started:
                    self._cache.adopt(bundles.unpacked(wait_for_bundle()))
        return [done[number] if number in done else task(self._cache) for number, task in enumerate(tasks)]


def _bundled(cache: Cache, task: Callable[[Cache], object]) -> bytes:
    return bundles.packed(cache.added_by(task))
