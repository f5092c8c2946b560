"""The hazard worksheet of each element, its scores by section and overall, and its likelihood."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.worksheet.entries import WorksheetEntry, entries
from peatdocs.calc import hazard
from peatdocs.inputs.field_data.row_findings import Row, place_of, records
from peatdocs.inputs.schemes.base import find
from peatdocs.inputs.schemes.worksheet import HIGHEST_RATING, WorksheetScheme


@dataclass(frozen=True)
class Worksheet(Result):
    """The worksheets, and what they come to."""

    scheme: WorksheetScheme
    items: pd.DataFrame
    """One for each element and item, rated or not."""
    sections: pd.DataFrame
    """One for each element and section."""
    elements: pd.DataFrame
    """The overall score of each element. It is ``sparse`` if under half of the items are rated."""

    @property
    def ranked(self) -> pd.DataFrame:
        """The elements that have a score, the greatest hazard first."""
        return self.elements.dropna(subset="percent").sort_values("percent", ascending=False, kind="stable")

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``hazard.csv``, ``hazard_sections.csv`` and ``hazard_items.csv``."""
        overall = ["element", "score", "maximum", "likelihood", "likelihood_name", "percent", "rated", "overrides"]
        items = [
            "element",
            "item",
            "name",
            "value",
            "unit",
            "rating",
            "scheme_rating",
            "overridden",
            "origin",
            "reason",
        ]
        return {
            "hazard": self.elements[overall].astype({"likelihood": "Int64"}),
            "hazard_sections": self.sections[
                ["element", "section", "score", "maximum", "likelihood", "percent"]
            ].astype({"likelihood": "Int64"}),
            "hazard_items": self.items[items].astype({"rating": "Int64", "scheme_rating": "Int64"}),
        }

    def recommendations(self) -> Iterator[Recommendation]:
        """For the elements with a high hazard, or with a worksheet that is mostly blank."""
        high, sparse = self.ranked[self.ranked["needs_attention"]], self.elements[self.elements["sparse"]]
        yield from Recommendation.at(high["element"], "design-mitigation", Priority.DESIGN)
        yield from Recommendation.at(sparse["element"], "complete-worksheets", Priority.INVESTIGATION)


def assess(work: Work) -> Worksheet:
    """Rate and score each element that has a row in ``worksheet.csv``."""
    scheme, typed = work.site.schemes.get(WorksheetScheme), work.site.tables["worksheet"]
    items, sections, elements = [], [], []
    for first in records(typed.drop_duplicates("element")):
        name = first["element"]
        sheet = entries(work, name)
        items += [{"element": name, **_item(entry)} for entry in sheet]
        for section in scheme.sections:
            own = [entry for entry in sheet if entry.item.section == section]
            sections.append({"element": name, "section": section, **_scored(own, scheme)})
        overall = {"element": name, **_scored(sheet, scheme), "overrides": sum(entry.overridden for entry in sheet)}
        elements.append(overall | {"sparse": 2 * overall["rated"] < len(sheet)})
        if elements[-1]["sparse"]:
            message = f"The worksheet for {name} rates only {overall['rated']} of its {len(sheet)} factors."
            remedy = "Rate more of them, so that its score can be compared with others."
            work.findings.warning("sparse-worksheet", message, **place_of(first, "", remedy))
        for entry in sheet:
            _report(entry, work)
    return Worksheet(scheme, pd.DataFrame(items), pd.DataFrame(sections), pd.DataFrame(elements))


def _item(entry: WorksheetEntry) -> Row:
    """One item's row of ``Worksheet.items``."""
    origin = entry.known.origin if entry.known and entry.filled else ""
    reason = entry.typed.get("reason", "")
    if entry.overridden:
        verdict = f"Overridden: the scheme gives {'no rating' if entry.value.rating is None else entry.value.rating}"
    else:
        verdict = "Not rated" if entry.rating is None else ""
    return {
        "item": entry.number,
        "section": entry.item.section,
        "name": entry.item.name,
        "unit": entry.item.unit,
        "value": entry.text,
        "rating": math.nan if entry.rating is None else entry.rating,
        "scheme_rating": math.nan if entry.value.rating is None else entry.value.rating,
        "overridden": entry.overridden,
        "origin": origin,
        "derived": bool(origin and entry.known and entry.known.derived),
        "reason": reason,
        "heading": entry.item.heading,
        "basis": ". ".join(filter(None, (entry.known.printed if origin and entry.known else "", verdict, reason))),
        "shown": bool(entry.text or entry.overridden or reason),
    }


def _scored(sheet: list[WorksheetEntry], scheme: WorksheetScheme) -> Row:
    score = hazard.score((entry.rating for entry in sheet), highest=HIGHEST_RATING)
    band = find(scheme.likelihoods, score.percent) if score.rated else None
    return score._asdict() | {
        "percent": score.percent,
        "likelihood": band.likelihood if band else math.nan,
        "likelihood_name": band.name if band else "Not rated",
        "colour": band.colour if band else "",
        "needs_attention": bool(band and band.needs_attention),
    }


def _report(entry: WorksheetEntry, work: Work) -> None:
    """Note a rating that the engineer overrides, and warn of a typed value that is milder than the data give."""
    if not (row := entry.typed):
        return
    about, by_scheme = f"Item {entry.number} at {row['element']}", entry.value.rating
    if entry.overridden:
        scheme_says = "gives it none" if by_scheme is None else f"gives {by_scheme}"
        message = f"{about} is rated {entry.rating} by the engineer, where the scheme {scheme_says}."
        work.findings.note("rating-overridden", message, **place_of(row, "rating", "" if row["reason"] else "Say why."))
    if entry.known is None:
        return
    own = entry.known.rating(entry.item)
    if entry.known.derived:
        # To say that a thing is absent leaves the item unrated, which is as favourable as a rating of 0.
        typed = 0 if entry.rating is None and entry.value.absent else entry.rating
        if typed is not None and typed < own:
            given = f"typed as {entry.text}" if row["value"] and not entry.overridden else f"rated {typed}"
            message = f"{about} is {given}, but is derived as {entry.known_text}, rated {own}. The typed one is used."
            remedy = "Check it against the plans, or leave it empty so that it fills itself."
            work.findings.warning("typed-below-derived", message, **place_of(row, "value", remedy))
    elif by_scheme is not None and own > by_scheme:
        message = f"{about} is typed as {entry.text}, rated {by_scheme}. The data give {entry.known_text}, rated {own}."
        remedy = "Check the value, or leave it empty so that it fills itself."
        work.findings.warning("worksheet-disagrees", message, **place_of(row, "value", remedy))
