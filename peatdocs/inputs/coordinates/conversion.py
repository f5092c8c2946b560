"""Brings the coordinates of a table's rows into the site's grid."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from peatdocs.findings import Findings, Severity
from peatdocs.formats import counted, number
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.gis.georeference import LONGITUDE_LATITUDE
from peatdocs.inputs.reader.sheet import TableFile
from peatdocs.inputs.site import Conversion
from peatdocs.inputs.wording import quoted, squashed

_FARTHEST_M = 1e8
_DATUMS = {
    "EPSG:4277": ("osgb36", "osgb1936", "ordsrvygb", "ordnancesurveyofgreatbritain1936"),
    "EPSG:4299": ("tm65", "ireland1965"),
    "EPSG:4300": ("tm75", "ireland1975", "geodeticdatumof1965"),
    "EPSG:4173": ("irenet95",),
    "EPSG:4230": ("ed50", "europeandatum1950"),
    LONGITUDE_LATITUDE: ("wgs84", "wgs1984", "worldgeodeticsystem1984"),
}
"""The code of longitude and latitude on each datum, and the names of that datum.

They are listed here because ``grids.identify`` would take some of the names for the grid that is drawn on the datum."""


def use_degrees(
    rows: pd.DataFrame, which: "pd.Series[bool]", heading: str, source: TableFile, meanings: Mapping[str, str]
) -> None:
    """For the rows in ``which``, use ``longitude`` and ``latitude`` as the position. ``rows`` is changed in place.

    Each row's ``crs`` is set from its ``datum``, and ``meanings`` says what a file's own names for datums stand for. An
    unknown datum is taken for WGS 84, with a warning, since on the old British one that would be about 100 m out.
    """
    if not which.any():
        return
    names = rows["datum"][which].unique()[: grids.MOST]
    codes = {name: datum_of(meanings.get(name.casefold(), "")) or datum_of(name) for name in names if name}
    datums = rows["datum"].map(codes).astype("str").fillna("")
    unknown = rows[which & (rows["datum"] != "") & (datums == "")]
    if len(unknown):
        message = f"{quoted(unknown['datum'].iloc[0])} is not a known datum, so the degrees are taken to be in WGS 84."
        remedy = "Write WGS84, OSGB36, TM75 or an EPSG code in its place."
        source.say(Severity.WARNING, "assumed-grid", message, remedy, int(unknown["line"].iloc[0]), heading)
    stated = grids.identify(source.reading.crs)
    usual = stated if stated and grids.in_degrees(stated) else LONGITUDE_LATITUDE
    rows["easting"] = rows["easting"].mask(which, rows["longitude"])
    rows["northing"] = rows["northing"].mask(which, rows["latitude"])
    rows["crs"] = rows["crs"].mask(which, datums.replace("", usual))


def datum_of(name: str) -> str | None:
    """The code of longitude and latitude on the datum of this name, or None if the name is unknown or ambiguous."""
    plain = squashed(name[:200])
    if named := [code for code, spellings in _DATUMS.items() if any(spelling in plain for spelling in spellings)]:
        return named[0] if len(named) == 1 else None
    code = grids.identify(name)
    return code if code and grids.in_degrees(code) else None


def to_site_grid(rows: pd.DataFrame, site_crs: str | None, findings: Findings) -> list[Conversion]:
    """Convert coordinates into the site's grid, in place, and give a record of each conversion.

    Afterwards, ``crs`` has the code of the grid that a row was given in, and is empty if that was the site's own.
    """
    _check_pairs(rows, findings)
    located = rows["easting"].notna() & rows["northing"].notna()
    rows["crs"] = rows["crs"].where(located, "")
    _identify_grids(rows, site_crs, findings)
    if site_crs:
        _find_degrees(rows, site_crs, findings)
    typed = rows[["easting", "northing"]].copy()
    conversions = _convert(rows, site_crs, findings) if site_crs and (rows["crs"] != "").any() else []
    lost = located & ~((rows["easting"].abs() < _FARTHEST_M) & (rows["northing"].abs() < _FARTHEST_M))
    if lost.any():
        _report_lost(rows[lost].assign(x=typed.loc[lost, "easting"], y=typed.loc[lost, "northing"]), findings)
    return conversions


def _identify_grids(rows: pd.DataFrame, site_crs: str | None, findings: Findings) -> None:
    """Replace each name in the ``crs`` column with its code, or with nothing if it is the site's own grid."""
    given = rows["crs"]
    if not (names := [name for name in given.unique() if name]):
        return
    codes = given.map({name: grids.identify(name) for name in names[: grids.MOST]}).astype("str").fillna("")
    remedy = f"Give an EPSG code, such as {grids.EXAMPLES}, and use at most {grids.MOST} in a table."
    unknown = rows[(given != "") & (codes == "")]
    report_rows(findings, unknown, "bad-crs", "crs", lambda row: (f"{quoted(row['crs'])} is not a known grid.", remedy))
    rows["crs"] = codes.where(codes != site_crs, "")


