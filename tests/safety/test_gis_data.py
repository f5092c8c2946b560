"""The environment points at the data files of another PROJ and GDAL, as QGIS and PostGIS leave it."""

import os

import numpy as np
import rasterio

from peatdocs.inputs.load import read_site
from tests.safety.processes import run
from tests.support import make_site


def with_terrain(folder):
    site = make_site(folder)
    (site / "terrain").mkdir()
    place = {"crs": "EPSG:2157", "transform": rasterio.Affine(50, 0, 511000, 0, -50, 680700)}
    with rasterio.open(site / "terrain" / "a.tif", "w", "GTiff", 10, 10, 1, dtype="float32", **place) as file:
        file.write(np.arange(100, dtype="float32").reshape(1, 10, 10) / 7)
    return site


def test_terrain_is_read_and_written_in_its_grid(tmp_path):
    (tmp_path / "proj.db").write_bytes(b"of another version")
    foreign = dict.fromkeys(("PROJ_LIB", "PROJ_DATA", "GDAL_DATA"), str(tmp_path))
    no_word = "from peatdocs.publish.office import word; word.write = word.Publication.start_pictures = lambda *_: 0"
    built = run(
        "build", with_terrain(tmp_path), "--out", tmp_path / "out", "--only", "office", env=foreign, before=no_word
    )
    assert (built.returncode, b"PROJ" in built.stderr) == (0, False), built.stderr
    with rasterio.open(next((tmp_path / "out" / "rasters").iterdir())) as written:
        assert written.crs.to_epsg() == 2157


def test_a_calling_program_keeps_its_environment(tmp_path, monkeypatch):
    site = with_terrain(tmp_path)
    monkeypatch.setenv("PROJ_DATA", str(tmp_path))
    assert read_site(site).terrain.tiles[0].crs == "EPSG:2157"
    assert os.environ["PROJ_DATA"] == str(tmp_path)
