"""Finds the parts of the works that a cross-section, a cut face or a bund is named after.

A result that does not pass counts for each of those parts. One that passes counts for none of them, since a name does
not show that it covers what the part needs.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from peatdocs.assessment.results import Check, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import records

NOT_PASSING = (*SHORT, Band.NOT_ASSESSED)
_WORD = re.compile(r"\d+(?:\.\d+)? m\b|[^\W_]+(?:\.\d+)*|[,;:]|\.(?= )")
"""A length in metres, a run of letters and digits with any decimals, or a mark that ends a clause.

So "Pond 2 m deep" does not name ``Pond 2``, "T1.5" does not name ``T1``, and "T1, spur side" does not name ``T1 Spur``.
"""
_CLAUSE_ENDS = frozenset(",;:.")
_LEADING_ZEROS = re.compile(r"(?<![\d.])0+(?=\d)")
_NUMBERED = re.compile(r"(?!a\d)([^\W\d_]+)(\d+)")
"""A word such as ``t1``, which may also be written in two. "A 3" is left out, since it is ordinary English."""
_DIRECTION = r"(?:(?:north|south|east|west){1,2}(?:ern)?|[nsew]{1,2}|(?:up|down)(?:slope|hill))"
_OF_A_SIDE = re.compile(rf"face|side|batter|cut|excavation|the|of|at|for|\d+|[,;:]|{_DIRECTION}")
"""The words that may stand in the id of a side of a part."""
_BESIDE = re.compile(rf"\b(?:{_DIRECTION} of|beside|by|near)(?: the)?$")
"""The end of some words that put a face near the part which follows, and not on it."""
_ROAD_WORDS = ("access", "track", "road", "spur", "junction")
_OTHER_WORKS = (*_ROAD_WORDS, "drain", "ditch", "trench", "pond", "pit", "quarry")
_TURBINE_WORDS = ("t", "wtg", "turbine")
_TURBINE = re.compile(rf"(?:{'|'.join(_TURBINE_WORDS)})?(\d+)")


class Naming:
    """Reads the names of a site's parts in ids and titles.

    Letter case, leading zeros and most marks between words are ignored, since ``Pond 1`` may have ``pond-01.yml``.
    """

    def __init__(self, work: Work) -> None:
        self._layout, self._pits = work.of(Layout), pits_of_spoil(work)
        self._by_words: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for name, part in _names(work):
            for spelling in _spellings(name):
                self._by_words[spelling].append(part)
        own_names = set(self._by_words)
        for name, part in _other_names(self._layout):
            for spelling in set(_spellings(name)) - own_names:
                self._by_words[spelling].append(part)
        self._most_words = max(map(len, self._by_words), default=0)

    def parts(self, name: str, title: str = "") -> tuple[str, ...]:
        """The parts that an id or a title names, with the spoil areas and pits that are the same ground.

        A part whose id is a bare number or one letter is named only by that very id, and only if the title names no
        other part. Otherwise "A 3 m face" would name both part A and part 3.
        """
        in_id, in_title = self._mentioned(name), self._mentioned(title)
        if own := self._layout.named(name):
            in_id = [] if in_title and _is_bare(_words(own)) else [own]
        return tuple(dict.fromkeys(each for part in (*in_id, *in_title) for each in self._same_ground(part)))

    def side_of(self, text: str) -> str:
        """The part that a face is plainly a side of, going by its id, or an empty string.

        The id begins with the part and names no other works, or has only words for a side, as "North face of T1" does.
        """
        part, before, after = self._around_name(text)
        if not before:
            return "" if self._names_other_works(after, part) else part
        return self.may_be_side_of(text) if all(map(_OF_A_SIDE.fullmatch, (*before, *after))) else ""

    def may_be_side_of(self, text: str) -> str:
        """The part that a face's id mentions, unless it puts the face elsewhere, as "Cut north of T1" does."""
        part, before, _ = self._around_name(text)
        return "" if self._names_other_works(before, part) or _BESIDE.search(" ".join(before)) else part

    def _names_other_works(self, words: Sequence[str], name: str) -> bool:
        """Whether some words are of a kind of works that a part is not, as "track" is at a turbine."""
        part = self._layout.by_id.get(name)  # A road in lengths may be no part itself.
        own_words = _ROAD_WORDS if part is None or part.is_road else _words(part.description)
        return any(word in _OTHER_WORKS and word not in own_words for word in words)

    def _around_name(self, text: str) -> tuple[str, tuple[str, ...], tuple[str, ...]]:
        """The first part that some text mentions, with the words before and after it. All are empty if it has none."""
        words = _words(text)
        for start in range(len(words)):
            if name := self._name_at(words, start):
                return self._by_words[name][0], words[:start], words[start + len(name) :]
        return "", (), ()

    def _mentioned(self, text: str) -> list[str]:
        """The parts that some text mentions. The longest name wins, so that "T3 Spur" is not read as "T3"."""
        words, start, found = _words(text), 0, []
        while start < len(words):
            name = self._name_at(words, start)
            found += self._by_words[name] if name else []
            start += len(name) or 1
        return found

    def _name_at(self, words: tuple[str, ...], start: int) -> tuple[str, ...]:
        """The longest run of words from ``start`` that names a part. It is empty if none does."""
        runs = (words[start : start + length] for length in range(self._most_words, 0, -1))
        return next((run for run in runs if run in self._by_words and not _is_bare(run)), ())

    def _same_ground(self, name: str) -> Iterator[str]:
        """A part, the spoil areas in it, and the pit that it fills. A road's lengths are left to the schedule."""
        yield name
        yield from (piece.id for piece in self._layout.pieces.get(name, ()) if not piece.road)
        yield from (area for area, pit in self._pits.items() if pit == name)
        if name in self._pits:
            yield self._pits[name]


