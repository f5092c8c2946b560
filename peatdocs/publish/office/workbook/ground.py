"""The sheet of the infinite slope on the ground under the works, and between the probes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import CASES, SOIL
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Check, Need
from peatdocs.calc.bands import SHORT, Band, bands
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.analysis import AnalysisSettings
from peatdocs.publish.office.workbook import formulas, slope
from peatdocs.publish.office.workbook.factors import Factors
from peatdocs.publish.office.workbook.formulas import PARAMETERS_CHANGED, PROBES_CHANGED, is_short, quoted
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.parameters import Parameters
from peatdocs.publish.office.workbook.places import CheckedPlaces
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn
from peatdocs.publish.office.workbook.table import SheetTable

_PLACE = {
    "place": SheetColumn("Place", 32),
    "easting": SheetColumn("Easting", 9, "0"),
    "northing": SheetColumn("Northing", 10, "0"),
    "material": SheetColumn("Material", 11),
}
_OUTCOME = {
    "factor": SheetColumn("Factor", 8, "0.00", "Sets the band"),
    "limit": SheetColumn("Limit", 7, "0.00", "Sets the band"),
    "band": SheetColumn("Band", 14),
    "order": SheetColumn("Order", 9, "0.00"),
    "remark": SheetColumn("Remark", 36),
}
_REMARKS = {"if short": "Counts only if it falls short", "if hidden": "The design depth on the terrain’s slope"}


class GroundSheet:
    """The sheet named Ground, which has a row for each place where the infinite slope is worked out."""

    def __init__(self, book: Book, analysis: AnalysisSettings, parameters: Parameters) -> None:
        self._analysis, self._parameters = analysis, parameters
        columns = _PLACE | slope.columns(analysis) | _OUTCOME
        self.table = SheetTable(book, "Ground", columns, fixed=("peat_depth_m", "slope_deg", "cu_kpa"))
        factor, limit = slope.critical("[undrained_1]:[undrained_2]", "[drained_1]:[drained_2]")
        self._formulas = slope.factor_formulas(analysis) | {"factor": factor, "limit": limit}
        self._formulas |= {"band": formulas.unless_bare(formulas.band("[factor]", "[limit]"), "[peat_depth_m]")}
        self._formulas |= {"order": formulas.order("[band]", "[factor]", "[limit]")}

    def add(self, rows: pd.DataFrame, linked: Mapping[str, str], *, probed: bool = True) -> list[Row]:
        """Write a row for each place, and return those rows with their factors and bands.

        ``linked`` has the formulas of any inputs that are read from another sheet. Ground that is not ``probed`` can
        fall short, but cannot pass.
        """
        found = slope.values(self._analysis, rows)
        factor, limit = cases.critical(self._analysis, {case: found[case] for case in CASES})
        band = np.where(rows["peat_depth_m"] == 0, Band.NO_PEAT.value, bands(factor, limit))
        rows = rows.assign(**found, factor=factor, limit=limit, band=band)
        worked = self._formulas
        if not probed:
            rows["band"] = rows["band"].where(rows["band"].isin(SHORT), Band.NOT_ASSESSED.value)
            worked = worked | {"band": formulas.worst(worked["band"], quoted(Band.NOT_ASSESSED))}
        written = []
        for row in records(rows):
            row["order"] = formulas.order_of(row["band"], row["factor"], row["limit"])
            self.table.add(row, worked | self._parameters.soil(row, SOIL) | dict(linked))
            written.append(row)
        return written

    def checks(
        self, places: Sequence[CheckedPlaces], factors: Factors | None, stability: Stability | None
    ) -> Iterator[Live]:
        """Write each set of places, and return a check that follows the worst place in the set."""
        elements = {row["id"]: row for row in records(stability.elements)} if stability else {}
        earlier: dict[str, list[Live]] = {}
        for each in places:
            element, first = elements.get(each.part), self.table.row
            own: dict[str, str] = {}
            if element and factors:
                own = {
                    key: factors.table.cell(key, factors.rows[each.part]) for key in ("band", "changed", *slope.INPUTS)
                }
            remark = _REMARKS.get(each.counts, "") if each.probed else "No probe is near, so it cannot pass"
            # Only a place that repeats the element's design values follows that element's cells.
            linked = {}
            if own and each.counts == "if hidden":
                linked = {key: formulas.known(own[key], own[key]) for key in ("peat_depth_m", *SOIL)}
            rows = self.add(each.rows.assign(remark=remark), linked, probed=each.probed)
            worst = min(rows, key=lambda row: row["order"])
            live = self._worst(each, worst, first, _stale(each, element, own))
            if each.counts == "if hidden" and element:
                live = _if_hidden(live, element, own["band"], earlier.get(each.part, []))
            earlier.setdefault(each.part, []).append(live)
            yield live

    def _worst(self, places: CheckedPlaces, worst: Row, first: int, stale: tuple[str, ...]) -> Live:
        """The check of the places that were just written, from row ``first``. ``worst`` is the report's worst."""
        table, short = self.table, worst["band"] in SHORT
        place, factor, limit, band = (
            formulas.of_first(table.cells(key, first), table.cells("order", first))
            if len(places.rows) > 1
            else table.cell(key, first)
            for key in ("place", "factor", "limit", "band")
        )
        need = Need(places.method) if places.part else None
        found = worst["factor"] if places.probed or short else math.nan
        return Live(
            Check(places.method, worst["place"], found, worst["limit"], Band(worst["band"]), places.part, need),
            factor if places.probed else f"IF({is_short(band)},{factor},{formulas.DASH})",
            limit,
            band,
            table.where(first, table.row - 1),
            place,
            stale,
            counts="" if places.counts == "always" else is_short(band),
            counts_now=places.counts == "always" or short,
            sums_up=not places.part,
        )


def _stale(places: CheckedPlaces, element: Row | None, own: Mapping[str, str]) -> tuple[str, ...]:
    """The conditions under which a change of input may have moved the worst place off this sheet.

    The places were sampled from the probes, and take an element's own slope and soil where they have none better.
    ``own`` has the addresses of that element's cells on the sheet of factors.
    """
    if places.counts == "if hidden":
        return ()
    stale = (PROBES_CHANGED,) if places.complete else (PROBES_CHANGED, PARAMETERS_CHANGED)
    if element is None:
        return stale
    # A change of depth alone counts only for an element that took its values from this ground.
    changed = f'{own["changed"]}<>"no"' if element["from_ground"] else f'{own["changed"]}="yes"'
    return *stale, changed


def _if_hidden(live: Live, element: Row, design_band: str, ground: Sequence[Live]) -> Live:
    """Make a check count only if it falls short while the element's design values and its ``ground`` do not."""
    conditions = [
        live.counts,
        f'{design_band}="{Band.ACCEPTABLE}"',
        *(f"NOT({is_short(each.band)})" for each in ground),
    ]
    shown = element["band"] != Band.ACCEPTABLE or any(each.check.band in SHORT for each in ground)
    return replace(live, counts=f"AND({','.join(conditions)})", counts_now=live.counts_now and not shown)
