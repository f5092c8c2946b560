"""Cross-sections: the ground with its critical surfaces, and the results of finite elements."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, NullFormatter

from peatdocs import appearance, formats
from peatdocs.assessment.sections import Sections
from peatdocs.assessment.sections.analyses import Analysis
from peatdocs.assessment.sections.study import Study
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections.collapse import MOVING, Collapse, ConstructionStage
from peatdocs.calc.sections.model import Section, Soil
from peatdocs.calc.sections.profile import Profile
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.diagrams.section_view import View
from peatdocs.figures.drafting import lettering, sketch, style
from peatdocs.figures.drafting.sizes import MM_PER_INCH
from peatdocs.inputs.settings import Settings

_PEATS = (sketch.PEAT, "#c4a985", "#8f7352", "#f0e2b0")
_SOILS = ("#d5dec4", "#c2d0db", "#e3cbc7", "#a9b59a", "#d3cade", "#9fb3bf")
_FILLS = ("#dde1e3", "#c3c9cc")
_SURFACES: dict[str, dict[str, Any]] = {
    "Ordinary, circle": {"color": appearance.MUTED, "linestyle": (0, (1, 1.5))},
    "Bishop, circle": {"color": "C0", "linestyle": "-"},
    "Spencer, circle": {"color": "#7a5195", "linestyle": (0, (4, 2.5))},
    "Spencer, non-circular": {"color": "#b3401f", "linestyle": (0, (7, 1.5, 1.5, 1.5))},
}
_GEOGRID: dict[str, Any] = {"color": appearance.INK, "linewidth": 0.9, "linestyle": (0, (2.5, 1))}
_POOL = "#d5e8f5"
_HEAD: dict[str, Any] = {"color": sketch.WATER, "linewidth": 0.9, "linestyle": (0, (5, 1.5, 1, 1.5))}
_ANCHOR: dict[str, Any] = {"color": appearance.INK, "marker": "s", "markersize": 2.6, "linestyle": ""}
_STAGES = {
    ConstructionStage.GROUND: ("C2", "s"),
    ConstructionStage.FILL: ("C1", "^"),
    ConstructionStage.PERMANENT: ("C1", "^"),
    ConstructionStage.LOAD: ("C0", "o"),
}
_STRAIN = LinearSegmentedColormap.from_list("strain", ["#ffffff", "#fbe0a0", "#e8873a", "#a3231b", "#4a0d14"])
_AXIS_MM, _ROW_MM, _CURVE_MM = 13.0, 4.6, 48.0
"""The heights of an axis with its title, of a row of the key, and of the panel of curves."""
_ARROW_MM = 4.5
"""The spacing of the arrows of movement, and the length of the longest."""


@drawing
def surfaces(assessment: Assessment, *, section: str) -> Figure:
    """The whole section with each method's critical surface, and a closer view if they are small."""
    study = _study(assessment, section)
    profile = Profile(study.section)
    found = [floats(each.slip.surface)[:, 0] for each in study.slips if each.slip]
    close = View.around(profile, np.hstack(found)) if found else None
    views = [View.whole(profile), *([close] if close else [])]
    colours = _colours(study.section, assessment.site.settings)
    key = _key(study, colours)
    top = _ROW_MM * math.ceil(len(key) / 3) + 3
    figure = style.page(top + sum(view.height_mm + _AXIS_MM for view in views))
    for view in views:
        axes = view.axes(figure, top)
        top += view.height_mm + _AXIS_MM
        _ground(axes, profile, colours)
        _contents(axes, profile, labelled=view is views[-1])
        _slips(axes, study, sliced=view is views[-1])
    figure.legend(handles=key, loc="upper left", bbox_to_anchor=(0.075, 1), ncols=3, borderaxespad=0, handlelength=2.6)
    return figure


