"""The storage of excavated peat: the depth allowed, a floating repository's factors, and capacity."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from peatdocs import formats
from peatdocs.assessment.advice import MOST_SINGLY, Priority, Recommendation, Reservation
from peatdocs.assessment.earthworks import pits
from peatdocs.assessment.earthworks.bunds import Bunds
from peatdocs.assessment.earthworks.spoil_rules import RETAINED, checks_of, judged, with_mapped_ground
from peatdocs.assessment.earthworks.spoil_table import DesignTable, design_table
from peatdocs.assessment.earthworks.with_soils import gather, report_gaps, report_lower_bounds
from peatdocs.assessment.results import Check, Result, Work
from peatdocs.assessment.works.footing import RANK
from peatdocs.assessment.works.naming import NOT_PASSING
from peatdocs.calc.bands import SHORT, Band, worst
from peatdocs.inputs.field_data.row_findings import places, records
from peatdocs.inputs.schemes.spoil import SpoilScheme

_COLUMNS = [
    *("id", "fos", "allowed_depth_m", "fos_detailed", "fos_unsupported", "band", "depth_m", "volume_m3", "capacity_m3"),
    *("kind", "peat_depth_m", "depth_lower_bound", "slope_deg", "road_gradient_deg", "placed_depth_m", "area_m2"),
    *("material", "unit_weight_kn_m3", "cu_kpa", "element", "file", "line"),
]
_LEAST = ["fos", "fos_detailed", "fos_unsupported", "allowed_depth_m"]
"""The results that may each be least at a different place under a mapped area."""


@dataclass(frozen=True)
class Spoil(Result):
    """The storage areas."""

    scheme: SpoilScheme
    areas: pd.DataFrame
    """The inputs and results of each area. ``depth_m`` is as much of the placed depth as passes every check, and
    ``capacity_m3`` is for that depth. ``bund_band`` is of what retains it: its bund, or the sides of its pit.
    ``section_band`` is of any other check of its part that does not pass, such as a cross-section or a cut face.
    ``from_elsewhere`` names the results that are lower at another place than on the row's own ground."""
    design_table: DesignTable | None
    pit_sides: tuple[Check, ...]

    @property
    def volume_m3(self) -> float | None:
        """The volume proposed, in the areas that have a plan area."""
        return _total(self.areas["volume_m3"])

    @property
    def capacity_m3(self) -> float | None:
        """The part of that volume that passes."""
        return _total(self.areas["capacity_m3"])

    @property
    def without_area(self) -> list[str]:
        """The areas that count for no capacity, since they have no plan area."""
        return self.areas.loc[self.areas["area_m2"].isna(), "id"].tolist()

    def no_better_than(self, part_bands: "pd.Series[str]") -> "Spoil":
        """The same areas, each with the band of its whole part where that does not pass.

        Some checks of a part are made after this step, such as a section along a drawn line.
        """
        worse = part_bands.isin(NOT_PASSING) & (part_bands.map(RANK) < self.areas["band"].map(RANK))
        depth = self.areas["depth_m"].mask(worse & part_bands.isin(SHORT), 0.0)
        areas = self.areas.assign(
            band=self.areas["band"].mask(worse, part_bands),
            section_band=self.areas["section_band"].mask(worse, part_bands),
            depth_m=depth,
            capacity_m3=self.areas["area_m2"] * depth,
        )
        return replace(self, areas=areas)

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``spoil.csv``, and ``spoil_design.csv`` if there is a floating repository."""
        design = {"spoil_design": self.design_table.cells} if self.design_table else {}
        return {"spoil": self.areas[_COLUMNS], **design}

    def checks(self) -> Iterator[Check]:
        """Each area's factor, whether it keeps the rules of placement, and the sides of each pit."""
        for row in records(self.areas):
            yield from checks_of(row, self.scheme)
        yield from self.pit_sides

    def reservations(self) -> Iterator[Reservation]:
        """What an area that passes the rules still rests on."""
        areas = self.areas[self.areas["own_band"].isin([Band.ACCEPTABLE, Band.NO_PEAT])]
        ungraded = (areas["kind"] == "upslope") & areas["road_gradient_deg"].isna()
        unchecked_pit = (areas["kind"] == "borrow pit") & (areas["bund_band"] == Band.NOT_ASSESSED)
        yield from Reservation.at(areas["id"][unchecked_pit], "pit-not-checked")
        yield from Reservation.at(areas["id"][ungraded], "road-gradient-not-given")
        yield from Reservation.at(areas["id"][areas["depth_lower_bound"]], "base-not-reached")

    def recommendations(self) -> Iterator[Recommendation]:
        """For the areas that fall short, lack data, or rest on works that are not checked."""
        areas = self.areas
        short = areas[areas["own_band"].isin(SHORT)]
        if len(short) > MOST_SINGLY:
            yield Recommendation("reduce-depths", Priority.DESIGN, tuple(short["id"]))
        else:
            for area in records(short):
                depths = {"from_m": area["placed_depth_m"], "to_m": area["depth_m"]}
                name = "reduce-depth" if area["depth_m"] > 0 else "place-none"
                yield Recommendation(name, Priority.DESIGN, (area["id"],), depths)
        ungraded = (areas["kind"] == "upslope") & (areas["depth_m"] != 0) & areas["road_gradient_deg"].isna()
        steepest, recommended = self.scheme.road_gradient_under_deg, self.scheme.recommended_fos
        ids = areas["id"]
        yield from Recommendation.at(ids[areas["leans_on_road"]], "check-buttress", Priority.DESIGN)
        yield from Recommendation.at(ids[ungraded], "confirm-gradient", Priority.DESIGN, under_deg=steepest)
        yield from Recommendation.at(ids[areas["under_recommended"]], "prefer-other", Priority.DESIGN, fos=recommended)
        yield from Recommendation.at(ids[areas["kind"].isin(RETAINED)], "design-retention", Priority.DESIGN)
        yield from Recommendation.at(ids[areas["lacks_ground"]], "measure-ground", Priority.INVESTIGATION)


