"""The least depth and slope that a typed earthwork could meet where it stands, by all that the site's files say.

A row does not say where on its part it lies. So each source gives the least that it shows anywhere there, and the
greatest of those counts. Ground that is worse than a row's own is then never a matter of having picked the wrong place.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Work
from peatdocs.assessment.works import needs, wholes
from peatdocs.assessment.works.footing import ALIKE_DEG, ALIKE_M
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.inputs.field_data.row_findings import Row, records

DEPTH, SLOPE, GRADIENT = "peat_depth_m", "slope_deg", "road_gradient_deg"
_MEASURED = ("measured", "base")
"""The sources of a slope that are not the terrain."""
_ALIKE = {DEPTH: ALIKE_M, SLOPE: ALIKE_DEG, GRADIENT: 0.0}


class Shown(NamedTuple):
    """A depth, a slope or a road's gradient that the site's files show at a part."""

    column: str
    value: float
    source: str
    """Words for where it comes from, such as ``the design value of T1``."""
    is_sure: bool = True
    """False for one that the earthwork may not quite meet. A row that differs from it is then not wrong for that."""


@dataclass(frozen=True)
class GroundThere:
    """The depth and the slope that an earthwork is sure to meet. Either is left out if nothing shows it."""

    found: tuple[Shown, ...]

    @classmethod
    def of(cls, found: Iterable[Shown]) -> Self:
        """The ground that some sources show. One that has no value is left out."""
        return cls(tuple(each for each in found if not math.isnan(each.value)))

    @property
    def shown(self) -> list[Shown]:
        """The greatest value of each kind that any source gives."""
        by_column = (self.only(column).found for column in _ALIKE)
        return [max(values, key=lambda each: each.value) for values in by_column if values]

    @property
    def sure(self) -> Self:
        """The same, from only the sources that the earthwork is sure to meet."""
        return self.of(each for each in self.found if each.is_sure)

    def only(self, column: str) -> Self:
        """The same, for one kind of value."""
        return self.of(each for each in self.found if each.column == column)

    def worse_than(self, row: Row) -> list[Shown]:
        """The values that are greater than a row's, or that it lacks."""
        return [each for each in self.shown if not each.value <= row[each.column] + _ALIKE[each.column]]

    def under(self, row: Row) -> Row:
        """A row with any of these values that are worse than its own."""
        return row | {each.column: each.value for each in self.worse_than(row)}


