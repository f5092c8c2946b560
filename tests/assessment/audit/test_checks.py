import math
import shutil

import pytest

from peatdocs.findings import Severity
from tests.support import PROBES, assessed, make_site, report_text

HEADER = "id,easting,northing,peat_depth_m,slope_deg\n"
TURBINE = "id,kind,easting,northing,peat_depth_m,slope_deg,depth_max_m,watercourse_distance_m\n"


def found(site, *codes):
    return [each for each in assessed(site).findings if each.code in codes]


def undrained(cu, depth, slope):
    return cu / ((10 * depth + 10) * math.sin(math.radians(slope)) * math.cos(math.radians(slope)))


def test_vanes_under_the_design_strength_are_counted_and_the_lowest_is_tried(tmp_path):
    vanes = "id,depth_m,cu_kpa,in_peat\nV1,0.5,20,\nV1,1,8,\nV2,0.5,2,\nV2,1,7,\nV3,3,1,no"
    assessment = assessed(make_site(tmp_path, {"vanes.csv": vanes}))
    check = assessment.results["audit"].vanes
    assert (check.readings, check.below, check.share) == (4, 2, 0.5)
    median, lowest = check.weaker
    assert (median.cu_kpa, lowest.cu_kpa, lowest.label) == (7.5, 2, "P2")
    assert lowest.lowest == pytest.approx(undrained(2, 0.8, 6))
    assert (lowest.unstable, lowest.marginal) == (0, 1)
    (warning,) = [each for each in assessment.findings if each.code == "vanes-below-design"]
    assert (warning.file, warning.line) == ("vanes.csv", 4)
    assert "one location would fall short" in report_text(assessment, "summary")


@pytest.mark.parametrize(("lowest", "warnings"), [(6, 1), (8, 0)])
def test_a_summary_of_the_vanes_is_checked_too(tmp_path, lowest, warnings):
    site = make_site(tmp_path, vane_summary={"min_kpa": lowest, "mean_kpa": 30, "max_kpa": 90})
    assert [each.column for each in found(site, "vanes-below-design")] == ["vane_summary.min_kpa"] * warnings


def test_the_median_vane_at_corriegarth_is_3_kpa(tmp_path, shared):
    site = make_site(tmp_path, {"probes.csv": None}, crs="EPSG:27700")
    for folder, name in (("ground", "A13098.ags"), ("terrain", "NH51.asc"), ("terrain", "NH51.prj")):
        (site / folder).mkdir(exist_ok=True)
        shutil.copy(shared / "field-data" / name, site / folder)
    (warning,) = found(site, "vanes-below-design", "far-from-site", "outside-grid", "depth-in-centimetres")
    assert "the median is 3 kPa" in warning.message


def test_a_design_depth_is_set_against_nearby_probes_and_its_own_range(tmp_path):
    elements = TURBINE + (
        "Near,turbine,511250,680476,1.0,18,,\nFar,turbine,511250,680474,1.0,5,,\n"
        "Close enough,turbine,511200,680401,1.1,5,,\nRange,turbine,,,1.0,5,1.5,"
    )
    assessment = assessed(make_site(tmp_path, {"infrastructure.csv": elements}))
    rows = assessment.results["audit"].shallow
    assert rows[["id", "found_m", "source"]].to_numpy().tolist() == [
        ["Near", 2.0, "probe P3, 24 m away"],
        ["Range", 1.5, "its own range of depths"],
    ]
    # The drained case without surcharge governs, and has next to no friction.
    slope = math.radians(18)
    strength = 4 + 0.19 * 2 * math.cos(slope) ** 2 * math.tan(math.radians(25))
    assert rows["deeper_factor"].iloc[0] == pytest.approx(strength / (20 * math.sin(slope) * math.cos(slope)))


def test_a_file_in_centimetres_is_one_finding_and_a_stray_depth_names_its_line(tmp_path):
    whole = HEADER + "A,,,120,3\nB,,,10,3\nC,,,250,3"
    (warning,) = found(make_site(tmp_path / "a", {"probes.csv": whole}), "depth-in-centimetres")
    assert warning.line is None
    (warning,) = found(make_site(tmp_path / "b", {"probes.csv": PROBES + "P4,,,120,3"}), "depth-in-centimetres")
    assert (warning.id, warning.line) == ("P4", 5)


def test_centimetres_are_not_blamed_on_a_file_that_gives_no_depth(tmp_path):
    probes = HEADER + "A,511200,680400,120,3\nB,511230,680400,150,3\nC,511200,680430,250,3\nS,680400,511200,90,3"
    files = {"probes.csv": probes, "infrastructure.csv": TURBINE + "T1,turbine,511210,680410,,3,,"}
    assessment = assessed(make_site(tmp_path, files))
    assert assessment.results["stability"].elements["peat_depth_m"].item() >= 120
    assert [each.file for each in assessment.findings if each.code == "depth-in-centimetres"] == ["probes.csv"]
    (doubt,) = [each.text for each in assessment.outcome.reservations if each.code == "doubtful-data"]
    assert doubt.endswith("(S and other records named in the audit of the data)")


def test_a_steep_slope_is_blamed_on_the_column_that_gave_it(tmp_path):
    probes = "id,peat_depth_m,slope_deg,base_slope_deg\nA,1,50,\nB,1,3,50"
    warnings = found(make_site(tmp_path, {"probes.csv": probes}), "steep-slope")
    assert [each.column for each in warnings] == ["slope_deg", "base_slope_deg"]


