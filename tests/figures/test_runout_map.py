"""The web map of the run-out."""

import json
import re

import shapely

from peatdocs.figures.webmap import web_maps
from peatdocs.inputs.coordinates.grids import to_degrees
from tests.landscapes import ORIGIN, geojson, plane, probes, site_on
from tests.layouts import LEAN, pad
from tests.support import assessed


def test_it_opens_with_a_reached_receptor_in_sight(tmp_path):
    """The works and the probes lie above the source, and the house 400 m below it."""
    files = pad(shapely.box(480, 500, 500, 520)) | {
        "probes.csv": probes(spacing=50, span=(450, 550)),
        "gis/sources.geojson": geojson((shapely.box(470, 450, 510, 480), {"depth_m": 5})),
        "gis/receptors.geojson": geojson((shapely.Point(490, 50), {"name": "House"})),
    }
    found = assessed(site_on(tmp_path, plane(3), files, **LEAN, runout={"spread_deg": {"least": 0, "most": 0}}))
    assert "House" in set(found.results["runout"].reached["receptor"])
    pages = web_maps(found, ["runout", "sources"])
    _, latitude = to_degrees("EPSG:2157", ORIGIN[0] + 490, ORIGIN[1] + 50)
    assert _south(pages["runout.html"]) <= latitude < _south(pages["sources.html"])


def _south(page):
    return json.loads(re.search(rb"\[\[[-\d., ]+\], ?\[[-\d., ]+\]\]", page)[0])[0][0]
