"""The Peat Management Plan's figures, against closed forms, and the words that they choose."""

import math

import numpy as np
import pytest
import shapely

import peatdocs
from peatdocs.assessment.peat_management import spread
from peatdocs.publish.pdf import contents
from peatdocs.report.compose import compose_all
from tests.assessment.terrain.test_balance import PAD, SPOIL, found, outlines
from tests.landscapes import line
from tests.layouts import roads, turbine
from tests.publish.office import spreadsheets
from tests.support import assessed, codes, make_site, report_text

CARBON = {"carbon": {"dry_density_t_m3": 0.12, "carbon_fraction": 0.5}}
FILES = {
    **outlines(
        (PAD, {"id": "T1", "part": "hardstanding"}),
        (shapely.box(220, 180, 230, 205), {"id": "T1", "part": "laydown", "permanent": "no"}),
    ),
    **roads(line((120, 150), (220, 150)), construction="floating"),
    **outlines((shapely.box(120, 240, 170, 250), {"id": "Hags", "placed_depth_m": 1}), layer="restoration"),
    "spoil.csv": SPOIL + "Pit,borrow pit,0,1,1.5,1000\nHeap,floating,1,7,1,9000\n",
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """On 2 m of peat, 1,000 m² of permanent works and 250 m² of temporary, with room for 1,250 m³ of catotelm."""
    return found(tmp_path_factory.mktemp("plan"), FILES, peat_management=CARBON)


@pytest.fixture(scope="module")
def documents(site):
    return compose_all(site)


def words(assessment):
    return report_text(compose_all(assessment)[1])


def test_each_use_has_its_layers_and_what_is_temporary_goes_back(site):
    rows = site.results["peat_management"].tables()["peat_management"]
    assert rows[["id", "part", "permanent"]].to_numpy().tolist() == [
        ["T1", "hardstanding", True],
        ["T1", "laydown", False],
        ["R1", "track", True],
    ]
    wanted = [[1000, 0, 500, 1500, 1750], [250, 0, 125, 375, 500], [500, 0, 0, 0, 0]]
    volumes = rows[["area_m2", "peaty_soil_m3", "acrotelm_m3", "catotelm_m3", "reused_m3"]]
    assert volumes.to_numpy() == pytest.approx(np.array(wanted))


def test_each_layer_has_its_surplus_or_its_shortfall(site):
    layers = site.results["peat_management"].by_layer.set_index("layer")
    assert layers["surplus_m3"].tolist() == pytest.approx([0, 0, 250, 250])
    assert layers["shortfall_m3"].tolist() == pytest.approx([0, 250, 0, 250])


def test_the_carbon_is_volume_times_density_times_fraction(site):
    plan = site.results["peat_management"]
    assert (plan.carbon_t, plan.co2_t) == pytest.approx((150, 550))
    assert plan.carbon["peat_m3"].tolist() == pytest.approx([2500, 0])


def test_the_calculator_gets_lengths_areas_and_depths(site):
    rows = site.results["peat_management"].for_calculator.set_index("part")
    assert rows.loc["track", ["length_m", "width_m", "mean_depth_m", "peat_m3"]].tolist() == pytest.approx(
        [100, 5, 2, 0]
    )
    assert rows.loc["hardstanding", ["count", "area_m2", "peat_m3"]].tolist() == pytest.approx([1, 1000, 2000])


def test_the_plan_and_the_report_say_the_same(documents):
    report, plan = map(report_text, documents)
    for said in ("excavate about 2,500 m³ of peat", "can take 2,000 m³, but about 250 m³ has no place"):
        assert said in report and said in plan
    assert "150 tonnes of carbon" in plan and "a stock, and not an emission" in plan
    assert "Leave the surface unbroken under R1" in plan and "cable" not in plan
    assert "the data issued with this report" not in plan


def test_the_plans_contents_keep_to_one_page_and_the_reports_keep_their_lists(documents):
    report, plan = map(contents.entries, documents)
    assert contents._height_mm(plan) <= contents._PAGE_MM
    assert "Plans, at A3" in [line.title for line in plan]
    assert "Tables" in [line.title for line in report]


def test_the_plan_says_what_is_buried_and_what_rests_on_no_check(tmp_path):
    bed = outlines((shapely.box(120, 240, 140, 265), {"id": "Bed", "placed_depth_m": 2}), layer="restoration")
    text = words(found(tmp_path, bed, 0.6, peat_management={}))
    assert (
        "The balance is not shown to be sufficient, since some of the storage has not been checked. The places for "
        "reuse and storage would hold 1,000 m³, but none of that room can be relied on until its stability is shown."
    ) in text
    assert "to spare" not in text
    assert "no room at the surface for 250 m³ of the acrotelm" in text


def test_the_range_moves_every_depth_by_its_error(site):
    ends = spread._spread(site.results["balance"], lambda x, y: np.full(x.shape, 0.2), 0.2)
    assert (ends.shallower.peat_m3, ends.deeper.peat_m3) == pytest.approx((1250 * 1.8, 1250 * 2.2))
    assert (ends.shallower.surplus_m3, ends.deeper.surplus_m3) == pytest.approx((50, 450))


def test_uneven_peat_gives_a_range_and_classes_of_depth(tmp_path):
    def depth(x, y):
        return round(0.2 + (x - 100) / 125 + (0.3 * math.sin(x * y) if y > 210 else 0), 3) if x > 125 else 0.2

    assessment = found(tmp_path, {}, depth, peat_management={})
    plan = assessment.results["peat_management"]
    # Under the pad the depth is 1 m at its middle, x = 200, and rises evenly.
    assert plan.depth_classes["works_share"].tolist()[:4] == pytest.approx([0, 0, 0.5, 0.5], abs=0.025)
    east, north = np.meshgrid(np.arange(511_181, 511_220, 2), np.arange(680_181, 680_205, 2))
    error = 1000 * assessment.results["depth_error"].standard_error(east, north).mean()
    assert plan.spread.deeper.peat_m3 - plan.balance.peat_m3 == pytest.approx(error, rel=0.1)
    assert plan.carbon is None and "The carbon has not been worked out" in words(assessment)


def test_an_element_with_no_outline_has_no_volume_and_not_a_zero(tmp_path):
    files = {"infrastructure.csv": turbine(id="T2", x=260, peat_depth_m=2, slope_deg=1)}
    assessment = found(tmp_path, files, peat_management=CARBON)
    tables = assessment.results["peat_management"].tables()
    assert tables["peat_management"].set_index("id").loc["T2", ["catotelm_m3", "reused_m3"]].isna().all()
    assert math.isnan(tables["carbon"].set_index("id")["carbon_t"]["T2"])
    assert "peat-plan-incomplete" in codes(assessment.findings)
    assert "would excavate at least 2,000 m³" in words(assessment)


def test_the_bare_key_asks_for_a_plan_which_says_what_it_lacks(tmp_path):
    folder = make_site(tmp_path)
    assert "peat_management" not in peatdocs.check(folder).tables
    with (folder / "site.yml").open("a", encoding="utf-8") as file:
        file.write("peat_management:\n")
    assert "No volume of peat could be worked out, since the layout has no footprints" in words(assessed(folder))


@pytest.mark.office
def test_the_sheet_recalculates_to_the_plan_and_follows_a_change(site, tmp_path):
    path = tmp_path / "written.xlsx"
    spreadsheets.written(site, path)
    changed = spreadsheets.edited(path, ("Spoil", "Pit", "Area (m²)", 2000), peat_bulking=1.1, peat_dry_density=0.2)
    thin = spreadsheets.edited(path, peat_cover=0.1)
    again = spreadsheets.recalculated(tmp_path, {"same": spreadsheets.edited(path), "changed": changed, "thin": thin})
    saved = {place: value for place, value in spreadsheets.cells(path).items() if place[0] == "Peat plan"}
    assert spreadsheets.differences(spreadsheets.cells(again["same"]), saved) == {}
    cells = spreadsheets.cells(again["changed"])
    beside = {value: cells.get((sheet, f"B{at[1:]}")) for (sheet, at), value in cells.items() if at[0] == "A"}
    assert beside["Stock of carbon in what is dug (t)"] == pytest.approx(250)
    # The hags pass, so they are filled first, with 250 m³ of catotelm under 250 m³ of cover. The pit is not assessed.
    # It takes the other 1,400 m³, which needs 700 m³ of cover, and there is 550 m³ of acrotelm in all.
    assert beside["The room for what is dug is"] == "unproven"
    assert beside["Cover that is lacking (m³)"] == pytest.approx(250 + 700 - 550)
    # The two places with room have 1,500 m² of surface, so 350 m³ of the acrotelm is buried.
    cells = spreadsheets.cells(again["thin"])
    beside = {value: cells.get((sheet, f"B{at[1:]}")) for (sheet, at), value in cells.items() if at[0] == "A"}
    assert beside["All acrotelm on top (m³)"] == pytest.approx(150)
    assert beside["The room for what is dug is"] == "unproven"
