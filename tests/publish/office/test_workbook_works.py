"""The workbook's earthworks, ground, checks, schedule and verdict, against sites that are built with each change."""

import math
from dataclasses import dataclass, replace

import numpy as np
import openpyxl
import pytest
import shapely

from peatdocs.assessment.results import Check, Result
from peatdocs.calc.bands import Band
from tests import landscapes, layouts
from tests.assessment.earthworks.test_mapped_ground import with_probes
from tests.publish.office.spreadsheets import cells, differences, edited, recalculated, results_in, rows, written
from tests.support import PEAT, assessed, make_site

ROADS = (
    "id,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,crust_m,crust_cu_kpa,cu_kpa,section\n"
    "Light,2,1,6,0.5,18,{live},0.4,18,,no\nCrane,9,2,3,1,20,60,0.3,,,no\nOwn,4,0,5,0.6,18,15,,,4,no\n"
    "Film,0.1,3,5,0.6,18,15,,,,no\nCrust,0.5,3,5,0.6,18,15,0.5,20,,no\nUnloaded,1,2,5,0,18,0,,,,no\n"
    "Rock,0,2,5,0.6,18,15,,,,yes\nUnlevelled,2,,5,0.6,18,15,,,,no"
)
SPOIL = (
    "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2,road_gradient_deg\n"
    "S1,floating,1,2,{placed},4000,\nS2,floating,2,7,1,900,\nS3,upslope,1,6,0.75,500,2\nS4,upslope,1,2,0.5,,4\n"
    "S5,borrow pit,1.5,9,3,800,\nS6,borrow pit,0,4,3,800,\nS7,floating,1,,1,100,\nS8,floating,1,0,1,100,\n"
    "S9,bunded,1,3,1,100,"
)
CUTS = "id,face_height_m,face_angle_deg,ground_slope_deg\nT1,0.6,90,0\nUnsized,,45,3\nHillside,1.3,,14"
ELEMENTS = "id,kind,peat_depth_m,slope_deg,watercourse_distance_m\nT1,turbine,{depth},3,60\nT2,turbine,1,,60"
RISK = "element,factor,probability_pre,probability_post\nT1,2,2,1"
EUROCODE = {"approach": "ec7-da1", "acceptable_fos_undrained": 1.2}
TYPED = [
    ("Floating roads", "Light", "Live load (kPa)", 30),
    ("Spoil", "S1", "Placed d (m)", 1.4),
    ("Factors", "T1", "Depth z (m)", 30),
]
RULES = {"road_limit": 1.1, "weak_cu": 3.5, "weak_thickness": 0.6, "spoil_load_factor": 2, "cut_limit": 1.6}


def typed_site(folder, cu=8, live=10, placed=0.8, depth=1.2, scheme=None, **keys):
    files = {"floating_roads.csv": ROADS.format(live=live), "spoil.csv": SPOIL.format(placed=placed), "cuts.csv": CUTS}
    files |= {"infrastructure.csv": ELEMENTS.format(depth=depth), "risk.csv": RISK, "schemes/spoil.yml": scheme}
    return make_site(folder, files, materials={"peat": PEAT | {"cu_kpa": cu}}, **keys)


def stored_site(folder):
    """The spoil is worst for sliding on weak peat, and in the detailed check on deep peat."""
    files = with_probes((190, 200, 1, 5, ""), (222, 215, 4, "", "")) | layouts.pad(name="S")
    files["spoil.csv"] = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nS,floating,,,1,100"
    return layouts.laid_out(folder, landscapes.plane(2), files, materials=layouts.peat(20), **layouts.LEAN)


def mapped_site(folder, peat=None, **analysis):
    """The peat thins as the hill steepens, so which place governs depends on the parameters."""
    files = {
        "probes.csv": landscapes.probes(lambda x, y: round(3.3 - y / 100, 2), span=(100, 300)),
        "infrastructure.csv": landscapes.elements(("T1", 150, 280, 1), ("T2", 250, 120, 2), columns="slope_deg"),
        "gis/footprints.geojson": landscapes.geojson((shapely.box(180, 130, 220, 290), {"id": "Yard"})),
        "gis/roads.geojson": landscapes.geojson(
            (landscapes.line((120, 110), (120, 290)), {"id": "Spur", "construction": "excavated"}),
            (landscapes.line((280, 200), (280, 390)), {"id": "Outlier", "construction": "excavated"}),
        ),
        "terrain/levels.asc": landscapes.ascii_grid(lambda x, y: 0 * x + y**2 / 3500, 10, (0, 0, 400, 400)),
    }
    return make_site(folder, files, materials={"peat": PEAT | (peat or {})}, analysis=analysis)


