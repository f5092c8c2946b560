"""What every map has beneath its subject: the ground, the boundary, the water and the layout."""

import math
from typing import Any

import contourpy
import numpy as np
import shapely
from PIL import Image

from peatdocs import appearance, formats
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array
from peatdocs.calc.terrain.grid import Bounds, Grid
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Backdrop, Label, Popups, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.located import located_ids
from peatdocs.figures.layers.once import once
from peatdocs.figures.layers.popups import shortened

WATER = "#2383c4"
_RECEPTOR = "#6b3fa0"
_CONTOUR = "#9c7b55"
_INTERVALS_M = (0.25, 0.5, 1, 2, 5, 10, 20, 50, 100)
_CONTOURS_APART_MM = 2.2
"""The least spacing of contours on paper. Only the steepest tenth of a map may have them closer."""
_MOST_CONTOURS = 200
_SMALLEST_RING_MM = 2.5
_BASE_MAP_PIXELS = 2000


def base_map(assessment: Assessment, bounds: Bounds) -> Backdrop | None:
    """The site's own map, paled so that the results stand out."""
    if not (gis := assessment.site.gis) or not (given := gis.base_map):
        return None
    west, _, east, north = given.bounds
    cell = (east - west) / given.pixels.shape[1]
    bands = [Grid(given.pixels[..., band], west, north, cell).cropped(bounds) for band in range(4)]
    picture = Image.fromarray(np.dstack([band.values for band in bands]))
    picture.thumbnail((_BASE_MAP_PIXELS, _BASE_MAP_PIXELS), Image.Resampling.BILINEAR)
    paled = Image.new("RGB", picture.size, "white")
    paled.paste(picture, mask=picture.getchannel("A").point(lambda opacity: round(0.5 * opacity)))
    # Every plan holds a copy, which a PDF stores in a third of the room if it has few colours.
    image = paled.quantize(128, Image.Quantize.FASTOCTREE)
    note = f"Base map: {given.credit}" if given.credit else ""
    return Backdrop(title="Base map", image=image, bounds=bands[0].bounds, note=note)


def hillshade(levels: Grid) -> Backdrop | None:
    """The relief, lit from the north-west. Gentle ground is exaggerated, so that its form shows."""
    south, east = _gradient(levels)
    steepness = np.hypot(south, east)
    if np.isnan(steepness).all():
        return None
    exaggeration = np.clip(0.5 / max(float(np.nanpercentile(steepness, 90)), 1e-6), 1, 5)
    # The cosine of the angle between the ground's normal and a sun that stands 45° high.
    rise_from_sun = exaggeration * (south + east) / math.sqrt(2)
    lit = (1 + rise_from_sun) / np.hypot(1, exaggeration * steepness) / math.sqrt(2)
    grey = 255 - 62 * np.clip(1 - lit / 0.92, 0, 1)
    image = Image.fromarray(np.nan_to_num(grey, nan=255).astype(np.uint8))
    return Backdrop(title="Hillshade", image=image, bounds=levels.bounds)


def contours(levels: Grid, metres_per_mm: float, interval: float | None, *, name_all: bool = False) -> Shapes | None:
    """Contours, of which every fifth is heavier and has its level. Without an interval, a round one is chosen."""
    steepness = np.hypot(*_gradient(levels))
    if np.isnan(steepness).all():
        return None
    low, high = float(np.nanmin(levels.values)), float(np.nanmax(levels.values))
    if interval is None:
        rise = max(np.nanpercentile(steepness, 90) * _CONTOURS_APART_MM * metres_per_mm, (high - low) / 60)
        interval = next((step for step in _INTERVALS_M if step >= rise), _INTERVALS_M[-1])
    interval *= max(math.ceil((high - low) / interval / _MOST_CONTOURS), 1)
    rows, columns = levels.values.shape
    eastings, northings = levels.centre(np.arange(rows), np.arange(columns))
    tracer = contourpy.contour_generator(eastings, northings, levels.values, line_type="Separate")
    traced = [
        (step, shapely.linestrings(line))
        for step in range(math.ceil(low / interval), math.floor(high / interval) + 1)
        for line in map(np.asarray, tracer.lines(step * interval))
        if len(line) > 5 and np.ptp(line, axis=0).max() > _SMALLEST_RING_MM * metres_per_mm
    ]
    if not traced:
        return None
    steps, lines = np.array([step for step, _ in traced]), [line for _, line in traced]
    heavy = steps % 5 == 0
    named = heavy if len(set(steps[heavy])) > 1 and not name_all else np.ones_like(heavy)
    return Shapes(
        title="Contours",
        symbols=(
            Symbol(f"Contour, every {formats.number(5 * interval)} m", stroke=_CONTOUR, width=0.2),
            Symbol(f"Contour, every {formats.number(interval)} m", stroke="#c4ad90", width=0.1),
        ),
        geometry=shapely.simplify(lines, levels.cell / 8, preserve_topology=False),
        classes=np.where(heavy, 0, 1),
        names=popups.measured(np.where(named, steps * interval, np.nan)),
        stack=Stack.CONTOURS,
        headed=False,
    )


@once
def boundary(assessment: Assessment) -> Shapes | None:
    """The site's boundary."""
    if not (gis := assessment.site.gis) or gis.boundary is None:
        return None
    symbol = Symbol("Site boundary", stroke="#b0186b", width=0.5, dash=(4, 1, 0.8, 1))
    return plain("Site boundary", symbol, shapely.boundary([gis.boundary]), Stack.SETTING)


