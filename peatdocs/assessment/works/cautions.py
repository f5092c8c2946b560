"""The reservations about the parts of the works that pass on thin evidence."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.earthworks import cuts
from peatdocs.assessment.earthworks.spoil_rules import BARE_GROUND
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import USUAL_LIMIT, Stability
from peatdocs.assessment.results import Check, Need, Work
from peatdocs.assessment.works import lowest_vane, needs
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.ground_there import DEPTH, Evidence
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import BUILT, Part
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, records

_UNFACTORED = (Need.FLOATING, Need.FLOATING_LINE, Need.SECTION, Need.SPOIL)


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
    if (weakest := lowest_vane.strength(work)) < math.inf:
        weak = (name for name, footing in passing.items() if footing.would_fall_short(settings.analysis, cu=weakest))
        yield from Reservation.at(weak, "weaker-ground")


def about_design_values(work: Work) -> Iterator[Reservation]:
    """The same two doubts for elements' typed values, on the terrain's slope and the other soils that count there."""
    stability, weakest = work.find(Stability), lowest_vane.strength(work)
    passing = [row for row in records(stability.elements) if row["band"] == Band.ACCEPTABLE] if stability else []
    if work.site.settings.analysis.water_level < 1:
        wet = (row["id"] for row in passing if _short_only_as_mapped(row, work, water_level=1))
        yield from Reservation.at(wet, "low-water-table")
    if weakest < math.inf:
        weak = (row["id"] for row in passing if _short_only_as_mapped(row, work, cu=weakest))
        yield from Reservation.at(weak, "weaker-ground")


def _short_only_as_mapped(element: Row, work: Work, *, water_level: float | None = None, cu: float = math.inf) -> bool:
    """Whether an element would fall short with this water level or cu, but not just as it is typed.

    Other steps speak of it as typed, and of one that falls short already.
    """
    is_short = partial(cases.any_short, work.site.settings.analysis)
    typed, mapped = pd.DataFrame([element]), pd.DataFrame(needs.as_mapped(element, work))
    said_already = is_short(typed, water_level=water_level, cu=cu) or is_short(mapped)
    return is_short(mapped, water_level=water_level, cu=cu) and not said_already


def about_limits(checks: Iterable[Check], work: Work) -> list[Reservation]:
    """A reservation for the checks that pass under the usual limit, because they have a lower one of their own."""
    analysis = work.site.settings.analysis

    def is_lenient(check: Check) -> bool:
        if analysis.eurocode:  # Only floating roads and loaded slopes of spoil then have a factor of safety.
            applies = check.meets in _UNFACTORED and check.method != BARE_GROUND
        else:  # The site's own limit has a reservation already.
            applies = check.limit not in cases.limits(analysis).values()
        return applies and check.band is Band.ACCEPTABLE and check.factor < USUAL_LIMIT

    return Reservation.at((check.id for check in checks if is_lenient(check)), "low-limit-of-check")


def about_faces(footings: Mapping[str, Footing], work: Work) -> Iterator[Reservation]:
    """The reservations about parts whose peat, as mapped or typed, is deeper than any face that was checked there.

    With no face at all, that matters where a part is dug deeper than a vertical face would stand. That is not
    known of a typed point, so there a face that may be a side of it is taken as a sign that it is dug.
    """
    settings, evidence = work.site.settings, Evidence(work)
    tallest, answering = _tallest_faces(work)
    taller, unchecked = [], []
    for part in work.of(Layout).parts:
        footing, height = footings.get(part.id), tallest.get(part.id, tallest.get(part.within))
        if height is None and _may_be_dug(part):
            height = answering.get(part.id)
        if height is not None:
            depths = [each.value for each in evidence.at(part.id, part.id).only(DEPTH).shown]
            depths += footing.depths[2:] if footing else ()
            if any(round(depth - height, 9) > settings.audit.depth_tolerance_m for depth in depths):
                taller.append(part.id)
        elif part.dug and footing and footing.band not in SHORT:
            depth = np.fmax(footing.samples["peat_depth_m"], evidence.typed_depth(part))
            unchecked += [part.id] if (depth > cuts.standing_height(footing.samples, settings)).any() else []
    yield from Reservation.at(taller, "taller-face")
    yield from Reservation.at(unchecked, "face-not-checked")


def _may_be_dug(part: Part) -> bool:
    """Whether a part is a typed point of which nothing says that it is not dug."""
    return part.drawn is None and not (part.is_road or part.floating or part.stores_spoil)


def _tallest_faces(work: Work) -> tuple[dict[str, float], dict[str, float]]:
    """By part, the height of the tallest cut face that is a side of it, and of the tallest that must answer for it."""
    if (found := work.find(cuts.Cuts)) is None:
        return {}, {}
    by_owner, by_side = (found.faces["face_height_m"].groupby(by).max() for by in (found.faces["owner"], found.sides))
    own, others = ({str(name): top for name, top in tops.items() if name} for tops in (by_owner, by_side))
    return own, others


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
