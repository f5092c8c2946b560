"""What a risk register takes from the assessment: its part's factor, its impact, and what the maps can score."""

import math
from collections.abc import Iterator

import numpy as np

from peatdocs import formats
from peatdocs.assessment.infinite_slope.cases import CASES, limits
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Work
from peatdocs.assessment.risk.derived import Sighting, sighting, slope_shape
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part, typed_distance
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.schemes.base import find
from peatdocs.inputs.schemes.register import ContributoryFactor, RegisterScheme

_UNTYPED: Row = {
    **dict.fromkeys((*CASES, "governing", "watercourse_distance_m_low", "watercourse_distance_m_high"), math.nan),
    "peat_depth_m": math.nan,
    "slope_deg": math.nan,
    "depth_lower_bound": False,
    "governing_case": "",
    "watercourse_distance_m": "",
    "sensitive": None,
}


def with_registers(layout: Layout) -> list[Part]:
    """The parts that get a register: each element, footprint and road. An element's pieces share the element's."""
    elements = {part.id for part in layout.parts if part.element}
    return [part for part in layout.parts if part.element or (part.drawn is not None and part.within not in elements)]


def subjects(work: Work, scheme: RegisterScheme) -> Iterator[tuple[Part, Row]]:
    """Each part that gets a register, with its row: that of a location, but for the worst of its whole extent."""
    layout, stability = work.of(Layout), work.find(Stability)
    located = {row["id"]: row for row in records(stability.elements)} if stability else {}
    for part in with_registers(layout):
        own = {key: getattr(part, key) for key in ("id", "easting", "northing", "file", "line")}
        row = located.get(part.id) or {**_UNTYPED, **own, "label": part.id, "kind": part.description}
        row = row | _over_its_extent(part, row, scheme, work)
        yield part, row | _impact(row, layout.water.get(part.id), scheme)


def _over_its_extent(part: Part, row: Row, scheme: RegisterScheme, work: Work) -> Row:
    """The part's band, its governing check, and its lowest factor once ``scaled`` to the scheme's limit.

    The scheme's scores assume one limit, and checks have several. So a factor is multiplied by the scheme's limit over
    its own. ``scaled`` is NaN if a check that the part needs is missing, unless it falls short anyway.
    """
    checks, limit = work.of(Schedule).by_part[part.id], limits(work.site.settings.analysis)
    at_design = [row[case] * scheme.fos_limit / limit[case] for case in CASES]
    elsewhere = [check.factor * scheme.fos_limit / check.limit for check in checks]
    # Rounded so that a factor exactly on its limit is not moved off it by the division.
    scaled = round(np.fmin.reduce(at_design + elsewhere, initial=np.nan), 12)
    unchecked = checks[0].band not in SHORT and any(each.band is Band.NOT_ASSESSED and each.meets for each in checks)
    found: Row = {
        "band": checks[0].band.value,
        "scaled": math.nan if unchecked else scaled,
        **{f"check_{key}": getattr(checks[0], key) for key in ("method", "factor", "limit")},
    }
    footing = work.of(Layout).footings.get(part.id)
    if footing and work.of(Layout).rests_on_ground(part) and (worst := footing.governing):
        case = min((case for case in CASES if not math.isnan(worst[case])), key=worst.__getitem__)
        if not row["governing"] <= worst[case]:  # Negated, so that it also holds where the row has no factor.
            found |= {"governing": worst[case], "governing_case": case}
        if not part.element:
            found |= {key: worst[key] for key in ("peat_depth_m", "slope_deg", "depth_lower_bound")}
    return found


def _impact(row: Row, mapped: Row | None, scheme: RegisterScheme) -> Row:
    """The impact score, from the distance to a watercourse, with that distance.

    Of the typed and the mapped distance, the one with the greater impact is used, and the typed one in a tie. A
    watercourse is sensitive if either says so.
    """
    typed, words = typed_distance(row)
    given = [] if math.isnan(typed) else [(typed, f"{words} m", False)]
    if mapped:
        measured = mapped["watercourse_distance_m"]
        given.append((measured, f"{formats.number(measured, 0)} m, measured on the map", True))
    if not given:
        return {"impact": math.nan, "distance": "", "distance_m": math.nan, "distance_mapped": False}
    sensitive = bool(row["sensitive"] or mapped["watercourse_sensitive"]) if mapped else row["sensitive"]

    def impact(distance: float) -> int:
        band = find(scheme.impacts, distance)
        return band.when_sensitive if sensitive else band.score

    distance, words, from_map = max(given, key=lambda each: impact(each[0]))
    found = {"distance": words, "distance_m": distance, "distance_mapped": from_map}
    return {"impact": impact(distance), "sensitive": sensitive, **found}


def derived(factor: ContributoryFactor, part: Part, work: Work) -> Row | None:
    """A factor's score as the terrain or the layers show it. No control is known, so it is the same after controls."""
    match factor.derived_from:
        case None:
            return None
        case "slope shape":
            observed, source = slope_shape(part, work), "the terrain"
        case "watercourses":
            observed, source = _crosses_water(part, work), "the mapped watercourses"
        case kind:
            seen = sighting(kind, part, work)
            observed, source = (_observed(factor, seen), seen.origin) if seen else (None, "")
    if observed is None:
        return None
    score = factor.derived_scores[observed]
    observation = f"{formats.sentence(factor.observations[observed])} (derived from {source})"
    return {"probability_pre": score, "probability_post": score, "observation": observation, "source": "derived"}


def _observed(factor: ContributoryFactor, seen: Sighting) -> int | None:
    """Which of a factor's observations a mapped feature shows, as an index from the end, where the worst is.

    A feature that is near gives the worst, and a failure elsewhere on the site the next. Anything milder would rest on
    what the layer does not show, so it is left for the engineer.
    """
    if seen.distance_m <= factor.within_m:
        return -1
    return -2 if factor.derived_from == "failures" and seen.on_site else None


def _crosses_water(part: Part, work: Work) -> int | None:
    """The index of the worst observation if a watercourse runs through the part. A map cannot show that it is dry."""
    mapped = work.of(Layout).water.get(part.id)
    return -1 if mapped and mapped["watercourse_distance_m"] <= part.width_m / 2 else None