@once
def study_area(assessment: Assessment) -> Shapes | None:
    """The ground that is mapped and counted."""
    if not (gis := assessment.site.gis) or gis.study_area is None:
        return None
    symbol = Symbol("Study area", stroke="#5e35b1", width=0.4, dash=(2, 1.2))
    return plain("Study area", symbol, shapely.boundary([gis.study_area]), Stack.SETTING)


@once
def watercourses(assessment: Assessment) -> Shapes | None:
    """Streams and lakes."""
    if not (gis := assessment.site.gis) or not (water := gis.watercourses):
        return None
    rows, dimensions = water.attributes, shapely.get_dimensions(shapes := _drawable(water.geometry))
    sensitive, names = rows["sensitive"].to_numpy(bool), rows["name"].tolist()
    return Shapes(
        title="Watercourses",
        symbols=(
            Symbol("Sensitive watercourse", stroke="#0d5596", width=0.75),
            Symbol("Watercourse", stroke=WATER, width=0.4),
            Symbol("Sensitive water body", "#9ccbec", "#0d5596", 0.5),
            Symbol("Water body", "#bfdff4", WATER),
        ),
        geometry=shapes,
        classes=np.where(dimensions == 1, 1, 3) - sensitive,
        names=[name if dimension == 1 else "" for name, dimension in zip(names, dimensions, strict=True)],
        popups=lambda _: Popups(
            [name or "Watercourse" for name in names], {"Sensitive": ["Yes" if flag else "" for flag in sensitive]}
        ),
        stack=Stack.SETTING,
        headed=False,
    )


@once
def roads(assessment: Assessment) -> Shapes | None:
    """The roads' centre lines."""
    if not (gis := assessment.site.gis) or not (lines := gis.roads):
        return None
    rows = lines.attributes
    return Shapes(
        title="Roads",
        symbols=(
            Symbol("Floating road", stroke="#ffffff", width=0.5, casing="#3d474d"),
            Symbol("Road", stroke="#7d888e", width=0.5, casing="#3d474d"),
        ),
        geometry=lines.geometry,
        classes=np.where(rows["floating"].to_numpy(bool), 0, 1),
        names=rows["id"].tolist(),
        popups=lambda assessment: Popups(
            rows["id"].tolist(),
            {
                "Length": popups.measured(shapely.length(lines.geometry), " m", 0),
                "Width": popups.measured(rows["width_m"], " m"),
            },
            popups.register_links(rows["id"], assessment),
        ),
        stack=Stack.SETTING,
        headed=False,
    )


@once
def footprints(assessment: Assessment) -> Shapes | None:
    """The ground that each element covers."""
    if not (gis := assessment.site.gis) or not (outlines := gis.footprints):
        return None
    ids = outlines.attributes["id"].tolist()
    places = shapely.get_coordinates(shapely.point_on_surface(outlines.geometry)).tolist()
    elements = located_ids(assessment)
    return Shapes(
        title="Footprints",
        symbols=[Symbol("Footprint", "#ffffff", appearance.INK, 0.25, opacity=0.35)],
        geometry=outlines.geometry,
        classes=np.zeros(len(ids), int),
        labels=[
            Label(shortened(name), x, y, Rank.NAME, 2.0, spare=True)
            for name, (x, y) in zip(ids, places, strict=True)
            if name not in elements
        ],
        popups=lambda assessment: Popups(
            ids,
            {"Area": popups.measured(shapely.area(outlines.geometry), " m²", 0)},
            popups.register_links(ids, assessment),
        ),
        stack=Stack.SETTING,
    )


@once
def receptors(assessment: Assessment) -> Shapes | None:
    """What a slide could harm, other than watercourses."""
    if not (gis := assessment.site.gis) or not (found := gis.receptors):
        return None
    rows, lines = found.attributes, shapely.get_dimensions(shapes := _drawable(found.geometry)) == 1
    return Shapes(
        title="Receptors",
        symbols=(
            Symbol("Receptor, as a line", stroke=_RECEPTOR, width=0.7),
            Symbol("Receptor", "#c9b3e6", _RECEPTOR, 0.4),
        ),
        geometry=shapes,
        classes=np.where(lines, 0, 1),
        names=rows["name"].where(lines, "").tolist(),
        labels=[
            Label(shortened(name), place.x, place.y, Rank.NAME, colour=_RECEPTOR)
            for name, place in zip(rows["name"][~lines], shapely.point_on_surface(found.geometry[~lines]), strict=True)
        ],
        popups=lambda _: Popups(rows["name"].tolist(), {"Consequence": popups.measured(rows["consequence"])}),
        stack=Stack.SETTING,
        headed=False,
    )


def plain(title: str, symbol: Symbol, geometry: Any, stack: Stack) -> Shapes:
    """A layer of shapes that all have one symbol, with no labels or popups."""
    shapes = np.asarray(geometry)
    return Shapes(title=title, symbols=[symbol], geometry=shapes, classes=np.zeros(len(shapes), int), stack=stack)


def _drawable(geometry: Any) -> Any:
    """The shapes, each as a line or an area. A point becomes a small disc, and a mixed feature one area."""
    points = shapely.get_dimensions(geometry) == 0
    widened = points | (shapely.get_type_id(geometry) == shapely.GeometryType.GEOMETRYCOLLECTION)
    shapes = np.array(geometry)
    shapes[widened] = shapely.buffer(shapes[widened], np.where(points[widened], 10, 1))
    return shapes


def _gradient(levels: Grid) -> tuple[Array, Array]:
    """The rise southwards and eastwards."""
    if min(levels.values.shape) < 2:
        return np.full((1, 1), np.nan), np.full((1, 1), np.nan)
    south, east = np.gradient(levels.values, levels.cell)
    return south, east
