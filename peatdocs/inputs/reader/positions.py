"""Settles each row's position from whichever a table gives: coordinates, degrees or a lettered grid reference."""

import pandas as pd

from peatdocs.findings import Severity
from peatdocs.inputs.coordinates import conversion, grids, lettered
from peatdocs.inputs.reader.body import SheetBody
from peatdocs.inputs.reader.sheet import TableFile, TextRows

_NUMBERS = ["easting", "northing", "longitude", "latitude"]


def with_position(
    rows: pd.DataFrame, sheet: TextRows, body: SheetBody, source: TableFile, line: int | None
) -> pd.DataFrame:
    """Each row's coordinates as they were given, and the name of their grid if it is not the site's."""
    if sheet.points:
        return rows.assign(easting=sheet.points[0], northing=sheet.points[1], crs=sheet.crs)
    if not {"easting", "latitude", "grid_ref"} & set(rows):
        return rows
    named = {body.headings[name].crs for name in ("easting", "northing") if name in rows} - {""}
    if len(named) > 1:
        remedy = source.setting("columns", "{easting: 'its heading', northing: 'its heading'}")
        source.say(Severity.ERROR, "ambiguous-column", "The easting and northing are in two grids.", remedy, line)
    rows = rows.assign(**{name: "" for name in ("crs", "grid_ref") if name not in rows})
    rows[_NUMBERS] = rows.reindex(columns=_NUMBERS)
    in_degrees = rows[_NUMBERS[:2]].isna().all(axis="columns") & rows[_NUMBERS[2:]].notna().any(axis="columns")
    rows["datum"] = _datums(rows, body)
    rows["crs"] = rows["crs"].replace("", min(named, default=source.reading.crs))
    if "grid_ref" in body.headings:
        rows["grid_ref"] = rows["grid_ref"].mask(in_degrees, "")
        lettered.place(rows, body.headings["grid_ref"].text, source)
    conversion.use_degrees(rows, in_degrees, "crs", source, {})
    return rows


def _datums(rows: pd.DataFrame, body: SheetBody) -> "pd.Series[str]":
    """The datum of each row's longitude and latitude, or nothing if it is not given.

    It is the row's ``crs`` if that is in degrees, or else what a column headed Datum says. That column may be about
    levels instead, so only the name of a known datum for positions counts.
    """
    names = rows["crs"].unique()[: grids.MOST]
    own = [name for name in names if (code := grids.identify(name)) and grids.in_degrees(code)]
    stated = pd.Series(body.under("datum") or "", rows.index, dtype="str")
    known = [name for name in stated.unique()[: grids.MOST] if conversion.datum_of(name)]
    return rows["crs"].where(rows["crs"].isin(own), stated.where(stated.isin(known), ""))
