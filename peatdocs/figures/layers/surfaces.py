"""The site-wide maps: depth, slope, factor of safety and zoning."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from peatdocs import appearance, formats
from peatdocs.assessment.infinite_slope.cases import case_name
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.assessment.terrain.stability_maps import StabilityMaps
from peatdocs.assessment.terrain.zoning import NO_PEAT, Zoning
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.terrain.grid import Bounds, Grid
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import Surface, Symbol
from peatdocs.figures.layers.location_factors import band_names

_DEPTHS_M = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)
_DEPTH_COLOURS = ("#f5f0c8", "#f5dc8e", "#f0be66", "#e8a04f", "#d3763c", "#ab4f35", "#7d3242", "#4f2450")
_SLOPE_COLOURS = ("#f4faf1", "#d5ecd4", "#b0dbb2", "#f3eda4", "#f9d071", "#f3a052", "#de603f", "#9e2a4a")
_BAND_COLOURS = {**appearance.BAND_COLOURS, Band.ACCEPTABLE: "#b4dcbc", Band.NOT_ASSESSED: "#c3b1d6"}


def depth(assessment: Assessment) -> Surface | None:
    """The interpolated depth of peat."""
    return _depth(assessment, f"Depth of {assessment.soil}", _ranges(_DEPTHS_M, " m", 1), _DEPTHS_M, _DEPTH_COLOURS)


def depth_within(assessment: Assessment, bounds: Bounds, cell: float) -> Surface | None:
    """The depth of peat within ``bounds``, worked out again on cells of this size, since the site's map is coarse."""
    if (result := assessment.find(DepthSurface)) is None:
        return None
    symbols = [_no_peat(assessment, 0.6), *_symbols(_ranges(_DEPTHS_M, " m", 1), _DEPTH_COLOURS, 0.55)]
    grid = Grid.covering(bounds, cell).evaluated(result.at)
    return Surface(title=f"Depth of {assessment.soil}", symbols=symbols, grid=grid, edges=(0, *_DEPTHS_M))


def depth_classes(assessment: Assessment) -> Surface | None:
    """Peaty soil, peat and deep peat."""
    coverage = assessment.site.settings.coverage
    edges = coverage.peat_m, coverage.deep_peat_m
    shallow, between, deep = (words.lower() for words in _ranges(edges, " m", None))
    names = f"Peaty soil: {shallow}", f"Peat: {between}", f"Deep peat: {deep}"
    return _depth(assessment, "Depth class", names, edges, ("#f5f0c8", "#efcb85", "#cf9463"))


def slopes(assessment: Assessment) -> Surface | None:
    """The slope of the ground."""
    if (result := assessment.find(Slopes)) is None:
        return None
    edges = result.classes["to_deg"].tolist()[:-1]
    return Surface(
        title="Ground slope",
        symbols=_symbols(_ranges(edges, "°", 0), _SLOPE_COLOURS),
        grid=result.grid,
        edges=edges,
        note=f"Slopes are taken over {formats.number(result.length_m, 0)} m of the ground levels.",
    )


def stability(assessment: Assessment, case: str = "governing") -> Surface | None:
    """The band of each cell."""
    result = assessment.find(StabilityMaps)
    if result is None or case not in ("governing", *result.cases):
        return None
    names = band_names(assessment, case)
    which = "lowest case" if case == "governing" else case_name(case).lower()
    return Surface(
        title=f"{popups.factor_name(assessment)} of the ground: {which}",
        symbols=[
            _no_peat(assessment)
            if band is Band.NO_PEAT
            else Symbol(names[band], _BAND_COLOURS[band], opacity=0.95 if band in SHORT else 0.72)
            for band in Band
        ],
        grid=result.band_grid(case),
        note="Between the probes, factors rest on interpolated depths and on slopes from the ground levels."
        " Ground without colour is not assessed.",
    )


def zoning(assessment: Assessment, part: str = "risk") -> Surface | None:
    """The ``likelihood``, the ``consequence`` or the ``risk``, in the classes of the site's scheme."""
    result = assessment.find(Zoning)
    if result is None or (raster := result.rasters().get(f"zoning_{part}")) is None:
        return None
    values, names, colours = zip(*result.legend(f"zoning_{part}"), strict=True)
    classes = np.select([raster.values == value for value in values], np.arange(len(values), dtype=float), np.nan)
    symbols = _symbols([formats.sentence(name) for name in names], colours, 0.88)
    symbols[values.index(NO_PEAT)] = _no_peat(assessment)
    scheme = "an example scheme, which is not calibrated" if result.scheme.example else "the scheme in the report"
    return Surface(
        title=f"{part.capitalize()} of a peat slide",
        symbols=symbols,
        grid=raster.holding(classes),
        note=f"The classes are those of {scheme}. A low class does not make up for a factor under its limit."
        " Ground without colour is not zoned.",
    )


def _depth(
    assessment: Assessment, title: str, names: Sequence[str], edges: Sequence[float], colours: Sequence[str]
) -> Surface | None:
    if (result := assessment.find(DepthSurface)) is None:
        return None
    note = f"Depth is interpolated, and only within {formats.number(result.reach_m, 0)} m of a probe."
    if result.lower_bounds:
        note += " Near a probe that did not reach the base, the true depth is greater than shown."
    symbols = [_no_peat(assessment), *_symbols(names, colours)]
    return Surface(title=title, symbols=symbols, grid=result.grid, edges=(0, *edges), note=note)


def _no_peat(assessment: Assessment, opacity: float = 0.85) -> Symbol:
    return Symbol(f"No {assessment.soil}", appearance.GROUND_WITHOUT_PEAT, opacity=opacity)


def _ranges(edges: Sequence[float], unit: str, decimals: int | None) -> list[str]:
    numbers = [formats.number(edge, decimals) for edge in edges]
    between = [f"Over {low} to {high}{unit}" for low, high in pairwise(numbers)]
    return [f"Up to {numbers[0]}{unit}", *between, f"Over {numbers[-1]}{unit}"]


def _symbols(names: Sequence[str], colours: Sequence[str], opacity: float = 0.8) -> list[Symbol]:
    return [Symbol(name, colour, opacity=opacity) for name, colour in zip(names, colours, strict=True)]
