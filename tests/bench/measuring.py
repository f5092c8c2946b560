"""Measures whole processes, and sets a result against its target."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

import psutil

PEATDOCS = (sys.executable, "-m", "peatdocs")
_POLL_S = 0.05
_POLLS_BETWEEN_SEARCHES = 5
"""Finding a process's children takes several milliseconds, from a core that a build would otherwise use."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.mebibytes:,.0f} MiB"


def fastest(*commands, rounds):
    """The quickest run of each command. They take turns, so that a slow spell of the machine falls on them all."""
    runs = [[measured(*command) for command in commands] for _ in range(rounds)]
    return [min(own, key=lambda cost: cost.seconds) for own in zip(*runs, strict=True)]


def typical(costs):
    """The median time of several runs, and the most memory that any took."""
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.mebibytes for cost in costs))


def measured(*words, cache=None):
    """A command's time by the clock, and its peak resident memory with all its child processes.

    Its cache is empty, unless a folder is given for it.
    """
    command = [str(word) for word in words]
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        variables = os.environ | {"PEATDOCS_CACHE": cache or empty}
        process = psutil.Popen(command, stdout=output, stderr=output, env=variables)
        family, polls = [], count()
        while process.poll() is None:
            if next(polls) % _POLLS_BETWEEN_SEARCHES == 0:
                with suppress(psutil.Error):
                    family = _family(process)
            peak = max(peak, sum(map(_resident_bytes, family)))
            with suppress(psutil.TimeoutExpired):
                process.wait(_POLL_S)
        seconds = time.perf_counter() - start
        if process.returncode:
            output.seek(0)
            sys.stderr.write(output.read().decode(errors="replace"))
            raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(seconds, peak / 2**20)


def _family(process):
    """A process and all below it. A child that is not yet another program shows its parent's memory, so is left out."""
    own = process.cmdline()
    children = [child for child in process.children() if child.cmdline() != own]
    return [process, *(member for child in children for member in _family(child))]


def _resident_bytes(process):
    with suppress(psutil.Error):
        return process.memory_info().rss
    return 0


def verdict(name, ratio, *, at_least=0, at_most=float("inf"), valid=True):
    """Print whether a ratio meets its target, and return that."""
    met = bool(valid and at_least <= ratio <= at_most)
    target = f"at least {at_least:g}" if at_least else f"at most {at_most:g}"
    print(f"  {name}: {ratio:.2f}, against a target of {target}: {'met' if met else 'MISSED'}", flush=True)
    return met
