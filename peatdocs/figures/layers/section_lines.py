"""The lines along which cross-sections are cut from the terrain."""

import numpy as np
import shapely

from peatdocs import appearance, formats
from peatdocs.assessment.sections import Sections
from peatdocs.assessment.sections.origin import SectionKind
from peatdocs.assessment.steps import Assessment
from peatdocs.calc.bands import SHORT
from peatdocs.figures.layers.kinds import Label, Rank, Shapes, Stack, Symbol
from peatdocs.figures.layers.popups import shortened
from peatdocs.inputs.field_data.row_findings import Row, records


def section_lines(assessment: Assessment) -> Shapes | None:
    """Each line in the colour of its band, with an arrow the way that its chainage runs."""
    result = assessment.find(Sections)
    found = result.layers().get("section_lines") if result else None
    if found is None:
        return None
    rows, ends = records(found.attributes), shapely.get_coordinates(shapely.get_point(found.geometry, -1))
    symbols = list(dict.fromkeys(map(_symbol, rows)))
    return Shapes(
        title="Cross-sections",
        symbols=symbols,
        geometry=found.geometry,
        classes=np.array([symbols.index(_symbol(row)) for row in rows]),
        labels=[Label(_text(row), x, y, Rank.ELEMENT, 2.0) for row, (x, y) in zip(rows, ends.tolist(), strict=True)],
        note="A section’s label gives its lowest factor. Its chainage runs towards the arrowhead.",
        whole=True,
        stack=Stack.ELEMENTS,
    )


def _symbol(row: Row) -> Symbol:
    """A line in the colour of its band. A steepest line that passes is grey, since its part still falls short."""
    if row["kind"] == SectionKind.STEEPEST and row["band"] not in SHORT:
        return Symbol("Section that does not govern", stroke=appearance.MUTED, width=0.7, arrow=True)
    return Symbol(f"Section: {row['band']}", stroke=appearance.BAND_COLOURS[row["band"]], width=0.7, arrow=True)


def _text(row: Row) -> str:
    name = shortened(row["id"]) if row["kind"] == SectionKind.DRAWN else f"Through {shortened(row['id'])}"
    return f"{name}: {formats.factor(row['fos'], row['limit'])}" if np.isfinite(row["fos"]) else name
