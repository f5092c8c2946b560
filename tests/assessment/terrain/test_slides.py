"""Sources, what they reach and their risk, on small sites. The routing itself is tested in ``calc/test_runout.py``."""

import math

import numpy as np
import pytest
import shapely

from peatdocs.assessment.works.by_place import ByPlace
from peatdocs.inputs.field_data.row_findings import records
from tests.landscapes import ORIGIN, geojson, line, plane, probes, site_on, valley
from tests.layouts import LEAN, laid_out, pad, peat, turbine
from tests.support import assessed, chapter_text, codes, composed, errors_of, make_site, report_text

STRIP = shapely.box(200, 450, 400, 480)
NO_SPREAD = {"spread_deg": {"least": 0, "most": 0}}


def supposed(*outlines):
    return {"gis/sources.geojson": geojson(*outlines or [(STRIP, {"id": "S1", "depth_m": 2, "likelihood": 4})])}


def receptors(**shapes):
    return {"gis/receptors.geojson": geojson(*((shape, {"name": name}) for name, shape in shapes.items()))}


def by(table, key):
    return {row[key]: row for row in records(table)}


def sources_of(assessment):
    return by(assessment.results["runout"].sources, "source")


def bare(folder, surface, files, **keys):
    """A site with few probes and little else, for outlines that need only its levels."""
    coarse = {"depth_surface": {"cell_m": 25}, "zoning": {"enabled": False}}
    return site_on(folder, surface, {"probes.csv": probes(spacing=100)} | files, **LEAN | coarse | keys)


def hillside(folder, files, **runout):
    return bare(folder, plane(3), files, runout=NO_SPREAD | runout)


@pytest.fixture(scope="module")
def strip(tmp_path_factory):
    """60 m³ for each metre across the slope, which runs 120 m at a deposit of 0.5 m and 300 m at 0.2 m."""
    below = {
        "near": shapely.Point(300, 370),
        "tiny": shapely.box(251, 251, 251.5, 251.5),
        "lane": line((100, 200), (500, 200)),
        "far": shapely.Point(300, 100),
        "above": shapely.Point(300, 510),
        "aside": shapely.Point(440, 400),
    }
    files = (
        supposed()
        | receptors(**below)
        | {"gis/footprints.geojson": geojson((shapely.box(280, 280, 320, 300), {"id": "T1"}))}
    )
    stated = [{"source": "s1", "measures": "Build a *catch* wall.", "likelihood": 1}]
    return assessed(hillside(tmp_path_factory.mktemp("strip"), files, mitigation=stated))


def test_each_receptor_has_its_distance_its_depth_and_whether_it_is_reached(strip):
    found = by(strip.results["runout"].arrivals, "receptor")
    for name, distance, cases in (
        ("near", 80, "every"),
        ("tiny", 198.5, "some"),
        ("lane", 250, "some"),
        ("T1", 150, "some"),
    ):
        assert (found[name]["reached"], found[name]["reached_in"].split()[0]) == (True, cases)
        assert found[name]["distance_m"] == pytest.approx(distance, abs=3)
        # It is met when the debris is still up to 10 m short of it.
        assert 60 / distance < found[name]["deposit_m"] < 60 / (distance - 15)
    for name, distance in (("far", 350), ("above", 30), ("aside", math.hypot(40, 50))):
        assert (found[name]["reached"], found[name]["deposit_m"]) == (False, 0)
        assert found[name]["distance_m"] == pytest.approx(distance)


def test_a_source_has_its_area_its_volume_and_the_range_of_its_run(strip):
    row, cases = sources_of(strip)["S1"], strip.results["runout"].cases
    assert (row["area_m2"], row["volume_m3"]) == pytest.approx((6000, 12_000))
    assert (row["runout_least_m"], row["runout_m"]) == pytest.approx((120, 300), abs=5)
    assert np.allclose(cases[["on_ground_m3", "in_water_m3", "beyond_m3"]].sum(axis=1), 12_000)
    always, ever = shapely.area(strip.results["runout"].layers()["runout"].geometry)
    assert (always, ever) == pytest.approx((6000 + 12_000 / 0.5, 6000 + 12_000 / 0.2), rel=0.05)


