"""Whatever stops a build, the last good one stays whole, and the next one cleans up."""

import logging
import subprocess

import pytest

import peatdocs
from tests.safety.processes import command, run
from tests.support import contents, make_site

pytestmark = pytest.mark.slow

KILL_AT = """
import logging, os
class Killer(logging.Handler):
    def emit(self, record):
        if record.getMessage() == {stage!r}:
            os._exit(9)
logging.getLogger("peatdocs.progress").addHandler(Killer())
"""
# The system itself then refuses the write, in our code and in every library's, as it does on a full disk.
LIMIT_FILES = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


class Stages(logging.Handler):
    def __init__(self):
        super().__init__()
        self.seen = []

    def emit(self, record):
        self.seen.append(record.getMessage())


@pytest.fixture
def built(tmp_path):
    """A good build, the stages that it went through, and its site with one input changed since."""
    site, out = make_site(tmp_path), tmp_path / "builds" / "out"
    logger, stages = logging.getLogger("peatdocs.progress"), Stages()
    logger.addHandler(stages)
    logger.setLevel(logging.INFO)
    try:
        peatdocs.build(site, out=out)
    finally:
        logger.removeHandler(stages)
        logger.setLevel(logging.NOTSET)
    (site / "text").mkdir()
    (site / "text" / "walkover.md").write_text("Dry.", encoding="utf-8")
    return site, out, stages.seen


def assert_the_next_build_cleans_up(site, out, good):
    peatdocs.build(site, out=out, only="results")
    assert list(out.parent.iterdir()) == [out]
    assert contents(out)["manifest.json"] != good["manifest.json"]


def test_a_build_killed_at_any_stage(built):
    site, out, stages = built
    good = contents(out)
    assert len(stages) > 6
    for stage in stages:
        assert run("build", site, "--out", out, before=KILL_AT.format(stage=stage)).returncode == 9, stage
        assert contents(out) == good
    assert len(list(out.parent.iterdir())) > 1
    assert_the_next_build_cleans_up(site, out, good)


def test_writes_that_fail_in_any_output(built):
    pytest.importorskip("resource")
    site, out, _ = built
    good = contents(out)
    for only, size in (("results", 300), ("pdf", 20_000), ("office", 8000), ("office", 60_000), ("web", 50_000)):
        failed = run("build", site, "--out", out, "--only", only, before=LIMIT_FILES.format(size=size))
        assert failed.returncode == 1
        assert b"Could not write" in failed.stderr and b"Traceback" not in failed.stderr, failed.stderr.decode()
        assert contents(out) == good
    assert_the_next_build_cleans_up(site, out, good)


def test_two_builds_of_one_folder_leave_one_of_them_whole(tmp_path):
    sites = [make_site(tmp_path / name, title=name) for name in ("one", "two")]
    out = tmp_path / "builds" / "out"
    both = [subprocess.Popen(command("build", site, "--out", out, "--only", "web")) for site in sites]
    assert [process.wait() for process in both] == [0, 0]
    alone = [contents(peatdocs.build(site, out=site.parent / "out", only="web").folder) for site in sites]
    assert contents(out) in alone
    assert list(out.parent.iterdir()) == [out]