def _convert(rows: pd.DataFrame, site_crs: str, findings: Findings) -> list[Conversion]:
    """Move each row that has a ``crs`` into the site's grid, in place, and warn of any outside its grid's area."""
    conversions = []
    for (file, code), group in rows[rows["crs"] != ""].groupby(["file", "crs"], sort=False):
        x, y = group["easting"].to_numpy(float), group["northing"].to_numpy(float)
        easting, northing = grids.move(x, y, str(code), site_crs)
        grids.report_unshifted(x, y, str(code), site_crs, str(file), findings)
        if grids.in_degrees(str(code)):
            possible = (np.abs(x) <= 180) & (np.abs(y) <= 90)
            easting = np.where(possible, easting, np.inf)
            _report_abroad(group[possible & ~grids.covers(site_crs, x, y)], site_crs, findings)
        else:
            outside = ~grids.covers(str(code), *grids.to_degrees(str(code), x, y))
            _report_abroad(group[outside & np.isfinite(easting)], str(code), findings)
        # To the millimetre, so that the last digits do not depend on the machine.
        rows.loc[group.index, "easting"], rows.loc[group.index, "northing"] = easting.round(3), northing.round(3)
        description = f"Converted from {grids.name_of(str(code))} to {grids.name_of(site_crs)}"
        conversions.append(Conversion(str(file), "easting, northing", description, len(group)))
    return conversions


def _report_lost(rows: pd.DataFrame, findings: Findings) -> None:
    def explain(row: Row) -> Fault:
        message = f"There is no such place as {number(row['x'])}, {number(row['y'])} in {row['crs'] or 'the grid'}."
        return message, "Check the coordinates and their grid."

    report_rows(findings, rows, "impossible-value", "easting", explain)


def _find_degrees(rows: pd.DataFrame, site_crs: str, findings: Findings) -> None:
    """Mark the rows whose easting and northing are really longitude and latitude, as a GPS may put under X and Y.

    Those are the rows with more than two decimals that, read as degrees, lie in the area of the site's grid.
    """
    x, y = rows["easting"].to_numpy(float), rows["northing"].to_numpy(float)
    many_decimals = (x != x.round(2)) & (y != y.round(2))
    found = (rows["crs"] == "").to_numpy() & grids.covers(site_crs, x, y) & many_decimals
    if not found.any():
        return
    for file, group in rows[found].groupby("file", sort=False):
        message = (
            f"The coordinates of {counted(len(group), 'row')} can only be longitude and latitude, and are so read."
        )
        remedy = "Head the columns longitude and latitude, or give the rows EPSG:4326 as their crs."
        line = int(group["line"].iloc[0])
        findings.warning("assumed-grid", message, file=str(file), line=line, column="easting", remedy=remedy)
    rows.loc[found, "crs"] = LONGITUDE_LATITUDE


def _report_abroad(rows: pd.DataFrame, grid: str, findings: Findings) -> None:
    def explain(row: Row) -> Fault:
        place = f"{number(row['easting'])}, {number(row['northing'])}"
        remedy = "Check which grid it is in."
        if grids.in_degrees(row["crs"]):
            place = f"Latitude {number(row['northing'])}, longitude {number(row['easting'])}"
            remedy = "Check that the two are not swapped, and that a longitude in the west has its minus sign."
        return f"{place} is outside the area of {grids.name_of(grid)}.", remedy

    report_rows(findings, rows, "row-outside-grid", "easting", explain, Severity.WARNING)


def _check_pairs(rows: pd.DataFrame, findings: Findings) -> None:
    """Warn of each row that has only one of its two coordinates, and empty that one in place."""
    half = rows["easting"].isna() != rows["northing"].isna()
    if not half.any():
        return
    report_rows(
        findings,
        rows[half],
        "half-position",
        "easting",
        ("Only one of its two coordinates is given, so it has no position.", "Give the other."),
        Severity.WARNING,
    )
    rows.loc[half, ["easting", "northing"]] = np.nan
