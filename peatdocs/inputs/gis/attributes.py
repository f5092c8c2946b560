"""Reads the attributes of one GIS file, whose headings and values may be spelt in many ways.

``data/layers.yml`` lists the spellings. A *sure* heading can only mean one attribute, so a value under it that is not
understood is an error. A *usual* heading only often means it, so there such a value is a warning.
"""

import math
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from peatdocs.findings import Findings
from peatdocs.formats import counted, listed, plural
from peatdocs.inputs.gis.declared import Attribute, answer, listed_words, words_of
from peatdocs.inputs.gis.features import FOLDER, Features
from peatdocs.inputs.gis.sources import LayerFile
from peatdocs.inputs.notation import units
from peatdocs.inputs.wording import quoted, squashed

_SHAPEFILE_LETTERS = 10
_MOST_FAULTS = 20
_AMOUNT = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*([^\W\d]*)\.?", re.IGNORECASE)


def read_attributes(features: Features, file: LayerFile, findings: Findings) -> Features:
    """The features with the attributes that their layer declares or that are scored, and no others.

    What a feature does not say is empty, or NaN for a number. An ``id`` comes with ``other_ids``, a tuple of every name
    that the feature has.
    """
    reader = _Reader(features.attributes, file, findings)
    columns: dict[str, list[Any]] = {}
    for name, attribute in file.layer.attributes.items():
        if attribute.choices:
            columns[name] = reader.choices(attribute)
        elif attribute.limits:
            columns[name] = reader.numbers(attribute)
        else:
            names = reader.names(attribute)
            columns[name] = [next(iter(each), "") for each in names]
            if name == "id":
                columns["other_ids"] = names
    for name in file.layer.scored:
        if (classes := reader.classes(name)) is not None:
            columns[f"scored {name}"] = classes
    reader.report_unused()
    attributes = pd.DataFrame(columns, index=features.attributes.index)
    return Features(features.geometry, attributes, features.file, reader.read_from)


