import math

import openpyxl
import pytest

from peatdocs.assessment.infinite_slope.cases import CASES
from peatdocs.publish.office import workbook
from peatdocs.report.cover import cover
from tests import landscapes
from tests.publish.office.spreadsheets import cells, differences, edited, recalculated, results_in, written
from tests.support import PEAT, SITES, assessed, make_site

FILES = {
    "probes.csv": (
        "id,peat_depth_m,slope_deg,cu_kpa,material\n=1+1,1.2,4,,\nFlat,1,0,,\nBare,No peat,,,\nNo slope,1,,,\n"
        "No depth,,4,,\nOwn,2,9,3,\nBound,>3,6,,\nLight,2,7,,R1C1 peat\nSilt,1,20,,silt\n<r>a&b</r>,1,11,,\n"
        "Level silt,1,0,,silt"
    ),
    "infrastructure.csv": (
        "id,kind,peat_depth_m,slope_deg,watercourse_distance_m,sensitive\nT1,turbine,1.5,12,50,yes\n"
        "T2,turbine,2,9,100 - 150,\nT3,turbine,No peat,,150,\nT4,turbine,1,0,51,\nT5,turbine,1,,,\nT6,turbine,1,16,20,"
    ),
    "risk.csv": (
        "element,factor,probability_pre,probability_post,impact_pre,impact_post\n"
        "T1,2,4,2,,\nT1,3,0,0,,\nT2,2,5,5,5,\nT2,3,3,3,,1\nT5,2,2,1,,"
    ),
    "mechanisms.csv": (
        "element,mechanism,likelihood_pre,impact_pre,likelihood_post,impact_post\n"
        "T1,bog burst,5,5,2,5\nT2,bog burst,0,3,0,3"
    ),
}
MATERIALS = {
    "peat": PEAT,
    "R1C1 peat": PEAT | {"unit_weight_kn_m3": 9},
    "silt": {"unit_weight_kn_m3": 18, "cohesion_kpa": 2, "friction_angle_deg": 27},
}
OWN_SCORES = "matrix: [[1, 1, 2, 3, 5], [1, 2, 5, 8, 11], [2, 5, 9, 12, 17], [3, 8, 12, 17, 20], [5, 11, 17, 20, 25]]"
OWN_RATINGS = "matrix: [" + "[Negligible, Low, Low, Medium, High], " * 4 + "[High, High, High, High, High]]"
VARIANTS = {
    "global": ({}, None),
    "own limits and scores": ({"acceptable_fos": 1.4, "acceptable_fos_undrained": 1.5, "water_level": 0.9}, OWN_SCORES),
    "one combination": ({"approach": "ec7-da1-c2", "partial_factors": {"cu": 1.5}}, OWN_RATINGS),
    "two combinations": ({"approach": "ec7-da1"}, None),
}


def site_of(folder, variant="global", cu=8):
    analysis, scheme = VARIANTS[variant]
    materials = MATERIALS | {"peat": PEAT | {"cu_kpa": cu}}
    return make_site(folder, FILES | {"schemes/register.yml": scheme}, materials=materials, analysis=analysis)


def table(path, name):
    return list(openpyxl.load_workbook(path, data_only=True)[name].iter_rows(min_row=6, values_only=True))


def shown(value):
    return "–" if math.isnan(value) else "∞" if math.isinf(value) else pytest.approx(value, rel=1e-12)


def test_every_factor_and_risk_is_a_formula_that_holds_the_reports_value(tmp_path):
    path = tmp_path / "calculations.xlsx"
    results = written(site_of(tmp_path), path).results
    for row, ours in zip(table(path, "Factors"), results["stability"].locations.to_dict("records"), strict=True):
        assert list(row[10:16]) == [*(shown(ours[key]) for key in (*CASES, "governing")), ours["band"]]
    for row, ours in zip(table(path, "Risks"), results["register"].rows.to_dict("records"), strict=True):
        assert [*row[5:7], *row[9:]] == [
            shown(ours["risk_pre"]),
            ours["rating_pre"],
            shown(ours["risk_post"]),
            ours["rating_post"],
        ]
    book = openpyxl.load_workbook(path)
    for name, columns in (("Factors", "KLMNOP"), ("Risks", "FGJK"), ("Mechanisms", "EFIJ")):
        assert {cell.data_type for column in columns for cell in book[name][column][5:]} == {"f"}
    assert book["Factors"]["G6"].value == "=cu_peat"
    ((sheet, address),) = book.defined_names["cu_peat"].destinations
    assert book[sheet][address].value == 8


def test_text_stays_text(tmp_path):
    site = site_of(tmp_path)
    assessment = assessed(site)
    assessment.results["stability"].locations.loc[0, "label"] = "T\x01\x1b1"
    workbook.write(assessment, cover(assessment), tmp_path / "book.xlsx")
    ids = {cell.value: cell.data_type for cell in openpyxl.load_workbook(tmp_path / "book.xlsx")["Factors"]["A"][5:]}
    assert [ids[name] for name in ("=1+1", "<r>a&b</r>", "T  1")] == ["s"] * 3


@pytest.mark.office
def test_libreoffice_gets_our_value_in_every_cell_also_after_cu_is_changed(tmp_path):
    books, expected = {}, {}
    sites = {name: site_of(tmp_path / name, name) for name in VARIANTS} | {"real": SITES / "slieveacurry"}
    for name, site in sites.items():
        written(site, ours := tmp_path / f"ours {name}.xlsx")
        books[name], expected[name] = edited(ours), cells(ours)
        if name in VARIANTS:
            books[f"weak {name}"] = edited(ours, cu_peat=5.5)
            written(site_of(tmp_path / f"weak {name}", name, cu=5.5), ours)
            expected[f"weak {name}"] = results_in(ours)
    assert expected["weak global"]["Risks", "G6"] != expected["global"]["Risks", "G6"]
    for name, path in recalculated(tmp_path, books).items():
        assert differences(cells(path), expected[name]) == {}, name


def test_a_distance_that_was_measured_on_the_map_is_an_input(tmp_path):
    files = {
        "infrastructure.csv": landscapes.elements(("T1", 200, 200)),
        "gis/watercourses.geojson": landscapes.geojson(landscapes.line((280, 0), (280, 400))),
    }
    written(make_site(tmp_path, files), path := tmp_path / "calculations.xlsx")
    (element,) = table(path, "Elements")
    assert element[3:6] == (80, "no", 3)
