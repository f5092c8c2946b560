"""What one hole proves, however its log was written down."""

import pytest

from tests.inputs.reading import column, read, refused, warnings
from tests.support import codes

NAME = "ground/a.ags"
PEAT, CLAY, ROCK, LOST = "Soft PEAT", "Firm CLAY", "Strong SANDSTONE", "No recovery"


def group(name, headings, *rows):
    """A group of AGS 4. A heading without the group's name before it gets it."""
    names = [heading if "_" in heading else f"{name}_{heading}" for heading in headings.split()]
    lines = [("GROUP", name), ("HEADING", *names), *(("DATA", *row) for row in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines)


def hole(*strata, **fields):
    fields = {"ID": "H1", "NATE": 511200, "NATN": 680400} | fields
    rows = [("H1", *stratum, "")[:5] for stratum in strata]
    return group("LOCA", " ".join(fields), fields.values()) + group("GEOL", "LOCA_ID TOP BASE DESC LEG", *rows)


def meaning(heading, code, words):
    return group("ABBR", "HDNG CODE DESC", (heading, code, words))


def proved(folder, text):
    """The depth, whether it is a lower bound, and the other warnings."""
    site = read(folder, text, NAME)
    others = [code for code in codes(warnings(site)) if code != "lower-bound"]
    return column(site, "peat_depth_m")[0], column(site, "peat_depth_m_lower_bound")[0], others


UNLOGGED = ["unlogged-ground"]
LOGS = {
    "lost from the surface": (hole((0, 3, LOST), (3, 4, ROCK)), (None, False, UNLOGGED)),
    "the log starts lower down": (hole((3, 4, ROCK)), (None, False, UNLOGGED)),
    "lost under the topsoil": (hole((0, 0.3, "TOPSOIL"), (0.3, 3, LOST), (3, 4, CLAY)), (None, False, UNLOGGED)),
    "lost under thick fill": (hole((0, 3, "MADE GROUND"), (3, 5, ""), (5, 6, CLAY)), (None, False, UNLOGGED)),
    "the log stops short": (hole((0, 1, CLAY), FDEP=5), (None, False, UNLOGGED)),
    "lost under the peat": (hole((0, 1, PEAT), (1, 3, LOST), (3, 4, ROCK)), (1, True, UNLOGGED)),
    "a gap under the peat": (hole((0, 1, PEAT), (3, 4, CLAY)), (1, True, UNLOGGED)),
    "lost over the peat": (hole((0, 1, LOST), (1, 3, PEAT), (3, 4, CLAY)), (3, False, [])),
    "lost in rock": (hole((0, 1, PEAT), (1, 2, ROCK), (2, 9, LOST)), (1, False, [])),
    "lost under much clay": (hole((0, 2, CLAY), (2, 9, LOST)), (0, False, UNLOGGED)),
    "a gap of rounding": (hole((0, 1.2, PEAT), (1.3, 2, CLAY), FDEP=2.05), (1.2, False, [])),
    "a code that the file defines": (meaning("GEOL_LEG", 601, LOST) + hole((0, 3, "", 601)), (None, False, UNLOGGED)),
    "a code in no list": (hole((0, 2, ROCK), (2, 9, LOST, 666)), (0, False, [])),
    "joined codes": (hole((0, 2, "", "201+601"), (2, 3, CLAY)), (2, False, [])),
    "a prefix": (
        hole((0, 2, "MADE GROUND: Soft CLAY. Its fibres are peat."), (2, 3, CLAY)),
        (0, False, ["doubtful-peat"]),
    ),
    "peat among the details": (
        hole((0, 3, CLAY)) + group("DETL", "LOCA_ID TOP BASE DESC", ("H1", 1, 1.4, PEAT)),
        (0, False, ["doubtful-peat"]),
    ),
    "a detail with no depth": (
        hole((0, 3, CLAY)) + group("DETL", "LOCA_ID TOP DESC", ("H1", "", "Band of peat")),
        (0, False, ["doubtful-peat"]),
    ),
    "a stratum's remark": (
        group("LOCA", "ID NATE NATN", ("H1", 511200, 680400))
        + group("GEOL", "LOCA_ID TOP BASE DESC REM", ("H1", 0, 3, CLAY, "Peat layer")),
        (0, False, ["doubtful-peat"]),
    ),
    "empty rows": (hole((0, 1, PEAT), (1, 2, CLAY), ("", "", "")) + '"DATA",""\n"DATA"\n', (1, False, [])),
    "a row of remarks": (hole((0, 1, PEAT), (1, 2, CLAY), ("", "", "End of hole")), (1, False, ["skipped-row"])),
    "no top": (hole(("", 1, PEAT), (1, 2, CLAY)), (1, False, ["missing-value"])),
    "a standard peat probe": (hole(TYPE="PPR", FDEP=2.9), (2.9, False, [])),
    "a defined peat probe": (meaning("LOCA_TYPE", "PP", "Peat probe") + hole(TYPE="pp", FDEP=0), (0, False, [])),
    "a probe that ran out": (hole(TYPE="PPR", FDEP=4, TERM="Base not reached"), (4, True, [])),
    "another kind of hole": (
        meaning("LOCA_TYPE", "PPR", "Pore pressure") + hole(TYPE="PPR", FDEP=2),
        (None, False, []),
    ),
    "inclined in AGS 3's way": (hole((0, 3, PEAT), (3, 4, CLAY), INCL=60), (2.598, False, [])),
    "an inclination of nought": (hole((0, 3, PEAT), (3, 4, CLAY), INCL=0), (3, False, [])),
    "flatter than is likely": (hole((0, 3, PEAT), (3, 4, CLAY), INCL=30), (1.5, False, ["inclined-hole"])),
}


@pytest.mark.parametrize("name", LOGS)
def test_the_depth_that_a_hole_proves(tmp_path, name):
    text, expected = LOGS[name]
    assert proved(tmp_path, text) == expected


@pytest.mark.parametrize(
    ("name", "headings", "row", "warned"),
    [
        ("DETL", "TOP BASE DESC", (2, 2.2, "Band of peat"), True),
        ("DETL", "TOP BASE DESC", (2, 2.2, "Layer of PEAT"), True),
        ("DETL", "TOP BASE DESC", (".5", "2.2m", "Thin peat lens"), True),
        ("DLOG", "TOP BASE DESC", (1, 3, "Clay with bands of peat"), True),
        ("DREM", "TOP REM", (2, "Driller notes peat"), True),
        ("SAMP", "TOP DESC", (2, PEAT), True),
        ("SAMP", "TOP BASE DESC", (0.8, 1.25, PEAT), False),
        ("DETL", "TOP BASE DESC", (0.2, 0.4, "Band of fibrous peat"), False),
        ("DETL", "TOP BASE DESC", (2, 2.2, "Rare pockets of peat"), False),
        ("DREM", "TOP REM", (2, "No peat. Peat-stained water."), False),
    ],
)
def test_peat_that_is_noted_below_the_strata_of_peat_is_a_warning(tmp_path, name, headings, row, warned):
    text = hole((0, 1, PEAT), (1, 3, CLAY)) + group(name, f"LOCA_ID {headings}", ("H1", *row))
    assert proved(tmp_path, text) == (1, False, ["doubtful-peat"] if warned else [])


def test_peat_with_no_depths_is_an_error(tmp_path):
    assert codes(refused(tmp_path, hole((0, 1, CLAY), ("", "", PEAT)), NAME)) == ["missing-value"]


def test_each_section_of_a_hole_has_its_own_angle(tmp_path):
    text = hole((0, 3, PEAT), (3, 5, CLAY), FDEP=5)
    text += group("HORN", "LOCA_ID TOP BASE INCL", ("H1", 0, 1, 90), ("H1", 1, 5, 30))
    text += group("IVAN", "LOCA_ID DPTH IVAN", ("H1", 2, 8)) + group("WSTG", "LOCA_ID DPTH", ("H1", 4))
    site = read(tmp_path, text, NAME)
    assert (column(site, "peat_depth_m"), column(site, "depth_m", "vanes")) == ([2], [1.5])
    assert site.tables["trial_pits"].loc[0, ["depth_m", "water_strike_m"]].tolist() == [3, 2.5]


def test_the_parts_of_a_split_group_are_joined(tmp_path):
    text = hole((0, 1.5, ""), (1.5, 2, CLAY)) + group("LOCA", "ID GL", ("H1", 210))
    text += group("GEOL", "LOCA_ID TOP BASE LEG", ("H1", "0.00", "1.50", 601))
    text += group("IVAN", "LOCA_ID DPTH IVAN", ("H1", 1, 8), ("H1", 1, 8))
    text += group("IVAN", "LOCA_ID DPTH IVAR", ("H1", 1, 2), ("H1", 1, 3))
    site = read(tmp_path, text, NAME)
    assert (column(site, "material", "strata"), column(site, "level_m", "trial_pits")) == (["peat", "clay"], [210])
    assert site.tables["vanes"][["cu_kpa", "remoulded_kpa"]].to_numpy().tolist() == [[8, 2], [8, 3]]
    assert not warnings(site)


def test_groups_that_are_not_used_are_named(tmp_path):
    text = (
        hole((0, 2, CLAY))
        + group("LPEN", "LOCA_ID PPEN", ("H1", 5))
        + group("ISPT", "LOCA_ID")
        + meaning("a", "b", "c")
    )
    (note,) = (found for found in read(tmp_path, text, NAME).findings if found.code == "unused-group")
    assert note.message.endswith("from LPEN (1 row).")


CAISTER = {"NATE": "", "NATN": "", "LAT": "52:39:27.2531", "LON": "1:43:4.5177"}
"""The worked example of the Ordnance Survey's guide to coordinate systems, on OSGB36."""
GRID = {"NATE": 651409.9, "NATN": 313177.3}


@pytest.mark.parametrize(
    "text",
    [
        hole(**CAISTER, LLZ="OSGB 1936"),
        hole(**CAISTER, LLZ="", LLSI=4277),
        hole(NATE="", NATN="", LETT="TG5140913177"),
        hole(NATE=51409.9, NATN=13177.3, LETT="TG514131"),
        hole(**GRID, GREF="Site", NSRI=27700),
        meaning("LOCA_GREF", "OSI", "Ordnance Survey Great Britain National Grid") + hole(**GRID, GREF="OSI"),
    ],
    ids=["datum", "datum's code", "reference", "square", "grid's code", "grid's meaning"],
)
def test_a_hole_s_place(tmp_path, text):
    site = read(tmp_path, text, NAME, crs="EPSG:27700")
    assert column(site, "easting") + column(site, "northing") == pytest.approx([651409.9, 313177.3], abs=1)
    assert not warnings(site)


def test_an_unknown_datum_is_a_warning(tmp_path):
    assert codes(warnings(read(tmp_path, hole(**CAISTER, LLZ="Old"), NAME, crs="EPSG:27700"))) == ["assumed-grid"]
