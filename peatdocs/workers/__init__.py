"""Other processes that take on slow jobs, so that a build uses every core.

A job is a function of no arguments that can be pickled, and that gives bytes. It must give the same bytes in any
process. Workers only save time: a job that no worker has started, or that one fails or dies on, is done by the process
that wants its result. So its errors are raised there, with their tracebacks.

``multiprocessing`` is not used. Where it spawns processes, as on Windows and macOS, it runs the caller's script again
in each, which breaks any script that lacks a ``__main__`` guard. These workers start afresh on every system.
"""

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from peatdocs.workers.parcels import Packer
from peatdocs.workers.serving import send

Job = Callable[[], bytes]

_MOST_PROCESSES = 8
_USUAL_PROCESSES = 4
"""Each takes about 300 MiB. More gain little, since much of a build must be done in order."""
_BACKLOG = 8
"""This process helps with the jobs that are ``for_workers`` only once this many are waiting for each worker.

It must first load their library, and in that time each worker gets through about half this many.
"""
_SWITCH_INTERVAL_S = 0.0002
"""How long a thread waits for Python's global lock before it asks for a turn.

A thread waits for every 64 kB that it reads from a worker, so the usual 5 ms would hold up large results.
"""
_PROGRAM = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from peatdocs.workers.serving import serve
serve(sys.argv[1])
"""


@dataclass(eq=False)
class Task:
    """A job that has been submitted, and how far it has got."""

    job: Job
    parcel: bytes = b""
    """The job as a worker is sent it. Empty if it cannot be sent."""
    for_workers: bool = False
    """Whether it needs a library that is slow to load, and that the build's own process may never need."""
    taken: bool = False
    """Whether it has left the queue, for a worker or for this process."""
    ended: threading.Event = field(default_factory=threading.Event)
    result: bytes | None = None
    """The job's bytes. It stays None if the job failed, or was left for :meth:`Workers.result` to run."""


