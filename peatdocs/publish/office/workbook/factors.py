"""The sheet of infinite-slope factors: a row for each location, in the order of the results."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from peatdocs import appearance
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import CASES, SOIL, UNDRAINED, SoilValues
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Check, Need
from peatdocs.calc.bands import BANDS, FAILURE, Band, worst
from peatdocs.formats import NONE
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.publish.office.workbook import formulas, slope
from peatdocs.publish.office.workbook.formulas import DASH, PARAMETERS_CHANGED, PROBES_CHANGED, quoted
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.parameters import COMPARED, Parameters
from peatdocs.publish.office.workbook.sheet import FIRST_ROW, Book, SheetColumn
from peatdocs.publish.office.workbook.table import CHANGED, ROW, SheetTable

_SLOPES = {"terrain": "slope from the terrain", "base": "slope of the base"}
_NAMES = {"label": SheetColumn("Location"), "kind": SheetColumn("Kind"), "material": SheetColumn("Material")}


class Factors:
    """Writes the sheet, and tells other sheets where its cells are. ``rows`` has each element's row, by its id."""

    def __init__(self, book: Book, stability: Stability, parameters: Parameters) -> None:
        self._stability, rows = stability, stability.locations
        self.rows = {name: row for row, name in enumerate(stability.elements["id"], start=FIRST_ROW)}
        self._names = {  # Narrow columns let the sheet print larger.
            key: column._replace(width=min(max(rows[key].str.len().max(), len(column.heading) + 2) + 1, 30))
            for key, column in _NAMES.items()
        }
        remarked = bool((rows["depth_lower_bound"] | rows["slope_source"].isin(_SLOPES)).any())
        columns = self._names | slope.columns(stability.settings.analysis)
        columns |= {"band": SheetColumn("Band", 14), "source": SheetColumn("Source", 24)}
        columns |= ({"remark": SheetColumn("Remark", 22)} if remarked else {}) | {"changed": CHANGED}
        self.table = SheetTable(book, "Factors", columns, typed=("peat_depth_m", "slope_deg", "cu_kpa"))
        self._typed_over: dict[tuple[str, ...], str] = {}
        self._write(parameters, [key for key in columns if key in rows])
        self._first_probe = FIRST_ROW + len(self.rows)
        parameters.watch(self.table.cells("changed"))
        if self._first_probe < self.table.row:
            parameters.watch(self.table.cells("changed", self._first_probe), probes=True)

    def checks(self, surveyed: Collection[str]) -> Iterator[Live]:
        """A check for each element, and one for the worst of all the probes. The ``surveyed`` have sampled ground."""
        table, stability, need = self.table, self._stability, Need.DESIGN_VALUES
        probes = stability.groups.get("probes")
        has_choice = surveyed if probes is not None and probes["names_soil"].any() else ()
        for row in records(stability.elements[~stability.elements["from_ground"]]):
            number = self.rows[row["id"]]
            check = Check(need.value, row["label"], row["critical"], row["limit"], Band(row["band"]), row["id"], need)
            # One that names no soil was given the worst of several, and a change may make another the worst.
            stale = (PROBES_CHANGED, PARAMETERS_CHANGED) if row["id"] in has_choice and not row["names_soil"] else ()
            band, where = table.cell("band", number), table.where(number)
            yield Live(check, *self._critical(number, number), band, where, stale=stale)
        if probes is not None:
            lowest = {case: np.fmin.reduce(probes[case].to_numpy(float)) for case in CASES}
            factor, limit = map(float, cases.critical(stability.settings.analysis, lowest))
            check = Check(need.value, "The worst probe", factor, limit, worst(probes["band"].unique()))
            first, last = self._first_probe, table.row - 1
            # Nested from the best band outwards, so that the worst band that any probe has is the first to match.
            band = quoted(BANDS[-1])
            for name in map(quoted, BANDS[-2::-1]):
                band = f"IF(COUNTIF({table.cells('band', first)},{name})>0,{name},{band})"
            yield Live(check, *self._critical(first, last), band, table.where(first, last), sums_up=True)

    def compare_with_eurocode(self, book: Book) -> None:
        """For a site with a global factor: a sheet of the same rows, under Combination 2."""
        analysis, rows = self._stability.settings.analysis, self._stability.locations
        columns = {"label": self._names["label"], "band": SheetColumn("Band, by the global factor", 16)}
        columns |= slope.case_columns("Overdesign factor")
        columns |= {
            "governing": SheetColumn("Governing", 11, "0.00", "Overdesign factor"),
            "result": SheetColumn(COMPARED, 16),
        }
        table = SheetTable(book, "Eurocode 7", columns)
        at = {key: self.table.cell(key, ROW) for key in slope.INPUTS}
        worked = {case: slope.factor(case, COMPARED, at) for case in CASES} | {
            "band": self.table.cell("band", ROW),
            "governing": formulas.lowest("[undrained_1]:[drained_2]"),
            "result": f'IF([band]="{Band.ACCEPTABLE}",IF([governing]<1,"fails","passes"),{DASH})',
        }
        given = (analysis, SoilValues.of_rows(rows), rows["peat_depth_m"], rows["slope_deg"])
        found = cases.factors_under(cases.eurocode_combination(2), *given)
        governing = cases.governing(found)
        result = np.where(rows["band"] == Band.ACCEPTABLE, np.where(governing < FAILURE, "fails", "passes"), NONE)
        for row in _rows(rows[["label", "band"]].assign(**found, governing=governing, result=result)):
            table.add(row, worked)
        table.sheet.tint(table.letter("result"), {"fails": appearance.BAND_TINTS[Band.UNSTABLE]})
        table.close("band")

    def _write(self, parameters: Parameters, shown: list[str]) -> None:
        analysis, table = self._stability.settings.analysis, self.table
        worked, found = slope.factor_formulas(analysis), slope.values(analysis, self._stability.locations)
        bands = {bound: _band_formula(lower_bound=bound) for bound in (True, False)}
        used = [*dict.fromkeys([*shown, *found]), "own_cu", "depth_lower_bound", "slope_source", "file", "line"]
        for row in _rows(self._stability.locations.assign(**found)[used]):
            soil = parameters.soil(row, SOIL)
            row |= {"source": f"{row['file']}, line {row['line']}", "remark": _remark(row), "changed": "no"}
            own = {"band": bands[row["depth_lower_bound"]], "changed": self._changed(row, soil)}
            table.add(row, worked | soil | own)
        table.close("band")
        self._tint_shortfalls()

    def _changed(self, row: Mapping[str, Any], soil: Mapping[str, str]) -> str:
        """The formula that says whether a row's inputs have been changed: ``yes``, ``depth only`` or ``no``.

        The depth is told apart, since the checks of the ground under an element do not depend on its design depth.
        Every row has a formula of its own, so the part that rows of one soil share is made only once.
        """
        letter, links = self.table.letter, tuple(soil.values())
        if links not in self._typed_over:
            self._typed_over[links] = self.table.lettered(",".join(formulas.typed_over(soil)))
        typed = formulas.differs({letter(key) + ROW: row[key] for key in ("slope_deg", *SOIL) if key not in soil})
        depth = formulas.differs({letter("peat_depth_m") + ROW: row["peat_depth_m"]})
        return f'IF(OR({typed},{self._typed_over[links]}),"yes",IF({depth},"depth only","no"))'

    def _tint_shortfalls(self) -> None:
        """Colour each factor that is below 1, or below its limit."""
        table = self.table
        for case in CASES:
            first = f"{table.letter(case)}{FIRST_ROW}"
            limit = "limit_undrained" if case in UNDRAINED else "limit"
            cells = f"{first}:{table.letter(case)}{table.row - 1}"
            for band, edge in ((Band.UNSTABLE, "1"), (Band.MARGINAL, limit)):
                table.sheet.tint_if(cells, f"AND(ISNUMBER({first}),{first}<{edge})", appearance.BAND_TINTS[band])

    def _critical(self, first: int, last: int) -> tuple[str, str]:
        """The formulas of the factor that sets the band of some rows, and of its limit."""
        pairs = (self.table.cells(f"{name}_1", first, last, to=f"{name}_2") for name in ("undrained", "drained"))
        return slope.critical(*pairs)


