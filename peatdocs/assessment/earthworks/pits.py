"""The sides of the borrow pits that hold spoil.

No rule for spoil checks a rock face or a buttress. So a pit is not assessed until it has a cross-section of its own,
which is a section file with the pit's id as its name.
"""

import math
from collections.abc import Iterator

import pandas as pd

from peatdocs.assessment.results import Check, Work
from peatdocs.calc.bands import Band
from peatdocs.inputs.field_data.row_findings import records

METHOD = "Sides of the pit"
REMEDY = "Analyse its sides, and any buttress, on a cross-section that has its name."


def checks(areas: pd.DataFrame, work: Work) -> Iterator[Check]:
    """One for each of the spoil areas that is a borrow pit, and another for any worse variation of its section."""
    settings, files = work.site.settings, {each.id.casefold(): each for each in work.site.sections}
    for pit in records(areas[areas["kind"] == "borrow pit"]):
        source = files.get(pit["id"].casefold())
        if source is None or work.findings.error_count:
            yield Check(METHOD, pit["id"], math.nan, math.nan, Band.NOT_ASSESSED, pit["part"], remedy=REMEDY)
            continue
        # A site with no section to analyse needs no solver.
        from peatdocs.assessment.sections import cuttings, typed

        # The step for sections asks for the same analyses later, and finds them in the cache.
        for study in typed.of_file(source, settings, work.cache):
            remedy = cuttings.REVIEW if study.band is Band.NOT_ASSESSED else ""
            yield Check(METHOD, pit["id"], study.factor, study.limit, study.band, pit["part"], remedy=remedy)
