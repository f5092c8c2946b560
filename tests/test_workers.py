"""Workers only save time: whatever becomes of them, a job gives the same result or the same error."""

import errno
import os
import pickle
import subprocess
import sys
import time
from functools import partial
from types import MappingProxyType

import numpy as np
import pytest

from peatdocs.cache import Cache
from peatdocs.calc.terrain.depth_surface import DepthModel
from peatdocs.workers import Workers, parcels, spare_cores
from tests.support import as_a_worker_gets


def process_id():
    print("A library may print.")
    return str(os.getpid()).encode()


def dies_unless_in(parent):
    if os.getpid() != parent:
        os._exit(1)
    return b"done at home"


def taken_by_a_worker(workers, job):
    task = workers.submit(job)
    assert task.ended.wait(120)
    return workers.result(task)


def test_a_worker_does_jobs_until_it_dies_and_then_they_are_done_here():
    with Workers(1) as workers:
        assert int(taken_by_a_worker(workers, process_id)) != os.getpid()
        with pytest.raises(ValueError, match="non-hexadecimal"):
            taken_by_a_worker(workers, partial(bytes.fromhex, "peat"))
        assert taken_by_a_worker(workers, partial(dies_unless_in, os.getpid())) == b"done at home"
        assert int(workers.result(workers.submit(process_id))) == os.getpid()


def test_a_few_jobs_for_the_workers_are_left_to_them_and_a_backlog_is_not(tmp_path):
    with Workers(1) as workers:
        assert int(workers.result(workers.submit(process_id, for_workers=True))) != os.getpid()
        workers.submit(partial(until_there, tmp_path / "mark", Cache()), for_workers=True)  # It holds the worker up.
        backlog = [workers.submit(process_id, for_workers=True) for _ in range(20)]
        assert int(workers.result(backlog[-1])) == os.getpid()


def test_a_job_for_the_workers_is_done_here_once_they_have_died():
    with Workers(1) as workers:
        workers.submit(partial(dies_unless_in, os.getpid()), for_workers=True)
        assert int(workers.result(workers.submit(process_id, for_workers=True))) == os.getpid()


def add_one_and_sum(shared):
    shared["depths"][0] += 1
    return str(shared["depths"].sum()).encode()


def test_a_shared_value_is_sent_once_and_a_worker_changes_only_its_own_copy():
    shared = MappingProxyType({"odd": np.zeros(3, np.uint8), "depths": np.arange(100_000)})
    job = partial(add_one_and_sum, shared)
    with Workers(1) as workers:
        workers.warm_up([process_id])
        workers.share(shared)
        assert [int(taken_by_a_worker(workers, job)) for _ in range(2)] == [4_999_950_001, 4_999_950_002]
        assert shared["depths"][0] == 0
        shared["depths"][0] = 10
        workers.share(shared)
        assert int(taken_by_a_worker(workers, job)) == 4_999_950_011


def test_an_examples_assessment_can_be_sent(slieveacurry, tmp_path):
    """tests/safety/test_text_stays_text.py does the same for the synthetic site, which has every method."""
    assert as_a_worker_gets(slieveacurry, tmp_path).outcome.verdict is slieveacurry.outcome.verdict


def test_a_depth_surface_is_sent_without_scipy_and_gives_the_same_depths():
    east, north = np.random.default_rng(1).uniform(0, 300, (2, 40))
    surface = DepthModel(east, north, east / 100)
    depths, sent = surface.at(north, east), pickle.dumps(surface)
    assert b"scipy" not in sent
    np.testing.assert_array_equal(pickle.loads(sent).at(north, east), depths)


def test_a_value_that_fills_the_disk_is_tried_once_and_leaves_nothing(tmp_path, monkeypatch):
    def half_saved(_, path):
        tries.append(path.with_suffix(".arrays").write_bytes(b"half"))
        raise OSError(errno.ENOSPC, "No space left on device")

    tries, shared = [], bytearray(b"peat")
    monkeypatch.setattr(parcels, "_save", half_saved)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with Workers(1) as workers:
        workers.share(shared)
        assert [taken_by_a_worker(workers, partial(bytes, shared)) for _ in range(3)] == [b"peat"] * 3
        assert (len(tries), list(tmp_path.glob("*/*"))) == (1, [])


class Unreadable:
    """A result that a worker can send, and that the build cannot read."""

    def __reduce__(self):
        return int, ("peat",)


