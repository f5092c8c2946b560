import errno
import hashlib
import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import peatdocs
from peatdocs.publish import destination, manifest, results
from tests.support import PROBES, ROOT, contents, make_site

# Dies with no chance to tidy up, just before the given rename or, for 0, while writing; for 3, after both renames.
KILLED = """
import json, os, pathlib, sys
from peatdocs.publish.destination import replacing

out, step, rename, renames = pathlib.Path(sys.argv[1]), int(sys.argv[2]), pathlib.Path.rename, []
def fatal_rename(source, target):
    renames.append(source)
    if len(renames) == step:
        os._exit(9)
    rename(source, target)
    if len(renames) == 2:
        os._exit(9)
pathlib.Path.rename = fatal_rename
with replacing(out) as new:
    (new / "manifest.json").write_text(json.dumps({"program": "peatdocs", "results": {}, "outputs": {}}))
    if step == 0:
        os._exit(9)
"""


def build(site, out):
    return peatdocs.build(site, out=out, only="results")


def pretend_built(out, name, data):
    """Add a file to a build as if the program had written it."""
    (out / name).write_bytes(data)
    listed = manifest.read(out)
    listed["outputs"][name] = hashlib.sha256(data).hexdigest()
    (out / "manifest.json").write_text(json.dumps(listed), encoding="utf-8")


@pytest.fixture
def site(tmp_path):
    return make_site(tmp_path)


@pytest.fixture
def out(site, tmp_path):
    return build(site, tmp_path / "builds" / "bog").folder


def test_a_build_leaves_nothing_beside_itself(site, out):
    build(site, out)
    assert list(out.parent.iterdir()) == [out]


def test_a_partial_build_leaves_no_stale_output(site, out):
    pretend_built(out, "report.pdf", b"of the old results")
    assert "report.pdf" not in contents(build(site, out).folder)


@pytest.mark.parametrize(
    "files",
    [{"thesis.txt": b"mine"}, {"manifest.json": b'{"name": "a web app"}'}, {"manifest.json": b"[", "a.txt": b""}],
)
def test_a_folder_that_is_not_a_build_is_left_alone(site, tmp_path, files):
    (folder := tmp_path / "documents").mkdir()
    for name, data in files.items():
        (folder / name).write_bytes(data)
    with pytest.raises(peatdocs.UsageError, match="not a build"):
        build(site, folder)
    assert contents(folder) == files


def test_the_users_own_files_in_a_build_survive_every_rebuild(site, out):
    (out / "results" / "my notes.txt").write_bytes(b"check T8")
    (out / ".htaccess").write_bytes(b"Require valid-user")
    (out / "Thumbs.db").write_bytes(b"litter")
    before = contents(out)
    build(site, out)
    assert ".htaccess" not in build(site, out).files
    assert contents(out) | {"Thumbs.db": b"litter"} == before


def test_a_checkers_comments_are_not_thrown_away(site, out):
    pretend_built(out, "report.docx", b"as built")
    (out / "report.docx").write_bytes(b"with comments")
    with pytest.raises(peatdocs.UsageError, match=r"report\.docx"):
        build(site, out)
    assert (out / "report.docx").read_bytes() == b"with comments"


def test_a_users_file_is_not_overwritten_by_a_new_output(out):
    (out / "index.html").write_bytes(b"mine")
    with pytest.raises(peatdocs.UsageError, match=r"index\.html"), destination.replacing(out) as new:
        (new / "index.html").write_bytes(b"built")
    assert (out / "index.html").read_bytes() == b"mine"


@pytest.mark.parametrize(
    "place", ["site", ".", "site/text", "site/images", "site/Photos/out", "site/probes.csv", "house", "house/out"]
)
def test_nothing_is_built_over_or_among_the_inputs(tmp_path, place):
    (tmp_path / "house").mkdir()
    site = make_site(tmp_path, {"../house/style.yml": "project: {consultant: A firm}"}, house_style="../house")
    before = contents(tmp_path)
    with pytest.raises(peatdocs.UsageError, match="inputs"):
        build(site, tmp_path / place)
    assert contents(tmp_path) == before


def test_a_site_builds_from_inside_its_own_folder(site, monkeypatch):
    monkeypatch.chdir(site)
    first, second = (peatdocs.build(".", only="results") for _ in range(2))
    assert second.folder == site.resolve() / "build" / "site"
    assert first == second


def test_the_working_directory_is_never_replaced(site, out, monkeypatch):
    monkeypatch.chdir(out)
    with pytest.raises(peatdocs.UsageError, match="in use"):
        build(site, ".")


@pytest.mark.parametrize("step", [0, 1, 2, 3])
def test_after_a_kill_the_next_build_finds_a_whole_one_and_tidies_up(out, step):
    before = contents(out)
    assert subprocess.run([sys.executable, "-c", KILLED, out, str(step)], cwd=ROOT).returncode == 9
    assert list(out.parent.iterdir()) != [out]
    with pytest.raises(KeyboardInterrupt), destination.replacing(out):
        raise KeyboardInterrupt
    assert list(out.parent.iterdir()) == [out]
    assert contents(out) == before if step < 3 else list(contents(out)) == ["manifest.json"]


def test_a_swap_that_windows_refuses_leaves_the_last_build(site, out, monkeypatch):
    before, rename = contents(out), Path.rename

    def refusing(source, target):
        if source.name == "new":
            raise PermissionError(errno.EACCES, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", refusing)
    with pytest.raises(peatdocs.OutputError, match="Close any of its files"):
        build(site, out)
    assert contents(out) == before


@pytest.mark.parametrize("wrapped", [False, True])
def test_a_full_disk_gets_a_message_and_leaves_the_last_build(site, out, monkeypatch, wrapped):
    def full(_):
        error = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        if wrapped:
            raise RuntimeError("a library's own error") from error
        raise error

    before = contents(out)
    monkeypatch.setattr(results, "csv_bytes", full)
    with pytest.raises(peatdocs.OutputError, match="disk is full, there or in the temporary folder"):
        build(make_site(site.parent, {"probes.csv": PROBES.replace("1.2", "1.3")}), out)
    assert contents(out) == before
    assert list(out.parent.iterdir()) == [out]


def test_a_bug_keeps_its_traceback(site, out, monkeypatch):
    monkeypatch.setattr(results, "csv_bytes", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        build(site, out)


def test_builds_of_one_folder_take_turns(out):
    inside, overlaps = [], []

    def write():
        for _ in range(3):
            with destination.replacing(out) as new:
                inside.append(new)
                (new / "manifest.json").write_bytes((out / "manifest.json").read_bytes())
                threading.Event().wait(0.01)
                overlaps.append(len(inside))
                inside.pop()

    threads = [threading.Thread(target=write) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert overlaps == [1] * 12
    assert list(out.parent.iterdir()) == [out]
