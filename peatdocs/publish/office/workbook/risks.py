"""The sheets of the risk registers. Factor 1 follows the schedule of works, and every score follows the scheme."""

from collections.abc import Mapping
from typing import Any

from peatdocs import packaged
from peatdocs.assessment.risk.mechanisms import Mechanisms
from peatdocs.assessment.risk.register import NOT_APPLICABLE, NOT_ASSESSED, Register
from peatdocs.calc.bands import Band
from peatdocs.formats import NONE
from peatdocs.inputs.field_data.row_findings import records
from peatdocs.inputs.schemes.base import STAGES
from peatdocs.publish.office.workbook import formulas
from peatdocs.publish.office.workbook.cells import Formula, Typed
from peatdocs.publish.office.workbook.factors import Factors
from peatdocs.publish.office.workbook.formulas import DASH, INFINITY
from peatdocs.publish.office.workbook.scoring import WIDTHS, Matrix, Steps
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn, WorkbookSheet, letters
from peatdocs.publish.office.workbook.works import WorksSheets

_WHEN = {"pre": "Before controls", "post": "After controls"}
_ELEMENTS = {
    "id": SheetColumn("Element", 30),
    "scaled": SheetColumn("Factor, scaled to the scheme", 14, "0.00", "Factor 1"),
    "probability": SheetColumn("Probability", 13, "0", "Factor 1"),
    "distance": SheetColumn("Distance (m)", 12, "0", "Watercourse"),
    "sensitive": SheetColumn("Sensitive", 12, "", "Watercourse"),
    "impact": SheetColumn("Impact", 9, "0", "Watercourse"),
    **{stage: SheetColumn(when, 18, "", "Highest rating") for stage, when in _WHEN.items()},
}


def _scores(first: str, when: Mapping[str, str]) -> dict[str, SheetColumn]:
    parts = {"probability": (first, 13, "0"), "impact": ("Impact", 9, "0"), "risk": ("Risk", 7, "0")}
    parts["rating"] = ("Rating", 16, "")
    return {f"{key}_{stage}": SheetColumn(*column, when[stage]) for stage in STAGES for key, column in parts.items()}


_RISKS = {
    "element": SheetColumn("Element", 30),
    "factor": SheetColumn("No.", 6, "0"),
    "name": SheetColumn("Contributory factor", 28),
    **_scores("Probability", _WHEN),
}
_MECHANISMS = {
    "element": SheetColumn("Element", 30),
    "mechanism": SheetColumn("Mechanism", 36),
    **_scores("Likelihood", {"pre": "Before mitigation", "post": "After mitigation"}),
}


def write_register(book: Book, register: Register, factors: Factors | None, works: WorksSheets) -> None:
    """The elements, their registers, and the scheme that scores them."""
    words, scheme = packaged.load("workbook.yml"), register.scheme
    elements = WorkbookSheet.of_table(book, "Elements", list(_ELEMENTS.values()), words["elements"])
    risks = WorkbookSheet.of_table(book, "Risks", list(_RISKS.values()), words["risks"])
    scoring = WorkbookSheet(book, "Scheme", WIDTHS, words["scheme"].format(source=scheme.source))
    scoring.section("Factor 1", [SheetColumn("Parameter"), SheetColumn("Value", format="General")])
    scoring.define("scheme_limit", 1, scoring.add(["Limit that the scheme is for", Typed(scheme.fos_limit)]))
    score = SheetColumn("Score", format="General")
    by_factor = Steps(scoring, "Probability, by scaled factor", [score], scheme.fos_scores, lambda band: [band.score])
    by_distance = Steps(
        scoring,
        "Impact, by distance to a watercourse (m)",
        [score, SheetColumn("If sensitive", format="General")],
        scheme.impacts,
        lambda band: [band.score, band.when_sensitive],
    )
    matrix = Matrix(scoring, scheme, "Probability")
    rows = iter(records(register.rows))
    for element in records(register.elements):
        own = [next(rows) for _ in scheme.factors]  # The register has a row for each factor of each element.
        first, here = risks.row, _addresses(_ELEMENTS, elements.row)
        for row in own:
            _write_risk(risks, row, element, {key: f"Elements!{cell}" for key, cell in here.items()}, matrix)
        part = works.cells(element["id"])
        unscored = f'IF({part["band"]}="{Band.NO_PEAT}",0,{DASH})'
        elements.add(
            [
                element["id"],
                Formula(_scaled(element["id"], factors, part), element["scaled"]),
                # Text counts as greater than any number, so an infinite factor falls in the highest band.
                Formula(
                    f'IF({here["scaled"]}="{NONE}",{unscored},{by_factor.lookup(here["scaled"])})',
                    own[0]["probability_pre"],
                ),
                *_impact(element, here, by_distance),
                *(
                    Formula(_highest(stage, first, risks.row - 1, matrix), element[f"rating_{stage}"])
                    for stage in STAGES
                ),
            ]
        )
    elements.filter()
    risks.filter()
    for stage in STAGES:
        elements.tint(letters(_ELEMENTS)[stage], matrix.colours)
        risks.tint(letters(_RISKS)[f"rating_{stage}"], matrix.colours)