class Evidence:
    """Looks up what the maps, the probes and the elements show at the parts of one site."""

    def __init__(self, work: Work) -> None:
        stability = work.find(Stability)
        self._work, self._layout = work, work.of(Layout)
        self._elements = {row["id"]: row for row in records(stability.elements)} if stability else {}

    def at(self, name: str, row_id: str) -> GroundThere:
        """The ground for the row ``row_id``, which lies somewhere on the part or the whole road ``name``."""
        part = self._layout.by_id.get(name)
        if part is None:  # A road in lengths may be no part itself.
            return GroundThere.of(self._anywhere_on(name, self._layout.pieces.get(name, ())))
        is_all_of_it = row_id.casefold() == name.casefold() or _is_one_place(part)
        if not (is_all_of_it or self._layout.rests_on_ground(part)):
            return GroundThere(())  # A road that is only a typed point says nothing of another of its lengths.
        designed = self.designed(part).found if is_all_of_it else ()
        return GroundThere.of((*designed, *self.mapped(part).found))

    def afloat(self, name: str, row_id: str) -> GroundThere:
        """The same for a floating road. If only some lengths of its road float, it lies on one of those."""
        lengths = [length for length in self._layout.lengths(name) if length.floating]
        on_those = self._anywhere_on(f"the floating lengths of {name}", lengths)
        return GroundThere.of((*self.at(name, row_id).found, *on_those))

    def mapped(self, part: Part) -> GroundThere:
        """What the terrain and the probes show at a part."""
        on_ground = self._layout.rests_on_ground(part)
        return GroundThere.of(self._anywhere_on(part.id, [part]) if on_ground else self._at_point(part))

    def designed(self, part: Part) -> GroundThere:
        """The design values of a part's element, with its base slope and the terrain's slope where it stands.

        If none was typed, they are only the worst place under it. That says nothing of an earthwork on another place,
        so it counts only for a point that itself floats or is a store.
        """
        if (element := self._element_of(part)) is None:
            return GroundThere(())
        is_untyped = element["depth_source"] == "ground" and element["slope_source"] == "terrain"
        if is_untyped and not (self._layout.is_point(part) and (part.floating or _is_earthwork(part))):
            return GroundThere(())
        name = element["id"]
        source = f"the worst place about {name}" if is_untyped else f"the design value of {name}"
        given = (Shown(column, element[column], source, is_sure=not is_untyped) for column in (DEPTH, SLOPE))
        return GroundThere.of((*given, Shown(SLOPE, needs.mapped_slope(element, self._work), f"that mapped at {name}")))

    def typed_depth(self, part: Part) -> float:
        """The depth that is typed for a part's element, or NaN."""
        element = self._element_of(part)
        return float(element[DEPTH]) if element and element["depth_source"] != "ground" else math.nan

    def _element_of(self, part: Part) -> Row | None:
        """A part's own design values, or those of its whole road if they can be about this length."""
        if not (part.road and part.within in self._elements):
            return self._elements.get(part.id)
        whole, nearby_m = self._layout.by_id[part.within], self._work.site.settings.audit.nearby_m
        is_meant = any(each.id == part.id for each in wholes.lengths_designed(whole, self._layout, nearby_m))
        return self._elements[whole.id] if is_meant else None

    def _anywhere_on(self, name: str, parts: Sequence[Part]) -> Iterator[Shown]:
        """The least that is mapped under some parts, and the least slope that is measured if every probe there has one.

        The probes on a road may all be at one end of it, so they speak for its slope only if they run its whole length.
        """
        footings = [footing for part in parts if (footing := self._layout.footings.get(part.id))]
        if not footings or len(footings) < len(parts):
            return
        samples = pd.concat([footing.samples for footing in footings])
        is_road = samples["chainage_m"].notna().any()
        slopes = samples["terrain_slope_deg" if is_road else SLOPE].clip(upper=cases.STEEPEST_DEG)
        yield Shown(DEPTH, samples[DEPTH][samples["probed"]].min(), f"the least anywhere on {name}")
        yield Shown(SLOPE, slopes.min(), f"the least anywhere on {name}")
        probes, within_m = samples[samples["at_probe"]], self._work.site.settings.works.probe_within_m
        all_measured = len(probes) and probes["slope_source"].isin(_MEASURED).all()
        if all_measured and (not is_road or _reach(probes, samples) <= within_m):
            yield Shown(SLOPE, probes[SLOPE].clip(upper=cases.STEEPEST_DEG).min(), f"the least at the probes on {name}")

    def _at_point(self, part: Part) -> Iterator[Shown]:
        """What is mapped at a typed point, and measured beside it. A value that the engineer has judged stands."""
        if (footing := self._layout.footings.get(part.id)) is None or (element := self._elements.get(part.id)) is None:
            return
        (point,) = records(footing.samples[:1])
        if element["depth_source"] != "judged" and point["probed"]:
            yield Shown(DEPTH, point[DEPTH], f"that mapped at {part.id}")
        if element["slope_source"] != "judged":
            there = footing.at_own_point(self._work.site.settings.audit.nearby_m)
            measured = there[SLOPE][there["at_probe"] & there["slope_source"].isin(_MEASURED)]
            yield Shown(SLOPE, measured.max(), f"that measured beside {part.id}")
            yield Shown(SLOPE, needs.mapped_slope(element, self._work), f"that mapped at {part.id}")


def _reach(probes: pd.DataFrame, samples: pd.DataFrame) -> float:
    """The greatest distance from any of some samples to the nearest of some probes, in m."""
    from scipy.spatial import KDTree  # It is slow to load, and few sites measure a slope at every probe of a road.

    place = ["easting", "northing"]
    return float(np.max(KDTree(probes[place].to_numpy(float)).query(samples[place].to_numpy(float))[0]))


def _is_one_place(part: Part) -> bool:
    """Whether an element's design values hold for any earthwork on it: it is a point, or is itself that earthwork."""
    return not part.is_road and (part.form == "point" or _is_earthwork(part))


def _is_earthwork(part: Part) -> bool:
    return not part.is_road and (part.floating or part.stores_spoil)
