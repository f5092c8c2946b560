"""The parts of the works: each element, footprint, road and spoil area, once, with the best shape known for it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope.soils import with_parameters
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.site import Site

BUILT = ("existing", "upgraded")
"""The constructions of a road that is there already."""
_FLOATING = re.compile(r"(?<!non-)(?<!non )(?<!not )\bfloat")
_LINEAR = re.compile(r"\b(road|track|route|cable|access|spur|link|crossing|junction|approach|haul|path)")
_STORAGE = re.compile(r"\b(spoil|repositor|stockpile|(peat|soil) (storage|deposit|placement|disposal|reinstate))")
_POND = re.compile(r"\b(pond|lagoon)s?(?![a-z])", re.IGNORECASE)
_ROADS = {"floating": "floating road", "existing": "existing road", "upgraded": "upgraded road", "cable": "cable route"}


@dataclass(frozen=True)
class Part:
    """One part of the works, such as a turbine, a road or a spoil area, with all that the site's files say of it."""

    id: str
    kind: str
    """An element's own kind, or else ``footprint``, ``road`` or ``spoil``."""
    file: str
    line: int | None = None
    element: Row | None = None
    """Its row of ``infrastructure.csv``, as typed, with its soil's parameters."""
    soil: Row | None = None
    """Its element's row, or that of the road that it is a length of, if that gives a material or a cu."""
    drawn: Any = None
    """Its footprint or its centre line, if the layout has one."""
    easting: float = math.nan
    northing: float = math.nan
    """An element's own position, or else a place on what is drawn."""
    road: str = ""
    """The id of its line in the layer of roads."""
    construction: str = ""
    """How a road is built: ``excavated``, ``floating``, ``existing``, ``upgraded`` or ``cable``."""
    width_m: float = 0.0
    use: str = ""
    """What the layout calls a footprint, such as ``borrow pit``."""
    stores_spoil: bool = False
    within: str = ""
    """The name of the larger part that this is a piece of, such as a road that is drawn in several lengths."""

    @property
    def placed(self) -> bool:
        """Whether it is known where it is."""
        return self.drawn is not None or not math.isnan(self.easting)

    @property
    def form(self) -> str:
        """``line``, ``footprint`` or ``point``."""
        return "line" if self.road else "point" if self.drawn is None else "footprint"

    @property
    def is_road(self) -> bool:
        """Whether it is a road or a track."""
        return bool(self.road or self.kind == "road" or (self.element and self.element["group"] == "roads"))

    @property
    def is_pond(self) -> bool:
        """Whether it is a pond or a lagoon, going by its kind, its use or, if it is no element, its name."""
        return not self.road and bool(_POND.search(f"{self.kind} {self.use} {'' if self.element else self.id}"))

    @property
    def floating(self) -> bool:
        """Whether it is a road or a platform that is built on top of the peat."""
        return self.construction == "floating"

    @property
    def dug(self) -> bool:
        """Whether the layout shows it to be dug to the base of the peat."""
        return self.drawn is not None and self.construction in ("", "excavated") and not self.stores_spoil

    @property
    def description(self) -> str:
        """What it is, in a word or two."""
        if self.kind == "road":
            return _ROADS.get(self.construction, "road")
        return {"footprint": self.use or "footprint", "spoil": "spoil area"}.get(self.kind, self.kind)

    @property
    def typed_water(self) -> str:
        """Its typed distance to a watercourse, in words such as ``over 150``, or nothing."""
        return typed_distance(self.element)[1] if self.element else ""

    def typed(self, column: str) -> float:
        """A number in its element's row, or NaN."""
        return float(self.element[column]) if self.element else math.nan

    @cached_property
    def point(self) -> Any:
        """Its position, as a shapely point."""
        import shapely  # A site with no map never asks.

        return shapely.Point(self.easting, self.northing)

    @property
    def shape(self) -> Any:
        """What is drawn, or else its point."""
        return self.point if self.drawn is None else self.drawn

    @cached_property
    def outline(self) -> Any:
        """The ground that it covers."""
        return self.drawn.buffer(self.width_m / 2, cap_style="flat") if self.road else self.shape


def grouped(elements: pd.DataFrame) -> pd.DataFrame:
    """The rows of ``infrastructure.csv``, each with its ``group``: roads, ponds or infrastructure."""
    kind = elements["kind"].str.lower()
    patterns = [kind.str.contains(rf"\b(?:{words})s?\b") for words in ("road|track", "pond|lagoon")]
    return elements.assign(kind=kind, group=np.select(patterns, ["roads", "ponds"], "infrastructure"))


def typed_distance(element: Row) -> tuple[float, str]:
    """An element's typed distance to a watercourse, at the nearer end of a band, and in words. NaN if it has none."""
    low, high = element["watercourse_distance_m_low"], element["watercourse_distance_m_high"]
    if math.isnan(low) or low == high:
        return low, "" if math.isnan(low) else f"{low:g}"
    words = f"over {low:g}" if math.isinf(high) else f"under {high:g}" if low <= 0 else f"{low:g} to {high:g}"
    # The lower edge of "100 - 150" belongs to the band below.
    return math.nextafter(max(low, 0), math.inf), words