def test_a_row_away_from_the_site_is_diagnosed(tmp_path):
    # The second is a place at Slieveacurry in the Irish Grid, on a site in ITM.
    probes = PROBES + "S,680400,511200,1,3\nG,111820,180748,1,3\nD,-9.31,52.87,1,3\nF,551200,680400,1,3"
    strays = found(make_site(tmp_path, {"probes.csv": probes}), "swapped-coordinates", "other-grid", "far-from-site")
    assert [(each.id, each.code) for each in strays] == [
        ("S", "swapped-coordinates"),
        ("G", "other-grid"),
        ("D", "other-grid"),
        ("F", "far-from-site"),
    ]
    assert "EPSG:29903" in strays[1].remedy
    assert "EPSG:4326" in strays[2].remedy
    assert "40 km" in strays[3].message


def test_a_long_cable_route_is_not_far_from_the_site(tmp_path):
    route = "".join(f"C{km},{511200 + 1000 * km},680000,1,3\n" for km in range(0, 40, 4))
    assert not found(make_site(tmp_path, {"probes.csv": PROBES + route}), "far-from-site")


def test_a_whole_site_in_another_grid_is_noticed(tmp_path):
    site = make_site(tmp_path, {"probes.csv": HEADER + "T1,111820,180748,1,3"})
    assert [each.column for each in found(site, "outside-grid")] == ["crs"]


def test_repeated_ids_and_places(tmp_path):
    probes = "id,survey,easting,northing,peat_depth_m,slope_deg\n" + (
        "P1,A,511200,680400,1,3\nP1,B,511300,680400,1,3\nP2,A,511200,680400,2,3\nT1,,511400,680400,1,3"
    )
    files = {"probes.csv": probes, "infrastructure.csv": TURBINE + "T1,turbine,511400,680400,1,3,,"}
    findings = found(make_site(tmp_path, files), "shared-id", "repeated-place")
    assert [(each.severity, each.code, each.line) for each in findings] == [
        ("warning", "shared-id", 5),
        ("warning", "repeated-place", 4),
        ("note", "shared-id", 3),
    ]
    assert "2 m of peat against 1 m" in findings[1].message


def test_scores_are_set_against_the_controls_given(tmp_path):
    # At 30 m from a watercourse the impact is 4, so a probability of 3 is Medium.
    risk = "element,factor,probability_pre,probability_post,controls\n" + (
        "T1,2,4,3,Drain it\nT1,3,3,2,\nT1,4,2,1,\nT1,5,1,2,\nT1,6,3,1,Buttress it\nT1,7,2,2,"
    )
    files = {"infrastructure.csv": TURBINE + "T1,turbine,,,1,3,,30", "risk.csv": risk}
    findings = found(make_site(tmp_path, files), "risk-remains", "controls-missing", "risk-lowered", "risk-raised")
    assert [(each.code, each.line) for each in findings] == [
        ("risk-remains", 2),
        ("controls-missing", 3),
        ("risk-lowered", 4),
        ("risk-raised", 5),
    ]
    assert findings[0].message == "T1 is still Medium risk after controls, for factor 2."


NO_SLOPES = {"probes.csv": PROBES + "P4,511210,680400,1,\nP5,511220,680400,1,"}


def test_a_warning_is_accepted_by_code_and_id_and_the_report_prints_why(tmp_path):
    accept = [{"code": "missing-slope", "id": "P4", "reason": "It is *under* the lough."}]
    assessment = assessed(make_site(tmp_path, NO_SLOPES, audit={"accept": accept}))
    reasons = {each.id: each.accepted for each in assessment.findings if each.code == "missing-slope"}
    assert reasons == {"P4": "It is *under* the lough.", "P5": ""}
    assert "P4 has no slope, so it is not assessed. | It is *under* the lough." in report_text(assessment, "audit")


def test_a_reason_for_one_id_wins_over_one_for_all(tmp_path):
    accept = [{"code": "missing-slope", "id": ["P5"], "reason": "Own"}, {"code": "missing-slope", "reason": "All"}]
    findings = found(make_site(tmp_path, NO_SLOPES, audit={"accept": accept}), "missing-slope", "unused-acceptance")
    assert [each.accepted for each in findings] == ["All", "Own"]


def test_an_acceptance_that_matches_nothing_is_a_warning_at_its_line(tmp_path):
    accept = [
        {"code": "missing-slope", "id": "P1", "reason": "Wrong id"},
        {"code": "missing-slop", "reason": "Misspelt"},
        {"code": "unused-acceptance", "reason": "Cannot be silenced"},
    ]
    site = make_site(tmp_path, NO_SLOPES, audit={"accept": accept})
    unused = found(site, "unused-acceptance")
    assert [(each.severity, each.accepted) for each in unused] == [(Severity.WARNING, "")] * 3
    assert unused[1].remedy == "Did you mean 'missing-slope'?"
    assert "missing-slop" in (site / "site.yml").read_text(encoding="utf-8").splitlines()[unused[1].line - 1]


def test_400_like_findings_are_one_row_of_the_appendix(tmp_path):
    probes = PROBES + "".join(f"N{number},{511000 + number},680000,1,\n" for number in range(400))
    text = report_text(make_site(tmp_path, {"probes.csv": probes}), "audit")
    assert text.count("has no slope") == 1
    assert "No slope | 400 |" in text


def test_the_appendix_lists_each_conversion(tmp_path):
    probes = "id,easting,northing,peat_depth_m,slope_deg,crs\nT1,111820,180748,1,3,EPSG:29903"
    assert "Converted from TM75 / Irish Grid" in report_text(make_site(tmp_path, {"probes.csv": probes}), "audit")
