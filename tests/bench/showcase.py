"""The synthetic site's cross-sections, on one core with an empty cache: ``python -m tests.bench showcase``.

docs/performance.md gives the result.
"""

import time
from unittest import mock

from peatdocs.assessment import sections
from peatdocs.assessment.earthworks import bunds
from tests.bench.measuring import verdict
from tests.support import SITES, assessed

MOST_SECONDS = 15.4
"""Twice the 7.7 s that version 1.0 takes for its fewer sections, on the machine of docs/performance.md."""


def run():
    seconds = {}

    def timed(module):
        def assess(work, step=module.assess):
            start = time.process_time()
            result = step(work)
            seconds[module] = time.process_time() - start
            return result

        return mock.patch.object(module, "assess", assess)

    with timed(sections), timed(bunds):
        assessed(SITES / "synthetic-bog")
    print(f"The synthetic site's cross-sections: {seconds[sections]:.1f} s, and its bund: {seconds[bunds]:.1f} s")
    return verdict("seconds of processor time", sum(seconds.values()), at_most=MOST_SECONDS)
