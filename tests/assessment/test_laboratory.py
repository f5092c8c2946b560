"""Laboratory results from a table and from AGS, and the design values against them."""

import shutil

import pytest

from peatdocs.assessment.investigation import laboratory
from peatdocs.assessment.results import Work
from peatdocs.cache import Cache
from peatdocs.figures import render
from peatdocs.figures.catalogue import Drawing
from peatdocs.findings import Findings
from peatdocs.inputs.load import read_site
from tests.layouts import reserved, turbine
from tests.support import assessed, chapter_text, codes, errors_of, make_site

HOLE = """\
"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN"
"DATA","BH1","511200","680450"
"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"DATA","BH1","0","1.5","Fibrous PEAT"
"DATA","BH1","1.5","3","Firm CLAY"
"""
TESTS = """\
"GROUP","LNMC"
"HEADING","LOCA_ID","SAMP_TOP","SPEC_DPTH","LNMC_MC"
"UNIT","","m","m","%"
"DATA","BH1","0.5","","850"
"DATA","BH1","1.5","1.5","30"
"DATA","BH1","1.0","900"
"GROUP","LDEN"
"HEADING","LOCA_ID","SAMP_TOP","LDEN_BDEN","LDEN_DDEN"
"UNIT","","m","kg/m3","furlongs"
"DATA","BH1","0.5","1020","9"
"GROUP","GCHM"
"HEADING","LOCA_ID","SAMP_TOP","GCHM_CODE","GCHM_RESL","GCHM_UNIT"
"DATA","BH1","0.5","LOI","94","%"
"DATA","BH1","0.5","PHS","4.1",""
"DATA","BH1","1.5","OGM","<0.1","%"
"GROUP","TRIG"
"HEADING","LOCA_ID","SAMP_TOP","TRIG_COND"
"DATA","BH1","1.0","REMOULDED"
"GROUP","TRIT"
"HEADING","LOCA_ID","SAMP_TOP","TRIT_CU"
"DATA","BH1","0.5","12"
"DATA","BH1","1.0","3"
"""


def results_of(folder):
    """The laboratory's step alone, and the findings so far."""
    site = read_site(folder)
    findings = Findings(site.findings)
    return laboratory.assess(Work({}, frozenset({"study_area"}), site, findings, Cache())), list(findings)


@pytest.mark.parametrize(
    "files", [{"ground/a.ags": HOLE + TESTS}, {"ground/a.ags": HOLE, "ground/b.ags": TESTS}], ids=["one file", "two"]
)
def test_ags_results_take_their_soil_from_the_log_and_a_bad_one_is_left_out_with_a_warning(tmp_path, files):
    found, findings = results_of(make_site(tmp_path, files))
    assert found.summary.set_index(["in_peat", "key"])["mean"].to_dict() == {
        (True, "moisture_percent"): 850,
        (True, "loss_on_ignition_percent"): 94,
        (True, "bulk_density_mg_m3"): 1.02,
        (True, "cu_kpa"): 12,
        (False, "moisture_percent"): 30,
        (False, "organic_percent"): 0.1,
    }
    assert found.results["cu_kpa"][found.results["remoulded"]].tolist() == [3]
    assert found.unsafe.empty
    assert {"ags-row", "ambiguous-unit"} <= {each.code for each in findings if each.severity == "warning"}


@pytest.mark.parametrize(
    ("columns", "row", "unsafe"),
    [
        ("cu_kpa", "8", []),
        ("cu_kpa", "7.9", ["cu_kpa"]),
        ("soil,cu_kpa", "clay with peat,2", []),
        ("soil,cu_kpa", "Soft brown PEAT with roots,2", ["cu_kpa"]),
        ("soil,cu_kpa", "Catotelm,2", ["cu_kpa"]),
        ("cu_kpa,remoulded", "2,yes", []),
        ("Bulk density (Mg/m3)", "1.03", []),
        ("Unit weight (kN/m3)", "10.5", ["unit_weight_kn_m3"]),
        # Saturated and 2 m deep, (4 + 0.38 tan 25°) / 10 is 0.418. For 9.81 it is 0.408, and for 9 it is 0.444.
        ("Unit weight (kN/m3)", "9.81", ["unit_weight_kn_m3"]),
        ("Unit weight (kN/m3)", "9", []),
        # Under 30 kPa the design gives 4 + 30 tan 25°, or 18.0 kPa. 30 tan 20° is 10.9 kPa.
        ("cohesion_kpa,friction_angle_deg", "8,20", []),
        ("cohesion_kpa,friction_angle_deg", "6,20", ["friction_angle_deg"]),
        ("cohesion_kpa,friction_angle_deg", "0,50", ["cohesion_kpa"]),
    ],
)
def test_a_design_value_is_unsafe_only_where_it_would_raise_a_factor(tmp_path, columns, row, unsafe):
    found, findings = results_of(make_site(tmp_path, {"laboratory.csv": f"id,depth_m,{columns}\nP1,2,{row}\n"}))
    assert found.unsafe["key"].tolist() == unsafe
    warned = [each.column for each in findings if each.code == "design-unsafe-of-laboratory"]
    assert warned == [f"materials.peat.{key}" for key in unsafe]


