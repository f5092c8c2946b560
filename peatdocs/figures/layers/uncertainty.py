"""The map layers for the uncertainty of depth and strength."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from peatdocs import appearance, formats
from peatdocs.assessment.infinite_slope.cases import case_name
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.assessment.uncertainty.next_probes import NextProbes, Reason
from peatdocs.assessment.uncertainty.reliability import Reliability
from peatdocs.figures.layers import overlays, popups, setting, survey, verdicts
from peatdocs.figures.layers.kinds import Label, MapLayer, Points, Popups, Rank, Shapes, Stack, Surface, Symbol

_ERRORS_M = (0.1, 0.2, 0.3, 0.5, 0.75, 1.0)
_ERROR_COLOURS = ("#f4f6c9", "#cfe9bf", "#9bd5c0", "#62b9c6", "#3f93c0", "#3a64a8", "#3b3f82")
_PLACE_MM = 2.6
_REASONS = {
    reason.value: Symbol(reason.capitalize(), colour, "#ffffff", 0.2, marker=marker, size=_PLACE_MM, urgent=True)
    for reason, colour, marker in (
        (Reason.UNPROBED, "#6a3d9a", "X"),
        (Reason.WORSE, "#e0005a", "v"),
        (Reason.UNBOUNDED, "#b5541c", "s"),
        (Reason.BETTER, "#1864ab", "^"),
    )
}
_CHANCES = (0.001, 0.01, 0.05, 0.2, 0.5)
_CHANCE_CLASSES = {
    "Up to 0.1%": "#ebe4f3",
    "Over 0.1 to 1%": "#d4b9de",
    "Over 1 to 5%": "#c994c7",
    "Over 5 to 20%": "#df65b0",
    "Over 20 to 50%": "#c4146a",
    "Over 50%": "#67001f",
}
_CROWD = 400
_NAMED = 5


def error_surface(assessment: Assessment) -> Surface | None:
    """The standard error of the depth."""
    result = assessment.find(DepthError)
    if result is None or result.usual_m is None:
        return None
    edges = [formats.number(edge) for edge in _ERRORS_M]
    between = [f"Over {low} to {high} m" for low, high in pairwise(edges)]
    names = [f"Up to {edges[0]} m", *between, f"Over {edges[-1]} m"]
    note = "The true depth is within about two standard errors of the mapped depth at 19 places in 20."
    return Surface(
        title="Standard error of the depth",
        symbols=[Symbol(name, colour, opacity=0.85) for name, colour in zip(names, _ERROR_COLOURS, strict=True)],
        grid=result.grid,
        edges=_ERRORS_M,
        note=f"{note} The error is not known on ground without colour.",
    )


def unbounded(assessment: Assessment) -> Shapes | None:
    """The ground on which a small error or a low probability would mislead, since nothing limits its depth."""
    result = assessment.find(DepthError)
    if result is None or not result.unbounded:
        return None
    symbol = Symbol("Base not reached: may be worse", "#b5541c", "#b5541c", 0.2, hatch="x", opacity=0.12)
    layer = setting.plain("Ground where the base was not reached", symbol, result.unbounded, Stack.ZONES)
    return replace(layer, note="Where the nearest probe did not reach the base, nothing limits the depth.")


def next_probes(assessment: Assessment) -> Points | None:
    """The places where a probe would do most."""
    if (result := assessment.find(NextProbes)) is None:
        return None
    rows = result.places
    places = rows[["easting", "northing"]].to_numpy(float)
    return Points(
        title="Places to probe next",
        symbols=list(_REASONS.values()),
        places=places,
        classes=rows["reason"].map(list(_REASONS).index).to_numpy(int),
        names=rows["id"].tolist(),
        labels=[
            Label(name, easting, northing, Rank.WARNING, _PLACE_MM, point=point)
            for point, (name, (easting, northing)) in enumerate(zip(rows["id"], places.tolist(), strict=True))
        ],
        whole=True,
        stack=Stack.ELEMENTS,
        note="The places are numbered in order of usefulness.",
        popups=lambda _: Popups(
            rows["id"].tolist(),
            {
                "For": popups.written(rows["serves"]),
                "Reason": popups.written(rows["reason"], str.capitalize),
                "Mapped depth": popups.measured(rows["peat_depth_m"], " m", 2),
                "Standard error": popups.measured(rows["depth_error_m"], " m", 2),
                "Chance of a change": popups.written(rows["chance"], formats.percent),
                **popups.coordinates(places),
            },
        ),
    )


def probability_surface(result: Reliability, soil: str) -> Surface | None:
    """The probability of failure of the ground."""
    if result.grid is None:
        return None
    classes = np.where(np.isnan(result.grid.values), np.nan, np.searchsorted(_CHANCES, result.grid.values))
    highest = formats.percent(float(np.nanmax(result.grid.values)))
    return Surface(
        title="Probability of failure of the ground",
        symbols=[Symbol(name, colour, opacity=0.85) for name, colour in _CHANCE_CLASSES.items()],
        grid=result.grid.holding(classes),
        note=f"The highest mapped is {highest}. Ground without colour has no {soil}, or no probability was worked out.",
    )


def probability_points(result: Reliability) -> Points | None:
    """The locations by their probability of failure. Over a map of the ground, only the likelier ones are shown."""
    rows = result.ranked.dropna(subset="easting")
    rows = rows[rows["probability"] > _CHANCES[1]] if result.grid else rows
    if rows.empty:
        return None
    places, size = rows[["easting", "northing"]].to_numpy(float), 1.9 if len(rows) < _CROWD else 1.1
    symbols = [
        Symbol(name, colour, appearance.INK, 0.12, marker="o", size=size) for name, colour in _CHANCE_CLASSES.items()
    ]
    named = result.worded(rows[:_NAMED])
    texts = [f"{popups.shortened(name)}: {text}" for name, text in named[["label", "probability_text"]].to_numpy()]

    def describe(_: Assessment) -> Popups:
        worded = result.worded(rows)
        fields = {
            "Probability of failure": worded["probability_text"].tolist(),
            "Reliability index": worded["beta_text"].tolist(),
            "Case": popups.written(rows["case"], case_name),
            "Band on the design values": popups.written(rows["band"], str.capitalize),
        }
        return Popups(rows["label"].tolist(), fields)

    return Points(
        title="Probability of failure at locations",
        # The first symbol is drawn on top, so the likeliest come first.
        symbols=symbols[::-1],
        places=places,
        classes=len(_CHANCES) - np.searchsorted(_CHANCES, rows["probability"]),
        names=rows["label"].tolist(),
        labels=[
            Label(text, places[point, 0], places[point, 1], Rank.WARNING, size, point=point)
            for point, text in enumerate(texts)
        ],
        popups=describe,
        note=f"Only locations over {formats.percent(_CHANCES[1])} are marked." if result.grid else "",
    )


def _given(*layers: MapLayer | None) -> list[MapLayer]:
    return [layer for layer in layers if layer is not None]


def _depth_error(assessment: Assessment) -> list[MapLayer]:
    if (surface := error_surface(assessment)) is None:
        return []
    return _given(surface, unbounded(assessment), survey.probe_marks(assessment), survey.structures(assessment))


def _next_probes(assessment: Assessment) -> list[MapLayer]:
    places = next_probes(assessment)
    return _given(places, survey.probe_marks(assessment), survey.structures(assessment)) if places else []


def _reliability(assessment: Assessment) -> list[MapLayer]:
    """The layers of the map of the probability of failure.

    The works and the ground keep their verdicts, so that a pale colour cannot be taken for a pass.
    """
    if (result := assessment.find(Reliability)) is None:
        return []
    layers = _given(probability_surface(result, assessment.soil), probability_points(result))
    if layers:
        unvaried = "".join(f" No spread is given for the {name} cases." for name in result.unvaried)
        note = f"The probability is of sliding on the base, and changes no band.{unvaried} {layers[0].note}"
        layers[0] = replace(layers[0], note=note.strip())
        layers += _given(unbounded(assessment), overlays.low_areas(assessment)) if result.grid else []
        layers += _given(verdicts.structures(assessment), verdicts.other_works(assessment))
    return layers


VIEWS: dict[str, Callable[..., list[MapLayer]]] = {
    "depth_error": _depth_error,
    "next_probes": _next_probes,
    "reliability": _reliability,
}
