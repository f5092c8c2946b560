"""CAD drawings. Lengths and areas are closed forms, and places are compared with GDAL's own reading."""

import math

import pytest
import shapely
from pyogrio import raw

from tests.inputs.gis.files import E, N, at, dxf, read
from tests.landscapes import site_on
from tests.support import codes, errors_of

STRAIGHT = f"0 LWPOLYLINE 8 {{}} 90 2 70 0 {at(100, 100)} {at(400, 100)}"
PAD = "0 BLOCK 2 Pad 70 0 10 0 20 0 0 LWPOLYLINE 8 0 90 4 70 1 10 0 20 0 10 40 20 0 10 40 20 20 10 0 20 20 0 ENDBLK"
SQUARE = f"{at(100, 100)} {at(120, 100)} {at(120, 120)} {at(100, 120)}"
HATCH = f"0 HATCH 8 A 10 0 20 0 91 1 92 2 72 0 73 1 93 4 {SQUARE} 97 0 75 0 98 1 10 0 20 0"
CURVES = {
    "bulge": (f"0 LWPOLYLINE 8 A 90 2 70 0 {at(100, 100)} 42 1 {at(300, 100)}", 100 * math.pi),
    "old polyline": (
        f"0 POLYLINE 8 A 66 1 70 0 0 VERTEX 8 A {at(100, 100)} 42 -0.414213562373 0 VERTEX 8 A {at(200, 200)} 0 SEQEND",
        50 * math.pi,
    ),
    "arc": (f"0 ARC 8 A {at(300, 300)} 40 100 50 270 51 90", 100 * math.pi),
    "mirrored arc": (f"0 ARC 8 A 10 {-E - 300} 20 {N + 300} 40 100 50 0 51 90 210 0 220 0 230 -1", 50 * math.pi),
    "ellipse": (f"0 ELLIPSE 8 A {at(300, 300)} 11 0 21 100 40 1 41 0 42 {math.pi / 2}", 50 * math.pi),
    "spline": (
        f"0 SPLINE 8 A 70 12 71 2 72 6 73 3 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 {math.sqrt(0.5)} 41 1"
        f" {at(200, 100)} {at(200, 200)} {at(100, 200)}",
        50 * math.pi,
    ),
    "block": (f"0 INSERT 8 A 2 Pad {at(200, 200)} 41 -2 42 1 50 30", 200),
}


@pytest.mark.parametrize("kind", CURVES)
def test_a_curve_has_its_true_length_and_lies_where_gdal_puts_it(tmp_path, kind):
    entity, length = CURVES[kind]
    site = read(tmp_path, {"gis/roads.dxf": dxf(entity, PAD)})
    (road,) = site.gis.roads.geometry
    assert road.length == pytest.approx(length, rel=5e-4)
    (other,) = shapely.from_wkb(raw.read(site.folder.root / "gis/roads.dxf", force_2d=True)[2])
    assert shapely.hausdorff_distance(road, other) < 0.2


def test_the_layers_of_a_drawing_say_how_its_roads_are_built(tmp_path):
    entities = [
        *map(STRAIGHT.format, ("Cut", "Floating_Track", "Old")),
        STRAIGHT.format("Cut 67 1"),
        "0 TEXT 8 Notes 1 A",
    ]
    site = read(tmp_path, {"gis/roads.dxf": dxf(" ".join(entities), tables="0 LAYER 2 Old 70 1 62 7")})
    assert site.gis.roads.attributes["construction"].tolist() == ["excavated", "floating"]
    assert [finding.message for finding in site.findings if finding.severity == "warning"] == [
        "What is on a layer that is off or frozen is left out: 'Old'."
    ]


@pytest.mark.parametrize(
    ("entities", "layers", "words"),
    [
        (STRAIGHT.format("Cut"), "0 LAYER 2 CUT 70 1 62 7", "may be superseded: 'Cut'"),
        (f"{STRAIGHT.format('Roads')} {STRAIGHT.format('Fence')}", "0 LAYER 2 Roads 70 0 62 -7", "superseded: 'Roads'"),
        ("0 INSERT 8 Old 2 Track 10 0 20 0", "0 LAYER 2 Old 70 1 62 7", "may be superseded: 'Old'"),
        ("0 INSERT 8 Old 2 Track 10 0 20 0", "0 LAYER 2 Old 70 0 62 -7", ""),
        (STRAIGHT.format("Cut 60 1"), "", "marked as invisible"),
    ],
)
def test_a_road_that_is_read_although_the_drawing_hides_it_is_a_warning(tmp_path, entities, layers, words):
    block = f"0 BLOCK 2 Track 70 0 10 0 20 0 {STRAIGHT.format('Cut')} 0 ENDBLK"
    site = read(tmp_path, {"gis/roads.dxf": dxf(entities, block, tables=layers)})
    assert len(site.gis.roads.geometry) == 1
    messages = [finding.message for finding in site.findings if finding.code == "gis-drawing"]
    assert [words in message for message in messages] == ([True] if words else [])