class _Reader:
    """Reads one file's attributes as names, numbers or choices, and notes which headings it has used."""

    def __init__(self, given: pd.DataFrame, file: LayerFile, findings: Findings) -> None:
        self._file, self._findings, self._reading = file, findings, file.reading
        self._numbers: list[int] = given.index.tolist()
        self._given: dict[str, list[str]] = {str(heading): column.tolist() for heading, column in given.items()}
        self._used: set[str] = set()
        self.read_from: dict[str, str] = {}
        """For each attribute, the first heading that it was read from."""

    def names(self, attribute: Attribute) -> list[tuple[str, ...]]:
        """Each feature's values of a text attribute, the likeliest first."""
        sure, usual = self._headings(attribute)
        columns = [_without_zeros(self._values(attribute.name, heading)) for heading in sure + usual]
        # A number that every feature shares tells none from another, so any other name comes before it.
        columns.sort(key=lambda column: len(column) > 1 and len(set(column)) == 1 and column[0].isdigit())
        rows = range(len(self._numbers))
        return [tuple(column[row] for column in columns if column[row]) for row in rows]

    def classes(self, name: str) -> list[str] | None:
        """The text of an attribute that is read as classes. None if there is no such attribute."""
        sure, _ = self._headings(Attribute(name, own=[name]))
        if not sure and name not in self._reading.columns:
            use = (
                "desk_study gives as its field" if name == self._file.layer.study_field else "the zoning scheme scores"
            )
            message = f"It has no attribute {quoted(name)}, which {use}."
            self._findings.error("gis-attribute", message, file=self._file.name, remedy=self._held())
        return self._values(name, sure[0]) if sure else None

    def numbers(self, attribute: Attribute) -> list[float]:
        """Each feature's number, from the first attribute that gives it one."""
        sure, usual = self._headings(attribute)
        found = [math.nan] * len(self._numbers)
        for heading in sure + usual:
            unit = self._unit(attribute, heading)
            wrong: dict[str, int] = {}
            for row, text in enumerate(self._values(attribute.name, heading)):
                if text and math.isnan(found[row]):
                    found[row] = _number(text, attribute, unit)
                    if math.isnan(found[row]):
                        wrong.setdefault(text, row)
            remedy = f"Give {attribute.expected}."
            if attribute.unit:
                remedy += " Or state its unit. " + self._file.setting("units", f"{{{attribute.name}: mm}}")
            for text, row in list(wrong.items())[:_MOST_FAULTS]:
                self._refuse(heading, row, text, "" if heading in sure else "It is not used.", remedy)
        return found

    def choices(self, attribute: Attribute) -> list[str]:
        """Each feature's value of an attribute that has a fixed list of values, such as a road's construction.

        A value under a sure heading settles it. Otherwise the usual headings and the hints all count, and where they
        differ the choice that is declared first wins.
        """
        sure, usual = self._headings(attribute)
        said: list[set[str]] = [set() for _ in self._numbers]  # The choices that each feature gives.
        settled = [False] * len(said)
        wrong: dict[tuple[str, str], int] = {}
        for heading in sure + usual:
            values = self._values(attribute.name, heading)
            meanings = {text: attribute.choice(text) for text in set(values)}
            for row, text in enumerate(values):
                if not text or settled[row]:
                    continue
                if choice := meanings[text]:
                    said[row].add(choice)
                elif not said[row] and (choice is None or heading in sure):
                    wrong.setdefault((heading, text), row)
                    if attribute.open:
                        said[row].add(text.lower())
                settled[row] = heading in sure
        self._add_hints(attribute, said, settled)
        found = [_winner(attribute, each) for each in said]
        reported = [] if attribute.open else list(wrong.items())[:_MOST_FAULTS]  # An open attribute takes any value.
        for (heading, text), row in reported:
            outcome = "" if heading in sure else f"It is taken as {found[row] or attribute.default}."
            self._refuse(heading, row, text, outcome, self._how_to_map(attribute, text))
        self._report_mentions(attribute, found, {text for _, text in wrong}, settled)
        return found

    def _add_hints(self, attribute: Attribute, said: list[set[str]], settled: list[bool]) -> None:
        """Add to ``said`` the choices that other attributes imply, for each feature that is not ``settled``.

        A heading may itself be a choice, such as ``Floating`` with yes or no under it. Or a description may mention
        one.
        """
        if attribute.name in self._reading.columns:
            return
        hints = self._called(attribute.hints)
        for heading, values in self._given.items():
            flag = None if attribute.open else attribute.spellings.get(squashed(heading))
            if flag and all(answer(text) for text in set(values) if text):
                meanings = {text: flag for text in set(values) if answer(text) == "yes"}
                self._used.add(heading)
            elif heading in hints:
                meanings = {text: _hinted(attribute, text) for text in set(values) if not answer(text)}
            else:
                continue
            for row, text in enumerate(values):
                if meanings.get(text) and not settled[row] and not (attribute.open and said[row]):
                    said[row].add(meanings[text])
                    self._used.add(heading)

    def _report_mentions(self, attribute: Attribute, found: list[str], told: set[str], settled: list[bool]) -> None:
        """Warn where a feature mentions a choice that must not be missed, such as floating, and was given another.

        ``found`` has each feature's choice, and ``told`` the values that have been reported already.
        """
        mapped = {squashed(text) for text in self._reading.values.get(attribute.name, {})}
        for heading, values in self._given.items() if attribute.telling else ():
            texts = {text for text in set(values) - told if squashed(text) not in mapped}
            telling = {text for text in texts if any(one == attribute.telling for _, one in attribute.phrases(text))}
            # Where a feature has its own word for it, only a flat contradiction is worth a warning.
            flat = {text for text in telling if attribute.choice(text) == attribute.telling and heading != FOLDER}
            rows = [
                row
                for row, text in enumerate(values)
                if text in (flat if settled[row] else telling) and found[row] != attribute.telling
            ]
            if rows:
                first, where = rows[0], "the name of its file or layer" if heading == FOLDER else quoted(heading)
                message = (
                    f"Feature {self._numbers[first]} has {quoted(values[first])} in {where}, but {attribute.name} is"
                    f" taken as {found[first] or attribute.default}."
                )
                message += f" There {plural(len(rows) - 1, 'is', 'are')} {len(rows) - 1} more." if rows[1:] else ""
                remedy = f"Give each feature its {attribute.name}, or name the attribute that has it. "
                remedy += self._file.setting("columns", f"{{{attribute.name}: {quoted(heading)}}}")
                self._findings.warning("gis-attribute-unused", message, file=self._file.name, remedy=remedy)
                self._used.add(heading)

    def report_unused(self) -> None:
        """Warn of an attribute that looks meant to be read. The layers of the works list the others in a note."""
        filled = [heading for heading, values in self._given.items() if any(values) and heading not in self._used]
        others = []
        for heading in (one for one in filled if squashed(one) not in listed_words("housekeeping")):
            attributes = self._file.layer.attributes.values()
            if meant := next((one for one in attributes if any(part in heading.lower() for part in one.like)), None):
                message = f"{quoted(heading)} is not read, but looks like {meant.name}."
                remedy = "If it is, map it. " + self._file.setting("columns", f"{{{meant.name}: {quoted(heading)}}}")
                report = self._findings.note if self._headings(meant, again=True)[0] else self._findings.warning
                report("gis-attribute-unused", message, file=self._file.name, column=heading, remedy=remedy)
            else:
                others.append(quoted(heading))
        if others and self._file.layer.name in ("roads", "footprints"):
            message = f"{counted(len(others), 'attribute')} {plural(len(others), 'is', 'are')} not used:"
            self._findings.note("gis-attribute-unused", f"{message} {listed(others, most=20)}.", file=self._file.name)

    def _headings(self, attribute: Attribute, *, again: bool = False) -> tuple[list[str], list[str]]:
        """The file's sure headings for an attribute, and its usual ones.

        A heading that ``site.yml`` names is the only one. It is an error if the file lacks it, unless this is asked
        ``again``.
        """
        if (named := self._reading.columns.get(attribute.name)) is None:
            sure = self._called(attribute.own)
            with_units = [
                f"{name} {unit}" for name in (*attribute.own, *attribute.usual) for unit in units.like(attribute.unit)
            ]
            usual = self._called([*attribute.usual, *(with_units if attribute.unit else ())])
            usual = [heading for heading in usual if heading not in sure]
            if not sure and "" in self._reading.values.get(attribute.name, {}) and not usual:
                sure = [""]
            return sure, usual
        if not (sure := self._called([named])) and not again:
            message = f"{self._file.name} has no attribute {quoted(named)}."
            place = self._file.place("columns", attribute.name, remedy=self._held())
            self._findings.error("gis-attribute", message, **place)
        return sure, []

    def _called(self, names: Iterable[str]) -> list[str]:
        """The file's headings that match these names, whole or cut short as in a Shapefile, in the names' order."""
        forms = (form for name in names for form in (name, name[:_SHAPEFILE_LETTERS]))
        wanted = dict.fromkeys(map(squashed, forms))
        return [heading for name in wanted for heading in self._given if squashed(heading) == name]

    def _values(self, name: str, heading: str) -> list[str]:
        """An attribute's text, after the changes that ``site.yml`` asks for."""
        self._used.add(heading)
        self.read_from.setdefault(name, heading)
        return self._reading.translated(name, self._given.get(heading, [""] * len(self._numbers)))

    def _unit(self, attribute: Attribute, heading: str) -> str:
        """The unit of bare numbers: from ``site.yml``, or else the end of the attribute's name."""
        ending = re.split(r"[\W_]+", heading.strip(")] "))[-1]
        stated = (
            units.identify(text, attribute.unit) for text in (self._reading.units.get(attribute.name, ""), ending)
        )
        return next(filter(None, stated), attribute.unit)

    def _refuse(self, heading: str, row: int, text: str, outcome: str, remedy: str) -> None:
        """Report a value that is not understood: as a warning if ``outcome`` says what is done instead, or an error."""
        message = f"Feature {self._numbers[row]} has {quoted(text)}, which is not understood. {outcome}".strip()
        report = self._findings.warning if outcome else self._findings.error
        report("gis-attribute", message, file=self._file.name, column=heading, remedy=remedy)

    def _how_to_map(self, attribute: Attribute, text: str) -> str:
        example = self._file.setting("values", f"{{{attribute.name}: {{{quoted(text)}: {attribute.default}}}}}")
        return f"Give {listed(attribute.choices, 'or')}, or say which it means. {example}"

    def _held(self) -> str:
        """A sentence that lists the file's attributes, for a remedy."""
        return f"Its attributes are: {listed((one for one in self._given if one != FOLDER), most=30) or 'none'}."


