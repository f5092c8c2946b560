"""Chooses, from all the ground that the report sampled, the few places that could govern under any parameters.

In one soil, every factor of the infinite slope falls as the peat deepens and, up to 45°, as the slope steepens. So a
place can govern only if no other is both deeper and steeper.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope.cases import SOIL, STEEPEST_DEG
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Need
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings import Settings

_KEPT = ["easting", "northing", "peat_depth_m", "slope_deg", "material", *SOIL]


@dataclass(frozen=True)
class CheckedPlaces:
    """A set of places, such as those under one road. The worst of them gives one check."""

    method: str
    part: str
    rows: pd.DataFrame
    """Each has a ``place`` in words, its position, depth and slope, and its soil."""
    counts: Literal["always", "if short", "if hidden"] = "always"
    """When the report makes the check.

    ``if short`` is only when it falls short. ``if hidden`` is only when it shows a shortfall that neither the element's
    design values nor the ground under it show.
    """
    probed: bool = True
    """Ground with no probe near it can show a shortfall, but cannot pass."""
    complete: bool = True
    """Whether the worst place is among these whatever the parameters."""


def of_site(assessment: Assessment) -> list[CheckedPlaces]:
    """The places to check under each part of the works, and then those from the stability map."""
    layout, site = assessment.of(Layout), assessment.site
    found: list[CheckedPlaces] = []
    for part in (part for part in layout.parts if part.id in layout.footings):
        footing = layout.footings[part.id]
        if not layout.rests_on_ground(part):
            if site.terrain or footing.nearest_probe_m <= site.settings.audit.nearby_m:
                found += _at_point(part, footing)
        elif part.drawn is not None or not layout.in_pieces(part):
            found += _under(part, footing, site.settings)
    if _soils_are_ambiguous(assessment):
        found = [replace(each, complete=False) for each in found]
    return [each for each in (*found, *_on_mapped_slopes(assessment), *_of_map(assessment)) if len(each.rows)]


def _under(part: Part, footing: Footing, settings: Settings) -> Iterator[CheckedPlaces]:
    """The places that could govern under a part, as two sets: the ground that is probed, and the ground that is not."""
    method, samples = (Need.ROAD_LINE if part.road else Need.GROUND).value, footing.samples
    # Around a point, the ground that is not probed has been dropped unless it fell short.
    all_kept = (
        part.form != "point" or footing.nearest_probe_m + settings.audit.nearby_m <= settings.works.probe_within_m
    )
    complete = all_kept and part.soil is None
    for probed in (True, False):
        rows = _candidates(samples[samples["probed"] == probed], footing.governing)
        named = [f"{part.id}, chainage {chainage:.0f} m" if part.road else part.id for chainage in rows["chainage_m"]]
        # The report has a check of its own for ground that is not assessed.
        counts: Literal["always", "if short"] = "if short" if len(footing.gaps) and not probed else "always"
        yield CheckedPlaces(method, part.id, rows[_KEPT].assign(place=named), counts, probed, complete)


def _at_point(part: Part, footing: Footing) -> Iterator[CheckedPlaces]:
    """The place where a point element stands. It is judged on its typed values, unless this ground falls short."""
    rows = footing.samples[:1].assign(slope_deg=np.minimum(footing.samples["slope_deg"][:1], STEEPEST_DEG))
    # Only the worse of the element's soil and the probe's is here. Under other parameters, the other may be the worse.
    probed, complete = bool(rows["probed"].all()), part.soil is None
    yield CheckedPlaces(Need.GROUND.value, part.id, rows[_KEPT].assign(place=part.id), "if short", probed, complete)


def _soils_are_ambiguous(assessment: Assessment) -> bool:
    """Whether any probe's own strength equals its material's.

    A place on the sheet does not say where its strength came from, so it would then be linked to the material's cell.
    """
    if (stability := assessment.find(Stability)) is None:
        return False
    own, materials = stability.own_strengths, stability.settings.materials
    return any(cu == materials[name].cu_kpa for name, cu in zip(own["material"], own["cu_kpa"], strict=True))


def _on_mapped_slopes(assessment: Assessment) -> Iterator[CheckedPlaces]:
    """For each element, a place with its design depth and the terrain's slope where it stands."""
    slopes, stability = assessment.find(Slopes), assessment.find(Stability)
    if slopes is None or stability is None:
        return
    for row in records(stability.elements):
        part = assessment.of(Layout).by_id[row["id"]]
        if (part.form == "footprint" or not math.isnan(row["easting"])) and row["slope_source"] != "judged":
            steeper = float(slopes.at([part.easting], [part.northing])[0])
            # A gentler slope hides nothing yet, but will if the typed one is lowered.
            if steeper > row["slope_deg"] or not (math.isnan(steeper) or row["slope_deg"] > STEEPEST_DEG):
                at = {"easting": part.easting, "northing": part.northing, "slope_deg": min(steeper, STEEPEST_DEG)}
                rows = pd.DataFrame([row | at])[_KEPT].assign(place=part.id)
                yield CheckedPlaces(Need.GROUND.value, part.id, rows, "if hidden")


