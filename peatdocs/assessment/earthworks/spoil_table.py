"""The table for siting a floating repository: its factor by slope and by depth of peat."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from peatdocs.calc import spoil
from peatdocs.inputs.schemes.base import look_up
from peatdocs.inputs.schemes.spoil import SpoilScheme

_TABLE_DEPTHS = tuple(step / 2 for step in range(1, 11))
"""0.5 m to 5 m of peat, by half metres."""
_TABLE_SLOPES = tuple(step / 2 for step in range(1, 21))
"""0.5° to 10°, by half degrees."""


@dataclass(frozen=True)
class DesignTable:
    """The factor of a floating repository that is filled to the depth allowed, for one soil."""

    cu: float
    unit_weight: float
    cells: pd.DataFrame
    """``slope_deg``, ``placed_depth_m``, ``peat_depth_m`` and ``fos``."""

    @property
    def depths(self) -> list[float]:
        """The depths of peat across the table."""
        return list(_TABLE_DEPTHS)

    @property
    def rows(self) -> list[list[float]]:
        """For each whole degree: the slope, the placed depth and a factor for each depth of peat."""
        whole = self.cells[self.cells["slope_deg"] % 1 == 0]
        grid = whole.pivot(index=["slope_deg", "placed_depth_m"], columns="peat_depth_m", values="fos")
        return [list(row) for row in grid.reset_index().itertuples(index=False)]


def design_table(repositories: pd.DataFrame, scheme: SpoilScheme) -> DesignTable | None:
    """The table for the weakest soil under any of these floating repositories, which is that with the lowest cu/γ.

    It leaves out the slopes on which the scheme allows no spoil. It is None if there is no repository, or if the report
    would have no row to print.
    """
    if repositories.empty:
        return None
    weakest = repositories.iloc[(repositories["cu_kpa"] / repositories["unit_weight_kn_m3"]).argmin()]
    slope, depth = (axis.ravel() for axis in np.meshgrid(_TABLE_SLOPES, _TABLE_DEPTHS, indexing="ij"))
    placed = look_up(scheme.floating_depths, slope, "depth_m")
    soil = {"cu": float(weakest["cu_kpa"]), "unit_weight": float(weakest["unit_weight_kn_m3"])}
    factors = spoil.repository(
        depth=depth, slope_deg=slope, placed_depth=placed, load_factor=scheme.load_factor, **soil
    )
    printed = slope % 1 == 0  # The report prints only the whole degrees.
    if not (placed[printed] > 0).any():
        return None
    cells = pd.DataFrame({"slope_deg": slope, "placed_depth_m": placed, "peat_depth_m": depth, "fos": factors})
    return DesignTable(cells=cells[placed > 0], **soil)
