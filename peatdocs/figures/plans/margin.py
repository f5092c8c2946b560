"""The panel beside the map: legend, notes, north arrow, scale bar and title block."""

import io
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image, ImageOps

from peatdocs import appearance, formats
from peatdocs.figures.catalogue import TitleBlock
from peatdocs.figures.framing.frame import Box, Frame, round_length
from peatdocs.figures.layers.kinds import MapLayer, Points, Symbol
from peatdocs.figures.plans.mapping import Drawn
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.words import Type

LEFT, BOTTOM, RIGHT, TOP = 334.0, 14.0, 410.0, 287.0
_PAD = 3.5
_X, _END = LEFT + _PAD, RIGHT - _PAD
_WIDTH = _END - _X
_CAPTION = Type(6.5, colour=appearance.MUTED)
_LOGO_MM = 44.0, 13.0


def title_block(paper: Paper, sheet: TitleBlock, scale: int, accent: str, logo: bytes | None) -> float:
    """Draw the title block upwards from the foot of the panel, and return the height of its top."""
    y = _facts(paper, [*sheet.facts, ("Scale", f"1:{scale:,} at A3")])
    y = _cell(paper, y, [(sheet.number, Type(9, "bold", appearance.MUTED)), (sheet.title, Type(12, "bold", accent))])
    y = _cell(paper, y, [("Project", _CAPTION), (sheet.project, Type(10.5, "bold"))])
    if logo or sheet.consultant:
        y = _cell(paper, y, [(sheet.consultant, Type(9, "bold"))], logo)
    if sheet.marks:
        type_ = Type(8.5, "bold", appearance.BAND_COLOURS["unstable"])
        y = _cell(paper, y, [(mark, type_) for mark in sheet.marks])
    return y


def bearings(paper: Paper, y: float, frame: Frame, grid: str) -> float:
    """Draw the north arrow, the scale bar and the grid's name upwards from ``y``, and return their top."""
    y += 2.6
    for line in reversed(_CAPTION.wrapped(f"Grid: {grid}. The arrow points to grid north.", _WIDTH)):
        paper.write(line, _X, y, _CAPTION)
        y += _CAPTION.leading
    _scale_bar(paper, _X + 1, y + 3, frame)
    north_arrow(paper, _END - 3.2, y + 1.5)
    paper.write(f"Scale 1:{frame.scale:,} at A3", _X, y + 11.5, Type(8.5, "bold"))
    paper.rule([[(LEFT, y + 18), (RIGHT, y + 18)]])
    return y + 18


def north_arrow(paper: Paper, x: float, foot: float, size: float = 1.0) -> None:
    """Draw the north arrow upwards from its foot, at ``size`` times its usual size."""
    for side, fill in ((-1, appearance.INK), (1, appearance.WHITE)):
        half = size * np.array([(0, 10.5), (2.6 * side, 0), (0, 2.3), (0, 10.5)]) + (x, foot)
        paper.shapes([half], Symbol("", fill, appearance.INK))
    paper.write("N", x, foot + 10.5 * size + 1, Type(9, "bold"), align=0.5)


def legend(
    paper: Paper, floor: float, layers: Sequence[MapLayer], drawn: Drawn, notes: Sequence[str], wanted: float
) -> Box:
    """List what was drawn from the top of the panel, with the notes at ``floor``, and return the space between them.

    The type is made a little smaller if that leaves the ``wanted`` space, and much smaller if it would not fit at all.
    """
    trials = [(size, wanted) for size in (8, 7.5, 7)]
    trials += [(size, 0) for size in np.arange(8, 2, -0.25).tolist()]
    for size, space in trials:
        if _entries(None, layers, drawn, size) - _notes(None, floor, notes, size) > space + 2 * _PAD:
            break
    top_of_notes = _notes(paper, floor, notes, size)
    foot_of_entries = _entries(paper, layers, drawn, size)
    return _X, top_of_notes + _PAD, _END, foot_of_entries - _PAD


def _entries(paper: Paper | None, layers: Sequence[MapLayer], drawn: Drawn, size: float) -> float:
    """The height at which the legend ends. Without paper it is only measured."""
    plain, bold, pitch = Type(size), Type(size, "bold"), 0.55 * size
    y = TOP - 7
    if paper:
        paper.write("Legend", _X, y, Type(10.5, "bold"))
    y, headed = y - 1, True
    for layer in {layer.title: layer for layer in layers}.values():
        shown = [symbol for symbol in layer.symbols if (layer.title, symbol.name) in drawn.counts]
        if not shown:
            continue
        after_heading, headed = headed, layer.headed and len(layer.symbols) > 1
        y -= 0.35 * pitch if headed or after_heading else 0
        if headed:
            y = paragraph(paper, bold.wrapped(layer.title, _WIDTH), _X, y - pitch, bold)
        for symbol in shown:
            y -= max(pitch, symbol.diameter + 0.5 if symbol.marker else 0)
            counted = isinstance(layer, Points) and layer.counted
            if paper:
                swatch(paper, symbol, _X + 4, y + plain.height / 2, pitch)
                if counted:
                    count = f"{drawn.counts[layer.title, symbol.name]:,}"
                    paper.write(count, _END, y, replace(plain, colour=appearance.MUTED), align=1)
            y = paragraph(paper, plain.wrapped(symbol.name, _WIDTH - (20 if counted else 11)), _X + 11, y, plain)
    return y


