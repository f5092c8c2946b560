"""The look of every chart and diagram, which matplotlib draws."""

import atexit
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib as mpl
from fontTools.ttLib import TTFont
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from peatdocs import appearance
from peatdocs.figures.drafting.sizes import MM_PER_INCH, TEXT_WIDTH_MM

LIMIT_LINE: dict[str, Any] = {"color": "#a87c00", "linewidth": 1.1, "linestyle": (0, (5, 2.5))}
FAILURE_LINE: dict[str, Any] = {"color": appearance.BAND_COLOURS["unstable"], "linewidth": 1.1}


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
    register_fonts()
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(
            mpl.rc_params_from_file(Path(__file__).with_name("report.mplstyle"), use_default_template=False)
        )
        mpl.rcParams["font.family"] = list(appearance.FONT_FAMILIES)
        mpl.rcParams["axes.prop_cycle"] = cycler(color=[accent, "#c9772b", appearance.MUTED, "#6aa5b8", "#7a5195"])
        yield


@cache
def register_fonts() -> None:
    """Put the packaged fonts ahead of any of the same name on the machine."""
    manager = font_manager.fontManager
    installed = list(manager.ttflist)
    folder = Path(tempfile.mkdtemp(prefix="peatdocs-fonts-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for style in appearance.FONT_STYLES:
        manager.addfont(_without_layout_tables(appearance.font_file(style), folder))
    # The fallback for rare characters has no semibold, so its bold stands in.
    fallback = [replace(font, weight=600) for font in installed if (font.name, font.weight) == ("DejaVu Sans", 700)]
    upright = font_manager.FontEntry(
        fname=str(appearance.fallback_font_file()), name=appearance.FONT_FAMILIES[-1], size="scalable"
    )
    fallback += [replace(upright, weight=weight) for weight in (400, 600, 700)]
    manager.ttflist = [*manager.ttflist[len(installed) :], *fallback, *installed]


def _without_layout_tables(font_file: Path, folder: Path) -> Path:
    """A copy of a font with no kerning or ligatures. Subsetting those tables would be half the cost of a chart."""
    with TTFont(font_file, recalcBBoxes=False, recalcTimestamp=False) as font:
        for table in {"GPOS", "GSUB", "GDEF", "BASE"} & set(font.keys()):
            del font[table]
        font.save(folder / font_file.name)
    return folder / font_file.name
