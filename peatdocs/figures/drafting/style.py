"""The look of every chart and diagram, which matplotlib draws."""

import atexit
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib as mpl
from fontTools.ttLib.sfnt import SFNTReader, SFNTWriter
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator

from peatdocs import appearance
from peatdocs.figures.drafting.sizes import MM_PER_INCH, TEXT_WIDTH_MM

LIMIT_LINE: dict[str, Any] = {"color": "#a87c00", "linewidth": 1.1, "linestyle": (0, (5, 2.5))}
FAILURE_LINE: dict[str, Any] = {"color": appearance.BAND_COLOURS["unstable"], "linewidth": 1.1}
_UNUSED_TABLES = {"GPOS", "GSUB", "GDEF", "BASE", "DSIG"}
"""A font's tables of layout, and its signature, which would not be true of a copy."""


def page(height_mm: float, width_mm: float = TEXT_WIDTH_MM) -> Figure:
    """An empty figure at its printed size."""
    return Figure(figsize=(width_mm / MM_PER_INCH, height_mm / MM_PER_INCH))


def panel(figure: Figure, *, left: float = 14, right: float = 3, bottom: float = 12, top: float = 3) -> Axes:
    """Axes that lie these many millimetres in from the figure's edges."""
    width, height = figure.get_size_inches() * MM_PER_INCH
    return figure.add_axes((left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height))


def chart(height_mm: float, **margins: float) -> tuple[Figure, Axes]:
    """A figure with one panel."""
    figure = page(height_mm)
    return figure, panel(figure, **margins)


def canvas(height_mm: float) -> tuple[Figure, Axes]:
    """A figure to draw on in millimetres, across and down from its top left corner."""
    figure, axes = chart(height_mm, left=0, right=0, bottom=0, top=0)
    axes.set(xlim=(0, TEXT_WIDTH_MM), ylim=(height_mm, 0))
    axes.set_axis_off()
    return figure, axes


def round_ticks(most: int, *, whole: bool = False) -> MaxNLocator:
    """Ticks at 1, 2 or 5 times a power of ten, which part an axis into no more than ``most`` intervals."""
    return MaxNLocator(most, integer=whole, steps=[1, 2, 5, 10])


def x_axis_on_top(axes: Axes) -> None:
    """Move the horizontal axis to the top, as is usual where depth runs down the page."""
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    axes.spines["top"].set_visible(True)
    axes.spines["bottom"].set_visible(False)


def legend_above(axes: Axes, columns: int = 6, *, clear_mm: float = 0) -> None:
    """The legend, in the top margin and ``clear_mm`` above the axes. Each of its rows takes 5 mm."""
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1 + clear_mm / MM_PER_INCH * axes.figure.dpi / axes.bbox.height),
        ncols=columns,
        borderaxespad=0.4,
        borderpad=0,
        handletextpad=0.5,
        columnspacing=1.5,
    )


def legend_beside(axes: Axes) -> None:
    """The legend, in the right margin. Every label is shown, even an id that starts with an underscore."""
    lines = [line for line in axes.get_lines() if not str(line.get_label()).startswith("_child")]
    labels = [str(line.get_label()) for line in lines]
    axes.legend(lines, labels, loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0)


@contextmanager
def styled(accent: str) -> Iterator[None]:
    """Draw in the report's style, whatever the user's own matplotlib settings. ``C0`` is the accent colour.

    Text is never read as mathematics unless it is given ``parse_math=True``, so that an id such as ``$1$`` stays text.
    """
    with mpl.rc_context(_settings()), _only_our_fonts():
        mpl.rcParams["axes.prop_cycle"] = cycler(color=[accent, "#c9772b", appearance.MUTED, "#6aa5b8", "#7a5195"])
        yield


@cache
def _settings() -> Any:
    """The value of every setting of matplotlib's: ours where ``report.mplstyle`` has one, and otherwise its default."""
    ours = mpl.rc_params_from_file(Path(__file__).with_name("report.mplstyle"), use_default_template=False)
    # The backend is the user's to choose, and matplotlib would not put it back afterwards.
    defaults = {name: mpl.rcParamsDefault[name] for name in mpl.rcParamsDefault if name != "backend"}
    return {**defaults, **ours, "font.family": list(appearance.FONT_FAMILIES)}


@contextmanager
def _only_our_fonts() -> Iterator[None]:
    """Hide the machine's fonts. One might share a name with ours, and matplotlib weighs them all for each new size."""
    ours, manager = register_fonts(), font_manager.fontManager
    installed, manager.ttflist = manager.ttflist, ours
    try:
        yield
    finally:
        manager.ttflist = installed


@cache
def register_fonts() -> list[font_manager.FontEntry]:
    """Prepare the fonts that charts are set in, once for the process, and list them as matplotlib does."""
    folder = Path(tempfile.mkdtemp(prefix="peatdocs-fonts-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    typeface, fallback, upright = appearance.FONT_FAMILIES
    # The typesetter of mathematics always asks for this font, which comes with matplotlib.
    entries = [entry for entry in font_manager.fontManager.ttflist if entry.name == "cmex10"]
    for style in appearance.FONT_STYLES:
        files = {
            typeface: _slimmed(appearance.font_file(style), folder),
            fallback: appearance.fallback_font_file(style),  # It has no semibold, so its bold stands in.
            upright: appearance.fallback_font_file(),
        }
        slant = "italic" if style.endswith("It") else "normal"
        weight = 600 if style.startswith("Semibold") else 400
        for family, file in files.items():
            entries.append(font_manager.FontEntry(str(file), name=family, style=slant, weight=weight, size="scalable"))
    return entries


def _slimmed(font_file: Path, folder: Path) -> Path:
    """A copy of a font with no kerning or ligatures. Subsetting those tables would be half the cost of a chart."""
    copy = folder / font_file.name
    with font_file.open("rb") as source, copy.open("wb") as target:
        tables = SFNTReader(source)
        kept = [tag for tag in tables.keys() if tag not in _UNUSED_TABLES]  # noqa: SIM118 - It is not a dict.
        writer = SFNTWriter(target, len(kept), tables.sfntVersion)
        for tag in kept:
            writer[tag] = tables[tag]
        writer.close()
    return copy
