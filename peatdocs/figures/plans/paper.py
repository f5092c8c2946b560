"""A sheet that is drawn on in millimetres from its lower left corner."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox, TransformedBbox
from numpy.typing import ArrayLike

from peatdocs import appearance
from peatdocs.calc.arrays import Array
from peatdocs.figures.drafting import style
from peatdocs.figures.drafting.lettering import MM_PER_POINT
from peatdocs.figures.framing.frame import Box
from peatdocs.figures.layers.kinds import Symbol
from peatdocs.figures.layers.markers import OUTLINES
from peatdocs.figures.plans.words import Lettering, Type, Words

WIDTH_MM, HEIGHT_MM = 420.0, 297.0
"""Of A3."""
_CASING_MM = 0.18
_ARROWHEAD = np.array([-0.5, 1.9 + 0.9j, 1.4, 1.9 - 0.9j, -0.5])


class Paper:
    """What is drawn later lies on top, and the words lie over everything. ``clip`` bounds what is drawn next."""

    def __init__(self, width: float = WIDTH_MM, height: float = HEIGHT_MM) -> None:
        self.figure = style.page(height, width)
        self.page: Box = (0, 0, width, height)
        self.clip: Box = self.page
        self._axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height), autoscale_on=False)
        self._axes.set_axis_off()
        self._count = 0
        self._lettering = Lettering()
        self._lettering.set_zorder(np.inf)
        self._axes.add_artist(self._lettering)

    def write(self, text: str, x: float, y: float, type_: Type, *, align: float = 0, angle: float = 0) -> None:
        """Write on a baseline. ``align`` is 0 from ``x``, 0.5 about it and 1 up to it."""
        back = align * type_.width(text)
        x, y = x - back * np.cos(np.radians(angle)), y - back * np.sin(np.radians(angle))
        self.letter([Words(text, x, y, type_, angle)] if text else [])

    def letter(self, words: Iterable[Words]) -> None:
        """Add words that are already placed."""
        self._lettering.words += words

    def rule(self, lines: Iterable[ArrayLike], width: float = 0.2, colour: str = appearance.INK) -> None:
        """Draw plain lines."""
        self.shapes([np.asarray(line, float) for line in lines], Symbol("", stroke=colour, width=width))

    def rectangle(self, box: Box, symbol: Symbol) -> None:
        """Draw a rectangle."""
        left, bottom, right, top = box
        self.shapes([np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])], symbol)

    def shapes(self, lines: Sequence[Array], symbol: Symbol) -> None:
        """Draw lines, or the rings of areas, of which a hole runs the other way round."""
        if not lines:
            return
        vertices, ends = np.concatenate(lines), np.cumsum([len(line) for line in lines])
        codes = np.full(len(vertices), Path.LINETO)
        codes[np.r_[0, ends[:-1]]] = Path.MOVETO
        codes[ends[[len(line) > 3 and bool((line[0] == line[-1]).all()) for line in lines]] - 1] = Path.CLOSEPOLY
        path = Path(_rounded(vertices), codes)
        if symbol.casing:
            wide = (symbol.width + 2 * _CASING_MM) / MM_PER_POINT
            self._add(PathPatch(path, fill=False, edgecolor=symbol.casing, linewidth=wide, joinstyle="round"))
        self._add(
            PathPatch(
                path,
                facecolor=(symbol.fill, symbol.opacity) if symbol.fill else "none",
                edgecolor=symbol.stroke or "none",
                linewidth=symbol.width / MM_PER_POINT,
                linestyle=(0, tuple(length / symbol.width for length in symbol.dash)) if symbol.dash else "-",
                hatch=symbol.hatch * 4 or None,
                joinstyle="round",
            )
        )
        if symbol.arrow:
            self._arrowheads(lines, symbol)

    def _arrowheads(self, lines: Sequence[Array], symbol: Symbol) -> None:
        """Point each line at its end."""
        heads = []
        for line in lines:
            back = line[::-1] - line[-1]
            behind = complex(*back[min(np.searchsorted(np.maximum.accumulate(np.hypot(*back.T)), 1.5), len(back) - 1)])
            if behind:
                head = complex(*line[-1]) + _ARROWHEAD * behind / abs(behind)
                heads.append(np.column_stack([head.real, head.imag]))
        self.shapes(heads, Symbol("", symbol.stroke, "#ffffff", 0.1))

    def markers(self, places: ArrayLike, symbol: Symbol) -> None:
        """Draw a symbol at each place."""
        if symbol.ringed:
            self.markers(
                places, Symbol("", "#ffffff", appearance.INK, 0.3, opacity=0.8, marker="o", size=symbol.diameter)
            )
        outline = OUTLINES[symbol.marker]
        x, y = _rounded(np.reshape(places, (-1, 2))).T
        self._add(
            Line2D(
                x,
                y,
                linestyle="none",
                marker=Path(np.vstack([outline, outline[:1]]), closed=True),
                # matplotlib fits a marker's furthest coordinate to half its size.
                markersize=2 * np.abs(outline).max() * symbol.size / MM_PER_POINT,
                markerfacecolor=to_rgba(symbol.fill or "none", symbol.opacity),
                markeredgecolor=symbol.stroke or "none",
                markeredgewidth=symbol.width / MM_PER_POINT if symbol.stroke else 0,
            )
        )

    def picture(self, pixels: Any, box: Box) -> None:
        """Stretch a picture over a box, with its own pixels."""
        self._stack(self._axes.imshow(pixels, extent=(*box[::2], *box[1::2]), aspect="auto", interpolation="none"))

    def _add(self, artist: Artist) -> None:
        self._stack(self._axes.add_artist(artist))

    def _stack(self, artist: Artist) -> None:
        self._count += 1
        artist.set_zorder(self._count)
        artist.set_clip_box(TransformedBbox(Bbox.from_extents(*self.clip), self._axes.transData))


def _rounded(places: Array) -> Array:
    """To a hundredth of a point, since a PDF stores every digit that it is given."""
    return np.round(places / MM_PER_POINT, 2) * MM_PER_POINT
