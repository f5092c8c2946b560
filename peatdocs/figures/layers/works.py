"""The parts of the works: all of them by band, or one with the place that governs it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.results import Check, Need
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.by_place import ByPlace
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import BANDS, SHORT, Band
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers.kinds import Label, Points, Popups, Rank, Shapes, Stack, Symbol, places_along
from peatdocs.figures.layers.located import located_ids
from peatdocs.figures.layers.location_factors import LABEL_COLOURS, band_symbols
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.popups import coordinates, register_links, shortened
from peatdocs.inputs.field_data.row_findings import Row, records

WANTING = (*SHORT, Band.NOT_ASSESSED)
"""The bands of the parts that do not pass."""
OWN_COLOUR = "#0b3c8c"
_HOLLOW = "Passes, needs action"
HOLLOW_LINE = Symbol(_HOLLOW, "", appearance.WHITE, 0.8, casing=appearance.INK)
_LINE_WIDTHS = {Band.UNSTABLE: 2.0, Band.MARGINAL: 1.5}
_LINE_DASHES = {Band.NOT_ASSESSED: (1.2, 0.8), Band.NO_PEAT: (0.5, 0.5)}
_CHAINAGE_STEP_M = 50
_MOST_PASSING_NAMES = 30


@dataclass(frozen=True)
class CheckSpot:
    """The place of one check."""

    easting: float
    northing: float
    chainage_m: float = math.nan


def band_line(band: Band, name: str) -> Symbol:
    """A line that shows its band by its weight or its dashes, as well as by its colour."""
    dash = _LINE_DASHES.get(band, ())
    casing = appearance.WHITE if dash else appearance.INK
    return Symbol(name, "", appearance.BAND_COLOURS[band], _LINE_WIDTHS.get(band, 0.8), dash, casing)


def members(layout: Layout, part: Part) -> list[Part]:
    """A part and its pieces, as far as they have places."""
    return [each for each in (part, *layout.pieces.get(part.id, ())) if each.placed]


def ground_of(parts: Sequence[Part]) -> list[Any]:
    """The outlines of some parts, and their own positions, which may be off those."""
    return [shape for part in parts for shape in (part.outline, part.point) if not shape.is_empty]


def spot_of(assessment: Assessment, check: Check) -> CheckSpot | None:
    """Where a check of a part was made. None for one that is of no one place, as a typed cut face is."""
    layout = assessment.of(Layout)
    part, footing = layout.by_id.get(check.part), layout.footings.get(check.part)
    if part is None or not part.placed or check.band is Band.NO_PEAT:
        return None
    if check.meets in (Need.GROUND, Need.ROAD_LINE) and footing and layout.rests_on_ground(part):
        if check.band is Band.NOT_ASSESSED and len(footing.gaps):
            return _at(records(footing.gaps.iloc[[len(footing.gaps) // 2]])[0])
        if footing.governing and footing.governing["factor"] == check.factor:
            return _at(footing.governing)
    if check.meets in (Need.GROUND, Need.DESIGN_VALUES) and not math.isnan(part.typed("easting")):
        return CheckSpot(part.easting, part.northing)
    chainage = _floating_chainages(assessment).get(check.id, math.nan)
    if check.meets in (Need.FLOATING_LINE, Need.SECTION) and part.road and not math.isnan(chainage):
        point = part.drawn.interpolate(chainage)
        return CheckSpot(point.x, point.y, chainage)
    return None


def worst_spot(assessment: Assessment, part: Part) -> tuple[Check, CheckSpot] | None:
    """The worst of a part's checks that has a place, with that place."""
    checks = assessment.of(Schedule).by_part[part.id]
    return next(((check, spot) for check in checks if (spot := spot_of(assessment, check))), None)


def outline(assessment: Assessment, part: Part, bounds: Bounds) -> Shapes:
    """One part, outlined and named where it is within ``bounds``."""
    parts, window = members(assessment.of(Layout), part), shapely.box(*bounds)
    shapes = [each.outline for each in parts if each.drawn is not None] or [part.point.buffer(9)]
    seen = shapely.intersection(shapely.union_all(shapes), window)
    place = shapely.point_on_surface(window if seen.is_empty else seen)
    if part.placed and not part.road and window.contains(part.point):
        place = part.point
    name, check = shortened(part.id), assessment.of(Schedule).by_part[part.id][0]
    unmapped = spot_of(assessment, check) is None and check.band is not Band.NO_PEAT
    text = f"{name}. {_result(check)}" if unmapped else name
    colour = LABEL_COLOURS.get(check.band, OWN_COLOUR) if unmapped else OWN_COLOUR
    return Shapes(
        title="This part",
        symbols=[Symbol(name, appearance.WHITE, OWN_COLOUR, 0.55, opacity=0.0)],
        geometry=np.array(shapes, dtype=object),
        classes=np.zeros(len(shapes), int),
        labels=[Label(text, place.x, place.y, Rank.ELEMENT, 2.0, colour, vital=True)],
        stack=Stack.LINES,
    )