@drawing
def finite_elements(assessment: Assessment, *, section: str) -> Figure:
    """The plastic strain and the movement at collapse, over each stage's curve of displacement against factor."""
    study = _study(assessment, section)
    assert study.finite_elements and study.finite_elements.collapse
    collapse, profile = study.finite_elements.collapse, Profile(study.section)
    view = View.around(profile, floats(collapse.moving_chainages)) or View.whole(profile)
    curve_top = 11 + view.height_mm + _AXIS_MM + 3
    figure = style.page(curve_top + _CURVE_MM + _AXIS_MM)
    axes = view.axes(figure, 11)
    strain = _mechanism(axes, collapse, view)
    _ground(axes, profile, {})
    _contents(axes, Profile(_as_loaded(study.section, collapse.governing.loads_on)), labelled=False)
    bar = style.panel(figure, left=112, right=6, top=1, bottom=figure.get_figheight() * MM_PER_INCH - 3.6)
    figure.colorbar(strain, cax=bar, orientation="horizontal", ticks=[0, 0.1, 0.5, 1], format="{x:g}")
    title = "Plastic shear strain, as a share of the greatest"
    bar.text(-0.04, 0.4, title, ha="right", va="center", size=8.5, transform=bar.transAxes)
    _curves(style.panel(figure, right=48, top=curve_top), collapse, study)
    return figure


def _study(assessment: Assessment, section: str) -> Study:
    studies: tuple[Study, ...] = assessment.of(Sections).studies
    return next(study for study in studies if study.id == section)


def _as_loaded(section: Section, loads_on: tuple[int, ...]) -> Section:
    """The section without the variable loads that are off."""
    return replace(section, loads=tuple(q for index, q in enumerate(section.loads) if q.permanent or index in loads_on))


def _colours(section: Section, settings: Settings) -> dict[Soil, str]:
    """A colour for each soil: browns for peat, greys for other fill, and cooler tints for other ground.

    Within each kind, the soil with the largest layer takes the first colour.
    """
    profile = Profile(section)
    areas = np.trapezoid(-np.diff(profile.levels, axis=0), profile.x)
    palettes = {"peat": cycle(_PEATS), "fill": cycle(_FILLS), "other": cycle(_SOILS)}
    colours: dict[Soil, str] = {}
    for layer in (section.layers[index] for index in np.argsort(-areas, kind="stable")):
        name = layer.soil.name
        is_peat = settings.is_peat(name) if name in settings.materials else not layer.fill
        kind = "peat" if is_peat else "fill" if layer.fill else "other"
        if layer.soil not in colours:
            colours[layer.soil] = next(palettes[kind])
    return {layer.soil: colours[layer.soil] for layer in section.layers}


def _key(study: Study, colours: Mapping[Soil, str]) -> list[Artist]:
    """The entries of the key: the soils, the water, the geogrids, and each slip with its factor.

    Every label starts with a space, since matplotlib leaves out one that starts with an underscore, as a name might.
    """
    section = study.section
    names = [soil.name for soil in colours]
    key: list[Artist] = []
    for soil, colour in colours.items():
        kind = f", {'drained' if soil.drained else 'undrained'}" if names.count(soil.name) > 1 else ""
        in_words = soil.name[:1].upper() + soil.name[1:].replace("_", " ")
        name = lettering.shortened(in_words, 36 - 1.5 * len(kind), 8.5)
        key.append(Patch(facecolor=colour, edgecolor=appearance.MUTED, linewidth=0.4, label=f" {name}{kind}"))
    key.append(Patch(facecolor="white", edgecolor=appearance.RULE, hatch="////", linewidth=0.4, label=" Firm ground"))
    if section.water_table:
        key.append(Line2D([], [], color=sketch.WATER, linewidth=0.9, label=" Water table"))
    if study.pools:
        key.append(Patch(facecolor=_POOL, edgecolor=sketch.WATER, linewidth=0.4, label=" Standing water"))
    if heads := [index for index, layer in enumerate(section.layers) if layer.water_table]:
        name = lettering.shortened(f"Head in {study.layer_name(heads[0])}", 36, 8.5)
        key.append(Line2D([], [], label=f" {name}" if len(heads) == 1 else " A layer's own head", **_HEAD))
    if section.reinforcement:
        key.append(Line2D([], [], label=" Geogrid", **_GEOGRID))
    if any(any(grid.anchored) for grid in section.reinforcement):
        key.append(Line2D([], [], label=" Anchored end", **_ANCHOR))
    for each in _distinct_slips(study):
        label = f" {each.name}: {formats.factor(each.factor, study.limit)}"
        key.append(Line2D([], [], label=label, **_SURFACES[each.name]))
    return key


