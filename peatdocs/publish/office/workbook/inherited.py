"""When a typed earthwork's row goes out of date, because what it took from its part may have changed."""

from collections.abc import Sequence

from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.publish.office.workbook.factors import Factors
from peatdocs.publish.office.workbook.formulas import PARAMETERS_CHANGED, PROBES_CHANGED


class Inherited:
    """Gives those conditions, as formulas. A row has only the soil that was worst, and another might now be."""

    def __init__(self, assessment: Assessment, factors: Factors | None) -> None:
        stability = assessment.find(Stability)
        soils = stability.locations if stability else None
        default = assessment.site.settings.default_material
        self._has_several_soils = soils is not None and (soils["own_cu"] | (soils["material"] != default)).any()
        layout = assessment.of(Layout)
        self._factors, self._surveyed = factors, bool(layout.footings)
        self._with_soil = {*layout.footings, *layout.pieces, *(part.id for part in layout.parts if part.element)}

    def of_soil(self, row: Row) -> list[str]:
        """The conditions for a floating road or a spoil area, which takes only its soil, and only if it names none."""
        takes_soil = not row["names_soil"] and row["part"] in self._with_soil
        return self.changes([row["part"]], takes_soil=True) if takes_soil else []

    def changes(self, parts: Sequence[str], *, takes_soil: bool) -> list[str]:
        """The conditions for a row that takes something from these parts."""
        if not parts:
            return []
        found = [PROBES_CHANGED] if self._surveyed else []
        found += [PARAMETERS_CHANGED] if takes_soil and self._has_several_soils else []
        if factors := self._factors:
            rows = (factors.rows[part] for part in parts if part in factors.rows)
            found += (f'{factors.table.cell("changed", row)}="yes"' for row in rows)
        return found
