"""Bunds, lines cut from the terrain, and the files in which every generated section is saved."""

import math

import numpy as np
import pytest
import shapely

from peatdocs.assessment.sections import analyses
from peatdocs.calc.sections.bund import Bund, Retained, bund_section
from peatdocs.calc.sections.floating_road import Stratum
from peatdocs.calc.sections.model import Soil
from peatdocs.calc.sections.profile import Profile
from peatdocs.calc.sections.water import pools
from tests.landscapes import ORIGIN, elements, geojson, line, plane, probes, site_on, step, tan
from tests.support import assessed, codes, errors_of, make_site, report_text

MATERIALS = {
    "peat": {"unit_weight_kn_m3": 10, "cu_kpa": 8},
    "stone": {"unit_weight_kn_m3": 20, "cohesion_kpa": 0, "friction_angle_deg": 40},
    "placed": {"unit_weight_kn_m3": 10, "cu_kpa": 2.5},
}
QUICK = {"materials": MATERIALS, "sections": {"generated_methods": ["bishop"]}}
BUNDS = "id,height_m,crest_width_m,side_slope,fill_material,spoil_material,length_m,water_depth_m,founded\n"
SPOIL = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\n"
POND = "id,kind,peat_depth_m,slope_deg\nP,{},1,2\n"
DOWN = geojson((line((300, 340), (300, 260)), {"id": "A"}))
PAD = geojson((shapely.box(290, 290, 310, 310), {"id": "Pad"}))


@pytest.fixture
def circles_only(monkeypatch):
    """Leaves out the slower search that layers call for, in a test of how a section is drawn."""
    monkeypatch.setattr(analyses, "_spencer_if_needed", lambda *_: [])


def studies(assessment):
    return {study.id: study for study in assessment.results["sections"].studies}


def part(assessment, name):
    return assessment.results["schedule"].rows[name]


def test_a_ponds_water_lies_level_against_its_bund():
    stone, peat = Soil("stone", 20, 0, 40), Soil("peat", 10, 8, drained=False)
    section = bund_section(Bund(stone, 1, 3, 2), Retained(0.5), Stratum(peat, 2), slope_deg=5, water_unit_weight=10)
    (pool,) = pools(Profile(section))
    assert (pool.start, pool.end, pool.depth, pool.at_rest) == pytest.approx((-0.5 / tan(5), 1, 0.5, True), abs=1e-3)
    (_, _, crest, toe) = section.layers[0].top
    assert ((toe[0] - crest[0]) / (crest[1] - toe[1]), -toe[1] / toe[0]) == pytest.approx((2, tan(5)))


def test_a_bund_on_soft_peat_fails_its_area_and_one_on_firm_ground_passes(tmp_path):
    spoil = SPOIL + "Soft,bunded,3,1,1,100\nFirm,bunded,0,1,0.3,100\n"
    bunds = BUNDS + "Soft,3.5,4,2,stone,placed,20,,\nFirm,1,4,2,stone,placed,20,,\n"
    found = assessed(make_site(tmp_path, {"spoil.csv": spoil, "bunds.csv": bunds}, **QUICK))
    # 70 kPa on peat that bears about 5.14 × 8, and a dry face of 1 in 2 at φ′ = 40°.
    assert part(found, "Soft")["factor"] < 1
    assert 1.3 < part(found, "Firm")["factor"] <= tan(40) / 0.5 * 1.02
    areas = found.results["spoil"].areas[["band", "capacity_m3"]]
    assert areas.to_numpy().tolist() == [["unstable", 0], ["acceptable", 30]]
    assert (found.outcome.verdict, part(found, "Soft")["method"]) == ("unstable", "Bund")
    assert "The retaining bank at Soft falls short" in report_text(found, "summary")
    assert [each.parts for each in found.recommendations["sections"] if each.code == "revise-design"] == [("Soft",)]


@pytest.mark.parametrize(
    ("row", "remedy"),
    [
        (None, "height, crest width, side slope, fill, kind of spoil and length of spoil behind it in the table"),
        ("S,2,3,2,stone,,20,,", "Give its bund’s kind of spoil in the table of bunds."),
        ("S,0.8,3,2,stone,placed,20,,", "Raise its bund to hold the 1 m of spoil behind it."),
        ("S,2,3,20,stone,placed,20,,", "Steepen or move its bund"),
    ],
)
def test_a_bund_that_cannot_be_analysed_says_what_it_lacks(tmp_path, row, remedy):
    files = {"spoil.csv": SPOIL + "S,bunded,1,3,1,100\n", "bunds.csv": row and BUNDS + row}
    found = assessed(make_site(tmp_path, files, **QUICK))
    assert (found.outcome.verdict, found.results["spoil"].areas.loc[0, "band"]) == ("incomplete", "not assessed")
    assert remedy in part(found, "S")["remedy"]
    (warning,) = (each for each in found.findings if each.code == "bund-not-assessed")
    assert ("spoil_material" in warning.remedy) == ("kind of spoil" in remedy)


