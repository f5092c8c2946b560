"""Charts of what the ground investigation found."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from peatdocs import appearance, formats
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import drawing, needed
from peatdocs.figures.drafting import scatter, style

_STRENGTH = "Undrained shear strength, $c_u$ (kPa)"


@drawing
def depth_histogram(assessment: Assessment) -> Figure:
    """The number of locations in each class of depth."""
    ground = assessment.of(GroundInvestigation)
    classes = ground.distribution
    figure, axes = style.chart(68, left=17)
    places = np.arange(len(classes))
    colours = [appearance.BAND_COLOURS["no peat"] if np.isnan(over) else "C0" for over in classes["over"]]
    axes.bar(places, classes["count"], width=0.72, color=colours)
    for place, count, share in zip(places, classes["count"], classes["share"], strict=True):
        text = f"{count:,} ({formats.percent(share)})" if count else "0"
        axes.annotate(text, (place, count), (0, 2.5), textcoords="offset points", ha="center", size=8)
    axes.set_xticks(places, [_class_name(*edges) for edges in zip(classes["over"], classes["up_to"], strict=True)])
    spare = max(5 - len(classes), 0) / 2  # With few classes, the bars are as wide as if there were five.
    axes.set(xlim=(-0.6 - spare, len(classes) - 0.4 + spare), ylim=(0, 1.14 * max(classes["count"], default=1)))
    axes.set(xlabel="Depth (m); each class includes its deeper end", ylabel=f"Number of {ground.depth_source}")
    axes.yaxis.set_major_locator(style.round_ticks(5, whole=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.tick_params(axis="x", length=0)
    axes.xaxis.grid(False)
    return figure


def _class_name(over: float, up_to: float) -> str:
    """The label of a class of depth. That of the locations with no peat has no lower edge."""
    if np.isnan(over):
        return "None"
    return f"Over {over:.1f}" if np.isinf(up_to) else f"{over:.1f}–{up_to:.1f}"


@drawing
def vane_profile(assessment: Assessment) -> Figure:
    """Vane strength against depth, with the design value."""
    ground = assessment.of(GroundInvestigation)
    in_peat = needed(ground.peat_vanes)
    # Tests in stiff soils would squeeze the peat's into a corner, so they are drawn only if there are no others.
    vanes = in_peat if len(in_peat) else needed(ground.vanes)
    design = ground.design_cu if len(in_peat) else None
    figure, axes = style.chart(100, top=19, bottom=3)
    strongest = np.nanmax([*vanes[["cu_kpa", "remoulded_kpa"]].max(), design or 0, 1])
    axes.set(xlim=(0, 1.08 * strongest), ylim=(1.1 * max(vanes["depth_m"].max(), 0.5), 0), ylabel="Depth (m)")
    axes.set_xlabel(_STRENGTH, parse_math=True)
    style.x_axis_on_top(axes)
    size = 4.5 if len(vanes) < 300 else 3
    peak = {"marker": "o", "markersize": size, "color": "C0", "markeredgecolor": "white", "markeredgewidth": 0.3}
    scatter.points(axes, vanes["cu_kpa"], vanes["depth_m"], label=f"Peak ({len(vanes):,})", zorder=3, **peak)
    if len(remoulded := vanes.dropna(subset="remoulded_kpa")):
        hollow = {
            "marker": "^",
            "markersize": size,
            "color": appearance.MUTED,
            "fillstyle": "none",
            "markeredgewidth": 0.5,
        }
        label = f"Remoulded ({len(remoulded):,})"
        scatter.points(axes, remoulded["remoulded_kpa"], remoulded["depth_m"], label=label, **hollow)
    if len(in_peat) and ground.strength:
        label = f"Mean peak, {formats.number(ground.strength.mean, 1)} kPa"
        axes.axvline(ground.strength.mean, color="C0", linewidth=0.8, linestyle=(0, (5, 3)), label=label)
    if design:
        axes.axvline(design, color="C1", linewidth=1.6, label=f"Design value, {formats.number(design)} kPa", zorder=4)
    style.legend_above(axes, clear_mm=11)
    return figure


@drawing
def vane_range(assessment: Assessment) -> Figure:
    """The range and mean of the vane strengths, with the design value, where the single readings are not to hand."""
    ground = assessment.of(GroundInvestigation)
    strength, design = needed(ground.strength), ground.design_cu
    figure, axes = style.chart(38, left=4, right=4, top=8)
    axes.set(xlim=(0, 1.08 * max(strength.maximum, design or 0)), ylim=(-1, 1), yticks=[])
    axes.set_xlabel(_STRENGTH, parse_math=True)
    axes.spines[["left"]].set_visible(False)
    label = f"Range of readings, {formats.number(strength.minimum)} to {formats.number(strength.maximum)} kPa"
    spread = strength.maximum - strength.minimum
    axes.barh(0, spread, height=0.7, left=strength.minimum, facecolor=("C0", 0.25), edgecolor="C0", label=label)
    axes.plot(strength.mean, 0, "o", color="C0", markersize=6, label=f"Mean, {formats.number(strength.mean)} kPa")
    if design:
        axes.axvline(design, color="C1", linewidth=1.6, label=f"Design value, {formats.number(design)} kPa")
    style.legend_above(axes)
    return figure
