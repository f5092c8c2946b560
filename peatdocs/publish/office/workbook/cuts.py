"""The sheet of cut faces.

With φ = 0, a face's factor is a stability number times cu/γH. A search finds the number, which depends only on the
face's shape, so the factors follow a change of strength exactly.
"""

import math
from collections.abc import Iterator

from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.results import Check
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.bands import Band, band
from peatdocs.inputs.field_data.row_findings import Row, records
from peatdocs.inputs.settings.analysis import AnalysisSettings
from peatdocs.publish.office.workbook import formulas, slope
from peatdocs.publish.office.workbook.factors import Factors
from peatdocs.publish.office.workbook.formulas import INFINITY, known
from peatdocs.publish.office.workbook.inherited import Inherited
from peatdocs.publish.office.workbook.live import Live
from peatdocs.publish.office.workbook.parameters import UNDRAINED_SOIL, Parameters, partial_name
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn
from peatdocs.publish.office.workbook.table import CHANGED, SOURCE, STALE, SheetTable

_SLIPS = {"moment": ("Moment", 10), "horizontal": ("Horizontal", 12), "cracked": ("Cracked", 10)}
_COLUMNS = {
    "id": SheetColumn("Face", 20),
    "material": SheetColumn("Material", 11),
    "face_height_m": SheetColumn("Height H (m)", 8.5, "0.00", "Inputs"),
    "face_angle_deg": SheetColumn("Face (°)", 7, "0.0#", "Inputs"),
    "ground_slope_deg": SheetColumn("Ground β (°)", 9, "0.0#", "Inputs"),
    **{key: slope.INPUTS[key] for key in UNDRAINED_SOIL},
    "design_cu": SheetColumn("Design cᵤ (kPa)", 9, "0.00"),
    "safe_height_m": SheetColumn("Safe height (m)", 9, "0.00", "Vertical face"),
    "cracked_height_m": SheetColumn("With a crack (m)", 9, "0.00", "Vertical face"),
    "crack_depth_m": SheetColumn("Crack’s depth (m)", 9, "0.00"),
    **{key: SheetColumn(*column, "0.000", "Stability number N, from a search") for key, column in _SLIPS.items()},
    **{f"fos_{key}": SheetColumn(*column, "0.00", "Factor, N cᵤ / γH") for key, column in _SLIPS.items()},
    "governing": SheetColumn("Governing", 11, "0.00", "Factor, N cᵤ / γH"),
    "band": SheetColumn("Band", 14),
    "fos_sliding": SheetColumn("Slope behind", 9, "0.00"),
    "steepest_deg": SheetColumn("Steepest face in the report (°)", 13, "0"),
    "stale": STALE,
    "changed": CHANGED,
    "source": SOURCE,
}
_INPUTS = ("face_height_m", "face_angle_deg", "ground_slope_deg", *UNDRAINED_SOIL)
_WEIGHED = "[design_cu],[unit_weight_kn_m3],[face_height_m]"
_FORMULAS = {
    "safe_height_m": known("[cu_kpa],[unit_weight_kn_m3]", "4*[cu_kpa]/[unit_weight_kn_m3]/safe_height_factor"),
    "cracked_height_m": known(
        "[design_cu],[unit_weight_kn_m3]", "2*[design_cu]/((0.75*[unit_weight_kn_m3]+0.25*water_unit_weight)*cut_limit)"
    ),
    "crack_depth_m": known(_WEIGHED, "MIN(2*[cu_kpa]/[unit_weight_kn_m3],[face_height_m]/2)"),
    **{
        f"fos_{key}": known(f"[{key}],{_WEIGHED}", f"[{key}]*[design_cu]/([unit_weight_kn_m3]*[face_height_m])")
        for key in _SLIPS
    },
    "band": formulas.unless_stale(formulas.band("[governing]", "cut_limit"), "[stale]"),
    "fos_sliding": known(
        _WEIGHED,
        f"IF([ground_slope_deg]=0,{INFINITY},[design_cu]/([unit_weight_kn_m3]*[face_height_m]"
        "*SIN(RADIANS([ground_slope_deg]))*COS(RADIANS([ground_slope_deg]))))",
    ),
}


