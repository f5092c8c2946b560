"""What a cut face takes from its part of the works: its height, the slope behind it and the soils to try it in."""

import math
from collections.abc import Mapping

import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.footing import ALIKE_M
from peatdocs.assessment.works.ground_there import SLOPE, Evidence
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.soils_there import in_soils
from peatdocs.inputs.field_data.row_findings import Row, records

_OF_SOIL = ("material", *cases.SOIL)
_FLATTER = 0.9
"""A ground slope that is taken from the works is at most this share of the face's angle, or the two would not meet."""


def on_their_ground(rows: pd.DataFrame, named: Mapping[str, tuple[str, ...]], work: Work) -> pd.DataFrame:
    """The rows, with what they take from their parts of the works. One comes again for each soil to try.

    A row with no ground slope takes the steepest there. A face reaches the base, so it is ``raised`` if it is typed
    lower than the thinnest peat there. A trial that only tests a doubt about its soil has ``counts`` false.
    """
    layout, water = work.of(Layout), work.site.settings.analysis.water_unit_weight_kn_m3
    evidence, nearby_m = Evidence(work), work.site.settings.audit.nearby_m
    trials = []
    for row in records(rows):
        names = [row["part"]] if row["part"] else named[row["id"]]
        parts = layout.with_pieces(names)
        ground = _ground_of(parts, layout, nearby_m)
        thinnest = min((_thinnest(part, row, layout, nearby_m) for part in parts), default=0.0)
        face = row | {"typed_height_m": row["face_height_m"], "raised": row["face_height_m"] < thinnest - ALIKE_M}
        if face["raised"]:
            face["face_height_m"] = round(thinnest, 2)
        if math.isnan(row["ground_slope_deg"]):
            slopes = [place["slope_deg"] for place in ground]
            slopes += (each.value for part in parts for each in evidence.at(part.id, part.id).only(SLOPE).shown)
            face["ground_slope_deg"] = slope_behind(row, max((slope for slope in slopes if slope > 0), default=0.0))
        soils = [row] if row["names_soil"] else _weakest_soils([row, *ground], water) or [row]
        doubting = _weakest_soils([row, *in_soils(row, names, work).doubting], water)
        for counts, tried in ((True, soils), (False, [soil for soil in doubting if soil is not row])):
            trials += [face | {key: soil[key] for key in _OF_SOIL} | {"counts": counts} for soil in tried]
    return pd.DataFrame(trials)


def slope_behind(face: Row, slope_deg: float) -> float:
    """The ground slope to put behind a face, for a slope that is taken from the works."""
    return round(min(slope_deg, _FLATTER * float(face["face_angle_deg"])), 1)


def _weakest_soils(ground: list[Row], water: float) -> list[Row]:
    """The soil with the lowest cu/γ, and that which is weakest against a flooded crack if it is another.

    The water pushes as hard on a light soil as on a heavy one, so a cracked face stands by cu ÷ (3γ + γw).
    """
    soils = [place for place in ground if place["cu_kpa"] > 0 and place["unit_weight_kn_m3"] > 0]
    if not soils:
        return []
    uncracked = min(soils, key=lambda soil: soil["cu_kpa"] / soil["unit_weight_kn_m3"])
    cracked = min(soils, key=lambda soil: soil["cu_kpa"] / (3 * soil["unit_weight_kn_m3"] + water))
    return [uncracked] if cracked is uncracked else [uncracked, cracked]


def _thinnest(part: Part, face: Row, layout: Layout, nearby_m: float) -> float:
    """The least depth of peat that a face of a part could meet, in m. It is 0 unless all that ground is probed.

    For a typed point, it is the least of its typed depth and of the ground about it. That needs a probe nearby, and
    says nothing of the rest of a road, or of a face that only mentions the point.
    """
    if (footing := layout.footings.get(part.id)) is None:
        return 0.0
    least = float(footing.samples["peat_depth_m"].where(footing.samples["probed"], 0).min())
    if layout.rests_on_ground(part):
        return least
    is_known = footing.nearest_probe_m <= nearby_m and not part.is_road and face["owner"] == part.id
    return min(least, part.typed("peat_depth_m")) if is_known else 0.0


def _ground_of(parts: list[Part], layout: Layout, nearby_m: float) -> list[Row]:
    """The slopes and soils that are known for some parts.

    Each gives its typed row, if it has one. One that is judged on the ground under it, or has no typed slope, also
    gives each place that was sampled there and has peat. Any other gives the soil at its point, if a probe is nearby.
    """
    found = [part.element for part in parts if part.element]
    for part in (part for part in parts if part.id in layout.footings):
        footing = layout.footings[part.id]
        if layout.rests_on_ground(part) or math.isnan(part.typed("slope_deg")):
            samples = footing.samples[footing.samples["peat_depth_m"] > 0]
        else:
            samples = footing.at_own_point(nearby_m).assign(slope_deg=math.nan)
        found += records(samples[["slope_deg", *_OF_SOIL]])
    return found