def governing(assessment: Assessment, part: Part) -> Points | None:
    """The place that governs a part. If its governing check has none, the worst place that there is."""
    if (found := worst_spot(assessment, part)) is None:
        return None
    check, spot = found
    first = assessment.of(Schedule).by_part[part.id][0]
    if first.band in WANTING and check.band not in WANTING:
        return None  # No green mark stands on works that fail.
    name = "Governing place" if check is first else "Worst mapped place"
    symbol = band_symbols(assessment, "governing", 2.0, ringed=True)[BANDS.index(check.band)]
    text, colour = _result(check, spot.chainage_m), LABEL_COLOURS.get(check.band, appearance.INK)
    return Points(
        title=name,
        symbols=[replace(symbol, name=name, urgent=True)],
        places=np.array([(spot.easting, spot.northing)]),
        classes=np.zeros(1, int),
        labels=[Label(text, spot.easting, spot.northing, Rank.WARNING, symbol.diameter, colour, vital=True, point=0)],
        counted=False,
        stack=Stack.ELEMENTS,
    )


def chainages(assessment: Assessment, part: Part) -> Points | None:
    """Round chainages along one road."""
    lines = [each.drawn for each in members(assessment.of(Layout), part) if each.road]
    if not lines:
        return None
    along = [np.arange(0, line.length, _CHAINAGE_STEP_M) for line in lines]
    metres = np.concatenate(along)
    places = places_along(lines, along)
    symbol = Symbol("Chainage, in metres", appearance.WHITE, OWN_COLOUR, 0.3, marker="o", size=1.3)
    return Points(
        title="Chainage",
        symbols=[symbol],
        places=places,
        classes=np.zeros(len(places), int),
        labels=[
            Label(f"Ch {each:,.0f}", x, y, Rank.NAME, symbol.size, OWN_COLOUR)
            for each, (x, y) in zip(metres.tolist(), places.tolist(), strict=True)
        ],
        counted=False,
        stack=Stack.TESTS,
    )


def neighbours(assessment: Assessment, part: Part) -> Shapes:
    """A layer of labels alone, which names each of the other parts that is not a road."""
    others = [each for each in assessment.of(Layout).placed if each.id != part.id and not each.road]
    return Shapes(
        title="Neighbours",
        geometry=np.empty(0, dtype=object),
        classes=np.empty(0, int),
        labels=[Label(shortened(each.id), each.easting, each.northing, Rank.NAME, 3.0) for each in others],
        stack=Stack.SETTING,
    )


def ranked(assessment: Assessment) -> list[tuple[Part, Band]]:
    """Every part with its band, worst first."""
    rows, parts = assessment.of(Schedule).ranked, assessment.of(Layout).by_id
    return [(parts[name], Band(band)) for name, band in zip(rows["id"], rows["band"], strict=True)]


def placed_by_rank(assessment: Assessment) -> list[tuple[Part, Band]]:
    """Every part that has a place, with its band, worst first."""
    return [(part, band) for part, band in ranked(assessment) if part.placed]


def banded_shapes(assessment: Assessment, form: str) -> Shapes | None:
    """The parts that are each a ``line``, or each a ``footprint``, in the colour of the whole part's band.

    The last symbol is for a part that passes and still needs action, which is hollow.
    """
    found = [(part, band) for part, band in ranked(assessment) if part.form == form]
    if not found:
        return None
    lines = [band_line(band, band.capitalize()) for band in Band]
    areas = [Symbol(band.capitalize(), appearance.BAND_COLOURS[band], appearance.INK, 0.15) for band in Band]
    hollow_area = Symbol(_HOLLOW, appearance.WHITE, appearance.INK, 0.3)
    return Shapes(
        title=f"Works: {form}s",
        symbols=[*lines, HOLLOW_LINE] if form == "line" else [*areas, hollow_area],
        geometry=np.array([part.drawn for part, _ in found], dtype=object),
        classes=np.array(_classes(assessment, found)),
        stack=Stack.LINES,
    )


@once
def flagged(assessment: Assessment) -> frozenset[str]:
    """The parts that pass, and still need action."""
    return frozenset(each.part.id for each in ByPlace.of(assessment).needing_action if not each.fails)


def _classes(assessment: Assessment, parts: Sequence[tuple[Part, Band]]) -> list[int]:
    """Each part's symbol, of a list that has one for each band and then the hollow one."""
    hollow = flagged(assessment)
    return [len(BANDS) if part.id in hollow else BANDS.index(band) for part, band in parts]