def _ground(axes: Axes, profile: Profile, colours: Mapping[Soil, str]) -> None:
    """Draw the firm ground, the boundaries of the layers and, if there are ``colours``, their fills."""
    x, levels = profile.x, profile.levels
    floor = min(axes.get_ylim()[0], levels.min())
    axes.fill_between(x, floor, levels[-1], facecolor="white", edgecolor=appearance.RULE, hatch="////", linewidth=0)
    if colours:
        for layer, top, bottom in zip(profile.section.layers, levels, levels[1:], strict=False):
            axes.fill_between(x, bottom, top, facecolor=colours[layer.soil], linewidth=0)
    widths = [0.8, *[0.35] * (len(levels) - 2), 0.6]
    axes.add_collection(
        LineCollection([line.T for line in profile.boundaries], colors=appearance.INK, linewidths=widths)
    )


def _contents(axes: Axes, profile: Profile, *, labelled: bool) -> None:
    """Draw the water, the geogrids and the loads."""
    section = profile.section
    if section.water_table:
        x, depth = profile.water_depths
        level = profile.water_level(x)
        axes.fill_between(x, level - np.maximum(depth, 0.0), level, facecolor=_POOL, linewidth=0, zorder=0.5)
        axes.plot(x, level, color=sketch.WATER, linewidth=0.9)
    for head in filter(None, (layer.water_table for layer in section.layers)):
        axes.plot(*floats(head).T, **_HEAD)
    for grid in section.reinforcement:
        line = floats(grid.line)
        ends = line[[0, -1]]
        axes.plot(*line.T, **_GEOGRID)
        axes.plot(*ends[list(grid.anchored)].T, zorder=4, **_ANCHOR)
    if section.loads:
        _loads(axes, profile, labelled=labelled)


def _loads(axes: Axes, profile: Profile, *, labelled: bool) -> None:
    """The total pressure on each stretch of ground, as arrows, with its value wherever that has room."""
    left, right = axes.get_xlim()
    across, up = sketch.millimetre(axes), View.vertical_millimetre(axes)
    ends = np.unique(np.clip([end for load in profile.section.loads for end in (load.start, load.end)], left, right))
    pressures = profile.surcharge((ends[:-1] + ends[1:]) / 2)
    clear_from = -math.inf  # The right end of the last label.
    for start, end, pressure in zip(ends, ends[1:], pressures, strict=False):
        if not pressure:
            continue
        width_mm = (end - start) / across
        x = np.linspace(start, end, max(int(width_mm / 3.5), 1) + 1)
        # The level is read just inside each end, where the ground may step.
        foot = profile.level(0, np.clip(x, start + profile.tolerance, end - profile.tolerance))
        tail = foot + up * (2.5 + 2 * pressure / pressures.max())
        axes.vlines(x, foot + up, tail, color="C1", linewidth=0.6)
        axes.plot(x, tail, color="C1", linewidth=0.6)
        axes.plot(x, foot + 0.6 * up, "v", color="C1", markersize=3, markeredgewidth=0)
        label, middle = f"{formats.number(pressure)} kPa", (start + end) / 2
        half = across * (lettering.width_mm(label, 8) / 2 + 0.5)
        middle = min(max(middle, left + half), right - half)
        if labelled and middle - half > clear_from:
            height = max(np.interp([middle - half, middle, middle + half], x, tail)) + 0.6 * up
            axes.text(middle, height, label, ha="center", va="bottom", size=8)
            clear_from = middle + half


def _distinct_slips(study: Study) -> list[Analysis]:
    """The analyses whose surfaces are drawn. A non-circular search that ended on a circle is left out as a repeat."""
    return [each for each in study.slips if each.slip and (each.shape == "circle" or not each.slip.circle)]


