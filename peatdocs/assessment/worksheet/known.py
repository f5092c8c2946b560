"""The worksheet items that the program already knows, each with where it came from."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Work
from peatdocs.assessment.terrain.slopes import Slopes
from peatdocs.calc import infinite_slope
from peatdocs.formats import listed, number
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.schemes.base import Interval
from peatdocs.inputs.schemes.worksheet import Fill, Item, plain

_SECTION_FACTORS = {"road limit equilibrium": "limit_equilibrium", "road finite elements": "finite_element"}


@dataclass(frozen=True)
class Known:
    """A value or a range, and its origin."""

    values: Interval
    origin: str
    at_most: bool = False
    """The true value may be lower, since the base of the peat was not reached."""
    file: str = ""
    words: str = ""
    """For an item that takes words, in place of ``values``."""
    derived: bool = False
    """It is read from the terrain, a layer or nearby samples."""
    weak: bool = False
    """The evidence shows that things are at least this bad, and they may be worse."""

    def rating(self, item: Item) -> int:
        """The rating that the scheme gives it."""
        return (item.vocabulary[plain(self.words)] or 0) if self.words else item.rate(self.values)

    @classmethod
    def of(cls, values: Any, origin: str, *, at_most: bool = False) -> Self | None:
        """The range of some numbers, or None if they are all missing."""
        found = [float(value) for value in np.ravel(values) if not math.isnan(value)]
        return cls(Interval.between(min(found), max(found)), origin, at_most) if found else None

    @classmethod
    def read(cls, values: Any, place: Row) -> Self | None:
        """The same, for values from a row of one of the site's files."""
        known = cls.of(values, place["file"])
        return replace(known, file=place["file"]) if known else None

    @property
    def printed(self) -> str:
        """The origin as the report gives it, with no file's name."""
        return self.origin.replace(self.file, "The site’s data", 1) if self.file else self.origin


@dataclass(frozen=True)
class Knowledge:
    """What the earlier steps found at one element."""

    work: Work
    element: str

    def find(self, fill: Fill) -> Known | None:
        """The value of one item, if the site's data give it."""
        if fill.source.startswith("road"):
            return self._road(fill)
        if (place := self._place) is None:
            return None
        match fill.source:
            case "depth":
                return self._depth(place)
            case "ground slope":
                # A slope that was typed has a step. With none, it came from the terrain.
                terrain = self.work.find(Slopes) is not None and math.isnan(place.get("slope_deg_step", 0.0))
                slope = place.get("ground_slope_deg", place["slope_deg"])
                return Known.of(slope, "The terrain model") if terrain else Known.read(slope, place)
            case "base slope":
                return Known.read(place.get("base_slope_deg", math.nan), place)
        if not place["peat_depth_m"] > 0:
            return None
        return self._strength(place, fill) if fill.source == "strength" else self._sliding(place, fill)

    @cached_property
    def _place(self) -> Row | None:
        """The element's design point. None if it has none, or if its id is that of several probes."""
        for rows in self._with_depths():
            own: list[Row] = records(rows[rows["id"] == self.element])
            if len(own) == 1 or (own and own[0].get("group", "probes") != "probes"):
                return own[0]
        return None

    def _with_depths(self) -> Iterator[pd.DataFrame]:
        """The results that give a depth and a slope by id, in order of preference."""
        if stability := self.work.find(Stability):
            yield stability.locations
        if floating := self.work.find(FloatingRoads):
            yield floating.roads
        if spoil := self.work.find(Spoil):
            yield spoil.areas

    @staticmethod
    def _depth(place: Row) -> Known | None:
        """The range of the element's depths, or "over" the greatest if the base was not reached."""
        depths = [place.get(key, math.nan) for key in ("peat_depth_m", "depth_min_m", "depth_max_m")]
        known = Known.read(depths, place)
        if known and _base_not_reached(place):
            return replace(
                known, values=Interval(over=known.values.high), origin=f"{known.origin}; the base was not reached"
            )
        return known

    def _strength(self, place: Row, fill: Fill) -> Known | None:
        """The design cu, or the weakest vane in peat nearby if that is lower."""
        design = Known.of(place["cu_kpa"], "The design strength")
        vanes = self.work.site.tables.get("vanes")
        if vanes is None or "easting" not in place:
            return design
        away = np.hypot(vanes["easting"] - place["easting"], vanes["northing"] - place["northing"])
        near = vanes[(away <= fill.vanes_within_m) & vanes["in_peat"].fillna(True)]
        if near.empty or near["cu_kpa"].min() >= place["cu_kpa"]:
            return design
        weakest = near.iloc[near["cu_kpa"].argmin()]
        return Known.of(weakest["cu_kpa"], f"Vane {weakest['id']}, the weakest within {number(fill.vanes_within_m)} m")

    @staticmethod
    def _sliding(place: Row, fill: Fill) -> Known | None:
        """The undrained factor at the design point, with the strength and the placed peat that the item names."""
        weight, depth, slope = place["unit_weight_kn_m3"], place["peat_depth_m"], place["slope_deg"]
        factor = infinite_slope.undrained(
            cu=fill.cu_kpa or place["cu_kpa"],
            unit_weight=weight,
            depth=depth,
            slope_deg=slope,
            surcharge=fill.load_factor * weight * fill.placed_peat_m,
        )
        bounded = _base_not_reached(place)
        doubt = "; the base was not reached, so it may be lower" if bounded else ""
        return Known.of(factor, f"Computed for {number(slope, 1)}° and {number(depth)} m{doubt}", at_most=bounded)

    def _road(self, fill: Fill) -> Known | None:
        """Where the element has several lengths of floating road, the range over them all."""
        if self.work.find(FloatingRoads) is None:
            return None
        roads = self.work.of(FloatingRoads).roads
        roads = roads[
            ((roads["id"] == self.element) | (roads["element"] == self.element)) & (roads["peat_depth_m"] > 0)
        ]
        match fill.source:
            case "road sliding":
                factors = infinite_slope.undrained(
                    cu=fill.cu_kpa or roads["cu_kpa"],
                    unit_weight=roads["unit_weight_kn_m3"],
                    depth=roads["peat_depth_m"],
                    slope_deg=roads["slope_deg"],
                    surcharge=roads["load_kpa"],
                )
            case "road bearing" | "road extrusion":
                factors = roads[fill.source.removeprefix("road ")].to_numpy(float)
            case _:
                return self._sections(roads["id"], _SECTION_FACTORS[fill.source])
        return Known.of(factors, f"Computed for {listed(roads['id'][~np.isnan(factors)], most=None)}")

    def _sections(self, ids: pd.Series, column: str) -> Known | None:
        """The range of one kind of factor over these roads' sections.

        Finite elements stop at a ceiling, hence "over".
        """
        if not self.work.ran("sections"):
            return None
        from peatdocs.assessment.sections import Sections  # A site with no section needs no solver.

        sections = self.work.of(Sections)
        own = sections.roads[sections.roads["id"].isin(ids)].dropna(subset=column)
        known = Known.of(own[column].to_numpy(float), f"The section of {listed(own['id'], most=None)}")
        if known and column == "finite_element" and known.values.low >= sections.ceiling:
            return Known(Interval(over=sections.ceiling), known.origin)
        return known


def _base_not_reached(place: Row) -> bool:
    return bool(place.get("depth_lower_bound") or place.get("peat_depth_m_lower_bound"))
