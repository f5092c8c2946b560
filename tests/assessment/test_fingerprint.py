import math

import numpy as np
import pandas as pd
import pytest

from peatdocs.assessment.issuing.fingerprint import fingerprint


def of(**tables):
    return fingerprint("0" * 64, {}, {stem: pd.DataFrame(columns) for stem, columns in tables.items()})


def edge(near, step):
    """The edge between two rounded values that lies nearest a number."""
    return math.sinh((round(math.asinh(near) / step) + 0.5) * step)


@pytest.mark.parametrize(("stem", "step", "noise"), [("fos", 0.0005, 1e-12), ("sections", 0.004, 2e-4)])
def test_a_value_on_a_rounding_edge_holds_from_either_side(stem, step, noise):
    edges = np.array([edge(1.4, step), edge(2.2, step), edge(2.2, step)])
    here, there = (
        of(**{stem: {"id": list("ABC"), "fos": edges + side * noise * np.array([1, -1, -1])}}) for side in (1, -1)
    )
    assert str(here) != str(there)
    assert here.matches(str(there))
    assert there.matches(str(here))
    assert not here.matches(str(of(**{stem: {"id": list("ABC"), "fos": edges * (1 + 3 * step)}})))


def test_many_results_hold_against_the_last_digits_of_another_machine():
    random = np.random.default_rng(1)
    values = random.lognormal(1, 1, (2000, 50))
    signed = str(of(fos=values))
    assert all(of(fos=values * (1 + random.normal(0, 1e-9, values.shape))).matches(signed) for _ in range(5))


ROWS = {"id": ["P1", "P2"], "easting": [511200.0, 511300.0], "governing": [1.5, 2.5], "band": ["acceptable"] * 2}


@pytest.mark.parametrize(
    "change",
    [
        {"governing": [1.502, 2.5]},
        {"governing": [2.5, 1.5]},
        {"governing": [1.5, math.nan]},
        {"governing": [1.5, math.inf]},
        {"easting": [511200.3, 511300.0]},
        {"band": ["acceptable", "marginal"]},
        {"more": [0.0, math.nan]},
    ],
)
def test_a_change_that_a_report_could_print_does_not_hold(change):
    assert not of(fos=ROWS | change).matches(str(of(fos=ROWS)))


def test_neither_the_order_of_rows_nor_the_place_where_a_search_ended_counts():
    backwards = {name: cells[::-1] for name, cells in ROWS.items()}
    assert str(of(fos=backwards, section_slices={"chainage_m": [3.0]})) == str(of(fos=ROWS))
