"""The quantities that a carbon calculator asks for. No loss of carbon is worked out from them here."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import pandas as pd

from peatdocs.assessment.terrain.balance import LEAST_M3, Balance
from peatdocs.inputs.field_data.row_findings import Row

_COLUMNS = ["part", "construction", "permanent", "count", "length_m", "width_m", "area_m2", "mean_depth_m", "peat_m3"]


def quantities(balance: Balance, unmeasured: Sequence[tuple[str, str]]) -> pd.DataFrame:
    """A row for each kind of works, for each kind that has no outline, and for each kind of place that is filled.

    A road's width is its area over its length, so an upgraded road's is that of its widening. A place's depth and
    volume are of the peat that is put there.
    """
    missing = Counter(use for _, use in unmeasured)
    gaps = ({"part": use, "construction": "not measured", "permanent": True, "count": n} for use, n in missing.items())
    return pd.DataFrame([*_works(balance), *gaps, *_filled(balance)], columns=_COLUMNS)


def _works(balance: Balance) -> Iterator[Row]:
    """A row for each kind of works. Its mean depth is weighted by the area over which the depth is known."""
    lengths = [piece.owner.drawn.length if piece.owner.road else math.nan for piece in balance.excavator.pieces]
    pieces = balance.pieces.assign(length_m=lengths)
    built = pieces[pieces["construction"] != "storage"]
    for (part, construction, permanent), rows in built.groupby(["part", "construction", "permanent"]):
        length, area, known = rows["length_m"].sum(min_count=1), rows["area_m2"].sum(), rows["known_area_m2"].sum()
        yield {
            "part": part,
            "construction": construction,
            "permanent": permanent,
            "count": len(rows),
            "length_m": length,
            "width_m": area / length,
            "area_m2": area,
            "mean_depth_m": (rows["mean_depth_m"] * rows["known_area_m2"]).sum() / known if known else math.nan,
            "peat_m3": rows["volume_m3"].sum(),
        }


def _filled(balance: Balance) -> Iterator[Row]:
    """A row for each kind of place that is given peat. One that is partly filled counts that share of its area."""
    used = balance.places[balance.places["placed_m3"] >= LEAST_M3]
    for use, rows in used.groupby("use", sort=False):
        area, volume = (rows["placed_m3"] / rows["depth_m"]).sum(), rows["placed_m3"].sum()
        sizes = {"count": len(rows), "area_m2": area, "mean_depth_m": volume / area, "peat_m3": volume}
        yield {"part": use, "construction": "filled", "permanent": True, **sizes}
