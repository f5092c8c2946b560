"""The lines of the cross-sections, which have a plan but no view, as a layer that every web map offers."""

from dataclasses import replace

from peatdocs import formats
from peatdocs.assessment.sections import Sections
from peatdocs.assessment.sections.origin import SectionKind
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.layers import popups
from peatdocs.figures.layers.kinds import MapLayer, Popups
from peatdocs.figures.layers.section_lines import section_lines
from peatdocs.inputs.field_data.row_findings import records


def sections(assessment: Assessment) -> list[MapLayer]:
    """The layer, with its popups, if any section has a line."""
    layer = section_lines(assessment)
    return [replace(layer, popups=_describe)] if layer else []


def _describe(assessment: Assessment) -> Popups:
    """The lines' popups. They give no band, since a steepest line may pass while its part falls short."""
    lines = assessment.of(Sections).layers()["section_lines"].attributes
    rows = records(lines)
    return Popups(
        [row["id"] if row["kind"] == SectionKind.DRAWN else f"Steepest through {row['id']}" for row in rows],
        {
            "Length": popups.measured(lines["length_m"], " m", 0),
            "Lowest factor on this line": [formats.factor(row["fos"], row["limit"]) for row in rows],
            "Limit": popups.measured(lines["limit"], "", 2),
        },
    )
