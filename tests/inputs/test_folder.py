import hashlib

import pytest

from peatdocs.findings import Findings
from peatdocs.inputs.files.folder import SiteFolder
from tests.support import codes, link


@pytest.fixture
def findings():
    return Findings()


@pytest.fixture
def folder(tmp_path, findings):
    for name in (
        "site/Text/B.md",
        "site/Text/a.md",
        "site/Text/.hidden",
        "site/Text/~$a.md",
        "firm/logo.png",
        "secret",
    ):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(b"abc")
    return SiteFolder(tmp_path / "site", findings)


def test_names_match_in_any_case_and_with_either_slash(folder):
    assert folder.list("text") == ["text/a.md", "text/B.md"]
    assert folder.read("TEXT\\b.MD", limit_mb=1) == b"abc"


def test_only_the_files_that_were_read_are_hashed(folder):
    folder.read("text/a.md", limit_mb=1)
    assert folder.digests() == {"text/a.md": hashlib.sha256(b"abc").hexdigest()}


def test_the_house_style_stands_in_only_when_asked(folder, tmp_path):
    folder.house = (tmp_path / "firm").resolve()
    assert (folder.find("logo.png"), folder.find("logo.png", shared=True)) == (None, "house-style/logo.png")


@pytest.mark.parametrize("name", ["../secret", "text/../../secret", "C:\\secret", "{tmp}/secret"])
def test_a_name_cannot_lead_outside(folder, findings, tmp_path, name):
    assert folder.read(name.format(tmp=tmp_path), limit_mb=1) is None
    assert codes(findings) == ["outside-folder"]


def test_a_link_cannot_lead_outside(folder, findings, tmp_path):
    link(folder.root / "probes.csv", tmp_path / "secret")
    link(folder.root / "photos", tmp_path / "firm")
    assert (folder.read("probes.csv", limit_mb=1), folder.list("photos")) == (None, [])
    assert codes(findings) == ["outside-folder"] * 2


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("text/a.md", "too-large"),
        ("text", "unreadable-file"),
        ("a\0b", "unreadable-file"),
        ("x" * 5000, "unreadable-file"),
    ],
    ids=["large", "folder", "null", "long"],
)
def test_a_file_that_cannot_be_read_is_one_error(folder, findings, name, code):
    assert [folder.read(name, limit_mb=1e-6) for _ in range(2)] == [None, None]
    assert codes(findings) == [code]
