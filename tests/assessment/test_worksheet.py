import csv
import math

import pytest

from peatdocs.calc import hazard
from peatdocs.findings import InputError
from peatdocs.inputs.load import read_site
from peatdocs.inputs.notation.worksheet import read_value
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.schemes.base import find
from peatdocs.inputs.schemes.worksheet import WorksheetScheme
from tests.support import PUBLISHED, ROOT, assessed, codes, errors_of, make_site, report_text

with (PUBLISHED / "floating-road" / "worksheet.csv").open(encoding="utf-8", newline="") as file:
    SOURCE = {int(row["item"]): row for row in csv.DictReader(file)}
SCHEME = WorksheetScheme.model_validate({})
JUDGED = (2, 14, 32, 42)
ELEMENTS = """\
id,kind,easting,northing,peat_depth_m,slope_deg,base_slope_deg
T1,turbine,511200,680400,1.5,2,4
T2,turbine,511900,680400,0,3,
T3,turbine,511500,680400,>0.8,0,
"""


def site(folder, rows, **files):
    sheet = "element,item,value,rating,reason\n" + "".join(f"{row}\n" for row in rows)
    named = {f"{name}.csv": text for name, text in files.items()}
    return make_site(folder, {"infrastructure.csv": ELEMENTS, "worksheet.csv": sheet, **named})


def items(assessment, element="T1"):
    rows = assessment.results["worksheet"].items
    return rows[rows["element"] == element].set_index("item")


def rating(item, text):
    return read_value(text, SCHEME.factors[item]).rating


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    rows = [
        f"T1,{item},{row['example_value']},{row['example_rating'] if item in JUDGED else ''},"
        for item, row in SOURCE.items()
    ]
    return assessed(site(tmp_path_factory.mktemp("example"), rows))


def test_the_published_example_scores_83_of_108(example):
    result = example.results["worksheet"]
    sections = result.sections[["score", "maximum"]].to_numpy().tolist()
    assert sections == [[18, 27], [14, 18], [23, 27], [11, 15], [17, 21]]
    overall = result.tables()["hazard"].iloc[0]
    assert overall[["element", "score", "maximum", "likelihood"]].tolist() == ["T1", 83, 108, 5]
    assert round(overall["percent"]) == 77


def test_every_published_rating_comes_out(example):
    found = {item: "" if math.isnan(value) else f"{value:g}" for item, value in items(example)["rating"].items()}
    assert found == {item: row["example_rating"] for item, row in SOURCE.items()}


def test_three_of_the_published_ratings_are_judgement_and_the_fourth_is_an_edge(example):
    sheet = items(example)
    assert sheet.index[sheet["overridden"]].tolist() == [14, 32, 42]
    assert sheet.loc[[2, 14, 42], "scheme_rating"].tolist() == [3, 2, 1]
    assert math.isnan(sheet.loc[32, "scheme_rating"])
    assert codes(example.findings).count("rating-overridden") == 3


def test_the_report_shows_overrides_and_prints_the_scheme(example):
    text = report_text(example)
    assert "42 | Peat workings | forestry | 2 | Overridden: the scheme gives 1" in text
    assert "1 | Peat depth (m) | under 0.5 | 0.5 to under 1 | 1 to under 2 | 2 or more" in text
    assert "comparative and uncalibrated" in text
    assert "slides calls for attention at" in text


@pytest.mark.parametrize("item", SOURCE)
def test_each_published_band_has_its_rating_and_each_edge_the_worse(item):
    for expected in range(4):
        band = SOURCE[item][f"rating_{expected}"]
        if band[:1].isdigit() and "-" in band:
            low, high = map(float, band.split("-"))
            assert rating(item, str((low + high) / 2)) == expected
            assert max(rating(item, str(low)), rating(item, str(high))) == expected + 1
        elif band:
            assert rating(item, band) == expected


@pytest.mark.parametrize(
    ("item", "text", "expected"),
    [
        (1, "0,4", 0), (1, "0.2 – 1.2 m", 2), (1, "150 cm", 2), (1, "No peat", 0), (1, "<0.5", 0), (1, "≤0.5", 1),
        (2, "1,200%", 2), (3, ">20", 0), (3, "≥ 20 kPa", 1), (4, "Fibrous to amorphous", 3),
        (5, "collapse at 3.5 m", 2), (14, "4°", 2), (16, "Yes, 4 degrees", 2), (18, "planar to concave", 1),
        (20, "∞", 0), (32, "30 mm", 2), (41, "dry heather; rushes", 2), (37, "no", None),
        (1, "n/a", None), (1, "-", None),
    ],
)  # fmt: skip
def test_values_are_read_as_people_type_them(item, text, expected):
    assert rating(item, text) == expected


@pytest.mark.parametrize(
    ("item", "text"),
    [(1, "-1"), (1, "1,500"), (1, "2 kPa"), (14, "95"), (6, "3"), (18, "planar"), (6, "no?"), (1, "nan")],
)
def test_a_doubtful_value_is_not_guessed(item, text):
    with pytest.raises(RefusedError):
        rating(item, text)


