"""Checks that the lines of a cross-section fit together."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from peatdocs.calc.arrays import Array, floats
from peatdocs.calc.sections.model import Line, Section
from peatdocs.calc.sections.profile import Profile
from peatdocs.calc.sections.water import pools
from peatdocs.findings import FindingDetails, Findings
from peatdocs.formats import number
from peatdocs.inputs.yamlfile import Key, YamlFile

TOUCHING_M = 0.011
"""Lines this close are taken to touch, since levels are typed to the nearest centimetre."""


class Geometry:
    """The checks on one file."""

    def __init__(self, file: YamlFile, section_id: str, findings: Findings) -> None:
        self._file, self._id, self._findings = file, section_id, findings

    def place(self, remedy: str, *keys: Key) -> FindingDetails:
        """Where a finding about these keys belongs."""
        return {**self._file.place(*keys), "id": self._id, "remedy": remedy}

    def check_layers(self, section: Section) -> None:
        """Check that the layers lie within the base's length, are in order from the top down, and hold some soil."""
        before = self._findings.error_count
        left, right = section.base[0][0], section.base[-1][0]
        for index, layer in enumerate(section.layers):
            top = layer.top
            if top[0][0] < left - TOUCHING_M or top[-1][0] > right + TOUCHING_M:
                message = f"Layer {index + 1} runs from {_span(top)}, but the base only from {_span(section.base)}."
                self._error("section-extent", message, "Carry the base under every layer.", "layers", index, "top")
            elif top[0][0] == top[1][0] <= left or top[-1][0] == top[-2][0] >= right:
                message = f"Layer {index + 1} has a vertical face at the very end of the section, where it cannot fail."
                self._error("section-extent", message, "Carry the base on past the face.", "layers", index, "top")
        self._check_order([*(layer.top for layer in section.layers), section.base])
        if self._findings.error_count == before and Profile(section).thickness < TOUCHING_M:
            self._error("section-extent", "There is no soil above the base.", "Lower the base.", "base")

    def grounded(self, section: Section) -> Section:
        """The section, with each line that stops just short of the ground below carried on to meet it."""
        layers = list(section.layers)
        for index in reversed(range(len(layers))):
            others = Profile(replace(section, layers=(*layers[:index], *layers[index + 1 :])))
            top = self._landed(layers[index].top, others, index)
            layers[index] = replace(layers[index], top=self._landed(top[::-1], others, index)[::-1])
        return replace(section, layers=tuple(layers))

    def check_contents(self, section: Section) -> None:
        """Check that loads stand on soil, geogrids lie in it, and the water table reaches from end to end."""
        profile = Profile(section)
        for index, load in enumerate(section.loads):
            x = _between(profile.x, load.start, load.end)
            bare = profile.level(0, x) - profile.level(-1, x) <= profile.tolerance
            if load.start < profile.x[0] or load.end > profile.x[-1] or bare.all():
                message = f"Load {index + 1}, from {_m(load.start)} to {_m(load.end)}, is off the ground."
                remedy = f"Put it on the soil. The section runs from {_span(section.base)}."
                self._error("load-off-ground", message, remedy, "loads", index)
        for index, grid in enumerate(section.reinforcement):
            self._check_geogrid(profile, grid.line, index)
        if section.water_table:
            self._check_water(profile, section.water_table)
        for index, layer in enumerate(section.layers):
            if layer.water_table and not _covers(layer.water_table, layer.top):
                beyond = "takes the section's water table" if section.water_table else "is taken as dry"
                message = f"The head of layer {index + 1} runs only from {_span(layer.water_table)}. The rest {beyond}."
                place = self.place(f"Carry it from {_span(layer.top)}.", "layers", index, "water_table")
                self._findings.warning("section-water", message, **place)
        if section.crack and section.crack.depth >= profile.thickness:
            message = f"The crack is as deep as the soil, which is at most {_m(profile.thickness)} thick."
            self._error("section-extent", message, "Make it shallower.", "crack", "depth_m")

    def check_surface(self, section: Section, surface: Line) -> None:
        """Check that a given surface has both ends on the ground, keeps above the base, and is vertical only at one."""
        profile = Profile(section)
        for x, y in (surface[0], surface[-1]):
            ground = profile.level(0, [x - TOUCHING_M, x + TOUCHING_M])
            if (
                not profile.x[0] <= x <= profile.x[-1]
                or not ground.min() - TOUCHING_M <= y <= ground.max() + TOUCHING_M
            ):
                message = f"The surface's end at chainage {_m(x)} is not on the ground."
                remedy = f"End it within the section, on the ground, which is at level {_m(float(ground.mean()))}."
                self._error("not-a-slip", message, remedy, "surface")
        left, right = surface[0][0], surface[-1][0]
        upright = {before[0] for before, after in pairwise(surface) if before[0] == after[0]}
        if upright - {left} and upright - {right}:
            message = f"The surface is vertical at chainage {_m(min(upright - {left, right} or upright))}."
            self._error("not-a-slip", message, "Slope it. Only its head may be vertical, as a crack.", "surface")
        if found := _rises_above(section.base, surface):
            message = f"The surface passes {_m(found[1])} below the base at chainage {_m(found[0])}."
            self._error("not-a-slip", message, "Keep it on or above the base.", "surface")

    def _check_order(self, lines: list[Line]) -> None:
        blamed = set()
        for upper, lower in combinations(range(len(lines)), 2):
            if lower not in blamed and (found := _rises_above(lines[lower], lines[upper])):
                blamed.add(lower)
                is_base = lower == len(lines) - 1
                name, keys = ("The base", ("base",)) if is_base else (f"Layer {lower + 1}", ("layers", lower, "top"))
                message = f"{name} crosses layer {upper + 1}: it is {_m(found[1])} above it at chainage {_m(found[0])}."
                remedy = "List the layers from the top down. Where one pinches out, end its line on the next."
                self._error("layers-cross", message, remedy, *keys)

    def _landed(self, line: Line, others: Profile, index: int) -> Line:
        """A layer's top line, carried on down to the ground if its last point hangs in the air.

        Ending there would make a vertical face that nobody drew. A line that would not meet the ground within the
        length of its last straight is left as it is, with a warning.
        """
        (before_x, before_y), (x, y) = line[-2:]
        outside = x + np.sign(x - before_x) * TOUCHING_M
        drop = y - float(others.level(0, [x, outside]).max())
        if x == before_x or not others.x[0] < outside < others.x[-1] or drop <= TOUCHING_M:
            return line
        onward = np.clip(x + (x - before_x) * np.linspace(0.0, 1.0, 201), others.x[0], others.x[-1])
        gap = y + (onward - x) * (y - before_y) / (x - before_x) - others.level(0, onward)
        stops = f"Layer {index + 1} stops {_m(drop)} above the ground at chainage {_m(x)}"
        place = self.place("End its line on the ground, or draw the face that you mean.", "layers", index, "top")
        if y >= before_y or gap.min() > 0 or gap[0] <= 0:
            self._findings.warning("layer-ends-in-air", f"{stops}, which makes a vertical face.", **place)
            return line
        after = int(np.argmax(gap <= 0))
        toe = float(np.interp(0.0, gap[[after, after - 1]], onward[[after, after - 1]]))
        self._findings.note("layer-ends-in-air", f"{stops}, so its slope is carried on to {_m(toe)}.", **place)
        return (*line[:-1], (toe, y + (toe - x) * (y - before_y) / (x - before_x)))

    def _check_geogrid(self, profile: Profile, line: Line, index: int) -> None:
        keys = ("reinforcement", index, "line")
        outside = _rises_above(line, _line(profile, 0)) or _rises_above(_line(profile, -1), line)
        if (np.diff(floats(line)[:, 0]) == 0).any():
            self._error("geogrid-off-ground", f"Geogrid {index + 1} has a vertical length.", "Leave it out.", *keys)
        elif line[0][0] < profile.x[0] - TOUCHING_M or line[-1][0] > profile.x[-1] + TOUCHING_M:
            message = f"Geogrid {index + 1} runs past the end of the section."
            self._error("geogrid-off-ground", message, "Shorten it, or lengthen the section.", *keys)
        elif outside:
            message = f"Geogrid {index + 1} leaves the soil at chainage {_m(outside[0])}, and has no grip there."
            self._findings.warning("geogrid-off-ground", message, **self.place("Check its levels.", *keys))

    def _check_water(self, profile: Profile, water: Line) -> None:
        if not _covers(water, profile.section.base):
            message = f"The water table runs only from {_span(water)}, and the ground beyond it is taken as dry."
            place = self.place(f"Carry it from {_span(profile.section.base)}.", "water_table")
            self._findings.warning("section-water", message, **place)
        for pool in pools(profile):
            if not pool.at_rest:
                message = (
                    f"The water table is up to {_m(pool.depth)} above the ground from chainage {_m(pool.start)} to "
                    f"{_m(pool.end)}. It is taken as standing water, but is not level from bank to bank."
                )
                remedy = (
                    "Level it, or lower it to the ground. For an artesian head, give the layer its own water_table."
                )
                self._findings.warning("section-water", message, **self.place(remedy, "water_table"))

    def _error(self, code: str, message: str, remedy: str, *keys: Key) -> None:
        self._findings.error(code, message, **self.place(remedy, *keys))


