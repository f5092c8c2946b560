"""What the schedule says of each part, for the maps whose colours are of the ground alone."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from peatdocs import appearance, formats
from peatdocs.assessment.results import Check, Need
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.roads import Roads
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import BANDS, SHORT, Band
from peatdocs.figures.layers import location_factors, overlays, popups, survey, works
from peatdocs.figures.layers.kinds import Label, Points, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.once import once

_EDGING = {Band.UNSTABLE: 3.4, Band.MARGINAL: 2.8}
"""The width of the line that is drawn under a road's own."""


def fields(assessment: Assessment, ids: Sequence[str]) -> dict[str, list[str]]:
    """The lines with which the popup of a part starts. An empty id is of a feature that is no part."""
    by_part = assessment.of(Schedule).by_part
    checks = [by_part[name][0] if name else None for name in ids]
    return {
        "Whole part": [_band_name(assessment, check.band) if check else "" for check in checks],
        "Governing check": [check.method if check else "" for check in checks],
        "Governing factor": [_factor(check) if check else "" for check in checks],
    }


def structures(assessment: Assessment) -> Points | None:
    """The elements by kind, with the verdict after the name of each that needs action."""
    if (layer := survey.structures(assessment)) is None:
        return None
    ids, by_part = survey.structure_ids(assessment), assessment.of(Schedule).by_part
    labels = []
    for label in layer.labels:
        assert label.point is not None
        band = by_part[ids[label.point]][0].band
        wanting = band in works.WANTING
        labels += [
            replace(label, text=f"{label.text}: {band}", colour=location_factors.LABEL_COLOURS[band])
            if wanting
            else label
        ]
    note = "A word after the name of a part is its result in all its checks, whatever the colour of the ground."
    return replace(layer, title="Infrastructure, with results", labels=labels, note=note)


def other_works(assessment: Assessment, *, lines: bool = True) -> Points | None:
    """The parts that need action and are not among the ``structures``, with or without those that are ``lines``."""
    shown = set(survey.structure_ids(assessment))
    parts = [
        part
        for part, band in works.ranked(assessment)
        if part.placed and band in works.WANTING and part.id not in shown and (lines or not part.road)
    ]
    title = f"Other {'works' if lines else 'footprints'} that need action"
    return _marks(assessment, title, parts, [_governing(assessment, part).band for part in parts], 1.7)


def roads(assessment: Assessment) -> Points | None:
    """Each road's verdict, at the place that governs it."""
    if assessment.find(Roads) is None:
        return None
    parts = [part for part, _ in works.ranked(assessment) if part.road]
    layer = _marks(assessment, "Result for each road", parts, [_of_road(assessment, part) for part in parts])
    note = "A road’s mark and label give its result in all its checks. Its line is coloured for sliding of the ground."
    return layer and replace(layer, labels=[replace(layer.labels[0], vital=True), *layer.labels[1:]], note=note)


def failing_roads(assessment: Assessment) -> Shapes | None:
    """An edging to each road that falls short in a check which the colours of its line do not show."""
    if (result := assessment.find(Roads)) is None:
        return None
    ground, layout = dict(zip(result.roads["road"], result.roads["band"], strict=True)), assessment.of(Layout)
    found = [
        (member.drawn, SHORT.index(band))
        for part, band in works.ranked(assessment)
        if band in SHORT and not any(_governing(assessment, part) is each for each in _of_pieces(assessment, part))
        for member in works.members(layout, part)
        if member.road in ground and BANDS.index(band) < BANDS.index(ground[member.road])
    ]
    if not found:
        return None
    return Shapes(
        title="Roads that fall short in another check",
        symbols=[
            Symbol(f"Edging: {band}", stroke=appearance.BAND_COLOURS[band], width=_EDGING[band]) for band in SHORT
        ],
        geometry=np.array([line for line, _ in found], dtype=object),
        classes=np.array([index for _, index in found]),
        stack=Stack.SETTING,
    )


