"""The parts of the works, with the ground under each and the water nearest to it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.terrain.depth import DepthSurface
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.parts import Part, parts_of
from peatdocs.assessment.works.water import nearest_water
from peatdocs.inputs.field_data.row_findings import Row, records


@dataclass(frozen=True)
class Layout(Result):
    """Every part of the works, with the samples of the ground under it and its nearest watercourse."""

    parts: tuple[Part, ...]
    footings: Mapping[str, Footing]
    """By id, for the parts whose ground was sampled. An element that is drawn in pieces has theirs together."""
    water: Mapping[str, Row]
    """By id: ``watercourse_distance_m``, ``watercourse`` and ``watercourse_sensitive``, where the map shows any."""

    @property
    def placed(self) -> list[Part]:
        """The parts that can go on a map."""
        return [part for part in self.parts if part.placed]

    @cached_property
    def by_id(self) -> dict[str, Part]:
        """Every part."""
        return {part.id: part for part in self.parts}

    @cached_property
    def pieces(self) -> dict[str, list[Part]]:
        """The pieces of each larger part, by its name."""
        pieces: dict[str, list[Part]] = {}
        for part in self.parts:
            if part.within:
                pieces.setdefault(part.within, []).append(part)
        return pieces

    def with_pieces(self, names: Iterable[str]) -> list[Part]:
        """The parts of these names, each followed by its pieces. A road in lengths may be no part itself."""
        return [part for name in names for part in (self.by_id.get(name), *self.pieces.get(name, ())) if part]

    def lengths(self, name: str) -> list[Part]:
        """The lines in which a road is drawn, if it has several."""
        return [piece for piece in self.pieces.get(name, ()) if piece.road]

    def named(self, name: str) -> str:
        """The part that a row of another table names, as it is spelt here, or an empty string."""
        return name if name in self.by_id else self._spellings.get(name.casefold(), "")

    def checked_as(self, part: Part) -> list[str]:
        """The names under which a part's checks may be recorded.

        They are its own, its pieces', and that of the road that it is a length of, if that road is not a part itself.
        """
        whole = [part.within] if part.within and part.within not in self.by_id else []
        return [part.id, *(piece.id for piece in self.pieces.get(part.id, ())), *whole]

    def rests_on_ground(self, part: Part) -> bool:
        """Whether a part is judged on the ground under it. A typed row with no shape is judged on what was typed."""
        untyped = part.placed and math.isnan(part.typed("peat_depth_m"))
        return part.drawn is not None or self.in_pieces(part) or untyped

    def in_pieces(self, part: Part) -> bool:
        """Whether a part is a road that is drawn as several lines, each of which is a part too."""
        return bool(self.lengths(part.id))

    def is_point(self, part: Part) -> bool:
        """Whether nothing is drawn for a part, neither as a whole nor in lengths."""
        return part.drawn is None and not self.in_pieces(part)

    def with_part(self, part: Part, footing: Footing) -> "Layout":
        """The same works with one part redrawn, and the ground under it."""
        parts = tuple(part if each.id == part.id else each for each in self.parts)
        layout = Layout(parts, {**self.footings, part.id: footing}, self.water)
        return replace(layout, footings={**layout.footings, **_of_whole_roads(layout, [part.within])})

    def only(self, name: str) -> "Layout":
        """One part or one whole road, with its pieces and nothing else."""
        parts = tuple(part for part in self.parts if name in (part.id, part.within))
        return Layout(
            parts, {part.id: self.footings[part.id] for part in parts if part.id in self.footings}, self.water
        )

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {name.casefold(): name for name in (*self.pieces, *self.by_id)}


def assess(work: Work) -> Layout:
    """List the parts, and survey those that have a place."""
    site, parts = work.site, parts_of(work.site)
    footings = _footings([part for part in parts if _worth_surveying(part, work)], work)
    layout = Layout(tuple(_with_position(part, footings.get(part.id)) for part in parts), footings, {})
    water: dict[str, Row] = {}
    if site.gis and site.gis.watercourses and layout.placed:
        nearest = nearest_water([part.shape for part in layout.placed], site)
        water = dict(zip((part.id for part in layout.placed), records(nearest), strict=True))
    for name in layout.pieces:
        lines = [length.id for length in layout.lengths(name)]
        if lines and water:
            water[name] = min((water[line] for line in lines), key=lambda row: row["watercourse_distance_m"])
    return replace(layout, footings=footings | _of_whole_roads(layout, layout.pieces), water=water)


def _of_whole_roads(layout: Layout, names: Iterable[str]) -> dict[str, Footing]:
    """The ground under those of some elements that are drawn in several lengths."""
    found = {}
    for name in names:
        lines = [length.id for length in layout.lengths(name)]
        if lines and name in layout.by_id and all(line in layout.footings for line in lines):
            found[name] = _together([layout.footings[line] for line in lines])
    return found


def _worth_surveying(part: Part, work: Work) -> bool:
    """Whether there is any ground to sample under a part.

    A typed point with no terrain and no probe near it has none. Skipping it spares a plain site the GIS libraries.
    """
    settings, depth = work.site.settings, work.find(DepthSurface)
    if part.drawn is not None:
        return settings.road_lines.enabled or not part.road
    if not part.placed or depth is None:
        return part.placed and work.site.terrain is not None
    away = np.hypot(depth.probes["easting"] - part.easting, depth.probes["northing"] - part.northing)
    return bool(work.site.terrain or away.min() <= settings.works.probe_within_m)


def _footings(parts: Sequence[Part], work: Work) -> dict[str, Footing]:
    if not parts:
        return {}
    from peatdocs.assessment.terrain.between import Between
    from peatdocs.assessment.works.survey import Surveyor

    surveyor = Surveyor(Between(work))
    return {part.id: surveyor.footing(part) for part in parts}


def _with_position(part: Part, footing: Footing | None) -> Part:
    """A part with a position. A road that has none takes its governing point, and any other shape a point on it."""
    if part.drawn is None or not math.isnan(part.easting):
        return part
    if part.road and footing and footing.governing:
        point = part.drawn.interpolate(footing.governing["chainage_m"])
    else:
        point = part.drawn.point_on_surface()
    return replace(part, easting=point.x, northing=point.y)


def _together(footings: Sequence[Footing]) -> Footing:
    samples = pd.concat([footing.samples for footing in footings], ignore_index=True)
    nearest = float(np.fmin.reduce([footing.nearest_probe_m for footing in footings]))
    return Footing(samples, sum(footing.probes for footing in footings), nearest)
