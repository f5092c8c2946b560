"""Drawings of cut faces, floating roads and spoil."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from peatdocs import appearance, formats
from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.arrays import Array
from peatdocs.calc.excavation import BatteredFace, CrackedFace
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.drafting import lettering, sketch, style
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM

_PANEL_MM = (85.0, 56.0)
_FIRM = "#e1e5e8"
_STONE = "#b4bcc2"
_SPOIL = "#8d6e4a"
_WATER = "#1c7ed6"
_SLIP = appearance.BAND_COLOURS["unstable"]


@drawing
def cut_faces(assessment: Assessment, most: int = 4) -> Figure:
    """The faces with the lowest factors, each to scale with its critical slips."""
    result = assessment.of(Cuts)
    rows = result.assessed.head(most).to_dict("records")
    width, height = (TEXT_WIDTH_MM, 75.0) if len(rows) == 1 else _PANEL_MM
    lines = max((len(rows) + 1) // 2, 1)  # Two panels stand side by side.
    figure = style.page(lines * height)
    for number, row in enumerate(rows):
        line, column = divmod(number, 2)
        margins = {"left": column * width + 12, "right": TEXT_WIDTH_MM - (column + 1) * width + 3}
        axes = style.panel(figure, top=line * height + 7, bottom=(lines - line - 1) * height + 11, **margins)
        _face(axes, row, result.slips[row["id"]], result.cracked[row["id"]])
    return figure


def _face(axes: Axes, row: Mapping[Any, Any], slip: BatteredFace, cracked: CrackedFace) -> None:
    """Draw one cut face to scale, with its critical slips with and without a flooded crack."""
    ground, base = np.array(slip.ground), np.array(slip.base)
    arc, to_crack = np.array(slip.surface), np.array(cracked.surface)
    crack_foot = to_crack[-1]
    crack_top = (crack_foot[0], np.interp(crack_foot[0], *ground.T))
    crest = ground[1]
    west, south = _frame_face(axes, ground, row["face_height_m"], reach=max(arc[-1, 0], crest[0], crack_foot[0]))

    axes.add_artist(Polygon([(west, 0), *base[1:], (base[-1, 0], south), (west, south)], fc=_FIRM, lw=0))
    axes.add_artist(Polygon([*ground, base[-1]], fc=sketch.PEAT, lw=0))
    # The mass that slides in the governing case is shaded.
    governing = arc if row["governing"] == row["fos_uncracked"] else np.vstack([to_crack, crack_top])
    above = ground[(ground[:, 0] >= governing[0, 0]) & (ground[:, 0] <= governing[-1, 0])]
    axes.add_artist(Polygon([*governing, *above[::-1]], fc=sketch.PEAT_DARK, lw=0))
    axes.plot(*base[1:].T, color=appearance.MUTED, lw=0.6)
    axes.plot(*np.vstack([(west, 0), ground]).T, color=appearance.INK, lw=0.9)

    factors = {key: formats.factor(row[key], row["limit"]) for key in ("fos_uncracked", "fos_cracked", "governing")}
    axes.plot(*arc.T, color=_SLIP, lw=1.0, ls=(0, (4, 2)), label=f"No crack: {factors['fos_uncracked']}")
    axes.plot(*to_crack.T, color=_SLIP, lw=1.4, label=f"Flooded crack: {factors['fos_cracked']}")
    axes.plot(*np.transpose([crack_foot, crack_top]), color=_WATER, lw=2.0, solid_capstyle="butt")
    name, angle = lettering.shortened(row["id"], 26, 9.5, bold=True), formats.number(row["face_angle_deg"])
    axes.set_title(f"{name}: {angle}°, F = {factors['governing']}, {row['band']}")
    axes.legend(loc="upper left", ncols=2, fontsize=7, frameon=False, borderaxespad=0.1, columnspacing=1)


def _frame_face(axes: Axes, ground: Array, height: float, *, reach: float) -> tuple[float, float]:
    """Give both axes one scale, which shows a face and the ground for ``reach`` m from its toe.

    Returns the bottom left corner of the view, in m from the toe.
    """
    shape = axes.bbox.height / axes.bbox.width
    width_needed = 1.2 * reach + 0.6 * height
    height_needed = np.interp(reach, *ground.T) + 0.8 * height
    span = max(width_needed, height_needed / shape)
    west, south = -0.4 * height - 0.1 * (span - reach), -0.1 * span * shape
    axes.set(xlim=(west, west + span), ylim=(south, south + span * shape))
    axes.set(xlabel="From the toe (m)", ylabel="Height (m)")
    axes.grid(False)
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    return west, south


@drawing
def extrusion_block(assessment: Assessment, soil: str = "peat") -> Figure:
    """The block of peat under half of a floating road, and the forces on it. It is not to scale."""
    figure, axes = style.canvas(66)
    # Across the page: the ends of the ground, and the centre and the edge of the road.
    left, right, centre, edge = 6.0, 164.0, 62.0, 104.0
    # Down the page: the ground, the bases of the crust and of the block, and the top and base of the weak layer.
    ground, crust, bottom, weak, base = 23.0, 29.0, 47.0, 56.0, 60.5
    for top, under, colour, name in (
        (ground, crust, "#cfd3a8", "Fibrous crust, if any"),
        (crust, weak, sketch.PEAT, soil.capitalize()),
        (weak, base, "#f1c9c0", "Supposed weak layer"),
        (base, 65.5, _FIRM, "Underlying ground"),
    ):
        axes.add_artist(Rectangle((left, top), right - left, under - top, fc=colour, lw=0))
        axes.text(right - 2, (top + under) / 2 + 0.9, name, ha="right", size=8)
    axes.plot((left, right), (ground, ground), color=appearance.INK, lw=0.8)
    far = 2 * centre - edge
    road = [(far - 7, ground), (far, ground - 6), (edge, ground - 6), (edge + 7, ground)]
    axes.add_artist(Polygon(road, fc=_STONE, ec=appearance.INK, lw=0.7))
    axes.text(far + 12, ground - 2, "Fill", size=8)
    sketch.strip_load(axes, (centre - 22, ground - 6), (centre + 22, ground - 6), 7)
    axes.text(centre + 25, ground - 9, "Live load", size=8)
    axes.plot((centre, centre), (5, bottom + 8), color=appearance.MUTED, lw=0.5, ls=(0, (9, 2, 1, 2)))
    axes.text(centre, 3.5, "Centre of the road", ha="center", size=8, color=appearance.MUTED)
    axes.add_artist(
        Rectangle((centre, crust), edge - centre, bottom - crust, fc=sketch.PEAT_DARK, ec=appearance.INK, lw=0.8)
    )
    level, middle = (crust + bottom) / 2, (centre + edge) / 2
    # The four forces: on the block's inner and outer ends, and on its top and its base.
    for start, end, y, label_x, name in (
        (centre - 18, centre, level, centre - 22.5, "ha"),
        (edge + 18, edge, level, edge + 22.5, "hp"),
        (middle + 8, middle - 10, crust + 2.8, middle + 12, "r"),
        (middle + 8, middle - 10, bottom - 2.8, middle + 12, "s"),
    ):
        sketch.arrow(axes, (start, y), (end, y), colour="C0", width=1.5)
        axes.text(label_x, y + 1, f"$R_{{{name}}}$", parse_math=True, ha="center", size=10)
    sketch.dimension(axes, (centre, bottom + 3), (edge, bottom + 3))
    axes.text(middle, bottom + 7, "L", ha="center")
    sketch.dimension(axes, (centre + 5, crust), (centre + 5, bottom))
    axes.text(centre + 6.5, level + 1, "t")
    return figure


@drawing
def road_loads(assessment: Assessment, most: int = 5) -> Figure:
    """The lowest factor against the live load, for the roads with the lowest factors."""
    result, limit = assessment.of(FloatingRoads), assessment.site.settings.floating_roads.acceptable_fos
    roads = result.assessed.head(most)
    figure, axes = style.chart(76, right=46)
    heaviest = 1.3 * np.nanmax([*roads["live_load_kpa"], *roads["max_live_load_kpa"], 10])
    loads = np.linspace(0, heaviest, 41)
    for road, marker in zip(roads.to_dict("records"), cycle("osD^v")):
        (curve,) = axes.plot(loads, result.against_live_load(road, loads), linewidth=1)
        label = lettering.shortened(road["id"], 32, 8.5)
        axes.plot(road["live_load_kpa"], road["governing"], marker=marker, color=curve.get_color(), label=label)
    axes.axhline(limit, label=f"Limit, {formats.number(limit)}", **style.LIMIT_LINE)
    finite = roads["governing"][np.isfinite(roads["governing"])]
    axes.set(xlim=(0, heaviest), ylim=(0, max(2.2 * limit, 1.2 * max(finite, default=0))))
    axes.set(xlabel="Live load before factoring (kPa)", ylabel="Lowest factor of safety")
    style.legend_beside(axes)
    return figure


@drawing
def spoil_kinds(assessment: Assessment, soil: str = "peat") -> Figure:
    """Sketches of the four kinds of storage, from the least risk to the most."""
    figure, axes = style.canvas(34)
    # Each sketch is 40 mm wide, and is a list of outlines from back to front. Firm ground gives only its top.
    peat = [(0, 13), (40, 21), (40, 26), (0, 18)]
    kinds: dict[str, list[tuple[Sequence[tuple[float, float]], str]]] = {
        "Borrow pit": [
            ([(0, 11), (6, 12), (9, 24), (31, 24), (34, 17), (40, 18)], _FIRM),
            ([(7, 16), (33.6, 18), (31, 24), (9, 24)], _SPOIL),
        ],
        "Bunded repository": [
            ([(0, 18), (40, 26)], _FIRM),
            (peat, sketch.PEAT),
            ([(2, 13.4), (29, 14), (26.4, 18.3)], _SPOIL),
            ([(23.5, 22.7), (29.6, 13), (32.4, 13), (39.5, 25.9)], _STONE),
        ],
        "Upslope of a stone road": [
            ([(0, 18), (40, 26)], _FIRM),
            (peat, sketch.PEAT),
            ([(4, 13.8), (8, 12.2), (24.5, 15.8), (23.6, 17.7)], _SPOIL),
            ([(21.5, 22.3), (24.5, 15.8), (34, 15.8), (38, 25.6)], _STONE),
        ],
        "Floating repository": [
            ([(0, 18), (40, 26)], _FIRM),
            (peat, sketch.PEAT),
            ([(5, 14), (10, 12), (29, 15.8), (35, 20)], _SPOIL),
        ],
    }
    for place, (name, shapes) in enumerate(kinds.items()):
        west = 0.5 + 43 * place
        for outline, colour in shapes:
            closed = [*outline, (40, 32), (0, 32)] if colour == _FIRM else outline
            axes.add_artist(Polygon(np.add(closed, (west, -4)), fc=colour, ec=appearance.MUTED, lw=0.4))
        axes.text(west + 20, 4, name, ha="center", weight="semibold")
    key = {"Spoil": _SPOIL, f"{soil.capitalize()} in place": sketch.PEAT, "Stone": _STONE, "Underlying ground": _FIRM}
    for place, (name, colour) in enumerate(key.items()):
        axes.add_artist(Rectangle((28 + 29 * place, 30.5), 4, 2.6, fc=colour, ec=appearance.MUTED, lw=0.4))
        axes.text(33.2 + 29 * place, 32.7, name, size=8)
    return figure
