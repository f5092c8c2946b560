"""The worked examples of ``docs/methods``: the program gives the figures that were worked by hand for the pages."""

import math

import numpy as np
import pytest
import shapely

from peatdocs.calc import excavation, movement, proof_load
from peatdocs.calc.terrain.coverage import ProbePlaces
from peatdocs.calc.terrain.depth_surface import DepthModel
from peatdocs.calc.terrain.slope import SlopeModel
from tests import landscapes as land
from tests.sections import section_site
from tests.support import ROOT, assessed, make_site

CASES = ("undrained_1", "undrained_2", "drained_1", "drained_2")
ELEMENT = "id,kind,easting,northing,peat_depth_m,slope_deg\nT1,turbine,511300,680300,2,{slope}\n"


def page(name):
    return (ROOT / "docs" / "methods" / f"{name}.md").read_text(encoding="utf-8")


def first_block(name, language="csv"):
    return page(name).split(f"```{language}\n")[1].split("```")[0]


def agree(name, by_hand, found):
    """Each figure is on the page, and is what the program found, to the places that are printed."""
    for figure, value in zip(by_hand.split(), found, strict=True):
        places = len(figure.partition(".")[2])
        assert f"{value:,.{places}f}" == figure
        assert figure in page(name)


def tables_of(assessment):
    """Every result file, by name."""
    results = [result for result in assessment.results.values() if result is not None]
    return {name: table for result in results for name, table in result.tables().items()}


def tables(site):
    return tables_of(assessed(site))


def test_a_circle_under_a_strip_load(tmp_path):
    ground = {
        "layers": [{"material": "peat", "strength": "undrained", "top": [[-12, 0], [16, 0]]}],
        "base": [[-12, -4], [16, -4]],
        "loads": [{"from_m": 0, "to_m": 4, "kpa": 30}],
        "methods": ["bishop"],
    }
    site = section_site(tmp_path, given=ground | {"circle": {"x": 0, "y": 3, "radius": 5}})
    factors = tables(site)["sections"].set_index("id")["fos"]
    agree("section-methods", "1.545", [factors["given"]])


def at_a_turbine(folder, slope, files=None, **keys):
    """The results for a turbine on 2 m of the usual peat."""
    files = {"probes.csv": None, "infrastructure.csv": ELEMENT.format(slope=slope)} | (files or {})
    return tables(make_site(folder, files, **keys))


def test_the_infinite_slope(tmp_path):
    found = at_a_turbine(tmp_path, 5)
    agree("infinite-slope", "4.61 3.07 2.40 3.38 3.39", found["fos"].loc[0, [*CASES, "cu_at_limit_kpa"]])
    agree("infinite-slope", "6.87", found["water"]["drained_at_0_percent"])


@pytest.mark.parametrize(("approach", "by_hand"), [("ec7-da1-c1", "2.19 1.81"), ("ec7-da1-c2", "1.99 1.92")])
def test_the_partial_factors(tmp_path, approach, by_hand):
    found = at_a_turbine(tmp_path, 5, analysis={"approach": approach})
    agree("eurocode-7", by_hand, found["fos"].loc[0, ["undrained_2", "drained_1"]])


def test_the_probability_of_failure(tmp_path):
    mean = 1.3 * 30 * math.sin(math.radians(10)) * math.cos(math.radians(10))
    rows = at_a_turbine(tmp_path, 10, reliability={"cu_kpa": {"mean": mean, "cov": 0.3}})["reliability"]
    worst = rows.set_index("case").loc["undrained_2"]
    agree("reliability", "0.75 22.75", [worst["beta"], 100 * worst["probability"]])


def test_the_worksheet_and_the_mechanisms(tmp_path):
    files = {"worksheet.csv": first_block("hazard-worksheet"), "mechanisms.csv": first_block("mechanisms")}
    found = at_a_turbine(tmp_path, 4, files)
    agree("hazard-worksheet", "19 30 63 4", found["hazard"].loc[0, ["score", "maximum", "percent", "likelihood"]])
    risks = found["mechanisms"][["risk_pre", "rating_pre", "risk_post", "rating_post"]].to_numpy().tolist()
    assert risks[0] == [12, "Substantial", 8, "Tolerable"]
    assert risks[3][:2] == [5, "Trivial"]


def test_the_laboratory(tmp_path):
    rows = tables(make_site(tmp_path, {"laboratory.csv": first_block("laboratory", "text")}))["laboratory_design"]
    agree("laboratory", "10.3 7", rows.set_index("parameter").loc[["unit_weight_kn_m3", "cu_kpa"], "measured"])
    assert rows["unsafe"].all()


def test_a_vertical_face():
    peat = {"cu": 8, "unit_weight": 10}
    whole = excavation.battered_face(**peat, height=2, face_angle_deg=90)
    crack = excavation.FloodedCrack(float(excavation.crack_depth(**peat, height=2)), 9.81)
    cracked = excavation.cracked_face(crack, **peat, height=2, face_angle_deg=90)
    height = excavation.cracked_vertical_height(**peat, water_unit_weight=9.81, limit=1.3)
    found = whole.moment, whole.horizontal, crack.depth, cracked.factor, height
    agree("excavations", "1.53 1.60 1.00 0.80 1.24", found)


