"""Turns the holes of an AGS file into rows of probes, trial pits, strata, vanes and laboratory results."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import number
from peatdocs.inputs import limits
from peatdocs.inputs.ags import places
from peatdocs.inputs.ags.depths import peat_in_holes
from peatdocs.inputs.ags.fields import HOLE, AgsFields, merged
from peatdocs.inputs.ags.inclined import Courses
from peatdocs.inputs.ags.laboratory import read_laboratory
from peatdocs.inputs.ags.strata import in_peat, read_strata
from peatdocs.inputs.ags.syntax import groups_of
from peatdocs.inputs.field_data.row_findings import Fault, Row, records, report_rows
from peatdocs.inputs.files.encoding import read_text
from peatdocs.inputs.files.folder import SiteFolder
from peatdocs.inputs.reader.frame import complete
from peatdocs.inputs.reader.sheet import TableFile
from peatdocs.inputs.refusal import RefusedError
from peatdocs.inputs.tables import TABLES
from peatdocs.inputs.tables.columns import InputColumn, Kind
from peatdocs.inputs.tables.common import CRS, EASTING, GRID_REF, ID, LATITUDE, LONGITUDE, NORTHING
from peatdocs.inputs.tables.ground import TRIAL_PITS, VANES
from peatdocs.inputs.wording import quoted

_POSITION = {
    "LOCA_ID": ID,
    "LOCA_NATE": EASTING,
    "LOCA_NATN": NORTHING,
    "LOCA_GREF": CRS,
}
_DETAILS = {
    "LOCA_NSRI": InputColumn("crs_code", Kind.TEXT, ""),
    "LOCA_LETT": GRID_REF,
    "LOCA_LLZ": InputColumn("datum", Kind.TEXT, ""),
    "LOCA_LLSI": InputColumn("datum_code", Kind.TEXT, ""),
    "LOCA_TERM": InputColumn("ending", Kind.TEXT, ""),
    "LOCA_REM": InputColumn("remark", Kind.TEXT, ""),
    "LOCA_LAT": LATITUDE,
    "LOCA_LON": LONGITUDE,
    "LOCA_TYPE": TRIAL_PITS.column("type"),
    "LOCA_GL": TRIAL_PITS.column("level_m"),
    "LOCA_FDEP": replace(TRIAL_PITS.column("depth_m"), precision=True),
    "LOCA_STAR": TRIAL_PITS.column("date"),
    "LOCA_STAB": TRIAL_PITS.column("sides"),
}
_VANES = {
    "LOCA_ID": ID,
    "IVAN_DPTH": VANES.column("depth_m"),
    "IVAN_TESN": InputColumn("test", Kind.TEXT, ""),
    "IVAN_IVAN": replace(VANES.column("cu_kpa"), required=False, filled=False),
    "IVAN_IVAR": replace(VANES.column("remoulded_kpa"), off_scale=True),
}
_WATER = {
    "LOCA_ID": HOLE,
    "WSTG_DPTH": TRIAL_PITS.column("water_strike_m"),
    "WSTG_REM": TRIAL_PITS.column("water"),
    "WSTD_POST": InputColumn("stood_m", Kind.NUMBER, "", "m"),
    "WSTD_NMIN": InputColumn("minutes", Kind.NUMBER, ""),
}


def read_ags(folder: SiteFolder, source: TableFile) -> dict[str, pd.DataFrame] | None:
    """The rows that a file gives to each table, or None after an error that loses any."""
    decoded = read_text(folder, source.file, source.findings, limit_mb=limits.AGS_MB)
    if decoded is None:
        return None
    errors = source.findings.error_count
    try:
        fields = AgsFields(groups_of(decoded.text, source), source)
        tables = _tables(fields) if source.findings.error_count == errors else {}
    except RefusedError as refusal:
        source.refuse(refusal)
        return None
    if decoded.encoding == "Windows-1252":
        source.converted("", "Text read as Windows-1252", sum(not line.isascii() for line in decoded.text.split("\n")))
    whole = {name: complete(TABLES[name], rows) for name, rows in tables.items() if len(rows)}
    return whole if source.findings.error_count == errors else None


def _tables(fields: AgsFields) -> dict[str, pd.DataFrame]:
    """The rows that the file gives to each table, by the table's name, with every depth made vertical."""
    source = fields.source
    holes = _listed_holes(fields)
    strata = read_strata(fields, holes.set_index("id")["depth_m"])
    vanes = _vanes(fields, strata)
    holes = _with_unlisted(holes, pd.concat([rows[["id", "file", "line"]] for rows in (strata, vanes)]), source)
    samples = read_laboratory(fields, strata)
    if holes.empty and len(samples):
        fields.report_unused()
        return {"laboratory": samples}
    if holes.empty and fields.sound:
        remedy = "Check that it is the whole file, with its LOCA or HOLE group. If it is not needed, remove it."
        raise RefusedError("ags-empty", "It holds no holes, so nothing comes of it.", remedy)
    places.place(holes, fields)
    courses = Courses(fields)
    courses.make_vertical(holes, "depth_m")
    courses.make_vertical(strata, "top_m", "base_m")
    courses.make_vertical(vanes, "depth_m")
    if len(samples):
        courses.make_vertical(samples, "depth_m")
    position = holes[["id", "easting", "northing", "crs"]]
    probes = holes[[*position, "file", "line"]].join(peat_in_holes(holes, strata, fields))
    probes["peat_depth_m_lower_bound"] = ~probes["base_reached"].fillna(True).to_numpy(bool)
    probes["survey"] = source.reading.survey or _project(fields) or PurePosixPath(source.file).stem
    pits = _pits(holes, fields).join(_first_strikes(fields, courses), on="id").fillna({"water": ""})
    fields.report_unused()
    return {
        "probes": probes,
        "trial_pits": pits.rename(columns={"id": "pit"}),
        "strata": strata.rename(columns={"id": "pit"}),
        "vanes": vanes.merge(position, on="id", how="left"),
        "laboratory": samples,
    }


