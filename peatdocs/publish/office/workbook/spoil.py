"""The sheets of spoil areas, and of the table for siting a floating repository."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.earthworks.spoil_rules import RETAINED, checks_of
from peatdocs.assessment.earthworks.spoil_table import DesignTable
from peatdocs.assessment.earthworks.with_soils import footprint_of
from peatdocs.assessment.results import Check, Need
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import SHORT, Band
from peatdocs.formats import NONE
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.publish.office.workbook import formulas, slope
from peatdocs.publish.office.workbook.formulas import DASH, INFINITY, INPUTS_CHANGED, known, quoted
from peatdocs.publish.office.workbook.ground import GroundSheet
from peatdocs.publish.office.workbook.inherited import Inherited
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.parameters import UNDRAINED_SOIL, Parameters
from peatdocs.publish.office.workbook.scoring import Steps
from peatdocs.publish.office.workbook.sheet import FIRST_ROW, Book, SheetColumn, letters
from peatdocs.publish.office.workbook.table import CHANGED, SOURCE, STALE, SheetTable

_INPUTS = {
    **{key: slope.INPUTS[key] for key in ("peat_depth_m", "slope_deg", *UNDRAINED_SOIL)},
    "placed_depth_m": SheetColumn("Placed d (m)", 8.5, "0.00", "Inputs"),
}
_COLUMNS = {
    "id": SheetColumn("Area", 20),
    "kind": SheetColumn("Kind", 12),
    "material": SheetColumn("Material", 11),
    **_INPUTS,
    "area_m2": SheetColumn("Area (m²)", 8, "#,##0", "Inputs"),
    "road_gradient_deg": SheetColumn("Road’s gradient (°)", 10, "0.0#", "Inputs"),
    "shear": slope.INPUTS["shear"],
    "fos": SheetColumn("Floating", 10, "0.00", "Factor"),
    "fos_detailed": SheetColumn("Detailed", 10, "0.00", "Factor"),
    "fos_unsupported": SheetColumn("Without the road", 10, "0.00", "Factor"),
    "ground_factor": SheetColumn("Bare ground", 9, "0.00", "Factor"),
    "allowed_depth_m": SheetColumn("Depth allowed (m)", 10, "0.00"),
    "by_factor": SheetColumn("By its factor", 14, "", "Band"),
    "by_rules": SheetColumn("By the rules", 14, "", "Band"),
    "bund_band": SheetColumn("Of its bund or sides", 14, "", "Band"),
    "band": SheetColumn("In all", 14, "", "Band"),
    "depth_m": SheetColumn("Depth that passes (m)", 10, "0.00"),
    "volume_m3": SheetColumn("Volume (m³)", 10, "#,##0"),
    "capacity_m3": SheetColumn("Capacity (m³)", 10, "#,##0"),
    "stale": STALE,
    "changed": CHANGED,
    "source": SOURCE,
}
_LOADED = {"floating": ("fos", "spoil_limit"), "upslope": ("fos_unsupported", "spoil_limit_unsupported")}
"""For the kinds that load the slope: the column of the factor, and the name of its limit."""
_REDUCED = "MIN([cu_kpa]/spoil_strength_factor,weak_cu)"
_GIVEN = ",".join(f"[{key}]" for key in _INPUTS)


def write(
    book: Book, spoil: Spoil, layout: Layout, ground: GroundSheet | None, parameters: Parameters, inherited: Inherited
) -> Iterator[Live]:
    """Write the sheets, and give each area's checks. The ground under a retained area goes on the sheet of ground."""
    table = SheetTable(book, "Spoil", _COLUMNS, typed=(*_INPUTS, "area_m2", "road_gradient_deg"))
    areas = records(spoil.areas)
    for area in areas:
        checks, soil = list(checks_of(area, spoil.scheme)), parameters.soil(area, UNDRAINED_SOIL)
        if area["kind"] in RETAINED:
            assert ground
            column, limit = "ground_factor", ground.table.cell("limit", ground.table.row)
            worked = _retained(area, table, ground)
        else:
            column, limit = _LOADED[area["kind"]]
            worked = _loaded(area["kind"], parameters.allowances[area["kind"]])
            worked |= {key: known(_GIVEN, f"MIN({worked[key]},{area[key]!r})") for key in area["from_elsewhere"]}
        mapped = footprint_of(layout.by_id[area["part"]], layout) is not None
        stale = (INPUTS_CHANGED,) if mapped else tuple(inherited.of_soil(area))
        worked |= soil | _outcome(area, worked["depth_m"], soil, stale, mapped=mapped)
        row = table.add(area | _values(area, checks, worked), worked)
        factor, band, by_rules = (table.cell(key, row) for key in (column, "by_factor", "by_rules"))
        live = Live(checks[0], factor, limit, band, table.where(row), stale=stale)
        yield from [live] if area["kind"] in RETAINED else [live, _of_rules(live, checks[1:], by_rules)]
    parameters.watch(table.cells("changed"))
    table.close("by_factor", "by_rules", "bund_band", "band")
    if design := spoil.design_table:
        soils = [(area["kind"], area["cu_kpa"], area["unit_weight_kn_m3"]) for area in areas]
        weakest = FIRST_ROW + soils.index(("floating", design.cu, design.unit_weight))
        soil = {key: table.cell(key, weakest) for key in UNDRAINED_SOIL}
        _write_design(book, design, soil, parameters.allowances["floating"])


