"""Lettered grid references, such as the British ``NN 50100 50100`` and the Irish ``R 118 807``."""

import re
from typing import NamedTuple

import pandas as pd

from peatdocs.findings import Severity
from peatdocs.formats import counted
from peatdocs.inputs.field_data.row_findings import Fault, Row, report_rows
from peatdocs.inputs.reader.sheet import TableFile
from peatdocs.inputs.wording import quoted

BRITISH, IRISH = "EPSG:27700", "EPSG:29903"
_ALPHABET = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
_SQUARE_M = 100_000
_COARSE_M = 100
"""The side of the square that a six-figure reference names. Its corner may be 140 m from the place."""
# In Northern Ireland, an I is often put before the Irish letter.
_LETTERED = re.compile(rf"(?:(?P<block>[HNOST])|I)? ?(?P<square>[{_ALPHABET}])[ /-]?(?P<figures>[0-9 ,/]*)")
_ALL_FIGURES = re.compile(r"E? ?([0-9]{5,7}(?:\.[0-9]+)?) ?E?[ ,;/]+N? ?([0-9]{5,7}(?:\.[0-9]+)?) ?N?")


class GridReference(NamedTuple):
    """The south-west corner of the square that a reference names."""

    easting: float
    northing: float
    crs: str
    """Empty for a reference in figures alone."""
    size_m: float


def parse(text: str) -> GridReference | None:
    """A reference to any precision, from the letters alone to a metre, or a full easting and northing. Else None."""
    text = " ".join(text[:100].upper().split())
    if pair := _ALL_FIGURES.fullmatch(text):
        return GridReference(float(pair[1]), float(pair[2]), "", 1)
    match = _LETTERED.fullmatch(text)
    if match is None:
        return None
    halves = re.findall("[0-9]+", match["figures"])
    figures = "".join(halves)
    places, odd = divmod(len(figures), 2)
    if odd or places > 5 or (halves[1:] and [len(half) for half in halves] != [places, places]):
        return None
    east, north = _place(match["square"])
    if match["block"]:
        # The first letter names a block of 500 km, and the grid starts at the block S.
        (block_east, block_north), (origin_east, origin_north) = _place(match["block"]), _place("S")
        east, north = east + 5 * (block_east - origin_east), north + 5 * (block_north - origin_north)
    size = _SQUARE_M / 10**places
    easting = east * _SQUARE_M + int(figures[:places] or 0) * size
    northing = north * _SQUARE_M + int(figures[places:] or 0) * size
    return GridReference(easting, northing, BRITISH if match["block"] else IRISH, size)


def _place(letter: str) -> tuple[int, int]:
    """How many squares east and north of the south-west one a letter is.

    The letters run in five rows of five, from the north-west.
    """
    row, column = divmod(_ALPHABET.index(letter), 5)
    return column, 4 - row


def place(rows: pd.DataFrame, heading: str, source: TableFile) -> None:
    """Fill in positions from the ``grid_ref`` column, in place.

    A row with no coordinates takes those of its reference. A row whose coordinates are under 100 km, and so may be
    measured within a lettered square, has the corner of its reference's square added to them.
    """
    absent = rows["easting"].isna() & rows["northing"].isna()
    within = (rows["easting"] < _SQUARE_M) & (rows["northing"] < _SQUARE_M) & (rows["easting"] >= 0)
    wanted = rows["grid_ref"][(absent | within) & (rows["grid_ref"] != "")]
    if wanted.empty:
        return
    nowhere = GridReference(float("nan"), float("nan"), "", float("nan"))
    found = pd.DataFrame([parse(text) or nowhere for text in wanted], wanted.index).reindex(rows.index)
    lettered = found["crs"].isin([BRITISH, IRISH])
    whole = absent & (found["size_m"] < _SQUARE_M)  # The reference gives the whole position.
    squared = within & lettered  # It gives only the square.
    for axis in ("easting", "northing"):
        # Small coordinates that a reference's own figures contradict are on some other grid.
        squared &= (rows[axis] - found[axis] % _SQUARE_M).abs() <= found["size_m"] + _COARSE_M
    for axis in ("easting", "northing"):
        corner = found[axis] // _SQUARE_M * _SQUARE_M
        rows[axis] = rows[axis].mask(whole, found[axis]).mask(squared, rows[axis] + corner)
    rows["crs"] = rows["crs"].mask((whole | squared) & lettered, found["crs"])
    source.converted("easting, northing", "Read from a grid reference", whole.sum())
    source.converted("easting, northing", "Placed in the lettered grid square", squared.sum())
    _report(rows[absent & ~whole & (rows["grid_ref"] != "")], heading, source)
    if (coarse := whole & (found["size_m"] >= _COARSE_M)).any():
        message = (
            f"The grid reference of {counted(int(coarse.sum()), 'row')} names a square of up to "
            f"{found['size_m'][coarse].max():,.0f} m. Its south-west corner is used."
        )
        remedy = "Give references of eight or ten figures, or eastings and northings."
        source.say(Severity.WARNING, "coarse-position", message, remedy, int(rows["line"][coarse].iloc[0]), heading)


def _report(unread: pd.DataFrame, heading: str, source: TableFile) -> None:
    def explain(row: Row) -> Fault:
        message = f"{quoted(row['grid_ref'])} is not a whole grid reference, so the row has no position."
        return source.in_sheet(message), "Write it as NN 50100 50100, or as R 11800 80700 in Ireland."

    report_rows(source.findings, unread, "bad-value", heading, explain, Severity.WARNING)
