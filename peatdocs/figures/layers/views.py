"""Which layers go together. A plan draws one view over the backdrop, and a web map opens with one switched on."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from peatdocs.assessment.infinite_slope.cases import CASES, case_name
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.terrain.grid import Bounds
from peatdocs.figures.layers import (
    desk_study,
    ground_tests,
    location_factors,
    overlays,
    peat_plan,
    popups,
    realignment,
    runout,
    setting,
    surfaces,
    survey,
    uncertainty,
    verdicts,
    works,
)
from peatdocs.figures.layers.kinds import MapLayer, Points, Rank
from peatdocs.figures.layers.once import once

Declare = Callable[[Assessment], MapLayer | None]

_RELIEF_CELLS = 400_000
_PARTS = ("likelihood", "consequence")


def _factors(assessment: Assessment, case: str = "governing") -> list[MapLayer]:
    others = works.other_parts(assessment) if case == "governing" else None
    probes = _with_closer(partial(location_factors.factors, case=case, probes=True))
    layers = _given(location_factors.factors(assessment, case, probes=False), others, probes(assessment))
    # The detail is of the worst band, and of the works rather than a probe if both are in it.
    worst = min(layers, key=lambda layer: layer.classes.min() if isinstance(layer, Points) else 0, default=None)
    ground = overlays.worst_area(assessment) if case == "governing" else None
    return _given(*(layer if layer is worst else replace(layer, focus=None) for layer in layers), ground)


def _stability(assessment: Assessment, case: str = "governing") -> list[MapLayer]:
    areas = _lowest(assessment) if case == "governing" else None
    if (surface := surfaces.stability(assessment, case)) is None:
        return []
    probes, gaps = location_factors.short_probes(assessment, case), verdicts.unassessed(assessment)
    return _given(surface, areas, overlays.breaks(assessment), probes, gaps, *_judged(assessment))


def _zoning(assessment: Assessment, part: str = "risk") -> list[MapLayer]:
    surface = surfaces.zoning(assessment, part) or surfaces.zoning(assessment, "likelihood")
    landmarks = _judged(assessment) or _given(survey.probe_marks(assessment))
    short = (_lowest(assessment), location_factors.short_probes(assessment)) if surface else ()
    return _given(surface, *short, *landmarks, setting.receptors(assessment))


def _roads(assessment: Assessment) -> list[MapLayer]:
    return _given(
        verdicts.roads(assessment),
        verdicts.failing_roads(assessment),
        overlays.road_reaches(assessment),
        overlays.chainages(assessment),
        _small(verdicts.structures(assessment)),
        verdicts.other_works(assessment, lines=False),
    )


def _lowest(assessment: Assessment) -> MapLayer | None:
    """The ground under its limit, or the lowest factor if there is none."""
    return overlays.low_areas(assessment) or overlays.lowest_ground(assessment)


def _judged(assessment: Assessment) -> list[MapLayer]:
    """The works with their verdicts, for a view on which the colour of the ground could be taken for theirs."""
    return _given(verdicts.structures(assessment), verdicts.other_works(assessment))


def _on_a_panel(assessment: Assessment) -> list[MapLayer]:
    """The works with their verdicts, with smaller symbols, for a plan of several panels."""
    return _given(*map(_small, _judged(assessment)))


def _small_elements(assessment: Assessment) -> MapLayer | None:
    return _small(survey.structures(assessment))


def _small(layer: MapLayer | None) -> MapLayer | None:
    return layer and replace(
        layer,
        symbols=[replace(symbol, size=0.65 * symbol.size) for symbol in layer.symbols],
        labels=[replace(label, rank=Rank.NAME, diameter=0.65 * label.diameter) for label in layer.labels],
    )


def _landmarks(assessment: Assessment) -> MapLayer | None:
    """What shows where the site is: its elements, or its probes if it has none."""
    return survey.structures(assessment) or survey.probe_marks(assessment)


def _with_closer(declare: Callable[..., MapLayer | None]) -> Declare:
    """A layer's function, wrapped so that a sheet of part of the site can make the layer again for its own bounds."""

    def declared(assessment: Assessment) -> MapLayer | None:
        layer = declare(assessment)
        return layer and replace(layer, closer=lambda bounds: declare(assessment, within=bounds))

    return declared


def _view(*layers: Declare) -> Callable[[Assessment], list[MapLayer]]:
    """A view made of these layers, leaving out any that the site has nothing for."""
    return lambda assessment: _given(*(declare(assessment) for declare in layers))


