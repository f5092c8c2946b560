"""The map layers for the desk study: the site's own layers, and what the terrain shows."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.investigation.desk_study import DeskStudy, Studied
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.geomorphology import Geomorphology
from peatdocs.figures.layers import popups, survey
from peatdocs.figures.layers.kinds import Label, MapLayer, Points, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.setting import plain

_RED = "#b2182b"
_COLOURS = ("#7a5195", "#d55e00", "#009e73", "#e6ab02", "#cc79a7", "#8c510a", "#66a61e", "#35618f", _RED)
"""For the classes. None is the blue of water. Hatches, dashes and markers tell the classes apart as well."""
_HATCHES = ("", "", "", "", "/", "\\", "x")
_DASHES = ((), (2.0, 0.8), (0.6, 0.6))
_MARKERS = ("*", "D", "P", "h", "v", "X")
_MOST_CLASSES = 12
_MOST_LABELS = 30
_POINT, _LINE, _AREA = range(3)
_SHAPE_NAMES = ("points", "lines", "areas")


def mapped_information(assessment: Assessment, layer: str = "") -> list[MapLayer]:
    """One layer of the desk study, by its name, or else all of them."""
    study = assessment.find(DeskStudy)
    chosen = [each for each in (study.studied if study else ()) if layer in ("", each.entry.layer)]
    if layer and not chosen:
        raise LookupError(f"the desk study has no layer '{layer}'")
    return _with_landmarks(assessment, [drawn for each in chosen for drawn in _studied(assessment, each.number)])


def geomorphology(assessment: Assessment) -> list[MapLayer]:
    """What the terrain shows, with those layers of the desk study that show features of the bog itself."""
    if (ground := assessment.find(Geomorphology)) is None:
        return []
    study = assessment.find(DeskStudy)
    features = [each.number for each in (study.studied if study else ()) if each.entry.kind != "other"]
    own = [drawn for number in features for drawn in _studied(assessment, number)]
    return _with_landmarks(assessment, [*_from_terrain(ground), *own])


def _with_landmarks(assessment: Assessment, layers: list[MapLayer]) -> list[MapLayer]:
    landmarks = layers and (survey.structures(assessment) or survey.probe_marks(assessment))
    return [*layers, landmarks] if landmarks else layers


def _from_terrain(ground: Geomorphology) -> list[Shapes]:
    gathering = f"Drainage line, for {formats.number(ground.drainage_ha)} ha or more"
    lines = {
        "Convex breaks": (
            ground.convex,
            Symbol("Convex break of slope", stroke="#3b2314", width=0.35, dash=(1.1, 0.5)),
        ),
        "Concave breaks": (
            ground.concave,
            Symbol("Concave break of slope", stroke="#2e7d32", width=0.3, dash=(0.4, 0.5)),
        ),
        "Drainage lines": (ground.drainage_lines, Symbol(gathering, stroke="#00a3b4", width=0.25)),
    }
    layers = [plain(title, symbol, found, Stack.SETTING) for title, (found, symbol) in lines.items() if len(found)]
    return [*layers, *_catchments(ground)]


def _catchments(ground: Geomorphology) -> list[Shapes]:
    found = ground.catchment_outlines
    if not len(rows := found.attributes):
        return []
    bounds = np.where(rows["cut_off"], "at least ", "")
    areas = [f"{bound}{area}" for bound, area in zip(bounds, popups.measured(rows["area_ha"], " ha", 2), strict=True)]
    catchments = Shapes(
        title="Catchments",
        symbols=[Symbol("Catchment above the works", "#f2c14e", "#b58410", 0.15, opacity=0.22)],
        geometry=_smoothed(found.geometry, ground.cell_m),
        classes=np.zeros(len(rows), int),
        popups=lambda _: Popups([f"Catchment above {name}" for name in rows["id"]], {"Area": areas}),
        note="The catchments, breaks and drainage lines are derived from the terrain model.",
        stack=Stack.ZONES,
    )
    return [catchments]


def _smoothed(outlines: Any, cell: float) -> Any:
    """Outlines without the steps of their cells. Cells that meet only at a corner are joined."""
    grown = shapely.simplify(shapely.buffer(outlines, 0.75 * cell, quad_segs=2), 0.5 * cell)
    return shapely.buffer(grown, -0.55 * cell, quad_segs=2)


@once
def _studied(assessment: Assessment, number: int) -> list[MapLayer]:
    """The map layers for one layer of the desk study: one for each of points, lines and areas that it has."""
    layer = assessment.of(DeskStudy).studied[number - 1]
    if not len(layer.around):
        return []
    pieces, feature = _pieces(layer.geometry[layer.around.index])
    rows, dimensions = layer.around.iloc[feature], shapely.get_dimensions(pieces)
    names = _class_names(layer)
    kinds = np.unique(dimensions).tolist()
    return [
        _map_layer(layer, names, pieces[dimensions == kind], rows[dimensions == kind], alone=len(kinds) == 1)
        for kind in kinds
    ]


def _pieces(geometry: Any) -> tuple[Any, Any]:
    """Each single point, line and polygon, with the index of the feature that it is of."""
    parts, feature = shapely.get_parts(geometry, return_index=True)
    pieces, part = shapely.get_parts(parts, return_index=True)
    return pieces, feature[part]


def _class_names(layer: Studied) -> list[str]:
    """The classes that have symbols of their own: those nearest to the works, as many as can be told apart."""
    return sorted(layer.classes["class"][:_MOST_CLASSES], key=str.casefold)


def _map_layer(layer: Studied, names: Sequence[str], shapes: Any, rows: pd.DataFrame, *, alone: bool) -> MapLayer:
    entry, kind = layer.entry, int(shapely.get_dimensions(shapes[0]))
    if list(names) == [""] and len(layer.classes) == 1:
        legend = [entry.heading]
    else:
        legend = [*(formats.sentence(name[:80]) or "No class given" for name in names), "Other classes"]
    # The number keeps the title apart from every other layer's.
    title = f"Layer {layer.number}: {entry.heading}"
    places = shapely.get_coordinates(shapely.point_on_surface(shapes))
    common: dict[str, Any] = {
        "title": title if alone else f"{title} ({_SHAPE_NAMES[kind]})",
        "symbols": [_symbol(layer, name, index, kind) for index, name in enumerate(legend)],
        "classes": np.array([names.index(name) if name in names else len(names) for name in rows["class"]]),
        "note": f"{entry.heading}. Source: {entry.credit or 'not stated'}",
        "labels": _labels(rows, places),
        "popups": lambda _: _popups(layer, rows),
    }
    if kind == _POINT:
        return Points(places=places, stack=Stack.TESTS, **common)
    return Shapes(geometry=shapes, stack=Stack.LINES if kind == _LINE else Stack.ZONES, **common)


def _symbol(layer: Studied, name: str, index: int, kind: int) -> Symbol:
    """The symbol of one class of a layer of the desk study.

    A web map shows the layers together, so each starts at another colour. Signs of movement start at red.
    """
    moved = bool(layer.about.get("warning"))
    shift = _COLOURS.index(_RED) if moved else 2 * (layer.number - 1)
    colour = appearance.MUTED if index >= _MOST_CLASSES else _COLOURS[(index + shift) % len(_COLOURS)]
    if kind == _POINT:
        return Symbol(
            name, colour, appearance.INK, 0.15, marker=_MARKERS[index % len(_MARKERS)], size=3.0 if index else 4.2
        )
    if kind == _LINE:
        return Symbol(name, stroke=colour, width=0.45, dash=_DASHES[(index + index // len(_COLOURS)) % len(_DASHES)])
    hatch = "x" if moved else _HATCHES[index % len(_HATCHES)]
    return Symbol(name, colour, colour, 0.25, hatch=hatch, opacity=0.3)


def _labels(rows: pd.DataFrame, places: Any) -> list[Label]:
    """The names of the features nearest to the works. An id that is only a number says nothing on a plan."""
    named = np.flatnonzero(rows["name"].str.contains(r"\D") & ~rows["name"].duplicated())[:_MOST_LABELS]
    names = map(popups.shortened, rows["name"].iloc[named])
    return [Label(name, x, y, Rank.NAME, 3.0) for name, (x, y) in zip(names, places[named].tolist(), strict=True)]


def _popups(layer: Studied, rows: pd.DataFrame) -> Popups:
    distances = zip(popups.measured(rows["nearest_m"], " m", 0), rows["nearest_part"], strict=True)
    fields = {
        "Class": rows["class"].tolist(),
        "Nearest works": [part and f"{distance} from {part}" for distance, part in distances],
        "Source": [layer.entry.credit] * len(rows),
    }
    return Popups([name or layer.entry.heading for name in rows["name"]], fields)


VIEWS: dict[str, Callable[..., list[MapLayer]]] = {"desk_study": mapped_information, "geomorphology": geomorphology}
