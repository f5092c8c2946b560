"""Encodings, separators, headings and whatever surrounds the data."""

import pytest
import yaml

from peatdocs.findings import Findings
from peatdocs.inputs import limits
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.load import read_site
from peatdocs.inputs.reader.files import read_file
from peatdocs.inputs.reader.sheet import TableFile
from peatdocs.inputs.settings.reading import Reading
from peatdocs.inputs.tables import TABLES
from tests.inputs.reading import CLEAN, HEADER, ROWS, column, read, refused, site_with, values, warnings
from tests.support import codes

BODY = CLEAN.partition("\n")[2]
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")
IN_CM = BODY.replace("1.84", "184").replace("0.4,", "40,").replace(",2,2", ",200,2")
SAME = {
    "bom": CLEAN.encode("utf-8-sig"),
    "windows-1252": CLEAN.encode("cp1252"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "decomposed accent": CLEAN.replace("á", "a\u0301"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": CONTINENTAL,
    "quoted decimal commas": "\n".join('"' + line.replace(";", '","') + '"' for line in CONTINENTAL.split("\n")),
    "thousands commas": CLEAN.replace("511200.5", '"511,200.5"').replace("680400", '"680,400"'),
    "thousands commas settled by other columns": CLEAN.replace("511300", '"511,300"').replace("511250", '"511,250"'),
    "thousands points": CONTINENTAL.replace("511", "511.").replace("680", "680."),
    "thousands spaces": CONTINENTAL.replace("511", "511\u202f").replace("680", "680 "),
    "titles": "Peat depth\nClient: A, B; C\n\n" + CLEAN,
    "empty rows and columns": "\n".join(f",{line.replace(',', ',,', 1)},," for line in CLEAN.split("\n")) + "\n,,\n",
    "extra columns": "\n".join(f"{line},Comment" for line in CLEAN.splitlines()),
    "spaces and capitals": HEADER.upper().replace(",", " , ") + "\n" + BODY.replace(",", "\xa0, "),
    "spaces after quotation marks": CLEAN.replace("P1", '"P1" '),
    "typed headings": "Probe ID,Easting (m),Northing [m],Peat Depth (m bgl),Slope (°)\n" + BODY,
    "exported headings": "Name,X,Y,DEPTH_M,SlopeDeg\n" + BODY,
    "centimetres": "Name,X,Y,Peat Depth (cm),Slope\n" + IN_CM,
    "centimetres in words": "Name,E,N,Depth in centimetres,Slope angle\n" + IN_CM,
    "row of units": "Name,X,Y,Peat depth,Slope\n-,m,(m),cm,degrees\n" + IN_CM,
    "grid in the row of units": "Name,X,Y,Peat depth,Slope\nUnits,ITM,(ITM),cm,°\n" + IN_CM,
    "headings that start a row above": "Probe,Coordinates,,Peat,Slope\nID,Easting,Northing,Depth (cm),(°)\n" + IN_CM,
    "headings that end a row below": "Probe,Easting,Northing,Peat,Slope\nID,,,Depth (cm),(°)\n" + IN_CM,
    "a pasted table": "```\n" + CLEAN.replace(",", " | ").replace("\n", "\n---|---\n", 1) + "```",
    "units in cells": CLEAN.replace("1.84", "184 cm").replace("0.4,6.5", "400mm,6.5°"),
    "joined files": CLEAN.replace("007", HEADER + "\n007"),
    "notes": CLEAN + "\nAll depths were taken with a steel rod\n# checked\n",
    "guarded zeros": CLEAN.replace("007", '="007"'),
}


@pytest.mark.parametrize("form", SAME)
def test_each_form_gives_the_clean_result_without_a_warning(tmp_path, form):
    site = read(tmp_path, SAME[form])
    assert values(site) == ROWS
    assert warnings(site) == []


@pytest.mark.parametrize("name", TABLES)
def test_the_example_of_each_table_is_read(tmp_path, name):
    table, findings = TABLES[name], Findings()
    (tmp_path / "t.csv").write_text(table.example, encoding="utf-8")
    [(_, rows)] = read_file(table, SiteFolder(tmp_path, findings), TableFile("t.csv", name, Reading(), findings))
    assert list(findings) == []
    assert len(rows) == table.example.strip().count("\n")
    assert {declared.name for declared in table.columns} <= set(rows)


def test_a_line_is_the_line_of_the_file(tmp_path):
    site = read(tmp_path, f'sep=,\nTitle\n\n{HEADER},note\nA,,,1,1,"two\nlines"\n\nB,,,1,1,\n')
    assert column(site, "line") == [5, 8]


def test_each_conversion_is_recorded_with_its_count(tmp_path):
    site = read(tmp_path, "Survey of the hill\nid;Depth (cm);slope_deg\nA;120;4,5\nB;No peat;\nC;80;3\n")
    assert {(done.column, done.description, done.rows) for done in site.conversions} == {
        ("", "Title rows above the header passed over", 1),
        ("peat_depth_m", "Read from the column 'Depth (cm)'", 3),
        ("peat_depth_m", "Converted from cm to m", 2),
        ("peat_depth_m", "'No peat' read as a depth of zero", 1),
        ("slope_deg", "Decimal commas read as points", 1),
    }


def test_a_clean_file_has_no_conversion_and_no_finding(tmp_path):
    site = read(tmp_path, CLEAN)
    assert (site.conversions, site.findings) == ((), ())


AMBIGUOUS = {
    "comma": ('id,x,y,depth\nA,"511,200","680,400",2', "ambiguous-number", "easting", 511.2),
    "point": ("id;x;y;depth\nA;511.200;680.400;2", "ambiguous-number", "easting", 511.2),
    "two depths": ("id,Depth,Probe depth\nA,2,3", "ambiguous-column", "peat_depth_m", 2),
    "two slopes": ("id,depth,Slope (%),Slope (°)\nA,2,100,3", "ambiguous-column", "slope_deg", 45),
    "odd unit": ("id,Depth (rods)\nA,2", "ambiguous-unit", "peat_depth_m", 2),
    "unit in the title": ("Depths in cm\nid,Depth\nA,2", "ambiguous-unit", "peat_depth_m", 2),
    "column of units": ("id,Depth,Units\nA,2,cm", "ambiguous-unit", "peat_depth_m", 2),
    "two units": ("id,Depth (m)\n,cm\nA,2", "ambiguous-unit", "peat_depth_m", 2),
    "unknown heading": ("id,Depth to refusal\nA,2", "missing-column", "peat_depth_m", 2),
}


@pytest.mark.parametrize("case", AMBIGUOUS)
def test_the_setting_that_a_message_names_settles_it(tmp_path, case):
    text, code, name, expected = AMBIGUOUS[case]
    first = refused(tmp_path, text)[0]
    assert first.code == code
    setting = first.remedy[first.remedy.index("reading:") : first.remedy.rindex("}") + 1]
    if case == "comma":
        setting = setting.replace("point", "comma")
    assert column(read(tmp_path, text, **yaml.safe_load(setting)), name) == [pytest.approx(expected)]


def test_site_yml_maps_a_heading_and_a_unit(tmp_path):
    reading = {"probes": {"columns": {"id": "Pt", "peat_depth_m": "Tiefe"}, "units": {"peat_depth_m": "cm"}}}
    assert values(read(tmp_path, "Pt,x,y,Tiefe,slope\n" + IN_CM, reading=reading)) == ROWS


def test_a_mapped_heading_keeps_its_own_unit(tmp_path):
    reading = {"probes.csv": {"columns": {"peat_depth_m": "Tiefe (cm)"}}}
    assert values(read(tmp_path, "id,x,y,Tiefe (cm),slope\n" + IN_CM, reading=reading)) == ROWS


@pytest.mark.parametrize(
    ("reading", "key"),
    [
        ({"probe": {}}, "reading.probe"),
        ({"probes": {"columns": {"depth": "D"}}}, "reading.probes.columns.depth"),
        ({"probes": {"units": {"peat_depth_m": "kPa"}}}, "reading.probes.units.peat_depth_m"),
        ({"probes": {"crs": "somewhere"}}, "reading.probes.crs"),
        ({"ags": {"decimal": "comma"}}, "reading.ags.decimal"),
        ({"probes": {"columns": {"slope_deg": "Absent"}}}, "slope_deg"),
    ],
)
def test_a_setting_that_cannot_apply_is_an_error(tmp_path, reading, key):
    assert [error.column for error in refused(tmp_path, CLEAN, reading=reading)] == [key]


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("", "no-rows", None),
        (HEADER, "no-rows", None),
        (f"{HEADER},slope_deg\nA,1,1,1,1,2", "ambiguous-column", 1),
        ("id,easting,depth\nA,511200,1", "missing-column", 1),
        (CLEAN + "P4,511200,680400,1,5,3", "bad-row", 5),
        (CLEAN + "P4,511200,680400,1,5,", "bad-row", 5),
        (f"{HEADER},,\nP4,511200,680400,1,5,3,", "bad-row", 2),
        (CLEAN.replace("007", '"007'), "bad-row", 3),
        (CLEAN.encode() + b"\0\1\2", "not-text", 5),
        (CLEAN + "x" * (limits.CELL_CHARACTERS + 1), "too-large", 5),
        (CLEAN + "x" * 200_000, "too-large", 5),
        (CLEAN + "1," * (limits.COLUMNS + 1), "too-large", 5),
        (CLEAN + "\n" * (2 * limits.ROWS), "too-large", None),
    ],
    ids=range(13),
)
def test_a_file_that_would_be_misread_is_refused(tmp_path, text, code, line):
    assert [(error.code, error.file, error.line) for error in refused(tmp_path, text)] == [(code, "probes.csv", line)]


