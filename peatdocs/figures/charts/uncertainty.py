"""Charts of the uncertainty of depth and strength."""

import numpy as np
from matplotlib.figure import Figure

from peatdocs import appearance
from peatdocs.assessment.steps import Assessment
from peatdocs.assessment.uncertainty.depth_error import DepthError
from peatdocs.figures.catalogue import drawing, needed
from peatdocs.figures.drafting import style


@drawing
def variogram(assessment: Assessment) -> Figure:
    """The measured semivariance in each class of distance, and the model that is fitted to it."""
    result = assessment.of(DepthError)
    lags, model = needed(result.lags), needed(result.variogram)
    figure, axes = style.chart(72, left=16, top=8)
    distance = np.linspace(1e-6, 1.05 * lags.distance[-1], 300)
    axes.plot(lags.distance, lags.semivariance, "o", color=appearance.INK, markersize=4, label="Measured", zorder=3)
    axes.plot(distance, model(distance), color="C0", label="Fitted model")
    axes.set(xlim=(0, distance[-1]), ylim=(0, 1.1 * max(lags.semivariance.max(), float(model(distance[-1])))))
    axes.set(xlabel="Distance between two probes (m)", ylabel="Semivariance of depth (m²)")
    style.legend_above(axes)
    return figure