def test_loose_lines_blocks_and_hatches_each_make_one_outline(tmp_path):
    corners = [(300, 300), (330, 300), (330, 340)]
    loose = [f"0 LINE 8 A {at(*corners[start])} {at(*corners[end], 11)}" for start, end in ((0, 1), (2, 1), (2, 0))]
    block = f"0 INSERT 8 A 66 1 2 Pad {at(200, 200)} 50 90 0 ATTRIB 8 A 2 NAME 1 T\\U+00F3 0 SEQEND"
    filled = f"0 LWPOLYLINE 8 A 70 1 {SQUARE} {HATCH}"
    alone = f"0 HATCH 8 A 10 0 20 0 91 1 92 1 93 1 72 2 {at(400, 400)} 40 10 50 0 51 360 73 1 97 0 75 0"
    found = read(tmp_path, {"gis/footprints.dxf": dxf(" ".join([*loose, block, filled, alone]), PAD)}).gis.footprints
    assert shapely.area(found.geometry) == pytest.approx([800, 400, 600, 100 * math.pi], rel=5e-4)
    assert found.by_id()["Tó"].bounds == pytest.approx((E + 180, N + 200, E + 200, N + 240))


def test_an_entity_that_is_not_read_is_a_warning(tmp_path):
    entities = f"{STRAIGHT.format('A')} 0 AECC_ALIGNMENT 8 A 0 INSERT 8 A 2 Xref"
    site = read(tmp_path, {"gis/roads.dxf": dxf(entities, "0 BLOCK 2 Xref 70 4 1 other.dwg 0 ENDBLK")})
    (message,) = (finding.message for finding in site.findings if finding.code == "gis-drawing")
    assert "1 of 'AECC_ALIGNMENT' and 1 of 'block or external reference'" in message


def test_a_drawing_in_millimetres_needs_its_unit(tmp_path):
    files = {"gis/roads.dxf": dxf(f"0 LINE 8 0 10 {E}000 20 {N}000 11 {E + 300}000 21 {N}000")}
    assert "gis-misses-site" in codes(read(tmp_path, files).findings)
    (error,) = errors_of(site_on(tmp_path, None, files, reading={"roads": {"files": list(files)}}))
    assert "coordinates: mm" in error.remedy
    site = read(tmp_path, files, reading={"roads": {"units": {"coordinates": "mm"}}})
    assert site.gis.roads.geometry[0].bounds == (E, N, E + 300, N)


def test_turbines_are_the_labelled_points_of_a_drawing(tmp_path):
    points = f"0 POINT 8 WTG {at(100, 100)} 0 INSERT 8 WTG 2 Pad {at(400, 300)} 0 POINT 8 Fence {at(110, 100)}"
    labels = f"0 MTEXT 8 WTG {at(410, 310)} 1 {{\\fArial|b1;T2}} 0 TEXT 8 WTG {at(108, 100)} 1 T1"
    reading = {"infrastructure": {"files": ["layout.dxf"], "sheet": "WTG"}}
    rows = read(tmp_path, {"layout.dxf": dxf(f"{points} {labels}", PAD)}, reading=reading).tables["infrastructure"]
    assert rows[["id", "kind", "easting"]].to_numpy().tolist() == [
        ["T1", "turbine", E + 100],
        ["T2", "turbine", E + 400],
    ]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (dxf("0 INSERT 2 A", "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK"), "too-large"),
        (dxf("0 INSERT 2 Pad 70 32767 71 32767", PAD), "too-large"),
        (dxf("0 INSERT 2 A 70 300 71 300", "0 BLOCK 2 A 0 LINE " + "999 a " * 100 + "0 ENDBLK"), "too-large"),
        (dxf(STRAIGHT.format("A"))[:-20], "gis-unreadable"),
        (dxf("0 LINE 10 nan 20 1 11 2 21 3"), "gis-geometry"),
        ("AutoCAD Binary DXF\r\n\x1a\0", "gis-unreadable"),
    ],
    ids=["endless", "array", "values", "cut-short", "not-a-number", "binary"],
)
def test_a_faulty_drawing_is_one_error(tmp_path, content, code):
    assert codes(errors_of(site_on(tmp_path, None, {"gis/roads.dxf": content}))) == [code]
