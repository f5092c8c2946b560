"""The sheet of the Peat Management Plan: what is dug, where it goes, what is left over, and its carbon."""

import re
from collections.abc import Mapping
from typing import Any

from peatdocs import appearance, packaged
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.peat_management import PeatManagement
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.terrain.balance import LEAST_M3, Balance
from peatdocs.assessment.terrain.excavation import LAYERS
from peatdocs.assessment.terrain.storage import RESTORATION, TEMPORARY_STORE, VERGE
from peatdocs.calc import carbon
from peatdocs.calc.bands import Band
from peatdocs.formats import NONE, sentence
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings import Settings
from peatdocs.publish.office.workbook import formulas, spoil
from peatdocs.publish.office.workbook.cells import Fixed, Formula, Typed
from peatdocs.publish.office.workbook.formulas import INPUTS_CHANGED, known, quoted
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn, WorkbookSheet, letters

_WIDTHS = (34, 15, 14, *[13] * 13)
_M3 = "#,##0"
_INPUTS = {"what": SheetColumn("Input"), "value": SheetColumn("Value", format="General"), "unit": SheetColumn("Unit")}
_DUG = {
    "id": SheetColumn("Part"),
    "part": SheetColumn("Use"),
    "permanent": SheetColumn("Permanent"),
    "area_m2": SheetColumn("Area (m²)", format=_M3),
    "peaty_soil_m3": SheetColumn("Peaty soil (m³)", format=_M3),
    "acrotelm_m3": SheetColumn("Acrotelm (m³)", format=_M3),
    "catotelm_m3": SheetColumn("Catotelm (m³)", format=_M3),
    "volume_m3": SheetColumn("Total (m³)", format=_M3),
    "reused_m3": SheetColumn("Has a place (m³)", format=_M3),
    "carbon_t": SheetColumn("Carbon (t)", format=_M3),
    "co2_t": SheetColumn("As CO₂ (t)", format=_M3),
}
_PLACES = {
    "id": SheetColumn("Place"),
    "use": SheetColumn("Use"),
    "band": SheetColumn("Stability"),
    "area_m2": SheetColumn("Area (m²)", format=_M3),
    "depth_m": SheetColumn("Depth (m)", format="0.00"),
    "returned_m3": SheetColumn("Its own peat put back (m³)", format=_M3),
    "capacity_m3": SheetColumn("Capacity (m³)", format=_M3),
    "top_m3": SheetColumn("Of that, the top (m³)", format=_M3),
    "catotelm_m3": SheetColumn("Catotelm (m³)", format=_M3),
    "cover_needed_m3": SheetColumn("Cover needed (m³)", format=_M3),
    "cover_m3": SheetColumn("Acrotelm as cover (m³)", format=_M3),
    "further_m3": SheetColumn("Other acrotelm on top (m³)", format=_M3),
    "buried_m3": SheetColumn("Acrotelm buried (m³)", format=_M3),
    "peaty_soil_m3": SheetColumn("Peaty soil (m³)", format=_M3),
    "top_left_m3": SheetColumn("Left at the top (m³)", format=_M3),
    "lower_left_m3": SheetColumn("Left beneath (m³)", format=_M3),
}
_BALANCE = {
    "layer": SheetColumn("Layer"),
    "dug_m3": SheetColumn("Dug (m³)", format=_M3),
    "reinstated_m3": SheetColumn("Put back (m³)", format=_M3),
    "to_place_m3": SheetColumn("To be placed (m³)", format=_M3),
    "placed_m3": SheetColumn("Has a place (m³)", format=_M3),
    "surplus_m3": SheetColumn("Surplus (m³)", format=_M3),
    "shortfall_m3": SheetColumn("Shortfall (m³)", format=_M3),
    "surplus_shallower_m3": SheetColumn("Surplus if shallower (m³)", format=_M3),
    "surplus_deeper_m3": SheetColumn("Surplus if deeper (m³)", format=_M3),
}
_OUTCOME = {"what": SheetColumn("What"), "value": SheetColumn("Result", format=_M3)}


