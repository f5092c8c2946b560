"""Grids and degrees. Slieveacurry's T1, at 111820, 180748 in Irish Grid, lies at 52.87074° N, 9.31024° W."""

from itertools import permutations

import pyproj
import pytest

from peatdocs.findings import InputError
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.load import read_site
from tests.inputs.reading import CLEAN, column, read, refused, values, warnings
from tests.support import codes, make_site

T1 = pytest.approx([111820, 180748], abs=1.5)


@pytest.mark.parametrize(
    "place",
    [
        "52.87074;-9.31024",
        "52,87074;-9,31024",
        "N52 52.244;W9 18.614",
        "52°52'14.66\"N;9°18'36.86\"W",
        "52:52:14.66;-9:18:36.86",
    ],
)
def test_latitude_and_longitude_as_a_gps_gives_them(tmp_path, place):
    site = read(tmp_path, f"name;lat;lon;depth\nT1;{place};1", crs="EPSG:29903")
    assert values(site)[0][1:3] == T1
    assert (column(site, "crs"), warnings(site)) == (["EPSG:4326"], [])


def test_grid_coordinates_outrank_degrees_row_by_row(tmp_path):
    text = "id,x,y,lat,lon,depth\nA,100000,200000,52.87074,-9.31024,1\nB,,,52.87074,-9.31024,1"
    first, second = values(read(tmp_path, text, crs="EPSG:29903"))
    assert (first[1:3], second[1:3]) == ([100000, 200000], T1)


def test_degrees_under_x_and_y_are_converted_with_a_warning(tmp_path):
    site = read(tmp_path, "id,X,Y,depth\nT1,-9.31024,52.87074,1", crs="EPSG:29903")
    assert (values(site)[0][1:3], codes(warnings(site))) == (T1, ["assumed-grid"])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("id,x,y,depth,crs\nT1,111820,180748,1,EPSG:29903", {}),
        ("id,x,y,depth,EPSG\nT1,111820,180748,1,29903", {}),
        ("id,x,y,depth,crs\nT1,111820,180748,1,Irish Grid", {}),
        ("id,Easting (Irish Grid),IG_Y,depth\nT1,111820,180748,1", {}),
        ("id,x,y,depth\nT1,111820,180748,1", {"reading": {"probes": {"crs": "EPSG:29903"}}}),
    ],
)
def test_a_row_may_be_in_another_grid(tmp_path, text, keys):
    site = read(tmp_path, text, **keys)
    degrees = pyproj.Proj("EPSG:2157")(*values(site)[0][1:3], inverse=True)
    assert degrees == pytest.approx((-9.31024, 52.87074), abs=2e-5)
    assert [done.rows for done in site.conversions if "Irish Grid (EPSG:29903) to" in done.description] == [1]


@pytest.mark.parametrize(
    "text",
    ["id,lat,lon,depth\nA,52.87,9.31,1", "id,lat,lon,depth\nA,-9.31,52.87,1", "id,x,y,depth,crs\nA,511200,680400,1,IG"],
)
def test_a_lost_sign_a_swap_or_the_wrong_grid_is_a_warning(tmp_path, text):
    assert codes(warnings(read(tmp_path, text))) == ["row-outside-grid"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("id,lat,lon,depth\nA,9.31 W,-9.3,1", "bad-value"),
        ("id,lat,lon,depth\nA,52 75,-9.3,1", "bad-value"),
        ("id,lat,lon,depth\nA,5252.244,-9.3,1", "impossible-value"),
        ("id,x,y,depth,crs\nA,511200,680400,1,WGS84", "impossible-value"),
        ("id,x,y,depth,crs\nA,511200,680400,1,foo", "bad-crs"),
        ("id,x,y,depth,crs\nA,1,1,1,+proj=tmerc +nadgrids=shift.gsb", "bad-crs"),
        ("id,ITM X,IG Y,depth\nA,511200,180748,1", "ambiguous-column"),
    ],
)
def test_a_position_that_cannot_be_is_an_error(tmp_path, text, code):
    assert codes(refused(tmp_path, text)) == [code]


@pytest.mark.parametrize(
    ("crs", "words"),
    [
        ("EPSG:4326", "latitude and longitude"),
        ("EPSG:2263", "foot"),
        ("EPSG:3857", "stretches"),
        ("EPSG:99999", "not a known grid"),
        ("EPSG:5701", "not a known grid"),
        ("foo", "not a known grid"),
        (None, "needs a grid"),
    ],
)
def test_a_site_needs_a_true_grid_in_metres(tmp_path, crs, words):
    [error] = refused(tmp_path, CLEAN, crs=crs)
    assert (error.file, error.column) == ("site.yml", "crs")
    assert words in error.message


@pytest.mark.parametrize("crs", [2157, "epsg:2157", "ITM", pyproj.CRS(2157).to_wkt("WKT1_ESRI")], ids=range(4))
def test_a_grid_may_be_named_in_any_usual_way(tmp_path, crs):
    assert read(tmp_path, CLEAN, crs=crs).settings.crs == "EPSG:2157"


def test_the_network_is_off_whatever_it_was(tmp_path):
    from peatdocs.inputs.coordinates import grids

    grids.identify.cache_clear()
    pyproj.network.set_network_enabled(True)
    grids.identify("EPSG:2157")
    assert not pyproj.network.is_network_enabled()


def test_a_coordinate_that_cannot_be_read_is_not_also_called_missing(tmp_path):
    site = make_site(tmp_path, {"probes.csv": "id,easting,northing,peat_depth_m\nA,abc,680400,1\nB,,680400,1"})
    with pytest.raises(InputError) as refusal:
        read_site(site)
    assert [(found.code, found.line) for found in refusal.value.findings] == [("bad-value", 2), ("half-position", 3)]


@pytest.mark.parametrize(
    ("source", "target"), list(permutations(["EPSG:2157", "EPSG:29903", "EPSG:29902", "EPSG:27700"], 2))
)
def test_a_move_between_grids_is_projs_own_to_a_millimetre(source, target):
    belfast = pyproj.Transformer.from_crs("EPSG:4326", source, always_xy=True).transform(-5.93, 54.6)
    direct = pyproj.Transformer.from_crs(source, target, always_xy=True).transform(*belfast)
    assert tuple(grids.move(*belfast, source, target)) == pytest.approx(direct, abs=1e-3)