def test_a_floating_road_and_a_repository(tmp_path):
    files = {
        "floating_roads.csv": "id,peat_depth_m,slope_deg,width_m,fill_m,fill_unit_weight_kn_m3,live_load_kpa,section\n"
        "Road,3,2,6,0.6,18,15,no\n",
        "spoil.csv": "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2\nStore,floating,2.1,5,1,5000\n",
    }
    found = tables(make_site(tmp_path, files))
    road = ["sliding", "bearing", "extrusion", "max_live_load_kpa"]
    agree("floating-roads", "3.80 1.51 1.60 16.8", found["floating_roads"].loc[0, road])
    agree("spoil", "2.71 0.85 0.59", found["spoil"].loc[0, ["fos", "fos_detailed", "depth_m"]])
    assert found["spoil"].loc[0, "band"] == "marginal"


@pytest.fixture(scope="module")
def hillside(tmp_path_factory):
    """The assessment of the hillside that is drawn in ``whole-site.md``."""
    streams = land.line((210, 400), (210, 100)), land.line((50, 100), (550, 100))
    files = {
        "probes.csv": land.probes(lambda x, y: x / 100),
        "infrastructure.csv": "id,kind,easting,northing,peat_depth_m\nT1,turbine,511300,680300,3\n",
        "risk.csv": first_block("risk-register"),
        "gis/watercourses.geojson": land.geojson(*streams),
        "gis/roads.geojson": land.geojson((land.line((100, 450), (400, 450)), {"id": "Road"})),
    }
    keys = {
        "materials": {"peat": {"unit_weight_kn_m3": 10, "cu_kpa": 4.4}},
        "sections": {"steepest_lines": 0},
        "realignments": {"enabled": False},
        "runout": {"enabled": False},
    }
    return assessed(land.site_on(tmp_path_factory.mktemp("hillside"), land.plane(5), files, **keys))


def test_the_map_the_road_and_the_path_on_the_hillside(hillside):
    found = tables_of(hillside)
    assert found["low_factor_areas"]["band"].tolist() == ["unstable"]
    agree("whole-site", "1.01", found["roads"]["factor"])
    assert found["roads"].loc[0, "under_limit_m"] == pytest.approx(110, abs=10)
    agree("whole-site", "90 200", found["elements"].loc[0, ["watercourse_distance_m", "flow_distance_m"]])


def test_the_move_on_the_hillside(hillside):
    move = tables_of(hillside)["micrositing"].set_index("id").loc["T1"]
    agree("whole-site", "1.27 35 2.65 1.39", move[["factor_before", "distance_m", "depth_after_m", "factor_after"]])
    assert (move["outcome"], move["bearing_deg"]) == ("clear", 270)


def test_the_register_and_the_zoning_on_the_hillside(hillside):
    risk = tables_of(hillside)["risk_summary"].set_index("id").loc["T1"]
    assert (risk["risk_pre"], risk["risk_post"], risk["band"]) == (9, 6, "marginal")
    grids = hillside.results["zoning"].rasters()
    cells = [511_251, 511_351], [680_301, 680_301]
    assert grids["zoning_likelihood"].nearest(*cells).tolist() == [3, 4]
    assert grids["zoning_consequence"].nearest(*cells).tolist() == [3, 3]


def test_the_volume_of_a_footprint(tmp_path):
    files = {
        "probes.csv": land.probes(lambda x, y: 2, spacing=100, slope=2),
        "gis/footprints.geojson": land.geojson((shapely.box(290, 290, 310, 310), {"id": "Pad"})),
    }
    dug = tables(land.site_on(tmp_path, None, files))["peat_volumes"]
    assert dug.loc[0, "volume_m3"] == pytest.approx(800 + 320 + math.pi * 16 * 2 / 3, rel=0.005)


def test_a_depth_a_slope_and_the_probes_along_a_road():
    agree("peat-depth", "1.6", DepthModel([0, 50, 0], [0, 0, 50], [1, 2, 3]).at([10], [10]))
    levels = land.grid(lambda x, y: 0.06 * x + 0.08 * y)
    agree("terrain", "5.7", SlopeModel(levels, 10).at([300], [300]))
    on_the_line = np.array([(x, 0.0) for x in range(0, 201, 50)])
    _, probed = ProbePlaces(on_the_line).on_track(land.line((0, 0), (200, 0)), 50, 10)
    assert (len(probed), probed.sum()) == (15, 5)


def test_a_stoppage_for_rain(tmp_path):
    wet = {10: 4, 11: 12, 12: 6, 13: 5}
    rows = [f"2026-09-{7 + hour // 24:02} {hour % 24:02}:00,{wet.get(hour, 0)}\n" for hour in range(72)]
    stoppages = tables(make_site(tmp_path, {"rainfall.csv": "time,rain_mm\n" + "".join(rows)}))["stoppages"]
    agree("rainfall", "46", stoppages["hours"])


def test_the_proof_load_and_a_marker_post():
    agree("construction-control", "27 54 81 108 124.2 140.4", 108 * proof_load.steps(count=4, factor=1.3))
    agree("construction-control", "26.6", [proof_load.mean_pressure(mass=108, length=13.3, width=3)])
    assert movement.daily_rate([0, 2, 3], [100, 108, 114])[1:].tolist() == [4, 6]