def test_only_the_score_that_is_stated_is_lowered_and_a_part_below_is_not_green(strip):
    row, standing = sources_of(strip)["S1"], ByPlace.of(strip).standings["T1"]
    assert [row[key] for key in ("risk_pre", "rating_pre", "risk_post", "rating_post")] == [
        16,
        "Medium",
        4,
        "Negligible",
    ]
    assert (standing.row["band"], standing.tint, standing.needs_action) == ("acceptable", "", True)
    text = report_text(strip, "summary", "runout", "part-by-part")
    assert "The highest risk is Medium before mitigation, and Negligible after it." in text
    assert "S1 | 150 m below it | 12,000" in text and "Mitigation of source S1: Build a *catch* wall." in text
    assert "has not been assessed, so no distance" not in text


def test_the_summary_says_how_likely_how_big_what_is_reached_and_what_is_left(strip):
    lines = chapter_text(strip, "summary").splitlines()
    starts = ("How likely.", "How big.", "What it would reach.", "What risk is left.")
    likely, big, reached, left = (next(each for each in lines if each.startswith(start)) for start in starts)
    assert "No probability has been worked out." in likely
    assert "12,000 m³" in big
    assert all(name in reached for name in ("near", "tiny", "lane", "one part could")) and "far" not in reached
    assert "Negligible after it" in left


def test_a_sheet_asks_for_the_mitigation_of_only_the_sources_that_concern_its_part(tmp_path):
    slide = {"depth_m": 2, "likelihood": 5}
    files = supposed(*((shapely.box(x, 450, x + 60, 480), slide | {"id": f"S{x}"}) for x in (100, 400)))
    files |= receptors(lane=line((50, 380), (550, 380)))
    files |= {"gis/footprints.geojson": geojson((shapely.box(410, 400, 450, 420), {"id": "T1"}))}
    report = composed(hillside(tmp_path, files))
    assert "from sources S100 and S400 will be reduced" in report_text(report, "conclusions")
    assert "from source S400 will be reduced" in report_text(report, "part-by-part")


def test_measures_with_no_score_lower_nothing(tmp_path):
    files = supposed() | receptors(house=shapely.Point(300, 370))
    found = assessed(hillside(tmp_path, files, mitigation=[{"source": "S1", "measures": "Take care."}]))
    assert sources_of(found)["S1"]["risk_post"] == 16
    assert [each.code for each in found.recommendations["runout"]] == ["reduce-risk"]


def test_a_stream_takes_it_to_an_intake_and_a_lake_shore_but_not_up_a_tributary(tmp_path):
    water = [
        (line((302.5, 100), (302.5, 590)), {"name": "Burn"}),
        (line((302.5, 300), (100, 320)), {"name": "Side burn", "sensitive": "yes"}),
        (shapely.box(260, 40, 345, 100), {"name": "Loch"}),
    ]
    places = {"intake": shapely.Point(305, 200), "upstream": shapely.Point(305, 580), "pier": shapely.Point(348, 70)}
    files = supposed((shapely.box(330, 480, 360, 510), {"depth_m": 3})) | receptors(**places)
    found = assessed(bare(tmp_path, valley, files | {"gis/watercourses.geojson": geojson(*water)}))
    arrivals = by(found.results["runout"].arrivals, "receptor")
    assert {name for name, row in arrivals.items() if row["reached"]} == {"Burn", "intake", "Loch", "pier"}
    assert arrivals["intake"]["distance_m"] == pytest.approx(27.5 + 275, abs=15)


def test_what_leaves_the_terrain_is_not_called_safe(tmp_path):
    files = supposed((shapely.box(200, 100, 400, 130), {"id": "S1", "depth_m": 2, "likelihood": 4}))
    found = assessed(hillside(tmp_path, files | receptors(village=shapely.Point(300, -100))))
    row, (village,) = sources_of(found)["S1"], records(found.results["runout"].arrivals)
    assert (row["beyond_m3"], row["serious_pre"]) == (pytest.approx(200 * (60 - 100 * 0.2)), True)
    assert village["reached_in"] == "not known"
    summary = chapter_text(found, "summary")
    assert "The highest risk is Negligible or higher" in summary and "That is only a least value" in summary