class Workers:
    """A queue of jobs, and up to ``count`` processes that start as there is work for them."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._queues: dict[bool, deque[Task]] = {False: deque(), True: deque()}
        """The waiting tasks: under True those that are ``for_workers``, and under False those for any process."""
        self._warm_ups: deque[bytes] = deque()
        self._helps_workers = False
        """Whether this process has done a job that was for the workers, and so has loaded what they need."""
        self._changed = threading.Condition()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._threads: list[threading.Thread] = []
        """One for each process, which hands it jobs and waits for their results."""
        self._idle = 0
        """How many of those threads are waiting for a job."""
        self._closed = False
        self._scratch = ""
        """The workers' folder for temporary files, since one that is stopped cannot clear its own."""
        self._packer = Packer(self._scratch_folder)
        self._usual_interval_s = sys.getswitchinterval()

    def __enter__(self) -> Self:
        sys.setswitchinterval(_SWITCH_INTERVAL_S)
        return self

    def __exit__(self, *_: object) -> None:
        sys.setswitchinterval(self._usual_interval_s)
        self.stop()

    def stop(self) -> None:
        """End every worker, whatever it is doing, and clear away their files."""
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for process in self._processes:
            process.kill()
        for thread in self._threads:
            thread.join()
        if self._scratch:
            _remove(Path(self._scratch))

    def warm_up(self, jobs: Iterable[Callable[[], object]]) -> None:
        """Have the first worker run these jobs while it has nothing else to do. They load what it will need."""
        with self._changed:
            self._warm_ups.extend(map(self._packer.packed, jobs))
            if self.count and not self._processes:
                self._start()
            self._changed.notify_all()

    def share(self, value: object) -> None:
        """Send each worker this value only once, however many jobs hold it. Share it again if it changes."""
        self._packer.share(value)

    def submit(self, job: Job, *, for_workers: bool = False) -> Task:
        """Put a job at the back of the queue, unless there is no worker that it could be sent to."""
        task = Task(job, for_workers=for_workers)
        with suppress(Exception):
            task.parcel = self._packer.packed(job) if self.count else b""
        if not task.parcel:
            task.taken = True
            task.ended.set()
            return task
        with self._changed:
            self._queues[for_workers].append(task)
            if self._waiting > self._idle and len(self._processes) < self.count:
                self._start()
            self._changed.notify()
        return task

    def result(self, task: Task) -> bytes:
        """Wait for a job's bytes, doing other waiting jobs meanwhile.

        If no worker gave a result, the job is run here at the end, so that any error is raised to the caller.
        """
        while not task.ended.is_set():
            other = self._next_for_this_process(task)
            if other is None:
                task.ended.wait(0.2)  # On Windows, a wait with no end cannot be interrupted.
                continue
            if other is not task:
                with suppress(Exception):  # It is raised when that job's own result is asked for.
                    other.result = other.job()
            other.ended.set()
        return task.job() if task.result is None else task.result

    @property
    def _waiting(self) -> int:
        return sum(map(len, self._queues.values()))

    def _next_for_this_process(self, wanted: Task) -> Task | None:
        """Take the job that is wanted if it can, and otherwise any other. None if there is nothing to do but wait."""
        with self._changed:
            for_anyone, for_workers = self._queues[False], self._queues[True]
            # With no worker alive, even one job is a backlog, so none is waited for in vain.
            living_workers = sum(each.is_alive() for each in self._threads)
            if for_workers and not for_anyone and len(for_workers) >= _BACKLOG * living_workers:
                self._helps_workers = True
            if not wanted.taken and (self._helps_workers or not wanted.for_workers):
                return self._take(wanted)
            queue = for_anyone or (for_workers if self._helps_workers else None)
            return self._take(queue[0]) if queue else None

    def _next_for_a_worker(self, warm_ups: deque[bytes]) -> Task | None:
        """Take the next job, preferring those ``for_workers``. None if there are only warm-ups, or all must stop."""
        with self._changed:
            self._idle += 1
            self._changed.wait_for(lambda: self._waiting or self._closed or warm_ups)
            self._idle -= 1
            queue = self._queues[True] or self._queues[False]
            return self._take(queue[0]) if queue and not self._closed else None

    def _take(self, task: Task) -> Task:
        self._queues[task.for_workers].remove(task)
        task.taken = True
        return task

    def _scratch_folder(self) -> Path:
        self._scratch = self._scratch or tempfile.mkdtemp(prefix="peatdocs-workers-")
        return Path(self._scratch)

    def _start(self) -> None:
        try:
            # -P keeps the current folder, which may be a site's, from supplying modules.
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, str(self._scratch_folder())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"TMPDIR": self._scratch},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            self.count = 0
            return
        warm_ups: deque[bytes] = deque() if self._processes else self._warm_ups
        self._processes.append(process)
        self._threads.append(threading.Thread(target=self._feed, args=(process, warm_ups), daemon=True))
        self._threads[-1].start()

    def _feed(self, process: subprocess.Popen[bytes], warm_ups: deque[bytes]) -> None:
        """Hand jobs to one worker until it dies or is stopped. It gets a warm-up only when no job is waiting."""
        assert process.stdin
        with suppress(Exception), process:
            try:
                send(process.stdin, sys.path)
                while (task := self._next_for_a_worker(warm_ups)) or warm_ups:
                    if task:
                        _have_done(task, process)
                    else:
                        _answer(process, warm_ups.popleft())
            finally:
                # If its pipes were only closed, it would take the build for dead, and delete the files that the other
                # workers are using. Those include their fonts, without which pages would be set in another typeface.
                process.kill()


def _have_done(task: Task, process: subprocess.Popen[bytes]) -> None:
    """Have a worker do a job. The task ends even if the worker dies, so that nothing waits for it for ever."""
    try:
        task.result = _answer(process, task.parcel)
    finally:
        task.parcel = b""
        task.ended.set()


def _answer(process: subprocess.Popen[bytes], parcel: bytes) -> bytes | None:
    """Send a worker a job, and wait for its result."""
    assert process.stdin and process.stdout
    send(process.stdin, parcel)
    result: bytes | None = pickle.load(process.stdout)
    return result


def _remove(folder: Path) -> None:
    """Delete the workers' folder, trying for up to a second.

    In a virtual environment on Windows, the process that is killed is only a launcher. The worker ends a moment later,
    and until then the files that it has open cannot be deleted.
    """
    for _ in range(20):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(0.05)


def spare_cores() -> int:
    """How many workers to have beside this process. ``PEATDOCS_PROCESSES`` sets the number of both together."""
    if not Path(sys.executable).name.lower().startswith("python"):  # Within QGIS, it is QGIS that would start.
        return 0
    asked = os.environ.get("PEATDOCS_PROCESSES", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    processes = min(int(asked), _MOST_PROCESSES) if asked.isdecimal() else min(cores, _USUAL_PROCESSES)
    return max(processes - 1, 0)
