"""The sheets of floating roads: on the peat as it is, and with the weak layer that is supposed at its base.

The report tries 400 thicknesses of block for extrusion. Within one soil the factor is (at² + bt + c) ÷ (at² + dt − e),
which has one minimum, so the thickness that the report chose is the root of a quadratic, rounded to its steps.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.road_checks import peat_of
from peatdocs.assessment.results import Check, Need
from peatdocs.calc import floating_road
from peatdocs.calc.arrays import safety_ratio
from peatdocs.calc.bands import Band
from peatdocs.calc.floating_road import Peat
from peatdocs.formats import NONE
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings import Settings
from peatdocs.inputs.site import Site
from peatdocs.publish.office.workbook import formulas, slope
from peatdocs.publish.office.workbook.formulas import DASH, INFINITY, INPUTS_CHANGED, known
from peatdocs.publish.office.workbook.inherited import Inherited
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.parameters import UNDRAINED_SOIL, Parameters
from peatdocs.publish.office.workbook.sheet import FIRST_ROW, Book, SheetColumn
from peatdocs.publish.office.workbook.table import CHANGED, ROW, SOURCE, STALE, SheetTable

_STEPS = 400
_INPUTS = {
    **{key: slope.INPUTS[key] for key in ("peat_depth_m", "slope_deg", *UNDRAINED_SOIL)},
    "crust_m": SheetColumn("Crust (m)", 7.5, "0.00", "Inputs"),
    "crust_cu_kpa": SheetColumn("Crust’s cᵤ (kPa)", 9, "0.0#", "Inputs"),
    "width_m": SheetColumn("Width (m)", 8, "0.0#", "Inputs"),
    "fill_m": SheetColumn("Fill (m)", 7, "0.00", "Inputs"),
    "fill_unit_weight_kn_m3": SheetColumn("Fill’s γ (kN/m³)", 9, "0.0#", "Inputs"),
    "live_load_kpa": SheetColumn("Live load (kPa)", 8, "0.0#", "Inputs"),
}
_FACTORS = {
    key: SheetColumn(key.capitalize(), 11, "0.00", "Factor") for key in ("sliding", "bearing", "extrusion", "governing")
}
_STRENGTH = {
    "body": SheetColumn("Under the crust (m)", 10, "0.00"),
    "mean_cu_kpa": SheetColumn("Mean cᵤ (kPa)", 9, "0.00"),
}
_LOADS = {
    "greatest": SheetColumn("S (kPa)", 8, "0.0", "Greatest load"),
    "max_live_load_kpa": SheetColumn("Live (kPa)", 8, "0.00", "Greatest load"),
}
_ROADS = {
    "id": SheetColumn("Road", 30),
    "material": SheetColumn("Material", 11),
    **_INPUTS,
    "load_kpa": SheetColumn("Load S (kPa)", 8.5, "0.0"),
    **_STRENGTH,
    "block_m": SheetColumn("t (m)", 7, "0.00", "Extrusion, in kN/m"),
    **{
        f"{name.lower()}_kn_m": SheetColumn(name, 7, "0.0", "Extrusion, in kN/m") for name in ("Rha", "Rhp", "Rr", "Rs")
    },
    **_FACTORS,
    "band": SheetColumn("Band", 14),
    **_LOADS,
    "stale": STALE,
    "changed": CHANGED,
    "source": SOURCE,
}
_WEAK = {
    "id": SheetColumn("Road", 30),
    "weak": SheetColumn("Thickness (m)", 11, "0.00", "Weak layer"),
    "weak_cu": SheetColumn("cᵤ (kPa)", 7, "0.0#", "Weak layer"),
    "body": SheetColumn("Between it and the crust (m)", 13, "0.00"),
    "mean_cu_kpa": _STRENGTH["mean_cu_kpa"],
    "upper_m": SheetColumn("Above it", 10, "0.00", "Block’s t (m)"),
    "lower_m": SheetColumn("Into it", 10, "0.00", "Block’s t (m)"),
    "upper": SheetColumn("Above it", 10, "0.00", "Block’s factor"),
    "lower": SheetColumn("Into it", 10, "0.00", "Block’s factor"),
    **_FACTORS,
    "short": SheetColumn("Under its target", 10),
    **_LOADS,
}


def write(
    book: Book, floating: FloatingRoads, site: Site, parameters: Parameters, inherited: Inherited
) -> Iterator[Live]:
    """Write both sheets, and give the check of each typed road and of the worst place of each mapped one."""
    table, weak = SheetTable(book, "Floating roads", _ROADS, typed=_INPUTS), SheetTable(book, "Weak layer", _WEAK)
    roads, worked = records(floating.roads), _formulas()
    if_weak = _weak_formulas({key: table.cell(key, ROW) for key in _ROADS})
    typed = site.tables.get("floating_roads")
    own_crust = set() if typed is None else set(typed["id"][typed["crust_cu_kpa"].notna()])
    sectioned = set(floating.to_section["id"])
    for road in roads:
        own = parameters.soil(road, UNDRAINED_SOIL)
        if road["id"] not in own_crust and road["crust_cu_kpa"] == road["cu_kpa"]:
            own["crust_cu_kpa"] = "[cu_kpa]"
        own["changed"] = formulas.yes_if(formulas.changed(road, _INPUTS, own))
        if road["mapped"]:
            own["stale"] = formulas.yes_if(INPUTS_CHANGED)
        else:
            may_need_section = road["section"] and road["id"] not in sectioned  # It might, on other ground.
            if changes := [*inherited.of_soil(road), *(['[changed]="yes"'] if may_need_section else [])]:
                own["stale"] = formulas.yes_if(*changes)
        table.add(road | _values(road, site.settings), worked | own | {"band": _band(road)})
        weak.add(_weak_values(road, site.settings), if_weak)
    parameters.watch(table.cells("changed"))
    table.close("band")
    weak.close()
    # A mapped road has several rows, of which the first governs. So each check runs from one such row to the next.
    firsts = [index for index, road in enumerate(roads) if road["governs"]]
    for first, end in pairwise([*firsts, len(roads)]):
        yield _check(roads[first], site.settings, table, FIRST_ROW + first, FIRST_ROW + end - 1)


def _check(road: Row, settings: Settings, table: SheetTable, first: int, last: int) -> Live:
    need = Need.FLOATING_LINE if road["mapped"] else Need.FLOATING
    limit = settings.floating_roads.acceptable_fos
    return Live(
        Check(Need.FLOATING.value, road["id"], road["governing"], limit, Band(road["band"]), road["part"], need),
        formulas.lowest(table.cells("governing", first, last)),
        "road_limit",
        formulas.worst(*(table.cell("band", row) for row in range(first, last + 1))),
        table.where(first, last),
        stale=(f'{table.cell("stale", first)}="yes"',),
    )


def _band(road: Row) -> str:
    band = formulas.band("[governing]", "road_limit")
    return formulas.unless_stale(
        band if road["depth_lower_bound"] else formulas.unless_bare(band, "[peat_depth_m]"), "[stale]"
    )


def _formulas() -> dict[str, str]:
    """The formulas of the sheet of floating roads, by column."""
    at = {key: f"[{key}]" for key in _ROADS}
    given = f"AND(N([peat_depth_m])>0,COUNT([peat_depth_m]:[live_load_kpa])={len(_INPUTS)})"
    weight, side = "[unit_weight_kn_m3]*[block_m]/2", "2*[cu_kpa]"
    return _factors(at, base="[cu_kpa]") | {
        "load_kpa": "[fill_m]*[fill_unit_weight_kn_m3]+live_load_factor*[live_load_kpa]",
        "body": f"IF({given},MAX([peat_depth_m]-[crust_m],0),{DASH})",
        "mean_cu_kpa": known("[body]", "(([peat_depth_m]-[body])*[crust_cu_kpa]+[body]*[cu_kpa])/[peat_depth_m]"),
        "block_m": _block_in_body(at),
        "rha_kn_m": known("[block_m]", f"([load_kpa]+{weight}-{side})*[block_m]"),
        "rhp_kn_m": known("[block_m]", f"({weight}+{side})*[block_m]"),
        **dict.fromkeys(("rr_kn_m", "rs_kn_m"), known("[block_m]", "[cu_kpa]*[width_m]/2")),
        "extrusion": known("[body]", f"IF(ISNUMBER([block_m]),([rhp_kn_m]+[rr_kn_m]+[rs_kn_m])/[rha_kn_m],{INFINITY})"),
        "greatest": _greatest(at, "road_limit", "[cu_kpa]", "[body]", "[cu_kpa]*[body]", "[cu_kpa]*[width_m]"),
    }


def _weak_formulas(at: dict[str, str]) -> dict[str, str]:
    """The formulas of the sheet for the weak layer. ``at`` has the same road's cells on the sheet of roads."""
    depth, cu, weight, load = (at[key] for key in ("peat_depth_m", "cu_kpa", "unit_weight_kn_m3", "load_kpa"))
    faces = f"{at['width_m']}/2*(IF([body]>0,{cu},[weak_cu])+[weak_cu])"
    whole, excess = "([body]+[weak])", f"2*({cu}-[weak_cu])*[body]"

    def ratio(block: str, side: str, resisting: str) -> str:
        own = f"{weight}*{block}^2/2"
        found = f"({own}+2*{side}+{resisting})/({own}-2*{side}+{load}*{block})"
        return known("[body]", f"IF(ISNUMBER({block}),{found},{INFINITY})")

    drives = f"{weight}*{whole}^2/2+({load}-2*[weak_cu])*{whole}>{excess}"
    lower = _thickness(load, weight, "[weak_cu]", f"({excess}+{faces})", excess, "[body]", "[weak]")
    crust = f"({depth}-{whole})*{at['crust_cu_kpa']}"
    return _factors(at, base="[weak_cu]") | {
        "weak": known(at["body"], f"MIN(weak_thickness,{depth})"),
        "weak_cu": known(at["body"], f"MIN(weak_cu,{cu})"),
        "body": known(at["body"], f"MAX({depth}-[weak]-{at['crust_m']},0)"),
        "mean_cu_kpa": known("[body]", f"({crust}+[body]*{cu}+[weak]*[weak_cu])/{depth}"),
        "upper_m": _block_in_body(at),
        "upper": ratio("[upper_m]", f"{cu}*[upper_m]", f"{cu}*{at['width_m']}"),
        "lower_m": known("[body]", f"IF({drives},{lower},{DASH})"),
        "lower": ratio("[lower_m]", f"({cu}*[body]+[weak_cu]*([lower_m]-[body]))", faces),
        "extrusion": formulas.lowest("[upper]:[lower]"),
        "short": known("[body]", formulas.yes_if("[governing]<road_limit_weak")),
        "greatest": _greatest(at, "road_limit_weak", "[weak_cu]", whole, f"({cu}*[body]+[weak_cu]*[weak])", faces),
    }