def test_the_report_lists_every_result_reserves_an_unsafe_design_and_fills_the_worksheet(tmp_path):
    files = {
        "laboratory.csv": "id,depth_m,soil,w,cu\nP1,0.5,peat,1600,6\nP1,0.5,peat,900,\nP3,1,,100,\nP1,2,sand,400,\n",
        "infrastructure.csv": turbine(200, 420, peat_depth_m=1, slope_deg=2),
        "worksheet.csv": "element,item,value\nT1,6,no\n",
    }
    found = assessed(make_site(tmp_path, files))
    text = chapter_text(found, "ground-conditions")
    assert "P1 | 0.50 | 1,600 | 6.0\nP1 | 0.50 | 900 | –\nP3 | 1.00 | 100 | –" in text
    assert "8 kPa, is on the unsafe side of the laboratory's lowest result, 6 kPa" in text
    assert "laboratory-differs" in reserved(found)
    assert codes(found.findings).count("laboratory-soil") == 2
    assert found.results["worksheet"].items.iloc[1][["value", "rating"]].tolist() == ["900 to 1600", 3]
    assert render.as_pdf(Drawing("laboratory.profiles"), found).startswith(b"%PDF")


def test_a_soil_that_is_not_understood_is_not_set_aside_in_silence(tmp_path):
    found, findings = results_of(make_site(tmp_path, {"laboratory.csv": "id,depth_m,soil,cu_kpa\nP1,1,paet,2\n"}))
    assert found.comparison.empty
    assert ["'paet'" in each.message for each in findings if each.code == "laboratory-soil"] == [True]


def test_results_that_seem_to_be_in_another_unit_are_warned_of_and_give_no_favourable_score(tmp_path):
    rows = "P1,0.5,peat,8.4,0.96,,\nP1,1,peat,9,,0.1,1.05\nP1,1.1,peat,9.5,,,\nP2,2,clay,30,0.5,1.9,1.5\n"
    files = {
        "laboratory.csv": f"id,depth_m,soil,w,loi,bulk density,dry density\n{rows}",
        "infrastructure.csv": turbine(200, 420, peat_depth_m=1, slope_deg=2),
        "worksheet.csv": "element,item,value\nT1,6,no\n",
    }
    found = assessed(make_site(tmp_path, files))
    assert [each.message[-6:] for each in found.findings if each.code == "laboratory-unlikely"] == ["at P1."] * 3
    assert found.results["worksheet"].items.iloc[1]["value"] == ""


def test_an_impossible_result_in_a_table_is_an_error(tmp_path):
    [error] = errors_of(make_site(tmp_path, {"laboratory.csv": "id,depth_m,bulk_density_mg_m3\nP1,1,1020\n"}))
    assert (error.code, error.line) == ("impossible-value", 2)


@pytest.mark.parametrize(("name", "in_peat", "in_all"), [("A13098.ags", 61, 62), ("541241c_v2.ags", None, 60)])
def test_every_moisture_content_of_a_real_investigation_is_kept(shared, tmp_path, name, in_peat, in_all):
    folder = make_site(tmp_path, {"probes.csv": None, "ground/a.ags": ""}, crs="EPSG:27700")
    shutil.copyfile(shared / "field-data" / name, folder / "ground" / "a.ags")
    wet = results_of(folder)[0].samples.dropna(subset="moisture_percent")
    assert len(wet) == in_all
    assert in_peat is None or wet["in_peat"].sum() == in_peat