@pytest.mark.parametrize(("limit", "value"), [("ROWS", 2), ("SHEET_CELLS", 10), ("TABLE_MB", 0.00001)])
def test_each_limit_of_size_is_enforced(tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    assert codes(refused(tmp_path, CLEAN)) == ["too-large"]


@pytest.mark.parametrize(
    ("text", "code", "rows"),
    [
        (CLEAN + "Total,1533750,2041320,4.24,12.5", "skipped-row", 3),
        (CLEAN + "Mean depth:,,,1.41,", "skipped-row", 3),
        (CLEAN + "# P4,511200,680400,1,4", "skipped-row", 3),
        (CLEAN + "P4,511200,680400,4", "short-row", 4),
        (CLEAN + "P4,511200,,1,4", "half-position", 4),
        (CLEAN + 'P4,511200,680400,"1,5",4', "ambiguous-number", 4),
        (CLEAN + "P1,511000,680000,1,4", "repeated-id", 4),
        (CLEAN.replace("slope_deg", "slop_deg"), "unused-column", 3),
        (CLEAN.replace("slope_deg", "Local slope"), "unused-column", 3),
        (f'{HEADER},note\nA,1,1,1,1,"\nB,1,1,1,1,"\n', "skipped-row", 1),
    ],
)
def test_what_may_be_a_slip_is_a_warning(tmp_path, text, code, rows):
    site = read(tmp_path, text)
    assert (codes(warnings(site)), len(site.tables["probes"])) == ([code], rows)


def test_a_row_with_only_an_id_is_kept(tmp_path):
    assert column(read(tmp_path, CLEAN + "P4,,,,"), "id")[-1] == "P4"


def test_a_wrong_column_is_not_a_flood_of_errors(tmp_path):
    found = refused(tmp_path, "id,depth\n" + "".join(f"P{n},deep\n" for n in range(400)))
    assert len(found) == limits.LIKE_FINDINGS + 1
    assert "350 more rows" in found[-1].message


def test_a_date_and_a_time_in_two_columns_are_joined(tmp_path):
    site = read_site(site_with(tmp_path, {"rainfall.csv": "Date,Time,Rain (mm)\n03/09/2026,09:15,1.2\n"}))
    assert [str(time) for time in column(site, "time", "rainfall")] == ["2026-09-03 09:15:00"]


@pytest.mark.parametrize(
    "text",
    [
        '"","Pt","Dybde","Jord"\n"1",5,1.2,7\n"2",6,0.9,8\n',
        "Pt,Dybde,Jord,Hull\n5,1.2,Peat,9\n6,0.9,Peat,9\n",
        "Peat depth\nPt,Dybde,Jord\n5,1.2,7\n",
        "Location:,Moanmore\nPt,Dybde,Jord,Hull\n5,1.2,7,9\n",
    ],
    ids=["from R", "data that is a heading's word", "a title that is one", "a label that is one"],
)
def test_a_message_about_headings_quotes_the_headings(tmp_path, text):
    (error,) = refused(tmp_path, text)
    assert (error.code, "'Pt', 'Dybde'" in error.message) == ("missing-column", True)


def test_a_file_with_no_headings_is_told_so(tmp_path):
    (error,) = refused(tmp_path, BODY)
    assert "no row of headings" in error.message


@pytest.mark.parametrize(("typed", "depths", "warned"), [((45, 8), [0.45, 0.08], 0), ((0.45, 8), [0.45, 8], 1)])
def test_the_peatland_action_sheet_is_in_centimetres(tmp_path, typed, depths, warned):
    rows = "".join(f"511200,680400,S{n},03/04/2025,AB,{depth},Drained\n" for n, depth in enumerate(typed))
    site = read(tmp_path, f"EASTING,NORTHING,STATION_ID,EVENT_DATE,SURVEYOR,DEPTH,COND\n{rows}")
    assert (column(site, "id"), column(site, "peat_depth_m"), len(warnings(site))) == (["S0", "S1"], depths, warned)
