"""The rows of the tables that describe one section."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, TypeAlias

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.sections.analyses import Analysis
from peatdocs.assessment.sections.reasons import reasons
from peatdocs.assessment.sections.study import Study, lowest

Row: TypeAlias = dict[str, Any]
_ANCHORED = {(False, False): None, (True, False): "left end", (False, True): "right end", (True, True): "both ends"}
"""The words for a geogrid, by whether its left end and its right end are anchored."""
_RESULT_COLUMNS = ["name", "combination", "factor", "start", "end", "surfaces", "elements", "loads"]


@dataclass(frozen=True)
class Schedules:
    """The tables that the report prints for one section. A value that does not apply is NaN."""

    study: Study

    @property
    def layers(self) -> pd.DataFrame:
        """The soil of each layer, from the top down. Stiffness is given only if finite elements use it."""
        rows = []
        for layer in self.study.section.layers:
            soil = layer.soil
            row: Row = {"name": soil.name.replace("_", " "), "unit_weight": soil.unit_weight}
            if soil.drained:
                row.update(strength="drained", cohesion=soil.cohesion, friction=soil.friction_angle_deg, ru=layer.ru)
            else:
                row.update(strength="undrained", cu=soil.cohesion, gradient=soil.cohesion_gradient or math.nan)
            if self.study.finite_elements:
                row.update(stiffness=soil.stiffness / 1000, poisson_ratio=soil.poisson_ratio)
            rows.append(row)
        numbers = ["unit_weight", "cu", "gradient", "cohesion", "friction", "ru", "stiffness", "poisson_ratio"]
        return pd.DataFrame(rows, columns=["name", "strength", *numbers]).astype(dict.fromkeys(numbers, float))

    @property
    def geogrids(self) -> pd.DataFrame:
        """A row for each geogrid, with the force in it, in kN/m, on the slip with the lowest factor."""
        slip = self.study.worked.slip if self.study.worked else None
        rows = []
        for index, grid in enumerate(self.study.section.reinforcement):
            row: Row = {
                "number": index + 1,
                "start": grid.line[0][0],
                "end": grid.line[-1][0],
                "strength": grid.strength,
                "anchored": _ANCHORED[grid.anchored],
            }
            if grid.interface_friction_deg is None:
                row.update(interaction=grid.interaction)
            else:
                row.update(friction=grid.interface_friction_deg, adhesion=grid.adhesion)
            rows.append({**row, "force": slip.geogrid_forces[index].size if slip else math.nan})
        columns = ["number", "start", "end", "strength", "anchored", "interaction", "friction", "adhesion", "force"]
        return pd.DataFrame(rows, columns=columns)

    @property
    def results(self) -> pd.DataFrame:
        """A row for each analysis by slices, and for each stage of construction in one by finite elements."""
        rows = []
        for each in self.study.runs:
            for row, loads_on in _results(each):
                if each.drawn_down:
                    row["name"] += ", after rapid drawdown"
                rows.append({**row, "combination": each.combination, "loads": self._arrangement(loads_on)})
        return pd.DataFrame(rows, columns=_RESULT_COLUMNS)

    @property
    def loads(self) -> pd.DataFrame:
        """Each strip load, and whether it is on where the factor is lowest."""
        on = self.study.governing.loads_on
        return pd.DataFrame(
            {
                "number": index + 1,
                **asdict(load),
                "kind": "permanent" if load.permanent else "variable",
                "governing": "on" if load.permanent or index in on else "off",
            }
            for index, load in enumerate(self.study.section.loads)
        )

    @property
    def reasons(self) -> list[str]:
        """Why the governing method is below the others, where it is well below."""
        return reasons(self.study)

    def _arrangement(self, loads_on: tuple[int, ...] | None) -> str | None:
        """Which variable loads are on, in words: ``on`` or ``off`` if there is one, and otherwise their numbers."""
        variable = self.study.section.variable_loads
        if loads_on is None or not variable:
            return None
        if len(variable) == 1:
            return "on" if loads_on else "off"
        return formats.listed([str(index + 1) for index in loads_on]) if loads_on else "none"

    @property
    def side_by_side(self) -> Row:
        """This section's row in the table that compares the methods: the lowest factor of each method and shape."""
        study = self.study
        groups: dict[str, list[Analysis]] = {}
        for each in study.analyses:
            column = "non_circular" if each.shape == "non-circular" else each.method
            groups.setdefault(column, []).append(each)
        factors = {name: lowest(found).factor for name, found in groups.items()}
        return {"id": study.id, **factors, "limit": study.limit, "band": study.band.value}

    def slices(self, analysis: Analysis) -> pd.DataFrame:
        """The slices of one analysis, from left to right."""
        rows = [asdict(each) for each in analysis.slip.slices] if analysis.slip else []
        for number, row in enumerate(rows, start=1):
            row.update(slice=number, soil=self.study.section.layers[row["layer"]].soil.name)
        return pd.DataFrame(rows)

    def totals(self, analysis: Analysis) -> dict[str, float]:
        """The totals at the foot of the table of slices."""
        table = self.slices(analysis)
        return {name: float(table[name].sum()) for name in ("width", "weight", "load", "resisting", "driving")}


def _results(analysis: Analysis) -> Iterator[tuple[Row, tuple[int, ...] | None]]:
    """The rows of one analysis in the table of results, each with the variable loads that are on."""
    if collapse := analysis.collapse:
        for stage in collapse.stages:
            name = f"{analysis.name}, {stage.stage} stage" if len(collapse.stages) > 1 else analysis.name
            if stage.stood and not stage.at_ceiling:  # It was stopped early, once it clearly did not govern.
                name += " (at least)"
            elements = len(collapse.triangles) if stage is collapse.governing else math.nan
            factor = stage.factor if stage.solved else math.nan
            yield {"name": name, "factor": factor, "elements": elements}, stage.loads_on
    elif slip := analysis.slip:
        ends = {"start": slip.surface[0][0], "end": slip.surface[-1][0]}
        yield {"name": analysis.name, "factor": slip.factor, "surfaces": slip.surfaces_tried, **ends}, slip.loads_on
    else:
        yield {"name": analysis.name, "factor": analysis.factor}, None
