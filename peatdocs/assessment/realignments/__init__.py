"""A new line for each road that is under its limit. It is only a proposal, and gives no check, so no verdict changes.

``proposal`` finds the lengths that fall short, ``search`` looks for a way round each within the ``constraints``, guided
by the ``margins``, and ``trial`` judges the whole new line.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from peatdocs.assessment.advice import Priority, Recommendation
from peatdocs.assessment.results import GisLayer, Result, Work
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import SHORT
from peatdocs.inputs.field_data.row_findings import Row

_ROADS = [
    *("road", "outcome", "factor_before", "factor_after", "greatest_offset_m", "limit_before", "limit_after"),
    *("method_before", "method_after", "under_limit_before_m", "under_limit_after_m", "bound", "still_short"),
    *("not_assessed", "construction", "part"),
]
_LENGTHS = ["road", "from_m", "to_m", "moved", "bound"]
_MOVES = [
    *("road", "outcome", "from_m", "to_m", "length_m", "greatest_offset_m", "gradient_percent", "peat_change_m3"),
    "zones",
]


@dataclass(frozen=True)
class Realignments(Result):
    """What the search found for each road that is under its limit."""

    table: pd.DataFrame
    """A row for each road. ``outcome`` is ``clear`` if it passes every check on the new line, ``better`` if that line
    helps, or ``none``. ``bound`` names what stood in the way, with spaces between. ``still_short`` and
    ``not_assessed`` name the checks that the new line does not pass."""
    lengths: pd.DataFrame
    """A row for each length that falls short, by its chainages on the old line."""
    moves: GisLayer
    """Each new length, with the chainages at which it leaves and rejoins the old line."""
    new_roads: GisLayer
    """Each whole road on its new line, with the attributes that ``gis/roads`` reads."""
    stated: frozenset[str]
    """The settings that the site gives. The report says that the others are our own defaults."""

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``realignments.csv``, ``realignment_lengths.csv`` and ``realignment_moves.csv``."""
        details = {"realignment_lengths": self.lengths, "realignment_moves": self.moves.attributes}
        return {"realignments": self.table, **{stem: rows for stem, rows in details.items() if len(rows)}}

    def layers(self) -> Mapping[str, GisLayer]:
        """The whole new roads, and their new lengths alone."""
        return {"realignments": self.new_roads, "realignment_moves": self.moves} if len(self.moves.geometry) else {}

    def recommendations(self) -> Iterator[Recommendation]:
        """For the lines that were found. The checks that a road fails say what else is to be done."""
        parts, outcome = self.table["part"], self.table["outcome"]
        yield from Recommendation.at(parts[outcome == "clear"], "adopt-line", Priority.DESIGN)
        yield from Recommendation.at(parts[outcome == "better"], "develop-line", Priority.DESIGN)


def assess(work: Work) -> Realignments | None:
    """Search for each road that falls short, worst first, since an earlier line has the first claim on the ground."""
    layout, ranked = work.of(Layout), work.of(Schedule).ranked
    short = (layout.by_id[name] for name in ranked["id"][ranked["band"].isin(SHORT)])
    if not (roads := [part for part in short if part.road and part.id in layout.footings]):
        return None
    # A site whose roads all pass is spared these.
    from peatdocs.assessment.realignments import tabulation
    from peatdocs.assessment.realignments.constraints import Surroundings
    from peatdocs.assessment.realignments.proposal import Proposer
    from peatdocs.assessment.terrain.between import Between
    from peatdocs.assessment.works.survey import Surveyor

    surveyor = Surveyor(Between(work))
    taken: list[Any] = []  # The outlines of the new lengths so far.
    table: list[Row] = []
    lengths: list[Row] = []
    moves: list[tuple[Row, Any]] = []
    lines: dict[str, Any] = {}
    for road in roads:
        around = Surroundings(road, work, tuple(taken))
        found = Proposer(around, surveyor).proposal()
        own = list(tabulation.of_moves(found, around, surveyor))
        table.append(tabulation.of_road(found, [row for row, _ in own]))
        lengths += tabulation.of_lengths(found)
        moves += own
        taken += [line.buffer(road.width_m / 2) for _, line in own]
        if own:
            lines[road.road] = found.line
    summary = pd.DataFrame(table, columns=_ROADS)
    moved = GisLayer(_shapes([line for _, line in moves]), pd.DataFrame([row for row, _ in moves], columns=_MOVES))
    searched = pd.DataFrame(lengths, columns=_LENGTHS)
    stated = work.site.settings.realignments.model_fields_set
    return Realignments(summary, searched, moved, _as_inputs(lines, summary, work), frozenset(stated))


def _as_inputs(lines: Mapping[str, Any], summary: pd.DataFrame, work: Work) -> GisLayer:
    """The new roads with their old ones' attributes, so that the layer can be copied into ``gis/roads``.

    ``replaces`` names the old length, since several lengths of one road may share an id.
    """
    assert work.site.gis
    assert work.site.gis.roads
    names = list(lines)
    given = work.site.gis.roads.attributes.set_index("id").loc[names, ["name", "width_m", "construction"]]
    attributes = given.rename(columns={"name": "id"}).assign(
        replaces=names, outcome=summary.set_index("road")["outcome"]
    )
    return GisLayer(_shapes(list(lines.values())), attributes.reset_index(drop=True))


def _shapes(lines: list[Any]) -> Any:
    return np.array(lines, dtype=object)
