"""The cross-sections and cut faces that count for a spoil area: a borrow pit's sides, and any named after the area.

No rule for spoil checks a rock face or a buttress. So a pit is not assessed until it has a cross-section of its own,
which is a section file with the pit's id as its name.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from peatdocs.assessment.earthworks import cuts
from peatdocs.assessment.results import Check, Work
from peatdocs.assessment.works.naming import NOT_PASSING, Naming, for_parts, pits_of_spoil
from peatdocs.calc.bands import Band, worst
from peatdocs.inputs.field_data.row_findings import records

METHOD = "Sides of the pit"
_REMEDY = "Analyse its sides, and any buttress, on a cross-section named {area}."


def checks(areas: pd.DataFrame, work: Work) -> Iterator[Check]:
    """The checks of the sides of each borrow pit that holds spoil.

    The layout may have the pit as one part and its spoil as another. A check that does not pass then counts for both.
    """
    pits = pits_of_spoil(work)
    for check in _of_sides(areas, work):
        yield from for_parts(check, [pits[check.part]] if check.part in pits else [])


def section_bands(areas: pd.DataFrame, work: Work) -> list[str]:
    """For each area, the worst band of its section files and cut faces that do not pass, or else an empty string."""
    found = defaultdict(list)
    for part, band in _tied_to(set(areas["part"]), work):
        if band in NOT_PASSING:
            found[part].append(band)
    return [worst(found[part]).value if part in found else "" for part in areas["part"]]


def _tied_to(parts: set[str], work: Work) -> Iterator[tuple[str, Band]]:
    """Pairs of a part and a band: for every cut face, and for each section file that names one of ``parts``.

    Their own steps ask for the same analyses, which are made once and then found in the cache.
    """
    if "cuts" in work.site.tables:
        yield from ((check.part, check.band) for check in cuts.analysed(work).checks())
    if work.findings.error_count:
        return
    naming = Naming(work)
    for source in work.site.sections:
        if named := parts.intersection(naming.parts(source.id, source.title)):
            from peatdocs.assessment.sections import typed  # A site with no section to analyse needs no solver.

            band = worst(study.band for study in typed.of_file(source, work.site.settings, work.cache))
            yield from ((part, band) for part in named)


def _of_sides(areas: pd.DataFrame, work: Work) -> Iterator[Check]:
    """A check for each spoil area that is a borrow pit, and another for any worse variation of its section."""
    files = {each.id.casefold(): each for each in work.site.sections}
    for pit in records(areas[areas["kind"] == "borrow pit"]):
        source = files.get(pit["id"].casefold())
        if source is None or work.findings.error_count:
            remedy = _REMEDY.format(area=pit["id"])
            yield Check(METHOD, pit["id"], math.nan, math.nan, Band.NOT_ASSESSED, pit["part"], remedy=remedy)
            continue
        # A site with no section to analyse needs no solver.
        from peatdocs.assessment.sections import cuttings, typed

        # The step for sections asks for the same analyses later, and finds them in the cache.
        for study in typed.of_file(source, work.site.settings, work.cache):
            remedy = cuttings.REVIEW if study.band is Band.NOT_ASSESSED else ""
            yield Check(METHOD, pit["id"], study.factor, study.limit, study.band, pit["part"], remedy=remedy)
