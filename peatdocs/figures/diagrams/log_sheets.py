"""Lays out the logs of trial pits and boreholes, and deals them into sheets. Lengths on paper are in mm."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.figures.drafting import lettering
from peatdocs.inputs.field_data.row_findings import Row, records

SHEET_MM = 215.0
"""The greatest height of one figure of logs."""
BETWEEN_MM = 7.0
"""The gap between two logs on a sheet."""
HEADER_MM = 23.0
TEXT_SIZE = 8.0
LINE_MM = 3.4
PADDING_MM = 1.6
DESCRIPTION_MM = 81.0
ROCK_MM = 4.0
"""How far rock that was only met at the base is drawn below it."""
_MOST_LOGS = 3
_SCALES = (25, 50, 100, 200, 250, 500, 1000, 2000, 5000)
_REMARK_LINES = 4


@dataclass(frozen=True)
class LogSheet:
    """One figure of logs. A hole whose descriptions overrun a sheet has several ``parts``, on sheets of their own."""

    pits: tuple[str, ...]
    part: int = 1
    parts: int = 1


@dataclass(frozen=True)
class LoggedStratum:
    """A stratum, with its description in lines."""

    top: float
    base: float
    material: str
    von_post: float
    lines: Sequence[str]

    @property
    def text_mm(self) -> float:
        """The height that its description needs."""
        return len(self.lines) * LINE_MM + PADDING_MM


@dataclass(frozen=True)
class Log:
    """A hole's log between two depths, at a scale of 1 to ``scale``."""

    pit: Row
    strata: Sequence[LoggedStratum]
    top: float
    base: float
    scale: int
    remarks: Sequence[str]
    part: int
    parts: int

    def down(self, depth: float) -> float:
        """How far below the column headings a depth lies."""
        return (depth - self.top) * 1000 / self.scale

    @property
    def body_mm(self) -> float:
        """The height of the columns."""
        return max(self.down(self.base) + ROCK_MM + 2, sum(stratum.text_mm for stratum in self.strata), 20)

    @property
    def height_mm(self) -> float:
        """The height of the whole log."""
        return HEADER_MM + self.body_mm + _remarks_mm(self.remarks)


def deal(ground: GroundInvestigation) -> list[LogSheet]:
    """The holes that are drawn, in order, as many to a sheet as fit."""
    if ground.pits is None:
        return []
    sheets: list[LogSheet] = []
    room = 0.0
    for log in lay_out(ground, ground.pits.loc[ground.pits["drawn"], "pit"]):
        if log.parts == 1 and log.height_mm <= room and len(sheets[-1].pits) < _MOST_LOGS:
            sheets[-1] = LogSheet((*sheets[-1].pits, log.pit["pit"]))
        else:
            sheets.append(LogSheet((log.pit["pit"],), log.part, log.parts))
            room = SHEET_MM if log.parts == 1 else 0.0
        room -= log.height_mm + BETWEEN_MM
    return sheets


def lay_out(ground: GroundInvestigation, pits: Iterable[str]) -> Iterator[Log]:
    """Every part of the logs of these holes."""
    if ground.pits is None or ground.strata is None:
        return
    wanted = list(pits)
    strata = ground.strata[ground.strata["pit"].isin(wanted)].sort_values(["top_m", "base_m"], kind="stable")
    by_pit = dict(iter(strata.groupby("pit")))
    for pit in records(ground.pits[ground.pits["pit"].isin(by_pit)]):
        yield from _parts(pit, by_pit[pit["pit"]])


def spread(wanted: Sequence[float], heights: Sequence[float], room: float) -> list[float]:
    """Where to put the tops of some blocks of text, so that they keep their order, do not overlap and fit in ``room``.

    Each is moved from its ``wanted`` top no further than it must be.
    """
    tops, free = [], 0.0
    for top, height in zip(wanted, heights, strict=True):
        tops.append(max(top, free))
        free = tops[-1] + height
    for index in reversed(range(len(tops))):
        tops[index] = min(tops[index], room - heights[index])
        room = tops[index]
    return tops


def _parts(pit: Row, rows: pd.DataFrame) -> list[Log]:
    """One hole's log, in as many parts as its descriptions need, all at the largest round scale that fits a sheet."""
    remarks = _remarks(pit)
    room = SHEET_MM - HEADER_MM - _remarks_mm(remarks)
    groups: list[list[LoggedStratum]] = [[]]
    for row in records(rows):
        stratum = _stratum(row, most_lines=int((room - PADDING_MM) / LINE_MM))
        if stratum.text_mm + sum(each.text_mm for each in groups[-1]) > room:
            groups.append([])
        groups[-1].append(stratum)
    # A series passes over the depths that were not recorded, as ``max`` would not.
    deepest = pd.Series([rows["base_m"].max(), pit["depth_m"], pit["water_strike_m"]]).max()
    tops = [0.0, *(group[0].top for group in groups[1:])]
    spans = list(zip(tops, [*tops[1:], deepest], strict=True))
    scale = _scale_for(max(base - top for top, base in spans), room - ROCK_MM - 2)
    return [
        Log(pit, group, top, base, scale, remarks, part, len(groups))
        for part, (group, (top, base)) in enumerate(zip(groups, spans, strict=True), 1)
    ]


def _scale_for(depth_m: float, room_mm: float) -> int:
    """The largest round scale at which a depth fits, as the n of 1:n."""
    least = depth_m * 1000 / room_mm
    next_power_of_ten: int = 10 ** len(str(int(least)))
    return next((scale for scale in _SCALES if scale >= least), next_power_of_ten)


def _stratum(row: Row, most_lines: int) -> LoggedStratum:
    """A stratum with its description wrapped. If it was given none, one is put together from its other columns."""
    text = row["description"]
    if not text:
        name = " ".join(word for word in (row["consistency"], row["colour"], row["material"].upper()) if word)
        text = "; ".join(part for part in (formats.sentence(name), row["qualifiers"]) if part).rstrip(".") + "."
    stratum = LoggedStratum(
        row["top_m"],
        row["base_m"],
        row["material"],
        row["von_post"],
        lettering.wrapped(text, DESCRIPTION_MM, TEXT_SIZE),
    )
    if len(stratum.lines) > most_lines:
        return replace(stratum, lines=[*stratum.lines[: most_lines - 1], "… (in full in the results file strata.csv)"])
    return stratum


def _remarks(pit: Row) -> list[str]:
    """The lines at the foot of a log, on the water that was met and how the sides stood."""
    strike = "" if math.isnan(pit["water_strike_m"]) else f"struck at {formats.number(pit['water_strike_m'], 2)} m"
    water = "; ".join(part for part in (strike, pit["water"]) if part)
    said = {"Water": water or "no strike recorded", "Sides": pit["sides"]}
    text = " ".join(f"{name}: {remark.rstrip('.')}." for name, remark in said.items() if remark)
    lines = lettering.wrapped(text, 164, TEXT_SIZE)
    if len(lines) > _REMARK_LINES:
        return [*lines[: _REMARK_LINES - 1], "… (in full in the results file trial_pits.csv)"]
    return lines


def _remarks_mm(remarks: Sequence[str]) -> float:
    return len(remarks) * LINE_MM + 2.6