def cell(key: str, number: int) -> str:
    """The address of a cell in the row of an area. The areas count from 0."""
    return f"'Spoil'!{letters(_COLUMNS)[key]}{FIRST_ROW + number}"


def _values(area: Row, checks: Sequence[Check], worked: Mapping[str, str]) -> Row:
    """The values of an area's columns that the results do not hold, with a dash where its kind has none."""
    by_kind = ("fos", "fos_detailed", "fos_unsupported", "ground_factor", "allowed_depth_m")
    return {key: NONE for key in by_kind if key not in worked} | {
        "shear": slope.shear(area["slope_deg"]),
        "by_factor": checks[0].band,
        "by_rules": checks[1].band if len(checks) > 1 else NONE,
        "bund_band": area["bund_band"] or NONE,
        "stale": "no",
        "changed": "no",
        "source": f"{area['file']}, line {area['line']}",
    }


def _of_rules(by_factor: Live, made: Sequence[Check], band: str) -> Live:
    """The check of the rules of placement, which is made once the area has a slope."""
    awaited = replace(by_factor.check, method=Need.SPOIL.value, factor=math.nan, limit=math.nan)
    return replace(
        by_factor,
        check=made[0] if made else awaited,
        factor=DASH,
        limit=DASH,
        band=band,
        counts=f"{band}<>{DASH}",
        counts_now=bool(made),
    )


def _retained(area: Row, table: SheetTable, ground: GroundSheet) -> dict[str, str]:
    """Write the ground under a retained area on the sheet of ground, and give the area's formulas, which follow it."""
    here = {key: table.cell(key, table.row) for key in ("peat_depth_m", "slope_deg", *UNDRAINED_SOIL)}
    place = pd.DataFrame([area | {"place": area["id"], "remark": "The ground at a spoil area"}])
    factor, band = (ground.table.cell(key, ground.table.row) for key in ("factor", "band"))
    unprobed = area["depth_lower_bound"] and area["peat_depth_m"] == 0
    ground.add(place, {key: known(cell, cell) for key, cell in here.items()}, probed=not unprobed)
    short = ",".join(f'[by_factor]="{each}"' for each in sorted(SHORT))
    return {"ground_factor": factor, "by_factor": band, "depth_m": f"IF(OR({short}),0,[placed_depth_m])"}


def _loaded(kind: str, allowances: Steps) -> dict[str, str]:
    """The formulas of an area whose spoil loads the slope, by column: its factors, rules and passing depth."""
    column, limit = _LOADED[kind]
    allowed, broken = known("[slope_deg]", allowances.lookup("[slope_deg]")), "[placed_depth_m]>[allowed_depth_m]"
    worked, greatest = {column: _factor("[cu_kpa]")}, _greatest_depth("[cu_kpa]", limit)
    if kind == "upslope":
        allowed = f"IF(N([road_gradient_deg])>=spoil_road_gradient,0,{allowed})"
    else:
        worked["fos_detailed"] = _factor(_REDUCED)
        broken = f"OR({broken},[fos_detailed]<spoil_limit_detailed)"
        greatest = f"MIN({greatest},{_greatest_depth(_REDUCED, 'spoil_limit_detailed')})"
    most = f"MIN([placed_depth_m],[allowed_depth_m],IF([slope_deg]=0,1E+99,INT(100*{greatest})/100))"
    passes = f'AND([by_factor]="{Band.ACCEPTABLE}",[by_rules]="{Band.ACCEPTABLE}")'
    return worked | {
        "allowed_depth_m": allowed,
        "by_factor": formulas.band(f"[{column}]", limit),
        "by_rules": known("[allowed_depth_m]", f'IF({broken},"{Band.MARGINAL}","{Band.ACCEPTABLE}")'),
        "depth_m": known(_GIVEN, f"IF({passes},[placed_depth_m],{most})"),
    }


