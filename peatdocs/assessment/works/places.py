"""Finds the parts of the works that a place belongs to, such as a cut face, a cross-section or a marker line."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from peatdocs.assessment.advice import Recommendation
from peatdocs.assessment.results import Check
from peatdocs.assessment.works.layout import Layout


class Places:
    """Finds the parts of the works that a name or a sentence is about. A name may be a part's, or that of a check."""

    def __init__(self, layout: Layout, checks: Iterable[Check], owners: Iterable[tuple[str, str]] = ()) -> None:
        self._layout = layout
        self._checked: dict[str, list[str]] = defaultdict(list)
        for place, part in (*((check.id, check.part) for check in checks), *owners):
            if part and part not in self._checked[place]:
                self._checked[place].append(part)
        # The longest first, so that "T3 Spur" is not read as "T3". A bare number in a sentence is seldom a name.
        names = sorted((name for name in {*layout.by_id, *layout.pieces} if not name.isdigit()), key=len, reverse=True)
        self._mention = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, names))})(?!\w|\.\d)", re.IGNORECASE)

    def located(self, advice: Recommendation) -> Recommendation:
        """The same recommendation, with its ``parts``."""
        named = [part for place in advice.places for part in self.parts_at(place)]
        near = [part for words in advice.near for part in self.parts_at(words) or self.parts_in(words)]
        return replace(advice, parts=tuple(dict.fromkeys(named + near)))

    def parts_at(self, place: str) -> list[str]:
        """The parts that a name is about: its own, its road's or its lengths', or that of a check which it names."""
        names = (self._layout.named(name) for name in (place, *self._checked.get(place, ())))
        return [part for name in names if name for part in self._with_pieces(name)]

    def parts_in(self, words: str) -> list[str]:
        """The parts that some words mention."""
        return [part for name in self._mention.findall(words) for part in self.parts_at(name)]

    def _with_pieces(self, name: str) -> Iterator[str]:
        """A part, the road that it is a length of, and its own lengths, which share whatever is said of it."""
        by_id = self._layout.by_id
        if name in by_id:
            yield from (each for each in (name, by_id[name].within) if each in by_id)
        yield from (piece.id for piece in self._layout.pieces.get(name, ()))
