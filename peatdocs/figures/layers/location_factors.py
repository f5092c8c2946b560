"""The factor of safety at each probe and element, and the symbols and names of the bands."""

from dataclasses import replace

import numpy as np
import pandas as pd

from peatdocs import appearance, formats
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import case_name
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import BANDS, FAILURE, SHORT, Band, bands
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Label, Points, Rank, Stack, Symbol
from peatdocs.figures.layers.located import (
    MOST_LABELS,
    as_points,
    band_classes,
    located_rows,
    probe_size,
    probes_within,
    worst_first,
)
from peatdocs.figures.layers.markers import BAND_MARKERS
from peatdocs.figures.layers.popups import shortened

LABEL_COLOURS = {Band.UNSTABLE: "#a31515", Band.MARGINAL: "#7a5200", Band.NOT_ASSESSED: "#5c3a75"}
SHORT_PROBES = "Probes under the limit"


def short_probes(assessment: Assessment, case: str = "governing") -> Points | None:
    """The probes under their limit, with the worst labelled. Their own slopes can differ from the terrain's."""
    if (layer := factors(assessment, case, probes=True)) is None:
        return None
    symbols = [replace(symbol, size=1.4, urgent=False) for symbol in layer.symbols[: len(SHORT)]]
    classes = np.where(layer.classes < len(SHORT), layer.classes, -1)
    labels = [replace(label, diameter=1.4) for label in layer.labels[:1] if (classes >= 0).any()]
    return Points(
        title=SHORT_PROBES, symbols=symbols, places=layer.places, classes=classes, labels=labels, popups=layer.popups
    )


def factors(
    assessment: Assessment, case: str = "governing", *, probes: bool, within: Bounds | None = None
) -> Points | None:
    """The probes or the elements by band, labelled with their factors. The worst has its name too."""
    rows = probes_within(assessment, within) if probes else located_rows(assessment, probes=False)
    if rows.empty:
        return None
    rows = _as_judged(assessment, rows, case, probes=probes)
    size = probe_size(len(rows)) * 1.15 if probes else 2.4
    symbols = band_symbols(assessment, case, size, ringed=not probes)
    title = f"{popups.factor_name(assessment)} at {'probes' if probes else 'infrastructure'}"
    layer = as_points(rows, title, symbols, band_classes(rows))
    labelled = worst_first(rows)
    worst = labelled[0]
    if len(rows) > MOST_LABELS:
        short = min(max(len(layer.shortfalls), 1), MOST_LABELS)
        labelled = labelled[:short]
    easting, northing = layer.places[worst].tolist()
    return replace(
        layer,
        labels=_factor_labels(assessment, rows, layer, labelled, probes=probes),
        unlabelled=len(rows) - len(labelled),
        note=_factor_note(assessment, case, probes=probes),
        focus=(easting, northing) if worst in layer.shortfalls else None,
        stack=Stack.POINTS if probes else Stack.ELEMENTS,
    )


def _as_judged(assessment: Assessment, rows: pd.DataFrame, case: str, *, probes: bool) -> pd.DataFrame:
    """The rows, with the factor to show as ``critical``, and its band."""
    if case != "governing":
        found = bands(rows[case], cases.limits(assessment.site.settings.analysis)[case])
        return rows.assign(critical=rows[case], band=np.where(rows["band"] == Band.NO_PEAT, rows["band"], found))
    if probes:
        return rows
    # An element is drawn as its whole part is judged, so that no green mark stands on works that fail.
    whole = assessment.of(Schedule).table.set_index("id")
    return rows.assign(critical=rows["id"].map(whole["factor"]), band=rows["id"].map(whole["band"]))


def _factor_labels(
    assessment: Assessment, rows: pd.DataFrame, layer: Points, in_order: list[int], *, probes: bool
) -> list[Label]:
    """Labels for the rows at these positions. A probe that passes has its factor alone, unless it is the worst."""
    factors_written = popups.factors(rows["critical"].iloc[in_order], assessment)
    values = popups.bounded("≤", factors_written, rows["depth_lower_bound"].iloc[in_order])
    labels: list[Label] = []
    for point, value in zip(in_order, values, strict=True):
        name, band = layer.names[point], BANDS[layer.classes[point]]
        is_worst = bool(value) and not labels
        if probes and band not in SHORT and not is_worst:
            rank, text = Rank.ORDINARY, value
        else:
            rank = Rank.WARNING if probes else Rank.ELEMENT
            text = f"{shortened(name)}: {value}" if value else name
        if text:
            easting, northing = layer.places[point].tolist()
            diameter, colour = layer.symbols[layer.classes[point]].diameter, LABEL_COLOURS.get(band, appearance.INK)
            labels.append(Label(text, easting, northing, rank, diameter, colour, vital=is_worst, point=point))
    return labels


def _factor_note(assessment: Assessment, case: str, *, probes: bool) -> str:
    """The sentence that says which factor a label gives."""
    analysis = assessment.site.settings.analysis
    if case != "governing":
        meaning = case_name(case).lower()
    elif not probes:
        meaning = "that of the part’s governing check"
    elif analysis.limit != analysis.undrained_limit:
        meaning = "that of the case which sets the band"
    else:
        meaning = "the lowest of the cases analysed"
    return f"At {'a probe' if probes else 'infrastructure'}, the {popups.factor_name(assessment).lower()} is {meaning}."


def band_symbols(assessment: Assessment, case: str, size: float, *, ringed: bool) -> list[Symbol]:
    """A marker for each band, worst first. One that falls short is never small, and lies over the rest."""
    return [
        Symbol(
            name,
            appearance.BAND_COLOURS[band],
            appearance.INK if band in SHORT else "#ffffff" if size > 1.2 else "",
            0.15 if band in SHORT else size / 18,
            marker=BAND_MARKERS[band],
            size=max(size * 1.1, 1.7) if band in SHORT else size,
            ringed=ringed,
            urgent=band in SHORT,
        )
        for band, name in band_names(assessment, case).items()
    ]


def band_names(assessment: Assessment, case: str = "governing") -> dict[Band, str]:
    """Each band as a legend gives it, worst first."""
    limits = cases.limits(assessment.site.settings.analysis)
    edges = set(limits.values()) if case == "governing" else {limits[case]}
    limit = formats.number(min(edges), 2) if len(edges) == 1 else "the limit"
    failure = formats.number(FAILURE, 2)
    return {
        Band.UNSTABLE: f"Unstable: under {failure}",
        Band.MARGINAL: f"Marginal: {failure} to under {limit}",
        Band.NOT_ASSESSED: "Not assessed",
        Band.ACCEPTABLE: f"Acceptable: {limit} or more",
        Band.NO_PEAT: f"No {assessment.soil}",
    }
