"""Where the holes of an AGS file are, and in which grid."""

import re

import numpy as np
import pandas as pd

from peatdocs.findings import Severity
from peatdocs.inputs.ags.fields import AgsFields
from peatdocs.inputs.coordinates import conversion, grids, lettered
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.wording import quoted

_GRIDS_IN_WORDS = {
    "EPSG:2157": r"irish transverse mercator",
    "EPSG:29903": r"irish (?:national )?grid",
    "EPSG:27700": r"(?:british|great britain) national grid",
}
"""As a list of abbreviations spells them out."""


def place(holes: pd.DataFrame, fields: AgsFields) -> None:
    """Settle in place each hole's ``easting``, ``northing`` and ``crs``."""
    source = fields.source
    for x, y in (("easting", "northing"), ("longitude", "latitude")):
        origin = (holes[x] == 0) & (holes[y] == 0)
        holes.loc[origin, [x, y]] = np.nan
        source.converted(f"{x}, {y}", "Coordinates of 0, 0 read as no position", origin.sum())
    _declared_grids(holes, fields)
    in_degrees = holes["easting"].isna() & holes["longitude"].notna()
    holes["grid_ref"] = holes["grid_ref"].mask(in_degrees, "")
    lettered.place(holes, "LOCA_LETT", source)
    _assume_grids(holes, fields)
    holes["datum"] = holes["datum_code"].mask(holes["datum_code"] == "", holes["datum"])
    conversion.use_degrees(holes, in_degrees, "LOCA_LLZ", source, fields.abbreviations("LOCA_LLZ"))


def _declared_grids(holes: pd.DataFrame, fields: AgsFields) -> None:
    """Set each hole's ``crs`` to the EPSG code of the grid that it names. A name that is not known is an error.

    A code that the hole gives comes first, then the file's own explanation of the grid's name, and then that name.
    """
    source, meanings = fields.source, fields.abbreviations("LOCA_GREF")
    holes["crs"] = holes["crs_code"].mask(holes["crs_code"] == "", holes["crs"])
    codes = {
        name: _spelt_out(meanings.get(name.casefold(), "")) or grids.identify(name) or source.reading.crs
        for name in holes["crs"].unique()[: grids.MOST]
        if name
    }
    known = holes["crs"].map(codes).astype("str").fillna("")

    def explain(row: Row) -> Fault:
        return f"{quoted(row['crs'])} is not a known grid.", f"Say which it is. {source.setting('crs', 'EPSG:27700')}"

    unknown = (holes["crs"] != "") & (known == "") & holes["easting"].notna()
    report_rows(source.findings, holes[unknown], "bad-crs", "LOCA_GREF", explain)
    holes["crs"] = known


def _spelt_out(meaning: str) -> str | None:
    named = (code for code, words in _GRIDS_IN_WORDS.items() if re.search(words, meaning, re.IGNORECASE))
    return grids.identify(meaning) or next(named, None)


def _assume_grids(holes: pd.DataFrame, fields: AgsFields) -> None:
    """Give a grid to the holes that name none: that of ``reading``, or else the one that all the others name.

    Failing both, it is left empty, which means the site's.
    """
    source = fields.source
    unnamed = holes["easting"].notna() & (holes["crs"] == "")
    named = set(holes["crs"]) - {""}
    holes.loc[unnamed, "crs"] = source.reading.crs or (min(named) if len(named) == 1 else "")
    if unnamed.any() and not source.reading.crs:
        whose = "that of the other holes" if len(named) == 1 else "the site's"
        remedy = f"If it is another, say so. {source.setting('crs', 'EPSG:27700')}"
        message = f"Where a hole names no grid, it is taken to be in {whose}."
        source.say(Severity.NOTE, "assumed-grid", message, remedy, int(holes["line"][unnamed].iloc[0]))
