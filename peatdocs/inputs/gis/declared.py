"""The GIS layers that a site may have, as ``data/layers.yml`` declares them. Nothing here loads a GIS library."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from peatdocs import packaged
from peatdocs.inputs.wording import squashed

if TYPE_CHECKING:
    from peatdocs.inputs.schemes import Schemes
    from peatdocs.inputs.settings.desk_study import StudyLayer

Shapes: TypeAlias = Literal["outlines", "lines", "points", "any"]

COORDINATES = "coordinates"
"""What ``units`` calls a layer's eastings and northings."""
_LONGEST_PHRASE = 3
_MOST_WORDS = 60


@dataclass(frozen=True)
class Attribute:
    """The declaration of one attribute of a layer, such as a road's width. ``data/layers.yml`` explains the fields."""

    name: str
    own: Sequence[str]
    usual: Sequence[str] = ()
    hints: Sequence[str] = ()
    like: Sequence[str] = ()
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    default: str = ""
    telling: str = ""
    anywhere: bool = False
    open: bool = False
    unit: str = ""
    limits: Sequence[float] = ()
    whole: bool = False
    expected: str = ""

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The choice that each spelling stands for. The spellings are in lower case, without spaces or punctuation."""
        return {squashed(word): choice for choice, words in self.choices.items() for word in (choice, *words)}

    def phrases(self, text: str) -> Iterator[tuple[str, str | None]]:
        """A text cut into phrases, longest first, each with the choice that it spells, if any."""
        words = words_of(text)[:_MOST_WORDS]
        while words:
            lengths = range(min(_LONGEST_PHRASE, len(words)), 0, -1)
            length = next((n for n in lengths if "".join(words[:n]) in self.spellings), 1)
            phrase, words = "".join(words[:length]), words[length:]
            # In the middle of a sentence, "no" is no answer.
            yield phrase, None if answer(phrase) else self.spellings.get(phrase)

    def choice(self, text: str) -> str | None:
        """The choice that a text stands for, such as ``floating`` for "Floated track".

        It is empty if the text has only filler words such as "track", and None if the text is not understood. Every
        word must be known, so that "not floating" is never taken for floating.
        """
        if (said := answer(text)) in self.choices:
            return said
        phrases = list(self.phrases(text))
        found = {choice for _, choice in phrases if choice}
        others = [phrase for phrase, choice in phrases if not choice and phrase not in listed_words("filler")]
        if found and all(word.isdigit() or word == "t" for word in others):
            return self.first_of(found)
        return None if others or not phrases else ""

    def first_of(self, choices: set[str]) -> str:
        """Of several choices, the one that is declared first. That one wins where a feature gives them all."""
        return next(choice for choice in self.choices if choice in choices)


@dataclass(frozen=True)
class LayerDeclaration:
    """What is expected of one GIS layer: the name of its file in ``gis/``, its kind of shape and its attributes."""

    name: str
    shapes: Shapes
    attributes: Mapping[str, Attribute]
    scored: Sequence[str] = ()
    """The attributes that are read as classes: those that the zoning scheme scores, and the desk study's ``field``."""
    study_field: str = ""
    """The attribute whose values the desk study uses as classes. It is one of ``attributes`` or ``scored``."""
    study_only: bool = False
    """Whether only the desk study uses it, so that it may rightly have nothing at the site."""


def layers_of(schemes: Schemes, studied: Sequence[StudyLayer] = ()) -> dict[str, LayerDeclaration]:
    """The built-in layers, in the order in which they are read, and then those of the zoning and the desk study."""
    layers = dict(_built_in())
    if "zoning" in schemes.files:
        from peatdocs.inputs.schemes.zoning import ZoningScheme

        for scored in schemes.get(ZoningScheme).layers:
            name = scored.layer.lower()
            known = layers.get(name, LayerDeclaration(name, "outlines", {}))
            layers[name] = LayerDeclaration(name, known.shapes, known.attributes, (*known.scored, scored.field.lower()))
    for entry in studied:
        name = next((name for name in layers if squashed(name) == squashed(entry.layer)), entry.layer.casefold())
        layers[name] = _for_study(layers.get(name, LayerDeclaration(name, "any", {}, study_only=True)), entry.field)
    return layers


def _for_study(layer: LayerDeclaration, study_field: str) -> LayerDeclaration:
    """A layer's declaration, with the attributes added that the desk study needs: a name, and its ``study_field``."""
    if layer.attributes.keys().isdisjoint(("id", "name")):
        name = Attribute("name", **packaged.load("layers.yml")["study_name"])
        layer = replace(layer, attributes={**layer.attributes, "name": name})
    known = [name for name in (*layer.scored, *layer.attributes) if squashed(name) == squashed(study_field)]
    if known or not study_field:
        return replace(layer, study_field=next(iter(known), ""))
    return replace(layer, scored=(*layer.scored, study_field), study_field=study_field)


@cache
def _built_in() -> dict[str, LayerDeclaration]:
    layers = {}
    for name, entry in packaged.load("layers.yml")["layers"].items():
        attributes = {key: Attribute(key, **given) for key, given in entry.get("attributes", {}).items()}
        layers[name] = LayerDeclaration(name, entry["shapes"], attributes)
    return layers


@cache
def listed_words(key: str) -> frozenset[str]:
    """One of the lists of words in ``data/layers.yml``, squashed."""
    return frozenset(map(squashed, packaged.load("layers.yml")[key]))


def answer(text: str) -> str | None:
    """``yes`` or ``no``, if that is what a text says."""
    return next((word for word in ("yes", "no") if text.strip().lower() in listed_words(word)), None)


def words_of(text: str) -> list[str]:
    """The words and numbers of a text, in lower case: ``T01_CranePad`` has four."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())