def for_parts(check: Check, named: Sequence[str]) -> list[Check]:
    """A check that does not pass, repeated for each part that it is ``named`` after. Any other is left as it is.

    The copies meet no ``Need``, so they can put a part in a worse band but never stand in for one of its checks. A
    check that has a part of its own keeps it.
    """
    if check.band not in NOT_PASSING or not named:
        return [check]
    copies = [replace(check, part=part, meets=None, by_name=True) for part in named if part != check.part]
    return [check, *copies] if check.part else copies


def steepest_line(part: str) -> str:
    """What the results call the section that is cut down the slope through a part."""
    return f"the steepest line through {part}"


def pits_of_spoil(work: Work) -> dict[str, str]:
    """For each spoil area that fills a borrow pit, the part that is that pit, if the layout has it as another part.

    The kind of the ``element`` is checked, since a row of spoil may name one that it only lies near.
    """
    layout, found = work.of(Layout), {}
    for row in records(work.site.tables["spoil"]) if "spoil" in work.site.tables else ():
        area, pit = layout.named(row["id"]), layout.by_id.get(layout.named(row["element"]))
        if row["kind"] == "borrow pit" and pit and pit.id != area and "borrow pit" in f"{pit.kind} {pit.use}":
            found[area] = pit.id
    return found


def _names(work: Work) -> Iterator[tuple[str, str]]:
    """Each name with the part that it stands for: every part's own, and that of each typed length of floating road."""
    layout = work.of(Layout)
    yield from ((name, name) for name in dict.fromkeys((*layout.by_id, *layout.pieces)))
    for row in records(work.site.tables["floating_roads"]) if "floating_roads" in work.site.tables else ():
        if road := layout.named(row["element"]):
            yield row["id"], road


def _other_names(layout: Layout) -> Iterator[tuple[str, str]]:
    """What else a part is called: "Pond B" for a pond with the id ``B``, and "T3", "WTG 3" or "Turbine 3" alike."""
    for part in layout.parts:
        words = _words(part.id)
        if part.kind == "turbine" and (numbered := _TURBINE.fullmatch("".join(words))):
            yield from ((f"{word} {numbered[1]}", part.id) for word in _TURBINE_WORDS)
        elif _is_bare(words):
            yield f"{part.use or part.kind} {part.id}", part.id


def _spellings(name: str) -> list[tuple[str, ...]]:
    """The runs of words that a name may be written as: as it is, unpunctuated, as one word, or with numbers apart."""
    words = _words(name)
    unpunctuated = tuple(word for word in words if word not in _CLAUSE_ENDS)
    apart: list[str] = []
    for word in unpunctuated:
        apart += numbered.groups() if (numbered := _NUMBERED.fullmatch(word)) else [word]
    return list(dict.fromkeys((words, unpunctuated, ("".join(unpunctuated),), tuple(apart))))


def _words(text: str) -> tuple[str, ...]:
    unpadded = _LEADING_ZEROS.sub("", text.casefold())
    return tuple(word.replace(" ", "") for word in _WORD.findall(unpadded))


def _is_bare(words: tuple[str, ...]) -> bool:
    """Whether a name is only a number or one letter, as many a word in a title is."""
    joined = "".join(words)
    return len(joined) <= 1 or joined.replace(".", "").isdigit()