class _Section:
    """One of the sheet's tables. A formula says ``[key]`` for a cell of its row, and ``[key:]`` for those above it."""

    def __init__(self, sheet: WorkbookSheet, title: str, columns: Mapping[str, SheetColumn]) -> None:
        sheet.section(title, list(columns.values()))
        self._sheet, self._letters = sheet, letters(columns)
        # Ranges start at the headings, which add nothing to a sum, so that a table with no rows needs no other case.
        self._top = self._last = sheet.row - 1

    def add(self, values: Mapping[str, Any], worked: Mapping[str, str]) -> int:
        """Write a row, and give its number. Each formula is saved with its column's value."""
        self._last = self._sheet.add(
            [
                Formula(self._expanded(worked[key]), values[key]) if key in worked else values.get(key)
                for key in self._letters
            ]
        )
        return self._last

    def cells(self, key: str) -> str:
        """The range of a column's cells, down to the last row that has been written."""
        letter = self._letters[key]
        return f"{letter}${self._top}:{letter}{self._last}"

    def name(self, name: str, key: str) -> None:
        """Name a cell of the last row."""
        self._sheet.define(name, list(self._letters).index(key), self._last)

    def _expanded(self, formula: str) -> str:
        def address(found: re.Match[str]) -> str:
            return self.cells(found[1]) if found[2] else f"{self._letters[found[1]]}{self._sheet.row}"

        return re.sub(r"\[(\w+)(:?)\]", address, formula)


def write(book: Book, assessment: Assessment) -> None:
    """Write the sheet, if the plan has volumes. The volumes dug are fixed values, and the rest are formulas."""
    plan = assessment.of(PeatManagement)
    if (balance := plan.balance) is None:
        return
    sheet = WorkbookSheet(book, "Peat plan", _WIDTHS, packaged.load("workbook.yml")["peat_plan"])
    _inputs(sheet, assessment.site.settings)
    dug = _dug(sheet, plan, assessment.site.settings)
    places = _places(sheet, balance, assessment.find(Spoil))
    _balance(sheet, plan, dug, places)
    _outcome(sheet, plan, balance, dug, places)


def _inputs(sheet: WorkbookSheet, settings: Settings) -> None:
    section, made_of = _Section(sheet, "Inputs", _INPUTS), settings.peat_management.carbon
    for name, what, value, unit in (
        ("peat_bulking", "Volume placed for each m³ dug", settings.peat_balance.bulking, ""),
        ("peat_cover", "Cover of acrotelm over catotelm", settings.peat_balance.top_m, "m"),
        ("peat_dry_density", "Dry density", made_of and made_of.dry_density_t_m3, "t/m³"),
        ("peat_carbon_fraction", "Carbon fraction", made_of and made_of.carbon_fraction, ""),
    ):
        section.add({"what": what, "value": Typed(value), "unit": unit}, {})
        section.name(name, "value")


def _dug(sheet: WorkbookSheet, plan: PeatManagement, settings: Settings) -> _Section:
    section, made_of = _Section(sheet, "What is dug", _DUG), settings.peat_management.carbon
    shared = "+".join(f"IF(to_place_{key}>0,[{key}]*placed_{key}/to_place_{key},0)" for key in LAYERS)
    worked = {
        "volume_m3": known(",".join(f"[{key}]" for key in LAYERS), "+".join(f"[{key}]" for key in LAYERS)),
        "reused_m3": known("[volume_m3]", f'IF([permanent]="no",[volume_m3],{shared})'),
        "carbon_t": known(
            "[volume_m3],peat_dry_density,peat_carbon_fraction", "[volume_m3]*peat_dry_density*peat_carbon_fraction"
        ),
        "co2_t": known("[carbon_t]", "[carbon_t]*44/12"),
    }
    for row in records(plan.dug):
        values = row | {key: Fixed(row[key]) for key in ("area_m2", *LAYERS)} | {"carbon_t": NONE, "co2_t": NONE}
        values["permanent"] = Typed("yes" if row["permanent"] else "no")
        if made_of:
            held = row["volume_m3"] * made_of.dry_density_t_m3 * made_of.carbon_fraction
            values |= {"carbon_t": held, "co2_t": held * carbon.CO2_PER_CARBON}
        section.add(values, worked)
    return section


