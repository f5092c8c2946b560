"""The panel beside a plan that stands in the text: a short legend, notes, the scale and the north arrow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from peatdocs import appearance, formats
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM
from peatdocs.figures.framing.frame import Frame, round_length
from peatdocs.figures.layers.kinds import MapLayer, Surface, Symbol
from peatdocs.figures.plans import margin
from peatdocs.figures.plans.mapping import Drawn
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type

_GAP_MM = 3.5
_SWATCH_MM = 10.0
_SMALLEST_TYPE = 4.0


@dataclass(frozen=True)
class LegendEntry:
    """One row of a legend. Its symbols are drawn over each other, and one with none is a heading."""

    text: str
    symbols: Sequence[Symbol] = ()
    count: int | None = None


def entries_of(layers: Sequence[MapLayer], drawn: Drawn) -> list[LegendEntry]:
    """A row for each symbol that was drawn. A surface has one only for "No peat", as its ramp shows the rest."""
    entries = []
    for layer in layers:
        symbols = layer.symbols[:1] if isinstance(layer, Surface) else layer.symbols
        entries += [LegendEntry(each.name, [each]) for each in symbols if (layer.title, each.name) in drawn.counts]
    return entries


@dataclass(frozen=True)
class Panel:
    """The strip to the right of a frame, lettered at ``size`` points."""

    paper: Paper
    frame: Frame
    size: float

    @property
    def left(self) -> float:
        """Where its words start."""
        return self.frame.box[2] + _GAP_MM

    @property
    def width(self) -> float:
        """The room for its words."""
        return TEXT_WIDTH_MM - 0.3 - self.left

    def bearings(self) -> float:
        """Draw the scale bar, the scale and the north arrow at its foot, and return their top."""
        type_, y = Type(self.size), self.frame.box[1]
        metres = round_length((self.width - 14) * self.frame.metres_per_mm)
        half = metres / self.frame.metres_per_mm / 2
        for index, fill in enumerate((appearance.INK, appearance.WHITE)):
            box = self.left + index * half, y + 0.2, self.left + (index + 1) * half, y + 1.5
            self.paper.rectangle(box, Symbol("", fill, appearance.INK, 0.15))
        length = f"{formats.number(metres / 1000)} km" if metres >= 1000 else f"{formats.number(metres)} m"
        self.paper.write("0", self.left, y + 2.4, type_)
        self.paper.write(length, self.left + 2 * half, y + 2.4, type_, align=0.5)
        y += 2.9 + type_.leading
        self.paper.write(f"1:{self.frame.scale:,} at A4", self.left, y, replace(type_, face="bold"))
        margin.north_arrow(self.paper, self.left + self.width - 2.5, self.frame.box[1], 0.62)
        return max(y + type_.leading, self.frame.box[1] + 11)

    def ramps(self, layers: Sequence[MapLayer], drawn: Drawn) -> float:
        """Draw the scale of colours of each surface that was drawn, down from the top, and return their foot."""
        y = self.frame.box[3] - 0.5
        titles = {title for title, _ in drawn.counts}
        for layer in layers:
            if isinstance(layer, Surface) and layer.title in titles:
                y = self._ramp(layer, y)
        return y

    def _ramp(self, surface: Surface, y: float) -> float:
        """Draw a surface's classes of depth side by side, down from ``y``, and return their foot."""
        type_, step = Type(self.size), self.width / len(surface.edges)
        y -= type_.height
        self.paper.write(f"{surface.title} (m)", self.left, y, replace(type_, face="bold"))
        for index, symbol in enumerate(surface.symbols[1:]):
            box = self.left + index * step, y - 3.8, self.left + (index + 1) * step, y - 1.2
            self.paper.rectangle(box, replace(symbol, stroke=appearance.MUTED, width=0.1))
        y -= 4.6 + type_.height
        for index, edge in enumerate(surface.edges):
            self.paper.write(formats.number(edge), self.left + index * step, y, type_, align=0.5)
        return y - 1.5

    def legend(self, entries: Sequence[LegendEntry], notes: Sequence[str], top: float, floor: float) -> None:
        """List the entries and then the notes, in smaller type if that is what it takes to fit them."""
        sizes = np.arange(self.size, _SMALLEST_TYPE, -0.25).tolist()
        fitting = (size for size in sizes if self._listed(None, entries, notes, top, size) >= floor)
        self._listed(self.paper, entries, notes, top, next(fitting, sizes[-1]))

    def _listed(
        self, paper: Paper | None, entries: Sequence[LegendEntry], notes: Sequence[str], y: float, size: float
    ) -> float:
        """The height at which the list ends. Without paper it is only measured."""
        for entry in entries:
            type_, indent = (Type(size), _SWATCH_MM) if entry.symbols else (Type(size, "bold"), 0)
            count = "" if entry.count is None else f"{entry.count:,}"
            pitch = max([0.5 * size, *(symbol.diameter + 0.4 for symbol in entry.symbols if symbol.marker)])
            middle = y - pitch / 2
            baseline = middle - type_.height / 2
            if paper:
                for symbol in entry.symbols:
                    margin.swatch(paper, symbol, self.left + 4, middle, 0.5 * size)
                paper.write(count, self.left + self.width, baseline, type_, align=1)
            lines = type_.wrapped(entry.text, self.width - indent - type_.width(f" {count}"))
            last_baseline = margin.paragraph(paper, lines, self.left + indent, baseline, type_)
            y -= pitch + baseline - last_baseline
        small = Type(0.9 * size, colour=appearance.MUTED)
        for note in filter(None, notes):
            y = margin.paragraph(paper, small.wrapped(note, self.width), self.left, y - small.leading - 0.8, small)
        return y - 1