def _notes(paper: Paper | None, floor: float, notes: Sequence[str], size: float) -> float:
    """The height at which the notes start. Without paper they are only measured."""
    if not notes:
        return floor
    type_ = Type(size * 7 / 8)
    paragraphs = [type_.wrapped(note, _WIDTH - 4) for note in notes]
    top = floor + 8.5 + sum(len(lines) * type_.leading + 0.8 for lines in paragraphs)
    if paper:
        paper.rule([[(LEFT, top), (RIGHT, top)]])
        y = top - 5
        paper.write("Notes", _X, y, Type(size, "bold"))
        for number, lines in enumerate(paragraphs, start=1):
            y = y - type_.leading - 0.8
            paper.write(f"{number}.", _X, y, type_)
            y = paragraph(paper, lines, _X + 4, y, type_)
    return top


def paragraph(paper: Paper | None, lines: Sequence[str], x: float, y: float, type_: Type) -> float:
    """Write lines down from a first baseline, and return the last. Without paper they are only measured."""
    if paper:
        for index, line in enumerate(lines):
            paper.write(line, x, y - index * type_.leading, type_)
    return y - max(len(lines) - 1, 0) * type_.leading


def swatch(paper: Paper, symbol: Symbol, x: float, y: float, pitch: float) -> None:
    """Draw a symbol about a place, for a legend whose rows are ``pitch`` apart."""
    if symbol.marker:
        paper.markers((x, y), replace(symbol, size=max(symbol.size, 1.5)))
    elif symbol.is_area:
        edged = symbol if symbol.stroke else replace(symbol, stroke=appearance.MUTED, width=0.1)
        paper.rectangle((x - 4, y - 0.36 * pitch, x + 4, y + 0.36 * pitch), edged)
    else:
        paper.shapes([np.array([(x - 4, y), (x + 4, y)])], symbol)


def _scale_bar(paper: Paper, x: float, y: float, frame: Frame) -> None:
    step = round_length(14 * frame.metres_per_mm)
    step_mm = step / frame.metres_per_mm
    steps = max(count for count in (4, 5, 6, 8, 10) if count == 4 or count * step_mm <= 54)
    for index in range(steps):
        fill = "#ffffff" if index % 2 else appearance.INK
        paper.rectangle(
            (x + index * step_mm, y, x + (index + 1) * step_mm, y + 1.5), Symbol("", fill, appearance.INK, 0.15)
        )
    unit, metres = ("km", 1000) if step >= 500 else ("m", 1)
    type_ = Type(7)
    for index in range(0, steps + 1, 1 if steps < 6 else 2):
        text = formats.number(index * step / metres, thousands=True)
        paper.write(text, x + index * step_mm, y + 2.7, type_, align=0.5)
    paper.write(unit, x + steps * step_mm + 1.5, y, type_)


def _facts(paper: Paper, facts: Sequence[tuple[str, str]]) -> float:
    """Draw the facts at the foot of the title block, and return their top. Short ones stand two to a row."""
    type_, middle = Type(8), (LEFT + RIGHT) / 2
    rows: list[list[tuple[str, str]]] = []
    paired = False
    for fact in facts:
        short = type_.width(fact[1]) <= middle - _X - 2
        if short and paired:
            rows[-1].append(fact)
        else:
            rows.append([fact])
        paired = short and not paired
    y = BOTTOM
    for row in reversed(rows):
        values = [type_.wrapped(value, _WIDTH) for _, value in row]
        top = y + 5.2 + max(map(len, values)) * type_.leading
        for x, (name, _), lines in zip((_X, middle + _PAD), row, values, strict=False):
            paper.write(name, x, top - 3.1, _CAPTION)
            paragraph(paper, lines, x, top - 6.6, type_)
        divider = [[(middle, y), (middle, top)]] if len(row) > 1 else []
        paper.rule([[(LEFT, top), (RIGHT, top)], *divider], 0.12)
        y = top
    return y


def _cell(paper: Paper, y: float, paragraphs: Sequence[tuple[str, Type]], logo: bytes | None = None) -> float:
    """Draw one cell of the title block upwards from ``y``, and return its top."""
    y += 3
    for text, full in reversed(paragraphs):
        type_ = full if len(full.wrapped(text, _WIDTH)) <= 3 else replace(full, size=min(full.size, 8.5))
        for line in reversed(type_.wrapped(text, _WIDTH)):
            paper.write(line, _X, y, type_)
            y += type_.leading
    if logo is None:
        y += 1.3
    else:
        y += _logo(paper, logo, y) + 3
    paper.rule([[(LEFT, y), (RIGHT, y)]])
    return y


def _logo(paper: Paper, data: bytes, y: float) -> float:
    """Draw the logo upwards from ``y``, and return its height."""
    with Image.open(io.BytesIO(data)) as file:
        logo = ImageOps.exif_transpose(file).convert("RGBA")
    logo.thumbnail((800, 300))
    mm_per_pixel = min(_LOGO_MM[0] / logo.width, _LOGO_MM[1] / logo.height)
    paper.picture(logo, (_X, y, _X + logo.width * mm_per_pixel, y + logo.height * mm_per_pixel))
    return logo.height * mm_per_pixel
