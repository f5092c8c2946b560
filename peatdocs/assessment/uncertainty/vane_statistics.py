"""The mean and the spread of the site's own vane readings in peat. The probabilities use them only if asked to."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

import pandas as pd

from peatdocs.assessment.investigation.ground import GroundInvestigation
from peatdocs.assessment.results import Result, Work

FEWEST_READINGS = 10
"""With fewer, the spread is itself uncertain by a quarter or more."""


@dataclass(frozen=True)
class VaneStatistics(Result):
    """The statistics of the peak strength, in kPa. A reading beyond the gauge counts at the gauge's limit."""

    readings: int
    mean_kpa: float
    deviation_kpa: float
    """The sample's standard deviation."""
    cov: float

    @property
    def enough(self) -> bool:
        """Whether the readings can stand for a distribution."""
        return self.readings >= FEWEST_READINGS and self.cov > 0

    def tables(self) -> Mapping[str, pd.DataFrame]:
        """``vane_statistics.csv``."""
        return {"vane_statistics": pd.DataFrame([asdict(self)])}


def assess(work: Work) -> VaneStatistics | None:
    """The statistics of two or more readings."""
    vanes = work.of(GroundInvestigation).peat_vanes
    if vanes is None or len(cu := vanes["cu_kpa"].dropna()) < 2 or not cu.any():
        return None
    mean, deviation = float(cu.mean()), round(float(cu.std()), 9)
    return VaneStatistics(len(cu), mean, deviation, deviation / mean)