def _without_zeros(values: list[str]) -> list[str]:
    """Names with each ``0`` made empty, since ArcGIS gives every new feature an ``Id`` of 0.

    A single 0 among other names is kept, as someone chose it.
    """
    if values.count("0") == 1 and set(values) - {"0", ""}:
        return values
    return ["" if text == "0" else text for text in values]


def _hinted(attribute: Attribute, text: str) -> str:
    """The choice that is implied by the text of another attribute, such as a description, or an empty string."""
    if not attribute.anywhere or {"not", "non"} & set(words_of(text)):
        return attribute.choice(text) or ""
    return _winner(attribute, {choice for _, choice in attribute.phrases(text) if choice})


def _winner(attribute: Attribute, said: set[str]) -> str:
    """Of the choices that a feature gives, the one that is declared first, or else the first by the alphabet."""
    known = said & set(attribute.choices)
    return attribute.first_of(known) if known else min(said, default="")


def _number(text: str, attribute: Attribute, unit: str) -> float:
    """A number in the attribute's own unit, or NaN if the text is not one within its limits."""
    if not (amount := _AMOUNT.fullmatch(text)):
        return math.nan
    written = units.identify(amount[2], attribute.unit) if amount[2] else unit
    if written is None:
        return math.nan
    value = units.convert(float(amount[1].replace(",", ".")), written, attribute.unit)
    low, high = attribute.limits
    return value if low <= value <= high and (value.is_integer() or not attribute.whole) else math.nan