@dataclass(frozen=True)
class Searched(Result):
    """Stands for any method that the workbook cannot work out."""

    def checks(self):
        yield Check("Cross-section", "section A", 1.9, 1.3, Band.ACCEPTABLE)


def soiled_site(folder):
    """T1 names no soil, and is worse on the default than on the probes' firm peat. With a cu of 3.5 it fails."""
    probes = landscapes.probes(span=(100, 300), slope="2,firm").replace("slope_deg", "slope_deg,material")
    files = {"probes.csv": probes, "infrastructure.csv": layouts.turbine(peat_depth_m=3, slope_deg=6)}
    files["floating_roads.csv"] = ROADS.partition("\n")[0] + "\nT1,3,1,6,0.5,18,10,,,,no"
    files["spoil.csv"] = SPOIL.partition("\n")[0] + "\nT1,floating,3,1,0.5,100,"
    return make_site(folder, files, materials=layouts.peat() | {"firm": layouts.peat(30)["peat"]})


def faced_site(folder):
    """A spoil area that would pass, but for a cut face that is named after it."""
    files = {"spoil.csv": SPOIL.format(placed=0.5), "cuts.csv": "id,face_height_m,face_angle_deg\nS1 north,5,90"}
    return make_site(folder, files)


def searched(folder):
    assessment = assessed(make_site(folder))
    return replace(assessment, results={**assessment.results, "searched": Searched()})


def shown(value):
    return "–" if math.isnan(value) else "∞" if math.isinf(value) else pytest.approx(value, rel=1e-9)


def schedule_in(path):
    return {row["Part"]: (row["Band"], row["Factor"]) for row in rows(path, "Works")}


def schedule_of(assessment):
    return {name: (row["band"], shown(row["factor"])) for name, row in assessment.results["schedule"].rows.items()}


def test_every_closed_form_check_is_a_formula_and_the_rest_are_marked(tmp_path):
    assessment = written(typed_site(tmp_path), path := tmp_path / "book.xlsx")
    assert schedule_in(path) == schedule_of(assessment)
    fixed = {(row["Check"], row["Band"]) for row in rows(path, "Checks") if row["Worked out on"].startswith("Fixed")}
    assert fixed == {("Bund", "not assessed"), ("Sides of the pit", "not assessed")}
    book = openpyxl.load_workbook(path)
    assert {cell.data_type for column in "CDEF" for cell in book["Works"][column][5:]} == {"f"}
    assert book["Verdict"]["A4"].data_type == "f"
    number = next(cell for cell in book["Cuts"][5] if cell.value == "Moment").offset(row=1)
    assert (number.data_type, number.font.italic) == ("n", True)


def test_a_site_with_only_earthworks_has_a_workbook(tmp_path):
    written(make_site(tmp_path, {"probes.csv": None, "spoil.csv": SPOIL.format(placed=1)}), path := tmp_path / "b.xlsx")
    by_hand = 8 / (10 * (1 + 1.3 * 1) * np.sin(np.radians(4)) / 2)
    assert rows(path, "Spoil")[0]["Floating"] == pytest.approx(by_hand)