def _slips(axes: Axes, study: Study, *, sliced: bool) -> None:
    """Draw each critical surface and, if ``sliced``, the slices of the one that governs."""
    profile = Profile(study.section)
    for each in _distinct_slips(study):
        assert each.slip
        line = floats(each.slip.surface)
        if sliced and each is study.limit_equilibrium:
            axes.vlines(line[:, 0], line[:, 1], profile.level(0, line[:, 0]), color=appearance.MUTED, linewidth=0.2)
        if study.section.crack:  # Carry the line up the crack, which is at the back of the slip.
            line = line[::-1] if each.slip.rightwards else line
            line = np.vstack([line, [line[-1, 0], profile.level(0, line[-1, 0])]])
        axes.plot(*line.T, linewidth=1.4, zorder=3, dash_capstyle="butt", **_SURFACES[each.name])


def _mechanism(axes: Axes, collapse: Collapse, view: View) -> PolyCollection:
    """Draw the plastic strain of each element and arrows of movement. Returns the elements, for a colour bar."""
    points, movement = floats(collapse.points), floats(collapse.movement)
    triangles = PolyCollection(
        list(points[np.array(collapse.triangles)]),
        array=floats(collapse.plastic_strain),
        cmap=_STRAIN,
        norm=PowerNorm(0.5, 0, 1),
        edgecolors="#00000026",
        linewidths=0.15,
    )
    axes.add_collection(triangles)
    on_paper = points / [sketch.millimetre(axes), View.vertical_millimetre(axes)]
    shown = _thinned(on_paper, _ARROW_MM)
    shown = shown[np.hypot(*movement[shown].T) > MOVING]
    if len(shown):
        arrows = movement[shown] * _ARROW_MM * sketch.millimetre(axes) / [1, view.exaggeration]
        axes.quiver(
            *points[shown].T, *arrows.T, angles="xy", scale_units="xy", scale=1, width=0.0013, headwidth=4.5, zorder=3
        )
    return triangles


def _thinned(points: Array, spacing: float) -> np.ndarray:
    """The index of the point nearest to the middle of each square of a grid."""
    cells = np.round(points / spacing)
    nearest_first = np.argsort(np.hypot(*(points - spacing * cells).T), kind="stable")
    _, first_in_cell = np.unique(cells[nearest_first], axis=0, return_index=True)
    return nearest_first[first_in_cell]


def _curves(axes: Axes, collapse: Collapse, study: Study) -> None:
    """Plot the factor on strength against the displacement, for each stage that moved and did not stand."""
    for stage in collapse.stages:
        factor, moved = floats(stage.curve).T
        shown = moved > 1e-3 * moved.max()
        if stage.stood or not shown.any():
            continue
        colour, marker = _STAGES[stage.stage]
        value = formats.factor(stage.factor, study.limit) if stage.collapsed else "not found"
        label = f"{stage.stage.capitalize()}: {value}"
        axes.plot(1000 * moved[shown], factor[shown], color=colour, marker=marker, markersize=3, label=label)
    limit = formats.number(study.limit, 1 if study.limit == 1 else None)
    axes.axhline(study.limit, label=f"Limit, {limit}", **style.LIMIT_LINE)
    axes.set(xlabel="Greatest displacement since weakening began (mm)", ylabel="Factor on strength")
    _choose_scales(axes, of_interest=max(collapse.factor, study.limit))
    style.legend_beside(axes)


def _choose_scales(axes: Axes, *, of_interest: float) -> None:
    """Make either axis logarithmic if its range is so wide that the factor ``of_interest`` would be hard to read."""
    plain = FuncFormatter(lambda value, _: f"{value:,.10g}")
    if axes.get_ylim()[1] > 4 * of_interest:
        axes.set_yscale("log")
        low, high = axes.get_ylim()
        axes.set_yticks([tick for tick in (0.1, 0.2, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 50) if low <= tick <= high])
        axes.yaxis.set(major_formatter=plain, minor_formatter=NullFormatter())
    least, most = axes.dataLim.intervalx
    if most > 30 * least:
        axes.set_xscale("log")
        axes.xaxis.set(major_formatter=plain, minor_formatter=NullFormatter())
    else:
        axes.set_xlim(left=0)
