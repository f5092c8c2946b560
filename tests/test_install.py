import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.install


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", **options)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_has_every_file_of_the_package(wheel):
    files = [path for path in (ROOT / "peatdocs").rglob("*") if path.is_file() and "__pycache__" not in path.parts]
    with zipfile.ZipFile(wheel) as archive:
        assert {path.relative_to(ROOT).as_posix() for path in files} <= set(archive.namelist())


def test_a_wheel_and_its_declared_libraries_build_a_site_outside_the_checkout(wheel, tmp_path):
    run(sys.executable, "-m", "venv", tmp_path / "environment")
    programs = tmp_path / "environment" / ("Scripts" if os.name == "nt" else "bin")
    # With no constraints, pip takes the newest libraries that the bounds allow.
    plain = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "PIP_CONSTRAINT")}
    run(shutil.which("python", path=programs), "-m", "pip", "install", "--no-compile", wheel, env=plain)
    peatdocs = shutil.which("peatdocs", path=programs)
    plain["LC_ALL"] = "C"
    run(peatdocs, "new", "Sliabh Bán", cwd=tmp_path, env=plain)
    run(peatdocs, "build", "Sliabh Bán", "--out", "out", cwd=tmp_path, env=plain)
    for name in ("index.html", "report.pdf", "report.docx", "calculations.xlsx", "site.gpkg", "results/fos.csv"):
        assert (tmp_path / "out" / name).stat().st_size
