"""The reservation about typed values that pass only on the soil that the engineer named for them.

That soil is a design value, so it is not overruled. But a weaker one that a probe gives at the same place is a doubt.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import pandas as pd

from peatdocs.assessment.advice import Reservation
from peatdocs.assessment.earthworks.cuts import Cuts
from peatdocs.assessment.earthworks.floating_roads import FloatingRoads
from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SoilValues
from peatdocs.assessment.infinite_slope.stability import Stability
from peatdocs.assessment.results import Work
from peatdocs.assessment.works.footing import Footing
from peatdocs.assessment.works.layout import Layout
from peatdocs.calc.bands import SHORT, Band
from peatdocs.inputs.field_data.row_findings import records


def reservations(footings: Mapping[str, Footing], work: Work) -> list[Reservation]:
    """One reservation for the elements, cut faces and floating roads that would fall short on a weaker soil there.

    A part whose ground, in ``footings``, falls short already is left out, since it does not pass.
    """
    short = {name for name, footing in footings.items() if footing.band in SHORT}
    doubted = list(_elements(short, work))
    if cuts := work.find(Cuts):
        doubted += _earthworks(cuts.faces, cuts.limit, short, work)
    if floating := work.find(FloatingRoads):
        # A road that is drawn is checked on every soil along it already.
        layout = work.of(Layout)
        points = [part.id for part in layout.parts if part.drawn is None and not layout.in_pieces(part)]
        typed = floating.roads[floating.roads["part"].isin(points)]
        doubted += _earthworks(typed, work.site.settings.floating_roads.acceptable_fos, short, work)
    return Reservation.at(doubted, "weaker-soil-there")


def _elements(short: Collection[str], work: Work) -> Iterator[str]:
    """The elements whose design depth and slope pass on their own soil, and not on another that is given there."""
    analysis, stability = work.site.settings.analysis, work.find(Stability)
    for row in records(stability.elements) if stability else ():
        # With no depth or slope of its own, it has been tried on every soil already, each at its own place.
        has_values = not (row["depth_source"] == "ground" and row["slope_source"] == "terrain")
        passes = row["names_soil"] and row["band"] == Band.ACCEPTABLE and has_values
        if passes and (soils := _given_at(row["id"], short, work)) is not None:
            depth = soils["peat_depth_m"] if row["depth_source"] == "ground" else row["peat_depth_m"]
            found = cases.factors(analysis, SoilValues.of_rows(soils), depth, row["slope_deg"])
            factor, limit = cases.critical(analysis, found)
            if (factor < limit).any():
                yield row["id"]


def _earthworks(rows: pd.DataFrame, limit: float, short: Collection[str], work: Work) -> Iterator[str]:
    """The same for earthworks whose ``governing`` factor is in proportion to their cu."""
    for row in records(rows[rows["governing"] >= limit]):
        soils = _given_at(row["part"], short, work) if row["names_soil"] else None
        if soils is not None and row["governing"] * soils["cu_kpa"].min() / row["cu_kpa"] < limit:
            yield row["id"]


def _given_at(name: str, short: Collection[str], work: Work) -> pd.DataFrame | None:
    """A sample of each soil that is given at a surveyed part, unless it is ``short``. The default is no evidence."""
    layout, settings = work.of(Layout), work.site.settings
    if name in short or (footing := layout.footings.get(name)) is None:
        return None
    on_ground = layout.rests_on_ground(layout.by_id[name])
    samples = footing.samples if on_ground else footing.at_own_point(settings.audit.nearby_m)
    given = samples[samples["own_cu"] | (samples["material"] != settings.default_material)]
    return replace(footing, samples=given).deepest_of_each_soil