def _places(sheet: WorkbookSheet, balance: Balance, stored: Spoil | None) -> _Section:
    section = _Section(sheet, "Where it goes, as placed, in the order of filling", _PLACES)
    first, numbers = sheet.row, {part: index for index, part in enumerate(stored.areas["part"] if stored else ())}
    for row in records(balance.places):
        values = row | {"returned_m3": Fixed(row["returned_m3"])}
        worked = _filling()
        if row["use"] in (VERGE, RESTORATION) or row["id"] not in numbers:
            values |= {"area_m2": Typed(row["area_m2"]), "depth_m": Typed(row["depth_m"])}
            worked |= _spread(row)
        else:
            worked |= _stored(row, numbers[row["id"]])
        section.add(values, worked)
    if len(balance.places):
        sheet.tint("C", appearance.BAND_TINTS, first)
    return section


def _filling() -> dict[str, str]:
    """The formulas of ``calc/placement.py``. Each place takes what those above it have left."""
    room, top = "N([capacity_m3])", "N([top_m3])"
    lower, left = f"({room}-{top})", f"{room}-[catotelm_m3]-[cover_m3]-[further_m3]-[buried_m3]"

    def fill(supply: str, key: str, most: str) -> str:
        return f"MAX(0,MIN({most},{supply}-SUM([{key}:])))"

    return {
        "top_m3": known("[capacity_m3]", "MIN([area_m2]*peat_cover,[capacity_m3])"),
        "catotelm_m3": fill("to_place_catotelm_m3", "catotelm_m3", lower),
        "cover_needed_m3": f"IF({lower}>0,{top}*[catotelm_m3]/{lower},0)",
        "cover_m3": fill("to_place_acrotelm_m3", "cover_m3", "[cover_needed_m3]"),
        "further_m3": fill("to_place_acrotelm_m3-peat_cover_placed", "further_m3", f"{top}-[cover_m3]"),
        "buried_m3": fill("to_place_acrotelm_m3-peat_acrotelm_on_top", "buried_m3", f"{lower}-[catotelm_m3]"),
        "peaty_soil_m3": fill("to_place_peaty_soil_m3", "peaty_soil_m3", left),
        "top_left_m3": f"MAX(0,{top}-[cover_m3]-[further_m3]-[peaty_soil_m3])",
        "lower_left_m3": f"MAX(0,{left}-[peaty_soil_m3]-[top_left_m3])",
    }


def _capacity(row: Row, has_none: str) -> str:
    """The formula of a place's room in m³: area times depth, less its own peat put back, or 0 if ``has_none``."""
    room = "0" if row["use"] == TEMPORARY_STORE else "MAX(0,[area_m2]*[depth_m]-[returned_m3]*peat_bulking)"
    return known("[area_m2],[depth_m]", f"IF({has_none},0,{room})")


def _spread(row: Row) -> dict[str, str]:
    """The formulas of a verge or a restoration area, by column.

    It was checked for its own area and depth, so with more of either it is not assessed.
    """
    band = quoted(row["band"])
    if row["band"] != Band.NOT_ASSESSED:
        larger = f"N([area_m2])>{row['area_m2']!r}+0.01,N([depth_m])>{row['depth_m']!r}"
        band = f"IF(OR({larger},{INPUTS_CHANGED}),{formulas.worst(band, quoted(Band.NOT_ASSESSED))},{band})"
    return {"band": band, "capacity_m3": _capacity(row, formulas.is_short("[band]"))}


def _stored(row: Row, number: int) -> dict[str, str]:
    """The formulas of a spoil area, by column.

    It follows the sheet of spoil, but is never better than in the report.
    """
    area, depth, band, passing = (spoil.cell(key, number) for key in ("area_m2", "placed_depth_m", "band", "depth_m"))
    return {
        "area_m2": known(area, area if row["outline"] is None else f"MIN({area},{row['free_m2']!r})"),
        "depth_m": known(depth, depth),
        "band": formulas.worst(band, quoted(row["band"])),
        "capacity_m3": _capacity(row, f"OR({formulas.is_short('[band]')},NOT(ISNUMBER({passing})))"),
    }


