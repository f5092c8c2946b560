"""Why the method that governs a section gives less than the others. The words are in ``data/section_reasons.yml``."""

import math

from peatdocs import packaged
from peatdocs.assessment.sections.analyses import Analysis
from peatdocs.assessment.sections.study import Study
from peatdocs.calc.sections.slip import Doubt
from peatdocs.calc.sections.squeeze import squeezed_layer

_CLOSE = 1.05
"""Two factors that are within this ratio of each other need no explaining."""


def reasons(study: Study) -> list[str]:
    """A sentence for each way in which the governing method differs from one that is well above it."""
    low = study.governing
    if not math.isfinite(low.factor) or low.lower_bound:
        return []
    comparable = (each for each in study.analyses if each.combination == low.combination)
    well_above = (each for each in comparable if each.factor > _CLOSE * low.factor)
    return list(dict.fromkeys(_reason(study, low, high) for high in well_above))


def _reason(study: Study, low: Analysis, high: Analysis) -> str:
    """Why one analysis is likely to be below another."""
    if low.method == "fe":
        code = _elements_lower(study)
    elif high.method == "fe":
        code = _slices_lower(study, low)
    elif low.method == "ordinary":
        code = "ordinary"
    elif low.shape != high.shape and low.slip and not low.slip.circle:
        code = "shape"
    else:
        code = "interslice"
    return str(packaged.load("section_reasons.yml")[code])


def _elements_lower(study: Study) -> str:
    """The key of the likeliest reason why finite elements give less than slices."""
    if study.source.given:
        return "not-searched"
    if squeezed_layer(study.section) is not None:
        return "squeeze"
    if not any(each.shape == "non-circular" for each in study.analyses):
        return "circles-only"
    frictional = any(layer.soil.friction_angle_deg for layer in study.section.layers)
    return "dilation" if frictional and not study.source.dilation else "free-mechanism"


def _slices_lower(study: Study, low: Analysis) -> str:
    """The key of the likeliest reason why a method of slices gives less than finite elements."""
    if study.section.crack:
        return "crack"
    if Doubt.SHALLOW in low.doubts:
        return "shallow"
    return "ordinary" if low.method == "ordinary" else "inner-shear"