VIEWS: dict[str, Callable[..., list[MapLayer]]] = {
    "probes": _view(survey.elements, _with_closer(survey.probes), ground_tests.pits, ground_tests.vanes),
    "factors": _factors,
    "peat_depth": _view(surfaces.depth, _with_closer(survey.probe_depths), survey.structures),
    "slopes": _view(surfaces.slopes, overlays.breaks, _landmarks),
    "stability": _stability,
    "roads": _roads,
    "paths": _view(overlays.slide_paths, overlays.low_areas, survey.elements, setting.receptors),
    "buffers": _view(overlays.buffer_zones, overlays.moves, _landmarks),
    "coverage": _view(overlays.gaps, survey.probe_marks, _small_elements),
    "depth_classes": _view(surfaces.depth_classes, survey.probe_marks, survey.structures),
    "balance": _view(overlays.excavations, surfaces.depth),
    "zoning": _zoning,
    **desk_study.VIEWS,
    **uncertainty.VIEWS,
    **runout.VIEWS,
    **peat_plan.VIEWS,
    **realignment.VIEWS,
}
"""Each is both a plan and a web map."""


def alternatives(assessment: Assessment) -> list[MapLayer]:
    """The surfaces that a web map offers, though no view opens with them."""
    cases = [surfaces.stability(assessment, case) for case in CASES]
    return _given(*cases, *(surfaces.zoning(assessment, part) for part in _PARTS))


def each_case(assessment: Assessment) -> dict[str, list[MapLayer]]:
    """The ground's band in each case, by heading, with one legend for them all where their limits allow."""
    analysis, panels = assessment.site.settings.analysis, {}
    for case in CASES:
        if surface := surfaces.stability(assessment, case):
            which = "" if analysis.limit == analysis.undrained_limit else f": {case.partition('_')[0]}"
            shared = replace(surface, title=f"{popups.factor_name(assessment)} of the ground{which}")
            panels[case_name(case)] = _given(shared, verdicts.unassessed(assessment), *_on_a_panel(assessment))
    return panels


def each_part(assessment: Assessment) -> dict[str, list[MapLayer]]:
    """The likelihood and the consequence, by heading."""
    lowest = _lowest(assessment)
    lowest = lowest and replace(lowest, labels=lowest.labels[:1])
    return {
        part.capitalize(): _given(surface, lowest, *_on_a_panel(assessment), setting.receptors(assessment))
        for part in _PARTS
        if (surface := surfaces.zoning(assessment, part))
    }


def cut_sections(assessment: Assessment) -> dict[str, list[MapLayer]]:
    """The lines of the cross-sections, as a plan of one panel."""
    from peatdocs.figures.layers.section_lines import section_lines  # A site with no section needs no solver.

    return {"": _given(section_lines(assessment), _small_elements(assessment))}


PANELS = {"stability_cases": each_case, "zoning_parts": each_part, "sections": cut_sections}
"""The plans that are not web maps too, with a view for each of their panels."""


@once
def panels_of(assessment: Assessment, name: str, /, **choice: str) -> dict[str, list[MapLayer]]:
    """The layers of a plan, by the heading of each panel."""
    return PANELS[name](assessment) if name in PANELS else {"": VIEWS[name](assessment, **choice)}


def backdrop(assessment: Assessment, bounds: Bounds, metres_per_mm: float) -> list[MapLayer]:
    """What lies under every view. The site's own base map stands in for the relief, unless contours are asked for."""
    own = setting.base_map(assessment, bounds)
    shade, lines = _relief(assessment, bounds, metres_per_mm, own is not None)
    layout = _view(setting.watercourses, setting.boundary, setting.study_area, setting.roads, setting.footprints)
    return [*_given(own, shade, lines), *layout(assessment)]


@once
def _relief(
    assessment: Assessment, bounds: Bounds, metres_per_mm: float, has_base_map: bool, /
) -> tuple[MapLayer | None, MapLayer | None]:
    """The hillshade and the contours. Most plans show the same ground, and averaging a fine terrain is slow."""
    site = assessment.site
    if not site.terrain:
        return None, None
    levels, interval = site.terrain.window(bounds, _RELIEF_CELLS), site.settings.terrain.contour_interval_m
    shade = None if has_base_map else setting.hillshade(levels)
    return shade, None if has_base_map and not interval else setting.contours(levels, metres_per_mm, interval)


def _given(*layers: MapLayer | None) -> list[MapLayer]:
    return [layer for layer in layers if layer is not None]
