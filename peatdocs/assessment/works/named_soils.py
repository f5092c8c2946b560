"""The reservation about typed values that pass on the soil that is taken for them, and not on another given there.

A soil that the engineer names is a design value, so it is not overruled. But a weaker one at that place is a doubt.
"""

from collections.abc import Collection, Iterator

import numpy as np

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.earthworks.bunds import Bunds
from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.earthworks.spoil import Spoil
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Work
from peatdocs.assessment.works import needs
from peatdocs.assessment.works.soils_there import samples_given
from peatdocs.calc.bands import Band
from peatdocs.inputs.field_data.row_findings import Row, records

CODE = "weaker-soil-there"


def reservations(short: Collection[str], work: Work) -> list[Reservation]:
    """One reservation for the elements and the earthworks that would fall short on a weaker soil there.

    Those of a part that is ``short`` already are left out, since it does not pass.
    """
    stability = work.find(Stability)
    elements = (row for row in (records(stability.elements) if stability else ()) if row["id"] not in short)
    doubted = [row["id"] for row in elements if _is_doubted(row, work)]
    doubted += (row["id"] for row in _doubted_earthworks(work) if row["part"] not in short)
    return Reservation.at(doubted, CODE)


def _is_doubted(element: Row, work: Work) -> bool:
    """Whether an element's design depth and slope pass on its own soil, and not on another that is given there."""
    from_ground = element["depth_source"] == "ground"
    # With no depth or slope of its own, it has been tried on every soil already, each at its own place.
    has_values = not (from_ground and element["slope_source"] == "terrain")
    passes = element["names_soil"] and element["band"] == Band.ACCEPTABLE and has_values
    if not passes or (given := samples_given(element["id"], work)) is None:
        return False
    design = {"slope_deg": element["slope_deg"]}
    if not from_ground:
        slope = np.fmax(element["slope_deg"], needs.mapped_slope(element, work))
        design = {"peat_depth_m": element["peat_depth_m"], "slope_deg": slope}
    return cases.any_short(work.site.settings.analysis, given.assign(**design))


def _doubted_earthworks(work: Work) -> Iterator[Row]:
    """Each method has tried its own rows on the other soils, and marked those that then fall short."""
    cuts, floating, spoil, bunds = work.find(Cuts), work.find(FloatingRoads), work.find(Spoil), work.find(Bunds)
    tables = (
        cuts.faces if cuts else None,
        floating.roads if floating else None,
        spoil.areas if spoil else None,
        bunds.bunds if bunds else None,
    )
    for rows in (rows for rows in tables if rows is not None):
        yield from (row for row in records(rows) if row["soil_in_doubt"] and row["band"] == Band.ACCEPTABLE)
