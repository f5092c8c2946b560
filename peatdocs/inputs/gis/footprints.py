"""Gives each outline of the works to its element, however the layout spells that element's name."""

import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np
import pandas as pd
import shapely

from peatdocs.findings import Findings
from peatdocs.inputs.gis.declared import Attribute, listed_words, words_of
from peatdocs.inputs.gis.features import Features
from peatdocs.inputs.wording import nearest, quoted

_TURBINE = re.compile(r"^(?:(?:t|tb|wt|wtg|turb|turbine)(?: no)? )?(?=\d)")
_BESIDE_M = 100
"""A bare number names a turbine only on an outline this near it. Further off, it only counts the features."""


def footprint_parts(outlines: Features, elements: pd.DataFrame | None, part: Attribute, findings: Findings) -> Features:
    """Each outline with its ``id``, ``part``, ``permanent`` and ``floating``."""
    known = _Elements(elements, part)
    given = outlines.attributes
    ids = [
        known.owner(names, outline) or next(iter(names), f"Footprint {number}")
        for number, names, outline in zip(given.index, given["other_ids"], outlines.geometry, strict=True)
    ]
    columns = {"id": ids, "part": given["part"].tolist(), "permanent": (given["permanent"] != "no").tolist()}
    columns["floating"] = (given["construction"] == "floating").tolist()
    parts = Features(outlines.geometry, pd.DataFrame(columns), outlines.file)
    named = {name for name, names in zip(ids, given["other_ids"], strict=True) if names}
    known.report_slips(whole_footprints(parts), named, outlines.heading("id"), findings)
    return parts


def whole_footprints(parts: Features) -> Features:
    """The outlines of each id, joined."""
    outlines = defaultdict(list)
    for name, outline in zip(parts.attributes["id"], parts.geometry, strict=True):
        outlines[name].append(outline)
    geometry = np.array([shapely.union_all(each) for each in outlines.values()], dtype=object)
    return Features(geometry, pd.DataFrame({"id": list(outlines)}), parts.file)


class _Elements:
    """The elements of the development, to be looked up by name or by place."""

    def __init__(self, rows: pd.DataFrame | None, part: Attribute) -> None:
        self._part = part
        self._ids: list[str] = [] if rows is None else rows["id"].tolist()
        self._places = np.empty((0, 2)) if rows is None else rows[["easting", "northing"]].to_numpy(float)
        self._by_name = {name.casefold(): name for name in self._ids}
        keys = [_key(words_of(name)) for name in self._ids]
        counts = Counter(keys)
        self._by_key = {key: index for index, key in enumerate(keys) if counts[key] == 1}

    def owner(self, names: tuple[str, ...], outline: Any) -> str | None:
        """The id of the element that an outline belongs to, or None. ``names`` are all the outline's own names.

        An exact name comes first, and then another spelling of it. An outline whose names are only numbers or kinds of
        part, such as "crane pad", belongs to the element inside it if there is just one.
        """
        if exact := next((self._by_name[name.casefold()] for name in names if name.casefold() in self._by_name), None):
            return exact
        for name in names:
            for words in (words_of(name), self._without_part(name)):
                index = self._by_key.get(_key(words)) if words else None
                if index is not None and (not words[0].isdigit() or self._is_beside(index, outline)):
                    return self._ids[index]
        if all(name.isdigit() or not self._without_part(name) for name in names):
            within = self._within(outline)
            return within[0] if len(within) == 1 else None
        return None

    def report_slips(self, footprints: Features, named: set[str], heading: str, findings: Findings) -> None:
        """Warn of a footprint whose name matches no element, and looks like a slip for one that has no footprint.

        ``named`` has the ids of the footprints that the file names, under the attribute ``heading``.
        """
        outlines = footprints.by_id()
        bare = [name for name in self._ids if name not in outlines]
        for name in (name for name in outlines if name in named and name.casefold() not in self._by_name):
            # T11 is no slip for T1.
            alike = [other for other in bare if re.findall(r"\d+", other) == re.findall(r"\d+", name)]
            standing = [other for other in self._within(outlines[name]) if other in bare]
            if meant := nearest(name, alike, 0.8) or nearest(name, standing, 0.5):
                findings.warning(
                    "gis-footprint",
                    f"No element is called {quoted(name)}, and {meant} has no footprint. The two are assessed apart.",
                    file=footprints.file,
                    column=heading,
                    id=name,
                    remedy=f"If they are one, call the footprint {quoted(meant)}.",
                )

    def _without_part(self, name: str) -> list[str]:
        """The words of a name without those for a kind of part, so that ``T1 crane pad`` gives those of ``T1``."""
        words = [phrase for phrase, choice in self._part.phrases(name) if not choice]
        return [
            word for word in words if word not in listed_words("filler") or (word in ("turbine", "wtg") and words[1:])
        ]

    def _within(self, outline: Any) -> list[str]:
        return [self._ids[index] for index in np.flatnonzero(shapely.intersects_xy(outline, *self._places.T))]

    def _is_beside(self, index: int, outline: Any) -> bool:
        place = self._places[index]
        return bool(np.isfinite(place).all() and shapely.dwithin(outline, shapely.Point(place), _BESIDE_M))


def _key(words: list[str]) -> str:
    """The form of a name for looking it up: the same for ``T1``, ``T-01``, ``WTG 1`` and ``Turbine No. 1``."""
    plain = " ".join((word.lstrip("0") or "0") if word.isdigit() else word for word in words)
    return re.sub(r" (?!\d)", "", _TURBINE.sub("t ", plain))