def _factors(at: dict[str, str], base: str) -> dict[str, str]:
    """The formulas that the two sheets share. ``base`` is the strength on the base."""
    load, angle = at["load_kpa"], f"RADIANS({at['slope_deg']})"
    stress = f"({at['unit_weight_kn_m3']}*{at['peat_depth_m']}+{load})*SIN({angle})*COS({angle})"
    spare = f"([greatest]-{at['fill_m']}*{at['fill_unit_weight_kn_m3']})/live_load_factor"
    return {
        "sliding": known("[body]", f"IF({at['slope_deg']}=0,{INFINITY},{base}/({stress}))"),
        "bearing": known("[body]", f"IF({load}>0,bearing_capacity_factor*[mean_cu_kpa]/{load},{INFINITY})"),
        "governing": formulas.lowest("[sliding]:[extrusion]"),
        "max_live_load_kpa": known("[body]", f"IF({spare}>=0,{spare},{DASH})"),
    }


def _block_in_body(at: dict[str, str]) -> str:
    """The formula of the worst block's thickness, above any weak layer. It is a dash if no block is driven outwards."""
    load, weight, cu = at["load_kpa"], at["unit_weight_kn_m3"], at["cu_kpa"]
    critical = _thickness(load, weight, cu, f"{cu}*{at['width_m']}", "0", "0", "[body]")
    return known("[body]", f"IF(AND([body]>0,{load}+{weight}*[body]/2>2*{cu}),{critical},{DASH})")