def _rises_above(lower: Line, upper: Line) -> tuple[float, float] | None:
    """Where a line is furthest above one that it should be under, and by how much. None if it never is."""
    start, end = max(lower[0][0], upper[0][0]), min(lower[-1][0], upper[-1][0])
    if start >= end:
        return None
    x = _between(floats([*lower, *upper])[:, 0], start, end)
    excess = np.interp(x, *floats(lower).T) - np.interp(x, *floats(upper).T)
    worst = int(excess.round(6).argmax())
    return (float(x[worst]), float(excess[worst])) if excess[worst] > TOUCHING_M else None


def _covers(line: Line, other: Line) -> bool:
    """Whether a line spans all the chainages of another."""
    return line[0][0] <= other[0][0] + TOUCHING_M and line[-1][0] >= other[-1][0] - TOUCHING_M


def _between(corners: Array, start: float, end: float) -> Array:
    """Chainages just inside both ends of each strip between corners, which is where a straight line is extreme."""
    x = np.unique(np.clip(np.append(corners, [start, end]), start, end))
    return floats(x[:-1, None] + np.diff(x)[:, None] * [1e-6, 1 - 1e-6]).ravel()


def _line(profile: Profile, boundary: int) -> Line:
    return tuple(zip(*profile.boundaries[boundary].tolist(), strict=True))


def _m(length: float) -> str:
    return f"{number(round(length, 2))} m"


def _span(line: Line) -> str:
    return f"{_m(line[0][0])} to {_m(line[-1][0])}"
