"""A site folder as a whole."""

import subprocess
import sys

import pytest

from peatdocs.inputs.load import read_site
from tests.inputs.reading import column, errors
from tests.support import PEAT, ROOT, SITES, codes, make_site

ELEMENTS = "id,kind,peat_depth_m,slope_deg\nT1,turbine,1,3\n"
RISK = "element,factor,probability_pre,probability_post\n"


def test_every_error_is_reported_at_once(tmp_path):
    files = {
        "probes.csv": "id,depth,slope\nA,-1,steep\n",
        "infrastructure.csv": ELEMENTS,
        "risk.csv": RISK + "T11,2,1,1\n",
        "vanes.csv": "id,depth_m,cu_kpa\n",
    }
    found = errors(make_site(tmp_path, files, analysis={"surcharge": 5}))
    assert sorted((error.file, error.code) for error in found) == [
        ("probes.csv", "bad-value"),
        ("probes.csv", "impossible-value"),
        ("risk.csv", "unknown-name"),
        ("site.yml", "unknown-key"),
        ("vanes.csv", "no-rows"),
    ]
    assert all(error.remedy for error in found)
    assert {"Did you mean 'T1'?", "Did you mean 'surcharge_kpa'?"} <= {error.remedy for error in found}


@pytest.mark.parametrize("elements", ["id\nT1", ELEMENTS.replace(",3", ",3,5") + "T2,turbine,1,3\nT3,road,1,3"])
def test_a_table_that_cannot_be_read_causes_no_errors_in_others(tmp_path, elements):
    files = {"infrastructure.csv": elements, "risk.csv": RISK + "T1,2,1,1\n"}
    assert {error.file for error in errors(make_site(tmp_path, files))} == {"infrastructure.csv"}


def test_the_reading_block_holds_when_other_keys_are_wrong(tmp_path):
    keys = {"title": None, "reading": {"probes": {"columns": {"peat_depth_m": "D"}}}}
    assert codes(errors(make_site(tmp_path, {"probes.csv": "id,D\nA,1"}, **keys))) == ["missing-key"]


def test_a_missing_folder(tmp_path):
    assert codes(errors(tmp_path / "absent")) == ["no-site"]


def test_site_yml_under_another_name_is_pointed_out(tmp_path):
    [error] = errors(make_site(tmp_path, {"site.yml": None, "site.yml.txt": ""}))
    assert (error.code, error.remedy) == ("no-site", "Rename site.yml.txt to site.yml.")


@pytest.mark.parametrize("settings", [None, "title: [\nreading: {}", "reading: {probes: {colums: {peat_depth_m: D}}}"])
def test_no_table_is_blamed_while_it_is_not_known_how_to_read_it(tmp_path, settings):
    site = make_site(tmp_path, {"site.yml": settings, "probes.csv": "id,D\nA,1"})
    assert {error.file for error in errors(site)} == {"site.yml"}


@pytest.mark.parametrize("settings", ["title: [", "title: [\n# reading:", "- A list", "titel: A"])
def test_a_bad_cell_is_told_with_any_other_fault_of_site_yml(tmp_path, settings):
    site = make_site(tmp_path, {"site.yml": settings, "probes.csv": "id,peat_depth_m,slope_deg\nA,deep,3"})
    assert {error.file for error in errors(site)} == {"site.yml", "probes.csv"}


def test_the_path_may_be_that_of_site_yml(tmp_path):
    assert read_site(make_site(tmp_path) / "site.yml").settings.title == "Test Wind Farm"


