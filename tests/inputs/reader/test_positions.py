"""Lettered grid references, and degrees on a datum other than WGS 84."""

import pytest

from peatdocs.inputs.coordinates.lettered import BRITISH, IRISH, parse
from tests.inputs.reading import column, read, warnings
from tests.support import codes

CAISTER = "52 39 27.2531 N,1 43 4.5177 E"
"""The worked example of the Ordnance Survey's guide to coordinate systems, on OSGB36: 651409.903, 313177.270."""


def position(site):
    return column(site, "easting")[0], column(site, "northing")[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("TG 51409 13177", (651409, 313177, BRITISH, 1)),
        ("nn166712", (216600, 771200, BRITISH, 100)),
        ("SV 0000 0000", (0, 0, BRITISH, 10)),
        ("HU 39,75", (439000, 1175000, BRITISH, 1000)),
        ("O 15904 34671", (315904, 234671, IRISH, 1)),
        ("IJ338740", (333800, 374000, IRISH, 100)),
        ("N 123 456", (212300, 245600, IRISH, 100)),
        ("E250100, N750100", (250100, 750100, "", 1)),
    ],
)
def test_a_reference(text, expected):
    assert parse(text) == expected


@pytest.mark.parametrize("text", ["NN 501 5010", "NN 50 1501", "NI 501 501", "ZZ 501 501", "see plan", "501501"])
def test_not_a_reference(text):
    assert parse(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "Grid Ref,depth\nNN 50100 50100,1",
        "x,y,Grid square,depth\n50100,50100,NN,1",
        "x,y,NGR,depth\n250100,750100,by the gate,1",
    ],
)
def test_a_reference_places_a_row_that_needs_it(tmp_path, text):
    site = read(tmp_path, text, crs=BRITISH)
    assert (position(site), warnings(site)) == ((250100, 750100), [])


def test_an_irish_reference_is_converted_to_the_site_s_grid(tmp_path):
    # The Spire in Dublin, which is at 715830, 734697 in Irish Transverse Mercator.
    assert position(read(tmp_path, "grid ref,depth\nO 15904 34671,1")) == pytest.approx((715830, 734697), abs=1.5)


@pytest.mark.parametrize(
    ("text", "code"), [("NN501501", "coarse-position"), ("NN", "bad-value"), ("gate", "bad-value")]
)
def test_a_poor_reference_is_a_warning(tmp_path, text, code):
    assert codes(warnings(read(tmp_path, f"grid ref,depth\n{text},1", crs=BRITISH))) == [code]


@pytest.mark.parametrize(
    ("heading", "cell", "reading"),
    [("crs", "EPSG:4277", {}), ("Datum", "OSGB36", {}), ("Datum", "OD", {"crs": "4277"})],
)
def test_degrees_are_on_the_datum_that_is_given(tmp_path, heading, cell, reading):
    site = read(tmp_path, f"lat,lon,depth,{heading}\n{CAISTER},1,{cell}", crs=BRITISH, reading={"probes": reading})
    assert position(site) == pytest.approx((651409.903, 313177.270), abs=0.02)
