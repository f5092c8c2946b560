"""Finds the nearest watercourse to each part of the works, or to any other shape."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.inputs.schemes.base import look_up
from peatdocs.inputs.schemes.register import RegisterScheme
from peatdocs.inputs.site import Site

NO_WATER = {"watercourse_distance_m": np.nan, "watercourse": "", "watercourse_sensitive": False}
"""The row of a shape on a site with no mapped watercourse."""


def nearest_water(shapes: Sequence[Any], site: Site) -> pd.DataFrame:
    """For each shape: the distance to the nearest watercourse, its name, and whether it is sensitive.

    A shape also counts as by sensitive water if a sensitive watercourse is further off than the nearest, but still in
    the same band of distance in the risk register. Otherwise a ditch in front of it would lower the score for impact.
    """
    import shapely

    water = site.gis.watercourses if site.gis else None
    if water is None or not len(shapes):
        return pd.DataFrame(NO_WATER, index=range(len(shapes)))

    def nearest(among: Any) -> tuple[Any, Any]:
        (_, found), distance = shapely.STRtree(among).query_nearest(shapes, return_distance=True, all_matches=False)
        return found, distance

    found, distance = nearest(water.geometry)
    marked = water.attributes["sensitive"].to_numpy(bool)
    sensitive = marked[found]
    if marked.any():
        impacts = site.schemes.get(RegisterScheme).impacts
        score = look_up(impacts, distance)
        raises_score = look_up(impacts, distance, "when_sensitive") > score
        _, to_sensitive = nearest(water.geometry[marked])
        in_same_band = look_up(impacts, to_sensitive) == score
        sensitive = sensitive | (raises_score & in_same_band)
    names = water.attributes["name"].to_numpy()[found]
    return pd.DataFrame({"watercourse_distance_m": distance, "watercourse": names, "watercourse_sensitive": sensitive})