def parts_of(site: Site) -> list[Part]:
    """The elements in their own order, and then the other footprints, roads and spoil areas."""
    parts = {part.id: part for part in _elements(site)}
    _add_footprints(parts, site)
    _add_roads(parts, site)
    _add_earthworks(parts, site)
    return list(parts.values())


def _elements(site: Site) -> Iterator[Part]:
    if (rows := site.tables.get("infrastructure")) is None:
        return
    for row in records(with_parameters(grouped(rows), site.settings)):
        yield Part(
            **{key: row[key] for key in ("id", "kind", "file", "line")},
            element=row,
            soil=row if row["names_soil"] else None,
            easting=row["easting"],
            northing=row["northing"],
            construction=_construction(row["kind"]),
            stores_spoil=bool(_STORAGE.search(row["kind"])),
        )


def _construction(words: str) -> str:
    """``floating`` if these words say so, or else empty. A floating repository is spoil, and has its own checks."""
    return "floating" if _FLOATING.search(words) and not _STORAGE.search(words) else ""


def _add_footprints(parts: dict[str, Part], site: Site) -> None:
    if not (site.gis and site.gis.footprints and site.gis.footprint_parts):
        return
    outlines = site.gis.footprint_parts.attributes.groupby("id")
    uses = outlines["part"].agg(lambda each: " and ".join(dict.fromkeys(filter(None, each))))
    floats = outlines["floating"].any()
    for name, outline in site.gis.footprints.by_id().items():
        part = parts.get(name) or Part(name, "footprint", site.gis.footprints.file)
        words = f"{part.kind} {name} {uses[name]} {'floating' if floats[name] else ''}".lower()
        stores, built = bool(_STORAGE.search(words)), _construction(words)
        parts[name] = replace(part, drawn=outline, use=uses[name], stores_spoil=stores, construction=built)


def _add_roads(parts: dict[str, Part], site: Site) -> None:
    """Add each line of the layer of roads to ``parts``.

    A line becomes the shape of the element of its name. If that element is no road, or has a shape already, the line
    only leads there, and is a part of its own.
    """
    if not (site.gis and (roads := site.gis.roads)):
        return
    named = {name.casefold(): name for name in parts}
    for row, line in zip(records(roads.attributes), roads.geometry, strict=True):
        owner = parts.get(named.get(row["name"].casefold(), ""))
        if owner and (owner.drawn is not None or not _is_linear(owner)):
            owner = None
        construction = (
            "floating" if owner and owner.floating and row["construction"] == "excavated" else row["construction"]
        )
        given = {"drawn": line, "road": row["id"], "construction": construction, "width_m": row["width_m"]}
        if owner and row["id"] == row["name"]:
            parts[owner.id] = replace(owner, **given)
            continue
        name = f"{row['id']} (road)" if row["id"] in parts else row["id"]
        is_piece = row["name"] != row["id"] and row["name"] not in parts
        within = owner.id if owner else row["name"] if is_piece else ""
        parts[name] = Part(name, "road", roads.file, soil=owner.soil if owner else None, within=within, **given)


def _is_linear(part: Part) -> bool:
    """Whether an element is a road or the like, going by its kind, or by its name if it has no stated kind."""
    return bool(_LINEAR.search(part.id.lower() if part.kind == "element" else part.kind))


def _add_earthworks(parts: dict[str, Part], site: Site) -> None:
    """Add to ``parts`` the rows of ``floating_roads.csv`` and ``spoil.csv``.

    A typed floating road is a length of its element, if it has one. A spoil area is the part that has its own id.
    """
    named: dict[str, list[str]] = {}
    for part in parts.values():
        for name in {part.id.casefold(), part.within.casefold()}:
            named.setdefault(name, []).append(part.id)
    for row in records(site.tables["floating_roads"]) if "floating_roads" in site.tables else ():
        # A row with a shape's own name says that all of that shape floats.
        for name in named.get(row["id"].casefold(), ()):
            if parts[name].drawn is not None:
                parts[name] = replace(parts[name], construction="floating")
        if not row["element"] and row["id"].casefold() not in named:
            parts[row["id"]] = Part(row["id"], "road", row["file"], row["line"], construction="floating")
    spellings = {name.casefold(): name for name in parts}
    for row in records(site.tables["spoil"]) if "spoil" in site.tables else ():
        name, owner = str(spellings.get(row["id"].casefold(), row["id"])), parts.get(row["element"])
        part = parts.get(name) or Part(name, "spoil", row["file"], row["line"])
        # Spoil may only lie near the element that it names. An outline of no other use can only be its own.
        if owner and owner.kind == "footprint" and not owner.use:
            owner = parts[owner.id] = replace(owner, stores_spoil=True)
        within = owner.id if owner and owner.stores_spoil and owner.id != name else part.within
        parts[name] = replace(part, stores_spoil=True, within=within)