@pytest.mark.parametrize(
    ("files", "keys", "code"),
    [
        ({"probes.csv": None}, {}, "nothing-to-assess"),
        ({"probes.csv": "new"}, {"format": 2, "new_key": 1}, "newer-format"),
        ({}, {"materials": {"peat": {"unit_weight_kn_m3": 10}}}, "missing-strength"),
        ({}, {"materials": {"peat": PEAT | {"cu_kpa": -1}}}, "bad-value"),
        ({}, {"house_style": ".."}, "no-house-style"),
        ({}, {"house_style": "absent"}, "no-house-style"),
        ({"site.yml": "- a list"}, {}, "bad-value"),
        ({"risk.csv": RISK + "T1,2,1,1"}, {}, "unknown-name"),
        ({"infrastructure.csv": ELEMENTS + "T1,road,1,3"}, {}, "repeated-row"),
        ({"infrastructure.csv": ELEMENTS, "risk.csv": RISK + "T1,2,1,1\nT1,2,2,2"}, {}, "repeated-row"),
        ({"infrastructure.csv": ELEMENTS, "risk.csv": RISK + "T1,12,1,1"}, {}, "unknown-factor"),
        ({"infrastructure.csv": ELEMENTS, "risk.csv": RISK + "T1,2,1.5,1"}, {}, "impossible-value"),
        ({"infrastructure.csv": "id,kind,depth,depth_min_m,depth_max_m\nT1,turbine,1,2,1"}, {}, "impossible-value"),
        ({"rainfall.csv": "time,rain_mm\n2026-09-01 09:00,0\n01/09/2026 09:00,1"}, {}, "repeated-row"),
    ],
)
def test_each_fault_gets_its_one_error(tmp_path, files, keys, code):
    assert codes(errors(make_site(tmp_path, files, **keys))) == [code]


@pytest.mark.parametrize(("rows", "line"), [("A,1,0.5,peat", 2), ("A,0.8,2,clay\nB,0,3,peat\nA,0,1,peat", 2)])
def test_strata_may_not_invert_or_overlap(tmp_path, rows, line):
    files = {"trial_pits.csv": "pit\nA\nB", "strata.csv": f"pit,top_m,base_m,material\n{rows}"}
    assert [(error.code, error.line) for error in errors(make_site(tmp_path, files))] == [("strata-order", line)]


def test_a_name_may_differ_in_letter_case(tmp_path):
    site = read_site(make_site(tmp_path, {"infrastructure.csv": ELEMENTS, "risk.csv": RISK + "t1,2,1,1"}))
    assert column(site, "element", "risk") == ["T1"]


def house(tmp_path, text):
    (tmp_path / "firm").mkdir()
    (tmp_path / "firm" / "style.yml").write_text(text, encoding="utf-8")
    return make_site(tmp_path, house_style="../firm", project={"client": "Own"})


def test_the_site_wins_over_its_house_style_key_by_key(tmp_path):
    site = read_site(house(tmp_path, "project: {client: Usual, consultant: Firm}\nreport:\n  colour: '#112233'"))
    assert (site.settings.project.client, site.settings.project.consultant) == ("Own", "Firm")
    assert site.lines["report.colour"] == ("house-style/style.yml", 3)


def test_a_house_style_cannot_set_a_design_parameter(tmp_path):
    found = errors(house(tmp_path, "analysis: {surcharge_kpa: 0}\nreport: {colour: red}"))
    assert [(error.file, error.line) for error in found] == [("house-style/style.yml", 1), ("house-style/style.yml", 2)]


def test_reading_a_plain_site_loads_no_heavy_library():
    heavy = "{'matplotlib', 'scipy', 'shapely', 'pyogrio', 'rasterio', 'PIL', 'weasyprint', 'jinja2'}"
    code = f"import sys, peatdocs.inputs.load as load; load.read_site(sys.argv[1]); print({heavy} & set(sys.modules))"
    command = [sys.executable, "-c", code, str(SITES / "slieveacurry")]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.strip() == "set()"


def test_a_damaged_logo_is_one_error(tmp_path):
    site = make_site(tmp_path, {"logo.png": "not a picture"}, report={"logo": "logo.png"})
    assert [(error.code, error.file) for error in errors(site)] == [("unreadable-file", "logo.png")]