def _balance(sheet: WorkbookSheet, plan: PeatManagement, dug: _Section, places: _Section) -> None:
    section = _Section(sheet, "The balance of each layer", _BALANCE)
    filling = {"peaty_soil_m3": ["peaty_soil_m3"], "acrotelm_m3": ["cover_m3", "further_m3", "buried_m3"]}
    unfilled = {"acrotelm_m3": "top_left_m3", "catotelm_m3": "lower_left_m3"}
    *layers, whole = (
        row | {key: Fixed(row[key]) for key in ("surplus_shallower_m3", "surplus_deeper_m3")}
        for row in records(plan.by_layer)
    )
    for key, row in zip(LAYERS, layers, strict=True):
        worked = {
            "dug_m3": f"SUM({dug.cells(key)})",
            "reinstated_m3": f'SUMIF({dug.cells("permanent")},"no",{dug.cells(key)})',
            "to_place_m3": "([dug_m3]-[reinstated_m3])*peat_bulking",
            "placed_m3": f"SUM({','.join(map(places.cells, filling.get(key, [key])))})",
            "surplus_m3": "MAX(0,[to_place_m3]-[placed_m3])",
        }
        if key in unfilled:
            worked["shortfall_m3"] = f"SUM({places.cells(unfilled[key])})"
        section.add(row | {"layer": sentence(row["layer"])}, worked)
        section.name(f"to_place_{key}", "to_place_m3")
        section.name(f"placed_{key}", "placed_m3")
    section.add(whole | {"layer": "Total"}, {key: f"SUM([{key}:])" for key in list(_BALANCE)[1:-2]})
    section.name("peat_surplus", "surplus_m3")


def _outcome(sheet: WorkbookSheet, plan: PeatManagement, balance: Balance, dug: _Section, places: _Section) -> None:
    section = _Section(sheet, "The outcome", _OUTCOME)

    def add(what: str, value: object, formula: str) -> None:
        section.add({"what": what, "value": NONE if value is None else value}, {"value": formula})

    add("Acrotelm used as cover (m³)", balance.places["cover_m3"].sum(), f"SUM({places.cells('cover_m3')})")
    section.name("peat_cover_placed", "value")
    lacking = f"SUM({places.cells('cover_needed_m3')})-peat_cover_placed"
    add("Cover that is lacking (m³)", balance.cover_lacking_m3, lacking)
    section.name("peat_cover_lacking", "value")
    on_top = balance.places["cover_m3"].sum() + balance.places["further_m3"].sum()
    add("All acrotelm on top (m³)", on_top, f"peat_cover_placed+SUM({places.cells('further_m3')})")
    section.name("peat_acrotelm_on_top", "value")
    made_of = "peat_dry_density,peat_carbon_fraction"
    add("Stock of carbon in what is dug (t)", plan.carbon_t, known(made_of, f"SUM({dug.cells('carbon_t')})"))
    add("That stock as CO₂ (t)", plan.co2_t, known(made_of, f"SUM({dug.cells('co2_t')})"))

    bands, sized = places.cells("band"), f"({places.cells('area_m2')}<>0)"
    failing = "+".join(f'COUNTIF({bands},"{band}")' for band in (Band.UNSTABLE, Band.MARGINAL))
    unchecked = f'SUMPRODUCT(({bands}="{Band.NOT_ASSESSED}")*{sized})'
    has_gaps = balance.incomplete or balance.unmeasured or balance.base_not_reached
    in_doubt = f"OR({failing}+{unchecked}>0,peat_cover_lacking>={LEAST_M3})"
    with_room = '"unproven"' if has_gaps else f'IF({in_doubt},"unproven","sufficient")'
    add("The room for what is dug is", balance.verdict, f'IF(peat_surplus>={LEAST_M3},"insufficient",{with_room})')
    section.name("peat_verdict", "value")
