"""The map layers for moving roads."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.realignments import Realignments
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.layers import overlays, popups, verdicts
from peatdocs.figures.layers.kinds import Label, MapLayer, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.popups import shortened

_COLOURS = {"clear": "#00695c", "better": "#6a1b9a"}
_SYMBOLS = (
    Symbol("New line, which passes", stroke=_COLOURS["clear"], width=0.9, casing=appearance.WHITE),
    Symbol(
        "New line, not shown to pass", stroke=_COLOURS["better"], width=0.9, dash=(1.8, 0.7), casing=appearance.WHITE
    ),
)


def new_lines(assessment: Assessment) -> Shapes | None:
    """Each new length of road, by what the whole road comes to with it."""
    result = assessment.find(Realignments)
    if result is None or not len(lines := result.moves.geometry):
        return None
    rows = result.moves.attributes
    roads = result.table.set_index("road").loc[rows["road"]]
    middles = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True)).tolist()
    labels = [
        Label(f"{shortened(name)}: new line", east, north, Rank.WARNING, 1.5, _COLOURS[outcome])
        for name, outcome, (east, north) in zip(rows["road"], rows["outcome"], middles, strict=True)
    ]

    def factors(stage: str) -> list[str]:
        pairs = roads[[f"factor_{stage}", f"limit_{stage}"]].to_numpy(float).tolist()
        return ["" if np.isnan(factor) else formats.factor(factor, limit) for factor, limit in pairs]

    return Shapes(
        title="New lines for roads",
        symbols=_SYMBOLS,
        geometry=lines,
        classes=np.where(rows["outcome"] == "clear", 0, 1),
        labels=labels,
        focus=tuple(middles[0]),
        popups=lambda _: Popups(
            [f"New line for {name}" for name in rows["road"]],
            {
                "Outcome": popups.written(rows["outcome"], str.capitalize),
                "Leaves at chainage": popups.measured(rows["from_m"], " m", 0),
                "Rejoins at chainage": popups.measured(rows["to_m"], " m", 0),
                "Greatest offset": popups.measured(rows["greatest_offset_m"], " m", 0),
                "Lowest factor of the road now": factors("before"),
                "Lowest factor if it is moved": factors("after"),
            },
        ),
        note="A new line is a proposal. The results are for the roads as they are drawn now.",
        stack=Stack.LINES,
    )


def _view(assessment: Assessment) -> list[MapLayer]:
    if (lines := new_lines(assessment)) is None:
        return []
    layers = (
        lines,
        verdicts.roads(assessment),
        verdicts.failing_roads(assessment),
        overlays.road_reaches(assessment),
        overlays.chainages(assessment),
        overlays.low_areas(assessment),
        verdicts.structures(assessment),
    )
    return [layer if layer is lines else replace(layer, focus=None) for layer in layers if layer]


VIEWS: dict[str, Callable[..., list[MapLayer]]] = {"realignments": _view}
