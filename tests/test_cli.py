import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import peatdocs
from peatdocs.cli import app
from tests.support import PROBES, ROOT, make_site

HEADINGS = PROBES.partition("\n")[0]


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def run_alone(*arguments, **variables):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, env=os.environ | variables, capture_output=True)


def test_check_sums_up_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PEATDOCS_CACHE", str(tmp_path / "cache"))
    site = make_site(tmp_path, {"probes.csv": f"{PROBES}Steep,511260,680510,3,15\n"})
    before = sorted(tmp_path.rglob("*"))
    result = run("check", site)
    # Drained, with no surcharge: (4 + 0.57 cos²15° tan 25°) / (30 sin 15° cos 15°).
    assert "0.57 at Steep (Infinite slope; limit 1.30): unstable" in result.stdout
    assert result.exit_code == 0
    assert sorted(tmp_path.rglob("*")) == before


def test_a_shortfall_does_not_hide_what_was_not_assessed(tmp_path):
    probes = f"{PROBES}Steep,511260,680510,3,15\nBlank,511270,680510,1,\n"
    site = make_site(tmp_path, {"probes.csv": probes, "infrastructure.csv": "id,kind,peat_depth_m\nT1,turbine,1"})
    assert "  Falls short    Steep\n  Not assessed   T1 and Blank\n" in run("check", site).stdout


def test_build_shows_progress_and_where_the_outputs_are(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("build", make_site(tmp_path), "--only", "results")
    assert "Calculating" in result.stderr
    assert str(Path("build", "site", "results")) in result.stdout
    assert (tmp_path / "build/site/results/fos.csv").is_file()


def test_bad_input_gets_every_error_and_no_build(tmp_path):
    site = make_site(tmp_path, {"probes.csv": f"{HEADINGS}\nP1,511200,680400,-1,4\nP2,511300,680420,1,steep\n"})
    result = run("build", site, "--out", tmp_path / "out")
    assert result.exit_code == 1
    assert "probes.csv, line 2, column peat_depth_m" in result.stdout
    assert "probes.csv, line 3, column slope_deg" in result.stdout
    assert "2 errors" in result.stderr
    assert list(tmp_path.iterdir()) == [site]


@pytest.mark.parametrize("command", [["check"], ["build", "--only", "results"]])
def test_a_fault_in_the_text_is_found_without_making_the_report(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    result = run(*command, make_site(tmp_path, {"text/walkover.md": "It is {{ nonsense }} deep."}))
    assert result.exit_code == 1
    assert "text/walkover.md" in result.stdout


def test_strict_stops_at_a_warning_until_it_is_accepted(tmp_path):
    site = make_site(tmp_path)
    result = run("build", site, "--strict", "--out", tmp_path / "out")
    assert (result.exit_code, (tmp_path / "out").exists()) == (1, False)
    assert "--strict" in result.stderr
    codes = {found.code for found in peatdocs.check(site).findings if found.severity == "warning"}
    make_site(tmp_path, audit={"accept": [{"code": code, "reason": "In hand."} for code in codes]})
    result = run("check", site, "--strict")
    assert result.exit_code == 0
    assert "Accepted: In hand." in result.stdout


def test_like_findings_are_grouped_unless_all_are_asked_for(tmp_path):
    site = make_site(tmp_path, {"probes.csv": PROBES + "".join(f"G{n},5113{n},680400,,4\n" for n in range(10, 40))})
    assert run("check", site).stdout.count("[missing-depth]") == 1
    assert run("check", site, "--all").stdout.count("[missing-depth]") == 30


def test_users_text_is_neither_markup_nor_a_terminal_code(tmp_path):
    from peatdocs import terminal

    result = run("check", make_site(tmp_path, title="[bold]Bog[/red] :smile:"))
    assert "[bold]Bog[/red] :smile:" in result.stdout
    with CliRunner().isolation() as (stdout, *_):
        terminal.say("a\x1b[2Jb")
        assert b"\x1b" not in stdout.getvalue()


def test_a_console_without_our_symbols_gets_them_spelt_out(tmp_path):
    site = make_site(tmp_path, {"probes.csv": f"{PROBES}Cliff,511260,680510,1,50\n"}, title="Sliabh Bán 風")
    result = run_alone("-m", "peatdocs", "check", site, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert result.returncode == 0, result.stderr
    assert b"Sliabh Ban ?" in result.stdout or os.name == "nt"
    assert b"50 deg" in result.stdout or os.name == "nt"


def test_help_loads_no_heavy_library():
    result = run_alone("-X", "importtime", "-m", "peatdocs", "--help")
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "pydantic", "jinja2", "matplotlib", "mkdocs", "weasyprint"}


@pytest.mark.parametrize("arguments", [[], ["build"], ["build", "site", "--only", "paper"], ["publish"]])
def test_wrong_usage_is_exit_2(arguments):
    assert run(*arguments).exit_code == 2


def test_version():
    assert run("--version").stdout == f"peatdocs {peatdocs.__version__}\n"


def test_a_missing_site_is_exit_1(tmp_path):
    assert run("check", tmp_path / "nowhere").exit_code == 1


def test_a_folder_that_cannot_be_made_gets_a_message(tmp_path):
    (tmp_path / "file").write_bytes(b"")
    result = run("build", make_site(tmp_path), "--out", tmp_path / "file" / "out")
    assert result.exit_code == 1
    assert "Could not write" in result.stderr


def test_a_new_site_checks_and_is_never_written_over(tmp_path):
    assert run("new", tmp_path / "my bog").exit_code == 0
    assert run("check", tmp_path / "my bog").exit_code == 0
    (tmp_path / "my bog" / "site.yml").write_bytes(b"mine")
    assert run("new", tmp_path / "my bog").exit_code == 2
    assert (tmp_path / "my bog" / "site.yml").read_bytes() == b"mine"


def test_diff_names_what_changed(tmp_path):
    old = peatdocs.build(make_site(tmp_path), out=tmp_path / "old", only="results").folder
    site = make_site(tmp_path, {"probes.csv": PROBES.replace("1.2,4", "3.2,14")})
    new = peatdocs.build(site, out=tmp_path / "new", only="results").folder
    result = run("diff", old, new)
    assert (result.exit_code, "\n  P1 " in result.stdout, "\n  P2 " in result.stdout) == (0, True, False)
    assert peatdocs.diff(old, new)
    assert not peatdocs.diff(old, old)
    assert run("diff", old, site).exit_code == 1