def _of_map(assessment: Assessment) -> Iterator[CheckedPlaces]:
    """The places that could govern the stability map.

    The map keeps only the worst place in each cell under the report's parameters, so the set is never complete.
    """
    if "stability_maps" not in assessment.results:  # Such a site need not load the GIS libraries.
        return
    from peatdocs.assessment.terrain.stability_maps import METHOD, StabilityMaps

    maps = assessment.of(StabilityMaps)
    easting, northing = maps.worst_places.T
    ground = maps.between.ground_at(easting, northing)
    cells = pd.DataFrame({"easting": easting, "northing": northing, "peat_depth_m": maps.found.depth})
    rows = _candidates(cells.assign(slope_deg=maps.found.slope, **dict(zip(SOIL, vars(ground).values(), strict=True))))
    materials = maps.between.soil_at(rows["easting"].to_numpy(), rows["northing"].to_numpy())["material"].to_numpy()
    named = [f"{east:.0f} E, {north:.0f} N" for east, north in rows[["easting", "northing"]].to_numpy()]
    yield CheckedPlaces(METHOD, "", rows.assign(material=materials, place=named), complete=False)


def _candidates(samples: pd.DataFrame, governing: Row | None = None) -> pd.DataFrame:
    """The samples in peat that could govern: those with no other in the same soil both deeper and steeper.

    The one that governs in the report comes first, and then each soil's, deepest first.
    """
    has_strength = samples["cu_kpa"].notna() | samples["cohesion_kpa"].notna()
    rows = samples[(samples["peat_depth_m"] > 0) & samples["slope_deg"].notna() & has_strength].reset_index(drop=True)
    rows = rows.assign(slope_deg=np.minimum(rows["slope_deg"], STEEPEST_DEG))
    kept = []
    if governing:
        same = ["easting", "northing", "peat_depth_m", "factor"]
        kept += rows.index[(rows[same] == [governing[key] for key in same]).all(axis="columns")][:1].tolist()
    for _, soil in rows.groupby([key for key in ("material", *SOIL) if key in rows], dropna=False, sort=False):
        # Rounded, so that an even slope or depth does not pass for thousands of different ones.
        depth, slope = (soil[key].to_numpy(float).round(9) for key in ("peat_depth_m", "slope_deg"))
        # From the deepest down, a sample is kept only if it is steeper than all that came before it.
        order = np.lexsort((-slope, -depth))
        steepest_yet = np.maximum.accumulate(slope[order])
        is_steeper = np.diff(steepest_yet, prepend=-1) > 0
        kept += soil.index[order[is_steeper]].tolist()
    return rows.loc[list(dict.fromkeys(kept))]
