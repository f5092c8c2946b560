"""Looks for probes outside the study area that would matter to the works if they had not been left out."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SoilValues
from peatdocs.assessment.infinite_slope.soils import with_parameters
from peatdocs.assessment.results import Work
from peatdocs.assessment.scope.study_area import StudyArea
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.layout import Layout

_NEAR_WORKS_M = 150
_DEEPER_M = 0.3


def deeper_parts(work: Work) -> tuple[str, ...]:
    """The parts that would be on deeper peat if the depth surface had the probes that are left out."""
    left_out, surface = work.of(StudyArea).left_out.get("probes"), work.find(DepthSurface)
    if left_out is None or surface is None:
        return ()
    whole = replace(surface, probes=pd.concat([surface.probes, left_out.dropna(subset="peat_depth_m")]))
    deeper = []
    for name, footing in work.of(Layout).footings.items():
        rows = footing.samples
        more = whole.at(rows["easting"], rows["northing"]) - rows["peat_depth_m"]
        if (more > _DEEPER_M).any():
            deeper.append(name)
    return tuple(deeper)


def short_probes(work: Work) -> tuple[str, ...]:
    """The probes that are left out, though they are near the works and under their limit."""
    probes, parts = work.of(StudyArea).left_out.get("probes"), work.of(Layout).placed
    if probes is None or not parts:
        return ()
    points = shapely.points(probes[["easting", "northing"]].to_numpy(float))
    near = shapely.STRtree([part.shape for part in parts]).query(points, predicate="dwithin", distance=_NEAR_WORKS_M)
    rows = with_parameters(probes.iloc[np.unique(near[0])], work.site.settings)
    slope = rows["slope_deg"].to_numpy(float)
    if slopes := work.find(Slopes):
        slope = np.where(np.isnan(slope), slopes.at(rows["easting"], rows["northing"]), slope)
    analysis = work.site.settings.analysis
    found = cases.factors(
        analysis, SoilValues.of_rows(rows), rows["peat_depth_m"], np.fmax(slope, rows["base_slope_deg"])
    )
    factor, limit = cases.critical(analysis, found)
    return tuple(rows["id"][factor < limit])
