"""The plan on the sheet of one part of the works."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import Band
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM
from peatdocs.figures.framing.frame import Box, Frame
from peatdocs.figures.layers import close_up, works
from peatdocs.figures.layers.kinds import MapLayer, Surface, Symbol, lines_of
from peatdocs.figures.plans import graticule, inset, mapping
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type

HEIGHT_MM = 85.0
MAP: Box = (4.5, 4.5, 127.0, HEIGHT_MM - 0.3)
_SCALE = 2500
_SMALLEST_WHOLE = 4000
"""A part that would need a smaller scale is shown by its worst stretch."""
_CLOSE_PROBES_M = 13.0
_LOCATOR_MM = 32.0, 26.0


def compose(assessment: Assessment, name: str) -> Paper:
    """The part and the ground about it. Raises ``LookupError`` if there is no such part, or it has no place."""
    layout = assessment.of(Layout)
    part = layout.by_id[name]
    if not (members := works.members(layout, part)):
        raise LookupError(f"{name} has no place, so it has no plan")
    ground = shapely.GeometryCollection(works.ground_of(members))
    frame = Frame.showing(ground.bounds, MAP)
    whole = frame.scale <= _SMALLEST_WHOLE
    frame = _about_whole(assessment, frame, ground) if whole else _worst_stretch(assessment, part, ground)
    paper, drawn = Paper(TEXT_WIDTH_MM, HEIGHT_MM), mapping.Drawn()
    layers = close_up.layers(assessment, part, frame.bounds, frame.metres_per_mm)
    locator = None if whole else _emptiest_corner(frame, ground)
    mapping.draw(paper, frame, layers, drawn, kept=[locator] if locator else [], close=True)
    graticule.number_lines(paper, frame, (*MAP[:2], 0, 0))
    if locator:
        _locate(paper, locator, frame, ground)
    panel = inset.Panel(paper, frame, 7)
    top, floor = panel.ramps(layers, drawn), panel.bearings()
    panel.legend(inset.entries_of(layers, drawn), _notes(assessment, part, layers, drawn), top, floor)
    return paper


def _about_whole(assessment: Assessment, fitting: Frame, ground: Any) -> Frame:
    """The frame for a whole part. It has the usual scale, or a smaller one if the part needs it.

    A small part is drawn twice as large if its probes would otherwise be too close for their depths to be written.
    """
    crowded = fitting.scale < _SCALE and close_up.probe_spacing(assessment, ground.convex_hull) < _CLOSE_PROBES_M
    return replace(fitting, scale=max(fitting.scale, _SCALE // 2 if crowded else _SCALE))


def _worst_stretch(assessment: Assessment, part: Part, ground: Any) -> Frame:
    """A frame that holds the part's worst place, and is centred on the stretch of the part that is near it."""
    found = works.worst_spot(assessment, part)
    first = works.members(assessment.of(Layout), part)[0]
    place = (found[1].easting, found[1].northing) if found else (first.easting, first.northing)
    about = Frame(MAP, place, _SCALE)
    near = shapely.clip_by_rect(ground, *about.bounds)
    west, south, east, north = near.union(shapely.Point(place)).bounds
    return replace(about, centre=((west + east) / 2, (south + north) / 2))


def _emptiest_corner(frame: Frame, ground: Any) -> Box:
    """The corner of the map that is furthest from the part, or covers the least of it."""
    (left, bottom, right, top), (width, height) = frame.box, _LOCATOR_MM
    corners = [(x, y, x + width, y + height) for y in (top - height, bottom) for x in (right - width, left)]
    in_frame = shapely.union_all(shapely.clip_by_rect(ground.geoms, *frame.bounds))
    seen = shapely.transform(in_frame, frame.on_paper)

    def intrusion(corner: Box) -> tuple[float, float]:
        outline = shapely.box(*corner)
        return seen.intersection(outline).area, -seen.distance(outline)

    return min(corners, key=intrusion)


def _locate(paper: Paper, box: Box, main: Frame, ground: Any) -> None:
    """Draw the whole part, small, with a box round the stretch that is shown."""
    left, bottom, right, top = box
    paper.rectangle(box, Symbol("", appearance.WHITE, appearance.INK, 0.25))
    bounds = shapely.total_bounds([ground, shapely.box(*main.bounds)]).tolist()
    frame = Frame.showing(tuple(bounds), (left + 1, bottom + 1, right - 1, top - 4))
    paper.write(f"The whole, 1:{frame.scale:,}", left + 1.2, top - 2.9, Type(6.5))
    paper.rectangle(frame.box_of(main.bounds), Symbol("", appearance.WASH, appearance.INK, 0.2))
    shapes = shapely.simplify(shapely.transform(np.array(ground.geoms), frame.on_paper), 0.03)
    paper.rule(lines_of(shapes), 0.4, works.OWN_COLOUR)


def _notes(assessment: Assessment, part: Part, layers: Sequence[MapLayer], drawn: mapping.Drawn) -> list[str]:
    check, found = assessment.of(Schedule).by_part[part.id][0], works.worst_spot(assessment, part)
    notes = []
    if any(layer.title == "Probes" for layer in layers):
        notes.append("Depths are in metres" + (", where there is room." if drawn.unlabelled else "."))
    else:
        notes.append("No probe lies on this plan.")
    depths = (layer.grid.values for layer in layers if isinstance(layer, Surface))
    if any(0 < np.isnan(values).mean() < 1 for values in depths):
        notes.append("White ground is too far from a probe to be given a depth.")
    if (not found or found[0] is not check) and check.band is not Band.NO_PEAT:
        notes.append("The check that governs is of no one place, and is given with the part’s name.")
    return notes
