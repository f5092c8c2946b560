"""One of the layouts that are compared."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from peatdocs import formats
from peatdocs.assessment.issuing.issue import Issue
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.works.layout import Layout
from peatdocs.assessment.works.schedule import Schedule
from peatdocs.inputs.coordinates import grids
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.site import Site


@dataclass(frozen=True, eq=False)
class Alternative:
    """A site folder, and its own assessment."""

    name: str
    as_read: Site
    """Before its judgements and its study area changed it."""
    assessment: Assessment

    @property
    def works(self) -> Layout:
        """Its parts."""
        return self.assessment.of(Layout)

    @property
    def rows(self) -> dict[str, Row]:
        """The rows of its ``works.csv``, by id."""
        return self.assessment.of(Schedule).rows

    @property
    def issue(self) -> Issue:
        """Its revision and its sign-off."""
        return self.assessment.of(Issue)

    @property
    def title(self) -> str:
        """The name of its project."""
        return self.as_read.settings.title

    @property
    def deep_peat_m(self) -> float:
        """The depth beyond which it calls peat deep."""
        return self.as_read.settings.coverage.deep_peat_m

    @property
    def grid(self) -> str:
        """Its grid, such as ``EPSG:27700``, or nothing."""
        return self.as_read.settings.crs or ""

    def result_of(self, part: str) -> str:
        """A part's band and factor, such as ``Marginal, 1.25``, or nothing if the layout has no such part."""
        if (row := self.rows.get(part)) is None:
            return ""
        factor = "" if np.isnan(row["factor"]) else f", {formats.factor(row['factor'], row['limit'])}"
        return formats.sentence(row["band"]) + factor

    def in_grid_of(self, other: "Alternative", shape: Any) -> Any:
        """One of its shapes, in another layout's grid."""
        if self.grid == other.grid:
            return shape
        return shapely.transform(
            shape, lambda xy: np.column_stack(grids.move(xy[:, 0], xy[:, 1], self.grid, other.grid))
        )