def test_a_probes_own_strength_does_not_follow_its_materials_even_where_they_are_equal(tmp_path):
    probes = landscapes.probes(span=(100, 200), slope="4,8").replace("slope_deg", "slope_deg,cu_kpa")
    yard = landscapes.geojson((shapely.box(140, 140, 160, 160), {"id": "Yard"}))
    written(make_site(tmp_path, {"probes.csv": probes, "gis/footprints.geojson": yard}), path := tmp_path / "b.xlsx")
    book = openpyxl.load_workbook(path)
    assert book["Factors"]["G6"].value == 8
    assert any("parameters_changed" in cell.value for cell in book["Checks"]["H"][5:])


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    """For each trial: the workbook as LibreOffice works it out, and the site and workbook that it should match."""
    folder, books, built = tmp_path_factory.mktemp("trials"), {}, {}

    def trial(name, make, start="", *typed, names=None, **change):
        path = folder / f"built {name}.xlsx"
        built[name] = (written(make(folder / name, **change), path), path) if make else (None, None)
        books[name] = edited(built[start or name][1], *typed, **names or {})

    trial("typed", typed_site)
    trial("weaker", typed_site, "typed", names={"cu_peat": 3.5}, cu=3.5)
    keys = {"floating_roads": {"acceptable_fos": 1.1}, "weak_layer": {"cu_kpa": 3.5, "thickness_m": 0.6}}
    keys |= {"cuts": {"acceptable_fos": 1.6}, "scheme": "load_factor: 2", "live": 30, "placed": 1.4, "depth": 30}
    trial("stronger", typed_site, "typed", *TYPED, names=RULES | {"cu_peat": 17}, cu=17, **keys)
    trial("eurocode", typed_site, analysis=EUROCODE)
    factored = EUROCODE | {"partial_factors": {"cu": 2}}
    trial("factored", typed_site, "eurocode", names={"partial_cu_1": 2, "partial_cu_2": 2}, analysis=factored)
    trial("recut", None, "typed", ("Cuts", "T1", "Face (°)", 89), ("Floating roads", "Rock", "Depth z (m)", 1))
    trial("resoiled", None, "typed", ("Factors", "T1", "cu (kPa)", 7))
    trial("mapped", mapped_site)
    trial("soft", mapped_site, "mapped", names={"cu_peat": 2.6}, peat={"cu_kpa": 2.6})
    trial("loaded", mapped_site, "mapped", names={"surcharge": 48}, surcharge_kpa=48)
    trial("firm", None, "soft", names={"cu_peat": 8})
    built["firm"] = built["mapped"]
    trial("reprobed", None, "mapped", ("Factors", "P200-200", "Depth z (m)", 1.4))
    trial("soiled", soiled_site)
    trial("softened", None, "soiled", names={"cu_firm": 3.5})
    trial("faced", faced_site)
    trial("stored", stored_site)
    trial("searched", searched)
    trial("searched again", None, "searched", names={"cu_peat": 7.9})
    return {name: (path, *built[name]) for name, path in recalculated(folder, books).items()}


@pytest.mark.office
@pytest.mark.parametrize("name", ["typed", "eurocode", "mapped", "faced", "stored", "searched"])
def test_libreoffice_gets_the_reports_value_in_every_cell(trials, name):
    found, assessment, built = trials[name]
    assert differences(cells(found), cells(built)) == {}
    assert cells(found)["Verdict", "A4"] == f"{assessment.outcome.headline}."


@pytest.mark.office
@pytest.mark.parametrize("name", ["weaker", "stronger", "factored"])
def test_a_change_gives_what_the_site_does_when_it_is_built_with_it(trials, name):
    found, assessment, built = trials[name]
    assert differences(cells(found), results_in(built)) == {}
    assert schedule_in(found) == schedule_of(assessment) != schedule_of(trials["typed"][1])


@pytest.mark.office
@pytest.mark.parametrize("name", ["soft", "loaded", "firm"])
def test_the_ground_under_the_works_follows_a_change_to_wherever_then_governs(trials, name):
    found, assessment, _ = trials[name]
    assert schedule_in(found) == schedule_of(assessment)
    places = {each: trials[each][1].results["schedule"].rows["Spur"]["place"] for each in ("soft", "loaded")}
    assert places["soft"] != places["loaded"]


@pytest.mark.office
def test_what_a_change_puts_out_of_date_cannot_pass(trials):
    def bands(name, check):
        return {(row["Band"], row["Out of date"]) for row in rows(trials[name][0], "Checks") if row["Check"] == check}

    assert bands("searched", "Cross-section") == {("acceptable", "no")}
    assert bands("searched again", "Cross-section") == {("not assessed", "yes")}
    assert cells(trials["searched again"][0])["Verdict", "A4"] == "The assessment is incomplete."
    assert rows(trials["resoiled"][0], "Cuts")[0]["Band"] == "not assessed"  # The face takes its element's soil.
    assert rows(trials["recut"][0], "Floating roads")[6]["Band"] == "not assessed"  # It now needs a section.
    assert [schedule_in(trials[name][0])["T1"][0] for name in ("typed", "recut")] == ["acceptable", "not assessed"]
    assert [schedule_in(trials[name][0])["T1"][0] for name in ("soiled", "softened")] == ["acceptable", "not assessed"]
    for sheet in ("Floating roads", "Spoil"):  # Each has the default soil, which is no longer the worst.
        assert [rows(trials[name][0], sheet)[0]["Out of date"] for name in ("soiled", "softened")] == ["no", "yes"]
    assert [schedule_in(trials[name][0])["Yard"][0] for name in ("mapped", "reprobed")] == [
        "acceptable",
        "not assessed",
    ]