def test_a_worker_that_is_given_up_on_leaves_the_others_files_alone(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with Workers(1) as workers:
        assert workers.submit(Unreadable).ended.wait(120)
        workers._threads[0].join()
        assert len(list(tmp_path.iterdir())) == 1
    assert list(tmp_path.iterdir()) == []


def test_a_job_that_cannot_be_sent_or_a_worker_that_cannot_start_costs_only_time(monkeypatch):
    with Workers(1) as workers:
        assert taken_by_a_worker(workers, lambda: b"here") == b"here"
    monkeypatch.setattr(sys, "executable", "no-such-python")
    with Workers(1) as workers:
        assert int(workers.result(workers.submit(process_id))) == os.getpid()


def test_a_script_with_no_main_guard_is_run_once_and_the_current_folder_supplies_no_module(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "pickle.py").write_text("raise SystemExit", encoding="utf-8")
    lines = [
        "import functools, peatdocs.workers",
        "open('runs', 'ab').write(b'x')",
        "with peatdocs.workers.Workers(1) as workers:",
        "    task = workers.submit(functools.partial(bytes, 2))",
        "    assert task.ended.wait(120) and task.result == bytes(2)",
    ]
    (tmp_path / "script.py").write_text("\n".join(lines), encoding="utf-8")
    subprocess.run([sys.executable, tmp_path / "script.py"], cwd=tmp_path / "site", check=True)
    assert (tmp_path / "site" / "runs").read_bytes() == b"x"


@pytest.mark.parametrize(("asked", "spare"), [("1", 0), ("0", 0), ("3", 2), ("500", 7)])
def test_the_number_of_processes_can_be_set(monkeypatch, asked, spare):
    monkeypatch.setenv("PEATDOCS_PROCESSES", asked)
    assert spare_cores() == spare
    monkeypatch.setattr(sys, "executable", "qgis-bin.exe")
    assert spare_cores() == 0


def test_a_started_job_is_what_the_cache_gives():
    cache = Cache()
    with cache.jobs.with_workers():
        cache.jobs.start("key", partial(bytes, 1))
        assert cache.data("key", partial(bytes, 2)) == bytes(1)
    assert cache.kept("key") == bytes(1)


def test_jobs_that_were_started_are_done_here_once_the_workers_are_stopped(monkeypatch):
    monkeypatch.setenv("PEATDOCS_PROCESSES", "2")
    cache = Cache()
    with cache.jobs.with_workers():
        started = [cache.jobs.start(str(size), partial(bytes, size), for_workers=size > 1) for size in range(4)]
        cache.jobs.stop_workers()
        assert [len(job()) for job in started] == [0, 1, 2, 3]
        assert int(cache.jobs.start_unkept(process_id)()) == os.getpid()


def until_there(path, cache):
    cache.data("other", bytes)
    give_up = time.monotonic() + 120
    while not path.exists() and time.monotonic() < give_up:
        time.sleep(0.01)


def noted(path, cache):
    found = cache.data("slow", process_id)
    path.touch()
    return int(found)


def test_what_a_worker_keeps_is_not_worked_out_again_and_is_saved(tmp_path, monkeypatch):
    monkeypatch.setenv("PEATDOCS_PROCESSES", "2")
    cache, mark = Cache(), tmp_path / "mark"
    with cache.jobs.with_workers():
        # A lambda cannot be sent, so the first task holds up this process until a worker has done the second.
        _, process = cache.jobs.shared_out([lambda kept: until_there(mark, kept), partial(noted, mark)])
    cache.save(tmp_path / "kept")
    assert int(Cache(tmp_path / "kept").kept("slow")) == process != os.getpid()


def test_a_worker_clears_its_files_if_the_build_is_killed(tmp_path):
    lines = [
        "import os, peatdocs.workers",
        "workers = peatdocs.workers.Workers(1)",
        "assert workers.submit(bytes).ended.wait(120) and os.listdir(os.environ['TMPDIR'])",
        "os._exit(0)",
    ]
    subprocess.run([sys.executable, "-c", "\n".join(lines)], env=os.environ | {"TMPDIR": str(tmp_path)}, check=True)
    give_up = time.monotonic() + 60
    while any(tmp_path.iterdir()) and time.monotonic() < give_up:
        time.sleep(0.01)
    assert list(tmp_path.iterdir()) == []


def test_what_a_worker_needs_after_an_edit_to_the_text_does_not_load_the_assessment():
    code = "import sys, peatdocs.publish.pdf, peatdocs.publish.office.zipping; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "peatdocs.assessment.results"} & set(loaded)


def test_a_worker_that_is_waiting_takes_a_later_warm_up(tmp_path):
    with Workers(1) as workers:
        taken_by_a_worker(workers, process_id)
        workers.warm_up([(tmp_path / "warm").touch])
        give_up = time.monotonic() + 60
        while not (tmp_path / "warm").exists() and time.monotonic() < give_up:
            time.sleep(0.01)
    assert (tmp_path / "warm").exists()
