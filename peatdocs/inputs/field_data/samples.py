"""Which soil a sample came from, going by the log of its hole."""

import pandas as pd


def is_peat(soils: "pd.Series[str]") -> "pd.Series[bool]":
    """Whether each name of a soil is peat: ``fibrous peat`` is, and ``clay with peat`` is not."""
    return soils.str.contains(r"(?i)^(?:[\w-]+ )*peat$") & ~soils.str.contains(r"(?i)\b(?:with|of|no)\b")


def logged_soil(samples: pd.DataFrame, strata: pd.DataFrame) -> "pd.Series[str]":
    """The ``material`` of the stratum at each sample's ``id`` and ``depth_m``. It is empty where none is logged.

    A sample's depth is that of its top, so one on the boundary between two strata is from the lower.
    """
    ordered = samples[["id", "depth_m"]].dropna().sort_values("depth_m")
    layers = strata[["id", "top_m", "base_m", "material"]].sort_values(["top_m", "base_m"])
    found = pd.merge_asof(ordered, layers, left_on="depth_m", right_on="top_m", by="id").set_axis(ordered.index)
    soils = found["material"].where(found["depth_m"] <= found["base_m"])
    return soils.reindex(samples.index).astype("str").fillna("")