@once
def unassessed(assessment: Assessment) -> Shapes | None:
    """The lengths of road, and the footprints, that have ground which is not assessed."""
    layout, reaches = assessment.of(Layout), overlays.road_reaches(assessment)
    lengths = list(reaches.geometry[reaches.classes == BANDS.index(Band.NOT_ASSESSED)]) if reaches else []
    outlines = [
        part.drawn
        for part in layout.parts
        if part.form == "footprint" and part.id in layout.footings and len(layout.footings[part.id].gaps)
    ]
    if not lengths and not outlines:
        return None
    colour = appearance.BAND_COLOURS[Band.NOT_ASSESSED]
    within = formats.number(assessment.site.settings.works.probe_within_m, 0)
    return Shapes(
        title="Works that are not assessed",
        symbols=(
            Symbol("Road not assessed", stroke=colour, width=1.3, casing=appearance.WHITE),
            Symbol("Footprint with gaps", colour, colour, 0.4, hatch="\\", opacity=0.15),
        ),
        geometry=np.array([*lengths, *outlines], dtype=object),
        classes=np.repeat([0, 1], [len(lengths), len(outlines)]),
        note=f"Works are assessed only within {within} m of a probe, though the colours may reach further.",
        stack=Stack.LINES,
    )


def _marks(
    assessment: Assessment,
    title: str,
    parts: Sequence[Part],
    results: Sequence[str],
    size: float = 2.4,
) -> Points | None:
    """A marker in the colour of its band for each part, labelled with its name and its entry in ``results``.

    The legend gives no range of factors, since each check has a limit of its own.
    """
    if not parts:
        return None
    symbols = [
        replace(symbol, name=_band_name(assessment, band))
        for band, symbol in zip(
            Band, location_factors.band_symbols(assessment, "governing", size, ringed=True), strict=True
        )
    ]
    classes = [BANDS.index(_governing(assessment, part).band) for part in parts]
    places, ids = [works.marked_at(assessment, part) for part in parts], [part.id for part in parts]
    labels = [
        Label(
            f"{popups.shortened(name)}: {result}",
            *place,
            Rank.ELEMENT,
            symbols[index].diameter,
            location_factors.LABEL_COLOURS.get(Band(BANDS[index]), appearance.INK),
            point=point,
        )
        for point, (name, result, place, index) in enumerate(zip(ids, results, places, classes, strict=True))
    ]
    return Points(
        title=title,
        symbols=symbols,
        places=np.array(places),
        classes=np.array(classes),
        labels=labels,
        popups=lambda _: Popups(ids, popups.coordinates(np.array(places)), popups.register_links(ids, assessment)),
        stack=Stack.ELEMENTS,
    )


def _of_road(assessment: Assessment, part: Part) -> str:
    """A road's result as its label gives it, such as ``0.64 at 515 m (floating road)``."""
    check = _governing(assessment, part)
    if not (value := _factor(check)):
        return _band_name(assessment, check.band).lower()
    spot = works.spot_of(assessment, check)
    where = f" at {formats.number(spot.chainage_m, 0, thousands=True)} m" if spot and spot.chainage_m >= 0 else ""
    method = Need.FLOATING if check.method == Need.FLOATING_LINE else check.method
    return value + where + ("" if method == Need.ROAD_LINE else f" ({method.lower()})")


def _governing(assessment: Assessment, part: Part) -> Check:
    return assessment.of(Schedule).by_part[part.id][0]


def _of_pieces(assessment: Assessment, part: Part) -> list[Check]:
    return [_governing(assessment, piece) for piece in assessment.of(Layout).pieces.get(part.id, ())]


def _factor(check: Check) -> str:
    return "" if math.isnan(check.factor) else formats.factor(check.factor, check.limit)


def _band_name(assessment: Assessment, band: Band) -> str:
    return f"No {assessment.soil}" if band is Band.NO_PEAT else band.capitalize()