def assess(work: Work) -> Spoil:
    """Check each area against the scheme, on the characteristic strength."""
    scheme = work.site.schemes.get(SpoilScheme)
    settings = work.site.settings
    trials = with_mapped_ground(gather(work, "spoil"), scheme, work)
    rows = _at_their_worst(judged(trials, scheme, settings))
    bunds, sides = work.find(Bunds), tuple(pits.checks(rows, work))
    rows["section_band"] = pits.section_bands(rows, work)
    rows = _with_retention(rows, [*(bunds.checks() if bunds else ()), *sides])
    rows["capacity_m3"] = rows["area_m2"] * rows["depth_m"]
    _report(rows, scheme, work)
    return Spoil(scheme, rows, design_table(rows[rows["kind"] == "floating"], scheme), sides)


def _at_their_worst(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each area: the ground of the place that sets its band, with the least of each result at any place."""
    factor = trials[["fos", "fos_unsupported", "ground_factor"]].min(axis="columns")
    worst_first = trials.iloc[np.lexsort((factor, trials["band"].map(RANK)))]
    rows = worst_first.drop_duplicates("row").set_index("row").sort_index()
    places_of_area = trials.groupby("row")
    least = places_of_area[_LEAST].min().where(rows[_LEAST].notna())
    lower = least < rows[_LEAST] * (1 - 1e-9)
    rows[_LEAST] = least
    rows["depth_m"] = places_of_area["depth_m"].min()
    rows["too_deep"] = places_of_area["too_deep"].any()
    rows["from_elsewhere"] = [tuple(key for key in _LEAST if row[key]) for row in records(lower)]
    return rows.reset_index(drop=True)


def _with_retention(rows: pd.DataFrame, retaining: Sequence[Check]) -> pd.DataFrame:
    """An area is no better than its bund, its pit's sides or its sections, and holds nothing if any falls short."""
    by_part = defaultdict(list)
    for check in retaining:
        by_part[check.part].append(check.band)
    bund_band = [worst(by_part[part]).value if part in by_part else "" for part in rows["part"]]
    whole = [worst(filter(None, own)).value for own in zip(rows["band"], bund_band, rows["section_band"], strict=True)]
    rows = rows.assign(own_band=rows["band"], bund_band=bund_band, band=whole)
    falls_short = rows["bund_band"].isin(SHORT) | rows["section_band"].isin(SHORT)
    return rows.assign(depth_m=rows["depth_m"].mask(falls_short, 0.0))


def _total(values: "pd.Series[float]") -> float | None:
    return float(values.sum()) if values.notna().any() else None


def _report(rows: pd.DataFrame, scheme: SpoilScheme, work: Work) -> None:
    upslope = rows[rows["kind"] == "upslope"]
    report_gaps(rows[rows["lacks_ground"]], {"peat_depth_m": "depth", "slope_deg": "slope"}, work)
    report_lower_bounds(rows, work)
    for row, place in places(upslope[upslope["road_gradient_deg"].isna()], "road_gradient_deg"):
        steepest = scheme.road_gradient_under_deg
        message = f"No gradient is given for the road at {row['id']}. The depth allowed holds only under {steepest:g}°."
        work.findings.note("spoil-road-gradient", message, **place)
    for row, place in places(rows[rows["leans_on_road"]]):
        place["remedy"] = "Place less, or store it on flatter ground."
        factor = formats.factor(row["fos_unsupported"], scheme.unsupported_fos)
        message = f"Without support from the road, the slope under {row['id']} would have a factor of {factor}."
        work.findings.warning("spoil-leans-on-road", message, **place)
    for row, place in places(rows[rows["bund_band"] == Band.NOT_ASSESSED], "kind"):
        if row["kind"] == "borrow pit":
            place["remedy"] = f"Analyse them on a cross-section, in sections/{row['id']}.yml."
        what = "pit's sides and any buttress" if row["kind"] == "borrow pit" else "bund"
        work.findings.note("spoil-retained", f"The rules for spoil do not check the {what} at {row['id']}.", **place)
