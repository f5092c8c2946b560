"""The infinite slope at many places, tried again with the depth moved by some standard errors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from peatdocs.assessment.infinite_slope import cases
from peatdocs.assessment.infinite_slope.cases import SOIL, SoilValues
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.calc.arrays import Array, Values, floats
from peatdocs.calc.bands import FAILURE
from peatdocs.inputs.settings import Settings

ERRORS = 1.645
"""The 95th percentile of a normal error, in standard errors: the true depth is greater at one place in twenty."""
_FURTHEST = 6.0
"""In standard errors. A change of band that needs more has no chance worth stating."""
_HALVINGS = 16
_FILM_M = 1e-6


@dataclass(frozen=True)
class Trials:
    """Places between the probes, with the error of the depth at each."""

    places: pd.DataFrame
    """Each has an ``easting``, ``northing``, ``peat_depth_m``, ``slope_deg``, its soil and a ``depth_error_m``."""
    settings: Settings

    @classmethod
    def of(cls, places: pd.DataFrame, error: DepthError, settings: Settings) -> "Trials":
        """Find the error at some places. It is NaN where it is not known."""
        kept = places[["easting", "northing", "peat_depth_m", "slope_deg", *SOIL]].reset_index(drop=True)
        errors = error.standard_error(kept["easting"], kept["northing"], depth=kept["peat_depth_m"])
        return cls(kept.assign(depth_error_m=errors), settings)

    def only(self, wanted: Values) -> "Trials":
        """Those that a mask or some positions choose."""
        return Trials(self.places.iloc[np.asarray(wanted)], self.settings)

    def factors(self, errors: Values) -> tuple[Array, Array]:
        """The factor that sets the band, and its limit, with the depth so many standard errors greater.

        A depth whose error is not known stays as it is. The factor is NaN where there is no peat.
        """
        rows, analysis = self.places, self.settings.analysis
        mapped = rows["peat_depth_m"].to_numpy(float)
        depth = mapped + floats(errors) * rows["depth_error_m"].fillna(0).to_numpy(float)
        # A film of peat on a steep slope fails under the surcharge alone. So a trial neither lays one on ground that is
        # mapped as bare, which would be a false alarm, nor takes one away, which would be a false hope.
        stays_bare = (mapped == 0) & (depth <= self.settings.coverage.peat_m)
        depth = np.where(stays_bare, 0.0, np.maximum(depth, _FILM_M))
        slope = np.minimum(rows["slope_deg"].to_numpy(float), cases.STEEPEST_DEG)
        return cases.critical(analysis, cases.factors(analysis, SoilValues.of_rows(rows), depth, slope))

    def shortfall(self, errors: Values) -> Array:
        """The band with the depth so many standard errors greater: 0 for a pass, 1 for marginal and 2 for unstable."""
        factor, limit = self.factors(errors)
        return np.where(factor < FAILURE, 2.0, factor < limit)

    def chance_of(self, shortfall: Values) -> Array:
        """The probability that the true depth gives at least this shortfall, if its error is normal.

        A factor only falls as the peat deepens, so bisection finds the number of standard errors at which that
        shortfall starts. The probability is the normal distribution's tail beyond that.
        """
        from scipy.special import ndtr

        low, high = np.full(len(self.places), -_FURTHEST), np.full(len(self.places), _FURTHEST)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            reached = self.shortfall(middle) >= floats(shortfall)
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return floats(ndtr(-(low + high) / 2)).round(3)
