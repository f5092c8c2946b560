"""The risk of one source, before and after its mitigation, by the matrix of the zoning scheme."""

import math

from peatdocs.inputs.field_data.row_findings import Row
from peatdocs.inputs.schemes.base import SCORES
from peatdocs.inputs.schemes.zoning import ZoningScheme
from peatdocs.inputs.settings.runout import Mitigation

NOT_ASSESSED = "Not assessed"


def risk_of(
    scheme: ZoningScheme, likelihood: float, consequence: float, mitigation: Mitigation | None, *, complete: bool
) -> Row:
    """The columns of ``sources.csv`` that give the risk. A score that is not known is NaN.

    ``complete`` says that all that the slide would reach is known. Only a score that the engineer states changes.
    """
    row = {"mitigation": mitigation.measures if mitigation else ""}
    before = _stage(scheme, "pre", likelihood, consequence, complete)
    if mitigation:
        likelihood, consequence = mitigation.likelihood or likelihood, mitigation.consequence or consequence
        complete = complete or mitigation.consequence is not None
    return row | before | _stage(scheme, "post", likelihood, consequence, complete)


def severity(scheme: ZoningScheme, rating: str) -> float:
    """What ratings are sorted by. One that is not assessed comes just below those that need controls."""
    names = [each.name for each in scheme.ratings]
    return names.index(rating) if rating in names else scheme.least_at_works - 0.5


def _stage(scheme: ZoningScheme, stage: str, likelihood: float, consequence: float, complete: bool) -> Row:
    """One stage's scores and rating.

    Where the path is not ``complete``, the consequence could be the highest there is. The rating is ``whole`` if even
    that would not raise it, and ``serious`` if it would then need controls.
    """
    found: Row = {"risk": None, "rating": NOT_ASSESSED, "whole": False, "serious": True}
    if not math.isnan(likelihood + consequence):
        score, rating = scheme.rate(int(likelihood), int(consequence))
        _, at_worst = scheme.rate(int(likelihood), int(consequence) if complete else max(SCORES))
        found = {"risk": score, "rating": rating.name, "whole": at_worst == rating, "serious": at_worst.needs_controls}
    return {
        f"{key}_{stage}": value
        for key, value in {"likelihood": likelihood, "consequence": consequence, **found}.items()
    }