def _rows(table: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Each row, by column. Taking whole columns as lists is quicker than any of pandas' ways through the rows."""
    keys = list(table.columns)
    for values in zip(*(table[key].tolist() for key in keys), strict=True):
        yield dict(zip(keys, values, strict=True))


def _band_formula(*, lower_bound: bool) -> str:
    """The formula of a row's band. A depth of zero means no peat, unless that depth is only a ``lower_bound``."""
    depth, unknown = "[peat_depth_m]", quoted(Band.NOT_ASSESSED)
    none = unknown if lower_bound else formulas.unless_bare(unknown, depth)
    # Each MIN is given its limit too, since the MIN of cells that hold only text is 0, which would read as a failure.
    undrained = "MIN([undrained_1]:[undrained_2],limit_undrained)<limit_undrained"
    drained = "MIN([drained_1]:[drained_2],limit)<limit"
    passing = f'IF(OR({undrained},{drained}),"{Band.MARGINAL}","{Band.ACCEPTABLE}")'
    return f'IF([governing]={DASH},{none},IF(MIN([undrained_1]:[drained_2],1)<1,"{Band.UNSTABLE}",{passing}))'


def _remark(row: Mapping[str, Any]) -> str:
    """What a checker should know about a row's depth and slope, if anything."""
    remarks = ["depth is a lower bound"] if row["depth_lower_bound"] else []
    if row["slope_source"] in _SLOPES:
        remarks.append(_SLOPES[row["slope_source"]])
    return "; ".join(remarks).capitalize()
