"""Reservations from outside the schedule of works: each is made when its cause is there, and only then."""

import pytest
import shapely

from tests.landscapes import ORIGIN, geojson, plane
from tests.layouts import LEAN, PAD, judged, pad, reserved, roads, turbine
from tests.support import assessed, make_site

ELEMENT = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=2)}


@pytest.mark.parametrize(("east", "made"), [(290, False), (900, True)])
def test_ground_inside_the_boundary_and_beyond_the_probes(tmp_path, east, made):
    boundary = {"gis/boundary.geojson": geojson(shapely.box(110, 110, east, 290))}
    assert ("ground-not-mapped" in reserved(judged(tmp_path, plane(2), boundary, **LEAN))) == made


@pytest.mark.parametrize(("likelihood", "parts"), [(2, None), (3, ("T1",))])
def test_a_mechanism_that_is_still_substantial_after_mitigation(tmp_path, likelihood, parts):
    """A score of 10 is tolerable, and one of 15 is not."""
    header = "element,mechanism,likelihood_pre,impact_pre,likelihood_post,impact_post,mitigation"
    files = ELEMENT | {"mechanisms.csv": f"{header}\nT1,bog burst,5,5,{likelihood},5,Drain it"}
    assert reserved(assessed(make_site(tmp_path, files))).get("mechanism-remains") == parts


@pytest.mark.parametrize(("stable_on", "parts"), [("2026-01-03", None), ("2026-01-01", ("T1",))])
def test_sides_that_were_failing_on_the_latest_date_whatever_the_order_of_the_rows(tmp_path, stable_on, parts):
    records = f"date,place,sides,measures\n2026-01-02,T1,collapse,Rock fill\n{stable_on},T1,stable,\n"
    found = assessed(make_site(tmp_path, ELEMENT | {"excavation_records.csv": records}))
    assert reserved(found).get("sides-failing") == parts


@pytest.mark.parametrize(("deepest", "parts"), [(2, None), (2.1, ("T1",))])
def test_a_greatest_depth_at_which_an_element_would_fall_short(tmp_path, deepest, parts):
    """On a cu of 8 kPa and 12°, the factor is 1.31 at 2 m and 1.27 at 2.1 m."""
    files = {"infrastructure.csv": turbine(peat_depth_m=1, slope_deg=12, depth_max_m=deepest)}
    assert reserved(judged(tmp_path, plane(4), files, **LEAN)).get("deeper-ground") == parts


@pytest.mark.parametrize(("depth", "parts"), [(1.2, None), (4, ("T1",))])
def test_a_deeper_probe_that_the_study_area_leaves_out_beside_a_footprint(tmp_path, depth, parts):
    """No other probe is between them, so with it the surface would deepen under the footprint's eastern end."""
    places = [(170, 150, 1), (170, 250, 1), (200, 160, 1), (200, 200, 1), (200, 240, 1), (320, 200, depth)]
    rows = [f"P{n},{x + ORIGIN[0]},{y + ORIGIN[1]},{deep}" for n, (x, y, deep) in enumerate(places)]
    files = {
        "probes.csv": "\n".join(["id,easting,northing,peat_depth_m", *rows]),
        "gis/study_area.geojson": geojson(shapely.box(90, 90, 240, 310)),
    }
    found = judged(tmp_path, plane(1), files | pad(PAD), **LEAN)
    assert reserved(found).get("deeper-outside-study-area") == parts


@pytest.mark.parametrize(("heading", "made"), [("construction", False), ("constrution", True)])
def test_an_attribute_of_the_roads_that_looks_meant_and_is_not_read(tmp_path, heading, made):
    found = judged(tmp_path, plane(1), roads(**{heading: "excavated"}), **LEAN)
    assert ("layout-in-doubt" in reserved(found)) == made