def _factor(cu: str) -> str:
    """The formula of the undrained factor with the spoil placed, at a strength ``cu``."""
    stress = "[unit_weight_kn_m3]*([peat_depth_m]+spoil_load_factor*[placed_depth_m])*[shear]"
    return known(_GIVEN, f"IF([slope_deg]=0,{INFINITY},{cu}/({stress}))")


def _greatest_depth(cu: str, limit: str) -> str:
    """The formula of the depth of spoil, in m, at which that factor equals ``limit``."""
    return f"MAX(({cu}/{limit}/([unit_weight_kn_m3]*[shear])-[peat_depth_m])/spoil_load_factor,0)"


def _outcome(area: Row, depth: str, soil: Mapping[str, str], stale: tuple[str, ...], *, mapped: bool) -> dict[str, str]:
    """The formulas that every kind of area has, by column.

    A bund's band comes from a search, and a mapped area's row is the worst of several places. No formula can repeat
    either, so a change puts them out of date. ``stale`` has the conditions for the row itself.
    """
    band, worked = formulas.worst("[by_factor]", "[by_rules]", "[bund_band]"), {}
    if area["section_band"]:
        band = formulas.worst(band, quoted(area["section_band"]))
    if stale := (INPUTS_CHANGED,) if area["bund_band"] else stale:
        worked["stale"], band = formulas.yes_if(*stale), formulas.unless_stale(band, "[stale]")
    if area["bund_band"]:
        worked["bund_band"] = formulas.unless_stale(quoted(area["bund_band"]), "[stale]")
    if mapped and not math.isnan(area["depth_m"]):  # Another of its places may take less.
        depth = known(_GIVEN, f"MIN({depth},{area['depth_m']!r})")
    return worked | {
        "shear": formulas.shear("[slope_deg]"),
        "band": band,
        "depth_m": "0" if area["bund_band"] in SHORT or area["section_band"] in SHORT else depth,
        "volume_m3": known("[area_m2],[placed_depth_m]", "[area_m2]*[placed_depth_m]"),
        "capacity_m3": known("[area_m2],[depth_m]", "[area_m2]*[depth_m]"),
        "changed": formulas.yes_if(formulas.changed(area, (*_INPUTS, "road_gradient_deg"), soil)),
    }


def _write_design(book: Book, design: DesignTable, soil: Mapping[str, str], allowances: Steps) -> None:
    """Write the table for siting a floating repository: its factor for each slope and each depth of peat."""
    depths = {f"depth {index}": depth for index, depth in enumerate(design.depths)}
    columns = {
        "slope_deg": SheetColumn("Slope β (°)", 13, "0.0"),
        "placed_depth_m": SheetColumn("Placed d (m)", 14, "0.00"),
    }
    columns |= {
        key: SheetColumn(f"{depth:.1f}", 8, "0.00", "Factor, by depth of peat (m)") for key, depth in depths.items()
    }
    table, worked = SheetTable(book, "Spoil table", columns), {"placed_depth_m": allowances.lookup("[slope_deg]")}
    for key, depth in depths.items():
        stress = f"{soil['unit_weight_kn_m3']}*({depth}+spoil_load_factor*[placed_depth_m])"
        worked[key] = f"{soil['cu_kpa']}/({stress}*SIN(RADIANS([slope_deg]))*COS(RADIANS([slope_deg])))"
    for _, cells in design.cells.groupby("slope_deg"):
        table.add(records(cells[:1])[0] | dict(zip(depths, cells["fos"], strict=True)), worked)
    table.close()
