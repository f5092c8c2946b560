"""The layers of the plan of one part of the works. They cost little more on a large site than on a small one."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.works.parts import Part
from peatdocs.calc.terrain.grid import Bounds, grown
from peatdocs.figures.layers import ground_tests, overlays, setting, surfaces, survey, verdicts, works
from peatdocs.figures.layers.kinds import Label, MapLayer, Points, Rank, Shapes

_LEVEL_CELLS = 20_000
_ON_IT_M = 5.0
_FEW_PROBES = 5
_PROBES = ("Probe with no depth", "Probe, base not reached", "Probe", "Probe, no {soil}")
_CONTOURS = ("#5c4326", "#80654a")
"""Darker than on other plans, to show over deep peat."""


def layers(assessment: Assessment, part: Part, bounds: Bounds, metres_per_mm: float) -> list[MapLayer]:
    """The part and what is near it, in the order of a legend."""
    elements, areas = survey.structures(assessment), overlays.low_areas(assessment)
    footprints, outline = setting.footprints(assessment), works.outline(assessment, part, bounds)
    found = (
        surfaces.depth_within(assessment, bounds, metres_per_mm),
        outline,
        verdicts.unassessed(assessment),
        elements and replace(elements, labels=()),
        works.governing(assessment, part),
        works.chainages(assessment, part),
        works.neighbours(assessment, part),
        *_investigation(assessment, bounds, outline),
        areas and replace(areas, labels=(), symbols=[replace(areas.symbols[0], hatch="", width=0.4, dash=(1.2, 0.5))]),
        footprints and _other_footprints(footprints, part),
        setting.roads(assessment),
        setting.watercourses(assessment),
        setting.receptors(assessment),
        setting.boundary(assessment),
        _contours(assessment, bounds, metres_per_mm),
    )
    return [layer for layer in found if layer]


def probe_spacing(assessment: Assessment, ground: Any) -> float:
    """The usual distance in m from a probe on some ground to the next. Infinite if it has only a few."""
    if (surface := assessment.find(DepthSurface)) is None:
        return math.inf
    places = surface.probes[["easting", "northing"]].to_numpy(float)
    places = places[((places >= ground.bounds[:2]) & (places <= ground.bounds[2:])).all(axis=1)]
    points = shapely.points(np.unique(places, axis=0))
    points = points[shapely.intersects(ground, points)]
    if len(points) <= _FEW_PROBES:
        return math.inf
    _, distances = shapely.STRtree(points).query_nearest(
        points, exclusive=True, return_distance=True, all_matches=False
    )
    return float(np.median(distances))


def _investigation(assessment: Assessment, bounds: Bounds, outline: Shapes) -> list[Points]:
    """The probes, pits and vanes. A pit that is also a probe has one label, with its name and its depth."""
    probes = survey.probe_depths(assessment, bounds, name_deepest=False)
    depths = {(label.easting, label.northing): label for label in reversed(probes.labels)} if probes else {}
    found, said = [], set()
    for tests in filter(None, (ground_tests.pits(assessment), ground_tests.vanes(assessment))):
        labels = []
        for label in tests.labels:
            depth = depths.pop((label.easting, label.northing), None)
            said.add((label.easting, label.northing))
            text = f"{label.text}: {depth.text}" if depth else label.text
            labels.append(replace(label, text=text, rank=Rank.NAME, colour=appearance.darkened(label.colour, 0.62)))
        found.append(replace(tests, labels=labels, unlabelled=0))
    if probes is None:
        return found
    symbols = [
        replace(symbol, name=name.format(soil=assessment.soil))
        for symbol, name in zip(probes.symbols, _PROBES, strict=True)
    ]
    labels = _own_first([label for label in probes.labels if (label.easting, label.northing) not in said], outline)
    is_test = [place in said for place in map(tuple, probes.places.tolist())]
    return [replace(probes, symbols=symbols, labels=labels, classes=np.where(is_test, -1, probes.classes)), *found]


def _own_first(deepest_first: Sequence[Label], outline: Shapes) -> list[Label]:
    """The labels of the probes, with those on the part itself first, so that they get room before the others.

    The deepest of those is raised in rank, so that it may have a leader line.
    """
    places = shapely.points(np.reshape([(label.easting, label.northing) for label in deepest_first], (-1, 2)))
    on_it = shapely.dwithin(shapely.GeometryCollection(list(outline.geometry)), places, _ON_IT_M)
    labels = [deepest_first[index] for index in np.argsort(~on_it, kind="stable")]
    return [replace(labels[0], rank=Rank.WARNING), *labels[1:]] if on_it.any() else labels


def _other_footprints(footprints: Shapes, part: Part) -> Shapes:
    """The footprints of the other parts, as outlines only, so that the depths show through them."""
    own = shapely.equals_exact(footprints.geometry, part.shape)
    symbol = replace(footprints.symbols[0], name="Other footprint", opacity=0.0)
    return replace(footprints, symbols=[symbol], classes=np.where(own, -1, 0), labels=())


def _contours(assessment: Assessment, bounds: Bounds, metres_per_mm: float) -> Shapes | None:
    if not (terrain := assessment.site.terrain):
        return None
    levels = terrain.window(grown(bounds, 4 * terrain.levels.cell), _LEVEL_CELLS)
    if (lines := setting.contours(levels, 3 * metres_per_mm, None, name_all=True)) is None:
        return None
    symbols = [replace(symbol, stroke=colour) for symbol, colour in zip(lines.symbols, _CONTOURS, strict=True)]
    return replace(lines, symbols=symbols)
