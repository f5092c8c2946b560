import pytest

from peatdocs.assessment.infinite_slope.worked import MOST_LOCATIONS
from tests.support import assessed, make_site, report_text

HEADER = "id,peat_depth_m,slope_deg,cu_kpa\n"


def test_the_report_gives_formula_numbers_result_and_sources(tmp_path):
    site = make_site(tmp_path, {"probes.csv": HEADER + "Easy,0.5,2,\nT8,0.6,16,"}, analysis={"surcharge_kpa": 10})
    text = report_text(site, "worked")
    # By hand: 16 × 0.27564 × 0.96126 = 4.239, and Slieveacurry's T8 is printed as 1.89.
    assert "Shear stress | τ = σ sin β cos β | 16 × sin 16° × cos 16° | 4.239 | kPa" in text
    assert "8 ÷ 4.239 | 1.89" in text
    assert "Depth | z | 0.6 | m | The survey" in text
    assert "8 | kPa | Set for this site" in text
    assert "9.81 | kN/m³ | The program's default" in text
    for read in ("T8 | probes.csv, line 3", "site.yml, materials.peat.cu_kpa", "site.yml, analysis.surcharge_kpa"):
        assert read in report_text(site, "audit")


def test_the_lowest_undrained_and_drained_may_be_at_different_places(tmp_path):
    worked = assessed(make_site(tmp_path, {"probes.csv": HEADER + "Weak,1,5,3\nSteep,1,10,40"})).results["worked"]
    found = {each.row["id"]: [one.analysis for one in each.calculations] for each in worked.workings}
    assert found == {"Weak": ["undrained"], "Steep": ["drained"]}
    assert worked.workings[0].sources["cu_kpa"] == "probes.csv, line 2"


@pytest.mark.parametrize("approach", ["global", "ec7-da1-c1", "ec7-da1-c2", "ec7-da1"])
@pytest.mark.parametrize("weight", [9, 18])
def test_the_steps_lead_to_the_factor_in_the_results(tmp_path, approach, weight):
    probes = HEADER + "".join(f"P{number},{number / 3},{30 - number},\n" for number in range(1, 13))
    peat = {"unit_weight_kn_m3": weight, "cu_kpa": 8, "cohesion_kpa": 4, "friction_angle_deg": 25}
    assessment = assessed(
        make_site(tmp_path, {"probes.csv": probes}, analysis={"approach": approach}, materials={"peat": peat})
    )
    worked = assessment.results["worked"]
    assert len(worked.workings) == MOST_LOCATIONS
    assert worked.left_out == worked.short - MOST_LOCATIONS > 0
    for calculation in (each for working in worked.workings for each in working.calculations):
        assert calculation.strength / calculation.shear_stress == pytest.approx(calculation.factor)
    assert ("Design unit weight" in report_text(assessment, "worked")) == (approach != "global")


def test_flat_ground_and_no_peat_have_nothing_to_work(tmp_path):
    assert "worked" not in assessed(make_site(tmp_path, {"probes.csv": HEADER + "Flat,1,0,\nBare,0,5,"})).results