def _thickness(load: str, weight: str, cu: str, c: str, e: str, top: str, layer: str) -> str:
    """The thickness with the lowest factor, for a block whose base is in a ``layer`` that starts at ``top``.

    For a thickness t, the factor is (γt²/2 + 2cu·t + c) / (γt²/2 + (load − 2cu)·t − e), where ``c`` and ``e`` are the
    forces that do not depend on t. Its slope is zero at the root of a quadratic, which is rounded to the steps that the
    report tries. Unless the load exceeds 4cu there is no such root, and the thickest block is the worst.
    """
    step, net = f"({layer}/{_STEPS})", f"({load}-4*{cu})"
    p = f"({c}+{e})/{net}"
    # The last term makes the nearer step the one with the lower factor.
    root = f"{p}+SQRT(({p})^2+2*({c}*({load}-2*{cu})+2*{cu}*{e})/({weight}*{net})+{step}^2/4)"
    steps = f"MEDIAN(IF({top}>0,0,1),ROUND(({root}-{top})/{step},0),{_STEPS})"
    return f"{top}+IF({net}>0,{steps}*{step},{layer})"


def _greatest(at: dict[str, str], limit: str, base: str, block: str, side: str, faces: str) -> str:
    """The formula of the greatest load, in kPa: the least at which sliding, bearing or extrusion is at its limit.

    For extrusion that is always on the thickest ``block``. ``base`` is the strength on the base, ``side`` the sum of cu
    times thickness down the block, and ``faces`` the resistance on its top and bottom.
    """
    weight, angle = at["unit_weight_kn_m3"], f"RADIANS({at['slope_deg']})"
    sliding = f"{base}/{limit}/(SIN({angle})*COS({angle}))-{weight}*{at['peat_depth_m']}"
    own = f"{weight}*{block}^2/2"
    extrusion = f"(({own}+2*{side}+{faces})/{limit}-{own}+2*{side})/{block}"
    bearing = f"bearing_capacity_factor*[mean_cu_kpa]/{limit}"
    return known("[body]", f"MIN(IF({at['slope_deg']}>0,{sliding},1E+99),{bearing},IF({block}>0,{extrusion},1E+99))")


