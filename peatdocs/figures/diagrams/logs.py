"""The logs of trial pits and boreholes, to a true scale."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Bbox

from peatdocs import appearance, formats
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import drawing
from peatdocs.figures.diagrams import log_sheets
from peatdocs.figures.diagrams.log_sheets import HEADER_MM, LINE_MM, ROCK_MM, TEXT_SIZE, Log
from peatdocs.figures.drafting import hatching, lettering, sketch, style

_HEADINGS = ("Scale\n(m)", "Water", "Vane (kPa)\npeak / rem.", "von\nPost", "Depth\n(m)", "Legend", "Description")
_EDGES = (0.3, 11.0, 21.0, 39.0, 48.0, 61.0, 77.0, 169.7)
"""The left edge of each column, and the right edge of the last, in mm."""
_SCALE, _WATER, _VANE, _VON_POST, _DEPTH, _LEGEND, _DESCRIPTION = range(7)
_LEADER_MM = 6.0
"""The width of the sloping line that joins a stratum to its description, which may have had to move."""
_MARGIN_MM = 0.3


@drawing
def sheet(assessment: Assessment, pits: tuple[str, ...], part: int = 1) -> Figure:
    """The logs of one of the sheets that ``log_sheets.deal`` gives, one above another."""
    ground = assessment.of(GroundInvestigation)
    logs = [log for log in log_sheets.lay_out(ground, pits) if log.part == part]
    if not logs:
        raise LookupError(f"There is no log of {formats.listed(pits)}.")
    tops = _MARGIN_MM + np.cumsum([0, *(log.height_mm + log_sheets.BETWEEN_MM for log in logs)])
    figure, axes = style.canvas(tops[-1] - log_sheets.BETWEEN_MM + _MARGIN_MM)
    for log, top in zip(logs, tops, strict=False):
        drawn = _Drawn(axes, log, top)
        drawn.header()
        drawn.depth_scale()
        drawn.strata()
        drawn.water()
        if ground.vanes is not None:
            drawn.vanes(ground.vanes[ground.vanes["id"] == log.pit["pit"]])
        drawn.frame()
    return figure


class _Drawn:
    """Draws one log on a sheet, a column at a time. Positions are in mm from the top left of the figure."""

    def __init__(self, axes: Axes, log: Log, top: float) -> None:
        self.axes, self.log, self.top = axes, log, top
        self.start = top + HEADER_MM
        self.end = self.start + log.body_mm
        self.rules: list[list[tuple[float, float]]] = []
        """The thin lines that the columns ask for. ``frame`` draws them all at once, so it is called last."""

    def y(self, depth: float) -> float:
        """Where a depth lies on the figure."""
        return self.start + self.log.down(depth)

    def holds(self, depth: Any) -> Any:
        """Whether a depth belongs on this part of the log."""
        log = self.log
        return (depth <= log.base) & ((depth > log.top) | (log.part == 1))

    def text(self, x: float, baseline: float, text: str, **how: Any) -> None:
        self.axes.text(x, baseline, text, **{"size": TEXT_SIZE, **how})

    def centred(self, column: int, middle: float, text: str, **how: Any) -> None:
        """Write in the middle of a column, with the middle of the letters at ``middle``."""
        self.text(_middle(column), middle + 0.95, text, ha="center", **how)

    def header(self) -> None:
        """The bar with the hole's name and scale, a line of what is known of it, and the headings of the columns."""
        log, pit, left, right = self.log, self.log.pit, _EDGES[0], _EDGES[-1]
        self.axes.add_artist(Rectangle((left, self.top), right - left, 7, fc="C0", lw=0))
        self.axes.add_artist(Rectangle((left, self.top + 14), right - left, HEADER_MM - 14, fc=appearance.WASH, lw=0))
        name = lettering.shortened(pit["pit"], 85, 10.5, bold=True)
        self.text(2.5, self.top + 4.8, name, size=10.5, weight="semibold", color="white")
        kind = lettering.shortened(pit["type"], 112 - lettering.width_mm(name, 10.5, bold=True), 8.5) or "Trial pit"
        facts = [kind, f"Sheet {log.part} of {log.parts}" if log.parts > 1 else "", f"Scale 1:{log.scale:,} at A4"]
        self.text(167.5, self.top + 4.7, "   |   ".join(filter(None, facts)), size=8.5, ha="right", color="white")
        known: dict[str, str] = {
            "Easting": formats.number(pit["easting"], 0) if pd.notna(pit["easting"]) else "",
            "Northing": formats.number(pit["northing"], 0) if pd.notna(pit["northing"]) else "",
            "Ground level": f"{formats.number(pit['level_m'], 2)} m" if pd.notna(pit["level_m"]) else "",
            "Final depth": f"{formats.number(pit['depth_m'], 2)} m" if pd.notna(pit["depth_m"]) else "",
            "Date": formats.date(pit["date"]) if pd.notna(pit["date"]) else "",
        }
        said = "        ".join(f"{key}: {value}" for key, value in known.items() if value)
        self.text(2.5, self.top + 11.5, said or "No position, level or date is recorded.")
        for column, heading in enumerate(_HEADINGS):
            lines = heading.split("\n")
            for number, line in enumerate(lines):
                middle = self.top + 18.5 + 3.1 * (number - (len(lines) - 1) / 2)
                self.centred(column, middle, line, size=7.5, weight="semibold")

    def depth_scale(self) -> None:
        """A tick every 4 mm, with every fifth one numbered."""
        log, edge = self.log, _EDGES[_SCALE + 1]
        step = log.scale * 0.004
        deepest = log.top + log.body_mm * log.scale / 1000
        for tick in range(math.ceil(log.top / step), math.floor(deepest / step) + 1):
            y, numbered = self.y(tick * step), tick % 5 == 0
            self.rules.append([(edge - (2 if numbered else 1), y), (edge, y)])
            if numbered and self.start + 1.5 < y < self.end - 1.5:
                number = formats.number(tick * step, 1 if log.scale < 50 else 0)
                self.text(edge - 2.6, y + 0.9, number, size=7.5, ha="right", color=appearance.MUTED)

    def strata(self) -> None:
        """Each stratum's hatching and description, the depth of each boundary, and the von Post degrees."""
        log, strata = self.log, self.log.strata
        left, right = _EDGES[_LEGEND : _LEGEND + 2]
        heights = [stratum.text_mm for stratum in strata]
        wanted = [log.down(stratum.top) for stratum in strata]
        tops = [self.start + top for top in log_sheets.spread(wanted, heights, log.body_mm)]
        for stratum, text_top in zip(strata, tops, strict=True):
            top, base = self.y(stratum.top), self.y(min(stratum.base, log.base))
            met_at_base = stratum.top == stratum.base == log.base
            hatched_to = base + ROCK_MM if met_at_base else base
            hatching.hatch(self.axes, stratum.material, Bbox([[left, top], [right, hatched_to]]))
            self.rules.append([(left, top), (right, top), (right + _LEADER_MM, text_top), (_EDGES[-1], text_top)])
            self.rules.append([(left, base), (right, base)])
            for number, line in enumerate(stratum.lines, 1):
                self.text(right + _LEADER_MM + 1.5, text_top + number * LINE_MM, line)
        # The last stratum's base is ruled across the descriptions too, unless that would strike through its own.
        last = self.y(min(strata[-1].base, log.base))
        if strata[-1].base > strata[-1].top and last >= tops[-1] + heights[-1]:
            self.rules.append([(right, last), (_EDGES[-1], last)])
        depths = sorted({depth for s in strata for depth in (s.top, s.base) if 0 < depth <= log.base})
        self.rules += [[(left - 1.2, self.y(depth)), (left, self.y(depth))] for depth in depths]
        self.labels(_DEPTH, [(depth, formats.number(depth, 2)) for depth in depths])
        humified = [stratum for stratum in strata if pd.notna(stratum.von_post)]
        self.labels(_VON_POST, [((s.top + s.base) / 2, f"H{s.von_post:.0f}") for s in humified])

    def water(self) -> None:
        """The symbol and the depth of a water strike."""
        depth = self.log.pit["water_strike_m"]
        if self.holds(depth):
            x, y = _middle(_WATER), self.y(depth)
            self.axes.plot(x, y - 1.1, marker="v", markersize=6, markerfacecolor="white", color=sketch.WATER)
            self.axes.plot((x - 2.5, x + 2.5), (y, y), color=sketch.WATER, linewidth=0.7)
            self.centred(_WATER, y + 2.2, formats.number(depth, 2), color=sketch.WATER)

    def vanes(self, vanes: pd.DataFrame) -> None:
        """The peak and remoulded strengths. Readings too close together to print apart are given as a range."""
        vanes = vanes[self.holds(vanes["depth_m"])]
        rows = vanes["depth_m"].map(self.log.down) // LINE_MM
        entries = []
        for _, tests in vanes.groupby(rows):
            text = " / ".join(filter(None, (_range(tests["cu_kpa"]), _range(tests["remoulded_kpa"]))))
            entries.append((tests["depth_m"].mean(), lettering.shortened(text, 15, TEXT_SIZE)))
        self.rules += [[(_EDGES[_VANE], y), (_EDGES[_VANE] + 1.2, y)] for y in map(self.y, vanes["depth_m"].unique())]
        self.labels(_VANE, entries)

    def labels(self, column: int, entries: list[tuple[float, str]]) -> None:
        """Each text at its depth, moved only as far as its neighbours need."""
        height = min(3.0, self.log.body_mm / max(len(entries), 1))
        wanted = [self.log.down(depth) - height / 2 for depth, _ in entries]
        tops = log_sheets.spread(wanted, [height] * len(entries), self.log.body_mm)
        for top, (_, text) in zip(tops, entries, strict=True):
            self.centred(column, self.start + top + height / 2, text)

    def frame(self) -> None:
        """The remarks at the foot, all the ruled lines, and the border."""
        left, right = _EDGES[0], _EDGES[-1]
        for number, line in enumerate(self.log.remarks, 1):
            self.text(2.5, self.end + 0.6 + number * LINE_MM, line)
        grid = [[(x, self.top + 14), (x, self.end)] for x in _EDGES[1:-1]]
        grid += [[(left, y), (right, y)] for y in (self.top + 14, self.start, self.end)]
        self.axes.add_collection(LineCollection([*grid, *self.rules], color=appearance.MUTED, lw=0.4), autolim=False)
        outline = Rectangle((left, self.top), right - left, self.log.height_mm, fill=False, ec="C0", lw=0.8, zorder=3)
        self.axes.add_artist(outline)


def _middle(column: int) -> float:
    return (_EDGES[column] + _EDGES[column + 1]) / 2


def _range(readings: "pd.Series[float]") -> str:
    """The lowest and highest of some readings, as "8–12". It is one number if they agree, and empty for none."""
    ends = (readings.min(), readings.max()) if readings.notna().any() else ()
    return "–".join(dict.fromkeys(formats.number(round(end, 1)) for end in ends))
