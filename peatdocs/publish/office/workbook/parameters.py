"""The sheet of parameters, each in a named cell."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from peatdocs import packaged
from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.steps import Assessment
from peatdocs.inputs.schemes.spoil import SpoilScheme
from peatdocs.publish.office.workbook import formulas
from peatdocs.publish.office.workbook.cells import Fixed, Formula, Typed
from peatdocs.publish.office.workbook.scoring import Steps
from peatdocs.publish.office.workbook.sheet import Book, SheetColumn, WorkbookSheet

UNDRAINED_SOIL = ("unit_weight_kn_m3", "cu_kpa")
COMPARED = "Combination 2"
"""What a site with a global factor is compared with."""
_COLUMNS = (
    SheetColumn("Parameter", 48),
    SheetColumn("Value", 9, "General"),
    SheetColumn("Unit", 10),
    SheetColumn("Cell's name", 28),
    SheetColumn("Source", 48),
    SheetColumn("In the report", 15, "General"),
    SheetColumn("Changed", 11),
)


class Parameters:
    """Writes the sheet of parameters, and gives other sheets the names of its cells.

    It is finished last, since it ends by saying whether any other sheet has been changed.
    """

    def __init__(self, book: Book, assessment: Assessment, materials: Sequence[str]) -> None:
        self._words, self._site = packaged.load("workbook.yml"), assessment.site
        self._names, self._endings = self._words["names"], _endings(materials)
        self._sheet = WorkbookSheet(
            book, "Parameters", [column.width for column in _COLUMNS], self._words["parameters"]
        )
        self._watched: dict[str, list[str]] = {"parameters": [], "probes": [], "inputs": []}
        self._soil_formulas: dict[tuple[str, str], str] = {}
        self.allowances: dict[str, Steps] = {}
        """The depth of spoil that is allowed on a slope, by the kind of area."""
        for material in materials:
            self._material(material)
        self._settings("loads")
        settings, stability = self._site.settings, assessment.find(Stability)
        if settings.analysis.eurocode:
            for name, partial in cases.combinations(settings.analysis).items():
                self._partial_factors(f"Partial factors: Design Approach 1, {name}", name, vars(partial))
        self._methods = [
            name for name, kind in (("cuts", Cuts), ("roads", FloatingRoads), ("spoil", Spoil)) if assessment.find(kind)
        ]
        for name in ("cuts", "roads"):
            if name in self._methods:
                self._settings(name)
        if {"roads", "spoil"} & set(self._methods):
            self._settings("weak")
        if spoil := assessment.find(Spoil):
            self._spoil(spoil.scheme)
        self._watched["parameters"].append(f'COUNTIF(G1:G{self._sheet.row - 1},"yes")>0')
        if stability and not settings.analysis.eurocode:  # No check of the report rests on these.
            self._partial_factors(
                f"For the sheet Eurocode 7: {COMPARED}", COMPARED, vars(cases.eurocode_combination(2))
            )

    def soil(self, row: Mapping[Any, Any], keys: Iterable[str]) -> dict[str, str]:
        """The formulas by which a row reads its material's parameters, by column.

        A row that has an undrained strength of its own gets no formula for it.
        """
        material = row["material"]
        found = {key: self._soil_formulas[material, key] for key in keys}
        usual = self._site.settings.materials[material].cu_kpa
        if row.get("own_cu") is True or not (math.isnan(row["cu_kpa"]) or row["cu_kpa"] == usual):
            del found["cu_kpa"]
        return found

    def watch(self, cells: str, *, probes: bool = False) -> None:
        """Count any of these cells that does not say ``no`` as a change of input."""
        self._watched["probes" if probes else "inputs"].append(f'COUNTIF({cells},"no")<ROWS({cells})')

    def finish(self) -> None:
        """Say what has been changed, and give the formulas in words."""
        sheet = self._sheet
        sheet.section(
            "Changes since the report",
            [SheetColumn("What"), SheetColumn("Changed", format="General"), SheetColumn(""), _COLUMNS[3]],
        )
        self._watched["inputs"].append(formulas.PARAMETERS_CHANGED)
        for name, conditions in self._watched.items():
            changed = Formula(formulas.yes_if(*conditions), "no") if conditions else "no"
            row = sheet.add([self._words["changes"][name], changed, "", f"{name}_changed"])
            sheet.define(f"{name}_changed", 1, row)
        sheet.section("Formulas")
        for topic in ("slope", *(["eurocode"] if self._site.settings.analysis.eurocode else []), *self._methods):
            for line in self._words["formulas"][topic]:
                sheet.note(line)

    def _material(self, material: str) -> None:
        self._sheet.section(f"Material: {material}", _COLUMNS)
        for key, (start, what, unit) in self._names["soil"].items():
            name, value = f"{start}_{self._endings[material]}", getattr(self._site.settings.materials[material], key)
            self._add(name, what, value, unit, self._source(f"materials.{material}.{key}", "Not given"))
            # An empty cell would read as zero.
            self._soil_formulas[material, key] = formulas.known(name, name) if value is None else name

    def _settings(self, group: str) -> None:
        """Write a group of the keys of site.yml. A method's limit that is not set follows the site's limit."""
        settings = self._site.settings
        self._sheet.section(self._names[group]["title"], _COLUMNS)
        for path, (name, what, unit) in self._names[group]["keys"].items():
            block, key = path.split(".")
            value, source = getattr(getattr(settings, block), key), self._source(path, "Default")
            if value is None and name != "limit":
                self._add(name, what, settings.analysis.limit, unit, "As the lowest acceptable factor", "limit")
            else:
                self._add(name, what, settings.analysis.limit if value is None else value, unit, source)

    def _partial_factors(self, title: str, combination: str, values: Mapping[str, float]) -> None:
        self._sheet.section(title, _COLUMNS)
        for key, what in self._names["partial"].items():
            source = self._source(f"analysis.partial_factors.{key}", "EN 1997-1")
            self._add(partial_name(key, combination), what, values[key], "", source)

    def _spoil(self, scheme: SpoilScheme) -> None:
        self._sheet.section(self._names["spoil"]["title"], _COLUMNS)
        for key, (name, what, unit) in self._names["spoil"]["keys"].items():
            self._add(name, what, getattr(scheme, key), unit, f"The scheme for spoil, {key}")
        for kind, bands in (("upslope", scheme.upslope_depths), ("floating", scheme.floating_depths)):
            title = f"Depth of {kind} spoil that is allowed, by slope (°)"
            column = SheetColumn("Depth (m)", format="General")
            self.allowances[kind] = steps = Steps(self._sheet, title, [column], bands, lambda band: [band.depth_m])
            self._watched["parameters"].append(formulas.differs(steps.inputs))

    def _add(self, name: str, what: str, value: float | None, unit: str, source: str, formula: str = "") -> None:
        """Write one parameter in a named cell, beside the report's value and whether the two now differ."""
        row = self._sheet.row
        changed = Formula(formulas.yes_if(f"ISNUMBER(B{row})" if value is None else f"B{row}<>F{row}"), "no")
        cell = Formula(formula, value) if formula else Typed(value)
        self._sheet.add([what, cell, unit, name, source, Fixed(math.nan if value is None else value), changed])
        self._sheet.define(name, 1, row)

    def _source(self, key: str, otherwise: str) -> str:
        file, _ = self._site.lines.get(key, ("", None))
        return f"{file}, {key}" if file else otherwise


def partial_name(key: str, combination: str) -> str:
    """The name of the cell with a partial factor, such as ``partial_cu_2``."""
    return f"partial_{key}_{combination[-1]}"


def _endings(materials: Sequence[str]) -> dict[str, str]:
    """The ending of the names of each material's cells, such as ``peat``.

    Excel's names hold only letters, digits and underscores, and no two may differ only in case.
    """
    endings: dict[str, str] = {}
    for material in materials:
        ending = re.sub(r"[^a-z0-9]+", "_", material.lower())[:30].strip("_") or "material"
        while ending in endings.values():
            ending += f"_{len(endings) + 1}"
        endings[material] = ending
    return endings
