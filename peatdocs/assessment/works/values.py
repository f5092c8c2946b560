"""The depth, slope and distance to water of a part of the works, each with where it came from."""

import math

import numpy as np

from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.parts import Part, typed_distance
from peatdocs.inputs.field_data.row_findings import Row

_SOURCES = {"measured": "typed", "ground": "probes", "base": "typed"}
"""The word that ``works.csv`` uses for each source that the samples or the typed rows name more finely."""


def ground_values(footing: Footing | None, typed: list[Row]) -> Row:
    """The range of depth and the steepest slope: from the ground where that counts, and else from the typed rows."""
    depths = [row["peat_depth_m"] for row in typed if not math.isnan(row["peat_depth_m"])]
    ranges = [row.get(key, math.nan) for row in typed for key in ("depth_min_m", "depth_max_m")]
    first = typed[0] if typed else {}
    values: Row = {
        "depth_min_m": np.fmin.reduce([*depths, *ranges], initial=np.nan),
        "depth_mean_m": np.mean(depths) if depths else math.nan,
        "depth_max_m": np.fmax.reduce([*depths, *ranges], initial=np.nan),
        "depth_source": first.get("depth_source", "typed") if depths else "",
        "slope_deg": np.fmax.reduce([row["slope_deg"] for row in typed], initial=np.nan),
        "slope_source": first.get("slope_source", "typed"),
    }
    if footing and not math.isnan(footing.depths[2]):
        values |= dict(zip(("depth_min_m", "depth_mean_m", "depth_max_m"), footing.depths, strict=True))
        values["depth_source"] = "probes"
    if footing and footing.samples["slope_deg"].notna().any():
        steepest = footing.samples.iloc[footing.samples["slope_deg"].argmax()]
        # A steeper typed slope stands. The test is negated so that a missing one, which is NaN, gives way.
        if not values["slope_deg"] > steepest["slope_deg"]:
            source = "probes" if steepest["slope_source"] == "measured" else steepest["slope_source"]
            values |= {"slope_deg": steepest["slope_deg"], "slope_source": source}
    values["slope_source"] = "" if math.isnan(values["slope_deg"]) else values["slope_source"]
    return values | {key: _SOURCES.get(values[key], values[key]) for key in ("depth_source", "slope_source")}


def water_values(part: Part, mapped: Row | None) -> Row:
    """The nearer of the typed distance and the map's, so that neither hides the other."""
    typed = typed_distance(part.element)[0] if part.element else math.nan
    measured = mapped["watercourse_distance_m"] if mapped else math.nan
    nearer = float(np.fmin(typed, measured))
    source = "typed" if nearer == typed else "map" if nearer == measured else ""
    return {"watercourse_distance_m": round(nearer, 6), "watercourse_source": source}
