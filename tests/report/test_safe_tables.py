"""The rows that templates are given."""

import math

import pandas as pd

from peatdocs.report.safe_tables import Rows, from_template

TABLE = pd.DataFrame({"id": [*"abcde"], "part": ["T2", "T1", "", "T1", "T2"], "fos": [2, 3, 1, math.nan, 1.5]})


def test_filters_slices_and_sorts_follow_one_another():
    named = Rows(TABLE.set_axis([9, 7, 7, 3, 1])).having("part")
    assert named.sorted("fos", reverse=True).column("id") == [*"baed"]
    assert named.sorted(["part", "fos"])[1:].without(id="e").column("id") == [*"da"]
    assert named.where(part=["T2"])[-1] == {"id": "e", "part": "T2", "fos": 1.5}
    assert from_template(named.having("fos")).index.tolist() == [9, 7, 1]
    assert not list(named.where(part="T3"))
