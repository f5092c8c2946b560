"""Sets each part's band beside its rating in every scheme, so that no mild rating stands alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import Result, Work
from peatdocs.assessment.risk.register import Register
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import records

_BY = {
    "register": "in its register",
    "mechanism": "by mechanism",
    "worksheet": "on the worksheet",
    "zoning": "in the zoning",
    "runout": "for the run-out of a slide",
}
SCHEMES = tuple(_BY)


@dataclass(frozen=True)
class PartRating:
    """What one scheme says of one part, before any controls."""

    scheme: str
    id: str
    name: str
    serious: bool
    """Whether the scheme calls for more than routine measures."""
    after: str = ""
    """The rating after controls, in a scheme that gives one."""
    whole: bool = True
    """Whether all that the scheme asks about was assessed."""


@dataclass(frozen=True)
class Ratings(Result):
    """What every scheme says of every part."""

    bands: Mapping[str, str]
    found: tuple[PartRating, ...]
    located: bool
    """Whether the site has any probe or element, for which a register could be drawn up."""

    @property
    def schemes(self) -> list[str]:
        """The schemes that rate anything."""
        return [scheme for scheme in SCHEMES if any(rating.scheme == scheme for rating in self.found)]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each part that is rated: its ``band``, and its rating in each scheme."""
        rows: dict[str, dict[str, str]] = {}
        blank = dict.fromkeys(SCHEMES, "")
        for rating in self.found:
            row = rows.setdefault(rating.id, {"id": rating.id, "band": self.bands.get(rating.id, ""), **blank})
            row[rating.scheme] = rating.name
        return pd.DataFrame(rows.values(), columns=["id", "band", *SCHEMES])

    def beside(self, rows: pd.DataFrame, key: str, scheme: str) -> pd.DataFrame:
        """One scheme's rows, with a column ``beside`` that gives anything worse that is known of each part.

        That is a band under its limit, a check that is missing, or a serious rating in another scheme. A row is
        ``outranked`` by the first and the last of those. ``key`` is the column of ids.
        """
        serious: dict[str, list[str]] = {name: [band] for name, band in self.bands.items() if band in SHORT}
        for rating in self.found:
            if rating.serious and rating.scheme != scheme:
                serious.setdefault(rating.id, []).append(f"{rating.name} {_BY[rating.scheme]}")
        unchecked = {
            name: ["not fully checked for stability"] for name, band in self.bands.items() if band == Band.NOT_ASSESSED
        }
        beside = ["; ".join(unchecked.get(name, []) + serious.get(name, [])) for name in rows[key]]
        return rows.assign(beside=beside, outranked=rows[key].isin(list(serious)))

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``ratings.csv``, if anything is rated."""
        return {"ratings": self.table} if self.found else {}

    def recommendations(self) -> Iterator[Recommendation]:
        """A register, for a site that has none of either kind."""
        unrated = self.located and not {"register", "mechanism"} & set(self.schemes)
        yield from Recommendation.when(unrated, "draw-up-registers", Priority.INVESTIGATION)


def assess(work: Work) -> Ratings:
    """Gather the ratings of the schemes that the site uses."""
    bands = {name: row["band"] for name, row in work.of(Schedule).rows.items()}
    found = (*_by_register(work), *_by_mechanism(work), *_by_worksheet(work), *_by_zoning(work), *_by_runout(work))
    return Ratings(bands, found, located=not work.site.tables.keys().isdisjoint(("probes", "infrastructure")))


def _by_register(work: Work) -> Iterator[PartRating]:
    if register := work.find(Register):
        serious = set(register.rows["element"][register.rows["needs_controls"]])
        for row in records(register.elements):
            yield PartRating(
                "register",
                row["id"],
                row["rating_pre"],
                row["id"] in serious,
                row["rating_post"],
                not row["unassessed"],
            )


# Each of these is imported only for a site that uses it, since its scheme or its libraries are slow to load.
def _by_mechanism(work: Work) -> Iterator[PartRating]:
    if work.ran("mechanisms"):
        from peatdocs.assessment.risk.mechanisms import Mechanisms

        mechanisms = work.of(Mechanisms)
        rank = {rating.name: rank for rank, rating in enumerate(mechanisms.scheme.ratings)}
        for name, rows in mechanisms.rows.groupby("element", sort=False):
            before, after = (
                max(rows[key], key=lambda each: rank.get(each, -1)) for key in ("rating_pre", "rating_post")
            )
            serious, whole = bool(rows["needs_action"].any()), bool(rows["assessed"].all())
            yield PartRating("mechanism", str(name), before, serious, after, whole)


def _by_worksheet(work: Work) -> Iterator[PartRating]:
    if work.ran("worksheet"):
        from peatdocs.assessment.worksheet import Worksheet

        for row in records(work.of(Worksheet).elements):
            yield PartRating(
                "worksheet", row["element"], row["likelihood_name"], row["needs_attention"], whole=not row["sparse"]
            )


def _by_zoning(work: Work) -> Iterator[PartRating]:
    if work.ran("zoning"):
        from peatdocs.assessment.terrain.zoning import Zoning

        zoning = work.of(Zoning)
        for row in records(zoning.works) if zoning.rates_works else ():
            yield PartRating(
                "zoning", row["id"], row["risk"], row["risk"] in zoning.notable, whole=row["wholly_assessed"]
            )


def _by_runout(work: Work) -> Iterator[PartRating]:
    if work.ran("runout"):
        from peatdocs.assessment.slides.runout import Runout

        for row in records(work.of(Runout).parts):
            yield PartRating("runout", row["id"], row["rating_pre"], row["serious"], row["rating_post"], row["whole"])