def write(book: Book, assessment: Assessment, factors: Factors | None, parameters: Parameters) -> Iterator[Live]:
    """Write the sheet, and give the checks of each face and of the slope behind it."""
    cuts, analysis = assessment.of(Cuts), assessment.site.settings.analysis
    table = SheetTable(book, "Cuts", _COLUMNS, typed=_INPUTS, fixed=(*_SLIPS, "steepest_deg"))
    divisors = (
        f"{partial_name('cu', name)}*{partial_name('permanent', name)}" for name in cases.combinations(analysis)
    )
    worked = _FORMULAS | {
        "design_cu": known("[cu_kpa]", f"[cu_kpa]/MAX({','.join(divisors)})" if analysis.eurocode else "[cu_kpa]"),
        "governing": formulas.lowest(f"[fos_moment]:[fos_{'horizontal' if cuts.no_crack_reason else 'cracked'}]"),
    }
    for face, inherited in zip(records(cuts.faces), _inherited(assessment, factors), strict=True):
        design_cu, weight = face["cu_kpa"] / cuts.divisor, face["unit_weight_kn_m3"] * face["face_height_m"]
        # The results hold the factors, so each stability number is worked back from one: N = F γH / cu.
        numbers = {key: face[f"fos_{key}"] * weight / design_cu for key in _SLIPS}
        values = {
            "design_cu": design_cu,
            "stale": "no",
            "changed": "no",
            "source": f"{face['file']}, line {face['line']}",
        }
        own = parameters.soil(face, UNDRAINED_SOIL)
        own["changed"] = formulas.yes_if(formulas.changed(face, _INPUTS, own))
        own["stale"] = _stale(face, analysis, inherited, cracks=not cuts.no_crack_reason)
        row = table.add(face | numbers | values, worked | own)
        yield from _checks(face, cuts.limit, table, row)
    parameters.watch(table.cells("changed"))
    table.close("band")


def _inherited(assessment: Assessment, factors: Factors | None) -> Iterator[list[str]]:
    """For each face, the conditions under which the slope or the soil that it takes from its part may have changed."""
    cuts, inherited = assessment.of(Cuts), Inherited(assessment, factors)
    for face, typed in zip(records(cuts.faces), records(assessment.site.tables["cuts"]), strict=True):
        parts = [face["part"]] if face["part"] else cuts.named[face["id"]]
        takes_soil = not face["names_soil"]
        takes_any = takes_soil or math.isnan(typed["ground_slope_deg"]) or face["raised"]
        yield inherited.changes(parts, takes_soil=takes_soil) if takes_any else []


def _stale(face: Row, analysis: AnalysisSettings, inherited: list[str], *, cracks: bool) -> str:
    """The formula that says whether a face's shape has changed, so that its stability numbers no longer hold.

    The crack's depth as a share of the height, and the weight of water beside the soil's, are part of that shape.
    """
    shape = {f"[{key}]": face[key] for key in ("face_angle_deg", "ground_slope_deg")}
    if cracks and not math.isnan(face["governing"]):
        shape["[crack_depth_m]/[face_height_m]"] = face["crack_depth_m"] / face["face_height_m"]
        shape["water_unit_weight/[unit_weight_kn_m3]"] = analysis.water_unit_weight_kn_m3 / face["unit_weight_kn_m3"]
    return f'IF(ISNUMBER([governing]),{formulas.yes_if(formulas.differs(shape), *inherited)},"no")'


def _checks(face: Row, limit: float, table: SheetTable, row: int) -> Iterator[Live]:
    governing, banded, sliding, stale = (table.cell(key, row) for key in ("governing", "band", "fos_sliding", "stale"))
    check = Check("Cut face", face["id"], face["governing"], limit, Band(face["band"]), face["part"])
    yield Live(check, governing, "cut_limit", banded, table.where(row), stale=(f'{stale}="yes"',))
    factor = face["fos_sliding"]
    yield Live(
        Check("Slope behind a cut face", face["id"], factor, limit, band(factor, limit), face["part"]),
        sliding,
        "cut_limit",
        formulas.band(sliding, "cut_limit"),
        table.where(row),
        counts=f"{sliding}<cut_limit",
        counts_now=face["slides"],
    )
