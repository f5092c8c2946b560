"""How near each place is to its limit, for one road. This guides the search, and never decides that a line passes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from peatdocs.assessment.earthworks.mapped_roads import factors_over
from peatdocs.assessment.works.footing import halfway
from peatdocs.calc.arrays import Array, floats
from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.settings import Settings


@dataclass(frozen=True)
class Margins:
    """A margin is a factor divided by its limit, so that under 1 falls short. With no factor, it is infinite."""

    settings: Settings
    designs: tuple[Row, ...]
    """The designs that the road is checked with, if it floats."""
    sliding_needed: float = 0.0
    """The sliding factor at which a floating road's cross-section is expected to pass. It is 0 unless one has failed.

    A section is too slow to analyse at every place, so its factor is taken to vary as the square root of the sliding
    factor.
    """

    def of(self, samples: pd.DataFrame) -> Array:
        """The lowest margin at each place: of the ground, of a floating road on it, and of that road's section."""
        ground = (samples["factor"] / samples["limit"]).to_numpy(float)
        sliding, afloat = self._afloat(samples)
        section = np.sqrt(sliding / self.sliding_needed) if self.sliding_needed else np.inf
        return floats(np.fmin(np.fmin(ground, afloat), section))

    def afloat(self, samples: pd.DataFrame) -> Array:
        """The margin at each place for a floating road's sliding, bearing and extrusion alone."""
        return self._afloat(samples)[1]

    def short_m(self, samples: pd.DataFrame) -> float:
        """The length of a road that falls short, with each station standing for the road half way to the next."""
        chainage = samples["chainage_m"].to_numpy(float)
        stations = np.unique(chainage)
        lengths = np.diff(halfway(stations))
        is_short = np.isin(stations, chainage[self.of(samples) < 1])
        return float(lengths[is_short].sum())

    def _afloat(self, samples: pd.DataFrame) -> tuple[Array, Array]:
        """The factor against sliding, and the margin of the lowest of the three, under the worst design."""
        least = np.full((2, len(samples)), np.inf)
        rated = (samples["factor"].notna() & samples["cu_kpa"].notna() & (samples["peat_depth_m"] > 0)).to_numpy()
        for design in self.designs:
            least[:, rated] = np.fmin(least[:, rated], factors_over(samples[rated], design, self.settings))
        return least[0], least[1] / self.settings.floating_roads.acceptable_fos
