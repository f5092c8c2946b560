"""Someone saves an input while a build runs."""

import hashlib
import io
import json
import os

import pytest
from PIL import Image

import peatdocs
from peatdocs.assessment.steps import assess
from peatdocs.cache import Cache
from peatdocs.inputs import load
from peatdocs.inputs.files import hashing
from peatdocs.publish.publication import Publication
from tests.support import PROBES, codes, composed, errors_of, make_site

LEVELS = "ncols 2\nnrows 2\nxllcorner 511000\nyllcorner 680200\ncellsize 250\n10 11\n12 13\n"


def png(colour):
    Image.new("RGB", (8, 8), colour).save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def saving_after_the_reading(monkeypatch, save):
    read_mapping = load.read_mapping
    monkeypatch.setattr(load, "read_mapping", lambda *given: (read_mapping(*given), save())[0])


def test_the_manifest_and_the_fingerprint_are_those_of_the_bytes_that_were_parsed(tmp_path, monkeypatch):
    site = make_site(tmp_path)
    fingerprint = peatdocs.check(site).fingerprint
    saving_after_the_reading(
        monkeypatch, lambda: (site / "probes.csv").write_bytes(PROBES.replace("1.2", "4").encode())
    )
    build = peatdocs.build(site, out=tmp_path / "out", only="results")
    inputs = json.loads((build.folder / "manifest.json").read_bytes())["inputs"]
    assert (inputs["probes.csv"], build.fingerprint) == (hashlib.sha256(PROBES.encode()).hexdigest(), fingerprint)


@pytest.mark.parametrize(("levels", "later_ns"), [(LEVELS.replace("13", "19"), 0), (LEVELS, 10**10)])
def test_terrain_that_is_saved_while_it_is_read_stops_the_build(tmp_path, monkeypatch, levels, later_ns):
    site = make_site(tmp_path, {"terrain/levels.asc": LEVELS})
    path = site / "terrain" / "levels.asc"
    then = path.stat().st_mtime_ns

    def save():
        path.write_bytes(levels.encode())
        os.utime(path, ns=(then + later_ns,) * 2)

    saving_after_the_reading(monkeypatch, save)
    assert [(found.code, found.file) for found in errors_of(site)] == [("changed-file", "terrain/levels.asc")]


def test_a_picture_that_is_saved_after_it_was_hashed_reaches_neither_the_report_nor_the_cache(tmp_path):
    assessment = assess(load.read_site(make_site(tmp_path, {"photos/bog.png": png("red")})))
    publication, path = Publication(assessment, composed(assessment), Cache()), assessment.site.photos[0].path
    path.write_bytes(png("blue"))
    with pytest.raises(peatdocs.InputError) as refusal:
        publication.photograph(path)
    assert "changed-file" in codes(refusal.value.findings)
    path.write_bytes(png("red"))
    assert Image.open(io.BytesIO(publication.photograph(path).data)).getpixel((0, 0)) == (255, 0, 0)


def test_a_picture_that_goes_while_it_waits_for_a_worker_is_named_as_changed(tmp_path):
    assessment = assess(load.read_site(make_site(tmp_path, {"photos/bog.png": png("red")})))
    publication, path = Publication(assessment, composed(assessment), Cache()), assessment.site.photos[0].path
    path.unlink()
    with publication.cache.jobs.with_workers():
        publication.start_photographs()
        with pytest.raises(peatdocs.InputError) as refusal:
            publication.photograph(path)
    assert "changed-file" in codes(refusal.value.findings)


def test_a_line_ending_counts_as_one_wherever_a_large_file_is_cut():
    for length in range(2**20 - 3, 2**20 + 1):
        plain = hashlib.sha256(b"x" * length + b"\ny\n").hexdigest()
        assert hashing.hashes(io.BytesIO(b"x" * length + b"\r\r\ny\r")).plain == plain
    assert len(set(hashing.hashes(io.BytesIO(b"\0\r\n")))) == 1
