"""Lays out one A3 sheet."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.catalogue import TitleBlock
from peatdocs.figures.framing.frame import MAP, Box, Frame, round_scale, scale_to_fit
from peatdocs.figures.framing.subject import shown, subject_of
from peatdocs.figures.framing.tiles import Tiling
from peatdocs.figures.layers import extent, views
from peatdocs.figures.layers.kinds import MapLayer, Points, Shapes, Symbol
from peatdocs.figures.plans import graticule, index, mapping, margin
from peatdocs.figures.plans.notes import notes
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type
from peatdocs.inputs.coordinates.grids import name_of

BORDER: Box = (10.0, margin.BOTTOM, margin.RIGHT, margin.TOP)
_GUTTER = 3.0
_DETAIL_MM = 44, 85
"""The least and the greatest height of a detail."""
_SMALLEST_DETAIL = 5000
_DETAIL_FROM_SCALE = 2500


def compose(
    assessment: Assessment,
    sheet: TitleBlock,
    panels: Mapping[str, Sequence[MapLayer]],
    tiling: Tiling,
    tile: int,
    showing: Bounds | None = None,
) -> Paper:
    """A plan of one set of layers, or of up to four sets side by side under their headings.

    ``tile`` is the number of one of the sheets of ``tiling``, or 0 for the whole site with the outline of each sheet.
    ``showing`` is the ground for a plan of one panel to show in place of the site's own.
    """
    settings, paper, drawn = assessment.site.settings, Paper(), mapping.Drawn()
    panels = panels or {"": []}
    if tile:
        frames = [tiling.frames[tile - 1]]
        panels = {heading: _closer(layers, frames[0]) for heading, layers in panels.items()}
    themes = [layer for layers in panels.values() for layer in layers]
    if showing:
        frames = [Frame.showing(showing, MAP)]
    elif not tile:
        layouts = [[_frame(assessment, themes, box) for box in boxes] for boxes in _layouts(len(panels))]
        frames = min(layouts, key=lambda frames: frames[0].scale)
    main, covered = frames[0], {title for layer in themes for title in layer.covers}
    backdrop = [
        layer for layer in views.backdrop(assessment, main.bounds, main.metres_per_mm) if layer.title not in covered
    ]
    edges = [index.outlines(tiling.frames, main)] if tiling.frames else []
    close = main.scale <= _DETAIL_FROM_SCALE
    for frame, (heading, layers) in zip(frames, panels.items(), strict=False):
        mapping.draw(paper, frame, [*backdrop, *layers, *edges], drawn, heading=heading, close=close, pointing=not tile)
        graticule.number_lines(paper, frame, MAP)
    y = margin.title_block(paper, sheet, main.scale, settings.report.accent, _logo(assessment))
    y = margin.bearings(paper, y, main, name_of(str(settings.crs)))
    if tile:
        y = index.key(paper, y, tiling.frames, main, subject_of(assessment))
    layers = [*themes, *reversed(backdrop), *edges]
    focus = _focus(main, themes) if len(frames) == 1 else None
    wanted = _DETAIL_MM[0] if focus else 0
    spare = margin.legend(paper, y, layers, drawn, notes(assessment, main, layers, drawn, tiling), wanted)
    if focus and spare[3] - spare[1] >= wanted:
        _detail(paper, main, focus, spare, [*backdrop, *themes])
    paper.rule([[(margin.LEFT, margin.BOTTOM), (margin.LEFT, margin.TOP)]], 0.3)
    paper.rectangle(BORDER, Symbol("", stroke=appearance.INK, width=0.45))
    return paper


def _logo(assessment: Assessment) -> bytes | None:
    site = assessment.site
    path = site.images.get(site.settings.report.logo.lower())
    return site.folder.again(path) if path else None


def _closer(layers: Sequence[MapLayer], frame: Frame) -> list[MapLayer]:
    """The layers as they are for the ground in one frame."""
    remade = (layer.closer(frame.bounds) if layer.closer else layer for layer in layers)
    return [layer for layer in remade if layer]


def _layouts(count: int) -> list[list[Box]]:
    """The ways to divide the map's area into that many panels."""
    left, bottom, right, top = MAP
    x, y, gap = (left + right) / 2, (bottom + top) / 2, _GUTTER / 2
    columns, rows = [(left, x - gap), (x + gap, right)], [(y + gap, top), (bottom, y - gap)]
    if count > 2:
        return [[(west, south, east, north) for south, north in rows for west, east in columns]]
    beside = [(west, bottom, east, top) for west, east in columns]
    stacked = [(left, south, right, north) for south, north in rows]
    return [[MAP]] if count == 1 else [beside, stacked]


def _focus(main: Frame, layers: Sequence[MapLayer]) -> tuple[float, float] | None:
    """The place to enlarge, unless the plan's own scale is large enough already."""
    places = (layer.focus for layer in layers if layer.focus and main.holds(np.array(layer.focus)))
    return next(places, None) if main.scale >= _DETAIL_FROM_SCALE else None


def _detail(paper: Paper, main: Frame, focus: tuple[float, float], spare: Box, layers: Sequence[MapLayer]) -> None:
    """Enlarge the ground about a place, in the space that the legend leaves."""
    left, bottom, right, top = spare
    scale = min(round_scale(main.scale / 3), _SMALLEST_DETAIL)
    top = min(top, bottom + _DETAIL_MM[1]) - 5
    detail = Frame((left, bottom, right, top), focus, scale)
    paper.write(f"Detail of the boxed ground, 1:{scale:,}", left, top + 1.6, Type(8, "bold"))
    mapping.draw(paper, detail, _closer(layers, detail), mapping.Drawn())
    paper.clip = main.box
    paper.rectangle(main.box_of(detail.bounds), Symbol("", stroke=appearance.INK, width=0.25, dash=(1.2, 0.6)))
    paper.clip = paper.page


def _frame(assessment: Assessment, themes: Sequence[MapLayer], box: Box) -> Frame:
    """The frame that all of a site's plans share, unless this one has features that run out of it.

    A scale that is set is used if the subject fits at it.
    """
    scale = assessment.site.settings.report.plan_scale
    if box != MAP or not scale or scale_to_fit(subject_of(assessment).bounds, box) > scale:
        scale = None
    bounds = shown(assessment, box, scale)
    frame = Frame.showing(bounds, box, scale)
    whole = [_must_show(layer, bounds) for layer in themes if layer.whole]
    corners = np.concatenate([np.reshape(bounds, (2, 2)), *whole])
    if frame.holds(corners).all():
        return frame
    wider = Frame.showing(extent.around(corners), box, scale)
    return wider if wider.holds(corners).all() else frame


def _must_show(layer: MapLayer, bounds: Bounds) -> Array:
    """All of a layer's points, or the whole of each of its shapes that is on the site's own ground at all."""
    if isinstance(layer, Points):
        return layer.places
    assert isinstance(layer, Shapes)
    on_site = shapely.intersects(layer.geometry, shapely.box(*bounds))
    return floats(shapely.get_coordinates(layer.geometry[on_site]))
