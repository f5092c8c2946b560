"""The lines, zones and points that the whole-site assessment finds."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.results import GisLayer, Result
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.balance import Balance
from peatdocs.assessment.terrain.buffers import Buffers
from peatdocs.assessment.terrain.coverage import Coverage
from peatdocs.assessment.terrain.micrositing import Micrositing
from peatdocs.assessment.terrain.paths import Paths
from peatdocs.assessment.terrain.roads import Roads
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.calc.bands import BANDS, Band
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Classes, Label, Points, Popups, Rank, Shapes, Stack, Symbol, places_along
from peatdocs.figures.layers.location_factors import LABEL_COLOURS, band_names
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.popups import shortened
from peatdocs.figures.layers.setting import WATER, plain
from peatdocs.figures.layers.works import band_line

_MOVE = "#00695c"
_ZONES = {
    "engineer": Symbol("", "#5e35b1", "#5e35b1", 0.4, hatch="x", opacity=0.1),
    "low factor": Symbol("", "#c62828", "#c62828", 0.3, opacity=0.5),
    "deep peat": Symbol("", "#8a5a2b", "#8a5a2b", 0.25, hatch="\\", opacity=0.2),
    "steep ground": Symbol("", "#e07b00", "#e07b00", 0.2, hatch="/", opacity=0.14),
    "watercourse": Symbol("", WATER, WATER, 0.15, dash=(1, 0.6), opacity=0.18),
}
_GAPS = {
    "infrastructure": Symbol("At infrastructure", "#e0005a", "#ffffff", 0.08, marker="s", size=1.05, urgent=True),
    "track": Symbol("Along a track", "#f06400", "#ffffff", 0.08, marker="^", size=1.7, urgent=True),
    "site grid": Symbol("On the site grid", "#1864ab", "#ffffff", 0.1, marker="P", size=2.6),
}
_ENDS = {
    "onward": "On beyond the part that is drawn",
    "watercourse": "To a watercourse",
    "receptor": "To a receptor",
    "edge": "To the edge of the ground levels",
}


def breaks(assessment: Assessment) -> Shapes | None:
    """The convex breaks of slope."""
    if (found := _result(assessment, StabilityMaps, "breaks_of_slope")) is None:
        return None
    symbol = Symbol("Convex break of slope", stroke="#3b2314", width=0.35, dash=(1.1, 0.5))
    layer = plain("Convex breaks of slope", symbol, found.geometry, Stack.ZONES)
    return replace(layer, note="Breaks of slope are shown only on the ground that is assessed.")


@once
def low_areas(assessment: Assessment) -> Shapes | None:
    """Each area whose factor is under its limit, labelled at its lowest cell."""
    if (found := _result(assessment, StabilityMaps, "low_factor_areas")) is None:
        return None
    rows = found.attributes
    values = popups.factors(rows["factor"], assessment)
    texts = [f"{name}: {value}" for name, value in zip(rows["id"], values, strict=True)]
    places = rows[["easting", "northing"]].to_numpy(float)
    return Shapes(
        title="Areas under the limit",
        symbols=[Symbol("Area under the limit", "#c62828", "#7f1414", 0.3, hatch="/", opacity=0.08)],
        geometry=found.geometry,
        classes=np.zeros(len(rows), int),
        focus=tuple(places[rows["factor"].argmin()]),
        labels=_by_band(texts, places, rows, diameter=0),
        popups=lambda _: Popups(
            [f"Area {name}" for name in rows["id"]],
            {
                "Area": popups.measured(rows["area_m2"], " m²", 0),
                "Lowest factor": values,
                "Band": popups.written(rows["band"], str.capitalize),
            },
        ),
        shortfalls={
            index: f"{rows['id'].iloc[index]} ({values[index]})"
            for index in np.argsort(rows["factor"].to_numpy(float), kind="stable").tolist()
            if rows["band"].iloc[index] == Band.UNSTABLE
        },
        note="An area’s label gives its lowest factor.",
        stack=Stack.ZONES,
        headed=False,
    )


def worst_area(assessment: Assessment) -> Points | None:
    """The lowest cell of the worst area under the limit, which can be worse than any probe or part."""
    if (areas := low_areas(assessment)) is None:
        return None
    label = areas.labels[0]
    symbol = Symbol(
        "Worst ground between the probes", appearance.WHITE, label.colour, 0.45, marker="o", size=1.8, urgent=True
    )
    return Points(
        title=symbol.name,
        symbols=[symbol],
        places=np.array([(label.easting, label.northing)]),
        classes=np.zeros(1, int),
        labels=[replace(label, diameter=symbol.size, point=0)],
        counted=False,
    )


def lowest_ground(assessment: Assessment) -> Points | None:
    """The place on the stability map that has the lowest factor."""
    maps = assessment.find(StabilityMaps)
    if maps is None or (cell := maps.found.worst()) is None:
        return None
    easting, northing = maps.worst_places[cell].tolist()
    factor = float(maps.found.critical[cell])
    symbol = Symbol("Lowest factor of the ground", appearance.WHITE, appearance.INK, 0.35, marker="o", size=1.8)
    text = f"Lowest: {formats.factor(factor, float(maps.found.limit[cell]))}"
    return Points(
        title=symbol.name,
        symbols=[symbol],
        places=np.array([(easting, northing)]),
        classes=np.zeros(1, int),
        labels=[Label(text, easting, northing, Rank.WARNING, symbol.size, vital=True)],
        counted=False,
    )


@once
def road_reaches(assessment: Assessment) -> Shapes | None:
    """The roads, by the band of each stretch."""
    if (found := _result(assessment, Roads, "road_reaches")) is None:
        return None
    rows = found.attributes
    return Shapes(
        title=f"{popups.factor_name(assessment)} of the ground under the roads",
        symbols=[band_line(band, name) for band, name in band_names(assessment).items()],
        geometry=found.geometry,
        classes=_classes(rows["band"], list(Band)),
        popups=lambda _: Popups(
            rows["road"].tolist(),
            {
                "From chainage": popups.measured(rows["from_m"], " m", 0),
                "To chainage": popups.measured(rows["to_m"], " m", 0),
                "Lowest factor of the ground here": popups.factors(rows["factor"], assessment),
                "Band of the ground here": popups.written(rows["band"], str.capitalize),
            },
            popups.register_links(rows["road"], assessment),
        ),
        covers=("Roads",),
        stack=Stack.LINES,
    )


def chainages(assessment: Assessment) -> Points | None:
    """Round chainages along each road."""
    if not (gis := assessment.site.gis) or not gis.roads or assessment.find(Roads) is None:
        return None
    lines, lengths = gis.roads.geometry, shapely.length(gis.roads.geometry)
    step = next((step for step in (100, 200, 500) if lengths.sum() / step <= 100), 1000)
    along = [np.arange(step, length, step) for length in lengths]
    metres = np.concatenate(along)
    places = places_along(lines, along)
    symbol = Symbol(f"Chainage, every {step:,} m", "#ffffff", appearance.INK, marker="o", size=1.2)
    return Points(
        title="Chainage",
        symbols=[symbol],
        places=places,
        classes=np.zeros(len(places), int),
        labels=_labels(popups.measured(metres, "", 0), places, Rank.ORDINARY, symbol.size),
        counted=False,
    )


def slide_paths(assessment: Assessment) -> Shapes | None:
    """The way downhill from each element and each area under the limit."""
    if (found := _result(assessment, Paths, "slide_paths")) is None:
        return None
    rows, lengths = found.attributes, popups.measured(found.attributes["flow_distance_m"], " m", 0)
    how_far = "to the first watercourse or receptor, and is labelled there with its length"
    if (rows["ends"] == "onward").any():
        how_far = "for a short way only, since no watercourse or receptor is mapped"
    outcomes = np.select([rows["ends"] == "edge", rows["ends"] == "onward"], ["leaves the terrain", "runs on"], lengths)
    texts = [f"{shortened(name)}: {outcome}" for name, outcome in zip(rows["id"], outcomes, strict=True)]
    return Shapes(
        title="Downslope path",
        symbols=(
            Symbol("From an area under the limit", stroke="#c62828", width=0.45, arrow=True),
            Symbol("From an element", stroke="#c75b00", width=0.45, dash=(1.8, 0.7), arrow=True),
        ),
        geometry=found.geometry,
        classes=_classes(rows["source"], ("area", "element")),
        labels=_labels(texts, _ends(found.geometry), Rank.NAME, 1.5, "#8a3f00"),
        popups=lambda _: Popups(
            [f"Path from {name}" for name in rows["id"]],
            {
                "Runs": popups.written(rows["ends"].map(_ENDS)),
                "Reaches": popups.written(rows["reaches"]),
                "Length": lengths,
                "Straight distance to a watercourse": popups.measured(rows["watercourse_distance_m"], " m", 0),
            },
        ),
        note=f"A path follows the steepest way down {how_far}."
        " It is a screening, and no model of how far a slide would run.",
        stack=Stack.LINES,
        whole=True,
    )


def buffer_zones(assessment: Assessment) -> Shapes | None:
    """The construction buffer zones, by the reason for each."""
    if (found := _result(assessment, Buffers, "buffer_zones")) is None:
        return None
    rows, rules = found.attributes, assessment.of(Buffers).rules
    own = (rows["kind"] == "engineer").to_numpy()
    places = shapely.get_coordinates(shapely.point_on_surface(found.geometry))
    texts = [shortened(f"{name} {words}") for name, words in zip(rows["id"][own], rows["name"][own], strict=True)]
    largest = np.argsort(-rows["area_m2"].to_numpy()[~own], kind="stable")
    others = np.flatnonzero(~own)[largest]
    labels = _labels(rows["id"].to_numpy()[others], places[others], Rank.NAME, 0)
    return Shapes(
        title="Construction buffer zones",
        symbols=[replace(symbol, name=rules.get(kind, kind)) for kind, symbol in _ZONES.items()],
        geometry=found.geometry,
        classes=_classes(rows["kind"], list(_ZONES)),
        labels=[*_labels(texts, places[own], Rank.WARNING, 0, "#45278b"), *labels],
        popups=lambda _: Popups(
            [f"Zone {name}" for name in rows["id"]],
            {
                "Name": popups.written(rows["name"]),
                "Reason": popups.written(rows["reason"]),
                "Area": popups.measured(rows["area_m2"], " m²", 0),
            },
        ),
        note="Steep ground and watercourses are zoned only on the site and around its works.",
        stack=Stack.ZONES,
    )


def moves(assessment: Assessment) -> Shapes | None:
    """Each micrositing move, and the footprint where it ends."""
    if (found := _result(assessment, Micrositing, "micrositing_moves")) is None:
        return None
    rows, moved = found.attributes, _result(assessment, Micrositing, "micrositing_footprints")
    outlines = list(moved.geometry) if moved else []
    described = pd.concat([rows, moved.attributes[["id"]].merge(rows, on="id", how="left")]) if moved else rows
    distances = popups.measured(rows["distance_m"], " m", 0)
    texts = [f"{shortened(name)}: move {far}" for name, far in zip(rows["id"], distances, strict=True)]
    return Shapes(
        title="Micrositing",
        symbols=(
            Symbol("Move to a better place", stroke=_MOVE, width=0.5, arrow=True),
            Symbol("Footprint after the move", "#4dd0b1", _MOVE, 0.3, dash=(0.9, 0.45), opacity=0.45),
        ),
        geometry=np.array([*found.geometry, *outlines], dtype=object),
        focus=tuple(_ends(found.geometry)[rows["factor_before"].fillna(np.inf).argmin()]),
        classes=np.repeat([0, 1], [len(rows), len(outlines)]),
        labels=_labels(texts, _ends(found.geometry), Rank.WARNING, 2, _MOVE),
        popups=lambda _: Popups(
            [f"Move of {name}" for name in described["id"]],
            {
                "Distance": popups.measured(described["distance_m"], " m", 0),
                "Bearing": popups.measured(described["bearing_deg"], "°", 0),
                "Factor before": popups.factors(described["factor_before"], assessment),
                "Factor after": popups.factors(described["factor_after"], assessment),
            },
        ),
        stack=Stack.LINES,
    )


def gaps(assessment: Assessment) -> Points | None:
    """The points to probe next."""
    if (found := _result(assessment, Coverage, "probe_gaps")) is None:
        return None
    rows, places = found.attributes, shapely.get_coordinates(found.geometry)
    close = rows["serves"][rows["kind"] == "infrastructure"]
    return Points(
        title="Points still to probe",
        symbols=list(_GAPS.values()),
        places=places,
        classes=_classes(rows["kind"], list(_GAPS)),
        whole=True,
        focus=tuple(np.median(places[rows["serves"] == close.mode()[0]], axis=0)) if len(close) else None,
        popups=lambda _: Popups(
            rows["id"].tolist(),
            {
                "Survey": popups.written(rows["kind"], str.capitalize),
                "For": popups.written(rows["serves"]),
                **popups.coordinates(places),
            },
        ),
    )


def _volumes(values: Iterable[float]) -> list[str]:
    return popups.written(values, lambda m3: f"{formats.volume(m3)} m³")


def excavations(assessment: Assessment) -> Shapes | None:
    """The footprints and roads, with the volume of peat that each digs."""
    if (found := _result(assessment, Balance, "excavations")) is None:
        return None
    rows = found.attributes
    # A bent road's centroid lies off the road, so its label points to the nearest place on it.
    to_centroids = shapely.shortest_line(found.geometry, shapely.centroid(found.geometry))
    places = shapely.get_coordinates(shapely.get_point(to_centroids, 0))
    volumes = _volumes(rows["volume_m3"])
    texts = [f"{shortened(name)}: {volume or 'not known'}" for name, volume in zip(rows["id"], volumes, strict=True)]
    return Shapes(
        title="Excavation",
        symbols=(
            Symbol("Dug to the base of the peat", "#55666f", appearance.INK, opacity=0.9),
            Symbol("Floating, with no peat dug", "#ffffff", appearance.INK),
        ),
        geometry=found.geometry,
        classes=rows["floating"].to_numpy(int),
        labels=_labels(texts, places, Rank.ELEMENT, 0),
        popups=lambda _: Popups(
            rows["id"].tolist(),
            {
                "Fibrous peat": _volumes(rows["fibrous_m3"]),
                "Lower peat": _volumes(rows["lower_m3"]),
                "Total": volumes,
            },
            popups.register_links(rows["id"], assessment),
        ),
        note="A label gives the volume of peat dug, with the batters.",
        covers=("Roads", "Footprints"),
        stack=Stack.LINES,
    )


@once
def _result(assessment: Assessment, kind: type[Result], name: str) -> GisLayer | None:
    """One of the GeoPackage layers of a result, or None if the site has no such result or layer."""
    result = assessment.find(kind)
    return result.layers().get(name) if result else None


def _ends(lines: Any) -> Any:
    return shapely.get_coordinates(shapely.get_point(lines, -1))


def _classes(values: "pd.Series[str]", order: Sequence[str]) -> Classes:
    return values.map({str(name): index for index, name in enumerate(order)}).to_numpy(int)


def _labels(texts: Any, places: Any, rank: Rank, diameter: float, colour: str = appearance.INK) -> list[Label]:
    return [Label(text, x, y, rank, diameter, colour) for text, (x, y) in zip(texts, places.tolist(), strict=True)]


def _by_band(texts: Sequence[str], places: Any, rows: pd.DataFrame, diameter: float) -> list[Label]:
    """Labels in the colour of their band, worst first."""
    labels = _labels(texts, places, Rank.WARNING, diameter)
    bands = rows["band"].tolist()
    factors = rows["factor"].to_numpy(float)
    order = np.lexsort((factors, _classes(rows["band"], BANDS), np.isnan(factors)))
    colours = [LABEL_COLOURS.get(band, appearance.INK) for band in bands]
    worst = order[0]
    return [replace(labels[row], colour=colours[row], vital=row == worst, point=row) for row in order.tolist()]