def with_a_gap(surface, y):
    return lambda east, north: np.where((abs(north - y) < 8) & (abs(east - 300) < 60), np.nan, surface(east, north))


def test_what_lies_below_a_gap_in_the_levels_is_not_called_clear(tmp_path):
    def hill(x, y):
        return 300 - abs(y - 500) / 10

    places = {"below": shapely.Point(300, 370), "above": shapely.Point(300, 505), "over": shapely.Point(300, 580)}
    files = supposed((shapely.box(280, 450, 320, 480), {"depth_m": 2})) | receptors(**places)
    files |= pad(shapely.box(290, 340, 310, 360)) | {"gis/watercourses.geojson": geojson(line((0, 330), (600, 340)))}
    found = assessed(bare(tmp_path, with_a_gap(hill, 420), files))
    reached = {row["receptor"]: row["reached_in"] for row in records(found.results["runout"].arrivals)}
    assert [name for name in sorted(reached) if reached[name] == "no case"] == ["above", "over"]
    assert list(reached.values()).count("not known") == 3
    assert "Perhaps below it" in chapter_text(found, "part-by-part")


def test_nor_is_what_lies_further_down_a_stream_that_crosses_a_gap_or_the_edge(tmp_path):
    water = {"Burn": line((302.5, 590), (302.5, -50)), "River": line((590, 500), (700, -50), (0, -50))}
    water["Side burn"] = line((100, 590), (302.5, 570))
    files = supposed((shapely.box(330, 480, 360, 510), {"depth_m": 3})) | receptors(intake=shapely.Point(305, 200))
    files["gis/watercourses.geojson"] = geojson(*((shape, {"name": name}) for name, shape in water.items()))
    arrivals = assessed(bare(tmp_path, with_a_gap(valley, 400), files)).results["runout"].arrivals
    expected = {"Burn": "every case", "intake": "not known", "River": "not known", "Side burn": "no case"}
    assert dict(zip(arrivals["receptor"], arrivals["reached_in"], strict=True)) == expected


def test_an_area_above_a_gap_in_the_levels_is_a_source_for_the_works_below_it(tmp_path):
    def holed(x, y):
        return np.where(abs(y - 235) < 5, np.nan, bank(x, y))

    (row,) = sources_of(assessed(below_a_bank(tmp_path, 185, surface=holed))).values()
    assert (row["works"], row["leaves"], row["serious_pre"]) == ("T1", True, True)


def test_it_goes_through_a_level_lake_and_down_its_level_outflow(tmp_path):
    water = [(shapely.box(200, 250, 400, 400), {"name": "Loch"}), (line((300, 250), (300, 0)), {"name": "Outflow"})]
    files = supposed((shapely.box(280, 450, 320, 490), {"depth_m": 2})) | {"gis/watercourses.geojson": geojson(*water)}
    found = assessed(bare(tmp_path, lambda x, y: 100 + 0 * x + np.maximum(y - 400, 0) / 10, files))
    assert found.results["runout"].reached["receptor"].tolist() == ["Loch", "Outflow"]


def test_many_nearer_watercourses_do_not_crowd_out_a_house(tmp_path):
    ditches = geojson(*(line((x, 520), (x, 530)) for x in range(200, 402, 2)))
    files = supposed() | receptors(house=shapely.Point(590, 590)) | {"gis/watercourses.geojson": ditches}
    arrivals = assessed(hillside(tmp_path, files)).results["runout"].arrivals
    assert arrivals["group"].value_counts().to_dict() == {"watercourse": 100, "receptor": 1}


