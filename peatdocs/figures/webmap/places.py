"""What a reader can look up on a web map, and which part of the works each feature belongs to."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import shapely

from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.figures.layers.kinds import MapLayer, Points, Popups, Shapes
from peatdocs.figures.webmap import WORKS

_NUMBERED = re.compile(r"^(?:Zone|Area) (?=\S+$)")
"""A popup's title may say what a thing is before its id. The tables give the id alone."""
_ABOUT_A_PLACE = re.compile(r"^(?:Path from|Move of) ")
_SURVEY = re.compile(r" \([^()]*\)$")


class Gazetteer:
    """Collects the names that a reader can look up on the web maps, and the layers that draw each.

    The names come from the popups. Those of one script of popups are a *source*.
    """

    def __init__(self, assessment: Assessment) -> None:
        self._parts: dict[str, list[Part]] = defaultdict(list)
        layout = assessment.find(Layout)
        for part in layout.parts if layout else ():
            for name in {part.id, part.road} if part.placed else ():
                self._parts[name].append(part)
        self._sources: dict[str, dict[str, Any]] = {}

    def parts_in(self, layer: MapLayer, popups: Popups) -> list[str]:
        """The id of the part that each feature shows or is about, if any. A probe may only share a part's name."""
        if not popups.links and not any(_ABOUT_A_PLACE.match(title) for title in popups.titles[:1]):
            return []
        return [self._part(_ABOUT_A_PLACE.sub("", title), layer, index) for index, title in enumerate(popups.titles)]

    def add(self, path: str, popups: Popups, parts: Sequence[str], shapes: Sequence[Any] | None) -> None:
        """Note the features of the popups at ``path``. Those whose ``shapes`` are empty lie off the map."""
        names = list(parts) if popups.links else [_NUMBERED.sub("", title) for title in popups.titles]
        for index, title in enumerate(popups.titles):
            if _ABOUT_A_PLACE.match(title) or (shapes is not None and not shapes[index]):
                names[index] = ""
        kind = WORKS if popups.links else path.removeprefix("popups/").removesuffix(".js")
        self._sources[path] = {"kind": kind, "names": names, "layers": []}

    def draws(self, path: str, script: str, layer: MapLayer) -> None:
        """Note a layer that draws the features of the popups at ``path``, unless it leaves some of them out."""
        source = self._sources[path]
        if isinstance(layer, Points | Shapes) and (layer.classes >= 0).sum() == len(source["names"]):
            source["layers"].append(script)

    def sources(self) -> list[dict[str, Any]]:
        """The sources, with the works first. Each has its ``kind``, its ``names`` and the scripts of its ``layers``."""
        found = [source for source in self._sources.values() if source["layers"] and any(source["names"])]
        return sorted(found, key=lambda source: source["kind"] != WORKS)

    def _part(self, name: str, layer: MapLayer, index: int) -> str:
        """The id of the part that a feature of this name belongs to, or an empty string.

        A road may be named after the element that it leads to. The feature then belongs to whichever is nearer.
        """
        parts = self._parts.get(name) or self._parts.get(_SURVEY.sub("", name), [])
        if len(parts) > 1 and isinstance(layer, Points | Shapes):
            shape = shapely.Point(layer.places[index]) if isinstance(layer, Points) else layer.geometry[index]
            place = shapely.centroid(shape)
            return min(parts, key=lambda part: round(shapely.distance(part.shape, place), 1)).id
        return parts[0].id if parts else ""
