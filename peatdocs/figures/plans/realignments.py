"""A close plan of one new length of road, beside the length that it would replace."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import substring

from peatdocs.assessment.realignments import Realignments
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.terrain.grid import grown
from peatdocs.figures.catalogue import drawing, needed
from peatdocs.figures.drafting.sizes import TEXT_WIDTH_MM
from peatdocs.figures.framing.frame import Frame
from peatdocs.figures.layers import close_up as around
from peatdocs.figures.layers.realignment import new_lines
from peatdocs.figures.plans import graticule, inset, mapping, part
from peatdocs.figures.plans.paper import Paper
from peatdocs.inputs.field_data.row_findings import records

_MARGIN_M = 20.0


@drawing
def close_up(assessment: Assessment, move: int) -> Paper:
    """One row of ``realignment_moves.csv``, counted from 0, on the plan that its road's sheet has."""
    result, lines = assessment.of(Realignments), needed(new_lines(assessment))
    row = records(result.moves.attributes)[move]
    road = next(each for each in assessment.of(Layout).parts if each.road == row["road"])
    both = shapely.GeometryCollection([lines.geometry[move], substring(road.drawn, row["from_m"], row["to_m"])])
    frame = Frame.showing(grown(both.bounds, _MARGIN_M), part.MAP)
    own = (result.moves.attributes["road"] == row["road"]).to_numpy()
    lines = replace(lines, classes=np.where(own, lines.classes, -1), labels=())
    layers = [*around.layers(assessment, road, frame.bounds, frame.metres_per_mm), lines]
    paper, drawn = Paper(TEXT_WIDTH_MM, part.HEIGHT_MM), mapping.Drawn()
    mapping.draw(paper, frame, layers, drawn, close=True)
    graticule.number_lines(paper, frame, (*part.MAP[:2], 0, 0))
    panel = inset.Panel(paper, frame, 7)
    top, floor = panel.ramps(layers, drawn), panel.bearings()
    entries = inset.entries_of([lines, *layers[:-1]], drawn)
    panel.legend(entries, ["Depths are in metres. Chainages and factors are of the present line."], top, floor)
    return paper