def test_an_outline_that_cannot_be_followed_is_listed_and_not_assessed(tmp_path):
    outlines = [
        (shapely.box(0, 0, 10, 10), {"id": "Unprobed"}),
        (shapely.box(700, 0, 750, 50), {"id": "Off", "depth_m": 1}),
    ]
    found = assessed(hillside(tmp_path, supposed(*outlines)))
    assert {name: (row["gap"], row["rating_pre"]) for name, row in sources_of(found).items()} == {
        "Unprobed": ("its depth is not known", "Not assessed"),
        "Off": ("it lies off the terrain", "Not assessed"),
    }
    assert codes(found.findings).count("source-not-followed") == 2
    assert "Source Off cannot be followed, since it lies off the terrain." in chapter_text(found, "runout")


def test_a_volume_on_probes_that_stopped_short_is_not_given_as_the_whole(tmp_path):
    files = supposed((STRIP, {"id": "S1", "likelihood": 4})) | receptors(house=shapely.Point(300, 250))
    found = assessed(hillside(tmp_path, files | {"probes.csv": probes(lambda x, y: ">0.5", spacing=100)}))
    row = sources_of(found)["S1"]
    assert (row["leaves"], row["depth_lower_bound"], row["whole_pre"], row["serious_pre"]) == (False, True, False, True)
    assert "the volume and the run there may be more" in chapter_text(found, "runout")


def test_an_outline_on_a_site_with_no_terrain_still_has_its_volume(tmp_path):
    found = assessed(bare(tmp_path, None, supposed((STRIP, {"id": "S1"}))))
    assert sources_of(found)["S1"]["volume_m3"] == pytest.approx(6000)
    assert "the site has no ground levels" in chapter_text(found, "runout")


def bank(x, north):
    return 100 + north / 50 + np.clip(north - 260, 0, 20) / 2 + np.clip(north - 110, 0, 10) / 2


def below_a_bank(folder, y=200, surface=bank, **runout):
    files = pad(shapely.box(190, y, 210, y + 15))
    return laid_out(folder, surface, files, materials=peat(5), runout=runout, **LEAN)


def test_an_area_is_a_source_only_if_it_threatens_the_works(tmp_path):
    found = assessed(below_a_bank(tmp_path))
    ((name, row),) = sources_of(found).items()
    area = by(found.results["stability_maps"].areas, "id")[name]
    assert 260 < row["northing"] - ORIGIN[1] < 280 and found.results["runout"].areas_clear == 1
    assert (row["volume_m3"], row["works"]) == (pytest.approx(area["area_m2"] * 1.0), "T1")
    assert row["risk_pre"] == row["risk_post"] == 5 * 3


def place(x, y):
    return {"easting": x + ORIGIN[0], "northing": y + ORIGIN[1]}


@pytest.mark.parametrize("naming", [place(200, 270), {"part": "t1"}])
def test_a_mitigation_names_an_area_by_a_place_or_by_the_part_beside_it(tmp_path, naming):
    stated = [naming | {"measures": "Buttress it.", "likelihood": 2, "consequence": 2}]
    (row,) = sources_of(assessed(below_a_bank(tmp_path, 230, mitigation=stated))).values()
    assert (row["risk_pre"], row["risk_post"], row["serious_post"]) == (15, 4, False)


def test_a_mitigation_that_names_no_one_source_is_an_error(tmp_path):
    namings = [
        {"source": "A1"},
        {"source": "S9"},
        {"part": "T9"},
        {"part": "T1"},
        place(200, 200),
        *[place(200, 270)] * 2,
    ]
    found = errors_of(below_a_bank(tmp_path, mitigation=[each | {"measures": "Drain it."} for each in namings]))
    told = ["this program gave", "No outline", "no part called", "at or beside T1", "m away", "earlier mitigation"]
    assert [words in error.message for words, error in zip(told, found, strict=True)] == [True] * 6
    assert all(error.line for error in found) and "easting: 511" in found[0].remedy