def _addresses(columns: Mapping[str, SheetColumn], row: int) -> dict[str, str]:
    return {key: f"{letter}{row}" for key, letter in letters(columns).items()}


def _scaled(name: str, factors: Factors | None, part: Mapping[str, str]) -> str:
    """The formula of the factor that sets an element's probability.

    It is the lowest of its factors, each divided by its own limit and multiplied by the scheme's. It is a dash if the
    part lacks a required check, unless it falls short anyway. 1E+99 keeps a missing factor out of the minimum.
    """
    cells, scaled = [part["margin"]], [f"IF(ISNUMBER({part['margin']}),{part['margin']}*scheme_limit,1E+99)"]
    if factors and (row := factors.rows.get(name)):
        cells.append(factors.table.cell("governing", row))
        for analysis, limit in (("undrained", "limit_undrained"), ("drained", "limit")):
            pair = factors.table.cells(f"{analysis}_1", row, row, to=f"{analysis}_2")
            scaled.append(f"IF(COUNT({pair})>0,MIN({pair})*scheme_limit/{limit},1E+99)")
    flat = f"IF(OR({','.join(f'{cell}={INFINITY}' for cell in cells)}),{INFINITY},{DASH})"
    lowest = f"IF(COUNT({','.join(cells)})>0,ROUND(MIN({','.join(scaled)}),12),{flat})"
    return f"IF(AND({part['gaps']}>0,NOT({formulas.is_short(part['band'])})),{DASH},{lowest})"


def _impact(element: Mapping[Any, Any], at: Mapping[str, str], steps: Steps) -> list[Any]:
    """An element's cells for the distance to a watercourse, its sensitivity and the impact.

    A distance that was typed as a range is not a number to look up, so its impact is then an input.
    """
    low, high = element["watercourse_distance_m_low"], element["watercourse_distance_m_high"]
    sensitive = "yes" if element["sensitive"] is True else "no"
    if low < high and not element["distance_mapped"]:
        return [element["watercourse_distance_m"], sensitive, Typed(element["impact"])]
    scored = f'IF({at["sensitive"]}="yes",{steps.lookup(at["distance"], 1)},{steps.lookup(at["distance"])})'
    impact = Formula(f'IF(ISNUMBER({at["distance"]}),{scored},"{NONE}")', element["impact"])
    return [Typed(element["distance_m"]), Typed(sensitive), impact]


def _write_risk(
    sheet: WorkbookSheet, row: Mapping[Any, Any], element: Mapping[Any, Any], of: Mapping[str, str], matrix: Matrix
) -> None:
    """Write one factor's row of a register. ``of`` has the addresses of its element's cells."""
    at, cells = _addresses(_RISKS, sheet.row), [row["element"], row["factor"], row["name"]]
    inherited = of["impact"]
    for stage in STAGES:
        probability, impact = row[f"probability_{stage}"], row[f"impact_{stage}"]
        addresses = [at[f"{key}_{stage}"] for key in ("probability", "impact", "risk")]
        cells += [
            Formula(of["probability"], probability) if row["factor"] == 1 else Typed(probability),
            Typed(impact) if stage in row["own_impacts"] else Formula(inherited, impact),
            *matrix.cells(
                addresses,
                row[f"risk_{stage}"],
                row[f"rating_{stage}"],
                at_zero=f'"{NOT_APPLICABLE}"',
                unknown=NOT_ASSESSED,
            ),
        ]
        inherited = at[f"impact_{stage}"]
    sheet.add(cells)


def _highest(stage: str, first: int, last: int, matrix: Matrix) -> str:
    """The formula of the highest rating in some rows of the sheet of risks."""
    letter, formula = letters(_RISKS)[f"rating_{stage}"], f'"{NOT_APPLICABLE}"'
    for name in (f'"{NOT_ASSESSED}"', *reversed(matrix.names)):
        formula = f"IF(SUMPRODUCT(--(Risks!{letter}{first}:{letter}{last}={name}))>0,{name},{formula})"
    return formula


def write_mechanisms(book: Book, mechanisms: Mechanisms) -> None:
    """The register by mechanism, and its scheme."""
    words, scheme = packaged.load("workbook.yml"), mechanisms.scheme
    sheet = WorkbookSheet.of_table(book, "Mechanisms", list(_MECHANISMS.values()), words["mechanisms"])
    scoring = WorkbookSheet(book, "Mechanism scheme", WIDTHS, words["scheme"].format(source=scheme.source))
    matrix = Matrix(scoring, scheme, "Likelihood")
    for row in records(mechanisms.rows):
        at, cells = _addresses(_MECHANISMS, sheet.row), [row["element"], row["mechanism"]]
        for stage in STAGES:
            addresses = [at[f"{key}_{stage}"] for key in ("probability", "impact", "risk")]
            risk, rating = row[f"risk_{stage}"], row[f"rating_{stage}"]
            cells += [Typed(row[f"likelihood_{stage}"]), Typed(row[f"impact_{stage}"])]
            cells += matrix.cells(addresses, risk, rating, at_zero=matrix.names[-1], unknown=NOT_ASSESSED)
        sheet.add(cells)
    sheet.filter()
    for stage in STAGES:
        sheet.tint(letters(_MECHANISMS)[f"rating_{stage}"], matrix.colours)
