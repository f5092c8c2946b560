"""A finding names a column by the heading that the engineer's own file has."""

import json

from peatdocs.inputs.load import read_site
from tests.inputs.reading import read, refused, site_with, workbook
from tests.support import assessed, report_text


def columns(findings, code):
    return [found.column for found in findings if found.code == code]


def test_a_warning_names_the_alias_that_its_column_was_read_under(tmp_path):
    site = read(tmp_path, "Probe No,X,Y,Depth (cm)\nA,511200,680400,>300\nA,511210,,40")
    assert columns(site.findings, "lower-bound") == ["Depth (cm)"]
    assert columns(site.findings, "repeated-id") == ["Probe No"]
    assert columns(site.findings, "half-position") == ["X"]


def test_an_error_names_the_heading_that_site_yml_maps(tmp_path):
    reading = {"probes": {"columns": {"material": "Soil"}}}
    errors = refused(tmp_path, "id,depth,Soil\nA,1,marl", reading=reading)
    assert columns(errors, "unknown-name") == ["Soil"]


def test_each_file_keeps_its_own_heading(tmp_path):
    files = {"probes-a.csv": "id,Peat\nA,>3", "probes-b.csv": "id,peat_depth_m\nB,>3"}
    assert columns(read_site(site_with(tmp_path, files)).findings, "lower-bound") == ["Peat", "peat_depth_m"]


def test_sheets_that_head_a_column_differently_are_both_named(tmp_path):
    book = workbook({"North": [["id", "Depth"], ["A", ">3"]], "South": [["id", "Peat"], ["B", 1]]})
    site = read(tmp_path, book, "probes.xlsx", reading={"probes": {"sheet": ["North", "South"]}})
    assert columns(site.findings, "lower-bound") == ["Depth or Peat"]


def test_a_position_in_degrees_is_named_by_its_longitude(tmp_path):
    site = read(tmp_path, "id,Lat,Long,depth\nA,52.87,9.31,1")
    assert columns(site.findings, "row-outside-grid") == ["Long"]


def test_a_heading_that_is_another_columns_name_is_not_replaced_in_its_turn(tmp_path):
    reading = {"probes": {"columns": {"id": "survey", "survey": "Visit"}}}
    site = read(tmp_path, "survey,Visit,depth\nA,1,1\nA,1,2", reading=reading)
    assert columns(map(site.headings.applied_to, site.findings), "repeated-id") == ["survey"]


def test_a_finding_about_a_gis_attribute_names_the_files_own(tmp_path):
    ring = [[511200, 680400], [511250, 680400], [511250, 680450], [511200, 680400]]
    feature = {"type": "Feature", "properties": {"Label": "S"}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    layer = json.dumps({"type": "FeatureCollection", "features": [feature, feature]})
    errors = refused(tmp_path, layer, "gis/sources.geojson", reading={"sources": {"columns": {"id": "Label"}}})
    assert columns(errors, "gis-attribute") == ["Label"]


def test_the_warning_of_centimetres_names_the_sheets_own_heading(tmp_path):
    site = site_with(tmp_path, {"probes.csv": "id,Peat,slope\nA,120,1\nB,80,1"})
    assert columns(assessed(site).findings, "depth-in-centimetres") == ["Peat"]
    assert "probes.csv, column Peat" in report_text(site)
