"""The plan of what moved between layouts."""

from peatdocs.assessment.comparison import SideBySide
from peatdocs.assessment.steps import Assessment
from peatdocs.figures.catalogue import TitleBlock, drawing
from peatdocs.figures.framing.tiles import Tiling
from peatdocs.figures.layers import comparison
from peatdocs.figures.plans.paper import Paper
from peatdocs.figures.plans.sheet import compose


@drawing
def moved(assessment: Assessment, compared: SideBySide, sheet: TitleBlock, tile: int = 0) -> Paper:
    """Every layout on one A3 sheet, over the ground of the first that is mapped, whose assessment this is."""
    panels = {"": comparison.layers(compared)}
    return compose(assessment, sheet, panels, Tiling(), tile, showing=comparison.bounds(compared))
