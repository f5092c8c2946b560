"""Analyses copies of a section file without what may hide its critical slip: a given surface, or too deep a crack.

The file keeps its own factors. A copy that is worse is reported beside it, and counts towards the verdict.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from peatdocs import packaged
from peatdocs.assessment.sections.study import Study
from peatdocs.calc.bands import SHORT, Band
from peatdocs.calc.sections.profile import Profile
from peatdocs.inputs.sections import SectionFile

_CLEARLY_LOWER = 1.05
"""One factor, or one depth of crack, is clearly lower than another if it is still lower when multiplied by this."""


def worse_than(study: Study, analysed: Callable[[SectionFile], Study]) -> Iterator[Study]:
    """The study of the weakest copy of a section file, if any copy is worse than the file itself.

    A copy is worse if it is in a worse band. If the file gives no surface, a clearly lower factor is enough. No copy is
    tried of a file that is already unstable, since no band is worse.
    """
    if study.band is Band.UNSTABLE:
        return
    copies = [replace(analysed(source), variation=words) for source, words in _copies(study.source)]
    if study.source.given:
        copies = [each for each in copies if _in_worse_band(each, study)]
    else:
        copies = [each for each in copies if _in_worse_band(each, study) or _CLEARLY_LOWER * each.factor < study.factor]
    yield from sorted(copies, key=lambda each: each.factor)[:1]


def _in_worse_band(copy: Study, study: Study) -> bool:
    """Whether a copy falls short, and the file is in a better band or has no factor at all."""
    lower = math.isnan(study.factor) or copy.factor < study.factor
    return copy.band in SHORT and copy.band != study.band and lower


def _copies(source: SectionFile) -> Iterator[tuple[SectionFile, str]]:
    """The copies worth trying, each with the words that explain it: searched, or with a shallower crack."""
    searched = replace(source, given=None, methods=("spencer",))
    if source.given:
        yield _named(searched, "searched")
    if crack := source.section.crack:
        # Every slip ends at the foot of the crack, so none is tried in a layer or a face that the crack cuts through.
        # So cracks are tried of half each layer's depth, and of half the smallest face or load.
        profile = Profile(source.section)
        halves = {round(size / 2, 2) for size in (*profile.depths, profile.detail)}
        for depth in sorted(half for half in halves if 0 < _CLEARLY_LOWER * half < crack.depth):
            section = replace(source.section, crack=replace(crack, depth=depth))
            yield _named(replace(searched, section=section), "crack")


def _named(source: SectionFile, kind: str) -> tuple[SectionFile, str]:
    """A copy with a suffix on its id, and the sentence that explains it, from ``data/section_variations.yml``."""
    words = packaged.load("section_variations.yml")[kind]
    return replace(source, id=f"{source.id} ({words['suffix']})"), words["why"].format(id=source.id)
