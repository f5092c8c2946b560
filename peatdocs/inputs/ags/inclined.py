"""Turns lengths down an inclined hole into vertical depths.

AGS measures an inclination down from the horizontal, so 90° is vertical. AGS 4 gives one for each section of a hole,
in ``HORN``, and AGS 3 one for the whole hole.
"""

import math

import numpy as np
import pandas as pd

from peatdocs.calc.arrays import Array
from peatdocs.findings import Severity
from peatdocs.formats import counted, number
from peatdocs.inputs.ags.fields import HOLE, AgsFields
from peatdocs.inputs.field_data.row_findings import Fault, Row, records, report_rows
from peatdocs.inputs.tables.columns import InputColumn, Kind

_VERTICAL = 90
_DOUBTFUL_BELOW = 45
"""A flatter hole is rare, and is more often one whose angle was taken from the vertical."""
_ENDLESS_M = 1e9
_ANGLE = InputColumn("angle", Kind.NUMBER, "90° is vertical.", "°", minimum=-_VERTICAL, maximum=_VERTICAL)
_SECTIONS = {
    "LOCA_ID": HOLE,
    "HORN_TOP": InputColumn("top_m", Kind.NUMBER, "", "m", minimum=0),
    "HORN_INCL": _ANGLE,
}


class Courses:
    """Converts lengths along the inclined holes of one file into vertical depths. Vertical holes are left alone."""

    def __init__(self, fields: AgsFields) -> None:
        sections = _sections(fields)
        leaning = sections["id"][sections["angle"] < _VERTICAL].unique()
        by_hole: dict[str, list[Row]] = {}
        for section in records(sections[sections["id"].isin(leaning)]):
            by_hole.setdefault(section["id"], []).append(section)
        self._courses = {hole: _course(own) for hole, own in by_hole.items()}
        fields.source.converted("depth", "Lengths down an inclined hole converted to vertical depths", len(leaning))

    def make_vertical(self, rows: pd.DataFrame, *columns: str) -> None:
        """Convert these columns in place, to the millimetre."""
        if not self._courses:
            return
        depths = rows[list(columns)].to_numpy(float, copy=True)
        for hole, places in rows.groupby("id").indices.items():
            if course := self._courses.get(str(hole)):
                depths[places] = np.interp(depths[places], *course).round(3)
        rows[list(columns)] = depths


def _sections(fields: AgsFields) -> pd.DataFrame:
    """Every section that has an angle, from the top down."""
    source = fields.source
    sections = fields.take(("HORN",), _SECTIONS).dropna(subset="angle").assign(heading="HORN_INCL")
    whole = fields.take(("LOCA",), {"LOCA_ID": HOLE, "LOCA_INCL": _ANGLE}).dropna(subset="angle")
    whole = whole[~whole["id"].isin(sections["id"])].assign(heading="HOLE_INCL")
    sections = pd.concat([sections, whole], ignore_index=True).fillna({"top_m": 0.0})
    # Mining software writes a downward hole as negative, and no hole in soil runs upwards.
    sections["angle"] = sections["angle"].abs()
    level = sections[sections["angle"] == 0]
    if len(level):
        message = (
            f"An inclination of 0° is given for {counted(level['id'].nunique(), 'hole')}, and is read as vertical."
        )
        remedy = "In AGS, 0° is horizontal. Leave out any hole that really is."
        source.say(
            Severity.NOTE, "inclined-hole", message, remedy, int(level["line"].iloc[0]), level["heading"].iloc[0]
        )
    sections = sections.drop(level.index)

    def explain(row: Row) -> Fault:
        share = math.sin(math.radians(row["angle"]))
        message = f"{row['id']} is {number(row['angle'])}° below the horizontal, so depths are {share:.0%} of lengths."
        return message, f"If the angle is from the vertical, change it to {number(_VERTICAL - row['angle'])}."

    for heading, flat in sections[sections["angle"] < _DOUBTFUL_BELOW].drop_duplicates("id").groupby("heading"):
        report_rows(source.findings, flat, "inclined-hole", str(heading), explain, Severity.WARNING)
    return sections.sort_values("top_m", kind="stable")


def _course(sections: list[Row]) -> tuple[Array, Array]:
    """The lengths along a hole at which its angle changes, and the vertical depth at each, in m.

    Each section's angle holds until the next starts, and the last to the end. Above the first, the hole is vertical.
    """
    lengths = np.array([0.0, *(section["top_m"] for section in sections), _ENDLESS_M])
    sines = np.sin(np.radians([_VERTICAL, *(section["angle"] for section in sections)]))
    return lengths, np.r_[0, np.cumsum(np.diff(lengths) * sines)]