def banded_marks(assessment: Assessment) -> Points:
    """A named mark for each part, worst first. A road has one only if it needs action or is the worst.

    The last symbol is for a part that passes and still needs action, which is hollow.
    """
    placed, hollow = placed_by_rank(assessment), flagged(assessment)
    wanting = hollow | {part.id for part, band in placed if band in WANTING}
    marked = [(part, band) for part, band in placed if part.id in wanting or not part.road or part is placed[0][0]]
    size = float(np.interp(len(marked), [25, 250], [3.4, 1.8]))
    symbols = [
        replace(
            symbol,
            name=band.capitalize(),
            stroke=appearance.INK,
            width=0.2,
            size=size * (1.15 if band in WANTING else 0.8),
        )
        for band, symbol in zip(Band, band_symbols(assessment, "governing", size, ringed=False), strict=True)
    ]
    passing = symbols[BANDS.index(Band.ACCEPTABLE)]
    symbols.append(replace(passing, name=_HOLLOW, fill=appearance.WHITE, width=0.5, size=size))
    classes = _classes(assessment, marked)
    places, labels = [], []
    few_pass = sum(band not in WANTING for _, band in marked) <= _MOST_PASSING_NAMES
    for index, (part, band) in enumerate(marked):
        place = marked_at(assessment, part) if part.road else (part.easting, part.northing)
        places.append(place)
        is_worst = index == 0
        rank = Rank.ELEMENT if band in WANTING or is_worst else Rank.NAME
        if rank is Rank.ELEMENT or few_pass or part.id in hollow:
            diameter, colour = symbols[classes[index]].diameter, LABEL_COLOURS.get(band, appearance.MUTED)
            labels.append(Label(shortened(part.id), *place, rank, diameter, colour, vital=is_worst, point=index))
    return Points(
        title="Works",
        symbols=symbols,
        places=np.reshape(places, (-1, 2)),
        classes=np.array(classes, int),
        labels=labels,
        stack=Stack.ELEMENTS,
    )


def other_parts(assessment: Assessment) -> Points | None:
    """The footprints and roads that are no element, each at its worst place, if they need action or are the worst."""
    placed, elements = placed_by_rank(assessment), located_ids(assessment)
    chosen = [part for part, band in placed if part.id not in elements and (band in WANTING or part is placed[0][0])]
    if not chosen:
        return None
    checks = [assessment.of(Schedule).by_part[part.id][0] for part in chosen]
    places = np.array([marked_at(assessment, part) for part in chosen])
    symbols = band_symbols(assessment, "governing", 2.4, ringed=True)
    classes = np.array([BANDS.index(check.band) for check in checks])
    labels = []
    for index, (part, check) in enumerate(zip(chosen, checks, strict=True)):
        result = check.band if math.isnan(check.factor) else formats.factor(check.factor, check.limit)
        text, (easting, northing) = f"{shortened(part.id)}: {result}", places[index]
        diameter, colour = symbols[classes[index]].diameter, LABEL_COLOURS.get(check.band, appearance.INK)
        labels.append(Label(text, easting, northing, Rank.ELEMENT, diameter, colour, vital=index == 0, point=index))
    ids = [part.id for part in chosen]
    return Points(
        title="Worst of the other works",
        symbols=symbols,
        places=places,
        classes=classes,
        labels=labels,
        popups=lambda assessment: Popups(ids, coordinates(places), register_links(ids, assessment)),
        note="Other roads and footprints are marked at their worst places, if they need action or are the worst.",
        focus=(places[0, 0], places[0, 1]) if checks[0].band in SHORT else None,
        stack=Stack.ELEMENTS,
    )


def marked_at(assessment: Assessment, part: Part) -> tuple[float, float]:
    """Where a part's mark stands: at its worst place, or else at its own position."""
    found = worst_spot(assessment, part)
    return (found[1].easting, found[1].northing) if found else (part.easting, part.northing)


def _result(check: Check, chainage_m: float = math.nan) -> str:
    """A check as a label gives it, such as ``Road line at 250 m: 1.12, marginal``."""
    where = "" if math.isnan(chainage_m) else f" at {formats.number(chainage_m, 0, thousands=True)} m"
    value = "" if math.isnan(check.factor) else f"{formats.factor(check.factor, check.limit)}, "
    return f"{check.method}{where}: {value}{check.band}"


def _at(sample: Row) -> CheckSpot:
    return CheckSpot(sample["easting"], sample["northing"], sample["chainage_m"])


@once
def _floating_chainages(assessment: Assessment) -> dict[str, float]:
    """The chainage of each place that was checked along a floating road, by what its checks call it."""
    floating = assessment.find(FloatingRoads)
    along = dict(zip(floating.roads["id"], floating.roads["chainage_m"], strict=True)) if floating else {}
    if not along:
        return {}
    from peatdocs.assessment.sections import Sections  # It is slow to load, and most sites have no floating road.

    sections = assessment.find(Sections)
    studies = [study for study in sections.studies if study.road in along] if sections else []
    return along | {study.place: along[study.road] for study in studies}