@pytest.mark.parametrize(
    ("kind", "row", "verdict", "unchecked"),
    [
        ("pond", None, "acceptable", True),
        ("pond", "P,0,,,,,,,", "acceptable", False),
        ("bunded pond", None, "incomplete", False),
        ("pond", "P,1,3,2,stone,,,,", "incomplete", False),
        ("pond", "Q,1,3,2,stone,,,0.5,", "incomplete", True),
    ],
)
def test_a_pond_needs_a_bund_checked_only_if_it_is_known_to_have_one(tmp_path, kind, row, verdict, unchecked):
    files = {"infrastructure.csv": POND.format(kind), "bunds.csv": row and BUNDS + row}
    found = assessed(make_site(tmp_path, files, **QUICK))
    assert found.outcome.verdict == verdict
    assert ("No bund was checked at P," in report_text(found, "conclusions")) == unchecked


def test_the_report_says_that_a_founded_bunds_open_trench_is_not_checked(tmp_path, circles_only):
    files = {"infrastructure.csv": POND.format("pond"), "bunds.csv": BUNDS + "P,1,1,2,stone,,,0.6,yes"}
    text = report_text(make_site(tmp_path, files, **QUICK), "sections")
    assert "Its trench is not checked while it stands open" in text


def test_a_bund_of_a_material_with_no_strength_is_refused(tmp_path):
    files = {"infrastructure.csv": POND.format("pond"), "bunds.csv": BUNDS + "P,1,3,2,mud,,,0.5,"}
    (error,) = errors_of(make_site(tmp_path, files, materials=MATERIALS | {"mud": {"unit_weight_kn_m3": 15}}))
    assert (error.code, error.column) == ("missing-strength", "fill_material")


def test_a_mapped_bund_stands_on_the_worst_ground_under_its_area(tmp_path, circles_only):
    files = {
        "gis/footprints.geojson": PAD,
        "spoil.csv": SPOIL + "Pad,bunded,0.5,1,0.5,\n",
        "bunds.csv": BUNDS + "Pad,1,2,2,stone,placed,,,",
    }
    found = assessed(site_on(tmp_path, plane(6), files, **QUICK))
    (row,) = found.results["bunds"].bunds.to_dict("records")
    assert (row["peat_depth_m"], row["slope_deg"], row["length_m"]) == pytest.approx((1, 6, 20 * 2**0.5), abs=0.01)


def test_a_line_down_an_even_slope_is_a_little_above_the_infinite_slope_and_raises_no_doubt(tmp_path):
    found = assessed(site_on(tmp_path, plane(10), {"gis/sections.geojson": DOWN}, materials=MATERIALS))
    infinite = 8 / (10 * math.sin(math.radians(10)) * math.cos(math.radians(10)))
    assert infinite <= studies(found)["A"].factor < 1.08 * infinite
    assert "section-in-doubt" not in [each.code for each in found.outcome.reservations]
    assert "It crosses none of the works" in report_text(found, "sections")


def test_levels_in_steps_make_no_banks(tmp_path, circles_only):
    def stairs(x, y):
        return plane(6)(x, np.floor(y / 10) * 10)

    found = assessed(site_on(tmp_path, stairs, {"gis/sections.geojson": DOWN}, **QUICK))
    assert studies(found)["A"].origin.facts["along_deg"] == pytest.approx(6, abs=0.5)


@pytest.mark.parametrize(
    ("surface", "end", "why"),
    [(None, 260, "ground levels"), (plane(3), -50, "ground levels"), (plane(3), 10, "no probe")],
)
def test_a_line_that_is_not_covered_is_not_assessed(tmp_path, surface, end, why):
    files = {
        "gis/sections.geojson": geojson((line((300, 340), (300, end)), {"id": "A"})),
        "probes.csv": probes(slope=3),
    }
    found = assessed(site_on(tmp_path, surface, files, depth_surface={"cell_m": 20}, **QUICK))
    assert (found.outcome.verdict, "section-not-cut" in codes(found.findings)) == ("incomplete", True)
    assert why in report_text(found, "sections")


def test_a_drawn_line_counts_for_the_spoil_that_it_crosses(tmp_path, circles_only):
    files = {"gis/sections.geojson": DOWN, "gis/footprints.geojson": PAD, "spoil.csv": SPOIL + "Pad,floating,1,1,6,"}
    (cutting, *_) = assessed(site_on(tmp_path, plane(1), files, **QUICK)).results["sections"].cuttings
    assert [(load.start, load.end, load.pressure) for load in cutting.study.section.loads] == [(30, 50, 60)]
    # The edge of a wide load fails at about 5.14 to 5.52 cu.
    assert (cutting.parts, cutting.study.factor) == (("Pad",), pytest.approx(5.4 * 8 / 60, rel=0.08))