@pytest.mark.parametrize(
    ("runout", "told"),
    [
        ({"mitigation": [{"part": "T1", "measures": "Drain it."}]}, "no part called"),
        ({"mitigation": [{"measures": "Drain it."}]}, "must name its source"),
        ({"mitigation": [{"easting": 1, "measures": "Drain it."}]}, "both an easting"),
        ({"mitigation": [{"part": "T1", "likelihood": 1}]}, "measures"),
        ({"enabled": False, "mitigation": [{"part": "T1", "measures": "Drain it."}]}, "switched off"),
        ({"deposit_m": {"least": 0.8}}, "less than least"),
        ({"deposit_m": {"least": 0}}, "0.02"),
    ],
)
def test_bad_settings_are_refused(tmp_path, runout, told):
    assert told in str(errors_of(make_site(tmp_path, runout=runout))[0])


@pytest.mark.parametrize(
    ("features", "told"),
    [
        ([line((0, 0), (9, 9))], "no outlines"),
        ([(STRIP, {"id": "S1"}), (STRIP, {"id": "s1"})], "both called"),
        ([(STRIP, {"depth_m": -1})], "0.05 to 30"),
        ([(STRIP, {"likelihood": "high"})], "1 to 5"),
    ],
)
def test_a_bad_layer_of_sources_is_refused(tmp_path, features, told):
    assert told in str(errors_of(make_site(tmp_path, supposed(*features)))[0])


def test_spoil_that_fails_by_its_own_load_is_a_source_with_that_load_in_its_volume(tmp_path):
    heading = "id,kind,peat_depth_m,slope_deg,placed_depth_m,area_m2"
    spoil = {"spoil.csv": f"{heading}\nHeap,floating,1,3,9,2000\nUnmapped,floating,1,3,9,500\n"}
    found = assessed(laid_out(tmp_path, plane(3), pad(name="Heap") | spoil, materials=peat(3), **LEAN))
    heap, unmapped = (sources_of(found)[name] for name in ("Heap", "Unmapped"))
    assert found.results["stability_maps"].areas.empty
    assert (heap["origin"], heap["volume_m3"], heap["works"]) == ("works", pytest.approx(50 * 40 * (1 + 9)), "Heap")
    assert (unmapped["gap"], unmapped["rating_pre"]) == ("it has no position", "Not assessed")


@pytest.mark.parametrize("water", [{}, {"gis/watercourses.geojson": geojson(line((50, 340), (350, 340)))}])
@pytest.mark.parametrize(("slope", "typed"), [(14, {}), (2, {"peat_depth_m": 3, "slope_deg": 14})])
def test_works_on_unstable_ground_are_at_least_medium_with_no_stream_below(tmp_path, water, slope, typed):
    files = water | {"infrastructure.csv": turbine(**{"peat_depth_m": 1} | typed)}
    found = assessed(laid_out(tmp_path, plane(slope), files, materials=peat(4), **LEAN))
    assert by(found.results["zoning"].works, "id")["T1"]["risk"] == "Medium"
    assert by(found.results["ratings"].table, "id")["T1"]["zoning"] == "Medium"
    assert [row["works"] for row in sources_of(found).values()] == ["T1"]


def test_a_part_keeps_a_source_when_the_area_that_fails_it_is_not_beside_it(tmp_path):
    def edge(x, y):
        """Nearly level, as far as a bank that starts 15 m below the turbine."""
        return 100 + y / 100 - np.clip(185 - y, 0, 20) / 2

    files = {"infrastructure.csv": turbine()}
    found = assessed(laid_out(tmp_path, edge, files, materials=peat(5), runout={"beside_m": 0}, **LEAN))
    assert [(row["origin"], row["works"]) for row in sources_of(found).values()] == [("works", "T1")]


def test_a_road_that_is_drawn_in_lengths_shares_the_risk_of_the_length_that_is_reached(tmp_path):
    lengths = [(line((250, 400), (350, 400)), {"id": "Spine"}), (line((450, 150), (450, 250)), {"id": "Spine"})]
    files = supposed() | {
        "gis/roads.geojson": geojson(*lengths),
        "infrastructure.csv": "id,kind,peat_depth_m\nSpine,road,1\n",
    }
    parts = assessed(hillside(tmp_path, files)).results["runout"].parts
    assert sorted(parts["id"]) == ["Spine", "Spine (part 1)"]
