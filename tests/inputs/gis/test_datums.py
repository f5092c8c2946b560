"""Coordinate systems as programs other than PROJ write them."""

import numpy as np
import pytest
import shapely

from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.gis.georeference import declared_crs
from tests.inputs.gis.files import by_gdal, moved_to, read
from tests.landscapes import ascii_grid, geojson, line, plane
from tests.support import codes

AIRY, AIRY_MODIFIED = "6377563.396,299.3249646", "6377340.189,299.3249646"
GRS_80 = "6378137,298.257222101"
BRITISH, IRISH = (49, -2, 0.9996012717, 400_000, -100_000), (53.5, -8, 1.000035, 200_000, 250_000)
LOCAL = (53.5, -8, 1, 600_000, 750_000)
HELMERT = ",TOWGS84[446.448,-125.157,542.06,0.15,0.247,0.842,-20.489]"
TRANSVERSE = "Projection TRANSVERSE\n{}\nUnits METERS\nZunits NO\nXshift 0.0\nYshift 0.0\nParameters\n{}"


def wkt(ellipsoid, projection, shift=""):
    names = ("latitude_of_origin", "central_meridian", "scale_factor", "false_easting", "false_northing")
    parameters = ",".join(f'PARAMETER["{name}",{value}]' for name, value in zip(names, projection, strict=True))
    datum = f'DATUM["Surveyors own",SPHEROID["Own",{ellipsoid}]{shift}]'
    geographic = f'GEOGCS["Own",{datum},PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
    return f'PROJCS["Site grid",{geographic},PROJECTION["Transverse_Mercator"],{parameters},UNIT["metre",1]]'


@pytest.mark.parametrize(
    ("definition", "code"),
    [
        (wkt(AIRY, BRITISH), "EPSG:27700"),
        (wkt(AIRY, BRITISH, HELMERT), "EPSG:27700"),
        (wkt(AIRY, BRITISH, ",TOWGS84[375,-111,431]"), "EPSG:27700"),
        (wkt(AIRY, BRITISH, ",TOWGS84[0,0,0,0,0,0,0]"), "EPSG:27700"),
        (wkt(AIRY_MODIFIED, IRISH), "EPSG:29903"),
        (
            TRANSVERSE.format("Datum ETR\nSpheroid GRS80", "0.99982 /* scale\n-8 0 0.0\n53 30 0.0\n600000\n750000"),
            "EPSG:2157",
        ),
        (TRANSVERSE.format("Datum OGB_M", "0.9996012717\n-2 0 0\n49 0 0\n400000\n-100000"), "EPSG:27700"),
        (TRANSVERSE.format("Spheroid MOD_AIRY", "1.000035\n-8 0 0\n53 30 0\n200000\n250000"), "EPSG:29903"),
        ("Projection GREATBRITAIN_GRID\nUnits METERS", "EPSG:27700"),
        ("Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\nParameters", "EPSG:4326"),
    ],
    ids=range(10),
)
def test_a_grid_is_known_by_its_numbers(definition, code):
    assert declared_crs(definition) == code


def test_an_arcinfo_utm_zone_has_its_central_meridian():
    code = declared_crs("Projection UTM\nZone 29\nDatum WGS84\nUnits METERS\nParameters")
    assert np.ravel(grids.to_degrees(code, np.array(500_000.0), np.array(0.0))) == pytest.approx([-9, 0], abs=1e-9)


def test_a_shift_of_its_own_is_applied():
    """On the equator at Greenwich, the earth's Y axis points due east."""
    shifted = declared_crs(wkt(GRS_80, (0, 0, 1, 0, 0), ",TOWGS84[0,100,0]"))
    longitude, _ = grids.to_degrees(shifted, np.array(0.0), np.array(0.0))
    assert np.radians(longitude) * 6378137 == pytest.approx(100, abs=0.001)
    assert declared_crs(wkt(AIRY, BRITISH, ",TOWGS84[100,100,100]")).startswith("BOUNDCRS")


def converted(form, definition):
    if form == "terrain":
        return {"terrain/a.asc": ascii_grid(plane(3), 10), "terrain/a.prj": definition}
    if form == "layer":
        return {"gis/watercourses.geojson": geojson(line((0, 50), (600, 80)), crs=definition)}
    probe = ([shapely.Point(100, 100)], {"id": ["A"], "depth": [1.0]})
    return by_gdal("probes-2.shp", {"probes": probe}) | {"probes-2.prj": definition}


@pytest.mark.parametrize("form", ["terrain", "layer", "table"])
@pytest.mark.parametrize(
    ("ellipsoid", "shift", "said"), [(AIRY, "", ["warning"]), (AIRY, HELMERT, []), (GRS_80, "", ["note"])], ids=range(3)
)
def test_a_conversion_with_no_datum_shift_is_never_silent(tmp_path, form, ellipsoid, shift, said):
    site = read(tmp_path, converted(form, wkt(ellipsoid, LOCAL, shift)))
    assert [finding.severity for finding in site.findings if finding.code == "no-datum-shift"] == said


def test_an_epsg_code_can_lack_a_shift_too(tmp_path):
    on_airy_alone = geojson(line((0, 50), (600, 80)), crs="EPSG:4001", move=moved_to("EPSG:4326"))
    assert codes(read(tmp_path, {"gis/watercourses.geojson": on_airy_alone}).findings) == ["no-datum-shift"]


def test_reading_gives_the_true_grid_of_a_file_whose_own_is_unusable(tmp_path):
    files = by_gdal("gis/zones.shp", {"zones": ([shapely.box(0, 0, 9, 9)], {"name": ["A"]})}) | {"gis/zones.prj": "?"}
    assert read(tmp_path, files, reading={"zones": {"crs": "ITM"}}).gis.zones.geometry[0].area == 81