def _values(road: Row, settings: Settings) -> Row:
    """The values of the columns that the results do not hold, such as the steps towards a road's factors."""
    values = {"stale": "no", "changed": "no", "source": f"{road['file']}, line {road['line']}"}
    if math.isnan(road["governing"]):
        return values | {"body": math.nan, "greatest": math.nan}
    peat = peat_of(road)
    return values | {"body": peat.body, "greatest": _load(peat, road, settings, settings.floating_roads.acceptable_fos)}


def _weak_values(road: Row, settings: Settings) -> Row:
    values = dict.fromkeys(_WEAK, math.nan) | {key: road[f"{key}_weak"] for key in _WEAK if f"{key}_weak" in road}
    if math.isnan(road["governing"]):
        return values | {"id": road["id"], "short": NONE}
    layer, limit = settings.weak_layer, settings.floating_roads.acceptable_fos_weak
    peat = peat_of(road).with_weak_layer(cu=layer.cu_kpa, thickness=layer.thickness_m)
    upper = floating_road.extrusion(
        Peat(peat.body, peat.unit_weight, peat.cu), load=road["load_kpa"], width=road["width_m"]
    )
    return values | {
        **{key: getattr(peat, key) for key in ("weak", "weak_cu", "body")},
        "id": road["id"],
        "upper_m": upper.thickness,
        "upper": upper.factor,
        **_block_into_layer(peat, road),
        "short": "yes" if road["governing_weak"] < limit else "no",
        "greatest": _load(peat, road, settings, limit),
    }


def _block_into_layer(peat: Peat, road: Row) -> dict[str, float]:
    """The lowest factor against extrusion of any block whose base is in the weak layer, and its thickness in m."""
    into = np.linspace(0, peat.weak, _STEPS + 1)[0 if peat.body else 1 :]  # No block may have zero thickness.
    block = peat.body + into
    side = peat.cu * peat.body + peat.weak_cu * into
    weight = peat.unit_weight * block**2 / 2
    faces = (peat.cu if peat.body else peat.weak_cu) + peat.weak_cu
    resisting = weight + 2 * side + faces * road["width_m"] / 2
    driving = weight - 2 * side + road["load_kpa"] * block
    factors = safety_ratio(resisting, driving)
    return {"lower": factors.min(), "lower_m": block[factors.argmin()] if np.isfinite(factors).any() else math.nan}


def _load(peat: Peat, road: Row, settings: Settings, limit: float) -> float:
    nc = settings.floating_roads.bearing_capacity_factor
    return floating_road.greatest_load(
        peat, slope_deg=road["slope_deg"], width=road["width_m"], limit=limit, bearing_capacity_factor=nc
    )