def test_the_worst_parts_are_cut_unasked_and_are_no_better_for_it(tmp_path):
    pads = [(shapely.box(x, y, x + 4, y + 4), {"id": name}) for name, x, y in (("Steep", 300, 200), ("Less", 300, 400))]
    files = {"gis/footprints.geojson": geojson(*pads)}
    one = QUICK | {"sections": {"generated_methods": ["bishop"], "steepest_lines": 1}}
    found = assessed(site_on(tmp_path, step(20, 23), files, **one))
    (study,) = studies(found).values()
    assert (study.id, study.band, part(found, "Steep")["band"]) == ("steepest-Steep", "acceptable", "marginal")
    assert study.origin.facts["along_deg"] == pytest.approx(23, abs=0.1)
    assert "Cross-section" not in found.outcome.methods
    text = report_text(found, "sections")
    assert "No line is cut through Less" in text
    assert "That does not lift the band of Steep" in text


def test_each_generated_section_reads_back_with_the_same_factor_beside_its_source(tmp_path, circles_only):
    design = {"fill_m": 0.6, "fill_unit_weight_kn_m3": 18, "live_load_kpa": 15, "fill_friction_angle_deg": 38}
    design |= {"crust_m": 0.3, "crust_cu_kpa": 15, "geogrids": 1, "geogrid_strength_kn_m": 20}
    files = {
        "probes.csv": probes(lambda x, y: 2.0),
        "gis/sections.geojson": DOWN,
        "gis/roads.geojson": geojson((line((280, 300), (320, 300)), {"id": "R/1", "construction": "floating"})),
        "infrastructure.csv": elements(("P", 200, 200)).replace("turbine", "pond"),
        "bunds.csv": BUNDS + "P,1,1,2,stone,,,0.6,yes",
    }
    sections = {"methods": ["bishop"], "generated_methods": ["bishop"], "steepest_lines": 0}
    keys = {"materials": MATERIALS, "sections": sections, "floating_roads": {"design": design}}
    first = assessed(site_on(tmp_path / "first", plane(2), files, **keys)).results["sections"]
    assert sorted(first.files()) == [f"sections/{name}.yml" for name in ("A", "bund-P", "road-R-1-weak", "road-R-1")]
    again = assessed(site_on(tmp_path / "again", plane(2), {"gis/sections.geojson": DOWN} | first.files(), **keys))
    for study in first.studies:
        copy = studies(again)[first.saved_as[study.id][len("sections/") : -len(".yml")]]
        assert (copy.factor, copy.limit) == pytest.approx((study.factor, study.limit), rel=0.005), study.id
    assert "A (generated)" in studies(again)
    assert not {"layer-ends-in-air", "section-water", "geogrid-off-ground"} & set(codes(again.findings))


def test_a_steepest_line_counts_if_it_puts_its_part_in_a_worse_band(tmp_path):
    files = {
        "gis/footprints.geojson": PAD,
        # The face could be at this corner, so it keeps its height.
        "probes.csv": probes(lambda x, y: 4.0) + f"Corner,{ORIGIN[0] + 290},{ORIGIN[1] + 290},1.4,\n",
        "cuts.csv": "id,face_height_m,face_angle_deg\nPad,1.4,90\n",
    }
    found = assessed(site_on(tmp_path, plane(0.2), files, **QUICK))
    row = part(found, "Pad")
    assert found.results["cuts"].faces.loc[0, "band"] == "marginal"
    # The peat is deeper than the face that was typed. Taylor's number for a vertical face is 3.83.
    assert (row["place"], row["factor"]) == ("the steepest line through Pad", pytest.approx(3.83 * 8 / 40, rel=0.03))


def test_a_bund_on_bare_ground_needs_no_strength_for_that_ground(tmp_path, circles_only):
    pond = "id,kind,peat_depth_m,slope_deg,material\nP,pond,0,2,rock\n"
    files = {"infrastructure.csv": pond, "bunds.csv": BUNDS + "P,1,3,1,stone,,,0.2,"}
    keys = QUICK | {"materials": MATERIALS | {"rock": {"unit_weight_kn_m3": 22}}}
    row = part(assessed(make_site(tmp_path, files, **keys)), "P")
    # A face of 1 in 1 at φ′ = 40° ravels, even when it is dry.
    assert (row["band"], row["method"]) == ("unstable", "Bund")


def test_a_line_that_fails_by_finite_elements_alone_counts_for_the_works_that_move(tmp_path):
    short = geojson((line((300, 320), (300, 280)), {"id": "A"}))
    files = {"gis/sections.geojson": short, "gis/footprints.geojson": PAD}
    keys = {"analysis": {"surcharge_kpa": 50}, "sections": {"generated_methods": ["fe"], "steepest_lines": 0}}
    row = part(assessed(site_on(tmp_path, plane(1), files, materials=MATERIALS, **keys)), "Pad")
    # Prandtl's bearing capacity, at the edge of the load.
    assert (row["band"], row["factor"]) == ("unstable", pytest.approx((2 + math.pi) * 8 / 50, rel=0.05))
