"""What the Word file and the workbook have in common: text that XML can hold, and the date in their properties."""

import datetime
import re

from peatdocs.assessment.issuing.issue import Issue
from peatdocs.assessment.steps import Assessment

_ILLEGAL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def legal(text: str) -> str:
    """The text, with a space for each character that XML does not allow."""
    return _ILLEGAL.sub(" ", text)


def dated(assessment: Assessment) -> datetime.datetime:
    """The revision's date. Both formats need one, so a site with no revision gets the start of 1980."""
    return datetime.datetime.combine(assessment.of(Issue).date or datetime.date(1980, 1, 1), datetime.time())
