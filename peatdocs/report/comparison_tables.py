"""The rows of a comparison's tables.

A row has a cell for each layout, under the keys ``0``, ``1`` and so on, and their colours under ``tint0``, ``tint1``.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from string import ascii_lowercase
from typing import Any

from peatdocs import appearance, formats, packaged
from peatdocs.assessment.comparison import SideBySide
from peatdocs.assessment.comparison.alternative import Alternative
from peatdocs.assessment.comparison.measures import MeasuredValue
from peatdocs.assessment.works.footing import RANK
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import Row

_STAGES = {"pre": "before", "post": "after"}


@dataclass(frozen=True)
class Tables:
    """The rows of each table that compares layouts. Templates know it as ``tables``, and the terminal prints it too."""

    compared: SideBySide

    @cached_property
    def notes(self) -> dict[str, str]:
        """The letter of each note on a value, in the order in which they are met."""
        notes = (value.note for name, values in self._measures() for value in values.values())
        return dict(zip(dict.fromkeys(filter(None, notes)), _letters(), strict=False))

    @cached_property
    def measures(self) -> list[Row]:
        """A row for each measure. Of two layouts, ``change`` is the second's printed number less the first's."""
        rows = []
        for name, values in self._measures():
            declared, row = _declared(name), dict[str, Any]()
            for number, layout in enumerate(self.compared.layouts):
                value = values[layout.name]
                letter = f"({self.notes[value.note]})\N{NO-BREAK SPACE}" if value.note else ""
                row[str(number)] = letter + _printed(value, declared["format"], layout)
                row[f"tint{number}"] = _tint(name, value, layout)
            rows.append(row | {"title": declared["title"], "change": _change(values, declared["format"])})
        return rows

    @cached_property
    def wanting(self) -> list[Row]:
        """A row for each part that does not pass in some layout, worst first, with its result in every layout."""
        rows = [row for each in self.compared.layouts for row in each.rows.values()]
        failing = [row for row in rows if row["band"] in (*SHORT, Band.NOT_ASSESSED)]
        failing.sort(key=lambda row: (RANK[row["band"]], row["factor"] / row["limit"] if row["factor"] >= 0 else 0))
        return [self._across(name) for name in dict.fromkeys(row["id"] for row in failing)]

    def changes(self, layout: Alternative) -> list[Row]:
        """A row for each part that differs from the first layout's, with its result in both."""
        return [
            {"id": change.id, "detail": change.detail}
            | _result("before", self.compared.first, change.before.id if change.before else "")
            | _result("after", layout, change.after.id if change.after else "")
            for change in self.compared.changes[layout.name]
        ]

    @cached_property
    def reservations(self) -> list[Row]:
        """A row for each reservation, in each of its wordings, with the layouts that have it."""
        holders: dict[tuple[str, str], list[str]] = {}
        for layout in self.compared.layouts:
            for each in layout.assessment.outcome.reservations:
                holders.setdefault((each.code, each.text), []).append(layout.name)
        codes = list(dict.fromkeys(code for code, _ in holders))
        ordered = sorted(holders.items(), key=lambda item: codes.index(item[0][0]))
        return [{"text": text, "layouts": names} for (_, text), names in ordered]

    def _measures(self) -> Iterator[tuple[str, Mapping[str, MeasuredValue]]]:
        """The measures to print. An optional one is left out if it is zero, or not assessed, in every layout."""
        for name, values in self.compared.measures.items():
            nothing = all(value.value == 0 or not value.known for value in values.values())
            if not (nothing and _declared(name).get("optional")):
                yield name, values

    def _across(self, part: str) -> Row:
        row: dict[str, Any] = {"id": part}
        for number, layout in enumerate(self.compared.layouts):
            row |= _result(str(number), layout, part)
        return row


def _declared(name: str) -> Mapping[str, Any]:
    """A measure's title and format. One of risk is named after its stage and its register."""
    if name.startswith("risk_"):
        stage, _, by = name.removeprefix("risk_").partition("_")
        register = f", {by.replace('_', ' ')}" if by else ""
        return {"title": f"Highest risk {_STAGES[stage]} controls{register}", "format": "band"}
    return dict(packaged.load("layouts_compared.yml")["measures"][name])


def _printed(value: MeasuredValue, kind: str, layout: Alternative) -> str:
    if isinstance(value.value, str):
        return formats.sentence(value.value)
    if kind == "factor" and (lowest := layout.assessment.outcome.lowest):
        return formats.factor(value.value, lowest.limit)
    return formats.number(_rounded(value.value, kind), 0, thousands=True)


def _rounded(number: float, kind: str) -> float:
    """A number as it is printed, so that a change is the difference between the figures that the reader sees."""
    return float((formats.volume(number) if kind == "volume" else formats.number(number, 0)).replace(",", ""))


def _change(values: Mapping[str, MeasuredValue], kind: str) -> str:
    """The second layout's value less the first's, with its sign, or an empty string where that would mislead.

    There must be just two numbers, with the same note. Factors are never subtracted, since they may be of different
    checks and limits.
    """
    numbers = [each.value for each in values.values() if not isinstance(each.value, str)]
    alike = len({each.note for each in values.values()}) == 1
    if not (len(numbers) == len(values) == 2 and alike) or kind == "factor":
        return ""
    change = _rounded(numbers[1], kind) - _rounded(numbers[0], kind)
    return "+" * (change > 0) + formats.number(change, 0, thousands=True)


def _tint(name: str, value: MeasuredValue, layout: Alternative) -> str:
    """The colour of a measure's cell. Only a verdict, and what is not assessed, has one.

    So no colour suggests that one number is better than another.
    """
    if name == "verdict":
        return appearance.BAND_TINTS.get(layout.assessment.outcome.tint, "")
    return "" if value.known else appearance.BAND_TINTS[Band.NOT_ASSESSED]


def _result(key: str, layout: Alternative, part: str) -> Row:
    """The cell for a part's result, such as ``Marginal, 1.25``."""
    row = layout.rows.get(part)
    if row is None:
        return {key: "Not in this layout", f"tint{key}": ""}
    return {key: layout.result_of(part), f"tint{key}": appearance.BAND_TINTS[row["band"]]}


def _letters() -> Iterator[str]:
    """The letters of the notes: a to z, then aa, bb and so on."""
    return (letter * times for times in count(1) for letter in ascii_lowercase)