def _listed_holes(fields: AgsFields) -> pd.DataFrame:
    """A row for each hole in ``LOCA``. One that is listed twice with different details is an error."""
    holes = fields.take(("LOCA",), _POSITION | _DETAILS, vital=_POSITION)
    # Remarks that differ do not make two holes of one.
    remarks = ["ending", "remark"]
    holes[remarks] = holes.groupby("id")[remarks].transform("max")
    holes = merged(holes[holes["id"] != ""], ["id"])
    repeated = holes["id"].duplicated()
    fault = ("This hole is listed twice, with different details, so its log could belong to either.", "Remove one.")
    report_rows(fields.source.findings, holes[repeated], "repeated-row", "LOCA_ID", fault)
    return holes[~repeated]


def _with_unlisted(holes: pd.DataFrame, mentioned: pd.DataFrame, source: TableFile) -> pd.DataFrame:
    """The holes, with a row added and a warning given for each that is ``mentioned`` and is not in ``LOCA``."""
    unlisted = mentioned[~mentioned["id"].isin(holes["id"])].drop_duplicates("id")

    def explain(row: Row) -> Fault:
        return f"{quoted(row['id'])} is not in the file's list of holes, so it has no position.", "Check its name."

    report_rows(source.findings, unlisted, "unknown-name", "LOCA_ID", explain, Severity.WARNING)
    blank = {column.name: "" for column in (_POSITION | _DETAILS).values() if column.kind is Kind.TEXT}
    return pd.concat([holes, unlisted], ignore_index=True).fillna(blank)


def _vanes(fields: AgsFields, strata: pd.DataFrame) -> pd.DataFrame:
    """The vane tests that have a depth and a peak strength, each marked if it lies in a stratum of peat."""
    vanes = fields.take(("IVAN",), _VANES, key=("id", "depth_m"))
    usable = (vanes["id"] != "") & vanes["depth_m"].notna() & vanes["cu_kpa"].notna()
    fault = ("The test has no usable depth or peak strength, so it is left out.", "Check it against the log.")
    report_rows(fields.source.findings, vanes[~usable], "skipped-row", "IVAN_IVAN", fault, Severity.WARNING)
    vanes = vanes[usable]
    return vanes.assign(in_peat=in_peat(vanes, strata).notna())


def _project(fields: AgsFields) -> str:
    names = fields.take(("PROJ",), {"PROJ_ID": InputColumn("id", Kind.TEXT, "")})["id"]
    return str(names.iloc[0]) if len(names) else ""


def _pits(holes: pd.DataFrame, fields: AgsFields) -> pd.DataFrame:
    """The holes as trial pits, with the stability of their sides, and a ``type`` in words unless they are pits."""
    meanings = fields.abbreviations("LOCA_TYPE")

    def kind(codes: str) -> str:
        words = [meanings.get(code.strip().casefold()) or code for code in codes.split("+")]
        is_pit = codes.upper() == "TP" and re.search("(?i)^tp$|pit|trench", words[0])
        return "" if is_pit else " + ".join(words)

    phases = fields.take(("HDPH",), {"LOCA_ID": HOLE, "HDPH_STAB": TRIAL_PITS.column("sides")})
    sides = holes["id"].map(phases[phases["sides"] != ""].groupby("id")["sides"].last()).astype("str").fillna("")
    return holes.assign(type=holes["type"].map(kind), sides=holes["sides"].mask(holes["sides"] == "", sides))


def _first_strikes(fields: AgsFields, courses: Courses) -> pd.DataFrame:
    """By hole, the shallowest strike, with any remark on it and the last level that it was seen to reach."""
    strikes = fields.take(("WSTG", "WSTD"), _WATER).dropna(subset="water_strike_m")
    courses.make_vertical(strikes, "water_strike_m", "stood_m")
    strikes = strikes[strikes["water_strike_m"] == strikes.groupby("id")["water_strike_m"].transform("min")]
    found: dict[str, tuple[float, str, str]] = {}
    for row in records(strikes.sort_values("minutes", kind="stable", na_position="first")):
        _, remark, level = found.get(row["id"], (0, "", ""))
        if not pd.isna(row["stood_m"]):
            after = f" after {number(row['minutes'])} min" if row["minutes"] > 0 else ""
            level = f"stood at {number(row['stood_m'], 2)} m{after}"
        found[row["id"]] = (row["water_strike_m"], remark or row["water"].rstrip("."), level)
    rows = [(depth, "; ".join(filter(None, words))) for depth, *words in found.values()]
    frame = pd.DataFrame(rows, index=pd.Index(list(found), dtype="str"), columns=["water_strike_m", "water"])
    return frame.astype({"water_strike_m": float, "water": "str"})