@pytest.mark.parametrize(("score", "likelihood"), [(8, 0), (9, 1), (18, 2), (27, 3), (36, 4), (45, 4), (46, 5)])
def test_the_edges_of_the_likelihoods(score, likelihood):
    ratings = [3] * (score // 3) + [score % 3]
    percent = hazard.score([*ratings, *[0] * (20 - len(ratings)), None]).percent
    assert find(SCHEME.likelihoods, percent).likelihood == likelihood


def test_known_items_fill_themselves_and_say_where_from(tmp_path):
    sheet = items(assessed(site(tmp_path, ["T1,1,,,", "T1,6,no,,"])))
    # The base is the steeper, at 4°: F = cu / ((10 × 1.5 + q) × 0.06959), with q = 0 or 13 kPa.
    values = {1: "1.50", 3: "8.0", 14: "2.0", 15: "4.0", 20: "4.31", 21: "2.40", 22: "2.31", 23: "1.28"}
    assert sheet["value"][sheet["origin"] != ""].to_dict() == values
    assert sheet.loc[list(values), "rating"].tolist() == [2, 2, 1, 2, 0, 0, 1, 2]
    assert sheet.loc[1, "origin"] == "infrastructure.csv"
    assert sheet.loc[20, "origin"] == "Computed for 4.0° and 1.5 m"


def test_a_weaker_vane_nearby_sets_the_strength(tmp_path):
    vanes = "id,depth_m,cu_kpa,easting,northing,in_peat\n"
    vanes += "V1,1,4.5,511230,680400,\nV2,1,2,511260,680400,\nV3,2,3,511200,680400,no"
    strength = items(assessed(site(tmp_path, ["T1,6,no,,"], vanes=vanes))).loc[3]
    assert (strength["value"], strength["rating"]) == ("4.5", 3)
    assert "V1" in strength["origin"]


def test_no_peat_has_no_factors_and_a_lower_bound_takes_its_worst(tmp_path):
    assessment = assessed(site(tmp_path, ["T2,6,no,,", "T3,6,no,,"]))
    assert items(assessment, "T2")["rating"].dropna().index.tolist() == [1, 6, 14]
    assert items(assessment, "T3").loc[[1, 20], ["value", "rating"]].to_numpy().tolist() == [["over 0.8", 3], ["∞", 0]]


def test_a_floating_road_and_its_section_fill_items_24_to_28(tmp_path):
    roads = (
        "id,element,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,fill_friction_angle_deg,"
        "section\nR1,T1,2,3,5,0.5,20,10,35,yes\n"
    )
    files = {
        "infrastructure.csv": ELEMENTS,
        "floating_roads.csv": roads,
        "worksheet.csv": "element,item,value\nT1,6,no",
    }
    assessment = assessed(make_site(tmp_path, files, sections={"methods": ["bishop", "fe"]}))
    sheet, section = items(assessment), assessment.results["sections"].roads.iloc[0]
    # S = 10 + 1.3 × 10 = 23 kPa. Sliding is 4.5 / (43 × 0.05226), and bearing is 5.71 × 8 / 23.
    assert sheet.loc[[24, 25], "value"].tolist() == ["2.002", "1.99"]
    assert sheet.loc[[24, 25], "rating"].tolist() == [0, 1]
    passed_on = [
        assessment.results["floating_roads"].roads["extrusion"][0],
        *section[["limit_equilibrium", "finite_element"]],
    ]
    assert sheet.loc[[26, 27, 28], "value"].astype(float).tolist() == pytest.approx(passed_on, abs=0.005)
    assert all("R1" in origin for origin in sheet.loc[24:28, "origin"])


def test_a_typed_value_wins_with_a_warning_if_it_is_kinder_than_the_data(tmp_path):
    assessment = assessed(site(tmp_path, ["T1,1,0.3,,", "T1,14,9,,", "T1,20,n/a,,"]))
    assert items(assessment).loc[[1, 14], "rating"].tolist() == [0, 3]
    assert math.isnan(items(assessment).loc[20, "rating"])
    assert [found.line for found in assessment.findings if found.code == "worksheet-disagrees"] == [2]
    assert "sparse-worksheet" in codes(assessment.findings)


def test_a_worksheet_with_nothing_rated_has_no_likelihood(tmp_path):
    assessment = assessed(make_site(tmp_path, {"worksheet.csv": "element,item,value\nSomewhere,6,\n"}))
    assert assessment.results["worksheet"].tables()["hazard"]["likelihood"].isna().all()
    assert "Not rated" in report_text(assessment, "risk")


def test_every_fault_is_found_at_once_while_reading(tmp_path):
    folder = site(tmp_path, ["T1,43,no,,", "T1,4,amorphus,,", "T9,6,no,,", "T1,6,no,4,", "t1,6,yes,,"])
    with pytest.raises(InputError, match="Did you mean 'amorphous'"):
        read_site(folder)
    found = sorted((error.line, error.column) for error in errors_of(folder))
    assert found == [(2, "item"), (3, "value"), (4, "element"), (5, "rating"), (6, "item")]


def test_a_site_may_change_add_and_remove_items(tmp_path):
    scheme = "changed_items:\n  1:\n  43: {name: Sheep tracks, section: Land use, words: {0: [few], 3: [many]}}\n"
    files = {"schemes/worksheet.yml": scheme, "worksheet.csv": "element,item,value\nP1,43,many\n"}
    assessment = assessed(make_site(tmp_path, files))
    assert items(assessment, "P1").index.tolist() == list(range(2, 44))
    assert "43 | Sheep tracks | few |  |  | many" in report_text(assessment, "risk-method")


def test_the_manual_lists_the_scheme_as_it_is():
    page = (ROOT / "docs" / "methods" / "hazard-worksheet.md").read_text(encoding="utf-8")
    assert all(" | ".join(map(str, row.values())) in page for row in SCHEME.criteria)
