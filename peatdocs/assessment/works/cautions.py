"""The reservations about the parts of the works that pass on thin evidence."""

import math
from collections.abc import Iterator, Mapping

import pandas as pd

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import BUILT
from peatdocs.calc import excavation
from peatdocs.calc.bands import SHORT, Band


def about_ground(footings: Mapping[str, Footing], work: Work) -> Iterator[Reservation]:
    """The reservations about parts that pass on the ground under them, such as on a depth from distant probes."""
    settings, layout = work.site.settings, work.of(Layout)
    passing = {name: footing for name, footing in footings.items() if footing.band in (Band.ACCEPTABLE, Band.NO_PEAT)}
    surveyed = {name: footing for name, footing in passing.items() if layout.rests_on_ground(layout.by_id[name])}
    distant = (name for name, footing in surveyed.items() if footing.nearest_probe_m > settings.audit.nearby_m)
    yield from Reservation.at(distant, "depth-interpolated")
    unmapped = (name for name, footing in surveyed.items() if _off_terrain(footing) and layout.by_id[name].drawn)
    yield from Reservation.at(unmapped, "slope-not-mapped")
    for analysis in ("undrained", "drained"):
        lacking = [name for name, footing in surveyed.items() if _lacks(footing, f"{analysis}_1")]
        yield from Reservation.at(lacking, f"no-{analysis}-analysis")
    if settings.analysis.water_level < 1:
        wet = (name for name, footing in passing.items() if footing.would_fall_short(settings.analysis, water_level=1))
        yield from Reservation.at(wet, "low-water-table")
    if (weakest := _lowest_vane(work)) < math.inf:
        weak = (name for name, footing in passing.items() if footing.would_fall_short(settings.analysis, cu=weakest))
        yield from Reservation.at(weak, "weaker-ground")


def about_strength(rows: pd.DataFrame, factor: str, limit: float, work: Work) -> list[Reservation]:
    """A reservation for the earthworks that pass, and would fall short at the lowest vane reading.

    Their ``factor`` must be proportional to their strength, so that it can simply be scaled.
    """
    share_of_strength = (_lowest_vane(work) / rows["cu_kpa"]).clip(upper=1)
    passes, would_fail = rows[factor] >= limit, rows[factor] * share_of_strength < limit
    return Reservation.at(rows["id"][passes & would_fail], "weaker-ground")


def about_faces(faces: pd.DataFrame | None, footings: Mapping[str, Footing], work: Work) -> Iterator[Reservation]:
    """The reservations about parts whose peat is deeper than any cut face that was checked there.

    With no face at all, that matters where a part is dug deeper than a vertical face would stand.
    """
    settings, layout = work.site.settings, work.of(Layout)
    tallest = {} if faces is None else faces.groupby("part")["face_height_m"].max().to_dict()
    taller, unchecked = [], []
    for name, footing in footings.items():
        part = layout.by_id[name]
        height = tallest.get(name, tallest.get(part.within))
        if height is not None:
            *_, deepest = footing.depths
            if round(deepest - height, 9) > settings.audit.depth_tolerance_m:
                taller.append(name)
        elif part.dug and footing.band not in SHORT:
            rows = footing.samples
            soil = {"cohesion": rows["cu_kpa"], "unit_weight": rows["unit_weight_kn_m3"]}
            stands = excavation.safe_vertical_height(**soil, factor=settings.analysis.undrained_limit)
            if (rows["peat_depth_m"] > stands).any():
                unchecked.append(name)
    yield from Reservation.at(taller, "taller-face")
    yield from Reservation.at(unchecked, "face-not-checked")


def about_founding(footings: Mapping[str, Footing], work: Work) -> list[Reservation]:
    """A reservation for the roads that are there already, on peat so deep that they may well be floating."""
    layout, deep = work.of(Layout), work.site.settings.floating_roads.float_from_m
    built = (name for name in footings if layout.by_id[name].construction in BUILT)
    return Reservation.at((name for name in built if footings[name].depths[2] >= deep), "founding-unknown")


def _off_terrain(footing: Footing) -> bool:
    """Whether any of the peat under a part has no slope from the terrain."""
    return bool(footing.samples["terrain_slope_deg"][footing.samples["peat_depth_m"] > 0].isna().any())


def _lacks(footing: Footing, case: str) -> bool:
    """Whether any sample was judged without this load case, as happens where its soil has only one kind of strength."""
    return bool(footing.samples.dropna(subset="factor")[case].isna().any())


def _lowest_vane(work: Work) -> float:
    """The lowest vane strength in the peat, in kPa. With no vanes it is infinite, and so weakens nothing."""
    strength = work.of(GroundInvestigation).strength
    return strength.minimum if strength else math.inf
