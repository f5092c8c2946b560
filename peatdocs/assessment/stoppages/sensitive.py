"""The sensitive areas: the parts of the works where the results give a reason to stop in heavy rain."""

from collections.abc import Iterator

import pandas as pd

from peatdocs import formats
from peatdocs.assessment.results import Work
from peatdocs.assessment.risk.ratings import Ratings
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.parts import Part
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.calc.bands import Band
from peatdocs.inputs.field_data.row_findings import Row, records

NEAR_WATER_M = 50
"""The distance within which the published register gives a slide its greatest impact."""


def sensitive_parts(work: Work) -> pd.DataFrame:
    """The ``id`` of each sensitive part, worst first, and ``why`` it is one."""
    layout, zoned = work.of(Layout), _in_buffer_zones(work)
    # With no scheme named, ``beside`` has the part's shortfall and its serious ratings in every scheme.
    rows = records(work.of(Ratings).beside(work.of(Schedule).ranked, "id", ""))
    found = [(row["id"], "; ".join(_reasons(layout.by_id[row["id"]], row, zoned))) for row in rows]
    return pd.DataFrame([(name, why) for name, why in found if why], columns=["id", "why"])


def _reasons(part: Part, row: Row, zoned: set[str]) -> Iterator[str]:
    if row["beside"]:
        yield row["beside"]
    if part.id in zoned:
        yield "in a buffer zone"
    if row["watercourse_distance_m"] <= NEAR_WATER_M:
        yield f"within {formats.number(NEAR_WATER_M)} m of a watercourse"
    if part.element and part.element["sensitive"] is True:
        yield "environmentally sensitive"
    if row["band"] != Band.NO_PEAT and (part.floating or part.stores_spoil):
        yield "floated on the ground" if part.floating else "stores spoil"


def _in_buffer_zones(work: Work) -> set[str]:
    if not work.ran("buffers"):
        return set()
    from peatdocs.assessment.terrain.buffers import Buffers  # A site with no map is spared the GIS libraries.

    return set(work.of(Buffers).touched_by)
