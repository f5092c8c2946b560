"""The columns and formulas of the infinite slope, for each sheet that works it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import CASES, UNDRAINED, SoilValues
from peatdocs.inputs.settings.analysis import AnalysisSettings
from peatdocs.publish.office.workbook import formulas
from peatdocs.publish.office.workbook.formulas import DASH, INFINITY
from peatdocs.publish.office.workbook.parameters import partial_name
from peatdocs.publish.office.workbook.sheet import SheetColumn

INPUTS = {
    "peat_depth_m": SheetColumn("Depth z (m)", 7.5, "0.00", "Inputs"),
    "slope_deg": SheetColumn("Slope β (°)", 7.5, "0.0#", "Inputs"),
    "unit_weight_kn_m3": SheetColumn("γ (kN/m³)", 8.5, "0.0#", "Inputs"),
    "cu_kpa": SheetColumn("cᵤ (kPa)", 7, "0.0#", "Inputs"),
    "cohesion_kpa": SheetColumn("c′ (kPa)", 7, "0.0#", "Inputs"),
    "friction_angle_deg": SheetColumn("φ′ (°)", 7, "0.0#", "Inputs"),
    "shear": SheetColumn("sin β cos β", 8, "0.0000"),
}


def columns(analysis: AnalysisSettings) -> dict[str, SheetColumn]:
    """The inputs and the factors, by key. With two combinations, each has its four factors before the lower ones."""
    combinations, name = list(cases.combinations(analysis)), analysis.factor_name.capitalize()
    found = dict(INPUTS)
    if len(combinations) > 1:
        for combination in combinations:
            found |= {f"{combination} {case}": column for case, column in case_columns(combination).items()}
    return found | case_columns(name) | {"governing": SheetColumn("Governing", 11, "0.00", name)}


def case_columns(group: str) -> dict[str, SheetColumn]:
    """A column for each of the four cases."""
    return {
        case: SheetColumn(case.replace("_", " ").capitalize(), 12.5 if case in UNDRAINED else 10, "0.00", group)
        for case in CASES
    }


def values(analysis: AnalysisSettings, rows: pd.DataFrame) -> dict[str, Any]:
    """What the formulas come to, by column."""
    given = (analysis, SoilValues.of_rows(rows), rows["peat_depth_m"], rows["slope_deg"])
    found, combinations = cases.factors(*given), cases.combinations(analysis)
    found["governing"] = cases.governing(found)
    found["shear"] = shear(rows["slope_deg"])
    if len(combinations) > 1:
        for name, partial in combinations.items():
            found |= {f"{name} {case}": factors for case, factors in cases.factors_under(partial, *given).items()}
    return found


def shear(slope_deg: Any) -> Any:
    """sin β cos β."""
    return np.sin(np.radians(slope_deg)) * np.cos(np.radians(slope_deg))


def factor_formulas(analysis: AnalysisSettings) -> dict[str, str]:
    """The formula of each column that is not an input."""
    at, combinations = {key: f"[{key}]" for key in INPUTS}, list(cases.combinations(analysis))
    found = {"shear": formulas.shear("[slope_deg]")}
    if len(combinations) == 1:
        found |= {case: factor(case, combinations[0] if analysis.eurocode else "", at) for case in CASES}
    else:
        found |= {f"{name} {case}": factor(case, name, at) for name in combinations for case in CASES}
        for case in CASES:
            first, second = (f"[{name} {case}]" for name in combinations)
            found[case] = f"IF(ISNUMBER({first}),MIN({first},{second}),{first})"
    return found | {"governing": formulas.lowest("[undrained_1]:[drained_2]")}


def factor(case: str, combination: str, at: Mapping[str, str]) -> str:
    """One factor, from the inputs at these addresses. Without a combination, it has no partial factors."""

    def by(operator: str, key: str) -> str:
        """Such as ``/partial_cu_2``, which applies one partial factor. Empty without a combination."""
        return operator + partial_name(key, combination) if combination else ""

    depth, slope, weight = at["peat_depth_m"], at["slope_deg"], at["unit_weight_kn_m3"]
    surcharge = f"+surcharge{by('*', 'surcharge')}" if case.endswith("2") else ""
    stress = f"{weight}*{depth}{by('*', 'permanent')}{surcharge}"
    if case in UNDRAINED:
        needs, strength = [at["cu_kpa"]], at["cu_kpa"] + by("/", "cu")
    else:
        needs = [at["cohesion_kpa"], at["friction_angle_deg"]]
        uplift = f"water_unit_weight*water_level*{depth}{by('*', 'permanent')}"
        friction = f"MAX({stress}-{uplift},0)*COS(RADIANS({slope}))^2*TAN(RADIANS({needs[1]})){by('/', 'friction')}"
        strength = f"({needs[0]}{by('/', 'cohesion')}+{friction})"
    bracketed = f"({stress})" if surcharge else stress
    ratio = f"{strength}/({bracketed}*{at['shear']})"
    known = f"AND(N({depth})>0,COUNT({slope},{','.join(needs)})={len(needs) + 1})"
    return f"IF({known},IF({slope}=0,{INFINITY},{ratio}),{DASH})"


def critical(undrained: str, drained: str) -> tuple[str, str]:
    """The formulas of the factor that sets the band and of its limit, as :func:`cases.critical` chooses them.

    They are given the ranges of the undrained and of the drained factors, either of which may hold only text.
    """
    first, second = f"MIN({undrained})", f"MIN({drained})"
    worse = f"IF(MIN({undrained},{drained})<1,{first}<={second},{first}/limit_undrained<={second}/limit)"
    on_flat = f"OR(COUNTIF({undrained},{INFINITY})>0,COUNTIF({drained},{INFINITY})=0)"
    chosen = f"IF(COUNT({drained})=0,OR(COUNT({undrained})>0,{on_flat}),AND(COUNT({undrained})>0,{worse}))"
    return (
        f"IF({chosen},{formulas.lowest(undrained)},{formulas.lowest(drained)})",
        f"IF({chosen},limit_undrained,limit)",
    )
